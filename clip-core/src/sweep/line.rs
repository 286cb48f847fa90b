//! The main loop: takes a slab's vertices in order, and the crossings that turn up between them.
//!
//! Read [`SweepLine::sweep_through`], [`SweepLine::take_crossings`] and [`SweepLine::handle`]. These three make up the
//! *plain* sweep, in which each event is a `Batch`, and each question goes to the kernel. The usual sweep first offers
//! an event to the shortcuts in `lone`, whose names start with `try_`.

use super::batch::Batch;
use super::fragile::Fragile;
use super::harvest::Harvest;
use super::meter::{Meter, Totals};
use super::new_vertices::{NewVertices, PutOff};
use super::queue::{Next, Queue, Waiting};
use super::sides::{Event, Sides};
use super::status::Status;
use super::steps::State;
use super::stops::{Stop, Stops};
use super::strips::Strips;
use crate::base::index::{IntervalId, VertexId};
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::labels::{Labeller, Labels};
use crate::parallel::CAN_DIVIDE;
use crate::sections::{MarkedVertex, Slab, SlabSections};
use crate::{Crossing, Error, Kernel};

/// The memory that a thread sweeps in.
#[derive(Debug, Default)]
pub(super) struct Desk {
    stops: Stops,
    status: Status,
    pub(super) waiting: Waiting,
    batch: Batch,
    pub(super) sections: SlabSections,
    pub(super) origins: Vec<MarkedVertex>,
}

impl Desk {
    /// Takes back what a slab has borrowed, once that is traced.
    pub(super) fn take_back<S>(&mut self, slab: Slab<S>) {
        (self.sections, self.origins) = (slab.sections, slab.rounded.origins);
    }
}

/// The sweep of one slab.
pub(super) struct SweepLine<'a, K: Kernel> {
    pub(super) state: State<'a, K>,
    /// The same as in the state's `sides`, to be read while that is being changed.
    pub(super) edges: &'a Edges<'a, K>,
    batch: &'a mut Batch,
    pub(super) new_vertices: NewVertices<K::Scalar>,
    harvest: Harvest<K::Scalar>,
    pub(super) meter: Meter<'a>,
}

impl<'a, K: Kernel> SweepLine<'a, K> {
    /// Sweeps the strips that are `own`, which follow each other. A vertex within `reach` of an edge is noted.
    pub(super) fn run(
        edges: &'a Edges<'a, K>,
        desk: &'a mut Desk,
        labeller: &'a mut dyn Labeller,
        (reach, harvest): (f64, Harvest<K::Scalar>),
        (totals, settings): (&'a Totals<'a>, &'a Settings),
        strips: &Strips,
        own: &mut dyn Iterator<Item = usize>,
    ) -> Result<(Slab<K::Scalar>, PutOff), Error> {
        use std::mem::take;
        let sides = if settings.is_plain { Sides::plain(*edges) } else { Sides::filtered(*edges, reach) };
        let fragile = Fragile::new(sides.reach);
        desk.status.reset(edges.chain_count(), strips.greatest_width(), edges.span(0));
        let state = State {
            sides,
            status: take(&mut desk.status),
            queue: Queue::new(take(&mut desk.waiting)),
            labels: Labels::new(labeller, edges.borders),
            sections: take(&mut desk.sections),
            fragile,
        };
        let new_vertices = NewVertices::new(edges, take(&mut desk.origins));
        let mut line = Self {
            state,
            edges,
            batch: &mut desk.batch,
            new_vertices,
            harvest,
            meter: Meter::new(totals, settings, edges.swept),
        };
        line.sweep_strips(&mut desk.stops, strips, own)?;
        let State { status, queue, sections, fragile, .. } = line.state;
        (desk.status, desk.waiting) = (status, queue.waiting);
        let (NewVertices { rounded, deferred, .. }, Harvest { mut traced, unmarked, .. }) =
            (line.new_vertices, line.harvest);
        traced.close_calls = fragile.close_calls;
        Ok((Slab { sections, rounded, traced, unmarked }, deferred))
    }

    fn sweep_strips(
        &mut self,
        stops: &mut Stops,
        strips: &Strips,
        own: &mut dyn Iterator<Item = usize>,
    ) -> Result<(), Error> {
        let (edges, mut next) = (self.state.sides.edges, None);
        for strip in own {
            if CAN_DIVIDE && let (None, Some(border)) = (next, strips.border(strip)) {
                super::border::enter(&mut self.state, border, strips.entering(&edges, strip));
                self.harvest.floor = edges.shadow_at(border)[1];
            }
            next = Some(strip + 1);
            stops.load(&edges, strips, strip);
            while let some @ [_, ..] = stops.fetch(&edges) {
                self.sweep_through(some)?;
                if self.state.labels.is_done() {
                    return self.meter.report();
                }
                self.meter.vertices += some.len() as u64;
                if self.meter.is_due() {
                    self.take_stock()?;
                }
            }
        }
        if CAN_DIVIDE && let Some(border) = next.and_then(|next| strips.border(next)) {
            self.cross_up_to(border, edges.shadow_at(border))?;
            super::border::leave(&mut self.state, edges.shadow_at(border)[1]);
        }
        self.meter.report()
    }

    /// What is done between two events, now and then.
    #[inline(never)]
    fn take_stock(&mut self) -> Result<(), Error> {
        self.state.free_unused_labels();
        self.meter.report()?;
        if !self.meter.fears_refusal {
            let NewVertices { rounded, deferred, .. } = &mut self.new_vertices;
            deferred.round(&self.state.sides.edges, rounded, 1, self.meter.settings)?;
            self.harvest.reap(&mut self.state, rounded);
        }
        Ok(())
    }

    /// Takes each vertex, with all its copies, after the crossings below it.
    #[inline(never)]
    fn sweep_through(&mut self, mut stops: &[Stop]) -> Result<(), Error> {
        while let [stop, others @ ..] = stops {
            let (edges, vertex, at) = (&self.state.sides.edges, stop.vertex(), stop.at);
            let is_here = |other: &&Stop| {
                ((other.at[0] == at[0]) & (other.at[1] == at[1]))
                    && (edges.lossless || edges.point(other.vertex()) == edges.point(vertex))
            };
            let (copies, rest) = stops.split_at(1 + others.iter().take_while(is_here).count());
            stops = rest;
            self.cross_up_to(vertex, at)?;
            if self.state.labels.is_done() {
                break;
            }
            if self.state.sides.is_plain || !self.try_lone_vertex(stop, &copies[1..]) {
                self.handle(&Event::Vertex(vertex), at, copies);
            }
            #[cfg(feature = "unstable-probe")]
            super::invariants::check(&mut self.state, self.meter.settings, |_| Event::Vertex(vertex));
        }
        Ok(())
    }

    /// Takes any event: the walls that end at it or pass through are replaced by those that pass through or start.
    ///
    /// `at` is the event's shadow, its nearest `f64`s, which only filters and notes read.
    #[inline(never)]
    fn handle(&mut self, event: &Event<'a, K::Scalar>, at: [f64; 2], copies: &[Stop]) {
        let (state, batch) = (&mut self.state, &mut *self.batch);
        let left = batch.gather(state, event, at, copies);
        self.meter.crossings += batch.crossings;
        // A crossing gets the number that it will have if `link` makes it a corner.
        let (vertex, has_exact_height) = match event {
            Event::Vertex(vertex) => (*vertex, state.sides.edges.lossless),
            Event::Crossing(crossing, _) => (self.new_vertices.next(), crossing.estimate()[1].is_exact()),
        };
        if state.sides.is_plain {
            // Rounding is to examine every vertex.
            state.fragile.note_row(at[1]);
        } else {
            let first = batch.leaving.first().map(|first| first.wall.shadow);
            state.watch(at, has_exact_height, left, &batch.arriving, first);
        }
        state.label(left, &batch.arriving, &mut batch.leaving);
        if state.labels.observes {
            batch.show(state, vertex, at, left);
        }
        let is_corner = state.link(vertex, left, &batch.arriving, &mut batch.leaving);
        state.replace(left, &batch.arriving, &batch.leaving);
        #[cfg(feature = "unstable-record")]
        super::record::note(state, event, at, left, batch);
        if let (true, Event::Crossing(crossing, edges)) = (is_corner, event) {
            self.new_vertices.add(&state.sides.edges, crossing, *edges);
        }
    }

    /// Takes the crossings before a vertex. One at the vertex is part of the vertex's batch.
    #[inline(always)]
    fn cross_up_to(&mut self, vertex: VertexId, at: [f64; 2]) -> Result<(), Error> {
        if self.state.queue.is_clear_up_to(at[1]) { Ok(()) } else { self.take_crossings(vertex, at) }
    }

    #[inline(never)]
    fn take_crossings(&mut self, vertex: VertexId, at: [f64; 2]) -> Result<(), Error> {
        while !self.state.labels.is_done() {
            let State { queue, status, sides, .. } = &mut self.state;
            match queue.next_before(vertex, at[1], status, sides) {
                None => break,
                Some(Next::Rough(id)) if self.try_isolated_crossing(id, at) => {}
                Some(Next::Rough(id)) => self.state.queue.enclose(id, &self.state.status, &self.state.sides),
                Some(Next::Exact(id, crossing)) => self.take_crossing(id, &crossing),
            }
            if self.meter.is_due() {
                self.take_stock()?;
            }
        }
        Ok(())
    }

    /// Takes the crossing of an interval's walls, which is known exactly to be the next event.
    #[inline(never)]
    fn take_crossing(&mut self, inner: IntervalId, crossing: &Crossing<'a, K::Scalar>) {
        let (status, at) = (&self.state.status, crossing.shadow());
        let pair = [inner, status[inner].right].map(|id| status[id].wall.edge);
        if self.state.sides.is_plain || !self.try_lone_crossing(inner, crossing) {
            self.handle(&Event::Crossing(*crossing, pair), at, &[]);
        }
        #[cfg(feature = "unstable-probe")]
        super::invariants::check(&mut self.state, self.meter.settings, |_| Event::Crossing(*crossing, pair));
    }
}
