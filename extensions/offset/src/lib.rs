//! Grows and shrinks polygons, buffers lines and points, and makes strokes and Minkowski sums.
//!
//! ```
//! # use clip_offset as offset;
//! # use {clip_core::Engine, kernel_f64::F64Kernel};
//! use offset::{Figure, Join, Offset};
//!
//! let engine = Engine::new(F64Kernel::new());
//! let square = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
//! assert_eq!(Offset::new().with_join(Join::Mitre).apply(&engine, &square, 1.0)?.area(), 36.0);
//! assert_eq!(Offset::new().apply(&engine, &square, -1.0)?.area(), 4.0);
//!
//! let mut road = Figure::new();
//! road.push_line([[0.0, 0.0], [10.0, 0.0], [10.0, 10.0]]);
//! assert_eq!(Offset::new().apply(&engine, &road, 1.0)?.len(), 1);
//! # Ok::<(), clip_core::Error>(())
//! ```
//!
//! [`Offset`] has the options and the guarantee.
//!
//! Data moves one way through the modules. `ground` repairs the input and picks the numbers to work in. `circuit` makes
//! each ring or line a closed walk, and `straight`, `jitter`, `notches` and `dots` drop vertices that cannot matter.
//! `trace` draws the *front* on the right of that walk, with the `joins` at its corners and `fans` in its tight bends.
//! The fronts are the raw `outline`, which winds around each point once for every piece that covers it, and `resolve`
//! has the sweep turn that into a region.
//!
//! The `brush` directs this, and the `painter` takes it from path to path. Where arcs are many, a `draft` shows which
//! are buried, and huge input goes in `batches`. `minkowski` draws its fronts with a `pen` in place of `trace`, and then
//! mends their `cracks`. A buffer on one side loses its `spill`, several offsets are cut into `bands`, and `weld` joins
//! boundaries that only rounding has parted. `memory` refuses arcs that would not fit, and `stray` keeps the error
//! to one side. One small `convex` polygon grows with no sweep.

mod bands;
mod batches;
mod brush;
mod circuit;
mod collapsed;
mod convex;
mod cracks;
#[cfg(feature = "curves")]
mod curved;
mod dots;
mod draft;
mod fans;
mod figure;
mod ground;
mod jitter;
mod joins;
mod memory;
mod minkowski;
mod notches;
mod offset;
mod order;
mod outline;
mod painter;
mod paths;
mod pen;
mod resolve;
mod room;
mod space;
mod spill;
mod straight;
mod stray;
mod style;
mod trace;
mod vector;
mod weld;

#[cfg(feature = "curves")]
pub use curved::stroke;
pub use figure::{Figure, Subject};
pub use joins::flatness_for_edges;
pub use memory::check_batch;
pub use minkowski::{minkowski_difference, minkowski_sum};
pub use offset::Offset;
pub use stray::Stray;
pub use style::{Cap, DEFAULT_MITRE_LIMIT, Join, MAX_ARC_VERTICES, Side};
