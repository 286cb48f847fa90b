//! The handler's four commonest batches, without its lists.
//!
//! Each is safe when the event is one vertex, or one crossing of two walls, and the next wall on either
//! side is clear of it: nothing else can then happen there. The copies of a vertex on a shared border count
//! as one. Each path returns `false`, having changed nothing, if it is in doubt.

use super::Sweep;
use super::fragile::Visit;
use super::stops::Stop;
use crate::Kernel;
use crate::edges::Turn;
use crate::index::{IntervalId, SectionId, VertexId};
use crate::kernel::shadow::Shadow;
use crate::sections::{Ends, Flank, Side};

impl<K: Kernel> Sweep<'_, K> {
    /// `twin` is the only other vertex at the point, if there is one.
    #[inline(always)]
    pub(super) fn try_lone_vertex(&mut self, stop: &Stop, twin: Option<&Stop>) -> bool {
        if twin.is_some_and(|twin| !self.edges.have_same_edges(stop.vertex(), twin.vertex())) {
            return false;
        }
        match stop.junction.turn() {
            Turn::Continue => self.try_continue(stop),
            _ if self.labeller.observes => false,
            Turn::Valley => self.try_valley(stop, twin),
            Turn::Peak => self.try_peak(stop),
        }
    }

    /// Whether the walls on either side of the intervals from `first` to `last` are clear of a place.
    #[inline(always)]
    pub(super) fn is_alone(&self, [first, last]: [IntervalId; 2], place: [f64; 2], reach: f64) -> bool {
        let intervals = &self.slab.status.intervals;
        intervals[first].wall.shadow.is_clear_on_the_left(place, reach)
            && intervals[intervals[last].right].wall.shadow.is_clear_on_the_right(place, reach)
    }

    #[inline(always)]
    pub(super) fn touch<const N: usize>(&mut self, ids: [IntervalId; N], height: f64) {
        for id in ids {
            self.slab.fragile.touch(&mut self.slab.status.intervals[id].touched_at, height);
        }
    }

    /// A wall goes on along the next edge of its chain. Its labels stay, and it needs no corner: the rings
    /// copy such runs straight from the input.
    #[inline(always)]
    fn try_continue(&mut self, stop: &Stop) -> bool {
        let (place, [below, above]) = (stop.place, stop.junction.upwards());
        let Some(id) = self.interval_of(below) else { return false };
        let left = self.slab.status.intervals[id].left;
        if !self.is_alone([left, id], place, self.reach) {
            return false;
        }
        let shadow = Shadow { bottom: place, top: stop.ahead };
        let wall = &mut self.slab.status.intervals[id].wall;
        let visit = Visit { place, level: self.edges.lossless, arriving: wall.shadow.step() };
        (wall.shadow, wall.edge) = (shadow, above);
        self.slab.fragile.visit(visit, Some(&shadow));
        self.touch([left, id], place[1]);
        self.slab.sections.pass(self.slab.status.intervals[left].side, self.slab.status.intervals[id].side);
        self.finger = id;
        self.queue_crossing(left);
        self.queue_crossing(id);
        true
    }

    /// Two walls start, and open an interval inside another.
    #[inline(never)]
    fn try_valley(&mut self, stop: &Stop, twin: Option<&Stop>) -> bool {
        let (place, [a, b]) = (stop.place, self.edges.edges_at(stop.junction));
        let order = self.edges.side(a, b.top());
        let left = self.locate(stop.vertex(), place);
        if order.is_eq() || !self.is_alone([left, left], place, self.reach) {
            return false;
        }
        self.touch([left], place[1]);
        let inner = self.slab.status.insert_after(left);
        let outer = self.slab.status.insert_after(inner);
        let ids = std::hint::select_unpredictable(order.is_lt(), [inner, outer], [outer, inner]);
        for (id, edge) in [(ids[0], a), (ids[1], b)] {
            let mut wall = self.wall(edge);
            if let Some(twin) = twin {
                let copies = self.edges.edges_at(twin.junction);
                let copy =
                    copies[usize::from(self.edges.point(copies[1].top()) == self.edges.point(edge.top()))];
                wall.change = self.forest.sum(wall.change, self.edges.change(copy));
            }
            self.slab.status.intervals[id].wall = wall;
        }
        let visit = Visit { place, level: self.edges.lossless, arriving: [0.0; 2] };
        self.slab.fragile.visit(visit, Some(&self.slab.status.intervals[inner].wall.shadow));
        self.open_pair(stop.vertex(), [left, inner, outer], &[]);
        true
    }

    /// Two neighbouring walls end, and close the interval between them.
    #[inline(never)]
    fn try_peak(&mut self, stop: &Stop) -> bool {
        let (place, [a, b]) = (stop.place, self.edges.edges_at(stop.junction));
        let (Some(a), Some(b)) = (self.interval_of(a), self.interval_of(b)) else { return false };
        let intervals = &self.slab.status.intervals;
        let [inner, outer] = std::hint::select_unpredictable(intervals[a].right == b, [a, b], [b, a]);
        let left = intervals[inner].left;
        if intervals[inner].right != outer || !self.is_alone([left, outer], place, self.reach) {
            return false;
        }
        let below = [intervals[inner].flank(), intervals[outer].flank()];
        let arriving = intervals[outer].wall.shadow.step();
        self.slab.sections.link(stop.vertex(), intervals[left].side, &below, &mut [], |_, _| false);
        self.slab.fragile.visit(Visit { place, level: self.edges.lossless, arriving }, None);
        self.touch([left, inner, outer], place[1]);
        self.slab.status.remove(outer);
        self.slab.status.remove(inner);
        self.finger = left;
        self.queue_crossing(left);
        true
    }

    /// The walls of two intervals change places, at a crossing that [is alone](Sweep::is_alone). Returns
    /// whether it is a corner.
    #[inline(always)]
    pub(super) fn swap_walls(&mut self, ids @ [_, inner, outer]: [IntervalId; 3]) -> bool {
        let intervals = &mut self.slab.status.intervals;
        let below = [intervals[inner].flank(), intervals[outer].flank()];
        (intervals[inner].wall, intervals[outer].wall) = (intervals[outer].wall, intervals[inner].wall);
        self.crossings += 1;
        self.open_pair(self.next_crossing_vertex(), ids, &below)
    }

    /// Two intervals have the walls that leave an event, and the outer one its label and class.
    #[inline(always)]
    fn open_pair(
        &mut self,
        vertex: VertexId,
        [left, inner, outer]: [IntervalId; 3],
        below: &[Flank],
    ) -> bool {
        let intervals = &mut self.slab.status.intervals;
        let edges = [intervals[inner].wall.edge, intervals[outer].wall.edge];
        // Crossing a wall costs a step for each of its parts, so a thick one is reached from its other side.
        let is_thick = intervals[inner].wall.change.as_single().is_none()
            && self.forest.size(intervals[inner].wall.change)
                > self.forest.size(intervals[outer].wall.change);
        let (from, wall, sign) = if is_thick { (outer, outer, -1) } else { (left, inner, 1) };
        let label =
            self.labeller.across(&mut self.forest, intervals[from].label, intervals[wall].wall.change, sign);
        let side = Side { class: self.labeller.class(&self.forest, label), section: SectionId::NONE };
        let mut above = [
            Flank::new(edges[0].id, Ends::NONE, side),
            Flank::new(edges[1].id, Ends::NONE, intervals[outer].side),
        ];
        let is_corner =
            self.slab
                .sections
                .link(vertex, intervals[left].side, below, &mut above, |at, edge| edges[at].id == edge);
        let interval = &mut intervals[inner];
        (interval.ends, interval.side, interval.label) = (above[0].ends, above[0].side, label);
        interval.ticket = interval.ticket.wrapping_add(1);
        (intervals[outer].ends, intervals[outer].side) = (above[1].ends, above[1].side);
        (self.slab.interval_of[edges[0].chain], self.slab.interval_of[edges[1].chain]) = (inner, outer);
        self.finger = outer;
        self.queue_crossing(left);
        self.queue_crossing(outer);
        is_corner
    }
}
