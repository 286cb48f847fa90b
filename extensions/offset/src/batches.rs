//! Grows a great many polygons, lines and points in batches of neighbours, and unites the results.
//!
//! Each has a whole circle of arcs. In one outline, those would take far more memory than the input or the answer.

use std::sync::atomic::{AtomicUsize, Ordering};

use clip_core::{Engine, Error, FillRule, Kernel, Pooled, Region};

use crate::MAX_ARC_VERTICES;
use crate::ground::spread;
use crate::memory::{COPIES_AT_WORK, has_room, out_of_memory};
use crate::order::by_place;
use crate::paths::{PathForm, Polyline, Polylines};
use crate::space::Space;
use crate::trace::too_many_vertices;

/// The most polygons, lines and points in a batch.
const BATCH: usize = 1 << 14;

/// Fewer batches than this are not worth the last sweep.
const FEWEST: usize = 4;

type Grow<'a, W> = &'a (
        dyn Fn(&Space<W>, &Polylines<<W as Kernel>::Scalar>) -> Result<Region<<W as Kernel>::Scalar>, Error>
            + Sync
    );

pub(crate) fn in_batches<W: Kernel + Clone>(
    space: &Space<W>,
    paths: &Polylines<W::Scalar>,
    grow: Grow<'_, W>,
) -> Result<Region<W::Scalar>, Error> {
    let parts = || paths.paths.chunk_by(|_, next| next.kind == PathForm::Hole);
    if parts().nth(FEWEST * BATCH).is_none() {
        return grow(space, paths);
    }
    let place = |part: &[Polyline]| space.shadow(&paths.of(&part[0])[0]).into();
    let parts = by_place(&Vec::from_iter(parts()), place, BATCH, &|| space.check())?;
    let batches: Vec<_> =
        parts.chunks(parts.len().div_ceil(parts.len().div_ceil(BATCH).next_power_of_two())).collect();

    let added = AtomicUsize::new(0);
    let regions = spread(&space.engine.for_step(0.0, 0.8), &batches, |engine: &Engine<W>, batch| {
        let own = paths.only(batch.iter().copied().flatten());
        let region = grow(&space.with_engine(engine.clone()), &own)?;
        let more = region.vertex_count().saturating_sub(own.points.len());
        match added.fetch_add(more, Ordering::Relaxed) + more {
            all if all > MAX_ARC_VERTICES => Err(too_many_vertices()),
            // One copy of them is held already.
            all if !has_room::<W::Scalar>((COPIES_AT_WORK - 1.0) * all as f64) => Err(out_of_memory()),
            _ => Ok(region),
        }
    })?;
    space.engine.for_step(0.8, 1.0).repair(&Pooled::new(&regions, FillRule::Positive))
}
