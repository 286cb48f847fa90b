//! The `polysweep` program: file formats and arguments around the library.
//!
//! Data moves one way: `args` → `read` → `compute` → `write`. `run` calls them in turn.

mod args;
mod compute;
mod crs;
mod failure;
mod number;
mod read;
mod run;
mod write;

use std::process::ExitCode;

use clap::Parser;
use clap::error::ErrorKind;

use crate::args::Arguments;
use crate::failure::Failure;

fn main() -> ExitCode {
    let done = Arguments::try_parse().map_err(usage).and_then(|arguments| run::run(&arguments));
    done.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

/// Prints help and exits if that is what clap has to say, and otherwise puts its complaint on one line.
fn usage(error: clap::Error) -> Failure {
    if !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand {
        error.exit();
    }
    let text = error.to_string();
    let complaint =
        text.lines().take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let words: Vec<_> = complaint.flat_map(str::split_whitespace).skip(1).collect();
    Failure::Usage(format!("{}; see --help", words.join(" ").replace(" tip:", ";")))
}
