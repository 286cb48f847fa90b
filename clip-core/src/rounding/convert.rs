//! Takes a valid result from one kernel's numbers to another's. It is the same rounding as a crossing's.

use super::{Painting, Rounding, settle};
use crate::kernel::{ratio_of, transfer};
use crate::labels::Class;
use crate::polygons::Polygons;
use crate::sections::Outline;
use crate::settings::Settings;
use crate::sweep::Memory;
use crate::{Error, Kernel, Place, Point};

/// The nearest points in `to`, or the index of the first that has none.
pub(crate) fn convert_points<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    points: &[Point<K::Scalar>],
) -> Result<Vec<Point<T::Scalar>>, usize> {
    let convert = |value| if from.is_finite(value) { transfer(from, to, value) } else { None };
    let mut converted = Vec::with_capacity(points.len());
    for [x, y] in points {
        let (Some(x), Some(y)) = (convert(x), convert(y)) else { return Err(converted.len()) };
        converted.push([x, y]);
    }
    Ok(converted)
}

pub(crate) fn convert<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    polygons: &Polygons<K::Scalar>,
    classes: &[Class],
    settings: &Settings,
) -> Result<(Outline<T::Scalar>, Rounding), Error> {
    let nearest = |polygons: &Polygons<K::Scalar>| {
        convert_points(from, to, &polygons.points).map_err(|point| {
            let (ring, vertex) = polygons.ring_holding(point);
            Error::OutOfRange { place: Place { source: 0, ring, vertex } }
        })
    };
    let is_same = |old: &Point<K::Scalar>, new: &Point<T::Scalar>| {
        old.iter().zip(new).all(|(old, new)| {
            let estimated = from.estimate(old).compare(to.estimate(new));
            estimated.unwrap_or_else(|| ratio_of(from, old).cmp(&ratio_of(to, new))).is_eq()
        })
    };
    let points = nearest(polygons)?;
    if to.spacing(0.0) == 0.0 || polygons.points.iter().zip(&points).all(|(old, new)| is_same(old, new)) {
        let outline = Outline {
            polygons: polygons.with_points(points),
            classes: classes.to_vec(),
            ..Outline::default()
        };
        return Ok((outline, Rounding::Exact));
    }

    // The polygons are valid, so this sweep changes nothing; it finds the fragile heights.
    let (mut painting, mut memory) = (Painting::of(polygons, classes), Memory::default());
    let (exact, edges) = painting.sweep(from, to, true, settings, &mut memory)?;
    let (points, mut marks) = (nearest(&exact.polygons)?, exact.marks);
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
