//! Rings as the user has them, valid or not, with the rule that says what they cover.

use super::{Loan, Operand, Sink, unite_lists_of};
use crate::polygons::Polygons;
use crate::{FillRule, Point};

/// An operand that is built ring by ring.
///
/// It covers the union of its polygons, each under the even-odd rule, unless [`Shape::with_fill`] pools
/// all its rings. Rings may be open or closed, repeat points, cross themselves or have no area.
///
/// ```
/// use clip_core::{FillRule, Shape};
///
/// let mut star = Shape::new().with_fill(FillRule::NonZero);
/// star.push_ring([[0, 10], [6, -8], [-9, 3], [9, 3], [-6, -8]]);
/// assert_eq!(star.vertex_count(), 5);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Shape<S> {
    pub(crate) polygons: Polygons<S>,
    pub(crate) fill: Option<FillRule>,
}

impl<S> Default for Shape<S> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S> Shape<S> {
    /// A shape that covers nothing.
    pub fn new() -> Self {
        Self { polygons: Polygons::default(), fill: None }
    }

    /// Reads all rings of the shape together, under `rule`.
    #[must_use]
    pub fn with_fill(self, rule: FillRule) -> Self {
        Self { fill: Some(rule), ..self }
    }

    /// The rule given to [`Shape::with_fill`], if any.
    pub fn fill(&self) -> Option<FillRule> {
        self.fill
    }

    /// Adds a polygon: a shell and its holes, in any order and direction.
    pub fn push_polygon(&mut self, rings: impl IntoIterator<Item: IntoIterator<Item = Point<S>>>) {
        self.polygons.push(rings);
    }

    /// Adds a polygon of one ring.
    pub fn push_ring(&mut self, ring: impl IntoIterator<Item = Point<S>>) {
        self.push_polygon([ring]);
    }

    /// Each polygon's rings, as they were given.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item: ExactSizeIterator<Item = &[Point<S>]>> {
        self.polygons.iter().map(|polygon| polygon.rings())
    }

    /// The number of points in all rings.
    pub fn vertex_count(&self) -> usize {
        self.polygons.points.len()
    }

    /// The same rings and rule, with other coordinates.
    pub(crate) fn with_points<T>(&self, points: Vec<Point<T>>) -> Shape<T> {
        Shape { polygons: self.polygons.with_points(points), fill: self.fill }
    }
}

impl<S: Clone + Send + Sync> Operand for Shape<S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        self.polygons.write(self.fill, sink);
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, S>) -> bool {
        self.polygons.lend(self.fill, loan)
    }
}

unite_lists_of!([S: Clone + Send + Sync] Shape<S> => S, |shape| shape.polygons.size());
