//! Makes room for an outline that leaves the range of a grid, though its result may not.
//!
//! The fronts of a shrinking polygon stick out at its sharp corners. With unsigned numbers, zero is then in their way.

use clip_core::{Error, FillRule, Kernel, Point, Ratio, Region};
use clip_index::Bounds;

use crate::ground::is_grid;
use crate::order::compare;
use crate::paths::Polylines;
use crate::space::Space;

/// More cells than an outline is ever grown by to close a seam or a crack, with the longest mitre.
const SPARE_CELLS: f64 = 1e8;

type DrawPaths<'a, S> = &'a dyn Fn(&Polylines<S>) -> Result<Region<S>, Error>;

/// What `job` makes of the paths. `reach` holds each step from one of their points to one of the outline. If that may
/// leave the range, the job is done nearer the middle, which on a grid changes nothing.
pub(crate) fn with_room<W: Kernel + Clone>(
    space: &Space<W>,
    paths: &Polylines<W::Scalar>,
    reach: Bounds,
    job: DrawPaths<'_, W::Scalar>,
) -> Result<Region<W::Scalar>, Error> {
    let Some(first) = paths.points.first().filter(|_| is_grid(space.kernel())) else { return job(paths) };
    let by = [0, 1].map(|axis| way_to_room(space, &paths.points, reach, axis));
    if by == [0.0; 2] {
        return job(paths);
    }
    let there = space.shift(first, by.into())?;

    let moved = |paths: &Polylines<W::Scalar>, [from, to]: [&Point<W::Scalar>; 2]| {
        let by = [0, 1].map(|axis| space.ratio(&to[axis]) - space.ratio(&from[axis]));
        let point = |own: &Point<W::Scalar>| {
            space.nearest([0, 1].map(|axis| space.ratio(&own[axis]) + by[axis].clone()))
        };
        let points = paths.points.iter().map(point).collect::<Result<_, _>>()?;
        Ok::<_, Error>(Polylines { points, paths: paths.paths.clone(), is_smooth: paths.is_smooth.clone() })
    };
    let rings = moved(&Polylines::of_region(&job(&moved(paths, [first, &there])?)?), [&there, first])?;
    space.engine.for_step(1.0, 1.0).repair(&rings.pool(&rings.paths, FillRule::Positive))
}

/// How far to move some points along an axis. It is zero if the range holds all that is within their `reach`.
fn way_to_room<W: Kernel>(space: &Space<W>, points: &[Point<W::Scalar>], reach: Bounds, axis: usize) -> f64 {
    let (cell, values) = (space.kernel().spacing(0.0), points.iter().map(|point| &point[axis]));
    let extremes = [values.clone().min_by(compare), values.max_by(compare)];
    let is_held = |side: usize, beyond: f64| {
        let value =
            extremes[side].zip(Ratio::from_f64(beyond)).map(|(own, beyond)| space.ratio(own) + beyond);
        value.is_some_and(|value| space.kernel().nearest(&value).is_some())
    };
    // The reach is in shadows, each within a rounding of the truth.
    let spare = SPARE_CELLS * cell + f64::EPSILON * reach.magnitude();
    let needed = [reach.low[axis].min(0.0) - spare, reach.high[axis].max(0.0) + spare];
    let taken = match [0, 1].map(|side| is_held(side, needed[side])) {
        [true, true] => return 0.0,
        // The reach is only a bound, so the outline may still fit in the middle.
        [false, false] => [0.0; 2],
        _ => needed,
    };
    // More than half the way from what is taken to the end of the range.
    let room = |side: usize, way: f64| {
        let steps = std::iter::successors(Some(way * cell), |by| Some(2.0 * by));
        steps.take_while(|by| is_held(side, taken[side] + by)).last().unwrap_or(0.0)
    };
    (room(0, -1.0) + room(1, 1.0)) / 2.0
}
