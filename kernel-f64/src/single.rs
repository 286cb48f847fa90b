//! The same kernel for `f32`, so that results are valid as `f32` and not merely cast to it.

use std::cmp::Ordering;

use clip_core::{Estimate, Kernel, Orientation, Point, Ratio};

/// Coordinates are `f32`s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct F32Kernel;

impl F32Kernel {
    /// The kernel.
    pub const fn new() -> Self {
        Self
    }
}

impl Kernel for F32Kernel {
    type Scalar = f32;
    type Exact = Ratio;

    #[inline(always)]
    fn estimate(&self, value: &f32) -> Estimate {
        Estimate::exact((*value).into())
    }

    fn exact(&self, value: &f32) -> Ratio {
        crate::exact((*value).into())
    }

    /// Rounding twice errs only where the `f64` is a tie; one step towards the true value breaks it.
    fn nearest(&self, value: &Ratio) -> Option<f32> {
        let estimate = value.estimate();
        self.nearest_to_estimate(estimate).or_else(|| {
            let double = estimate.nearest();
            let nudged = match value.cmp(&Ratio::from_f64(double)?) {
                Ordering::Less if double.to_bits() & 1 == 0 => double.next_down(),
                Ordering::Greater if double.to_bits() & 1 == 0 => double.next_up(),
                _ => double,
            };
            Some(nudged as f32 + 0.0).filter(|nearest| nearest.is_finite())
        })
    }

    fn cell(&self, value: &f32) -> [Ratio; 2] {
        crate::cell([value.next_down(), *value, value.next_up()].map(f64::from))
    }

    #[inline]
    fn spacing(&self, magnitude: f64) -> f64 {
        (crate::binade(magnitude) * f64::from(f32::EPSILON)).max(f32::from_bits(1).into())
    }

    #[inline(always)]
    fn is_finite(&self, value: &f32) -> bool {
        value.is_finite()
    }

    #[inline]
    fn nearest_to_estimate(&self, value: Estimate) -> Option<f32> {
        let double = value.nearest();
        let is_settled = value.is_exact() || double.next_down() as f32 == double.next_up() as f32;
        // Adding zero gives a value that rounds to zero one sign, from whichever side it came.
        let single = if double == 0.0 { double as f32 } else { double as f32 + 0.0 };
        Some(single).filter(|nearest| is_settled && nearest.is_finite())
    }

    #[inline]
    fn orientation(&self, a: &Point<f32>, b: &Point<f32>, c: &Point<f32>) -> Orientation {
        crate::orientation(a.map(f64::from), b.map(f64::from), c.map(f64::from))
    }
}
