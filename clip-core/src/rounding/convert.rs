//! Takes a valid result from one kernel's numbers to another's. It is the same rounding as a crossing's.

use super::{Painting, Rounding, settle};
use crate::kernel::{ratio_of, transfer};
use crate::labels::Class;
use crate::polygons::Polygons;
use crate::sections::Outline;
use crate::settings::Settings;
use crate::sweep::Memory;
use crate::{Error, Kernel, Place, Point, parallel};

/// The nearest points in `to`, or the index of the first that has none.
pub(crate) fn convert_points<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    points: &[Point<K::Scalar>],
    threads: usize,
) -> Result<Vec<Point<T::Scalar>>, usize> {
    convert_and_visit(from, to, points, threads, |_, _| {})
}

/// `visit` sees each point beside its nearest, while both are at hand.
#[inline]
fn convert_and_visit<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    points: &[Point<K::Scalar>],
    threads: usize,
    mut visit: impl FnMut(&Point<K::Scalar>, &Point<T::Scalar>),
) -> Result<Vec<Point<T::Scalar>>, usize> {
    let mut converted = Vec::with_capacity(points.len());
    parallel::make_room(&mut converted, points.len(), threads);
    for old @ [x, y] in points {
        let is_finite = from.is_finite(x) & from.is_finite(y);
        let new = match if is_finite { (transfer(from, to, x), transfer(from, to, y)) } else { (None, None) }
        {
            (Some(x), Some(y)) => [x, y],
            _ => return Err(converted.len()),
        };
        visit(old, &new);
        converted.push(new);
    }
    Ok(converted)
}

#[inline(always)]
fn is_same<K: Kernel, T: Kernel>(from: &K, old: &K::Scalar, to: &T, new: &T::Scalar) -> bool {
    #[cold]
    fn exactly<K: Kernel, T: Kernel>(from: &K, old: &K::Scalar, to: &T, new: &T::Scalar) -> bool {
        let estimated = from.estimate(old).compare(to.estimate(new));
        estimated.unwrap_or_else(|| ratio_of(from, old).cmp(&ratio_of(to, new))).is_eq()
    }
    from.to_f64(old) == to.to_f64(new)
        && match (from.estimate(old).is_exact(), to.estimate(new).is_exact()) {
            (false, false) => exactly(from, old, to, new),
            (old, new) => old & new,
        }
}

pub(crate) fn convert<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    polygons: &Polygons<K::Scalar>,
    classes: &[Class],
    settings: &Settings,
) -> Result<(Outline<T::Scalar>, Rounding), Error> {
    let out_of_range = |polygons: &Polygons<K::Scalar>, point: usize| {
        let (ring, vertex) = polygons.ring_holding(point);
        Error::OutOfRange { place: Place { source: 0, ring, vertex } }
    };
    let is_same = |old: &Point<K::Scalar>, new: &Point<T::Scalar>| {
        is_same(from, &old[0], to, &new[0]) && is_same(from, &old[1], to, &new[1])
    };
    let (rounds, mut moved) = (to.spacing(0.0) != 0.0, false);
    let points = convert_and_visit(from, to, &polygons.points, settings.threads, |old, new| {
        moved = moved || (rounds && !is_same(old, new));
    })
    .map_err(|point| out_of_range(polygons, point))?;
    if !moved {
        let outline = Outline {
            polygons: polygons.with_points(points),
            classes: classes.to_vec(),
            ..Outline::default()
        };
        return Ok((outline, Rounding::Exact));
    }

    drop(points);

    // The polygons are valid, so this sweep changes nothing; it finds the fragile heights.
    let (mut painting, mut memory) = (Painting::of(polygons, classes, settings.threads), Memory::default());
    let (exact, edges) = painting.sweep(from, to, true, settings, &mut memory)?;
    let points = convert_points(from, to, &exact.polygons.points, settings.threads)
        .map_err(|point| out_of_range(&exact.polygons, point))?;
    let mut marks = exact.marks;
    for ((old, new), mark) in exact.polygons.points.iter().zip(&points).zip(&mut marks) {
        if !is_same(old, new) {
            mark.set_moved();
        }
    }
    let mut outline = Outline {
        polygons: exact.polygons.with_points(points),
        classes: exact.classes,
        marks,
        moved: true,
        fragile_heights: exact.fragile_heights,
        crossings: 0,
    };
    let rounding = settle(to, &mut outline, &edges, settings)?;
    Ok((outline, rounding))
}
