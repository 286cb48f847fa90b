//! What the `steps` of labelling, linking and replacing come to where one or two walls meet, and nothing else.
//!
//! ```text
//!     bend       open       close       swap
//!       /        \   /                  \ /
//!      *           *          *          *
//!      |                    /   \       / \
//! ```
//!
//! `left` is the interval on the left of the event. Each wall is named by the interval on its right.

use super::status::{Interval, Wall};
use super::steps::State;
use crate::Kernel;
use crate::base::index::{IntervalId, VertexId};
use crate::edges::Edge;
use crate::kernel::shadow::Shadow;
use crate::labels::Class;
use crate::sections::Flank;

impl<K: Kernel> State<'_, K> {
    /// A wall goes on along the next edge of its chain. Its labels stay, and it needs no corner: rings copy such runs
    /// straight from the input.
    #[inline(always)]
    pub(super) fn bend(&mut self, left: IntervalId, id: IntervalId, shadow: Shadow, edge: Edge) {
        self.sections.pass(self.status[left].side, self.status[id].side);
        self.status.bend(id, shadow, edge);
        self.renew([left, id]);
    }

    /// Two walls start inside an interval.
    #[inline(always)]
    pub(super) fn open(&mut self, vertex: VertexId, left: IntervalId, first: Wall, second: Wall) {
        let Interval { label: around, side, .. } = self.status[left];
        let label = self.labels.between([&around; 2], [first.change, second.change]);
        let mut above = flanks([&first, &second], [side.class, self.labels.class(label), side.class], false);
        self.sections.link(vertex, [side; 2], (0, |_| Flank::new(first.edge.id, false)), &mut above);
        let inner = self.status.insert_after(left);
        self.status.fill(inner, first, label, above[0]);
        let outer = self.status.insert_after(inner);
        self.status.fill(outer, second, around, above[1]);
        self.renew([left, outer]);
    }

    /// Two neighbouring walls end.
    #[inline(always)]
    pub(super) fn close(&mut self, vertex: VertexId, [left, inner, outer]: [IntervalId; 3]) {
        let below = [self.status[inner].flank(), self.status[outer].flank()];
        let none: &mut [Flank; 0] = &mut [];
        self.sections.link(vertex, [self.status[left].side, below[1].side], (2, |at| below[at]), none);
        self.status.replace(left, &[inner, outer], &[]);
        self.renew([left]);
    }

    /// Two neighbouring walls cross. Returns whether that is a corner of the result. The caller is to renew `outer`.
    #[inline(always)]
    pub(super) fn swap(&mut self, vertex: VertexId, ids @ [left, _, outer]: [IntervalId; 3]) -> bool {
        let [beside, low, high] = self.status.three(ids);
        let below = [low.flank(), high.flank()];
        let (first, second) = (high.wall, low.wall);
        let label = self
            .labels
            .after_crossing([&beside.label, &low.label, &high.label], [first.change, second.change]);
        (low.wall, high.wall, low.label, low.ticket) = (first, second, label, low.ticket.wrapping_add(1));
        let classes = [beside.side.class, self.labels.class(label), high.side.class];
        let mut above = flanks([&first, &second], classes, true);
        let is_corner = self.sections.link(vertex, [beside.side, high.side], (2, |at| below[at]), &mut above);
        low.set_flank(above[0]);
        high.set_flank(above[1]);
        self.queue.renew_between(left, beside, &low.wall, &self.sides);
        self.status.note_chains([ids[1], outer], [first.edge.chain, second.edge.chain]);
        is_corner
    }

    /// Some intervals have new pairs of walls.
    #[inline(always)]
    pub(super) fn renew<const N: usize>(&mut self, intervals: [IntervalId; N]) {
        for id in intervals {
            self.queue.renew(id, &mut self.status, &self.sides);
        }
    }
}

/// Two walls that leave an event, with the classes to the left of them, between them and to their right.
#[inline(always)]
fn flanks(walls: [&Wall; 2], classes: [Class; 3], pass: bool) -> [Flank; 2] {
    let flank = |at: usize| {
        let mut flank =
            Flank { is_boundary: classes[at] != classes[at + 1], ..Flank::new(walls[at].edge.id, pass) };
        flank.side.class = classes[at + 1];
        flank
    };
    [flank(0), flank(1)]
}
