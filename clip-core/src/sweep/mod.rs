//! Van Krieken's batched sweep, bottom to top, with every decision exact.
//!
//! Points are ordered by (y, x), so a horizontal edge rises to the right like any other. A crossing is
//! never rounded before the sweep is past it, and a wall always keeps its input edge as its line.

mod border;
mod crossings;
mod events;
mod fast;
mod fragile;
mod handler;
#[cfg(feature = "unstable-probe")]
mod invariants;
mod plan;
mod queue;
mod sides;
mod slab;
mod sort;
mod status;
mod stops;
mod strips;

use std::sync::atomic::AtomicU64;

use self::plan::Plan;
use self::queue::Due;
use self::slab::Slab;
use self::strips::Strips;
use crate::edges::{Chains, Edges};
use crate::index::IntervalId;
use crate::labels::{Dispatch, Forest, Labeller};
use crate::sections::{Outline, Tracer};
use crate::settings::Settings;
use crate::{Error, Kernel, parallel};

/// The memory of a sweep, which the next one can use again.
#[derive(Debug)]
pub(crate) struct Buffers<S> {
    slabs: Vec<Slab<S>>,
    tracer: Tracer,
}

impl<S> Default for Buffers<S> {
    fn default() -> Self {
        Self { slabs: Vec::new(), tracer: Tracer::default() }
    }
}

/// [`Buffers`], and those of the edges.
pub(crate) type Memory<S> = (Chains, Buffers<S>);

/// The sweep of one slab.
struct Sweep<'a, K: Kernel> {
    edges: Edges<'a, K>,
    slab: Slab<K::Scalar>,
    labeller: Dispatch<'a>,
    forest: Forest,
    due: Due<'a, K::Scalar>,
    /// The interval right of the last event.
    finger: IntervalId,
    /// The distance within which a point and a wall are close. It is at least the filters' resolution.
    reach: f64,
    resolution: f64,
    /// The kernel's widest cell.
    cell: f64,
    /// The vertices and the crossings that are not yet in `total`, which all slabs share.
    vertices: u64,
    crossings: u64,
    total: &'a Totals,
    /// The vertices and the crossings that this slab has added to `total`.
    passed: [u64; 2],
    /// Whether the limit on crossings will be broken at this rate. Rounding them would then be in vain.
    expects_refusal: bool,
    settings: &'a Settings,
}

/// What all slabs have passed so far.
#[derive(Default)]
struct Totals {
    vertices: AtomicU64,
    crossings: AtomicU64,
}

/// What is to be done about rounding.
#[derive(Clone, Copy)]
pub(crate) struct Watch {
    /// Heights at which a vertex is this close to an edge are noted.
    pub(crate) reach: f64,
    /// Whether marks are wanted even if no crossing moves.
    pub(crate) always_mark: bool,
}

impl Watch {
    /// For a sweep whose result is not rounded.
    pub(crate) const NOTHING: Self = Self { reach: 0.0, always_mark: false };
}

/// Sweeps `edges` and writes the faces of every class but the void to `outline`.
pub(crate) fn sweep<K: Kernel, L: Labeller + Clone>(
    edges: Edges<'_, K>,
    labeller: &mut L,
    watch: Watch,
    settings: &Settings,
    buffers: &mut Buffers<K::Scalar>,
    outline: &mut Outline<K::Scalar>,
) -> Result<(), Error> {
    let Buffers { slabs, tracer } = buffers;
    let settings = &if labeller.observes() { settings.in_one_slab() } else { settings.clone() };
    settings.check()?;
    let plan = Plan::new(&edges, settings);
    let threads = plan.as_ref().map_or(1, |plan| plan.threads);
    let has_slabs = plan.is_some() && (threads > 1 || settings.probe.slabs.is_some());
    let strips = plan.map(|plan| Strips::new(&edges, &plan, has_slabs, settings)).unwrap_or_default();
    let total = Totals::default();
    let sweep_slab = |slab, labeller: &mut L, own: &mut dyn Iterator<Item = usize>| {
        let mut sweep = Sweep::new(edges, slab, labeller, watch, &total, settings);
        sweep.run(&strips, own).map(|()| sweep.slab)
    };
    let mut clones = Vec::new();
    if has_slabs {
        let with_clone = |spare: &mut Option<Slab<K::Scalar>>, own: &mut dyn Iterator<Item = usize>| {
            let mut clone = labeller.clone();
            // A thread's first slab is about its share of the work, and its later ones are short.
            let share = if spare.is_none() { threads } else { strips.count() };
            let mut slab = spare.take().unwrap_or_default();
            slab.sections.reset(edges.points.len() / share);
            let mut slab = sweep_slab(slab, &mut clone, own)?;
            *spare = Some(slab.take_spare());
            Ok((slab, clone))
        };
        (*slabs, clones) = in_slabs(&strips, threads, settings.probe.slabs, with_clone)?.into_iter().unzip();
    } else {
        let mut whole = slabs.drain(..).next().unwrap_or_default();
        whole.sections.reset(edges.points.len());
        let whole = sweep_slab(whole, labeller, &mut (0..strips.count()))?;
        slabs.reserve_exact(1);
        slabs.push(whole);
    }
    if slabs.iter().any(|slab| !slab.deferred.is_empty()) {
        slabs.iter_mut().try_for_each(|slab| slab.round_deferred(&edges, threads, settings))?;
    }

    let mut first = 0;
    outline.fragile_heights.clear();
    for slab in slabs.iter_mut() {
        slab.rounded.first = first;
        first += slab.rounded.points.len() as u32;
        outline.fragile_heights.append(&mut slab.fragile.heights);
    }
    outline.crossings = total.crossings.into_inner();
    outline.moved = slabs.iter().any(|slab| slab.rounded.moved.contains(&true));
    let marked = watch.always_mark || (outline.moved && !outline.fragile_heights.is_empty());
    tracer.trace(edges.points, slabs, marked, threads, outline);
    if has_slabs {
        labeller.adopt(&clones, &mut outline.classes, |polygon| tracer.slab_of(polygon));
        parallel::for_each(threads, slabs, |slab| *slab = Slab::default());
        slabs.clear();
    }
    Ok(())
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
