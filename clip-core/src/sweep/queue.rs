//! The crossings that lie ahead.
//!
//! A crossing first waits under a cheap lower bound of its height. Most that are voided never cost more.
//! When the sweep reaches that height it is enclosed, and is then ordered exactly among the few others
//! that are due.

use std::cmp::Ordering;

use crate::index::IntervalId;
use crate::kernel::shadow::lesser;
use crate::{Crossing, Kernel};

/// The claim that an interval's walls cross. It lapses when the interval's ticket changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub(super) interval: IntervalId,
    pub(super) ticket: u32,
}

/// A heap of claims by the height that they are not below.
#[derive(Debug, Default)]
pub(super) struct Waiting {
    heap: Vec<(i64, Claim)>,
    /// The first height in the heap.
    floor: f64,
}

/// Turns the bits of `f64`s into integers in the same order, which compare in half the time, and back.
#[inline(always)]
fn reorder(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

impl Waiting {
    pub(super) fn reset(&mut self) {
        self.heap.clear();
        self.heap.reserve(16);
        self.floor = f64::INFINITY;
    }

    #[inline]
    pub(super) fn push(&mut self, floor: f64, claim: Claim) {
        self.floor = lesser(floor, self.floor);
        push(&mut self.heap, (reorder(floor.to_bits() as i64), claim), |a, b| a.0 < b.0);
    }

    /// A height that no waiting crossing is below.
    #[inline(always)]
    pub(super) fn floor(&self) -> f64 {
        self.floor
    }

    #[cfg(feature = "unstable-probe")]
    pub(super) fn has(&self, interval: IntervalId, ticket: u32) -> bool {
        self.heap.iter().any(|(_, claim)| (claim.interval, claim.ticket) == (interval, ticket))
    }

    /// Takes a claim whose crossing may be as low as `height`.
    #[inline(always)]
    pub(super) fn pop_up_to(&mut self, height: f64) -> Option<Claim> {
        if self.floor > height {
            return None;
        }
        let (_, claim) = pop(&mut self.heap, |a, b| a.0 < b.0)?;
        self.floor = self.heap.first().map_or(f64::INFINITY, |first| f64::from_bits(reorder(first.0) as u64));
        Some(claim)
    }
}

/// Enclosed crossings in their exact order. There is seldom more than one, so the first is kept apart.
pub(super) struct Due<'a, S> {
    first: Option<(Crossing<'a, S>, Claim)>,
    rest: Vec<(Crossing<'a, S>, Claim)>,
}

impl<'a, S> Due<'a, S> {
    pub(super) fn new() -> Self {
        Self { first: None, rest: Vec::new() }
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<&(Crossing<'a, S>, Claim)> {
        self.first.as_ref()
    }

    #[inline(always)]
    pub(super) fn push<K: Kernel<Scalar = S>>(&mut self, kernel: &K, mut item: (Crossing<'a, S>, Claim)) {
        let Some(first) = &mut self.first else {
            self.first = Some(item);
            return;
        };
        if Self::precedes(kernel, &item, first) {
            std::mem::swap(first, &mut item);
        }
        push(&mut self.rest, item, |a, b| Self::precedes(kernel, a, b));
    }

    #[inline(always)]
    pub(super) fn drop_first<K: Kernel<Scalar = S>>(&mut self, kernel: &K) {
        self.first = if self.rest.is_empty() {
            None
        } else {
            pop(&mut self.rest, |a, b| Self::precedes(kernel, a, b))
        };
    }

    #[cfg(feature = "unstable-probe")]
    pub(super) fn has(&self, interval: IntervalId, ticket: u32) -> bool {
        self.first
            .iter()
            .chain(&self.rest)
            .any(|(_, claim)| (claim.interval, claim.ticket) == (interval, ticket))
    }

    #[inline(never)]
    fn precedes<K: Kernel<Scalar = S>>(
        kernel: &K,
        a: &(Crossing<'a, S>, Claim),
        b: &(Crossing<'a, S>, Claim),
    ) -> bool {
        kernel.compare_crossings(&a.0, &b.0) == Ordering::Less
    }
}

// A heap with four children to a node, which halves the chain of dependent loads. `BinaryHeap` cannot order by
// a kernel.
#[inline]
fn push<T: Copy>(heap: &mut Vec<T>, item: T, precedes: impl Fn(&T, &T) -> bool) {
    let hole = heap.len();
    heap.push(item);
    rise(heap, hole, item, precedes);
}

#[inline(always)]
fn rise<T: Copy>(heap: &mut [T], mut hole: usize, item: T, precedes: impl Fn(&T, &T) -> bool) {
    while hole > 0 && precedes(&item, &heap[(hole - 1) / 4]) {
        heap[hole] = heap[(hole - 1) / 4];
        hole = (hole - 1) / 4;
    }
    heap[hole] = item;
}

/// Sinks the hole to the bottom, which needs no unpredictable branch, and lets the last item rise.
#[inline(always)]
fn pop<T: Copy>(heap: &mut Vec<T>, precedes: impl Fn(&T, &T) -> bool) -> Option<T> {
    let last = heap.pop()?;
    let Some(&first) = heap.first() else { return Some(last) };
    let mut hole = 0;
    while let Some([a, b, c, d]) = heap.get(4 * hole + 1..4 * hole + 5) {
        let earlier = |one: (usize, T), other: (usize, T)| {
            std::hint::select_unpredictable(precedes(&other.1, &one.1), other, one)
        };
        let child = 4 * hole + 1 + earlier(earlier((0, *a), (1, *b)), earlier((2, *c), (3, *d))).0;
        heap[hole] = heap[child];
        hole = child;
    }
    if let Some(child) = (4 * hole + 1..heap.len())
        .reduce(|one, other| if precedes(&heap[other], &heap[one]) { other } else { one })
    {
        heap[hole] = heap[child];
        hole = child;
    }
    rise(heap, hole, last, precedes);
    Some(first)
}
