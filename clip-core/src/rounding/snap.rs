//! Routes an edge of the exact result through the hot cells that it meets.
//!
//! The edge lies on an input edge, its carrier. The cells that a line meets rise or fall steadily on both
//! axes, so the edge meets those cells of its carrier that lie in the box of its own two rounded ends.

use std::cmp::Ordering;

use clip_index::{Bounds, Corridor, reach_for};

use super::hot::HotCells;
use super::{Painting, Scale};
use crate::base::index::EdgeId;
use crate::kernel::shadow::{UNDERFLOW, resolution};
use crate::kernel::{compare, shadow_of};
use crate::sections::{Mark, Outline};
use crate::{Kernel, Point, Ratio};

/// The input edges, in whatever numbers they were swept.
pub(crate) trait Carrier {
    /// The largest coordinate.
    fn magnitude(&self) -> f64;
    /// Whether every end is known to be its own shadow.
    fn is_lossless(&self) -> bool {
        false
    }
    fn shadow(&self, edge: EdgeId) -> [[f64; 2]; 2];
    fn exact(&self, edge: EdgeId) -> [Point<Ratio>; 2];
}

/// Pairs of points of the outline: the start of an edge, and one that the edge now goes through. They
/// are in the order of the rings.
#[derive(Default)]
pub(super) struct Routes(Vec<[usize; 2]>);

impl Routes {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = [usize; 2]> {
        self.0.iter().copied()
    }

    /// The routed rings of the `dirty` polygons.
    pub(super) fn paint<S: Clone + Send + Sync>(
        &self,
        outline: &Outline<S>,
        dirty: &[bool],
        threads: usize,
    ) -> Painting<S> {
        let polygons = &outline.polygons;
        let rings = (0..polygons.len()).filter(|&polygon| dirty[polygon]).flat_map(|polygon| {
            polygons.rings_of(polygon).map(move |ring| (polygon, polygons.points_of_ring(ring)))
        });
        let points: usize = rings.clone().map(|(_, points)| points.len()).sum();
        let mut painting = Painting::new(rings.clone().count(), points + self.len(), threads);
        let mut routes = self.0.iter().peekable();
        for (polygon, mut points) in rings {
            let routed = std::iter::from_fn(|| match routes.next_if(|[start, _]| *start < points.start) {
                Some(&[_, via]) => Some(via),
                None => points.next(),
            });
            painting.ring(outline.classes[polygon], routed.map(|at| polygons.points[at].clone()));
        }
        painting
    }
}

pub(super) struct Router<'a, K: Kernel> {
    pub(super) kernel: &'a K,
    pub(super) outline: &'a Outline<K::Scalar>,
    pub(super) hot: &'a HotCells,
    pub(super) carrier: &'a dyn Carrier,
    pub(super) scale: Scale,
}

impl<K: Kernel> Router<'_, K> {
    /// Adds the cells between the two ends of an edge to `routes`, and reports each. Returns whether the cells that it
    /// misses are all still on their sides of it. On a uniform grid they always are, so this is not checked.
    pub(super) fn route(&self, ends: [usize; 2], routes: &mut Routes, mut report: impl FnMut(usize)) -> bool {
        let points = &self.outline.polygons.points;
        let ([start, end], edge) = (ends.map(|at| &points[at]), self.outline.marks[ends[0]].edge);
        if edge == Mark::CLEAR.edge {
            return true;
        }
        let shadows = [shadow_of(self.kernel, start), shadow_of(self.kernel, end)];
        let magnitude = Bounds::around(shadows).magnitude();
        // The edge is within half a cell of its carrier, and so is the middle of a cell that the carrier meets.
        let distance = reach_for(self.kernel.spacing(magnitude), magnitude);
        let (first, mut missed) = (routes.0.len(), Vec::new());
        self.hot.tree.search(&Corridor::new(shadows, 0.0, distance), |cell| {
            let via = &points[self.hot.points(cell)[0]];
            if via != start && via != end && is_in_box([start, end], via) {
                match self.side(edge, via) {
                    Ordering::Equal => {
                        routes.0.push([ends[0], self.hot.points(cell)[0]]);
                        report(cell);
                    }
                    side => missed.extend((!self.scale.is_uniform).then_some((via, side))),
                }
            }
        });
        clip_index::sort_by(&mut routes.0[first..], |&[_, a], &[_, b]| {
            let along = |axis: usize| {
                let order = compare(&points[a][axis], &points[b][axis]);
                if start[axis] < end[axis] { order } else { order.reverse() }
            };
            along(0).then_with(|| along(1))
        });
        // Rounding keeps order on each axis, so a point can only have changed sides with a piece whose box it is in.
        let own = &routes.0[first..];
        let stop = |at: usize| {
            at.checked_sub(1).map_or(start, |at| own.get(at).map_or(end, |&[_, via]| &points[via]))
        };
        missed.into_iter().all(|(point, side)| {
            let is_before = |&[_, via]: &[usize; 2]| is_in_box([start, point], &points[via]);
            let piece = own.partition_point(is_before);
            let [from, to] = [stop(piece), stop(piece + 1)];
            let [low, high] = if from[1] < to[1] { [from, to] } else { [to, from] };
            !is_in_box([from, to], point) || self.kernel.orientation(low, high, point).sign() == side
        })
    }

    /// The side of a carrier's line that the cell of a point is on, for a point in the box of the edge: `Greater` on
    /// the left, and `Equal` if the line meets the cell.
    fn side(&self, edge: EdgeId, point: &Point<K::Scalar>) -> Ordering {
        // The line meets a cell only if it passes the centre within half a side, on both axes. On a grid it then does.
        let ([a, b], [x, y]) = (self.carrier.shadow(edge), shadow_of(self.kernel, point));
        let (dx, dy, cell) = (b[0] - a[0], b[1] - a[1], self.scale.cell);
        let (left, right) = (dx * (y - a[1]), dy * (x - a[0]));
        let width = (dx.abs() * self.kernel.spacing(y.abs()) + dy.abs() * self.kernel.spacing(x.abs())) / 2.0;
        // Without errors in the shadows, each of the three terms has only a few roundings of its own.
        let error = if self.carrier.is_lossless()
            && point.iter().all(|value| self.kernel.estimate(value).is_exact())
        {
            4.0 * f64::EPSILON * (left.abs() + right.abs() + width)
        } else {
            resolution(self.carrier.magnitude() + cell) * (dx.abs() + dy.abs() + cell)
        };
        let excess = (left - right).abs() - width;
        if excess > error + UNDERFLOW {
            return compare(&left, &right);
        } else if self.scale.is_uniform && -excess > error + UNDERFLOW {
            return Ordering::Equal;
        }
        let [[ax, ay], [bx, by]] = self.carrier.exact(edge);
        let (dx, dy) = (bx - ax.clone(), by - ay.clone());
        if dx.sign().is_eq() || dy.sign().is_eq() {
            return Ordering::Equal;
        }
        // The two corners that are furthest to the line's left and right. Carriers rise, so dy > 0.
        let ([left, right], [low, high]) = (self.kernel.cell(&point[0]), self.kernel.cell(&point[1]));
        let corners =
            if dx.sign().is_gt() { [[left, high], [right, low]] } else { [[left, low], [right, high]] };
        let reaches = |(corner, own_side): &([Ratio; 2], Ordering)| {
            let [x, y] = corner.clone();
            match (dx.clone() * (y - ay.clone())).cmp(&(dy.clone() * (x - ax.clone()))) {
                Ordering::Equal => {
                    (0..2).all(|axis| self.kernel.nearest(&corner[axis]).as_ref() == Some(&point[axis]))
                }
                side => side == *own_side,
            }
        };
        let mut corners = corners.into_iter().zip([Ordering::Greater, Ordering::Less]);
        corners.find(|corner| !reaches(corner)).map_or(Ordering::Equal, |(_, side)| side.reverse())
    }
}

/// Whether a point is in the box of two others.
fn is_in_box<S: PartialOrd>([a, b]: [&Point<S>; 2], point: &Point<S>) -> bool {
    (0..2).all(|axis| {
        let order = compare(&a[axis], &point[axis]);
        order.is_eq() || order != compare(&b[axis], &point[axis])
    })
}
