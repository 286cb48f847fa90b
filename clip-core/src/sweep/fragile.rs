//! Notes where rounding could do harm.
//!
//! A note is a stretch of a *row*: a level line. If a vertex is within `reach`, on both axes, of an edge that it is
//! not on, then it is within `reach` of a note. Follow the short segment from the vertex to the edge:
//!
//! - If no event touches its interval on the way, the edge is a neighbouring wall of the vertex, and
//!   `batch` finds the two close. The note is as wide as that wall.
//! - If one does at another height, the interval is touched twice within `reach`. The note is as wide as the
//!   interval with both its walls. Equal shadows count as different heights, unless all on their row are exact.
//! - If all that do are level with the vertex, the edge meets that row between two events, or at one.
//!   There it is close to the event beside it, and the note is as wide as the edge.
//!
//! A crossing that is further than `reach` in height from every other event needs none of this, and a slab
//! notes the whole row of its upper border if an event is that close below it.

use clip_index::{Bounds, greater, lesser};

use super::status::Status;
use crate::base::index::IntervalId;
use crate::kernel::shadow::Shadow;
use crate::sections::CloseCalls;

pub(super) struct Fragile {
    reach: f64,
    pub(super) close_calls: CloseCalls,
    previous: Visit,
    /// Whether the events so far whose shadows are level with the previous one may be at different heights.
    is_uneven: bool,
    /// An isolated crossing leaves no trace but this: an event up to this height may be close to it.
    ceiling: f64,
}

/// What the check along a row needs of an event.
#[derive(Clone, Copy, Debug)]
pub(super) struct Visit {
    pub(super) at: [f64; 2],
    /// The step of the rightmost wall that arrives from below, or zero.
    pub(super) arriving: [f64; 2],
}

impl Fragile {
    pub(super) fn new(reach: f64) -> Self {
        let previous = Visit { at: [f64::NEG_INFINITY; 2], arriving: [0.0; 2] };
        Self {
            reach,
            close_calls: CloseCalls::default(),
            previous,
            is_uneven: false,
            ceiling: f64::NEG_INFINITY,
        }
    }

    /// An isolated crossing has been taken, which any event up to this height may be close to.
    #[inline(always)]
    pub(super) fn pass_isolated(&mut self, ceiling: f64) {
        self.ceiling = ceiling;
    }

    /// Whether an event at this height is clear of the isolated crossings so far.
    #[inline(always)]
    pub(super) fn is_past_isolated(&self, height: f64) -> bool {
        height > self.ceiling
    }

    #[inline(always)]
    pub(super) fn previous_height(&self) -> f64 {
        self.previous.at[1]
    }

    /// A height that no event so far is above.
    pub(super) fn highest(&self) -> f64 {
        greater(self.previous.at[1], self.ceiling)
    }

    /// Whether all events so far are below `height`.
    #[inline(always)]
    pub(super) fn is_behind(&self, height: f64) -> bool {
        (self.previous.at[1] < height) & (self.ceiling < height)
    }

    #[cold]
    pub(super) fn note(&mut self, height: f64, [left, right]: [f64; 2]) {
        if (right - left).is_finite() {
            self.close_calls.stretches.push(Bounds { low: [left, height], high: [right, height] });
        } else {
            self.note_row(height);
        }
    }

    #[cold]
    pub(super) fn note_row(&mut self, height: f64) {
        if self.close_calls.rows.last() != Some(&height) {
            self.close_calls.rows.push(height);
        }
    }

    /// An event at `height` lies on the boundary of an interval, whose walls are still those below the event.
    #[inline(always)]
    pub(super) fn touch(&mut self, status: &mut Status, id: IntervalId, height: f64) {
        let gap = height - std::mem::replace(&mut status[id].touched_at, height);
        if (gap <= self.reach) & ((gap > 0.0) | self.is_uneven) {
            let (left, right) = (&status[id], &status[status[id].right]);
            self.note(height, [left.wall.shadow.min_x(), right.wall.shadow.max_x()]);
        }
    }

    /// A level wall crosses the upright wall of an interval, clear of the one that it has just crossed. That event has
    /// touched the other two intervals.
    #[inline(always)]
    pub(super) fn go_on_in_row(&mut self, status: &mut Status, id: IntervalId, at: [f64; 2]) {
        self.previous.at[0] = at[0];
        self.touch(status, id, at[1]);
    }

    /// An event is being taken; `leaving` is the leftmost wall above it. `has_exact_height` says whether the y of its
    /// shadow is the true one.
    #[inline(always)]
    pub(super) fn visit(&mut self, visit: Visit, has_exact_height: bool, leaving: Option<&Shadow>) {
        let previous = std::mem::replace(&mut self.previous, visit);
        let is_level = visit.at[1] == previous.at[1];
        self.is_uneven = (self.is_uneven & is_level) | !has_exact_height;
        // One that is to the left of the event before it is truly higher.
        if is_level && visit.at[0] >= previous.at[0] {
            let gap = visit.at[0] - previous.at[0];
            let grazes = |[dx, dy]: [f64; 2]| (dy > 0.0) & (gap * dy <= self.reach * (dx.abs() + dy));
            let close = (gap <= self.reach)
                | grazes(previous.arriving)
                | leaving.is_some_and(|wall| grazes(wall.step()));
            if close {
                let ends =
                    [previous.at[0] - previous.arriving[0], leaving.map_or(visit.at[0], |wall| wall.top[0])];
                let [left, right] = [lesser(ends[0], ends[1]), greater(ends[0], ends[1])];
                self.note(visit.at[1], [lesser(left, previous.at[0]), greater(right, visit.at[0])]);
            }
        }
    }
}
