//! The tier for ties: integers of a fixed width, which hold `f64`s of similar size exactly.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use super::{Estimate, power_of_two};

/// Inputs are whole and below 2⁸², so a sum of a few products of `d` differences takes under 84d bits.
const INPUT_LIMIT: f64 = power_of_two(82);

/// A two's complement integer of `N` words, lowest first: four for degree three, and seven for five.
#[derive(Clone, Copy, Debug)]
pub(super) struct Words<const N: usize> {
    words: [u64; N],
    /// False once any input has not fitted.
    is_exact: bool,
}

impl<const N: usize> Words<N> {
    /// The number times `scale`, a power of two that brings a formula's largest input to about 2⁸⁰.
    pub(super) fn new(value: Estimate, scale: f64) -> Self {
        let scaled = value.nearest() * scale;
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(scaled);
        let (up, down) = (exponent.clamp(0, 63), (-exponent).clamp(0, 63));
        let whole = (i128::from(mantissa >> down) << up) * i128::from(sign);
        let fits = mantissa >> down << down == mantissa && scaled.abs() < INPUT_LIMIT;
        let mut words = [(whole >> 127) as u64; N];
        (words[0], words[1]) = (whole as u64, (whole >> 64) as u64);
        Self { words, is_exact: value.is_exact() && fits && (scaled != 0.0 || value.nearest() == 0.0) }
    }

    /// How the number compares to zero, if all its inputs fitted.
    pub(super) fn sign(self) -> Option<Ordering> {
        let sign = if self.is_negative() { Ordering::Less } else { self.words.cmp(&[0; N]) };
        self.is_exact.then_some(sign)
    }

    fn is_negative(self) -> bool {
        self.words[N - 1] >> 63 == 1
    }

    /// The value, with a relative error of a few units in the last place.
    pub(super) fn to_f64(self) -> f64 {
        if self.is_negative() {
            return -(Self { words: [0; N], ..self } - self).to_f64();
        }
        self.words.iter().rev().fold(0.0, |high, &word| high * power_of_two(64) + word as f64)
    }

    #[inline]
    fn add_words(self, other: Self, flip: u64) -> Self {
        let mut carry = u128::from(flip & 1);
        let words = std::array::from_fn(|at| {
            let sum = u128::from(self.words[at]) + u128::from(other.words[at] ^ flip) + carry;
            carry = sum >> 64;
            sum as u64
        });
        Self { words, is_exact: self.is_exact & other.is_exact }
    }
}

impl<const N: usize> Add for Words<N> {
    type Output = Self;

    #[inline(never)]
    fn add(self, other: Self) -> Self {
        self.add_words(other, 0)
    }
}

impl<const N: usize> Sub for Words<N> {
    type Output = Self;

    #[inline(never)]
    fn sub(self, other: Self) -> Self {
        self.add_words(other, u64::MAX)
    }
}

impl<const N: usize> Mul for Words<N> {
    type Output = Self;

    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let mut words = [0; N];
        for low in 0..N {
            let mut carry = 0;
            for high in 0..N - low {
                let product = u128::from(self.words[low]) * u128::from(other.words[high]);
                let sum = product + u128::from(words[low + high]) + carry;
                (words[low + high], carry) = (sum as u64, sum >> 64);
            }
        }
        Self { words, is_exact: self.is_exact & other.is_exact }
    }
}
