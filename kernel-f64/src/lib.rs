//! Polysweep's floating-point kernels. Use them through the `polysweep` crate.
//!
//! Decisions are exact for all finite values, from subnormals to the largest. Only the vertices of a
//! result are rounded, each to its nearest point.

mod single;

use clip_core::{Error, Estimate, Kernel, Orientation, Point, Ratio};
pub use single::F32Kernel;

/// Coordinates are `f64`s.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct F64Kernel {
    epsilon: f64,
}

impl F64Kernel {
    /// A kernel with no epsilon: borders are one only where they are exactly one.
    pub const fn new() -> Self {
        Self { epsilon: 0.0 }
    }

    /// A kernel under which borders closer than `epsilon` become one.
    ///
    /// # Errors
    /// If `epsilon` is negative or not finite.
    pub fn with_epsilon(epsilon: f64) -> Result<Self, Error> {
        if epsilon.is_finite() && epsilon >= 0.0 {
            Ok(Self { epsilon })
        } else {
            Err(Error::invalid_argument("epsilon", "must be finite and not negative"))
        }
    }
}

impl Kernel for F64Kernel {
    type Scalar = f64;
    type Exact = Ratio;

    #[inline(always)]
    fn estimate(&self, value: &f64) -> Estimate {
        Estimate::exact(*value)
    }

    fn exact(&self, value: &f64) -> Ratio {
        exact(*value)
    }

    fn nearest(&self, value: &Ratio) -> Option<f64> {
        self.nearest_to_estimate(value.estimate())
    }

    fn cell(&self, value: &f64) -> [Ratio; 2] {
        cell([value.next_down(), *value, value.next_up()])
    }

    #[inline]
    fn spacing(&self, magnitude: f64) -> f64 {
        (binade(magnitude) * f64::EPSILON).max(f64::from_bits(1))
    }

    #[inline(always)]
    fn is_finite(&self, value: &f64) -> bool {
        value.is_finite()
    }

    #[inline]
    fn epsilon(&self) -> Option<f64> {
        (self.epsilon > 0.0).then_some(self.epsilon)
    }

    #[inline(always)]
    fn nearest_to_estimate(&self, value: Estimate) -> Option<f64> {
        Some(value.nearest()).filter(|nearest| nearest.is_finite())
    }

    #[inline]
    fn orientation(&self, a: &Point<f64>, b: &Point<f64>, c: &Point<f64>) -> Orientation {
        orientation(*a, *b, *c)
    }
}

fn exact(value: f64) -> Ratio {
    Ratio::from_f64(value).unwrap_or_else(|| Ratio::from(0))
}

/// The largest power of two that is not above `magnitude`, or zero below the normal numbers.
#[inline]
fn binade(magnitude: f64) -> f64 {
    f64::from_bits(magnitude.min(f64::MAX).to_bits() & f64::INFINITY.to_bits())
}

/// Half-way to each neighbour. The cell of the largest value is as wide outwards as inwards.
fn cell([below, value, above]: [f64; 3]) -> [Ratio; 2] {
    let half_step = |to: f64, other: f64| {
        exact(if to.is_finite() { to - value } else { value - other }).times_power_of_two(-1)
    };
    [exact(value) + half_step(below, above), exact(value) + half_step(above, below)]
}

#[inline(always)]
fn orientation(a: Point<f64>, b: Point<f64>, c: Point<f64>) -> Orientation {
    let (left, right) = ((b[0] - a[0]) * (c[1] - a[1]), (b[1] - a[1]) * (c[0] - a[0]));
    // Each product has three roundings in it, of 2⁻⁵³ each; the constant covers underflow.
    let bound = 2.0 * f64::EPSILON * (left.abs() + right.abs()) + 1e-290;
    if (left - right).abs() > bound {
        if left > right { Orientation::CounterClockwise } else { Orientation::Clockwise }
    } else {
        close_orientation([a, b, c])
    }
}

/// `robust` is exact only if no product of two last places underflows and no product overflows, which
/// holds from 2⁻⁴⁵⁰ to 2⁵⁰⁰. Scaling brings most points there; the rest, such as 1e-300 beside 1, go on
/// to rationals.
#[inline(never)]
fn close_orientation(points: [Point<f64>; 3]) -> Orientation {
    const LEAST: f64 = f64::from_bits((1023 - 450) << 52);
    const MOST: f64 = f64::from_bits((1023 + 500) << 52);
    let [a, b, c] = points;
    if (a[0] == b[0] || a[1] == c[1]) && (a[1] == b[1] || a[0] == c[0]) {
        return Orientation::Collinear;
    }
    let values = points.as_flattened();
    let largest = values.iter().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let scale = if (1.0..MOST).contains(&largest) { 1.0 } else { 2.0 / binade(largest) };
    if values.iter().all(|&value| value == 0.0 || (value * scale).abs() >= LEAST) {
        let [a, b, c] = points.map(|[x, y]| robust::Coord { x: x * scale, y: y * scale });
        let determinant = robust::orient2d(a, b, c);
        return determinant.partial_cmp(&0.0).map_or(Orientation::Collinear, Orientation::from_sign);
    }
    let step = |to: Point<f64>, axis: usize| exact(to[axis]) - exact(a[axis]);
    Orientation::from_sign((step(b, 0) * step(c, 1)).cmp(&(step(b, 1) * step(c, 0))))
}
