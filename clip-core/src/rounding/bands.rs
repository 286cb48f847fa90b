//! Narrows an outline down to the edges near the heights that the sweep noted. It errs towards more.

use std::ops::Range;

use crate::Kernel;
use crate::kernel::shadow_of;
use crate::polygons::Polygons;
use crate::spatial::Bounds;

/// The bands around the fragile heights, with a coarse table in front that dismisses most questions.
pub(super) struct Bands {
    heights: Vec<f64>,
    reach: f64,
    low: f64,
    scale: f64,
    /// How many of the buckets before each one meet a band.
    before: Vec<u32>,
}

impl Bands {
    pub(super) fn new(heights: &[f64], reach: f64, points: usize) -> Self {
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

    /// Whether a band may lie between two heights.
    #[inline]
    pub(super) fn may_meet(&self, a: f64, b: f64) -> bool {
        let (a, b) = (self.bucket(a), self.bucket(b));
        self.before[a.min(b)] != self.before[a.max(b) + 1]
    }

    #[inline]
    pub(super) fn holds(&self, height: f64) -> bool {
        self.may_meet(height, height) && {
            let above = self.heights.partition_point(|&y| y < height - self.reach);
            self.heights.get(above).is_some_and(|&y| y <= height + self.reach)
        }
    }
}

/// Some edges of a ring in a row, by the points that they start at.
pub(super) struct Suspect {
    pub(super) polygon: usize,
    ring: usize,
    pub(super) points: Range<usize>,
}

/// The edges are tried against the bands this many at a time.
const EDGES_PER_SUSPECT: usize = 32;

impl Suspect {
    pub(super) fn edges<S>(&self, polygons: &Polygons<S>) -> impl Iterator<Item = [usize; 2]> + use<S> {
        let ring = polygons.points_of_ring(self.ring);
        self.points.clone().map(move |at| [at, if at + 1 == ring.end { ring.start } else { at + 1 }])
    }

    /// Those that start in a range of points.
    pub(super) fn find<K: Kernel>(
        kernel: &K,
        polygons: &Polygons<K::Scalar>,
        bands: Option<&Bands>,
        range: Range<usize>,
    ) -> Vec<Self> {
        let (mut suspects, mut start) = (Vec::new(), range.start);
        let mut ring = polygons.ring_holding(start).0;
        let mut polygon = polygons.polygon_holding(ring);
        while start < range.end {
            ring += usize::from(start == polygons.ring_ends[ring]);
            polygon += usize::from(ring == polygons.polygon_ends[polygon]);
            let own = polygons.points_of_ring(ring);
            let end = (start + EDGES_PER_SUSPECT).min(own.end).min(range.end);
            let last = &polygons.points[if end == own.end { own.start } else { end }];
            let bounds = Bounds::around(
                polygons.points[start..end].iter().chain([last]).map(|point| shadow_of(kernel, point)),
            );
            if bands.is_none_or(|bands| bands.may_meet(bounds.low[1], bounds.high[1])) {
                suspects.push(Self { polygon, ring, points: start..end });
            }
            start = end;
        }
        suspects
    }
}
