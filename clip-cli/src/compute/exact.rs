//! The way through the exact kernel.

use polysweep::{Exact, ExactKernel};

use super::{Outcome, Task, engine};
use crate::args::Options;
use crate::failure::Failure;
use crate::input::Input;

pub(crate) fn fractions(
    task: &Task,
    input: &Input<Exact>,
    options: &Options,
) -> Result<Outcome<Exact>, Failure> {
    let engine = engine(ExactKernel::new(), options)?;
    Ok(task.run(&engine, input, options)?.described(&engine, &input.shapes, options)?)
}

pub(crate) fn rounded(task: &Task, input: &Input<Exact>, options: &Options) -> Result<Outcome<f64>, Failure> {
    let engine = engine(ExactKernel::new(), options)?;
    task.run(&engine, input, options)?.in_f64(&engine, &input.shapes, 0.0, options)
}
