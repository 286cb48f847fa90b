//! The functions that work on whole layers.

use polysweep::layers::{self, Cleaning, How, Rows, Winner, pairwise};
use polysweep::{Engine, F64Kernel};
use pyo3::prelude::*;

use crate::failure::{CallError, CallResult};
use crate::features::ReadRows;
use crate::job::watched;
use crate::options::{CallSettings, Numbers, with_engine};
use crate::ragged::{Array, FlatRows, Regions, integers};

/// Some layers in the engine's numbers. On a grid their rows are rounded `together`, or else each by itself.
fn read<'a, K: Numbers>(
    engine: &Engine<K>,
    columns: &[&'a FlatRows],
    together: bool,
) -> CallResult<Vec<ReadRows<'a, K::Scalar>>> {
    match together {
        true => K::layers_from_f64(engine, columns),
        false => columns.iter().map(|column| column.read(engine.kernel())).collect(),
    }
}

/// The way back, for rows that were [`read`] likewise.
fn write<K: Numbers>(engine: &Engine<K>, rows: &Rows<K::Scalar>, together: bool) -> CallResult<Regions> {
    Ok(if together { K::coverage_to_f64(engine, rows) } else { K::rows_to_f64(engine, rows) }?)
}

pub(crate) fn how_of(name: &str) -> CallResult<How> {
    match name {
        "intersection" => Ok(How::Intersection),
        "union" => Ok(How::Union),
        "identity" => Ok(How::Identity),
        "difference" => Ok(How::Difference),
        "symmetric_difference" => Ok(How::SymmetricDifference),
        other => Err(CallError::argument(format!("there is no overlay '{other}'"))),
    }
}

/// The `Rule` of `_overlay.py`.
#[pyfunction]
pub(crate) fn rule(how: &str) -> PyResult<(bool, Vec<usize>, bool)> {
    let how = how_of(how)?;
    Ok((how.has_pairs(), (0..2).filter(|&side| how.has_remainders_of(side)).collect(), how.has_columns_of(1)))
}

#[pyfunction]
pub(crate) fn column_names(columns: Vec<(usize, String)>) -> Vec<String> {
    layers::column_names(&Vec::from_iter(columns.iter().map(|(side, name)| (*side, name.as_str()))))
}

/// The order of rows with these features, which are as [`overlay`] gives them.
#[pyfunction]
pub(crate) fn row_order(first: &[u8], second: &[u8]) -> Array {
    let origins = integers(first).zip(integers(second)).map(<[usize; 2]>::from);
    Array::from_iter(layers::row_order(
        origins.map(|both| both.map(|own| (own != usize::MAX).then_some(own))),
    ))
}

/// The rows, and the feature of each in either layer, which is -1 if it has none.
#[pyfunction]
pub(crate) fn overlay(
    py: Python<'_>,
    how: &str,
    first: FlatRows,
    second: FlatRows,
    is_coverage: bool,
    settings: CallSettings,
) -> PyResult<(Regions, Array, Array)> {
    let how = how_of(how)?;
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&first, &second], |engine| {
            let both = read(engine, &[&first, &second], is_coverage)?;
            let both = [both[0].iter(), both[1].iter()];
            let found = if is_coverage {
                layers::overlay(engine, both, how)
            } else {
                pairwise::overlay(engine, both, how)
            }?;
            let features = |layer| found.features(layer).map(|own| own.unwrap_or(usize::MAX)).collect();
            Ok((write(engine, found.rows(), is_coverage)?, features(0), features(1)))
        })
    })
}

#[pyfunction]
pub(crate) fn clip(
    py: Python<'_>,
    column: FlatRows,
    mask: FlatRows,
    is_coverage: bool,
    settings: CallSettings,
) -> PyResult<Regions> {
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&column, &mask], |engine| {
            let both = read(engine, &[&column, &mask], is_coverage)?;
            let clip = if is_coverage { layers::clip } else { pairwise::clip };
            write(engine, &clip(engine, both[0].iter(), both[1].iter())?, is_coverage)
        })
    })
}

/// The pairs that have a line or a point in common that bounds none of their common area.
#[pyfunction]
pub(crate) fn contacts(
    py: Python<'_>,
    first: FlatRows,
    second: FlatRows,
    settings: CallSettings,
) -> PyResult<Vec<[usize; 2]>> {
    watched(py, |monitor| {
        let engine = settings.engine(F64Kernel::new(), monitor);
        let [first, second] = [first.read(engine.kernel())?, second.read(engine.kernel())?];
        Ok(pairwise::contacts(&engine, [first.iter(), second.iter()])?)
    })
}

/// Whether the edges of one layer cross those of the other more often than the limit.
#[pyfunction]
pub(crate) fn cross_too_often(
    py: Python<'_>,
    first: FlatRows,
    second: FlatRows,
    settings: CallSettings,
) -> PyResult<bool> {
    watched(py, |monitor| {
        let engine = settings.engine(F64Kernel::new(), monitor);
        let [first, second] = [first.read(engine.kernel())?, second.read(engine.kernel())?];
        Ok(pairwise::cross_too_often(&engine, [first.iter(), second.iter()])?)
    })
}

/// The union of each group. If they `are_neighbours`, a border between two is rounded alike in both.
#[pyfunction]
pub(crate) fn dissolve(
    py: Python<'_>,
    column: FlatRows,
    groups: &[u8],
    are_neighbours: bool,
    settings: CallSettings,
) -> PyResult<Regions> {
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&column], |engine| {
            let features = &read(engine, &[&column], are_neighbours)?[0];
            let rows = layers::dissolve(engine, features.iter(), &Vec::from_iter(integers(groups)))?;
            write(engine, &rows, are_neighbours)
        })
    })
}

/// A disputed piece: its kind, the row that got it, and its area.
type DisputeRow = (String, Option<usize>, f64);

/// What a cleaning gives.
#[derive(IntoPyObject)]
pub(crate) struct CleaningReport {
    rows: Regions,
    /// The features that lost everything.
    emptied: Vec<usize>,
    is_cut_short: bool,
    pieces: Regions,
    disputes: Vec<DisputeRow>,
    /// How many rows had a claim to each piece, and those.
    claims: (Array, Array),
}

/// The `Cleaning` of `_frames.py`.
#[derive(FromPyObject)]
pub(crate) struct CleaningRequest {
    gap_width: f64,
    winner: String,
    min_area: f64,
    closes_cracks: bool,
    lists_disputes: bool,
}

#[pyfunction]
pub(crate) fn clean(
    py: Python<'_>,
    column: FlatRows,
    request: CleaningRequest,
    settings: CallSettings,
) -> PyResult<CleaningReport> {
    let winner = match request.winner.as_str() {
        "longest_border" => Winner::LongestBorder,
        "largest_area" => Winner::LargestArea,
        "first" => Winner::First,
        other => {
            let known = "'longest_border', 'largest_area' or 'first'";
            return Err(CallError::argument(format!("winner must be {known}, not '{other}'")).into());
        }
    };
    let cleaning = Cleaning::new(request.gap_width)
        .with_winner(winner)
        .with_cracks_closed(request.closes_cracks)
        .with_disputes_listed(request.lists_disputes);
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&column], |engine| {
            let tidying = engine.clone().with_min_area(request.min_area)?;
            let cleaned = layers::clean(&tidying, read(engine, &[&column], true)?[0].iter(), &cleaning)?;
            let disputes = cleaned.disputes.iter();
            let claimants = disputes.clone().map(|own| &own.claimants);
            Ok(CleaningReport {
                rows: Numbers::coverage_to_f64(engine, &cleaned.rows)?,
                emptied: cleaned.emptied,
                is_cut_short: cleaned.is_cut_short,
                pieces: Numbers::rows_to_f64(engine, &cleaned.pieces)?,
                disputes: disputes.map(|own| (own.kind.to_string(), own.winner, own.area)).collect(),
                claims: (
                    claimants.clone().map(|own| own.len()).collect(),
                    claimants.flatten().copied().collect(),
                ),
            })
        })
    })
}

#[pyfunction]
pub(crate) fn simplify(
    py: Python<'_>,
    column: FlatRows,
    tolerance: f64,
    min_area: f64,
    settings: CallSettings,
) -> PyResult<Regions> {
    watched(py, |monitor| {
        with_engine!(settings, monitor, [&column], |engine| {
            let tidying = engine.clone().with_min_area(min_area)?;
            let rows = layers::simplify(&tidying, read(engine, &[&column], true)?[0].iter(), tolerance)?;
            Ok(Numbers::coverage_to_f64(engine, &rows)?)
        })
    })
}
