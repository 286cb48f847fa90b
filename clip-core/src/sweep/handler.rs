//! Takes everything that happens at one point as a single step.
//!
//! The walls that end at the point or pass through it are replaced by those that pass through or start,
//! and the intervals between them are closed, opened and linked.

use super::Sweep;
use super::fragile::Visit;
use super::sides::Event;
use super::status::{Interval, Wall};
use super::stops::Stop;
use crate::Kernel;
use crate::edges::{Edge, Turn};
use crate::index::{EdgeId, IntervalId, SectionId};
use crate::labels::{Label, Surroundings};
use crate::sections::{Ends, Flank, Side};

/// A wall above the event.
#[derive(Clone, Copy, Debug)]
pub(super) struct Leaving {
    pub(super) wall: Wall,
    /// Whether none of its edges starts or ends at the event.
    pub(super) passes: bool,
}

/// The lists of one event.
#[derive(Debug, Default)]
pub(super) struct Batch {
    /// Edges that end here inside a wall that is carried by another.
    carried: Vec<Edge>,
    /// The intervals whose walls have the event on them, from left to right.
    touched: Vec<IntervalId>,
    leaving: Vec<Leaving>,
    labels: Vec<Label>,
    below: Vec<Flank>,
    above: Vec<Flank>,
    /// Two of the edges that overlap above the event.
    overlap: Option<[EdgeId; 2]>,
    /// The edges and the labels all around the event, for a labeller that observes.
    rays: Vec<EdgeId>,
    around: Vec<Label>,
}

impl Interval {
    #[inline(always)]
    pub(super) fn flank(&self) -> Flank {
        Flank::new(self.wall.edge.id, self.ends, self.side)
    }
}

impl<'a, K: Kernel> Sweep<'a, K> {
    #[inline(never)]
    pub(super) fn handle(&mut self, event: &Event<'a, K::Scalar>, place: [f64; 2], vertices: &[Stop]) {
        let mut batch = self.slab.batch.take().unwrap_or_default();
        let known = self.gather(&mut batch, event, vertices);
        let left = self.find_touched(&mut batch, event, place, known);
        self.find_leaving(&mut batch, event, place);
        self.label(&mut batch, left);
        if self.labeller.observes {
            self.observe(&mut batch, place, left);
        }
        self.link(&mut batch, event, left);
        self.replace(&batch, event, place, left);
        self.slab.batch = Some(batch);
    }

    #[inline(always)]
    pub(super) fn wall(&self, edge: Edge) -> Wall {
        Wall { shadow: self.edges.shadow(edge), edge, change: self.edges.change(edge) }
    }

    /// The interval whose wall an edge carries.
    #[inline(always)]
    pub(super) fn interval_of(&self, edge: Edge) -> Option<IntervalId> {
        Some(self.slab.interval_of[edge.chain])
            .filter(|&id| self.slab.status.intervals[id].wall.edge.id == edge.id)
    }

    /// Lists the edges that start or end here, and returns a touched interval if one is known.
    fn gather(
        &self,
        batch: &mut Batch,
        event: &Event<'a, K::Scalar>,
        vertices: &[Stop],
    ) -> Option<IntervalId> {
        batch.carried.clear();
        batch.leaving.clear();
        let mut known =
            if let Event::Crossing(_, [edge, _]) = event { self.interval_of(*edge) } else { None };
        let mut start = |edge| batch.leaving.push(Leaving { wall: self.wall(edge), passes: false });
        let mut end = |edge| match self.interval_of(edge) {
            Some(id) => known = Some(id),
            None => batch.carried.push(edge),
        };
        for &Stop { junction, .. } in vertices {
            match junction.turn() {
                Turn::Continue => {
                    let [below, above] = junction.upwards();
                    end(below);
                    start(above);
                }
                Turn::Valley => self.edges.edges_at(junction).into_iter().for_each(&mut start),
                Turn::Peak => self.edges.edges_at(junction).into_iter().for_each(&mut end),
            }
        }
        known
    }

    /// Lists the touched intervals, and returns the one on their left.
    fn find_touched(
        &mut self,
        batch: &mut Batch,
        event: &Event<'a, K::Scalar>,
        place: [f64; 2],
        known: Option<IntervalId>,
    ) -> IntervalId {
        let start = match (known, event) {
            (None, Event::Vertex(vertex)) => self.locate(*vertex, place),
            _ => known.unwrap_or(self.finger),
        };
        batch.touched.clear();
        let mut left = start;
        while Some(left) == known || self.passes_through(left, event, place) {
            batch.touched.push(left);
            left = self.slab.status.intervals[left].left;
        }
        batch.touched.reverse();
        let mut right = self.slab.status.intervals[start].right;
        while self.passes_through(right, event, place) {
            batch.touched.push(right);
            right = self.slab.status.intervals[right].right;
        }
        left
    }

    /// Completes the walls above the event, from left to right, with those that overlap merged.
    fn find_leaving(&mut self, batch: &mut Batch, event: &Event<'a, K::Scalar>, place: [f64; 2]) {
        let starting = batch.leaving.len();
        for &id in batch.touched.iter().rev() {
            let wall = self.slab.status.intervals[id].wall;
            if !self.ends_at(&wall, event, place) {
                batch.leaving.push(Leaving { wall, passes: true });
            }
        }
        let through = &mut batch.leaving[starting..];
        self.crossings += through.len().saturating_sub(1) as u64;
        for &edge in &batch.carried {
            // An edge that ends here lies on the wall whose line has its bottom, if that wall goes on.
            if let Ok(at) =
                through.binary_search_by(|other| self.edges.side(other.wall.edge, edge.bottom()).reverse())
            {
                let change = self.forest.add_all(through[at].wall.change, self.edges.change(edge), -1);
                (through[at].wall.change, through[at].passes) = (change, false);
            }
        }
        batch.overlap = None;
        if starting > 0 {
            let edges = self.edges;
            batch.overlap = self
                .sort_and_merge(&mut batch.leaving, |a, b| edges.compare_leaving(a.wall.edge, b.wall.edge));
        }
    }

    /// Overlapping walls add their windings, and follow the edge that reaches highest. Returns two that do.
    #[inline]
    pub(super) fn sort_and_merge(
        &mut self,
        walls: &mut Vec<Leaving>,
        order: impl Fn(&Leaving, &Leaving) -> std::cmp::Ordering,
    ) -> Option<[EdgeId; 2]> {
        let (mut overlaps, mut example) = (false, None);
        walls.sort_unstable_by(|a, b| {
            let order = order(a, b);
            overlaps |= order.is_eq();
            order
        });
        if overlaps {
            walls.dedup_by(|next, kept| {
                let overlaps = order(kept, next).is_eq();
                if overlaps {
                    let change = self.forest.sum(kept.wall.change, next.wall.change);
                    let (a, b) = (kept.wall.edge, next.wall.edge);
                    example = Some([a.id, b.id]);
                    let higher = self.edges.compare(a.top(), b.top()).then(b.id.cmp(&a.id)).is_ge();
                    let wall = if higher { kept.wall } else { next.wall };
                    *kept = Leaving { wall: Wall { change, ..wall }, passes: false };
                }
                overlaps
            });
        }
        example
    }

    /// Labels the interval right of each leaving wall.
    ///
    /// Both outer labels are known, so one wall need not be crossed. Sparing the one with the most parts
    /// keeps a thick bundle of overlapping edges from being paid for at each of its vertices.
    fn label(&mut self, batch: &mut Batch, left: IntervalId) {
        let intervals = &self.slab.status.intervals;
        let right = &intervals[batch.touched.last().copied().unwrap_or(left)];
        let Batch { touched, leaving, labels, below, above, .. } = batch;
        below.clear();
        below.extend(touched.iter().map(|&id| intervals[id].flank()));
        labels.clear();
        labels.resize(leaving.len(), right.label);
        let spared =
            (0..leaving.len()).max_by_key(|&at| self.forest.size(leaving[at].wall.change)).unwrap_or(0);
        let mut label = intervals[left].label;
        for at in 0..spared {
            label = self.labeller.across(&mut self.forest, label, leaving[at].wall.change, 1);
            labels[at] = label;
        }
        for at in (spared + 1..leaving.len()).rev() {
            labels[at - 1] = self.labeller.across(&mut self.forest, labels[at], leaving[at].wall.change, -1);
        }
        above.clear();
        for (at, Leaving { wall, .. }) in leaving.iter().enumerate() {
            let is_inner = at + 1 < leaving.len();
            let class =
                if is_inner { self.labeller.class(&self.forest, labels[at]) } else { right.side.class };
            above.push(Flank::new(wall.edge.id, Ends::NONE, Side { class, section: SectionId::NONE }));
        }
    }

    /// Shows the event to a labeller that has questions of its own.
    fn observe(&mut self, batch: &mut Batch, place: [f64; 2], left: IntervalId) {
        let intervals = &self.slab.status.intervals;
        let changes = batch
            .touched
            .iter()
            .map(|&id| intervals[id].wall.change)
            .chain(batch.leaving.iter().map(|above| above.wall.change));
        for (flank, change) in batch.below.iter_mut().chain(&mut batch.above).zip(changes) {
            flank.cuts = self.labeller.any.cuts(&self.forest, change);
        }
        let Batch { rays, around, .. } = batch;
        rays.clear();
        rays.extend(batch.below.iter().rev().chain(&batch.above).map(|flank| flank.edge));
        let older = batch.touched.iter().chain([&left]).map(|&id| intervals[id].label);
        around.clear();
        around.extend(older.chain(batch.labels.iter().copied()));
        self.labeller.any.observe(&Surroundings { place, rays, labels: around, overlap: batch.overlap });
    }

    fn link(&mut self, batch: &mut Batch, event: &Event<'a, K::Scalar>, left: IntervalId) {
        let intervals = &self.slab.status.intervals;
        let Batch { leaving, below, above, .. } = batch;
        let vertex = if let Event::Vertex(vertex) = event { *vertex } else { self.next_crossing_vertex() };
        let is_straight = |at: usize, edge| leaving[at].passes && leaving[at].wall.edge.id == edge;
        let is_corner = self.slab.sections.link(vertex, intervals[left].side, below, above, is_straight);
        if let (true, Event::Crossing(crossing, edges)) = (is_corner, event) {
            self.keep_crossing(crossing, *edges);
        }
    }

    /// Puts the leaving walls in the status, and looks for crossings with the outer neighbours.
    fn replace(&mut self, batch: &Batch, event: &Event<'a, K::Scalar>, place: [f64; 2], left: IntervalId) {
        let (status, fragile) = (&mut self.slab.status, &mut self.slab.fragile);
        let arriving = batch.touched.last().map_or([0.0; 2], |&id| status.intervals[id].wall.shadow.step());
        let level = match event {
            Event::Vertex(_) => self.edges.lossless,
            Event::Crossing(crossing, _) => crossing.estimate()[1].is_exact(),
        };
        fragile
            .visit(Visit { place, level, arriving }, batch.leaving.first().map(|first| &first.wall.shadow));
        for &id in batch.touched.iter().chain([&left]) {
            fragile.touch(status, id, place[1]);
        }
        let mut last = left;
        for (at, (Leaving { wall, .. }, flank)) in batch.leaving.iter().zip(&batch.above).enumerate() {
            last = batch.touched.get(at).copied().unwrap_or_else(|| status.insert_after(last));
            let interval = &mut status.intervals[last];
            (interval.wall, interval.ends) = (*wall, flank.ends);
            (interval.side, interval.label) = (flank.side, batch.labels[at]);
            interval.ticket = interval.ticket.wrapping_add(1);
            self.slab.interval_of[wall.edge.chain] = last;
        }
        batch.touched.iter().skip(batch.leaving.len()).for_each(|&id| status.remove(id));
        self.finger = last;
        self.queue_crossing(left);
        if last != left {
            self.queue_crossing(last);
        }
    }
}
