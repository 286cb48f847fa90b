//! The first table of the report: the ratios that sum up the rest, by best times and by medians.

use clip_bench::workloads::LAYERS;

use crate::contender::Contender::{self, Exact, F64, Faces, Fixed, OneByOne, TwoJobs, TwoThreads};
use crate::summary::{Row, figure};

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

fn least(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::NAN, f64::min)
}

/// The eleven over which the lead is taken. On `pile` it is so great that it would carry the mean.
fn counts_for_the_lead(row: &Row) -> bool {
    row.name != "pile" && !LAYERS.contains(&row.name)
}

fn counts_for_exact(row: &Row) -> bool {
    ["checkerboard", "tilted-checkerboard", "lattice", "stars", "discs"].contains(&row.name)
}

struct Table<'a> {
    rows: &'a [Row],
    text: String,
}

impl Table<'_> {
    /// Adds a line that sums up a ratio over some workloads, unless none of them was run.
    fn line(
        &mut self,
        what: &str,
        is_in: impl Fn(&Row) -> bool,
        sum_up: fn(&[f64]) -> f64,
        of: fn(&Row) -> f64,
    ) {
        let rows = self.rows.iter().filter(|row| is_in(row));
        let (best, medians): (Vec<f64>, Vec<f64>) = rows.map(|row| (of(row), of(&row.by_medians()))).unzip();
        if !best.is_empty() {
            self.text += &format!("| {what} | {} | {} |\n", figure(sum_up(&best)), figure(sum_up(&medians)));
        }
    }

    fn mean(&mut self, what: &str, is_in: impl Fn(&Row) -> bool, of: fn(&Row) -> f64) {
        self.line(what, is_in, geometric_mean, of);
    }

    /// Adds a line for each of some workloads.
    fn each(&mut self, what: &str, names: &[&str], of: fn(&Row) -> f64) {
        for &name in names {
            self.mean(&format!("{what}, on `{name}`"), |row| row.name == name, of);
        }
    }
}

pub(crate) fn table(rows: &[Row]) -> String {
    let text = "| Ratio, or its geometric mean | By best times | By medians |\n| --- | --: | --: |\n".into();
    let mut table = Table { rows, text };

    let lead = |row: &Row| row.lead(F64);
    table.mean(
        "Lead, on the eleven from `checkerboard` to `counties` without `pile`",
        counts_for_the_lead,
        lead,
    );
    table.line("The least of them", counts_for_the_lead, least, lead);
    table.each("i_overlay's time over f64's", &["pile", "census", "parcels", "window"], |row| {
        row.i_overlay() / row.seconds(F64)
    });

    let exact = |row: &Row| row.i_overlay() / row.seconds(Exact);
    let five = "i_overlay's time over exact's, on both checkerboards, `lattice`, `stars` and `discs`";
    table.mean(five, counts_for_exact, exact);
    table.line("The least of them", counts_for_exact, least, exact);
    table.mean("fixed's time over f64's", |_| true, |row| row.seconds(Fixed) / row.seconds(F64));

    let large = ["checkerboard", "tilted-checkerboard", "windows", "lattice", "nested", "stars", "discs"];
    for (which, names) in
        [("from `checkerboard` to `discs`", &large[..]), ("on `census` and `parcels`", &LAYERS[..2])]
    {
        let is_in = |row: &Row| names.contains(&row.name);
        table.mean(&format!("Speed-up on 2 threads, {which}"), is_in, |row| {
            row.seconds(F64) / row.seconds(TwoThreads)
        });
        let machine = "The machine's own gain there, from two separate one-thread operations at once";
        table.mean(machine, is_in, |row| 2.0 * row.seconds(F64) / row.seconds(TwoJobs));
    }

    table.each("The time of `faces` over that of the xor", &["hexagons"], |row| {
        row.seconds(Faces) / row.seconds(OneByOne)
    });
    table.each("The time of `faces` over i_overlay's union", &["discs"], |row| {
        row.seconds(Faces) / row.i_overlay()
    });
    table.mean("One by one over pooled", |_| true, |row| row.seconds(OneByOne) / row.seconds(F64));
    let memory = |row: &Row| row.megabytes(F64) / row.megabytes(Contender::I_OVERLAY[0]);
    table.mean(
        "f64's peak memory over i_overlay's, on the eleven without `tiny`",
        |row| counts_for_the_lead(row) && row.name != "tiny",
        memory,
    );
    table.each("The same", &["coastlines", "checkerboard"], memory);
    table.text
}
