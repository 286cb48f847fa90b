//! Makes borders that are closer than the kernel's epsilon one, before the sweep.
//!
//! Close vertices merge onto one of them, and a vertex close to an edge is put into it. The first step
//! moves a vertex by at most ε and the second bends an edge by at most ε, so no boundary moves by more than
//! 2ε. The sweep that follows is exact, so nothing here can make a result invalid.

use rustc_hash::FxHashMap;

use super::Input;
use crate::edges::precedes;
use crate::kernel::{power_of_two, shadow_of};
use crate::spatial::{Bounds, BoxTree, Corridor};
use crate::{Error, Kernel, Location, Point, Ratio};

/// Vertices merge at these shares of ε in turn. The closest go first and then stay together, so that a
/// vertex and its jittered twin do not part because only one of them is within ε of a third.
const SCALES: [f64; 3] = [1.0 / 6.0, 0.5, 1.0];

pub(crate) fn merge_close_borders<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>) -> Result<(), Error> {
    let Some(epsilon) = kernel.epsilon() else { return Ok(()) };
    crate::error::check_distance(kernel, "epsilon", &epsilon)?;
    let epsilon = kernel.estimate(&epsilon).nearest();
    let zero = kernel.nearest(&Ratio::from(0)).ok_or(Error::FaultyKernel { cause: "it has no zero" })?;
    let places: Vec<[f64; 2]> = input.points.iter().map(|point| shadow_of(kernel, point)).collect();
    let (kept, onto) = merge_vertices(&places, epsilon);
    let tree = BoxTree::new(kept.iter().map(|&vertex| Bounds::at(places[vertex])));

    let old = std::mem::take(&mut input.points);
    let mut between: Vec<(f64, usize)> = Vec::new();
    for ring in &mut input.rings {
        let start = input.points.len();
        for ends in onto[ring.points.clone()].windows(2).filter(|ends| ends[0] != ends[1]) {
            // Both directions of an edge must bend alike, so the work is done on the rising one.
            let rises = precedes(&old[ends[0]], &old[ends[1]]);
            let [low, high] = if rises { [ends[0], ends[1]] } else { [ends[1], ends[0]] };
            let edge = [places[low], places[high]];
            let reach = epsilon + (epsilon + Bounds::around(edge).magnitude()) * power_of_two(-48);
            between.clear();
            tree.search(&Corridor::new(edge, reach, reach), |found| {
                let vertex = kept[found];
                let is_close =
                    || kernel.inside(&old[vertex], [&old[low], &old[high]], &zero) == Ok(Location::Close);
                if let Some(position) = position_between(edge, places[vertex]).filter(|_| is_close()) {
                    between.push((position, vertex));
                }
            });
            between.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            if !rises {
                between.reverse();
            }
            input.points.push(old[ends[0]].clone());
            input.points.extend(between.iter().map(|&(_, vertex)| old[vertex].clone()));
            if input.points.len() > super::MAX_VERTICES {
                return Err(Error::TooManyVertices { limit: super::MAX_VERTICES as u64 });
            }
        }
        input.points.push(old[onto[ring.points.start]].clone());
        ring.points = start..input.points.len();
    }
    Ok(())
}

/// How far along an edge a point lies, if it sees the ends at an obtuse angle. Of two edges from one
/// vertex only one can then take in the other's end, so a thin spike collapses and never turns inside out.
fn position_between([a, b]: [Point<f64>; 2], point: Point<f64>) -> Option<f64> {
    let half_step = |from: Point<f64>, to: Point<f64>| [0, 1].map(|axis| to[axis] / 2.0 - from[axis] / 2.0);
    let [dx, dy] = half_step(a, b);
    let unit = |step: [f64; 2]| step.map(|value| value / dx.abs().max(dy.abs()));
    let dot = |p: [f64; 2], q: [f64; 2]| p[0] * q[0] + p[1] * q[1];
    let (before, after) = (unit(half_step(a, point)), unit(half_step(point, b)));
    (dot(before, after) > 0.0).then(|| dot(before, unit([dx, dy])))
}

/// The vertices that stay, and for each vertex the one that it becomes. Earlier ones are preferred.
fn merge_vertices(places: &[[f64; 2]], epsilon: f64) -> (Vec<usize>, Vec<usize>) {
    let key = |place: [f64; 2]| place.map(|value| (value + 0.0).to_bits());
    let mut first_at = FxHashMap::default();
    let mut onto: Vec<usize> =
        (0..places.len()).map(|at| *first_at.entry(key(places[at])).or_insert(at)).collect();
    let mut kept: Vec<usize> = (0..places.len()).filter(|&at| onto[at] == at).collect();
    drop(first_at);

    // How far, in units of ε, the vertices that have merged onto each one have moved at most.
    let mut spread = vec![0.0_f64; places.len()];
    let mut next_in_cell = vec![None; places.len()];
    for scale in SCALES {
        let mut cells: FxHashMap<[u64; 2], usize> = FxHashMap::default();
        kept.retain(|&vertex| {
            let ([x, other_x], [y, other_y]) =
                places[vertex].map(|value| cells_near(value, scale * epsilon)).into();
            let first_of = |cell| cells.get(&key(cell)).copied();
            let nearest = [[x, y], [other_x, y], [x, other_y], [other_x, other_y]]
                .into_iter()
                .flat_map(|cell| std::iter::successors(first_of(cell), |&other| next_in_cell[other]))
                .map(|other| {
                    let [dx, dy] = [0, 1].map(|axis| (places[other][axis] - places[vertex][axis]) / epsilon);
                    ((dx * dx + dy * dy).sqrt(), other)
                })
                .filter(|&(distance, _)| distance < scale && distance + spread[vertex] < 1.0)
                .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
            match nearest {
                Some((distance, other)) => {
                    (onto[vertex], spread[other]) = (other, spread[other].max(distance + spread[vertex]))
                }
                None => next_in_cell[vertex] = cells.insert(key([x, y]), vertex),
            }
            nearest.is_none()
        });
    }
    // Every vertex merges onto an earlier one.
    for vertex in 0..onto.len() {
        onto[vertex] = onto[onto[vertex]];
    }
    (kept, onto)
}

/// On one axis, the cell of a value and the only other one within `radius` of it.
fn cells_near(value: f64, radius: f64) -> [f64; 2] {
    let position = value / radius / 2.0;
    if position.abs() < power_of_two(52) {
        let cell = position.floor();
        [cell, if position - cell < 0.5 { cell - 1.0 } else { cell + 1.0 }]
    } else {
        // Neighbouring values are further apart than the radius.
        [value; 2]
    }
}
