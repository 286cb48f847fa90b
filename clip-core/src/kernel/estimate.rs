//! A real number as the filters see it: its nearest `f64`, and bounds on the remainder.

use std::cmp::Ordering;

use super::ball::{two_product, two_sum};
use super::shadow::UNDERFLOW;

/// `2^exponent`, for exponents from −1074 to 1023.
pub(crate) const fn power_of_two(exponent: i32) -> f64 {
    if exponent >= -1022 {
        f64::from_bits(((exponent + 1023) as u64) << 52)
    } else {
        f64::from_bits(1 << (exponent + 1074))
    }
}

/// An enclosure of a real number: it is within `error` of `nearest + rest`.
///
/// `nearest` is the correctly rounded `f64` (infinite beyond its range), so a smaller `nearest` means a
/// smaller number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    nearest: f64,
    rest: f64,
    error: f64,
}

impl Estimate {
    /// A number that is an `f64`.
    #[inline]
    pub const fn exact(value: f64) -> Self {
        Self { nearest: value, rest: 0.0, error: 0.0 }
    }

    /// A number within `error` of `nearest + rest`, for kernels that store an estimate in parts.
    ///
    /// `nearest` must be the correctly rounded `f64`, and `error` may be zero only if the number is that.
    #[inline]
    pub const fn within(nearest: f64, rest: f64, error: f64) -> Self {
        Self { nearest, rest, error }
    }

    /// The number `mantissa × 2^exponent`.
    ///
    /// `truncated` says that further non-zero bits were cut off its magnitude. The mantissa must then
    /// have at least 54 bits; 110 make the best use of the filters.
    pub fn from_bits(mantissa: i128, exponent: i64, truncated: bool) -> Self {
        let (magnitude, sign) = (mantissa.unsigned_abs(), if mantissa < 0 { -1.0 } else { 1.0 });
        let length = i64::from(128 - magnitude.leading_zeros());
        let exponent = exponent.clamp(-5000, 5000);
        if magnitude == 0 {
            return Self::exact(0.0);
        }
        if length + exponent > 1024 {
            return Self { nearest: sign * f64::INFINITY, rest: 0.0, error: f64::INFINITY };
        }
        let dropped = (length - 53).max(-1074 - exponent).max(0);
        if dropped > length.min(127) {
            return Self { nearest: 0.0, rest: 0.0, error: power_of_two(-1074) };
        }
        let (kept, low) = (magnitude >> dropped, magnitude & ((1 << dropped) - 1));
        let half = (1u128 << dropped) >> 1;
        let up = dropped > 0 && (low > half || (low == half && (truncated || kept & 1 == 1)));
        let unit = power_of_two((exponent + dropped) as i32);
        let nearest = sign * (kept as u64 + u64::from(up)) as f64 * unit;
        if !nearest.is_finite() {
            return Self { nearest, rest: 0.0, error: f64::INFINITY };
        }
        if low == 0 && !truncated {
            return Self::exact(nearest);
        }
        let last_bit = power_of_two(-dropped as i32);
        let rest = if up { -(((1 << dropped) - low) as f64) } else { low as f64 };
        let error = (power_of_two(-53) + if truncated { last_bit } else { 0.0 }) * unit;
        Self { nearest, rest: sign * rest * last_bit * unit, error: error + power_of_two(-1073) }
    }

    /// An inexact number whose `rest` is known to 48 bits.
    pub(super) fn rounded(nearest: f64, rest: f64) -> Self {
        Self { nearest, rest, error: rest.abs() * power_of_two(-48) + power_of_two(-1073) }
    }

    /// A number within `error` of `nearest + rest`, if all such numbers round to `nearest` and none is it.
    #[inline]
    pub(super) fn certified(nearest: f64, rest: f64, error: f64) -> Option<Self> {
        Self::is_certain(nearest, rest, error).then_some(Self::trusted(nearest, rest, error))
    }

    /// The test of [`Estimate::certified`].
    #[inline(always)]
    pub(super) fn is_certain(nearest: f64, rest: f64, error: f64) -> bool {
        // The factor keeps the reach strictly inside the cell, whatever its own rounding did.
        let reach = (rest.abs() + error) * (1.0 + power_of_two(-40));
        (nearest + reach == nearest)
            & (nearest - reach == nearest)
            & (nearest.abs() < f64::INFINITY)
            & (rest.abs() > error)
    }

    /// For numbers that have passed that test.
    #[inline(always)]
    pub(super) fn trusted(nearest: f64, rest: f64, error: f64) -> Self {
        Self { nearest, rest, error }
    }

    /// The estimate of a product, unless it is too close to call which `f64` is nearest, or whether the
    /// product is one.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        if self == Self::exact(0.0) || other == Self::exact(0.0) {
            return Some(Self::exact(0.0));
        }
        let (high, carry) = two_product(self.nearest, other.nearest);
        let (nearest, rest) = two_sum(high, carry + (self.nearest * other.rest + self.rest * other.nearest));
        // The small terms are 3u of the product, and they and the one left out err by under 16u².
        let inherited = self.error * (other.nearest.abs() + other.error) + other.error * self.nearest.abs();
        let error = 2.0 * inherited + high.abs() * power_of_two(-102) + UNDERFLOW;
        Self::certified(nearest, rest, error)
    }

    /// The nearest `f64`, with ties to even.
    #[inline]
    pub const fn nearest(self) -> f64 {
        self.nearest
    }

    /// About what the number exceeds [`Estimate::nearest`] by.
    #[inline]
    pub const fn rest(self) -> f64 {
        self.rest
    }

    /// How far [`Estimate::rest`] may be off.
    #[inline]
    pub const fn error(self) -> f64 {
        self.error
    }

    /// Whether the number is [`Estimate::nearest`] itself.
    #[inline]
    pub const fn is_exact(self) -> bool {
        self.error == 0.0
    }

    /// With −0 as 0, so that the bits of a crossing do not depend on which edges through it were asked.
    #[inline(always)]
    pub(super) fn unsigned_zero(self) -> Self {
        Self { nearest: self.nearest + 0.0, ..self }
    }

    /// The order of two numbers, if their estimates settle it.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        if self.nearest != other.nearest {
            return self.nearest.partial_cmp(&other.nearest);
        }
        let (gap, error) = (self.rest - other.rest, self.error + other.error);
        if error == 0.0 || gap.abs() > 2.0 * error { gap.partial_cmp(&0.0) } else { None }
    }
}
