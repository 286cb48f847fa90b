//! What a layer's numbers are in metres, and the areas and lengths that follow.
//!
//! A projected layer is measured on its map, as surveyors do. Only where the map is far from true, as the Web's
//! Mercator is, are its features taken back to the ellipsoid.

use std::ops::Range;

use clip_io::{Crs, Transformation};
use polysweep::globe::{Ellipsoid, GeoFigure, Reprojection};
use polysweep::{Engine, Error, F64Kernel, Point};

use crate::args::Measure;
use crate::failure::Failure;

/// A map is true enough if its scale is within this factor of one. National grids are, by far.
const TRUE_ENOUGH: f64 = 1.01;

/// How closely, in metres, the edges of a map are followed on the ellipsoid.
const FLATNESS: f64 = 0.05;

/// The step, in metres on the map, from which its scale is found.
const PROBE: f64 = 1.0;

pub(super) enum Yardstick {
    Unknown,
    Degrees(Ellipsoid),
    /// The metres in a unit, and the map's scale if its projection is known.
    Lengths(f64, Option<Box<MapScale>>),
}

pub(super) struct MapScale {
    name: String,
    to_degrees: Transformation,
    ellipsoid: Ellipsoid,
    /// The least and the most that the map makes of a true area within the layer, and of a true length.
    ranges: [[f64; 2]; 2],
}

impl MapScale {
    fn new(crs: &Crs, unit: f64, samples: &[Point<f64>]) -> Option<Self> {
        let to_degrees = Transformation::to_degrees(crs).ok()?;
        let [radius, flattening] = to_degrees.ellipsoid();
        let ellipsoid = Ellipsoid::new(radius, flattening).ok()?;
        // The true steps east and north that one step along each axis makes.
        let steps = |&[x, y]: &Point<f64>| {
            let here = to_degrees.apply([x, y]).filter(|place| place[1].abs() < 89.9)?;
            let [east, north] = ellipsoid.metres_per_degree(here[1]).map(|metres| metres / PROBE);
            let step = |point| {
                let there = to_degrees.apply(point)?;
                Some([
                    ((there[0] - here[0] + 180.0).rem_euclid(360.0) - 180.0) * east,
                    (there[1] - here[1]) * north,
                ])
            };
            Some([step([x + PROBE / unit, y])?, step([x, y + PROBE / unit])?])
        };
        let mut ranges = [[f64::INFINITY, 0.0_f64]; 2];
        for [[a, b], [c, d]] in samples.iter().filter_map(steps) {
            // The half axes of the ellipse that a small circle on the map is on the ground.
            let (sum, difference) = ((a + d).hypot(b - c), (a - d).hypot(b + c));
            let (long, short) = ((sum + difference) / 2.0, (sum - difference).abs() / 2.0);
            for (range, scales) in
                ranges.iter_mut().zip([[1.0 / (long * short); 2], [1.0 / long, 1.0 / short]])
            {
                *range = [range[0].min(scales[0]), range[1].max(scales[1])];
            }
        }
        Some(Self { name: crs.to_string(), to_degrees, ellipsoid, ranges })
    }

    /// The scale that is furthest from one, unless all are true enough.
    fn worst(&self, what: Measure) -> Option<f64> {
        let [least, most] = self.ranges[what as usize];
        (most.max(least.recip()) > TRUE_ENOUGH).then_some(if most * least > 1.0 { most } else { least })
    }
}

impl Yardstick {
    /// `samples` are some of the layer's vertices.
    pub(super) fn new(crs: Option<&Crs>, samples: &[Point<f64>]) -> Result<Self, Error> {
        let Some(crs) = crs else { return Ok(Self::Unknown) };
        Ok(match (crs.ellipsoid_of_degrees(), crs.metres_per_unit()) {
            (Some([radius, flattening]), _) => Self::Degrees(Ellipsoid::new(radius, flattening)?),
            (_, Some(unit)) => Self::Lengths(unit, MapScale::new(crs, unit, samples).map(Box::new)),
            _ => Self::Unknown,
        })
    }

    fn scale(&self) -> Option<&MapScale> {
        if let Self::Lengths(_, scale) = self { scale.as_deref() } else { None }
    }

    /// Whether a share of a feature differs between the map and the globe.
    pub(super) fn is_uneven(&self) -> bool {
        let varies = |scale: &MapScale| scale.ranges[0][1] > TRUE_ENOUGH * scale.ranges[0][0];
        matches!(self, Self::Degrees(_)) || self.scale().is_some_and(varies)
    }

    /// Whether the map is too far from true to be measured on.
    pub(super) fn is_false(&self, what: Measure) -> bool {
        self.scale().is_some_and(|scale| scale.worst(what).is_some())
    }

    pub(super) fn column_name(&self, what: Measure) -> &'static str {
        (if matches!(self, Self::Unknown) { ["area", "length"] } else { ["area_m2", "length_m"] })
            [what as usize]
    }

    /// What there is to say about the map's scale, if there are these measures or flags with units.
    pub(super) fn remarks(&self, measures: &[Measure], has_units: bool) -> Vec<String> {
        let Some(scale) = self.scale() else {
            let is_unchecked = matches!(self, Self::Lengths(..)) && !measures.is_empty();
            return Vec::from_iter(
                is_unchecked.then(|| "measured on its map, whose scale is not known here".into()),
            );
        };
        let stretch = |what: Measure| {
            let (name, noun) = (&scale.name, ["areas", "lengths"][what as usize]);
            scale.worst(what).map(|worst| {
                format!("{name} shows {noun} at {worst:.2} times their size in parts of the layer")
            })
        };
        let measured = measures
            .iter()
            .filter_map(|&what| Some(format!("{}, so they are measured on the ellipsoid", stretch(what)?)));
        let converted = stretch(Measure::Length).filter(|_| has_units).map(|stretch| {
            format!("{stretch}, and a length with a unit is taken on that map; for true ones, convert --to-crs EPSG:4326 first")
        });
        measured.chain(converted).collect()
    }

    /// A measure of each figure. That of a projected layer is taken on its map, unless `is_on_globe`.
    pub(super) fn measure(
        &self,
        engine: &Engine<F64Kernel>,
        figures: &[GeoFigure],
        what: Measure,
        is_on_globe: bool,
    ) -> Result<Vec<f64>, Failure> {
        if let (Self::Lengths(unit, Some(scale)), true) = (self, is_on_globe) {
            let project = |point| scale.to_degrees.apply(point);
            let moved = Reprojection::new(&project, [Some(*unit), None])
                .with_flatness(FLATNESS)
                .apply(engine, figures);
            let moved = moved.map_err(|error| {
                Failure::Input(format!("cannot be measured, as {error}; --ignore-crs measures in the plane"))
            })?;
            return Self::Degrees(scale.ellipsoid).measure(engine, &moved.figures, what, true);
        }
        let one = |engine: &Engine<F64Kernel>, figure: &GeoFigure| match (self, what) {
            (Self::Degrees(ellipsoid), Measure::Area) => ellipsoid.area(engine, figure),
            (Self::Degrees(ellipsoid), Measure::Length) => ellipsoid.length(engine, figure),
            (Self::Lengths(unit, _), Measure::Area) => Ok(in_plane(engine, figure, what)? * unit * unit),
            (Self::Lengths(unit, _), Measure::Length) => Ok(in_plane(engine, figure, what)? * unit),
            (Self::Unknown, _) => in_plane(engine, figure, what),
        };
        let fill = |engine: &Engine<F64Kernel>, range: Range<usize>, all: &mut Vec<f64>| {
            figures[range].iter().try_for_each(|figure| one(engine, figure).map(|value| all.push(value)))
        };
        engine.in_shares(figures.len(), fill, Vec::append).map_err(|error| match Failure::from(error) {
            Failure::Usage(cause) => Failure::Input(format!("cannot be measured, as {cause}")),
            other => other,
        })
    }
}

fn in_plane(engine: &Engine<F64Kernel>, figure: &GeoFigure, what: Measure) -> Result<f64, Error> {
    let region = engine.repair(&figure.polygons)?;
    if what == Measure::Area {
        return Ok(region.area() + 0.0);
    }
    let rings = region.iter().flat_map(|polygon| polygon.rings());
    let of_rings = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let of_lines = figure.lines.iter().flat_map(|line| line.iter().zip(line.iter().skip(1)));
    Ok(of_rings.chain(of_lines).fold(0.0, |sum, (a, b)| sum + (b[0] - a[0]).hypot(b[1] - a[1])))
}
