//! Scales and shifts model coordinates to a kernel's numbers, and back.

use rug::Rational;

use super::convex::Point;
use crate::{Grain, Number, Numbers, Random, Subject};

#[derive(Clone, Debug)]
pub(super) struct Placement {
    subject: Subject,
    /// The [`Number`] of a model's zero, and what one unit of a model adds to that.
    origin: Rational,
    scale: Rational,
}

impl Placement {
    pub(super) fn generate(subject: Subject, random: &mut Random) -> Self {
        let power = |exponent: i32| Rational::from(1) << exponent;
        let (scale, shift) = match subject {
            Subject::F64 => {
                let scale = power(random.pick(&[0, 0, 0, 0, 600, -600, 960, -1030]));
                (scale, Rational::from(random.pick(&[0i64, 0, 0, 4_000_000, 1 << 32, -1 << 38, 1 << 49])))
            }
            Subject::F32 => {
                (power(random.pick(&[0, 0, 90, -90])), Rational::from(random.pick(&[0, 0, 1000, 1 << 20])))
            }
            Subject::I32 | Subject::Decimal => {
                (random.pick(&[1, 16, 1000, 10_000]).into(), random.pick(&[0, 30_000]).into())
            }
            Subject::I64 | Subject::U32F32 => {
                let exponent = random.pick(&[2, 20, 30, 44]);
                (power(exponent), power(random.pick(&[17, 50 - exponent.min(33), 62 - exponent])))
            }
            Subject::Exact => {
                let scale = random.pick(&[power(0), Rational::from((1, 3)), power(-300)]);
                (scale, random.pick(&[Rational::new(), Rational::from((1, 7)), power(200)]))
            }
        };
        Self { subject, origin: shift * &scale, scale }
    }

    /// The same scale with no shift.
    pub(super) fn at_zero(&self) -> Self {
        Self { origin: Rational::new(), ..self.clone() }
    }

    pub(super) fn write<K: Numbers>(&self, point: Point) -> [K::Scalar; 2] {
        point.map(|value| {
            let value = Number::Float(value).to_rational() * &self.scale + &self.origin;
            K::write(&match self.subject.grain() {
                Grain::Float { .. } => Number::Float(value.to_f64()),
                Grain::Grid { min, max } => {
                    Number::Whole(value.round().numer().to_i128_wrapping().clamp(min, max))
                }
                Grain::Exact => Number::Fraction(value),
            })
        })
    }

    pub(super) fn read<K: Numbers>(&self, point: &[K::Scalar; 2]) -> Point {
        point.each_ref().map(|value| ((K::read(value).to_rational() - &self.origin) / &self.scale).to_f64())
    }

    /// A model's length in real units.
    pub(super) fn length(&self, length: f64) -> f64 {
        (Number::Float(length).to_rational() * &self.scale * self.subject.unit()).to_f64()
    }

    /// What the guarantee allows for rounding, in the model's units, if the model stays within `reach` of its zero.
    pub(super) fn rounding(&self, reach: f64) -> f64 {
        let magnitude = (self.origin.clone() / &self.scale).to_f64().abs() + reach;
        let of_number = |number: f64| (Number::Float(number).to_rational() / &self.scale).to_f64();
        let drawing = 256.0 * f64::EPSILON;
        match self.subject.grain() {
            Grain::F32 => 2.0 * f64::from(f32::EPSILON) * magnitude,
            Grain::Float { .. } => drawing * magnitude.max(of_number(f64::MIN_POSITIVE)),
            Grain::Grid { .. } => drawing * magnitude + of_number(0.75),
            Grain::Exact => drawing * reach,
        }
    }
}
