//! The *hot cells*: the rounded vertices that an edge or another vertex may be too close to.

use std::ops::Range;

use clip_index::{Bounds, BoxTree, Raster};

use super::suspects::{Suspect, Zone};
use crate::base::settings::Settings;
use crate::kernel::{shadow_of, sweep_order};
use crate::parallel;
use crate::sections::Outline;
use crate::{Error, Kernel};

/// Fewer suspects than this do not repay a raster of the cells.
const MANY_SUSPECTS: usize = 64;

pub(super) struct HotCell {
    /// Where its copies are in [`HotCells::copies`].
    copies: Range<usize>,
    /// Whether different exact vertices round to it.
    pub(super) merges_vertices: bool,
    pub(super) moved: bool,
}

pub(super) struct HotCells {
    /// The only edges of the outline that may pass near one, in order.
    pub(super) suspects: Vec<Suspect>,
    /// Points of the outline, with equal ones together.
    copies: Vec<usize>,
    pub(super) cells: Vec<HotCell>,
    pub(super) tree: BoxTree,
}

impl HotCells {
    /// Those within `reach` of what the sweep noted as fragile.
    pub(super) fn new<K: Kernel>(
        kernel: &K,
        outline: &Outline<K::Scalar>,
        reach: f64,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let (points, marks) = (&outline.polygons.points, &outline.marks);
        let zone = Zone::new(&outline.close_calls, reach, points.len(), settings)?;
        let find = |own| zone.search(kernel, &outline.polygons, own);
        let (mut suspects, mut copies) = (Vec::new(), Vec::new());
        for found in parallel::in_parts(marks.len(), settings.shares(marks.len()), find) {
            let (own, fragile) = found?;
            suspects.extend(own);
            copies.extend(fragile);
        }
        settings.sort(&mut copies, &|&a, &b| sweep_order(&points[a], &points[b]).then(a.cmp(&b)))?;
        let mut cells = Vec::new();
        let mut start = 0;
        for same in copies.chunk_by(|&a, &b| points[a] == points[b]) {
            settings.check()?;
            let merges_vertices = same.iter().any(|&at| marks[at].vertex() != marks[same[0]].vertex());
            let moved = same.iter().any(|&at| marks[at].moved());
            cells.push(HotCell { copies: start..start + same.len(), merges_vertices, moved });
            start += same.len();
        }
        let place = |cell: &HotCell| Bounds::at(shadow_of(kernel, &points[copies[cell.copies.start]]));
        let places: Vec<_> = cells.iter().map(place).collect();
        if suspects.len() >= MANY_SUSPECTS && reach.is_finite() {
            // A fragile row makes a suspect of every edge that crosses it, and most of those are far from any cell.
            let raster = Raster::new(&places, suspects.len());
            let is_near = |ends: [usize; 2]| {
                raster.may_meet(Bounds::around(ends.map(|at| shadow_of(kernel, &points[at]))).widened(reach))
            };
            suspects.retain(|suspect| suspect.edges(&outline.polygons).any(is_near));
        }
        let tree = BoxTree::try_new(places.into_iter(), &|| settings.check())?;
        Ok(Self { suspects, copies, cells, tree })
    }

    /// Asserts, by brute force, that each edge in `danger` from a vertex is a suspect and each such vertex is hot.
    #[cfg(feature = "unstable-probe")]
    pub(super) fn assert_complete<K: Kernel>(&self, kernel: &K, outline: &Outline<K::Scalar>, danger: f64) {
        let points = &outline.polygons.points;
        let near = BoxTree::new(points.iter().map(|point| Bounds::at(shadow_of(kernel, point))));
        for ends in outline.polygons.edges().filter(|_| danger.is_finite()) {
            let corridor =
                clip_index::Corridor::new(ends.map(|end| shadow_of(kernel, &points[end])), danger, danger);
            near.search(&corridor, |at| {
                let is_end =
                    ends.iter().any(|&end| outline.marks[end].vertex() == outline.marks[at].vertex());
                let is_suspect = || self.suspects.iter().any(|suspect| suspect.points.contains(&ends[0]));
                let is_fine = is_end || ends.iter().any(|&end| points[end] == points[at]) || is_suspect();
                assert!(is_fine && (is_end || self.copies.contains(&at)), "what is fragile has been noted");
            });
        }
    }

    /// The points of the outline that are in a cell. There is at least one.
    pub(super) fn points(&self, cell: usize) -> &[usize] {
        &self.copies[self.cells[cell].copies.clone()]
    }
}
