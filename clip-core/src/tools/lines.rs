//! The parts of polylines inside or outside a region.
//!
//! Each segment is cut where it meets the boundary. What follows a crossing is known from the side that
//! the segment heads for, and what follows a vertex is looked up, so no midpoint is ever rounded.

use std::cmp::Ordering;

use super::Locator;
use super::trapezoids::Found;
use crate::kernel::{power_of_two, shadow_of, sweep_order};
use crate::spatial::{Bounds, Corridor};
use crate::{Crossing, Engine, Error, Intersection, Kernel, Orientation, Place, Point, Region, Segment};

/// Which parts of a line are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Keep {
    /// Those in the region or along its boundary.
    Inside,
    /// All others.
    Outside,
}

/// An unbroken stretch of one polyline, in its direction.
#[derive(Clone, Debug, PartialEq)]
pub struct LinePart<S> {
    line: usize,
    points: Vec<Point<S>>,
}

impl<S> LinePart<S> {
    /// The index of the polyline.
    pub fn line(&self) -> usize {
        self.line
    }

    /// At least two points: the line's own, and at either end perhaps one where it meets the boundary.
    pub fn points(&self) -> &[Point<S>] {
        &self.points
    }

    /// [`LinePart::points`], by value.
    pub fn into_points(self) -> Vec<Point<S>> {
        self.points
    }
}

/// A place on a segment at which it may change sides.
enum Stop<'a, S> {
    Vertex(&'a Point<S>),
    Crossing { crossing: Crossing<'a, S>, enters: bool },
}

impl<K: Kernel> Engine<K> {
    /// The parts of `lines` inside or outside a region, in their original order.
    ///
    /// Sides are decided exactly, with no epsilon, and a crossing is then put at its nearest point. A line
    /// that only touches the region has no part inside it.
    ///
    /// # Errors
    /// If a coordinate is not finite (the line is the error's source), or beyond the limit on crossings.
    pub fn clip_lines(
        &self,
        lines: impl IntoIterator<Item: AsRef<[Point<K::Scalar>]>>,
        region: &Region<K::Scalar>,
        keep: Keep,
    ) -> Result<Vec<LinePart<K::Scalar>>, Error> {
        let (locator, limit) = (self.locator(region), self.settings.max_crossings);
        let (mut parts, mut crossings) = (Vec::new(), 0);
        for (line, points) in lines.into_iter().enumerate() {
            let points = points.as_ref();
            if let Some(vertex) =
                points.iter().position(|point| !point.iter().all(|value| self.kernel.is_finite(value)))
            {
                return Err(Error::NotFinite { place: Place { source: line, ring: 0, vertex } });
            }
            let mut current: Vec<Point<K::Scalar>> = Vec::new();
            let mut finish = |mut points: Vec<_>| {
                points.dedup();
                parts.extend((points.len() > 1).then_some(LinePart { line, points }));
            };
            for ends in points.windows(2).filter(|ends| ends[0] != ends[1]) {
                for stop in locator.stops([&ends[0], &ends[1]]) {
                    crossings += u64::from(matches!(stop, Stop::Crossing { .. }));
                    let is_kept = locator.is_inside_after(&stop, &ends[1]) == (keep == Keep::Inside);
                    if is_kept == current.is_empty() {
                        current.push(locator.point_at(stop)?);
                    }
                    if !is_kept {
                        finish(std::mem::take(&mut current));
                    }
                }
                if crossings > limit {
                    return Err(Error::TooManyCrossings { limit, are_bends: false });
                }
                if !current.is_empty() {
                    current.push(ends[1].clone());
                }
            }
            finish(current);
        }
        Ok(parts)
    }
}

impl<'a, K: Kernel> Locator<'a, K> {
    /// The start of a segment and every place before its end where it meets the boundary, in its order.
    fn stops(&self, segment: Segment<'a, K::Scalar>) -> Vec<Stop<'a, K::Scalar>> {
        let kernel = self.map.kernel;
        let places = segment.map(|end| shadow_of(kernel, end));
        let slack = Bounds::around(places).magnitude() * power_of_two(-47);
        let mut stops = vec![Stop::Vertex(segment[0])];
        self.boxes().search(&Corridor::new(places, 0.0, slack), |arc| {
            let edge = self.map.segment(arc as u32);
            match kernel.intersection(segment, edge) {
                Intersection::None => {}
                Intersection::Touch(point) => stops.push(Stop::Vertex(point)),
                Intersection::Overlap(ends) => stops.extend(ends.map(Stop::Vertex)),
                Intersection::Crossing(crossing) => {
                    let side = usize::from(
                        kernel.orientation(edge[0], edge[1], segment[1]) == Orientation::Clockwise,
                    );
                    stops.push(Stop::Crossing { crossing, enters: self.map.arcs[arc].rings[side].is_some() });
                }
            }
        });
        stops.retain(|stop| !matches!(stop, Stop::Vertex(point) if *point == segment[1]));
        stops.sort_unstable_by(|a, b| match (a, b) {
            (Stop::Vertex(a), Stop::Vertex(b)) => sweep_order(a, b),
            (Stop::Crossing { crossing, .. }, Stop::Vertex(b)) => {
                kernel.compare_crossing_to_point(crossing, b)
            }
            (Stop::Vertex(a), Stop::Crossing { crossing, .. }) => {
                kernel.compare_crossing_to_point(crossing, a).reverse()
            }
            (Stop::Crossing { crossing: a, .. }, Stop::Crossing { crossing: b, .. }) => {
                kernel.compare_crossings(a, b)
            }
        });
        if sweep_order(segment[0], segment[1]).is_gt() {
            stops.reverse();
        }
        stops
    }

    fn is_inside_after(&self, stop: &Stop<'_, K::Scalar>, end: &Point<K::Scalar>) -> bool {
        match *stop {
            Stop::Crossing { enters, .. } => enters,
            Stop::Vertex(point) => match self.map.find_beyond([point, end], Ordering::Equal) {
                Found::In(trapezoid) => self.map.ring_around(trapezoid).is_some(),
                Found::On(_) => true,
            },
        }
    }

    fn point_at(&self, stop: Stop<'_, K::Scalar>) -> Result<Point<K::Scalar>, Error> {
        match stop {
            Stop::Vertex(point) => Ok(point.clone()),
            Stop::Crossing { crossing, .. } => crossing.round(self.map.kernel),
        }
    }
}
