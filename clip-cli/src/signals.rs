//! Holds back Ctrl-C, and the request to terminate, for as long as a draft file would be left behind.

use std::io;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use polysweep::Monitor;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// How often a watcher looks for a signal.
const TICK: Duration = Duration::from_millis(5);

/// While this lives, those signals are only noted. Dropping it lets one that came end the program.
pub(crate) struct HeldSignals {
    /// The number of the signal that came, or zero.
    caught: Arc<AtomicUsize>,
    is_over: Arc<AtomicBool>,
}

impl HeldSignals {
    pub(crate) fn new() -> io::Result<Self> {
        let held = Self { caught: Arc::default(), is_over: Arc::default() };
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&held.caught), signal as usize)?;
            flag::register_conditional_default(signal, Arc::clone(&held.is_over))?;
        }
        Ok(held)
    }

    /// Does some work, and cancels its monitor once a signal has come. If no thread can start to watch for that, the
    /// work is finished first.
    pub(crate) fn during<T>(&self, work: impl FnOnce(&Monitor) -> T) -> T {
        let (monitor, (stop, stopped)) = (&Monitor::new(), channel::<()>());
        let watch = move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if self.caught.load(SeqCst) != 0 {
                    monitor.cancel();
                }
            }
        };
        thread::scope(|scope| {
            let _ = thread::Builder::new().spawn_scoped(scope, watch);
            let done = work(monitor);
            drop(stop);
            done
        })
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.is_over.store(true, SeqCst);
        if let signal @ 1.. = self.caught.load(SeqCst) {
            // This ends the program. Should it fail, the cancelled write still does.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
