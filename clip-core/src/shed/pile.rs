//! Drops the buried rings of a pile, in rounds of searches.

use std::ops::Range;

use super::bundle::is_bundle;
use super::cell::SearchCell;
use super::crowding::{Crowding, crowding};
use super::pieces::{Piece, pieces};
use super::rule::CoverRule;
use super::sample::Population;
use super::search::{CellSearch, Verdict};
use super::{Goal, MANY_RINGS};
use crate::base::random::Random;
use crate::base::settings::Settings;
use crate::input::Input;
use crate::kernel::{power_of_two, shadow_of};
use crate::{Error, Kernel};

/// A sample that thins a pile out has about this many crossings for each of its pieces, which makes it several
/// deep, and a share of the pieces in this range.
const CROSSINGS_IN_SAMPLE: f64 = 24.0;
const SAMPLED: Range<f64> = 1.0 / 24.0..1.0 / 4.0;
/// Most of what one round leaves is needed, so another pays only from this many crossings for each edge.
const STILL_CROWDED: f64 = 8.0;

pub(crate) struct Pile<'a, K> {
    pub(crate) kernel: &'a K,
    pub(crate) goal: Goal,
    /// How far the true boundaries may be from the rings.
    pub(crate) margin: f64,
    pub(crate) settings: &'a Settings,
    /// The sources that are taken to cover everything.
    pub(crate) left_out: Vec<usize>,
    /// Whether to leave a bundle as it is, and whether there was one.
    pub(super) seeks_bundles: bool,
    pub(super) has_bundle: bool,
}

impl<'a, K: Kernel> Pile<'a, K> {
    pub(crate) fn new(kernel: &'a K, goal: Goal, margin: f64, settings: &'a Settings) -> Self {
        Self { kernel, goal, margin, settings, left_out: Vec::new(), seeks_bundles: false, has_bundle: false }
    }

    /// Returns whether any rings were crowded.
    #[inline(never)]
    pub(crate) fn drop_buried(&mut self, input: &mut Input<K::Scalar>) -> Result<bool, Error> {
        let goes_by_source = matches!(self.goal, Goal::Each | Goal::WithinFirst);
        for round in 0.. {
            let (mut is_kept, mut first, before) = (Vec::new(), 0, input.points.len());
            while let Some(ring) = input.rings.get(first) {
                let is_with = |other: &_| !goes_by_source || input.source_of(other) == input.source_of(ring);
                let rings = first..first + input.rings[first..].partition_point(is_with);
                first = rings.end;
                if let Some(kept) = self.kept_pieces(input, rings.clone(), round > 0)? {
                    is_kept.resize(input.rings.len(), true);
                    is_kept[rings].fill(false);
                    kept.into_iter().for_each(|piece| is_kept[piece.rings].fill(true));
                }
            }
            if is_kept.is_empty() {
                return Ok(round > 0);
            }
            input.retain(|ring, points, kept| kept.extend(is_kept[ring].then_some(0..points.len())));
            // Pieces are kept as they are met, and some prove to be buried by later ones.
            if 4 * input.points.len() >= 3 * before || self.has_bundle {
                break;
            }
        }
        Ok(true)
    }

    /// What is needed of some rings, or `None` if it does not pay to find out.
    fn kept_pieces(
        &mut self,
        input: &Input<K::Scalar>,
        rings: Range<usize>,
        is_again: bool,
    ) -> Result<Option<Vec<Piece>>, Error> {
        let crowding = match &input.rings[rings.clone()] {
            lines if lines[0].part.number() >= input.first_line => None,
            _ if self.settings.probe.shed.is_some() => {
                Some(Crowding { per_edge: 10.0, culprits: Vec::new() })
            }
            few if few.len() < MANY_RINGS => None,
            many => crowding(&Population::of_input(self.kernel, &input.points, many))
                .filter(|found| !is_again || found.per_edge > STILL_CROWDED),
        };
        let Some(Crowding { per_edge: crowding, culprits }) = crowding else { return Ok(None) };
        let rule = match self.goal {
            Goal::Any | Goal::Each | Goal::WithinFirst => CoverRule::at_least(1),
            Goal::AtLeast(count) => CoverRule::at_least(count),
            Goal::All => CoverRule {
                may_leave_out: input.sources > 2,
                ..CoverRule::at_least(input.sources - self.left_out.len())
            },
            Goal::FirstAlone => CoverRule::without(1),
            Goal::SecondAlone => CoverRule::without(0),
        };
        let all = pieces(self.kernel, input, rings.clone(), self.goal.last_group(), self.settings)?;
        // Distances between such numbers could overflow.
        if all.iter().any(|piece| piece.bounds.magnitude() + self.margin > power_of_two(1000)) {
            return Ok(None);
        }

        let mut pieces = Vec::new();
        let counts = matches!(self.goal, Goal::AtLeast(_));
        for own in all.chunk_by(|a, b| counts || a.group == b.group) {
            pieces.extend(self.thinned(input, own, if counts { rule.needed } else { 1 }, crowding)?);
        }
        // Where a sample of the rings covers few of the others whole, the search would be long.
        let groups = pieces.chunk_by(|a, b| a.group == b.group);
        if let Some(largest) = groups.max_by_key(|own| own.len()).filter(|own| 3 * own.len() > all.len())
            && self.seeks_bundles
            && is_bundle(self.kernel, input, largest, crowding, self.settings)?
        {
            self.has_bundle = true;
            return Ok(Some(pieces));
        }
        let search = |is_tried: &dyn Fn(&Piece) -> bool| {
            let plane = self.plane(input, &pieces, |_| true);
            CellSearch::new(&pieces, rule, self.margin, self.settings)
                .keeping(|piece| !is_tried(piece))
                .run(plane, crowding)
        };
        // Many rings cross and yet are all needed, as in a lattice. A search for just a few of them tells so cheaply.
        let is_culprit =
            |piece: &Piece| culprits.iter().any(|ring| piece.rings.contains(&(rings.start + ring)));
        let is_doubtful = !culprits.is_empty() && 8 * pieces.len() > 7 * all.len() && !rule.may_leave_out;
        if is_doubtful && search(&is_culprit)?.iter().all(|&fate| fate == Verdict::Kept) {
            return Ok(Some(pieces));
        }
        let fates = search(&|_| true)?;
        let (judged, mut kept) = (pieces.into_iter().zip(fates).collect::<Vec<_>>(), Vec::new());
        for group in judged.chunk_by(|a, b| a.0.group == b.0.group) {
            if rule.may_leave_out && group.iter().all(|&(_, fate)| fate != Verdict::Kept) {
                self.left_out.push(group[0].0.group);
            } else {
                kept.extend(
                    group
                        .iter()
                        .filter(|&&(_, fate)| fate != Verdict::Buried)
                        .map(|(piece, _)| piece.clone()),
                );
            }
        }
        Ok(Some(kept))
    }

    /// The pieces without those whose whole extent a sample of the others covers `depth` times. In a deep pile that
    /// is most of them, and their edges are never looked at.
    ///
    /// Those that a sample leaves are near the rim. So the next sample, which is drawn from them and adds what was of
    /// use in the last, covers more.
    fn thinned(
        &self,
        input: &Input<K::Scalar>,
        pieces: &[Piece],
        depth: usize,
        crowding: f64,
    ) -> Result<Vec<Piece>, Error> {
        let (all, edges) = (pieces.len() as f64, pieces.iter().map(|piece| piece.edges).sum::<usize>());
        let share = depth as f64 * (CROSSINGS_IN_SAMPLE * all / (crowding * edges as f64)).max(SAMPLED.start);
        let (mut pieces, mut random) = (pieces.to_vec(), Random::new());
        let mut was_of_use: Vec<bool> = pieces.iter().map(|piece| piece.is_spoiler).collect();
        loop {
            let before = pieces.len();
            let chance = match share * all / before as f64 {
                _ if self.settings.probe.shed.is_some() => 0.5,
                chance if chance < SAMPLED.end && before >= 10 * MANY_RINGS => chance,
                _ => return Ok(pieces),
            };
            let is_sampled: Vec<bool> =
                was_of_use.iter().map(|&was| random.share() < chance || was).collect();
            let plane = self.plane(input, &pieces, |at| is_sampled[at]);
            let fates = CellSearch::new(&pieces, CoverRule::at_least(depth), self.margin, self.settings)
                .run(plane, crowding * share)?;
            // A sampled piece may be of no use to the sample's result, and yet be needed along with the passengers.
            let kept = (0..before).filter(|&at| is_sampled[at] || fates[at] != Verdict::Buried);
            (pieces, was_of_use) =
                kept.map(|at| (pieces[at].clone(), is_sampled[at] && fates[at] != Verdict::Buried)).unzip();
            // The next sample is as dear as this one, so it needs several times its size to work on.
            if 3 * pieces.len() >= 2 * before || (pieces.len() as f64) < 2.0 * share * all / SAMPLED.end {
                return Ok(pieces);
            }
        }
    }

    /// The cell that a search starts from. The pieces that take no part in it are its passengers.
    fn plane(
        &self,
        input: &Input<K::Scalar>,
        pieces: &[Piece],
        takes_part: impl Fn(usize) -> bool,
    ) -> SearchCell {
        let mut plane =
            SearchCell::plane(pieces.iter().fold(0.0, |most, piece| piece.bounds.magnitude().max(most)));
        for (at, piece) in pieces.iter().enumerate() {
            if takes_part(at) {
                let edges = input.rings[piece.rings.clone()]
                    .iter()
                    .flat_map(|ring| input.points[ring.points.clone()].windows(2));
                plane.add(
                    at,
                    edges.map(|ends| [shadow_of(self.kernel, &ends[0]), shadow_of(self.kernel, &ends[1])]),
                );
            } else {
                plane.passengers.push(at as u32);
            }
        }
        plane
    }
}
