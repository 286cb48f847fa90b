//! Has the finished faces traced during the sweep, while their corners are still in the cache. The memory of a long sweep
//! is then little more than its result.
//!
//! Rounding needs marks only near the fragile places, and most sweeps note none. So the marks of one harvest are
//! dropped at the next, if the sweep has by then left those faces behind without a note.

use std::ops::Range;

use super::steps::State;
use crate::Kernel;
use crate::base::settings::Settings;
use crate::kernel::shadow_of;
use crate::sections::{Outline, Renumbering, Rounded};

/// A harvest waits for this many new corners, which fit a core's own cache.
pub(super) const CORNERS_PER_HARVEST: usize = 4096;
/// Rounding looks at the vertices within two reaches of a note, and at the edges within one of those.
const REACHES: f64 = 8.0;

pub(super) struct Harvest<S> {
    pub(super) traced: Outline<S>,
    /// The points whose marks have been dropped.
    pub(super) unmarked: Range<usize>,
    /// The heights of the slab's lower border, and of the sweep at the last harvest.
    pub(super) floor: f64,
    ceiling: f64,
    always_mark: bool,
    /// The number of corners at which the next one is due, and the least by which that grows.
    due: usize,
    step: usize,
    renumbering: Renumbering,
}

impl<S: Clone> Harvest<S> {
    /// Adds to `traced`, which is empty. A probe of the slabs has one as often as can be.
    pub(super) fn new(traced: Outline<S>, always_mark: bool, settings: &Settings) -> Self {
        let step = if settings.probe.slabs.is_some() { 0 } else { CORNERS_PER_HARVEST };
        Self {
            traced,
            unmarked: 0..0,
            floor: f64::NEG_INFINITY,
            ceiling: f64::NEG_INFINITY,
            always_mark: always_mark || settings.probe.check_invariants,
            due: step,
            step,
            renumbering: Renumbering::default(),
        }
    }

    /// Traces the ripe faces, if it is time. All crossings so far have been `rounded`.
    pub(super) fn reap<K: Kernel<Scalar = S>>(&mut self, state: &mut State<'_, K>, rounded: &mut Rounded<S>) {
        // A labeller that observes knows the crossings by their places in `rounded`.
        if state.sections.corner_count() < self.due || state.labels.observes || state.sides.is_plain {
            return;
        }
        let ripe = state.sections.ripe(&mut state.status.walled().map(|interval| interval.side));
        if let Some(ripe) = ripe {
            self.drop_needless_marks(state);
            let (vertices, before) = (state.sides.edges.vertices, self.traced.polygons.points.len());
            state.sections.trace_ripe(ripe.clone(), (vertices, rounded), &mut self.traced);
            let (new, added) = (&mut self.renumbering, self.traced.polygons.points.len() - before);
            state.sections.drop_ripe((ripe, added), vertices.limit(), new);
            new.thin_out(rounded);
            state.status.for_each_mut(|interval| new.restate(&mut interval.side, &mut interval.ends));
            self.ceiling = state.fragile.highest();
        }
        // What is left will be looked at again, so there must first be several times as much that is new.
        let left = state.sections.corner_count() + state.status.capacity() / 2;
        self.due = if self.step == 0 { 0 } else { self.step + 3 * left };
    }

    fn drop_needless_marks<K: Kernel<Scalar = S>>(&mut self, state: &State<'_, K>) {
        let (points, margin) = (&self.traced.polygons.points, REACHES * state.sides.reach);
        // Faces come in the order of their lowest points, and start at those.
        let Some(lowest) = points.get(self.unmarked.end) else { return };
        if self.unmarked.is_empty() && shadow_of(state.sides.edges.kernel, lowest)[1] <= self.floor + margin {
            // The slab below may have a note near these.
            self.unmarked = points.len()..points.len();
        } else if !self.always_mark
            && state.fragile.close_calls.is_empty()
            && state.fragile.previous_height() > self.ceiling + margin
        {
            self.unmarked.end = points.len();
            self.traced.marks.truncate(self.unmarked.start);
        }
    }
}
