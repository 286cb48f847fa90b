//! Notes the heights at which rounding could do harm.
//!
//! If a vertex is within `reach`, on both axes, of an edge that it is not on, then a height within
//! `reach` of that vertex is noted. Follow the short segment from the vertex to the edge:
//!
//! - If no event touches its interval on the way, the edge is a neighbouring wall of the vertex, and the
//!   handler finds the two close.
//! - If one does at another height, the interval is touched twice within `reach`.
//! - If all that do are level with the vertex, the edge meets that row between two events, or at one.
//!   There it is close to the event beside it.
//!
//! A crossing that is further than `reach` in height from every other event needs none of this, and a slab
//! notes its upper border if an event is that close below it.

use crate::kernel::shadow::Shadow;

#[derive(Debug, Default)]
pub(super) struct Fragile {
    reach: f64,
    /// In ascending order.
    pub(super) heights: Vec<f64>,
    previous: Visit,
    /// An isolated crossing leaves no trace but this: an event up to this height may be close to it.
    pub(super) ceiling: f64,
}

/// What the check along a row needs of an event.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Visit {
    pub(super) place: [f64; 2],
    /// Whether the y of `place` is the true one.
    pub(super) level: bool,
    /// The step of the rightmost wall that arrives from below, or zero.
    pub(super) arriving: [f64; 2],
}

impl Fragile {
    pub(super) fn reset(&mut self, reach: f64) {
        self.reach = reach;
        self.heights.clear();
        self.previous.place = [f64::NEG_INFINITY; 2];
        self.ceiling = f64::NEG_INFINITY;
    }

    #[inline(always)]
    pub(super) fn previous_height(&self) -> f64 {
        self.previous.place[1]
    }

    /// Whether all events so far are below `height`.
    #[inline(always)]
    pub(super) fn is_behind(&self, height: f64) -> bool {
        (self.previous.place[1] < height) & (self.ceiling < height)
    }

    #[cold]
    pub(super) fn note(&mut self, height: f64) {
        if self.heights.last() != Some(&height) {
            self.heights.push(height);
        }
    }

    /// An event at `height` lies on the boundary of an interval.
    #[inline(always)]
    pub(super) fn touch(&mut self, touched_at: &mut f64, height: f64) {
        let gap = height - std::mem::replace(touched_at, height);
        if (gap <= self.reach) & (gap > 0.0) {
            self.note(height);
        }
    }

    /// An event has been handled; `leaving` is the leftmost wall above it.
    #[inline(always)]
    pub(super) fn visit(&mut self, visit: Visit, leaving: Option<&Shadow>) {
        let previous = std::mem::replace(&mut self.previous, visit);
        if visit.place[1] == previous.place[1] {
            let gap = visit.place[0] - previous.place[0];
            let grazes = |[dx, dy]: [f64; 2]| (dy > 0.0) & (gap * dy <= self.reach * (dx.abs() + dy));
            let close = (gap <= self.reach)
                | grazes(previous.arriving)
                | leaving.is_some_and(|wall| grazes(wall.step()));
            if close | !(visit.level & previous.level) {
                self.note(visit.place[1]);
            }
        }
    }
}
