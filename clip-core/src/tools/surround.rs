//! Friedell and Kochhar's Surround: whether one region is within a tolerance of another.
//!
//! The point of B furthest from A can be deep inside B, over a hole of A, so it is not enough to look at
//! B's boundary. A is grown by a strip along each edge and a fan at each convex corner, in exact numbers,
//! and the sweep says whether that covers B.

use super::rational::{Rational, Value};
use crate::error::check_distance;
use crate::input::Input;
use crate::kernel::{power_of_two, ratio_of, shadow_of};
use crate::spatial::Bounds;
use crate::{Engine, Error, Kernel, Location, Operand, Orientation, Point, Ratio, Region, Shape};

/// The strips and fans reach this much further than the tolerance: 1 + 0.9 × 2⁻¹².
const GROWTH: f64 = 1.0 + 0.9 / 4096.0;
/// A chord over this angle stays beyond the tolerance, as `GROWTH × cos(0.02) > 1`.
const FAN_STEP: f64 = 0.04;

impl<K: Kernel> Engine<K> {
    /// Whether `a` surrounds `b`, to a tolerance τ that includes the kernel's epsilon.
    ///
    /// `true` means that every point of `b` is within τ + τ/4096 of `a`, and `false` that some point is
    /// further than τ from it. With a τ of zero this is [`Engine::covers`].
    ///
    /// # Errors
    /// As any operation, and if the tolerance is negative or not finite.
    pub fn surrounds<A, B>(&self, a: &A, b: &B, tolerance: &K::Scalar) -> Result<bool, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        let kernel = &self.kernel;
        check_distance(kernel, "tolerance", tolerance)?;
        let tau = kernel
            .epsilon()
            .iter()
            .fold(ratio_of(kernel, tolerance), |sum, more| sum + ratio_of(kernel, more));
        if tau.sign().is_eq() {
            return self.covers(a, b);
        }
        let mut input = Input::new();
        input.add(a);
        input.add(b);
        input.check(kernel)?;
        let input = input.map(|value| Value::of(kernel, value));
        let exact = Engine { kernel: Rational, settings: self.settings.untidied() };
        let excess = exact.difference(&input.source(1), &input.source(0))?;
        if excess.is_empty() {
            return Ok(true);
        }
        let region = exact.repair(&input.source(0))?;
        let (locator, tolerance) = (exact.locator(&region), Value::from(tau.clone()));
        if excess
            .polygons
            .points
            .iter()
            .any(|point| locator.locate(point, &tolerance) == Ok(Location::Outside))
        {
            return Ok(false);
        }
        exact.covers(&margin(&region, &excess, tau * Ratio::of(GROWTH)), &excess)
    }
}

/// The unit vector to the right of an edge.
fn outward([a, b]: [&Point<Value>; 2]) -> [f64; 2] {
    let [dx, dy] = [0, 1].map(|axis| b[axis].to_ratio() - a[axis].to_ratio());
    let longer = dx.clone().max(-dx.clone()).max(dy.clone().max(-dy.clone()));
    let [dx, dy] =
        [dx, dy].map(|step| step.checked_div(longer.clone()).map_or(0.0, |step| step.estimate().nearest()));
    [dy / dx.hypot(dy), -dx / dx.hypot(dy)]
}

/// Polygons that cover what is outside `region` and nearly within `radius` of it, where that matters to
/// `excess`.
fn margin(region: &Region<Value>, excess: &Region<Value>, radius: Ratio) -> Shape<Value> {
    let bounds =
        |points: &[Point<Value>]| Bounds::around(points.iter().map(|point| shadow_of(&Rational, point)));
    let wanted = crate::spatial::BoxTree::new(excess.iter().map(|polygon| bounds(polygon.shell())));
    let offset = |point: &Point<Value>, direction: [f64; 2]| {
        [0, 1].map(|axis| Value::from(point[axis].to_ratio() + radius.clone() * Ratio::of(direction[axis])))
    };
    let reach = 2.0 * radius.estimate().nearest();
    let mut margin = Shape::new();
    for ring in region.iter().flat_map(|polygon| polygon.rings()) {
        for at in 0..ring.len() {
            let [a, b, c] = [0, 1, 2].map(|step| &ring[(at + step) % ring.len()]);
            let edge = [a, b].map(|end| shadow_of(&Rational, end));
            let reach = reach + Bounds::around(edge).magnitude() * power_of_two(-47) + f64::MIN_POSITIVE;
            if !wanted.any(&crate::spatial::Corridor::new(edge, reach, reach), |_| true) {
                continue;
            }
            let (from, to) = (outward([a, b]), outward([b, c]));
            margin.push_ring([a.clone(), offset(a, from), offset(b, from), b.clone()]);
            // The normals are rounded, so a corner that is only just concave can leave a gap too.
            let (sine, cosine) = (from[0] * to[1] - from[1] * to[0], from[0] * to[0] + from[1] * to[1]);
            let is_convex = Rational.orientation(a, b, c) == Orientation::CounterClockwise;
            if is_convex || (cosine > 0.0 && sine > -FAN_STEP / 2.0) {
                let angle = sine.abs().atan2(cosine);
                let steps = (angle / FAN_STEP).ceil() as u32;
                let turned = (1..steps).map(|step| {
                    let (sine, cosine) = (angle * f64::from(step) / f64::from(steps)).sin_cos();
                    [from[0] * cosine - from[1] * sine, from[0] * sine + from[1] * cosine]
                });
                let rim =
                    std::iter::once(from).chain(turned).chain([to]).map(|direction| offset(b, direction));
                margin.push_ring(std::iter::once(b.clone()).chain(rim));
            }
        }
    }
    margin
}
