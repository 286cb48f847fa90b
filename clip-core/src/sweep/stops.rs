//! The next few vertices of a strip, fetched ahead.
//!
//! The sweep's order jumps about in memory. A loop that only fetches has many loads in flight at once,
//! where the handler would wait for each in turn.

use super::sort::{Keyed, break_ties};
use crate::Kernel;
use crate::edges::{Edges, Junction};
use crate::index::VertexId;

/// About this many are fetched at a time, which keeps them and their points in the nearest cache.
const WINDOW: usize = 192;

/// A vertex, with what the sweep asks about it first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub(super) place: [f64; 2],
    /// The top of the edge that continues the vertex's chain, if there is one.
    pub(super) ahead: [f64; 2],
    pub(super) junction: Junction,
}

impl Stop {
    #[inline(always)]
    pub(super) fn vertex(&self) -> VertexId {
        self.junction.vertex
    }
}

/// Replaces `stops` by the first of `rest`, in their exact order. Coincident vertices are never parted.
#[inline(never)]
pub(super) fn fetch<K: Kernel>(
    edges: &Edges<'_, K>,
    rest: &mut &mut [Keyed],
    scratch: &mut Vec<Keyed>,
    stops: &mut Vec<Stop>,
) {
    let count = rest.get(WINDOW).map_or(rest.len(), |last| {
        WINDOW + rest[WINDOW..].iter().take_while(|next| next.ties_with(*last)).count()
    });
    let window = rest.split_off_mut(..count).unwrap_or_default();
    break_ties(edges, window, scratch);
    stops.clear();
    stops.extend(window.iter().map(|keyed| {
        let junction = edges.junction(keyed.vertex());
        Stop { place: edges.place(junction.vertex), ahead: edges.place(junction.ahead()), junction }
    }));
}
