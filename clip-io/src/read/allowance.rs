//! Bounds the memory that a file may unfold to, if its rows are compressed or computed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::fault::Fault;
use crate::table::Cell;

/// Every file may unfold to `BASE` bytes, and to `RATIO` more for each of its own.
const BASE: u64 = 1 << 30;
const RATIO: u64 = 64;

/// What a feature and a cell take in a layer, besides their points and their text.
pub(super) const FEATURE_COST: u64 = 128;
pub(super) const CELL_COST: u64 = 32;

/// What a point takes: it is gathered in a buffer that grows by doubling, and then copied.
pub(super) const POINT_COST: u64 = 48;

/// Once so much is spent, null cells are no longer stored. A wide table that is mostly null then costs what it holds.
const SPARSE_FROM: u64 = 1 << 27;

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

    /// Pays for the cells of a row, from which it may first drop the null ones.
    pub(super) fn spend_on_row(&self, cells: &mut Vec<Cell>) -> Result<(), Fault> {
        if self.spent.load(Ordering::Relaxed) >= SPARSE_FROM {
            cells.retain(|(_, value)| !value.is_null());
        }
        self.spend(cells.len() as u64 * CELL_COST)
    }
}

#[cfg(test)]
mod tests {
    use polysweep::Point;

    use super::*;
    use crate::read::builder::Builder;
    use crate::{Layer, Role, Value};

    fn with_left(bytes: u64) -> Allowance {
        let allowance = Allowance::for_file_of(0);
        allowance.spend(BASE - bytes).unwrap();
        allowance
    }

    #[test]
    fn only_a_large_table_does_without_its_null_cells() {
        let row = [(0, Value::Null), (1, Value::Int(5))];
        for (allowance, kept) in [(with_left(BASE), &row[..]), (with_left(CELL_COST), &row[1..])] {
            let mut cells = row.to_vec();
            allowance.spend_on_row(&mut cells).unwrap();
            assert_eq!(cells, kept);
        }
    }

    #[test]
    fn a_packed_layer_pays_for_its_features_cells_and_points() {
        let mut builder = Builder::new(Layer::new("a".into(), Role::Features, None));
        builder.limit_to(with_left(2 * FEATURE_COST + CELL_COST + POINT_COST));
        let point: Point<f64> = [0.0; 2];
        builder.begin_feature().unwrap();
        builder.set_fields([("n", Value::Int(1))].into_iter());
        builder.push(point).and_then(|()| builder.begin_feature()).unwrap();
        assert!(builder.push(point).is_err() && builder.begin_feature().is_err());
    }
}
