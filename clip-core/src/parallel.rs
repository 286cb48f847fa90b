//! The one place that knows whether there are threads.

use std::collections::BTreeMap;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A plain pass over fewer points than this is not worth a thread.
const POINTS_PER_SHARE: usize = 32_768;
/// No system hands out memory in smaller pages, in bytes.
const PAGE: usize = 4096;

/// How many threads the current pool has. Asking starts the pool, so small jobs do not ask.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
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

/// Runs `job` so many times at once.
///
/// The calling thread takes a turn itself. Were it to sleep, the system would often wake two helpers on one
/// core, and take milliseconds to move one to the core that had just become free.
fn together(count: usize, job: &(dyn Fn() + Sync)) {
    #[cfg(feature = "parallel")]
    if count > 1 {
        return rayon::in_place_scope(|scope| {
            (1..count).for_each(|_| scope.spawn(|_| job()));
            job();
        });
    }
    (0..count).for_each(|_| job());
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

/// Builds one result in `steps` steps, side by side. `fill` adds a step's share to a buffer, and `append`
/// moves a buffer to the end of the result, which starts as `first`.
///
/// Buffers are appended as soon as their turn has come and then used again, so they stay few and in the cache.
pub(crate) fn in_order<B: Default + Send>(
    steps: usize,
    threads: usize,
    first: B,
    fill: impl Fn(usize, &mut B) + Sync,
    append: impl Fn(&mut B, &mut B) + Sync,
) -> B {
    struct Line<B> {
        untaken: Range<usize>,
        spare: Vec<B>,
        /// Filled buffers by the step that they start at, with the step after their last.
        filled: BTreeMap<usize, (B, usize)>,
    }
    let line = Mutex::new(Line { untaken: 0..steps, spare: vec![first], filled: BTreeMap::new() });
    let take_step = || {
        let mut line = lock(&line);
        Some((line.untaken.next()?, line.spare.pop().unwrap_or_default()))
    };
    together(threads, &|| {
        while let Some((step, mut buffer)) = take_step() {
            fill(step, &mut buffer);
            let mut held = lock(&line);
            held.filled.insert(step, (buffer, step + 1));
            // The result is the buffer of step zero. While one thread has taken it out, no other appends.
            while let Some(&(_, turn)) = held.filled.get(&0)
                && let Some((mut next, end)) = held.filled.remove(&turn)
                && let Some((mut result, _)) = held.filled.remove(&0)
            {
                drop(held);
                append(&mut result, &mut next);
                held = lock(&line);
                held.filled.insert(0, (result, end));
                held.spare.push(next);
            }
        }
    });
    lock(&line).filled.remove(&0).map(|(result, _)| result).unwrap_or_default()
}

/// No lock here is held while a task runs, so what it guards is whole even after a panic.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Consecutive steps of a job, which end early if another thread takes the later ones over.
pub(crate) struct Stretch<'a> {
    /// The first step, which is never taken away.
    first: Option<usize>,
    /// The steps that each stretch has ahead of it.
    ahead: &'a Mutex<Vec<Range<usize>>>,
    number: usize,
}

impl Iterator for Stretch<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        self.first.take().or_else(|| lock(self.ahead)[self.number].next())
    }
}

/// Does `steps` steps in as few stretches as keep `threads` threads busy, and gives their results in order.
///
/// The first thread sets out to do all. Each idle one takes the later part of the longest stretch, unless the
/// `cost` of starting there, counted in steps, eats the gain. That needs no estimate of a step's work, or of
/// a thread's speed. A thread keeps its memory `M` from one stretch to the next.
pub(crate) fn in_stretches<M: Default, R: Send, E: Send>(
    steps: usize,
    threads: usize,
    cost: impl Fn(usize) -> f64 + Sync,
    task: impl Fn(&mut M, &mut Stretch<'_>) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let ahead = Mutex::new(Vec::<Range<usize>>::new());
    let take = || {
        let mut all = lock(&ahead);
        let mut own = all.iter_mut().max_by_key(|steps| steps.len()).map_or(0..steps, |other| {
            // The other thread is half-way through a step, on average, and both should finish together.
            let count = (other.len() as f64 + 1.5 - cost(other.start.midpoint(other.end))) / 2.0;
            let end = other.end;
            other.end -= count as usize;
            other.end..end
        });
        let first = own.next()?;
        all.push(own);
        Some((first, Stretch { first: Some(first), ahead: &ahead, number: all.len() - 1 }))
    };
    let by_thread = map(threads, 0..threads, |_| {
        let mut memory = M::default();
        let results = std::iter::from_fn(take)
            .map(|(first, mut stretch)| Ok((first, task(&mut memory, &mut stretch)?)));
        results.collect::<Result<Vec<_>, E>>().inspect_err(|_| lock(&ahead).fill(0..0))
    });
    let mut results: Vec<_> =
        by_thread.into_iter().collect::<Result<Vec<_>, E>>()?.into_iter().flatten().collect();
    results.sort_unstable_by_key(|&(first, _)| first);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stretches(steps: usize, threads: usize, cost: f64) -> Vec<Vec<usize>> {
        let slowly = |(): &mut (), stretch: &mut Stretch<'_>| {
            Ok::<_, ()>(stretch.inspect(|_| std::thread::yield_now()).collect())
        };
        in_stretches(steps, threads, |_| cost, slowly).unwrap()
    }

    #[test]
    fn stretches_hold_every_step_once_and_in_order() {
        for (steps, threads) in [(0, 2), (1, 3), (2, 2), (7, 1), (500, 2), (500, 9)] {
            let stretches = stretches(steps, threads, 0.0);
            assert!(stretches.iter().all(|stretch| !stretch.is_empty()));
            assert_eq!(stretches.concat(), (0..steps).collect::<Vec<_>>());
        }
    }

    #[test]
    fn shares_are_appended_in_the_order_of_their_steps() {
        for (steps, threads) in [(1, 2), (2, 1), (400, 2), (400, 7)] {
            let fill = |step: usize, buffer: &mut Vec<usize>| {
                (0..step % 5).for_each(|_| std::thread::yield_now());
                buffer.push(step + 1);
            };
            assert_eq!(in_order(steps, threads, vec![0], fill, Vec::append), (0..=steps).collect::<Vec<_>>());
        }
    }

    #[test]
    fn job_is_not_divided_where_starting_costs_more_than_it_saves() {
        assert_eq!(stretches(200, 4, 200.0).len(), 1);
    }

    #[test]
    fn error_in_one_stretch_is_the_result() {
        let fail =
            |(): &mut (), stretch: &mut Stretch<'_>| stretch.find(|&step| step == 70).map_or(Ok(()), Err);
        assert_eq!(in_stretches(100, 3, |_| 0.0, fail), Err(70));
    }
}
