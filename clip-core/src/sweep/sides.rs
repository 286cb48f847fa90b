//! Where events and walls lie relative to each other: by shadows where those are sure, else by the kernel.

use std::cmp::Ordering;

use super::Sweep;
use super::queue::Claim;
use super::status::{END, Wall};
use crate::edges::{Edge, Edges};
use crate::index::{IntervalId, VertexId};
use crate::{Crossing, Kernel, Orientation};

/// A point at which something happens.
pub(super) enum Event<'a, S> {
    Vertex(VertexId),
    /// A crossing that is no vertex, and two of the edges through it.
    Crossing(Crossing<'a, S>, [Edge; 2]),
}

/// How far along a row the next event is looked for before the index is asked.
const FINGER_STEPS: usize = 6;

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
        Crossing::new(self.kernel, [self.segment(left), self.segment(right)])
    }

    /// The order from left to right, just above a point, of two edges through it.
    #[inline]
    pub(super) fn compare_leaving(&self, a: Edge, b: Edge) -> Ordering {
        if self.point(a.top()) == self.point(b.top()) { Ordering::Equal } else { self.side(a, b.top()) }
    }

    #[cold]
    fn is_barely_left(&self, edge: Edge, vertex: VertexId) -> bool {
        self.side(edge, vertex).is_lt()
    }

    /// Whether two edges that the sweep line cuts in this order will cross.
    #[inline(never)]
    pub(super) fn will_cross(&self, left: Edge, right: Edge) -> bool {
        match self.compare(left.top(), right.top()) {
            Ordering::Less => self.side(right, left.top()).is_lt(),
            Ordering::Equal => false,
            Ordering::Greater => self.side(left, right.top()).is_gt(),
        }
    }
}

impl<'a, K: Kernel> Sweep<'a, K> {
    #[inline(always)]
    pub(super) fn ends_at(&self, wall: &Wall, event: &Event<'a, K::Scalar>, place: [f64; 2]) -> bool {
        let Event::Vertex(vertex) = *event else { return false };
        wall.shadow.top == place
            && (self.edges.lossless || self.edges.point(wall.edge.top()) == self.edges.point(vertex))
    }

    /// Whether an interval's wall has the event on it. A near miss makes the height fragile.
    #[inline(always)]
    pub(super) fn passes_through(
        &mut self,
        id: IntervalId,
        event: &Event<'a, K::Scalar>,
        place: [f64; 2],
    ) -> bool {
        let wall = &self.slab.status.intervals[id].wall;
        if !id.is_walled() || wall.shadow.offset(place, self.reach).is_clear() {
            return false;
        }
        let passes = self.ends_at(wall, event, place) || self.side_of_event(wall.edge, event).is_eq();
        if !passes {
            self.slab.fragile.note(place[1]);
        }
        passes
    }

    /// `Greater` if the event is left of the edge's line.
    #[inline(never)]
    pub(super) fn side_of_event(&self, edge: Edge, event: &Event<'a, K::Scalar>) -> Ordering {
        match event {
            Event::Vertex(vertex) => self.edges.side(edge, *vertex),
            Event::Crossing(_, edges) if edges.contains(&edge) => Orientation::Collinear.sign(),
            Event::Crossing(crossing, _) => {
                self.edges.kernel.orientation_of_crossing(self.edges.segment(edge), crossing).sign()
            }
        }
    }

    /// The interval whose wall is the last one strictly left of a vertex.
    #[inline(always)]
    pub(super) fn locate(&mut self, vertex: VertexId, place: [f64; 2]) -> IntervalId {
        let (edges, resolution) = (&self.edges, self.resolution);
        let is_left = |wall: &Wall| {
            let offset = wall.shadow.offset(place, resolution);
            if offset.is_clear() { offset.is_right() } else { edges.is_barely_left(wall.edge, vertex) }
        };
        let intervals = &self.slab.status.intervals;
        if self.slab.fragile.previous_height() == place[1] {
            // Along a row, events come from left to right and tend to be neighbours.
            let mut id = self.finger;
            let is_behind = |id: IntervalId| !id.is_walled() || is_left(&intervals[id].wall);
            let goes_right = is_behind(id);
            for _ in 0..FINGER_STEPS {
                let next = if goes_right { intervals[id].right } else { intervals[id].left };
                if next == END || is_behind(next) != goes_right {
                    return if goes_right { id } else { next };
                }
                id = next;
            }
        }
        self.slab.status.search(is_left)
    }

    /// An interval has a new pair of walls: voids the old claim, and makes one if these cross.
    #[inline(always)]
    pub(super) fn queue_crossing(&mut self, id: IntervalId) {
        let intervals = &mut self.slab.status.intervals;
        intervals[id].ticket = intervals[id].ticket.wrapping_add(1);
        let (interval, right) = (&intervals[id], &intervals[intervals[id].right].wall);
        if interval.wall.shadow.max_x() >= right.shadow.min_x() {
            self.queue_crossing_in_range(id);
        }
    }

    /// The wall that ends first must do so on the far side of the other.
    #[inline]
    fn queue_crossing_in_range(&mut self, id: IntervalId) {
        let intervals = &self.slab.status.intervals;
        let interval = &intervals[id];
        let (left, right) = (&interval.wall, &intervals[interval.right].wall);
        let left_ends_first = left.shadow.top[1] < right.shadow.top[1];
        let (short, long) = if left_ends_first { (left, right) } else { (right, left) };
        let offset = long.shadow.offset(short.shadow.top, self.resolution);
        let crosses = if offset.is_clear() {
            offset.is_right() == left_ends_first && self.tops_are_ordered(left, right)
        } else if self.edges.lossless && left.shadow.top == right.shadow.top {
            false
        } else {
            id.is_walled() && interval.right != END && self.edges.will_cross(left.edge, right.edge)
        };
        if crosses {
            let floor = left.shadow.crossing_floor(&right.shadow, self.resolution);
            self.slab.waiting.push(floor, Claim { interval: id, ticket: interval.ticket });
        }
    }

    /// Where shadows cannot tell which wall ends first, the kernel confirms a crossing.
    #[inline(always)]
    fn tops_are_ordered(&self, left: &Wall, right: &Wall) -> bool {
        left.shadow.top[1] != right.shadow.top[1] || self.edges.will_cross(left.edge, right.edge)
    }
}
