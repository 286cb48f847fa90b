//! Holds back Ctrl-C, and the request to terminate, for as long as a draft file would be left behind.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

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

    /// `out`, made to fail once a signal has come.
    pub(crate) fn watching(&self, out: impl Write) -> impl Write {
        Watched { signals: self, out }
    }

    fn check(&self) -> io::Result<()> {
        if self.caught.load(SeqCst) == 0 { Ok(()) } else { Err(io::Error::other("interrupted")) }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.is_over.store(true, SeqCst);
        if let signal @ 1.. = self.caught.load(SeqCst) {
            // This ends the program. Should it fail, the failed write still does.
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

struct Watched<'a, W> {
    signals: &'a HeldSignals,
    out: W,
}

impl<W: Write> Write for Watched<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.signals.check().and_then(|()| self.out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.signals.check().and_then(|()| self.out.flush())
    }
}
