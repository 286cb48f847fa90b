//! Whether geometries meet, and how far apart they are. The `pairs` are a row of `first` and one of `second` in turn.

use std::ops::Range;

use polysweep::{Engine, Error, Operand};
use pyo3::prelude::*;

use crate::failure::{CallResult, blamed};
use crate::job::watched_unless;
use crate::options::{CallSettings, Numbers, with_engine};
use crate::prepared::PreparedRows;
use crate::ragged::{Array, FlatRows, floats, integers};
use crate::shapes::is_short;

enum Question {
    /// A byte for each pair.
    Intersects,
    /// The same, at a distance for each pair.
    Within(Vec<f64>),
    /// The distance and the two nearest points, or NaNs.
    Separation,
}

#[pyfunction]
pub(crate) fn intersects(
    py: Python<'_>,
    first: FlatRows,
    second: FlatRows,
    pairs: &[u8],
    settings: CallSettings,
) -> PyResult<Array> {
    ask(py, &Question::Intersects, [&first, &second], pairs, &settings)
}

#[pyfunction]
pub(crate) fn dwithin(
    py: Python<'_>,
    first: FlatRows,
    second: FlatRows,
    pairs: &[u8],
    distances: &[u8],
    settings: CallSettings,
) -> PyResult<Array> {
    ask(py, &Question::Within(floats(distances).collect()), [&first, &second], pairs, &settings)
}

#[pyfunction]
pub(crate) fn separations(
    py: Python<'_>,
    first: FlatRows,
    second: FlatRows,
    pairs: &[u8],
    settings: CallSettings,
) -> PyResult<Array> {
    ask(py, &Question::Separation, [&first, &second], pairs, &settings)
}

fn ask(
    py: Python<'_>,
    question: &Question,
    columns: [&FlatRows; 2],
    pairs: &[u8],
    settings: &CallSettings,
) -> PyResult<Array> {
    let positions = Vec::from_iter(integers(pairs));
    let pairs = positions.as_chunks().0;
    watched_unless(is_short(columns, pairs), py, |monitor| {
        with_engine!(settings, monitor, columns, |engine| answers(engine, question, columns, pairs))
    })
}

fn answers<K: Numbers>(
    engine: &Engine<K>,
    question: &Question,
    columns: [&FlatRows; 2],
    pairs: &[[usize; 2]],
) -> CallResult<Array> {
    let [first, second] = PreparedRows::of_pairs(engine, columns, pairs)?;
    let answer = |engine: &Engine<K>, at: usize, answers: &mut Array| -> Result<(), Error> {
        let (a, b) = (first.get(pairs[at][0]), second.get(pairs[at][1]));
        match question {
            Question::Intersects => answers.push_flag(engine.intersects(&*a, &*b)?),
            Question::Within(distances) => answers.push_flag(are_within(engine, &*a, &*b, distances[at])?),
            Question::Separation => match engine.distance(&*a, &*b)? {
                Some(found) => {
                    answers.push_floats([found.distance()]);
                    answers.push_floats(
                        found.points().as_flattened().iter().map(|own| engine.kernel().to_f64(own)),
                    );
                }
                None => answers.push_floats([f64::NAN; 5]),
            },
        }
        Ok(())
    };
    let fill = |engine: &Engine<K>, mut own: Range<usize>, answers: &mut Array| {
        own.try_for_each(|at| answer(engine, at, answers))
    };
    engine.in_shares(pairs.len(), fill, Array::append).map_err(|error| {
        blamed(error, "the result", pairs.len(), |at| answer(engine, at, &mut Array::default()))
    })
}

fn are_within<K: Numbers>(
    engine: &Engine<K>,
    a: &dyn Operand<Scalar = K::Scalar>,
    b: &dyn Operand<Scalar = K::Scalar>,
    distance: f64,
) -> Result<bool, Error> {
    let kernel = engine.kernel();
    match kernel
        .nearest_to_f64(distance)
        .filter(|own| kernel.is_finite(own) && kernel.to_f64(own) == distance)
    {
        _ if distance.is_nan() || distance < 0.0 => Ok(false),
        Some(limit) => engine.within_distance(a, b, &limit),
        // The kernel has no such number, and the nearest one may lie on the other side of the answer.
        None => Ok(engine.distance(a, b)?.is_some_and(|found| found.distance() <= distance)),
    }
}
