//! What ends the program early, and how it is told.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

/// Why a command did not finish.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The arguments make no sense together.
    Usage(String),
    /// A file cannot be read or written, or what it holds cannot be used.
    Input(String),
    /// `validate` found faults, and has listed them.
    Invalid,
    /// Nobody reads the output any more, which is no fault.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn usage(cause: impl Into<String>) -> Self {
        Self::Usage(cause.into())
    }

    /// For a build without the cargo feature that `what` needs.
    #[allow(dead_code, reason = "a build with every feature lacks nothing")]
    pub(crate) fn missing_feature(what: &str, feature: &str) -> Self {
        Self::Usage(format!("{what} is not in this build; build or install with `--features {feature}`"))
    }

    pub(crate) fn in_file(name: impl Display, cause: impl Display) -> Self {
        Self::Input(format!("{name}: {cause}"))
    }

    pub(crate) fn io(name: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let text = error.to_string();
        Self::in_file(name, text.split(" (os error").next().unwrap_or(&text))
    }

    /// Prints the failure's one line, and gives its exit status.
    pub(crate) fn report(&self) -> ExitCode {
        if let Self::Usage(cause) | Self::Input(cause) = self {
            say(&format!("polysweep: {cause}"));
        }
        ExitCode::from(match self {
            Self::ClosedPipe => 0,
            Self::Input(_) | Self::Invalid => 1,
            Self::Usage(_) => 2,
        })
    }
}

impl From<polysweep::Error> for Failure {
    fn from(error: polysweep::Error) -> Self {
        match error {
            polysweep::Error::TooManyCrossings { .. } => {
                Self::Input(format!("{error}; --max-crossings raises the limit"))
            }
            polysweep::Error::InvalidArgument { .. } => Self::Usage(error.to_string()),
            _ => Self::Input(error.to_string()),
        }
    }
}

/// Text from a file or an argument, made fit for one line of a terminal.
pub(crate) fn one_line(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { '\u{fffd}' } else { letter }).collect()
}

/// Writes one line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{}", one_line(line));
}

/// "1 point", "2 points".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
