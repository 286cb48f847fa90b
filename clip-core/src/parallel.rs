//! The one place that knows whether there are threads.

/// How many threads the current pool has. Asking starts the pool, so small jobs do not ask.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

/// Runs `task` on each item, side by side if there are several, and returns the results in order.
pub(crate) fn map<T: Send, R: Send>(items: &mut [T], task: impl Fn(usize, &mut T) -> R + Sync) -> Vec<R> {
    #[cfg(feature = "parallel")]
    if items.len() > 1 {
        use rayon::prelude::*;
        return items.par_iter_mut().with_max_len(1).enumerate().map(|(at, item)| task(at, item)).collect();
    }
    items.iter_mut().enumerate().map(|(at, item)| task(at, item)).collect()
}
