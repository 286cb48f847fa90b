//! Splits the rings into chains.
//!
//! A ring that has been copied is rid of repeated points, and turned to start and end at a peak. One that is swept in place
//! cannot be changed. Its edges of no length are left out, as are those that their twins stand for. That leaves *paths*:
//! edges in a row that have one role.

use std::ops::Range;

use clip_index::Bounds;

use super::turn::{first_peak, start_at_peak};
use super::vertices::{BLOCK, Block, InPlace, NumberedRing};
use crate::base::index::{ChainId, EdgeId, Id, VertexId};
use crate::input::fill::Part;
use crate::input::{InputRing, LentRing};
use crate::kernel::{precedes, shadow_of};
use crate::{FillRule, Kernel, Point, parallel};

/// A chain that descends from a peak, and the one that ascends after it. A path may lack either.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dip {
    pub(super) part: Part,
    pub(super) first: EdgeId,
}

/// What the edge that leaves each vertex is to the sweep, where rings are numbered from their first points.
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

    /// The part that an edge has a twin in, if its role says so.
    fn part_beyond(role: u32) -> Option<Part> {
        role.checked_sub(1).map(Part)
    }
}

/// The arrays that [`Edges`](super::Edges) adds to the input.
#[derive(Debug, Default)]
pub(crate) struct Chains {
    pub(super) list: ChainList,
    /// The chain of the edge that leaves each vertex; at the end of a ring, that of the ring's first edge.
    pub(super) chain_at: Vec<ChainId>,
    pub(super) blocks: Vec<Block>,
}

/// The chains of some rings.
#[derive(Debug, Default)]
pub(super) struct ChainList {
    pub(super) dips: Vec<Dip>,
    /// The ranges of the vertices that are swept. None has the first of a ring, because the last repeats that.
    pub(super) runs: Vec<[u32; 2]>,
    /// For each shared border, the part of its edges, and that of their twins.
    pub(super) borders: Vec<[Part; 2]>,
    pub(super) bounds: Bounds,
    pub(super) lossless: bool,
}

/// Some rings in a row, and their stretch of the arrays, which begins at the vertex `start`.
struct Share<'a, S> {
    rings: Range<usize>,
    start: usize,
    /// Empty if the rings are on loan.
    points: &'a mut [Point<S>],
    chain_at: &'a mut [ChainId],
}

type AddShare<'a, S> = &'a (dyn Fn(&mut ChainList, &mut Share<'_, S>) + Sync);

impl Chains {
    /// For how many points there is room.
    pub(crate) fn capacity(&self) -> usize {
        self.chain_at.capacity()
    }

    /// Makes the chains of rings that have been copied.
    pub(super) fn of_copies<K: Kernel>(
        &mut self,
        kernel: &K,
        (rings, points): (&[InputRing], &mut [Point<K::Scalar>]),
        threads: usize,
    ) {
        self.blocks.clear();
        self.reset(points.len(), threads);
        let end_of = |ring: usize| rings[ring].points.end;
        self.fill((rings.len(), &end_of), points, (usize::MAX, threads), &|list, share| {
            rings[share.rings.clone()].iter().for_each(|ring| list.add_copy(kernel, ring, share))
        });
    }

    /// Makes the chains of rings that are on loan, and have so many `parts`.
    pub(super) fn of_loan<K: Kernel>(
        &mut self,
        kernel: &K,
        lent: &InPlace<'_, K::Scalar>,
        (roles, parts): (Option<Roles>, usize),
        threads: usize,
    ) {
        let mut blocks = Vec::with_capacity((lent.limit() - lent.array.len()) / BLOCK);
        for (number, ring) in lent.rings.iter().enumerate().filter(|_| lent.array.is_empty()) {
            // Roles come in the order of the points. Without them, the numbers can start at a peak and spare a joint.
            let turn = if roles.is_some() { 0 } else { first_peak(ring.points) };
            let block = Block { ring: number as u32, origin: ring.first.wrapping_sub(turn as u32) };
            blocks.resize(lent.end_of(number) / BLOCK, block);
        }
        match roles {
            // Each role gives way to a chain, in the same memory.
            Some(Roles(roles)) => self.chain_at = roles.into_iter().map(ChainId).collect(),
            None => self.reset(lent.limit(), threads),
        }
        self.fill::<K::Scalar>(
            (lent.rings.len(), &|ring| lent.end_of(ring)),
            &mut [],
            (parts, threads),
            &|list, share| {
                for ring in &lent.rings[share.rings.clone()] {
                    let origin =
                        blocks.get(ring.first as usize / BLOCK).map_or(ring.first, |block| block.origin);
                    list.add_paths(kernel, (ring, origin), share, parts);
                }
            },
        );
        self.blocks = blocks;
    }

    fn reset(&mut self, vertices: usize, threads: usize) {
        self.chain_at.clear();
        parallel::make_room(&mut self.chain_at, vertices, threads);
        self.chain_at.resize(vertices, ChainId(Roles::OWN));
    }

    /// Lets threads `add` the chains of a share each, of so many rings. `end_of` gives the vertex after a ring.
    #[inline(never)]
    fn fill<S: Send>(
        &mut self,
        (rings, end_of): (usize, &dyn Fn(usize) -> usize),
        mut points: &mut [Point<S>],
        (parts, threads): (usize, usize),
        add: AddShare<'_, S>,
    ) {
        let (Self { list, chain_at, .. }, mut ring, mut start) = (self, 0, 0);
        let (length, mut rest) = (chain_at.len(), &mut chain_at[..]);
        let count = parallel::shares(length, threads);
        if count == 1 || !parallel::CAN_DIVIDE {
            list.reset(rings);
            return add(list, &mut Share { rings: 0..rings, start, points, chain_at });
        }
        let next_share = |at: usize| {
            let (first, from, mut step) = (ring, start, rings.next_power_of_two());
            // A binary search for the last ring that ends within the share.
            while step > 0 {
                if ring + step <= rings && end_of(ring + step - 1) <= parallel::part(length, count, at).end {
                    (ring, start) = (ring + step, end_of(ring + step - 1));
                }
                step /= 2;
            }
            let points = points.split_off_mut(..start - from).unwrap_or_default();
            let chain_at = rest.split_off_mut(..start - from).unwrap_or_default();
            Share { rings: first..ring, start: from, points, chain_at }
        };
        let mut shares = parallel::map(count, (0..count).map(next_share), |mut share| {
            let mut own = ChainList::default();
            own.reset(if share.start == 0 { rings } else { share.rings.len() });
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

    #[inline]
    fn add_copy<K: Kernel>(&mut self, kernel: &K, ring: &InputRing, share: &mut Share<'_, K::Scalar>) {
        let (start, own) =
            (ring.points.start, ring.points.start - share.start..ring.points.end - share.start);
        let (points, chain_at) = (&mut share.points[own.clone()], &mut share.chain_at[own]);
        let length = start_at_peak(points);
        if length >= 2 {
            let dip = Dip { part: ring.part, first: EdgeId::new(start) };
            self.add_chains(kernel, dip, |at| &points[at], &mut chain_at[..length]);
            chain_at[length] = chain_at[0];
            self.runs.push([start as u32 + 1, (start + length) as u32 + 1]);
        }
    }

    /// Adds a ring that is on loan, with the origin of its numbers. Its chains take the place of its roles.
    #[inline]
    fn add_paths<K: Kernel>(
        &mut self,
        kernel: &K,
        (ring, origin): (&LentRing<'_, K::Scalar>, u32),
        share: &mut Share<'_, K::Scalar>,
        parts: usize,
    ) {
        let (start, length, mut from) = (ring.first as usize, ring.points.len(), 0);
        let (chain_at, numbered) = (
            &mut share.chain_at[start - share.start..][..=length],
            NumberedRing { points: ring.points, origin },
        );
        let point = |at: usize| numbered.point(VertexId::new(start + at));
        while let Some(skipped) = chain_at[from..length].iter().position(|role| role.0 != Roles::LEFT_OUT) {
            from += skipped;
            let role = chain_at[from];
            let same = chain_at[from..length].iter().take_while(|&&own| own == role).count();
            let part = Roles::part_beyond(role.0).map_or(ring.part, |beyond| {
                self.borders.push([ring.part, beyond]);
                Part::new(parts + self.borders.len() - 1, FillRule::NonZero)
            });
            let end = from + same;
            while from < end {
                let dip = Dip { part, first: EdgeId::new(start + from) };
                let to = from + self.add_chains(kernel, dip, |at| point(from + at), &mut chain_at[from..end]);
                if to > from {
                    self.add_run(start + from.max(1)..start + to + 1);
                }
                if to < end {
                    // This edge has no length.
                    chain_at[to] = ChainId::ABSENT;
                }
                from = end.min(to + 1);
            }
        }
        chain_at[length] = chain_at[0];
        if length > 0 && chain_at[0] != ChainId::ABSENT {
            self.add_run(start + length..start + length + 1);
        }
    }

    /// Adds the chains of some edges in a row, which begin with a `dip`, up to one that has no length. Gives the number
    /// of those.
    #[inline(always)]
    fn add_chains<'p, K: Kernel<Scalar: 'p>>(
        &mut self,
        kernel: &K,
        dip: Dip,
        point: impl Fn(usize) -> &'p Point<K::Scalar>,
        chain_at: &mut [ChainId],
    ) -> usize {
        let (mut seen, mut from, mut count) = ((self.bounds, self.lossless), point(0), 0);
        if from == point(1) {
            return 0;
        }
        let mut chain = ChainId::new(2 * self.dips.len());
        self.dips.push(dip);
        seen = with_point(kernel, seen, from);
        for slot in chain_at {
            let to = point(count + 1);
            if from == to {
                break;
            }
            if precedes(from, to) != chain.ascends() {
                if chain.ascends() {
                    self.dips.push(Dip { first: EdgeId(dip.first.0 + count as u32), ..dip });
                }
                chain.0 += 1;
            }
            seen = with_point(kernel, seen, to);
            (*slot, from, count) = (chain, to, count + 1);
        }
        (self.bounds, self.lossless) = seen;
        count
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

/// The box of some points, and whether all are their own shadows, after one more.
#[inline(always)]
fn with_point<K: Kernel>(
    kernel: &K,
    (bounds, lossless): (Bounds, bool),
    point: &Point<K::Scalar>,
) -> (Bounds, bool) {
    let is_exact = kernel.estimate(&point[0]).is_exact() & kernel.estimate(&point[1]).is_exact();
    (bounds.with(Bounds::at(shadow_of(kernel, point))), lossless & is_exact)
}
