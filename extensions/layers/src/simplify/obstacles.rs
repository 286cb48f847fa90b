//! Which vertices a border has to keep clear of.
//!
//! In a coverage that is all of them. Elsewhere, a border of one feature is *tangled* if it crosses such a border of
//! another. Tangled borders of different features ignore each other, or a pile of shapes would hardly be simplified.

use clip_core::{Error, Intersection, Kernel};
use clip_index::{Bounds, BoxTree, EdgeEnds, EdgeTree, Query, Run};
use rustc_hash::FxHashMap;

use super::borders::{Borders, PointId};
use super::distance::VertexGauge;
use crate::{Check, EDGES_PER_CHECK};

/// The search for a border's crossings looks at no more than so many edges for each of its own. A tangle that is
/// missed only costs vertices.
const LOOKS_PER_EDGE: usize = 64;

/// For each border, its feature if it is tangled.
pub(super) fn tangles<K: Kernel>(
    gauge: &VertexGauge<'_, K>,
    borders: &Borders<'_, K::Scalar>,
    check: Check<'_>,
) -> Result<Vec<Option<usize>>, Error> {
    let mut tangles = vec![None; borders.list.len()];
    let feature = |border: usize| borders.list[border].only_feature;
    let unshared = Vec::from_iter((0..borders.list.len()).filter(|&border| feature(border).is_some()));
    if unshared.iter().all(|&border| feature(border) == feature(unshared[0])) {
        return Ok(tangles);
    }
    // Points are numbered by their positions in the borders' path.
    let points = |position: u32| gauge.shadow(borders.path[position as usize]);
    let segment = |ends: EdgeEnds| ends.map(|position| borders.point(borders.path[position as usize]));
    let run = |border: usize| {
        Run::starting_at(borders.list[border].range.start..borders.list[border].range.end - 1)
    };
    let tree = EdgeTree::new(&points, unshared.iter().map(|&border| run(border)));
    for border in unshared {
        let mut looks = LOOKS_PER_EDGE * (run(border).edges as usize + LOOKS_PER_EDGE);
        let mut is_done = |own, edge: EdgeEnds| {
            looks -= 1;
            // The edges of one feature never cross.
            if !borders.list[border].range.contains(&(edge[0] as usize))
                && let Intersection::Crossing(_) = gauge.kernel.intersection(segment(own), segment(edge))
            {
                let other = borders.list.partition_point(|other| other.range.end <= edge[0] as usize);
                (tangles[border], tangles[other], looks) = (feature(border), feature(other), 0);
            }
            looks == 0
        };
        for part in run(border).parts(EDGES_PER_CHECK) {
            check()?;
            if tree.any_pair(&points, part, &mut is_done) {
                break;
            }
        }
    }
    Ok(tangles)
}

/// Some vertices, indexed.
struct VertexTree {
    vertices: Vec<PointId>,
    tree: BoxTree,
}

/// The vertices that were left at one time, indexed.
pub(super) struct Obstacles {
    /// The junctions, and the vertices of borders that are not tangled.
    common: VertexTree,
    /// All others.
    tangled: VertexTree,
    /// Those again, by their feature.
    by_feature: FxHashMap<usize, VertexTree>,
}

impl Obstacles {
    pub(super) fn new<K: Kernel>(
        gauge: &VertexGauge<'_, K>,
        borders: &Borders<'_, K::Scalar>,
        tangles: &[Option<usize>],
        is_kept: &[bool],
        check: Check<'_>,
    ) -> Result<Self, Error> {
        let (mut is_common, mut own) = (is_kept.to_vec(), FxHashMap::<usize, Vec<PointId>>::default());
        for (border, &tangle) in borders.list.iter().zip(tangles) {
            let (Some(feature), vertices) = (tangle, borders.vertices(border)) else { continue };
            let inner = &vertices[usize::from(!border.is_free)..vertices.len() - 1];
            own.entry(feature).or_default().extend(inner.iter().filter(|&&vertex| is_kept[vertex as usize]));
            inner.iter().for_each(|&vertex| is_common[vertex as usize] = false);
        }
        let index = |vertices: Vec<PointId>| {
            let tree =
                BoxTree::try_new(vertices.iter().map(|&vertex| Bounds::at(gauge.shadow(vertex))), check)?;
            Ok(VertexTree { vertices, tree })
        };
        let kept = (0..is_kept.len() as PointId).filter(|&vertex| is_kept[vertex as usize]);
        let (common, tangled) = kept.partition(|&vertex| is_common[vertex as usize]);
        let by_feature = own.into_iter().map(|(feature, vertices)| Ok((feature, index(vertices)?)));
        Ok(Self {
            common: index(common)?,
            tangled: index(tangled)?,
            by_feature: by_feature.collect::<Result<_, Error>>()?,
        })
    }

    /// Forgets a vertex that has been dropped, and that a border with this tangle has come across.
    pub(super) fn remove(&mut self, vertex: PointId, shadow: [f64; 2], tangle: Option<usize>) {
        let others = tangle.map_or(Some(&mut self.tangled), |feature| self.by_feature.get_mut(&feature));
        for VertexTree { vertices, tree } in std::iter::once(&mut self.common).chain(others) {
            tree.remove(Bounds::at(shadow), &|at| vertices[at] == vertex);
        }
    }

    /// Whether `test` holds for a vertex in `area` that a border with this tangle has to keep clear of.
    pub(super) fn any(
        &self,
        area: &impl Query,
        tangle: Option<usize>,
        mut test: impl FnMut(PointId) -> bool,
    ) -> bool {
        let others = tangle.map_or(Some(&self.tangled), |feature| self.by_feature.get(&feature));
        let mut trees = std::iter::once(&self.common).chain(others);
        trees.any(|VertexTree { vertices, tree }| tree.any(area, |at| test(vertices[at])))
    }
}
