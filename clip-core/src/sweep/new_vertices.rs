//! Puts each crossing that is a corner of the result at its nearest point, with no more precision than that needs.

use crate::base::index::{EdgeId, Id, VertexId};
use crate::base::settings::Settings;
use crate::edges::{Edge, Edges};
use crate::kernel::AT_ONCE;
use crate::kernel::shadow::Spot;
use crate::sections::{MarkedVertex, Rounded};
use crate::{Crossing, Error, Kernel, Point, parallel};

/// A thread of its own is worth so many crossings.
const CROSSINGS_PER_THREAD: usize = 2048;

/// The crossings of one slab that are vertices of the result. They are numbered after the input's points.
pub(super) struct NewVertices<S> {
    pub(super) rounded: Rounded<S>,
    pub(super) deferred: PutOff,
    first: usize,
    /// The kernel's widest cell.
    cell: f64,
}

/// The crossings whose points are not at hand, each with its place and its two edges. They are rounded several at once,
/// and not while the sweep fears to be refused.
pub(super) struct PutOff(Vec<(u32, [EdgeId; 2])>);

impl<S: Clone + PartialOrd + Send + Sync> NewVertices<S> {
    pub(super) fn new<K: Kernel<Scalar = S>>(edges: &Edges<'_, K>, origins: Vec<MarkedVertex>) -> Self {
        let (first, cell) = (edges.vertices.limit(), edges.kernel.spacing(edges.magnitude));
        Self { rounded: Rounded::new(origins), deferred: PutOff(Vec::new()), first, cell }
    }

    /// The vertex that the next one will be.
    #[inline(always)]
    pub(super) fn next(&self) -> VertexId {
        VertexId::new(self.first + self.rounded.points.len())
    }

    /// Adds the crossing of a pair of edges from a rough spot, which is enough if it is exact or well inside a cell.
    #[inline(always)]
    pub(super) fn add_spot<K: Kernel<Scalar = S>>(
        &mut self,
        edges: &Edges<'_, K>,
        spot: Spot,
        pair: [Edge; 2],
    ) {
        self.push(edges, spot.settle(edges.kernel, self.cell), pair);
    }

    /// Adds the crossing of a pair of edges.
    #[inline(always)]
    pub(super) fn add<K: Kernel<Scalar = S>>(
        &mut self,
        edges: &Edges<'_, K>,
        crossing: &Crossing<'_, S>,
        pair: [Edge; 2],
    ) {
        self.push(edges, crossing.settle_quickly(edges.kernel, self.cell), pair);
    }

    /// A crossing that is not `settled` is deferred, with any point in its place.
    #[inline(always)]
    fn push<K: Kernel<Scalar = S>>(
        &mut self,
        edges: &Edges<'_, K>,
        settled: Option<(Point<S>, bool)>,
        pair: [Edge; 2],
    ) {
        let (point, moved) = match settled {
            Some(settled) => settled,
            None => {
                self.deferred.0.push((self.rounded.points.len() as u32, [pair[0].id, pair[1].id]));
                (self.rounded.points.first().unwrap_or_else(|| edges.point(pair[0].top())).clone(), false)
            }
        };
        let vertex = VertexId::new(self.next().index() + self.rounded.dropped);
        self.rounded.origins.push(MarkedVertex::new(vertex, moved));
        self.rounded.points.push(point);
    }
}

impl PutOff {
    /// Puts them in their places.
    #[inline(never)]
    pub(super) fn round<K: Kernel>(
        &mut self,
        edges: &Edges<'_, K>,
        Rounded { points, origins, .. }: &mut Rounded<K::Scalar>,
        threads: usize,
        settings: &Settings,
    ) -> Result<(), Error> {
        let threads = threads.min(self.0.len() / CROSSINGS_PER_THREAD);
        if parallel::CAN_DIVIDE && threads > 1 {
            let share = points.len().div_ceil(threads);
            let shares = (0..).step_by(share).zip(points.chunks_mut(share).zip(origins.chunks_mut(share)));
            let outcomes =
                parallel::map(threads, shares, |(first, own)| self.round_within(edges, first, own, settings));
            outcomes.into_iter().try_for_each(|outcome| outcome)?;
        } else if !self.0.is_empty() {
            self.round_within(edges, 0, (points, origins), settings)?;
        }
        self.0.clear();
        Ok(())
    }

    /// Rounds those whose places are among some, from the `first` on.
    fn round_within<K: Kernel>(
        &self,
        edges: &Edges<'_, K>,
        first: usize,
        (points, origins): (&mut [Point<K::Scalar>], &mut [MarkedVertex]),
        settings: &Settings,
    ) -> Result<(), Error> {
        let (kernel, cell) = (edges.kernel, edges.kernel.spacing(edges.magnitude));
        let [from, to] =
            [first, first + points.len()].map(|end| self.0.partition_point(|own| (own.0 as usize) < end));
        for some in self.0[from..to].chunks(AT_ONCE) {
            settings.check()?;
            let (mut pairs, mut shadows) = ([[Edge::NONE; 2]; AT_ONCE], [[[[0.0; 2]; 2]; 2]; AT_ONCE]);
            for (lane, &(_, [left, right])) in some.iter().enumerate() {
                pairs[lane] = [edges.edge(left), edges.edge(right)];
                let [a, b] = [edges.shadow(pairs[lane][0]), edges.shadow(pairs[lane][1])];
                shadows[lane] = [[a.bottom, a.top], [b.bottom, b.top]];
            }
            let segments = |lane: usize| [edges.segment(pairs[lane][0]), edges.segment(pairs[lane][1])];
            let put = |lane: usize, (point, moved)| {
                let at = some[lane].0 as usize - first;
                (points[at], origins[at]) = (point, MarkedVertex::new(origins[at].id(), moved));
            };
            Crossing::settle_at_once(
                kernel,
                cell,
                edges.lossless.then_some(&shadows),
                (some.len(), segments),
                put,
            )?;
        }
        Ok(())
    }
}
