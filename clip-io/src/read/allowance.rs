//! Bounds the memory that a file may unfold to, if its rows are compressed or computed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::fault::Fault;

/// Every file may unfold to `BASE` bytes, and to `RATIO` more for each of its own.
const BASE: u64 = 1 << 30;
const RATIO: u64 = 64;

/// What a feature and a cell take in a layer, besides their points and their text.
pub(super) const FEATURE_COST: u64 = 128;
pub(super) const CELL_COST: u64 = 32;

/// The bytes that a file may still unfold to. Clones share them.
#[derive(Clone)]
pub(super) struct Allowance {
    whole: u64,
    spent: Arc<AtomicU64>,
}

impl Allowance {
    pub(super) fn for_file_of(length: u64) -> Self {
        Self { whole: length.saturating_mul(RATIO).saturating_add(BASE), spent: Arc::default() }
    }

    pub(super) fn left(&self) -> u64 {
        self.whole - self.spent.load(Ordering::Relaxed)
    }

    /// Fails unless so many bytes are left.
    pub(super) fn check(&self, bytes: u64) -> Result<(), Fault> {
        if bytes <= self.left() {
            return Ok(());
        }
        let limit = self.whole >> 20;
        Err(Fault::new(format!("unpacks to more than {limit} MiB, the limit for a file of its size")))
    }

    pub(super) fn spend(&self, bytes: u64) -> Result<(), Fault> {
        self.check(bytes)?;
        self.spent.fetch_add(bytes, Ordering::Relaxed);
        Ok(())
    }
}
