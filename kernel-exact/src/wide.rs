//! The kernel's last tier: GMP's rationals, with the traits that the determinants are written over.

use std::ops::{Add, Mul, Sub};

use clip_core::Ratio;
use num_traits::Zero;
use rug::integer::Order;
use rug::{Integer, Rational};

/// A rational without an estimate. It has no name outside this crate.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wide(pub(crate) Rational);

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Wide {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl Zero for Wide {
    fn zero() -> Self {
        Self(Rational::new())
    }

    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }
}

impl From<Wide> for Ratio {
    fn from(Wide(value): Wide) -> Self {
        let [numerator, denominator] = [value.numer(), value.denom()].map(|part| part.to_digits(Order::Lsf));
        // GMP keeps a denominator positive.
        Self::from_digits(value.is_negative(), &numerator, &denominator).unwrap_or_else(Self::zero)
    }
}

impl From<&Ratio> for Wide {
    fn from(value: &Ratio) -> Self {
        let (negative, numerator, denominator) = value.to_digits();
        let [numerator, denominator] =
            [numerator, denominator].map(|part| Integer::from_digits(&part, Order::Lsf));
        Self(Rational::from((if negative { -numerator } else { numerator }, denominator)))
    }
}
