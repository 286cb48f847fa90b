//! Makes one of two boundaries that are the same but for rounding, so that no hairline lies between them.
//!
//! A ring is welded to some *anchors*: a vertex that is within reach of one moves there, and an edge is bent through
//! those that it passes within reach. Nothing moves further than that, and a sweep then settles the topology exactly.
//!
//! This is no repair of cracks. It serves where two results must share a boundary, which overlapping them cannot give.

use clip_core::{Error, FillRule, Kernel, Point, Region};
use clip_index::{Bounds, BoxTree, Corridor, reach_for};

use crate::order::{compare, sort_keyed};
use crate::paths::{PathForm, Polylines};
use crate::space::Space;

/// The reach, in cells. Each of two offsets rounds a vertex when it is drawn, and a few times more in a crowd.
const CELLS: f64 = 8.0;

/// How far rounding may part two drawings of one boundary, near these points and at this distance.
pub(crate) fn rounding_reach<W: Kernel>(space: &Space<W>, points: &[Point<W::Scalar>], distance: f64) -> f64 {
    let magnitude = (space.bounds(points).magnitude() + distance).min(f64::MAX);
    CELLS * (space.kernel().spacing(magnitude) + f64::EPSILON * distance)
}

struct Anchors<'a, W: Kernel> {
    space: &'a Space<W>,
    /// In ascending order, each once.
    points: Vec<&'a Point<W::Scalar>>,
    tree: BoxTree,
    reach: f64,
    /// The reach, for a search among the nearest `f64`s.
    window: f64,
}

impl<'a, W: Kernel> Anchors<'a, W> {
    fn new(space: &'a Space<W>, mut points: Vec<&'a Point<W::Scalar>>, reach: f64) -> Result<Self, Error> {
        clip_index::sort_by(&mut points, compare);
        points.dedup();
        let shadows = || points.iter().map(|point| space.shadow(point).into());
        let tree = BoxTree::try_new(shadows().map(Bounds::at), &|| space.check())?;
        let window = reach_for(reach, Bounds::around(shadows()).magnitude());
        Ok(Self { space, points, tree, reach, window })
    }

    fn has(&self, point: &Point<W::Scalar>) -> bool {
        self.points.binary_search_by(|own| compare(*own, point)).is_ok()
    }

    /// Calls `visit` with the index and the distance of each anchor within reach.
    fn around(&self, point: &Point<W::Scalar>, mut visit: impl FnMut(usize, f64)) {
        self.tree.search(&Bounds::at(self.space.shadow(point).into()).widened(self.window), |at| {
            let gap = self.space.difference(point, self.points[at]).length();
            if gap <= self.reach {
                visit(at, gap);
            }
        });
    }

    /// Only such anchors as are out of each other's reach. Every other is within reach of one.
    fn thinned(self) -> Result<Self, Error> {
        let (mut is_taken, mut kept) = (vec![false; self.points.len()], Vec::new());
        for (at, &point) in self.points.iter().enumerate() {
            if !is_taken[at] {
                self.space.check()?;
                kept.push(point);
                self.around(point, |near, _| is_taken[near] = true);
            }
        }
        if kept.len() == self.points.len() { Ok(self) } else { Self::new(self.space, kept, self.reach) }
    }

    /// The nearest anchor within reach, or else the point itself.
    fn pull<'p>(&'p self, point: &'p Point<W::Scalar>) -> &'p Point<W::Scalar> {
        if self.has(point) {
            return point;
        }
        let mut nearest = (point, f64::INFINITY);
        self.around(point, |at, gap| {
            nearest = if gap < nearest.1 { (self.points[at], gap) } else { nearest }
        });
        nearest.0
    }

    /// The anchors that an edge passes within reach, from its start to its end.
    fn along(&self, edge: [&Point<W::Scalar>; 2]) -> impl Iterator<Item = &'a Point<W::Scalar>> {
        let (ends, mut passed) = (edge.map(|end| self.space.shadow(end).into()), Vec::new());
        self.tree.search(&Corridor::new(ends, self.window, self.window), |at| {
            passed.extend(self.space.place_along(edge, self.points[at], self.reach).map(|place| (place, at)));
        });
        sort_keyed(&mut passed);
        passed.into_iter().map(|(_, at)| self.points[at])
    }

    /// A ring, welded. The edges that `stay` are not bent.
    fn weld<'p>(
        &'p self,
        ring: &'p [Point<W::Scalar>],
        stay: impl Fn([&Point<W::Scalar>; 2]) -> bool,
    ) -> Result<Vec<&'p Point<W::Scalar>>, Error> {
        let (pulled, mut welded) = (Vec::from_iter(ring.iter().map(|point| self.pull(point))), Vec::new());
        for (at, &start) in pulled.iter().enumerate() {
            self.space.check()?;
            let edge = [start, pulled[(at + 1) % pulled.len()]];
            if edge[0] != edge[1] {
                welded.push(start);
                if !stay(edge) {
                    self.along(edge).for_each(|anchor| welded.push(anchor));
                }
            }
        }
        Ok(welded)
    }
}

/// The rings of each region, welded to the vertices of all.
pub(crate) fn weld_together<W: Kernel>(
    space: &Space<W>,
    regions: &[Region<W::Scalar>],
    reach: f64,
) -> Result<Vec<Polylines<W::Scalar>>, Error> {
    let anchors = Anchors::new(space, regions.iter().flat_map(Region::points).collect(), reach)?.thinned()?;
    let weld = |region: &Region<W::Scalar>| {
        let mut rings = Polylines::default();
        for ring in region.iter().flat_map(|polygon| polygon.rings()) {
            rings.push(PathForm::Closed, anchors.weld(ring, |_| false)?.into_iter().cloned());
        }
        Ok(rings)
    };
    regions.iter().map(weld).collect()
}

/// Each edge as a line, bent through the vertices of a region that it passes within `reach`.
pub(crate) fn bend_through<W: Kernel>(
    space: &Space<W>,
    edges: &[[&Point<W::Scalar>; 2]],
    region: &Region<W::Scalar>,
    reach: f64,
) -> Result<Polylines<W::Scalar>, Error> {
    let (anchors, mut lines) =
        (Anchors::new(space, region.points().iter().collect(), reach)?, Polylines::default());
    for &edge in edges {
        space.check()?;
        lines.points.push(edge[0].clone());
        lines.points.extend(anchors.along(edge).cloned());
        lines.push(PathForm::LINE, [edge[1].clone()]);
    }
    Ok(lines)
}

/// Where the boundary of a region follows one of the `originals` within `reach`, gives it their vertices and no others.
pub(crate) fn restore<W: Kernel>(
    space: &Space<W>,
    region: &Region<W::Scalar>,
    originals: &Polylines<W::Scalar>,
    reach: f64,
) -> Result<Region<W::Scalar>, Error> {
    let anchors = Anchors::new(space, originals.points.iter().collect(), reach)?;
    let edges: Vec<_> = originals.paths.iter().flat_map(|path| originals.edges(path)).collect();
    let bounds = |edge: &[&Point<W::Scalar>; 2]| Bounds::around(edge.map(|end| space.shadow(end).into()));
    let tree = BoxTree::try_new(edges.iter().map(bounds), &|| space.check())?;
    // Whether one edge of the originals passes all of these points.
    let are_on_one_edge = |points: &[&Point<W::Scalar>]| {
        tree.any(&Bounds::at(space.shadow(points[0]).into()).widened(anchors.window), |at| {
            let is_on = |&point: &&Point<W::Scalar>| {
                edges[at].contains(&point) || space.place_along(edges[at], point, reach).is_some()
            };
            points.iter().all(is_on)
        })
    };
    let mut rings = Polylines::default();
    for ring in region.iter().flat_map(|polygon| polygon.rings()) {
        let is_original = |edge: [&Point<W::Scalar>; 2]| {
            let window = Bounds::at(space.shadow(edge[0]).into());
            tree.any(&window, |at| edge.iter().all(|end| edges[at].contains(end)))
        };
        let (welded, first) = (anchors.weld(ring, is_original)?, rings.points.len());
        for (at, &point) in welded.iter().enumerate() {
            let kept = &rings.points[first..];
            let before = kept.last().unwrap_or(welded[welded.len() - 1]);
            let after = welded.get(at + 1).copied().or(kept.first()).unwrap_or(point);
            if anchors.has(point) || !are_on_one_edge(&[point, before, after]) {
                rings.points.push(point.clone());
            }
        }
        rings.end(PathForm::Closed, Vec::new());
    }
    space.engine.repair(&rings.pool(&rings.paths, FillRule::Positive))
}
