//! The middle tier: a sum of two `f64`s that carries a bound on its own error.
//!
//! The bound stays zero while every step is exact, so ties among small integers are settled here too.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use super::{Estimate, power_of_two};

/// The relative error of one `f64` operation.
pub(super) const UNIT: f64 = power_of_two(-53);

/// `a + b` and its rounding error (Knuth).
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// `a × b` and its rounding error (Dekker), unless that underflows.
#[inline(always)]
pub(super) fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |value: f64| {
        let spread = value * (power_of_two(27) + 1.0);
        let high = spread - (spread - value);
        (high, value - high)
    };
    let ((a_high, a_low), (b_high, b_low), product) = (halves(a), halves(b), a * b);
    (product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low)
}

/// A number within `radius` of `high + low`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    high: f64,
    low: f64,
    radius: f64,
}

impl Ball {
    /// The number times `scale`, a power of two that brings a formula's largest input to about 2⁸⁰.
    ///
    /// Inputs between 2⁻⁸⁰ and 2¹⁵⁰ keep every term of a degree-five formula, and of its bound,
    /// between 2⁻⁹²⁰ and 2⁷⁶⁰. Other inputs make a ball that settles nothing.
    pub(super) fn new(value: Estimate, scale: f64) -> Self {
        let high = value.nearest() * scale;
        let in_range = (power_of_two(-80)..=power_of_two(150)).contains(&high.abs());
        let radius = match (in_range, value.is_exact()) {
            (true, true) => 0.0,
            (true, false) => (value.error() * scale).max(high.abs() * power_of_two(-104)),
            (false, true) if value.nearest() == 0.0 => 0.0,
            (false, _) => f64::NAN,
        };
        Self { high, low: value.rest() * scale, radius }
    }

    /// How the number compares to zero, if the ball settles it.
    pub(super) fn sign(self) -> Option<Ordering> {
        let centre = self.high + self.low;
        // Doubling covers the rounding of the radius itself.
        if self.radius == 0.0 || centre.abs() > 2.0 * self.radius { centre.partial_cmp(&0.0) } else { None }
    }
}

impl Estimate {
    /// The estimate of ax + by + c, unless it is too close to call which `f64` is nearest, or whether the sum is one.
    pub(crate) fn affine(factors: [Self; 3], point: [Self; 2]) -> Option<Self> {
        let ([a, b, c], [x, y]) =
            (factors.map(|own| Ball::new(own, 1.0)), point.map(|own| Ball::new(own, 1.0)));
        // The last sum leaves `high` as the `f64` nearest to the centre.
        let Ball { high, low, radius } = a * x + b * y + c;
        match (radius == 0.0, low == 0.0) {
            (true, true) => Some(Self::exact(high).unsigned_zero()),
            (true, false) => Some(Self::rounded(high, low)),
            (false, _) => Self::certified(high, low, 2.0 * radius),
        }
    }
}

impl Add for Ball {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (high, carry) = two_sum(self.high, other.high);
        let lows = self.low + other.low;
        let low = lows + carry;
        // Adding zero is exact, which keeps the difference of two `f64`s exact.
        let rounding = if lows == 0.0 { 0.0 } else { UNIT * (lows.abs() + low.abs()) };
        let (high, low) = two_sum(high, low);
        Self { high, low, radius: self.radius + other.radius + rounding }
    }
}

impl Sub for Ball {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + Self { high: -other.high, low: -other.low, radius: other.radius }
    }
}

impl Mul for Ball {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let (high, carry) = two_product(self.high, other.high);
        let mixed = [self.high * other.low, self.low * other.high, self.low * other.low];
        let size = mixed[0].abs() + mixed[1].abs() + mixed[2].abs();
        let low = mixed[0] + mixed[1] + mixed[2] + carry;
        let rounding = if size == 0.0 { 0.0 } else { UNIT * (3.0 * size + low.abs()) };
        let inherited = self.radius * (other.high.abs() + other.low.abs() + other.radius)
            + other.radius * (self.high.abs() + self.low.abs());
        Self { high, low, radius: inherited + rounding }
    }
}
