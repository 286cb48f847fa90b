//! The published algorithms. They take two operands, and with a kernel that rounds they promise nothing.

use polysweep::classic::{Algorithm, Clipper, Error};
use polysweep::{Kernel, Operation, Shape};

use crate::failure::Failure;
use crate::outcome::{Outcome, Product};
use crate::work::Work;

/// Takes the operands two at a time. The result is then checked and made a region, so that what is
/// written is valid, and the user hears if the algorithm's own result was not.
pub(super) fn run<K: Kernel + Clone>(
    algorithm: Algorithm,
    operation: Operation,
    kernel: &K,
    shapes: &[Shape<K::Scalar>],
    work: &Work<'_>,
) -> Result<Outcome<K::Scalar>, Failure> {
    let [clipping, checking, repairing] = [work.part(0.0, 0.6), work.part(0.6, 0.8), work.part(0.8, 1.0)];
    let clipper = Clipper::new(algorithm).with_max_crossings(work.options.max_crossings);
    let apply = |operation, a: &_, b: &_| {
        clipper.apply(kernel, operation, a, b).map_err(|error| match error {
            Error::OperationOutOfScope { .. } | Error::EpsilonOutOfScope { .. } => {
                Failure::Usage(error.to_string())
            }
            _ => Failure::Input(error.to_string()),
        })
    };
    let result = match shapes {
        [a, b, rest @ ..] => (1..).zip(rest).try_fold(apply(operation, a, b)?, |sum, (done, next)| {
            clipping.monitor.report(f64::from(done) / (rest.len() + 1) as f64);
            apply(operation, &sum, next)
        })?,
        // Every operation leaves a lone operand as it is, and every algorithm has a difference.
        _ => apply(Operation::Difference, &shapes[0], &Shape::new())?,
    };
    clipping.monitor.report(1.0);
    let flaw = checking.engine(kernel)?.find_flaw(&result)?;
    let warning =
        flaw.map(|flaw| format!("the {algorithm} algorithm's result was invalid, and is repaired: {flaw}"));
    Ok(Outcome { warning, ..Product::Region(repairing.engine(kernel)?.repair(&result)?).into() })
}
