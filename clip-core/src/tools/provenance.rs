//! Where each vertex and edge of a result came from.
//!
//! This is worked out afterwards, from the result and the input alone, so operations pay nothing for it.
//! Each input edge collects the result's vertices that lie on it, exactly or as nearly as rounding and the
//! epsilon allow. A result's edge lies on the input edges that have both its ends.

use std::ops::Range;

use crate::input::Input;
use crate::kernel::shadow::{UNDERFLOW, greater, lesser};
use crate::kernel::{power_of_two, ratio_of, shadow_of, sweep_order};
use crate::polygons::Polygons;
use crate::spatial::{Bounds, BoxTree, Corridor};
use crate::{Engine, Error, Kernel, Operand, Orientation, Place, Point, Polygon, Ratio, Segment};

/// A point on an input edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgePoint {
    /// The edge, by the vertex that it starts at.
    pub edge: Place,
    /// From 0 at the edge's start to 1 at its end.
    pub position: f64,
}

/// A stretch of an input edge.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeSpan {
    /// The edge, by the vertex that it starts at.
    pub edge: Place,
    /// The positions of the result's edge's start and end. They fall if it runs against the input's.
    pub positions: [f64; 2],
}

/// The origin of one vertex of a result, and of the edge that starts at it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Origin<'a> {
    /// The input vertices that the vertex is. There is none at a new crossing.
    pub vertices: &'a [Place],
    /// The input edges that pass through the vertex.
    pub crossing: &'a [EdgePoint],
    /// The input edges that the edge to the ring's next vertex lies on.
    pub edges: &'a [EdgeSpan],
}

/// A list for each index, stored flat.
#[derive(Clone, Debug)]
struct Lists<T> {
    items: Vec<T>,
    starts: Vec<usize>,
}

impl<T> Lists<T> {
    /// `items` must be in ascending order of their index.
    fn new(count: usize, items: impl IntoIterator<Item = (usize, T)>) -> Self {
        let mut lists = Self { items: Vec::new(), starts: Vec::with_capacity(count + 1) };
        for (index, item) in items {
            lists.starts.resize(index + 1, lists.items.len());
            lists.items.push(item);
        }
        lists.starts.resize(count + 1, lists.items.len());
        lists
    }

    fn of(&self, index: usize) -> &[T] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }
}

/// The origins of all vertices and edges of some polygons, from [`Engine::provenance`].
#[derive(Clone, Debug)]
pub struct Provenance {
    /// The polygons' layout, with each point's number among the distinct ones as its x.
    layout: Polygons<usize>,
    vertices: Lists<Place>,
    crossing: Lists<EdgePoint>,
    edges: Lists<EdgeSpan>,
}

impl Provenance {
    /// One origin for each point of a ring. Ring 0 of a polygon is its shell.
    pub fn ring(
        &self,
        polygon: usize,
        ring: usize,
    ) -> Option<impl ExactSizeIterator<Item = Origin<'_>> + Clone> {
        let ring = (polygon < self.layout.len()).then(|| self.layout.rings_of(polygon).nth(ring))??;
        Some(self.layout.points_of_ring(ring).map(|at| {
            let [site, _] = self.layout.points[at];
            Origin {
                vertices: self.vertices.of(site),
                crossing: self.crossing.of(site),
                edges: self.edges.of(at),
            }
        }))
    }
}

/// How well a vertex lies on an edge. Only the best edges of a vertex or an edge are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    End,
    Exact,
    /// Within the vertex's cell, or twice the epsilon.
    Rounded,
    /// Within what several roundings can move.
    Loose,
}

#[derive(Clone, Copy, Debug)]
struct Hit {
    site: usize,
    /// The index of the edge's start among the input's points.
    start: usize,
    fit: Fit,
    point: EdgePoint,
}

impl<K: Kernel> Engine<K> {
    /// Where the vertices and edges of `polygons`, such as `region.iter()`, lie on the `sources` that they
    /// were made from. With it, callers can carry Z, M or colour through an operation.
    ///
    /// An edge that spans several input edges, as after [`Engine::with_collinear_dropped`], has none.
    ///
    /// # Errors
    /// If a coordinate of the sources is not finite, or beyond the limit on vertices.
    pub fn provenance<'a>(
        &self,
        polygons: impl IntoIterator<Item = Polygon<'a, K::Scalar>>,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<Provenance, Error>
    where
        K::Scalar: 'a,
    {
        let mut input = Input::new();
        input.add_all(sources);
        input.check(&self.kernel)?;
        let (layout, sites) = number_points(polygons);
        let search = Search { kernel: &self.kernel, input: &input, sites: &sites };
        let mut hits = Vec::new();
        search.collect(&(0..sites.len()).collect::<Vec<_>>(), false, &mut hits);
        let by_site = |hits: &[Hit]| Lists::new(sites.len(), hits.iter().map(|hit| (hit.site, *hit)));
        let ends = |ends: [usize; 2]| ends.map(|end| layout.points[end][0]);

        // Few edges, if any, have been moved by more than one rounding.
        let mut lists = by_site(&hits);
        let mut strays: Vec<usize> =
            layout.edges().map(ends).filter(|&ends| spans(&lists, ends).is_empty()).flatten().collect();
        if !strays.is_empty() {
            strays.sort_unstable();
            strays.dedup();
            search.collect(&strays, true, &mut hits);
            lists = by_site(&hits);
        }

        // With an epsilon, the edges that merged are all meant, however well one of them fits.
        let worst_of_best = if self.kernel.epsilon().is_some() { Fit::Rounded } else { Fit::Exact };
        let crossing = (0..sites.len()).flat_map(|site| {
            let own = lists.of(site);
            let is_input = own.iter().any(|hit| hit.fit == Fit::End);
            let best = own.iter().map(|hit| hit.fit).min().max(Some(if is_input {
                worst_of_best
            } else {
                Fit::Rounded
            }));
            own.iter()
                .filter(move |hit| hit.fit != Fit::End && Some(hit.fit) <= best)
                .map(move |hit| (site, hit.point))
        });
        let vertices = hits.iter().filter(|hit| hit.fit == Fit::End && hit.point.position == 0.0);
        let edges = layout.edges().flat_map(|edge| {
            let spans = spans(&lists, ends(edge));
            let best = spans.iter().map(|span| span.0).min().max(Some(worst_of_best));
            spans.into_iter().filter(move |span| Some(span.0) <= best).map(move |span| (edge[0], span.1))
        });
        Ok(Provenance {
            vertices: Lists::new(sites.len(), vertices.map(|hit| (hit.site, hit.point.edge))),
            crossing: Lists::new(sites.len(), crossing),
            edges: Lists::new(layout.points.len(), edges),
            layout,
        })
    }
}

/// The polygons with a number for each point, and the distinct points that the numbers stand for.
fn number_points<'a, S: PartialOrd>(
    polygons: impl IntoIterator<Item = Polygon<'a, S>>,
) -> (Polygons<usize>, Vec<&'a Point<S>>) {
    let (mut layout, mut points) = (Polygons::default(), Vec::new());
    for polygon in polygons {
        for ring in polygon.rings() {
            points.extend(ring.iter().zip(layout.points.len()..));
            layout.points.resize(points.len(), [0; 2]);
            layout.end_ring();
        }
        layout.end_polygon();
    }
    points.sort_unstable_by(|a, b| sweep_order(a.0, b.0));
    let sites = points.chunk_by(|a, b| a.0 == b.0).enumerate().map(|(site, copies)| {
        copies.iter().for_each(|&(_, at)| layout.points[at][0] = site);
        copies[0].0
    });
    let sites = sites.collect();
    (layout, sites)
}

/// The input edges that have both sites.
fn spans(hits: &Lists<Hit>, sites: [usize; 2]) -> Vec<(Fit, EdgeSpan)> {
    let [from, to] = sites.map(|site| hits.of(site));
    let find = |hits: &[Hit], start: usize| {
        hits.binary_search_by_key(&start, |hit| hit.start).ok().map(|at| hits[at])
    };
    let both = if from.len() < to.len() { from } else { to }
        .iter()
        .filter_map(|hit| find(from, hit.start).zip(find(to, hit.start)));
    both.map(|(a, b)| {
        (a.fit.max(b.fit), EdgeSpan { edge: a.point.edge, positions: [a.point.position, b.point.position] })
    })
    .collect()
}

struct Search<'a, K: Kernel> {
    kernel: &'a K,
    input: &'a Input<K::Scalar>,
    sites: &'a [&'a Point<K::Scalar>],
}

impl<K: Kernel> Search<'_, K> {
    /// Adds the hits of the `wanted` sites, and leaves all in order with the best one for each pair.
    fn collect(&self, wanted: &[usize], loosely: bool, hits: &mut Vec<Hit>) {
        let (kernel, points) = (self.kernel, &self.input.points);
        let tree = BoxTree::new(wanted.iter().map(|&site| Bounds::at(shadow_of(kernel, self.sites[site]))));
        let epsilon = kernel.epsilon().map_or(0.0, |epsilon| kernel.estimate(&epsilon).nearest());
        let overall =
            loosely.then(|| Bounds::around(points.iter().map(|point| shadow_of(kernel, point))).magnitude());
        for ring in &self.input.rings {
            let Range { start: first, end } = ring.points;
            for start in (first..end - 1).filter(|&start| points[start] != points[start + 1]) {
                let [a, b] = [&points[start], &points[start + 1]];
                let edge = [shadow_of(kernel, a), shadow_of(kernel, b)];
                let magnitude = overall.unwrap_or_else(|| Bounds::around(edge).magnitude());
                let slack = kernel.spacing(magnitude) * if loosely { 6.0 } else { 0.5 } + 2.0 * epsilon;
                let reach = slack + (slack + magnitude) * power_of_two(-49);
                // On a grid that is finer than the shadows, the corridor is many cells wide.
                let is_blurred = reach > 1.25 * slack && kernel.spacing(0.0) == kernel.spacing(magnitude);
                tree.search(&Corridor::new(edge, reach, reach), |found| {
                    let (site, point) = (wanted[found], self.sites[wanted[found]]);
                    let is_between = sweep_order(a, point) == sweep_order(point, b);
                    let (fit, position) = match [a, b].into_iter().position(|end| end == point) {
                        Some(end) => (Fit::End, end as f64),
                        None if is_between && kernel.orientation(a, b, point) == Orientation::Collinear => {
                            (Fit::Exact, position(kernel, [a, b], point))
                        }
                        None if slack == 0.0 => return,
                        None if is_blurred && !is_within(kernel, [a, b], point, slack) => return,
                        None => {
                            (if loosely { Fit::Loose } else { Fit::Rounded }, position(kernel, [a, b], point))
                        }
                    };
                    hits.push(Hit {
                        site,
                        start,
                        fit,
                        point: EdgePoint { edge: self.input.place(ring, start - first), position },
                    });
                });
            }
        }
        hits.sort_unstable_by_key(|hit| (hit.site, hit.start, hit.fit));
        hits.dedup_by_key(|hit| (hit.site, hit.start));
    }
}

/// The vectors from the start of an edge to its end and to a point.
fn exact_steps<K: Kernel>(
    kernel: &K,
    edge: Segment<'_, K::Scalar>,
    point: &Point<K::Scalar>,
) -> [Point<Ratio>; 2] {
    [edge[1], point]
        .map(|to| [0, 1].map(|axis| ratio_of(kernel, &to[axis]) - ratio_of(kernel, &edge[0][axis])))
}

/// Whether a point is within `slack` of an edge on both axes, exactly.
fn is_within<K: Kernel>(
    kernel: &K,
    edge: Segment<'_, K::Scalar>,
    point: &Point<K::Scalar>,
    slack: f64,
) -> bool {
    let Some(slack) = Ratio::from_f64(slack) else { return true };
    let size = |value: Ratio| value.clone().max(-value);
    let in_range = |step: &Ratio, offset: &Ratio| {
        let half = step.clone().times_power_of_two(-1);
        size(offset.clone() - half.clone()) <= size(half) + slack.clone()
    };
    let [[ex, ey], [px, py]] = exact_steps(kernel, edge, point);
    in_range(&ex, &px)
        && in_range(&ey, &py)
        && size(ex.clone() * py - ey.clone() * px) <= (size(ex) + size(ey)) * slack
}

/// The share of an edge at the foot of a point.
fn position<K: Kernel>(kernel: &K, edge: Segment<'_, K::Scalar>, point: &Point<K::Scalar>) -> f64 {
    let ends = [edge[0], edge[1], point];
    let [a, b, place] = ends.map(|end| shadow_of(kernel, end));
    let magnitude = Bounds::around([a, b]).magnitude();
    let scale = if magnitude > 1.0 { 0.25 } else { 1.0 };
    let from_start = |to: [f64; 2]| [0, 1].map(|axis| to[axis] * scale - a[axis] * scale);
    let (step, offset) = (from_start(b), from_start(place));
    let longer = step[0].abs().max(step[1].abs());
    let is_lossless = || ends.into_iter().flatten().all(|value| kernel.estimate(value).is_exact());
    if longer > magnitude * power_of_two(-20) + UNDERFLOW || is_lossless() {
        let along = |vector: [f64; 2]| vector[0] * (step[0] / longer) + vector[1] * (step[1] / longer);
        return lesser(greater(along(offset) / along(step), 0.0), 1.0);
    }
    // The edge is too short for its shadow to tell.
    let [[ex, ey], [px, py]] = exact_steps(kernel, edge, point);
    let share = (px * ex.clone() + py * ey.clone()).checked_div(ex.clone() * ex + ey.clone() * ey);
    share.map_or(0.0, |share| share.estimate().nearest().clamp(0.0, 1.0))
}
