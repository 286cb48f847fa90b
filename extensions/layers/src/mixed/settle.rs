//! Rounds the lines and points of a result together with its area, and verifies that.
//!
//! 1. A line that ended on the boundary is *attached*: the boundary is bent through its rounded end.
//! 2. The result is united with nothing. That drops what rounding has laid over something else, and shows whether any
//!    edges cross. If no new point is needed, the result is valid.
//! 3. Otherwise it is snapped, and step 2 is repeated. On a uniform grid once is enough. Where cells differ in size, the
//!    last resort is the grid of the widest cell, as for areas alone.

use clip_core::{Engine, Error, FillRule, Kernel, Operation, Point, Ratio, Rounding, Segment, Shape};
use clip_index::{Bounds, BoxTree, Stroke, sort_by};

use super::Mixed;
use super::draft::{Draft, draft};
use super::side::{MixedSide, by_place};
use super::snap::{along, bent, sides_of_box, snap};
use crate::plane::{distance, foot};
use crate::store::{lies_on, shadow};

/// Each round moves an edge by at most half a cell, so this many stay far inside the accuracy guarantee.
pub(super) const SNAP_ROUNDS: usize = 8;

/// The valid result of a draft. The last resort comes after so many `rounds` of snapping.
pub(super) fn settle<K: Kernel + Clone>(
    engine: &Engine<K>,
    Draft { mut mixed, anchors, has_moved }: Draft<K::Scalar>,
    rounds: usize,
) -> Result<Mixed<K::Scalar>, Error> {
    if !mixed.has_paths() || !(has_moved || mixed.has_area()) {
        return Ok(mixed);
    }
    let (engine, kernel) = (&engine.for_step(0.0, 0.0).without_epsilon(), engine.kernel());
    let mut is_bent = attach(kernel, &mut mixed.area, anchors, true);
    for round in 0..=rounds + 1 {
        let area = match is_bent {
            true => {
                mixed.area = mixed.area.with_fill(FillRule::Positive);
                let region = engine.repair(&mixed.area)?;
                Mixed::of_polygons(&region, region.rounding())
            }
            false => mixed.area.clone().into(),
        };
        if area.rounding == Rounding::Exact {
            let sides = [
                MixedSide::united(engine, &mut [&mixed].into_iter())?,
                MixedSide::apart(kernel, &mut [].into_iter()),
            ];
            let mut again = draft(engine, Operation::Union, sides.each_ref(), area)?;
            if !again.has_moved {
                attach(kernel, &mut again.mixed.area, again.anchors, false);
                let rounding = mixed.rounding.max(if is_bent { Rounding::Nearest } else { Rounding::Exact });
                return Ok(Mixed { rounding, ..again.mixed });
            }
        }
        (mixed, is_bent) = (snap(engine, &mixed, round >= rounds)?, true);
    }
    Err(Error::faulty_kernel("edges cross after snapping to the multiples of its widest cell"))
}

/// Makes each anchor a vertex of the edges that it lies on. If it lies on none and they `may_bend`, the nearest edge
/// within a cell takes it. Says whether an edge was bent.
fn attach<K: Kernel>(
    kernel: &K,
    area: &mut Shape<K::Scalar>,
    mut anchors: Vec<Point<K::Scalar>>,
    may_bend: bool,
) -> bool {
    sort_by(&mut anchors, by_place);
    anchors.dedup();
    if anchors.is_empty() {
        return false;
    }
    let tree = BoxTree::new(anchors.iter().map(|anchor| Bounds::at(shadow(kernel, anchor))));
    // Pairs of an edge and an anchor on it. For each anchor, whether there is such a pair, and else its nearest edge.
    let (mut vias, mut is_placed) = (Vec::new(), vec![false; anchors.len()]);
    let mut nearest = vec![None::<(f64, usize)>; anchors.len()];
    let edges = area
        .polygons()
        .flatten()
        .flat_map(|ring| (0..ring.len()).map(move |at| [&ring[at], &ring[(at + 1) % ring.len()]]));
    for (number, edge) in edges.enumerate() {
        let shadows = edge.map(|end| shadow(kernel, end));
        let cell = kernel.spacing(Bounds::around(shadows).magnitude());
        tree.search(&Stroke::new(shadows, cell), |at| {
            if lies_on(kernel, &anchors[at], edge) {
                is_placed[at] = true;
                vias.extend((!edge.contains(&&anchors[at])).then_some((number, at)));
            } else if may_bend && is_within(kernel, edge, &anchors[at], cell) {
                let place = shadow(kernel, &anchors[at]);
                let gap = distance(foot(shadows, place).0, place);
                if nearest[at].is_none_or(|(least, _)| gap < least) {
                    nearest[at] = Some((gap, number));
                }
            }
        });
    }
    let exact = vias.len();
    vias.extend((0..anchors.len()).filter(|&at| !is_placed[at]).filter_map(|at| Some((nearest[at]?.1, at))));
    let is_bent = vias.len() > exact;
    vias.sort_unstable();
    let (mut rest, mut number) = (&vias[..], 0);
    *area = bent(area, &mut |edge, ring| {
        let (own, first) = (rest.partition_point(|via| via.0 == number), ring.len());
        ring.extend(rest[..own].iter().map(|via| anchors[via.1].clone()));
        sort_by(&mut ring[first..], |a, b| along(edge, a, b));
        (rest, number) = (&rest[own..], number + 1);
    });
    is_bent
}

/// Whether an edge comes within `reach` of a point on both axes, exactly.
fn is_within<K: Kernel>(
    kernel: &K,
    edge: Segment<'_, K::Scalar>,
    point: &Point<K::Scalar>,
    reach: f64,
) -> bool {
    let Some(reach) = Ratio::from_f64(reach) else { return false };
    let exact = |value| -> Ratio { kernel.exact(value).into() };
    let around = point.each_ref().map(|own| [exact(own) - reach.clone(), exact(own) + reach.clone()]);
    let overlaps = |axis: usize| {
        let ends = edge.map(|end| exact(&end[axis]));
        ends.iter().any(|end| *end >= around[axis][0]) && ends.iter().any(|end| *end <= around[axis][1])
    };
    overlaps(0) && overlaps(1) && {
        let [(left, _), (right, _)] = sides_of_box(kernel, edge, around.clone());
        left.is_ge() && right.is_le()
    }
}
