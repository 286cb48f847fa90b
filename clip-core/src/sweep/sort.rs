//! Puts the vertices of a strip in the sweep's order.
//!
//! Each is packed under a 32-bit key that grows with its y, and the keys are radix-sorted. Where many share
//! a key, they are sorted again on a finer scale, or by x if they share their y. `stops` puts the last few in order.

use clip_index::{Keyed, sort_keys};

use crate::Kernel;
use crate::base::index::VertexId;
use crate::edges::Edges;

#[inline(always)]
pub(super) fn vertex_of(item: Keyed) -> VertexId {
    VertexId(item.number())
}

/// Spreads a range of values over the keys.
#[derive(Clone, Copy)]
pub(super) struct KeyRuler {
    low: f64,
    /// Zero if the range is empty or infinite, so that all keys tie.
    scale: f64,
}

impl KeyRuler {
    pub(super) fn new(low: f64, high: f64) -> Self {
        let scale = f64::from(u32::MAX) / (high - low);
        Self { low, scale: if scale.is_finite() { scale } else { 0.0 } }
    }

    #[inline(always)]
    pub(super) fn key(self, value: f64, vertex: VertexId) -> Keyed {
        Keyed::new(((value - self.low) * self.scale) as u32, vertex.0)
    }
}

/// Runs up to this long are sorted by comparison.
pub(super) const SHORT: usize = 24;
/// Spread-out exponents could make every finer scale split off a single vertex; this many are tried.
const SCALES: u32 = 3;

/// Sorts each long run of vertices that share a key, until only short runs are out of the order by (y, x).
#[inline]
pub(super) fn sort_long_ties<K: Kernel>(edges: &Edges<'_, K>, run: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    for_long_ties(run, |tied| sort_tied(edges, tied, scratch, 1, SCALES));
}

#[inline]
fn for_long_ties(run: &mut [Keyed], mut visit: impl FnMut(&mut [Keyed])) {
    let mut rest = run;
    while let Some(start) = rest.windows(SHORT + 1).position(|some| some[0].ties_with(some[SHORT])) {
        let length = rest[start..].partition_point(|item| item.ties_with(rest[start]));
        let tied;
        (tied, rest) = rest[start..].split_at_mut(length);
        visit(tied);
    }
}

#[inline(never)]
fn sort_tied<K: Kernel>(
    edges: &Edges<'_, K>,
    run: &mut [Keyed],
    scratch: &mut Vec<Keyed>,
    axis: usize,
    scales: u32,
) {
    let bounds = clip_index::Bounds::around(run.iter().map(|item| edges.shadow_at(vertex_of(*item))));
    let y = |item: &Keyed| &edges.point(vertex_of(*item))[1];
    let is_row = axis == 0
        || (bounds.size(1) == 0.0 && (edges.lossless || run.iter().all(|item| y(item) == y(&run[0]))));
    let axis = usize::from(!is_row);
    let ruler = KeyRuler::new(bounds.low[axis], bounds.high[axis]);
    if scales == 0 || ruler.scale == 0.0 {
        return clip_index::sort_by(run, |a, b| {
            edges.compare(vertex_of(*a), vertex_of(*b)).then(vertex_of(*a).cmp(&vertex_of(*b)))
        });
    }
    run.iter_mut()
        .for_each(|item| *item = ruler.key(edges.shadow_at(vertex_of(*item))[axis], vertex_of(*item)));
    sort_keys(run, scratch);
    for_long_ties(run, |tied| sort_tied(edges, tied, scratch, axis, scales - 1));
}
