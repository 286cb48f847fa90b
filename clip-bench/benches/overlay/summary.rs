//! The tables of the report, in Markdown.

use crate::contender::Contender::{
    self, Exact, F64, Fixed, OneByOne, PlainExact, PlainF64, PlainFixed, Sort, TwoThreads,
};
use crate::isolated::{Measured, TIME_LIMIT};

/// The figures of one workload.
pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) usual: Vec<(Contender, Option<Measured>)>,
    /// `f64` at ten times the size.
    pub(crate) larger: Option<Measured>,
}

impl Row {
    fn measured(&self, contender: Contender) -> Option<Measured> {
        self.usual.iter().find(|entry| entry.0 == contender)?.1
    }

    /// Infinite beyond the time limit.
    pub(crate) fn seconds(&self, contender: Contender) -> f64 {
        self.measured(contender).map_or(f64::INFINITY, |measured| measured.seconds)
    }

    pub(crate) fn megabytes(&self, contender: Contender) -> f64 {
        self.measured(contender).map_or(f64::NAN, |measured| measured.megabytes)
    }

    /// The same row with each median in place of the best time.
    pub(crate) fn by_medians(&self) -> Self {
        let median =
            |measured: Option<Measured>| measured.map(|own| Measured { seconds: own.median_seconds, ..own });
        let usual = self.usual.iter().map(|&(contender, measured)| (contender, median(measured))).collect();
        Self { name: self.name, usual, larger: median(self.larger) }
    }

    pub(crate) fn i_overlay(&self) -> f64 {
        Contender::I_OVERLAY.map(|setting| self.seconds(setting)).into_iter().fold(f64::INFINITY, f64::min)
    }

    /// The time of the fastest peer over that of a contender.
    pub(crate) fn lead(&self, contender: Contender) -> f64 {
        self.i_overlay().min(self.seconds(Contender::CLIPPER)).min(self.seconds(Contender::POLYCLIP))
            / self.seconds(contender)
    }
}

/// A figure to three digits.
pub(crate) fn figure(value: f64) -> String {
    if value.is_finite() {
        format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
    } else {
        String::new()
    }
}

fn milliseconds(seconds: f64) -> String {
    if seconds.is_finite() { figure(seconds * 1e3) } else { format!("over {} s", TIME_LIMIT.as_secs()) }
}

type Column = (&'static str, fn(&Row) -> String);

fn table<'a>(title: &str, rows: impl IntoIterator<Item = &'a Row>, columns: &[Column]) -> String {
    let line = |first: &str, cells: Vec<String>| format!("| {first} | {} |\n", cells.join(" | "));
    let mut text =
        format!("{title}\n\n{}", line("Workload", columns.iter().map(|column| column.0.into()).collect()));
    text += &line("---", vec!["--:".into(); columns.len()]);
    text.extend(
        rows.into_iter().map(|row| line(row.name, columns.iter().map(|column| column.1(row)).collect())),
    );
    text + "\n"
}

/// How a figure grows at ten times the size, scaled to exactly ten times the events.
fn growth(row: &Row, of: fn(Measured) -> f64) -> String {
    let growth = |(usual, larger): (Measured, Measured)| {
        10.0 * (of(larger) / of(usual)) / (larger.events / usual.events)
    };
    row.measured(F64).zip(row.larger).map_or_else(String::new, |pair| figure(growth(pair)))
}

pub(crate) fn tables(rows: &[Row]) -> String {
    let times = table(
        "Milliseconds. The lead is the fastest peer's time over f64's.",
        rows,
        &[
            ("f64", |row| milliseconds(row.seconds(F64))),
            ("i_overlay", |row| milliseconds(row.i_overlay())),
            ("Clipper2", |row| milliseconds(row.seconds(Contender::CLIPPER))),
            ("polyclip", |row| milliseconds(row.seconds(Contender::POLYCLIP))),
            ("Lead", |row| figure(row.lead(F64))),
            ("fixed", |row| milliseconds(row.seconds(Fixed))),
            ("exact", |row| milliseconds(row.seconds(Exact))),
            ("f64, 2 threads", |row| milliseconds(row.seconds(TwoThreads))),
            ("Speed-up", |row| figure(row.seconds(F64) / row.seconds(TwoThreads))),
            ("By medians", |row| {
                figure(row.by_medians().seconds(F64) / row.by_medians().seconds(TwoThreads))
            }),
            ("f64, one by one", |row| milliseconds(row.seconds(OneByOne))),
        ],
    );
    let costs = table(
        "The cost of f64. An event is a vertex or a crossing, and growth is for ten times the events.",
        rows,
        &[
            ("Events", |row| row.measured(F64).map_or_else(String::new, |own| own.events.to_string())),
            ("ns per event", |row| {
                figure(row.measured(F64).map_or(f64::NAN, |own| own.seconds * 1e9 / own.events))
            }),
            ("Sorting alone, ms", |row| milliseconds(row.seconds(Sort))),
            ("Peak MB", |row| figure(row.megabytes(F64))),
            ("i_overlay's MB", |row| figure(row.megabytes(Contender::I_OVERLAY[0]))),
            ("Growth of time", |row| growth(row, |measured| measured.seconds)),
            ("By medians", |row| growth(&row.by_medians(), |measured| measured.seconds)),
            ("Growth of memory", |row| growth(row, |measured| measured.megabytes)),
        ],
    );
    let plain = table(
        "Milliseconds in the plain sweep, where each decision is the kernel's, and how many times the usual time that is.",
        rows,
        &[
            ("f64", |row| milliseconds(row.seconds(PlainF64))),
            ("fixed", |row| milliseconds(row.seconds(PlainFixed))),
            ("exact", |row| milliseconds(row.seconds(PlainExact))),
            ("f64, times", |row| figure(row.seconds(PlainF64) / row.seconds(F64))),
            ("fixed, times", |row| figure(row.seconds(PlainFixed) / row.seconds(Fixed))),
            ("exact, times", |row| figure(row.seconds(PlainExact) / row.seconds(Exact))),
        ],
    );
    format!("{}\n{times}{costs}{plain}", crate::ratios::table(rows))
}
