//! What can be offset: any operand, or polygons, lines and points together.

use clip_core::{Error, Kernel, Operand, Place, Point, Shape};

use crate::paths::{PathForm, Polylines};

/// Polygons, lines and points, which are offset as one region. Any of them may cross or overlap.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure<S> {
    polygons: Shape<S>,
    pub(crate) lines: Polylines<S>,
}

impl<S> Default for Figure<S> {
    fn default() -> Self {
        Self::new()
    }
}

/// The shape's polygons, under its fill rule.
impl<S> From<Shape<S>> for Figure<S> {
    fn from(polygons: Shape<S>) -> Self {
        Self { polygons, lines: Polylines::default() }
    }
}

impl<S> Figure<S> {
    /// A figure with nothing in it.
    pub fn new() -> Self {
        Shape::new().into()
    }

    /// Adds a polygon: a shell and its holes, in any order and direction.
    pub fn push_polygon(&mut self, rings: impl IntoIterator<Item: IntoIterator<Item = Point<S>>>) {
        self.polygons.push_polygon(rings);
    }

    /// Adds a point.
    pub fn push_point(&mut self, point: Point<S>) {
        self.lines.push(PathForm::LINE, [point]);
    }

    /// Adds a line. If it ends where it starts, it has a join there and no caps, unless it only goes to one point and back.
    pub fn push_line(&mut self, points: impl IntoIterator<Item = Point<S>>)
    where
        S: PartialEq,
    {
        let start = self.lines.points.len();
        self.lines.points.extend(points);
        self.end_line(start, Vec::new());
    }

    /// Adds a line whose width varies. Each point comes with what the distance is multiplied by there, which must be
    /// finite and not negative.
    ///
    /// With round joins and caps on both sides, the result is what a disc covers as it moves along the line and changes
    /// its radius evenly between the points. Otherwise the distance is measured at right angles to each edge.
    pub fn push_tapered_line(&mut self, points: impl IntoIterator<Item = (Point<S>, f64)>)
    where
        S: PartialEq,
    {
        let (start, mut widths) = (self.lines.points.len(), Vec::new());
        for (point, width) in points {
            self.lines.points.push(point);
            widths.push(width);
        }
        self.end_line(start, widths);
    }

    fn end_line(&mut self, start: usize, widths: Vec<f64>)
    where
        S: PartialEq,
    {
        let points = &self.lines.points[start..];
        let is_closed = matches!(points, [first, _, _, .., last] if first == last && points.iter().any(|own| own != first));
        self.lines.end(if is_closed { PathForm::Closed } else { PathForm::LINE }, widths);
    }

    /// The door for lines and points. An error counts them as rings, after those of the polygons.
    pub(crate) fn check<K: Kernel<Scalar = S>>(&self, kernel: &K) -> Result<(), Error> {
        for (number, path) in self.lines.paths.iter().enumerate() {
            let is_finite = |point: &Point<S>| point.iter().all(|value| kernel.is_finite(value));
            if let Some(vertex) = self.lines.of(path).iter().position(|point| !is_finite(point)) {
                let mut place = Place::default();
                place.ring = self.polygons.polygons().map(|rings| rings.len()).sum::<usize>() + number;
                place.vertex = vertex;
                return Err(Error::not_finite(place));
            }
            if !path.widths.iter().all(|width| (0.0..f64::INFINITY).contains(width)) {
                return Err(Error::invalid_argument("widths of a line", "must be finite and not negative"));
            }
        }
        Ok(())
    }
}

/// What can be offset: a [`Figure`], or any [`Operand`], such as a region, a shape or plain arrays of rings.
pub trait Subject {
    /// The type of a coordinate.
    type Scalar: Clone + Send + Sync;

    /// Its polygons.
    fn polygons(&self) -> impl Operand<Scalar = Self::Scalar>;

    /// The figure that has its lines and points, if there is one.
    fn figure(&self) -> Option<&Figure<Self::Scalar>> {
        None
    }
}

impl<T: Operand + ?Sized> Subject for T {
    type Scalar = T::Scalar;

    fn polygons(&self) -> impl Operand<Scalar = T::Scalar> {
        self
    }
}

/// An implementation for every `&T` would clash with the one for operands.
macro_rules! figures {
    ($($figure:ty),*) => {$(
        impl<S: Clone + Send + Sync> Subject for $figure {
            type Scalar = S;

            fn polygons(&self) -> impl Operand<Scalar = S> {
                &self.polygons
            }

            fn figure(&self) -> Option<&Figure<S>> {
                Some(self)
            }
        }
    )*};
}
figures!(Figure<S>, &Figure<S>);

/// A borrowed subject of any type.
pub(crate) struct Lent<'a, T>(pub(crate) &'a T);

impl<T: Subject> Subject for Lent<'_, T> {
    type Scalar = T::Scalar;

    fn polygons(&self) -> impl Operand<Scalar = T::Scalar> {
        self.0.polygons()
    }

    fn figure(&self) -> Option<&Figure<T::Scalar>> {
        self.0.figure()
    }
}
