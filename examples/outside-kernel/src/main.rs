//! A kernel written outside the workspace: 16-bit coordinates, as a sprite or a map tile has them.
//!
//! Five methods describe the numbers. The geometry, the sweep and the rounding follow from them.

use clip_core::{Engine, Estimate, Kernel, Ratio, check_kernel};

#[derive(Clone)]
struct Pixels;

impl Kernel for Pixels {
    type Scalar = i16;
    type Exact = Ratio;

    fn estimate(&self, value: &i16) -> Estimate {
        Estimate::exact((*value).into())
    }

    fn exact(&self, value: &i16) -> Ratio {
        i128::from(*value).into()
    }

    fn nearest(&self, value: &Ratio) -> Option<i16> {
        value.round()?.try_into().ok()
    }

    fn cell(&self, value: &i16) -> [Ratio; 2] {
        [-1, 1].map(|side| self.exact(value) + Ratio::from(side).times_power_of_two(-1))
    }

    fn spacing(&self, _magnitude: f64) -> f64 {
        1.0
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    check_kernel(&Pixels, &[i16::MIN, i16::MIN + 1, i16::MAX - 1, i16::MAX])?;
    let both = Engine::new(Pixels).intersection(&[[0, 0], [90, 0], [0, 70]], &[[0, 0], [80, 80], [0, 80]])?;
    println!("the kernel conforms, and gives {both:?}");
    assert_eq!(both.to_vec(), [[[[0, 0], [39, 39], [0, 70]]]]);
    Ok(())
}
