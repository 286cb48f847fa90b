//! What is built on the sweep and its results: Friedell and Kochhar's toolset, and the checks around it.

mod arcs;
mod cut;
mod hits;
mod inspector;
mod lines;
mod lists;
mod locator;
mod provenance;
pub(crate) mod rational;
mod relate;
mod slits;
mod surround;
mod trapezoids;
mod tree;
mod validity;

pub(crate) use arcs::neighbours;
pub use lines::{Keep, LinePart};
pub use locator::Locator;
pub use provenance::{EdgePoint, EdgeSpan, Origin, Provenance};
pub use tree::{Tree, TreeNode};
pub use validity::{Flaw, FlawKind};
