//! The functions that the tasks of Dask call, beside those of one machine.

use polysweep::{F64Kernel, Shape, divided};
use pyo3::prelude::*;

use crate::job::{watched, watched_unless};
use crate::options::{CallSettings, with_engine};
use crate::ragged::{Array, FlatRows, Regions, floats};

#[pyfunction]
pub(crate) fn reach(py: Python<'_>, settings: CallSettings) -> PyResult<f64> {
    watched_unless(true, py, |monitor| {
        with_engine!(settings, monitor, [], |engine| Ok(divided::reach(engine.kernel())))
    })
}

#[pyfunction]
pub(crate) fn near(
    py: Python<'_>,
    boxes: &[u8],
    column: FlatRows,
    settings: CallSettings,
) -> PyResult<Array> {
    let boxes = Vec::from_iter(floats(boxes));
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&column], |engine| {
            Ok(Array::from_iter(divided::near(
                engine,
                boxes.as_chunks().0,
                column.read(&F64Kernel::new())?.iter(),
            )?))
        })
    })
}

/// The polygons that are kept, and a row for the filler if there is one.
#[pyfunction]
pub(crate) fn condense(
    py: Python<'_>,
    column: FlatRows,
    steps_left: u32,
    has_neighbours: bool,
    settings: CallSettings,
) -> PyResult<(Array, Regions)> {
    watched(py, |monitor| {
        let (mut shape, mut filler) = (Shape::new(), Regions::default());
        for rings in column.read(&F64Kernel::new())?.iter().flat_map(|row| row.polygons()) {
            shape.push_polygon(rings.map(|ring| ring[..ring.len().saturating_sub(1)].iter().copied()));
        }
        let found = with_engine!(settings, monitor, [&column], |engine| {
            Ok(divided::condense(engine, &shape, steps_left, has_neighbours)?)
        })?;
        if !found.filler.is_empty() {
            filler.push(found.filler.iter());
        }
        Ok((Array::from_iter(found.kept), filler))
    })
}
