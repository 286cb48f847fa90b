//! Finds everything that happens at one point, so that it can be taken as a single step.

use std::cmp::Ordering;

use super::sides::{Event, Nearness};
use super::status::{Leaving, Wall};
use super::steps::State;
use super::stops::Stop;
use crate::Kernel;
use crate::base::index::{ChainId, EdgeId, IntervalId, VertexId};
use crate::edges::{Edge, Edges};
use crate::kernel::sweep_order;
use crate::labels::{Forest, Label, Surroundings};

/// The walls at one event.
#[derive(Debug, Default)]
pub(super) struct Batch {
    /// The intervals whose walls have the event on them, from left to right.
    pub(super) arriving: Vec<IntervalId>,
    /// The walls above the event, from left to right.
    pub(super) leaving: Vec<Leaving>,
    /// One less than the walls that pass through it.
    pub(super) crossings: u64,
    /// Edges that end here, inside a wall that follows another edge.
    carried: Vec<Edge>,
    /// Two of the edges that overlap above the event.
    overlap: Option<[EdgeId; 2]>,
    /// The edges and the labels all around the event, for a labeller that observes.
    rays: Vec<EdgeId>,
    labels: Vec<Label>,
}

impl Batch {
    /// Fills the lists for an event at which these `copies` of a vertex lie. Returns the interval on its left.
    pub(super) fn gather<'a, K: Kernel>(
        &mut self,
        state: &mut State<'a, K>,
        event: &Event<'a, K::Scalar>,
        at: [f64; 2],
        copies: &[Stop],
    ) -> IntervalId {
        let ending = self.list_edges(state, copies);
        let (start, arrives) = match (event, ending) {
            (_, Some(id)) => (id, true),
            (Event::Crossing(_, [edge, _]), _) => (state.status.last_interval_of(*edge), true),
            (Event::Vertex(vertex), _) => (state.locate(*vertex, at), false),
        };
        let left = self.list_arriving(state, event, at, start, arrives);
        self.list_leaving(state, event, at);
        left
    }

    /// Lists the edges that start or end here, and returns an interval whose wall ends, if there is one.
    fn list_edges<K: Kernel>(
        &mut self,
        State { sides, status, .. }: &State<'_, K>,
        copies: &[Stop],
    ) -> Option<IntervalId> {
        self.carried.clear();
        self.leaving.clear();
        let (edges, mut ending) = (&sides.edges, None);
        let mut start = |edge| self.leaving.push(Leaving::starting(Wall::new(edges, edge)));
        let mut end = |edge| match status.interval_of(edge) {
            Some(id) => ending = Some(id),
            None => self.carried.push(edge),
        };
        for &Stop { junction, .. } in copies {
            // The edge before a vertex ends there if it ascends, and the one after it if it descends.
            for (edge, ends_if_ascending) in edges.edges_at(junction).into_iter().zip([true, false]) {
                if edge.chain == ChainId::ABSENT {
                    continue;
                }
                if edge.chain.ascends() == ends_if_ascending { end(edge) } else { start(edge) }
            }
        }
        ending
    }

    /// Walks both ways from `start`, whose own wall `arrives` if that is known, for as long as the walls have the
    /// event on them. Returns the interval left of them all.
    fn list_arriving<'a, K: Kernel>(
        &mut self,
        State { sides, status, fragile, .. }: &mut State<'a, K>,
        event: &Event<'a, K::Scalar>,
        at: [f64; 2],
        start: IntervalId,
        arrives: bool,
    ) -> IntervalId {
        let mut meets = |id: IntervalId| {
            let wall = &status[id].wall;
            let nearness = if id.is_walled() { sides.nearness(wall, event, at) } else { Nearness::Clear };
            if nearness == Nearness::Close && !sides.is_plain {
                fragile.note(at[1], [wall.shadow.min_x(), wall.shadow.max_x()]);
            }
            nearness == Nearness::On
        };
        self.arriving.clear();
        let mut left = start;
        while (arrives && left == start) || meets(left) {
            self.arriving.push(left);
            left = status[left].left;
        }
        self.arriving.reverse();
        let mut right = status[start].right;
        while meets(right) {
            self.arriving.push(right);
            right = status[right].right;
        }
        left
    }

    /// Adds the walls that pass through the event to those that start, and puts all in order.
    fn list_leaving<'a, K: Kernel>(
        &mut self,
        state: &mut State<'a, K>,
        event: &Event<'a, K::Scalar>,
        at: [f64; 2],
    ) {
        let (edges, forest, starting) = (&state.sides.edges, &mut state.labels.forest, self.leaving.len());
        // Walls through one point leave it in the reverse of the order that they arrive in.
        let walls = self.arriving.iter().rev().map(|&id| &state.status[id].wall);
        self.leaving.extend(
            walls.filter(|wall| !state.sides.ends_at(wall, event, at)).map(|&wall| Leaving::passing(wall)),
        );
        let through = &mut self.leaving[starting..];
        self.crossings = through.len().saturating_sub(1) as u64;
        for &edge in &self.carried {
            // An edge that ends here lies on the wall whose line has its bottom, if that wall goes on.
            if let Ok(found) =
                through.binary_search_by(|other| edges.side(other.wall.edge, edge.bottom()).reverse())
            {
                let wall = through[found].wall;
                through[found] = Leaving::starting(Wall {
                    change: forest.add_all(wall.change, edges.change(edge), -1),
                    ..wall
                });
            }
        }
        self.overlap = None;
        if starting > 0 {
            self.overlap =
                sort_and_merge(&mut self.leaving, edges, forest, |a, b| edges.compare_leaving(a, b));
        }
    }

    /// Shows the labelled event to a labeller that has questions of its own, and lets it add boundaries.
    pub(super) fn show<K: Kernel>(
        &mut self,
        State { status, labels, .. }: &mut State<'_, K>,
        vertex: VertexId,
        at: [f64; 2],
        left: IntervalId,
    ) {
        for Leaving { wall, flank, .. } in &mut self.leaving {
            flank.is_boundary |= flank.side.class.is_face() && labels.any.cuts(&labels.forest, wall.change);
        }
        self.rays.clear();
        self.rays.extend(self.arriving.iter().rev().map(|&id| status[id].wall.edge.id));
        self.rays.extend(self.leaving.iter().map(|above| above.wall.edge.id));
        self.labels.clear();
        self.labels.extend(self.arriving.iter().chain([&left]).map(|&id| status[id].label));
        self.labels.extend(self.leaving.iter().map(|above| above.label));
        labels.any.observe(&Surroundings {
            at,
            vertex,
            rays: &self.rays,
            arriving: self.arriving.len(),
            beside: left.is_walled().then(|| status[left].wall.edge.id),
            labels: &self.labels,
            overlap: self.overlap,
        });
    }
}

/// Puts walls in order. Those that overlap become one, which adds up their changes and follows the edge that
/// reaches highest. Returns two that did.
#[inline]
pub(super) fn sort_and_merge<K: Kernel>(
    walls: &mut Vec<Leaving>,
    edges: &Edges<'_, K>,
    forest: &mut Forest,
    order: impl Fn(&Wall, &Wall) -> Ordering,
) -> Option<[EdgeId; 2]> {
    let (mut overlaps, mut example) = (false, None);
    clip_index::sort_by(walls, |a, b| {
        let order = order(&a.wall, &b.wall);
        overlaps |= order.is_eq();
        order
    });
    if overlaps {
        walls.dedup_by(|Leaving { wall: next, .. }, kept| {
            let overlaps = order(&kept.wall, next).is_eq();
            if overlaps {
                let (a, b) = (kept.wall.edge, next.edge);
                let tops = match edges.lossless {
                    true => sweep_order(&kept.wall.shadow.top, &next.shadow.top),
                    false => edges.compare(a.top(), b.top()),
                };
                let is_higher = tops.then(b.id.cmp(&a.id)).is_ge();
                let change = forest.sum(kept.wall.change, next.change);
                if !is_higher {
                    kept.wall = *next;
                }
                (kept.wall.change, kept.flank.edge, kept.flank.passes) = (change, kept.wall.edge.id, false);
                example = Some([a.id, b.id]);
            }
            overlaps
        });
    }
    example
}
