//! Unpacks within a limit, so that a small file cannot use up the memory.

use std::cell::Cell;
use std::io::{self, Read};

use crate::read::fault::{Fault, MAX_UNPACKED};

/// Any file may unpack to this much.
const ALWAYS_ALLOWED: u64 = 64 << 20;

/// Beyond that, it may grow by this factor. Text of geometry shrinks 3 to 20 times, a shapefile with wide, blank
/// columns about 100 times, and a run of one byte 1000 times.
const MAX_RATIO: u64 = 250;

pub(super) struct Unpacker {
    limit: u64,
    used: Cell<u64>,
}

impl Unpacker {
    /// For a packed file of this size.
    pub(super) fn of(length: usize) -> Self {
        Self {
            limit: (length as u64).saturating_mul(MAX_RATIO).clamp(ALWAYS_ALLOWED, MAX_UNPACKED),
            used: Cell::new(0),
        }
    }

    /// All that the decoder gives. What the file has `declared` of its size serves only to refuse it sooner.
    pub(super) fn unpack(&self, mut decoder: impl Read, declared: u64) -> Result<Vec<u8>, Fault> {
        let (left, mut content) = (self.limit - self.used.get(), Vec::new());
        while declared.max(content.len() as u64) <= left {
            // Doubling alone would reserve twice the limit.
            let step = (content.len() as u64).max(1 << 16).min(left + 1 - content.len() as u64);
            content
                .try_reserve_exact(step as usize)
                .map_err(|_| Fault::new("does not fit in memory when unpacked"))?;
            if (decoder.by_ref().take(step).read_to_end(&mut content).map_err(damaged)? as u64) < step {
                if super::is_packed(&content) {
                    return Err(Fault::new("is packed twice; unpack it first"));
                }
                self.used.set(self.used.get() + content.len() as u64);
                content.shrink_to_fit();
                return Ok(content);
            }
        }
        Err(Fault::new(format!(
            "unpacks to over {} MiB, the limit for a file of its size; unpack it first",
            self.limit >> 20
        )))
    }
}

fn damaged(error: io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Fault::new("the packed data ends too early"),
        _ => Fault::new(format!("the packed data is damaged: {error}")),
    }
}
