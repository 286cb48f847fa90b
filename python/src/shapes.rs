//! The functions that work on geometries.

use std::ops::Range;

use polysweep::layers::{self, pairwise};
use polysweep::mesh::{Mesh, Mesher, NO_NEIGHBOUR};
use polysweep::{Engine, Error, F64Kernel, Operation};
use pyo3::prelude::*;

use crate::failure::{CallError, blamed};
use crate::features::ReadRows;
use crate::job::{watched, watched_unless};
use crate::options::{CallSettings, Numbers, operation_of, row_by_row, with_engine};
use crate::prepared::PreparedRows;
use crate::ragged::{Array, FlatRows, Regions, integers};

/// An operation on no more vertices than this is over before anyone could press Ctrl-C.
pub(crate) const FEW_VERTICES: usize = 400;

/// A row of no more points than this is as soon read again as indexed.
pub(crate) const SMALL_ROW: usize = 48;

/// Whether a job on some pairs of rows is sure to be that short. A prepared row may be of any size.
pub(crate) fn is_short(columns: [&FlatRows; 2], pairs: &[[usize; 2]]) -> bool {
    let vertices: usize = columns.iter().map(|own| own.vertex_count()).sum();
    columns.iter().all(|own| own.held.is_empty()) && pairs.len().saturating_mul(vertices) <= FEW_VERTICES
}

/// One operation on each of the `pairs`, which are a row of `first` and one of `second` in turn.
#[pyfunction]
pub(crate) fn apply(
    py: Python<'_>,
    operation: &str,
    first: FlatRows,
    second: FlatRows,
    pairs: &[u8],
    settings: CallSettings,
) -> PyResult<Regions> {
    let operation = operation_of(operation)?;
    let positions = Vec::from_iter(integers(pairs));
    let pairs = positions.as_chunks().0;
    watched_unless(is_short([&first, &second], pairs), py, |monitor| {
        with_engine!(settings, monitor, [&first, &second], |engine| {
            if !(first.held.is_empty() && second.held.is_empty()) {
                let [a, b] = PreparedRows::of_pairs(engine, [&first, &second], pairs)?;
                let one = |engine: &Engine<_>, row: usize| {
                    engine.apply(operation, &*a.get(pairs[row][0]), &*b.get(pairs[row][1]))
                };
                return row_by_row(engine, pairs.len(), one)
                    .map_err(|error| blamed(error, "the result", pairs.len(), |row| one(engine, row)));
            }
            let [a, b] = [first.read(engine.kernel())?, second.read(engine.kernel())?];
            let retry = |row: usize| engine.apply(operation, &a.get(pairs[row][0]), &b.get(pairs[row][1]));
            each_pair(engine, operation, [&a, &b], pairs)
                .map_err(|error| blamed(error, "the result", pairs.len(), retry))
        })
    })
}

fn each_pair<K: Numbers>(
    engine: &Engine<K>,
    operation: Operation,
    [a, b]: [&ReadRows<'_, K::Scalar>; 2],
    pairs: &[[usize; 2]],
) -> Result<Regions, Error> {
    if a.largest().max(b.largest()) > SMALL_ROW {
        // This indexes each row once, however many pairs it is in.
        return K::rows_to_f64(engine, &pairwise::apply(engine, operation, [a.iter(), b.iter()], pairs)?);
    }
    let fill = |engine: &Engine<K>, own: Range<usize>, regions: &mut Regions| {
        let mut workspace = engine.workspace();
        pairs[own].iter().try_for_each(|&[first, second]| {
            K::push_row(engine, workspace.apply(operation, &a.get(first), &b.get(second))?, regions)
        })
    };
    engine.in_shares(pairs.len(), fill, Regions::append)
}

#[pyfunction]
pub(crate) fn repair(py: Python<'_>, column: FlatRows, settings: CallSettings) -> PyResult<Regions> {
    watched_unless(column.vertex_count() <= FEW_VERTICES, py, |monitor| {
        with_engine!(settings, monitor, [&column], |engine| {
            let shapes = &Numbers::layers_from_f64(engine, &[&column])?[0];
            let rows = layers::repair(engine, shapes.iter()).map_err(|error| {
                blamed(error, &column.name, shapes.len(), |row| engine.repair(&shapes.get(row)))
            })?;
            Ok(Numbers::coverage_to_f64(engine, &rows)?)
        })
    })
}

/// The rows that are not valid, each with the reason.
#[pyfunction]
pub(crate) fn flaws(
    py: Python<'_>,
    column: FlatRows,
    settings: CallSettings,
) -> PyResult<Vec<(usize, String)>> {
    watched(py, |monitor| {
        let engine = settings.engine(F64Kernel::new(), monitor);
        let flaws = engine.find_flaws(column.read(engine.kernel())?.iter())?.into_iter().enumerate();
        Ok(flaws.filter_map(|(row, flaw)| Some((row, flaw?.to_string()))).collect())
    })
}

/// The faces, how many sources each has, and those.
#[pyfunction]
pub(crate) fn faces(
    py: Python<'_>,
    column: FlatRows,
    settings: CallSettings,
) -> PyResult<(Regions, Array, Array)> {
    watched(py, |monitor| {
        let faces = with_engine!(settings, monitor, [&column], |engine| {
            Ok(Numbers::faces_to_f64(engine, engine.faces(column.read(engine.kernel())?.iter())?)?)
        })?;
        // Where the input lies deep, listing the sources is most of the work.
        let total = faces.iter().map(|face| face.sources().len()).sum();
        let mut sources = Array::with_room(total).ok_or_else(|| {
            CallError::new("LimitError", format!("there is no memory to list the faces' {total} sources"))
        })?;
        let (mut regions, mut counts) = (Regions::default(), Array::default());
        for face in &faces {
            if monitor.is_cancelled() {
                return Err(Error::Cancelled.into());
            }
            regions.push([face.polygon()].into_iter());
            counts.push(face.sources().len());
            face.sources().iter().for_each(|source| sources.push(source));
        }
        Ok((regions, counts, sources))
    })
}

/// The meshes of all rows, one after another. Each numbers its own vertices and triangles from zero.
#[derive(Default, IntoPyObject)]
pub(crate) struct Meshes {
    vertices: Array,
    triangles: Array,
    neighbours: Array,
    vertices_per_row: Array,
    triangles_per_row: Array,
}

impl Meshes {
    fn push(&mut self, mesh: &Mesh<f64>, has_neighbours: bool) {
        self.vertices.push_points(mesh.vertices());
        mesh.indices().iter().for_each(|&vertex| self.triangles.push_narrow(vertex));
        if has_neighbours {
            // Python reads them as signed.
            const { assert!(NO_NEIGHBOUR as i32 == -1) };
            mesh.neighbours().as_flattened().iter().for_each(|&other| self.neighbours.push_narrow(other));
        }
        self.vertices_per_row.push(mesh.vertices().len());
        self.triangles_per_row.push(mesh.len());
    }

    fn append(&mut self, other: &mut Self) {
        self.vertices.append(&mut other.vertices);
        self.triangles.append(&mut other.triangles);
        self.neighbours.append(&mut other.neighbours);
        self.vertices_per_row.append(&mut other.vertices_per_row);
        self.triangles_per_row.append(&mut other.triangles_per_row);
    }
}

/// Triangles must be valid as `f64`s, so they are always cut in those.
#[pyfunction]
pub(crate) fn triangulate(
    py: Python<'_>,
    column: FlatRows,
    is_delaunay: bool,
    has_neighbours: bool,
    settings: CallSettings,
) -> PyResult<Meshes> {
    watched_unless(column.vertex_count() <= FEW_VERTICES, py, |monitor| {
        let (engine, shapes) = (settings.engine(F64Kernel::new(), monitor), column.read(&F64Kernel::new())?);
        let cut = |engine: &Engine<F64Kernel>, row: usize| {
            Mesher::new(engine).with_delaunay(is_delaunay).triangulate(&shapes.get(row))
        };
        let fill =
            |engine: &Engine<F64Kernel>, mut rows: Range<usize>, meshes: &mut Meshes| -> Result<(), Error> {
                rows.try_for_each(|row| cut(engine, row).map(|mesh| meshes.push(&mesh, has_neighbours)))
            };
        let meshes = engine.in_shares(shapes.len(), fill, Meshes::append);
        meshes.map_err(|error| blamed(error, &column.name, shapes.len(), |row| cut(&engine, row)))
    })
}
