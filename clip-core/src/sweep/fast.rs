//! The handler's four commonest batches, without its lists.
//!
//! Each is safe when the event is one vertex, or one crossing of two walls, and the next wall on either
//! side is clear of it: nothing else can then happen there. Each returns `false`, having changed nothing,
//! if that is in doubt.

use super::Sweep;
use super::fragile::Visit;
use super::status::Wall;
use crate::edges::{Edge, Junction};
use crate::index::{IntervalId, SectionId, VertexId};
use crate::kernel::shadow::Shadow;
use crate::labels::Labeller;
use crate::sections::{Ends, Flank, Side};
use crate::{Crossing, Kernel};

impl<'a, K: Kernel, L: Labeller> Sweep<'a, K, L> {
    #[inline(always)]
    pub(super) fn try_lone_vertex(&mut self, vertex: VertexId, place: [f64; 2]) -> bool {
        match self.edges.junction(vertex) {
            Junction::Continue { below, above } => self.try_continue(vertex, place, below, above),
            Junction::Valley(edges) => self.try_valley(vertex, place, edges),
            Junction::Peak(edges) => self.try_peak(vertex, place, edges),
        }
    }

    #[inline(always)]
    fn is_between(&self, left: IntervalId, right: IntervalId, place: [f64; 2]) -> bool {
        let intervals = &self.slab.status.intervals;
        self.is_clear(&intervals[left].wall.shadow, place)
            && self.is_clear(&intervals[right].wall.shadow, place)
    }

    #[inline(always)]
    fn touch<const N: usize>(&mut self, ids: [IntervalId; N], height: f64) {
        for id in ids {
            self.slab.fragile.touch(&mut self.slab.status.intervals[id].touched_at, height);
        }
    }

    /// A wall goes on along the next edge of its chain. Labels and sections stay as they are.
    #[inline(always)]
    fn try_continue(&mut self, vertex: VertexId, place: [f64; 2], below: Edge, above: Edge) -> bool {
        let Some(id) = self.interval_of(below) else { return false };
        let interval = &self.slab.status.intervals[id];
        let left = interval.left;
        if !self.is_between(left, interval.right, place) {
            return false;
        }
        let shadow = Shadow { bottom: place, top: self.edges.place(above.top()) };
        let sides = [self.slab.status.intervals[left].side, interval.side];
        let wall = &mut self.slab.status.intervals[id].wall;
        self.slab
            .fragile
            .visit(Visit { place, level: self.edges.lossless, arriving: wall.shadow.step() }, Some(&shadow));
        self.slab.sections.bend(vertex, sides, [below.id, above.id], &mut wall.ends);
        (wall.shadow, wall.edge) = (shadow, above);
        self.touch([left, id], place[1]);
        self.finger = id;
        self.queue_crossing(left);
        self.queue_crossing(id);
        true
    }

    /// Two walls start, and open an interval inside another.
    #[inline(always)]
    fn try_valley(&mut self, vertex: VertexId, place: [f64; 2], [a, b]: [Edge; 2]) -> bool {
        let left = self.locate(vertex, place);
        let order = self.edges.side(a, b.top());
        if order.is_eq() || !self.is_between(left, self.slab.status.intervals[left].right, place) {
            return false;
        }
        let walls =
            [self.wall(if order.is_lt() { a } else { b }), self.wall(if order.is_lt() { b } else { a })];
        self.slab
            .fragile
            .visit(Visit { place, level: self.edges.lossless, arriving: [0.0; 2] }, Some(&walls[0].shadow));
        self.touch([left], place[1]);
        let ids = self.slab.status.insert_after(left);
        self.open_pair(vertex, left, ids, walls, &[]);
        true
    }

    /// Two neighbouring walls end, and close the interval between them.
    #[inline(always)]
    fn try_peak(&mut self, vertex: VertexId, place: [f64; 2], [a, b]: [Edge; 2]) -> bool {
        let (Some(a), Some(b)) = (self.interval_of(a), self.interval_of(b)) else { return false };
        let intervals = &self.slab.status.intervals;
        let [inner, outer] = if intervals[a].right == b { [a, b] } else { [b, a] };
        let left = intervals[inner].left;
        if intervals[inner].right != outer || !self.is_between(left, intervals[outer].right, place) {
            return false;
        }
        let below = [intervals[inner].flank(), intervals[outer].flank()];
        let arriving = intervals[outer].wall.shadow.step();
        self.slab.sections.link(vertex, intervals[left].side, &below, &mut [], |_, _| false);
        self.slab.fragile.visit(Visit { place, level: self.edges.lossless, arriving }, None);
        self.touch([left, inner, outer], place[1]);
        self.slab.status.remove(outer);
        self.slab.status.remove(inner);
        self.finger = left;
        self.queue_crossing(left);
        true
    }

    /// The walls of an interval change places.
    #[inline(always)]
    pub(super) fn try_lone_crossing(
        &mut self,
        crossing: &Crossing<'a, K::Scalar>,
        inner: IntervalId,
    ) -> bool {
        let (intervals, place) = (&self.slab.status.intervals, crossing.shadow());
        let (left, outer) = (intervals[inner].left, intervals[inner].right);
        if !self.is_between(left, intervals[outer].right, place) {
            return false;
        }
        let below = [intervals[inner].flank(), intervals[outer].flank()];
        let walls = [intervals[outer].wall, intervals[inner].wall];
        let level = crossing.estimate()[1].is_exact();
        self.slab
            .fragile
            .visit(Visit { place, level, arriving: walls[0].shadow.step() }, Some(&walls[0].shadow));
        self.touch([left, inner, outer], place[1]);
        self.crossings += 1;
        if self.open_pair(self.next_crossing_vertex(), left, [inner, outer], walls, &below) {
            self.keep_crossing(crossing, [walls[1].edge, walls[0].edge]);
        }
        true
    }

    /// Gives two intervals the walls that leave an event; the second already has its label and class.
    #[inline(always)]
    fn open_pair(
        &mut self,
        vertex: VertexId,
        left: IntervalId,
        [inner, outer]: [IntervalId; 2],
        walls: [Wall; 2],
        below: &[Flank],
    ) -> bool {
        let intervals = &mut self.slab.status.intervals;
        let label = self.labeller.across(&mut self.forest, intervals[left].label, walls[0].change, 1);
        let inner_side = Side { class: self.labeller.class(&self.forest, label), section: SectionId::NONE };
        let flank = |wall: &Wall, side| Flank::new(wall.edge.id, Ends::NONE, side);
        let mut above = [flank(&walls[0], inner_side), flank(&walls[1], intervals[outer].side)];
        let is_straight = |at: usize, edge| walls[at].edge.id == edge;
        let is_corner = self.slab.sections.link(vertex, intervals[left].side, below, &mut above, is_straight);
        for (at, id) in [inner, outer].into_iter().enumerate() {
            (intervals[id].wall, intervals[id].side) =
                (Wall { ends: above[at].ends, ..walls[at] }, above[at].side);
            self.slab.interval_of[walls[at].edge.chain] = id;
        }
        intervals[inner].label = label;
        intervals[inner].ticket = intervals[inner].ticket.wrapping_add(1);
        self.finger = outer;
        self.queue_crossing(left);
        self.queue_crossing(outer);
        is_corner
    }
}
