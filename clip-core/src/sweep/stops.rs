//! Serves the vertices of a strip in the sweep's order, a few at a time.
//!
//! That order jumps about in memory. A loop that only fetches has many loads in flight at once, where the sweep
//! itself would wait for each in turn.

use clip_index::{Keyed, sort_keys};

use super::sort::{SHORT, sort_long_ties, vertex_of};
use super::strips::Strips;
use crate::Kernel;
use crate::base::index::VertexId;
use crate::edges::{Edges, Junction};
use crate::kernel::shadow_of;

/// About this many are fetched at a time, which keeps them and their points in the nearest cache.
const WINDOW: usize = 192;

/// A vertex, with what the sweep asks about it first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    /// The vertex's shadow.
    pub(super) at: [f64; 2],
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

#[derive(Debug, Default)]
pub(super) struct Stops {
    /// The strip's vertices in the order of their keys, and how many of them have been fetched.
    keyed: Vec<Keyed>,
    fetched: usize,
    scratch: Vec<Keyed>,
    window: Vec<Stop>,
}

impl Stops {
    /// Begins a strip.
    pub(super) fn load<K: Kernel>(&mut self, edges: &Edges<'_, K>, strips: &Strips, strip: usize) {
        strips.gather(edges, strip, &mut self.keyed);
        sort_keys(&mut self.keyed, &mut self.scratch);
        self.fetched = 0;
    }

    /// The next vertices, if any are left. Coincident ones come together, in the order of the input.
    #[inline(never)]
    pub(super) fn fetch<K: Kernel>(&mut self, edges: &Edges<'_, K>) -> &[Stop] {
        let rest = &mut self.keyed[self.fetched..];
        let count = rest.get(WINDOW).map_or(rest.len(), |last| {
            WINDOW + rest[WINDOW..].iter().take_while(|next| next.ties_with(*last)).count()
        });
        self.fetched += count;
        if count > SHORT {
            sort_long_ties(edges, &mut rest[..count], &mut self.scratch);
        }
        self.window.clear();
        self.window.extend(rest[..count].iter().map(|&keyed| {
            let junction = edges.junction(vertex_of(keyed));
            let [at, ahead] = edges.vertices.pair(junction.vertex, junction.ahead());
            Stop { at: shadow_of(edges.kernel, at), ahead: shadow_of(edges.kernel, ahead), junction }
        }));

        // Only short runs that share a key are still out of order.
        let is_lossless = edges.lossless;
        let precedes = |a: &Stop, b: &Stop| match is_lossless {
            true => (a.at[1] < b.at[1]) | ((a.at[1] == b.at[1]) & (a.at[0] < b.at[0])),
            false => a.at[1] <= b.at[1] && edges.compare(a.vertex(), b.vertex()).is_lt(),
        };
        let stops = &mut self.window[..];
        for next in 1..stops.len() {
            if precedes(&stops[next], &stops[next - 1]) {
                let (stop, mut hole) = (stops[next], next);
                while hole > 0 && precedes(&stop, &stops[hole - 1]) {
                    stops[hole] = stops[hole - 1];
                    hole -= 1;
                }
                stops[hole] = stop;
            }
        }
        stops
    }
}
