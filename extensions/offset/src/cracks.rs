//! Mends the cracks that rounding leaves in a Minkowski sum.
//!
//! The pieces of an offset overlap, but those of a sum may only touch: where a line runs along the cut between two pens,
//! or along a pen that is thinner than a cell. Pens cannot be made to overlap there without leaving the pattern, and a
//! sum has no flatness to pay for that. So rounding can part them. Growing the sum by a few cells closes such a
//! crack, and shrinking that by twice as much gives a *patch*, which is strictly inside the sum everywhere else. So the
//! union of the two keeps every other vertex as it is.
//!
//! ```text
//!      +------++------+        +--------------+
//!      |      ||      |        |   .------.   |
//!      |      \/      |        |   : patch:   |
//!      |              |        |   '------'   |
//! ```

use clip_core::{Error, Kernel, Operation, Point, Region};
use clip_index::{Bounds, BoxTree, Corridor, reach_for};

use crate::paths::{PathForm, Polylines, edges_of};
use crate::space::Space;
use crate::{Cap, Join, Offset};

/// Half the width of the widest gap that is closed, in cells. A sum and each level of unions move an edge by less than one.
const REACH: f64 = 16.0;

/// The patch is made only within so many cells of a narrow place.
const SURROUNDINGS: f64 = 8.0 * REACH;

/// A mitre gives a sharp notch its tip back, unless it is too sharp to tell from a crack.
const MITRE_LIMIT: f64 = 1e6;

/// A difference has splinters, which are cracks in what is outside it.
pub(crate) fn mend<W: Kernel + Clone>(
    space: &Space<W>,
    region: Region<W::Scalar>,
    cell: f64,
    is_sum: bool,
) -> Result<Region<W::Scalar>, Error> {
    let narrows = if cell > 0.0 { narrows(space, &region, REACH * cell)? } else { Polylines::default() };
    if narrows.paths.is_empty() {
        return Ok(region);
    }
    let step = |number: f64| space.with_engine(space.engine.for_step(number / 5.0, (number + 1.0) / 5.0));
    let square = Offset::new().with_join(Join::Square).with_cap(Cap::Square);
    let mitred = Offset::new().with_join(Join::Mitre).with_mitre_limit(MITRE_LIMIT)?;
    let brush = |offset: Offset, cells: f64| offset.brush(cells * cell, f64::INFINITY);
    let [select, add] =
        if is_sum { [Operation::Intersection, Operation::Union] } else { [Operation::Difference; 2] };

    let surroundings = brush(square, SURROUNDINGS).paint(&step(0.0), &narrows)?;
    let cracked = step(1.0).engine.apply(select, &surroundings, &region)?;
    let grown = brush(square, REACH).paint(&step(2.0), &Polylines::of_region(&cracked))?;
    let patch = brush(mitred, -2.0 * REACH).paint(&step(3.0), &Polylines::of_region(&grown))?;
    step(4.0).engine.apply(add, &region, &patch)
}

/// The edges that may pass within `width` of a vertex other than their ends, as lines. Every crack runs along such edges.
fn narrows<W: Kernel>(
    space: &Space<W>,
    region: &Region<W::Scalar>,
    width: f64,
) -> Result<Polylines<W::Scalar>, Error> {
    let shadow = |point: &Point<W::Scalar>| space.shadow(point).into();
    let (points, mut lines) = (region.points(), Polylines::default());
    let tree = BoxTree::try_new(points.iter().map(|point| Bounds::at(shadow(point))), &|| space.check())?;
    let reach = reach_for(width, space.bounds(points).magnitude());
    for ends in edges_of(region) {
        space.check()?;
        if tree.any(&Corridor::new(ends.map(shadow), reach, reach), |at| !ends.contains(&&points[at])) {
            lines.push(PathForm::LINE, ends.map(Clone::clone));
        }
    }
    Ok(lines)
}
