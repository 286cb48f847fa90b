//! Finds the edges that have a twin, which joins the same points in the opposite direction.
//!
//! In a map of parcels or districts nearly every edge has one, in a ring close by. So the rings are first taken from the
//! lowest up, in a few *bands*, with a small table that remembers only the latest edge under each key. Of a long ring,
//! only the edges that their middles pick are looked up there. Their matches are followed along the border. The edges that
//! are left are then dealt out by their keys to *heaps*, whose tables keep them all. Even so a few twins may be
//! missed, as among dozens of copies. That only costs time.
//!
//! Threads take whole bands and heaps, so they change nothing of what is found.

use std::ops::Range;
use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::settings::Settings;
use crate::input::LentRing;
use crate::input::twins::{EdgeTable, Probed, edge_key};
use crate::kernel::{precedes, shadow_of};
use crate::{Error, Kernel, Point, parallel};

/// A ring of this many points is long, and has one edge in so many picked.
const LONG: usize = 48;
const PICKED: usize = 12;
/// If the rings were a square grid, a band would have about this many rows of them.
const RINGS_ACROSS: usize = 40;
/// The rings are sorted into so many rows.
const ROWS: usize = 1024;
/// The table of a band has this many slots for each edge that is looked up in a row of that grid.
const SLOTS_PER_EDGE: usize = 16;
/// There is a heap for so many of all edges, up to a limit.
const EDGES_PER_HEAP: usize = 1 << 15;
const MOST_HEAPS: usize = 64;

/// What is known of an edge: that it has no twin, or one in its own part, or one in another.
pub(super) type Twin = u8;
pub(super) const NO_TWIN: Twin = 0;
pub(super) const IN_PART: Twin = 1;
pub(super) const ACROSS: Twin = 2;

/// Is told of each border: two rings, and the edges of each that are twins.
pub(super) type OnBorder<'a> = &'a (dyn Fn([usize; 2], [Range<usize>; 2]) + Sync);

/// An edge as its ring and its place there, with a few bits of its key above those. Zero is no edge.
#[derive(Clone, Copy, Default)]
struct TaggedEdge(u64);

impl TaggedEdge {
    /// The limit on vertices leaves the highest four bits for the tag.
    const BITS: u32 = 30;

    #[inline(always)]
    fn new([ring, at]: [usize; 2], key: u64) -> Self {
        Self((key >> 40 | 1) << (2 * Self::BITS) | (ring as u64) << Self::BITS | at as u64)
    }

    #[inline(always)]
    fn has_tag_of(self, other: Self) -> bool {
        (self.0 ^ other.0) >> (2 * Self::BITS) == 0
    }

    #[inline(always)]
    fn place(self) -> [usize; 2] {
        let mask = (1 << Self::BITS) - 1;
        [(self.0 >> Self::BITS & mask) as usize, (self.0 & mask) as usize]
    }
}

/// An edge that its band has left without a twin.
#[derive(Clone, Copy)]
struct LeftEdge {
    /// The lowest bit says whether the edge rises, and is all that differs from its twin's.
    key: u32,
    ring: u32,
    at: u32,
}

pub(super) struct TwinSearch<'a, K: Kernel> {
    kernel: &'a K,
    rings: &'a [LentRing<'a, K::Scalar>],
    /// Whether twins may be in different parts.
    crosses_parts: bool,
    pub(super) on_border: Option<OnBorder<'a>>,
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
        let twins = (0..edges).map(|_| NO_TWIN.into()).collect();
        Self { kernel, rings, crosses_parts, on_border: None, twins }
    }

    /// Gives what it finds for each edge. Most rings are between the `heights`.
    #[inline(never)]
    pub(super) fn run(
        self,
        heights: [f64; 2],
        threads: usize,
        settings: &Settings,
    ) -> Result<Vec<Twin>, Error> {
        let (order, rows, looked_up) = self.lowest_first(heights);
        let (across, count) =
            (order.len().isqrt().max(1), (self.twins.len() / EDGES_PER_HEAP).clamp(1, MOST_HEAPS));
        let slots = (SLOTS_PER_EDGE * looked_up / across).clamp(1, 2 * looked_up + 1);
        let bands = order.chunks(order.len().div_ceil(2 * across.div_ceil(2 * RINGS_ACROSS)).max(1));
        parallel::map(threads, bands, |band| {
            let mut latest = vec![TaggedEdge::default(); slots];
            for some in band.chunks(ROWS).take_while(|_| settings.check().is_ok()) {
                self.search(some, &mut latest);
            }
        });
        let left = parallel::in_parts(rows.len(), threads, |own| self.deal(own, &rows, count));
        parallel::in_parts(count, threads, |heaps| {
            let (mut table, mut edges) = (EdgeTable::default(), Vec::new());
            for heap in heaps.take_while(|_| settings.check().is_ok()) {
                edges.clear();
                left.iter().for_each(|heaps| edges.extend_from_slice(&heaps[heap]));
                self.search_heap(&edges, &mut table);
            }
        });
        settings.check().map(|()| self.twins.into_iter().map(AtomicU8::into_inner).collect())
    }

    /// The rings that may have twins, roughly by the heights of their first points. Also the row of each ring, and
    /// how many edges are to be looked up.
    fn lowest_first(&self, [low, high]: [f64; 2]) -> (Vec<u32>, Vec<u16>, usize) {
        let (scale, counts) = (ROWS as f64 / (high - low), self.rings_in_parts());
        // The last row has the rings that are not searched.
        let (mut places, mut looked_up) = (vec![0u32; ROWS + 1], 0);
        let row_of = |LentRing { points, part, .. }: &LentRing<'_, K::Scalar>| {
            let first = points.first().filter(|_| counts.get(part.number()).is_none_or(|&count| count > 1));
            let row = first.map_or(ROWS as u16, |point| {
                looked_up += if points.len() < LONG { points.len() } else { points.len() / PICKED };
                (((shadow_of(self.kernel, point)[1] - low) * scale) as u16).min(ROWS as u16 - 1)
            });
            places[usize::from(row)] += 1;
            row
        };
        let rows = Vec::from_iter(self.rings.iter().map(row_of));
        places.iter_mut().fold(0, |below, count| below + std::mem::replace(count, below));
        let mut order = vec![0; rows.len()];
        for (ring, &row) in (0..).zip(&rows) {
            let place = &mut places[usize::from(row)];
            (order[*place as usize], *place) = (ring, *place + 1);
        }
        order.truncate(places[ROWS - 1] as usize);
        (order, rows, looked_up)
    }

    /// Where twins must be in one part, how many rings each has, up to a few.
    fn rings_in_parts(&self) -> Vec<u8> {
        let mut counts = Vec::<u8>::new();
        for rings in self.rings[..if self.crosses_parts { 0 } else { self.rings.len() }]
            .chunk_by(|a, b| a.part == b.part)
        {
            let part = rings[0].part.number();
            counts.resize(counts.len().max(part + 1), 0);
            counts[part] = counts[part].saturating_add(rings.len().min(2) as u8);
        }
        counts
    }

    /// Looks up the edges of some rings among the `latest`, and leaves them there.
    #[inline(never)]
    fn search(&self, rings: &[u32], latest: &mut [TaggedEdge]) {
        // The matches of short rings wait here. Their loop then has no branch that is hard to predict.
        let (mut matches, mut count) = ([[TaggedEdge::default(); 2]; 256], 0u8);
        for &number in rings {
            let (number, points) = (number as usize, self.rings[number as usize].points);
            if points.len() >= LONG {
                self.search_long(number, latest);
                continue;
            }
            let Some(mut after) = points.first().map(|first| self.blend(first)) else { continue };
            for (at, point) in points.iter().enumerate().rev() {
                let own = self.blend(point);
                let both @ [own, other] =
                    swap(latest, [number, at], quick_key(own, std::mem::replace(&mut after, own)));
                matches[usize::from(count)] = both;
                count += u8::from(own.has_tag_of(other));
            }
            if usize::from(count) + LONG >= matches.len() {
                self.pair_all(&matches[..std::mem::take(&mut count).into()]);
            }
        }
        self.pair_all(&matches[..count.into()]);
    }

    #[inline(never)]
    fn search_long(&self, number: usize, latest: &mut [TaggedEdge]) {
        let (points, mut at) = (self.rings[number].points, 0);
        let key = |ends: &[Point<K::Scalar>]| quick_key(self.blend(&ends[0]), self.blend(&ends[1]));
        // Other bits than those of the slot pick an edge.
        let is_picked = |ends: &[Point<K::Scalar>]| ((key(ends) >> 8) as u32) < u32::MAX / PICKED as u32;
        while let Some(skipped) = points[at..].windows(2).position(is_picked) {
            at += skipped;
            let [own, other] = swap(latest, [number, at], key(&points[at..]));
            if own.has_tag_of(other) && self.pair([own, other]) {
                self.follow(other, own);
                at += self.follow(own, other);
            }
            at += 1;
        }
    }

    /// One number for a point, which few others have.
    #[inline(always)]
    fn blend(&self, point: &Point<K::Scalar>) -> f64 {
        let [x, y] = shadow_of(self.kernel, point);
        x + std::f64::consts::LN_2 * y
    }

    /// Deals the edges of some rings that have no twin yet out to so many heaps. One of no length is its own twin.
    #[inline(never)]
    fn deal(&self, own: Range<usize>, rows: &[u16], count: usize) -> Vec<Vec<LeftEdge>> {
        let mut heaps = vec![Vec::new(); count];
        for number in own.filter(|&ring| usize::from(rows[ring]) < ROWS) {
            let ring = &self.rings[number];
            for (at, twin) in self.twins[ring.edges()].iter().enumerate() {
                if twin.load(Relaxed) != NO_TWIN {
                    continue;
                }
                let ends @ [from, to] = ring.edge(at);
                if from == to {
                    twin.store(IN_PART, Relaxed);
                    continue;
                }
                let part = if self.crosses_parts { 0 } else { ring.part.0.wrapping_mul(0x9e37_79b9) };
                let key =
                    ((edge_key(self.kernel, ends) >> 32) as u32 ^ part) & !1 | u32::from(precedes(from, to));
                // The low bits of the key pick the heap, and the high ones the slot.
                heaps[(usize::from(key as u8 >> 1) * count) >> 7].push(LeftEdge {
                    key,
                    ring: number as u32,
                    at: at as u32,
                });
            }
        }
        heaps
    }

    /// Matches the edges of a heap by their keys alone, and only then fetches their points, many at once.
    #[inline(never)]
    fn search_heap(&self, edges: &[LeftEdge], table: &mut EdgeTable) {
        table.reset(4 * edges.len(), edges.len());
        let (mut is_matched, mut matches) = (vec![false; edges.len()], Vec::new());
        let place = |edge: &LeftEdge| TaggedEdge::new([edge.ring as usize, edge.at as usize], 0);
        for (number, own) in edges.iter().enumerate() {
            let key = u64::from(own.key | 1) << 32 | u64::from((own.key | 1).rotate_left(12));
            if let Probed::Found(other) =
                table.probe(key, Some(number), |other| edges[other].key == own.key ^ 1 && !is_matched[other])
            {
                is_matched[other] = true;
                matches.push([place(own), place(&edges[other])]);
            }
        }
        self.pair_all(&matches);
    }

    #[inline(never)]
    fn pair_all(&self, matches: &[[TaggedEdge; 2]]) {
        matches.iter().for_each(|&both| _ = self.pair(both));
    }

    /// Pairs two edges, and says so, if they are twins and still free.
    #[inline(always)]
    fn pair(&self, [own, other]: [TaggedEdge; 2]) -> bool {
        let ([own, at], [other, its]) = (own.place(), other.place());
        let (forward, backward) = (&self.rings[own], &self.rings[other]);
        let ([a, b], [c, d]) = (forward.edge(at), backward.edge(its));
        let twins = [&self.twins[forward.first as usize + at], &self.twins[backward.first as usize + its]];
        let kind = if forward.part == backward.part { IN_PART } else { ACROSS };
        let are_twins = (a == d && b == c)
            && (self.crosses_parts || kind == IN_PART)
            && twins[0].load(Relaxed) | twins[1].load(Relaxed) == NO_TWIN;
        if are_twins {
            twins.iter().for_each(|twin| twin.store(kind, Relaxed));
            self.on_border.inspect(|on_border| on_border([own, other], [at..at + 1, its..its + 1]));
        }
        are_twins
    }

    /// Pairs the edges after one of two twins with those before the other, as far as they run together. Gives their
    /// number.
    fn follow(&self, ahead: TaggedEdge, back: TaggedEdge) -> usize {
        let ([own, at], [other, its]) = (ahead.place(), back.place());
        let (forward, backward) = (&self.rings[own], &self.rings[other]);
        let ends = forward.points.iter().skip(at + 2).zip(backward.points[..its].iter().rev());
        let twins = self.twins[forward.first as usize + at + 1..]
            .iter()
            .zip(self.twins[..backward.first as usize + its].iter().rev());
        let (kind, mut count) = (if forward.part == backward.part { IN_PART } else { ACROSS }, 0);
        for (_, (own, other)) in ends
            .zip(twins)
            .take_while(|((a, b), (own, other))| a == b && own.load(Relaxed) | other.load(Relaxed) == NO_TWIN)
        {
            own.store(kind, Relaxed);
            other.store(kind, Relaxed);
            count += 1;
        }
        self.on_border
            .inspect(|on_border| on_border([own, other], [at + 1..at + 1 + count, its - count..its]));
        count
    }
}

/// A key that is the same for an edge and its twin, from the blends of its ends. It is weaker than [`edge_key`], but
/// the edges that it confuses only go on to the heaps.
#[inline(always)]
fn quick_key(from: f64, to: f64) -> u64 {
    (from + to).to_bits().wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// Makes an edge the latest under its key. Gives it, and the one before.
#[inline(always)]
fn swap(latest: &mut [TaggedEdge], place: [usize; 2], key: u64) -> [TaggedEdge; 2] {
    let own = TaggedEdge::new(place, key);
    [own, std::mem::replace(&mut latest[(((key >> 32) * latest.len() as u64) >> 32) as usize], own)]
}
