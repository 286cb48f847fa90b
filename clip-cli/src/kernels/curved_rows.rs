//! The results with curves that have a region for each row.

use polysweep::Operation;
use polysweep::curves::kurbo::PathEl;
use polysweep::curves::{Engine, Error, FillRule, Operand, Region, Shape};

use crate::args::{JoinName, OffsetArguments};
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

/// Shapes as one operand. A union of them would already have dropped the thin parts, whose offset is wide.
struct Together<'a>(&'a [Shape]);

impl Operand for Together<'_> {
    fn paths(&self, visit: &mut dyn FnMut(&[PathEl], FillRule)) {
        self.0.iter().for_each(|shape| shape.paths(visit));
    }
}

pub(super) fn offsets(
    arguments: &OffsetArguments,
    shapes: &[Shape],
    distances: &[f64],
    work: &Work<'_>,
) -> Result<Vec<Region>, Failure> {
    let is_twice = arguments.opening || arguments.closing;
    // Only a round corner is sure to stay on its side of the shape's own boundary.
    let is_mended = is_twice && !matches!(arguments.join, JoinName::Round);
    let work = work.part(0.0, 1.0).sharing_flatness(is_twice || arguments.bands).sharing_flatness(is_mended);
    let style = style(arguments, work.flatness)?;
    let offset = |row: usize, distance: f64| {
        let engine = engine(&work.nth(row, distances.len()))?;
        let subject = Together(&shapes[arguments.features_of(row, shapes.len())]);
        let first = if arguments.opening { -distance } else { distance };
        let mut region = style.apply_to_curves(&engine, &subject, first)?;
        if is_twice {
            region = style.apply_to_curves(&engine, &region, -first)?;
        }
        let operation = if arguments.opening { Operation::Intersection } else { Operation::Union };
        if is_mended { engine.apply(operation, &subject, &region) } else { Ok(region) }
    };
    let regions =
        arguments.gathered(distances.iter().enumerate().map(|(row, &distance)| offset(row, distance)))?;
    let engine = engine(&work.part(1.0, 1.0))?;
    let band = |outer: &Region, inner: Option<&Region>| {
        inner.map_or_else(|| Ok(outer.clone()), |inner| engine.difference(outer, inner))
    };
    Ok(arguments.banded(regions, band)?)
}
