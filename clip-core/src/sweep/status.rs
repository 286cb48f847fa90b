//! The intervals that the sweep line cuts, from left to right.
//!
//! Between events, each wall is strictly left of the next one just above the sweep point. Intervals are
//! linked to their neighbours, which is all that most events need.
//!
//! Only a search for a new point needs an index, so the index is built by the searches: a treap holds some
//! of the intervals as signposts, and a search that has to walk far beyond one leaves another behind. That
//! is O(log n) amortised, and most intervals come and go without touching the treap.

use std::ops::{Index, IndexMut};

use crate::Kernel;
use crate::base::index::{ChainId, Id, IntervalId, Table};
use crate::edges::{Edge, Edges};
use crate::kernel::shadow::Shadow;
use crate::labels::{Label, Tally, UNCOVERED};
use crate::sections::{Ends, Flank, Membership};

/// One edge that the sweep line cuts, or several that overlap there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub(super) shadow: Shadow,
    /// The edge that reaches highest. It is the wall's line, whatever has crossed it.
    pub(super) edge: Edge,
    /// What crossing the wall from left to right adds to the winding numbers.
    pub(super) change: Tally,
}

impl Wall {
    #[inline(always)]
    pub(super) fn new<K: Kernel>(edges: &Edges<'_, K>, edge: Edge) -> Self {
        Self { shadow: edges.shadow(edge), edge, change: edges.change(edge) }
    }
}

/// A wall above an event, and what the steps find out about the interval to its right.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaving {
    pub(super) wall: Wall,
    pub(super) label: Label,
    pub(super) flank: Flank,
}

impl Leaving {
    /// A wall some of whose edges start or end at the event.
    #[inline(always)]
    pub(super) fn starting(wall: Wall) -> Self {
        Self { wall, label: UNCOVERED, flank: Flank::new(wall.edge.id, false) }
    }

    /// A wall that merely passes through the event.
    #[inline(always)]
    pub(super) fn passing(wall: Wall) -> Self {
        Self { wall, label: UNCOVERED, flank: Flank::new(wall.edge.id, true) }
    }
}

impl AsMut<Flank> for Leaving {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut Flank {
        &mut self.flank
    }
}

/// A wall and the stretch of the sweep line to its right.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))] // What a neighbour or a search looks at is one cache line.
pub(super) struct Interval {
    pub(super) wall: Wall,
    pub(super) left: IntervalId,
    pub(super) right: IntervalId,
    children: [IntervalId; 2],

    pub(super) label: Label,
    pub(super) side: Membership,
    pub(super) ends: Ends,
    /// The height of the last event on the interval's boundary.
    pub(super) touched_at: f64,
    /// Changes whenever the pair of walls does, which voids a queued crossing.
    pub(super) ticket: u32,
    /// `NONE` unless the interval is a signpost.
    parent: IntervalId,
    /// Whether the wall is a boundary of the result.
    pub(super) is_boundary: bool,
}

impl Interval {
    #[inline(always)]
    pub(super) fn flank(&self) -> Flank {
        let Self { side, ends, is_boundary, .. } = *self;
        Flank { side, ends, is_boundary, ..Flank::new(self.wall.edge.id, false) }
    }

    #[inline(always)]
    pub(super) fn set_flank(&mut self, Flank { side, ends, is_boundary, .. }: Flank) {
        (self.side, self.ends, self.is_boundary) = (side, ends, is_boundary);
    }
}

/// The unbounded interval on the left, whose right child is the root of the treap.
pub(super) const FIRST: IntervalId = IntervalId(0);
/// A stand-in beyond the last interval.
const END: IntervalId = IntervalId(1);
const NONE: IntervalId = IntervalId::NONE;

/// A search leaves a signpost after this many steps.
const SIGNPOST_GAP: u32 = 4;
/// How far along a row the next event is looked for before the treap is asked.
const FINGER_STEPS: usize = 6;
/// The plane has this many columns for each wall that is cut at once.
const HINTS_PER_WALL: usize = 1;

impl IntervalId {
    /// Whether the interval's wall is a real one.
    #[inline(always)]
    pub(super) fn is_walled(self) -> bool {
        self > END
    }

    fn priority(self) -> u64 {
        let mixed = u64::from(self.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    }
}

#[derive(Debug, Default)]
pub(super) struct Status {
    intervals: Table<IntervalId, Interval>,
    /// The first unused interval; the others follow through `right`.
    unused: Option<IntervalId>,
    /// Where each chain's wall last was. It still is if that interval has the chain's current edge.
    interval_of: Table<ChainId, IntervalId>,
    /// The interval right of the last event.
    finger: IntervalId,
    /// For each column of the plane, the interval of the last valley or peak there. It may have gone since.
    hints: Vec<IntervalId>,
    left_end: f64,
    columns_per_unit: f64,
}

impl Index<IntervalId> for Status {
    type Output = Interval;

    #[inline(always)]
    fn index(&self, id: IntervalId) -> &Interval {
        &self.intervals[id]
    }
}

impl IndexMut<IntervalId> for Status {
    #[inline(always)]
    fn index_mut(&mut self, id: IntervalId) -> &mut Interval {
        &mut self.intervals[id]
    }
}

impl Status {
    /// Leaves one interval, for the sweep of so many chains, of which about `width` may be cut at once. They are
    /// between a `left` and a `right` end.
    pub(super) fn reset(&mut self, chains: usize, width: usize, [left, right]: [f64; 2]) {
        let columns = width * HINTS_PER_WALL;
        self.hints.clear();
        self.hints.resize(columns, END);
        (self.left_end, self.columns_per_unit) = (left, columns as f64 / (right - left));
        let outermost = |x: f64| Interval {
            wall: Wall {
                shadow: Shadow { bottom: [x, f64::NEG_INFINITY], top: [x, f64::INFINITY] },
                edge: Edge::NONE,
                change: Tally::EMPTY,
            },
            left: FIRST,
            right: END,
            children: [NONE; 2],
            label: UNCOVERED,
            side: Membership::VOID,
            ends: Ends::NONE,
            touched_at: f64::NEG_INFINITY,
            ticket: 0,
            parent: NONE,
            is_boundary: false,
        };
        self.intervals.clear();
        // Intervals are aligned, so the allocator would copy them all to make more room.
        self.intervals.reserve(16 + width * 3 / 2);
        self.intervals.extend([outermost(f64::NEG_INFINITY), outermost(f64::INFINITY)]);
        self.interval_of.reset(chains, FIRST);
        (self.unused, self.finger) = (None, FIRST);
    }

    /// The most intervals that there have been at once.
    pub(super) fn capacity(&self) -> usize {
        self.intervals.len()
    }

    pub(super) fn for_each_mut(&mut self, mut visit: impl FnMut(&mut Interval)) {
        let mut id = FIRST;
        while id != END {
            visit(&mut self.intervals[id]);
            id = self.intervals[id].right;
        }
    }

    /// The interval whose wall last followed the chain of an edge.
    #[inline(always)]
    pub(super) fn last_interval_of(&self, edge: Edge) -> IntervalId {
        self.interval_of[edge.chain]
    }

    /// The interval whose wall follows an edge, if one does.
    #[inline(always)]
    pub(super) fn interval_of(&self, edge: Edge) -> Option<IntervalId> {
        Some(self.last_interval_of(edge)).filter(|&id| self.intervals[id].wall.edge.id == edge.id)
    }

    /// Whether the walls on either side of the intervals from `first` to `last` are further than `reach` from a point.
    #[inline(always)]
    pub(super) fn is_clear(&self, first: IntervalId, last: IntervalId, at: [f64; 2], reach: f64) -> bool {
        self[first].wall.shadow.is_clear_on_the_left(at, reach)
            && self[self[last].right].wall.shadow.is_clear_on_the_right(at, reach)
    }

    /// Lets a wall follow the next edge of its chain.
    #[inline(always)]
    pub(super) fn bend(&mut self, id: IntervalId, shadow: Shadow, edge: Edge) {
        let wall = &mut self.intervals[id].wall;
        (wall.shadow, wall.edge, self.finger) = (shadow, edge, id);
    }

    /// Puts new intervals in the place of the `old` ones that follow `left`, and returns the last of them or `left`.
    #[inline(always)]
    pub(super) fn replace(&mut self, left: IntervalId, old: &[IntervalId], new: &[Leaving]) -> IntervalId {
        let mut last = left;
        for (at, Leaving { wall, label, flank }) in new.iter().enumerate() {
            last = if let Some(&id) = old.get(at) { id } else { self.insert_after(last) };
            self.fill(last, *wall, *label, *flank);
        }
        for &id in old.iter().skip(new.len()) {
            self.remove(id);
        }
        self.finger = last;
        last
    }

    /// Gives an interval a new wall.
    #[inline(always)]
    pub(super) fn fill(&mut self, id: IntervalId, wall: Wall, label: Label, flank: Flank) {
        let interval = &mut self.intervals[id];
        (interval.wall, interval.label, interval.ticket) = (wall, label, interval.ticket.wrapping_add(1));
        interval.set_flank(flank);
        (self.interval_of[wall.edge.chain], self.finger) = (id, id);
    }

    /// Three different intervals at once.
    #[inline(always)]
    pub(super) fn three(&mut self, [a, b, c]: [IntervalId; 3]) -> [&mut Interval; 3] {
        self.intervals
            .get_disjoint_mut([a.index(), b.index(), c.index()])
            .expect("neighbours are different intervals")
    }

    /// The walls of two neighbours now follow these chains.
    #[inline(always)]
    pub(super) fn note_chains(&mut self, [left, right]: [IntervalId; 2], chains: [ChainId; 2]) {
        (self.interval_of[chains[0]], self.interval_of[chains[1]], self.finger) = (left, right, right);
    }

    /// The intervals that have a real wall, from left to right.
    pub(super) fn walled(&self) -> impl Iterator<Item = &Interval> {
        let after = |id: IntervalId| Some(self.intervals[id].right).filter(|&right| right != END);
        std::iter::successors(after(FIRST), move |&id| after(id)).map(|id| &self.intervals[id])
    }

    /// Splits interval `left`, and returns the new part on its right, which is for the caller to fill.
    #[inline(always)]
    pub(super) fn insert_after(&mut self, left: IntervalId) -> IntervalId {
        let id = self.unused.unwrap_or_else(|| self.grow());
        let Interval { right, touched_at, .. } = self.intervals[left];
        let new = &mut self.intervals[id];
        self.unused = Some(new.right).filter(|&next| next != END);
        (new.left, new.right, new.touched_at) = (left, right, touched_at);
        self.intervals[left].right = id;
        self.intervals[right].left = id;
        id
    }

    #[inline(never)]
    fn grow(&mut self) -> IntervalId {
        self.intervals.add(self.intervals[END])
    }

    #[inline(always)]
    fn remove(&mut self, id: IntervalId) {
        let interval = &mut self.intervals[id];
        let (left, right, is_signpost) = (interval.left, interval.right, interval.parent != NONE);
        interval.wall.edge = Edge::NONE;
        interval.ticket = interval.ticket.wrapping_add(1);
        interval.right = self.unused.replace(id).unwrap_or(END);
        self.intervals[left].right = right;
        self.intervals[right].left = left;
        if is_signpost {
            self.remove_signpost(id);
        }
    }

    /// Remembers an interval as the place to start a search at this x.
    #[inline(always)]
    pub(super) fn leave_hint(&mut self, x: f64, id: IntervalId) {
        let column = self.column(x);
        self.hints.get_mut(column).into_iter().for_each(|hint| *hint = id);
    }

    #[inline(always)]
    fn column(&self, x: f64) -> usize {
        ((x - self.left_end) * self.columns_per_unit) as u32 as usize
    }

    /// The last interval whose wall passes `is_left`, which must hold for a prefix of the walls. They end near `x`.
    #[inline(always)]
    pub(super) fn search(
        &mut self,
        x: f64,
        is_on_same_row: bool,
        is_left: impl Fn(&Wall) -> bool,
    ) -> IntervalId {
        // Along a row, events come from left to right and tend to be neighbours. Elsewhere, the last one in the column is
        // likely to be close.
        let start = if is_on_same_row { Some(self.finger) } else { self.hints.get(self.column(x)).copied() };
        if let Some(mut id) = start.filter(|&id| id == FIRST || self.intervals[id].wall.edge != Edge::NONE) {
            let is_behind = |id: IntervalId| !id.is_walled() || is_left(&self.intervals[id].wall);
            let goes_right = is_behind(id);
            for _ in 0..FINGER_STEPS {
                let next = if goes_right { self.intervals[id].right } else { self.intervals[id].left };
                if next == END || is_behind(next) != goes_right {
                    return if goes_right { id } else { next };
                }
                id = next;
            }
        }
        let (mut signpost, mut next) = (FIRST, self.intervals[FIRST].children[1]);
        while next != NONE {
            let interval = &self.intervals[next];
            let passes = is_left(&interval.wall);
            signpost = std::hint::select_unpredictable(passes, next, signpost);
            next = interval.children[usize::from(passes)];
        }
        let (mut id, mut steps) = (signpost, 0);
        loop {
            let right = self.intervals[id].right;
            if right == END || !is_left(&self.intervals[right].wall) {
                return id;
            }
            (id, steps) = (right, steps + 1);
            if steps % SIGNPOST_GAP == 0 {
                self.add_signpost(signpost, id);
                signpost = id;
            }
        }
    }

    /// Makes `id` the next signpost after `previous`.
    #[inline(never)]
    fn add_signpost(&mut self, previous: IntervalId, id: IntervalId) {
        let (mut parent, mut side) = (previous, 1);
        while self.intervals[parent].children[side] != NONE {
            (parent, side) = (self.intervals[parent].children[side], 0);
        }
        self.attach(parent, side, id);
        while self.intervals[id].parent != FIRST && self.intervals[id].parent.priority() < id.priority() {
            self.rotate_up(id);
        }
    }

    #[inline(never)]
    fn remove_signpost(&mut self, id: IntervalId) {
        let heir = loop {
            match self.intervals[id].children {
                [NONE, only] | [only, NONE] => break only,
                [left, right] => {
                    self.rotate_up(if left.priority() > right.priority() { left } else { right })
                }
            }
        };
        self.attach(self.intervals[id].parent, self.side_of(id), heir);
        (self.intervals[id].parent, self.intervals[id].children) = (NONE, [NONE; 2]);
    }

    /// Which child of its parent a signpost is.
    fn side_of(&self, id: IntervalId) -> usize {
        usize::from(self.intervals[self.intervals[id].parent].children[1] == id)
    }

    fn attach(&mut self, parent: IntervalId, side: usize, child: IntervalId) {
        self.intervals[parent].children[side] = child;
        if child != NONE {
            self.intervals[child].parent = parent;
        }
    }

    fn rotate_up(&mut self, id: IntervalId) {
        let (parent, side) = (self.intervals[id].parent, self.side_of(id));
        self.attach(self.intervals[parent].parent, self.side_of(parent), id);
        self.attach(parent, side, self.intervals[id].children[1 - side]);
        self.attach(id, 1 - side, parent);
    }

    /// Whether the links agree, and the treap lists exactly the signposts, in their order.
    #[cfg(feature = "unstable-probe")]
    pub(super) fn is_consistent(&self) -> bool {
        fn in_order(status: &Status, id: IntervalId) -> Vec<IntervalId> {
            let [left, right] = status.intervals[id].children.map(|child| match child {
                NONE => Vec::new(),
                _ if status.intervals[child].parent != id => vec![NONE],
                _ => in_order(status, child),
            });
            [left, vec![id], right].concat()
        }
        let ids = || self.walled().map(|interval| self.intervals[interval.left].right);
        let signposts = ids().filter(|&id| self.intervals[id].parent != NONE);
        ids().all(|id| self.intervals[self.intervals[id].right].left == id)
            && in_order(self, FIRST).into_iter().skip(1).eq(signposts)
    }
}
