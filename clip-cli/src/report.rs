//! Times a computation, and writes what came of it.

use std::io::{self, Write};
use std::time::Instant;

use clip_io::{FileNumber, Format, Layer, Output};
use polysweep::{Flaw, Rounding};

use crate::args::Options;
use crate::destination::Destination;
use crate::failure::{Failure, one_line, say};
use crate::outcome::{Outcome, Product};
use crate::progress::{Progress, Stage};
use crate::work::Work;

/// Everything that is needed once the input, with coordinates of type `I`, is ready.
pub(crate) struct Report<'a, I> {
    pub(crate) options: &'a Options,
    pub(crate) destination: Destination,
    pub(crate) format: Format,
    pub(crate) layers: Vec<Layer<I>>,
    /// For `validate`: each layer's list of the feature of each of its shapes.
    pub(crate) feature_of_shape: Vec<Vec<usize>>,
    pub(crate) progress: Progress,
    pub(crate) read_seconds: f64,
}

impl<I> Report<'_, I> {
    /// `compute` owns the input, which is freed before the output is written.
    pub(crate) fn deliver<N: FileNumber>(
        mut self,
        work: &Work<'_>,
        compute: impl Fn(&Work<'_>) -> Result<Outcome<N>, Failure>,
    ) -> Result<(), Failure> {
        let (start, count) = (Instant::now(), self.options.repeat as usize);
        for at in 0..count - 1 {
            std::hint::black_box(compute(&work.nth(at, count))?);
        }
        let outcome = compute(&work.nth(count - 1, count))?;
        let compute_seconds = start.elapsed().as_secs_f64() / f64::from(self.options.repeat);
        work.monitor.report(1.0);
        drop(compute);
        outcome.warning.iter().for_each(|warning| self.progress.warn(warning));

        let start = Instant::now();
        self.progress.enter(Stage::Writing);
        // What reads a pipe may write to the same terminal.
        if self.destination.is_stream() {
            self.progress.clear();
        }
        let written = self.write(&outcome);
        self.progress.clear();
        written?;
        if self.options.stats {
            let stats = serde_json::json!({
                "compute_seconds": compute_seconds,
                "crossings": outcome.crossings,
                "read_seconds": self.read_seconds,
                "rounding": outcome.rounding.map(rounding_name),
                "vertices": outcome.vertices,
                "write_seconds": start.elapsed().as_secs_f64(),
            });
            say(&stats.to_string());
        }
        match &outcome.product {
            Product::Flaws(flaws) if flaws.iter().any(Option::is_some) => Err(Failure::Invalid),
            _ => Ok(()),
        }
    }

    fn write<N: FileNumber>(&self, outcome: &Outcome<N>) -> Result<(), Failure> {
        let written = self.destination.write(|out| match &outcome.product {
            Product::Region(region) => self.write_geometry(Output::region(region), outcome, out),
            Product::Faces(faces) => self.write_geometry(Output::faces(faces), outcome, out),
            Product::Pieces(faces) => self.write_geometry(Output::pieces(faces), outcome, out),
            Product::Tree(tree) => self.write_geometry(Output::tree(tree), outcome, out),
            Product::Lines(lines) => self.write_geometry(
                Output::lines(lines.iter().map(|(line, points)| (*line, &points[..]))),
                outcome,
                out,
            ),
            Product::CurvedRegion(region) => self.write_geometry(Output::curved_region(region), outcome, out),
            Product::CurvedFaces(faces) => self.write_geometry(Output::curved_faces(faces), outcome, out),
            Product::Answer(answer) => writeln!(out, "{answer}"),
            Product::Flaws(flaws) => self.write_flaws(flaws, out),
        });
        match (written, &outcome.product) {
            // The verdict is in the status too, whether or not anyone reads on.
            (Err(Failure::ClosedPipe), Product::Flaws(_)) => Ok(()),
            (written, _) => written,
        }
    }

    fn write_geometry<'a, N: FileNumber, S>(
        &'a self,
        output: Output<'a, N>,
        outcome: &'a Outcome<S>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let output = output
            .with_layers(&self.layers)
            .with_min_count(self.options.min_count.unwrap_or(1) as usize)
            .with_neighbours(self.options.neighbours)
            .with_threads(self.options.threads.into());
        outcome.provenance.iter().fold(output, Output::with_provenance).write(self.format, out).map(drop)
    }

    /// Writes a line for each flaw of a file, or one to say that it has none.
    fn write_flaws(&self, flaws: &[Option<Flaw>], out: &mut dyn Write) -> io::Result<()> {
        let mut flaws = flaws.iter();
        for (layer, features) in self.layers.iter().zip(&self.feature_of_shape) {
            let name = one_line(layer.name());
            let flawed =
                features.iter().zip(&mut flaws).filter_map(|(feature, flaw)| Some((feature, (*flaw)?)));
            let lines: String =
                flawed.map(|(feature, flaw)| format!("{name}: feature {feature}: {flaw}\n")).collect();
            let verdict = match layer.features().len() {
                _ if !lines.is_empty() => lines,
                1 => format!("{name}: valid, 1 feature\n"),
                count => format!("{name}: valid, {count} features\n"),
            };
            out.write_all(verdict.as_bytes())?;
        }
        Ok(())
    }
}

fn rounding_name(rounding: Rounding) -> &'static str {
    match rounding {
        Rounding::Exact => "exact",
        Rounding::Nearest => "nearest",
        Rounding::Snapped => "snapped",
        _ => "last-resort",
    }
}
