//! Rings, lines and points in flat arrays.

use std::ops::Range;

use clip_core::{FillRule, Operand, Point, Region, Sink};

use crate::vector::Vector;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PathForm {
    /// A counter-clockwise ring of a valid polygon. Its holes follow it.
    Shell,
    /// A clockwise ring.
    Hole,
    /// A line with two ends. If it has no length, its caps face along this direction.
    Open(Vector),
    /// A line that goes on from its last point to its first.
    Closed,
    /// An edge of a polygon that has no area there. It grows as a line with round ends.
    Collapsed,
    /// A counter-clockwise ring of the points that show in the buffer of a [jittery](crate::jitter) line. Only they are
    /// offset, and not its edges.
    Shore,
}

impl PathForm {
    pub(crate) const LINE: Self = Self::Open(Vector::EAST);

    pub(crate) fn is_ring(self) -> bool {
        matches!(self, Self::Shell | Self::Hole)
    }

    /// Whether the path goes on from its last point to its first.
    pub(crate) fn is_cycle(self) -> bool {
        self.is_ring() || self == Self::Closed
    }
}

/// One that is in a list has at least one point.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polyline {
    pub(crate) points: Range<usize>,
    pub(crate) kind: PathForm,
    /// For each point, what the distance is multiplied by. It is empty if the width is even.
    pub(crate) widths: Vec<f64>,
}

impl Polyline {
    /// Stands for any points at the plain distance.
    pub(crate) const EVEN: Self = Self { points: 0..0, kind: PathForm::Closed, widths: Vec::new() };

    pub(crate) fn widest(&self) -> f64 {
        self.widths.iter().copied().reduce(f64::max).unwrap_or(1.0)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Polylines<S> {
    pub(crate) points: Vec<Point<S>>,
    pub(crate) paths: Vec<Polyline>,
    /// For each point, whether it lies within a flattened curve. It is empty if there were no curves.
    pub(crate) is_smooth: Vec<bool>,
}

impl<S> Default for Polylines<S> {
    fn default() -> Self {
        Self { points: Vec::new(), paths: Vec::new(), is_smooth: Vec::new() }
    }
}

impl<S> Polylines<S> {
    /// Makes a path of the points that are in none yet, if there are any.
    pub(crate) fn end(&mut self, kind: PathForm, widths: Vec<f64>) {
        let points = self.paths.last().map_or(0, |path| path.points.end)..self.points.len();
        if !points.is_empty() {
            self.paths.push(Polyline { points, kind, widths });
        }
    }

    pub(crate) fn push(&mut self, kind: PathForm, points: impl IntoIterator<Item = Point<S>>) {
        self.points.extend(points);
        self.end(kind, Vec::new());
    }

    /// The rings of a region and then some lines, in other numbers.
    pub(crate) fn new<T>(region: &Region<T>, lines: &Polylines<T>, convert: impl Fn(&T) -> S) -> Self {
        let convert = |[x, y]: &Point<T>| [convert(x), convert(y)];
        let mut all = Self::default();
        all.points.reserve(region.vertex_count() + lines.points.len());
        for (number, ring) in region.iter().flat_map(|polygon| polygon.rings().enumerate()) {
            all.push(if number == 0 { PathForm::Shell } else { PathForm::Hole }, ring.iter().map(convert));
        }
        for path in &lines.paths {
            all.points.extend(lines.of(path).iter().map(convert));
            all.end(path.kind, path.widths.clone());
        }
        all
    }

    pub(crate) fn of_region(region: &Region<S>) -> Self
    where
        S: Clone,
    {
        Self::new(region, &Self::default(), S::clone)
    }

    /// A copy with only some of the paths.
    pub(crate) fn only<'a>(&self, paths: impl Iterator<Item = &'a Polyline>) -> Self
    where
        S: Clone,
    {
        let mut some = Self::default();
        for path in paths {
            some.points.extend_from_slice(self.of(path));
            some.is_smooth.extend(self.is_smooth.get(path.points.clone()).unwrap_or_default());
            some.end(path.kind, path.widths.clone());
        }
        some
    }

    pub(crate) fn of(&self, path: &Polyline) -> &[Point<S>] {
        &self.points[path.points.clone()]
    }

    /// The ends of each edge of a path.
    pub(crate) fn edges(&self, path: &Polyline) -> impl Iterator<Item = [&Point<S>; 2]> {
        let points = self.of(path);
        let count = points.len() - usize::from(!path.kind.is_cycle());
        (0..count).map(move |at| [&points[at], &points[(at + 1) % points.len()]])
    }

    /// The most that a distance is multiplied by.
    pub(crate) fn widest(&self) -> f64 {
        self.paths.iter().map(Polyline::widest).fold(0.0, f64::max)
    }

    /// Some of the paths as an operand: rings that are read together under a rule.
    pub(crate) fn pool<'a>(&'a self, rings: &'a [Polyline], fill: FillRule) -> RingPool<'a, S> {
        RingPool { all: self, rings, fill }
    }
}

/// The ends of each edge of a region.
pub(crate) fn edges_of<S>(region: &Region<S>) -> impl Iterator<Item = [&Point<S>; 2]> {
    let rings = region.iter().flat_map(|polygon| polygon.rings());
    rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)).map(Into::into))
}

pub(crate) struct RingPool<'a, S> {
    all: &'a Polylines<S>,
    rings: &'a [Polyline],
    fill: FillRule,
}

impl<S: Clone + Send + Sync> Operand for RingPool<'_, S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        sink.pool(self.fill);
        self.rings.iter().for_each(|ring| sink.ring(self.all.of(ring).iter().cloned()));
    }
}
