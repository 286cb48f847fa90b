//! The point where two edges cross, kept unrounded: the edges define it, and estimates enclose it.
//!
//! Its coordinates are one quantity, computed at four precisions. Each is tried only if the one before leaves open what
//! is asked, and each is about ten times as dear:
//!
//! | Tier | Where | Settles |
//! |---|---|---|
//! | `f64` | `Shadow::crossing` | The order of events that are well apart, and the nearest point of a coarse grid |
//! | Pairs of `f64`s | [`enclose`] | The nearest `f64`, unless the crossing is one, or half-way between two |
//! | Integers of four words | [`Crossing::refine`] | Those ties, for input of similar magnitudes |
//! | The kernel's exact type | [`Crossing::coordinate`] | Everything |
//!
//! The last two share one formula, [`Homogeneous`]. The first two each have their own, as their error bounds depend on
//! it.

use std::cmp::Ordering;

use num_traits::Zero;

use super::ball::two_sum;
use super::determinants::{Homogeneous, sign, unit_scale};
use super::enclosure::{AT_ONCE, Pairs, enclose, enclose_at_once, enclose_oblique};
use super::shadow::Shadow;
use super::words::Words;
use super::{Estimate, Intersection, Kernel, Orientation, Point, Ratio, Segment, compare, predicates};
use crate::Error;

/// The point where two edges cross, from [`Kernel::intersection`].
#[derive(Debug)]
pub struct Crossing<'a, S> {
    /// The second points to the left of the first.
    edges: [Segment<'a, S>; 2],
    estimate: [Estimate; 2],
}

impl<S> Clone for Crossing<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Crossing<'_, S> {}

impl<'a, S: Clone + PartialOrd> Crossing<'a, S> {
    /// The point where two edges cross, or `None` unless they do so inside both.
    ///
    /// This is how a kernel that overrides [`Kernel::intersection`] makes its answer. It asks
    /// [`Kernel::orientation`] to confirm the crossing, so that none can exist without one.
    pub fn new<K: Kernel<Scalar = S> + ?Sized>(
        kernel: &K,
        e: Segment<'a, S>,
        f: Segment<'a, S>,
    ) -> Option<Self> {
        match predicates::intersection(kernel, e, f) {
            Intersection::Crossing(crossing) => Some(crossing),
            _ => None,
        }
    }

    /// The crossing of two edges that do cross, of which the second points to the left of the first.
    #[inline(always)]
    pub(crate) fn of_edges<K: Kernel<Scalar = S> + ?Sized>(
        kernel: &K,
        edges @ [[a, b], [c, d]]: [Segment<'a, S>; 2],
    ) -> Self {
        Self { edges, estimate: Self::estimate_of(kernel, a, b, c, d) }
    }

    /// [`Crossing::of_edges`] for edges that are their own `shadows`. It seldom needs to fetch the points.
    #[inline(always)]
    pub(crate) fn of_shadows<K: Kernel<Scalar = S>>(
        kernel: &K,
        edges: [Segment<'a, S>; 2],
        shadows: [&Shadow; 2],
    ) -> Self {
        Self::of_estimate(kernel, edges, enclose_oblique(shadows))
    }

    /// [`Crossing::of_edges`] with an estimate, if one is at hand.
    #[inline(always)]
    fn of_estimate<K: Kernel<Scalar = S>>(
        kernel: &K,
        edges: [Segment<'a, S>; 2],
        estimate: Option<[Estimate; 2]>,
    ) -> Self {
        match estimate {
            Some(estimate) => Self { edges, estimate },
            None => Self::of_edges(kernel, edges),
        }
    }

    #[inline(never)]
    fn estimate_of<K: Kernel<Scalar = S> + ?Sized>(
        kernel: &K,
        a: &'a Point<S>,
        b: &'a Point<S>,
        c: &'a Point<S>,
        d: &'a Point<S>,
    ) -> [Estimate; 2] {
        let open = || Self { edges: [[a, b], [c, d]], estimate: [Estimate::exact(0.0); 2] };
        let shared = [open().shared(0), open().shared(1)];
        if let [Some(x), Some(y)] = shared {
            return [kernel.estimate(x).unsigned_zero(), kernel.estimate(y).unsigned_zero()];
        }
        let lift = |point: &Point<S>| [kernel.estimate(&point[0]), kernel.estimate(&point[1])];
        match (shared, enclose([lift(a), lift(b), lift(c), lift(d)])) {
            ([None, None], [Ok(x), Ok(y)]) => [x, y],
            (_, enclosed) => [0, 1].map(|axis| match shared[axis] {
                Some(value) => kernel.estimate(value).unsigned_zero(),
                None => {
                    enclosed[axis].unwrap_or_else(|guess| open().refine(kernel, axis, guess).unsigned_zero())
                }
            }),
        }
    }

    /// The two edges. The second points to the left of the first.
    pub fn edges(&self) -> [Segment<'a, S>; 2] {
        self.edges
    }

    /// The enclosure of x and y.
    #[inline]
    pub fn estimate(&self) -> [Estimate; 2] {
        self.estimate
    }

    /// The exact point.
    pub fn to_ratios<K: Kernel<Scalar = S> + ?Sized>(&self, kernel: &K) -> Point<Ratio> {
        [self.coordinate(kernel, 0), self.coordinate(kernel, 1)]
    }

    pub(crate) fn round<K: Kernel<Scalar = S>>(&self, kernel: &K) -> Result<Point<S>, Error> {
        kernel
            .round_crossing(self)
            .ok_or(Error::FaultyKernel { cause: "it has no scalar between two of its own" })
    }

    /// The nearest point, and whether that is not the crossing itself, if both can be had without exact arithmetic.
    /// `cell` is the kernel's widest.
    #[inline(always)]
    pub(crate) fn settle_quickly<K: Kernel<Scalar = S>>(
        &self,
        kernel: &K,
        cell: f64,
    ) -> Option<(Point<S>, bool)> {
        let (point, [x, y]) =
            ([self.round_quickly(kernel, 0)?, self.round_quickly(kernel, 1)?], self.estimate);
        let differs = |value, own: Estimate| kernel.estimate(value).is_exact() != own.is_exact();
        let moved = (differs(&point[0], x) | differs(&point[1], y))
            || (cell > 0.0 && kernel.compare_crossing_to_point(self, &point).is_ne());
        Some((point, moved))
    }

    /// Gives `put` the nearest point of each of so many crossings of `edges`, and whether it has moved. They are
    /// enclosed at once if the edges are their own `shadows`.
    #[inline]
    pub(crate) fn settle_at_once<K: Kernel<Scalar = S>>(
        kernel: &K,
        cell: f64,
        shadows: Option<&Pairs>,
        (count, edges): (usize, impl Fn(usize) -> [Segment<'a, S>; 2]),
        mut put: impl FnMut(usize, (Point<S>, bool)),
    ) -> Result<(), Error> {
        let enclosed = shadows.map(enclose_at_once);
        for lane in 0..count.min(AT_ONCE) {
            let crossing =
                Self::of_estimate(kernel, edges(lane), enclosed.as_ref().and_then(|all| all.get(lane)));
            match crossing.settle_quickly(kernel, cell) {
                Some(settled) => put(lane, settled),
                None => put(lane, crossing.settle(kernel, cell)?),
            }
        }
        Ok(())
    }

    /// The same as [`Crossing::settle_quickly`], by whatever it takes.
    #[inline(never)]
    fn settle<K: Kernel<Scalar = S>>(&self, kernel: &K, cell: f64) -> Result<(Point<S>, bool), Error> {
        let point = self.round(kernel)?;
        let moved = cell > 0.0 && kernel.compare_crossing_to_point(self, &point).is_ne();
        Ok((point, moved))
    }

    #[inline]
    pub(crate) fn shadow(&self) -> [f64; 2] {
        [self.estimate[0].nearest(), self.estimate[1].nearest()]
    }

    /// A coordinate that the crossing takes from an axis-parallel edge.
    #[inline(always)]
    fn shared(&self, axis: usize) -> Option<&'a S> {
        let [[a, b], [c, d]] = self.edges;
        if a[axis] == b[axis] { Some(&a[axis]) } else { (c[axis] == d[axis]).then(|| &c[axis]) }
    }

    /// The estimate of a coordinate near `guess` that may be an `f64` exactly, or half-way between two.
    /// Turned grids are full of these.
    #[inline(never)]
    fn refine<K: Kernel<Scalar = S> + ?Sized>(&self, kernel: &K, axis: usize, guess: f64) -> Estimate {
        let scale = unit_scale(kernel, self.edges.as_flattened());
        let lift = &|value: &S| Words::<4>::new(kernel.estimate(value), scale);
        let point = Homogeneous::new(lift, self.edges);
        let excess = |value: f64| point.beyond(lift, axis, Words::new(Estimate::exact(value), scale));
        let settle = |guess: f64| {
            let near = excess(guess);
            let side = near.sign()?;
            if side.is_eq() {
                return Some(Estimate::exact(guess));
            }
            let other = if side.is_gt() { guess.next_up() } else { guess.next_down() };
            let far = excess(other);
            // The two excesses differ in sign if the coordinate is between, and the smaller is the nearer.
            let (nearest, rest) = match (far.sign()?, (near + far).sign()?) {
                (Ordering::Equal, _) => return Some(Estimate::exact(other)),
                (beyond, _) if beyond == side => return None,
                (_, Ordering::Equal) if guess.to_bits() & 1 == 1 => (other, far),
                (_, middle) if middle == side => (other, far),
                _ => (guess, near),
            };
            Some(Estimate::rounded(nearest, rest.to_f64() / point.weight.to_f64() / scale))
        };
        // A crossing on an axis cancels to a guess that is all error.
        let on_axis = || excess(0.0).sign()?.is_eq().then_some(Estimate::exact(0.0));
        settle(guess).or_else(on_axis).unwrap_or_else(|| self.coordinate(kernel, axis).estimate())
    }

    pub(crate) fn coordinate<K: Kernel<Scalar = S> + ?Sized>(&self, kernel: &K, axis: usize) -> Ratio {
        let lift = &|value: &S| kernel.exact(value);
        let point = Homogeneous::new(lift, self.edges);
        let weighted: Ratio = point.beyond(lift, axis, Zero::zero()).into();
        // Edges that cross are not parallel, so the weight is not zero.
        weighted.checked_div(point.weight.into()).unwrap_or_else(Ratio::zero)
    }

    /// The nearest scalar on one axis, if it can be had without exact arithmetic.
    #[inline]
    pub(crate) fn round_quickly<K: Kernel<Scalar = S> + ?Sized>(&self, kernel: &K, axis: usize) -> Option<S> {
        kernel.nearest_to_estimate(self.estimate[axis]).or_else(|| self.shared(axis).cloned())
    }

    #[inline]
    pub(super) fn compare<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        other: &Crossing<'_, S>,
    ) -> Ordering {
        let on = |axis: usize| {
            let estimated = self.estimate[axis].compare(other.estimate[axis]);
            estimated.unwrap_or_else(|| self.break_tie(kernel, axis, other))
        };
        on(1).then_with(|| on(0))
    }

    #[cold]
    fn break_tie<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        axis: usize,
        other: &Crossing<'_, S>,
    ) -> Ordering {
        match other.shared(axis) {
            Some(value) => self.break_tie_with_scalar(kernel, axis, value),
            None if self.edges == other.edges || self.is_copy_of(kernel, axis, other) => Ordering::Equal,
            None => sign!(kernel, [self.edges, other.edges].as_flattened().as_flattened(), |lift| {
                Homogeneous::new(lift, self.edges).beyond_other(
                    lift,
                    axis,
                    &Homogeneous::new(lift, other.edges),
                )
            }),
        }
    }

    /// Whether the edges are certainly those of `other`, moved or mirrored so that they keep their coordinates on `axis`.
    /// The crossings then have that one in common too. Rows of equal shapes are full of such ties.
    fn is_copy_of<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        axis: usize,
        other: &Crossing<'_, S>,
    ) -> bool {
        let [first, second] = other.edges;
        [([first, second], -1.0), ([second, first], 1.0)].into_iter().any(|(edges, sign)| {
            let pairs = || self.edges.as_flattened().iter().zip(edges.as_flattened());
            // The exact difference across the axis, or for a mirror image the sum. An overflow equals nothing.
            let mut shifts = pairs().map(|(own, copy)| {
                let [own, copy] = [own, copy].map(|point| kernel.estimate(&point[1 - axis]));
                (own.is_exact() && copy.is_exact()).then(|| two_sum(own.nearest(), sign * copy.nearest()))
            });
            pairs().all(|(own, copy)| own[axis] == copy[axis])
                && shifts.next().flatten().is_some_and(|shift| shifts.all(|next| next == Some(shift)))
        })
    }

    #[inline]
    pub(super) fn compare_to_point<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        point: &Point<S>,
    ) -> Ordering {
        let on = |axis: usize| {
            let estimated = self.estimate[axis].compare(kernel.estimate(&point[axis]));
            estimated.unwrap_or_else(|| self.break_tie_with_scalar(kernel, axis, &point[axis]))
        };
        on(1).then_with(|| on(0))
    }

    #[cold]
    fn break_tie_with_scalar<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        axis: usize,
        value: &S,
    ) -> Ordering {
        match self.shared(axis) {
            Some(own) => compare(own, value),
            None => sign!(kernel, self.edges.as_flattened(), |lift| {
                Homogeneous::new(lift, self.edges).beyond(lift, axis, lift(value))
            }),
        }
    }

    pub(super) fn side_of<K: Kernel<Scalar = S> + ?Sized>(
        &self,
        kernel: &K,
        edge: Segment<'_, S>,
    ) -> Orientation {
        let points = [self.edges[0], self.edges[1], edge];
        Orientation::from_sign(sign!(kernel, points.as_flattened(), |lift| {
            Homogeneous::new(lift, self.edges).turn(lift, edge)
        }))
    }
}
