//! The convex pieces of a Minkowski sum or difference.

use polysweep::mesh::Mesher;
use polysweep::{Engine, F64Kernel};

use super::convex::{Piece, Point, edges, is_inside, middle, mix, turn};
use super::cover::Cover;
use super::plan::{Line, Rings};
use crate::Fault;

/// A point is in a sum if the pattern, put there and turned round, meets an edge or lies partly inside.
pub(super) fn cover(
    polygons: &[Rings],
    lines: &[Line],
    pattern: &[Rings],
    is_sum: bool,
) -> Result<Cover, Fault> {
    let engine = Engine::new(F64Kernel::new()).with_threads(1);
    let mesh = Mesher::new(&engine).triangulate(pattern)?;
    let corner =
        |index: u32| mesh.vertices()[index as usize].map(|value| if is_sum { value } else { -value });
    let triangles: Vec<Vec<Point>> =
        mesh.triangles().iter().map(|indices| indices.map(corner).into()).collect();
    let rings = polygons.concat();
    let mut segments: Vec<[Point; 2]> = rings.iter().flat_map(|ring| edges(ring)).collect();
    for Line { points, .. } in lines {
        segments.extend((0..points.len()).map(|at| [points[at.saturating_sub(1)], points[at]]));
    }
    let sums = |parts: &[Vec<Point>]| -> Vec<Piece> {
        let sum = |ends: &[Point; 2], part: &[Point]| {
            Piece::around(part.iter().flat_map(|b| ends.map(|a| [a[0] + b[0], a[1] + b[1]])).collect())
        };
        segments.iter().flat_map(|ends| parts.iter().map(|part| sum(ends, part))).collect()
    };
    let may = sums(&triangles);
    let must = [may.clone(), sums(&kites(&triangles))].concat();
    let middles: Vec<Point> = triangles.iter().map(|triangle| middle(triangle)).collect();
    let base =
        move |[x, y]: Point| middles.iter().any(|[dx, dy]| is_inside(&rings, [x - dx, y - dy]) == is_sum);
    Ok(Cover { must, may, base: Box::new(base), backs: Vec::new(), is_inverted: !is_sum, flatness: 0.0 })
}

/// A convex quadrilateral across each edge that two triangles share, so that a crack along it is deep within a piece.
fn kites(triangles: &[Vec<Point>]) -> Vec<Vec<Point>> {
    let corners: Vec<[Point; 3]> = triangles
        .iter()
        .flat_map(|own| (0..3).map(|at| [0, 1, 2].map(|step| own[(at + step) % 3])))
        .collect();
    let kite = |&[from, to, left]: &[Point; 3]| {
        let [_, _, right] = *corners.iter().find(|other| from < to && other[..2] == [to, from])?;
        let centre = mix([from, to], 0.5);
        let wings = |halvings: i32| [left, right].map(|tip| mix([centre, tip], 0.5f64.powi(halvings)));
        let [left, right] = (1..20).map(wings).find(|&wings| turn(wings, from) * turn(wings, to) < 0.0)?;
        Some(vec![from, right, to, left])
    };
    corners.iter().filter_map(kite).collect()
}
