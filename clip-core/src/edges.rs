//! The input's edges, grouped into monotone chains.
//!
//! Each ring is rid of repeated points and turned, in place, to start and end at a peak. Its chains then
//! descend and ascend in turn, so the parity of a chain's index is its direction.

use std::cmp::Ordering;

use crate::index::{ChainId, EdgeId, Id, Table, VertexId};
use crate::input::Input;
use crate::kernel::shadow::{Shadow, greater};
use crate::kernel::{shadow_of, sweep_order};
use crate::labels::Tally;
use crate::{Kernel, Point, Segment};

#[derive(Clone, Copy, Debug)]
struct Chain {
    /// What crossing the chain from left to right adds to the winding numbers.
    change: Tally,
    first: EdgeId,
}

impl ChainId {
    #[inline(always)]
    pub(crate) fn ascends(self) -> bool {
        self.0 & 1 == 1
    }
}

/// An edge, with the chain that tells its top from its bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edge {
    pub(crate) id: EdgeId,
    pub(crate) chain: ChainId,
}

impl Edge {
    pub(crate) const NONE: Self = Self { id: EdgeId::NONE, chain: ChainId::NONE };

    #[inline(always)]
    pub(crate) fn bottom(self) -> VertexId {
        VertexId(self.id.0 + u32::from(!self.chain.ascends()))
    }

    #[inline(always)]
    pub(crate) fn top(self) -> VertexId {
        VertexId(self.id.0 + u32::from(self.chain.ascends()))
    }
}

/// The two edges at a vertex.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Junction {
    /// One edge ends and the next of its chain starts.
    Continue { below: Edge, above: Edge },
    /// Both start.
    Valley([Edge; 2]),
    /// Both end.
    Peak([Edge; 2]),
}

/// The arrays that [`Edges`] adds to the input.
#[derive(Debug, Default)]
pub(crate) struct Chains {
    chains: Table<ChainId, Chain>,
    /// The chain of the edge that leaves each point; at the end of a ring, the ring's first chain.
    chain_at: Table<VertexId, ChainId>,
    /// Runs of vertices, one for each ring that has edges. The point before a run repeats its last.
    runs: Vec<[u32; 2]>,
}

pub(crate) struct Edges<'a, K: Kernel> {
    pub(crate) kernel: &'a K,
    pub(crate) points: &'a [Point<K::Scalar>],
    chains: &'a [Chain],
    chain_at: &'a [ChainId],
    pub(crate) runs: &'a [[u32; 2]],
    /// The largest coordinate.
    pub(crate) magnitude: f64,
    /// Whether every point is its own shadow.
    pub(crate) lossless: bool,
}

impl<K: Kernel> Clone for Edges<'_, K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K: Kernel> Copy for Edges<'_, K> {}

impl<'a, K: Kernel> Edges<'a, K> {
    pub(crate) fn new(kernel: &'a K, input: &'a mut Input<K::Scalar>, store: &'a mut Chains) -> Self {
        store.chains.clear();
        store.chains.reserve(2 * input.rings.len() + 16);
        store.runs.clear();
        store.runs.reserve(input.rings.len());
        store.chain_at.clear();
        store.chain_at.resize(input.points.len(), ChainId::NONE);
        let (mut magnitude, mut lossless) = ([0.0; 2], true);
        for ring in &input.rings {
            let points = &mut input.points[ring.points.clone()];
            let length = tidy(points);
            if length < 2 {
                continue;
            }
            let start = ring.points.start;
            let chain_at = &mut store.chain_at.as_mut_slice()[start..=start + length];
            let first = ChainId::new(store.chains.len());
            // A line counts once in either direction, so that its two passes do not cancel.
            let rising = if ring.part.number() < input.first_line { -1 } else { 1 };
            let changes = [1, rising].map(|winding| Tally::single(ring.part, winding));
            let mut chain = store.chains.add(Chain { change: changes[0], first: EdgeId::new(start) });
            for (at, (ends, slot)) in points[..=length].windows(2).zip(&mut *chain_at).enumerate() {
                if precedes(&ends[0], &ends[1]) != chain.ascends() {
                    chain = store.chains.add(Chain {
                        change: changes[usize::from(!chain.ascends())],
                        first: EdgeId::new(start + at),
                    });
                }
                *slot = chain;
                for axis in 0..2 {
                    let estimate = kernel.estimate(&ends[0][axis]);
                    magnitude[axis] = greater(estimate.nearest().abs(), magnitude[axis]);
                    lossless &= estimate.is_exact();
                }
            }
            chain_at[length] = first;
            store.runs.push([start as u32 + 1, (start + length) as u32 + 1]);
        }
        let Chains { chains, chain_at, runs } = store;
        let magnitude = greater(magnitude[0], magnitude[1]);
        Self { kernel, points: &input.points, chains, chain_at, runs, magnitude, lossless }
    }

    pub(crate) fn chain_count(&self) -> usize {
        self.chains.len()
    }

    #[inline(always)]
    pub(crate) fn point(&self, vertex: VertexId) -> &'a Point<K::Scalar> {
        &self.points[vertex.index()]
    }

    #[inline(always)]
    pub(crate) fn place(&self, vertex: VertexId) -> [f64; 2] {
        shadow_of(self.kernel, self.point(vertex))
    }

    /// The edge from bottom to top.
    #[inline(always)]
    pub(crate) fn segment(&self, edge: Edge) -> Segment<'a, K::Scalar> {
        [self.point(edge.bottom()), self.point(edge.top())]
    }

    #[inline(always)]
    pub(crate) fn shadow(&self, edge: Edge) -> Shadow {
        Shadow { bottom: self.place(edge.bottom()), top: self.place(edge.top()) }
    }

    #[inline(always)]
    pub(crate) fn edge(&self, id: EdgeId) -> Edge {
        Edge { id, chain: self.chain_at[id.index()] }
    }

    #[inline(always)]
    pub(crate) fn compare(&self, a: VertexId, b: VertexId) -> Ordering {
        sweep_order(self.point(a), self.point(b))
    }

    #[inline(always)]
    pub(crate) fn change(&self, edge: Edge) -> Tally {
        self.chains[edge.chain.index()].change
    }

    #[inline(always)]
    pub(crate) fn junction(&self, vertex: VertexId) -> Junction {
        let (before, after) = (self.edge(EdgeId(vertex.0 - 1)), self.edge(EdgeId(vertex.0)));
        if before.chain == after.chain {
            let ascends = before.chain.ascends();
            let edge = |upper: bool| Edge { id: EdgeId(vertex.0 - u32::from(upper != ascends)), ..before };
            Junction::Continue { below: edge(false), above: edge(true) }
        } else if after.chain.ascends() {
            Junction::Valley([before, after])
        } else {
            Junction::Peak([before, Edge { id: self.chains[after.chain.index()].first, ..after }])
        }
    }
}

#[inline(always)]
pub(crate) fn precedes<S: PartialOrd>(a: &Point<S>, b: &Point<S>) -> bool {
    (a[1] < b[1]) | ((a[1] == b[1]) & (a[0] < b[0]))
}

/// Drops the repeats from a closed ring and turns it to start at a peak. Returns its number of edges.
#[inline]
fn tidy<S: Clone + PartialOrd>(ring: &mut [Point<S>]) -> usize {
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
        ring[..length].rotate_left(peak);
        ring[length] = ring[0].clone();
    }
    length
}
