//! The questions that the sweep asks about geometry, and the tiers that answer them.
//!
//! Every answer is exact. A question is first put to `f64` with an error bound, then to a pair of
//! `f64`s with a running bound (`ball`), then to integers of a few words (`words`), and only then to the
//! kernel's exact type.

mod arguments;
mod ball;
mod circle;
mod crossing;
pub(crate) mod determinants;
mod enclosure;
mod estimate;
mod predicates;
mod ratio;
pub(crate) mod rational;
pub(crate) mod shadow;
#[cfg(test)]
mod tests;
mod words;

use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::{Add, Mul, Sub};

use num_traits::Zero;

pub(crate) use arguments::{check_distance, check_point};
pub use crossing::Crossing;
pub(crate) use enclosure::AT_ONCE;
pub use estimate::Estimate;
pub(crate) use estimate::power_of_two;
pub use ratio::Ratio;

use crate::Error;

/// A point as `[x, y]`, with y up.
pub type Point<S> = [S; 2];

/// A directed edge as `[start, end]`.
pub type Segment<'a, S> = [&'a Point<S>; 2];

/// The way that three points turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// The third point is right of the line from the first to the second.
    Clockwise,
    /// The points lie on one line.
    Collinear,
    /// The third point is left of the line from the first to the second.
    CounterClockwise,
}

impl Orientation {
    /// The orientation whose determinant compares to zero in this way.
    #[inline]
    pub fn from_sign(sign: Ordering) -> Self {
        match sign {
            Ordering::Less => Self::Clockwise,
            Ordering::Equal => Self::Collinear,
            Ordering::Greater => Self::CounterClockwise,
        }
    }

    /// How the determinant compares to zero: `Greater` is counter-clockwise.
    #[inline]
    pub fn sign(self) -> Ordering {
        match self {
            Self::Clockwise => Ordering::Less,
            Self::Collinear => Ordering::Equal,
            Self::CounterClockwise => Ordering::Greater,
        }
    }
}

/// Friedell and Kochhar's three answers to "is this point inside?".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// Inside, and further than the tolerance from the boundary.
    Inside,
    /// Within the tolerance, plus the kernel's epsilon, of the boundary.
    Close,
    /// Outside, and further than the tolerance from the boundary.
    Outside,
}

/// How two edges meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Intersection<'a, S> {
    /// They have no point in common.
    None,
    /// They share one point, which is an end of at least one of them.
    Touch(&'a Point<S>),
    /// They share this stretch, given in ascending order of (y, x).
    Overlap(Segment<'a, S>),
    /// They cross at a point inside both.
    Crossing(Crossing<'a, S>),
}

/// A number type, and the geometry that follows from it.
///
/// The five required methods describe the numbers. The provided ones answer the geometric questions
/// exactly from that description; a kernel overrides them only to give the same answers sooner.
/// [`check_kernel`](crate::check_kernel) tests an implementation, and `examples/outside-kernel` in the repository
/// shows one.
///
/// # What an operation asks
///
/// The [plain sweep](crate::Engine::with_plain_sweep) asks the kernel for every decision: [`inside`](Kernel::inside)
/// for the side of each wall that it compares a vertex with, [`orientation`](Kernel::orientation) if that is close and
/// for the order of edges that leave one point, and [`intersection`](Kernel::intersection) for each pair of neighbours.
///
/// The usual sweep keeps the nearest `f64`s of each edge, and first puts every question to those, with a bound on the
/// error. This filter is the same for all kernels. What it cannot decide goes to the kernel:
///
/// | Method | Is asked |
/// |---|---|
/// | [`is_finite`](Kernel::is_finite), [`to_f64`](Kernel::to_f64), [`estimate`](Kernel::estimate) | for the input's coordinates |
/// | [`epsilon`](Kernel::epsilon), [`spacing`](Kernel::spacing) | a few times in each operation |
/// | [`orientation`](Kernel::orientation) | for a vertex that is on an edge or nearly so, and for edges that leave one point |
/// | [`intersection`](Kernel::intersection) | for neighbouring edges, if one ends on the other or nearly so |
/// | [`compare_crossings`](Kernel::compare_crossings), [`compare_crossing_to_point`](Kernel::compare_crossing_to_point) | for events at nearly one height |
/// | [`orientation_of_crossing`](Kernel::orientation_of_crossing) | for a third edge through a crossing, or nearly so |
/// | [`nearest_to_estimate`](Kernel::nearest_to_estimate) | for each crossing that is a vertex of the result |
/// | [`round_crossing`](Kernel::round_crossing) | for each of those crossings that `nearest_to_estimate` leaves open |
/// | [`cell`](Kernel::cell) | where a rounded result has to be snapped |
/// | [`inside`](Kernel::inside) | by `locate`, and to merge what is within the epsilon |
/// | [`in_circle`](Kernel::in_circle) | by Delaunay triangulations alone |
/// | [`exact`](Kernel::exact), [`nearest`](Kernel::nearest) | by the methods above, when estimates do not settle them |
///
/// So a kernel that leaves `nearest_to_estimate` as it is provided rounds every crossing in `round_crossing`.
pub trait Kernel: Send + Sync {
    /// A coordinate. Its order must be that of the values it stands for.
    type Scalar: Clone + PartialOrd + Debug + Send + Sync;

    /// A number that adds, subtracts and multiplies without error. [`Ratio`] always serves.
    type Exact: Clone
        + Ord
        + Zero
        + Add<Output = Self::Exact>
        + Sub<Output = Self::Exact>
        + Mul<Output = Self::Exact>
        + Into<Ratio>;

    /// The value as the filters see it. This is called for every vertex, so it should be cheap.
    fn estimate(&self, value: &Self::Scalar) -> Estimate;

    /// The value itself. It is only asked of values for which [`Kernel::is_finite`] holds.
    fn exact(&self, value: &Self::Scalar) -> Self::Exact;

    /// The scalar nearest to `value`, or `None` if that is out of range.
    ///
    /// Evenly spaced scalars must break all ties in one direction: snap rounding relies on it.
    fn nearest(&self, value: &Ratio) -> Option<Self::Scalar>;

    /// The lower and upper end of the values that round to `value`.
    fn cell(&self, value: &Self::Scalar) -> [Ratio; 2];

    /// The widest cell among values up to `magnitude`, or zero if the kernel never rounds.
    ///
    /// Where cells differ in size, this must be a power of two whose multiples up to `magnitude` are
    /// all scalars.
    fn spacing(&self, magnitude: f64) -> f64;

    /// The [nearest](Estimate::nearest) `f64`, for kernels that have it sooner than the whole estimate.
    #[inline(always)]
    fn to_f64(&self, value: &Self::Scalar) -> f64 {
        self.estimate(value).nearest()
    }

    /// Whether the value is a number at all. Others are refused before any question is asked.
    #[inline]
    fn is_finite(&self, _value: &Self::Scalar) -> bool {
        true
    }

    /// The distance within which borders count as one, if the kernel has any.
    #[inline]
    fn epsilon(&self) -> Option<Self::Scalar> {
        None
    }

    /// A shortcut for [`Kernel::nearest`]: the answer if `value` settles it, else `None`.
    #[inline]
    fn nearest_to_estimate(&self, _value: Estimate) -> Option<Self::Scalar> {
        None
    }

    /// For evenly spaced scalars: a kernel in which all values and cells are this one's times one positive factor.
    ///
    /// A set operation does not depend on that factor, so it puts its questions to the kernel given here. That pays
    /// if the values are `f64`s there and not here, as the multiples of 0.001 are not.
    #[inline]
    fn without_unit(&self) -> &Self
    where
        Self: Sized,
    {
        self
    }

    /// The way that `a`, `b` and `c` turn.
    #[inline]
    fn orientation(
        &self,
        a: &Point<Self::Scalar>,
        b: &Point<Self::Scalar>,
        c: &Point<Self::Scalar>,
    ) -> Orientation {
        predicates::orientation(self, a, b, c)
    }

    /// `Greater` if `point` is inside the circle around a counter-clockwise triangle, `Equal` if it is on it, and `Less`
    /// if it is outside. A clockwise triangle gives the reverse.
    #[inline]
    fn in_circle(&self, triangle: [&Point<Self::Scalar>; 3], point: &Point<Self::Scalar>) -> Ordering {
        circle::in_circle(self, triangle, point)
    }

    /// How two edges meet. A crossing is kept unrounded.
    fn intersection<'a>(
        &self,
        e: Segment<'a, Self::Scalar>,
        f: Segment<'a, Self::Scalar>,
    ) -> Intersection<'a, Self::Scalar> {
        predicates::intersection(self, e, f)
    }

    /// `Close` if `point` is within `tolerance` plus the epsilon of `edge`. Otherwise `Inside` if it
    /// is in the open half-plane to the edge's left, and `Outside` if not.
    ///
    /// # Errors
    /// If the tolerance is negative, or it or a coordinate is not finite.
    fn inside(
        &self,
        point: &Point<Self::Scalar>,
        edge: Segment<'_, Self::Scalar>,
        tolerance: &Self::Scalar,
    ) -> Result<Location, Error> {
        predicates::inside(self, point, edge, tolerance)
    }

    /// The order of two crossings by (y, x).
    #[inline]
    fn compare_crossings(&self, a: &Crossing<'_, Self::Scalar>, b: &Crossing<'_, Self::Scalar>) -> Ordering {
        a.compare(self, b)
    }

    /// The order of a crossing and a point by (y, x).
    #[inline]
    fn compare_crossing_to_point(
        &self,
        crossing: &Crossing<'_, Self::Scalar>,
        point: &Point<Self::Scalar>,
    ) -> Ordering {
        crossing.compare_to_point(self, point)
    }

    /// The way that the edge's ends and the crossing turn.
    fn orientation_of_crossing(
        &self,
        edge: Segment<'_, Self::Scalar>,
        crossing: &Crossing<'_, Self::Scalar>,
    ) -> Orientation {
        crossing.side_of(self, edge)
    }

    /// The point nearest to a crossing. It lies within the bounds of the edges, so `None` can only
    /// mean that [`Kernel::nearest`] is at fault.
    fn round_crossing(&self, crossing: &Crossing<'_, Self::Scalar>) -> Option<Point<Self::Scalar>> {
        let round = |axis| {
            crossing.round_quickly(self, axis).or_else(|| self.nearest(&crossing.coordinate(self, axis)))
        };
        Some([round(0)?, round(1)?])
    }
}

/// The sweep's order of points: by y, then by x.
#[inline]
pub(crate) fn sweep_order<S: PartialOrd>(a: &Point<S>, b: &Point<S>) -> Ordering {
    compare(&a[1], &b[1]).then_with(|| compare(&a[0], &b[0]))
}

/// Whether `a` is before `b` in the [`sweep_order`], without a branch.
#[inline(always)]
pub(crate) fn precedes<S: PartialOrd>(a: &Point<S>, b: &Point<S>) -> bool {
    (a[1] < b[1]) | ((a[1] == b[1]) & (a[0] < b[0]))
}

/// The order of two scalars, which is total once they are known to be finite.
#[inline]
pub(crate) fn compare<S: PartialOrd>(a: &S, b: &S) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

#[inline]
pub(crate) fn are_finite<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>]) -> bool {
    points.as_flattened().iter().fold(true, |all, value| all & kernel.is_finite(value))
}

/// The nearest `f64`s to a point. Rounding keeps order, so a strict order of shadows is the true one.
#[inline(always)]
pub(crate) fn shadow_of<K: Kernel + ?Sized>(kernel: &K, point: &Point<K::Scalar>) -> [f64; 2] {
    [kernel.to_f64(&point[0]), kernel.to_f64(&point[1])]
}

/// A scalar in the form that all kernels share.
pub(crate) fn ratio_of<K: Kernel + ?Sized>(kernel: &K, value: &K::Scalar) -> Ratio {
    kernel.exact(value).into()
}

/// The scalar of `to` nearest to a scalar of `from`.
#[inline(always)]
pub(crate) fn transfer<K: Kernel, T: Kernel>(from: &K, to: &T, value: &K::Scalar) -> Option<T::Scalar> {
    #[cold]
    fn exactly<K: Kernel, T: Kernel>(from: &K, to: &T, value: &K::Scalar) -> Option<T::Scalar> {
        to.nearest(&ratio_of(from, value))
    }
    to.nearest_to_estimate(from.estimate(value)).or_else(|| exactly(from, to, value))
}
