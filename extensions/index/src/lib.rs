//! The containers that the crates of [Polysweep](https://docs.rs/polysweep) share: trees of boxes, a union-find,
//! vectors with typed indices, and sorts. They know nothing of polygons.
//!
//! This crate is an internal part. No other crate shows its types, and each depends on one exact version of it.

mod bounds;
mod corridor;
mod edge_tree;
mod keyed;
mod query;
mod raster;
mod set;
mod slant_tree;
mod sort;
mod table;
mod tree;
mod turned;
mod union_find;
mod united;

pub use bounds::{Bounds, greater, lesser};
pub use corridor::{Corridor, reach_for};
pub use edge_tree::{EdgeEnds, EdgeTree, Run, Shadows};
pub use keyed::{Keyed, sort_keys};
pub use query::{Disc, Query, Stroke};
pub use raster::Raster;
pub use set::BoxSet;
pub use slant_tree::{Deferred, SlantTree, TakeApart};
pub use sort::{sort_by, sort_by_number};
pub use table::{Id, Table};
pub use tree::BoxTree;
pub use turned::{Rod, TurnedBox, slack};
pub use union_find::UnionFind;
pub use united::joined_operands;
