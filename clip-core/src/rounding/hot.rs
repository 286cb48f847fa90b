//! Finds the polygons that rounding may have harmed, starting from the heights that the sweep noted.

use std::ops::Range;

use super::Scale;
use super::bands::{Bands, Suspect};
use super::snap::{Router, Routes};
use crate::kernel::{shadow_of, sweep_order};
use crate::sections::Outline;
use crate::settings::Settings;
use crate::spatial::{Bounds, BoxTree, Corridor};
use crate::{Error, Kernel, parallel};

/// A rounded point within a fragile band.
pub(super) struct HotCell {
    /// Where its copies are in [`HotCells::copies`].
    copies: Range<usize>,
    /// Whether different exact vertices round to it.
    crowded: bool,
    moved: bool,
}

pub(super) struct HotCells {
    /// The only parts of the outline that may meet a band, in order.
    suspects: Vec<Suspect>,
    /// `None` if the filters are off, so that every height is fragile.
    bands: Option<Bands>,
    /// Points of the outline, with equal ones together.
    copies: Vec<usize>,
    cells: Vec<HotCell>,
    pub(super) tree: BoxTree,
}

/// What step 2 has to do.
pub(super) struct Trouble {
    pub(super) routes: Routes,
    /// Which polygons must be swept again. The others are valid, and clear of these, as they are.
    pub(super) dirty: Vec<bool>,
}

/// More near pairs than this for each point are not worth listing.
const PAIRS_PER_POINT: usize = 8;

impl HotCells {
    pub(super) fn new<K: Kernel>(
        kernel: &K,
        outline: &Outline<K::Scalar>,
        scale: Scale,
        settings: &Settings,
    ) -> Self {
        let (points, marks) = (&outline.polygons.points, &outline.marks);
        // The bands also cover the rounding of a vertex, and the edges in danger from it.
        let reach = 2.0 * scale.watch(false).reach;
        let bands = reach.is_finite().then(|| Bands::new(&outline.fragile_heights, reach, points.len()));
        let is_fragile =
            |&at: &usize| bands.as_ref().is_none_or(|bands| bands.holds(shadow_of(kernel, &points[at])[1]));
        let find = |own| Suspect::find(kernel, &outline.polygons, bands.as_ref(), own);
        let found = parallel::in_parts(marks.len(), settings.shares(marks.len()), find);
        let suspects: Vec<Suspect> = found.into_iter().flatten().collect();
        let mut copies: Vec<usize> =
            suspects.iter().flat_map(|suspect| suspect.points.clone()).filter(is_fragile).collect();
        copies.sort_unstable_by(|&a, &b| sweep_order(&points[a], &points[b]).then(a.cmp(&b)));
        let mut cells = Vec::new();
        let mut start = 0;
        for same in copies.chunk_by(|&a, &b| points[a] == points[b]) {
            let crowded = same.iter().any(|&at| marks[at].vertex() != marks[same[0]].vertex());
            let moved = same.iter().any(|&at| marks[at].moved());
            cells.push(HotCell { copies: start..start + same.len(), crowded, moved });
            start += same.len();
        }
        let tree = BoxTree::new(
            cells.iter().map(|cell| Bounds::at(shadow_of(kernel, &points[copies[cell.copies.start]]))),
        );
        Self { suspects, bands, copies, cells, tree }
    }

    /// A point of the outline that is in the cell.
    pub(super) fn point(&self, cell: usize) -> usize {
        self.copies[self.cells[cell].copies.start]
    }

    /// Routes the edges through the hot cells, or gives `None` if the nearest points are proven safe.
    ///
    /// A bundle of edges that passes a row of vertices is bent at each, so the bends have a limit.
    ///
    /// On a uniform grid, snap rounding is valid as a whole, so only the polygons that it changes need
    /// another sweep. Otherwise all that have a vertex in danger from an edge, or the reverse, do.
    pub(super) fn survey<K: Kernel>(
        &self,
        router: &Router<'_, K>,
        settings: &Settings,
    ) -> Result<Option<Trouble>, Error> {
        let Router { kernel, outline, scale, .. } = *router;
        let (polygons, points, limit) = (&outline.polygons, &outline.polygons.points, settings.max_bends());
        if self.cells.is_empty() {
            return Ok(None);
        }
        let mut involved: Vec<bool> = self.cells.iter().map(|cell| cell.crowded).collect();
        let mut is_harmful = involved.contains(&true);
        let (mut routes, mut dirty) = (Routes::default(), vec![false; polygons.len()]);
        let mut budget = Some(PAIRS_PER_POINT * points.len() + 1024);
        let meets_band = |ends: &[usize; 2]| {
            let [from, to] = ends.map(|end| kernel.to_f64(&points[end][1]));
            self.bands.as_ref().is_none_or(|bands| bands.may_meet(from, to))
        };
        for suspect in &self.suspects {
            settings.check()?;
            let dirty = &mut dirty[suspect.polygon];
            for ends in suspect.edges(polygons).filter(meets_band) {
                let mut is_near = scale.is_uniform || budget.is_none();
                if !is_near {
                    let places = ends.map(|end| shadow_of(kernel, &points[end]));
                    let moved = ends.iter().any(|&end| outline.marks[end].moved());
                    self.tree.search(&Corridor::new(places, scale.danger(), scale.danger()), |cell| {
                        if ends.iter().all(|&end| points[end] != points[self.point(cell)]) {
                            (is_near, involved[cell], *dirty) = (true, true, true);
                            is_harmful |= moved || self.cells[cell].moved;
                            budget = budget.and_then(|pairs| pairs.checked_sub(1));
                        }
                    });
                }
                if is_near {
                    router.route(ends, &mut routes, |cell| {
                        (involved[cell], *dirty) = (true, true);
                        is_harmful |= scale.is_uniform;
                    });
                    if routes.len() as u64 > limit {
                        return Err(Error::TooManyCrossings { limit, are_bends: true });
                    }
                }
            }
        }
        if budget.is_none() {
            dirty.fill(true);
        } else if !is_harmful {
            return Ok(None);
        }
        for (cell, _) in self.cells.iter().zip(involved).filter(|&(_, involved)| involved) {
            for &point in &self.copies[cell.copies.clone()] {
                dirty[polygons.polygon_holding(polygons.ring_holding(point).0)] = true;
            }
        }
        Ok(Some(Trouble { routes, dirty }))
    }
}
