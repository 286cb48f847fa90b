//! Runs a job without the GIL, stops it on Ctrl-C, and keeps its panics from Python.
//!
//! Python runs signal handlers only on its main thread, and only when asked. So the job gets a thread of its own while
//! the caller keeps asking. That thread ends with the call, so a forked child misses no thread that it relies on.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use polysweep::Monitor;
use pyo3::prelude::*;

use crate::failure::{CallError, CallResult};

pub(crate) const BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

/// Runs a job that may be long. The exception of a signal handler cancels it, and is raised once it has stopped.
pub(crate) fn watched<T: Send>(
    py: Python<'_>,
    job: impl Fn(&Monitor) -> CallResult<T> + Sync,
) -> PyResult<T> {
    let monitor = Monitor::new();
    let run = || caught(|| job(&monitor));
    let outcome = py.detach(|| {
        thread::scope(|scope| {
            let (sender, receiver) = channel();
            if thread::Builder::new().spawn_scoped(scope, move || drop(sender.send(run()))).is_err() {
                return Ok(run());
            }
            loop {
                match receiver.recv_timeout(BETWEEN_SIGNAL_CHECKS) {
                    Err(RecvTimeoutError::Timeout) => {}
                    received => {
                        return Ok(received.unwrap_or_else(|_| Err(CallError::internal("a job was lost"))));
                    }
                }
                if let Some(Err(signal)) = Python::try_attach(|py| py.check_signals()) {
                    monitor.cancel();
                    return Err(signal);
                }
            }
        })
    });
    Ok(outcome??)
}

/// [`watched`], but on the calling thread if the job `is_short`: starting another would take longer than the job.
pub(crate) fn watched_unless<T: Send>(
    is_short: bool,
    py: Python<'_>,
    job: impl Fn(&Monitor) -> CallResult<T> + Sync,
) -> PyResult<T> {
    if is_short { Ok(py.detach(|| caught(|| job(&Monitor::new())))?) } else { watched(py, job) }
}

pub(crate) fn caught<T>(job: impl FnOnce() -> CallResult<T>) -> CallResult<T> {
    catch_unwind(AssertUnwindSafe(job)).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(CallError::internal(text.unwrap_or("a panic")))
    })
}
