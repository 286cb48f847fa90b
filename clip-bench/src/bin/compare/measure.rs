//! Shapes in exact numbers, and how far apart two of them are.

use clip_bench::Polygons;
use polysweep::rug::Rational;
use polysweep::{Engine, Exact, ExactKernel, F64Kernel, Point, Shape};

use crate::Result;

pub(crate) fn exact_engine() -> Engine<ExactKernel> {
    Engine::new(ExactKernel::new()).with_threads(1)
}

pub(crate) fn shape_of<S>(polygons: Vec<Vec<Vec<Point<S>>>>) -> Shape<S> {
    let mut shape = Shape::new();
    polygons.into_iter().for_each(|rings| shape.push_polygon(rings));
    shape
}

pub(crate) fn exact_shape(polygons: Polygons) -> Result<Shape<Exact>> {
    Ok(Engine::new(F64Kernel::new()).convert_shape(&shape_of(polygons), &ExactKernel::new())?)
}

pub(crate) fn mapped<S, T>(shape: &Shape<S>, map: impl Fn(&Point<S>) -> T) -> Vec<Vec<Vec<T>>> {
    shape.polygons().map(|rings| rings.map(|ring| ring.iter().map(&map).collect()).collect()).collect()
}

fn edges(shape: &Shape<Exact>) -> impl Iterator<Item = (&Point<Exact>, &Point<Exact>)> {
    shape.polygons().flatten().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)))
}

pub(crate) fn length(shape: &Shape<Exact>) -> f64 {
    edges(shape).map(|(a, b)| (b[0].to_f64() - a[0].to_f64()).hypot(b[1].to_f64() - a[1].to_f64())).sum()
}

/// The area, with clockwise rings negative. Coordinates are cut to 256 binary places, since a sum of
/// exact terms would grow with every denominator.
pub(crate) fn signed_area(shape: &Shape<Exact>) -> f64 {
    const PLACES: u32 = 256;
    let whole = |value: &Exact| (value.to_rational() << PLACES).trunc();
    let terms = edges(shape).map(|(a, b)| whole(&a[0]) * whole(&b[1]) - whole(&a[1]) * whole(&b[0]));
    (terms.sum::<Rational>() >> (2 * PLACES + 1)).to_f64()
}

/// The area that just one of two shapes covers. It is zero only if they cover the same.
pub(crate) fn area_between(a: &Shape<Exact>, b: &Shape<Exact>) -> Result<f64> {
    let between = exact_engine().xor(a, b)?;
    let least = if between.is_empty() { 0.0 } else { f64::MIN_POSITIVE };
    Ok(signed_area(&shape_of(between.to_vec())).max(least))
}
