//! Decides which edges to snap, and which polygons to sweep again.
//!
//! On a uniform grid, snap rounding is valid as a whole, so every edge is routed and only the polygons that this
//! changes need another sweep.
//!
//! Where cells differ in size, an edge is *near* each hot cell that it is in danger from, and cells that one edge is
//! near form a *tangle*. Bending an edge can upset only its own tangle. A tangle in which nothing has moved is
//! still exact, so it is left alone; the others are snapped, and all their polygons are swept again.

use clip_index::{Corridor, UnionFind};

use super::snap::{Router, Routes};
use crate::base::settings::Settings;
use crate::kernel::shadow_of;
use crate::{Error, Kernel};

/// What step 2 has to do.
pub(super) struct Trouble {
    pub(super) routes: Routes,
    /// Which polygons must be swept again. The others are valid, and clear of these, as they are.
    pub(super) dirty: Vec<bool>,
    /// Whether every vertex is known to have stayed on its side of each edge near it. No edges then cross, and all that
    /// another sweep would do is cancel those that are doubled.
    pub(super) keeps_sides: bool,
}

/// An edge of the outline, as the indices of its ends, and its polygon.
type PolygonEdge = ([usize; 2], usize);

/// The tangles in which something has moved.
struct Upset {
    edges: Vec<PolygonEdge>,
    /// For each hot cell, whether it is in one.
    cells: Vec<bool>,
}

/// Routes the edges through the hot cells, or gives `None` if the nearest points are proven safe.
///
/// A bundle of edges that passes a row of vertices is bent at each, so the bends have a limit.
pub(super) fn survey<K: Kernel>(
    router: &Router<'_, K>,
    settings: &Settings,
) -> Result<Option<Trouble>, Error> {
    let (hot, polygons, limit) = (router.hot, &router.outline.polygons, settings.max_bends());
    if hot.cells.is_empty() {
        return Ok(None);
    }
    let suspects = hot.suspects.iter().flat_map(|own| own.edges(polygons).map(|ends| (ends, own.polygon)));
    let upset =
        if router.scale.is_uniform { None } else { upset_tangles(router, suspects.clone(), settings)? };
    let is_one_tangle = !router.scale.is_uniform && upset.is_none();
    let mut dirty = vec![is_one_tangle; polygons.len()];
    upset.iter().flat_map(|upset| &upset.edges).for_each(|&(_, polygon)| dirty[polygon] = true);
    let Upset { edges, mut cells } = upset.unwrap_or_else(|| Upset {
        edges: suspects.collect(),
        cells: hot.cells.iter().map(|cell| cell.merges_vertices).collect(),
    });

    let (mut routes, mut keeps_sides) = (Routes::default(), !is_one_tangle);
    for (ends, polygon) in edges {
        settings.check()?;
        keeps_sides &= router.route(ends, &mut routes, |cell| (cells[cell], dirty[polygon]) = (true, true));
        if routes.len() as u64 > limit {
            return Err(Error::TooManyCrossings { limit, are_bends: true });
        }
    }
    for &point in (0..cells.len()).filter(|&cell| cells[cell]).flat_map(|cell| hot.points(cell)) {
        dirty[polygons.polygon_holding(polygons.ring_holding(point).0)] = true;
    }
    Ok(dirty.contains(&true).then_some(Trouble { routes, dirty, keeps_sides }))
}

/// `None` if there are more near pairs than there may be bends. All is then one tangle.
fn upset_tangles<K: Kernel>(
    router: &Router<'_, K>,
    suspects: impl Iterator<Item = PolygonEdge>,
    settings: &Settings,
) -> Result<Option<Upset>, Error> {
    let Router { kernel, outline, hot, scale, .. } = *router;
    let (points, count) = (&outline.polygons.points, hot.cells.len());
    let (mut tangles, mut near, mut pairs) = (UnionFind::<usize>::new(count), Vec::new(), 0);
    let mut has_moved: Vec<bool> = hot.cells.iter().map(|cell| cell.merges_vertices).collect();
    for edge @ (ends, _) in suspects {
        settings.check()?;
        let (shadows, mut first) = (ends.map(|end| shadow_of(kernel, &points[end])), None);
        hot.tree.search(&Corridor::new(shadows, scale.danger(), scale.danger()), |cell| {
            if ends.iter().all(|&end| points[end] != points[hot.points(cell)[0]]) {
                has_moved[cell] |=
                    hot.cells[cell].moved || ends.iter().any(|&end| outline.marks[end].moved());
                tangles.join(*first.get_or_insert(cell), cell);
                pairs += 1;
            }
        });
        near.extend(first.map(|cell| (edge, cell)));
        if pairs > settings.max_bends() {
            return Ok(None);
        }
    }
    (0..count).for_each(|cell| has_moved[tangles.root(cell)] |= has_moved[cell]);
    let cells: Vec<bool> = (0..count).map(|cell| has_moved[tangles.root(cell)]).collect();
    let edges = near.into_iter().filter(|&(_, cell)| cells[cell]).map(|(edge, _)| edge).collect();
    Ok(Some(Upset { edges, cells }))
}
