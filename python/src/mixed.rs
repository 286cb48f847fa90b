//! The functions that work on geometry of any dimension. Their results have shapely's types, and no Z or M.

use polysweep::layers::mixed::{self, Mending, Mixed, pairwise};
use polysweep::{Engine, Error, F64Kernel, Operation};
use pyo3::prelude::*;

use crate::failure::{CallError, CallResult, blamed};
use crate::job::{caught, watched, watched_unless};
use crate::layers::how_of;
use crate::options::{CallSettings, Numbers, WayBack, operation_of, with_engine};
use crate::ragged::{Array, integers};
use crate::shapes::FEW_VERTICES;
use crate::wkb::{self, Packed, WkbHeader, magnitude};

/// A geometry for each row.
type Written = Vec<Vec<u8>>;

/// Evaluates `$body` with an engine, and with the layers in its numbers.
macro_rules! with_layers {
    ($settings:expr, $monitor:expr, $layers:expr, $together:expr, |$engine:ident, $placed:ident| $body:expr) => {
        with_engine!($settings, $monitor, magnitude: magnitude(&$layers), |$engine| {
            let $placed = Numbers::mixed_from_f64($engine, &$layers, $together)?;
            $body
        })
    };
}

fn way_back(together: bool) -> WayBack {
    if together { WayBack::Together } else { WayBack::Apart }
}

fn written(rows: &[Mixed<f64>], header: &dyn Fn(usize) -> WkbHeader) -> Written {
    let flat = |row| WkbHeader { channels: [false; 2], ..header(row) };
    rows.iter().enumerate().map(|(row, own)| wkb::write(own, flat(row), None)).collect()
}

/// The first operand's SRID, and the type that GEOS gives an empty result.
fn header_of(operation: Operation, a: WkbHeader, b: WkbHeader) -> WkbHeader {
    let dimension = match operation {
        Operation::Intersection => a.dimension.min(b.dimension),
        Operation::Difference => a.dimension,
        _ => a.dimension.max(b.dimension),
    };
    WkbHeader { dimension, ..a }
}

/// [`mixed_apply`] on one small pair with the default settings, at the least cost. It gives `None` for any other, and
/// leaves errors to that function too. Unless it `keeps_touches`, two areas give what `apply` does.
#[pyfunction]
pub(crate) fn apply_one(
    operation: &str,
    a: &[u8],
    b: &[u8],
    keeps_touches: bool,
) -> PyResult<Option<Vec<u8>>> {
    let (operation, engine) = (operation_of(operation)?, Engine::new(F64Kernel::new()));
    let apply = || {
        let is_small = a.len() + b.len() <= FEW_VERTICES * size_of::<[f64; 2]>();
        let ((a, first), (b, second)) =
            (wkb::read(is_small.then_some(a)?, None).ok()?, wkb::read(b, None).ok()?);
        if [first.channels, second.channels] != [[false; 2]; 2] {
            return None;
        }
        Some(if keeps_touches || wkb::has_paths(&a) || wkb::has_paths(&b) {
            wkb::write(
                &mixed::apply(&engine, operation, &a, &b).ok()?,
                header_of(operation, first, second),
                None,
            )
        } else {
            wkb::write_region(&engine.apply(operation, a.area(), b.area()).ok()?, None)
        })
    };
    Ok(caught(|| Ok(apply()))?)
}

/// One operation on each of the `pairs`, which are a row of `first` and one of `second` in turn.
#[pyfunction]
pub(crate) fn mixed_apply(
    py: Python<'_>,
    operation: &str,
    first: Packed,
    second: Packed,
    pairs: &[u8],
    settings: CallSettings,
) -> PyResult<Written> {
    let (operation, positions) = (operation_of(operation)?, Vec::from_iter(integers(pairs)));
    let pairs = positions.as_chunks().0;
    watched_unless(pairs.len().saturating_mul(first.size() + second.size()) <= FEW_VERTICES, py, |monitor| {
        let [a, b] = [&first.read()?, &second.read()?];
        let rows = with_layers!(settings, monitor, [a, b], false, |engine, both| {
            let rows = pairwise::apply(engine, operation, [&both[0], &both[1]], pairs).map_err(|error| {
                let retry = |row: usize| {
                    mixed::apply(engine, operation, &both[0][pairs[row][0]], &both[1][pairs[row][1]])
                };
                blamed(error, "the result", pairs.len(), retry)
            })?;
            Ok(Numbers::mixed_to_f64(engine, rows, WayBack::Apart)?)
        })?;
        Ok(written(&rows, &|row| header_of(operation, a.headers[pairs[row][0]], b.headers[pairs[row][1]])))
    })
}

/// The rows, and the feature of each in either layer, which is -1 if it has none.
#[pyfunction]
pub(crate) fn mixed_overlay(
    py: Python<'_>,
    how: &str,
    first: Packed,
    second: Packed,
    is_coverage: bool,
    settings: CallSettings,
) -> PyResult<(Written, Array, Array)> {
    let how = how_of(how)?;
    watched(py, |monitor| {
        let [a, b] = [&first.read()?, &second.read()?];
        with_layers!(settings, monitor, [a, b], is_coverage, |engine, both| {
            let overlay = if is_coverage { mixed::overlay } else { pairwise::overlay };
            let found = overlay(engine, [&both[0], &both[1]], how)?;
            let [left, right] =
                [0, 1].map(|layer| found.features(layer).map(|own| own.unwrap_or(usize::MAX)).collect());
            let rows = Numbers::mixed_to_f64(engine, found.into_rows(), way_back(is_coverage))?;
            Ok((written(&rows, &|_| WkbHeader::default()), left, right))
        })
    })
}

#[pyfunction]
pub(crate) fn mixed_clip(
    py: Python<'_>,
    features: Packed,
    mask: Packed,
    is_coverage: bool,
    settings: CallSettings,
) -> PyResult<Written> {
    watched(py, |monitor| {
        let [features, mask] = [&features.read()?, &mask.read()?];
        let rows = with_layers!(settings, monitor, [features, mask], is_coverage, |engine, both| {
            let clip = if is_coverage { mixed::clip } else { pairwise::clip };
            Ok(Numbers::mixed_to_f64(engine, clip(engine, &both[0], &both[1])?, way_back(is_coverage))?)
        })?;
        Ok(written(&rows, &|row| features.headers[row]))
    })
}

/// The union of each group. If they `are_neighbours`, a border between two is rounded alike in both.
#[pyfunction]
pub(crate) fn mixed_dissolve(
    py: Python<'_>,
    features: Packed,
    groups: &[u8],
    are_neighbours: bool,
    settings: CallSettings,
) -> PyResult<Written> {
    watched_unless(features.size() <= FEW_VERTICES, py, |monitor| {
        let (features, groups) = (&features.read()?, Vec::from_iter(integers(groups)));
        let rows = with_layers!(settings, monitor, [features], are_neighbours, |engine, one| {
            Ok(Numbers::mixed_to_f64(
                engine,
                mixed::dissolve(engine, &one[0], &groups)?,
                way_back(are_neighbours),
            )?)
        })?;
        Ok(written(&rows, &|_| WkbHeader::default()))
    })
}

#[pyfunction]
pub(crate) fn mixed_simplify(
    py: Python<'_>,
    features: Packed,
    tolerance: f64,
    min_area: f64,
    settings: CallSettings,
) -> PyResult<Written> {
    watched(py, |monitor| {
        let features = &features.read()?;
        let rows = with_layers!(settings, monitor, [features], true, |engine, one| {
            let rows = mixed::simplify(&engine.clone().with_min_area(min_area)?, &one[0], tolerance)?;
            Ok(Numbers::mixed_to_f64(engine, rows, WayBack::AsOperands)?)
        })?;
        Ok(written(&rows, &|row| features.headers[row]))
    })
}

/// Each row made valid, or `None` if it is so already and there is no grid to put it on.
#[pyfunction]
pub(crate) fn mend(
    py: Python<'_>,
    features: Packed,
    is_linework: bool,
    keeps_collapsed: bool,
    settings: CallSettings,
) -> PyResult<Vec<Option<Vec<u8>>>> {
    let mending = if is_linework { Mending::Linework } else { Mending::Structure { keeps_collapsed } };
    watched_unless(features.size() <= FEW_VERTICES, py, |monitor| {
        let (features, floats) = (&features.read()?, settings.engine(F64Kernel::new(), monitor));
        let flaws = floats.find_flaws(features.rows.iter().map(Mixed::area))?;
        let is_collapsed = |line: &Vec<[f64; 2]>| line.iter().all(|point| *point == line[0]);
        let is_left = |row: usize| {
            settings.kernel != "fixed"
                && flaws[row].is_none()
                && !features.rows[row].lines().iter().any(is_collapsed)
        };
        with_layers!(settings, monitor, [features], false, |engine, one| {
            let mended = |row: usize| -> Result<_, Error> {
                let rows = Numbers::mixed_to_f64(
                    engine,
                    vec![mixed::mend(engine, &one[0][row], mending)?],
                    WayBack::Apart,
                )?;
                Ok(written(&rows, &|_| features.headers[row]).swap_remove(0))
            };
            let row = |row| {
                (!is_left(row))
                    .then(|| mended(row).map_err(|error| CallError::in_row(error, &features.name, row)))
                    .transpose()
            };
            (0..features.rows.len()).map(row).collect()
        })
    })
}

/// The parts of each row that have its dimension.
#[pyfunction]
pub(crate) fn of_dimensions(features: Packed, dimensions: &[u8]) -> PyResult<Written> {
    let kept = |(row, dimension)| {
        let (mut own, header) = features.row(row, None)?;
        own.retain_dimensions(|other| other == dimension);
        Ok(wkb::write(&own, WkbHeader { dimension: Some(dimension), channels: [false; 2], ..header }, None))
    };
    Ok(integers(dimensions).enumerate().map(kept).collect::<CallResult<_>>()?)
}
