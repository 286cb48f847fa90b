//! Offsets and strokes with curves in and curves out.
//!
//! The curves are flattened finely (`flatten`), the polygon offset settles what the result covers, and cubics are fitted
//! to its boundary (`fit`). So cusps and loops, where an offset curve turns back, need no care of their own.

mod dash;
mod fit;
mod flatten;
mod subpath;

use clip_core::Operation;
use clip_curves::kurbo::{self, BezPath, PathEl};
use clip_curves::{Engine, Error, FillRule, Operand, Region, Shape};
use clip_index::Bounds;

use self::flatten::PathFlattener;
use self::subpath::{Subpath, subpaths};
use crate::brush::Brush;
use crate::offset::{check_distance, check_radius};
use crate::paths::PathForm;
use crate::space::Space;
use crate::vector::Vector;
use crate::{Cap, Join, Offset};

/// The shares of the flatness that the steps take, in their order. They add up to one.
const REPAIRING: f64 = 1.0 / 8.0;
const FLATTENING: f64 = 1.0 / 16.0;
const OFFSETTING: f64 = 1.0 / 16.0;
const FITTING: f64 = 1.0 / 2.0;
const FINISHING: f64 = 1.0 / 4.0;

/// About the most chords that a repair may need, if it is finer than its share and all curves nearly coincide.
const SPARE_CHORDS: f64 = 1e6;

/// The default flatness as a share of the result's diagonal, and the least that a small distance brings it down to.
const DEFAULT_FLATNESS: [f64; 2] = [1e-5, 1e-8];

/// A flatness below this share of the largest coordinate counts as that: 2⁻⁴⁰.
const FINEST: f64 = 4096.0 * f64::EPSILON;

impl Offset {
    /// The offset of a curved region, bounded by lines and cubics.
    ///
    /// The flatness is this offset's, or else the engine's. If neither has one, it is 10⁻⁵ of the diagonal of the result's
    /// box, and less for a distance that is small beside that. Joins apply where curves meet at an angle.
    ///
    /// # Errors
    /// As the operations of `engine`. The errors of an [`Offset`] come as [`Error::Sweep`].
    pub fn apply_to_curves(
        &self,
        engine: &Engine,
        region: &impl Operand,
        distance: f64,
    ) -> Result<Region, Error> {
        self.offset_curves(engine, region, distance)
    }

    fn offset_curves(&self, engine: &Engine, region: &dyn Operand, distance: f64) -> Result<Region, Error> {
        check_distance(distance)?;
        if distance == 0.0 {
            return self
                .flatness
                .map_or(Ok(engine.clone()), |own| engine.clone().with_flatness(own))?
                .repair(&region);
        }
        let (bounds, segments) = survey(region);
        let brush = self.brush(distance, self.flatness_for_curves(engine, bounds, distance));
        let brush = self.sided(brush, true, 0.0);
        if brush.distance == 0.0 {
            return self.offset_curves(engine, region, 0.0);
        }
        let repairing = affordable_flatness(bounds, segments).min(REPAIRING * brush.flatness);
        let valid = step(engine, 0.0, 0.2).with_flatness(repairing)?.repair(&region)?;
        let mut flattener = PathFlattener::new(engine, &brush);
        for (number, ring) in valid.iter().flat_map(|polygon| polygon.rings().enumerate()) {
            let kind = if number == 0 { PathForm::Shell } else { PathForm::Hole };
            subpaths(ring).iter().try_for_each(|ring| flattener.add(ring, kind))?;
        }
        paint(engine, &brush, &flattener)
    }

    /// [`Offset::opening`] for a curved region. It is within twice the flatness of [`Offset::apply_to_curves`].
    ///
    /// # Errors
    /// As [`Offset::apply_to_curves`], and if `radius` is negative.
    pub fn opening_of_curves(
        &self,
        engine: &Engine,
        region: &impl Operand,
        radius: f64,
    ) -> Result<Region, Error> {
        check_radius(radius)?;
        self.curves_there_and_back(engine, region, -radius)
    }

    /// [`Offset::closing`] for a curved region. It is within twice the flatness of [`Offset::apply_to_curves`].
    ///
    /// # Errors
    /// As [`Offset::apply_to_curves`], and if `radius` is negative.
    pub fn closing_of_curves(
        &self,
        engine: &Engine,
        region: &impl Operand,
        radius: f64,
    ) -> Result<Region, Error> {
        check_radius(radius)?;
        self.curves_there_and_back(engine, region, radius)
    }

    /// Fitted arcs do not shrink to a point. So with round joins the way back is longer, by more than both offsets and
    /// the last operation can err, and the region's own boundary shows wherever it is left alone.
    fn curves_there_and_back(
        &self,
        engine: &Engine,
        region: &dyn Operand,
        distance: f64,
    ) -> Result<Region, Error> {
        if distance == 0.0 {
            return self.offset_curves(engine, region, 0.0);
        }
        let share = self.flatness_for_curves(engine, survey(region).0, distance) / 4.0;
        let beyond =
            if self.join == Join::Round && self.stray == crate::Stray::Either { 3.0 * share } else { 0.0 };
        let fine = self.with_flatness(share)?;
        let halfway = fine.offset_curves(&step(engine, 0.0, 0.45), region, distance)?;
        let back =
            fine.offset_curves(&step(engine, 0.45, 0.9), &halfway, -distance - beyond.copysign(distance))?;
        let operation = if distance > 0.0 { Operation::Union } else { Operation::Intersection };
        step(engine, 0.9, 1.0).with_flatness(share)?.apply(operation, &region, &back)
    }

    /// The buffer of the subpaths of a path, which are taken as lines. One that ends in `ClosePath` has no caps.
    ///
    /// # Errors
    /// As [`Offset::apply_to_curves`].
    pub fn apply_to_path(&self, engine: &Engine, path: &BezPath, distance: f64) -> Result<Region, Error> {
        check_distance(distance)?;
        let brush =
            self.brush(distance, self.flatness_for_curves(engine, bounds_of(path.elements()), distance));
        paint_lines(engine, &self.sided(brush, true, 0.0), &checked_subpaths(engine, path)?)
    }

    fn flatness_for_curves(&self, engine: &Engine, bounds: Bounds, distance: f64) -> f64 {
        let bounds = bounds.widened(distance.max(0.0));
        let half = |axis: usize| bounds.high[axis] / 2.0 - bounds.low[axis] / 2.0;
        let [usual, least] =
            DEFAULT_FLATNESS.map(|share| Vector::new(half(0) * share, half(1) * share).length() * 2.0);
        let flatness =
            self.flatness.or(engine.flatness()).unwrap_or(usual.min(distance.abs() / 20.0).max(least));
        let flatness = flatness.max(FINEST * bounds.magnitude()).max(f64::MIN_POSITIVE);
        // Input that is empty or not finite has no size, and needs no flatness.
        if flatness.is_finite() { flatness } else { 1.0 }
    }
}

/// A repair drops parts and gaps that are thinner than its flatness, though their offset would be wide. So it is as fine as
/// it can be: two curves that are `gap` apart take `√(size / gap)` chords to keep apart.
fn affordable_flatness(bounds: Bounds, segments: usize) -> f64 {
    let share = segments as f64 / (2.0 * SPARE_CHORDS);
    (bounds.size(0).max(bounds.size(1)) * share * share)
        .max(FINEST * bounds.magnitude())
        .max(f64::MIN_POSITIVE)
}

/// The region that a stroke paints, by the rules of SVG.
///
/// A mitre beyond its limit becomes a bevel. A subpath or dash with no length is drawn as its caps, and a lone `MoveTo`
/// not at all. Dashes start afresh on each subpath, and a dash that passes the start of a closed one has a join there. A
/// dash pattern with a negative length, or with none above zero, gives a solid line. The flatness is as for
/// [`Offset::apply_to_curves`].
///
/// # Errors
/// As [`Offset::apply_to_curves`], and if the width is negative, a mitre's limit is below one, a number of the style is
/// not finite, or there would be more than a million dashes.
pub fn stroke(engine: &Engine, path: &BezPath, style: &kurbo::Stroke) -> Result<Region, Error> {
    if !(style.width.is_finite() && style.width >= 0.0) {
        return Err(
            clip_core::Error::invalid_argument("stroke's width", "must be finite and not negative").into()
        );
    }
    let offset = match style.join {
        kurbo::Join::Round => Offset::new(),
        kurbo::Join::Bevel => Offset::new().with_join(Join::Bevel),
        kurbo::Join::Miter => {
            Offset::new().with_join(Join::MitreOrBevel).with_mitre_limit(style.miter_limit)?
        }
    };
    let caps = [style.start_cap, style.end_cap].map(|cap| match cap {
        kurbo::Cap::Round => Cap::Round,
        kurbo::Cap::Butt => Cap::Flat,
        kurbo::Cap::Square => Cap::Square,
    });
    let distance = style.width / 2.0;
    let flatness = offset.flatness_for_curves(engine, bounds_of(path.elements()), distance);
    let lines = dash::dashed(engine, checked_subpaths(engine, path)?, style, FLATTENING * flatness)?;
    paint_lines(engine, &Brush { caps, ..offset.brush(distance, flatness) }, &lines)
}

fn checked_subpaths(engine: &Engine, path: &BezPath) -> Result<Vec<Subpath>, Error> {
    if !path.is_finite() {
        // The engine refuses it, and names the element.
        engine.repair(path)?;
    }
    Ok(subpaths(path.elements()))
}

fn paint_lines(engine: &Engine, brush: &Brush, lines: &[Subpath]) -> Result<Region, Error> {
    let mut flattener = PathFlattener::new(engine, brush);
    for line in lines.iter().filter(|_| brush.distance > 0.0) {
        flattener.add(line, if line.is_closed { PathForm::Closed } else { PathForm::Open(line.heading) })?;
    }
    paint(engine, brush, &flattener)
}

fn paint(engine: &Engine, brush: &Brush, flattener: &PathFlattener<'_>) -> Result<Region, Error> {
    let space = Space::floats(&step(engine, 0.2, 0.6).polygon_engine());
    let fine = Brush { flatness: OFFSETTING * brush.flatness, doubt: flattener.doubt(), ..*brush };
    let mut path = BezPath::new();
    for ring in fine.paint_floats(&space, &flattener.paths)?.iter().flat_map(|polygon| polygon.rings()) {
        let noise = (FLATTENING + OFFSETTING) * brush.flatness;
        fit::fit_ring(ring, noise, FITTING * brush.flatness, &|| space.check(), &mut path)?;
    }
    let last = step(engine, 0.7, 1.0).with_flatness(FINISHING * brush.flatness)?;
    last.repair(&Shape::from_path(&path, FillRule::Positive))
}

/// The engine, for a step that takes the work from one share to another.
fn step(engine: &Engine, from: f64, to: f64) -> Engine {
    let monitor = engine.polygon_engine().monitor().map(|monitor| monitor.part(from, to));
    monitor.into_iter().fold(engine.clone(), Engine::with_monitor)
}

/// The box around the control points of a region, and how many segments it has.
fn survey(region: &dyn Operand) -> (Bounds, usize) {
    let (mut bounds, mut segments) = (Bounds::NOWHERE, 0);
    region.paths(&mut |path, _| (bounds, segments) = (bounds.with(bounds_of(path)), segments + path.len()));
    (bounds, segments)
}

/// The box around the control points.
fn bounds_of(path: &[PathEl]) -> Bounds {
    let points = |element: &PathEl| match *element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => [Some(a), None, None],
        PathEl::QuadTo(a, b) => [Some(a), Some(b), None],
        PathEl::CurveTo(a, b, c) => [Some(a), Some(b), Some(c)],
        PathEl::ClosePath => [None; 3],
    };
    Bounds::around(path.iter().flat_map(points).flatten().map(|point| [point.x, point.y]))
}
