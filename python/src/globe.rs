//! Metres on longitude and latitude, for `polysweep.globe`. All of it is in `f64`.

use std::ops::Range;

use polysweep::globe::{Ellipsoid, GeoFigure, GeoOffset};
use polysweep::offset::Side;
use polysweep::{Engine, F64Kernel, layers};
use pyo3::prelude::*;

use crate::buffer::Style;
use crate::failure::{CallError, CallResult};
use crate::job::watched;
use crate::options::CallSettings;
use crate::ragged::{Array, FlatRows, Regions, floats, integers};

/// The results of so many rows are made before they are flattened, so that few are held twice.
const ROWS_AT_ONCE: usize = 1 << 14;

/// The `Figures` of `globe.py`. A row has its polygons in `areas`, and in `paths` a ring for each line and point.
#[derive(FromPyObject)]
pub(crate) struct Figures {
    areas: FlatRows,
    paths: FlatRows,
    /// The radius at the equator, and the flattening.
    ellipsoid: (f64, f64),
    settings: CallSettings,
}

impl Figures {
    /// Runs a job on the checked figures, without the GIL.
    fn with<T: Send>(
        &self,
        py: Python<'_>,
        job: impl Fn(&Engine<F64Kernel>, Ellipsoid, Vec<GeoFigure>) -> CallResult<T> + Sync,
    ) -> PyResult<T> {
        watched(py, |monitor| {
            let engine = self.settings.engine(F64Kernel::with_epsilon(self.settings.epsilon)?, monitor);
            job(&engine, Ellipsoid::new(self.ellipsoid.0, self.ellipsoid.1)?, self.read(engine.kernel())?)
        })
    }

    fn read(&self, kernel: &F64Kernel) -> CallResult<Vec<GeoFigure>> {
        let (areas, paths) = (self.areas.read(kernel)?, self.paths.read(kernel)?);
        let figure = |row: usize| {
            let mut figure = GeoFigure::new();
            for rings in areas.get(row).polygons() {
                figure
                    .polygons
                    .push_polygon(rings.map(|ring| ring[..ring.len().saturating_sub(1)].iter().copied()));
            }
            paths.get(row).polygons().flatten().for_each(|path| match path {
                [point] => figure.points.push(*point),
                _ => figure.lines.push(path.to_vec()),
            });
            let blame = |fault| {
                CallError::in_row(
                    CallError::new("CoordinateError", format!("{fault}")),
                    &self.areas.name,
                    row,
                )
            };
            figure.check().map(|()| figure).map_err(blame)
        };
        (0..areas.len()).map(figure).collect()
    }
}

/// The offset of each of the `rows` by its metres.
#[pyfunction]
pub(crate) fn globe_buffer(
    py: Python<'_>,
    figures: Figures,
    rows: &[u8],
    metres: &[u8],
    style: Style,
) -> PyResult<Regions> {
    let jobs = Vec::from_iter(integers(rows).zip(floats(metres)));
    figures.with(py, |engine, ellipsoid, figures| {
        let offset = GeoOffset::new(ellipsoid).with_cap(style.cap()).with_join(style.join());
        let offset = style
            .flatness
            .into_iter()
            .try_fold(offset.with_mitre_limit(style.mitre_limit())?, GeoOffset::with_flatness)?;
        let side = |&(row, metres): &(usize, f64)| match style.is_single_sided
            && figures[row].polygons.vertex_count() == 0
        {
            true if metres < 0.0 => Side::Right,
            true => Side::Left,
            false => Side::Both,
        };
        let (mut regions, mut done) = (Regions::default(), 0);
        for alike in jobs.chunk_by(|a, b| side(a) == side(b)).flat_map(|alike| alike.chunks(ROWS_AT_ONCE)) {
            let side = side(&alike[0]);
            let job = |&(row, metres): &(usize, f64)| {
                (&figures[row], if side == Side::Both { metres } else { metres.abs() })
            };
            for region in offset.with_side(side).each(engine, &Vec::from_iter(alike.iter().map(job))) {
                regions.push(region.map_err(|error| CallError::in_row(error, "the result", done))?.iter());
                done += 1;
            }
        }
        Ok(regions)
    })
}

/// The square metres of each row, or else its metres.
#[pyfunction]
pub(crate) fn globe_measure(py: Python<'_>, figures: Figures, is_area: bool) -> PyResult<Vec<f64>> {
    let measure = if is_area { Ellipsoid::area } else { Ellipsoid::length };
    figures.with(py, |engine, ellipsoid, figures| {
        let fill = |engine: &Engine<F64Kernel>, rows: Range<usize>, all: &mut Vec<f64>| {
            figures[rows]
                .iter()
                .try_for_each(|figure| measure(ellipsoid, engine, figure).map(|value| all.push(value)))
        };
        Ok(engine.in_shares(figures.len(), fill, Vec::append)?)
    })
}

/// The rows cut at ±180°: their polygons, and of their lines and points the vertices, and the length and row of each.
#[pyfunction]
pub(crate) fn globe_cut(py: Python<'_>, figures: Figures) -> PyResult<(Regions, Array, Array, Array)> {
    figures.with(py, |engine, _, figures| {
        let cut = figures.iter().map(GeoFigure::cut_at_antimeridian).collect::<Result<Vec<_>, _>>();
        let cut = cut.map_err(|fault| CallError::new("CoordinateError", fault.to_string()))?;
        let (mut points, mut counts, mut rows) = (Array::default(), Array::default(), Array::default());
        for (row, figure) in cut.iter().enumerate() {
            for path in figure.lines.iter().map(Vec::as_slice).chain(figure.points.chunks(1)) {
                points.push_points(path);
                counts.push(path.len());
                rows.push(row);
            }
        }
        let polygons = layers::repair(engine, cut.iter().map(|figure| &figure.polygons))?;
        Ok(((&polygons).into(), points, counts, rows))
    })
}
