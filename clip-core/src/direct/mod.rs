//! A shortcut for small input, which needs no sweep: Greiner and Hormann's method behind a filter.
//!
//! Their method puts each crossing into both of its rings, and then walks along the rings, changing over at every
//! crossing. It is only right if no vertex is on an edge. So the filter first shows that the input is *clear*:
//!
//! - Each vertex and each crossing is further than the [`clearance`](Scale::clearance) from every edge that it is not on.
//! - Edges cross only those of the other operand, and every ring bounds its operand.
//!
//! The result's rings then never touch, but for the two halves of an xor, and rounding has nothing to repair. They are
//! put in the sweep's order, so they have its bits. On any doubt this path gives up, and the input is swept.
//!
//! | Step | Module | What happens |
//! |---|---|---|
//! | 1 | `sketch` | The rings are taken as their shadows |
//! | 2 | `pairs` | Each ring is shown to be simple, and edges whose boxes meet to be clearly apart, or to cross |
//! | 3 | `corners` | The crossings are rounded, and put in order along each ring |
//! | 4 | `walk` | The rings are followed from crossing to crossing, and what that gives is sorted into polygons |
//!
//! Large input may fall apart into `clusters` that are small. Those take this path one by one, and `merge` puts their
//! polygons among those that the sweep makes of the rest.

mod clusters;
mod corners;
mod merge;
mod pairs;
mod sketch;
mod walk;

use std::cell::Cell;

use clip_index::greater;

pub(crate) use self::merge::{RingList, Solved, solve_clusters};
use self::pairs::find_crossings;
use self::sketch::{MOST_POINTS, Sketch};
use self::walk::Walks;
use crate::base::settings::Settings;
use crate::input::{Input, InputRing};
use crate::kernel::power_of_two;
use crate::polygons::Polygons;
use crate::rounding::Scale;
use crate::sections::Outline;
use crate::{Kernel, Operation};

/// Pairs of rings are compared one by one, and pairs of edges 64 at once. Up to so many rings and
/// [`MOST_POINTS`], that is sooner than a sweep.
const MOST_RINGS: usize = 16;

/// Between these magnitudes, no product of two lengths overflows, or is lost to underflow.
const MAGNITUDES: std::ops::Range<f64> = power_of_two(-200)..power_of_two(200);

/// Memory with room for more vertices and crossings than this is not kept, so a thread holds on to little.
const FEW_NODES: usize = 1024;

thread_local! {
    /// The memory of the thread's last try, which spares the next one its allocations.
    static KEPT: Cell<Option<Box<Direct>>> = const { Cell::new(None) };
}

/// Writes the polygons of an operation between the first source and the rest to `outline`, and gives the input's scale.
/// If the input is not small and clear, it gives `None` and leaves that as it is.
#[inline(never)]
pub(crate) fn try_direct<K: Kernel>(
    kernel: &K,
    operation: Operation,
    input: &mut Input<K::Scalar>,
    settings: &Settings,
    outline: &mut Outline<K::Scalar>,
) -> Option<Scale> {
    (is_small(input.rings.len(), input.points.len()) && settings.goes_direct()).then_some(())?;
    let mut direct = KEPT.try_with(Cell::take).ok().flatten().unwrap_or_default();
    // A region has no use for classes, and rounding has nothing to check.
    outline.clear();
    let points = input.points.len();
    let scale = direct.apply(kernel, operation, input, (0.0, settings.max_crossings), &mut outline.polygons);
    input.points.truncate(points);
    (outline.moved, outline.crossings) = (direct.has_moved(), direct.sketch.crossings.len() as u64);
    if direct.sketch.nodes.capacity() <= FEW_NODES {
        // A thread that is ending keeps nothing.
        let _ = KEPT.try_with(|kept| kept.set(Some(direct)));
    }
    scale
}

/// The points include the copy that closes each ring.
fn is_small(rings: usize, points: usize) -> bool {
    points <= MOST_POINTS && rings <= MOST_RINGS
}

#[derive(Debug, Default)]
struct Direct {
    sketch: Sketch,
    walks: Walks,
}

impl Direct {
    /// Adds the result to `polygons`, unless it gives up. It keeps clear at a scale of at least `magnitude`. Either
    /// way, it may leave the rounded crossings after the input's points.
    #[inline(never)]
    fn apply<K: Kernel>(
        &mut self,
        kernel: &K,
        operation: Operation,
        input: &mut Input<K::Scalar>,
        (magnitude, max_crossings): (f64, u64),
        polygons: &mut Polygons<K::Scalar>,
    ) -> Option<Scale> {
        let Self { sketch, walks } = self;
        let magnitude = greater(sketch.draw(kernel, input, split(operation, input)?)?, magnitude);
        let scale = MAGNITUDES.contains(&magnitude).then(|| Scale::new(kernel, magnitude))?;
        find_crossings(sketch, scale.clearance())?;
        if !sketch.crossings.is_empty() {
            (sketch.crossings.len() as u64 <= max_crossings).then_some(())?;
            sketch.round_crossings(kernel, magnitude, &mut input.points)?;
            sketch.order_crossings(scale.clearance())?;
        }
        sketch.find_insides()?;
        walks.trace(sketch, operation, &|a, b| sketch.exact_order(kernel, &input.points, [a, b]))?;
        walks.write(&input.points, polygons);
        Some(scale)
    }

    fn has_moved(&self) -> bool {
        self.sketch.crossings.iter().any(|own| own.has_moved)
    }
}

/// The first ring of the second operand, if the rings are in the order of their parts. A union may be split between any
/// two.
#[inline]
fn split<S: Clone + Send + Sync>(operation: Operation, input: &Input<S>) -> Option<usize> {
    let rings = Some(&input.rings).filter(|rings| rings.is_sorted_by_key(|ring| ring.part))?;
    let after = |is_in: &dyn Fn(&InputRing) -> bool| rings.iter().position(|ring| !is_in(ring));
    let split = match operation {
        Operation::Union => after(&|ring| input.source_of(ring) == input.source_of(&rings[0]))
            .or_else(|| after(&|ring| ring.part == rings[0].part)),
        _ => after(&|ring| input.source_of(ring) == 0),
    };
    Some(split.unwrap_or(rings.len()))
}
