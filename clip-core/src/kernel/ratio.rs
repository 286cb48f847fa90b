//! The last tier: rational numbers of any size, in pure Rust.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, ToPrimitive, Zero};

use super::Estimate;
use crate::Error;

/// The largest power of ten that is read from text; a few bytes must not ask for gigabytes.
const MAX_DECIMAL_EXPONENT: u64 = 10_000;

/// An exact rational number: what kernels exchange values in, and fall back on when filters fail.
///
/// It is made for short formulas. Fractions are not reduced, and a power of two is kept apart, so
/// that floating-point and fixed-point values never need a denominator.
///
/// ```
/// use clip_core::Ratio;
///
/// let tenth: Ratio = "0.1".parse()?;
/// assert_eq!(tenth.clone() * Ratio::from(10), Ratio::from(1));
/// assert_eq!(tenth.estimate().nearest(), 0.1);
/// # Ok::<(), clip_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ratio {
    numerator: BigInt,
    exponent: i64,
    /// Positive; `None` stands for one.
    denominator: Option<BigInt>,
}

impl Ratio {
    /// The value of a finite `f64`.
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self::of(value))
    }

    /// As [`Ratio::from_f64`], for values that are known to be finite.
    pub(crate) fn of(value: f64) -> Self {
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        if mantissa == 0 {
            return Self::zero();
        }
        let zeros = mantissa.trailing_zeros();
        let numerator = BigInt::from(i64::from(sign) * (mantissa >> zeros) as i64);
        Self { numerator, exponent: i64::from(exponent) + i64::from(zeros), denominator: None }
    }

    /// The fraction with these magnitudes, given as little-endian digits; `None` if it divides by zero.
    pub fn from_digits(negative: bool, numerator: &[u32], denominator: &[u32]) -> Option<Self> {
        let sign = if negative { Sign::Minus } else { Sign::Plus };
        let whole = |sign, digits| Self::whole(BigInt::from_slice(sign, digits));
        whole(sign, numerator).checked_div(whole(Sign::Plus, denominator))
    }

    /// The arguments of [`Ratio::from_digits`] that give this value, not always in lowest terms.
    pub fn to_digits(&self) -> (bool, Vec<u32>, Vec<u32>) {
        let (numerator, denominator) = self.scaled(0);
        (self.numerator.sign() == Sign::Minus, numerator.to_u32_digits(), denominator.to_u32_digits())
    }

    /// The quotient, unless `divisor` is zero.
    pub fn checked_div(self, divisor: Self) -> Option<Self> {
        let zeros = divisor.numerator.trailing_zeros()?;
        let (sign, odd) = (divisor.numerator >> zeros).into_parts();
        let above = divisor.denominator.unwrap_or_else(BigInt::one);
        let inverse = Self {
            numerator: if sign == Sign::Minus { -above } else { above },
            exponent: -divisor.exponent - zeros as i64,
            denominator: (!odd.is_one()).then(|| odd.into()),
        };
        Some(self * inverse)
    }

    /// The value times `2^exponent`.
    #[must_use]
    pub fn times_power_of_two(mut self, exponent: i16) -> Self {
        self.exponent += i64::from(exponent);
        self
    }

    /// The nearest integer, with ties going up, if it fits.
    pub fn round(&self) -> Option<i128> {
        let raised = self.clone() + Self::from(1).times_power_of_two(-1);
        let (numerator, denominator) = raised.scaled(0);
        if raised.sign().is_lt() {
            (-BigInt::from((numerator + &denominator - 1u32) / denominator)).to_i128()
        } else {
            (numerator / denominator).to_i128()
        }
    }

    /// The nearest `f64`, and what is left over.
    pub fn estimate(&self) -> Estimate {
        let below = self.denominator.as_ref().map_or(1, BigInt::bits);
        let shift = 120 + below as i64 - self.numerator.bits() as i64 - self.exponent;
        let (numerator, denominator) = self.scaled(shift);
        let quotient = &numerator / &denominator;
        // The shift leaves 120 or 121 bits.
        let magnitude = quotient.to_i128().unwrap_or_default();
        let mantissa = if self.sign().is_lt() { -magnitude } else { magnitude };
        Estimate::from_bits(mantissa, -shift, quotient * denominator != numerator)
    }

    /// How the value compares to zero.
    pub fn sign(&self) -> Ordering {
        self.numerator.sign().cmp(&Sign::NoSign)
    }

    fn whole(numerator: BigInt) -> Self {
        Self { numerator, exponent: 0, denominator: None }
    }

    /// The magnitude times `2^shift`, as a plain fraction.
    fn scaled(&self, shift: i64) -> (BigUint, BigUint) {
        let exponent = self.exponent + shift;
        let denominator = self.denominator.as_ref().map_or_else(BigUint::one, |d| d.magnitude().clone());
        (self.numerator.magnitude() << exponent.max(0), denominator << (-exponent).max(0))
    }

    fn parse_decimal(text: &str) -> Option<Self> {
        let (digits, exponent) = match text.split_once(['e', 'E']) {
            Some((digits, exponent)) => (digits, i64::from(exponent.parse::<i32>().ok()?)),
            None => (text, 0),
        };
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let unsigned = whole.strip_prefix(['+', '-']).unwrap_or(whole);
        if !unsigned.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
            return None;
        }
        let mantissa = Self::whole(format!("{whole}{fraction}").parse().ok()?);
        if exponent.unsigned_abs() > MAX_DECIMAL_EXPONENT {
            return None;
        }
        let exponent = exponent - fraction.len() as i64;
        let power = Self::whole(BigInt::from(10).pow(exponent.unsigned_abs().try_into().ok()?));
        if exponent < 0 { mantissa.checked_div(power) } else { Some(mantissa * power) }
    }
}

/// Reads a decimal such as `-1.5e-3`, or a fraction such as `1/3`.
impl FromStr for Ratio {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let value = match text.split_once('/') {
            Some((above, below)) => Self::parse_decimal(above)
                .zip(Self::parse_decimal(below))
                .and_then(|(above, below)| above.checked_div(below)),
            None => Self::parse_decimal(text),
        };
        value.ok_or_else(|| Error::invalid_argument("number", "must be a decimal or a fraction"))
    }
}

/// Writes an integer or a fraction, not always in lowest terms.
impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (numerator, denominator) = self.scaled(0);
        write!(f, "{}{numerator}", if self.sign().is_lt() { "-" } else { "" })?;
        if denominator.is_one() { Ok(()) } else { write!(f, "/{denominator}") }
    }
}

impl From<i128> for Ratio {
    fn from(value: i128) -> Self {
        Self::whole(value.into())
    }
}

impl Zero for Ratio {
    fn zero() -> Self {
        Self::whole(BigInt::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }
}

impl Add for Ratio {
    type Output = Self;

    fn add(mut self, mut other: Self) -> Self {
        if self.denominator != other.denominator {
            if let Some(denominator) = &other.denominator {
                self.numerator *= denominator;
            }
            if let Some(denominator) = &self.denominator {
                other.numerator *= denominator;
            }
            self.denominator = product(self.denominator, other.denominator);
        }
        let exponent = self.exponent.min(other.exponent);
        self.numerator <<= self.exponent - exponent;
        other.numerator <<= other.exponent - exponent;
        Self { numerator: self.numerator + other.numerator, exponent, denominator: self.denominator }
    }
}

impl Neg for Ratio {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Sub for Ratio {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Ratio {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            numerator: self.numerator * other.numerator,
            exponent: self.exponent + other.exponent,
            denominator: product(self.denominator, other.denominator),
        }
    }
}

fn product(a: Option<BigInt>, b: Option<BigInt>) -> Option<BigInt> {
    match (a, b) {
        (Some(a), Some(b)) => Some(a * b),
        (a, b) => a.or(b),
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        if other.is_zero() { self.sign() } else { (self.clone() - other.clone()).sign() }
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ratio {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Ratio {}
