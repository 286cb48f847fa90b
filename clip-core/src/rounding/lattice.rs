//! The last resort's kernel: the multiples of one power of two.

use crate::kernel::power_of_two;
use crate::{Estimate, Kernel, Ratio};

pub(super) struct Lattice {
    exponent: i16,
}

impl Lattice {
    /// The finest lattice whose step is at least `cell` and whose points up to `magnitude` are `f64`s.
    pub(super) fn new(cell: f64, magnitude: f64) -> Option<Self> {
        let fits = |step: f64| step >= cell && step > magnitude * power_of_two(-53);
        (-1074..=1023).find(|&exponent| fits(power_of_two(exponent.into()))).map(|exponent| Self { exponent })
    }
}

impl Kernel for Lattice {
    type Scalar = f64;
    type Exact = Ratio;

    fn estimate(&self, value: &f64) -> Estimate {
        Estimate::exact(*value)
    }

    fn exact(&self, value: &f64) -> Ratio {
        Ratio::of(*value)
    }

    fn nearest(&self, value: &Ratio) -> Option<f64> {
        let steps = value.clone().times_power_of_two(-self.exponent).round()?;
        Some(steps as f64 * self.spacing(0.0)).filter(|value| value.is_finite())
    }

    fn cell(&self, value: &f64) -> [Ratio; 2] {
        [-1, 1].map(|side| self.exact(value) + Ratio::from(side).times_power_of_two(self.exponent - 1))
    }

    fn spacing(&self, _: f64) -> f64 {
        power_of_two(self.exponent.into())
    }
}
