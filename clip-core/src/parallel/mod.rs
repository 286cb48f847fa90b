//! The one place that knows whether there are threads.

mod ordered;
mod stretches;
#[cfg(feature = "parallel")]
mod threads;

use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use ordered::in_order;
pub(crate) use stretches::in_stretches;
pub(crate) use threads::threads;
use threads::together;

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

/// Runs `task` on each item, on at most so many threads.
#[inline]
pub(crate) fn for_each<T: Send>(threads: usize, items: &mut [T], task: impl Fn(&mut T) + Sync) {
    let count = threads.min(items.len());
    if count == 1 {
        return items.iter_mut().for_each(task);
    }
    let items = Mutex::new(items.iter_mut());
    together(count, &|| std::iter::from_fn(|| lock(&items).next()).for_each(&task));
}

/// [`for_each`], with the results in order.
pub(crate) fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T>,
    task: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let mut jobs: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
    for_each(threads, &mut jobs, |(item, result)| *result = item.take().map(&task));
    jobs.into_iter().filter_map(|(_, result)| result).collect()
}

/// Runs `task` on `count` nearly equal parts of `0..length`, side by side. The results are in order.
pub(crate) fn in_parts<R: Send>(
    length: usize,
    count: usize,
    task: impl Fn(Range<usize>) -> R + Sync,
) -> Vec<R> {
    map(count, 0..count, |at| task(part(length, count, at)))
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
