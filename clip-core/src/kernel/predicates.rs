//! The questions about points and edges, as any kernel can answer them.

use super::ball::UNIT;
use super::determinants::{advance, beyond_line, beyond_point, sign, turn};
use super::shadow::UNDERFLOW;
use super::{
    Crossing, Intersection, Kernel, Location, Orientation, Point, Segment, check_distance, check_point,
    shadow_of, sweep_order,
};
use crate::Error;

#[inline]
pub(super) fn orientation<K: Kernel + ?Sized>(
    kernel: &K,
    a: &Point<K::Scalar>,
    b: &Point<K::Scalar>,
    c: &Point<K::Scalar>,
) -> Orientation {
    let ([ax, ay], [bx, by], [cx, cy]) = (shadow_of(kernel, a), shadow_of(kernel, b), shadow_of(kernel, c));
    let steps = [bx - ax, cy - ay, by - ay, cx - ax];
    let (left, right) = (steps[0] * steps[1], steps[2] * steps[3]);
    // Each product has three roundings in it, and their difference keeps its sign.
    let mut bound = 4.0 * UNIT * (left.abs() + right.abs()) + UNDERFLOW;
    if ![a, b, c].into_iter().flatten().all(|value| kernel.estimate(value).is_exact()) {
        // A step between shadows is off by at most two units of the largest coordinate.
        let largest = [ax, ay, bx, by, cx, cy].into_iter().fold(0.0, |a: f64, b| a.max(b.abs()));
        let slip = 3.0 * UNIT * largest + UNDERFLOW;
        bound += slip * (steps.into_iter().map(f64::abs).sum::<f64>() + 2.0 * slip);
    }
    match left - right {
        determinant if determinant > bound => Orientation::CounterClockwise,
        determinant if determinant < -bound => Orientation::Clockwise,
        _ => close_orientation(kernel, a, b, c),
    }
}

#[cold]
fn close_orientation<K: Kernel + ?Sized>(
    kernel: &K,
    a: &Point<K::Scalar>,
    b: &Point<K::Scalar>,
    c: &Point<K::Scalar>,
) -> Orientation {
    let products_vanish = (a[0] == b[0] || a[1] == c[1]) && (a[1] == b[1] || a[0] == c[0]);
    if products_vanish || b == c {
        return Orientation::Collinear;
    }
    Orientation::from_sign(sign!(kernel, [a, b, c], |lift| turn(lift, [a, b], c)))
}

pub(super) fn intersection<'a, K: Kernel + ?Sized>(
    kernel: &K,
    e: Segment<'a, K::Scalar>,
    f: Segment<'a, K::Scalar>,
) -> Intersection<'a, K::Scalar> {
    use Orientation::Collinear;
    if ![e, f].into_iter().flatten().flatten().all(|value| kernel.is_finite(value)) {
        return Intersection::None;
    }
    let sides_of_f = f.map(|end| kernel.orientation(e[0], e[1], end));
    let sides_of_e = e.map(|end| kernel.orientation(f[0], f[1], end));
    if sides_of_e == [Collinear; 2] && sides_of_f == [Collinear; 2] {
        let ascending =
            |[a, b]: Segment<'a, K::Scalar>| if sweep_order(a, b).is_le() { [a, b] } else { [b, a] };
        let (e, f) = (ascending(e), ascending(f));
        let (low, high) = (ascending([e[0], f[0]])[1], ascending([e[1], f[1]])[0]);
        return match sweep_order(low, high) {
            std::cmp::Ordering::Less => Intersection::Overlap([low, high]),
            std::cmp::Ordering::Equal => Intersection::Touch(low),
            std::cmp::Ordering::Greater => Intersection::None,
        };
    }
    if sides_of_e[0] == sides_of_e[1] || sides_of_f[0] == sides_of_f[1] {
        return Intersection::None;
    }
    let mut ends = e.into_iter().zip(sides_of_e).chain(f.into_iter().zip(sides_of_f));
    if let Some((end, _)) = ends.find(|&(_, side)| side == Collinear) {
        return Intersection::Touch(end);
    }
    let edges = if sides_of_f[1] == Orientation::CounterClockwise { [e, f] } else { [f, e] };
    Intersection::Crossing(Crossing::of_edges(kernel, edges))
}

pub(super) fn inside<K: Kernel + ?Sized>(
    kernel: &K,
    point: &Point<K::Scalar>,
    [a, b]: Segment<'_, K::Scalar>,
    tolerance: &K::Scalar,
) -> Result<Location, Error> {
    check_distance(kernel, "tolerance", tolerance)?;
    [point, a, b].into_iter().try_for_each(|point| check_point(kernel, point))?;
    let epsilon = kernel.epsilon();
    macro_rules! reach {
        ($lift:ident) => {
            epsilon.iter().fold($lift(tolerance), |sum, epsilon| sum + $lift(epsilon))
        };
    }
    let points = [point, a, b];
    let behind =
        |edge: Segment<'_, K::Scalar>| sign!(kernel, points, |lift| advance(lift, edge, point)).is_le();
    let beyond = match [[a, b], [b, a]].into_iter().find(|&edge| behind(edge)) {
        Some([end, _]) => sign!(kernel, points, |lift| beyond_point(lift, [end, point], reach!(lift))),
        None => sign!(kernel, points, |lift| beyond_line(lift, [a, b], point, reach!(lift))),
    };
    Ok(if beyond.is_le() {
        Location::Close
    } else if kernel.orientation(a, b, point) == Orientation::CounterClockwise {
        Location::Inside
    } else {
        Location::Outside
    })
}
