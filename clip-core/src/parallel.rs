//! The one place that knows whether there are threads.

#[cfg(feature = "parallel")]
use rayon::prelude::*;

/// A plain pass over fewer points than this is not worth a thread.
const POINTS_PER_SHARE: usize = 16_384;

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

/// Runs `task` on each item, side by side if there are several.
pub(crate) fn for_each<T: Send>(items: &mut [T], task: impl Fn(usize, &mut T) + Sync) {
    #[cfg(feature = "parallel")]
    if items.len() > 1 {
        return for_each_from(0, items, &task);
    }
    items.iter_mut().enumerate().for_each(|(at, item)| task(at, item));
}

#[cfg(feature = "parallel")]
fn for_each_from<T: Send>(first: usize, items: &mut [T], task: &(dyn Fn(usize, &mut T) + Sync)) {
    match items.split_at_mut(items.len() / 2) {
        ([], [only]) => task(first, only),
        (low, high) => {
            let middle = first + low.len();
            join(&mut || for_each_from(first, low, task), &mut || for_each_from(middle, high, task));
        }
    }
}

/// `rayon` is compiled once, and not for each kind of task.
#[cfg(feature = "parallel")]
fn join(a: &mut (dyn FnMut() + Send), b: &mut (dyn FnMut() + Send)) {
    rayon::join(a, b);
}

/// [`for_each`], with the results in order.
pub(crate) fn map<T: Send, R: Send>(items: &mut [T], task: impl Fn(usize, &mut T) -> R + Sync) -> Vec<R> {
    let mut jobs: Vec<_> = items.iter_mut().map(|item| (item, None)).collect();
    for_each(&mut jobs, |at, (item, result)| *result = Some(task(at, item)));
    jobs.into_iter().filter_map(|(_, result)| result).collect()
}

/// Reserves room for `more` items that one thread is about to write. The first touch of fresh memory costs
/// several times the write itself, so all threads do that beforehand.
#[inline]
pub(crate) fn make_room<T: Clone + Send>(list: &mut Vec<T>, more: usize, filler: &T, limit: usize) {
    list.reserve(more);
    #[cfg(feature = "parallel")]
    if !std::mem::needs_drop::<T>() && shares(more, limit) > 1 && limit >= threads() {
        let length = list.len();
        list.par_extend(rayon::iter::repeat_n(filler.clone(), more).with_min_len(POINTS_PER_SHARE));
        list.truncate(length);
    }
    #[cfg(not(feature = "parallel"))]
    let _ = (filler, limit);
}
