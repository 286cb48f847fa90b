//! The result of a set operation.

use std::fmt;

use crate::polygons::{Polygons, twice_area};
use crate::rounding::Fragility;
use crate::{Kernel, Operand, Point, Polygon, Ratio, Rounding, Sink};

/// A valid multipolygon: polygons with connected interiors, which meet at most at points.
///
/// Only an [`Engine`](crate::Engine) makes one, and it is an operand in its turn. Two regions are equal
/// if they list the same vertices in the same order.
#[derive(Clone)]
pub struct Region<S> {
    pub(crate) polygons: Polygons<S>,
    pub(crate) rounding: Rounding,
    pub(crate) crossings: u64,
    pub(crate) fragility: Option<Fragility>,
}

impl<S> Region<S> {
    /// The number of polygons.
    pub fn len(&self) -> usize {
        self.polygons.len()
    }

    /// Whether the region covers nothing.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The polygons.
    pub fn iter(&self) -> PolygonIter<'_, S> {
        self.into_iter()
    }

    /// One polygon.
    pub fn get(&self, index: usize) -> Option<Polygon<'_, S>> {
        (index < self.len()).then(|| self.polygons.polygon(index))
    }

    /// The number of points in all rings.
    pub fn vertex_count(&self) -> usize {
        self.polygons.points.len()
    }

    /// How far rounding went.
    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// How many crossings the sweep met: at each point, one less than the lines that pass through it.
    pub fn crossings(&self) -> u64 {
        self.crossings
    }

    /// The polygons as plain vectors: each a shell and then its holes.
    pub fn to_vec(&self) -> Vec<Vec<Vec<Point<S>>>>
    where
        S: Clone,
    {
        self.iter().map(Polygon::to_vec).collect()
    }
}

crate::polygons::flat_views!(Region);
crate::polygons::iterator!(Region<S>, PolygonIter, Polygon, "An iterator over the polygons of a [`Region`].");

impl<S: Copy + Into<f64>> Region<S> {
    /// The area, in floating point, with the coordinates taken as plain numbers.
    ///
    /// A region does not know its kernel's unit. [`engine.area(&region)`](crate::Engine::area) applies that, and
    /// also serves `i64` and exact coordinates.
    pub fn area(&self) -> f64 {
        self.iter().fold(0.0, |sum, polygon| sum + polygon.area())
    }
}

/// The empty region.
impl<S> Default for Region<S> {
    fn default() -> Self {
        Self { polygons: Polygons::default(), rounding: Rounding::Exact, crossings: 0, fragility: None }
    }
}

impl<S: PartialEq> PartialEq for Region<S> {
    fn eq(&self, other: &Self) -> bool {
        self.polygons == other.polygons
    }
}

impl<S: fmt::Debug> fmt::Debug for Region<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<S: Clone + Send + Sync> Operand for Region<S> {
    type Scalar = S;

    /// Valid polygons wind once around what they cover, so they need not be told apart.
    fn write(&self, sink: &mut Sink<S>) {
        self.polygons.write(Some(crate::FillRule::Positive), sink);
    }
}

/// The exact signed area of a ring.
pub(crate) fn exact_area<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> Ratio {
    let term = |at: usize| {
        let [previous, next] =
            [ring.len() - 1, 1].map(|step| kernel.exact(&ring[(at + step) % ring.len()][1]));
        kernel.exact(&ring[at][0]) * (next - previous)
    };
    sum_in_halves(0..ring.len(), &term).into().times_power_of_two(-1)
}

/// A sum whose terms grow evenly, which keeps fractions with many denominators from costing n².
pub(crate) fn sum_in_halves<T: num_traits::Zero>(
    range: std::ops::Range<usize>,
    term: &impl Fn(usize) -> T,
) -> T {
    match range.len() {
        0 => T::zero(),
        1 => term(range.start),
        length => {
            let middle = range.start + length / 2;
            sum_in_halves(range.start..middle, term) + sum_in_halves(middle..range.end, term)
        }
    }
}

/// The signed area of a ring, in floating point.
pub(crate) fn area<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> f64 {
    // The rests matter for a small ring far from zero, whose shadows may all be one point.
    let step = |from: &K::Scalar, to: &K::Scalar| {
        let [from, to] = [from, to].map(|value| kernel.estimate(value));
        (to.nearest() - from.nearest()) + (to.rest() - from.rest())
    };
    twice_area(ring, step) / 2.0
}
