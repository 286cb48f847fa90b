//! The main loop: merges a slab's sorted vertices with the crossings that turn up between them.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::queue::{Claim, Due};
use super::sides::Event;
use super::sort::{Keyed, sort};
use super::status::{END, FIRST};
use super::{Slab, Sweep, Watch};
use crate::edges::{Edge, Edges};
use crate::index::{Id, IntervalId, VertexId};
use crate::kernel::shadow::{greater, lesser, resolution};
use crate::labels::{Forest, Labeller};
use crate::settings::Settings;
use crate::{Crossing, Error, Kernel};

/// Slabs share their counts, and tidy their labels, after about this many crossings or vertices.
const STRIDE: usize = 4096;

impl<'a, K: Kernel, L: Labeller> Sweep<'a, K, L> {
    pub(super) fn new(
        edges: Edges<'a, K>,
        mut slab: Slab<K::Scalar>,
        labeller: L,
        watch: Watch,
        total: &'a AtomicU64,
        settings: &'a Settings,
    ) -> Self {
        let resolution = resolution(edges.magnitude);
        let reach = greater(watch.reach, resolution);
        slab.status.reset();
        slab.interval_of.resize(edges.chain_count(), FIRST);
        slab.interval_of.fill(FIRST);
        slab.waiting.reset();
        slab.fragile.reset(reach);
        slab.sections.reset(slab.vertices.len());
        slab.rounded.reset();
        slab.deferred.clear();
        let rounds = edges.kernel.spacing(edges.magnitude) > 0.0;
        let (forest, due) = (Forest::default(), Due::new());
        Self {
            edges,
            slab,
            labeller,
            forest,
            due,
            finger: FIRST,
            reach,
            resolution,
            rounds,
            crossings: 0,
            total,
            settings,
        }
    }

    pub(super) fn run(&mut self, number: usize) -> Result<(), Error> {
        let mut vertices = std::mem::take(&mut self.slab.vertices);
        sort(&self.edges, &mut vertices, &mut self.slab.scratch);
        self.enter(number);
        let outcome = self.sweep_through(&vertices);
        self.slab.vertices = vertices;
        outcome?;
        if let Some(border) = self.slab.borders[1] {
            self.cross_up_to(border, self.edges.place(border)[1])?;
            self.leave();
        }
        self.take_stock()
    }

    fn sweep_through(&mut self, vertices: &[Keyed]) -> Result<(), Error> {
        let (mut at, mut stock_at) = (0, STRIDE);
        while let Some(first) = vertices.get(at) {
            let vertex = first.vertex();
            let (point, place) = (self.edges.point(vertex), self.edges.place(vertex));
            let others = vertices[at + 1..]
                .iter()
                .take_while(|other| self.edges.point(other.vertex()) == point)
                .count();
            self.cross_up_to(vertex, place[1])?;
            if self.labeller.is_done() {
                break;
            }
            if others > 0 || L::OBSERVES || !self.try_lone_vertex(vertex, place) {
                self.handle(&Event::Vertex(vertex), place, &vertices[at..=at + others]);
            }
            #[cfg(feature = "unstable-probe")]
            self.check_invariants(&Event::Vertex(vertex));
            at += others + 1;
            if at >= stock_at {
                stock_at = at + STRIDE;
                self.take_stock()?;
            }
        }
        Ok(())
    }

    /// Handles the crossings before a vertex. One at the vertex is part of the vertex's batch.
    #[inline(always)]
    fn cross_up_to(&mut self, vertex: VertexId, height: f64) -> Result<(), Error> {
        if self.due.first().is_none() && !self.slab.waiting.reaches_down_to(height) {
            return Ok(());
        }
        self.handle_crossings(vertex, height)
    }

    #[inline(never)]
    fn handle_crossings(&mut self, vertex: VertexId, height: f64) -> Result<(), Error> {
        let kernel = self.edges.kernel;
        while !self.labeller.is_done() {
            let horizon =
                self.due.first().map_or(height, |(crossing, _)| lesser(crossing.shadow()[1], height));
            if let Some(claim) = self.slab.waiting.pop_up_to(horizon) {
                if self.holds(claim) {
                    let [left, right] = self.edges_of(claim.interval);
                    let crossing =
                        Crossing::new(kernel, [self.edges.segment(left), self.edges.segment(right)]);
                    self.due.push(kernel, (crossing, claim));
                }
                continue;
            }
            let Some(&(crossing, claim)) = self.due.first() else { return Ok(()) };
            if !self.holds(claim) {
                self.due.drop_first(kernel);
                continue;
            }
            if kernel.compare_crossing_to_point(&crossing, self.edges.point(vertex)).is_ge() {
                return Ok(());
            }
            self.due.drop_first(kernel);
            if L::OBSERVES || !self.try_lone_crossing(&crossing, claim.interval) {
                let event = Event::Crossing(crossing, self.edges_of(claim.interval));
                self.handle(&event, crossing.shadow(), &[]);
            }
            #[cfg(feature = "unstable-probe")]
            self.check_invariants(&Event::Crossing(crossing, [Edge::NONE; 2]));
            if self.crossings >= STRIDE as u64 {
                self.take_stock()?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn holds(&self, claim: Claim) -> bool {
        self.slab.status.intervals[claim.interval].ticket == claim.ticket
    }

    #[inline(always)]
    fn edges_of(&self, id: IntervalId) -> [Edge; 2] {
        let intervals = &self.slab.status.intervals;
        [intervals[id].wall.edge, intervals[intervals[id].right].wall.edge]
    }

    /// The vertex that the next crossing will be, if it is a corner.
    #[inline(always)]
    pub(super) fn next_crossing_vertex(&self) -> VertexId {
        VertexId::new(self.edges.points.len() + self.slab.rounded.points.len())
    }

    /// Makes a crossing the [`Sweep::next_crossing_vertex`].
    #[inline(always)]
    pub(super) fn keep_crossing(&mut self, crossing: &Crossing<'a, K::Scalar>, edges: [Edge; 2]) {
        let (kernel, rounded) = (self.edges.kernel, &mut self.slab.rounded);
        if let (Some(x), Some(y)) = (crossing.round_quickly(kernel, 0), crossing.round_quickly(kernel, 1)) {
            let point = [x, y];
            rounded.moved.push(self.rounds && kernel.compare_crossing_to_point(crossing, &point).is_ne());
            rounded.points.push(point);
        } else {
            self.slab.deferred.push((rounded.points.len(), edges));
            rounded.moved.push(false);
            rounded.points.push(crossing.edges()[0][0].clone());
        }
    }

    /// Checks the limit on crossings, and frees the labels that no interval has any more.
    #[inline(never)]
    fn take_stock(&mut self) -> Result<(), Error> {
        let (counted, limit) = (std::mem::take(&mut self.crossings), self.settings.max_crossings);
        if self.total.fetch_add(counted, Relaxed) + counted > limit {
            return Err(Error::TooManyCrossings { limit });
        }
        if self.forest.is_overgrown(self.slab.status.intervals.len()) {
            let (old, mut copies) = (std::mem::take(&mut self.forest), Vec::new());
            let mut id = FIRST;
            while id != END {
                let interval = &mut self.slab.status.intervals[id];
                for tally in interval.label[..L::SHARED_TALLIES].iter_mut().chain([&mut interval.wall.change])
                {
                    *tally = self.forest.adopt(&old, *tally, &mut copies);
                }
                id = interval.right;
            }
            self.forest.mark_live();
        }
        Ok(())
    }
}
