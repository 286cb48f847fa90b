//! The one-line forms of the operations, in floating point.

use crate::{Engine, Error, F32Kernel, F64Kernel, Faces, Kernel, Mapped, Operand, Region};

/// A coordinate type of the free functions.
///
/// `f32` gives results that are valid as `f32`. All others give `f64`, since edges between whole numbers
/// cross between them; for integer results use an [`Engine`] with a `FixedKernel`. A 64-bit integer that
/// no `f64` equals is an [`Error::OutOfRange`].
pub trait Plain: sealed::Sealed {
    /// The coordinate type of results.
    type Float: Clone + Send + Sync;

    #[doc(hidden)]
    type Kernel: Kernel<Scalar = Self::Float> + Default;

    #[doc(hidden)]
    fn to_float(operand: impl Operand<Scalar = Self>) -> impl Operand<Scalar = Self::Float>;
}

mod sealed {
    use crate::Error;

    pub trait Sealed: Sized + Clone + Send + Sync {
        /// An error about the floats, in terms of the numbers that they came from.
        fn explain(error: Error) -> Error {
            error
        }
    }
}

macro_rules! floats {
    ($($float:ty: $kernel:ty),*) => {$(
        impl sealed::Sealed for $float {}

        impl Plain for $float {
            type Float = $float;
            type Kernel = $kernel;

            fn to_float(operand: impl Operand<Scalar = Self>) -> impl Operand<Scalar = Self> {
                operand
            }
        }
    )*};
}
floats!(f64: F64Kernel, f32: F32Kernel);

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl sealed::Sealed for $integer {
            fn explain(error: Error) -> Error {
                match error {
                    Error::NotFinite { place, .. } => Error::out_of_range(place),
                    other => other,
                }
            }
        }

        impl Plain for $integer {
            type Float = f64;
            type Kernel = F64Kernel;

            fn to_float(operand: impl Operand<Scalar = Self>) -> impl Operand<Scalar = f64> {
                Mapped::new(operand, |&whole: &Self| {
                    let float = whole as f64;
                    if float as i128 == i128::from(whole) { float } else { f64::NAN }
                })
            }
        }
    )*};
}
integers!(i8, i16, i32, i64, u8, u16, u32, u64);

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        ///
        /// # Errors
        /// As the operations of an [`Engine`].
        pub fn $name<S: Plain>(
            a: &(impl Operand<Scalar = S> + ?Sized),
            b: &(impl Operand<Scalar = S> + ?Sized),
        ) -> Result<Region<S::Float>, Error> {
            Engine::<S::Kernel>::default().$name(&S::to_float(a), &S::to_float(b)).map_err(S::explain)
        }
    )*};
}

operations! {
    /// What `a` or `b` covers.
    ///
    /// ```
    /// let both = polysweep::union(&[(0, 0), (3, 0), (0, 3)], &[(0, 0), (3, 0), (3, 3)])?;
    /// assert_eq!(both.area(), 6.75);
    /// # Ok::<(), polysweep::Error>(())
    /// ```
    union,
    /// What both `a` and `b` cover.
    intersection,
    /// What `a` covers and `b` does not.
    ///
    /// ```
    /// let plate = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
    /// let drilled = polysweep::difference(&plate, &[[3.0, 3.0], [6.0, 3.0], [3.0, 6.0]])?;
    /// assert_eq!(drilled.get(0).map(|polygon| polygon.holes().len()), Some(1));
    /// # Ok::<(), polysweep::Error>(())
    /// ```
    difference,
    /// What exactly one of `a` and `b` covers.
    xor
}

/// What one shape covers, as a valid region.
///
/// ```
/// let bow_tie = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
/// assert_eq!(polysweep::repair(&bow_tie)?.len(), 2);
/// # Ok::<(), polysweep::Error>(())
/// ```
///
/// # Errors
/// As the operations of an [`Engine`].
pub fn repair<S: Plain>(shape: &(impl Operand<Scalar = S> + ?Sized)) -> Result<Region<S::Float>, Error> {
    Engine::<S::Kernel>::default().repair(&S::to_float(shape)).map_err(S::explain)
}

/// The faces into which the sources cut the plane, each with the sources that cover it.
///
/// ```
/// let zones = [[[0, 0], [4, 0], [4, 4], [0, 4]], [[2, 2], [6, 2], [6, 6], [2, 6]]];
/// let labels: Vec<_> = polysweep::faces(zones)?.iter().map(|face| face.sources().to_vec()).collect();
/// assert_eq!(labels, [vec![0], vec![0, 1], vec![1]]);
/// # Ok::<(), polysweep::Error>(())
/// ```
///
/// # Errors
/// As the operations of an [`Engine`].
pub fn faces<S: Plain>(
    sources: impl IntoIterator<Item: Operand<Scalar = S>>,
) -> Result<Faces<S::Float>, Error> {
    Engine::<S::Kernel>::default().faces(sources.into_iter().map(S::to_float)).map_err(S::explain)
}
