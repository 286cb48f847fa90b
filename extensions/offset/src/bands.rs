//! Cuts offsets at several distances into bands that are a coverage.
//!
//! Offsets share part of their boundary at flat ends and bevels, but each has rounded it in its own way. So they are
//! welded, one sweep finds their faces, and those are rounded together. A face goes to the least distance that covers it.

use clip_core::{Engine, Error, Faces, FillRule, Kernel, PolygonList, Region};

use crate::paths::{PathForm, Polylines};
use crate::space::Space;
use crate::weld::{rounding_reach, weld_together};

/// The faces of the offsets at these ascending distances. `widest` is the most that a distance was multiplied by.
pub(crate) fn faces_of<W: Kernel>(
    space: &Space<W>,
    offsets: Vec<Region<W::Scalar>>,
    distances: &[f64],
    widest: f64,
) -> Result<Faces<W::Scalar>, Error> {
    let reach_of = |(offset, distance): (&Region<W::Scalar>, &f64)| {
        if offset.is_empty() { 0.0 } else { rounding_reach(space, offset.points(), distance.abs() * widest) }
    };
    // On a fine grid, a true band may be only a few cells wide.
    let widths = distances.windows(2).map(|pair| pair[1] - pair[0]).filter(|&width| width > 0.0);
    let reach = offsets.iter().zip(distances).map(reach_of).fold(0.0, f64::max);
    let welded = weld_together(space, &offsets, widths.fold(reach, |reach, width| reach.min(width / 4.0)))?;
    drop(offsets);
    space.engine.faces(welded.iter().map(|rings| rings.pool(&rings.paths, FillRule::Positive)))
}

/// For each of `count` sources, the faces that it is the first to cover. The engine tidies them all together.
pub(crate) fn bands_of<K: Kernel + Clone>(
    engine: &Engine<K>,
    faces: &Faces<K::Scalar>,
    count: usize,
) -> Result<Vec<Region<K::Scalar>>, Error> {
    let (merging, plain) = (engine.for_step(1.0, 1.0), engine.for_step(1.0, 1.0).without_epsilon());
    let unite = |polygons: &mut dyn Iterator<Item = (usize, clip_core::Polygon<'_, K::Scalar>)>| {
        let mut bands = vec![Polylines::default(); count];
        for (band, polygon) in polygons {
            polygon.rings().for_each(|ring| bands[band].push(PathForm::Closed, ring.iter().cloned()));
        }
        let repair = |rings: Polylines<_>| plain.repair(&rings.pool(&rings.paths, FillRule::Positive));
        bands.into_iter().map(repair).collect::<Result<Vec<_>, _>>()
    };
    let by_first_source = |faces: &Faces<K::Scalar>| {
        unite(&mut faces.iter().filter_map(|face| Some((face.sources().iter().next()?, face.polygon()))))
    };
    let mut bands = by_first_source(faces)?;
    if engine.keeps_valid_input() {
        return Ok(bands);
    }
    if engine.kernel().epsilon().is_some() {
        bands = by_first_source(&merging.faces(&bands)?)?;
    }
    let (mut all, mut owners) = (PolygonList::default(), Vec::new());
    for (band, region) in bands.iter().enumerate() {
        region.iter().for_each(|polygon| all.push(polygon.rings().map(|ring| ring.iter().cloned())));
        owners.resize(all.len(), band);
    }
    let dropped = engine.tidy(&mut all)?;
    let left = owners.into_iter().enumerate().filter(|(at, _)| dropped.binary_search(at).is_err());
    unite(&mut left.enumerate().filter_map(|(at, (_, band))| Some((band, all.get(at)?))))
}
