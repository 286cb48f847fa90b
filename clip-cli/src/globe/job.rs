//! The work in metres on a layer in degrees, where no one factor turns the one into the other.

use std::collections::HashMap;

use clip_io::{FileNumber, Layer};
use polysweep::globe::{Ellipsoid, GeoFigure, GeoOffset};
use polysweep::layers::{self, Paths, Rows};
use polysweep::{Engine, F64Kernel, Shape};

use super::figures::{AnyLayer, bounds};
use super::gauge::Yardstick;
use super::{Survey, has_unit};
use crate::args::{Command, KernelName, OffsetArguments, StrayName};
use crate::failure::Failure;
use crate::kernels::direct;
use crate::operands::{Arrangement, Operands};
use crate::outcome::{Outcome, Product};
use crate::request::Request;
use crate::task::{LayerTask, Task};
use crate::work::{Work, nearest};

/// If a gap shrinks to less than this share of itself somewhere in the layer, that gets a warning.
const NOTABLE_SHRINKING: f64 = 0.8;

pub(crate) struct GlobeJob<'a> {
    command: &'a Command,
    ellipsoid: Ellipsoid,
    figures: Vec<GeoFigure>,
    /// For each row of an offset, in metres.
    distances: Vec<f64>,
}

impl<'a> GlobeJob<'a> {
    /// `None` unless the layer is in degrees, and the command's own length in metres. Otherwise it takes the geometry.
    pub(crate) fn new<N: FileNumber>(
        request: &'a Request<'_>,
        survey: &Survey,
        layer: &mut Layer<N>,
        layout: &Arrangement,
    ) -> Result<Option<Self>, Failure> {
        let flag = match request.command {
            Command::Offset(_) => "distance",
            Command::Simplify { .. } => "tolerance",
            Command::Clean(_) => "gap",
            _ => return Ok(None),
        };
        let (&Yardstick::Degrees(ellipsoid), true) = (&survey.gauge, has_unit(request.options, flag)) else {
            return Ok(None);
        };
        if request.options.kernel != KernelName::F64 {
            return Err(Failure::Usage(format!(
                "--{flag} with a unit needs --kernel f64 on longitude and latitude; convert can put the result on a --grid"
            )));
        }
        if matches!(request.command, Command::Offset(offset) if offset.stray != StrayName::Either) {
            return Err(Failure::usage(
                "--stray needs a plane; convert the layer to a projected system with --to-crs first",
            ));
        }
        let figures = layer.figures();
        layer.take_shapes();
        Ok(Some(Self { command: request.command, ellipsoid, figures, distances: layout.distances.clone() }))
    }

    pub(crate) fn run(&self, work: &Work<'_>) -> Result<Outcome<f64>, Failure> {
        match self.command {
            Command::Offset(arguments) => self.offset(arguments, work).map(Outcome::from),
            _ => self.on_narrowed_map(work),
        }
    }

    fn offset(&self, arguments: &OffsetArguments, work: &Work<'_>) -> Result<Product<f64>, Failure> {
        let style =
            GeoOffset::new(self.ellipsoid).with_join(arguments.join.into()).with_cap(arguments.cap.into());
        let style = style.with_side(arguments.side.into()).with_mitre_limit(arguments.mitre_limit)?;
        let style = work.flatness.into_iter().try_fold(style, GeoOffset::with_flatness)?;
        let style = arguments.taper.into_iter().try_fold(style, GeoOffset::with_taper)?;
        let kernel = F64Kernel::with_epsilon(nearest(work.options.epsilon.as_ref()))?;
        let whole = (!arguments.is_for_each()).then(|| joined(&self.figures));
        let figure =
            |row: usize| whole.as_ref().unwrap_or_else(|| &self.figures[row / arguments.rows_each()]);
        let jobs =
            Vec::from_iter(self.distances.iter().enumerate().map(|(row, &metres)| (figure(row), metres)));

        let mut regions = Vec::new();
        if arguments.opening || arguments.closing {
            let smooth = if arguments.opening { GeoOffset::opening } else { GeoOffset::closing };
            for (row, &(figure, radius)) in jobs.iter().enumerate() {
                regions.push(smooth(&style, &work.nth(row, jobs.len()).engine(&kernel)?, figure, radius));
            }
        } else if arguments.bands {
            let count = jobs.len() / arguments.rows_each();
            for (at, rows) in jobs.chunks(arguments.rows_each()).enumerate() {
                match style.bands(&work.nth(at, count).engine(&kernel)?, rows[0].0, &arguments.distance) {
                    Ok(bands) => regions.extend(bands.into_iter().map(Ok)),
                    Err(error) => regions.extend(vec![Err(error); rows.len()]),
                }
            }
        } else if let [(figure, metres)] = jobs[..] {
            regions.push(style.apply(&work.engine(&kernel)?, figure, metres));
        } else {
            regions = style.each(&work.engine(&kernel)?, &jobs);
        }
        let mut regions = arguments.gathered(regions)?;
        Ok(if arguments.gives_rows() {
            Product::Regions(regions)
        } else {
            Product::Region(regions.pop().unwrap_or_default())
        })
    }

    /// Simplifies or cleans with the longitudes drawn together, so that a degree is as long on both axes at the latitude
    /// nearest to the equator. Elsewhere the tolerance or the gap comes out smaller, and never larger.
    fn on_narrowed_map(&self, work: &Work<'_>) -> Result<Outcome<f64>, Failure> {
        let [[_, south], [_, north]] =
            bounds(self.figures.iter().flat_map(GeoFigure::vertices)).unwrap_or_default();
        let [wide, narrow] = [0.0_f64.clamp(south, north), south.abs().max(north.abs())];
        let [wide, narrow] = [wide, narrow].map(|latitude| self.ellipsoid.metres_per_degree(latitude));
        let (metres, factor) = (narrow[1], (wide[0] / narrow[1]).max(1e-6));
        let task = Task::Layers(match self.command {
            Command::Simplify { tolerance, .. } => LayerTask::Simplify { tolerance: tolerance / metres },
            Command::Clean(clean) => LayerTask::Clean(clean.cleaning(clean.gap / metres)),
            _ => LayerTask::Repair,
        });

        // A vertex that is kept gets its own bits back.
        let (mut input, mut longitudes) = (Operands::default(), HashMap::new());
        for figure in &self.figures {
            let mut shape = figure.polygons.fill().into_iter().fold(Shape::new(), Shape::with_fill);
            figure.polygons.polygons().for_each(|rings| {
                shape.push_polygon(rings.map(|ring| ring.iter().map(|&[x, y]| [x * factor, y])))
            });
            longitudes.extend(figure.vertices().map(|[x, _]| ((x * factor).to_bits(), x)));
            input.shapes.push(shape);
        }
        input.paths = moved(&self.paths(), &|&[x, y]| [x * factor, y]);
        let [computing, restoring] = work.split(0.8);
        let mut outcome = direct::floating(&task, &input, &computing)?;
        let Product::Records(records) = &mut outcome.product else { return Ok(outcome) };
        let engine = Engine::new(F64Kernel::new())
            .with_threads(work.options.threads.into())
            .with_monitor(restoring.monitor);
        let point = |&[x, y]: &[f64; 2]| [longitudes.get(&x.to_bits()).copied().unwrap_or(x / factor), y];
        let restored = |rows: &Rows<f64>| {
            let shapes = rows.iter().map(|row| {
                let mut shape = Shape::new();
                row.polygons()
                    .for_each(|own| shape.push_polygon(own.rings().map(|ring| ring.iter().map(point))));
                shape
            });
            layers::repair(&engine, shapes)
        };
        records.polygons = restored(&records.polygons)?;
        records.paths = if records.cleanup.is_some() { self.paths() } else { moved(&records.paths, &point) };
        if let Some(cleanup) = &mut records.cleanup {
            cleanup.pieces = restored(&cleanup.pieces)?;
            let moved = cleanup.moved.iter_mut().map(|moved| &mut moved.area);
            moved
                .chain(cleanup.disputes.iter_mut().map(|dispute| &mut dispute.area))
                .for_each(|area| *area /= factor);
        }
        let share = narrow[0] / wide[0];
        let shrinking = (records.cleanup.is_some() && share < NOTABLE_SHRINKING).then(|| {
            format!("the layer spans so many latitudes that, from east to west, --gap counts only {:.0}% at its furthest", 100.0 * share)
        });
        outcome.warning =
            outcome.warning.into_iter().chain(shrinking).reduce(|first, next| format!("{first}; {next}"));
        Ok(outcome)
    }

    /// The lines and points of each feature, if any has some.
    fn paths(&self) -> Paths<f64> {
        let mut paths = Paths::new();
        if self.figures.iter().any(|figure| !(figure.lines.is_empty() && figure.points.is_empty())) {
            for figure in &self.figures {
                let own = figure.lines.iter().map(Vec::as_slice).chain(figure.points.chunks(1));
                paths.push(own.map(|path| path.iter().copied()));
            }
        }
        paths
    }
}

fn moved(paths: &Paths<f64>, place: &dyn Fn(&[f64; 2]) -> [f64; 2]) -> Paths<f64> {
    let mut moved = Paths::new();
    paths.iter().for_each(|row| moved.push(row.map(|path| path.iter().map(place))));
    moved
}

/// All figures as one, under the rule that all of a file's have.
fn joined(figures: &[GeoFigure]) -> GeoFigure {
    let mut whole = figures.first().cloned().unwrap_or_default();
    for figure in figures.iter().skip(1) {
        figure
            .polygons
            .polygons()
            .for_each(|rings| whole.polygons.push_polygon(rings.map(|ring| ring.iter().copied())));
        whole.lines.extend_from_slice(&figure.lines);
        whole.points.extend(&figure.points);
    }
    whole
}
