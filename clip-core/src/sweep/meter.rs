//! Counts a slab's work, for the limit on crossings and for the monitor.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::Error;
use crate::base::settings::Settings;

/// A slab reports after about this many events, or for a probe of the slabs after a few.
const EVENTS_PER_REPORT: u64 = 4096;
const EVENTS_PER_PROBE: u64 = 3;

/// Fewer crossings than this take too little memory to be worth counting ahead.
const FEW_CROSSINGS: u64 = 1 << 18;

/// Counts all crossings in a sweep that builds nothing, and fails if there are too many.
pub(super) type CountAhead<'a> = &'a (dyn Fn() -> Result<(), Error> + Sync);

/// What all slabs have reported.
pub(super) struct Totals<'a> {
    vertices: AtomicU64,
    crossings: AtomicU64,
    /// For a sweep that would run out of memory before it reached the limit.
    count_ahead: Option<CountAhead<'a>>,
    counted: OnceLock<Result<(), Error>>,
}

impl<'a> Totals<'a> {
    pub(super) fn new(count_ahead: Option<CountAhead<'a>>) -> Self {
        Self { vertices: 0.into(), crossings: 0.into(), count_ahead, counted: OnceLock::new() }
    }

    pub(super) fn crossings(&self) -> u64 {
        self.crossings.load(Relaxed)
    }
}

pub(super) struct Meter<'a> {
    /// The vertices and the crossings since the last report.
    pub(super) vertices: u64,
    pub(super) crossings: u64,
    /// Whether the limit on crossings is near, or will be broken at this rate. Building the result may then be in vain.
    pub(super) fears_refusal: bool,
    period: u64,
    pub(super) settings: &'a Settings,
    /// The vertices and the crossings that this slab has reported.
    reported: [u64; 2],
    totals: &'a Totals<'a>,
    all_vertices: u64,
}

impl<'a> Meter<'a> {
    pub(super) fn new(totals: &'a Totals<'a>, settings: &'a Settings, all_vertices: usize) -> Self {
        let all_vertices = all_vertices as u64;
        Self {
            vertices: 0,
            crossings: 0,
            fears_refusal: false,
            period: if settings.probe.slabs.is_some() { EVENTS_PER_PROBE } else { EVENTS_PER_REPORT },
            settings,
            reported: [0; 2],
            totals,
            all_vertices,
        }
    }

    #[inline(always)]
    pub(super) fn is_due(&self) -> bool {
        self.vertices + self.crossings >= self.period
    }

    /// Adds to the totals, and fails if there are too many crossings or the job is cancelled.
    pub(super) fn report(&mut self) -> Result<(), Error> {
        let (vertices, crossings) = (std::mem::take(&mut self.vertices), std::mem::take(&mut self.crossings));
        let limit = self.settings.max_crossings;
        let met = self.totals.crossings.fetch_add(crossings, Relaxed) + crossings;
        if met > limit {
            return Err(Error::TooManyCrossings { limit, are_bends: false });
        }
        self.reported = [self.reported[0] + vertices, self.reported[1] + crossings];
        self.fears_refusal =
            met > limit / 4 || self.reported[1] * self.all_vertices > limit * self.reported[0].max(1);
        if met > FEW_CROSSINGS
            && self.fears_refusal
            && let Some(count) = self.totals.count_ahead
        {
            self.totals.counted.get_or_init(count).clone()?;
        }
        if self.settings.monitor.is_none() {
            return Ok(());
        }
        let passed = self.totals.vertices.fetch_add(vertices, Relaxed) + vertices;
        self.settings.report(passed as f64 / self.all_vertices as f64)
    }
}
