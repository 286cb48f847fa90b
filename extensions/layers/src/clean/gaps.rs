//! The disputes over gaps.
//!
//! A *gap* is a connected part of what the faces leave of the box around them. A narrow one goes to one feature, unless
//! it *sprawls* between many: then it is cut at `bridges` first. A gap that is wide or open is cut too, to find its cracks.

use clip_core::{Error, Faces, Kernel, Point, Polygon, Ratio, Rounding, Segment};

use super::bridges::{Bridge, bridges};
use super::contest::{Beside, Contest, longest};
use super::pieces::{Rim, contest_for, cracks};
use super::sketch::{GapSketch, Sketcher};
use super::width::is_wide;
use super::{DisputeKind, Pass};
use crate::join::RingSum;
use crate::twins::{edges, tags_of_twins};

/// A feature that has this share of a gap's perimeter runs along nearly all of it.
const ONE_BANK: f64 = 0.45;
/// The perimeter of a round or square gap is less than so many of its mean widths.
const COMPACT: f64 = 8.0;

/// The edges of a gap, with a vertex wherever a bridge lands.
struct GapRim<S> {
    /// For each side, the points from its start to its end.
    sides: Vec<Vec<Point<S>>>,
    bridges: Vec<[Point<S>; 2]>,
}

impl<K: Kernel> Pass<'_, K> {
    /// Makes a patch of each narrow gap between the faces, which have these owners.
    pub(super) fn fill_gaps(
        &mut self,
        faces: &Faces<K::Scalar>,
        owners: &[Option<usize>],
    ) -> Result<(), Error> {
        if self.cleaning.gap_width == 0.0 {
            return Ok(());
        }
        let Some(bounds) = faces.bounds() else { return Ok(()) };
        let gaps =
            self.engine.complement(&RingSum(faces.iter().flat_map(|face| face.polygon().rings())), bounds)?;
        let mut beside = self.faces_beside(faces, gaps.iter().flat_map(edges))?.into_iter();
        for gap in &gaps {
            let owners = Vec::from_iter(edges(gap).zip(&mut beside).map(|(_, face)| owners[face?]));
            self.fill(gap, &owners)?;
        }
        Ok(())
    }

    /// `owners` has the feature beside each edge of the gap.
    fn fill(&mut self, gap: Polygon<'_, K::Scalar>, owners: &[Option<usize>]) -> Result<(), Error> {
        let (engine, by_length) = (self.engine, self.cleaning.goes_by_length());
        let (sketcher, check) =
            (Sketcher::new(engine.kernel(), gap, self.cleaning.gap_width), &|| engine.report(0.0));
        let Some(sketch) = GapSketch::new(&sketcher, gap, owners) else { return Ok(()) };
        let is_narrow = owners.iter().all(Option::is_some) && !is_wide(&sketch, check)?;
        let is_cut = if is_narrow { sprawls(&sketch) } else { self.cleaning.closes_cracks };
        let bridges = if is_cut { bridges(&sketch, check)? } else { Vec::new() };
        if !bridges.is_empty() {
            self.fill_pieces(gap, (&sketcher, &sketch), &bridges, is_narrow)?;
            if self.may_cut {
                return Ok(());
            }
        }
        if is_narrow {
            let mut contest = Contest::default();
            contest.push(
                sketch.sides.iter().filter_map(|side| Some((Beside::Feature(side.owner?), side.length()))),
            );
            if let [Some(winner)] = contest.winners(by_length, |_, _| true, |_| None, check)?[..] {
                self.patch(gap, contest.features(0), winner);
            }
        }
        Ok(())
    }

    /// Cuts a gap at the bridges, and fills all its pieces if it is narrow, and otherwise those of its cracks. A pass
    /// that may not cut only notes whether it would have.
    fn fill_pieces(
        &mut self,
        gap: Polygon<'_, K::Scalar>,
        (sketcher, sketch): (&Sketcher<'_, K>, &GapSketch),
        bridges: &[Bridge],
        is_narrow: bool,
    ) -> Result<(), Error> {
        let engine = self.engine;
        let (kernel, check) = (engine.kernel(), &|| engine.report(0.0));
        let perimeter = GapRim::new(kernel, gap, bridges);
        let pieces =
            engine.cut(&RingSum(perimeter.rings(gap).iter().map(Vec::as_slice)), &perimeter.bridges)?;

        // What is beside each edge of each piece: another piece, or a stretch of a side.
        let all = || pieces.iter().flat_map(|piece| edges(piece.polygon()));
        let stretches = perimeter.sides.iter().enumerate().flat_map(|(side, points)| {
            points.windows(2).enumerate().map(move |(at, ends)| ([&ends[1], &ends[0]], (side, at)))
        });
        let stretches = tags_of_twins(kernel, all(), stretches, check)?;
        let mut found = self.faces_beside(&pieces, all())?.into_iter().zip(&stretches);
        let rims = Vec::from_iter(pieces.iter().map(|piece| {
            let own = edges(piece.polygon()).zip(&mut found).map(|(edge, (other, stretch))| {
                let owner = stretch.and_then(|(side, _)| sketch.sides[side].owner);
                (edge.map(|end| sketcher.place(end)), other.map(Beside::Piece).or(owner.map(Beside::Feature)))
            });
            own.collect::<Rim>()
        }));

        let contest = contest_for(&rims);
        let is_filled =
            if is_narrow { vec![true; rims.len()] } else { cracks(sketch, &rims, &contest, check)? };
        let winners =
            contest.winners(self.cleaning.goes_by_length(), |at, _| is_filled[at], |_| None, check)?;
        if !self.may_cut {
            winners.iter().flatten().take(1).for_each(|_| self.account.note_missed_cut());
            return Ok(());
        }
        let (mut stretches, mut used) = (stretches.into_iter(), Vec::new());
        for (piece, winner) in pieces.iter().zip(winners) {
            let own = Vec::from_iter(stretches.by_ref().take(rims[piece.index()].len()).flatten());
            if let Some(winner) = winner {
                used.extend(own.into_iter().flat_map(|(side, at)| [(side, at), (side, at + 1)]));
                self.patch(piece.polygon(), contest.features(piece.index()), winner);
                self.account.note(pieces.rounding(), 0);
            }
        }
        self.bend(&perimeter, sketch, used);
        Ok(())
    }

    fn patch(
        &mut self,
        piece: Polygon<'_, K::Scalar>,
        claimants: impl Iterator<Item = usize>,
        winner: usize,
    ) {
        self.account.record(self.engine, (DisputeKind::Gap, piece), claimants, Some(winner));
        self.patches[winner].extend(piece.to_vec());
    }

    /// Gives the features the vertices that the patches beside them have: the `used` points of some sides.
    ///
    /// A landing is rounded, so the feature's edge must bend through it. A ring that goes along the bent edge and
    /// back along the straight one does that.
    fn bend(&mut self, perimeter: &GapRim<K::Scalar>, sketch: &GapSketch, mut used: Vec<(usize, usize)>) {
        used.retain(|&(side, at)| at > 0 && at + 1 < perimeter.sides[side].len());
        clip_index::sort_by(&mut used, Ord::cmp);
        used.dedup();
        for landings in used.chunk_by(|a, b| a.0 == b.0) {
            let (points, owner) = (&perimeter.sides[landings[0].0], sketch.sides[landings[0].0].owner);
            let path = [0].into_iter().chain(landings.iter().map(|&(_, at)| at)).chain([points.len() - 1]);
            let ring = Vec::from_iter(path.rev().map(|at| points[at].clone()));
            let (kernel, ends) = (self.engine.kernel(), [&points[0], &points[points.len() - 1]]);
            if ring.iter().any(|point| kernel.orientation(ends[0], ends[1], point).sign().is_ne()) {
                self.account.note(Rounding::Nearest, 0);
            }
            if let Some(owner) = owner {
                self.patches[owner].push(ring);
            }
        }
    }
}

/// Whether a gap is long, and no one feature runs along it. Whoever got all of it would grow thin arms.
fn sprawls(gap: &GapSketch) -> bool {
    let mut lengths = Vec::from_iter(gap.sides.iter().filter_map(|side| Some((side.owner?, side.length()))));
    let perimeter: f64 = lengths.iter().map(|own| own.1).sum();
    let (bank, mean_width) = (longest(&mut lengths).map_or(0.0, |own| own.1), 2.0 * gap.area() / perimeter);
    bank < ONE_BANK * perimeter && perimeter - 2.0 * bank > COMPACT * mean_width
}

impl<S: Clone + PartialEq> GapRim<S> {
    fn new<K: Kernel<Scalar = S>>(kernel: &K, gap: Polygon<'_, S>, bridges: &[Bridge]) -> Self {
        let (edges, mut bridges) = (Vec::from_iter(edges(gap)), bridges.to_vec());
        clip_index::sort_by(&mut bridges, |a, b| a.share.total_cmp(&b.share));
        let mut sides = Vec::from_iter(edges.iter().map(|edge| vec![edge[0].clone()]));
        let bridges = Vec::from_iter(bridges.iter().filter_map(|bridge| {
            let landing = point_along(kernel, edges[bridge.to], bridge.share)?;
            sides[bridge.to].push(landing.clone());
            Some([edges[bridge.from][0].clone(), landing])
        }));
        for (points, edge) in sides.iter_mut().zip(edges) {
            points.push(edge[1].clone());
            points.dedup();
        }
        Self { sides, bridges }
    }

    /// The rings of the gap, with the landings.
    fn rings(&self, gap: Polygon<'_, S>) -> Vec<Vec<Point<S>>> {
        let mut sides = self.sides.iter();
        let ring =
            |count: usize| sides.by_ref().take(count).flat_map(|points| &points[1..]).cloned().collect();
        gap.rings().map(<[_]>::len).map(ring).collect()
    }
}

/// The kernel's point nearest to the one at this share of the way along an edge.
fn point_along<K: Kernel>(kernel: &K, edge: Segment<'_, K::Scalar>, share: f64) -> Option<Point<K::Scalar>> {
    if share == 0.0 {
        return Some(edge[0].clone());
    }
    let coordinate = |axis: usize| {
        let [from, to]: [Ratio; 2] = edge.map(|end| kernel.exact(&end[axis]).into());
        kernel.nearest(&(from.clone() + (to - from) * Ratio::from_f64(share)?))
    };
    Some([coordinate(0)?, coordinate(1)?])
}
