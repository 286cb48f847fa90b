//! The published algorithms. They take two operands, and with a kernel that rounds they promise nothing.

use polysweep::classic::{Algorithm, Clipper, Error};
use polysweep::{Engine, Kernel, Operation, Shape};

use super::{Outcome, Product};
use crate::args::Options;
use crate::failure::Failure;

/// Takes the operands two at a time. The result is then checked and made a region, so that what is
/// written is valid, and the user hears if the algorithm's own result was not.
pub(super) fn run<K: Kernel>(
    algorithm: Algorithm,
    operation: Operation,
    engine: &Engine<K>,
    shapes: &[Shape<K::Scalar>],
    options: &Options,
) -> Result<Outcome<K::Scalar>, Failure> {
    let clipper = Clipper::new(algorithm).with_max_crossings(options.max_crossings);
    let apply = |operation, a: &_, b: &_| {
        clipper.apply(engine.kernel(), operation, a, b).map_err(|error| match error {
            Error::OperationOutOfScope { .. } | Error::EpsilonOutOfScope { .. } => {
                Failure::Usage(error.to_string())
            }
            _ => Failure::Input(error.to_string()),
        })
    };
    let result = match shapes {
        [a, b, rest @ ..] => {
            rest.iter().try_fold(apply(operation, a, b)?, |sum, next| apply(operation, &sum, next))?
        }
        // Every operation leaves a lone operand as it is, and every algorithm has a difference.
        _ => apply(Operation::Difference, &shapes[0], &Shape::new())?,
    };
    let flaw = engine.find_flaw(&result)?;
    let warning =
        flaw.map(|flaw| format!("the {algorithm} algorithm's result was invalid, and is repaired: {flaw}"));
    Ok(Outcome { warning, ..Product::Region(engine.repair(&result)?).into() })
}
