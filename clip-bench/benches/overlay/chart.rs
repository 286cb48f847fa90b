//! The chart of the report: each kernel's lead over the fastest peer.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

use crate::contender::Contender;
use crate::summary::Row;

const SERIES: [(Contender, RGBColor); 4] = [
    (Contender::TwoThreads, RGBColor(86, 180, 233)),
    (Contender::F64, RGBColor(0, 90, 160)),
    (Contender::Fixed, RGBColor(0, 158, 115)),
    (Contender::Exact, RGBColor(230, 159, 0)),
];

pub(crate) fn draw(rows: &[Row], file: &Path) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(file, (860, 130 + 44 * rows.len() as u32)).into_drawing_area();
    page.fill(&WHITE)?;
    // The axis is the logarithm of the lead, so bars grow to either side of the peer's line.
    let mut chart = ChartBuilder::on(&page)
        .caption("Times faster than the best of i_overlay (i32), Clipper2 and polyclip", ("sans-serif", 20))
        .margin(12)
        .margin_left(160)
        .margin_right(30)
        .x_label_area_size(30)
        .build_cartesian_2d(-4.0..9.0, rows.len() as f64..0.0)?;
    let label = |power: &f64| {
        if *power < 0.0 { format!("1/{}", (-power).exp2()) } else { format!("{}×", power.exp2()) }
    };
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .x_labels(14)
        .x_label_formatter(&label)
        .label_style(("sans-serif", 15))
        .draw()?;
    for (slot, (contender, colour)) in SERIES.into_iter().enumerate() {
        let bar = |(at, row): (usize, &Row)| {
            let top = at as f64 + 0.1 + 0.2 * slot as f64;
            Rectangle::new(
                [(0.0, top), (row.lead(contender).log2().clamp(-4.0, 9.0), top + 0.19)],
                colour.filled(),
            )
        };
        let key = move |(x, y)| Rectangle::new([(x, y - 5), (x + 14, y + 5)], colour.filled());
        chart.draw_series(rows.iter().enumerate().map(bar))?.label(contender.name()).legend(key);
    }
    for (at, row) in rows.iter().enumerate() {
        let (_, y) = chart.backend_coord(&(0.0, at as f64 + 0.35));
        page.draw(&Text::new(row.name, (12, y), ("sans-serif", 17)))?;
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperRight)
        .background_style(WHITE)
        .label_font(("sans-serif", 16))
        .draw()?;
    Ok(page.present()?)
}
