//! The engine of [Polysweep](https://docs.rs/polysweep): one sweep, generic over a [`Kernel`].
//!
//! Programs depend on the `polysweep` crate, which adds the kernels. Depend on this one to write a kernel.
//!
//! The rule is: **decide exactly, round once, verify the rounding.** The modules are the stages, and no two import each
//! other. Data moves one way through them, and `pipeline` calls them in turn:
//!
//! ```text
//! input → shed → edges → sweep → sections → rounding → results
//! ```
//!
//! Small input may take the `direct` path past the sweep. The sweep puts each crossing at its nearest point. `rounding` checks that, and sweeps again where it must repair.
//! Below the stages, `kernel` answers the geometric questions, `labels` says what an operation keeps, and `polygons`
//! stores rings. Above them, `engine` is the way in, and `tools` builds on all.
//!
//! A *shadow* is a point or an edge as its nearest `f64`s. A question goes to the shadows first, and to the kernel
//! if those leave a doubt.

mod base;
mod direct;
mod edges;
mod engine;
mod input;
mod interop;
mod kernel;
mod labels;
mod nearby;
mod parallel;
mod pipeline;
mod polygons;
mod results;
mod rounding;
mod sections;
mod shed;
mod sweep;
mod tools;

/// The prepared input, for the extensions, which each depend on one exact version of this crate. Not part of the stable API.
#[doc(hidden)]
pub mod unstable {
    pub use crate::engine::polygon_list::list_in_place_of;
    pub use crate::input::twins::tags_of_twins;
    pub use crate::input::{IndexedRing, IndexedRings};
}

pub use base::error::{Error, Place};
pub use base::monitor::Monitor;
pub use base::settings::DEFAULT_MAX_CROSSINGS;
#[cfg(feature = "unstable-probe")]
#[doc(hidden)]
pub use base::settings::Probe;
pub use engine::Engine;
pub use engine::polygon_list::PolygonList;
pub use engine::workspace::Workspace;
pub use input::fill::FillRule;
pub use input::prepared::Prepared;
pub use input::{Coordinate, MAX_VERTICES, Mapped, Operand, Pooled, Ring, Rings, Shape, Sink, ToPoint};
pub use kernel::{Crossing, Estimate, Intersection, Kernel, Location, Orientation, Point, Ratio, Segment};
#[cfg(feature = "unstable-record")]
#[doc(hidden)]
pub use labels::recording::{RecordedEvent, RecordedInterval, RecordedQuestion};
pub use labels::{Operation, Sources};
pub use polygons::Polygon;
pub use results::faces::{Face, FaceIter, Faces};
pub use results::region::{PolygonIter, Region};
pub use rounding::Rounding;
pub use tools::conformance::{Nonconformance, check_kernel};
pub use tools::{
    EdgePoint, EdgeSpan, Flaw, FlawKind, Keep, LinePart, Locator, Needed, Origin, Provenance, Section,
    SectionIter, Sections, Separation, Transform, Tree, TreeNode,
};
