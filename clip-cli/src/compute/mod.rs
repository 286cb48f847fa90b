//! From shapes to a result, in any kernel.

#[cfg(feature = "kernel-fixed")]
pub(crate) mod grid;

use polysweep::{Engine, Error, Faces, Kernel, Operation, Region, Rounding, Shape};

use crate::args::Options;

#[derive(Clone, Copy)]
pub(crate) enum Task {
    Apply(Operation),
    Faces,
}

pub(crate) enum Outcome<S> {
    Region(Region<S>),
    Faces(Faces<S>),
}

pub(crate) fn engine<K: Kernel>(kernel: K, options: &Options) -> Engine<K> {
    Engine::new(kernel).with_threads(options.threads.into()).with_max_crossings(options.max_crossings)
}

impl Task {
    pub(crate) fn run<K: Kernel>(
        self,
        engine: &Engine<K>,
        shapes: &[Shape<K::Scalar>],
    ) -> Result<Outcome<K::Scalar>, Error> {
        match self {
            Self::Apply(operation) => engine.apply_all(operation, shapes).map(Outcome::Region),
            Self::Faces => engine.faces(shapes).map(Outcome::Faces),
        }
    }
}

impl<S> Outcome<S> {
    /// The same in `f64`s, and valid there.
    pub(crate) fn to_f64<K: Kernel<Scalar = S>>(&self, engine: &Engine<K>) -> Result<Outcome<f64>, Error> {
        let to = polysweep::F64Kernel::new();
        match self {
            Self::Region(region) => engine.convert(region, &to).map(Outcome::Region),
            Self::Faces(faces) => engine.convert_faces(faces, &to).map(Outcome::Faces),
        }
    }

    /// Crossings, vertices and rounding.
    pub(crate) fn figures(&self) -> (u64, usize, Rounding) {
        match self {
            Self::Region(region) => (region.crossings(), region.vertex_count(), region.rounding()),
            Self::Faces(faces) => (faces.crossings(), faces.vertex_count(), faces.rounding()),
        }
    }
}
