//! Decides exactly which lines and points a result has, and puts each crossing at its nearest point.

use clip_core::{Engine, Error, Kernel, Operation, Point, Rounding};
use clip_index::{Bounds, sort_by};
use rustc_hash::FxHashSet;

use super::Mixed;
use super::links::{Joined, join};
use super::side::{MixedSide, by_place};
use super::touches::suspects;
use super::walk::{EdgeWalk, SideEdge};
use crate::paths::passage::EdgePassage;

/// A result whose parts have each been rounded by themselves.
pub(super) struct Draft<S> {
    pub(super) mixed: Mixed<S>,
    /// The ends of lines that lie on a ring before rounding.
    pub(super) anchors: Vec<Point<S>>,
    /// Whether a line or a point has been rounded.
    pub(super) has_moved: bool,
}

/// Adds the lines and points of an operation to its `area`.
pub(super) fn draft<'a, K: Kernel>(
    engine: &'a Engine<K>,
    operation: Operation,
    sides: [&'a MixedSide<'a, K>; 2],
    area: Mixed<K::Scalar>,
) -> Result<Draft<K::Scalar>, Error> {
    let is_intersection = operation == Operation::Intersection;
    // The box in which each side may have something of the result.
    let windows = [0, 1].map(|side| match operation.keeps(side == 0, side == 1) {
        true => Bounds::EVERYWHERE,
        false if is_intersection => sides[1 - side].bounds,
        false => Bounds::NOWHERE,
    });
    let mut walk = EdgeWalk::new(engine, operation, sides);
    for (side, own) in sides.into_iter().enumerate() {
        // What the second side's lines share with the first's has been seen from those.
        let window = if is_intersection && side == 1 { sides[0].rings.bounds } else { windows[side] };
        let edge = |at| SideEdge { is_ring: false, side, path: own.line_of(at), at };
        let is_lonely = if window.holds(own.bounds) { own.lonely_edges(engine)? } else { Vec::new() };
        own.edges_in(window)
            .into_iter()
            .try_for_each(|at| walk.along(edge(at), is_lonely.get(at as usize) == Some(&true)))?;
    }
    if is_intersection {
        walk.witnesses.extend(suspects(engine, sides)?);
        let mut walked = FxHashSet::default();
        while let Some(edge) = walk.witnesses.pop() {
            walked.insert(edge).then(|| walk.along(edge, false)).transpose()?;
        }
        let mut numbered = Vec::from_iter(walk.links.drain(..).enumerate());
        sort_by(&mut numbered, |a, b| (a.1.edge, a.0).cmp(&(b.1.edge, b.0)));
        walk.links.extend(numbered.into_iter().map(|(_, link)| link));
    }
    let Joined { lines, anchors, mut has_moved } = join(&walk.links, area.has_area());

    let (kernel, mut points) = (engine.kernel(), given_points(engine, operation, sides, windows)?);
    sort_by(&mut walk.sightings, |a, b| a.at.compare(kernel, &b.at));
    for same in walk.sightings.chunk_by(|a, b| a.at.compare(kernel, &b.at).is_eq()) {
        if (0..2).all(|side| same.iter().any(|own| own.is_in[side]))
            && !same.iter().any(|own| own.is_absorbed)
        {
            let point = same[0].at.round(kernel)?;
            has_moved |= same[0].at.compare(kernel, &EdgePassage::Vertex(&point)).is_ne();
            points.push(point);
        }
    }
    sort_by(&mut points, by_place);
    points.dedup();
    let rounding = area.rounding.max(if has_moved { Rounding::Nearest } else { Rounding::Exact });
    Ok(Draft { mixed: Mixed { area: area.area, lines, points, rounding }, anchors, has_moved })
}

/// The points of the operands that are points of the result.
fn given_points<K: Kernel>(
    engine: &Engine<K>,
    operation: Operation,
    sides: [&MixedSide<'_, K>; 2],
    windows: [Bounds; 2],
) -> Result<Vec<Point<K::Scalar>>, Error> {
    let mut kept = Vec::new();
    for side in 0..2 {
        let (own, other, mut given) = (sides[side], sides[1 - side], Vec::new());
        own.points_near(&windows[side], &mut |point, _| given.push(point));
        sort_by(&mut given, |a, b| by_place(a, b));
        given.dedup();
        for point in given {
            engine.report(0.0)?;
            let is_absorbed = other.absorbs(point);
            let is_kept = match operation {
                Operation::Union => !is_absorbed,
                _ if is_absorbed || other.has_point(point) => operation.keeps(true, true),
                _ => operation.keeps(side == 0, side == 1),
            };
            kept.extend((is_kept && !own.absorbs(point)).then(|| point.clone()));
        }
    }
    Ok(kept)
}
