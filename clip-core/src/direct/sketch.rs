//! The input as its shadows. A *node* is a vertex or a crossing, by its index among the input's points.
//!
//! In clear input no vertex comes near an edge on its way to its shadow. So what crosses or holds what is the same
//! among the shadows, and all steps but the rounding do without the kernel.

use std::ops::Range;

use clip_index::Bounds;

use crate::Kernel;
use crate::input::Input;
use crate::input::fill::Part;
use crate::kernel::shadow::UNDERFLOW;
use crate::kernel::shadow_of;

/// The most points of an input. The number of an edge then fits a byte.
pub(super) const MOST_POINTS: usize = 256;

/// The shadow of an edge, in its ring's direction.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ShadowEdge {
    pub(super) ends: [[f64; 2]; 2],
    pub(super) step: [f64; 2],
    /// |dx| + |dy|.
    length: f64,
}

impl ShadowEdge {
    #[inline(always)]
    pub(super) fn new(from: [f64; 2], to: [f64; 2]) -> Self {
        let step = [to[0] - from[0], to[1] - from[1]];
        Self { ends: [from, to], step, length: step[0].abs() + step[1].abs() }
    }

    #[inline(always)]
    pub(super) fn bounds(&self) -> Bounds {
        Bounds::at(self.ends[0]).with(Bounds::at(self.ends[1]))
    }

    /// How far a point is to the left of the line, on both axes, times |dx| + |dy|.
    ///
    /// Each product has three roundings of u = 2⁻⁵³, and their difference one more. The point is within 2M of the
    /// edge's start, where M is the largest coordinate. So the distance is off by at most 8uM, and by 2uM more for the
    /// shadows themselves. The resolution, 128uM, covers that.
    #[inline(always)]
    pub(super) fn leftward(&self, [x, y]: [f64; 2]) -> f64 {
        let ([dx, dy], [from, _]) = (self.step, self.ends);
        dx * (y - from[1]) - dy * (x - from[0])
    }

    /// What [`ShadowEdge::leftward`] exceeds for a point that is further than `clearance` from the line.
    #[inline(always)]
    pub(super) fn margin(&self, clearance: f64) -> f64 {
        clearance * self.length + UNDERFLOW
    }

    #[inline(always)]
    pub(super) fn is_clear_of(&self, point: [f64; 2], clearance: f64) -> bool {
        self.leftward(point).abs() > self.margin(clearance)
            || self.bounds().widened(clearance).misses(Bounds::at(point))
    }
}

/// One of the input's rings.
#[derive(Clone, Debug)]
pub(super) struct Circuit {
    pub(super) edges: Range<usize>,
    pub(super) bounds: Bounds,
    /// The mean of its vertices.
    pub(super) mean: [f64; 2],
    part: Part,
    /// 0 for the first source, and 1 for the rest.
    pub(super) operand: usize,
    pub(super) is_counter_clockwise: bool,
    pub(super) has_inside_on_left: bool,
    /// Its stretch of the [`Sketch::stops`].
    pub(super) stops: Range<usize>,
    /// Whether the other operand covers it. This is only known of a ring with no stops.
    pub(super) is_covered: bool,
}

/// Two edges that cross. Each list has that of the first operand, and then that of the second.
#[derive(Clone, Copy, Debug)]
pub(super) struct CrossingPair {
    pub(super) edges: [u8; 2],
    pub(super) rings: [u8; 2],
    /// Its places among the [`Sketch::stops`].
    pub(super) stops: [u32; 2],
    /// Whether the second points to the left of the first.
    pub(super) turns_left: bool,
    /// Whether rounding has moved the crossing.
    pub(super) has_moved: bool,
}

impl CrossingPair {
    /// The two edges as a [`Crossing`](crate::Crossing) has them: the second points to the left of the first.
    #[inline(always)]
    pub(super) fn in_turn(&self) -> [u8; 2] {
        if self.turns_left { self.edges } else { [self.edges[1], self.edges[0]] }
    }
}

#[derive(Debug)]
pub(super) struct Sketch {
    pub(super) edges: [ShadowEdge; MOST_POINTS],
    /// The edges before and after each.
    pub(super) neighbours: [[u8; 2]; MOST_POINTS],
    /// One for each of the input's points, and then one for each crossing. An edge has the number of the node that it
    /// leaves.
    pub(super) nodes: Vec<[f64; 2]>,
    pub(super) first_crossing: usize,
    pub(super) rings: Vec<Circuit>,
    pub(super) crossings: Vec<CrossingPair>,
    /// Each crossing on each of its two rings, in the order of the rings. Each has its edge in the highest bits, then
    /// how far along that it is, and in the lowest sixteen the crossing's number.
    pub(super) stops: Vec<u64>,
    /// Whether every point is its own shadow.
    pub(super) lossless: bool,
}

impl Default for Sketch {
    fn default() -> Self {
        let (nodes, rings, crossings, stops) = Default::default();
        let (edges, neighbours) = ([ShadowEdge::default(); MOST_POINTS], [[0; 2]; MOST_POINTS]);
        Self { edges, neighbours, nodes, first_crossing: 0, rings, crossings, stops, lossless: false }
    }
}

impl Sketch {
    /// Takes the rings, open or closed, and gives the largest coordinate. Those from `split` on are the second operand.
    /// Gives up on one with under three vertices.
    #[inline]
    pub(super) fn draw<K: Kernel>(
        &mut self,
        kernel: &K,
        input: &Input<K::Scalar>,
        split: usize,
    ) -> Option<f64> {
        let values = input.points.as_flattened().iter();
        self.lossless = values.fold(true, |all, value| all & kernel.estimate(value).is_exact());
        self.nodes.clear();
        self.nodes.extend(input.points.iter().map(|point| shadow_of(kernel, point)));
        self.first_crossing = self.nodes.len();
        self.rings.clear();
        let mut all = Bounds::NOWHERE;
        for (at, ring) in input.rings.iter().enumerate() {
            let mut edges = ring.points.start..ring.points.end - 1;
            while edges.len() >= 3 && input.points[edges.end - 1] == input.points[edges.start] {
                edges.end -= 1;
            }
            (edges.len() >= 3).then_some(())?;
            let (mut bounds, mut sum) = (Bounds::NOWHERE, [0.0; 2]);
            for (at, ends) in edges.clone().zip(self.nodes[edges.start..].windows(2)) {
                let (at, [x, y]) = (at as u8, ends[0]);
                self.edges[usize::from(at)] = ShadowEdge::new(ends[0], ends[1]);
                self.neighbours[usize::from(at)] = [at.wrapping_sub(1), at.wrapping_add(1)];
                (bounds, sum) = (bounds.with(Bounds::at(ends[0])), [sum[0] + x, sum[1] + y]);
            }
            (self.neighbours[edges.start][0], self.neighbours[edges.end - 1][1]) =
                (edges.end as u8 - 1, edges.start as u8);
            let mean = [sum[0] / edges.len() as f64, sum[1] / edges.len() as f64];
            all = all.with(bounds);
            self.rings.push(Circuit {
                edges,
                bounds,
                mean,
                part: ring.part,
                operand: usize::from(at >= split),
                is_counter_clockwise: false,
                has_inside_on_left: false,
                stops: 0..0,
                is_covered: false,
            });
        }
        Some(all.magnitude())
    }

    /// Tells each ring on which side its operand is, and whether the other covers it. Gives up on one that has its
    /// operand on both sides, or on neither.
    pub(super) fn find_insides(&mut self) -> Option<()> {
        for beside in 0..self.rings.len() {
            let own = &self.rings[beside];
            // For each operand, whether it covers the points by the ring's first vertex: just outside the ring, and
            // just inside.
            let (point, mut windings, mut covers) = (self.nodes[own.edges.start], [0; 2], [[false; 2]; 2]);
            for (at, ring) in self
                .rings
                .iter()
                .enumerate()
                .filter(|(_, ring)| ring.operand == own.operand || own.stops.is_empty())
            {
                let way = if ring.is_counter_clockwise { 1 } else { -1 };
                if at == beside {
                    windings[1] += way;
                } else if ring.bounds.holds(own.bounds)
                    && encloses(self.edges[ring.edges.clone()].iter().copied(), point)
                {
                    windings = [windings[0] + way, windings[1] + way];
                }
                if windings != [0; 2] && self.rings.get(at + 1).is_none_or(|next| next.part != ring.part) {
                    for (covers, winding) in covers[ring.operand].iter_mut().zip(&mut windings) {
                        *covers |= ring.part.fills(ring.part.reduce(std::mem::take(winding)));
                    }
                }
            }
            let ([outside, inside], [is_covered, _]) = (covers[own.operand], covers[1 - own.operand]);
            (outside != inside).then_some(())?;
            let own = &mut self.rings[beside];
            (own.has_inside_on_left, own.is_covered) = (inside == own.is_counter_clockwise, is_covered);
        }
        Some(())
    }

    /// The crossing that a node stands for, if it is not a vertex.
    #[inline(always)]
    pub(super) fn crossing_at(&self, node: usize) -> Option<&CrossingPair> {
        node.checked_sub(self.first_crossing).map(|own| &self.crossings[own])
    }
}

/// Whether a clear ring turns left at its lowest vertex, the second of three points, and so runs counter-clockwise.
///
/// If the neighbours are on either side, the two products have opposite signs. If they are on one side, the nearer is
/// clear of the edge to the other. So only an underflow, which gives `None`, can hide the sign.
#[inline]
pub(super) fn turns_left([before, lowest, after]: [[f64; 2]; 3]) -> Option<bool> {
    let turn = ShadowEdge::new(lowest, after).leftward(before);
    (turn != 0.0).then_some(turn > 0.0)
}

/// Whether a simple ring is around a point that is clear of it.
pub(super) fn encloses(ring: impl Iterator<Item = ShadowEdge>, point: [f64; 2]) -> bool {
    let passes_on_the_right = |edge: &ShadowEdge| {
        let [starts_above, ends_above] = edge.ends.map(|end| end[1] > point[1]);
        starts_above != ends_above && (edge.leftward(point) > 0.0) == ends_above
    };
    ring.filter(passes_on_the_right).count() % 2 == 1
}
