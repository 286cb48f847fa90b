//! `polysweep._native`, the extension module of the Python package. It has no geometric rules of its own.
//!
//! Each function takes polygons as flat arrays (`ragged`, `features`, `points`), picks a kernel (`options`), and calls the library
//! without the GIL (`job`). `shapes` and `relations` have those that work on geometries, `layers` those behind the data
//! frames, and `divided` those for Dask. `prepared` keeps regions between calls. Geometry of any dimension travels as `wkb`,
//! to `mixed` and `heights`. `_native.pyi` lists their types.

mod buffer;
mod divided;
mod failure;
mod features;
mod globe;
mod heights;
mod job;
mod layers;
mod mixed;
mod options;
mod points;
mod prepared;
mod ragged;
mod relations;
mod shapes;
mod wkb;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::buffer::{buffer, buffer_one};
    #[pymodule_export]
    use crate::divided::{condense, near, reach};
    #[pymodule_export]
    use crate::globe::{globe_buffer, globe_cut, globe_measure};
    #[pymodule_export]
    use crate::heights::carry;
    #[pymodule_export]
    use crate::layers::{clean, clip, contacts, cross_too_often, dissolve, overlay, simplify};
    #[pymodule_export]
    use crate::layers::{column_names, row_order, rule};
    #[pymodule_export]
    use crate::mixed::{apply_one, mixed_apply, mixed_clip, mixed_dissolve, mixed_overlay};
    #[pymodule_export]
    use crate::mixed::{mend, mixed_simplify, of_dimensions};
    #[pymodule_export]
    use crate::points::ResultPoints;
    #[pymodule_export]
    use crate::prepared::HeldRegion;
    #[pymodule_export]
    use crate::relations::{dwithin, intersects, separations};
    #[pymodule_export]
    use crate::shapes::{apply, faces, flaws, repair, triangulate};

    #[pymodule_export]
    const DEFAULT_MAX_CROSSINGS: u64 = polysweep::DEFAULT_MAX_CROSSINGS;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const HAS_EXACT_KERNEL: bool = cfg!(feature = "kernel-exact");
}
