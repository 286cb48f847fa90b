//! Rounds the crossings as the sweep does, and puts each in its place on its two rings. Every one is a corner of the
//! result.

use std::cmp::Ordering;

use super::sketch::Sketch;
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
        let (mut waiting, mut shadows, mut count) =
            ([(0, [0; 2]); AT_ONCE], [[[[0.0; 2]; 2]; 2]; AT_ONCE], 0);
        for at in 0..rounded.len() {
            let pair = &mut self.crossings[at];
            let ends =
                [self.edges[usize::from(pair.edges[0])].ends, self.edges[usize::from(pair.edges[1])].ends];
            match settle_spot(kernel, ends, self.lossless, [cell, resolution]) {
                Some(settled) => (rounded[at], pair.has_moved) = settled,
                None => (waiting[count], shadows[count], count) = ((at, pair.in_turn()), ends, count + 1),
            }
            if count == AT_ONCE || (count > 0 && at + 1 == rounded.len()) {
                let edges = (std::mem::take(&mut count), |lane: usize| segments(given, waiting[lane].1));
                let put = |lane: usize, settled| {
                    (rounded[waiting[lane].0], self.crossings[waiting[lane].0].has_moved) = settled
                };
                Crossing::settle_at_once(kernel, cell, self.lossless.then_some(&shadows), edges, put).ok()?;
            }
        }
        self.nodes.extend(rounded.iter().map(|point| shadow_of(kernel, point)));
        Some(())
    }

    /// Lists the stops. Gives up on a crossing that is not clear.
    ///
    /// A crossing is on an edge of each operand, so it is as clear of their other edges as those two are. That leaves the
    /// neighbours of the two.
    pub(super) fn order_crossings(&mut self, clearance: f64) -> Option<()> {
        self.stops.clear();
        self.stops.resize(2 * self.crossings.len(), 0);
        let crossings = self.crossings.iter().zip(&self.nodes[self.first_crossing..]);
        for (number, ((pair, &at), stops)) in crossings.zip(self.stops.as_chunks_mut::<2>().0).enumerate() {
            for (stop, edge) in stops.iter_mut().zip(pair.edges) {
                let own = &self.edges[usize::from(edge)];
                self.neighbours[usize::from(edge)]
                    .iter()
                    .all(|&next| self.edges[usize::from(next)].is_clear_of(at, clearance))
                    .then_some(())?;

                // Clear crossings are apart on the axis along which their edge is longer, even when rounded.
                let axis = usize::from(own.step[1].abs() > own.step[0].abs());
                // From 1 to 2, the bits of the fraction keep the order.
                let share = (1.25 + 0.5 * (at[axis] - own.ends[0][axis]) / own.step[axis]).to_bits() << 12
                    >> (u64::BITS - SHARE_BITS);
                *stop = (u64::from(edge) << SHARE_BITS | share) << CROSSING_BITS | number as u64;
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
        self.crossing_at(node).filter(|pair| pair.has_moved).map(|pair| segments(points, pair.in_turn()))
    }
}

/// Only the cells of a grid are wide enough for a rough spot, unless that is exact.
#[inline(always)]
fn settle_spot<K: Kernel>(
    kernel: &K,
    [[a, b], [c, d]]: [[[f64; 2]; 2]; 2],
    lossless: bool,
    [cell, resolution]: [f64; 2],
) -> Option<(Point<K::Scalar>, bool)> {
    let (is_rough, has_level_edge) = (cell > resolution, (a[1] == b[1]) | (c[1] == d[1]));
    (is_rough | has_level_edge).then_some(())?;
    let upward = |a: [f64; 2], b: [f64; 2]| {
        if a[1] <= b[1] { Shadow { bottom: a, top: b } } else { Shadow { bottom: b, top: a } }
    };
    let (first, second) = (upward(a, b), upward(c, d));
    let square =
        first.square_crossing(&second).or_else(|| second.square_crossing(&first)).filter(|_| lossless);
    square.or_else(|| is_rough.then(|| first.crossing(&second, resolution)))?.settle(kernel, cell)
}

#[inline(always)]
fn segments<S>(points: &[Point<S>], [first, second]: [u8; 2]) -> [Segment<'_, S>; 2] {
    let segment = |start: usize| [&points[start], &points[start + 1]];
    [segment(first.into()), segment(second.into())]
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
