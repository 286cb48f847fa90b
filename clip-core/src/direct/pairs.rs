//! Shows that each two edges that are not neighbours are clearly apart, or clearly cross.
//!
//! Two edges that do not cross are nearest at an end of one of them. So this also shows every vertex to be clear.

use std::ops::Range;

use clip_index::{Bounds, greater, lesser};

use super::sketch::{Circuit, CrossingPair, ShadowEdge, Sketch, turns_left};
use crate::kernel::precedes;
use crate::kernel::shadow::UNDERFLOW;

/// The edges that are tested at once, one for each bit of a word.
const BLOCK: usize = u64::BITS as usize;
/// The box in which two rings can meet is divided into this many columns, and as many rows.
const LANES: usize = 16;

/// Tells in four lookups which edges of a block may meet a box within a window.
///
/// ```text
///   columns   0   1   2   3   4
///   edge a    +-------+               begun by 4:     a, b
///   edge b            +-------+       ended before 3: a
///   the box               +---+       so it may meet  b
/// ```
struct Overlaps {
    window: Bounds,
    /// Columns and rows for each unit of length.
    scale: [f64; 2],
    /// For each lane, the edges that have begun by it in x and in y, and those that have ended before it.
    edges: [[u64; 4]; LANES + 1],
}

impl Overlaps {
    #[inline(always)]
    fn new(window: Bounds, clearance: f64) -> Self {
        let scale = [0, 1].map(|axis| (LANES - 1) as f64 / (window.size(axis) + clearance));
        Self { window, scale, edges: [[0; 4]; LANES + 1] }
    }

    #[inline(always)]
    fn fill(&mut self, boxes: impl Iterator<Item = Bounds>) {
        for (at, bounds) in boxes.enumerate() {
            let Some([left, bottom, right, top]) = self.lanes(bounds) else { continue };
            for (kind, lane) in [left, bottom, right + 1, top + 1].into_iter().enumerate() {
                self.edges[lane][kind] |= 1 << at;
            }
        }
        let mut so_far = [0; 4];
        for edges in &mut self.edges[..LANES] {
            so_far = std::array::from_fn(|kind| so_far[kind] | edges[kind]);
            *edges = so_far;
        }
    }

    /// The lanes of a box's sides, if it meets the window. Every step keeps order, so none can part two boxes that meet.
    #[inline(always)]
    fn lanes(&self, bounds: Bounds) -> Option<[usize; 4]> {
        let Bounds { low, high } = self.window.common(bounds);
        // Adding 2⁵² rounds to a whole number, which is then the last bits.
        let whole = |value: f64| (value + (1u64 << 52) as f64).to_bits() as usize % LANES;
        let lane =
            |point: [f64; 2], axis: usize| whole((point[axis] - self.window.low[axis]) * self.scale[axis]);
        ((low[0] <= high[0]) & (low[1] <= high[1]))
            .then(|| [lane(low, 0), lane(low, 1), lane(high, 0), lane(high, 1)])
    }

    #[inline(always)]
    fn near(&self, bounds: Bounds) -> u64 {
        self.lanes(bounds).map_or(0, |[left, bottom, right, top]| {
            self.edges[right][0] & self.edges[top][1] & !(self.edges[left][2] | self.edges[bottom][3])
        })
    }
}

/// Lists the crossings, and tells each ring its direction. Gives up if a vertex is not clear of an edge, or if an
/// operand crosses itself.
#[cfg_attr(target_arch = "x86_64", multiversion::multiversion(targets("x86_64+avx+avx2")))]
pub(super) fn find_crossings(sketch: &mut Sketch, clearance: f64) -> Option<()> {
    sketch.crossings.clear();
    for ring in 0..sketch.rings.len() {
        let star = sketch.direction_of_star(ring, clearance);
        // Any other ring is compared with itself too. All of a triangle's edges are neighbours, so that must be a star.
        (star.is_some() || sketch.rings[ring].edges.len() > 3).then_some(())?;
        for earlier in 0..ring + usize::from(star.is_none()) {
            sketch.compare_rings([earlier, ring], clearance)?;
        }
        sketch.rings[ring].is_counter_clockwise = star.or_else(|| sketch.direction_of_any(ring))?;
    }
    Some(())
}

impl Sketch {
    /// Whether a ring runs counter-clockwise, if it goes once round the mean of its vertices with every edge turning
    /// one way. Such a *star* is simple. A vertex is clear of the other edges if it is clear of the spokes beside its
    /// own.
    #[inline(always)]
    fn direction_of_star(&self, ring: usize, clearance: f64) -> Option<bool> {
        let Circuit { bounds, mean: [x, y], ref edges, .. } = self.rings[ring];
        let (mut least, mut most, mut rounds) = (f64::INFINITY, f64::NEG_INFINITY, 0);
        for ShadowEdge { ends: [from, to], .. } in &self.edges[edges.clone()] {
            let turn = (from[0] - x) * (to[1] - y) - (from[1] - y) * (to[0] - x);
            (least, most) = (lesser(turn, least), greater(turn, most));
            rounds += u32::from((from[1] <= y) & (y < to[1]));
        }
        // No spoke is longer than the box is wide and high.
        let margin = clearance * (bounds.size(0) + bounds.size(1)) + UNDERFLOW;
        ((rounds == 1) & ((least > margin) | (most < -margin))).then_some(least > 0.0)
    }

    /// The same for any simple ring.
    fn direction_of_any(&self, ring: usize) -> Option<bool> {
        let Range { start, end } = self.rings[ring].edges;
        let lowest =
            (start..end).reduce(|a, b| if precedes(&self.nodes[b], &self.nodes[a]) { b } else { a })?;
        turns_left(
            [if lowest == start { end } else { lowest } - 1, lowest, lowest + 1].map(|at| self.nodes[at]),
        )
    }

    /// Compares the edges of a ring with those of a later one, or with its own.
    #[inline(always)]
    fn compare_rings(&mut self, rings: [usize; 2], clearance: f64) -> Option<()> {
        let (earlier, later, is_alone) = (&self.rings[rings[0]], &self.rings[rings[1]], rings[0] == rings[1]);
        let (window, mut own) =
            (later.bounds.widened(clearance).common(earlier.bounds), earlier.edges.clone());
        let is_near = |edge: &ShadowEdge| !window.misses(edge.bounds());
        if later.bounds.widened(clearance).misses(earlier.bounds) {
            return Some(());
        }
        let Some(skipped) = self.edges[own.clone()].iter().position(is_near) else { return Some(()) };
        own.start += skipped;
        let known = self.crossings.len();
        for first in later.edges.clone().step_by(BLOCK) {
            let mut overlaps = Overlaps::new(window, clearance);
            overlaps.fill(
                self.edges[first..later.edges.end.min(first + BLOCK)]
                    .iter()
                    .map(|edge| edge.bounds().widened(clearance)),
            );
            for (at, edge) in own.clone().zip(&self.edges[own.clone()]) {
                let mut others = overlaps.near(edge.bounds());
                if is_alone {
                    // Each pair is taken once, and no edge with its neighbours.
                    let from =
                        |edge: usize| u64::MAX.checked_shl(edge.saturating_sub(first) as u32).unwrap_or(0);
                    let end = later.edges.end - usize::from(at == later.edges.start);
                    others &= from(at + 2) & !from(end);
                }
                while others != 0 {
                    let other = first as u8 + others.trailing_zeros() as u8;
                    others &= others - 1;
                    if let Meeting::Crosses { turns_left } =
                        meet(edge, &self.edges[usize::from(other)], clearance)?
                    {
                        let (edges, rings) = ([at as u8, other], [rings[0] as u8, rings[1] as u8]);
                        self.crossings.push(CrossingPair {
                            edges,
                            rings,
                            stops: [0; 2],
                            turns_left,
                            has_moved: false,
                        });
                    }
                }
            }
        }
        // The operands are in order, so the earlier ring is of the first.
        (self.crossings.len() == known || earlier.operand != later.operand).then_some(())
    }
}

enum Meeting {
    Apart,
    /// With whether the second edge points to the left of the first.
    Crosses {
        turns_left: bool,
    },
}

/// How two edges lie, if that is clear.
#[inline(always)]
fn meet(edge: &ShadowEdge, other: &ShadowEdge, clearance: f64) -> Option<Meeting> {
    // The ends of each edge against the other's line, side by side so that one vector holds both.
    let [starts, ends] = [0, 1].map(|end| [edge.leftward(other.ends[end]), other.leftward(edge.ends[end])]);
    let margins = [edge.margin(clearance), other.margin(clearance)];
    let (least, most) =
        ([0, 1].map(|own| lesser(starts[own], ends[own])), [0, 1].map(|own| greater(starts[own], ends[own])));
    let misses = |own: usize| greater(least[own], -most[own]) > margins[own];
    let straddles = |own: usize| lesser(-least[own], most[own]) > margins[own];
    if misses(0) | misses(1) {
        Some(Meeting::Apart)
    } else if straddles(0) & straddles(1) {
        Some(Meeting::Crosses { turns_left: ends[0] > 0.0 })
    } else {
        edge.bounds().widened(clearance).misses(other.bounds()).then_some(Meeting::Apart)
    }
}
