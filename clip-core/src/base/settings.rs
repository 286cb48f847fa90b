//! The limits and switches that an engine hands to every stage.

use std::cmp::Ordering;

use crate::{Error, Monitor, parallel};

/// The default of [`Engine::with_max_crossings`](crate::Engine::with_max_crossings).
///
/// Input with more is refused before the sweep has asked for 4 GB, with any kernel.
pub const DEFAULT_MAX_CROSSINGS: u64 = 16_000_000;

/// With the limit on vertices, this keeps every index within 32 bits.
pub(crate) const MOST_CROSSINGS: u64 = 500_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) max_crossings: u64,
    /// The most threads to divide an operation for.
    pub(crate) threads: usize,
    /// Polygons with less area are dropped.
    pub(crate) min_area: f64,
    pub(crate) drops_collinear: bool,
    pub(crate) ignores_epsilon: bool,
    /// Whether to do without every shortcut.
    pub(crate) is_plain: bool,
    pub(crate) monitor: Option<Monitor>,
    pub(crate) probe: Probe,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_crossings: DEFAULT_MAX_CROSSINGS,
            threads: usize::MAX,
            min_area: 0.0,
            drops_collinear: false,
            ignores_epsilon: false,
            is_plain: false,
            monitor: None,
            probe: Probe::default(),
        }
    }
}

impl Settings {
    /// Fails if the job has been cancelled. Every long loop asks this.
    #[inline]
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.monitor.as_ref().is_some_and(Monitor::is_cancelled) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// [`Settings::check`], after saying what share of the work is done.
    #[inline]
    pub(crate) fn report(&self, share: f64) -> Result<(), Error> {
        self.monitor.iter().for_each(|monitor| monitor.report(share));
        self.check()
    }

    /// An unstable sort that can be cancelled.
    #[inline(never)]
    pub(crate) fn sort<T>(&self, items: &mut [T], order: &dyn Fn(&T, &T) -> Ordering) -> Result<(), Error> {
        self.check()?;
        if self.monitor.is_none() || items.len() <= SORTED_AT_ONCE {
            items.sort_unstable_by(order);
            return Ok(());
        }
        let (low, _, high) = items.select_nth_unstable_by(items.len() / 2, order);
        self.sort(low, order).and_then(|()| self.sort(high, order))
    }

    /// For a step that takes the work from one share to another.
    #[inline]
    pub(crate) fn for_step(&self, from: f64, to: f64) -> Self {
        Self { monitor: self.monitor.as_ref().map(|monitor| monitor.part(from, to)), ..*self }
    }

    pub(crate) fn in_one_slab(&self) -> Self {
        Self { threads: 1, probe: Probe { slabs: None, ..self.probe }, ..self.clone() }
    }

    /// Whether input that cannot matter may be dropped.
    pub(crate) fn sheds(&self) -> bool {
        !self.is_plain && self.probe.shed != Some(false)
    }

    /// Whether small input may do without the sweep. A probe of the sweep would learn nothing from that.
    pub(crate) fn goes_direct(&self) -> bool {
        self.sheds() && self.probe.slabs.is_none() && !self.probe.check_invariants && !self.probe.stages
    }

    /// Whether a probe wants all that can be done with borrowed rings to be done.
    pub(crate) fn forces_loans(&self) -> bool {
        self.sheds() && self.probe.borrows && self.probe.shed.is_some()
    }

    /// Into how many shares to divide a plain pass over some points.
    pub(crate) fn shares(&self, points: usize) -> usize {
        self.probe.slabs.map_or_else(|| parallel::shares(points, self.threads), |slabs| slabs.clamp(1, 3))
    }

    /// How many threads are to take so many shares of a job. Where the shares are few, `each` may use those left over.
    pub(crate) fn threads_for(&self, shares: usize, each: &mut Self) -> usize {
        if shares <= 1 || self.threads <= 1 {
            return 1;
        }
        let available = parallel::threads().min(self.threads);
        each.threads = (available / shares).max(1);
        available.min(shares)
    }

    /// The most bends that snapping may make. A low limit on crossings is not meant for these.
    pub(crate) fn max_bends(&self) -> u64 {
        self.probe.max_bends.unwrap_or(self.max_crossings.max(DEFAULT_MAX_CROSSINGS))
    }

    /// For results that are only steps towards an answer.
    pub(crate) fn untidied(&self) -> Self {
        Self { min_area: 0.0, drops_collinear: false, ..self.clone() }
    }

    /// For sweeps of our own results, whose crossings are not the user's.
    pub(crate) fn without_limit(&self) -> Self {
        Self { max_crossings: MOST_CROSSINGS, ..self.clone() }
    }
}

/// So many items are sorted in a few milliseconds.
const SORTED_AT_ONCE: usize = 1 << 15;

/// Switches that take small inputs down paths that they would not meet. Not part of the stable API.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(not(feature = "unstable-probe"), allow(unreachable_pub, dead_code))]
pub struct Probe {
    /// Divide the plane into this many slabs, as far as there are vertices to put borders at.
    pub slabs: Option<usize>,
    /// Assert the sweep's invariants after every event.
    pub check_invariants: bool,
    /// Turn to the last resort after this many rounds of snapping, if it has a coarser grid to offer.
    pub snap_rounds: Option<u32>,
    /// Refuse a result that snapping would bend more often than this.
    pub max_bends: Option<u64>,
    /// Whether to drop input that cannot matter, whatever it costs.
    pub shed: Option<bool>,
    /// If shedding is forced, also solve clusters and cancel shared borders, before any pile is looked for.
    pub borrows: bool,
    /// Sweep borrowed rings where they are, whatever could be shed. With `borrows`, halve their shared borders.
    pub stays: bool,
    /// Unite each source in stages, as if it were a bundle.
    pub stages: bool,
    /// The same as [`Engine::with_plain_sweep`](crate::Engine::with_plain_sweep).
    pub plain: bool,
}

#[cfg(test)]
mod tests {
    use super::{Error, Monitor, SORTED_AT_ONCE, Settings};

    #[test]
    fn monitored_sort_sorts_until_it_is_cancelled() {
        let monitor = Monitor::new();
        let settings = Settings { monitor: Some(monitor.clone()), ..Settings::default() };
        let count = 5 * SORTED_AT_ONCE;
        let mut items: Vec<usize> = (0..count).map(|at| at * 7919 % count).collect();
        assert_eq!(settings.sort(&mut items, &Ord::cmp), Ok(()));
        assert!(items.iter().copied().eq(0..count));
        let cancel = |a: &usize, b: &usize| {
            monitor.cancel();
            b.cmp(a)
        };
        assert_eq!(settings.sort(&mut items, &cancel), Err(Error::Cancelled));
    }
}
