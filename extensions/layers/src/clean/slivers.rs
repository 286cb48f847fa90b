//! Drops the polygons of a region that are narrow, in the sense in which a gap is.

use clip_core::{Engine, Error, Kernel, Region};

use super::sketch::{GapSketch, Sketcher};
use super::width::is_wide;

/// A region without its *slivers*: the polygons in which no disc of diameter `width` fits, however long they are.
///
/// ```
/// # use {clip_core::Engine, kernel_f64::F64Kernel};
/// let engine = Engine::new(F64Kernel::new());
/// let (pad, hair) = ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], [[2.0, 0.0], [99.0, 0.0], [99.0, 0.1]]);
/// let kept = clip_layers::drop_slivers(&engine, &engine.union(&pad, &hair)?, 0.2)?;
/// assert_eq!(kept, engine.repair(&pad)?);
/// # Ok::<(), clip_core::Error>(())
/// ```
///
/// The width is in real units. The other polygons stay as they are, with any thin parts that they have: an offset's
/// `opening` removes those. A polygon with room for the disc always stays. So may one that is too narrow by less than a
/// millionth of the width plus 10⁻¹³ of its own size, and one whose size is above 10¹² widths.
///
/// # Errors
/// If `width` is negative or not finite, or the job is cancelled.
pub fn drop_slivers<K: Kernel>(
    engine: &Engine<K>,
    region: &Region<K::Scalar>,
    width: f64,
) -> Result<Region<K::Scalar>, Error> {
    if !(width.is_finite() && width >= 0.0) {
        return Err(Error::invalid_argument("width of a sliver", "must be finite and not negative"));
    }
    let mut stays = Vec::with_capacity(region.len());
    for polygon in region.iter().filter(|_| width > 0.0) {
        let check = || engine.report(stays.len() as f64 / region.len() as f64);
        check()?;
        // Every edge is a wall, as if one feature lay all around.
        let owners = vec![Some(0); polygon.rings().map(<[_]>::len).sum()];
        let sketch = GapSketch::new(&Sketcher::new(engine.kernel(), polygon, width), polygon, &owners);
        let has_room = sketch.map_or(Ok(true), |sketch| is_wide(&sketch, &check))?;
        stays.push(has_room);
    }
    let (mut kept, mut stays) = (region.clone(), stays.into_iter());
    kept.retain(|_| stays.next().unwrap_or(true));
    engine.report(1.0).map(|()| kept)
}
