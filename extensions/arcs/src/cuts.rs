//! Joins the holes of a polygon to its shell.
//!
//! Loops that touch are a *group*. From the leftmost point of each group of holes, a cut leads west to the first boundary.
//! That belongs to a group that reaches further west, so the cuts make a tree, and being level they cannot cross. A cut is
//! a loop of two edges. Wherever loops meet, each is led on into the next, which leaves one loop.

use clip_index::{Bounds, BoxTree, UnionFind};
use rustc_hash::FxHashMap;

use crate::circle::{Circle, Curve};
use crate::contact::levelled;
use crate::input::ArcInput;
use crate::operand::Loops;
use crate::vector::Vector;
use crate::{Error, Polygon, Vertex, loop_segments};

/// A point of the input, and the number of the curve that it is on.
type CurvePoint = (Vector, usize);

pub(crate) fn join_holes(polygon: &Polygon) -> Result<Vec<Vertex>, Error> {
    let input = ArcInput::gather(&[polygon], 0.0)?;
    let (mut groups, mut first_at) = (UnionFind::<usize>::new(input.curves.len()), FxHashMap::default());
    for (at, curve) in input.curves.iter().enumerate() {
        for end in [curve.from, curve.to] {
            groups.join(at, *first_at.entry(end.key()).or_insert(at));
        }
    }
    let group_of = Vec::from_iter((0..input.curves.len()).map(|at| groups.root(at)));
    let mut leftmost: Vec<Option<CurvePoint>> = vec![None; group_of.len()];
    for (at, curve) in input.curves.iter().enumerate().filter(|&(at, _)| group_of[at] != 0) {
        let (point, best) = (westmost(curve, input.tolerance), &mut leftmost[group_of[at]]);
        *best = best.filter(|best| best.0.x <= point.x).or(Some((point, at)));
    }

    let tree = BoxTree::new(input.curves.iter().map(|curve| curve.bounds));
    let (mut stops, mut cuts) = (vec![Vec::new(); group_of.len()], Vec::new());
    for (start, own) in leftmost.into_iter().flatten() {
        let mut nearest: Option<CurvePoint> = None;
        tree.search(
            &Bounds { low: [f64::NEG_INFINITY, start.y], high: start.into() }.widened(input.tolerance),
            |at| {
                for point in level_with(&input.curves[at], start, input.tolerance)
                    .filter(|_| group_of[at] != group_of[own])
                {
                    nearest = nearest.filter(|nearest| nearest.0.x >= point.x).or(Some((point, at)));
                }
            },
        );
        let (end, other) = nearest.ok_or(Error::Unsettled)?;
        stops[own].push(start);
        stops[other].push(end);
        cuts.push([start, end].map(|point| Vertex::at(point, 0.0)));
    }

    let mut loops = Loops::default();
    for ring in &input.loops {
        ring.curves
            .clone()
            .for_each(|at| add_divided(&input.curves[at], &mut stops[at], &mut loops.vertices));
        loops.close();
    }
    cuts.iter().for_each(|cut| loops.push(cut));
    as_one_loop(&loops)
}

fn westmost(curve: &Curve, tolerance: f64) -> Vector {
    let end = if curve.to.x < curve.from.x { curve.to } else { curve.from };
    if curve.bounds.low[0] < end.x - tolerance {
        Vector { x: curve.bounds.low[0], y: curve.circle.centre().y }
    } else {
        end
    }
}

/// The points of a curve that are due west of `start`. An end that is all but level counts, so that no cut slips through.
fn level_with(curve: &Curve, start: Vector, tolerance: f64) -> impl Iterator<Item = Vector> {
    let ends = [curve.from, curve.to].map(|end| Some(end).filter(|end| (end.y - start.y).abs() <= tolerance));
    let ray = Circle {
        apex: Vector { x: curve.circle.apex.x, y: start.y },
        axis: [1.0, 0.0].into(),
        curvature: 0.0,
    };
    let crossings = ray.meeting(&curve.circle).roots().map(|u| levelled(ray.at(u), curve));
    let is_inner = move |point: &Vector| {
        curve.spans(*point) && !ends.iter().flatten().any(|end| end.is_within(64.0 * tolerance, *point))
    };
    ends.into_iter()
        .flatten()
        .chain(crossings.into_iter().filter(is_inner))
        .filter(move |point| point.x < start.x)
}

/// Adds a curve, with a vertex at each of the stops.
fn add_divided(curve: &Curve, stops: &mut Vec<Vector>, out: &mut Vec<Vertex>) {
    stops.retain(|&stop| stop != curve.from && stop != curve.to);
    clip_index::sort_by(stops, |&a, &b| curve.circle.foot(a).total_cmp(&curve.circle.foot(b)));
    stops.dedup();
    let mut from = curve.from;
    for &to in stops.iter().chain([&curve.to]) {
        let is_as_given = stops.is_empty() || curve.bulge == 0.0;
        out.push(Vertex::at(
            from,
            if is_as_given { curve.bulge } else { curve.circle.bulge_between(from, to) },
        ));
        from = to;
    }
}

fn as_one_loop(loops: &Loops) -> Result<Vec<Vertex>, Error> {
    let vertices = &loops.vertices;
    let mut next = Vec::from_iter(1..=vertices.len());
    (0..loops.len()).map(|ring| loops.range(ring)).for_each(|range| next[range.end - 1] = range.start);
    // A heading a little way along tells tangent arcs apart.
    let headings = (0..loops.len()).flat_map(|ring| loop_segments(loops.get(ring))).map(|segment| {
        let Curve { from, circle, .. } = Curve::new(segment);
        let heading = circle.heading_at(from);
        (heading.y.atan2(heading.x) + 1e-9 * circle.curvature.atan()).rem_euclid(std::f64::consts::TAU)
    });
    let headings = Vec::from_iter(headings);
    // Around a point, the polygon lies between the edge that leaves on one visit and that which arrives on the next.
    let mut arrivals =
        Vec::from_iter((0..vertices.len()).map(|at| (vertices[next[at]].place().key(), at, next[at])));
    arrivals.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(headings[a.2].total_cmp(&headings[b.2])));
    for visits in arrivals.chunk_by(|a, b| a.0 == b.0) {
        visits
            .iter()
            .zip(visits.iter().cycle().skip(1))
            .for_each(|(one, following)| next[following.1] = one.2);
    }
    let walk = std::iter::successors(Some(0), |&at| Some(next[at]).filter(|&at| at != 0));
    let joined = Vec::from_iter(walk.map(|at| vertices[at]));
    if joined.len() == vertices.len() { Ok(joined) } else { Err(Error::Unsettled) }
}
