//! Which way a ring runs, by which a shapefile tells shells from holes.

use polysweep::Point;

use crate::number::FileNumber;

/// Positive if `c` is to the left of the line from `a` to `b`, and zero only if it is exactly on it.
pub(crate) fn turn(a: [f64; 2], b: [f64; 2], c: [f64; 2]) -> f64 {
    let [a, b, c] = [a, b, c].map(|[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// Whether the ring is clockwise, or if it crosses itself, whether most of its area is.
pub(crate) fn is_clockwise<N: FileNumber>(ring: &[Point<N>]) -> bool {
    let points = || ring.iter().map(|[x, y]| [x.to_f64(), y.to_f64()]);
    let Some(origin) = points().next() else { return false };
    let near = || points().map(|point| [point[0] - origin[0], point[1] - origin[1]]);
    let products = near().zip(near().skip(1)).map(|(a, b)| [a[0] * b[1], a[1] * b[0]]);
    let [area, size] =
        products.fold([0.0; 2], |[area, size], [a, b]| [area + (a - b), size + a.abs() + b.abs()]);
    // Each term is off by four roundings at most, and the sum adds one for each term.
    if area.abs() > (ring.len() + 4) as f64 * f64::EPSILON * size {
        return area < 0.0;
    }
    // A sliver: the turn at its least vertex tells, as that one is convex.
    let least = |best: (usize, [f64; 2]), next: (usize, [f64; 2])| if next.1 < best.1 { next } else { best };
    let (at, corner) = points().enumerate().fold((0, origin), least);
    let others = || points().skip(at).chain(points().take(at)).filter(|&point| point != corner);
    others().last().zip(others().next()).is_some_and(|(before, after)| turn(before, corner, after) < 0.0)
}
