//! Takes the crossings in order, each with no more precision than it needs.

use super::Sweep;
use super::fragile::Visit;
use super::queue::Claim;
use super::sides::Event;
use crate::edges::Edge;
use crate::index::{Id, IntervalId, VertexId};
use crate::kernel::shadow::{Spot, lesser};
use crate::kernel::shadow_of;
use crate::{Crossing, Error, Estimate, Kernel};

impl<'a, K: Kernel> Sweep<'a, K> {
    /// Handles the crossings before a vertex. One at the vertex is part of the vertex's batch.
    #[inline(always)]
    pub(super) fn cross_up_to(&mut self, vertex: VertexId, place: [f64; 2]) -> Result<(), Error> {
        if self.due.first().is_none() && self.slab.waiting.floor() > place[1] {
            return Ok(());
        }
        self.handle_crossings(vertex, place)
    }

    #[inline(never)]
    fn handle_crossings(&mut self, vertex: VertexId, place: [f64; 2]) -> Result<(), Error> {
        while !self.labeller.is_done() {
            if self.due.first().is_some() {
                if !self.handle_due(vertex, place[1]) {
                    break;
                }
            } else {
                let Some(claim) = self.slab.waiting.pop_up_to(place[1]) else { break };
                if self.holds(claim) && (self.labeller.observes || !self.try_isolated(claim.interval, place))
                {
                    self.enclose(claim);
                }
            }
            if self.crossings >= super::events::STRIDE as u64 {
                self.take_stock()?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn holds(&self, claim: Claim) -> bool {
        self.slab.status.intervals[claim.interval].ticket == claim.ticket
    }

    /// An interval and its two neighbours.
    #[inline(always)]
    fn around(&self, id: IntervalId) -> [IntervalId; 3] {
        [self.slab.status.intervals[id].left, id, self.slab.status.intervals[id].right]
    }

    #[inline(always)]
    fn edges_of(&self, id: IntervalId) -> [Edge; 2] {
        let intervals = &self.slab.status.intervals;
        [intervals[id].wall.edge, intervals[intervals[id].right].wall.edge]
    }

    /// The crossing of two intervals' walls, of which the first is on the left below it.
    #[inline(always)]
    fn crossing_of(&self, ids: [IntervalId; 2]) -> Crossing<'a, K::Scalar> {
        let (left, right) =
            (&self.slab.status.intervals[ids[0]].wall, &self.slab.status.intervals[ids[1]].wall);
        if !self.edges.lossless {
            return self.edges.crossing([left.edge, right.edge]);
        }
        let segments = [self.edges.segment(left.edge), self.edges.segment(right.edge)];
        Crossing::of_shadows(self.edges.kernel, segments, [&left.shadow, &right.shadow])
    }

    /// Handles a crossing by its rough place alone. That is safe if it is further than its error and the
    /// reach from the walls beside it and, in height, from every other event; or if it has no error.
    #[inline(always)]
    fn try_isolated(&mut self, inner: IntervalId, next_vertex: [f64; 2]) -> bool {
        let ids @ [left, _, outer] = self.around(inner);
        #[cfg(feature = "unstable-probe")]
        let edges = self.edges_of(inner);
        let intervals = &self.slab.status.intervals;
        let (a, b) = (&intervals[inner].wall.shadow, &intervals[outer].wall.shadow);
        let square = if self.edges.lossless { a.square_crossing(b) } else { None };
        let spot = square.unwrap_or_else(|| a.crossing(b, self.resolution));
        let (Spot { place: [x, y], error }, reach) = (spot, self.reach + spot.error);
        let is_next = if square.is_some() {
            (y < self.slab.waiting.floor())
                & ((y < next_vertex[1]) | (x < next_vertex[0]))
                & (y > self.slab.fragile.ceiling)
        } else {
            self.slab.fragile.is_behind(y - reach)
                & (y + reach < lesser(self.slab.waiting.floor(), next_vertex[1]))
        };
        if !(is_next && self.is_alone([left, outer], [x, y], reach)) {
            return false;
        }
        if error == 0.0 {
            self.visit_crossing(ids, [x, y], true);
        } else {
            self.slab.fragile.ceiling = y + reach;
        }
        if self.swap_walls(ids) {
            self.keep_spot(spot, [outer, inner]);
        }
        #[cfg(feature = "unstable-probe")]
        self.check_invariants(edges);
        true
    }

    #[inline(always)]
    fn visit_crossing(&mut self, ids: [IntervalId; 3], place: [f64; 2], level: bool) {
        let wall = &self.slab.status.intervals[ids[2]].wall.shadow;
        self.slab.fragile.visit(Visit { place, level, arriving: wall.step() }, Some(wall));
        self.touch(ids, place[1]);
    }

    #[inline(never)]
    fn enclose(&mut self, claim: Claim) {
        let crossing = self.crossing_of([claim.interval, self.slab.status.intervals[claim.interval].right]);
        self.due.push(self.edges.kernel, (crossing, claim));
    }

    /// Takes one step among the enclosed crossings, unless they all come after the vertex.
    #[inline(never)]
    fn handle_due(&mut self, vertex: VertexId, height: f64) -> bool {
        let (kernel, Some(&(crossing, claim))) = (self.edges.kernel, self.due.first()) else { return false };
        let place = crossing.shadow();
        if let Some(rival) = self.slab.waiting.pop_up_to(lesser(place[1], height)) {
            if self.holds(rival) {
                self.enclose(rival);
            }
            return true;
        }
        if self.holds(claim) && kernel.compare_crossing_to_point(&crossing, self.edges.point(vertex)).is_ge()
        {
            return false;
        }
        self.due.drop_first(kernel);
        if !self.holds(claim) {
            return true;
        }
        // An isolated crossing can uncover one that is too close to it after all.
        if place[1] <= self.slab.fragile.ceiling {
            self.slab.fragile.note(place[1]);
        }
        let (ids, edges) = (self.around(claim.interval), self.edges_of(claim.interval));
        if self.labeller.observes || !self.is_alone([ids[0], ids[2]], place, self.reach) {
            self.handle(&Event::Crossing(crossing, edges), place, &[]);
        } else {
            self.visit_crossing(ids, place, crossing.estimate()[1].is_exact());
            if self.swap_walls(ids) {
                self.keep_crossing(&crossing, edges);
            }
        }
        #[cfg(feature = "unstable-probe")]
        self.check_invariants(edges);
        true
    }

    /// The vertex that the next crossing will be, if it is a corner.
    #[inline(always)]
    pub(super) fn next_crossing_vertex(&self) -> VertexId {
        VertexId::new(self.edges.points.len() + self.slab.rounded.points.len())
    }

    /// [`Sweep::keep_crossing`] from a rough place, which is enough if it is exact or well inside a cell.
    #[inline(always)]
    fn keep_spot(&mut self, Spot { place, error }: Spot, walls: [IntervalId; 2]) {
        let kernel = self.edges.kernel;
        if error == 0.0 || error < self.cell {
            let nearest = |value: f64| kernel.nearest_to_estimate(Estimate::exact(value));
            let settled = |value: f64| {
                nearest(value - error)
                    .filter(|low| error == 0.0 || Some(low) == nearest(value + error).as_ref())
            };
            if let (Some(x), Some(y)) = (settled(place[0]), settled(place[1])) {
                let point = [x, y];
                let [x, y] = shadow_of(kernel, &point);
                let moved = ((x - place[0]).abs() > 2.0 * error) | ((y - place[1]).abs() > 2.0 * error);
                if moved || (error == 0.0 && point.iter().all(|value| kernel.estimate(value).is_exact())) {
                    return self.slab.rounded.push(point, moved);
                }
            }
        }
        self.enclose_and_keep(walls);
    }

    #[inline(never)]
    fn enclose_and_keep(&mut self, walls: [IntervalId; 2]) {
        let edges = walls.map(|id| self.slab.status.intervals[id].wall.edge);
        // A kernel that never rounds would defer nearly all of these anyway, and enclose them twice.
        if self.expects_refusal || self.cell == 0.0 {
            return self.defer(edges);
        }
        self.keep_crossing(&self.crossing_of(walls), edges);
    }

    /// Makes a crossing the [`Sweep::next_crossing_vertex`].
    #[inline(always)]
    pub(super) fn keep_crossing(&mut self, crossing: &Crossing<'a, K::Scalar>, edges: [Edge; 2]) {
        let (kernel, rounded) = (self.edges.kernel, &mut self.slab.rounded);
        if let (Some(x), Some(y)) = (crossing.round_quickly(kernel, 0), crossing.round_quickly(kernel, 1)) {
            let point = [x, y];
            let [x, y] = crossing.estimate();
            let differs = |value, own: Estimate| kernel.estimate(value).is_exact() != own.is_exact();
            let moved = (differs(&point[0], x) | differs(&point[1], y))
                || (self.cell > 0.0 && kernel.compare_crossing_to_point(crossing, &point).is_ne());
            rounded.push(point, moved);
        } else {
            self.defer(edges);
        }
    }

    /// [`Sweep::keep_crossing`], with any point in its place until the sweep is over.
    fn defer(&mut self, edges: [Edge; 2]) {
        self.slab.deferred.push((self.slab.rounded.points.len() as u32, edges.map(|edge| edge.id)));
        self.slab.rounded.push(self.edges.points[0].clone(), false);
    }
}
