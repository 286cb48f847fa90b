//! Narrows an outline down to the edges near what the sweep noted as fragile. It errs towards more.

use std::ops::Range;

use clip_index::{Bounds, BoxTree};

use super::bands::Bands;
use crate::Kernel;
use crate::kernel::shadow_of;
use crate::polygons::Polygons;
use crate::sections::CloseCalls;

/// The edges are first tried this many at a time.
const EDGES_AT_A_TIME: usize = 32;
/// With more stretches than this near them, they are all suspects. With fewer, they are tried one by one.
const FEW_STRETCHES: usize = 24;

/// Some edges of a ring in a row, by the points that they start at.
pub(super) struct Suspect {
    pub(super) polygon: usize,
    ring: usize,
    pub(super) points: Range<usize>,
}

impl Suspect {
    pub(super) fn edges<S>(
        &self,
        polygons: &Polygons<S>,
    ) -> impl Iterator<Item = [usize; 2]> + Clone + use<S> {
        let ring = polygons.points_of_ring(self.ring);
        self.points.clone().map(move |at| [at, if at + 1 == ring.end { ring.start } else { at + 1 }])
    }
}

/// Everything within a reach of a fragile stretch or row.
pub(super) struct Zone<'a> {
    reach: f64,
    rows: Bands,
    stretches: &'a [Bounds],
    tree: BoxTree,
}

impl<'a> Zone<'a> {
    /// `points` is the size of the outline.
    pub(super) fn new(close_calls: &'a CloseCalls, reach: f64, points: usize) -> Self {
        let tree = BoxTree::new(close_calls.stretches.iter().copied());
        Self {
            reach,
            rows: Bands::new(&close_calls.rows, reach, points),
            stretches: &close_calls.stretches,
            tree,
        }
    }

    pub(super) fn holds(&self, shadow: [f64; 2]) -> bool {
        self.is_everywhere()
            || self.rows.holds(shadow[1])
            || self.tree.any(&Bounds::at(shadow).widened(self.reach), |_| true)
    }

    /// Coordinates too large for the filters leave nothing to go by.
    fn is_everywhere(&self) -> bool {
        self.reach.is_infinite()
    }

    /// Of a range of points, the edges that start there and may meet the zone, and the points that are in it.
    pub(super) fn search<K: Kernel>(
        &self,
        kernel: &K,
        polygons: &Polygons<K::Scalar>,
        range: Range<usize>,
    ) -> (Vec<Suspect>, Vec<usize>) {
        let suspects = self.suspects(kernel, polygons, range);
        let starts = suspects.iter().flat_map(|suspect| suspect.points.clone());
        let points = starts.filter(|&at| self.holds(shadow_of(kernel, &polygons.points[at]))).collect();
        (suspects, points)
    }

    fn suspects<K: Kernel>(
        &self,
        kernel: &K,
        polygons: &Polygons<K::Scalar>,
        range: Range<usize>,
    ) -> Vec<Suspect> {
        let (mut suspects, mut start, mut near) = (Vec::new(), range.start, Vec::new());
        let mut ring = polygons.ring_holding(start).0;
        let mut polygon = polygons.polygon_holding(ring);
        let shadow = |at: usize| shadow_of(kernel, &polygons.points[at]);
        while start < range.end {
            ring += usize::from(start == polygons.ring_ends[ring]);
            polygon += usize::from(ring == polygons.polygon_ends[polygon]);
            let own = polygons.points_of_ring(ring);
            let end = (start + EDGES_AT_A_TIME).min(own.end).min(range.end);
            let last = shadow(if end == own.end { own.start } else { end });
            let bounds =
                Bounds::around(polygons.points[start..end].iter().map(|point| shadow_of(kernel, point)))
                    .with(Bounds::at(last));
            let all = Suspect { polygon, ring, points: start..end };
            start = end;

            near.clear();
            let are_many = self.is_everywhere()
                || self.tree.any(&bounds.widened(self.reach), |found| {
                    near.push(self.stretches[found].widened(self.reach));
                    near.len() > FEW_STRETCHES
                });
            let meets_row = |bounds: Bounds| self.rows.may_meet(bounds.low[1], bounds.high[1]);
            if are_many {
                suspects.push(all);
            } else if !near.is_empty() || meets_row(bounds) {
                let is_near = |&[from, to]: &[usize; 2]| {
                    let own = Bounds::around([shadow(from), shadow(to)]);
                    meets_row(own) || !near.iter().all(|stretch| stretch.misses(own))
                };
                suspects.extend(
                    all.edges(polygons).filter(is_near).map(|[at, _]| Suspect { points: at..at + 1, ..all }),
                );
            }
        }
        suspects
    }
}
