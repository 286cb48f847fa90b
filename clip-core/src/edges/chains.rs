//! Splits the rings into chains.
//!
//! A ring is usually rid of repeated points and turned, in place, to start and end at a peak. Rings that are not ours to
//! change, or whose shared borders have been halved, are instead taken in *paths*: edges in a row that have one role.

use std::ops::Range;

use clip_index::Bounds;

use crate::base::index::{ChainId, EdgeId, Id};
use crate::input::InputRing;
use crate::input::fill::Part;
use crate::kernel::{precedes, shadow_of};
use crate::{FillRule, Kernel, Point, parallel};

/// A chain that descends from a peak, and the one that ascends after it. A path may lack either.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dip {
    pub(super) part: Part,
    pub(super) first: EdgeId,
}

/// What the edge that leaves each point is to the sweep.
pub(crate) struct Roles(pub(crate) Vec<u32>);

impl Roles {
    /// It bounds its own part.
    pub(crate) const OWN: u32 = 0;
    /// Its twin stands for it.
    pub(crate) const LEFT_OUT: u32 = ChainId::ABSENT.0;

    /// It also stands for its twin, which is in this part.
    pub(crate) fn towards(part: Part) -> u32 {
        part.0 + 1
    }
}

/// Each shared border is numbered like a part, after the true ones. Says whether there are numbers enough for that.
pub(crate) fn fits_borders(parts: usize, points: usize) -> bool {
    parts + points <= crate::MAX_VERTICES
}

/// The arrays that [`Edges`](super::Edges) adds to the input.
#[derive(Debug, Default)]
pub(crate) struct Chains {
    pub(super) list: ChainList,
    /// The chain of the edge that leaves each point; at the end of a ring, that of the ring's first edge.
    pub(super) chain_at: Vec<ChainId>,
}

/// The chains of some rings.
#[derive(Debug, Default)]
pub(super) struct ChainList {
    pub(super) dips: Vec<Dip>,
    /// The ranges of the vertices. None has the first point of a ring, because the last repeats that.
    pub(super) runs: Vec<[u32; 2]>,
    /// For each shared border, the part of its edges, and that of their twins.
    pub(super) borders: Vec<[Part; 2]>,
    pub(super) bounds: Bounds,
    pub(super) lossless: bool,
}

/// Some rings, and their stretch of the arrays.
struct Share<'a, P> {
    rings: &'a [InputRing],
    start: usize,
    points: P,
    chain_at: &'a mut [ChainId],
}

impl Chains {
    /// For how many points there is room.
    pub(crate) fn capacity(&self) -> usize {
        self.chain_at.capacity()
    }

    /// Makes the chains of whole rings, which it turns.
    pub(super) fn of_rings<K: Kernel>(
        &mut self,
        kernel: &K,
        (rings, mut points): (&[InputRing], &mut [Point<K::Scalar>]),
        threads: usize,
    ) {
        self.chain_at.clear();
        parallel::make_room(&mut self.chain_at, points.len(), threads);
        self.chain_at.resize(points.len(), ChainId(0));
        let split = |own: Range<usize>| points.split_off_mut(..own.len()).unwrap_or_default();
        self.fill(rings, (usize::MAX, threads), split, &|list, share| list.add_rings(kernel, share));
    }

    /// Makes the chains of the paths in some rings, which are in the order of their points and have so many `parts`.
    pub(super) fn of_paths<K: Kernel>(
        &mut self,
        kernel: &K,
        (rings, points): (&[InputRing], &[Point<K::Scalar>]),
        (roles, parts): (Roles, usize),
        threads: usize,
    ) {
        // Each role gives way to a chain, in the same memory.
        self.chain_at = roles.0.into_iter().map(ChainId).collect();
        self.fill(rings, (parts, threads), |own| &points[own], &|list, share| {
            list.add_paths(kernel, share, parts)
        });
    }

    /// Lets threads `add` the chains of a share of the rings each. `split` gives each share its points, in turn.
    #[inline]
    fn fill<P: Send>(
        &mut self,
        mut rings: &[InputRing],
        (parts, threads): (usize, usize),
        mut split: impl FnMut(Range<usize>) -> P,
        add: &(dyn Fn(&mut ChainList, &mut Share<'_, P>) + Sync),
    ) {
        let (Self { list, chain_at }, mut start) = (self, 0);
        let (length, mut rest) = (chain_at.len(), &mut chain_at[..]);
        let count = parallel::shares(length, threads);
        let mut next_share = |at: usize| {
            let own = rings.partition_point(|ring| ring.points.start < parallel::part(length, count, at).end);
            let own = rings.split_off(..own).unwrap_or_default();
            let span = start..own.last().map_or(start, |ring| ring.points.end);
            start = span.end;
            let chain_at = rest.split_off_mut(..span.len()).unwrap_or_default();
            Share { rings: own, start: span.start, points: split(span), chain_at }
        };
        if count == 1 {
            return add(list, &mut next_share(0));
        }
        let mut shares = parallel::map(count, (0..count).map(next_share), |mut share| {
            let mut own = ChainList::default();
            add(&mut own, &mut share);
            (share.chain_at, own)
        });
        *list = std::mem::take(&mut shares[0].1);
        shares[1..].iter_mut().for_each(|(chain_at, own)| list.append(own, chain_at, parts));
    }
}

impl ChainList {
    /// Leaves none, and makes room for so many rings.
    fn reset(&mut self, rings: usize) {
        self.dips.clear();
        self.dips.reserve(rings + 16);
        self.runs.clear();
        self.runs.reserve(rings);
        self.borders.clear();
        (self.bounds, self.lossless) = (Bounds::NOWHERE, true);
    }

    /// Takes over the chains of a later share, and gives them and their borders new numbers.
    fn append(&mut self, other: &mut Self, chain_at: &mut [ChainId], parts: usize) {
        let before = 2 * self.dips.len() as u32;
        chain_at.iter_mut().for_each(|chain| chain.0 += if *chain == ChainId::ABSENT { 0 } else { before });
        for Dip { part, .. } in other.dips.iter_mut().filter(|dip| dip.part.number() >= parts) {
            *part = Part::new(part.number() + self.borders.len(), part.rule());
        }
        self.dips.append(&mut other.dips);
        self.runs.append(&mut other.runs);
        self.borders.append(&mut other.borders);
        (self.bounds, self.lossless) = (self.bounds.with(other.bounds), self.lossless & other.lossless);
    }

    fn add_rings<K: Kernel>(&mut self, kernel: &K, share: &mut Share<'_, &mut [Point<K::Scalar>]>) {
        self.reset(share.rings.len());
        for &InputRing { points: Range { start, end }, part, .. } in share.rings {
            let own = start - share.start..end - share.start;
            let (points, chain_at) = (&mut share.points[own.clone()], &mut share.chain_at[own]);
            let length = start_at_peak(points);
            if length >= 2 {
                self.add_chains(kernel, (start, &points[..=length]), chain_at, part);
                chain_at[length] = chain_at[0];
                self.runs.push([start as u32 + 1, (start + length) as u32 + 1]);
            }
        }
    }

    /// `chain_at` comes with the roles.
    fn add_paths<K: Kernel>(&mut self, kernel: &K, share: &mut Share<'_, &[Point<K::Scalar>]>, parts: usize) {
        self.reset(share.rings.len());
        for &InputRing { points: Range { start, end }, part, .. } in share.rings {
            let own = start - share.start..end - share.start;
            let (points, chain_at) = (&share.points[own.clone()], &mut share.chain_at[own]);
            let (length, mut from) = (points.len() - 1, 0);
            while let Some(skipped) = chain_at[from..length].iter().position(|role| role.0 != Roles::LEFT_OUT)
            {
                from += skipped;
                let (role, edges) = (chain_at[from], points[from..].windows(2).zip(&chain_at[from..]));
                let to = from + edges.take_while(|&(ends, &own)| own == role && ends[0] != ends[1]).count();
                if to == from {
                    chain_at[from] = ChainId::ABSENT;
                    continue;
                }
                let part = role.0.checked_sub(1).map_or(part, |beyond| {
                    self.borders.push([part, Part(beyond)]);
                    Part::new(parts + self.borders.len() - 1, FillRule::NonZero)
                });
                self.add_chains(kernel, (start + from, &points[from..=to]), &mut chain_at[from..], part);
                self.measure(kernel, &points[to]);
                self.add_run(start + from.max(1)..start + to + 1);
                from = to;
            }
            chain_at[length] = chain_at[0];
            if chain_at[0] != ChainId::ABSENT {
                self.add_run(end - 1..end);
            }
        }
    }

    /// Adds the chains of some edges in a row, from the one with this number on.
    #[inline(always)]
    fn add_chains<K: Kernel>(
        &mut self,
        kernel: &K,
        (first, points): (usize, &[Point<K::Scalar>]),
        chain_at: &mut [ChainId],
        part: Part,
    ) {
        let (mut chain, mut bounds, mut lossless) =
            (ChainId::new(2 * self.dips.len()), self.bounds, self.lossless);
        self.dips.push(Dip { part, first: EdgeId::new(first) });
        for (at, (ends, slot)) in points.windows(2).zip(chain_at).enumerate() {
            if precedes(&ends[0], &ends[1]) != chain.ascends() {
                if chain.ascends() {
                    self.dips.push(Dip { part, first: EdgeId::new(first + at) });
                }
                chain.0 += 1;
            }
            *slot = chain;
            bounds = bounds.with(Bounds::at(shadow_of(kernel, &ends[0])));
            lossless &= ends[0].iter().all(|value| kernel.estimate(value).is_exact());
        }
        (self.bounds, self.lossless) = (bounds, lossless);
    }

    #[inline(always)]
    fn measure<K: Kernel>(&mut self, kernel: &K, point: &Point<K::Scalar>) {
        self.bounds = self.bounds.with(Bounds::at(shadow_of(kernel, point)));
        self.lossless &= point.iter().all(|value| kernel.estimate(value).is_exact());
    }

    /// Adds some vertices, the first of which may be the last so far.
    #[inline]
    fn add_run(&mut self, Range { start, end }: Range<usize>) {
        match self.runs.last_mut() {
            Some([_, last]) if *last as usize >= start => *last = end as u32,
            _ => self.runs.push([start as u32, end as u32]),
        }
    }
}

/// Drops the repeats from a closed ring and turns it to start at a peak. Returns its number of edges.
#[inline]
fn start_at_peak<S: Clone + PartialOrd>(ring: &mut [Point<S>]) -> usize {
    let mut length = ring.windows(2).position(|pair| pair[0] == pair[1]).unwrap_or(ring.len() - 1);
    for at in length + 1..ring.len() {
        if ring[at] != ring[length] {
            length += 1;
            ring.swap(length, at);
        }
    }
    if length >= 2 {
        let rises = |at: usize| precedes(&ring[at], &ring[at + 1]);
        let peak = (1..length).find(|&at| rises(at - 1) && !rises(at)).unwrap_or(0);
        // Three reversals turn a ring sooner than `rotate_left`, if it is short.
        ring[..peak].reverse();
        ring[peak..length].reverse();
        ring[..length].reverse();
        ring[length] = ring[0].clone();
    }
    length
}
