//! The `polysweep` program: file formats and arguments around the library.
//!
//! Data moves one way: `args` → `plan` → `read` → `input` → `compute` → `write`. `run` calls them in turn.

mod args;
mod compute;
mod crs;
mod failure;
mod figure;
mod input;
mod number;
mod plan;
mod progress;
mod read;
mod run;
mod threads;
mod write;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

use crate::args::{Arguments, Command};
use crate::failure::Failure;
use crate::plan::Plan;
use crate::write::Destination;

fn main() -> ExitCode {
    let done =
        Arguments::try_parse().map_err(usage).and_then(|Arguments { command, options }| match command {
            Command::Completions { shell } => {
                // Gathered first, since the generator panics if it cannot write.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Arguments::command(), "polysweep", &mut script);
                Destination::new(options.output.as_deref())?.write(|out| out.write_all(&script))
            }
            _ => run::run(&Plan::new(&command, &options)?),
        });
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
