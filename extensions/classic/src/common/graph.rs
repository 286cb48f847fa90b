//! Edges as a graph: equal points are one vertex, and edges with equal ends are one link.

use clip_core::{Point, Segment};

use super::bottom_up;

pub(crate) struct Graph<'a, S> {
    /// The point of each vertex, from the lowest up.
    pub(crate) points: Vec<&'a Point<S>>,
    /// The lower and the upper vertex of each link.
    pub(crate) links: Vec<[usize; 2]>,
    /// The edges that make up each link.
    pub(crate) edges_of: Vec<Vec<usize>>,
    /// The links at each vertex.
    pub(crate) links_at: Vec<Vec<usize>>,
}

impl<'a, S: PartialOrd> Graph<'a, S> {
    /// Edges of no length are left out.
    pub(crate) fn new(edges: impl IntoIterator<Item = Segment<'a, S>>) -> Self {
        let mut ends = Vec::new();
        for [from, to] in edges {
            ends.extend([(ends.len(), from), (ends.len() + 1, to)]);
        }
        Self::of_ends(ends)
    }

    /// The edge `n` has the ends `2n` and `2n + 1`.
    fn of_ends(mut ends: Vec<(usize, &'a Point<S>)>) -> Self {
        ends.sort_unstable_by(|a, b| bottom_up(a.1, b.1));
        let mut points = Vec::new();
        let mut vertices = vec![[0; 2]; ends.len() / 2];
        for run in ends.chunk_by(|a, b| a.1 == b.1) {
            run.iter().for_each(|&(end, _)| vertices[end / 2][end % 2] = points.len());
            points.push(run[0].1);
        }

        let proper = vertices.into_iter().enumerate().filter(|(_, [a, b])| a != b);
        let mut edges: Vec<_> = proper.map(|(edge, [a, b])| ([a.min(b), a.max(b)], edge)).collect();
        edges.sort_unstable();
        let links_at = vec![Vec::new(); points.len()];
        let mut graph = Self { points, links: Vec::new(), edges_of: Vec::new(), links_at };
        for run in edges.chunk_by(|a, b| a.0 == b.0) {
            run[0].0.into_iter().for_each(|vertex| graph.links_at[vertex].push(graph.links.len()));
            graph.links.push(run[0].0);
            graph.edges_of.push(run.iter().map(|&(_, edge)| edge).collect());
        }
        graph
    }

    /// A link's ends, the lower first.
    pub(crate) fn segment(&self, link: usize) -> Segment<'a, S> {
        self.links[link].map(|vertex| self.points[vertex])
    }

    pub(crate) fn segments(&self) -> impl Iterator<Item = Segment<'a, S>> {
        (0..self.links.len()).map(|link| self.segment(link))
    }

    /// The end of `link` that is not `vertex`.
    pub(crate) fn across(&self, link: usize, vertex: usize) -> usize {
        self.links[link][usize::from(self.links[link][0] == vertex)]
    }
}
