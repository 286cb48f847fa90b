//! The way through the exact kernel.

use polysweep::{Exact, ExactKernel};

use super::direct;
use crate::commands;
use crate::failure::Failure;
use crate::operands::Operands;
use crate::outcome::{Outcome, Product};
use crate::task::Task;
use crate::work::Work;

pub(crate) fn fractions(
    task: &Task,
    input: &Operands<Exact>,
    work: &Work<'_>,
) -> Result<Outcome<Exact>, Failure> {
    direct::run(task, &ExactKernel::new(), input, work)
}

pub(crate) fn rounded(
    task: &Task,
    input: &Operands<Exact>,
    work: &Work<'_>,
) -> Result<Outcome<f64>, Failure> {
    let (kernel, [computing, converting]) = (ExactKernel::new(), work.split(0.8));
    commands::run(task, &kernel, input, &computing)?.in_f64(
        Product::in_f64,
        task,
        &kernel,
        &input.shapes,
        0.0,
        &converting,
    )
}
