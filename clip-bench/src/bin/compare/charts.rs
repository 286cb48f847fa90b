//! The results as SVG charts.

use std::path::Path;

use plotters::coord::Shift;
use plotters::coord::ranged1d::ValueFormatter;
use plotters::prelude::*;

use crate::chain::{Course, STEPS};
use crate::contestants::{Contestant, Numbers};
use crate::{Result, Row};

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 6] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(153, 153, 153),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];
const GRID: RGBColor = RGBColor(230, 230, 230);
const TEXT: (&str, u32) = ("sans-serif", 16);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Painter = fn(&Area<'_>, &[Row]) -> Result<()>;
type Chart<'a, 'b, X, Y> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<X, Y>>;

pub(crate) fn draw(rows: &[Row], folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let charts: [(_, _, Painter); 4] =
        [("faults", 520, faults), ("time", 520, time), ("drift", 420, drift), ("growth", 360, growth)];
    for (name, height, draw) in charts {
        let path = folder.join(format!("kernels-{name}.svg"));
        let area = SVGBackend::new(&path, (760, height)).into_drawing_area();
        area.fill(&WHITE)?;
        draw(&area, rows)?;
        area.present()?;
    }
    Ok(())
}

fn frame<'a, 'b>(area: &'a Area<'b>, title: &str, left: u32) -> ChartBuilder<'a, 'static, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder
        .caption(title, (TEXT.0, 21))
        .margin(12)
        .margin_right(24)
        .x_label_area_size(44)
        .y_label_area_size(left);
    builder
}

/// Draws the axes, with at most `ticks` labels on the left.
fn axes<X, Y>(
    chart: &mut Chart<'_, '_, X, Y>,
    [x, y]: [&str; 2],
    ticks: usize,
    label: &dyn Fn(&f64) -> String,
) -> Result<()>
where
    X: Ranged<ValueType = f64> + ValueFormatter<f64>,
    Y: Ranged<ValueType = f64> + ValueFormatter<f64>,
{
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).bold_line_style(GRID).label_style(TEXT).x_desc(x).y_desc(y);
    Ok(mesh.x_label_formatter(&f64::to_string).y_labels(ticks).y_label_formatter(label).draw()?)
}

fn legend<'a, 'b: 'a, X: Ranged, Y: Ranged>(
    chart: &mut Chart<'a, 'b, X, Y>,
    position: SeriesLabelPosition,
) -> Result<()> {
    let mut labels = chart.configure_series_labels();
    Ok(labels.position(position).label_font(TEXT).background_style(WHITE).border_style(GRID).draw()?)
}

fn swatch(colour: RGBColor) -> impl Fn((i32, i32)) -> Rectangle<(i32, i32)> {
    move |(x, y)| Rectangle::new([(x, y - 5), (x + 16, y + 5)], colour.filled())
}

/// The y of each row, from the top down.
fn levels(rows: &[Row]) -> impl Iterator<Item = (f64, &Row)> {
    (0..).map(|at| -f64::from(at)).zip(rows)
}

fn span(rows: &[Row]) -> std::ops::Range<f64> {
    0.3 - rows.len() as f64..0.7
}

fn name_at(rows: &[Row], y: f64) -> String {
    levels(rows)
        .find(|(level, _)| (level - y).abs() < 0.1)
        .map(|(_, row)| row.contestant.name())
        .unwrap_or_default()
}

fn faults(area: &Area<'_>, rows: &[Row]) -> Result<()> {
    let most = rows.iter().map(|row| row.hard.shares().iter().sum()).fold(1.0, f64::max);
    let mut chart =
        frame(area, "Faults on hard cases", 140).build_cartesian_2d(0.0..1.05 * most, span(rows))?;
    axes(&mut chart, ["per cent of operations", ""], rows.len() + 1, &|&y| name_at(rows, y))?;
    for (kind, label) in ["wrong", "invalid", "refused"].into_iter().enumerate() {
        let bars = levels(rows).filter(|(_, row)| row.hard.shares()[kind] > 0.0).map(|(y, row)| {
            let [start, end] = [kind, kind + 1].map(|kinds| row.hard.shares()[..kinds].iter().sum());
            Rectangle::new([(start, y - 0.35), (end, y + 0.35)], COLOURS[kind].filled())
        });
        chart.draw_series(bars)?.label(label).legend(swatch(COLOURS[kind]));
    }
    legend(&mut chart, SeriesLabelPosition::UpperRight)
}

fn time(area: &Area<'_>, rows: &[Row]) -> Result<()> {
    let times: Vec<_> =
        levels(rows).filter_map(|(y, row)| Some((row.stars?.as_secs_f64() * 1e3, y))).collect();
    let range = decades(times.iter().map(|&(time, _)| time));
    let mut chart =
        frame(area, "Time to intersect two stars", 140).build_cartesian_2d(range.log_scale(), span(rows))?;
    axes(&mut chart, ["milliseconds", ""], rows.len() + 1, &|&y| name_at(rows, y))?;
    chart.draw_series(times.into_iter().map(|point| Circle::new(point, 5, COLOURS[1].filled())))?;
    Ok(())
}

/// The powers of ten around some positive values.
fn decades(values: impl Iterator<Item = f64> + Clone) -> std::ops::Range<f64> {
    let [least, most] = [f64::min, f64::max].map(|pick| values.clone().reduce(pick).unwrap_or(1.0).log10());
    10f64.powf(least.floor())..10f64.powf(most.floor() + 1.0)
}

/// A line for each row.
fn lines<Y: Ranged<ValueType = f64>>(
    chart: &mut Chart<'_, '_, plotters::coord::types::RangedCoordf64, Y>,
    rows: &[&Row],
    values: fn(&Course) -> &[(usize, f64)],
) -> Result<()> {
    for (row, colour) in rows.iter().zip(COLOURS) {
        // The peers' lines can lie on ours.
        let width = if matches!(row.contestant, Contestant::Peer(_)) { 2 } else { 4 };
        let points = values(&row.chain).iter().map(|&(step, value)| (step as f64, value));
        chart
            .draw_series(LineSeries::new(points, colour.stroke_width(width)))?
            .label(row.contestant.name())
            .legend(swatch(colour));
    }
    Ok(())
}

fn drift(area: &Area<'_>, rows: &[Row]) -> Result<()> {
    let is_shown = |row: &&Row| {
        matches!(row.contestant, Contestant::Ours(None, Numbers::F64 | Numbers::Fixed) | Contestant::Peer(_))
    };
    let rows: Vec<_> = rows.iter().filter(is_shown).collect();
    let range =
        decades(rows.iter().flat_map(|row| &row.chain.drift).map(|&(_, drift)| drift).filter(|&d| d > 0.0));
    let title = "Drift from the exact shape over chained steps";
    let mut chart = frame(area, title, 72).build_cartesian_2d(0.0..STEPS as f64, range.log_scale())?;
    axes(&mut chart, ["step", "mean distance"], 14, &|y| format!("{y:.0e}"))?;
    lines(&mut chart, &rows, |course| &course.drift)?;
    legend(&mut chart, SeriesLabelPosition::MiddleRight)
}

fn growth(area: &Area<'_>, rows: &[Row]) -> Result<()> {
    let rows: Vec<_> =
        rows.iter().filter(|row| matches!(row.contestant, Contestant::Ours(None, _))).collect();
    let most = rows.iter().flat_map(|row| &row.chain.bits).fold(1.0, |most, &(_, bits)| bits.max(most));
    let title = "The longest coordinate, as a fraction, over chained steps";
    let mut chart = frame(area, title, 72).build_cartesian_2d(0.0..STEPS as f64, 0.0..1.05 * most)?;
    axes(&mut chart, ["step", "bits"], 8, &f64::to_string)?;
    lines(&mut chart, &rows, |course| &course.bits)?;
    legend(&mut chart, SeriesLabelPosition::UpperLeft)
}
