//! A rational coordinate that carries its own estimate.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use clip_core::{Coordinate, Error, Estimate, Ratio};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

use crate::Wide;

/// A rational number. Cloning one is cheap, and one that is an `f64` takes no allocation.
///
/// ```
/// use kernel_exact::Exact;
///
/// let tenth: Exact = "0.1".parse()?;
/// assert_eq!(tenth.to_string(), "1/10");
/// assert_ne!(Some(tenth), Exact::from_f64(0.1));
/// # Ok::<(), clip_core::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Exact {
    nearest: f64,
    /// Present exactly if the value is not `nearest`.
    fraction: Option<Arc<(Rational, Estimate)>>,
}

impl Exact {
    /// The value of a finite `f64`.
    #[inline]
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self { nearest: value, fraction: None })
    }

    /// The nearest `f64`, which is infinite beyond its range.
    #[inline(always)]
    pub fn to_f64(&self) -> f64 {
        self.nearest
    }

    /// The value as a `rug` number, for arithmetic.
    pub fn to_rational(&self) -> Rational {
        self.as_rational().into_owned()
    }

    pub(crate) fn as_rational(&self) -> Cow<'_, Rational> {
        match &self.fraction {
            Some(fraction) => Cow::Borrowed(&fraction.0),
            None => Cow::Owned(Rational::from_f64(self.nearest).unwrap_or_default()),
        }
    }

    #[inline(always)]
    pub(crate) fn estimate(&self) -> Estimate {
        self.fraction.as_ref().map_or(Estimate::exact(self.nearest), |fraction| fraction.1)
    }

    #[inline(never)]
    fn break_tie(&self, other: &Self) -> Ordering {
        match (&self.fraction, &other.fraction) {
            (Some(a), Some(b)) if Arc::ptr_eq(a, b) || a.0 == b.0 => Ordering::Equal,
            _ => self.as_rational().cmp(&other.as_rational()),
        }
    }

    /// A decimal of up to 19 digits and no exponent, which is what files hold, with little big arithmetic.
    fn parse_short(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let digits = whole.strip_prefix('-').unwrap_or(whole);
        let mut all = digits.bytes().chain(fraction.bytes()).peekable();
        all.peek()?;
        let mantissa = all.try_fold(0u64, |sum, digit| {
            sum.checked_mul(10)?.checked_add(char::from(digit).to_digit(10)?.into())
        })?;
        let numerator = if digits.len() < whole.len() { -Integer::from(mantissa) } else { mantissa.into() };
        Some(Rational::from((numerator, Integer::from(10).pow(u32::try_from(fraction.len()).ok()?))).into())
    }
}

impl From<Rational> for Exact {
    fn from(value: Rational) -> Self {
        // A quotient of 120 or 121 bits.
        let (numerator, denominator) = (value.numer(), value.denom());
        let shift = 120 + denominator.significant_bits() as isize - numerator.significant_bits() as isize;
        let (quotient, remainder): (Integer, Integer) = if shift >= 0 {
            (numerator << shift).complete().div_rem_ref(denominator).into()
        } else {
            numerator.div_rem_ref(&(denominator << -shift).complete()).into()
        };
        let estimate = Estimate::from_bits(quotient.to_i128_wrapping(), -shift as i64, !remainder.is_zero());
        Self {
            nearest: estimate.nearest(),
            fraction: (!estimate.is_exact()).then(|| Arc::new((value, estimate))),
        }
    }
}

impl From<i32> for Exact {
    fn from(value: i32) -> Self {
        Self { nearest: value.into(), fraction: None }
    }
}

impl From<i64> for Exact {
    fn from(value: i64) -> Self {
        Rational::from(value).into()
    }
}

impl From<&Ratio> for Exact {
    fn from(value: &Ratio) -> Self {
        Wide::from(value).0.into()
    }
}

impl From<&Exact> for Ratio {
    fn from(value: &Exact) -> Self {
        Wide(value.to_rational()).into()
    }
}

/// Reads a decimal such as `-1.5e-3` as its exact value, or a fraction such as `1/3`.
impl FromStr for Exact {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse_short(text).map_or_else(|| Ok((&text.parse::<Ratio>()?).into()), Ok)
    }
}

/// Writes an integer, or a fraction in lowest terms.
impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.as_rational(), f)
    }
}

impl fmt::Debug for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Coordinate for Exact {
    fn to_ratio(&self) -> Option<Ratio> {
        Some(self.into())
    }
}

/// Stored as the text of [`Display`](fmt::Display), which loses nothing.
#[cfg(feature = "serde")]
impl serde::Serialize for Exact {
    fn serialize<W: serde::Serializer>(&self, writer: W) -> Result<W::Ok, W::Error> {
        writer.collect_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Exact {
    fn deserialize<R: serde::Deserializer<'de>>(reader: R) -> Result<Self, R::Error> {
        String::deserialize(reader)?.parse().map_err(serde::de::Error::custom)
    }
}

impl Ord for Exact {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        match self.nearest.partial_cmp(&other.nearest) {
            Some(Ordering::Equal) | None if self.fraction.is_some() || other.fraction.is_some() => {
                self.break_tie(other)
            }
            order => order.unwrap_or(Ordering::Equal),
        }
    }
}

impl PartialOrd for Exact {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.nearest == other.nearest && self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

impl Hash for Exact {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Adding zero makes the two zeros one.
        (self.nearest + 0.0).to_bits().hash(state);
    }
}
