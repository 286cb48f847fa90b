//! Builds the exact point where two edges cross.
//!
//! Reducing a fraction is what costs, so each axis is brought to whole numbers first, and only the two
//! coordinates of the answer are reduced.

use std::borrow::Cow;

use clip_core::Point;
use rug::{Complete, Integer, Rational};

use crate::Exact;

/// The four ends' coordinates on one axis, times their least common denominator, and that denominator.
fn whole_numbers(values: [Cow<'_, Rational>; 4]) -> ([Integer; 4], Integer) {
    let mut common = values[0].denom().clone();
    for value in &values[1..] {
        if !common.is_divisible(value.denom()) {
            common.lcm_mut(value.denom());
        }
    }
    (values.map(|value| common.div_exact_ref(value.denom()).complete() * value.numer()), common)
}

/// The crossing of the edge from end 0 to end 1 with that from 2 to 3, or `None` if they are parallel.
///
/// `coordinate` takes an end and an axis.
pub(crate) fn construct<'a>(coordinate: impl Fn(usize, usize) -> Cow<'a, Rational>) -> Option<Point<Exact>> {
    // Stretching an axis does not change how far along an edge the crossing is.
    let [x, y] = [0, 1].map(|axis| {
        let ([a, b, c, d], denominator) = whole_numbers([0, 1, 2, 3].map(|end| coordinate(end, axis)));
        let (ab, cd) = (b - &a, d - &c);
        (c - &a, ab, cd, a, denominator)
    });
    let share = (&x.0 * &y.2).complete() - &y.0 * &x.2;
    let weight = (&x.1 * &y.2).complete() - &y.1 * &x.2;
    (!weight.is_zero()).then(|| {
        [x, y].map(|(_, ab, _, a, denominator)| {
            Rational::from((a * &weight + &ab * &share, denominator * &weight)).into()
        })
    })
}
