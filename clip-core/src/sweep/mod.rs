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
mod queue;
mod sides;
mod slabs;
mod sort;
mod status;
mod stops;

use std::sync::atomic::AtomicU64;

use self::fragile::Fragile;
use self::handler::Batch;
use self::queue::{Due, Waiting};
use self::sort::Keyed;
use self::status::Status;
use self::stops::Stop;
use crate::edges::{Chains, Edge, Edges};
use crate::index::{ChainId, EdgeId, IntervalId, Table, VertexId};
use crate::labels::{Dispatch, Forest, Labeller};
use crate::sections::{Outline, Rounded, Sections, Tracer};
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

/// A horizontal band of the plane, and all that one thread needs to sweep it.
#[derive(Debug)]
struct Slab<S> {
    /// The first point of this slab and of the next, where they exist.
    borders: [Option<VertexId>; 2],
    vertices: Vec<Keyed>,
    /// The edges that start below the slab and reach into it.
    entering: Vec<Edge>,
    scratch: Vec<Keyed>,
    stops: Vec<Stop>,
    status: Status,
    /// Where each chain's wall last was. It still is if that interval has the chain's current edge.
    interval_of: Table<ChainId, IntervalId>,
    waiting: Waiting,
    batch: Option<Box<Batch>>,
    fragile: Fragile,
    sections: Sections,
    rounded: Rounded<S>,
    /// The entries of `rounded` that need exact arithmetic. That waits until the limit is known to hold.
    deferred: Vec<(u32, [EdgeId; 2])>,
}

impl<S> Default for Slab<S> {
    fn default() -> Self {
        let (vertices, entering, scratch, status, interval_of, waiting) = Default::default();
        let (borders, stops, batch, fragile, sections, rounded, deferred) = Default::default();
        Self {
            borders,
            vertices,
            entering,
            scratch,
            stops,
            status,
            interval_of,
            waiting,
            batch,
            fragile,
            sections,
            rounded,
            deferred,
        }
    }
}

impl<S> AsRef<Sections> for Slab<S> {
    fn as_ref(&self) -> &Sections {
        &self.sections
    }
}

impl<S> AsMut<Sections> for Slab<S> {
    fn as_mut(&mut self) -> &mut Sections {
        &mut self.sections
    }
}

impl<S> AsRef<Rounded<S>> for Slab<S> {
    fn as_ref(&self) -> &Rounded<S> {
        &self.rounded
    }
}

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
    /// The crossings that are not yet in `total`, which all slabs share.
    crossings: u64,
    total: &'a AtomicU64,
    settings: &'a Settings,
}

/// What is to be done about rounding.
#[derive(Clone, Copy)]
pub(crate) struct Watch {
    /// Heights at which a vertex is this close to an edge are noted.
    pub(crate) reach: f64,
    /// Whether marks are wanted even if no crossing moves.
    pub(crate) always_mark: bool,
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
    let blocks =
        slabs::divide(&edges, &if labeller.observes() { settings.in_one_slab() } else { *settings }, slabs);
    let total = AtomicU64::new(0);
    let sweep_slab = |number, slab: &mut Slab<K::Scalar>, labeller: &mut L| {
        slab.gather(&edges, &blocks);
        let mut sweep = Sweep::new(edges, std::mem::take(slab), labeller, watch, &total, settings);
        let outcome = sweep.run(number);
        *slab = sweep.slab;
        outcome
    };
    let mut clones = Vec::new();
    if let [whole] = &mut slabs[..] {
        sweep_slab(0, whole, labeller)?;
    } else {
        let outcomes = parallel::map(slabs, |number, slab| {
            let mut clone = labeller.clone();
            let outcome = sweep_slab(number, slab, &mut clone);
            // The thread's next slab can have this memory, which is already paged in.
            (slab.vertices, slab.scratch, slab.status, slab.interval_of) = Default::default();
            outcome.map(|()| clone)
        });
        clones = outcomes.into_iter().collect::<Result<_, Error>>()?;
    }
    if slabs.iter().any(|slab| !slab.deferred.is_empty()) {
        parallel::map(slabs, |_, slab| slab.round_deferred(&edges)).into_iter().collect::<Result<(), _>>()?;
    }

    let mut first = 0;
    outline.fragile_heights.clear();
    for slab in slabs.iter_mut() {
        slab.rounded.first = first;
        first += slab.rounded.points.len() as u32;
        outline.fragile_heights.append(&mut slab.fragile.heights);
    }
    outline.crossings = total.into_inner();
    outline.moved = slabs.iter().any(|slab| slab.rounded.moved.contains(&true));
    let marked = watch.always_mark || (outline.moved && !outline.fragile_heights.is_empty());
    tracer.trace(edges.points, slabs, marked, settings.threads, outline);
    if !clones.is_empty() {
        labeller.adopt(&clones, &mut outline.classes, |polygon| tracer.slab_of(polygon));
        parallel::for_each(slabs, |_, slab| *slab = Slab::default());
    }
    Ok(())
}

impl<S: Clone + PartialOrd> Slab<S> {
    fn round_deferred<K: Kernel<Scalar = S>>(&mut self, edges: &Edges<'_, K>) -> Result<(), Error> {
        let kernel = edges.kernel;
        let rounds = kernel.spacing(edges.magnitude) > 0.0;
        for (at, pair) in self.deferred.drain(..) {
            let (at, crossing) = (at as usize, edges.crossing(pair.map(|id| edges.edge(id))));
            let point = crossing.round(kernel)?;
            self.rounded.moved[at] = rounds && kernel.compare_crossing_to_point(&crossing, &point).is_ne();
            self.rounded.points[at] = point;
        }
        Ok(())
    }
}
