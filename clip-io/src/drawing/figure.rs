//! The shapes of a drawing. Arcs stay arcs until it is known how closely cubics must follow them.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Affine, Arc, BezPath, PathEl, Point, Vec2};
use polysweep::FillRule;

/// How far a cubic strays from a quarter of a unit circle. The error falls with the angle's sixth power.
const QUADRANT_ERROR: f64 = 2.8e-4;

/// With this many cubics to a quadrant, the error is 4.3 millionths of the radius.
const FEWEST_PIECES: f64 = 2.0;

/// With this many cubics to a quadrant, the error is below that of an `f64`.
const MOST_PIECES: f64 = 128.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum FigureStep {
    Element(PathEl),
    /// An arc, and the very point at which it ends.
    Arc(Arc, Point),
}

/// One shape of a drawing.
#[derive(Clone, Debug)]
pub(crate) struct DrawnShape {
    pub(crate) steps: Vec<FigureStep>,
    /// From the figure's coordinates to the drawing's.
    pub(crate) transform: Affine,
    pub(crate) rule: FillRule,
}

impl DrawnShape {
    /// The outline in the drawing's coordinates. An arc takes two cubics for each quadrant, or as many
    /// more as keep it within `tolerance`.
    pub(crate) fn path(&self, tolerance: f64) -> BezPath {
        let stretch = self.transform.as_coeffs()[..4].iter().fold(0.0, |sum: f64, value| sum.hypot(*value));
        let mut elements = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            match *step {
                FigureStep::Element(element) => elements.push(element),
                FigureStep::Arc(arc, end) => cubics(&arc, end, tolerance / stretch, &mut elements),
            }
        }
        elements.into_iter().map(|element| self.transform * element).collect()
    }

    /// By how much the transform scales lengths, in the mean.
    pub(crate) fn scale(&self) -> f64 {
        self.transform.determinant().abs().sqrt()
    }
}

fn cubics(arc: &Arc, end: Point, tolerance: f64, elements: &mut Vec<PathEl>) {
    let error = QUADRANT_ERROR * arc.radii.x.max(arc.radii.y) / tolerance;
    // A power of two, so that unlike circles still have their vertices in like directions.
    let per_quadrant = (error.log2() / 6.0).ceil().exp2().clamp(FEWEST_PIECES, MOST_PIECES);
    let count = (arc.sweep_angle.abs() / FRAC_PI_2 * per_quadrant - 1e-6).ceil().max(1.0);
    let (step, turn) = (arc.sweep_angle / count, direction(arc.x_rotation));
    let arm = 4.0 / 3.0 * (step / 4.0).tan();
    let place =
        |unit: Vec2| arc.center + turn * (unit.x * arc.radii.x) + turn.turn_90() * (unit.y * arc.radii.y);
    for piece in 1..=count as u32 {
        let [from, to] = [piece - 1, piece].map(|at| direction(arc.start_angle + step * f64::from(at)));
        let end = if piece == count as u32 { end } else { place(to) };
        elements.push(PathEl::CurveTo(
            place(from + from.turn_90() * arm),
            place(to - to.turn_90() * arm),
            end,
        ));
    }
}

/// The unit vector at an angle; exact along the axes, where `sin` and `cos` are not.
fn direction(angle: f64) -> Vec2 {
    let unit = Vec2::from_angle(angle);
    if unit.x.abs().min(unit.y.abs()) < 1e-14 { unit.round() } else { unit }
}
