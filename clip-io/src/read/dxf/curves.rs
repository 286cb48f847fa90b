//! Ellipses and splines as smooth runs of arcs.
//!
//! A stretch of a curve becomes a *biarc*: two arcs that meet smoothly, and have the curve's headings at its ends. If that
//! strays too far, the stretch is halved. Curves are evaluated relative to a point of their own, where numbers are finest.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Affine, Point, Vec2};
use polysweep::arcs::{Segment, Vertex};

/// The default flatness and the least, as shares of a curve's size.
const USUAL: f64 = 1e-5;
const FINEST: f64 = 1e-9;

/// A biarc is compared with its stretch at this many places, less one.
const SAMPLES: u32 = 12;

/// At a cusp no biarc fits, but after so many halvings a line does.
const DEEPEST: u32 = 16;

/// Headings come from differences, and are good to about this angle.
const SAME_ANGLE: f64 = 1e-7;

/// AutoCAD's own limit.
const HIGHEST_DEGREE: usize = 25;

/// A parameter, with the curve's point and heading there.
#[derive(Clone, Copy)]
struct CurveSample {
    t: f64,
    point: Vec2,
    heading: Vec2,
}

struct Fitter<'a> {
    curve: &'a dyn Fn(f64) -> Vec2,
    flatness: f64,
    path: &'a mut Vec<Vertex>,
}

impl Fitter<'_> {
    /// Adds the arcs of a smooth stretch, without their last point.
    fn add(&mut self, from: f64, to: f64) {
        let step = (to - from) * 1e-5;
        self.add_between(self.station(from, step), self.station(to, -step), 0);
    }

    /// The heading is from points on one side, `step` apart.
    fn station(&self, t: f64, step: f64) -> CurveSample {
        let [point, near, far] = [0.0, 1.0, 2.0].map(|steps| (self.curve)(t + steps * step));
        CurveSample { t, point, heading: (4.0 * (near - point) - (far - point)) / step.abs() * step.signum() }
    }

    fn add_between(&mut self, from: CurveSample, to: CurveSample, depth: u32) {
        let arcs = biarc(from, to);
        let is_close = |at: u32| {
            let point = (self.curve)(from.t + (to.t - from.t) * f64::from(at) / f64::from(SAMPLES));
            // Between the samples it may stray a little further.
            arcs.iter().any(|arc| arc.distance_to([point.x, point.y]) <= 0.9 * self.flatness)
        };
        if depth == DEEPEST || !(from.point - to.point).is_finite() || (1..SAMPLES).all(is_close) {
            return self.path.extend(arcs.iter().map(|arc| arc.start()));
        }
        let middle = self.station(from.t.midpoint(to.t), (to.t - from.t) * 1e-5);
        self.add_between(from, middle, depth + 1);
        self.add_between(middle, to, depth + 1);
    }
}

/// It is one arc if that has both headings, and a line if they point away from the chord.
fn biarc(from: CurveSample, to: CurveSample) -> Vec<Segment> {
    let (angle, chord) = (|a: Vec2, b: Vec2| a.cross(b).atan2(a.dot(b)), to.point - from.point);
    let (first, second) = (angle(from.heading, chord), angle(chord, to.heading));
    let whole =
        Segment::new([from.point.x, from.point.y], [to.point.x, to.point.y], ((first + second) / 4.0).tan());
    if !(SAME_ANGLE..FRAC_PI_2).contains(&first.abs().max(second.abs())) {
        return vec![Segment { bulge: 0.0, ..whole }];
    } else if (first - second).abs() < SAME_ANGLE {
        return vec![whole];
    }
    // Any point of the arc that turns as far as the stretch can be the joint.
    let [x, y] = whole.middle();
    let bulges =
        [angle(from.heading, Vec2::new(x, y) - from.point), angle(to.point - Vec2::new(x, y), to.heading)];
    vec![
        Segment::new(whole.from, [x, y], (bulges[0] / 2.0).tan()),
        Segment::new([x, y], whole.to, (bulges[1] / 2.0).tan()),
    ]
}

fn flatness_for(size: f64, wanted: Option<f64>) -> f64 {
    wanted.unwrap_or(USUAL * size).max(FINEST * size).max(f64::MIN_POSITIVE)
}

fn finished(mut path: Vec<Vertex>, end: Vec2, origin: Vec2) -> Vec<Vertex> {
    path.push(Vertex::new(end.x, end.y, 0.0));
    path.into_iter()
        .map(|vertex| Vertex::new(vertex.x + origin.x, vertex.y + origin.y, vertex.bulge))
        .collect()
}

/// What a plan makes of the unit circle between two angles. The path has at least two vertices.
pub(super) fn fit_ellipse(plan: Affine, [from, to]: [f64; 2], flatness: Option<f64>) -> Vec<Vertex> {
    let ([a, b, c, d, x, y], mut path) = (plan.as_coeffs(), Vec::new());
    let curve = |angle: f64| Vec2::new(a, b) * angle.cos() + Vec2::new(c, d) * angle.sin();
    let size = a.hypot(b).max(c.hypot(d)) * (to - from).abs().min(2.0);
    let mut fitter = Fitter { curve: &curve, flatness: flatness_for(size, flatness), path: &mut path };
    let count = ((to - from).abs() / FRAC_PI_2 - 1e-6).ceil().max(1.0);
    let angle = |at: u32| from + (to - from) * f64::from(at) / count;
    (0..count as u32).for_each(|at| fitter.add(angle(at), angle(at + 1)));
    finished(path, curve(to), Vec2::new(x, y))
}

/// A rational B-spline.
pub(super) struct Spline {
    degree: usize,
    knots: Vec<f64>,
    controls: Vec<Point>,
    weights: Vec<f64>,
}

impl Spline {
    /// With no weights, all are one.
    pub(super) fn new(
        degree: usize,
        knots: Vec<f64>,
        controls: Vec<Point>,
        weights: Vec<f64>,
    ) -> Result<Self, &'static str> {
        let (count, weights) =
            (controls.len(), if weights.is_empty() { vec![1.0; controls.len()] } else { weights });
        if !(1..=HIGHEST_DEGREE).contains(&degree) || count <= degree {
            Err("needs a degree from 1 to 25, and more control points than that")
        } else if knots.len() != count + degree + 1 || !knots.is_sorted() || knots[degree] == knots[count] {
            Err("needs rising knots, one more than its control points and its degree")
        } else if weights.len() != count || weights.iter().any(|&weight| weight <= 0.0) {
            Err("needs a weight above zero for each control point")
        } else {
            Ok(Self { degree, knots, controls, weights })
        }
    }

    /// The cubic through some points, with the length of the chords as its parameter. An end with no heading has no
    /// curvature.
    pub(super) fn through(
        mut points: Vec<Point>,
        headings: [Option<Vec2>; 2],
        is_closed: bool,
    ) -> Result<Self, &'static str> {
        points.extend(points.first().copied().filter(|_| is_closed));
        points.dedup();
        let count = points
            .len()
            .checked_sub(1)
            .filter(|&count| count > 0)
            .ok_or("needs control points, or two fit points")?;
        let lengths = Vec::from_iter(points.windows(2).map(|ends| ends[0].distance(ends[1])));
        let slope = |at: usize| (points[at + 1] - points[at]) / lengths[at];
        // Each velocity makes the curvature agree with its neighbours'. A round of this at least halves the error.
        let mut velocities = vec![Vec2::ZERO; count + 1];
        for at in (0..60).flat_map(|_| 0..=count) {
            let (before, after) = ((at + count - 1) % count, at % count);
            velocities[at] = match (at == 0, at == count) {
                (true, _) if !is_closed => headings[0].unwrap_or((3.0 * slope(0) - velocities[1]) / 2.0),
                (_, true) if !is_closed => {
                    headings[1].unwrap_or((3.0 * slope(before) - velocities[before]) / 2.0)
                }
                _ => {
                    let pulls = [
                        3.0 * slope(before) - velocities[before],
                        3.0 * slope(after) - velocities[after + 1],
                    ];
                    (pulls[0] * lengths[after] + pulls[1] * lengths[before])
                        / (2.0 * (lengths[before] + lengths[after]))
                }
            };
        }
        let arms = |at: usize| {
            let third = lengths[at] / 3.0;
            [points[at] + velocities[at] * third, points[at + 1] - velocities[at + 1] * third, points[at + 1]]
        };
        let knots =
            [0].into_iter().chain((0..=count).flat_map(|at| [at; 3])).chain([count]).map(|knot| knot as f64);
        Self::new(
            3,
            knots.collect(),
            [points[0]].into_iter().chain((0..count).flat_map(arms)).collect(),
            Vec::new(),
        )
    }

    /// De Boor's algorithm, on the span that starts at the knot `span`.
    fn at(&self, span: usize, t: f64) -> Vec2 {
        let (first, mut points) = (span - self.degree, [(Vec2::ZERO, 0.0); HIGHEST_DEGREE + 1]);
        for (point, at) in points.iter_mut().zip(first..=span) {
            *point = ((self.controls[at] - self.controls[0]) * self.weights[at], self.weights[at]);
        }
        for round in 1..=self.degree {
            for at in (round..=self.degree).rev() {
                let (low, high) = (self.knots[first + at], self.knots[span + 1 + at - round]);
                let (share, (a, b)) = ((t - low) / (high - low), (points[at - 1], points[at]));
                points[at] = (a.0.lerp(b.0, share), a.1 + (b.1 - a.1) * share);
            }
        }
        points[self.degree].0 / points[self.degree].1
    }

    pub(super) fn fitted(&self, flatness: Option<f64>) -> Vec<Vertex> {
        let size =
            self.controls.iter().fold(0.0, |most: f64, point| most.max(point.distance(self.controls[0])));
        let (mut path, mut end) = (Vec::new(), Vec2::ZERO);
        for span in (self.degree..self.controls.len()).filter(|&span| self.knots[span] < self.knots[span + 1])
        {
            let curve = |t: f64| self.at(span, t);
            Fitter { curve: &curve, flatness: flatness_for(size, flatness), path: &mut path }
                .add(self.knots[span], self.knots[span + 1]);
            end = curve(self.knots[span + 1]);
        }
        finished(path, end, self.controls[0].to_vec2())
    }
}
