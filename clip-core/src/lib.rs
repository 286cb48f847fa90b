//! The engine of [Polysweep](https://docs.rs/polysweep): one sweep, generic over a [`Kernel`].
//!
//! Programs depend on the `polysweep` crate, which adds the kernels. Depend on this one to write a kernel.
//!
//! The rule is: **decide exactly, round once, verify the rounding.** Data moves one way, through the
//! modules `input` → `shed` → `edges` → `sweep` → `sections` → `rounding` → `polygons`; `pipeline` calls them in turn.
//! The sweep puts each crossing at its nearest point. `rounding` checks that, and sweeps again where it must repair.
//! `kernel` answers the geometric questions, `labels` says what an operation keeps, and `tools` builds on all.
//!
//! A *shadow* is a point or an edge as its nearest `f64`s. A question goes to the shadows first, and to the kernel
//! if those leave a doubt.

mod area;
mod conformance;
mod edges;
mod engine;
mod error;
mod faces;
mod fill;
mod index;
mod input;
mod interop;
mod kernel;
mod labels;
mod monitor;
mod nearby;
mod neighbours;
mod parallel;
mod pipeline;
mod polygon_list;
mod polygons;
mod random;
mod region;
mod rounding;
mod scratch;
mod sections;
mod settings;
mod shed;
mod steps;
mod sweep;
mod tidy;
mod tools;
mod workspace;

pub use conformance::{Nonconformance, check_kernel};
pub use engine::Engine;
pub use error::{Error, Place};
pub use faces::{Face, FaceIter, Faces};
pub use fill::FillRule;
pub use input::{Coordinate, MAX_VERTICES, Mapped, Operand, Pooled, Ring, Rings, Shape, Sink};
pub use kernel::{Crossing, Estimate, Intersection, Kernel, Location, Orientation, Point, Ratio, Segment};
pub use labels::{Operation, Sources};
pub use monitor::Monitor;
pub use polygon_list::PolygonList;
pub use polygons::Polygon;
pub use region::{PolygonIter, Region};
pub use rounding::Rounding;
pub use settings::DEFAULT_MAX_CROSSINGS;
#[cfg(feature = "unstable-probe")]
#[doc(hidden)]
pub use settings::Probe;
#[cfg(feature = "unstable-record")]
#[doc(hidden)]
pub use sweep::record::{RecordedEvent, RecordedInterval};
pub use tools::{
    EdgePoint, EdgeSpan, Flaw, FlawKind, Keep, LinePart, Locator, Needed, Origin, Provenance, Section,
    SectionIter, Sections, Tree, TreeNode,
};
pub use workspace::Workspace;
