//! Where events and walls lie relative to each other.
//!
//! The sweep has three questions about vertices and edges, and [`Edges`] asks them: which way three points turn, on
//! which side of an edge a vertex is or whether it is close, and how two edges meet. [`Sides`] puts a filter before
//! each, which answers from the shadows where those are sure. In the plain sweep, no filter ever is. Where a crossing
//! lies to a wall, a vertex or another crossing is always asked of the kernel, unless a rough spot shows it to be far
//! from all.

use std::cmp::Ordering;

use clip_index::greater;

use super::status::Wall;
use crate::base::index::VertexId;
use crate::edges::{Edge, Edges};
use crate::kernel::shadow::{Shadow, resolution};
use crate::{Crossing, Intersection, Kernel, Location, Ratio};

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
        // From left to right: leaning left, upright, leaning right and level.
        let lean = |Shadow { bottom, top }: &Shadow| {
            i8::from(top[0] > bottom[0]) - i8::from(top[0] < bottom[0]) + i8::from(top[1] == bottom[1])
        };
        let (own, other) = (lean(&a.shadow), lean(&b.shadow));
        let is_upright_or_level = own % 2 == 0;
        if self.lossless && (own != other || is_upright_or_level) {
            own.cmp(&other)
        } else if a.shadow.top == b.shadow.top
            && (self.lossless || self.point(a.edge.top()) == self.point(b.edge.top()))
        {
            Ordering::Equal
        } else {
            self.side(a.edge, b.edge.top())
        }
    }

    /// [`Edges::side`] for an edge that the sweep line cuts at the vertex's height. `zero` is that of the kernel.
    ///
    /// A kernel with an epsilon also calls a vertex close that is not on the edge. Its side still counts.
    #[inline(never)]
    fn side_of_wall(&self, edge: Edge, vertex: VertexId, zero: &K::Scalar) -> Ordering {
        match self.kernel.inside(self.point(vertex), self.segment(edge), zero) {
            Ok(Location::Inside) => Ordering::Greater,
            Ok(Location::Outside) => Ordering::Less,
            // The input has been checked, so there is no error.
            Ok(Location::Close) | Err(_) => self.side(edge, vertex),
        }
    }

    /// Where two edges cross, if that is above a sweep line that cuts them in this order.
    #[inline(never)]
    pub(super) fn crossing_ahead(&self, left: Edge, right: Edge) -> Option<Crossing<'a, K::Scalar>> {
        match self.kernel.intersection(self.segment(left), self.segment(right)) {
            // A crossing lists first the edge that is on the left below it. If that is `right`, the line is past it.
            Intersection::Crossing(crossing) if crossing.edges()[0] == self.segment(left) => Some(crossing),
            _ => None,
        }
    }
}

/// The edges, and the distances at which their shadows can be trusted.
pub(super) struct Sides<'a, K: Kernel> {
    pub(super) edges: Edges<'a, K>,
    /// Shadows tell a point from a wall that is further away than this.
    pub(super) resolution: f64,
    /// The distance within which a point and a wall are close. It is at least the resolution.
    pub(super) reach: f64,
    /// Whether this is the plain sweep.
    pub(super) is_plain: bool,
    /// The tolerance with which the plain sweep asks for a side.
    zero: Option<K::Scalar>,
}

impl<'a, K: Kernel> Sides<'a, K> {
    /// Trusts no shadow at any distance.
    pub(super) fn plain(mut edges: Edges<'a, K>) -> Self {
        edges.lossless = false;
        let zero = edges.kernel.nearest(&Ratio::from(0));
        Self { edges, resolution: f64::INFINITY, reach: f64::INFINITY, is_plain: true, zero }
    }

    pub(super) fn filtered(edges: Edges<'a, K>, reach: f64) -> Self {
        let resolution = resolution(edges.magnitude);
        Self { edges, resolution, reach: greater(reach, resolution), is_plain: false, zero: None }
    }

    /// Asks the kernel for the side of a wall that a vertex at its height is on. What a filter has left open is nearly
    /// always close, so only the plain sweep asks whether it is.
    #[inline(never)]
    fn ask_side(&self, edge: Edge, vertex: VertexId) -> Ordering {
        match &self.zero {
            Some(zero) => self.edges.side_of_wall(edge, vertex, zero),
            None => self.edges.side(edge, vertex),
        }
    }

    /// Whether a wall is strictly left of a vertex at its height.
    #[inline(always)]
    pub(super) fn is_left(&self, wall: &Wall, vertex: VertexId, at: [f64; 2]) -> bool {
        // A search waits for each answer, and most walls are wholly to one side.
        let foot = wall.shadow.bottom[0];
        if (at[0] - foot).abs() > (wall.shadow.top[0] - foot).abs() + self.resolution {
            return foot < at[0];
        }
        let offset = wall.shadow.offset(at, self.resolution);
        if offset.is_clear() { offset.is_right() } else { self.is_barely_left(wall.edge, vertex) }
    }

    #[cold]
    fn is_barely_left(&self, edge: Edge, vertex: VertexId) -> bool {
        self.ask_side(edge, vertex).is_lt()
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
        } else if self.ends_at(wall, event, at)
            || self.is_on_square(wall, event, at)
            || self.is_on_line(wall.edge, event)
        {
            Nearness::On
        } else {
            Nearness::Close
        }
    }

    /// Whether a vertex is on the line of a level or an upright wall, as their shadows show.
    #[inline(always)]
    fn is_on_square(&self, Wall { shadow, .. }: &Wall, event: &Event<'a, K::Scalar>, at: [f64; 2]) -> bool {
        let on = |axis: usize| shadow.is_square(axis) & (at[axis] == shadow.top[axis]);
        self.edges.lossless && matches!(event, Event::Vertex(_)) && (on(0) | on(1))
    }

    #[inline(never)]
    fn is_on_line(&self, edge: Edge, event: &Event<'a, K::Scalar>) -> bool {
        match event {
            Event::Vertex(vertex) => self.ask_side(edge, *vertex).is_eq(),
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
            !(self.edges.lossless && touch) && self.edges.crossing_ahead(left.edge, right.edge).is_some()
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
