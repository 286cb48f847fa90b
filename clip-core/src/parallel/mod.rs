//! The one place that knows whether there are threads.

mod ordered;
mod stretches;
#[cfg(feature = "parallel")]
mod threads;

use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use ordered::in_order;
pub(crate) use stretches::in_stretches;
pub(crate) use threads::threads;
use threads::together;

/// Whether a job can be divided in this build: for threads, or for a probe. If not, the code for that is left out.
pub(crate) const CAN_DIVIDE: bool = cfg!(any(feature = "parallel", feature = "unstable-probe"));

/// A plain pass over fewer points than this is not worth a thread.
const POINTS_PER_SHARE: usize = 32_768;
/// No system hands out memory in smaller pages, in bytes.
const PAGE: usize = 4096;

#[cfg(not(feature = "parallel"))]
mod threads {
    pub(crate) fn threads() -> usize {
        1
    }

    pub(super) fn together(_count: usize, job: &(dyn Fn() + Sync)) {
        job();
    }
}

/// Into how many shares, of at most `limit`, to divide a plain pass over some points.
#[inline]
pub(crate) fn shares(points: usize, limit: usize) -> usize {
    match (points / POINTS_PER_SHARE).min(limit) {
        0 | 1 => 1,
        most => most.min(threads()),
    }
}

/// Part `at` of `count` nearly equal parts of `0..length`.
#[inline]
pub(crate) fn part(length: usize, count: usize, at: usize) -> Range<usize> {
    let start = |at: usize| (length as u64 * at as u64 / count as u64) as usize;
    start(at)..start(at + 1)
}

/// Runs `task` on each number below `count`, on at most so many threads. It is not generic, so a program has one copy.
#[inline(never)]
fn each_number(threads: usize, count: usize, task: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Relaxed)).filter(|&number| number < count);
    together(threads.min(count), &|| std::iter::from_fn(take).for_each(task));
}

/// Runs `task` on each item, on at most so many threads. The results are in order.
#[inline]
pub(crate) fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut waiting = Vec::new();
    items.into_iter().for_each(|item| waiting.push(Mutex::new(Some(item))));
    let take = |at: usize| lock(&waiting[at]).take();
    gather(threads, waiting.len(), &|at| take(at).map(&task))
}

/// Runs `task` on `count` nearly equal parts of `0..length`, side by side. The results are in order.
#[inline]
pub(crate) fn in_parts<R: Send>(
    length: usize,
    count: usize,
    task: impl Fn(Range<usize>) -> R + Sync,
) -> Vec<R> {
    gather(count, count, &|at| Some(task(part(length, count, at))))
}

/// What `task` gives for each number below `count`. It is compiled once for each type of result.
#[inline(never)]
fn gather<R: Send>(threads: usize, count: usize, task: &(dyn Fn(usize) -> Option<R> + Sync)) -> Vec<R> {
    let mut slots = Vec::new();
    slots.resize_with(count, || None);
    let slots = Mutex::new(slots);
    each_number(threads, count, &|at| {
        let result = task(at);
        lock(&slots)[at] = result;
    });
    let mut results = Vec::with_capacity(count);
    std::mem::take(&mut *lock(&slots)).into_iter().for_each(|slot| results.extend(slot));
    results
}

/// Reserves room for `more` items that one thread is about to write. The first touch of fresh memory costs
/// several times the write itself, so at most `limit` threads do that beforehand.
#[inline]
pub(crate) fn make_room<T: Send>(list: &mut Vec<T>, more: usize, limit: usize) {
    list.reserve(more);
    if let count @ 2.. = shares(more, limit) {
        let stride = (PAGE / size_of::<T>().max(1)).max(1);
        map(count, list.spare_capacity_mut()[..more].chunks_mut(POINTS_PER_SHARE / 2), |room| {
            room.iter_mut().step_by(stride).for_each(|slot| *slot = MaybeUninit::zeroed());
        });
    }
}

/// No lock here is held while a task runs, so what it guards is whole even after a panic.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
