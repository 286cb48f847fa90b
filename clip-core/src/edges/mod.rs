//! The input's edges, grouped into monotone chains.
//!
//! A *chain* is edges in a row that all rise or all fall. Two chains start at a *valley* and end at a *peak*.
//!
//! They descend and ascend in turn, so the parity of a chain's index is its direction. Where some edges of a ring are left
//! out, a chain may also start or end alone, at a *joint*.
//!
//! `chains` finds the chains, and `vertices` the points.

mod chains;
mod turn;
mod vertices;

use std::cmp::Ordering;

use clip_index::Bounds;

use self::chains::{ChainList, Dip};
pub(crate) use self::chains::{Chains, Roles};
pub(crate) use self::vertices::{InPlace, Vertices, can_number};
use crate::base::index::{ChainId, EdgeId, Id, VertexId};
use crate::input::{Input, LentRing};
use crate::kernel::shadow::Shadow;
use crate::kernel::{shadow_of, sweep_order};
use crate::labels::{Borders, Tally};
use crate::{Kernel, Point, Segment};

impl ChainId {
    /// That of an edge which is not swept. It is of no dip.
    pub(crate) const ABSENT: Self = Self(u32::MAX - 1);

    #[inline(always)]
    pub(crate) fn ascends(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    fn dip(self) -> usize {
        self.index() / 2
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

/// A vertex, and the chains of the edges before and after it in its ring.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Junction {
    pub(crate) vertex: VertexId,
    chains: [ChainId; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VertexKind {
    /// One edge ends and the next of its chain starts.
    Continue,
    /// Both edges start.
    Valley,
    /// Both edges end.
    Peak,
    /// A path starts or ends, and has only one edge here.
    Joint,
}

impl Junction {
    #[inline(always)]
    pub(crate) fn kind(self) -> VertexKind {
        match self.chains {
            [before, after] if before == after => VertexKind::Continue,
            [before, after]
                if (before.ascends() == after.ascends()) | (before.max(after) == ChainId::ABSENT) =>
            {
                VertexKind::Joint
            }
            [_, after] if after.ascends() => VertexKind::Valley,
            _ => VertexKind::Peak,
        }
    }

    /// Where a chain continues, the edge below the vertex and the one above.
    #[inline(always)]
    pub(crate) fn upwards(self) -> [Edge; 2] {
        let (chain, rises) = (self.chains[0], u32::from(self.chains[0].ascends()));
        [
            Edge { id: EdgeId(self.vertex.0 - rises), chain },
            Edge { id: EdgeId(self.vertex.0 + rises - 1), chain },
        ]
    }

    /// Where a chain continues, its next vertex up; elsewhere, the point before it.
    #[inline(always)]
    pub(crate) fn ahead(self) -> VertexId {
        VertexId(
            self.vertex.0 + 2 * u32::from((self.chains[0] == self.chains[1]) & self.chains[1].ascends()) - 1,
        )
    }
}

pub(crate) struct Edges<'a, K: Kernel> {
    pub(crate) kernel: &'a K,
    pub(crate) vertices: Vertices<'a, K::Scalar>,
    dips: &'a [Dip],
    chain_at: &'a [ChainId],
    /// The parts from this one on are lines.
    first_line: usize,
    pub(crate) borders: Borders<'a>,
    /// The ranges of the vertices that are swept, and how many those are.
    pub(crate) runs: &'a [[u32; 2]],
    pub(crate) swept: usize,
    /// The largest coordinate.
    pub(crate) magnitude: f64,
    bounds: Bounds,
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
    /// The edges of an input, whose rings it turns.
    #[inline(never)]
    pub(crate) fn new(kernel: &'a K, input: &'a mut Input<K::Scalar>, store: &'a mut Chains) -> Self {
        store.of_copies(kernel, (&input.rings, &mut input.points), input.threads);
        Self::with_chains(kernel, input, &input.points, &[], store)
    }

    /// The edges of an input whose rings are on loan, with their roles if those differ.
    #[inline(never)]
    pub(crate) fn of_loan(
        kernel: &'a K,
        input: &Input<K::Scalar>,
        lent: &'a InPlace<'a, K::Scalar>,
        roles: Option<Roles>,
        store: &'a mut Chains,
    ) -> Self {
        store.of_loan(kernel, lent, (roles, input.source_of_part.len()), input.threads);
        Self::with_chains(kernel, input, lent.array, &lent.rings, store)
    }

    #[inline(always)]
    fn with_chains(
        kernel: &'a K,
        input: &Input<K::Scalar>,
        array: &'a [Point<K::Scalar>],
        lent: &'a [LentRing<'a, K::Scalar>],
        Chains { list, chain_at, blocks }: &'a Chains,
    ) -> Self {
        let &ChainList { ref dips, ref runs, ref borders, bounds, lossless } = list;
        Self {
            kernel,
            vertices: Vertices { array, lent, blocks },
            dips,
            chain_at,
            first_line: input.first_line,
            borders: Borders { first: input.source_of_part.len(), sides: borders },
            runs,
            swept: runs.iter().map(|[start, end]| (end - start) as usize).sum(),
            magnitude: bounds.magnitude(),
            bounds,
            lossless,
        }
    }

    /// The least and the greatest coordinate on an axis.
    pub(crate) fn span(&self, axis: usize) -> [f64; 2] {
        [self.bounds.low[axis], self.bounds.high[axis]]
    }

    pub(crate) fn chain_count(&self) -> usize {
        2 * self.dips.len()
    }

    #[inline(always)]
    pub(crate) fn point(&self, vertex: VertexId) -> &'a Point<K::Scalar> {
        self.vertices.point(vertex)
    }

    #[inline(always)]
    pub(crate) fn shadow_at(&self, vertex: VertexId) -> [f64; 2] {
        shadow_of(self.kernel, self.point(vertex))
    }

    /// The edge from bottom to top.
    #[inline(always)]
    pub(crate) fn segment(&self, edge: Edge) -> Segment<'a, K::Scalar> {
        self.vertices.pair(edge.bottom(), edge.top())
    }

    #[inline(always)]
    pub(crate) fn shadow(&self, edge: Edge) -> Shadow {
        let [bottom, top] = self.segment(edge);
        Shadow { bottom: shadow_of(self.kernel, bottom), top: shadow_of(self.kernel, top) }
    }

    #[inline(always)]
    pub(crate) fn edge(&self, id: EdgeId) -> Edge {
        Edge { id, chain: self.chain_at[id.index()] }
    }

    #[inline(never)]
    pub(crate) fn compare(&self, a: VertexId, b: VertexId) -> Ordering {
        sweep_order(self.point(a), self.point(b))
    }

    /// What crossing an edge from left to right adds to the winding numbers.
    #[inline(always)]
    pub(crate) fn change(&self, edge: Edge) -> Tally {
        let part = self.dips[edge.chain.dip()].part;
        // A line counts once in either direction, so that its two passes do not cancel.
        Tally::single(part, 1 - 2 * i32::from(edge.chain.ascends() & (part.number() < self.first_line)))
    }

    #[inline(always)]
    pub(crate) fn junction(&self, vertex: VertexId) -> Junction {
        Junction { vertex, chains: [self.chain_at[vertex.index() - 1], self.chain_at[vertex.index()]] }
    }

    /// The edges before and after a vertex in its ring. At a joint, either may be [absent](ChainId::ABSENT).
    #[inline(always)]
    pub(crate) fn edges_at(&self, Junction { vertex, chains: [before, after] }: Junction) -> [Edge; 2] {
        // At the end of a ring a dip begins, and knows the ring's first edge.
        let ascent_of_same_dip = ChainId(before.0 | 1);
        let begins_dip = (after != before) & (after != ascent_of_same_dip);
        let id = self.dips.get(after.dip()).filter(|_| begins_dip).map_or(EdgeId(vertex.0), |dip| dip.first);
        [Edge { id: EdgeId(vertex.0 - 1), chain: before }, Edge { id, chain: after }]
    }

    /// Whether two coincident vertices have the same two neighbours.
    #[inline]
    pub(crate) fn have_same_edges(&self, a: Junction, b: Junction) -> bool {
        let neighbours = |junction: Junction| {
            let [before, after] = self.edges_at(junction);
            self.vertices.pair(VertexId(before.id.0), VertexId(after.id.0 + 1))
        };
        if a.kind() == VertexKind::Joint || b.kind() == VertexKind::Joint {
            return false;
        }
        let ([p, q], others) = (neighbours(a), neighbours(b));
        [q, p] == others || [p, q] == others
    }
}
