//! The way through the fixed kernel: onto a grid of 32 or 64 bits, and back to `f64`.

use polysweep::{Engine, Error, F64Kernel, FixedKernel, FixedNumber, Ratio, Shape};

use super::{Outcome, Task, engine};
use crate::args::Options;
use crate::failure::Failure;

pub(crate) fn run(task: Task, shapes: &[Shape<f64>], options: &Options) -> Result<Outcome<f64>, Failure> {
    let cell = options.grid.clone().unwrap_or_else(|| finest_cell(shapes));
    if let Some(outcome) = run_in::<i32>(task, shapes, &cell, options)? {
        return Ok(outcome);
    }
    run_in::<i64>(task, shapes, &cell, options)?.ok_or_else(|| {
        Failure::Input(
            "a coordinate is out of range: more than 2^63 cells from zero; use a coarser --grid".into(),
        )
    })
}

/// `None` if a coordinate does not fit `T`.
fn run_in<T: FixedNumber>(
    task: Task,
    shapes: &[Shape<f64>],
    cell: &Ratio,
    options: &Options,
) -> Result<Option<Outcome<f64>>, Error> {
    let engine = engine(FixedKernel::<T>::with_unit(cell.clone())?, options);
    let from = Engine::new(F64Kernel::new());
    match shapes.iter().map(|shape| from.convert_shape(shape, engine.kernel())).collect::<Result<Vec<_>, _>>()
    {
        Ok(shapes) => task.run(&engine, &shapes)?.to_f64(&engine).map(Some),
        Err(Error::OutOfRange { .. }) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The finest power of two on which every coordinate is an `i32`.
fn finest_cell(shapes: &[Shape<f64>]) -> Ratio {
    let values = shapes.iter().flat_map(Shape::polygons).flatten().flatten().flatten();
    let largest = values.fold(0.0, |most: f64, value| if value.abs() > most { value.abs() } else { most });
    let Some(exact) = Ratio::from_f64(largest).filter(|_| largest > 0.0) else { return Ratio::from(1) };
    let fits = |exponent: &i16| exact.clone().times_power_of_two(-exponent).round() <= Some(i32::MAX.into());
    let near = largest.log2() as i16 - 32;
    Ratio::from(1).times_power_of_two((near..near + 4).find(fits).unwrap_or(near + 4))
}
