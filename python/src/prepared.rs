//! Prepared regions: those that Python holds, and those that one call makes of the rows that it uses again and again.

use std::any::Any;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};

use polysweep::{Engine, Operand, Prepared};
use pyo3::prelude::*;

use crate::failure::{CallError, CallResult};
use crate::features::ReadRows;
use crate::job::watched;
use crate::options::{CallSettings, Numbers, operation_of, row_by_row, with_engine};
use crate::ragged::{FlatRows, Regions};

/// The index of a `polysweep.Prepared`. It must be used with the kernel that made it.
///
/// A call that reads it takes a share of the region, and lets go of the lock. A change that finds the region shared
/// works on a copy, so the reader is not disturbed. The lock is never waited for with the GIL.
#[pyclass(frozen, name = "Held")]
pub(crate) struct HeldRegion {
    /// An `Arc<Prepared<S>>`, for the kernel's numbers.
    region: Mutex<Box<dyn Any + Send>>,
    changes: AtomicU64,
}

#[pymethods]
impl HeldRegion {
    #[new]
    fn new(py: Python<'_>, column: FlatRows, settings: CallSettings) -> PyResult<Self> {
        watched(py, |monitor| {
            with_engine!(settings, monitor, [&column], |engine| {
                let region = Arc::new(engine.prepare(&column.read(engine.kernel())?.get(0))?);
                Ok(Self { region: Mutex::new(Box::new(region)), changes: AtomicU64::new(0) })
            })
        })
    }

    #[getter]
    fn changes(&self) -> u64 {
        self.changes.load(SeqCst)
    }

    fn region(&self, py: Python<'_>, settings: CallSettings) -> PyResult<Regions> {
        watched(py, |monitor| {
            with_engine!(settings, monitor, [], |engine| {
                let region = self.locked(engine, |region| Arc::clone(region))?;
                Ok(row_by_row(engine, 1, |engine, _| engine.clone().without_epsilon().repair(&*region))?)
            })
        })
    }

    fn change(
        &self,
        py: Python<'_>,
        operation: &str,
        tool: FlatRows,
        settings: CallSettings,
    ) -> PyResult<()> {
        let operation = operation_of(operation)?;
        watched(py, |monitor| {
            with_engine!(settings, monitor, [&tool], |engine| {
                let tool = PreparedRows::new(engine, &tool, [0].into_iter())?;
                self.locked(engine, |own| {
                    engine.apply_in_place(operation, Arc::make_mut(own), &*tool.get(0))
                })??;
                self.changes.fetch_add(1, SeqCst);
                Ok(())
            })
        })
    }
}

impl HeldRegion {
    fn locked<K: Numbers, T>(
        &self,
        _: &Engine<K>,
        work: impl FnOnce(&mut Arc<Prepared<K::Scalar>>) -> T,
    ) -> CallResult<T> {
        let mut region =
            self.region.lock().map_err(|_| CallError::internal("a change was left half done"))?;
        region.downcast_mut().map(work).ok_or_else(|| CallError::internal("a region is of another kernel"))
    }
}

/// The rows of one argument, some of them prepared.
pub(crate) struct PreparedRows<'a, S: Clone> {
    features: ReadRows<'a, S>,
    prepared: Vec<Option<Arc<Prepared<S>>>>,
}

impl<'a, S: Clone + PartialOrd + Send + Sync> PreparedRows<'a, S> {
    /// Both arguments of a call on some pairs of rows.
    pub(crate) fn of_pairs<K: Numbers<Scalar = S>>(
        engine: &Engine<K>,
        columns: [&'a FlatRows; 2],
        pairs: &[[usize; 2]],
    ) -> CallResult<[Self; 2]> {
        let side = |side: usize| Self::new(engine, columns[side], pairs.iter().map(|pair| pair[side]));
        Ok([side(0)?, side(1)?])
    }

    /// Prepares each row that comes more than once among the `uses`, unless Python holds it already.
    fn new<K: Numbers<Scalar = S>>(
        engine: &Engine<K>,
        column: &'a FlatRows,
        uses: impl Iterator<Item = usize>,
    ) -> CallResult<Self> {
        let features = column.read(engine.kernel())?;
        let (mut prepared, mut is_used) = (vec![None; features.len()], vec![false; features.len()]);
        for (row, held) in &column.held {
            prepared[*row] = Some(held.get().locked(engine, |region| Arc::clone(region))?);
        }
        for row in uses {
            if std::mem::replace(&mut is_used[row], true) && prepared[row].is_none() {
                let region = engine.prepare(&features.get(row));
                prepared[row] =
                    Some(Arc::new(region.map_err(|error| CallError::in_row(error, &column.name, row))?));
            }
        }
        Ok(Self { features, prepared })
    }

    pub(crate) fn get(&self, row: usize) -> Box<dyn Operand<Scalar = S> + '_> {
        match &self.prepared[row] {
            Some(prepared) => Box::new(&**prepared),
            None => Box::new(self.features.get(row)),
        }
    }
}
