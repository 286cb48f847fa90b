//! The result of a set operation.

use std::fmt;

use crate::input::unite_lists_of;
use crate::polygons::Polygons;
use crate::rounding::Fragility;
use crate::{Operand, Point, Polygon, Rounding, Sink};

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

    /// Keeps the polygons that pass `keep`, which is asked about each in turn. What is left is valid, and nothing is
    /// swept.
    pub fn retain(&mut self, keep: impl FnMut(Polygon<'_, S>) -> bool)
    where
        S: Clone + Send + Sync,
    {
        let kept: Vec<bool> = self.iter().map(keep).collect();
        self.polygons.retain(|polygon| kept[polygon]);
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

    fn lend_rings<'a>(&'a self, loan: &mut crate::input::Loan<'a, '_, S>) -> bool {
        self.polygons.lend(Some(crate::FillRule::Positive), loan)
    }
}

unite_lists_of!([S: Clone + Send + Sync] Region<S> => S, |region| region.polygons.size());
