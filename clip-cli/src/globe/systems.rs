//! Brings layers into one coordinate system, and looks at those that are in degrees.

use clip_io::{Crs, NoTransformation, Transformation};
use polysweep::globe::{GeoFigure, OffGlobe, Reprojection, ReprojectionError};
use polysweep::{Engine, F64Kernel, Point};

use super::figures::{AnyLayer, PathShape};
use super::{Survey, lengths};
use crate::args::Options;
use crate::failure::Failure;
use crate::words::rounded;

/// An edge that is further than so many metres from its true image gets a warning. Its length is then some 70 km.
const NOTABLE_BEND: f64 = 100.0;

/// The way from one system to another.
pub(super) struct SystemChange {
    way: Transformation,
    pub(super) target: Crs,
    /// The metres in the unit of each system, unless that is the degree.
    units: [Option<f64>; 2],
    flatness: Option<f64>,
}

impl SystemChange {
    pub(super) fn new(
        systems: [&Crs; 2],
        samples: &[Point<f64>],
        options: &Options,
    ) -> Result<Self, NoTransformation> {
        let (way, units) =
            (Transformation::new(systems[0], systems[1], samples)?, systems.map(Crs::metres_per_unit));
        Ok(Self {
            way,
            target: systems[1].clone(),
            units,
            flatness: lengths::flatness_in_metres(options, units[0]),
        })
    }

    /// How the datum changes, as the end of a sentence.
    pub(super) fn shift(&self) -> Option<String> {
        let shift = self.way.shift()?;
        Some(match shift.accuracy {
            Some(metres) => {
                format!(" by the datum shift '{}', which is accurate to {} m", shift.name, rounded(metres))
            }
            None => format!(" by the datum shift '{}', whose accuracy here is not known", shift.name),
        })
    }

    pub(super) fn project(&self, point: Point<f64>) -> Option<Point<f64>> {
        self.way.apply(point)
    }

    /// The figures in the other system, and a remark if their edges are far from true. `place` names one of them.
    pub(super) fn apply(
        &self,
        engine: &Engine<F64Kernel>,
        figures: &[GeoFigure],
        place: &dyn Fn(usize) -> String,
    ) -> Result<(Vec<GeoFigure>, Option<String>), Failure> {
        let project = |point| self.project(point);
        let way = self
            .flatness
            .into_iter()
            .fold(Reprojection::new(&project, self.units), Reprojection::with_flatness);
        let moved = way.apply(engine, figures).map_err(|error| match error {
            ReprojectionError::Outside { figure, .. } | ReprojectionError::Torn { figure, .. } => {
                Failure::Input(format!("{}cannot be brought into {}: {error}", place(figure), self.target))
            }
            other => Failure::Input(other.to_string()),
        })?;
        let remark = (self.flatness.is_none() && moved.bend > NOTABLE_BEND).then(|| {
            let (target, bend) = (&self.target, moved.bend.round());
            format!("long edges stay straight in {target}, up to {bend} m from their true course; --flatness 1m follows that")
        });
        Ok((moved.figures, remark))
    }
}

impl Survey {
    /// Brings each layer into the system of the first that has one.
    pub(super) fn align(
        &mut self,
        layers: &mut [&mut dyn AnyLayer],
        options: &Options,
    ) -> Result<(), Failure> {
        let mut placed = layers.iter_mut().filter(|layer| layer.system().is_some());
        let Some(first) = placed.next() else { return Ok(()) };
        let Some(target) = first.system() else { return Ok(()) };
        for layer in placed {
            let Some(own) = layer.system().filter(|own| !own.is_same(target)) else { continue };
            let (name, from, into) = (layer.name(), layer.system_in_words(), first.system_in_words());
            let differs =
                format!("{name}: its coordinate system, {from}, differs from {into} of {}", first.name());
            for one in
                [&**first, &**layer].into_iter().filter(|one| one.system().is_some_and(Crs::is_geographic))
            {
                check_degrees(one)?;
            }
            let passage = SystemChange::new([own, target], &layer.samples(), options).map_err(|cause| {
                Failure::Input(format!("{differs}, and {cause}; --ignore-crs takes all numbers as they are"))
            })?;
            let place =
                |row| if layer.has_rows() { format!("{name}: feature {row}: ") } else { format!("{name}: ") };
            let (figures, remark) = passage.apply(&self.engine, &layer.figures(), &place).map_err(|failure| match failure {
                Failure::Input(cause) => Failure::Input(format!(
                    "{cause}; convert the first file with --to-crs, or take all numbers as they are with --ignore-crs"
                )),
                other => other,
            })?;
            let shift = passage.shift().unwrap_or_default();
            self.warnings.push(format!("{differs}, so it is reprojected{shift}"));
            self.warnings.extend(remark.map(|remark| format!("{name}: {remark}")));
            layer.replace(figures.into_iter().map(Some).collect(), Some(target), &|point| {
                passage.project(point)
            });
            self.reprojects = true;
        }
        Ok(())
    }
}

/// The file, and the feature or else the polygon.
fn place(layer: &dyn AnyLayer, [feature, polygon]: [usize; 2]) -> String {
    let name = layer.name();
    if layer.has_rows() { format!("{name}: feature {feature}") } else { format!("{name}: polygon {polygon}") }
}

/// Refuses a layer that has a point which is no longitude and latitude.
pub(super) fn check_degrees(layer: &dyn AnyLayer) -> Result<(), Failure> {
    let mut verdict = Ok(());
    layer.visit(&mut |numbers, _, path| {
        let checked = path.iter().copied().try_for_each(OffGlobe::check);
        verdict = checked.map_err(|fault| Failure::Input(format!("{}: {fault}", place(layer, numbers))));
        verdict.is_ok()
    });
    verdict
}

/// A line if a layer in degrees has a latitude that cannot be, or an edge that looks as if it should cross ±180°.
pub(super) fn doubt(layer: &dyn AnyLayer) -> Option<String> {
    let (crs, mut doubt) = (layer.system()?, None);
    layer.visit(&mut |numbers, kind, path| {
        // Most projected layers are told by their first point, and so cost no look into the register.
        if path.iter().any(|point| point[0].abs().max(point[1].abs()) > 720.0) {
            doubt = None;
            return false;
        }
        let is_wide = |ends: [&Point<f64>; 2]| (ends[1][0] - ends[0][0]).abs() > 180.0;
        let edges = path.iter().zip(path.iter().cycle().skip(1));
        if let Err(fault) = path.iter().copied().try_for_each(OffGlobe::check) {
            doubt = Some(format!("{}: {fault}", place(layer, numbers)));
        } else if kind != PathShape::Points && edges.map(Into::into).any(is_wide) {
            let mut figure = GeoFigure::new();
            match kind {
                PathShape::Ring => figure.polygons.push_ring(path.iter().copied()),
                _ => figure.lines.push(path.to_vec()),
            }
            doubt = figure.wrapping_edge().map(|[[from, _], [to, _]]| {
                let place = place(layer, numbers);
                format!("{place}: the edge from longitude {from} to {to} goes the long way round; if it should cross ±180°, use `repair --antimeridian` first")
            });
        }
        doubt.is_none()
    });
    doubt.filter(|_| crs.is_geographic())
}

/// Cuts a layer at ±180°. A feature that is not concerned keeps its own numbers.
pub(super) fn cut(layer: &mut dyn AnyLayer, options: &Options) -> Result<(), Failure> {
    let is_flat = |crs: &&Crs| !options.globe.ignore_crs && crs.ellipsoid_of_degrees().is_none();
    let other = layer.system().filter(is_flat).map(|crs| format!("in {crs}"));
    if let Some(other) = other.or(layer.is_drawing().then(|| "a drawing".into())) {
        let name = layer.name();
        return Err(Failure::Input(format!(
            "{name}: is {other}, and --antimeridian needs degrees of longitude and latitude"
        )));
    }
    check_degrees(layer)?;
    let changed = |figure: GeoFigure| figure.cut_at_antimeridian().ok().filter(|cut| *cut != figure);
    layer.replace(layer.figures().into_iter().map(changed).collect(), None, &Some);
    Ok(())
}
