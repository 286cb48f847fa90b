//! Where the output goes: standard output, or the file that `-o` names.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clip_io::{Error, ErrorKind, OutputFile};

use crate::args::is_standard_stream;
use crate::failure::Failure;
use crate::signals::HeldSignals;

pub(crate) enum Destination {
    StandardOutput,
    File(OutputFile),
}

impl Destination {
    /// Finds out before the work starts whether its result can be kept.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else {
            return Ok(Self::StandardOutput);
        };
        OutputFile::new(path).map(Self::File).map_err(|error| match error.kind() {
            ErrorKind::Io(io::ErrorKind::IsADirectory) => {
                Failure::Input(format!("{error}; -o needs the name of a file"))
            }
            _ => error.into(),
        })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::stdout().is_terminal()
    }

    /// Whether the output is read as it is written.
    pub(crate) fn is_stream(&self) -> bool {
        !matches!(self, Self::File(file) if !file.is_stream())
    }

    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let flushed = |out: &mut dyn Write| content(out).and_then(|()| out.flush());
        Ok(match self {
            Self::StandardOutput => {
                flushed(&mut io::stdout().lock()).map_err(|error| Error::from_io("standard output", &error))
            }
            Self::File(file) if file.is_stream() => file.write(flushed),
            Self::File(file) => {
                // A signal fails the write, which removes the draft. Only then does it end the program.
                let signals =
                    HeldSignals::new().map_err(|error| Error::from_io(file.path().display(), &error))?;
                file.write(|out| flushed(&mut signals.watching(out)))
            }
        }?)
    }
}
