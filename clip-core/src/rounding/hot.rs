//! Finds the polygons that rounding may have harmed, starting from the heights that the sweep noted.

use super::Scale;
use super::snap::{Router, Routes};
use crate::kernel::{shadow_of, sweep_order};
use crate::polygons::Polygons;
use crate::sections::Outline;
use crate::spatial::{Bounds, BoxTree, Corridor};
use crate::{Error, Kernel};

/// The bands around the fragile heights, with a coarse table in front that dismisses most questions.
struct Bands {
    heights: Vec<f64>,
    reach: f64,
    low: f64,
    scale: f64,
    /// How many of the buckets before each one meet a band.
    before: Vec<u32>,
}

impl Bands {
    fn new(heights: &[f64], reach: f64, points: usize) -> Self {
        let buckets = (1024 * heights.len()).min(points / 4).max(1);
        let (low, high) =
            (heights.first().map_or(0.0, |y| y - reach), heights.last().map_or(0.0, |y| y + reach));
        let scale = buckets as f64 / (high - low);
        let mut bands = Self { heights: heights.to_vec(), reach, low, scale, before: vec![0; buckets + 4] };
        let mut unmarked = 0;
        for height in heights {
            let (from, to) = (bands.bucket(height - reach).max(unmarked), bands.bucket(height + reach) + 1);
            bands.before[from + 1..=to.max(from)].fill(1);
            unmarked = to;
        }
        bands.before.iter_mut().fold(0, |sum, count| {
            *count += sum;
            *count
        });
        bands
    }

    /// Grows with the height. The first and the last bucket are for what lies beyond all bands.
    #[inline]
    fn bucket(&self, height: f64) -> usize {
        (((height - self.low) * self.scale + 1.0) as u32 as usize).min(self.before.len() - 2)
    }

    #[inline]
    fn may_meet(&self, a: usize, b: usize) -> bool {
        self.before[a.min(b)] != self.before[a.max(b) + 1]
    }

    #[inline]
    fn holds(&self, height: f64) -> bool {
        let bucket = self.bucket(height);
        self.may_meet(bucket, bucket) && {
            let above = self.heights.partition_point(|&y| y < height - self.reach);
            self.heights.get(above).is_some_and(|&y| y <= height + self.reach)
        }
    }
}

/// A rounded point within a fragile band.
pub(super) struct HotCell {
    /// Where its copies are in [`HotCells::copies`].
    copies: std::ops::Range<usize>,
    /// Whether different exact vertices round to it.
    crowded: bool,
    moved: bool,
}

pub(super) struct HotCells {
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
    pub(super) fn new<K: Kernel>(kernel: &K, outline: &Outline<K::Scalar>, scale: Scale) -> Self {
        let (points, marks) = (&outline.polygons.points, &outline.marks);
        // The bands also cover the rounding of a vertex, and the edges in danger from it.
        let reach = 2.0 * scale.watch(false).reach;
        let bands = reach.is_finite().then(|| Bands::new(&outline.fragile_heights, reach, points.len()));
        let is_fragile =
            |&at: &usize| bands.as_ref().is_none_or(|bands| bands.holds(shadow_of(kernel, &points[at])[1]));
        let mut copies: Vec<usize> = (0..marks.len()).filter(is_fragile).collect();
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
        Self { bands, copies, cells, tree }
    }

    /// A point of the outline that is in the cell.
    pub(super) fn point(&self, cell: usize) -> usize {
        self.copies[self.cells[cell].copies.start]
    }

    /// The edges of a ring that may meet a band.
    fn edges_in_bands<K: Kernel>(
        &self,
        kernel: &K,
        polygons: &Polygons<K::Scalar>,
        ring: usize,
    ) -> Vec<[usize; 2]> {
        let Some(bands) = &self.bands else { return polygons.edges_of_ring(ring).collect() };
        let bucket = |at: usize| bands.bucket(kernel.to_f64(&polygons.points[at][1]));
        let (mut edges, mut from) = (Vec::new(), bucket(polygons.points_of_ring(ring).start));
        for ends in polygons.edges_of_ring(ring) {
            let to = bucket(ends[1]);
            if bands.may_meet(std::mem::replace(&mut from, to), to) {
                edges.push(ends);
            }
        }
        edges
    }

    /// Routes the edges through the hot cells, or gives `None` if the nearest points are proven safe.
    ///
    /// A bundle of edges that passes a row of vertices is bent at each, so the bends have a `limit`.
    ///
    /// On a uniform grid, snap rounding is valid as a whole, so only the polygons that it changes need
    /// another sweep. Otherwise all that have a vertex in danger from an edge, or the reverse, do.
    pub(super) fn survey<K: Kernel>(
        &self,
        router: &Router<'_, K>,
        limit: u64,
    ) -> Result<Option<Trouble>, Error> {
        let Router { kernel, outline, scale, .. } = *router;
        let (polygons, points) = (&outline.polygons, &outline.polygons.points);
        if self.cells.is_empty() {
            return Ok(None);
        }
        let mut involved: Vec<bool> = self.cells.iter().map(|cell| cell.crowded).collect();
        let mut is_harmful = involved.contains(&true);
        let (mut routes, mut dirty) = (Routes::default(), vec![false; polygons.len()]);
        let mut budget = Some(PAIRS_PER_POINT * points.len() + 1024);
        for (polygon, dirty) in dirty.iter_mut().enumerate() {
            for ends in
                polygons.rings_of(polygon).flat_map(|ring| self.edges_in_bands(kernel, polygons, ring))
            {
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
                        return Err(Error::TooManyCrossings { limit });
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
