//! Convex polygons in plain floating point.

pub(super) type Point = [f64; 2];

pub(super) fn at_angle([x, y]: Point, radius: f64, angle: f64) -> Point {
    [x + radius * angle.cos(), y + radius * angle.sin()]
}

pub(super) fn length([a, b]: [Point; 2]) -> f64 {
    (b[0] - a[0]).hypot(b[1] - a[1])
}

pub(super) fn heading([a, b]: [Point; 2]) -> f64 {
    (b[1] - a[1]).atan2(b[0] - a[0])
}

pub(super) fn mix([a, b]: [Point; 2], share: f64) -> Point {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

pub(super) fn middle(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64)
}

pub(super) fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    (0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]])
}

/// Positive if `point` is left of the edge.
pub(super) fn turn([a, b]: [Point; 2], point: Point) -> f64 {
    (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0])
}

pub(super) fn distance_to_edge(point: Point, edge @ [a, b]: [Point; 2]) -> f64 {
    let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
    let share = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy);
    length([point, if share > 0.0 { mix(edge, share.min(1.0)) } else { a }])
}

/// Whether a point is inside some rings, under the even-odd rule.
pub(super) fn is_inside<'a>(rings: impl IntoIterator<Item = &'a Vec<Point>>, point: Point) -> bool {
    let is_crossed = |&[a, b]: &[Point; 2]| {
        (a[1] > point[1]) != (b[1] > point[1]) && (turn([a, b], point) > 0.0) == (b[1] > a[1])
    };
    rings.into_iter().flat_map(|ring| edges(ring)).filter(is_crossed).count() % 2 == 1
}

/// What is left of a line.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    through: Point,
    inwards: Point,
    /// Whether another piece is joined on here, so that no crack may open.
    pub(super) is_seam: bool,
}

impl HalfPlane {
    pub(super) fn new(through: Point, heading: f64, is_seam: bool) -> Self {
        Self { through, inwards: [-heading.sin(), heading.cos()], is_seam }
    }

    pub(super) fn depth(&self, [x, y]: Point) -> f64 {
        (x - self.through[0]) * self.inwards[0] + (y - self.through[1]) * self.inwards[1]
    }

    /// The parts of a convex ring that are deeper than `level`, and that are not.
    pub(super) fn split(&self, ring: &[Point], level: f64) -> [Vec<Point>; 2] {
        let mut parts = [Vec::new(), Vec::new()];
        for edge in edges(ring) {
            let [from, to] = edge.map(|point| self.depth(point) - level);
            parts[usize::from(from <= 0.0)].push(edge[0]);
            if (from <= 0.0) != (to <= 0.0) {
                parts.iter_mut().for_each(|part| part.push(mix(edge, from / (from - to))));
            }
        }
        parts
    }
}

/// A convex piece, both as its corners and as its sides. The sides are not derived from corners that may be too close.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) corners: Vec<Point>,
    pub(super) sides: Vec<HalfPlane>,
    pub(super) bounds: [Point; 2],
}

impl Piece {
    pub(super) fn new(corners: Vec<Point>, sides: Vec<HalfPlane>) -> Self {
        let extreme = |start: f64, pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| corners.iter().map(|point| point[axis]).fold(start, pick))
        };
        Self {
            bounds: [extreme(f64::INFINITY, f64::min), extreme(f64::NEG_INFINITY, f64::max)],
            corners,
            sides,
        }
    }

    /// The convex hull, which has no seams.
    pub(super) fn around(mut points: Vec<Point>) -> Self {
        points.sort_by(|a, b| a.partial_cmp(b).expect("a model is finite"));
        let mut hull: Vec<Point> = Vec::new();
        for _ in 0..2 {
            let start = hull.len();
            for &point in &points {
                while hull.len() >= start + 2
                    && turn([hull[hull.len() - 2], hull[hull.len() - 1]], point) <= 0.0
                {
                    hull.pop();
                }
                hull.push(point);
            }
            hull.pop();
            points.reverse();
        }
        let size = hull.iter().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
        let is_long = |&edge: &[Point; 2]| length(edge) > 1e-13 * size;
        let side = |edge: [Point; 2]| {
            // Rounding turns a short edge, so its line is moved out to the furthest corner.
            let line = HalfPlane::new(edge[0], heading(edge), false);
            let rivals = if length(edge) < 1e-4 * size { &hull[..] } else { &[] }.iter();
            let furthest = rivals.min_by(|a, b| line.depth(**a).total_cmp(&line.depth(**b)));
            HalfPlane { through: furthest.copied().unwrap_or(edge[0]), ..line }
        };
        let sides = edges(&hull).filter(is_long).map(side).collect();
        Self::new(hull, sides)
    }

    pub(super) fn cut(self, side: HalfPlane) -> Self {
        let [corners, _] = side.split(&self.corners, 0.0);
        Self::new(corners, [self.sides, vec![side]].concat())
    }

    pub(super) fn may_be_within(&self, point: Point, distance: f64) -> bool {
        (0..2).all(|axis| {
            (self.bounds[0][axis] - distance..=self.bounds[1][axis] + distance).contains(&point[axis])
        }) && self.sides.iter().all(|side| side.depth(point) >= -distance)
    }

    pub(super) fn is_within(&self, point: Point, distance: f64) -> bool {
        self.may_be_within(point, distance)
            && (is_inside([&self.corners], point)
                || edges(&self.corners).any(|edge| distance_to_edge(point, edge) <= distance))
    }
}
