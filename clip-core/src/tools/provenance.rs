//! Where each vertex and edge of a result came from.
//!
//! This is worked out afterwards, from the result and the input alone, so operations pay nothing for it.
//! Each input edge collects the result's vertices that lie on it, exactly or as nearly as rounding and the
//! epsilon allow (`hits`). A result's edge lies on the input edges that have both its ends.

use super::hits::{Fit, HitFinder, VertexOnEdge, for_shared, whole_edge};
use super::lists::{Lists, narrow};
use crate::input::Input;
use crate::kernel::{shadow_of, sweep_order};
use crate::nearby::Nearby;
use crate::polygons::Polygons;
use crate::{Engine, Error, Kernel, Operand, Place, Point, Polygon};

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

/// The origins of all vertices and edges of some polygons, from [`Engine::provenance`].
#[derive(Clone, Debug)]
pub struct Provenance {
    layout: Polygons<()>,
    /// For each point, the number of an equal one under which `vertices` and `crossing` have their lists.
    sites: Vec<u32>,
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
            let site = self.sites[at] as usize;
            Origin {
                vertices: self.vertices.of(site),
                crossing: self.crossing.of(site),
                edges: self.edges.of(at),
            }
        }))
    }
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
        let (kernel, settings) = (&self.kernel, &self.settings);
        let mut input = Input::new();
        input.add_all(sources);
        input.check(kernel)?;
        let (layout, points) = lay_out(polygons);
        let mut sites: Vec<u32> = (0..narrow(points.len())?).collect();
        let rings = (0..layout.ring_ends.len()).map(|ring| layout.points_of_ring(ring));
        let shadow = |at: usize| shadow_of(kernel, points[at]);
        let index = Nearby::new(shadow, rings, |a, b| sweep_order(points[a], points[b]), settings)?;
        index.copies.iter().for_each(|&[copy, site]| sites[copy] = site as u32);
        let search = HitFinder { kernel, input: &input, points: &points };
        let ends = || layout.edges().map(|[from, to]| [sites[from] as usize, sites[to] as usize]);
        let mut hits = search.hits(&index, None)?;
        let mut edges = self.spans(&search, &hits, ends())?;

        // Few edges, if any, have been moved by more than one rounding. Their ends are looked for further off.
        if (0..points.len()).any(|at| edges.of(at).is_empty()) {
            let mut strays = vec![false; points.len()];
            for (_, [from, to]) in ends().enumerate().filter(|&(at, _)| edges.of(at).is_empty()) {
                (strays[from], strays[to]) = (true, true);
            }
            hits = search.hits(&index, Some(&strays))?;
            edges = self.spans(&search, &hits, ends())?;
        }

        let count = points.len();
        let (mut vertices, mut crossing) = (Lists::with_room(count, count), Lists::with_room(count, 0));
        for own in (0..count).map(|site| hits.of(site)) {
            settings.check()?;
            let best = own.iter().map(|hit| hit.fit).min().unwrap_or(Fit::Loose);
            let worst = if best == Fit::End { self.worst_beside_exact() } else { best.max(Fit::Rounded) };
            for &hit in own {
                if hit.is_start {
                    vertices.push(search.edge(hit));
                } else if hit.fit != Fit::End && hit.fit <= worst {
                    crossing.push(EdgePoint { edge: search.edge(hit), position: search.position(hit) });
                }
            }
            vertices.end_list()?;
            crossing.end_list()?;
        }
        Ok(Provenance { layout, sites, vertices, crossing, edges })
    }

    /// For each edge between two sites, the input edges that fit it best.
    fn spans(
        &self,
        search: &HitFinder<'_, K>,
        hits: &Lists<VertexOnEdge>,
        edges: impl Iterator<Item = [usize; 2]>,
    ) -> Result<Lists<EdgeSpan>, Error> {
        let (count, mut shared) = (search.points.len(), Vec::new());
        let mut spans = Lists::with_room(count, count);
        for sites in edges {
            self.settings.check()?;
            if let Some((hit, positions)) = whole_edge(hits, sites) {
                spans.push(EdgeSpan { edge: search.edge(hit), positions });
                spans.end_list()?;
                continue;
            }
            let mut best = Fit::Loose;
            for_shared(hits, sites, |[a, b]| {
                best = best.min(a.fit.max(b.fit));
                shared.push([a, b]);
            });
            let worst = best.max(self.worst_beside_exact());
            for &[a, b] in shared.iter().filter(|[a, b]| a.fit.max(b.fit) <= worst) {
                spans.push(EdgeSpan {
                    edge: search.edge(a),
                    positions: [search.position(a), search.position(b)],
                });
            }
            shared.clear();
            spans.end_list()?;
        }
        Ok(spans)
    }

    /// The worst fit that is reported where another is exact. With an epsilon, all edges that merged are meant.
    #[inline]
    fn worst_beside_exact(&self) -> Fit {
        if self.kernel.epsilon().is_some() { Fit::Rounded } else { Fit::Exact }
    }
}

/// Which points make which rings and polygons, and the points.
fn lay_out<'a, S>(polygons: impl IntoIterator<Item = Polygon<'a, S>>) -> (Polygons<()>, Vec<&'a Point<S>>) {
    let (mut layout, mut points) = (Polygons::default(), Vec::new());
    for polygon in polygons {
        layout.push(polygon.rings().map(|ring| std::iter::repeat_n([(); 2], ring.len())));
        polygon.rings().for_each(|ring| points.extend(ring));
    }
    (layout, points)
}
