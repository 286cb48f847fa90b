//! Searches among the edges of a valid result, which never cross.
//!
//! [`Rays`] finds the next edge to the left of a position, and so the polygon around it. [`EdgeTree`] finds
//! the edges near a segment or a point. Each part of either index is built when a search first reaches it,
//! so a few searches cost little more than a pass over the edges.

mod chains;
mod edge_tree;
mod rays;
mod targets;

use std::sync::{Mutex, OnceLock, PoisonError};

pub(super) use edge_tree::EdgeTree;
pub(super) use rays::{Hit, Position, Rays};
pub(super) use targets::{Disc, Stroke, Target};

use crate::kernel::{shadow_of, sweep_order};
use crate::polygons::Polygons;
use crate::{Kernel, Point, Segment};

/// The indices of an edge's ends, in the direction of its ring. Its polygon is on its left.
pub(super) type EdgeEnds = [u32; 2];

/// The polygons that are searched, and the kernel that reads their numbers.
pub(super) struct Boundary<'a, K: Kernel> {
    pub(super) kernel: &'a K,
    pub(super) polygons: &'a Polygons<K::Scalar>,
}

impl<'a, K: Kernel> Boundary<'a, K> {
    #[inline]
    fn point(&self, index: u32) -> &'a Point<K::Scalar> {
        &self.polygons.points[index as usize]
    }

    #[inline]
    fn shadow(&self, index: u32) -> [f64; 2] {
        shadow_of(self.kernel, self.point(index))
    }

    #[inline]
    pub(super) fn segment(&self, edge: EdgeEnds) -> Segment<'a, K::Scalar> {
        [self.point(edge[0]), self.point(edge[1])]
    }

    /// Whether the edge runs in the sweep's order. Its polygon is then the one that the sweep has on its left.
    #[inline]
    pub(super) fn rises(&self, [from, to]: EdgeEnds) -> bool {
        sweep_order(self.point(from), self.point(to)).is_lt()
    }

    /// The edge from its lower end to its upper.
    #[inline]
    pub(super) fn upward(&self, edge @ [from, to]: EdgeEnds) -> Segment<'a, K::Scalar> {
        self.segment(if self.rises(edge) { edge } else { [to, from] })
    }

    pub(super) fn polygon_of(&self, [from, _]: EdgeEnds) -> usize {
        self.polygons.polygon_holding(self.polygons.ring_holding(from as usize).0)
    }

    /// All edges of a ring.
    #[inline]
    fn ring(&self, ring: usize) -> Run {
        let points = self.polygons.points_of_ring(ring);
        Run { first: points.start as u32, edges: points.len() as u32, last: points.start as u32 }
    }
}

/// Edges that follow each other in a ring.
#[derive(Clone, Copy)]
struct Run {
    first: u32,
    edges: u32,
    /// The point at which the last edge ends, which may be the first of the ring.
    last: u32,
}

impl Run {
    /// The point that is reached after so many edges.
    #[inline]
    fn vertex(self, steps: u32) -> u32 {
        if steps == self.edges { self.last } else { self.first + steps }
    }

    #[inline]
    fn edge(self, at: u32) -> EdgeEnds {
        [self.first + at, self.vertex(at + 1)]
    }

    /// The edges between two vertices.
    #[inline]
    fn part(self, from: u32, to: u32) -> Self {
        Self { first: self.first + from, edges: to - from, last: self.vertex(to) }
    }
}

/// A node of an index that stays a plain list of its items until a search reaches it.
struct Deferred<Item, Node> {
    items: Mutex<Vec<Item>>,
    node: OnceLock<Node>,
}

impl<Item, Node> Deferred<Item, Node> {
    fn new(items: Vec<Item>) -> Self {
        Self { items: Mutex::new(items), node: OnceLock::new() }
    }

    #[inline]
    fn get(&self, build: impl FnOnce(Vec<Item>) -> Node) -> &Node {
        let items = || std::mem::take(&mut *self.items.lock().unwrap_or_else(PoisonError::into_inner));
        self.node.get_or_init(|| build(items()))
    }
}
