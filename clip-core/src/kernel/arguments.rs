//! Checks of the numbers that a caller gives beside the operands.

use super::{Kernel, Point, ratio_of};
use crate::Error;

/// Refuses a distance that is negative or not finite.
pub(crate) fn check_distance<K: Kernel + ?Sized>(
    kernel: &K,
    name: &'static str,
    value: &K::Scalar,
) -> Result<(), Error> {
    let is_negative = || {
        let estimate = kernel.estimate(value);
        let lost = estimate.nearest() == 0.0 && !estimate.is_exact();
        estimate.nearest() < 0.0 || (lost && ratio_of(kernel, value).sign().is_lt())
    };
    if kernel.is_finite(value) && !is_negative() {
        Ok(())
    } else {
        Err(Error::invalid_argument(name, "must be finite and not negative"))
    }
}

/// Refuses a point that is not finite.
pub(crate) fn check_point<K: Kernel + ?Sized>(kernel: &K, point: &Point<K::Scalar>) -> Result<(), Error> {
    if point.iter().all(|value| kernel.is_finite(value)) {
        Ok(())
    } else {
        Err(Error::invalid_argument("point", "must have finite coordinates"))
    }
}
