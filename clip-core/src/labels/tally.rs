//! Winding numbers by part, as a persistent map: changing one shares all the rest.
//!
//! A map of at most one part lives in its handle, which covers pooled shapes and polygons that do not
//! overlap. Larger ones are binary tries on the part's number, so a change costs their depth.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::input::fill::Part;

/// A map from parts to non-zero winding numbers.
///
/// It is empty, or one part and its number, or the index of a branch and how many of its parts cover. These two, its
/// *key* and its *value*, are the halves of one word. The value leaves its lowest bit to say whether any part covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tally(u64);

const BRANCH: u32 = 1 << 31;

impl Tally {
    pub(crate) const EMPTY: Self = Self(0);

    #[inline(always)]
    fn new(key: u32, value: i32, covers: bool) -> Self {
        Self(u64::from(key) | u64::from((value as u32) << 1 | u32::from(covers)) << 32)
    }

    #[inline(always)]
    fn key(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    fn value(self) -> i32 {
        (self.0 as i64 >> 33) as i32
    }

    #[inline(always)]
    pub(crate) fn single(part: Part, winding: i32) -> Self {
        let value = part.reduce(winding);
        Self::new(if value == 0 { 0 } else { part.0 }, value, part.fills(value))
    }

    #[inline(always)]
    pub(crate) fn as_single(self) -> Option<(Part, i32)> {
        (!self.is_branch()).then_some((Part(self.key()), self.value()))
    }

    #[inline(always)]
    fn is_branch(self) -> bool {
        self.key() & BRANCH != 0
    }

    /// How many of the parts cover, by their fill rules.
    #[inline(always)]
    pub(crate) fn covering(self) -> u32 {
        if self.is_branch() { self.value() as u32 } else { self.covers().into() }
    }

    /// Whether any does.
    #[inline(always)]
    pub(crate) fn covers(self) -> bool {
        self.0 >> 32 & 1 == 1
    }

    /// A number for a set in an interning forest: zero if it is empty, and equal for equal sets.
    pub(crate) fn identity(self) -> u32 {
        if self == Self::EMPTY { 0 } else { self.key() + 1 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Branch {
    children: [Tally; 2],
    /// The bits that all parts below share, followed by a one at the bit that divides them.
    pivot: u32,
    size: u32,
}

impl Branch {
    #[inline]
    fn keys(&self) -> Range<u32> {
        let bit = self.pivot & self.pivot.wrapping_neg();
        self.pivot - bit..self.pivot + bit
    }
}

/// The branches of many tallies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Forest {
    pub(super) branches: Vec<Branch>,
    /// How many branches were in use when that was last known.
    live: usize,
    /// If present, equal tallies have equal handles.
    interned: Option<FxHashMap<[Tally; 2], Tally>>,
}

impl Forest {
    pub(crate) fn interning() -> Self {
        Self { interned: Some(FxHashMap::default()), ..Self::default() }
    }

    /// Frees what is only needed to make new tallies.
    pub(crate) fn stop_interning(&mut self) {
        self.interned = None;
    }

    /// Frees the branches that are no longer in use, if they are enough to pay for that. `each_tally` must show every
    /// tally of the `holders` that is, to be given its new handle.
    pub(crate) fn collect_garbage(
        &mut self,
        holders: usize,
        each_tally: impl FnOnce(&mut dyn FnMut(&mut Tally)),
    ) {
        if self.branches.len() > 4 * (self.live + holders) + 16_384 {
            let (old, mut copies) = (std::mem::take(self), Vec::new());
            each_tally(&mut |tally| *tally = self.adopt(&old, *tally, &mut copies));
            self.live = self.branches.len();
        }
    }

    #[inline]
    fn branch(&self, tally: Tally) -> &Branch {
        &self.branches[(tally.key() & !BRANCH) as usize]
    }

    /// The number of parts.
    #[inline]
    pub(crate) fn size(&self, tally: Tally) -> u32 {
        if tally.is_branch() { self.branch(tally).size } else { (tally.value() != 0).into() }
    }

    #[inline(always)]
    pub(crate) fn add(&mut self, tally: Tally, part: Part, winding: i32) -> Tally {
        if (tally.key() == part.0) | (tally == Tally::EMPTY) {
            Tally::single(part, tally.value() + winding)
        } else {
            self.add_among_others(tally, part, winding)
        }
    }

    fn add_among_others(&mut self, tally: Tally, part: Part, winding: i32) -> Tally {
        let mut near = tally.key();
        if tally.is_branch() {
            let branch = *self.branch(tally);
            if branch.keys().contains(&part.0) {
                let (mut children, side) = (branch.children, usize::from(part.0 >= branch.pivot));
                children[side] = self.add(children[side], part, winding);
                return self.join(children, branch.pivot);
            }
            near = branch.pivot;
        }
        let bit = 1 << (near ^ part.0).ilog2();
        let new = Tally::single(part, winding);
        self.join(if part.0 & bit == 0 { [new, tally] } else { [tally, new] }, (part.0 | bit) & !(bit - 1))
    }

    fn join(&mut self, children: [Tally; 2], pivot: u32) -> Tally {
        let [low, high] = match children {
            [Tally::EMPTY, only] | [only, Tally::EMPTY] => return only,
            both => both,
        };
        let covering = low.covering() + high.covering();
        let new = Tally::new(BRANCH | self.branches.len() as u32, covering as i32, covering > 0);
        let tally = self.interned.as_mut().map_or(new, |known| *known.entry(children).or_insert(new));
        if tally == new {
            self.branches.push(Branch { children, pivot, size: self.size(low) + self.size(high) });
        }
        tally
    }

    /// The two halves of a tally of several parts, the lower numbers first.
    #[inline]
    pub(crate) fn halves(&self, tally: Tally) -> [Tally; 2] {
        self.branch(tally).children
    }

    /// The sum of two tallies, at the cost of the smaller.
    #[inline]
    pub(crate) fn sum(&mut self, a: Tally, b: Tally) -> Tally {
        let (large, small) = if self.size(a) >= self.size(b) { (a, b) } else { (b, a) };
        self.add_all(large, small, 1)
    }

    /// `tally + sign × other`.
    #[inline]
    pub(crate) fn add_all(&mut self, tally: Tally, other: Tally, sign: i32) -> Tally {
        match other.as_single() {
            Some((_, 0)) => tally,
            Some((part, winding)) => self.add(tally, part, sign * winding),
            None => self.halves(other).into_iter().fold(tally, |sum, half| self.add_all(sum, half, sign)),
        }
    }

    /// Whether a part's winding number is not zero.
    #[inline]
    pub(crate) fn has(&self, mut tally: Tally, part: Part) -> bool {
        while tally.is_branch() {
            let branch = self.branch(tally);
            tally = branch.children[usize::from(part.0 >= branch.pivot)];
        }
        tally.key() == part.0 && tally != Tally::EMPTY
    }

    /// The first covering part whose number is at least `from`.
    pub(crate) fn first_covering(&self, tally: Tally, from: usize) -> Option<usize> {
        if !tally.covers() {
            return None;
        }
        if let Some((part, _)) = tally.as_single() {
            return Some(part.number()).filter(|&number| number >= from);
        }
        let branch = self.branch(tally);
        if Part(branch.keys().end - 1).number() < from {
            return None;
        }
        branch.children.into_iter().find_map(|child| self.first_covering(child, from))
    }

    /// Copies a tally from another forest. `copies` remembers that forest's branches, so sharing survives.
    pub(crate) fn adopt(&mut self, from: &Self, tally: Tally, copies: &mut Vec<Tally>) -> Tally {
        if !tally.is_branch() {
            return tally;
        }
        copies.resize(from.branches.len(), Tally::EMPTY);
        let index = (tally.key() & !BRANCH) as usize;
        if copies[index] == Tally::EMPTY {
            let branch = from.branches[index];
            let children = branch.children.map(|child| self.adopt(from, child, copies));
            copies[index] = self.join(children, branch.pivot);
        }
        copies[index]
    }

    /// The set of an interning forest that has this [`Tally::identity`].
    pub(crate) fn set(&self, identity: u32) -> Tally {
        let Some(key) = identity.checked_sub(1) else { return Tally::EMPTY };
        Tally::new(key, self.size(Tally::new(key, 1, true)) as i32, true)
    }
}
