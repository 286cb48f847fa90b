//! The command line, as clap reads it. Every flag may come before or after the command.

mod values;

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use clip_io::{Format, TextEncoding};
use polysweep::{DEFAULT_MAX_CROSSINGS, FillRule, Ratio};

const EXAMPLES: &str = "\
Input is WKT, GeoJSON, WKB, CSV, Shapefile, FlatGeobuf or SVG, told apart by content.

Examples:
  polysweep intersection parcels.shp flood.geojson -o at-risk.geojson
  polysweep union broken.wkt                      dissolve and repair one file
  polysweep faces zones.geojson -o zones.svg      draw who covers what
  polysweep union --min-count 3 masts.geojson     what at least three features cover
  polysweep difference plate.svg holes.svg        curves in, curves out
  polysweep xor old.wkt new.wkt --epsilon 0.01    ignore slivers
  polysweep union a.wkt b.wkt --kernel fixed --grid 0.001
  polysweep locate country.geojson -3.7 40.4

The exit status is 0 for a result (even an empty one), 1 for bad input and 2 for bad usage.";

/// Polygon set operations on files: exact decisions, valid output
#[derive(Debug, Parser)]
#[command(name = "polysweep", version, after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) options: Options,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// What any file covers; with one file, dissolves and repairs it
    #[command(after_help = "Example: polysweep union counties.shp -o state.geojson")]
    Union(Files),
    /// What every file covers
    #[command(after_help = "Example: polysweep intersection parcels.shp flood.geojson -o at-risk.geojson")]
    Intersection(Files),
    /// What the first file covers and no other does
    #[command(after_help = "Example: polysweep difference land.wkt lakes.wkt rivers.wkt")]
    Difference(Files),
    /// What an odd number of the files cover
    #[command(after_help = "Example: polysweep xor old.wkt new.wkt --epsilon 0.01")]
    Xor(Files),
    /// What no file covers of a box
    #[command(after_help = "Example: polysweep complement land.geojson --box -180,-90,180,90")]
    Complement(Files),
    /// The faces into which all features cut the plane, each with the features that cover it
    #[command(after_help = "Example: polysweep faces soils.shp parcels.geojson -o overlay.geojson")]
    Faces(Files),
    /// The parts of lines inside a region, or outside it
    #[command(after_help = "Example: polysweep clip-lines roads.geojson park.geojson --outside")]
    ClipLines {
        /// The file with the lines
        lines: PathBuf,
        /// The file with the polygons
        region: PathBuf,
    },
    /// The pieces into which lines cut a region
    #[command(after_help = "Example: polysweep cut field.wkt fences.wkt")]
    Cut {
        /// The file with the polygons
        region: PathBuf,
        /// The file with the lines
        lines: PathBuf,
    },
    /// Prints whether a point is inside, close to or outside a region
    #[command(after_help = "Example: polysweep locate country.geojson -3.7 40.4 --epsilon 0.01")]
    Locate {
        /// The file with the polygons
        region: PathBuf,
        /// The point's x, or longitude
        #[arg(value_parser = values::number, allow_hyphen_values = true)]
        x: Ratio,
        /// The point's y, or latitude
        #[arg(value_parser = values::number, allow_hyphen_values = true)]
        y: Ratio,
    },
    /// Prints true or false: how one region lies to another
    #[command(after_help = "Example: polysweep relate covers plot.wkt house.wkt")]
    Relate {
        /// What to ask
        relation: Relation,
        /// The file with the first region
        a: PathBuf,
        /// The file with the second region
        b: PathBuf,
    },
    /// Lists the geometries that are not valid by the OGC's rules, and why; the status is 1 if any is
    #[command(after_help = "Example: polysweep validate parcels.shp")]
    Validate(Files),
    /// Prints a script that completes commands and flags in a shell
    #[command(after_help = "Example: source <(polysweep completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Debug, Args)]
pub(crate) struct Files {
    /// Input files; '-' is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct Options {
    /// Pool all rings of each operand or source, and read them under this rule
    #[arg(long, global = true, help_heading = "Input", value_name = "RULE")]
    pub(crate) fill: Option<Fill>,
    /// The encoding of text that is not Unicode, such as windows-1251 or shift_jis
    #[arg(long, global = true, help_heading = "Input", value_name = "NAME", value_parser = values::encoding)]
    pub(crate) encoding: Option<TextEncoding>,
    /// The column of a CSV file that holds the geometry
    #[arg(long, global = true, help_heading = "Input", value_name = "NAME")]
    pub(crate) column: Option<String>,

    /// The numbers to compute in
    #[arg(long, global = true, help_heading = "Precision", value_enum, default_value_t = KernelName::F64)]
    pub(crate) kernel: KernelName,
    /// The cell of the fixed kernel's grid [default: the finest power of two that fits 32 bits]
    #[arg(long, global = true, help_heading = "Precision", value_name = "CELL")]
    #[arg(value_parser = values::cell, allow_hyphen_values = true)]
    pub(crate) grid: Option<Ratio>,
    /// Borders closer than this become one; for locate and surrounds, the tolerance
    #[arg(long, global = true, help_heading = "Precision", value_name = "E")]
    #[arg(value_parser = values::not_negative, allow_hyphen_values = true)]
    pub(crate) epsilon: Option<Ratio>,
    /// How far lines may stray from the curves that they replace [default: 1e-5 of the diagonal]
    #[arg(long, global = true, help_heading = "Precision", value_name = "D")]
    #[arg(value_parser = values::positive, allow_hyphen_values = true)]
    pub(crate) flatness: Option<f64>,
    /// The sweep, or a published algorithm to compare it with
    #[arg(long, global = true, help_heading = "Precision", value_name = "NAME")]
    #[arg(value_enum, default_value_t = AlgorithmName::Sweep)]
    pub(crate) algorithm: AlgorithmName,

    /// faces, union: keep what at least this many features cover
    #[arg(long, global = true, help_heading = "Result", value_name = "N")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub(crate) min_count: Option<u32>,
    /// Drop polygons and faces with less area than this
    #[arg(long, global = true, help_heading = "Result", value_name = "AREA")]
    #[arg(value_parser = values::not_negative, allow_hyphen_values = true)]
    pub(crate) min_area: Option<Ratio>,
    /// Drop vertices at which a boundary goes straight on
    #[arg(long, global = true, help_heading = "Result")]
    pub(crate) drop_collinear: bool,
    /// clip-lines: keep the parts outside the region
    #[arg(long, global = true, help_heading = "Result")]
    pub(crate) outside: bool,
    /// complement: the box [default: the one around the input]
    #[arg(long = "box", global = true, help_heading = "Result", value_name = "XMIN,YMIN,XMAX,YMAX")]
    #[arg(value_parser = values::corners, allow_hyphen_values = true)]
    pub(crate) frame: Option<[[Ratio; 2]; 2]>,

    /// The file to write, whole or not at all [default: standard output]
    #[arg(short, long, global = true, help_heading = "Output", value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// The output's format [default: by -o's extension, else the first input's]
    #[arg(long, global = true, help_heading = "Output", value_name = "FORMAT", ignore_case = true)]
    pub(crate) to: Option<FormatName>,
    /// Write the exact kernel's coordinates as fractions, with no loss
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) fractions: bool,
    /// GeoJSON: write each ring as a feature, with its depth and its parent
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) tree: bool,
    /// GeoJSON: list the faces that share an edge with each face
    #[arg(long, global = true, help_heading = "Output", alias = "neighbors")]
    pub(crate) neighbours: bool,
    /// GeoJSON: say where in the input each vertex and edge came from
    #[arg(long, global = true, help_heading = "Output")]
    pub(crate) provenance: bool,

    /// The most threads to use; 0 is one for each core
    #[arg(long, global = true, help_heading = "Limits", value_name = "N", default_value_t = 0)]
    #[arg(value_parser = value_parser!(u16).range(..=1024))]
    pub(crate) threads: u16,
    /// Refuse input whose edges cross more often
    #[arg(long, global = true, help_heading = "Limits", value_name = "N")]
    #[arg(default_value_t = DEFAULT_MAX_CROSSINGS)]
    pub(crate) max_crossings: u64,
    /// End standard error with a line of JSON: seconds, crossings, vertices, rounding
    #[arg(long, global = true, help_heading = "Limits")]
    pub(crate) stats: bool,
    /// Compute this many times, and report the mean time
    #[arg(long, global = true, hide = true, default_value_t = 1)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    pub(crate) repeat: u32,
}

/// Floating point, integers on a grid, or rationals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum KernelName {
    F64,
    Fixed,
    Exact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum AlgorithmName {
    Sweep,
    Martinez,
    Greiner,
    Friedell,
    Tellman,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Relation {
    Intersects,
    Disjoint,
    Touches,
    Covers,
    Surrounds,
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

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum FormatName {
    Wkt,
    #[value(alias = "json")]
    Geojson,
    Wkb,
    Svg,
    Ewkt,
    #[value(alias = "hex")]
    Ewkb,
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Wkt => Self::Wkt,
            FormatName::Geojson => Self::GeoJson,
            FormatName::Wkb => Self::Wkb,
            FormatName::Svg => Self::Svg,
            FormatName::Ewkt => Self::Ewkt,
            FormatName::Ewkb => Self::Ewkb,
        }
    }
}

/// Whether a file's name stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
