//! Shares the writing of a file among threads.

use std::sync::{Mutex, PoisonError};
use std::thread;

/// Runs `task` on each item, on the calling thread and as many others as will start. A `limit` of zero means one
/// for each core.
pub(crate) fn for_each<T: Send>(limit: usize, items: &mut [T], task: impl Fn(&mut T) + Sync) {
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    let count = if limit == 0 { cores() } else { limit }.min(items.len());
    let items = Mutex::new(items.iter_mut());
    let next = || items.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || std::iter::from_fn(next).for_each(&task);
    thread::scope(|scope| {
        (1..count).try_for_each(|_| thread::Builder::new().spawn_scoped(scope, work).ok().map(drop));
        work();
    });
}
