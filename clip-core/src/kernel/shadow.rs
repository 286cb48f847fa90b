//! The first tier: an upward edge as its nearest `f64`s.
//!
//! A filter here gives an answer only where it is certain to be the kernel's. In the bounds, u is 2⁻⁵³
//! and M is the largest coordinate of the input.

use clip_index::{greater, lesser};

use super::{Estimate, Kernel, Point, power_of_two, shadow_of};

/// More than everything that underflow can take from a formula of degree two.
pub(crate) const UNDERFLOW: f64 = power_of_two(-960);

/// The least distance at which the filters tell a point from an edge, 128uM.
///
/// It is infinite where products could overflow, which turns the filters off.
pub(crate) fn resolution(magnitude: f64) -> f64 {
    if magnitude < power_of_two(500) { magnitude * power_of_two(-46) + UNDERFLOW } else { f64::INFINITY }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Shadow {
    pub(crate) bottom: [f64; 2],
    pub(crate) top: [f64; 2],
}

/// Which side of an edge a point is on, as far as shadows tell.
#[derive(Clone, Copy)]
pub(crate) struct Sideways {
    leftward: f64,
    margin: f64,
}

impl Sideways {
    #[inline(always)]
    pub(crate) fn is_left(self) -> bool {
        self.leftward > self.margin
    }

    #[inline(always)]
    pub(crate) fn is_right(self) -> bool {
        -self.leftward > self.margin
    }

    #[inline(always)]
    pub(crate) fn is_clear(self) -> bool {
        self.leftward.abs() > self.margin
    }
}

impl Shadow {
    #[inline(always)]
    pub(crate) fn step(&self) -> [f64; 2] {
        [self.top[0] - self.bottom[0], self.top[1] - self.bottom[1]]
    }

    #[inline(always)]
    pub(crate) fn min_x(&self) -> f64 {
        lesser(self.bottom[0], self.top[0])
    }

    #[inline(always)]
    pub(crate) fn max_x(&self) -> f64 {
        greater(self.bottom[0], self.top[0])
    }

    /// The side of a point between the edge's bottom and top, unless the line passes within `reach`
    /// of it on both axes. `reach` is at least the [`resolution`].
    ///
    /// Beside the edge's x range the sign is that of the range test. Within it, the shadows and the
    /// arithmetic each move the determinant by under 8uM(|dx| + dy), an eighth of the margin in all.
    #[inline(always)]
    pub(crate) fn offset(&self, point: [f64; 2], reach: f64) -> Sideways {
        let [dx, dy] = self.step();
        let leftward = dx * (point[1] - self.bottom[1]) - dy * (point[0] - self.bottom[0]);
        Sideways { leftward, margin: reach * (dx.abs() + dy) + UNDERFLOW }
    }

    /// Whether the edge is left of a point at its height, and further than `reach` from it.
    #[inline(always)]
    pub(crate) fn is_clear_on_the_left(&self, point: [f64; 2], reach: f64) -> bool {
        self.max_x() < point[0] - reach || self.offset(point, reach).is_right()
    }

    /// Whether the edge is right of a point at its height, and further than `reach` from it.
    #[inline(always)]
    pub(crate) fn is_clear_on_the_right(&self, point: [f64; 2], reach: f64) -> bool {
        self.min_x() > point[0] + reach || self.offset(point, reach).is_left()
    }

    /// Whether the edge keeps its coordinate on an axis: it is upright on axis 0, and level on axis 1.
    #[inline(always)]
    pub(crate) fn is_square(&self, axis: usize) -> bool {
        self.bottom[axis] == self.top[axis]
    }

    /// Whether `other` is level or upright, and this edge ends on its line. Then the two do not cross.
    #[inline(always)]
    pub(crate) fn ends_square_with(&self, other: &Self) -> bool {
        let on = |axis: usize| other.is_square(axis) & (self.top[axis] == other.top[axis]);
        on(0) | on(1)
    }

    /// Where this edge crosses `other`. The error is NaN or infinite if the filters are off.
    #[inline(always)]
    pub(crate) fn crossing(&self, other: &Self, resolution: f64) -> Spot {
        let ([dx, dy], [other_dx, other_dy]) = (self.step(), other.step());
        let apart = [other.bottom[0] - self.bottom[0], other.bottom[1] - self.bottom[1]];
        let inverse = 1.0 / (dx * other_dy - dy * other_dx);
        let share = (apart[0] * other_dy - apart[1] * other_dx) * inverse;
        // Edges that cross start no further apart than their lengths, so each cross product is off by
        // under 24uM times those lengths. The true share is in [0, 1], so this one is off by under both
        // errors over the divisor. They make 48uM, which is under half the resolution. A quarter of the
        // resolution covers the last product and sum, and the shadow of the crossing.
        let length = dx.abs() + dy;
        let slip = resolution / 2.0 * (length + other_dx.abs() + other_dy + resolution) + UNDERFLOW;
        let error = slip * inverse.abs() * (length + resolution) + resolution / 4.0;
        Spot { at: [self.bottom[0] + share * dx, self.bottom[1] + share * dy], error }
    }

    /// Where this edge crosses `other` if it is horizontal and that is upright, as their shadows have it.
    /// Like every crossing, it has no negative zero.
    #[inline(always)]
    pub(crate) fn square_crossing(&self, other: &Self) -> Option<Spot> {
        // Below their crossing, a horizontal wall is the left one.
        let is_square = self.is_square(1) & other.is_square(0);
        is_square.then_some(Spot { at: [other.bottom[0] + 0.0, self.bottom[1] + 0.0], error: 0.0 })
    }

    /// A height that the shadow of this edge's crossing with `other` is not below.
    #[inline(always)]
    pub(crate) fn crossing_floor(&self, other: &Self, resolution: f64) -> f64 {
        if self.bottom[1] == self.top[1] {
            return self.bottom[1];
        }
        let spot = self.crossing(other, resolution);
        // A NaN leaves the second argument.
        greater(spot.at[1] - spot.error, greater(self.bottom[1], other.bottom[1]))
    }
}

/// A point that is within `error`, on both axes, of a crossing and of its shadow.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub(crate) at: [f64; 2],
    pub(crate) error: f64,
}

impl Spot {
    /// The point nearest to the crossing, and whether that is not the crossing itself, if the spot settles both. It does
    /// if it is exact, or well inside a cell. `cell` is the kernel's widest.
    #[inline(always)]
    pub(crate) fn settle<K: Kernel>(self, kernel: &K, cell: f64) -> Option<(Point<K::Scalar>, bool)> {
        let Self { at, error } = self;
        let nearest = |value: f64| kernel.nearest_to_estimate(Estimate::exact(value));
        if error == 0.0 {
            let point = [nearest(at[0])?, nearest(at[1])?];
            let moved = shadow_of(kernel, &point) != at;
            return (moved || point.iter().all(|value| kernel.estimate(value).is_exact()))
                .then_some((point, moved));
        }
        (error < cell).then_some(())?;
        let settled =
            |value: f64| nearest(value - error).filter(|low| Some(low) == nearest(value + error).as_ref());
        let point = [settled(at[0])?, settled(at[1])?];
        let [x, y] = shadow_of(kernel, &point);
        (((x - at[0]).abs() > 2.0 * error) | ((y - at[1]).abs() > 2.0 * error)).then_some((point, true))
    }
}
