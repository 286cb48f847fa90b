//! The command line, as clap reads it.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use encoding_rs::Encoding;
use polysweep::{DEFAULT_MAX_CROSSINGS, FillRule, Ratio};

use crate::write::Format;

/// Polygon set operations on files: exact decisions, valid output.
#[derive(Debug, Parser)]
#[command(name = "polysweep", version)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// What any file covers; with one file, dissolves and repairs it
    Union(Files),
    /// What every file covers
    Intersection(Files),
    /// What the first file covers and no other does
    Difference(Files),
    /// What an odd number of the files cover
    Xor(Files),
    /// The faces into which all features cut the plane, each with the features that cover it
    Faces(Files),
}

#[derive(Debug, Args)]
pub(crate) struct Files {
    /// Input files; '-' is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// The numbers to compute in
    #[arg(long, global = true, value_enum, default_value_t = KernelName::F64)]
    pub(crate) kernel: KernelName,
    /// The cell of the fixed kernel's grid [default: the finest power of two that fits 32 bits]
    #[arg(long, global = true, value_name = "CELL", value_parser = cell, allow_hyphen_values = true)]
    pub(crate) grid: Option<Ratio>,
    /// Pool all rings of each operand or source, and read them under this rule
    #[arg(long, global = true, value_name = "RULE")]
    pub(crate) fill: Option<Fill>,
    /// The encoding of text that is not Unicode, such as windows-1251 or shift_jis
    #[arg(long, global = true, value_name = "NAME", value_parser = encoding)]
    pub(crate) encoding: Option<&'static Encoding>,
    /// The output's format [default: by -o's extension, else the first input's]
    #[arg(long, global = true, value_name = "FORMAT", ignore_case = true)]
    pub(crate) to: Option<Format>,
    /// The file to write, whole or not at all [default: standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Write the exact kernel's coordinates as fractions, with no loss
    #[arg(long, global = true)]
    pub(crate) fractions: bool,
    /// The most threads to use; 0 is one for each core
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    #[arg(value_parser = clap::value_parser!(u16).range(..=1024))]
    pub(crate) threads: u16,
    /// Refuse input whose edges cross more often
    #[arg(long, global = true, value_name = "N", default_value_t = DEFAULT_MAX_CROSSINGS)]
    pub(crate) max_crossings: u64,
    /// End standard error with a line of JSON: seconds, crossings, vertices, rounding
    #[arg(long, global = true)]
    pub(crate) stats: bool,
    /// Compute this many times, and report the mean time
    #[arg(long, global = true, hide = true, default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub(crate) repeat: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum KernelName {
    /// Floating point
    F64,
    /// Integers on a grid
    Fixed,
    /// Rationals; 0.1 is one tenth
    Exact,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Fill {
    #[value(alias = "evenodd")]
    EvenOdd,
    #[value(alias = "nonzero")]
    NonZero,
    Positive,
    Negative,
}

impl From<Fill> for FillRule {
    fn from(fill: Fill) -> Self {
        match fill {
            Fill::EvenOdd => Self::EvenOdd,
            Fill::NonZero => Self::NonZero,
            Fill::Positive => Self::Positive,
            Fill::Negative => Self::Negative,
        }
    }
}

/// A decimal means itself, unless it is how a power of two is printed.
fn cell(text: &str) -> Result<Ratio, &'static str> {
    let cell = text.parse::<Ratio>().ok().filter(|cell| cell.sign().is_gt());
    let cell = cell.ok_or("must be a positive decimal or fraction")?;
    let nearest = cell.estimate().nearest();
    let mantissa = if nearest.is_normal() { nearest.to_bits() << 12 } else { nearest.to_bits() };
    let is_power_of_two = mantissa.count_ones() == u32::from(!nearest.is_normal());
    Ok(Ratio::from_f64(nearest).filter(|_| is_power_of_two).unwrap_or(cell))
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or("is no known encoding; try windows-1252")
}
