//! The results with curves that have a region for each row.

use polysweep::Operation;
use polysweep::curves::{Engine, Error, Region, Shape};

use crate::args::OffsetArguments;
use crate::commands::offset::style;
use crate::failure::Failure;
use crate::work::Work;

pub(super) fn engine(work: &Work<'_>) -> Result<Engine, Error> {
    work.flatness.into_iter().try_fold(work.curve_engine(), Engine::with_flatness)
}

/// The union of each group of shapes.
pub(super) fn unions(
    shapes: &[Shape],
    group_of_shape: &[usize],
    work: &Work<'_>,
) -> Result<Vec<Region>, Error> {
    let mut groups = vec![Vec::new(); group_of_shape.iter().max().map_or(0, |last| last + 1)];
    shapes.iter().zip(group_of_shape).for_each(|(shape, &group)| groups[group].push(shape));
    let union = |(at, members): (usize, &Vec<&Shape>)| {
        engine(&work.nth(at, groups.len()))?.apply_all(Operation::Union, members.iter().copied())
    };
    groups.iter().enumerate().map(union).collect()
}

pub(super) fn offsets(
    arguments: &OffsetArguments,
    shapes: &[Shape],
    distances: &[f64],
    work: &Work<'_>,
) -> Result<Vec<Region>, Failure> {
    let [uniting, offsetting] = work.split(0.25);
    let subjects = if arguments.is_for_each() {
        unions(shapes, &Vec::from_iter(0..shapes.len()), &uniting)?
    } else {
        vec![engine(&uniting)?.apply_all(Operation::Union, shapes)?]
    };
    let is_twice = arguments.opening || arguments.closing;
    let offsetting = offsetting.sharing_flatness(is_twice);
    let style = style(arguments, offsetting.flatness)?;
    let offset = |(row, &distance): (usize, &f64)| {
        let (engine, subject) =
            (engine(&offsetting.nth(row, distances.len()))?, &subjects[row / arguments.rows_each()]);
        let first = if arguments.opening { -distance } else { distance };
        let region = style.apply_to_curves(&engine, subject, first)?;
        if is_twice { style.apply_to_curves(&engine, &region, -first) } else { Ok(region) }
    };
    let regions = distances.iter().enumerate().map(offset).collect::<Result<Vec<_>, Error>>()?;
    let engine = engine(&work.part(1.0, 1.0))?;
    Ok(arguments.banded(regions, |outer, inner| engine.difference(outer, inner))?)
}
