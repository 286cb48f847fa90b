//! Offsets, by the names that shapely has for their options.

use std::time::Instant;

use polysweep::offset::{
    Cap, DEFAULT_MITRE_LIMIT, Figure, Join, Offset, Side, Stray, Subject, check_batch, flatness_for_edges,
};
use polysweep::{Engine, Error, F64Kernel, Monitor, Operand};
use pyo3::prelude::*;

use crate::failure::blamed;
use crate::features::{ReadRow, ReadRows};
use crate::job::{BETWEEN_SIGNAL_CHECKS, caught, watched_unless};
use crate::options::{CallSettings, Numbers, row_by_row, with_engine};
use crate::ragged::{FlatRows, floats, integers};
use crate::shapes::{FEW_VERTICES, SMALL_ROW};
use crate::wkb;

/// How many times over the results are held at most: once here, and under three times by shapely, with its room for Z.
const COPIES: usize = 4;

/// The offsets of so many small rows are handed over before the next are made, which then reuse their memory.
const ROWS_AT_ONCE: usize = 2048;

/// The `Style` of `_buffer.py`, which has checked its names.
#[derive(FromPyObject)]
pub(crate) struct Style {
    quad_segs: usize,
    cap: String,
    join: String,
    mitre_limit: f64,
    pub(crate) is_single_sided: bool,
    pub(crate) flatness: Option<f64>,
    stray: String,
}

impl Style {
    pub(crate) fn cap(&self) -> Cap {
        match self.cap.as_str() {
            "flat" => Cap::Flat,
            "square" => Cap::Square,
            _ => Cap::Round,
        }
    }

    pub(crate) fn join(&self) -> Join {
        match self.join.as_str() {
            "mitre" => Join::Mitre,
            "bevel" => Join::Bevel,
            "square" => Join::Square,
            _ => Join::Round,
        }
    }

    /// The limit counts, and is checked, only for mitres.
    pub(crate) fn mitre_limit(&self) -> f64 {
        if self.join() == Join::Mitre { self.mitre_limit } else { DEFAULT_MITRE_LIMIT }
    }

    fn offset(&self) -> Result<Offset, Error> {
        let offset =
            Offset::new().with_cap(self.cap()).with_join(self.join()).with_mitre_limit(self.mitre_limit())?;
        let offset = offset.with_stray(match self.stray.as_str() {
            "outside" => Stray::Outside,
            "inside" => Stray::Inside,
            _ => Stray::Either,
        });
        self.flatness.map_or(Ok(offset), |flatness| offset.with_flatness(flatness))
    }

    /// The offset to take of a geometry at a distance, and how far. The distance's sign may choose a side of lines.
    fn plan(&self, offset: Offset, has_area: bool, distance: f64) -> Result<(Offset, f64), Error> {
        let offset = offset
            .with_flatness(self.flatness.unwrap_or_else(|| flatness_for_edges(self.quad_segs, distance)))?;
        let side = if distance < 0.0 { Side::Right } else { Side::Left };
        Ok(if self.is_single_sided && !has_area {
            (offset.with_side(side), distance.abs())
        } else {
            (offset, distance)
        })
    }
}

/// The offset of each of the `rows` at its distance. A row has its polygons in `areas`, and in `lines` a ring for each
/// of its lines and points. The results go to `take`, a stretch at a time.
#[pyfunction]
pub(crate) fn buffer(
    areas: FlatRows,
    lines: FlatRows,
    rows: &[u8],
    distances: &[u8],
    style: Style,
    settings: CallSettings,
    take: &Bound<'_, PyAny>,
) -> PyResult<()> {
    caught(|| {
        with_engine!(settings, &Monitor::new(), [&areas, &lines], |engine| {
            Ok(offsets(engine, [&areas, &lines], [rows, distances], &style, take))
        })
    })?
}

/// [`buffer`] of one small geometry with the default settings, at the least cost. It gives `None` for any other, and
/// leaves errors to that function too.
#[pyfunction]
pub(crate) fn buffer_one(geometry: &[u8], distance: f64, style: Style) -> PyResult<Option<Vec<u8>>> {
    let offset = || -> Option<_> {
        let is_small = distance.is_finite()
            && geometry.len().saturating_mul(style.quad_segs) <= 8 * FEW_VERTICES * size_of::<[f64; 2]>();
        let ((given, header), engine) =
            (wkb::read(is_small.then_some(geometry)?, None).ok()?, Engine::new(F64Kernel::new()));
        let (offset, distance) =
            style.plan(style.offset().ok()?, given.dimension() == Some(2), distance).ok()?;
        let mut figure = Figure::new();
        given.area().polygons().for_each(|rings| figure.push_polygon(rings.map(|ring| ring.iter().copied())));
        given.lines().iter().for_each(|line| figure.push_line(line.iter().copied()));
        given.points().iter().for_each(|&point| figure.push_point(point));
        let region = match wkb::has_paths(&given) {
            true => offset.apply(&engine, &figure, distance),
            false => offset.apply(&engine, given.area(), distance),
        };
        Some(wkb::write_region(&region.ok()?, header.srid))
    };
    Ok(caught(|| Ok(offset()))?)
}

/// A row's polygons where they are, and a copy of its lines and points.
struct RowSubject<'a, S: Clone> {
    area: ReadRow<'a, S>,
    lines: Figure<S>,
}

impl<S: Clone + PartialEq + Send + Sync> Subject for RowSubject<'_, S> {
    type Scalar = S;

    fn polygons(&self) -> impl Operand<Scalar = S> {
        &self.area
    }

    fn figure(&self) -> Option<&Figure<S>> {
        Some(&self.lines)
    }
}

impl<'a, S: Clone + PartialEq> RowSubject<'a, S> {
    fn new([areas, lines]: &'a [ReadRows<'_, S>; 2], row: usize) -> Self {
        let mut figure = Figure::new();
        lines.get(row).polygons().flatten().for_each(|line| match line {
            [point] => figure.push_point(point.clone()),
            _ => figure.push_line(line.iter().cloned()),
        });
        Self { area: areas.get(row), lines: figure }
    }
}

fn offsets<K: Numbers>(
    engine: &Engine<K>,
    [areas, lines]: [&FlatRows; 2],
    [rows, distances]: [&[u8]; 2],
    style: &Style,
    take: &Bound<'_, PyAny>,
) -> PyResult<()> {
    let monitored = |monitor: &Monitor| engine.clone().with_monitor(monitor.clone());
    let is_short = integers(rows).len().max(1).saturating_mul(areas.vertex_count() + lines.vertex_count())
        <= FEW_VERTICES;
    let (given, plans) = watched_unless(is_short, take.py(), |monitor| {
        let (given, offset) = ([areas.read(engine.kernel())?, lines.read(engine.kernel())?], style.offset()?);
        let mut plans = Vec::with_capacity(integers(rows).len());
        for (row, distance) in integers(rows).zip(floats(distances)) {
            let (offset, distance) = style.plan(offset, given[0].get(row).polygons().len() > 0, distance)?;
            plans.push((offset, row, distance));
        }
        let job = |at: usize| (plans[at].0, RowSubject::new(&given, plans[at].1), plans[at].2);
        check_batch(&monitored(monitor), plans.len(), COPIES, job)?;
        Ok((given, plans))
    })?;
    let apply = |engine: &Engine<K>, job: usize| {
        let (offset, row, distance) = plans[job];
        offset.apply(engine, &RowSubject::new(&given, row), distance)
    };
    // At the end of each stretch, all threads would wait for a large row.
    let stretch = if given.iter().all(|own| own.largest() <= SMALL_ROW) { ROWS_AT_ONCE } else { usize::MAX };
    let mut is_quick = false;
    for first in (0..plans.len()).step_by(stretch) {
        let start = Instant::now();
        let regions = watched_unless(is_quick, take.py(), |monitor| {
            let (engine, count) = (monitored(monitor), stretch.min(plans.len() - first));
            row_by_row(&engine, count, |engine, at| apply(engine, first + at))
                .map_err(|error| blamed(error, "the result", first + count, |job| apply(&engine, job)))
        })?;
        // Python sees Ctrl-C in `take`, which is soon enough if the next stretch is like this one. With a flatness it
        // may not be, since the arcs then grow with the distance.
        is_quick = style.flatness.is_none() && start.elapsed() < BETWEEN_SIGNAL_CHECKS;
        take.call1((regions,))?;
    }
    Ok(())
}
