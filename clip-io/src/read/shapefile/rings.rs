//! Which rings of a shapefile's record form a polygon.
//!
//! The format lists them in any order and says only that shells are clockwise and holes are not. A hole
//! belongs to the smallest shell around it, and one that has none is a shell that runs the wrong way.
//!
//! Where several shells could hold a hole, the engine overlays them, and each face knows the shells around
//! it. That costs one sweep however the rings nest or cross.

use kurbo::{Line, ParamCurveArea};
use polysweep::{Engine, Error, F64Kernel, Location, Locator};

/// The points of one ring or line of a record.
pub(super) type PointList = Vec<[f64; 2]>;

struct MeasuredRing<'a> {
    index: usize,
    points: &'a [[f64; 2]],
    low: [f64; 2],
    high: [f64; 2],
    /// Negative for a shell.
    area: f64,
}

impl<'a> MeasuredRing<'a> {
    fn new((index, points): (usize, &'a PointList)) -> Self {
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NAN, pick))
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        // Measured from the ring's own corner, so that a small ring far from zero keeps its digits.
        let near = |point: &[f64; 2]| (point[0] - low[0], point[1] - low[1]);
        let area = edges(points).map(|[a, b]| Line::new(near(a), near(b)).signed_area()).sum();
        Self { index, points, low, high, area }
    }

    fn bounds(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    /// A point of the ring that is on no shell if there is one: a vertex, or else the middle of an edge.
    fn free_point(&self, shells: &Locator<'_, F64Kernel>) -> Option<[f64; 2]> {
        let middles = edges(self.points).map(|[a, b]| [0, 1].map(|axis| a[axis].midpoint(b[axis])));
        let mut points = self.points.iter().copied().chain(middles);
        points
            .find(|point| shells.locate(point, &0.0) != Ok(Location::Close))
            .or(self.points.first().copied())
    }
}

fn edges(points: &[[f64; 2]]) -> impl Iterator<Item = [&[f64; 2]; 2]> {
    points.iter().zip(points.iter().cycle().skip(1)).map(Into::into)
}

/// The indices of each polygon's rings, shell first.
pub(super) fn polygons(parts: &[PointList]) -> Result<Vec<Vec<usize>>, Error> {
    let mut polygons: Vec<_> = (0..parts.len()).map(|ring| vec![ring]).collect();
    if parts.len() < 2 || !parts.iter().flatten().flatten().all(|value| value.is_finite()) {
        return Ok(polygons);
    }
    let (shells, holes): (Vec<_>, Vec<_>) =
        parts.iter().enumerate().map(MeasuredRing::new).partition(|ring| ring.area < 0.0);
    if shells.is_empty() {
        // The writer knew nothing of directions, and even-odd needs none.
        return Ok(vec![(0..parts.len()).collect()]);
    }
    for (hole, shell) in holes.iter().zip(shells_around(shells, &holes)?) {
        if let Some(shell) = shell {
            polygons[shell].push(hole.index);
            polygons[hole.index].clear();
        }
    }
    Ok(polygons)
}

/// For each hole, the index of the smallest shell around it.
fn shells_around(
    mut shells: Vec<MeasuredRing<'_>>,
    holes: &[MeasuredRing<'_>],
) -> Result<Vec<Option<usize>>, Error> {
    // A shell can only hold a hole if it starts no later than the last one and ends no sooner than the first.
    let low = [0, 1].map(|axis| holes.iter().map(|hole| hole.low[axis]).fold(f64::NAN, f64::max));
    let high = [0, 1].map(|axis| holes.iter().map(|hole| hole.high[axis]).fold(f64::NAN, f64::min));
    shells.retain(|shell| (0..2).all(|axis| shell.low[axis] <= low[axis] && high[axis] <= shell.high[axis]));
    if shells.len() < 2 {
        // A lone shell needs no more: a ring outside it adds its area under even-odd, as a shell would.
        return Ok(holes
            .iter()
            .map(|hole| Some(shells.iter().find(|shell| shell.bounds(hole))?.index))
            .collect());
    }
    // Smallest first, which is then the order of each face's sources.
    shells.sort_by(|a, b| b.area.total_cmp(&a.area));
    let engine = Engine::new(F64Kernel::new()).with_threads(1);
    let faces = engine.faces(shells.iter().map(|shell| shell.points))?;
    let locator = engine.face_locator(&faces);
    let around = |hole| {
        let face = faces.get(locator.polygon_at(&MeasuredRing::free_point(hole, &locator)?).ok()??)?;
        Some(face.sources().iter().map(|source| &shells[source]).find(|shell| shell.bounds(hole))?.index)
    };
    Ok(holes.iter().map(around).collect())
}
