//! Puts the vertices of a slab in the sweep's order.
//!
//! Each is packed under a 32-bit key that grows with its y, and the keys are radix-sorted. Vertices that
//! share a key are sorted again on a finer scale, or by x if they share their y.

use crate::Kernel;
use crate::edges::Edges;
use crate::index::VertexId;
use crate::kernel::shadow::{greater, lesser};

/// A vertex under its sorting key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Keyed(u64);

impl Keyed {
    #[inline(always)]
    pub(super) fn new(vertex: VertexId) -> Self {
        Self(vertex.0.into())
    }

    #[inline(always)]
    pub(super) fn vertex(self) -> VertexId {
        VertexId(self.0 as u32)
    }

    #[inline(always)]
    fn key(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

/// Runs up to this long are sorted by comparison.
const SHORT: usize = 32;
/// Spread-out exponents could make every finer scale split off a single vertex; this many are tried.
const SCALES: u32 = 4;

/// Sorts by (y, x), and coincident vertices by index.
pub(super) fn sort<K: Kernel>(edges: &Edges<'_, K>, vertices: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    if vertices.len() > SHORT {
        scratch.resize(vertices.len(), Keyed::default());
    }
    sort_on(edges, vertices, scratch, 1, SCALES);
}

fn sort_on<K: Kernel>(
    edges: &Edges<'_, K>,
    run: &mut [Keyed],
    scratch: &mut [Keyed],
    axis: usize,
    scales: u32,
) {
    if run.len() <= 4 || scales == 0 {
        return compare_all(edges, run);
    }
    let value = |item: Keyed| edges.place(item.vertex())[axis];
    let (low, high) = run.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), &item| {
        (lesser(value(item), low), greater(value(item), high))
    });
    let scale = f64::from(u32::MAX) / (high - low);
    if !(scale.is_finite() && scale > 0.0) {
        let y = |item: &Keyed| &edges.point(item.vertex())[1];
        let is_row =
            axis == 1 && low == high && (edges.lossless || run.iter().all(|item| y(item) == y(&run[0])));
        return if is_row { sort_on(edges, run, scratch, 0, scales) } else { compare_all(edges, run) };
    }
    for item in run.iter_mut() {
        let key = ((value(*item) - low) * scale) as u32;
        *item = Keyed(u64::from(key) << 32 | u64::from(item.vertex().0));
    }
    sort_keys(run, scratch, 32);
    for tied in run.chunk_by_mut(|a, b| a.key() == b.key()).filter(|tied| tied.len() > 1) {
        sort_on(edges, tied, scratch, axis, scales - 1);
    }
}

fn compare_all<K: Kernel>(edges: &Edges<'_, K>, run: &mut [Keyed]) {
    run.sort_unstable_by(|a, b| edges.compare(a.vertex(), b.vertex()).then(a.vertex().cmp(&b.vertex())));
}

/// Sorts by key, given that all but the lowest `bits` of the keys agree.
fn sort_keys(run: &mut [Keyed], scratch: &mut [Keyed], bits: u32) {
    if run.len() <= SHORT {
        return run.sort_unstable();
    }
    if run.iter().all(|item| item.key() == run[0].key()) {
        return;
    }
    if run.len() <= 256 {
        distribute::<256>(run, scratch, bits)
    } else {
        distribute::<2048>(run, scratch, bits)
    }
}

/// One pass on the leading bits, then the full buckets in turn, then an insertion sort for the rest.
#[inline(never)]
fn distribute<const BUCKETS: usize>(run: &mut [Keyed], scratch: &mut [Keyed], bits: u32) {
    let shift = bits.saturating_sub(BUCKETS.ilog2());
    let bucket = |item: Keyed| (item.key() >> shift) as usize % BUCKETS;
    let mut next = [0u32; BUCKETS];
    run.iter().for_each(|&item| next[bucket(item)] += 1);
    let (mut total, mut fullest) = (0, 0);
    for slot in &mut next {
        fullest = fullest.max(*slot);
        total += std::mem::replace(slot, total);
    }
    let scratch = &mut scratch[..run.len()];
    for &item in run.iter() {
        let slot = &mut next[bucket(item)];
        scratch[*slot as usize] = item;
        *slot += 1;
    }
    if fullest > 12 {
        let mut start = 0;
        for &end in &next {
            if end - start > 12 {
                sort_keys(&mut scratch[start as usize..end as usize], run, shift);
            }
            start = end;
        }
    }
    for (at, &item) in scratch.iter().enumerate() {
        let mut hole = at;
        while hole > 0 && run[hole - 1].key() > item.key() {
            run[hole] = run[hole - 1];
            hole -= 1;
        }
        run[hole] = item;
    }
}
