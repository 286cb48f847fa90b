//! Replaces curves by chords, which are close to them and, at corners and ends, also head the same way.

use clip_curves::kurbo::{ParamCurve, PathSeg};
use clip_curves::{Engine, Error, MAX_SEGMENTS};
use kernel_f64::F64Kernel;

use super::FLATTENING;
use super::subpath::{Subpath, controls, distance_to_chord, end_headings};
use crate::Join;
use crate::brush::Brush;
use crate::paths::{PathForm, Polylines};
use crate::space::Space;
use crate::vector::Vector;

/// Halving a curve this often leaves nothing of it that `f64` can tell apart.
const DEEPEST: u32 = 52;

pub(super) struct PathFlattener<'a> {
    space: Space<F64Kernel>,
    brush: &'a Brush,
    pub(super) paths: Polylines<f64>,
    tolerance: f64,
    /// The angle by which a join or a cap can turn and stay within the tolerance.
    angle: f64,
    has_curves: bool,
}

impl<'a> PathFlattener<'a> {
    pub(super) fn new(engine: &Engine, brush: &'a Brush) -> Self {
        let tolerance = FLATTENING * brush.flatness;
        // The tip of a mitre moves with the square of its length.
        let lever =
            if matches!(brush.join, Join::Mitre | Join::MitreOrBevel) { brush.mitre_limit } else { 1.5 };
        let angle = (tolerance / brush.distance.abs() / lever / lever).clamp(1e-9, 0.01);
        let space = Space::floats(&engine.polygon_engine());
        Self { space, brush, paths: Polylines::default(), tolerance, angle, has_curves: false }
    }

    /// By how much the angle at a corner may be off.
    pub(super) fn doubt(&self) -> f64 {
        if self.has_curves { 4.0 * self.angle } else { 0.0 }
    }

    pub(super) fn add(&mut self, subpath: &Subpath, kind: PathForm) -> Result<(), Error> {
        let (segments, count) = (&subpath.segments, subpath.segments.len());
        let heading =
            |at: usize, end: usize| end_headings(segments[at % count]).map_or(Vector::EAST, |both| both[end]);
        let is_smooth = |joint: usize| {
            let is_joint = subpath.is_closed || !joint.is_multiple_of(count);
            is_joint && (heading(joint + count - 1, 1) - heading(joint, 0)).length() <= self.angle
        };
        let joints: Vec<bool> = (0..=count).map(|joint| count > 0 && is_smooth(joint)).collect();
        self.put(subpath.start.into(), joints[0])?;
        for (at, &segment) in segments.iter().enumerate() {
            if !matches!(segment, PathSeg::Line(_)) {
                self.has_curves = true;
                let headings = [0, 1].map(|end| (!joints[at + end]).then(|| heading(at, end)));
                self.put_within(segment, headings, 0)?;
            }
            self.put(controls(segment)[3], joints[at + 1])?;
        }
        self.paths.end(kind, Vec::new());
        Ok(())
    }

    /// Adds the points between the ends of a curve. `headings` are those that its first and last chord must have.
    fn put_within(&mut self, curve: PathSeg, headings: [Option<Vector>; 2], depth: u32) -> Result<(), Error> {
        let [start, first, second, end] = controls(curve);
        let (heading, length) = (end - start).polar();
        // A cubic strays at most three quarters as far as its control points do.
        let is_close = [first, second]
            .iter()
            .all(|&point| 0.75 * distance_to_chord(point, [start, end]) <= self.tolerance);
        // Rounding turns a chord that is too short, by more than halving it would mend.
        let blur = 4.0 * f64::EPSILON * (start.magnitude() + self.brush.distance.abs()) / length;
        let is_aligned =
            headings.iter().flatten().all(|&wanted| (heading - wanted).length() <= self.angle.max(blur));
        if depth == DEEPEST || (is_close && is_aligned) {
            return Ok(());
        }
        let (before, after) = curve.to_cubic().subdivide();
        self.put_within(before.into(), [headings[0], None], depth + 1)?;
        self.put(after.p0.into(), true)?;
        self.put_within(after.into(), [None, headings[1]], depth + 1)
    }

    fn put(&mut self, point: Vector, is_smooth: bool) -> Result<(), Error> {
        if self.paths.points.len() >= MAX_SEGMENTS {
            let too_many = "is so fine that the curves would need more than 10 million vertices";
            return Err(clip_core::Error::invalid_argument("flatness", too_many).into());
        }
        if !(point.x.is_finite() && point.y.is_finite()) {
            return Err(crate::space::out_of_range().into());
        }
        self.paths.points.push([point.x, point.y]);
        self.paths.is_smooth.push(is_smooth);
        Ok(self.space.check()?)
    }
}
