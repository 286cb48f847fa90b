//! Polysweep's exact kernel. Use it through the `polysweep` crate.
//!
//! Coordinates are rationals and nothing is ever rounded, so results chain with no loss. The kernel is
//! lazy: it touches GMP only when a filter fails or someone asks for a crossing's fractions.

mod crossing;
mod decimal;
mod lazy;
mod scalar;
mod short;
mod wide;

use clip_core::{Crossing, Estimate, Kernel, Point, Ratio};
pub use rug;
pub use scalar::Exact;
use wide::Wide;

/// Coordinates are [`Exact`] rationals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExactKernel;

impl ExactKernel {
    /// The kernel.
    pub const fn new() -> Self {
        Self
    }
}

impl Kernel for ExactKernel {
    type Scalar = Exact;
    type Exact = Wide;

    #[inline(always)]
    fn estimate(&self, value: &Exact) -> Estimate {
        value.estimate()
    }

    #[inline(always)]
    fn to_f64(&self, value: &Exact) -> f64 {
        value.to_f64()
    }

    fn exact(&self, value: &Exact) -> Wide {
        Wide(value.to_rational())
    }

    fn nearest(&self, value: &Ratio) -> Option<Exact> {
        Some(value.into())
    }

    fn cell(&self, value: &Exact) -> [Ratio; 2] {
        [value.into(), value.into()]
    }

    #[inline]
    fn spacing(&self, _: f64) -> f64 {
        0.0
    }

    #[inline(always)]
    fn nearest_to_estimate(&self, value: Estimate) -> Option<Exact> {
        if value.is_exact() { Exact::from_f64(value.nearest()) } else { None }
    }

    fn round_crossing(&self, crossing: &Crossing<'_, Exact>) -> Option<Point<Exact>> {
        lazy::point_of(crossing)
    }
}
