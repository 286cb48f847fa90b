//! Rounds the crossings as the sweep does, and puts each in its place on its two rings. Every one is a corner of the result.

use std::cmp::Ordering;

use super::sketch::{CrossingPair, Sketch};
use crate::kernel::shadow::{Shadow, resolution};
use crate::kernel::{AT_ONCE, shadow_of, sweep_order};
use crate::{Crossing, Kernel, Point, Segment};

/// The bits of a stop that say how far along its edge it is, and those below for its crossing.
const SHARE_BITS: u32 = 36;
const CROSSING_BITS: u32 = 16;

/// The edge of a stop, and its crossing.
#[inline(always)]
pub(super) fn read_stop(stop: u64) -> (usize, usize) {
    ((stop >> (SHARE_BITS + CROSSING_BITS)) as usize, usize::from(stop as u16))
}

impl Sketch {
    /// Adds the point nearest to each crossing to the input's `points`, and its node to the sketch.
    #[inline]
    pub(super) fn round_crossings<K: Kernel>(
        &mut self,
        kernel: &K,
        magnitude: f64,
        points: &mut Vec<Point<K::Scalar>>,
    ) -> Option<()> {
        let (cell, resolution, first) = (kernel.spacing(magnitude), resolution(magnitude), points.len());
        points.resize(first + self.crossings.len(), points[0].clone());
        let (given, rounded) = points.split_at_mut(first);
        // Those that a rough spot does not settle wait until they are enough to be enclosed at once.
        let (mut waiting, mut count) = ([0; AT_ONCE], 0);
        for (at, last) in (0..rounded.len()).zip((1..=rounded.len()).rev().map(|left| left == 1)) {
            match self.settle_spot(kernel, &self.crossings[at], cell, resolution) {
                Some(settled) => (rounded[at], self.crossings[at].has_moved) = settled,
                None => (waiting[count], count) = (at, count + 1),
            }
            if count == AT_ONCE || (last && count > 0) {
                let pairs = waiting.map(|at| segments(given, &self.crossings[at]));
                let put = |lane: usize, settled| {
                    (rounded[waiting[lane]], self.crossings[waiting[lane]].has_moved) = settled
                };
                Crossing::settle_at_once(
                    kernel,
                    cell,
                    self.lossless,
                    (&pairs, std::mem::take(&mut count)),
                    put,
                )
                .ok()?;
            }
        }
        self.nodes.extend(rounded.iter().map(|point| shadow_of(kernel, point)));
        Some(())
    }

    /// Only the cells of a grid are wide enough for a rough spot, unless that is exact.
    #[inline(always)]
    fn settle_spot<K: Kernel>(
        &self,
        kernel: &K,
        pair: &CrossingPair,
        cell: f64,
        resolution: f64,
    ) -> Option<(Point<K::Scalar>, bool)> {
        let [[a, b], [c, d]] =
            [self.edge(pair.edges[0] as usize).ends, self.edge(pair.edges[1] as usize).ends];
        let (is_rough, has_level_edge) = (cell > resolution, (a[1] == b[1]) | (c[1] == d[1]));
        (is_rough | has_level_edge).then_some(())?;
        let upward = |a: [f64; 2], b: [f64; 2]| {
            if a[1] <= b[1] { Shadow { bottom: a, top: b } } else { Shadow { bottom: b, top: a } }
        };
        let (first, second) = (upward(a, b), upward(c, d));
        let square = first
            .square_crossing(&second)
            .or_else(|| second.square_crossing(&first))
            .filter(|_| self.lossless);
        square.or_else(|| is_rough.then(|| first.crossing(&second, resolution)))?.settle(kernel, cell)
    }

    /// Lists the stops. Gives up on a crossing that is not clear.
    ///
    /// A crossing is on an edge of each operand, so it is as clear of their other edges as those two are. That leaves the
    /// neighbours of the two.
    pub(super) fn order_crossings(&mut self, clearance: f64) -> Option<()> {
        self.stops.clear();
        for operand in 0..2 {
            for (number, (pair, &at)) in
                self.crossings.iter().zip(&self.nodes[self.first_crossing..]).enumerate()
            {
                let (edge, ring) =
                    (pair.edges[operand] as usize, &self.rings[usize::from(pair.rings[operand])].edges);
                let before = if edge == ring.start { ring.end } else { edge } - 1;
                let after = if edge + 1 == ring.end { ring.start } else { edge + 1 };
                (self.edge(before).is_clear_of(at, clearance) && self.edge(after).is_clear_of(at, clearance))
                    .then_some(())?;

                // Clear crossings are apart on the axis along which their edge is longer, even when rounded.
                let ([x, y], [dx, dy]) = (self.nodes[edge], self.edge(edge).step());
                let share = if dy.abs() > dx.abs() { (at[1] - y) / dy } else { (at[0] - x) / dx };
                // From 1 to 2, the bits of the fraction keep the order.
                let share = (1.25 + 0.5 * share).to_bits() << 12 >> (u64::BITS - SHARE_BITS);
                self.stops.push(((edge as u64) << SHARE_BITS | share) << CROSSING_BITS | number as u64);
            }
        }
        self.stops.sort_unstable();
        self.stops.windows(2).all(|pair| (pair[0] ^ pair[1]) >> CROSSING_BITS != 0).then_some(())?;
        for (place, &stop) in self.stops.iter().enumerate() {
            let operand = usize::from(place >= self.crossings.len());
            let pair = &mut self.crossings[read_stop(stop).1];
            let own = &mut self.rings[usize::from(pair.rings[operand])].stops;
            (pair.stops[operand], *own) =
                (place as u32, if own.end == 0 { place } else { own.start }..place + 1);
        }
        Some(())
    }

    /// The sweep's order of two nodes, before rounding.
    pub(super) fn exact_order<K: Kernel>(
        &self,
        kernel: &K,
        points: &[Point<K::Scalar>],
        nodes: [usize; 2],
    ) -> Ordering {
        let place = |node: usize| TrueVertex { rounded: &points[node], edges: self.moved_from(points, node) };
        place(nodes[0]).order(kernel, &place(nodes[1]))
    }

    /// The edges of a node, if it is a crossing that has moved.
    pub(super) fn moved_from<'a, S>(
        &self,
        points: &'a [Point<S>],
        node: usize,
    ) -> Option<[Segment<'a, S>; 2]> {
        self.crossing_at(node).filter(|pair| pair.has_moved).map(|pair| segments(points, pair))
    }
}

/// The two edges as a [`Crossing`] has them: the second points to the left of the first.
#[inline(always)]
fn segments<'a, S>(points: &'a [Point<S>], pair: &CrossingPair) -> [Segment<'a, S>; 2] {
    let segment = |own: bool| {
        let start = pair.edges[usize::from(own)] as usize;
        [&points[start], &points[start + 1]]
    };
    [segment(!pair.turns_left), segment(pair.turns_left)]
}

/// A vertex of a result, with the edges that cross there if rounding has moved it.
pub(super) struct TrueVertex<'a, S> {
    pub(super) rounded: &'a Point<S>,
    pub(super) edges: Option<[Segment<'a, S>; 2]>,
}

impl<S: Clone + PartialOrd> TrueVertex<'_, S> {
    /// The sweep's order, before rounding.
    #[inline(never)]
    pub(super) fn order<K: Kernel<Scalar = S>>(&self, kernel: &K, other: &Self) -> Ordering {
        let crossing = |edges| Crossing::of_edges(kernel, edges);
        match (self.edges, other.edges) {
            (None, None) => sweep_order(self.rounded, other.rounded),
            (Some(first), None) => kernel.compare_crossing_to_point(&crossing(first), other.rounded),
            (None, Some(second)) => {
                kernel.compare_crossing_to_point(&crossing(second), self.rounded).reverse()
            }
            (Some(first), Some(second)) => kernel.compare_crossings(&crossing(first), &crossing(second)),
        }
    }
}
