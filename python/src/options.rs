//! From a call's options to an engine, and the way of coordinates from `f64` into its kernel and back.

use std::borrow::Cow;
use std::ops::Range;

use polysweep::layers::mixed::{self, Mixed};
use polysweep::layers::{self, Rows};
use polysweep::{
    Engine, Error, Estimate, F64Kernel, Faces, FixedKernel, Kernel, Monitor, Operation, Point, Ratio, Region,
};
use pyo3::prelude::*;

use crate::failure::{CallError, CallResult, blamed};
use crate::features::ReadRows;
use crate::ragged::{FlatRows, Regions};
use crate::wkb::Geometries;

/// The `Settings` of `_options.py`, which has checked them.
#[derive(FromPyObject)]
pub(crate) struct CallSettings {
    pub(crate) kernel: String,
    /// Zero if the input is to choose it.
    grid_size: f64,
    pub(crate) epsilon: f64,
    /// Zero for all.
    threads: usize,
    max_crossings: Option<u64>,
}

/// Evaluates `$body` with `$engine` bound to an engine of the kernel that the settings ask for.
macro_rules! with_engine {
    ($settings:expr, $monitor:expr, magnitude: $magnitude:expr, |$engine:ident| $body:expr) => {
        match $settings.kernel.as_str() {
            "fixed" => {
                let $engine = &$settings.engine($settings.grid(&|| $magnitude)?, $monitor);
                $body
            }
            #[cfg(feature = "kernel-exact")]
            "exact" => {
                let $engine = &$settings.engine(polysweep::ExactKernel::new(), $monitor);
                $body
            }
            "f64" => {
                let $engine =
                    &$settings.engine(polysweep::F64Kernel::with_epsilon($settings.epsilon)?, $monitor);
                $body
            }
            other => Err($crate::failure::CallError::argument(format!("there is no kernel '{other}'"))),
        }
    };
    ($settings:expr, $monitor:expr, $inputs:expr, |$engine:ident| $body:expr) => {
        with_engine!($settings, $monitor, magnitude: $crate::options::magnitude(&$inputs), |$engine| $body)
    };
}
pub(crate) use with_engine;

/// The largest coordinate of some arguments.
pub(crate) fn magnitude(inputs: &[&FlatRows]) -> f64 {
    inputs.iter().map(|own| own.magnitude()).fold(0.0, f64::max)
}

impl CallSettings {
    pub(crate) fn engine<K: Kernel>(&self, kernel: K, monitor: &Monitor) -> Engine<K> {
        let engine = Engine::new(kernel).with_threads(self.threads).with_monitor(monitor.clone());
        engine.with_max_crossings(self.max_crossings.unwrap_or(polysweep::DEFAULT_MAX_CROSSINGS))
    }

    /// The fixed kernel. A size of 0.001 is one thousandth, as it is written, and a power of two is itself.
    pub(crate) fn grid(&self, magnitude: &dyn Fn() -> f64) -> Result<FixedKernel<i64>, Error> {
        let size = self.grid_size;
        let cell = if size == 0.0 {
            FixedKernel::finest_unit(magnitude())
        } else {
            match Ratio::from_f64(size) {
                Some(power_of_two) if size.to_bits() << 12 == 0 => power_of_two,
                _ => size.to_string().parse()?,
            }
        };
        FixedKernel::with_unit(cell)
    }
}

pub(crate) fn operation_of(name: &str) -> CallResult<Operation> {
    match name {
        "union" => Ok(Operation::Union),
        "intersection" => Ok(Operation::Intersection),
        "difference" => Ok(Operation::Difference),
        "symmetric_difference" => Ok(Operation::Xor),
        other => Err(CallError::argument(format!("there is no operation '{other}'"))),
    }
}

/// A layer of any geometry in a kernel's numbers.
type MixedLayer<'a, S> = Cow<'a, [Mixed<S>]>;

/// How rows of any geometry are rounded to `f64`s.
#[derive(Clone, Copy)]
pub(crate) enum WayBack {
    /// Each by itself, so that none depends on another.
    Apart,
    /// So that a coverage stays one.
    Together,
    /// The same, for rows whose lines may cross.
    AsOperands,
}

/// A kernel that Python can ask for. Python's numbers are `f64`s, and results are valid as such.
pub(crate) trait Numbers: Kernel<Scalar: 'static> + Clone {
    /// `None` if the value is out of range.
    fn nearest_to_f64(&self, value: f64) -> Option<Self::Scalar> {
        self.nearest_to_estimate(Estimate::exact(value)).or_else(|| self.nearest(&Ratio::from_f64(value)?))
    }

    /// Python's points where they are, if they need no conversion.
    fn as_given(_: &[u8]) -> Option<&[Point<Self::Scalar>]> {
        None
    }

    /// The rows of some layers. Where they must be rounded, those that share a border are rounded together.
    fn layers_from_f64<'a>(
        engine: &Engine<Self>,
        columns: &[&'a FlatRows],
    ) -> CallResult<Vec<ReadRows<'a, Self::Scalar>>> {
        columns.iter().map(|column| column.read(engine.kernel())).collect()
    }

    fn region_to_f64(engine: &Engine<Self>, region: Region<Self::Scalar>) -> Result<Region<f64>, Error> {
        engine.convert(&region, &F64Kernel::new())
    }

    /// Rounds each row by itself, so that none depends on another.
    fn rows_to_f64(engine: &Engine<Self>, rows: &Rows<Self::Scalar>) -> Result<Regions, Error> {
        let all = Vec::from_iter(rows.iter());
        row_by_row(engine, all.len(), |engine, row| engine.repair(&all[row]))
    }

    /// Adds one row, as [`Numbers::rows_to_f64`] would.
    fn push_row(engine: &Engine<Self>, row: &Region<Self::Scalar>, all: &mut Regions) -> Result<(), Error> {
        Self::region_to_f64(engine, engine.repair(row)?).map(|region| all.push(region.iter()))
    }

    /// Rounds the rows together, so that a coverage stays one.
    fn coverage_to_f64(engine: &Engine<Self>, rows: &Rows<Self::Scalar>) -> Result<Regions, Error> {
        Ok((&rows.convert(engine, &F64Kernel::new())?).into())
    }

    fn faces_to_f64(engine: &Engine<Self>, faces: Faces<Self::Scalar>) -> Result<Faces<f64>, Error> {
        engine.convert_faces(&faces, &F64Kernel::new())
    }

    /// Layers of any geometry. On a grid their areas are rounded `together`, or else each vertex by itself.
    fn mixed_from_f64<'a>(
        engine: &Engine<Self>,
        layers: &[&'a Geometries],
        together: bool,
    ) -> CallResult<Vec<MixedLayer<'a, Self::Scalar>>> {
        let floats = engine.with_kernel(F64Kernel::new());
        let placed = layers.iter().map(|layer| {
            let place = |(row, own): (usize, &Mixed<f64>)| {
                own.to_nearest_points(&floats, engine.kernel())
                    .map_err(|error| CallError::in_row(error, &layer.name, row))
            };
            layer.rows.iter().enumerate().map(place).collect::<CallResult<Vec<_>>>()
        });
        let mut placed = placed.collect::<CallResult<Vec<_>>>()?;
        if together {
            placed = mixed::convert(
                &floats,
                &Vec::from_iter(layers.iter().map(|own| &own.rows[..])),
                engine.kernel(),
            )?;
        }
        Ok(placed.into_iter().map(Cow::Owned).collect())
    }

    fn mixed_to_f64(
        engine: &Engine<Self>,
        rows: Vec<Mixed<Self::Scalar>>,
        way: WayBack,
    ) -> Result<Vec<Mixed<f64>>, Error> {
        let to = &F64Kernel::new();
        match way {
            WayBack::Apart => rows.iter().map(|row| row.convert(engine, to)).collect(),
            WayBack::Together => mixed::convert_rows(engine, &rows, to),
            WayBack::AsOperands => Ok(mixed::convert(engine, &[&rows], to)?.swap_remove(0)),
        }
    }
}

impl Numbers for F64Kernel {
    fn nearest_to_f64(&self, value: f64) -> Option<f64> {
        Some(value)
    }

    fn as_given(bytes: &[u8]) -> Option<&[Point<f64>]> {
        bytemuck::try_cast_slice(bytes).ok()
    }

    fn region_to_f64(_: &Engine<Self>, region: Region<f64>) -> Result<Region<f64>, Error> {
        Ok(region)
    }

    fn rows_to_f64(_: &Engine<Self>, rows: &Rows<f64>) -> Result<Regions, Error> {
        Ok(rows.into())
    }

    fn push_row(_: &Engine<Self>, row: &Region<f64>, all: &mut Regions) -> Result<(), Error> {
        all.push(row.iter());
        Ok(())
    }

    fn coverage_to_f64(_: &Engine<Self>, rows: &Rows<f64>) -> Result<Regions, Error> {
        Ok(rows.into())
    }

    fn faces_to_f64(_: &Engine<Self>, faces: Faces<f64>) -> Result<Faces<f64>, Error> {
        Ok(faces)
    }

    fn mixed_from_f64<'a>(
        _: &Engine<Self>,
        layers: &[&'a Geometries],
        _: bool,
    ) -> CallResult<Vec<MixedLayer<'a, f64>>> {
        Ok(layers.iter().map(|own| Cow::Borrowed(&own.rows[..])).collect())
    }

    fn mixed_to_f64(_: &Engine<Self>, rows: Vec<Mixed<f64>>, _: WayBack) -> Result<Vec<Mixed<f64>>, Error> {
        Ok(rows)
    }
}

impl Numbers for FixedKernel<i64> {
    fn layers_from_f64<'a>(
        engine: &Engine<Self>,
        columns: &[&'a FlatRows],
    ) -> CallResult<Vec<ReadRows<'a, i64>>> {
        // This names the argument and the row of a vertex that is out of range.
        columns.iter().try_for_each(|column| column.read(engine.kernel()).map(drop))?;
        let floats = engine.with_kernel(F64Kernel::new());
        let given = F64Kernel::layers_from_f64(&floats, columns)?;
        let placed =
            layers::convert(&floats, given.iter().map(ReadRows::iter), engine.kernel()).map_err(|error| {
                blamed(error, &columns[0].name, given[0].len(), |row| floats.repair(&given[0].get(row)))
            })?;
        Ok(placed.iter().map(ReadRows::from).collect())
    }
}

#[cfg(feature = "kernel-exact")]
impl Numbers for polysweep::ExactKernel {}

/// The region that `make` gives for each of so many rows, on the engine's threads.
pub(crate) fn row_by_row<K: Numbers>(
    engine: &Engine<K>,
    count: usize,
    make: impl Fn(&Engine<K>, usize) -> Result<Region<K::Scalar>, Error> + Sync,
) -> Result<Regions, Error> {
    let fill = |engine: &Engine<K>, mut rows: Range<usize>, regions: &mut Regions| {
        rows.try_for_each(|row| {
            let region = K::region_to_f64(engine, make(engine, row)?)?;
            regions.push(region.iter());
            Ok(())
        })
    };
    engine.in_shares(count, fill, Regions::append)
}
