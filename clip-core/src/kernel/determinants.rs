//! Each polynomial whose sign decides something, written once for every tier.

use std::ops::{Add, Mul, Sub};

use super::{Kernel, Point, Segment, power_of_two};

/// The arithmetic that a polynomial needs.
pub(crate) trait Number: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}

impl<T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Number for T {}

/// The sign of a homogeneous polynomial: from the first tier that settles it.
///
/// `$lift` turns a scalar into the tier's number, and `$points` give the scale.
macro_rules! sign {
    ($kernel:expr, $points:expr, |$lift:ident| $polynomial:expr) => {{
        let scale = $crate::kernel::determinants::unit_scale($kernel, &$points);
        let $lift = &|value: &_| $crate::kernel::ball::Ball::new($kernel.estimate(value), scale);
        let settled = $polynomial.sign().or_else(|| {
            let $lift = &|value: &_| $crate::kernel::words::Words::<7>::new($kernel.estimate(value), scale);
            $polynomial.sign()
        });
        settled.unwrap_or_else(|| {
            let $lift = &|value: &_| $kernel.exact(value);
            $polynomial.cmp(&num_traits::Zero::zero())
        })
    }};
}
pub(super) use sign;

/// A power of two that brings the largest coordinate to about 2⁸⁰, as the middle tiers want it.
pub(super) fn unit_scale<K: Kernel + ?Sized>(kernel: &K, points: &[&Point<K::Scalar>]) -> f64 {
    let sizes = points.iter().copied().flatten().map(|value| kernel.estimate(value).nearest().abs());
    let exponent = (sizes.fold(0.0, f64::max).to_bits() >> 52) as i32 - 1023;
    power_of_two((80 - exponent).min(1023))
}

#[inline(never)]
fn vector<S, T: Number>(lift: &impl Fn(&S) -> T, from: &Point<S>, to: &Point<S>) -> [T; 2] {
    [lift(&to[0]) - lift(&from[0]), lift(&to[1]) - lift(&from[1])]
}

#[inline(never)]
fn cross<T: Number>([ax, ay]: [T; 2], [bx, by]: [T; 2]) -> T {
    ax * by - ay * bx
}

fn dot<T: Number>([ax, ay]: [T; 2], [bx, by]: [T; 2]) -> T {
    ax * bx + ay * by
}

/// Positive if `point` is left of `edge`.
pub(crate) fn turn<S, T: Number>(lift: &impl Fn(&S) -> T, edge: Segment<'_, S>, point: &Point<S>) -> T {
    cross(vector(lift, edge[0], edge[1]), vector(lift, edge[0], point))
}

/// Positive if the last point is inside the circle around the others, which are counter-clockwise.
pub(crate) fn within_circle<S, T: Number>(lift: &impl Fn(&S) -> T, [a, b, c, point]: [&Point<S>; 4]) -> T {
    let steps = [a, b, c].map(|to| vector(lift, point, to));
    let step = |at: usize| steps[at % 3].clone();
    let term = |at: usize| dot(step(at), step(at)) * cross(step(at + 1), step(at + 2));
    term(0) + term(1) + term(2)
}

/// Positive if `point` lies ahead of the start of `edge`.
pub(super) fn advance<S, T: Number>(lift: &impl Fn(&S) -> T, edge: Segment<'_, S>, point: &Point<S>) -> T {
    dot(vector(lift, edge[0], edge[1]), vector(lift, edge[0], point))
}

/// Positive if the ends of `edge` are more than `distance` apart.
pub(super) fn beyond_point<S, T: Number>(lift: &impl Fn(&S) -> T, edge: Segment<'_, S>, distance: T) -> T {
    advance(lift, edge, edge[1]) - distance.clone() * distance
}

/// Positive if `point` is more than `distance` from the line through `edge`.
pub(super) fn beyond_line<S, T: Number>(
    lift: &impl Fn(&S) -> T,
    edge: Segment<'_, S>,
    point: &Point<S>,
    distance: T,
) -> T {
    let area = turn(lift, edge, point);
    area.clone() * area - distance.clone() * distance * advance(lift, edge, edge[1])
}

/// The point where two lines cross, as `origin + offset / weight`.
pub(super) struct Homogeneous<'a, S, T> {
    origin: &'a Point<S>,
    offset: [T; 2],
    pub(super) weight: T,
}

impl<'a, S, T: Number> Homogeneous<'a, S, T> {
    /// The weight is positive if `f` points to the left of `e`.
    pub(super) fn new(lift: &impl Fn(&S) -> T, [e, f]: [Segment<'a, S>; 2]) -> Self {
        let (along_e, along_f) = (vector(lift, e[0], e[1]), vector(lift, f[0], f[1]));
        let share = cross(vector(lift, e[0], f[0]), along_f.clone());
        let weight = cross(along_e.clone(), along_f);
        Self { origin: e[0], offset: along_e.map(|step| step * share.clone()), weight }
    }

    /// The weight times how far the point lies beyond `value` on one axis.
    pub(super) fn beyond(&self, lift: &impl Fn(&S) -> T, axis: usize, value: T) -> T {
        (lift(&self.origin[axis]) - value) * self.weight.clone() + self.offset[axis].clone()
    }

    /// Both weights times how far the point lies beyond `other` on one axis.
    pub(super) fn beyond_other(&self, lift: &impl Fn(&S) -> T, axis: usize, other: &Self) -> T {
        self.beyond(lift, axis, lift(&other.origin[axis])) * other.weight.clone()
            - other.offset[axis].clone() * self.weight.clone()
    }

    /// The weight times [`turn`].
    pub(super) fn turn(&self, lift: &impl Fn(&S) -> T, edge: Segment<'_, S>) -> T {
        let from_start = [0, 1].map(|axis| self.beyond(lift, axis, lift(&edge[0][axis])));
        cross(vector(lift, edge[0], edge[1]), from_start)
    }
}
