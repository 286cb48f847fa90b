//! Cancels shared borders before the sweep.
//!
//! Twins in one part together change no winding number, so they are left out.
//!
//! ```text
//!   +--<--++--<--+        +--<---<--+
//!   v     ^v     ^   =>   v         ^
//!   +-->--++-->--+        +-->--->--+
//! ```
//!
//! Twins in different parts change two winding numbers, though not their sum. If all parts are to be united, that sum
//! is often enough: where it is odd, for one, some part's number is odd, and that part covers. The edges without a twin
//! give the sum, and a raster of them shows the *heartland*, in which it proves cover. There it does not matter which
//! part has a loop. So a run of twinned edges whose box is in the heartland is cut off its ring by a chord, and given
//! to one part, the *heir*. The runs cancel there, and only the chords are left. A ring that is wholly in the heartland
//! leaves nothing.
//!
//! ```text
//!    coast ___________                     ___________
//!         |  a  /  b  |                   |  a  /  b  |
//!    . . .|. . /. . . |. . .              |____/______|   the chords of a and b,
//!         |   <       |           =>       ------------   and those again in the heir
//!          \__/\______/   heartland
//! ```
//!
//! Outside the heartland every part keeps its winding numbers, so no ring needs to be simple or to run one way.

use std::iter::StepBy;
use std::ops::Range;

use clip_index::{Bounds, Raster};

use super::crowding::crowding;
use super::paths::{Path, join_paths};
use super::sample::{Population, Sightings};
use super::twins::{ACROSS, IN_PART, NO_TWIN, Twin, TwinSearch};
use crate::base::settings::Settings;
use crate::input::fill::Part;
use crate::input::{InputRing, LentRing, Twins};
use crate::kernel::shadow_of;
use crate::{Error, FillRule, Kernel, Point, parallel};

/// Fewer rings than this do not repay a raster.
const RINGS_FOR_HEARTLAND: usize = 256;
/// The raster has a cell for so many edges, and for a probe this many at the least.
const EDGES_PER_CELL: usize = 8;
const CELLS_OF_A_PROBE: usize = 1600;
/// One ring in so many is cut on trial, to see how often the chords cross.
const RINGS_PER_TRIAL: usize = 11;
/// Edges are tried against the heartland this many at a time, and then one by one.
const EDGES_AT_A_TIME: usize = 16;

/// The points and the rings of an input.
pub(super) type Remains<S> = (Vec<Point<S>>, Vec<InputRing>);

/// Whether many twins will cancel, if the rings that are stars are pooled first.
pub(super) fn may_pay<S>(
    sightings: &Sightings,
    rings: &[LentRing<'_, S>],
    group_of: &dyn Fn(Part) -> usize,
    is_star: impl Fn(usize) -> bool,
) -> bool {
    let has_heartland = may_have_heartland(rings, group_of);
    sightings.are_many(|a, b| {
        let are_pooled = is_star(a.ring) && is_star(b.ring) && group_of(a.part) == group_of(b.part);
        has_heartland || are_pooled || rings[a.ring].part == rings[b.ring].part
    })
}

/// Whether the rings are all to be united, and are so many that most are not on the rim.
pub(super) fn may_have_heartland<S>(rings: &[LentRing<'_, S>], group_of: &dyn Fn(Part) -> usize) -> bool {
    rings.len() >= RINGS_FOR_HEARTLAND && is_one_group(rings, group_of)
}

fn is_one_group<S>(rings: &[LentRing<'_, S>], group_of: &dyn Fn(Part) -> usize) -> bool {
    rings.first().map(|ring| group_of(ring.part)) == rings.last().map(|ring| group_of(ring.part))
}

/// What is left of some rings without their shared borders. The parts of a group count
/// only as their union, and those from `first_line` on are left as they are. The new rings have no numbers. It also says
/// whether most twins are still there.
#[inline(never)]
pub(super) fn cancel<K: Kernel>(
    kernel: &K,
    rings: &[LentRing<'_, K::Scalar>],
    (group_of, first_line): (&dyn Fn(Part) -> usize, usize),
    sightings: &Sightings,
    settings: &Settings,
) -> Result<(Remains<K::Scalar>, Twins), Error> {
    let edges = rings.last().map_or(0, |ring| ring.edges().end);
    // A chord could lie along the boundary of another group, and give it a vertex. Nor may its crossings break a low
    // limit.
    let is_large = rings.len() >= RINGS_FOR_HEARTLAND || settings.probe.shed.is_some();
    let has_chords = is_large && is_one_group(rings, group_of) && settings.max_crossings >= edges as u64;
    let covers = has_chords.then(|| proof_of_cover(rings)).flatten();
    let (areas, threads) =
        (rings.partition_point(|ring| ring.part.number() < first_line), settings.shares(edges));
    let twins = TwinSearch::new(kernel, &rings[..areas], edges, covers.is_some()).run(
        sightings.heights(),
        threads,
        settings,
    )?;
    let paths_of = |own: StepBy<Range<usize>>, beyond: Option<&Raster>| {
        let mut cutter =
            PathCutter { kernel, rings, beyond, paths: Vec::with_capacity(2 * own.len()), chord: None };
        own.for_each(|ring| cutter.ring(ring, &twins[rings[ring].edges()]));
        cutter.paths
    };
    let remains = |beyond: Option<&Raster>| {
        let mut shares =
            parallel::in_parts(rings.len(), threads, |own| paths_of(own.step_by(1), beyond)).into_iter();
        let mut paths = shares.next().unwrap_or_default();
        shares.for_each(|share| paths.extend(share));
        settings.check().map(|()| join_paths(kernel, rings, paths))
    };
    let left = |are_shared: bool| match are_shared || settings.forces_loans() {
        true => sightings.if_kept(true),
        false => Twins::Cancelled,
    };
    let whole =
        || Ok((remains(None)?, left(sightings.are_most(|a, b| rings[a.ring].part != rings[b.ring].part))));
    let Some(covers) = covers.filter(|_| twins.contains(&ACROSS)) else { return whole() };

    let cells =
        (edges / EDGES_PER_CELL).max(if settings.probe.shed.is_some() { CELLS_OF_A_PROBE } else { 0 });
    let lone_edges = |add: &mut dyn FnMut(&[[f64; 2]])| {
        let mut path = Vec::new();
        for ring in rings {
            let (twins, mut end) = (&twins[ring.edges()], 0);
            while let Some(start) =
                twins[end..].iter().position(|&twin| twin == NO_TWIN).map(|skipped| end + skipped)
            {
                end = start + twins[start..].iter().take_while(|&&twin| twin == NO_TWIN).count();
                path.clear();
                path.extend(ring.points[start..end].iter().map(|point| shadow_of(kernel, point)));
                path.push(shadow_of(kernel, ring.point(end)));
                add(&path);
            }
        }
    };
    let beyond = Raster::beyond(sightings.extent, cells, &lone_edges, covers);
    // Among narrow rings that wind about, chords can make more crossings than they save vertices.
    let trial = paths_of((0..rings.len()).step_by(RINGS_PER_TRIAL), Some(&beyond));
    // Each chord is there twice, and the trial has one in `RINGS_PER_TRIAL` squared of all pairs.
    let chords = Vec::from_iter(
        trial.iter().filter(|path| path.is_chord).step_by(2).map(|path| path.ends(rings)).enumerate(),
    );
    let crossings = crowding(&Population::of_segments(kernel, &chords))
        .map_or(0.0, |found| found.per_edge * (chords.len() * RINGS_PER_TRIAL.pow(2)) as f64);
    if crossings > edges as f64 { whole() } else { Ok((remains(Some(&beyond))?, left(false))) }
}

/// Tells from a sum of winding numbers that some part covers. `None` if there is one part, or their rules allow no such
/// test.
fn proof_of_cover<S>(rings: &[LentRing<'_, S>]) -> Option<fn(i32) -> bool> {
    let (mut rules, mut are_several) = ([false; 4], false);
    for ring in rings {
        rules[ring.part.rule() as usize] = true;
        are_several |= ring.part != rings[0].part;
    }
    match [FillRule::EvenOdd, FillRule::Positive, FillRule::Negative].map(|rule| rules[rule as usize]) {
        _ if !are_several => None,
        [false, false, false] => Some(|sum| sum != 0),
        [true, false, false] => Some(|sum| sum % 2 != 0),
        [false, true, false] => Some(|sum| sum > 0),
        [false, false, true] => Some(|sum| sum < 0),
        _ => None,
    }
}

/// Cuts rings into the paths that stay.
struct PathCutter<'a, K: Kernel> {
    kernel: &'a K,
    rings: &'a [LentRing<'a, K::Scalar>],
    /// Everything but the heartland, if there is one.
    beyond: Option<&'a Raster>,
    paths: Vec<Path>,
    /// The edges that the next chord cuts off so far, and their box.
    chord: Option<(Range<usize>, Bounds)>,
}

impl<K: Kernel> PathCutter<'_, K> {
    #[inline]
    fn ring(&mut self, ring: usize, twins: &[Twin]) {
        let all_are = |test: fn(Twin) -> bool| twins.iter().fold(true, |all, &twin| all & test(twin));
        let vanishes = match self.beyond {
            None => all_are(|twin| twin == IN_PART),
            Some(_) => {
                twins.is_empty()
                    || (all_are(|twin| twin != NO_TWIN)
                        && self.is_in_heartland(self.bounds(ring, 0..twins.len())))
            }
        };
        if !vanishes {
            self.cut(ring, twins);
        }
    }

    fn cut(&mut self, ring: usize, twins: &[Twin]) {
        for (start, some) in (0..).step_by(EDGES_AT_A_TIME).zip(twins.chunks(EDGES_AT_A_TIME)) {
            let (edges, lone) =
                (start..start + some.len(), some.iter().filter(|&&twin| twin == NO_TWIN).count());
            if lone == some.len() {
                self.keep(ring, edges);
                continue;
            }
            let beyond = self.beyond.map(|beyond| (beyond, self.bounds(ring, edges.clone())));
            match beyond.filter(|&(beyond, bounds)| !beyond.is_full(bounds)) {
                Some((beyond, bounds)) if lone == 0 && !beyond.may_meet(bounds) => {
                    self.cut_off(ring, edges, bounds)
                }
                // An edge is cut off if its own box is in the heartland, and then so is its twin.
                beyond => {
                    for (at, &twin) in edges.zip(some) {
                        let own = beyond.filter(|_| twin != NO_TWIN).map(|_| self.bounds(ring, at..at + 1));
                        match own.filter(|&own| self.is_in_heartland(own)) {
                            Some(own) => self.cut_off(ring, at..at + 1, own),
                            None if twin == IN_PART => {}
                            None => self.keep(ring, at..at + 1),
                        }
                    }
                }
            }
        }
        self.end_chord(ring);
    }

    #[inline]
    fn keep(&mut self, ring: usize, edges: Range<usize>) {
        match self.paths.last_mut() {
            Some(last) if !last.is_chord && (last.ring as usize, last.to as usize) == (ring, edges.start) => {
                last.to = edges.end as u32
            }
            _ => self.paths.push(Path::new(ring, self.rings[ring].part, [edges.start, edges.end], false)),
        }
    }

    /// Cuts off some twinned edges whose `own` box is in the heartland.
    fn cut_off(&mut self, ring: usize, edges: Range<usize>, own: Bounds) {
        match self.chord.clone().map(|(run, bounds)| (run, bounds.with(own))) {
            Some((run, all)) if run.end == edges.start && self.is_in_heartland(all) => {
                self.chord = Some((run.start..edges.end, all))
            }
            _ => {
                self.end_chord(ring);
                self.chord = Some((edges, own));
            }
        }
    }

    fn end_chord(&mut self, ring: usize) {
        let (part, heir) = (self.rings[ring].part, self.rings[0].part);
        if let Some((Range { start, end }, _)) = self.chord.take().filter(|_| part != heir) {
            self.paths.extend([
                Path::new(ring, part, [start, end], true),
                Path::new(ring, heir, [end, start], true),
            ]);
        }
    }

    #[inline]
    fn bounds(&self, ring: usize, edges: Range<usize>) -> Bounds {
        let (ring, shadow) = (&self.rings[ring], |point| shadow_of(self.kernel, point));
        Bounds::around(ring.points[edges.clone()].iter().map(shadow))
            .with(Bounds::at(shadow(ring.point(edges.end))))
    }

    #[inline]
    fn is_in_heartland(&self, bounds: Bounds) -> bool {
        self.beyond.is_some_and(|beyond| !beyond.may_meet(bounds))
    }
}
