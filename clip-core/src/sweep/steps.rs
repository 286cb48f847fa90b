//! The steps that events take, whatever meets there.
//!
//! ```text
//!           \   |   /        the walls that are `leaving`
//!            \  |  /
//!    left     event     right
//!             /   \
//!            /     \         the walls that are `arriving`
//! ```
//!
//! Each wall is named by the interval on its right, and both lists run from left to right. The intervals `left` and
//! `right` reach past the event, so their labels do not change. In a valley, where nothing arrives, they are one.
//!
//! The steps are [`State::watch`], [`State::label`], [`State::link`] and [`State::replace`], in that order. The plain
//! sweep skips `watch`. For the four kinds of lone event, `few` has the last three without their lists.

use super::fragile::{Fragile, Visit};
use super::queue::Queue;
use super::sides::Sides;
use super::status::{Leaving, Status};
use crate::Kernel;
use crate::base::index::{IntervalId, VertexId};
use crate::kernel::shadow::Shadow;
use crate::labels::{Labels, Tally};
use crate::sections::SlabSections;

/// The sweep line at its present height.
pub(super) struct State<'a, K: Kernel> {
    /// Answers the questions about geometry.
    pub(super) sides: Sides<'a, K>,
    /// The intervals, from left to right.
    pub(super) status: Status,
    /// The crossings ahead.
    pub(super) queue: Queue<'a, K::Scalar>,
    /// Says what covers an interval, and what that means.
    pub(super) labels: Labels<'a>,
    /// The result's boundaries so far.
    pub(super) sections: SlabSections,
    /// Where rounding could do harm.
    pub(super) fragile: Fragile,
}

impl<K: Kernel> State<'_, K> {
    /// The interval whose wall is the last one strictly left of a vertex.
    #[inline(always)]
    pub(super) fn locate(&mut self, vertex: VertexId, at: [f64; 2]) -> IntervalId {
        let is_on_same_row = self.fragile.previous_height() == at[1];
        self.status.search(at[0], is_on_same_row, |wall| self.sides.is_left(wall, vertex, at))
    }

    /// Notes what is close enough to the event for rounding to do harm. `has_exact_height` says that the event's
    /// height is that of `at`, and `first` is the leftmost wall that leaves.
    #[inline(always)]
    pub(super) fn watch(
        &mut self,
        at: [f64; 2],
        has_exact_height: bool,
        left: IntervalId,
        arriving: &[IntervalId],
        first: Option<Shadow>,
    ) {
        let last = arriving.last().map_or([0.0; 2], |&id| self.status[id].wall.shadow.step());
        self.fragile.visit(Visit { at, arriving: last }, has_exact_height, first.as_ref());
        self.fragile.touch(&mut self.status, left, at[1]);
        arriving.iter().for_each(|&id| self.fragile.touch(&mut self.status, id, at[1]));
    }

    /// Gives the interval right of each leaving wall its label and class, and so finds the walls that are boundaries.
    ///
    /// Both outer labels are known, so one wall need not be crossed. Sparing the one with the most parts keeps a
    /// thick bundle of overlapping edges from being paid for at each event on it.
    #[inline]
    pub(super) fn label(&mut self, left: IntervalId, arriving: &[IntervalId], leaving: &mut [Leaving]) {
        let (labels, right) = (&mut self.labels, &self.status[arriving.last().copied().unwrap_or(left)]);
        let (left, Some(last)) = (&self.status[left], leaving.len().checked_sub(1)) else { return };
        let size = |change: Tally| if change.as_single().is_some() { 1 } else { labels.forest.size(change) };
        let (mut spared, mut most) = (last, size(leaving[last].wall.change));
        for (at, Leaving { wall, .. }) in leaving[..last].iter().enumerate() {
            if size(wall.change) > most {
                (spared, most) = (at, size(wall.change));
            }
        }
        let mut label = left.label;
        for (at, own) in leaving[..last].iter_mut().enumerate() {
            if at < spared {
                label = labels.across(label, own.wall.change, 1);
                own.label = label;
            }
        }
        label = right.label;
        for at in (0..leaving.len()).rev() {
            if at >= spared {
                leaving[at].label = label;
            }
            if at > spared {
                label = labels.across(label, leaving[at].wall.change, -1);
            }
        }
        let mut before = left.side.class;
        for (at, Leaving { label, flank, .. }) in leaving.iter_mut().enumerate() {
            flank.side.class = if at == last { right.side.class } else { labels.class(*label) };
            flank.is_boundary = flank.side.class != std::mem::replace(&mut before, flank.side.class);
        }
    }

    /// Joins the boundaries that arrive to those that leave. Returns whether the event is a corner of the result.
    #[inline]
    pub(super) fn link(
        &mut self,
        vertex: VertexId,
        left: IntervalId,
        arriving: &[IntervalId],
        leaving: &mut [Leaving],
    ) -> bool {
        let outer = [self.status[left].side, self.status[arriving.last().copied().unwrap_or(left)].side];
        self.sections.link(vertex, outer, (arriving.len(), |at| self.status[arriving[at]].flank()), leaving)
    }

    /// Puts the leaving walls in the place of the arriving ones, and looks for their crossings with the neighbours.
    /// Walls that leave one point do not cross each other again.
    #[inline]
    pub(super) fn replace(&mut self, left: IntervalId, arriving: &[IntervalId], leaving: &[Leaving]) {
        let right = self.status.replace(left, arriving, leaving);
        self.queue.renew(left, &mut self.status, &self.sides);
        if !leaving.is_empty() {
            self.queue.renew(right, &mut self.status, &self.sides);
        }
    }

    /// Frees the labels that no interval has any more, if there are many.
    pub(super) fn free_unused_labels(&mut self) {
        let (shared, holders) = (self.labels.any.shared_tallies(), self.status.capacity());
        self.labels.forest.collect_garbage(holders, |keep: &mut dyn FnMut(&mut Tally)| {
            self.status.for_each_mut(|interval| {
                interval.label[..shared].iter_mut().chain([&mut interval.wall.change]).for_each(&mut *keep)
            });
        });
    }
}
