//! Shortcuts for the events at which nothing else happens.
//!
//! Most events are *lone*: one vertex, or one crossing of two walls, with the next wall on either side clear of it.
//! The walls that arrive and leave are then known at once, with no `Batch`. Each method here takes one kind of lone
//! event through the steps in `few`, and returns `false` if it is in doubt.
//!
//! *Clear* means further than the *reach*, the distance within which rounding could do harm. A lone crossing is
//! *isolated* if it is also that far, in height, from every other event.

use std::hint::select_unpredictable;

use clip_index::lesser;

use super::line::SweepLine;
use super::status::Wall;
use super::steps::State;
use super::stops::Stop;
use crate::base::index::IntervalId;
use crate::edges::{Edge, VertexKind};
use crate::kernel::shadow::{Shadow, Spot};
use crate::kernel::shadow_of;
use crate::{Crossing, Kernel};

impl<'a, K: Kernel> SweepLine<'a, K> {
    /// `copies` are the other vertices at the point. One with the same two edges, as on a shared border, may come along.
    #[inline(always)]
    pub(super) fn try_lone_vertex(&mut self, stop: &Stop, copies: &[Stop]) -> bool {
        let copy = copies.first();
        if copies.len() > 1
            || copy.is_some_and(|copy| !self.state.sides.edges.have_same_edges(stop.junction, copy.junction))
        {
            return false;
        }
        match stop.junction.kind() {
            VertexKind::Continue => self.try_continue(stop),
            VertexKind::Joint => false,
            _ if self.state.labels.observes => false,
            VertexKind::Valley => self.try_valley(stop, copy),
            VertexKind::Peak => self.try_peak(stop),
        }
    }

    /// A wall goes on along the next edge of its chain.
    #[inline(always)]
    fn try_continue(&mut self, stop: &Stop) -> bool {
        let (state, [below, above]) = (&mut self.state, stop.junction.upwards());
        let Some(id) = state.status.interval_of(below) else { return false };
        let left = state.status[id].left;
        if !state.status.is_clear(left, id, stop.at, state.sides.reach) {
            return false;
        }
        let shadow = Shadow { bottom: stop.at, top: stop.ahead };
        state.watch(stop.at, state.sides.edges.lossless, left, &[id], Some(shadow));
        state.bend(left, id, shadow, above);
        true
    }

    /// Two walls start, and open an interval inside another.
    #[inline(never)]
    fn try_valley(&mut self, stop: &Stop, copy: Option<&Stop>) -> bool {
        let (edges, state) = (self.edges, &mut self.state);
        let [a, b] = edges.edges_at(stop.junction);
        let (bottom, [top, other]) = (edges.point(stop.vertex()), edges.vertices.pair(a.top(), b.top()));
        let order = edges.kernel.orientation(bottom, top, other).sign();
        let left = state.locate(stop.vertex(), stop.at);
        if order.is_eq() || !state.status.is_clear(left, left, stop.at, state.sides.reach) {
            return false;
        }
        let pick = |a: Edge, b: Edge| Edge {
            id: select_unpredictable(order.is_lt(), a.id, b.id),
            chain: select_unpredictable(order.is_lt(), a.chain, b.chain),
        };
        let wall = |edge: Edge, top| Wall {
            shadow: Shadow { bottom: stop.at, top: shadow_of(edges.kernel, top) },
            edge,
            change: edges.change(edge),
        };
        let (mut a, mut b) = (
            wall(pick(a, b), select_unpredictable(order.is_lt(), top, other)),
            wall(pick(b, a), select_unpredictable(order.is_lt(), other, top)),
        );
        if let Some(copy) = copy {
            let [c, d] = edges.edges_at(copy.junction);
            let [c, d] = if edges.point(c.top()) == edges.point(a.edge.top()) { [c, d] } else { [d, c] };
            a.change = state.labels.forest.sum(a.change, edges.change(c));
            b.change = state.labels.forest.sum(b.change, edges.change(d));
        }
        state.watch(stop.at, edges.lossless, left, &[], Some(a.shadow));
        state.open(stop.vertex(), left, a, b);
        state.status.leave_hint(stop.at[0], left);
        true
    }

    /// Two neighbouring walls end, and close the interval between them.
    #[inline(never)]
    fn try_peak(&mut self, stop: &Stop) -> bool {
        let ([a, b], state) = (self.state.sides.edges.edges_at(stop.junction), &mut self.state);
        let (Some(a), Some(b)) = (state.status.interval_of(a), state.status.interval_of(b)) else {
            return false;
        };
        let (inner, outer) = select_unpredictable(state.status[a].right == b, (a, b), (b, a));
        let left = state.status[inner].left;
        if state.status[inner].right != outer
            || !state.status.is_clear(left, outer, stop.at, state.sides.reach)
        {
            return false;
        }
        state.watch(stop.at, state.sides.edges.lossless, left, &[inner, outer], None);
        state.close(stop.vertex(), [left, inner, outer]);
        state.status.leave_hint(stop.at[0], left);
        true
    }

    /// Takes the crossing of an interval's walls from a rough spot alone, if that shows it to be the next event and
    /// a lone one. It does if the spot has no error, or if it is isolated even with its error.
    #[inline(always)]
    pub(super) fn try_isolated_crossing(&mut self, inner: IntervalId, next_vertex: [f64; 2]) -> bool {
        let state = &mut self.state;
        let (left, outer) = (state.status[inner].left, state.status[inner].right);
        let (a, b) = (&state.status[inner].wall.shadow, &state.status[outer].wall.shadow);
        let square = if state.sides.edges.lossless { a.square_crossing(b) } else { None };
        let spot @ Spot { at: [x, y], error } =
            square.unwrap_or_else(|| a.crossing(b, state.sides.resolution));
        let (reach, next_crossing) = (state.sides.reach + error, state.queue.waiting.floor());
        let is_next = if square.is_some() {
            (y < next_crossing)
                & ((y < next_vertex[1]) | (x < next_vertex[0]))
                & state.fragile.is_past_isolated(y)
        } else {
            state.fragile.is_behind(y - reach) & (y + reach < lesser(next_crossing, next_vertex[1]))
        };
        if !(is_next && state.status.is_clear(left, outer, spot.at, reach)) || state.labels.observes {
            return false;
        }
        if error != 0.0 {
            state.fragile.pass_isolated(y + reach);
        } else {
            state.watch(spot.at, true, left, &[inner, outer], Some(state.status[outer].wall.shadow));
        }
        let (mut spot, mut ids @ [_, mut inner, mut outer]) = (spot, [left, inner, outer]);
        loop {
            let pair = [self.state.status[inner].wall.edge, self.state.status[outer].wall.edge];
            if self.swap_walls(ids) {
                self.new_vertices.add_spot(&self.state.sides.edges, spot, pair);
            }
            if square.is_none() {
                break;
            }
            let Some(next) = self.next_in_row(outer, spot.at, next_vertex) else { break };
            (spot.at, ids) = (next, [inner, outer, self.state.status[outer].right]);
            [_, inner, outer] = ids;
            self.state.fragile.go_on_in_row(&mut self.state.status, outer, next);
        }
        self.state.renew([outer]);
        #[cfg(feature = "unstable-probe")]
        {
            let pair = [outer, inner].map(|id| self.state.status[id].wall.edge);
            super::invariants::check(&mut self.state, self.meter.settings, |edges| {
                super::sides::Event::Crossing(edges.crossing(pair), pair)
            });
        }
        true
    }

    /// The level wall of an interval has crossed an upright one at a point. If it goes on to cross another, and that is
    /// the next event and a lone one, this gives the point. Such crossings need not be queued.
    #[inline(always)]
    fn next_in_row(&self, id: IntervalId, [before, y]: [f64; 2], next_vertex: [f64; 2]) -> Option<[f64; 2]> {
        let State { status, queue, sides, .. } = &self.state;
        let (level, next) = (&status[id], &status[status[id].right]);
        let (upright, x) = (&next.wall.shadow, next.wall.shadow.bottom[0] + 0.0);
        let crosses = upright.is_square(0)
            && x < level.wall.shadow.top[0]
            && upright.bottom[1] < y
            && y < upright.top[1];
        let is_next = || y < queue.waiting.floor() && (y < next_vertex[1] || x < next_vertex[0]);
        let is_lone = || {
            before < x - sides.reach
                && status[next.right].wall.shadow.is_clear_on_the_right([x, y], sides.reach)
        };
        (crosses && is_next() && is_lone()).then_some([x, y])
    }

    /// Takes the crossing of an interval's walls, which is known exactly to be the next event.
    #[inline(always)]
    pub(super) fn try_lone_crossing(
        &mut self,
        inner: IntervalId,
        crossing: &Crossing<'a, K::Scalar>,
    ) -> bool {
        let (state, at) = (&mut self.state, crossing.shadow());
        let (left, outer) = (state.status[inner].left, state.status[inner].right);
        // An isolated crossing makes new neighbours, whose crossing may be within its reach after all.
        if !state.fragile.is_past_isolated(at[1]) {
            state.fragile.note_row(at[1]);
        }
        if state.labels.observes || !state.status.is_clear(left, outer, at, state.sides.reach) {
            return false;
        }
        let [first, second] = [inner, outer].map(|id| state.status[id].wall);
        state.watch(at, crossing.estimate()[1].is_exact(), left, &[inner, outer], Some(second.shadow));
        if self.swap_walls([left, inner, outer]) {
            self.new_vertices.add(&self.state.sides.edges, crossing, [first.edge, second.edge]);
        }
        self.state.renew([outer]);
        true
    }

    /// The walls of two intervals change places at a lone crossing. Returns whether that is a corner.
    #[inline(always)]
    fn swap_walls(&mut self, intervals: [IntervalId; 3]) -> bool {
        self.meter.crossings += 1;
        self.state.swap(self.new_vertices.next(), intervals)
    }
}
