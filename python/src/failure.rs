//! What went wrong and in which row, and the exception of `polysweep.errors` that says so.

use polysweep::Error;
use pyo3::prelude::*;

pub(crate) type CallResult<T> = Result<T, CallError>;

#[derive(Debug)]
pub(crate) struct CallError {
    /// The name of the exception's class.
    class: &'static str,
    cause: String,
    /// The argument at fault, and the position in it.
    row: Option<(String, usize)>,
}

impl CallError {
    pub(crate) fn new(class: &'static str, cause: impl Into<String>) -> Self {
        Self { class, cause: cause.into(), row: None }
    }

    pub(crate) fn argument(cause: impl Into<String>) -> Self {
        Self::new("ArgumentError", cause)
    }

    /// A fault of Polysweep's own.
    pub(crate) fn internal(cause: &str) -> Self {
        Self::new("InternalError", format!("this is a bug in Polysweep: {cause}"))
    }

    pub(crate) fn in_row(error: impl Into<Self>, argument: &str, row: usize) -> Self {
        Self { row: Some((argument.to_owned(), row)), ..error.into() }
    }
}

/// The failure of a job on many rows. If a limit was passed, `retry` does one row at a time, to find which.
pub(crate) fn blamed<T>(
    error: Error,
    argument: &str,
    count: usize,
    retry: impl Fn(usize) -> Result<T, Error>,
) -> CallError {
    let is_limit = matches!(error, Error::TooManyCrossings { .. } | Error::OutOfRange { .. });
    let mut failed = (0..count).take_while(|_| is_limit).filter_map(|row| Some((row, retry(row).err()?)));
    failed.next().map_or(error.into(), |(row, error)| CallError::in_row(error, argument, row))
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        let at_vertex = |place: polysweep::Place, cause: &str| {
            Self::new("CoordinateError", format!("vertex {} of ring {} {cause}", place.vertex, place.ring))
        };
        match error {
            Error::NotFinite { place, .. } => at_vertex(place, "is NaN or infinite"),
            Error::OutOfRange { place, .. } => {
                at_vertex(place, "is out of range: beyond 2^63 cells of the grid, or the largest float")
            }
            Error::TooManyCrossings { .. } => {
                Self::new("LimitError", format!("{error}; max_crossings= sets that limit"))
            }
            Error::TooManyVertices { .. } => Self::new("LimitError", error.to_string()),
            Error::InvalidArgument { .. } => Self::argument(error.to_string()),
            _ => Self::new("PolysweepError", error.to_string()),
        }
    }
}

impl From<CallError> for PyErr {
    fn from(CallError { class, cause, row }: CallError) -> Self {
        Python::attach(|py| {
            let (argument, row) = row.unzip();
            let class = py.import("polysweep.errors").and_then(|errors| errors.getattr(class));
            class
                .and_then(|class| class.call1((cause, argument, row)))
                .map_or_else(|error| error, Self::from_value)
        })
    }
}
