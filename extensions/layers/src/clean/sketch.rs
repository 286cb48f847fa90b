//! A gap in plain `f64`, measured from one of its vertices and in units of the gap width.
//!
//! Distances are taken on this *sketch*, so they are equally good at every magnitude and for every kernel. The sketch
//! proposes cuts and tells narrow from wide. What touches what is left to the sweep.

use clip_core::{Kernel, Point, Polygon, Ratio};
use clip_index::{Bounds, Query, Rod, SlantTree, Stroke, TurnedBox, greater};

use crate::plane::{Xy, are_crossed, cross, distance, foot, step, unit};

/// The least slack. Six times this, the doubt about a diameter, is under a millionth of the gap width.
const LEAST_SLACK: f64 = 1.0 / (1 << 23) as f64;
/// With u = 2⁻⁵³ and no coordinate above M, a point is off by 3uM on each axis. A distance takes under ten more
/// roundings of terms below 3M. That makes less than 40uM, and this is 128u.
const RELATIVE_SLACK: f64 = 64.0 * f64::EPSILON;
/// With more slack, nothing could be shown to be narrow.
const MOST_SLACK: f64 = 1.0 / 8.0;

/// Places a kernel's points on the sketch of one gap.
pub(super) struct Sketcher<'a, K: Kernel> {
    kernel: &'a K,
    origin: &'a Point<K::Scalar>,
    unit: f64,
}

impl<'a, K: Kernel> Sketcher<'a, K> {
    pub(super) fn new(kernel: &'a K, gap: Polygon<'a, K::Scalar>, width: f64) -> Self {
        let shadows = gap.shell().iter().map(|point| point.each_ref().map(|value| kernel.to_f64(value)));
        let bounds = Bounds::around(shadows);
        // All widths far above the gap's size mean the same. A greater unit would let products underflow.
        let size = bounds.size(0) + bounds.size(1) + bounds.magnitude() * RELATIVE_SLACK + f64::MIN_POSITIVE;
        Self { kernel, origin: &gap.shell()[0], unit: width.min(4.0 * size) }
    }

    pub(super) fn place(&self, point: &Point<K::Scalar>) -> Xy {
        [0, 1].map(|axis| {
            let [from, to] = [self.origin, point].map(|point| self.kernel.estimate(&point[axis]));
            let way = (to.nearest() - from.nearest()) + (to.rest() - from.rest());
            let error = from.error() + to.error() + (from.rest().abs() + to.rest().abs()) * f64::EPSILON;
            if way.is_finite() && error / self.unit < LEAST_SLACK / 1024.0 {
                return way / self.unit;
            }
            let way: Ratio = (self.kernel.exact(&point[axis]) - self.kernel.exact(&self.origin[axis])).into();
            let units = Ratio::from_f64(self.unit).and_then(|unit| way.checked_div(unit));
            units.map_or(f64::INFINITY, |units| units.estimate().nearest())
        })
    }
}

/// An edge of a gap, which is on its left.
#[derive(Clone, Copy)]
pub(super) struct GapSide {
    pub(super) ends: [Xy; 2],
    /// The feature on its right. There is none where the gap ends at the box around the layer.
    pub(super) owner: Option<usize>,
    pub(super) previous: usize,
    pub(super) next: usize,
}

impl GapSide {
    pub(super) fn length(&self) -> f64 {
        distance(self.ends[0], self.ends[1])
    }

    pub(super) fn direction(&self) -> Option<Xy> {
        unit(step(self.ends[0], self.ends[1]))
    }
}

pub(super) struct GapSketch {
    /// One for each edge of each ring, in order.
    pub(super) sides: Vec<GapSide>,
    /// More than any distance on the sketch is off by.
    pub(super) slack: f64,
}

impl GapSketch {
    /// `owners` has one entry for each edge. There is no sketch if the gap width is lost beside the gap's size.
    pub(super) fn new<K: Kernel>(
        sketcher: &Sketcher<'_, K>,
        gap: Polygon<'_, K::Scalar>,
        owners: &[Option<usize>],
    ) -> Option<Self> {
        let mut sides = Vec::with_capacity(owners.len());
        for ring in gap.rings() {
            let (first, count) = (sides.len(), ring.len());
            let points: Vec<Xy> = ring.iter().map(|point| sketcher.place(point)).collect();
            sides.extend((0..count).map(|at| GapSide {
                ends: [points[at], points[(at + 1) % count]],
                owner: owners[first + at],
                previous: first + (at + count - 1) % count,
                next: first + (at + 1) % count,
            }));
        }
        let magnitude = Bounds::around(sides.iter().map(|side| side.ends[0])).magnitude();
        let slack = LEAST_SLACK + magnitude * RELATIVE_SLACK;
        (slack < MOST_SLACK).then_some(Self { sides, slack })
    }

    pub(super) fn area(&self) -> f64 {
        self.sides.iter().map(|side| cross(side.ends[0], step(side.ends[0], side.ends[1]))).sum::<f64>() / 2.0
    }
}

/// Edges of a sketch, indexed.
pub(super) struct Lines {
    pub(super) edges: Vec<[Xy; 2]>,
    tree: SlantTree<usize>,
    pub(super) bounds: Bounds,
}

impl Lines {
    pub(super) fn new(edges: Vec<[Xy; 2]>) -> Self {
        let tree = SlantTree::new(edges.iter().map(|&ends| Bounds::around(ends)).zip(0..));
        Self { bounds: Bounds::around(edges.iter().flatten().copied()), edges, tree }
    }

    /// Whether `test` holds for the number of an edge that the query may meet.
    #[inline]
    pub(super) fn any(&self, query: &impl Query, mut test: impl FnMut(usize) -> bool) -> bool {
        self.tree.any(query, &|at, rods| rods.push((Rod::of_edge(self.edges[at]), at)), &mut test)
    }

    /// The points of each ring that the edges form, with the first again at the end.
    pub(super) fn rings(&self) -> Vec<Vec<Xy>> {
        let points =
            |ring: &[[Xy; 2]]| [ring[0][0]].into_iter().chain(ring.iter().map(|ends| ends[1])).collect();
        self.edges.chunk_by(|a, b| a[1] == b[0]).map(points).collect()
    }

    /// Whether one edge is within `reach` of all the points, and so of all that lies between them.
    pub(super) fn has_one_near(&self, points: &[Xy], reach: f64) -> bool {
        let is_near =
            |at: usize| points.iter().all(|&point| distance(foot(self.edges[at], point).0, point) < reach);
        self.any(&NearAll { points, reach }, is_near)
    }

    /// Whether `test` holds for an edge whose box comes within `reach` of a line.
    pub(super) fn any_along(&self, line: [Xy; 2], reach: f64, test: impl Fn([Xy; 2]) -> bool) -> bool {
        self.any(&Stroke::new(line, reach), |at| test(self.edges[at]))
    }

    /// Whether an edge comes within `reach` of a line.
    pub(super) fn comes_near(&self, line: [Xy; 2], reach: f64) -> bool {
        let has_near_end =
            |e: [Xy; 2], f: [Xy; 2]| e.iter().any(|&end| distance(foot(f, end).0, end) <= reach);
        self.any_along(line, reach, |edge| {
            are_crossed(edge, line) || has_near_end(edge, line) || has_near_end(line, edge)
        })
    }

    /// Whether the edges, which form rings, go round a point an odd number of times.
    pub(super) fn enclose(&self, point: Xy) -> bool {
        let mut is_inside = false;
        self.any(&Bounds { low: point, high: [f64::INFINITY, point[1]] }, |at| {
            let [a, b] = self.edges[at];
            let rises = b[1] > point[1];
            is_inside ^= rises != (a[1] > point[1]) && rises == (cross(step(a, b), step(a, point)) > 0.0);
            false
        });
        is_inside
    }
}

/// The square of the distance from a point to a box.
#[inline]
pub(super) fn squared_distance_to(bounds: Bounds, point: Xy) -> f64 {
    let way =
        |axis: usize| greater(greater(bounds.low[axis] - point[axis], point[axis] - bounds.high[axis]), 0.0);
    way(0) * way(0) + way(1) * way(1)
}

struct NearAll<'a> {
    points: &'a [Xy],
    reach: f64,
}

impl Query for NearAll<'_> {
    #[inline]
    fn misses(&self, bounds: Bounds) -> bool {
        self.points.iter().any(|&point| squared_distance_to(bounds, point) > self.reach * self.reach)
    }

    #[inline]
    fn misses_turned(&self, turned: &TurnedBox) -> bool {
        self.points
            .iter()
            .any(|&point| squared_distance_to(turned.bounds, turned.place(point)) > self.reach * self.reach)
    }
}
