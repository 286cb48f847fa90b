//! Minkowski sums and differences. One polygon is cut into convex pens, and the results of those are combined.

use clip_core::{Engine, Error, FillRule, Kernel, Operand, Operation, Orientation, Point, Region};
use clip_index::Bounds;
use clip_mesh::Mesher;

use crate::Subject;
use crate::cracks::mend;
use crate::ground::{DRAWING, Groundwork, finish, from_floats};
use crate::paths::Polylines;
use crate::pen::ConvexPen;
use crate::resolve::{in_stages, resolve};
use crate::room::with_room;
use crate::space::Space;

/// Every point of `subject` plus every point of `pattern`: what the pattern covers as its origin moves over the subject.
///
/// Both may be invalid, and have holes and several polygons. The subject may also have lines and points, whose widths
/// play no part, and its spikes count as lines.
/// Nothing is approximated, so the exact kernel's result is exact. With other kernels, a gap of a few
/// last places counts as a crack from rounding, and is closed.
///
/// # Errors
/// As the operations of `engine`, and if the kernel cannot hold the result.
pub fn minkowski_sum<K: Kernel + Clone>(
    engine: &Engine<K>,
    subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
    pattern: &(impl Operand<Scalar = K::Scalar> + ?Sized),
) -> Result<Region<K::Scalar>, Error> {
    apply(
        engine,
        [Groundwork::for_offset(engine, subject, &[1.0])?, Groundwork::new(engine, pattern)?],
        Operation::Union,
    )
}

/// Where the origin of `pattern` can be with all of the pattern inside `region`. This is also called erosion.
///
/// The set of all `a - b`, which some call the difference too, is the [sum](minkowski_sum) with the pattern turned by
/// half a turn.
///
/// # Errors
/// As [`minkowski_sum`], and if the pattern is empty, since it would fit everywhere.
pub fn minkowski_difference<K: Kernel + Clone>(
    engine: &Engine<K>,
    region: &(impl Operand<Scalar = K::Scalar> + ?Sized),
    pattern: &(impl Operand<Scalar = K::Scalar> + ?Sized),
) -> Result<Region<K::Scalar>, Error> {
    apply(
        engine,
        [Groundwork::new(engine, region)?, Groundwork::new(engine, pattern)?],
        Operation::Intersection,
    )
}

/// The `operation` combines the results of the pens: a union for the sum, and an intersection for the difference.
fn apply<K: Kernel + Clone>(
    engine: &Engine<K>,
    grounds: [Groundwork<K::Scalar>; 2],
    operation: Operation,
) -> Result<Region<K::Scalar>, Error> {
    let drawing = engine.for_step(DRAWING[0], DRAWING[1]);
    let region = match grounds {
        [Groundwork::Floats(a), Groundwork::Floats(b)] => {
            from_floats(engine, &combine(&Space::floats(&drawing), &a, &b, operation)?)?
        }
        [a, b] => {
            let (a, b) = (a.into_own(engine.kernel())?, b.into_own(engine.kernel())?);
            let space = Space::own(&drawing, 0.0);
            let way = if operation == Operation::Union { 1.0 } else { -1.0 };
            let steps = b.points.iter().map(|point| (space.shadow(point) * way).into());
            with_room(&space, &a, Bounds::around(steps), &|a| combine(&space, a, &b, operation))?
        }
    };
    finish(engine, region)
}

fn combine<W: Kernel + Clone>(
    space: &Space<W>,
    subject: &Polylines<W::Scalar>,
    pattern: &Polylines<W::Scalar>,
    operation: Operation,
) -> Result<Region<W::Scalar>, Error> {
    let is_sum = operation == Operation::Union;
    let cost = |pens: &Polylines<W::Scalar>, other: &Polylines<W::Scalar>| {
        (dents(space.kernel(), pens) + 1) as f64 * other.points.len() as f64
    };
    let may_swap = is_sum && subject.paths.iter().all(|path| path.kind.is_ring());
    let swaps = may_swap && cost(subject, pattern) < cost(pattern, subject);
    let (subject, pattern) = if swaps { (pattern, subject) } else { (subject, pattern) };

    let pens = convex_rings(space, pattern)?;
    if pens.is_empty() {
        let is_empty = Error::invalid_argument("pattern of a Minkowski difference", "must cover something");
        return if is_sum { Ok(Region::default()) } else { Err(is_empty) };
    }
    let drawn = in_stages(&space.engine.for_step(0.0, 0.8), operation, &pens, 1, &|engine, ring| {
        let space = space.with_engine(engine.clone());
        let pen = ConvexPen::new(&space, ring[0].clone(), !is_sum)?;
        // A pen draws no arcs, so it always gives an outline.
        resolve(&space, &|is_crowded| pen.draw(subject, is_crowded).map(Some)).map(Option::unwrap_or_default)
    })?;
    let magnitude =
        [&subject.points, &pattern.points, drawn.points()].map(|points| space.bounds(points).magnitude());
    let cell = space.kernel().spacing(magnitude.into_iter().fold(0.0, f64::max));
    mend(&space.with_engine(space.engine.for_step(0.8, 1.0)), drawn, cell, is_sum)
}

/// The vertices of a ring at which it turns one way.
fn turning<'a, W: Kernel>(
    kernel: &'a W,
    ring: &'a [Point<W::Scalar>],
    way: Orientation,
) -> impl Iterator<Item = &'a Point<W::Scalar>> {
    let point = move |at: usize| &ring[at % ring.len()];
    (1..=ring.len())
        .filter(move |&at| kernel.orientation(point(at - 1), point(at), point(at + 1)) == way)
        .map(point)
}

/// About how many convex pieces some polygons have: their rings, and their vertices that point inwards.
fn dents<W: Kernel>(kernel: &W, rings: &Polylines<W::Scalar>) -> usize {
    rings.paths.iter().map(|ring| 1 + turning(kernel, rings.of(ring), Orientation::Clockwise).count()).sum()
}

type PenRing<S> = Vec<Point<S>>;

fn convex_rings<W: Kernel + Clone>(
    space: &Space<W>,
    rings: &Polylines<W::Scalar>,
) -> Result<Vec<PenRing<W::Scalar>>, Error> {
    let engine = space.engine.for_step(0.0, 0.0);
    let mesher = Mesher::new(&engine).with_delaunay(true);
    let pieces = mesher.convex_pieces(&mesher.triangulate(&rings.pool(&rings.paths, FillRule::Positive))?)?;
    let corners = |indices: &[u32]| {
        let ring: Vec<_> = indices.iter().map(|&at| pieces.vertices()[at as usize].clone()).collect();
        turning(space.kernel(), &ring, Orientation::CounterClockwise).cloned().collect()
    };
    Ok(pieces.rings().map(corners).collect())
}
