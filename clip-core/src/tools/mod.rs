//! What is built on the sweep and its results: Friedell and Kochhar's toolset, and the checks around it.

mod complement;
pub(crate) mod conformance;
mod convex;
mod cut;
mod distance;
mod hits;
mod holes;
mod inspector;
mod lines;
mod lists;
mod locator;
mod margin;
mod monotone;
mod needed;
mod numbers;
mod one_point;
mod provenance;
mod relate;
mod search;
mod slits;
mod surround;
mod transform;
mod tree;
mod validity;

pub use distance::Separation;
pub use lines::{Keep, LinePart};
pub use locator::Locator;
pub use monotone::{Section, SectionIter, Sections};
pub use needed::Needed;
pub use provenance::{EdgePoint, EdgeSpan, Origin, Provenance};
pub use transform::Transform;
pub use tree::{Tree, TreeNode};
pub use validity::{Flaw, FlawKind};
