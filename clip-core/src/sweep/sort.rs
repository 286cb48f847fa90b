//! Puts the vertices of a slab in the sweep's order.
//!
//! Each is packed under a 32-bit key that grows with its y, and the keys are radix-sorted. Vertices that
//! share a key are sorted again on a finer scale, or by x if they share their y, just before they are due.

use crate::Kernel;
use crate::edges::Edges;
use crate::index::VertexId;

/// A vertex under its sorting key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Keyed(u64);

impl Keyed {
    #[inline(always)]
    pub(super) fn vertex(self) -> VertexId {
        VertexId(self.0 as u32)
    }

    #[inline(always)]
    fn key(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn ties_with(self, other: Self) -> bool {
        self.key() == other.key()
    }
}

/// Spreads a range of values over the keys.
#[derive(Clone, Copy)]
pub(super) struct Ruler {
    low: f64,
    /// Zero if the range is empty or infinite, so that all keys tie.
    scale: f64,
}

impl Ruler {
    pub(super) fn new(low: f64, high: f64) -> Self {
        let scale = f64::from(u32::MAX) / (high - low);
        Self { low, scale: if scale.is_finite() { scale } else { 0.0 } }
    }

    #[inline(always)]
    pub(super) fn key(self, value: f64, vertex: VertexId) -> Keyed {
        Keyed(u64::from(((value - self.low) * self.scale) as u32) << 32 | u64::from(vertex.0))
    }
}

/// Runs up to this long are sorted by comparison.
const SHORT: usize = 24;
/// Spread-out exponents could make every finer scale split off a single vertex; this many are tried.
const SCALES: u32 = 3;

/// Sorts by key. Vertices that tie are left in ascending order if they came so.
#[inline(never)]
pub(super) fn sort_keys(run: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    if run.len() > SHORT && scratch.len() < run.len() {
        scratch.resize(run.len(), Keyed::default());
    }
    sort_low_bits(run, scratch, 32);
}

/// Sorts vertices that are in order by key by (y, x), and coincident ones by index.
#[inline]
pub(super) fn break_ties<K: Kernel>(edges: &Edges<'_, K>, run: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    break_ties_on(edges, run, scratch, 1, SCALES);
}

fn break_ties_on<K: Kernel>(
    edges: &Edges<'_, K>,
    run: &mut [Keyed],
    scratch: &mut Vec<Keyed>,
    axis: usize,
    scales: u32,
) {
    for tied in run.chunk_by_mut(|a, b| a.ties_with(*b)) {
        if tied.len() > SHORT {
            sort_tied(edges, tied, scratch, axis, scales);
        } else if tied.len() > 1 {
            insertion_sort(tied, |a, b| edges.precedes(a.vertex(), b.vertex()));
        }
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
    let bounds = crate::spatial::Bounds::around(run.iter().map(|item| edges.place(item.vertex())));
    let y = |item: &Keyed| &edges.point(item.vertex())[1];
    let is_row = axis == 0
        || (bounds.size(1) == 0.0 && (edges.lossless || run.iter().all(|item| y(item) == y(&run[0]))));
    let axis = usize::from(!is_row);
    let ruler = Ruler::new(bounds.low[axis], bounds.high[axis]);
    if scales == 0 || ruler.scale == 0.0 {
        return run.sort_unstable_by(|a, b| {
            edges.compare(a.vertex(), b.vertex()).then(a.vertex().cmp(&b.vertex()))
        });
    }
    run.iter_mut().for_each(|item| *item = ruler.key(edges.place(item.vertex())[axis], item.vertex()));
    sort_keys(run, scratch);
    break_ties_on(edges, run, scratch, axis, scales - 1);
}

#[inline(always)]
fn insertion_sort(run: &mut [Keyed], precedes: impl Fn(Keyed, Keyed) -> bool) {
    for at in 1..run.len() {
        let (item, mut hole) = (run[at], at);
        while hole > 0 && precedes(item, run[hole - 1]) {
            run[hole] = run[hole - 1];
            hole -= 1;
        }
        run[hole] = item;
    }
}

/// Sorts by key, given that all but the lowest `bits` of the keys agree.
fn sort_low_bits(run: &mut [Keyed], scratch: &mut [Keyed], bits: u32) {
    match run.len() {
        0..=SHORT => run.sort_unstable(),
        _ if run.iter().all(|item| item.ties_with(run[0])) => {}
        length if length <= 200 => distribute::<256>(run, scratch, bits),
        _ => distribute::<2048>(run, scratch, bits),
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
    if fullest as usize > SHORT {
        let mut start = 0;
        for &end in &next {
            if (end - start) as usize > SHORT {
                sort_low_bits(&mut scratch[start as usize..end as usize], run, shift);
            }
            start = end;
        }
    }
    run.copy_from_slice(scratch);
    insertion_sort(run, |a, b| a < b);
}
