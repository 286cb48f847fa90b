//! One operand, indexed: its rings in the prepared input, and its lines and points in trees.

use std::cmp::Ordering;
use std::sync::OnceLock;

use clip_core::{Engine, Error, Intersection, Kernel, Point, Segment};
use clip_index::{Bounds, BoxTree, EdgeTree, Query, Run, sort_by};

use super::Mixed;
use crate::EDGES_PER_CHECK;
use crate::overlay::mask::unburied;
use crate::paths::winding;
use crate::plane::Xy;
use crate::point_key::point_key;
use crate::store::{Store, Subset, lies_on, shadow};

/// So many edges or points are sooner looked at one by one than indexed.
const FEW: usize = 32;
/// Where more boxes than this meet that of an edge, on average, hardly any edge is lonely.
const LOOKS_PER_EDGE: usize = 16;

/// The order of points by x, and then by y.
pub(super) fn by_place<S: PartialOrd>(a: &Point<S>, b: &Point<S>) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

/// Some features. An edge of their lines is known by the number of the vertex that it starts at.
pub(super) struct MixedSide<'a, K: Kernel> {
    pub(super) store: Store<'a, K>,
    pub(super) rings: Subset,
    /// The vertices of one line after another, with none twice in a row, and the line of each.
    vertices: Vec<(&'a Point<K::Scalar>, u32)>,
    shadows: Vec<Xy>,
    feature_of_line: Vec<usize>,
    edges: Vec<u32>,
    /// For each edge, whether a copy of it has been dropped. It is empty if none have been looked for.
    has_copy: Vec<bool>,
    edge_tree: OnceLock<EdgeTree>,
    /// Each with its feature.
    points: Vec<(&'a Point<K::Scalar>, usize)>,
    point_tree: OnceLock<BoxTree>,
    pub(super) bounds: Bounds,
    /// [`FEW`], unless a test wants no shortcut to be taken.
    pub(super) few: usize,
}

impl<'a, K: Kernel + Clone> MixedSide<'a, K> {
    /// The features, each with all its parts.
    pub(super) fn apart(kernel: &'a K, features: &mut dyn Iterator<Item = &'a Mixed<K::Scalar>>) -> Self {
        let (mut store, mut vertices) = (Store::new(kernel), Vec::<(&Point<_>, u32)>::new());
        let (mut rings, mut edges, mut feature_of_line, mut points) = (vec![], vec![], vec![], vec![]);
        for (feature, own) in features.enumerate() {
            rings.extend(store.push(&own.area));
            points.extend(own.points.iter().map(|point| (point, feature)));
            for line in &own.lines {
                let (start, number) = (vertices.len(), feature_of_line.len() as u32);
                vertices.extend(line.chunk_by(|a, b| a == b).map(|same| (&same[0], number)));
                edges.extend(start as u32..vertices.len() as u32 - 1);
                points.extend((vertices.len() == start + 1).then_some((&line[0], feature)));
                feature_of_line.push(feature);
            }
        }
        let shadows = Vec::from_iter(vertices.iter().map(|(point, _)| shadow(kernel, point)));
        let rings = Subset::of_rings(&store, rings);
        let all = shadows.iter().copied().chain(points.iter().map(|(point, _)| shadow(kernel, point)));
        let (bounds, edge_tree, point_tree) =
            (Bounds::around(all).with(rings.bounds), OnceLock::new(), OnceLock::new());
        Self {
            store,
            rings,
            vertices,
            shadows,
            feature_of_line,
            edges,
            has_copy: Vec::new(),
            edge_tree,
            points,
            point_tree,
            bounds,
            few: FEW,
        }
    }

    /// The union of the features. It does without rings that are buried, and without the copies of an edge, so that a
    /// pile or a much used route costs no more than its outline.
    pub(super) fn united(
        engine: &'a Engine<K>,
        features: &mut dyn Iterator<Item = &'a Mixed<K::Scalar>>,
    ) -> Result<Self, Error> {
        let mut side = Self::apart(engine.kernel(), features);
        if side.store.feature_count() > 1 && side.rings.members.len() > FEW {
            let rings = unburied(engine, &side.store, std::mem::take(&mut side.rings.members))?;
            side.rings = Subset::of_rings(&side.store, rings);
        }
        if side.edges.len() > FEW {
            side.drop_copies();
        }
        Ok(side)
    }
}

impl<'a, K: Kernel> MixedSide<'a, K> {
    /// Keeps the first of all edges that have the same two ends.
    fn drop_copies(&mut self) {
        let key = |edge| {
            self.segment(edge)
                .map(|end| point_key(self.store.kernel, end))
                .into_iter()
                .fold(0, u64::wrapping_add)
        };
        let mut keyed = Vec::from_iter(self.edges.iter().map(|&edge| (key(edge), edge)));
        keyed.sort_unstable();
        let ends = |&(_, edge): &(u64, u32)| {
            let [a, b] = self.segment(edge);
            if a < b { [a, b] } else { [b, a] }
        };
        let [mut has_copy, mut is_copy] = [(); 2].map(|()| vec![false; self.vertices.len()]);
        for alike in keyed.chunk_by_mut(|a, b| a.0 == b.0).filter(|alike| alike.len() > 1) {
            sort_by(alike, |a, b| ends(a).partial_cmp(&ends(b)).unwrap_or(Ordering::Equal).then(a.cmp(b)));
            for pair in alike.windows(2).filter(|pair| ends(&pair[0]) == ends(&pair[1])) {
                (has_copy[pair[0].1 as usize], is_copy[pair[1].1 as usize]) = (true, true);
            }
        }
        self.edges.retain(|&edge| !is_copy[edge as usize]);
        self.has_copy = has_copy;
    }

    pub(super) fn has_copy(&self, edge: u32) -> bool {
        self.has_copy.get(edge as usize) == Some(&true)
    }

    fn runs(&self) -> impl Iterator<Item = Run> {
        let run = |own: &[u32]| Run::starting_at(own[0] as usize..own[0] as usize + own.len());
        self.edges.chunk_by(|a, b| a + 1 == *b).map(run)
    }

    fn edge_tree(&self) -> &EdgeTree {
        self.edge_tree
            .get_or_init(|| EdgeTree::new(&|vertex: u32| self.shadows[vertex as usize], self.runs()))
    }

    /// For each edge, whether it is sure to meet no other of these lines, but for the next of its own at their common end.
    /// One search for many edges tells that, and those then need none of their own. In a tangle it gives up, and lists none.
    pub(super) fn lonely_edges(&self, engine: &Engine<K>) -> Result<Vec<bool>, Error> {
        if self.edges.len() <= self.few {
            return Ok(Vec::new());
        }
        let (mut is_lonely, mut looks) = (vec![true; self.vertices.len()], LOOKS_PER_EDGE * self.edges.len());
        for run in self.runs().flat_map(|run| run.parts(EDGES_PER_CHECK)) {
            engine.report(0.0)?;
            let shadows = |vertex: u32| self.shadows[vertex as usize];
            let gives_up = self.edge_tree().any_pair(&shadows, run, &mut |[a, _], [b, _]| {
                if a < b && (is_lonely[a as usize] || is_lonely[b as usize]) {
                    let (own, other) = (self.segment(a), self.segment(b));
                    let are_apart = match a + 1 == b {
                        true => {
                            engine.kernel().orientation(own[0], own[1], other[1]).sign().is_ne()
                                || (own[0] < own[1]) == (other[0] < other[1])
                        }
                        false => matches!(engine.kernel().intersection(own, other), Intersection::None),
                    };
                    [a, b].into_iter().for_each(|edge| is_lonely[edge as usize] &= are_apart);
                }
                looks -= 1;
                looks == 0
            });
            if gives_up {
                return Ok(Vec::new());
            }
        }
        Ok(is_lonely)
    }

    pub(super) fn segment(&self, edge: u32) -> Segment<'a, K::Scalar> {
        [self.vertices[edge as usize].0, self.vertices[edge as usize + 1].0]
    }

    pub(super) fn line_of(&self, edge: u32) -> u32 {
        self.vertices[edge as usize].1
    }

    pub(super) fn feature_of(&self, edge: u32) -> usize {
        self.feature_of_line[self.line_of(edge) as usize]
    }

    /// Visits the edges of lines that the query may meet, in no fixed order.
    pub(super) fn edges_near(&self, query: &impl Query, visit: &mut dyn FnMut(u32)) {
        let shadows = |vertex: u32| self.shadows[vertex as usize];
        if self.edges.len() <= self.few {
            let is_near =
                |&edge: &u32| !query.misses(Bounds::at(shadows(edge)).with(Bounds::at(shadows(edge + 1))));
            return self.edges.iter().copied().filter(is_near).for_each(visit);
        }
        self.edge_tree().any(&shadows, query, &mut |[edge, _]| {
            visit(edge);
            false
        });
    }

    /// The edges of lines that may be in a window, in their order.
    pub(super) fn edges_in(&self, window: Bounds) -> Vec<u32> {
        if window.holds(self.bounds) {
            return self.edges.clone();
        }
        let mut found = Vec::new();
        self.edges_near(&window, &mut |edge| found.push(edge));
        found.sort_unstable();
        found
    }

    /// Visits the points that the query may meet, each with its feature.
    pub(super) fn points_near(&self, query: &impl Query, visit: &mut dyn FnMut(&'a Point<K::Scalar>, usize)) {
        let place = |own: &(&Point<_>, usize)| Bounds::at(shadow(self.store.kernel, own.0));
        if self.points.len() <= self.few {
            return self
                .points
                .iter()
                .filter(|own| !query.misses(place(own)))
                .for_each(|own| visit(own.0, own.1));
        }
        let tree = self.point_tree.get_or_init(|| BoxTree::new(self.points.iter().map(place)));
        tree.search(query, |at| visit(self.points[at].0, self.points[at].1));
    }

    /// Whether a point is one of those that stand alone.
    pub(super) fn has_point(&self, point: &Point<K::Scalar>) -> bool {
        let mut is_found = false;
        self.points_near(&Bounds::at(shadow(self.store.kernel, point)), &mut |own, _| {
            is_found |= own == point
        });
        is_found
    }

    /// Whether a point is on a line, or in the area or on its boundary.
    pub(super) fn absorbs(&self, point: &Point<K::Scalar>) -> bool {
        let (store, mut near, mut is_on) = (&self.store, Vec::new(), false);
        let place = Bounds::at(shadow(store.kernel, point));
        self.edges_near(&place, &mut |edge| {
            is_on = is_on || lies_on(store.kernel, point, self.segment(edge))
        });
        self.rings_near(&place, &mut near);
        let mut parts = near.chunk_by(|&a, &b| store.ring(a).part == store.ring(b).part);
        is_on || parts.any(|part| winding::covers(store, part, point))
    }

    /// Lists the rings that have an edge or wind around a point where the query may be, in ascending order.
    pub(super) fn rings_near(&self, query: &impl Query, found: &mut Vec<usize>) {
        found.clear();
        match self.rings.members[..] {
            [] => {}
            _ if query.misses(self.rings.bounds) => {}
            [ring] => found.push(ring),
            _ => self.rings.near(&self.store, query, found),
        }
    }
}
