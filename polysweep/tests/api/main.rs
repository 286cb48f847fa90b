//! The library as its users call it, on inputs whose right answers are known.

mod epsilon;
mod interop;
mod kernels;
mod results;
mod stored;
mod tools;
mod validity;

use polysweep::{Engine, F64Kernel};

fn engine() -> Engine<F64Kernel> {
    Engine::new(F64Kernel::new())
}

fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Vec<[f64; 2]> {
    vec![[left, bottom], [right, bottom], [right, top], [left, top]]
}

fn square(low: f64, high: f64) -> Vec<[f64; 2]> {
    rectangle(low, low, high, high)
}
