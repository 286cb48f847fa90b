//! Finds a vertex's point by its number.
//!
//! The rings are numbered one after another, each with a last vertex that repeats its first. Those of an input are in one
//! array, in just that order, and so are those that a prepared input lends. Any other ring that is on loan has its own
//! place in the caller's memory. Its numbers fill whole *blocks*, and a table gives the ring of each block.
//!
//! ```text
//!   vertices   0 1 2 3 4 . . . | 8 9 10 11 12 13 14 15 | 16 17 18 . . . . .
//!   blocks     a square        | a ring of ten points  | the same ring
//! ```

use std::ops::Range;

use super::turn::start_at_peak;
use crate::Point;
use crate::base::index::{Id, VertexId};
use crate::input::{InputRing, LentRing, lend};

/// The numbers in a block.
pub(super) const BLOCK: usize = 8;
/// Rings are found in an array only if that has at most so many points for each of their edges.
const NUMBERS_PER_EDGE: usize = 4;

/// A block's ring, whose vertices may start at any of its points, and go on with the first after the last.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) ring: u32,
    /// The number that the first point would have, were it not past the last.
    pub(super) origin: u32,
}

/// Whether there are numbers enough to sweep so many rings in place, which have so many points.
pub(crate) fn can_number(rings: usize, points: usize) -> bool {
    points.saturating_add(rings.saturating_mul(BLOCK)) <= crate::MAX_VERTICES
}

/// Rings that are swept where they are, with the numbers of their vertices.
pub(crate) struct InPlace<'a, S> {
    pub(crate) rings: Vec<LentRing<'a, S>>,
    /// The points of another input, if all rings are there in order. They then need no blocks.
    pub(super) array: &'a [Point<S>],
}

impl<'a, S> InPlace<'a, S> {
    /// The rings of an input, which are first turned and rid of repeated points.
    pub(crate) fn of_copies(points: &'a mut [Point<S>], rings: &[InputRing]) -> Self
    where
        S: Clone + PartialOrd,
    {
        let turn = |ring: &InputRing| {
            let end = ring.points.start + start_at_peak(&mut points[ring.points.clone()]) + 1;
            InputRing { points: ring.points.start..end, ..*ring }
        };
        let rings = Vec::from_iter(rings.iter().map(turn));
        Self::new(lend(points, &rings), points)
    }

    /// Numbers some rings. Any that is in `array` must be followed there by its first point.
    pub(crate) fn new(mut rings: Vec<LentRing<'a, S>>, array: &'a [Point<S>]) -> Self {
        let place = |ring: &LentRing<'a, S>| {
            ring.points.as_ptr().addr().wrapping_sub(array.as_ptr().addr()) / size_of::<Point<S>>().max(1)
        };
        let end = rings
            .iter()
            .try_fold(0, |end, ring| (place(ring) >= end).then(|| place(ring) + ring.points.len() + 1));
        // The points between the rings have numbers too.
        let is_in_array = end.is_some_and(|end| end <= array.len())
            && array.len()
                <= crate::MAX_VERTICES
                    .min(NUMBERS_PER_EDGE * rings.last().map_or(0, |ring| ring.edges().end));
        let mut end = 0;
        for ring in &mut rings {
            ring.first = if is_in_array { place(ring) } else { end } as u32;
            end = (ring.edges().end + 1).next_multiple_of(BLOCK);
        }
        Self { rings, array: if is_in_array { array } else { &[] } }
    }

    /// The number after those of a ring.
    #[inline]
    pub(super) fn end_of(&self, ring: usize) -> usize {
        (self.rings[ring].edges().end + 1).next_multiple_of(if self.array.is_empty() { BLOCK } else { 1 })
    }

    /// All numbers are below this.
    pub(crate) fn limit(&self) -> usize {
        self.rings.len().checked_sub(1).map_or(0, |last| self.end_of(last)).max(self.array.len())
    }
}

pub(crate) struct Vertices<'a, S> {
    /// The array that has all points. It is empty if there are blocks.
    pub(crate) array: &'a [Point<S>],
    pub(super) lent: &'a [LentRing<'a, S>],
    pub(super) blocks: &'a [Block],
}

impl<S> Clone for Vertices<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Vertices<'_, S> {}

impl<'a, S> Vertices<'a, S> {
    /// All numbers are below this.
    #[inline(always)]
    pub(crate) fn limit(&self) -> usize {
        self.array.len() + BLOCK * self.blocks.len()
    }

    #[inline(always)]
    pub(crate) fn point(&self, vertex: VertexId) -> &'a Point<S> {
        match self.array.get(vertex.index()) {
            Some(point) => point,
            None => self.lent_point(vertex),
        }
    }

    #[inline(never)]
    fn lent_point(&self, vertex: VertexId) -> &'a Point<S> {
        self.lent_ring(vertex).point(vertex)
    }

    /// The points of two vertices of one ring.
    #[inline(always)]
    pub(crate) fn pair(&self, a: VertexId, b: VertexId) -> [&'a Point<S>; 2] {
        if let (Some(a), Some(b)) = (self.array.get(a.index()), self.array.get(b.index())) {
            return [a, b];
        }
        let ring = self.lent_ring(a);
        [ring.point(a), ring.point(b)]
    }

    /// The points of some vertices in a row, of one ring. They are in two pieces if they pass the end of a loan.
    #[inline(always)]
    pub(crate) fn run(&self, vertices: Range<u32>) -> [&'a [Point<S>]; 2] {
        if let Some(points) = self.array.get(vertices.start as usize..vertices.end as usize) {
            return [points, &[]];
        }
        let ring @ NumberedRing { points, .. } = self.lent_ring(VertexId(vertices.start));
        let early = &points[ring.index_of(VertexId(vertices.start))..];
        match early.get(..vertices.len()) {
            Some(all) => [all, &[]],
            None => [early, &points[..vertices.len() - early.len()]],
        }
    }

    #[inline(always)]
    fn lent_ring(&self, vertex: VertexId) -> NumberedRing<'a, S> {
        let Block { ring, origin } = self.blocks[vertex.index() / BLOCK];
        NumberedRing { points: self.lent[ring as usize].points, origin }
    }
}

pub(super) struct NumberedRing<'a, S> {
    pub(super) points: &'a [Point<S>],
    pub(super) origin: u32,
}

impl<'a, S> NumberedRing<'a, S> {
    #[inline(always)]
    pub(super) fn point(&self, vertex: VertexId) -> &'a Point<S> {
        &self.points[self.index_of(vertex)]
    }

    #[inline(always)]
    fn index_of(&self, vertex: VertexId) -> usize {
        // The remainder of a number that is under twice the length, with no branch.
        let at = vertex.0.wrapping_sub(self.origin) as usize;
        at.min(at.wrapping_sub(self.points.len()))
    }
}
