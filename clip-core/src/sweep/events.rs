//! The main loop: merges a slab's sorted vertices with the crossings that turn up between them.

use std::sync::atomic::Ordering::Relaxed;

use super::queue::Due;
use super::sides::Event;
use super::sort::sort_keys;
use super::status::{END, FIRST};
use super::stops::{Stop, fetch};
use super::strips::Strips;
use super::{Slab, Sweep, Totals, Watch};
use crate::edges::Edges;
use crate::kernel::shadow::{greater, resolution};
use crate::labels::{Dispatch, Forest, Labeller};
use crate::settings::Settings;
use crate::{Error, Kernel};

/// Slabs share their counts, and tidy their labels, after about this many crossings or vertices.
pub(super) const STRIDE: usize = 4096;

impl<'a, K: Kernel> Sweep<'a, K> {
    pub(super) fn new(
        edges: Edges<'a, K>,
        mut slab: Slab<K::Scalar>,
        labeller: &'a mut dyn Labeller,
        watch: Watch,
        total: &'a Totals,
        settings: &'a Settings,
    ) -> Self {
        let resolution = resolution(edges.magnitude);
        let reach = greater(watch.reach, resolution);
        slab.status.reset();
        slab.interval_of.clear();
        slab.interval_of.resize(edges.chain_count(), FIRST);
        slab.waiting.reset();
        slab.fragile.reset(reach);
        slab.rounded.reset();
        slab.deferred.clear();
        let cell = edges.kernel.spacing(edges.magnitude);
        let (forest, due) = (Forest::default(), Due::new());
        Self {
            edges,
            slab,
            labeller: Dispatch::new(labeller),
            forest,
            due,
            finger: FIRST,
            reach,
            resolution,
            cell,
            vertices: 0,
            crossings: 0,
            total,
            passed: [0; 2],
            expects_refusal: false,
            settings,
        }
    }

    /// Sweeps the strips that are `own`, which follow each other.
    pub(super) fn run(&mut self, strips: &Strips, own: &mut dyn Iterator<Item = usize>) -> Result<(), Error> {
        let (mut vertices, mut stops) =
            (std::mem::take(&mut self.slab.vertices), std::mem::take(&mut self.slab.stops));
        // Intervals are aligned, so the allocator would copy them all to make more room.
        self.slab.status.intervals.reserve(strips.greatest_width() * 3 / 2);
        let mut next = None;
        while let Some(strip) = own.next().filter(|_| !self.labeller.is_done()) {
            if let (None, Some(border)) = (next, strips.border(strip)) {
                self.enter(border, strips, strip);
            }
            next = Some(strip + 1);
            strips.gather(&self.edges, strip, &mut vertices);
            sort_keys(&mut vertices, &mut self.slab.scratch);
            let mut rest = &mut vertices[..];
            while !rest.is_empty() && !self.labeller.is_done() {
                fetch(&self.edges, &mut rest, &mut self.slab.scratch, &mut stops);
                self.vertices += stops.len() as u64;
                self.sweep_through(&stops)?;
                if self.vertices >= STRIDE as u64 {
                    self.take_stock()?;
                }
            }
        }
        (self.slab.vertices, self.slab.stops) = (vertices, stops);
        if let Some(border) = next.and_then(|next| strips.border(next)).filter(|_| !self.labeller.is_done()) {
            self.cross_up_to(border, self.edges.place(border))?;
            self.leave(self.edges.place(border)[1]);
        }
        self.take_stock()
    }

    #[inline(never)]
    fn sweep_through(&mut self, mut stops: &[Stop]) -> Result<(), Error> {
        while let [stop, others @ ..] = stops {
            let (vertex, place) = (stop.vertex(), stop.place);
            let is_here = |other: &&Stop| {
                ((other.place[0] == place[0]) & (other.place[1] == place[1]))
                    && (self.edges.lossless || self.edges.point(other.vertex()) == self.edges.point(vertex))
            };
            let (batch, rest) = stops.split_at(1 + others.iter().take_while(is_here).count());
            stops = rest;
            self.cross_up_to(vertex, place)?;
            if self.labeller.is_done() {
                break;
            }
            if batch.len() > 2 || !self.try_lone_vertex(stop, batch.get(1)) {
                self.handle(&Event::Vertex(vertex), place, batch);
            }
            #[cfg(feature = "unstable-probe")]
            self.check_invariants(vertex);
        }
        Ok(())
    }

    /// Checks the limit on crossings, reports to the monitor, and frees the labels that no interval has any more.
    #[inline(never)]
    pub(super) fn take_stock(&mut self) -> Result<(), Error> {
        let (counted, limit) = (std::mem::take(&mut self.crossings), self.settings.max_crossings);
        if self.total.crossings.fetch_add(counted, Relaxed) + counted > limit {
            return Err(Error::TooManyCrossings { limit, are_bends: false });
        }
        let vertices = std::mem::take(&mut self.vertices);
        if self.settings.monitor.is_some() {
            let all = self.total.vertices.fetch_add(vertices, Relaxed) + vertices;
            self.settings.report(all as f64 / self.edges.points.len() as f64)?;
        }
        self.passed = [self.passed[0] + vertices, self.passed[1] + counted];
        self.expects_refusal = self.passed[1] * self.edges.points.len() as u64 > limit * self.passed[0];
        if self.forest.is_overgrown(self.slab.status.intervals.len()) {
            let (old, mut copies) = (std::mem::take(&mut self.forest), Vec::new());
            let mut id = FIRST;
            while id != END {
                let interval = &mut self.slab.status.intervals[id];
                for tally in interval.label[..self.labeller.any.shared_tallies()]
                    .iter_mut()
                    .chain([&mut interval.wall.change])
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
