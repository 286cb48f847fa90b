//! What the flattening of each edge must observe, so that chords lie in the same order as their curves.

use crate::Error;
use crate::groups::sort_in_groups;
use crate::input::check_segments;
use crate::mesh::Mesh;
use crate::strip::Strip;
use crate::watch::Watch;

/// A parameter at which an edge's flattening must have a vertex.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stop {
    pub(crate) edge: u32,
    pub(crate) t: f64,
}

/// What keeps the flattened edges apart.
#[derive(Default)]
pub(crate) struct Clearance {
    pub(crate) stops: Vec<Stop>,
    /// The places where halving did not part two edges.
    pub(crate) strips: Vec<Strip>,
    /// How far the chords of each edge may be from it. Edges beyond the end have no limit.
    pub(crate) sags: Vec<f64>,
}

impl Clearance {
    pub(crate) fn limit_sag(&mut self, edge: u32, sag: f64) {
        self.sags.resize(self.sags.len().max(edge as usize + 1), f64::INFINITY);
        self.sags[edge as usize] = self.sags[edge as usize].min(sag);
    }

    /// Sorts the stops, and drops repeats and all that belongs to edges that were replaced.
    pub(crate) fn tidy(&mut self, mesh: &Mesh, watch: &Watch) -> Result<(), Error> {
        self.strips.retain(|strip| strip.edges.iter().all(|&edge| mesh.edge(edge).is_live()));
        self.stops.retain(|stop| mesh.edge(stop.edge).is_live());
        sort_in_groups(&mut self.stops, |stop| stop.edge, |a, b| a.t.total_cmp(&b.t), watch)?;
        self.stops.dedup();
        check_segments(self.stops.len())
    }
}
