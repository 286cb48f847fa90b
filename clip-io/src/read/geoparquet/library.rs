//! Calls into the `parquet` crate, and turns all its ways of failing into a [`Fault`].
//!
//! That crate panics on some damaged files. Such a panic is caught, and kept from the panic hook, which would
//! print it. Every other panic reaches the hook as before.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use parquet::errors::ParquetError;

use crate::read::fault::Fault;

thread_local! {
    static IS_IN_LIBRARY: Cell<bool> = const { Cell::new(false) };
}

/// After a fault, whatever `work` has changed must not be used again.
pub(super) fn call<T>(work: impl FnOnce() -> Result<T, ParquetError>) -> Result<T, Fault> {
    static WRAP_HOOK: Once = Once::new();
    // The hook cannot be changed while a panic unwinds.
    if cfg!(panic = "unwind") && !std::thread::panicking() {
        WRAP_HOOK.call_once(wrap_hook);
    }
    IS_IN_LIBRARY.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_IN_LIBRARY.set(false);
    outcome.map_err(|_| Fault::damaged("it cannot be decoded"))?.map_err(|error| match error {
        ParquetError::External(cause) if cause.is::<Refusal>() => Fault::new(cause),
        ParquetError::External(cause) => Fault::damaged(cause),
        ParquetError::General(cause) | ParquetError::EOF(cause) | ParquetError::NYI(cause) => {
            Fault::damaged(cause)
        }
        other => Fault::damaged(other),
    })
}

fn wrap_hook() {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !IS_IN_LIBRARY.get() {
            hook(panic);
        }
    }));
}

/// A fault of ours on its way through the crate.
#[derive(Debug)]
struct Refusal(Fault);

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.0.cause())
    }
}

impl std::error::Error for Refusal {}

pub(super) fn refusal(fault: Fault) -> ParquetError {
    ParquetError::External(Box::new(Refusal(fault)))
}
