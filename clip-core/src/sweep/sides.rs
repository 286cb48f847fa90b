//! Where events and walls lie relative to each other: by shadows where those are sure, and else by the kernel.

use std::cmp::Ordering;

use clip_index::greater;

use super::status::Wall;
use crate::edges::{Edge, Edges};
use crate::index::VertexId;
use crate::kernel::shadow::resolution;
use crate::{Crossing, Intersection, Kernel};

/// A point at which something happens.
pub(super) enum Event<'a, S> {
    Vertex(VertexId),
    /// A crossing that is no vertex, and two of the edges through it.
    Crossing(Crossing<'a, S>, [Edge; 2]),
}

/// How an event lies to a wall at its height.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nearness {
    /// Beyond the reach.
    Clear,
    /// Not on it, but perhaps within the reach.
    Close,
    On,
}

impl<'a, K: Kernel> Edges<'a, K> {
    /// `Greater` if the vertex is left of the edge's line.
    #[inline]
    pub(super) fn side(&self, edge: Edge, vertex: VertexId) -> Ordering {
        let [bottom, top] = self.segment(edge);
        self.kernel.orientation(bottom, top, self.point(vertex)).sign()
    }

    /// The crossing of two edges, of which the first is on the left below it.
    #[inline(always)]
    pub(super) fn crossing(&self, [left, right]: [Edge; 2]) -> Crossing<'a, K::Scalar> {
        Crossing::of_edges(self.kernel, [self.segment(left), self.segment(right)])
    }

    /// The order from left to right, just above a point, of two walls through it.
    #[inline]
    pub(super) fn compare_leaving(&self, a: &Wall, b: &Wall) -> Ordering {
        let share_top = a.shadow.top == b.shadow.top
            && (self.lossless || self.point(a.edge.top()) == self.point(b.edge.top()));
        if share_top { Ordering::Equal } else { self.side(a.edge, b.edge.top()) }
    }

    /// Asks the kernel whether two edges cross above a sweep line that cuts them in this order.
    #[inline(never)]
    pub(super) fn will_cross(&self, left: Edge, right: Edge) -> bool {
        let Intersection::Crossing(crossing) =
            self.kernel.intersection(self.segment(left), self.segment(right))
        else {
            return false;
        };
        // A crossing lists first the edge that is on the left below it. If that is `right`, the line is past it.
        crossing.edges()[0] == self.segment(left)
    }
}

/// The edges, and the distances at which their shadows can be trusted.
pub(super) struct Sides<'a, K: Kernel> {
    pub(super) edges: Edges<'a, K>,
    /// Shadows tell a point from a wall that is further away than this.
    pub(super) resolution: f64,
    /// The distance within which a point and a wall are close. It is at least the resolution.
    pub(super) reach: f64,
}

impl<'a, K: Kernel> Sides<'a, K> {
    pub(super) fn new(edges: Edges<'a, K>, reach: f64) -> Self {
        let resolution = resolution(edges.magnitude);
        Self { edges, resolution, reach: greater(reach, resolution) }
    }

    /// Whether a wall is strictly left of a vertex at its height.
    #[inline(always)]
    pub(super) fn is_left(&self, wall: &Wall, vertex: VertexId, at: [f64; 2]) -> bool {
        let offset = wall.shadow.offset(at, self.resolution);
        if offset.is_clear() { offset.is_right() } else { self.is_barely_left(wall.edge, vertex) }
    }

    #[cold]
    fn is_barely_left(&self, edge: Edge, vertex: VertexId) -> bool {
        self.edges.side(edge, vertex).is_lt()
    }

    #[inline(always)]
    pub(super) fn ends_at(&self, wall: &Wall, event: &Event<'a, K::Scalar>, at: [f64; 2]) -> bool {
        let Event::Vertex(vertex) = *event else { return false };
        wall.shadow.top == at
            && (self.edges.lossless || self.edges.point(wall.edge.top()) == self.edges.point(vertex))
    }

    #[inline(always)]
    pub(super) fn nearness(&self, wall: &Wall, event: &Event<'a, K::Scalar>, at: [f64; 2]) -> Nearness {
        if wall.shadow.offset(at, self.reach).is_clear() {
            Nearness::Clear
        } else if self.ends_at(wall, event, at) || self.is_on_line(wall.edge, event) {
            Nearness::On
        } else {
            Nearness::Close
        }
    }

    #[inline(never)]
    fn is_on_line(&self, edge: Edge, event: &Event<'a, K::Scalar>) -> bool {
        match event {
            Event::Vertex(vertex) => self.edges.side(edge, *vertex).is_eq(),
            Event::Crossing(_, pair) if pair.contains(&edge) => true,
            Event::Crossing(crossing, _) => {
                self.edges.kernel.orientation_of_crossing(self.edges.segment(edge), crossing).sign().is_eq()
            }
        }
    }

    /// Whether two neighbouring walls cross above the sweep line. The one that ends first must then do so on the far
    /// side of the other.
    #[inline(always)]
    pub(super) fn will_cross(&self, left: &Wall, right: &Wall) -> bool {
        let left_ends_first = left.shadow.top[1] < right.shadow.top[1];
        let (short, long) = if left_ends_first { (left, right) } else { (right, left) };
        let offset = long.shadow.offset(short.shadow.top, self.resolution);
        let ask_kernel = || {
            let touch =
                left.shadow.ends_square_with(&right.shadow) || right.shadow.ends_square_with(&left.shadow);
            !(self.edges.lossless && touch) && self.edges.will_cross(left.edge, right.edge)
        };
        if offset.is_clear() {
            // Shadows that end at one height do not tell which wall ends first.
            offset.is_right() == left_ends_first
                && (left.shadow.top[1] != right.shadow.top[1] || ask_kernel())
        } else if self.edges.lossless && left.shadow.top == right.shadow.top {
            false
        } else {
            left.edge != Edge::NONE && right.edge != Edge::NONE && ask_kernel()
        }
    }

    /// The crossing of two walls, of which the first is on the left below it.
    #[inline(always)]
    pub(super) fn crossing(&self, [left, right]: [&Wall; 2]) -> Crossing<'a, K::Scalar> {
        if !self.edges.lossless {
            return self.edges.crossing([left.edge, right.edge]);
        }
        let segments = [self.edges.segment(left.edge), self.edges.segment(right.edge)];
        Crossing::of_shadows(self.edges.kernel, segments, [&left.shadow, &right.shadow])
    }
}
