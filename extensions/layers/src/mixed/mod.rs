//! Set operations on any mix of areas, lines and points, which give all three.
//!
//! ```
//! use clip_core::{Engine, Operation, Shape};
//! use clip_layers::mixed::{Mixed, apply};
//! use kernel_f64::F64Kernel;
//!
//! let engine = Engine::new(F64Kernel::new());
//! let square = |x: f64| {
//!     let mut shape = Shape::new();
//!     shape.push_ring([[x, 0.0], [x + 2.0, 0.0], [x + 2.0, 2.0], [x, 2.0]]);
//!     Mixed::from(shape)
//! };
//! let border = apply(&engine, Operation::Intersection, &square(0.0), &square(2.0))?;
//! assert_eq!(border.lines(), [[[2.0, 0.0], [2.0, 2.0]]]);
//!
//! let road = Mixed::new().with_lines([[[0.0, 0.0], [4.0, 2.0]]]);
//! assert_eq!(apply(&engine, Operation::Intersection, &border, &road)?.points(), [[2.0, 1.0]]);
//! # Ok::<(), clip_core::Error>(())
//! ```
//!
//! # What is guaranteed
//!
//! An operand has its boundary and its ends, and so has a result: a line less a point is that line. Each decision is
//! exact, and made on the input as it was given. A kernel's epsilon applies to the areas alone.
//!
//! A result is valid in the numbers that it comes in. Its area is valid. Its lines meet each other and the area only at
//! their ends, which are vertices of that area. No point is there twice, or on a line or in the area. Lines keep their
//! direction, and end where another line or a boundary meets them. Of those that overlap the first is kept.
//! One that rounds to a single point goes.
//!
//! # How it works
//!
//! The sweep gives the area. `draft` then adds what the area does not cover: it has `walk` go along each line, on the
//! same prepared input (`side`), and along a ring only where `touches` says that two areas may touch. `links` joins
//! what is kept. `settle` rounds the parts together, and has `snap` repair what that upsets.

mod convert;
mod draft;
mod geometry;
mod layers;
mod links;
mod mend;
pub mod pairwise;
mod settle;
mod side;
mod snap;
mod touches;
mod walk;

use clip_core::{Engine, Error, Kernel, Operation};

pub use self::convert::{convert, convert_rows};
use self::draft::draft;
pub use self::geometry::Mixed;
use self::geometry::check;
pub use self::layers::{clip, dissolve, overlay, simplify};
pub use self::mend::{Mending, mend};
use self::settle::{SNAP_ROUNDS, settle};
use self::side::MixedSide;

/// An operation on two operands.
///
/// # Errors
/// As any operation of the engine. In an error's place, the lines and then the points are counted on from the rings.
pub fn apply<K: Kernel + Clone>(
    engine: &Engine<K>,
    operation: Operation,
    a: &Mixed<K::Scalar>,
    b: &Mixed<K::Scalar>,
) -> Result<Mixed<K::Scalar>, Error> {
    check(engine.kernel(), [a, b])?;
    let mut area = Mixed::new();
    if operation.keeps(a.has_area(), false)
        || operation.keeps(false, b.has_area())
        || (a.has_area() && b.has_area())
    {
        let region = engine.apply(operation, &a.area, &b.area)?;
        area = Mixed::of_polygons(&region, region.rounding());
    }
    if is_area_alone(engine.kernel(), operation, [a, b]) {
        return Ok(area);
    }
    let [a, b] = [a, b].map(|own| MixedSide::united(engine, &mut [own].into_iter()));
    complete(engine, operation, [&a?, &b?], area)
}

/// Whether it is plain to see that a result has no line and no point.
fn is_area_alone<K: Kernel>(kernel: &K, operation: Operation, [a, b]: [&Mixed<K::Scalar>; 2]) -> bool {
    match operation {
        Operation::Difference => !a.has_paths(),
        _ if a.has_paths() || b.has_paths() => false,
        Operation::Intersection => touches::are_clear(kernel, [&a.area, &b.area]),
        _ => true,
    }
}

/// The whole result of an operation whose `area` is known.
fn complete<K: Kernel + Clone>(
    engine: &Engine<K>,
    operation: Operation,
    sides: [&MixedSide<'_, K>; 2],
    area: Mixed<K::Scalar>,
) -> Result<Mixed<K::Scalar>, Error> {
    settle(engine, draft(engine, operation, sides, area)?, SNAP_ROUNDS)
}

type MakeRow<'a, K> = &'a (dyn Fn(&Engine<K>, usize) -> Result<Mixed<<K as Kernel>::Scalar>, Error> + Sync);

/// What `make` gives for each of so many rows, on the engine's threads.
fn each_row<K: Kernel + Clone>(
    engine: &Engine<K>,
    count: usize,
    make: MakeRow<'_, K>,
) -> Result<Vec<Mixed<K::Scalar>>, Error> {
    let fill = |engine: &Engine<K>, mut rows: std::ops::Range<usize>, made: &mut Vec<_>| {
        rows.try_for_each(|row| make(engine, row).map(|own| made.push(own)))
    };
    engine.in_shares(count, fill, Vec::append)
}

#[cfg(test)]
mod tests;
