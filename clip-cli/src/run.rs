//! One plan from end to end: read, compute, write.

use std::time::Instant;

use polysweep::{Flaw, Rounding};

use crate::args::{KernelName, Options};
use crate::compute::curved::{self, Curved};
use crate::compute::{self, Outcome, Product, Task};
use crate::failure::{Failure, counted, one_line, say};
use crate::input::{self, Input};
use crate::number::Number;
use crate::plan::Plan;
use crate::progress::{Progress, Stage};
use crate::read::{self, Layer, Role};
use crate::write::{Destination, Format, Legend, Sheet};

/// A task in one kernel, from the numbers that are read to those that are written.
type Compute<I, O> = fn(&Task, &Input<I>, &Options) -> Result<Outcome<O>, Failure>;

pub(crate) fn run(plan: &Plan<'_>) -> Result<(), Failure> {
    match plan.options.kernel {
        KernelName::F64 => run_with(plan, compute::floating),
        #[cfg(feature = "kernel-fixed")]
        KernelName::Fixed => run_with(plan, compute::grid::run),
        #[cfg(not(feature = "kernel-fixed"))]
        KernelName::Fixed => Err(Failure::missing_feature("the fixed kernel", "kernel-fixed")),
        #[cfg(feature = "kernel-exact")]
        KernelName::Exact if plan.options.fractions => run_with(plan, compute::exact::fractions),
        #[cfg(feature = "kernel-exact")]
        KernelName::Exact => run_with(plan, compute::exact::rounded),
        #[cfg(not(feature = "kernel-exact"))]
        KernelName::Exact => Err(Failure::missing_feature("the exact kernel", "kernel-exact")),
    }
}

fn run_with<I: Number, O: Number>(plan: &Plan<'_>, compute: Compute<I, O>) -> Result<(), Failure> {
    let options = plan.options;
    let destination = Destination::new(options.output.as_deref())?;
    let (progress, start) = (Progress::new(&options.monitor), Instant::now());
    progress.enter(Stage::Reading);
    let mut layers = read::layers::<I>(&plan.files, options)?;
    for layer in &layers {
        layer.warnings.iter().for_each(|warning| progress.warn(&format!("{}: {warning}", layer.name)));
    }
    let format = match plan.format_after(layers[0].format) {
        Format::Wkb if destination.is_terminal() => Format::Ewkb,
        format => format,
    };
    let legend = input::legend(&mut layers, |warning| progress.warn(warning));
    let read_seconds = start.elapsed().as_secs_f64();
    progress.enter(Stage::Computing);
    let curved = Curved::new(plan, &layers, format == Format::Svg)?;
    let mut report =
        Report { options, destination, format, legend, progress, read_seconds, judged: Vec::new() };
    if let Some(curved) = curved {
        return report.deliver(move || curved.run());
    }

    if let Some(drawing) = layers.iter().find(|layer| layer.role == Role::Geometries && layer.page.is_some())
    {
        return Err(Failure::in_file(&drawing.name, "is a drawing, to which the OGC's rules do not apply"));
    }
    if curved::flatten(&mut layers, options)? && format == Format::Svg && plan.task.gives_geometry() {
        report
            .progress
            .warn("curves became lines; only the four operations and faces in plain f64 keep them");
    }
    let mut input = Input::take(&mut layers);
    if plan.is_framed {
        input.shapes.insert(0, input.frame(options.frame.as_ref())?);
    }
    report.judged =
        layers.into_iter().filter(|layer| layer.role == Role::Geometries).map(Judged::new).collect();
    report.deliver(move || compute(&plan.task, &input, options))
}

/// A file that `validate` looks at, and the feature of each of its shapes.
struct Judged {
    name: String,
    features: Vec<usize>,
}

impl Judged {
    fn new<N>(layer: Layer<N>) -> Self {
        Self { name: one_line(&layer.name), features: layer.feature_of_part }
    }

    /// A line for each flaw of the file's shapes, which come next, or one to say that there is none.
    fn verdict<'a>(&self, flaws: &mut impl Iterator<Item = &'a Option<Flaw>>) -> String {
        let flawed = self.features.iter().zip(flaws).filter_map(|(feature, flaw)| Some((feature, (*flaw)?)));
        let lines: String =
            flawed.map(|(feature, flaw)| format!("{}: feature {feature}: {flaw}\n", self.name)).collect();
        let count = self.features.last().map_or(0, |last| last + 1);
        if lines.is_empty() {
            format!("{}: valid, {}\n", self.name, counted(count, "feature"))
        } else {
            lines
        }
    }
}

/// Everything that is needed once the input is ready.
struct Report<'a> {
    options: &'a Options,
    destination: Destination,
    format: Format,
    legend: Legend,
    progress: Progress,
    read_seconds: f64,
    judged: Vec<Judged>,
}

impl Report<'_> {
    /// `compute` owns the input, which is freed before the output is written.
    fn deliver<N: Number>(
        mut self,
        compute: impl Fn() -> Result<Outcome<N>, Failure>,
    ) -> Result<(), Failure> {
        let start = Instant::now();
        for _ in 1..self.options.repeat {
            std::hint::black_box(compute()?);
        }
        let outcome = compute()?;
        let compute_seconds = start.elapsed().as_secs_f64() / f64::from(self.options.repeat);
        drop(compute);
        outcome.warning.iter().for_each(|warning| self.progress.warn(warning));

        let start = Instant::now();
        self.progress.enter(Stage::Writing);
        // What reads a pipe may write to the same terminal.
        if !matches!(self.destination, Destination::File { .. }) {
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

    fn write<N: Number>(&self, outcome: &Outcome<N>) -> Result<(), Failure> {
        let written = self.destination.write(|out| match &outcome.product {
            Product::Answer(answer) => writeln!(out, "{answer}"),
            Product::Flaws(flaws) => {
                let mut flaws = flaws.iter();
                self.judged.iter().try_for_each(|file| out.write_all(file.verdict(&mut flaws).as_bytes()))
            }
            _ => self.format.write(&Sheet::new(outcome, &self.legend, self.options), out),
        });
        match (written, &outcome.product) {
            // The verdict is in the status too, whether or not anyone reads on.
            (Err(Failure::ClosedPipe), Product::Flaws(_)) => Ok(()),
            (written, _) => written,
        }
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
