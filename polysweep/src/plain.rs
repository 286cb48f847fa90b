//! The one-line forms of the operations, in floating point.

use crate::{Engine, Error, F64Kernel, Faces, Operand, Region};

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        pub fn $name<A, B>(a: &A, b: &B) -> Result<Region<f64>, Error>
        where
            A: Operand<Scalar = f64> + ?Sized,
            B: Operand<Scalar = f64> + ?Sized,
        {
            Engine::new(F64Kernel::new()).$name(a, b)
        }
    )*};
}

operations! {
    /// What `a` or `b` covers.
    union,
    /// What both `a` and `b` cover.
    intersection,
    /// What `a` covers and `b` does not.
    difference,
    /// What exactly one of `a` and `b` covers.
    xor
}

/// What one shape covers, as a valid region.
pub fn repair<A: Operand<Scalar = f64> + ?Sized>(shape: &A) -> Result<Region<f64>, Error> {
    Engine::new(F64Kernel::new()).repair(shape)
}

/// The faces into which the sources cut the plane, each with the sources that cover it.
pub fn faces(sources: impl IntoIterator<Item: Operand<Scalar = f64>>) -> Result<Faces<f64>, Error> {
    Engine::new(F64Kernel::new()).faces(sources)
}
