//! Van Krieken's batched sweep, from bottom to top, with every decision exact.
//!
//! A level line rises over the plane. The edges that it cuts are its *walls*, and they divide it into *intervals*.
//! These change only at an *event*: a vertex, or a point where walls cross. Points are ordered by (y, x), so a
//! horizontal edge rises to the right like any other.
//!
//! ```text
//!      \         |   /
//!   ----\--------|--/----   the sweep line: three walls, four intervals
//!        \       | /
//!         \      |/
//!                *          an event
//! ```
//!
//! A crossing is never rounded before the sweep is past it, and a wall always keeps its input edge as its line.
//!
//! Read the *plain* sweep first. It is the reference, and has no shortcut:
//!
//! 1. `line` has the main loop, which takes the events in order.
//! 2. `batch` finds the walls that arrive at an event and those that leave, by asking the kernel through `sides`.
//! 3. `steps` labels the new intervals, links the result's boundaries, and replaces the walls in the `status`.
//! 4. `queue` asks the kernel whether the walls that are now neighbours cross, and keeps those crossings in order.
//!
//! The usual sweep is the same code with shortcuts before it, none of which changes a bit: filters in `sides` and
//! `queue`, `lone` events that need no batch, notes of the `fragile` places, so that rounding looks only there, and a
//! `harvest` of the faces that are finished.
//!
//! It also takes a large input in horizontal bands, the *strips*. A *slab* is the strips that one thread sweeps in a row.

mod batch;
mod border;
mod few;
mod fragile;
mod harvest;
mod heap;
#[cfg(feature = "unstable-probe")]
mod invariants;
mod line;
mod lone;
mod meter;
mod new_vertices;
mod plan;
mod queue;
#[cfg(feature = "unstable-record")]
mod record;
pub(crate) mod scratch;
mod sides;
mod sort;
mod status;
mod steps;
mod stops;
mod strips;

use self::harvest::{CORNERS_PER_HARVEST, Harvest};
use self::line::{Desk, SweepLine};
use self::meter::Totals;
use self::new_vertices::PutOff;
use self::plan::Plan;
use self::strips::Strips;
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::labels::{Boolean, Labeller};
use crate::sections::{CloseCalls, Outline, Slab, Tracer};
use crate::{Error, Kernel, Operation, parallel};

/// The memory of a sweep, which the next one can use again.
#[derive(Debug, Default)]
pub(crate) struct Buffers {
    desk: Desk,
    tracer: Tracer,
}

impl Buffers {
    /// For how many vertices of a result there is room.
    pub(crate) fn capacity(&self) -> usize {
        self.desk.sections.capacity().max(self.desk.origins.capacity()).max(self.desk.waiting.capacity())
    }
}

/// What the sweep records for rounding.
#[derive(Clone, Copy)]
pub(crate) struct RoundingWatch {
    /// Where a vertex is this close to an edge, that is noted.
    pub(crate) reach: f64,
    /// Whether to record where each vertex came from, even if no crossing moves.
    pub(crate) always_mark: bool,
}

impl RoundingWatch {
    /// For a sweep whose result is not rounded.
    pub(crate) const NOTHING: Self = Self { reach: 0.0, always_mark: false };
}

/// Sweeps `edges` and writes the result's faces to `outline`.
#[inline(never)]
pub(crate) fn sweep<K: Kernel>(
    edges: Edges<'_, K>,
    labeller: &mut dyn Labeller,
    watch: RoundingWatch,
    settings: &Settings,
    Buffers { desk, tracer }: &mut Buffers,
    outline: &mut Outline<K::Scalar>,
) -> Result<(), Error> {
    settings.check()?;
    // Without a plan there is one strip, and one slab.
    let plan = if settings.is_plain { None } else { Plan::new(&edges, labeller, settings) };
    let threads = plan.as_ref().map_or(1, |plan| plan.threads);
    let has_slabs = parallel::CAN_DIVIDE && plan.as_ref().is_some_and(|plan| plan.has_slabs);
    let strips = plan.map(|plan| Strips::new(&edges, &plan, settings)).unwrap_or_default();
    let count = || count_crossings(edges, settings);
    let totals = Totals::new(labeller.makes_many_faces().then_some(&count));
    let sweep_slab =
        |desk: &mut Desk, labeller: &mut dyn Labeller, traced, own: &mut dyn Iterator<Item = usize>| {
            desk.sections.reset(edges.swept.min(2 * CORNERS_PER_HARVEST));
            let harvest = Harvest::new(traced, watch.always_mark, settings);
            SweepLine::run(&edges, desk, labeller, (watch.reach, harvest), (&totals, settings), &strips, own)
        };
    if has_slabs {
        let with_fork = |desk: &mut Desk, own: &mut dyn Iterator<Item = usize>| {
            let mut fork = labeller.fork().expect("the plan has slabs only for a labeller that forks");
            sweep_slab(desk, &mut *fork, Outline::default(), own).map(|swept| (swept, fork.take_sets()))
        };
        let ((mut slabs, mut deferred), sets): ((Vec<_>, Vec<_>), Vec<_>) =
            in_slabs(&strips, threads, settings.probe.slabs, with_fork)?.into_iter().unzip();
        trace(&edges, (&mut slabs, &mut deferred), tracer, watch, threads, settings, outline)?;
        labeller.adopt(&sets, &mut outline.classes, &|polygon| tracer.slab_of(polygon));
    } else {
        // The outline's memory travels with the slab, and `trace` takes it back.
        outline.clear();
        let (slab, deferred) = sweep_slab(desk, labeller, std::mem::take(outline), &mut (0..strips.count()))?;
        let mut slabs = [slab];
        trace(&edges, (&mut slabs, &mut [deferred]), tracer, watch, 1, settings, outline)?;
        slabs.into_iter().for_each(|slab| desk.take_back(slab));
    }
    outline.crossings = totals.crossings();
    Ok(())
}

/// Fails if the edges cross too often. It builds nothing, so it needs no memory for the crossings.
#[cold]
fn count_crossings<K: Kernel>(edges: Edges<'_, K>, settings: &Settings) -> Result<(), Error> {
    // All parts are of the second operand, and there is no first.
    let mut nothing = Boolean::new(Operation::Intersection, &[]);
    let (settings, watch) = (settings.for_step(0.0, 0.0).in_one_slab(), RoundingWatch::NOTHING);
    sweep(edges, &mut nothing, watch, &settings, &mut Buffers::default(), &mut Outline::default())
}

/// Runs `task` on the strips of each slab. Unless their number is `forced`, slabs form as threads fall idle.
fn in_slabs<M: Default, R: Send>(
    strips: &Strips,
    threads: usize,
    forced: Option<usize>,
    task: impl Fn(&mut M, &mut dyn Iterator<Item = usize>) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let Some(count) = forced else {
        let cost = |strip| strips.cost_of_starting(strip);
        return parallel::in_stretches(strips.count(), threads, cost, |memory, own| task(memory, own));
    };
    let (count, mut memory) = (count.clamp(1, strips.count()), M::default());
    (0..count).map(|at| task(&mut memory, &mut parallel::part(strips.count(), count, at))).collect()
}

/// Rounds the crossings that were put off, and joins the slabs' corners into polygons.
fn trace<K: Kernel>(
    edges: &Edges<'_, K>,
    (slabs, deferred): (&mut [Slab<K::Scalar>], &mut [PutOff]),
    tracer: &mut Tracer,
    watch: RoundingWatch,
    threads: usize,
    settings: &Settings,
    outline: &mut Outline<K::Scalar>,
) -> Result<(), Error> {
    let mut close_calls = CloseCalls::default();
    for (slab, deferred) in slabs.iter_mut().zip(deferred) {
        deferred.round(edges, &mut slab.rounded, threads, settings)?;
        close_calls.append(&mut slab.traced.close_calls);
    }
    let moved = slabs.iter().any(|slab| slab.rounded.has_moved());
    let marked = watch.always_mark || (moved && !close_calls.is_empty());
    tracer.trace(edges.vertices, slabs, marked, threads, settings, outline)?;
    (outline.moved, outline.close_calls) = (moved, close_calls);
    Ok(())
}
