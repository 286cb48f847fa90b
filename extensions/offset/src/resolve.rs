//! Turns a raw outline into a region, at a cost that does not follow the outline's crossings.
//!
//! One sweep has a budget of a few crossings for each vertex. An outline that needs more is a crowd.
//! Its runs are united in small groups of neighbours, and those in larger ones, so that what is buried is gone before it
//! can cross much.

use clip_core::{Engine, Error, FillRule, Kernel, Operation, Region};

use crate::circuit::FrontCircuit;
use crate::ground::spread;
use crate::order::by_place;
use crate::outline::{Back, Front, RawOutline};
use crate::painter::placing;
use crate::paths::{Polyline, Polylines};
use crate::space::Space;
use crate::trace::{ArcDetail, FrontTracer};
use crate::{Join, Offset};

/// The crossings that the single sweep may meet: so many for each vertex, and so many besides.
const CROSSINGS_PER_VERTEX: u64 = 3;
const SPARE_CROSSINGS: u64 = 512;

/// Rings whose boxes lie this deep on each other are either nested or a crowd, which far fewer crossings tell apart.
const PILE_DEPTH: f64 = 16.0;
const VERTICES_PER_CROSSING_IN_A_PILE: u64 = 8;

/// How many runs, and how many regions, are united in one sweep.
const RUNS_PER_SWEEP: usize = 4;
const REGIONS_PER_SWEEP: usize = 8;

/// By how many cells a region reaches into the runs along it. Each level of unions moves those by less than one.
const SEAM: f64 = 32.0;

/// Draws an outline, as a crowd or not, unless its arcs need more than they are allowed.
pub(crate) type Draw<'a, S> = &'a dyn Fn(bool) -> Result<Option<RawOutline<S>>, Error>;

/// `None` if `draw` gives no outline.
pub(crate) fn resolve<W: Kernel + Clone>(
    space: &Space<W>,
    draw: Draw<'_, W::Scalar>,
) -> Result<Option<Region<W::Scalar>>, Error> {
    let (engine, Some(outline)) = (&space.engine, draw(false)?) else { return Ok(None) };
    let vertices = outline.rings.points.len() as u64;
    let is_piled =
        || outline.rings.paths.len() as f64 > PILE_DEPTH && depth(space, &outline.rings) > PILE_DEPTH;
    let budget = SPARE_CROSSINGS
        + if is_piled() {
            vertices / VERTICES_PER_CROSSING_IN_A_PILE
        } else {
            CROSSINGS_PER_VERTEX * vertices
        };
    let whole = outline.rings.pool(&outline.rings.paths, outline.fill);
    if let Some(region) =
        engine.within_budget(budget.min(engine.max_crossings()), |tight| tight.repair(&whole))?
    {
        return Ok(Some(region));
    }
    drop(outline);
    draw(true)?.map(|crowd| unite_crowd(space, &crowd)).transpose()
}

fn unite_crowd<W: Kernel + Clone>(
    space: &Space<W>,
    outline: &RawOutline<W::Scalar>,
) -> Result<Region<W::Scalar>, Error> {
    let engine = &space.engine;
    let middle = |run: &Polyline| {
        let bounds = space.bounds(outline.rings.of(run));
        [0, 1].map(|axis| bounds.low[axis] / 2.0 + bounds.high[axis] / 2.0)
    };
    let runs = by_place(&Vec::from_iter(&outline.rings.paths), middle, RUNS_PER_SWEEP, &|| space.check())?;
    let runs = Vec::from_iter(runs.into_iter().cloned());
    let unite =
        |engine: &Engine<W>, runs: &[Polyline]| engine.repair(&outline.rings.pool(runs, FillRule::Positive));
    let pieces = in_stages(&engine.for_step(0.0, 0.8), Operation::Union, &runs, RUNS_PER_SWEEP, &unite)?;

    let Some((cores, reaches)) = outline.cores.as_ref().filter(|(cores, _)| !cores.paths.is_empty()) else {
        return Ok(pieces);
    };
    let core = with_seams(space, cores, reaches, outline.fill)?;
    let operation = if outline.fill == FillRule::Positive { Operation::Union } else { Operation::Difference };
    engine.for_step(0.8, 1.0).apply(operation, &core.rings.pool(&core.rings.paths, core.fill), &pieces)
}

/// How many of the rings' boxes cover a point of the box around them all, on average.
fn depth<W: Kernel>(space: &Space<W>, rings: &Polylines<W::Scalar>) -> f64 {
    let boxes: Vec<_> = rings.paths.iter().map(|ring| space.bounds(rings.of(ring))).collect();
    let whole = clip_index::Bounds::around(boxes.iter().flat_map(|bounds| [bounds.low, bounds.high]));
    boxes.iter().map(|bounds| bounds.size(0) / whole.size(0) * (bounds.size(1) / whole.size(1))).sum()
}

/// What a stage makes of a few items.
type First<'a, W, T> = &'a (dyn Fn(&Engine<W>, &[T]) -> Result<Region<<W as Kernel>::Scalar>, Error> + Sync);

/// The union or intersection of what `first` makes of groups of at most `group` items.
pub(crate) fn in_stages<W: Kernel + Clone, T: Sync>(
    engine: &Engine<W>,
    operation: Operation,
    items: &[T],
    group: usize,
    first: First<'_, W, T>,
) -> Result<Region<W::Scalar>, Error> {
    if items.len() <= group {
        return first(engine, items);
    }
    let parts: Vec<&[T]> = items.chunks(items.len().div_ceil(REGIONS_PER_SWEEP).max(group)).collect();
    let stage = |engine: &Engine<W>, part: &&[T]| in_stages(engine, operation, part, group, first);
    let regions = spread(&engine.for_step(0.0, 0.9), &parts, stage)?;
    let engine = engine.for_step(0.9, 1.0);
    match operation {
        // Valid regions can share one winding number, which is quicker.
        Operation::Union => engine.repair(&clip_core::Pooled::new(&regions, FillRule::Positive)),
        _ => engine.apply_all(operation, &regions),
    }
}

/// The outline of the region, grown by a [`SEAM`].
fn with_seams<W: Kernel>(
    space: &Space<W>,
    cores: &Polylines<W::Scalar>,
    reaches: &[f64],
    fill: FillRule,
) -> Result<RawOutline<W::Scalar>, Error> {
    let brush = Offset::new().with_join(Join::MitreOrBevel).with_mitre_limit(2.0)?.brush(0.0, f64::INFINITY);
    let (mut tracer, mut front, mut outline) =
        (FrontTracer::new(&brush, ArcDetail::default()), Front::default(), RawOutline::new(fill, false));
    let sites = (space, &cores.points[..]);
    for (path, reach) in cores.paths.iter().zip(reaches) {
        let cell = space.kernel().spacing(space.bounds(cores.of(path)).magnitude() + reach);
        let mut circuit = FrontCircuit::new(&sites, &[], (SEAM * cell).min(reach / 2.0));
        circuit.load(path, path.points.clone(), false);
        circuit.go_round(false, true);
        tracer.trace(&circuit, &mut front)?;
        outline.add(&front, Back::Whole, placing(space, &cores.points))?;
    }
    Ok(outline)
}
