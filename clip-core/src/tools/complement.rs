//! What an operand leaves of a box.

use crate::kernel::compare;
use crate::{Engine, Error, Kernel, Operand, Place, Point, Region, Shape};

impl<K: Kernel> Engine<K> {
    /// What `operand` does not cover of the box from `low` to `high`.
    ///
    /// # Errors
    /// As any operation, and if the box is not finite or `low` is above or right of `high`.
    pub fn complement<A: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        operand: &A,
        [low, high]: [Point<K::Scalar>; 2],
    ) -> Result<Region<K::Scalar>, Error> {
        let is_finite = low.iter().chain(&high).all(|value| self.kernel.is_finite(value));
        if !is_finite || (0..2).any(|axis| compare(&low[axis], &high[axis]).is_gt()) {
            return Err(Error::invalid_argument("box", "must be finite, with its lower left corner first"));
        }
        let mut frame = Shape::new();
        let corner = |x: &Point<K::Scalar>, y: &Point<K::Scalar>| [x[0].clone(), y[1].clone()];
        frame.push_ring([corner(&low, &low), corner(&high, &low), corner(&high, &high), corner(&low, &high)]);
        self.difference(&frame, operand).map_err(|error| match error {
            Error::NotFinite { place } => Error::NotFinite { place: Place { source: 0, ..place } },
            other => other,
        })
    }
}
