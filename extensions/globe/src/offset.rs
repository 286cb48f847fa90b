//! Offsets in metres: the planar offset on each plate of an atlas, and the union of those.
//!
//! A polygon that is too large for a plate stays on the map of the world. Only its boundary is buffered, and that is
//! added to it or taken from it.

use std::f64::consts::{FRAC_PI_4, PI, TAU};
use std::ops::Range;

use clip_core::{Error, FillRule, Operation, Pooled, Region, Shape};
use clip_offset::{Cap, DEFAULT_MITRE_LIMIT, Figure, Join, MAX_ARC_VERTICES, Offset, Side, check_batch};
use geographiclib_rs::Geodesic;

use crate::atlas::{Atlas, Plate, ScaledVertex, Stretch, Treatment};
use crate::boundary::{boundary, is_on_rim};
use crate::chart::{Chart, TOO_FAR, WORLD, horizon};
use crate::{Ellipsoid, Engine, GeoFigure, Point, between, edges, seam};

/// The default flatness, as a share of the distance.
const DEFAULT_FLATNESS: f64 = 1e-3;

/// In metres. Degrees in `f64` and the geodesics are themselves good to some 10⁻⁸.
const FINEST_FLATNESS: f64 = 1e-6;

/// How the flatness is shared out: among the way onto a chart, its scale, the arcs on it, and the way back.
const WAY_THERE: f64 = 0.06;
const SCALE: f64 = 0.04;
const ARCS: f64 = 0.8;
const WAY_BACK: f64 = 0.1;

/// By how many times the flatness pieces overlap that are drawn on different charts.
const OVERLAP: f64 = 4.0;

/// How to offset longitudes and latitudes by metres. It is the planar [`Offset`] on an ellipsoid.
///
/// # Guarantee
/// 1. The result is valid, and lies within ±180° and ±90°.
/// 2. With round joins and caps, its boundary is within the flatness of the places that are at the distance from the
///    input, by the shortest way over the ellipsoid. That holds across ±180° and around a pole.
///
/// Other joins and caps are drawn on an azimuthal equidistant chart of their surroundings. Polygons are repaired first,
/// and what has no area is lost. The engine's least area and epsilon are in degrees, and apply to the result alone.
///
/// # Errors
/// Each operation fails as those of [`Offset`] do, and if its figure fails its [check](GeoFigure::check). A distance
/// that ends in the last 1% of the way to the far side of the globe is refused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GeoOffset {
    ellipsoid: Ellipsoid,
    geodesic: Geodesic,
    flatness: Option<f64>,
    join: Join,
    mitre_limit: f64,
    cap: Cap,
    side: Side,
    taper: f64,
}

impl GeoOffset {
    /// Round joins and caps, on both sides of lines, at the default flatness.
    pub fn new(ellipsoid: Ellipsoid) -> Self {
        Self {
            ellipsoid,
            geodesic: Geodesic::new(ellipsoid.radius, ellipsoid.flattening),
            flatness: None,
            join: Join::Round,
            mitre_limit: DEFAULT_MITRE_LIMIT,
            cap: Cap::Round,
            side: Side::Both,
            taper: 1.0,
        }
    }

    /// Sets how many metres the result may stray from the true offset. The default is a thousandth of the distance, and
    /// the least that counts is a micrometre.
    ///
    /// # Errors
    /// If `metres` is zero, negative or not finite.
    pub fn with_flatness(self, metres: f64) -> Result<Self, Error> {
        Offset::new().with_flatness(metres).map(|_| Self { flatness: Some(metres), ..self })
    }

    /// As [`Offset::with_join`].
    #[must_use]
    pub const fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// As [`Offset::with_mitre_limit`].
    ///
    /// # Errors
    /// If `limit` is below one or not finite.
    pub fn with_mitre_limit(self, limit: f64) -> Result<Self, Error> {
        Offset::new().with_mitre_limit(limit).map(|_| Self { mitre_limit: limit, ..self })
    }

    /// As [`Offset::with_cap`]. The square of a point faces north.
    #[must_use]
    pub const fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// As [`Offset::with_side`].
    #[must_use]
    pub const fn with_side(self, side: Side) -> Self {
        Self { side, ..self }
    }

    /// Sets the distance at the end of each line, as a multiple of that at its start.
    ///
    /// # Errors
    /// If `factor` is negative or not finite.
    pub fn with_taper(self, factor: f64) -> Result<Self, Error> {
        if (0.0..f64::INFINITY).contains(&factor) {
            Ok(Self { taper: factor, ..self })
        } else {
            Err(Error::invalid_argument("taper", "must be finite and not negative"))
        }
    }

    /// The offset of a figure. A negative distance shrinks its polygons, and its lines and points vanish.
    pub fn apply(&self, engine: &Engine, figure: &GeoFigure, metres: f64) -> Result<Region<f64>, Error> {
        if !metres.is_finite() {
            return Err(Error::invalid_argument("distance", "must be finite"));
        }
        let (region, last) = (figure.region(engine)?, last_step(engine));
        let flatness = self.flatness_at(metres);
        if metres.abs() < FINEST_FLATNESS || figure.vertices().next().is_none() {
            return last.repair(&region);
        }
        // No place is further than half a meridian.
        if metres.abs() + flatness >= PI * self.ellipsoid.radius * (1.0 - self.ellipsoid.flattening / 2.01) {
            let has_any = !(region.is_empty() && figure.lines.is_empty() && figure.points.is_empty());
            let is_world =
                if metres > 0.0 { has_any } else { !region.is_empty() && boundary(region.iter()).is_empty() };
            return if is_world { last.repair(&WORLD) } else { Ok(Region::default()) };
        }

        let mut atlas = Atlas::new(self.ellipsoid, self.plate_radius(metres)?, WAY_THERE * flatness);
        let large = self.add_polygons(&mut atlas, &region, metres)?;
        if metres > 0.0 {
            self.add_paths(&mut atlas, figure, flatness)?;
        }
        let plates = atlas.into_plates();
        let drawing = engine.for_step(0.0, 0.8).without_epsilon();
        let draw = |engine: &Engine, range: Range<usize>, shapes: &mut Vec<_>| {
            let mut drawn =
                plates[range].iter().map(|(treatment, plate)| self.draw(engine, *treatment, plate, metres));
            drawn.try_for_each(|shape| shape.map(|shape| shapes.push(shape)))
        };
        let mut shapes = Vec::new();
        if plates.len() == 1 {
            draw(&drawing, 0..1, &mut shapes)?;
        } else {
            shapes = drawing.in_shares(plates.len(), draw, Vec::append)?;
        }

        if large.vertex_count() > 0 && metres < 0.0 {
            let whole = plates.iter().take_while(|plate| plate.0 == Treatment::Polygons).count();
            let taken = shapes.split_off(whole);
            let operands = [&large].into_iter().chain(&taken);
            let rest =
                engine.for_step(0.8, 0.8).without_epsilon().apply_all(Operation::Difference, operands)?;
            shapes.push(GeoFigure::from(&rest).polygons);
        } else if large.vertex_count() > 0 {
            shapes.push(large);
        }
        last.apply_all(Operation::Union, &shapes)
    }

    /// The offset of each figure at its own distance, spread over the threads. The results are in the figures' order, and
    /// one that fails does not stop the others. All fail if their arcs would not fit in memory together.
    pub fn each(&self, engine: &Engine, jobs: &[(&GeoFigure, f64)]) -> Vec<Result<Region<f64>, Error>> {
        let quiet = tidying(engine, 0.0, 0.0);
        let quiet = if jobs.len() > 1 { quiet.with_threads(1) } else { quiet };
        let fill = |_: &Engine, range: Range<usize>, regions: &mut Vec<_>| {
            regions.extend(jobs[range].iter().map(|&(figure, metres)| self.apply(&quiet, figure, metres)));
            Ok(())
        };
        // Whatever grows has at least the arcs of one disc.
        let mut dot = Figure::new();
        dot.push_point([0.0; 2]);
        let disc = |row: usize| (self.planar(jobs[row].1).unwrap_or_default(), &dot, jobs[row].1);
        check_batch(engine, jobs.len(), 2, disc)
            .and_then(|()| engine.in_shares(jobs.len(), fill, Vec::append))
            .unwrap_or_else(|error| vec![Err(error); jobs.len()])
    }

    /// As [`Offset::bands`]: what the offset at each distance adds to those at smaller ones, as a coverage.
    pub fn bands(
        &self,
        engine: &Engine,
        figure: &GeoFigure,
        metres: &[f64],
    ) -> Result<Vec<Region<f64>>, Error> {
        let jobs = Vec::from_iter(metres.iter().map(|&distance| (figure, distance)));
        let offsets = self.each(&engine.for_step(0.0, 0.8).without_epsilon(), &jobs);
        let faces = engine.for_step(0.8, 1.0).faces(&offsets.into_iter().collect::<Result<Vec<_>, _>>()?)?;
        let mut bands = vec![Vec::new(); metres.len()];
        for face in &faces {
            let nearest = face.sources().iter().min_by(|&a, &b| metres[a].total_cmp(&metres[b]));
            nearest.into_iter().for_each(|band| bands[band].push(face.polygon()));
        }
        let last = tidying(engine, 1.0, 1.0).without_epsilon();
        bands.iter().map(|polygons| last.apply_all(Operation::Union, polygons)).collect()
    }

    /// Shrinks a figure's polygons and grows them again, which removes what is narrower than twice the radius.
    ///
    /// # Errors
    /// Also if the radius is negative.
    pub fn opening(&self, engine: &Engine, figure: &GeoFigure, metres: f64) -> Result<Region<f64>, Error> {
        self.there_and_back(engine, figure, metres, Operation::Intersection)
    }

    /// Grows a figure's polygons and shrinks them again, which fills gaps narrower than twice the radius.
    ///
    /// # Errors
    /// Also if the radius is negative.
    pub fn closing(&self, engine: &Engine, figure: &GeoFigure, metres: f64) -> Result<Region<f64>, Error> {
        self.there_and_back(engine, figure, metres, Operation::Union)
    }

    /// The way back is longer by what both ways may stray, so that the region keeps its own boundary where nothing changes.
    fn there_and_back(
        &self,
        engine: &Engine,
        figure: &GeoFigure,
        radius: f64,
        mending: Operation,
    ) -> Result<Region<f64>, Error> {
        if !(0.0..f64::INFINITY).contains(&radius) {
            return Err(Error::invalid_argument("radius", "must be finite and not negative"));
        }
        let (region, step) = (figure.region(engine)?, |from, to| engine.for_step(from, to).without_epsilon());
        let fine = Self { flatness: Some(self.flatness_at(radius) / 2.5), ..*self };
        let (sign, back) =
            (if mending == Operation::Union { 1.0 } else { -1.0 }, radius + 2.5 * fine.flatness_at(radius));
        let halfway = fine.apply(&step(0.0, 0.4), &GeoFigure::from(&region), sign * radius)?;
        let returned = fine.apply(&step(0.4, 0.8), &GeoFigure::from(&halfway), -sign * back)?;
        last_step(engine).apply(mending, &returned, &region)
    }

    fn flatness_at(&self, metres: f64) -> f64 {
        let coarsest = (metres.abs() / 10.0).min(self.ellipsoid.radius / 1000.0);
        self.flatness.unwrap_or(DEFAULT_FLATNESS * metres.abs()).min(coarsest).max(FINEST_FLATNESS)
    }

    /// The radius ρ of a plate on which a distance d is true to within its share of the flatness.
    ///
    /// At s radians from its centre, a chart stretches what runs round the centre by s / sin s. A line that passes within
    /// ρ of the centre hardly does, and is too long by at most d ρ² (1/s − cot s) / 2sR², which is near d ρ² / 6R².
    fn plate_radius(&self, metres: f64) -> Result<f64, Error> {
        let (distance, radius) = (metres.abs() * self.taper.max(1.0), self.ellipsoid.polar_radius());
        let largest = (0.05 * radius).min((horizon(self.ellipsoid) - distance) / 4.0);
        if largest < 1e-3 * radius {
            return Err(Error::invalid_argument("distance", TOO_FAR));
        }
        let s = (distance + largest) / radius;
        let excess = distance * (s.recip() - s.tan().recip()) / (2.0 * s);
        Ok(largest.min(radius * (SCALE * self.flatness_at(metres) / excess).sqrt()))
    }

    /// Puts the small polygons on plates. Gives the large ones, and puts their boundary there.
    fn add_polygons(
        &self,
        atlas: &mut Atlas,
        region: &Region<f64>,
        metres: f64,
    ) -> Result<Shape<f64>, Error> {
        let (mut large, mut shape) = (Vec::new(), Shape::new().with_fill(FillRule::Positive));
        for polygon in region {
            // One that is cut at the rim is only part of what it is on the globe.
            if !polygon.rings().flat_map(|ring| edges(ring, true)).any(is_on_rim) {
                let rings = polygon.rings().map(|ring| atlas.stops(edges(ring, true)));
                let rings = rings.collect::<Result<_, _>>()?;
                if atlas.add(Treatment::Polygons, rings).is_none() {
                    continue;
                }
            }
            shape.push_polygon(polygon.rings().map(|ring| ring.iter().copied()));
            large.push(polygon);
        }
        let overlap = OVERLAP * self.flatness_at(metres);
        for trail in boundary(large.into_iter()) {
            let mut stops = atlas.stops(trail.into_iter())?;
            if self.join != Join::Round {
                atlas.add_runs(Treatment::Flanks, &stops, true, overlap);
                // A thin line on both sides seals the flanks to their polygon.
                stops.iter_mut().for_each(|stop| stop.1 = self.flatness_at(metres) / metres.abs());
            }
            atlas.add_runs(Treatment::Borders, &stops, true, 0.0);
        }
        Ok(shape)
    }

    fn add_paths(&self, atlas: &mut Atlas, figure: &GeoFigure, flatness: f64) -> Result<(), Error> {
        let add_point = |atlas: &mut Atlas, stop: ScaledVertex| match self.cap {
            Cap::Square => atlas.add_alone(stop),
            _ => drop(atlas.add(Treatment::Lines, vec![vec![stop]])),
        };
        let lone = figure.lines.iter().filter(|line| line.len() == 1).flatten();
        figure.points.iter().chain(lone).for_each(|&point| add_point(atlas, (seam::on_map(point), 1.0)));
        for line in figure.lines.iter().filter(|line| line.len() > 1) {
            let mut stops = atlas.stops(edges(line, false))?;
            self.narrow(atlas, &mut stops);
            for stops in atlas.add(Treatment::Lines, vec![stops]).into_iter().flatten() {
                if (self.join, self.cap, self.side) == (Join::Round, Cap::Round, Side::Both) {
                    atlas.add_runs(Treatment::Lines, &stops, false, 0.0);
                    continue;
                }
                let is_closed = line.len() > 3 && line.first() == line.last();
                atlas.add_runs(Treatment::Runs, &stops, is_closed, OVERLAP * flatness);
                if self.cap == Cap::Round && !is_closed {
                    [stops[0], stops[stops.len() - 1]].into_iter().for_each(|end| add_point(atlas, end));
                }
            }
        }
        Ok(())
    }

    /// Applies the taper, evenly by length.
    fn narrow(&self, atlas: &Atlas, stops: &mut [ScaledVertex]) {
        if self.taper == 1.0 {
            return;
        }
        let steps = Vec::from_iter(stops.windows(2).map(|ends| atlas.metres_between(ends[0], ends[1])));
        let (whole, mut reached) = (steps.iter().sum::<f64>().max(f64::MIN_POSITIVE), 0.0);
        for (stop, step) in stops[1..].iter_mut().zip(steps) {
            reached += step;
            stop.1 = (1.0 + (self.taper - 1.0) * (reached / whole)).max(0.0);
        }
    }

    fn planar(&self, metres: f64) -> Result<Offset, Error> {
        let style = Offset::new().with_join(self.join).with_cap(self.cap).with_side(self.side);
        style.with_mitre_limit(self.mitre_limit)?.with_flatness(ARCS * self.flatness_at(metres))
    }

    /// What the offset of one plate covers of the map of the world.
    fn draw(
        &self,
        engine: &Engine,
        treatment: Treatment,
        plate: &Plate,
        metres: f64,
    ) -> Result<Shape<f64>, Error> {
        let flatness = self.flatness_at(metres);
        let chart = Chart::new(self.ellipsoid, &self.geodesic, plate.centre(), WAY_BACK * flatness);
        if let [Stretch { stops, .. }] = &plate.paths[..]
            && (&stops[..], self.cap, self.side) == (&[(plate.centre(), 1.0)], Cap::Round, Side::Both)
        {
            return chart.covered([&circle(metres, ARCS * flatness)?[..]].into_iter());
        }
        let style = self.planar(metres)?;
        let style = match treatment {
            Treatment::Polygons | Treatment::Lines => style,
            Treatment::Runs => style.with_cap(Cap::Flat),
            Treatment::Flanks => style.with_side(if metres > 0.0 { Side::Right } else { Side::Left }),
            Treatment::Borders => style.with_join(Join::Round).with_cap(Cap::Round).with_side(Side::Both),
        };
        let region = if treatment == Treatment::Polygons {
            let flat = |path: &Stretch| Vec::from_iter(path.stops.iter().map(|stop| chart.flat(stop.0)));
            let rings = Vec::from_iter(plate.paths.iter().map(flat));
            style.apply(engine, &Pooled::new(&rings, FillRule::Positive), metres)?
        } else {
            let has_squares =
                treatment == Treatment::Runs && (self.cap, self.side) == (Cap::Square, Side::Both);
            style.apply(engine, &lines_on(&chart, plate, has_squares.then_some(metres)), metres.abs())?
        };
        chart.covered(region.iter().flat_map(|polygon| polygon.rings()))
    }
}

/// An engine for the last part of a job, which tidies its result as `engine` does.
fn last_step(engine: &Engine) -> Engine {
    tidying(engine, 0.8, 1.0)
}

/// [`Engine::for_step`](clip_core::Engine::for_step), but it still tidies its results.
fn tidying(engine: &Engine, from: f64, to: f64) -> Engine {
    engine.monitor().into_iter().fold(engine.clone(), |own, monitor| own.with_monitor(monitor.part(from, to)))
}

/// The lines and points of a plate, on its chart. To get square caps, runs go on beyond the ends of their lines.
fn lines_on(chart: &Chart<'_>, plate: &Plate, squares: Option<f64>) -> Figure<f64> {
    let mut figure = Figure::new();
    for Stretch { stops, has_ends } in &plate.paths {
        let mut line = Vec::from_iter(stops.iter().map(|&(point, width)| (chart.flat(point), width)));
        if let Some(distance) = squares {
            let beyond = [beyond(line.iter(), distance), beyond(line.iter().rev(), distance)];
            line.splice(0..0, beyond[0].filter(|_| has_ends[0]));
            line.extend(beyond[1].filter(|_| has_ends[1]));
        }
        match line[..] {
            [(point, 1.0)] => figure.push_point(point),
            _ if line.iter().all(|stop| stop.1 == 1.0) => {
                figure.push_line(line.into_iter().map(|stop| stop.0))
            }
            _ => figure.push_tapered_line(line),
        }
    }
    figure
}

/// The point that lies `distance` before the start of a line, straight on.
fn beyond<'a>(mut line: impl Iterator<Item = &'a ScaledVertex>, distance: f64) -> Option<ScaledVertex> {
    let &(start, width) = line.next()?;
    let &(next, _) = line.find(|stop| stop.0 != start)?;
    Some((between(start, next, -distance * width / (next[0] - start[0]).hypot(next[1] - start[1])), width))
}

/// The offset of a lone point needs no sweep: a polygon in a circle, with a vertex at each point of the compass.
fn circle(radius: f64, flatness: f64) -> Result<Vec<Point>, Error> {
    // A chord that spans the angle a lies 2 sin²(a / 4) of the radius within its arc.
    let per_quarter = (FRAC_PI_4 / 2.0 / (flatness / radius / 2.0).sqrt().asin()).ceil();
    if 4.0 * per_quarter > MAX_ARC_VERTICES as f64 {
        return Err(Error::invalid_argument("flatness", "is too fine for this distance"));
    }
    let (count, step) = (per_quarter as usize, TAU / 4.0 / per_quarter);
    let mut ring = Vec::with_capacity(4 * count);
    ring.extend(
        (0..count).map(|at| (at as f64 * step).sin_cos()).map(|(sin, cos)| [radius * cos, radius * sin]),
    );
    (0..3 * count).for_each(|at| ring.push([-ring[at][1], ring[at][0]]));
    Ok(ring)
}
