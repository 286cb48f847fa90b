//! Unpacks within a limit, so that a small file cannot use up the memory.

use std::cell::Cell;
use std::io::{self, Read};

use crate::read::fault::{Fault, MAX_UNPACKED};

/// Any file may unpack to this much.
const ALWAYS_ALLOWED: u64 = 256 << 20;

/// Beyond that, it may grow by this factor. Text of geometry shrinks 3 to 20 times, a shapefile with wide, blank
/// columns a few hundred times, and a run of one byte 1000 times.
const MAX_RATIO: u64 = 250;

/// Counts what the parts of one packed file have unpacked to.
#[derive(Default)]
pub(super) struct Unpacker {
    used: Cell<u64>,
}

impl Unpacker {
    /// All that the decoder gives. `packed` tells how many bytes of the file account for that so far. What the file
    /// has `declared` of its size serves only to refuse it sooner.
    pub(super) fn unpack<R: Read>(
        &self,
        mut decoder: R,
        declared: u64,
        packed: impl Fn(&R) -> usize,
    ) -> Result<Vec<u8>, Fault> {
        let (mut content, mut is_whole) = (Vec::new(), false);
        loop {
            let limit =
                (packed(&decoder) as u64).saturating_mul(MAX_RATIO).clamp(ALWAYS_ALLOWED, MAX_UNPACKED);
            let Some(left) =
                limit.checked_sub(self.used.get().saturating_add(declared.max(content.len() as u64)))
            else {
                let limit = limit >> 20;
                return Err(Fault::new(format!(
                    "unpacks to over {limit} MiB, the limit for so few bytes; unpack it first"
                )));
            };
            if super::is_packed(&content) {
                return Err(Fault::new("is packed twice; unpack it first"));
            } else if is_whole {
                self.used.set(self.used.get() + content.len() as u64);
                content.shrink_to_fit();
                return Ok(content);
            }
            // Doubling alone would reserve twice the limit.
            let step = (content.len() as u64).min(left).max(1 << 20);
            content
                .try_reserve_exact(step as usize)
                .map_err(|_| Fault::new("does not fit in memory when unpacked"))?;
            is_whole =
                (decoder.by_ref().take(step).read_to_end(&mut content).map_err(damaged)? as u64) < step;
        }
    }
}

fn damaged(error: io::Error) -> Fault {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Fault::new("the packed data ends too early"),
        _ => Fault::new(format!("the packed data is damaged: {error}")),
    }
}
