//! Finds the edges that have a twin, which joins the same points in the opposite direction.
//!
//! In a map of parcels or districts nearly every edge has one, in a ring close by. So the rings are first dealt out to
//! horizontal bands, and each band is searched by itself, in a table that stays in the cache. Of a long ring, only the
//! edges that their middles pick are looked up there, and each match is followed both ways along the border. The edges
//! that are left are then dealt out by their keys to *heaps*, which are searched in the same way.
//!
//! Threads take whole bands and heaps, so they change nothing of what is found.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::settings::Settings;
use crate::input::LentRing;
use crate::input::twins::{EdgeTable, Probed, edge_key};
use crate::kernel::shadow_of;
use crate::{Error, Kernel, Point, Segment, parallel};

/// A ring of this many points is long, and has one edge in so many picked.
const LONG: usize = 48;
const PICKED: usize = 12;
/// A band has at least this many edges looked up. If the rings were a square grid, it would have this many rows of them.
const EDGES_PER_BAND: usize = 8192;
const RINGS_ACROSS: usize = 10;
/// Bands are made of so many rows in all.
const ROWS: usize = 1024;
/// There is a heap for so many of all edges, up to a limit.
const EDGES_PER_HEAP: usize = 1 << 16;
const MOST_HEAPS: usize = 64;

/// What is known of an edge: that it has no twin, or one in its own part, or one in another.
pub(super) type Twin = u8;
pub(super) const NO_TWIN: Twin = 0;
pub(super) const IN_PART: Twin = 1;
pub(super) const ACROSS: Twin = 2;

/// Some rings, and how many of their edges are to be looked up.
#[derive(Default)]
struct RingBand {
    rings: Vec<u32>,
    edges: usize,
}

/// An edge by its number, and its ring.
#[derive(Clone, Copy)]
struct EdgeOfRing {
    ring: u32,
    edge: u32,
}

/// The edges that were looked up in vain.
struct Seen<'a, S> {
    table: EdgeTable,
    edges: Vec<(EdgeOfRing, Segment<'a, S>)>,
}

impl<S> Seen<'_, S> {
    /// With room for about so many edges, and never more than `most`.
    fn new(edges: usize, most: usize) -> Self {
        let mut seen = Self { table: EdgeTable::default(), edges: Vec::with_capacity(edges) };
        seen.table.reset(3 * edges, most);
        seen
    }
}

pub(super) struct TwinSearch<'a, K: Kernel> {
    kernel: &'a K,
    rings: &'a [LentRing<'a, K::Scalar>],
    /// Whether twins may be in different parts.
    crosses_parts: bool,
    /// For each edge. Threads share these, but no two have an edge in common.
    twins: Vec<AtomicU8>,
}

impl<'a, K: Kernel> TwinSearch<'a, K> {
    /// A search of some rings, among so many `edges`.
    pub(super) fn new(
        kernel: &'a K,
        rings: &'a [LentRing<'a, K::Scalar>],
        edges: usize,
        crosses_parts: bool,
    ) -> Self {
        Self { kernel, rings, crosses_parts, twins: (0..edges).map(|_| NO_TWIN.into()).collect() }
    }

    /// Gives what it finds for each edge. Most rings are between the `heights`.
    pub(super) fn run(
        self,
        heights: [f64; 2],
        threads: usize,
        settings: &Settings,
    ) -> Result<Vec<Twin>, Error> {
        let count = (self.twins.len() / EDGES_PER_HEAP).clamp(1, MOST_HEAPS);
        let left = parallel::map(threads, self.bands(heights), |band| {
            settings.check()?;
            self.search(&band);
            Ok(self.deal(&band, count))
        });
        let left = left.into_iter().collect::<Result<Vec<_>, Error>>()?;
        parallel::map(threads, 0..count, |heap| {
            let mut seen = Seen::new(left.iter().map(|heaps| heaps[heap].len()).sum(), self.twins.len());
            for heaps in left.iter().take_while(|_| settings.check().is_ok()) {
                for &(key, own) in &heaps[heap] {
                    self.look_up(
                        &mut seen,
                        u64::from(key) << 32 | u64::from(key.rotate_left(12)),
                        own,
                        self.ends(own),
                    );
                }
            }
        });
        settings.check().map(|()| self.twins.into_iter().map(AtomicU8::into_inner).collect())
    }

    fn bands(&self, [low, high]: [f64; 2]) -> Vec<RingBand> {
        let (scale, mut rows) = (ROWS as f64 / (high - low), vec![0; ROWS + 1]);
        let counts = self.rings_in_parts();
        let row_of = |ring: &LentRing<'_, K::Scalar>| {
            let first =
                ring.points.first().filter(|_| counts.get(ring.part.number()).is_none_or(|&count| count > 1));
            let row = first.map_or(ROWS as u16, |point| {
                (((shadow_of(self.kernel, point)[1] - low) * scale) as u16).min(ROWS as u16 - 1)
            });
            rows[usize::from(row)] += ring.points.len() / if ring.points.len() < LONG { 1 } else { PICKED };
            row
        };
        let row_of = Vec::from_iter(self.rings.iter().map(row_of));
        // The last row has the rings that are not searched.
        rows.pop();
        let count = (self.rings.len().isqrt() / RINGS_ACROSS).max(1).next_multiple_of(2);
        let size = EDGES_PER_BAND.max(rows.iter().sum::<usize>().div_ceil(count));
        let (mut bands, mut band_of) = (vec![RingBand::default()], Vec::new());
        for edges in rows {
            bands.extend(bands.last().is_some_and(|last| last.edges >= size).then(RingBand::default));
            band_of.push(bands.len() - 1);
            bands[band_of[band_of.len() - 1]].edges += edges;
        }
        for (ring, row) in (0..).zip(row_of) {
            band_of.get(usize::from(row)).into_iter().for_each(|&band| bands[band].rings.push(ring));
        }
        bands
    }

    /// Where twins must be in one part, how many rings each has, up to a few.
    fn rings_in_parts(&self) -> Vec<u8> {
        let mut counts = Vec::<u8>::new();
        for part in self.rings.iter().filter(|_| !self.crosses_parts).map(|ring| ring.part.number()) {
            counts.resize(counts.len().max(part + 1), 0);
            counts[part] = counts[part].saturating_add(1);
        }
        counts
    }

    /// Pairs up the edges of a band, of a long ring's only those that are picked and what runs along with them.
    fn search(&self, band: &RingBand) {
        let mut seen = Seen::new(band.edges, self.twins.len());
        for &number in &band.rings {
            let ring = &self.rings[number as usize];
            let place = |at: usize| EdgeOfRing { ring: number, edge: ring.first + at as u32 };
            if ring.points.len() < LONG {
                for at in 0..ring.points.len() {
                    self.try_edge(&mut seen, place(at), ring.edge(at));
                }
                continue;
            }
            let (is_picked, mut at) = (|ends: &[Point<K::Scalar>]| self.is_picked([&ends[0], &ends[1]]), 0);
            while let Some(skipped) = ring.points[at..].windows(2).position(is_picked) {
                at += skipped;
                let own = place(at);
                if let Some(other) = self.try_edge(&mut seen, own, ring.edge(at)) {
                    self.follow(other, own);
                    at += self.follow(own, other);
                }
                at += 1;
            }
        }
    }

    #[inline(always)]
    fn try_edge(
        &self,
        seen: &mut Seen<'a, K::Scalar>,
        own: EdgeOfRing,
        ends: Segment<'a, K::Scalar>,
    ) -> Option<EdgeOfRing> {
        self.look_up(seen, self.key(own, ends)?, own, ends)
    }

    /// Deals the edges of a band that have no twin yet out to so many heaps, with their keys.
    fn deal(&self, band: &RingBand, count: usize) -> Vec<Vec<(u32, EdgeOfRing)>> {
        let mut left = Vec::new();
        for &ring in &band.rings {
            let edges = self.rings[ring as usize].edges();
            for (edge, twin) in edges.clone().zip(&self.twins[edges]) {
                if twin.load(Relaxed) == NO_TWIN {
                    left.push(EdgeOfRing { ring, edge: edge as u32 });
                }
            }
        }
        let mut heaps = Vec::from_iter((0..count).map(|_| Vec::with_capacity(left.len() / count * 9 / 8)));
        for own in left {
            // The low bits of a short key pick the heap, and the high ones the slot.
            if let Some(key) = self.key(own, self.ends(own)).map(|key| (key >> 32) as u32) {
                heaps[(usize::from(key as u8) * count) >> u8::BITS].push((key, own));
            }
        }
        heaps
    }

    /// The key of an edge that is to be looked up. One of no length is its own twin.
    #[inline(always)]
    fn key(&self, own: EdgeOfRing, [from, to]: Segment<'_, K::Scalar>) -> Option<u64> {
        let twin = &self.twins[own.edge as usize];
        if from == to && twin.load(Relaxed) == NO_TWIN {
            twin.store(IN_PART, Relaxed);
        }
        (twin.load(Relaxed) == NO_TWIN).then(|| edge_key(self.kernel, [from, to]))
    }

    #[inline(always)]
    fn ends(&self, EdgeOfRing { ring, edge }: EdgeOfRing) -> Segment<'a, K::Scalar> {
        let ring = &self.rings[ring as usize];
        ring.edge((edge - ring.first) as usize)
    }

    /// The same for an edge and its twin.
    #[inline(always)]
    fn is_picked(&self, [from, to]: Segment<'_, K::Scalar>) -> bool {
        let ([a, b], [c, d]) = (shadow_of(self.kernel, from), shadow_of(self.kernel, to));
        ((a + c) + 0.7 * (b + d) + 0.0).to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15)
            < u64::MAX / PICKED as u64
    }

    /// Pairs an edge with its twin if that has been seen, and otherwise adds it to those that have.
    #[inline(always)]
    fn look_up(
        &self,
        Seen { table, edges }: &mut Seen<'a, K::Scalar>,
        key: u64,
        own: EdgeOfRing,
        [from, to]: Segment<'a, K::Scalar>,
    ) -> Option<EdgeOfRing> {
        let twin = |place: EdgeOfRing| &self.twins[place.edge as usize];
        let is_twin = |number: usize| {
            let (other, [a, b]) = edges[number];
            a == to
                && b == from
                && twin(other).load(Relaxed) == NO_TWIN
                && (self.crosses_parts || self.kind(own, other) == IN_PART)
        };
        match table.probe(key, Some(edges.len()), is_twin) {
            Probed::Found(number) => {
                let (other, _) = edges[number];
                let kind = if self.crosses_parts { self.kind(own, other) } else { IN_PART };
                twin(own).store(kind, Relaxed);
                twin(other).store(kind, Relaxed);
                return Some(other);
            }
            Probed::Absent => edges.push((own, [from, to])),
            Probed::NoRoom => {}
        }
        None
    }

    #[inline(always)]
    fn kind(&self, a: EdgeOfRing, b: EdgeOfRing) -> Twin {
        if self.rings[a.ring as usize].part == self.rings[b.ring as usize].part { IN_PART } else { ACROSS }
    }

    /// Pairs the edges after one of two twins with those before the other, as far as they run together. Gives their
    /// number.
    fn follow(&self, ahead: EdgeOfRing, back: EdgeOfRing) -> usize {
        let [(forward, at), (backward, its)] = [ahead, back].map(|EdgeOfRing { ring, edge }| {
            (&self.rings[ring as usize], (edge - self.rings[ring as usize].first) as usize)
        });
        let ends = forward.points.iter().skip(at + 2).zip(backward.points[..its].iter().rev());
        let twins =
            self.twins[ahead.edge as usize + 1..].iter().zip(self.twins[..back.edge as usize].iter().rev());
        let (kind, mut count) = (self.kind(ahead, back), 0);
        for (_, (own, other)) in ends
            .zip(twins)
            .take_while(|((a, b), (own, other))| a == b && own.load(Relaxed) | other.load(Relaxed) == NO_TWIN)
        {
            own.store(kind, Relaxed);
            other.store(kind, Relaxed);
            count += 1;
        }
        count
    }
}
