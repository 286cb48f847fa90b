//! Whether a path is within the tolerance of the chord between its ends.
//!
//! The answer is exact. It comes from shadows where their error cannot change it, and otherwise from rationals.
//! A path within T of its chord also has the chord within T of it, since it passes every point of that.

use clip_core::{Kernel, Point, Ratio};
use clip_index::{Bounds, greater, lesser};

use super::borders::PointId;
use crate::store::lies_on;

/// Shadows are held within this, so that their products cannot overflow.
const LARGEST: f64 = 1e150;
/// A chord whose length squared is less is taken for a point, which is wrong by less than [`UNDERFLOW`].
const SHORTEST_SQUARED: f64 = 1e-300;
/// More than what underflow can take from a distance, which is the root of a sum of squares.
const UNDERFLOW: f64 = 1e-140;
/// With u = 2⁻⁵³ and no coordinate above M, a shadow is off by 2uM on each axis. A distance or an offset takes under
/// ten more roundings of terms below 3M. That makes less than 40uM, and this is 128u.
const RELATIVE_ERROR: f64 = 64.0 * f64::EPSILON;

/// Measures distances among the vertices.
pub(super) struct VertexGauge<'a, K: Kernel> {
    pub(super) kernel: &'a K,
    pub(super) points: &'a [&'a Point<K::Scalar>],
    /// Each vertex in `f64`, scaled so that a typical coordinate is about one. Order is kept, though not strictly.
    shadows: Vec<[f64; 2]>,
    /// What underflow may take from a distance, and from a shadow before it was scaled.
    least_error: f64,
    scaled_tolerance: f64,
    tolerance: &'a Ratio,
}

/// The vertex of a path that is furthest from a chord, by their shadows.
#[derive(Clone, Copy)]
pub(super) struct Furthest {
    pub(super) at: usize,
    distance: f64,
}

impl<'a, K: Kernel> VertexGauge<'a, K> {
    pub(super) fn new(kernel: &'a K, points: &'a [&'a Point<K::Scalar>], tolerance: &'a Ratio) -> Self {
        let nearest = |point: &&Point<K::Scalar>| point.each_ref().map(|value| kernel.to_f64(value));
        let sample = points.iter().step_by(points.len() / 64 + 1);
        let mut sizes: Vec<f64> = sample.map(|point| Bounds::at(nearest(point)).magnitude()).collect();
        clip_index::sort_by(&mut sizes, f64::total_cmp);
        let scale = 1.0 / sizes.get(sizes.len() / 2).map_or(1.0, |size| size.clamp(1e-300, 1e300));
        let scaled = |value: f64| (value * scale).clamp(-LARGEST, LARGEST);
        Self {
            kernel,
            points,
            shadows: points.iter().map(|point| nearest(point).map(scaled)).collect(),
            least_error: UNDERFLOW + scale * f64::from_bits(16),
            scaled_tolerance: tolerance.estimate().nearest() * scale,
            tolerance,
        }
    }

    #[inline]
    pub(super) fn shadow(&self, vertex: PointId) -> [f64; 2] {
        self.shadows[vertex as usize]
    }

    #[inline]
    pub(super) fn point(&self, vertex: PointId) -> &'a Point<K::Scalar> {
        self.points[vertex as usize]
    }

    /// How far a distance among shadows of at most this magnitude may be off.
    pub(super) fn error(&self, magnitude: f64) -> f64 {
        if magnitude < LARGEST / 2.0 { magnitude * RELATIVE_ERROR + self.least_error } else { f64::INFINITY }
    }

    /// Which of some vertices is furthest from a chord.
    pub(super) fn furthest(&self, chord: [PointId; 2], vertices: &[PointId]) -> Furthest {
        let (squared_distance, mut best) = (self.squared_distance_from(chord), (0, 0.0));
        for (at, &vertex) in vertices.iter().enumerate() {
            let own = squared_distance(vertex);
            if own > best.1 {
                best = (at, own);
            }
        }
        Furthest { at: best.0, distance: f64::sqrt(best.1) }
    }

    /// Whether all of some vertices, whose furthest is known, are within the tolerance of a chord.
    pub(super) fn are_within(&self, chord: [PointId; 2], vertices: &[PointId], furthest: Furthest) -> bool {
        let ends = Bounds::around(chord.map(|end| self.shadow(end)));
        let error = self.error(ends.magnitude() + furthest.distance);
        let is_surely_within = |distance: f64| distance + error < self.scaled_tolerance;
        if furthest.distance - error > self.scaled_tolerance {
            return false;
        }
        let squared_distance = self.squared_distance_from(chord);
        is_surely_within(furthest.distance)
            || std::iter::once(&vertices[furthest.at]).chain(vertices).all(|&vertex| {
                is_surely_within(squared_distance(vertex).sqrt()) || self.is_exactly_within(chord, vertex)
            })
    }

    /// Whether a vertex is on an edge.
    pub(super) fn is_on(&self, edge: [PointId; 2], vertex: PointId) -> bool {
        lies_on(self.kernel, self.point(vertex), edge.map(|end| self.point(end)))
    }

    #[inline]
    fn squared_distance_from(&self, chord: [PointId; 2]) -> impl Fn(PointId) -> f64 {
        let [a, b] = chord.map(|end| self.shadow(end));
        let step = [b[0] - a[0], b[1] - a[1]];
        let squared_length = step[0] * step[0] + step[1] * step[1];
        let inverse = if squared_length > SHORTEST_SQUARED { 1.0 / squared_length } else { 0.0 };
        move |vertex| {
            let [x, y] = self.shadow(vertex);
            let [x, y] = [x - a[0], y - a[1]];
            let share = lesser(greater((x * step[0] + y * step[1]) * inverse, 0.0), 1.0);
            let [x, y] = [x - share * step[0], y - share * step[1]];
            x * x + y * y
        }
    }

    #[cold]
    fn is_exactly_within(&self, chord: [PointId; 2], vertex: PointId) -> bool {
        if self.is_on(chord, vertex) {
            return true;
        }
        let [a, b] = chord;
        let step = |from: PointId, to: PointId| -> [Ratio; 2] {
            let exact = |vertex: PointId, axis: usize| self.kernel.exact(&self.point(vertex)[axis]);
            [0, 1].map(|axis| (exact(to, axis) - exact(from, axis)).into())
        };
        let dot = |u: &[Ratio; 2], v: &[Ratio; 2]| u[0].clone() * v[0].clone() + u[1].clone() * v[1].clone();
        let (along, from_a, from_b) = (step(a, b), step(a, vertex), step(b, vertex));
        let limit = self.tolerance.clone() * self.tolerance.clone();
        if dot(&along, &from_a).sign().is_le() {
            return dot(&from_a, &from_a) <= limit;
        }
        if dot(&along, &from_b).sign().is_ge() {
            return dot(&from_b, &from_b) <= limit;
        }
        let across = dot(&[-along[1].clone(), along[0].clone()], &from_a);
        across.clone() * across <= limit * dot(&along, &along)
    }
}
