//! What Polysweep's benchmarks share: the workloads, and the peers that they are run against.

mod basemap;
mod maps;
pub mod peers;
pub mod wkt;
pub mod workloads;

/// Polygons as plain vectors: each a shell and then its holes.
pub type Polygons = Vec<Vec<Vec<[f64; 2]>>>;
