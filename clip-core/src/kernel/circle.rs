//! Whether a point is inside the circle through three others.

use std::cmp::Ordering;

use super::ball::UNIT;
use super::determinants::{sign, within_circle};
use super::shadow::UNDERFLOW;
use super::{Kernel, Point, shadow_of};

#[inline]
pub(super) fn in_circle<K: Kernel + ?Sized>(
    kernel: &K,
    [a, b, c]: [&Point<K::Scalar>; 3],
    point: &Point<K::Scalar>,
) -> Ordering {
    let [x, y] = shadow_of(kernel, point);
    let step = |to| {
        let shadow = shadow_of(kernel, to);
        [shadow[0] - x, shadow[1] - y]
    };
    let steps = [step(a), step(b), step(c)];
    let (mut determinant, mut size, mut squares) = (0.0, 0.0, 0.0);
    for at in 0..3 {
        let ([px, py], [qx, qy], [rx, ry]) = (steps[at], steps[(at + 1) % 3], steps[(at + 2) % 3]);
        let (square, left, right) = (px * px + py * py, qx * ry, qy * rx);
        determinant += square * (left - right);
        size += square * (left.abs() + right.abs());
        squares += square;
    }
    // A term has eleven roundings: four in its steps, two in the square, two in the cross product, one in their product
    // and two in the sum. What a factor loses by underflow is multiplied by the other, which is below `squares`.
    let mut bound = 12.0 * UNIT * size + UNDERFLOW * (1.0 + squares);
    if ![a, b, c, point].into_iter().flatten().all(|value| kernel.estimate(value).is_exact()) {
        // A step between shadows is off by at most two units of the largest coordinate. The determinant is twelve
        // products of four steps, so it is off by at most 48 slips times the cube of the longest step.
        let longest = steps.into_iter().flatten().fold(0.0, |most: f64, step| most.max(step.abs()));
        let slip = 3.0 * UNIT * (x.abs().max(y.abs()) + longest) + UNDERFLOW;
        let reach = longest + slip;
        bound += 64.0 * slip * reach * reach * reach;
    }
    if determinant.abs() > bound {
        if determinant > 0.0 { Ordering::Greater } else { Ordering::Less }
    } else {
        close_to_circle(kernel, [a, b, c, point])
    }
}

#[cold]
fn close_to_circle<K: Kernel + ?Sized>(kernel: &K, points: [&Point<K::Scalar>; 4]) -> Ordering {
    let has_two_values = |axis: usize| {
        let mut others = points.iter().map(|point| &point[axis]).filter(|&value| *value != points[0][axis]);
        others.next().is_none_or(|second| others.all(|value| value == second))
    };
    // The commonest tie: the corners of an upright box.
    if has_two_values(0) && has_two_values(1) {
        return Ordering::Equal;
    }
    sign!(kernel, points, |lift| within_circle(lift, points))
}
