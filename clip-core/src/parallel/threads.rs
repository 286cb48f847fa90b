//! Where further threads come from. A job never depends on getting any.
//!
//! A caller that is a worker of a `rayon` pool shares its work within that pool. Any other caller starts threads
//! of its own, as many as the global pool has, because it would have to wait for that pool however busy it was.

use std::error::Error;
use std::sync::OnceLock;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

/// How many threads a job may use. Asking starts the global pool, so small jobs do not ask.
pub(crate) fn threads() -> usize {
    static GLOBAL: OnceLock<usize> = OnceLock::new();
    // On WebAssembly `rayon` makes do with the calling thread, unless its pool is started by hand as below.
    if rayon::current_thread_index().is_some() || cfg!(target_family = "wasm") {
        return rayon::current_num_threads();
    }
    // Asking a pool that cannot start for its size panics, so it is started first.
    *GLOBAL.get_or_init(|| match rayon::ThreadPoolBuilder::new().build_global() {
        Err(error) if error.source().is_some() => thread::available_parallelism().map_or(1, usize::from),
        // The program may have tried to start it before, and failed.
        _ => std::panic::catch_unwind(rayon::current_num_threads).unwrap_or(1),
    })
}

/// Runs `job` on the calling thread, and on up to `count - 1` others at once.
///
/// Were the caller to sleep, the system would often wake two helpers on one core, and take milliseconds to move
/// one to the core that had just become free.
pub(super) fn together(count: usize, job: &(dyn Fn() + Sync)) {
    if count <= 1 {
        job();
    } else if rayon::current_thread_index().is_some() {
        rayon::in_place_scope(|scope| {
            (1..count).for_each(|_| scope.spawn(|_| job()));
            job();
        });
    } else {
        let seats: Vec<Seat> = (1..count).map_while(|_| Seat::take()).collect();
        thread::scope(|scope| {
            seats.iter().try_for_each(|_| thread::Builder::new().spawn_scoped(scope, job).ok().map(drop));
            job();
        });
    }
}

/// The right to start one thread. All callers share the seats, so together they do not crowd the cores.
struct Seat;

static SEATS_TAKEN: AtomicUsize = AtomicUsize::new(0);

impl Seat {
    fn take() -> Option<Self> {
        let one_more = |taken: usize| (taken + 1 < threads()).then_some(taken + 1);
        SEATS_TAKEN.fetch_update(Relaxed, Relaxed, one_more).ok().map(|_| Self)
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        SEATS_TAKEN.fetch_sub(1, Relaxed);
    }
}
