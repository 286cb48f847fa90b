//! The number types of the kernel, each seen as a whole count of its last place.

use std::fmt::Debug;

use fixed::types::extra::{LeEqU32, LeEqU64};
use fixed::{FixedI32, FixedI64, FixedU32, FixedU64};

pub(crate) mod sealed {
    pub trait Steps: Sized {
        const BITS: u32;
        const FRACTION_BITS: u32;

        fn steps(self) -> i128;
        fn from_steps(steps: i128) -> Option<Self>;
        /// The nearest `f64` to [`Steps::steps`], without the detour through 128 bits.
        fn steps_f64(self) -> f64;
    }
}

/// A number type for [`FixedKernel`](crate::FixedKernel): a 32- or 64-bit integer, or a fixed-point number
/// of that size from the `fixed` crate, signed or not.
pub trait FixedNumber: sealed::Steps + Copy + Ord + Debug + Send + Sync {}

macro_rules! numbers {
    ($($integer:ty, $fixed:ident, $fraction:ident;)*) => {$(
        impl FixedNumber for $integer {}

        impl sealed::Steps for $integer {
            const BITS: u32 = <$integer>::BITS;
            const FRACTION_BITS: u32 = 0;

            #[inline(always)]
            fn steps(self) -> i128 {
                self.into()
            }

            #[inline(always)]
            fn from_steps(steps: i128) -> Option<Self> {
                steps.try_into().ok()
            }

            #[inline(always)]
            fn steps_f64(self) -> f64 {
                self as f64
            }
        }

        impl<Frac: $fraction + Send + Sync> FixedNumber for $fixed<Frac> {}

        impl<Frac: $fraction> sealed::Steps for $fixed<Frac> {
            const BITS: u32 = <$integer>::BITS;
            const FRACTION_BITS: u32 = Frac::U32;

            #[inline(always)]
            fn steps(self) -> i128 {
                self.to_bits().steps()
            }

            #[inline(always)]
            fn from_steps(steps: i128) -> Option<Self> {
                <$integer>::from_steps(steps).map(Self::from_bits)
            }

            #[inline(always)]
            fn steps_f64(self) -> f64 {
                self.to_bits().steps_f64()
            }
        }
    )*};
}

numbers! {
    i32, FixedI32, LeEqU32;
    u32, FixedU32, LeEqU32;
    i64, FixedI64, LeEqU64;
    u64, FixedU64, LeEqU64;
}
