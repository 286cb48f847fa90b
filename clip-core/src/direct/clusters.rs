//! Finds the *clusters* of many small rings: sets whose boxes keep clear of those of all other rings.
//!
//! Boxes are widened to whole cells of a grid, and taken from the lowest up. Each column of the grid remembers the last
//! ring that reached into it, and how high the rings there reach. A ring joins the cluster of each column that reaches
//! its bottom.

use clip_index::{Bounds, UnionFind, greater, lesser};

use crate::base::random::Random;

/// A sample of 4√n of n rings has 8 pairs that overlap for each neighbour that a ring has. With over two neighbours, most
/// rings are in large clusters.
const SAMPLE_PER_ROOT: usize = 4;
const MOST_PAIRS: usize = 18;
/// Two that have a point in common cannot take the direct path, and count as so many pairs.
const PAIRS_PER_TOUCH: usize = 4;
/// Rings of the sample that are above one another over so many others are too wide for the columns.
const MOST_LOOKS: usize = 32;
/// A typical ring is this many cells wide and high, if that leaves no more on a side than so many for each root of the
/// rings.
const CELLS_PER_RING: f64 = 4.0;
const SIDE_PER_ROOT: usize = 32;
/// The search is given up if the rings are this many columns wide, on average.
const MOST_COLUMNS: usize = 24;

/// The first and the last column of a box, and then its rows.
pub(super) type CellBlock = [[u16; 2]; 2];

pub(super) struct ClusterGrid {
    origin: [f64; 2],
    scale: [f64; 2],
    last: f64,
    /// The largest coordinate in the sample.
    pub(super) magnitude: f64,
}

impl ClusterGrid {
    /// A grid for so many rings, unless a sample of their `bounds` shows them to overlap or `touch` too much and it is not
    /// `forced`.
    pub(super) fn new(
        rings: usize,
        bounds: &dyn Fn(usize) -> Option<Bounds>,
        touch: &dyn Fn(usize, usize) -> bool,
        is_forced: bool,
    ) -> Option<Self> {
        let mut random = Random::new();
        // A plate or a window that joins all others mostly comes first or last.
        let picks = (0..SAMPLE_PER_ROOT * rings.isqrt())
            .map(|_| random.below(rings))
            .chain([0, rings.checked_sub(1)?]);
        let mut picks = Vec::from_iter(picks);
        picks.sort_unstable();
        picks.dedup();
        let mut sample =
            picks.into_iter().map(|ring| Some((bounds(ring)?, ring))).collect::<Option<Vec<_>>>()?;
        sample.retain(|(own, _)| own.size(0) >= 0.0);
        clip_index::sort_by(&mut sample, |a, b| a.0.low[0].total_cmp(&b.0.low[0]));
        let (mut pairs, mut looks) = (0, 0);
        for (at, (own, ring)) in sample.iter().enumerate().filter(|_| !is_forced) {
            for (other, its) in sample[at + 1..].iter().take_while(|(other, _)| other.low[0] <= own.high[0]) {
                if !other.misses(*own) {
                    pairs += if touch(*ring, *its) { PAIRS_PER_TOUCH } else { 1 };
                }
                looks += 1;
            }
            (pairs <= MOST_PAIRS && looks <= MOST_LOOKS * sample.len()).then_some(())?;
        }

        let all = sample.iter().map(|own| own.0).fold(Bounds::NOWHERE, Bounds::with);
        let side = (SIDE_PER_ROOT * rings.isqrt()).min(u16::MAX.into()) as f64;
        let scale = [0, 1].map(|axis| {
            let size = sample.iter().map(|own| own.0.size(axis)).sum::<f64>() / sample.len() as f64;
            Some(lesser(CELLS_PER_RING / size, side / all.size(axis)))
                .filter(|scale| scale.is_normal())
                .unwrap_or(0.0)
        });
        Some(Self { origin: all.low, scale, last: side, magnitude: all.magnitude() })
    }

    /// Each step of this keeps order, so boxes that meet have a cell in common.
    #[inline]
    pub(super) fn cells(&self, Bounds { low, high }: Bounds) -> CellBlock {
        let cell = |point: [f64; 2], axis: usize| {
            lesser(greater((point[axis] - self.origin[axis]) * self.scale[axis], 0.0), self.last) as u16
        };
        [[cell(low, 0), cell(high, 0)], [cell(low, 1), cell(high, 1)]]
    }

    /// The clusters of the rings that have these cells. An empty ring has its last cell first.
    pub(super) fn clusters(&self, cells: &[CellBlock]) -> Option<RingClusters> {
        let (side, columns) = (self.last as usize + 1, |&[[first, last], _]: &CellBlock| {
            usize::from(first)..usize::from(last) + 1
        });
        (cells.iter().map(|own| columns(own).len()).sum::<usize>() <= MOST_COLUMNS * (cells.len() + side))
            .then_some(())?;
        let (mut places, mut rings) = (vec![0u32; side], vec![0u32; cells.len()]);
        cells.iter().for_each(|&[_, [bottom, _]]| places[usize::from(bottom)] += 1);
        places.iter_mut().fold(0, |below, count| below + std::mem::replace(count, below));
        for (ring, &[_, [bottom, _]]) in (0..).zip(cells) {
            let place = &mut places[usize::from(bottom)];
            (rings[*place as usize], *place) = (ring, *place + 1);
        }

        // For each column, the place of the last ring, and the row above all so far.
        let (mut skyline, mut sets) = (vec![(0u32, 0u32); side], UnionFind::<u32>::new(rings.len()));
        for (place, own @ &[_, [bottom, top]]) in (0..).zip(rings.iter().map(|&ring| &cells[ring as usize])) {
            let mut joined = place;
            for (last, above) in skyline.get_mut(columns(own)).unwrap_or_default() {
                if *above > u32::from(bottom) && std::mem::replace(&mut joined, *last) != *last {
                    sets.join(*last, place);
                }
                (*last, *above) = (place, (u32::from(top) + 1).max(*above));
            }
        }
        let mut next = vec![0; rings.len()];
        for place in (0..rings.len() as u32).rev() {
            let first = sets.root(place);
            if first != place {
                next[place as usize] = LATER | std::mem::replace(&mut next[first as usize], place);
            }
        }
        Some(RingClusters { rings, next })
    }
}

/// Marks a ring that is not the first of its cluster.
const LATER: u32 = 1 << 31;

pub(super) struct RingClusters {
    /// The rings, from the lowest up.
    pub(super) rings: Vec<u32>,
    /// For each of those, the place of the next in its cluster, or zero.
    next: Vec<u32>,
}

impl RingClusters {
    /// The rings of the cluster that begins at a place, if one does.
    #[inline]
    pub(super) fn at(&self, place: usize) -> impl Iterator<Item = u32> {
        let next = |&place: &usize| Some((self.next[place] & !LATER) as usize).filter(|&next| next != 0);
        std::iter::successors((self.next[place] & LATER == 0).then_some(place), next)
            .map(|place| self.rings[place])
    }
}
