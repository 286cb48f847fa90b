//! The intervals that the sweep line cuts, from left to right.
//!
//! Between events, each wall is strictly left of the next one just above the sweep point. Intervals are
//! linked to their neighbours; only a search for a new point uses the index of sorted blocks.

use crate::edges::Edge;
use crate::index::{BlockId, Id, IntervalId, SectionId, Table};
use crate::kernel::shadow::Shadow;
use crate::labels::{Class, Label, Tally, UNCOVERED};
use crate::sections::{Ends, Side};

/// One edge that the sweep line cuts, or several that overlap there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub(super) shadow: Shadow,
    /// The edge that reaches highest. It is the wall's line, whatever has crossed it.
    pub(super) edge: Edge,
    /// What crossing the wall from left to right adds to the winding numbers.
    pub(super) change: Tally,
    pub(super) ends: Ends,
}

impl Wall {
    /// A stand-in that is further out than any wall.
    fn at_infinity(x: f64) -> Self {
        let shadow = Shadow { bottom: [x, f64::NEG_INFINITY], top: [x, f64::INFINITY] };
        Self { shadow, edge: Edge::NONE, change: Tally::EMPTY, ends: Ends::NONE }
    }
}

/// A wall and the stretch of the sweep line to its right.
#[derive(Clone, Copy, Debug)]
#[repr(C)] // What a neighbour looks at comes first, within one cache line.
pub(super) struct Interval {
    pub(super) wall: Wall,
    pub(super) left: IntervalId,
    pub(super) right: IntervalId,
    pub(super) side: Side,
    /// The height of the last event on the interval's boundary.
    pub(super) touched_at: f64,
    pub(super) label: Label,
    /// Changes whenever the pair of walls does, which voids a queued crossing.
    pub(super) ticket: u32,
    block: BlockId,
}

/// The unbounded interval on the left.
pub(super) const FIRST: IntervalId = IntervalId(0);
/// A stand-in beyond the last interval.
pub(super) const END: IntervalId = IntervalId(1);

const BLOCK_SIZE: usize = 48;

#[derive(Clone, Copy, Debug)]
struct Block {
    len: usize,
    members: [IntervalId; BLOCK_SIZE],
}

impl Block {
    #[inline]
    fn position(&self, id: IntervalId) -> usize {
        self.members.iter().position(|&member| member == id).unwrap_or(0)
    }
}

#[derive(Debug, Default)]
pub(super) struct Status {
    pub(super) intervals: Table<IntervalId, Interval>,
    /// The first unused interval; the others follow through `right`.
    unused: Option<IntervalId>,
    blocks: Table<BlockId, Block>,
    unused_blocks: Vec<BlockId>,
    /// The blocks from left to right. None is empty.
    order: Vec<BlockId>,
}

impl Status {
    pub(super) fn reset(&mut self) {
        let outermost = |x| Interval {
            wall: Wall::at_infinity(x),
            left: FIRST,
            right: END,
            side: Side { class: Class::VOID, section: SectionId::NONE },
            touched_at: f64::NEG_INFINITY,
            label: UNCOVERED,
            ticket: 0,
            block: BlockId(0),
        };
        self.intervals.clear();
        self.intervals.reserve(14);
        self.intervals.extend([outermost(f64::NEG_INFINITY), outermost(f64::INFINITY)]);
        self.unused = None;
        self.blocks.clear();
        self.blocks.push(Block { len: 1, members: [FIRST; BLOCK_SIZE] });
        self.unused_blocks.clear();
        self.order.clear();
        self.order.push(BlockId(0));
    }

    /// The intervals that have a real wall, from left to right.
    pub(super) fn walled(&self) -> impl Iterator<Item = &Interval> {
        let after = |id: IntervalId| Some(self.intervals[id].right).filter(|&right| right != END);
        std::iter::successors(after(FIRST), move |&id| after(id)).map(|id| &self.intervals[id])
    }

    /// The last interval whose wall passes `is_left`, which must hold for a prefix of the walls.
    #[inline]
    pub(super) fn search(&self, mut is_left: impl FnMut(&Wall) -> bool) -> IntervalId {
        let mut is_left = |id: IntervalId| is_left(&self.intervals[id].wall);
        let at = self.order[1..].partition_point(|&block| is_left(self.blocks[block].members[0]));
        let block = &self.blocks[self.order[at]];
        block.members[block.members[1..block.len].partition_point(|&id| is_left(id))]
    }

    /// Puts `N` copies of interval `left`, for the caller to overwrite, to its right.
    #[inline]
    pub(super) fn insert_after<const N: usize>(&mut self, left: IntervalId) -> [IntervalId; N] {
        if self.blocks[self.intervals[left].block].len + N > BLOCK_SIZE {
            self.split(self.intervals[left].block);
        }
        let model = self.intervals[left];
        let mut previous = left;
        let new = [(); N].map(|()| {
            let interval = Interval { left: previous, ..model };
            let id = match self.unused {
                Some(id) => {
                    let Interval { right, ticket, .. } = self.intervals[id];
                    self.unused = Some(right).filter(|&next| next != END);
                    self.intervals[id] = Interval { ticket, ..interval };
                    id
                }
                None => self.intervals.add(interval),
            };
            self.intervals[previous].right = id;
            previous = id;
            id
        });
        self.intervals[model.right].left = previous;
        let block = &mut self.blocks[model.block];
        let at = block.position(left) + 1;
        block.members.copy_within(at..block.len, at + N);
        block.members[at..at + N].copy_from_slice(&new);
        block.len += N;
        new
    }

    #[inline]
    pub(super) fn remove(&mut self, id: IntervalId) {
        let interval = &mut self.intervals[id];
        let (left, right, block_id) = (interval.left, interval.right, interval.block);
        interval.wall.edge = Edge::NONE;
        interval.ticket = interval.ticket.wrapping_add(1);
        interval.right = self.unused.replace(id).unwrap_or(END);
        self.intervals[left].right = right;
        self.intervals[right].left = left;
        let block = &mut self.blocks[block_id];
        let at = block.position(id);
        block.members.copy_within(at + 1..block.len, at);
        block.len -= 1;
        if block.len == 0 {
            self.order.retain(|&block| block != block_id);
            self.unused_blocks.push(block_id);
        }
    }

    #[cold]
    fn split(&mut self, full: BlockId) {
        let mut upper = self.blocks[full];
        let keep = upper.len / 2;
        upper.members.copy_within(keep..upper.len, 0);
        upper.len -= keep;
        self.blocks[full].len = keep;
        let id = self.unused_blocks.pop().unwrap_or_else(|| self.blocks.add(upper));
        self.blocks[id] = upper;
        for &member in &upper.members[..upper.len] {
            self.intervals[member].block = id;
        }
        let at = self.order.iter().rposition(|&block| block == full).unwrap_or(0);
        self.order.insert(at + 1, id);
    }

    /// Whether the index lists exactly the linked intervals, in their order.
    #[cfg(feature = "unstable-probe")]
    pub(super) fn is_consistent(&self) -> bool {
        let mut expected = FIRST;
        self.order.iter().all(|&block| {
            self.blocks[block].members[..self.blocks[block].len].iter().all(|&id| {
                let interval = &self.intervals[id];
                let linked = self.intervals[interval.right].left == id && interval.block == block;
                std::mem::replace(&mut expected, interval.right) == id && linked
            })
        }) && expected == END
    }
}

impl IntervalId {
    /// Whether the interval's wall is a real one.
    #[inline(always)]
    pub(super) fn is_walled(self) -> bool {
        self.index() > END.index()
    }
}
