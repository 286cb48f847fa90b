//! SVG: a picture of the result, with faces in the colours of their sources and a legend.

mod canvas;
mod palette;
mod tiles;

use std::io::{self, BufWriter, Write};

use kurbo::Rect;

use self::canvas::{Canvas, MARGIN, point_of};
use super::legend::Legend;
use super::output::{Content, Output};
use super::tiles::Tiles;
use crate::drawing::{FURNITURE, Page};
use crate::number::FileNumber;

/// The legend's width, and the height of each of its rows, in pixels.
const LEGEND_WIDTH: f64 = 190.0;
const ROW: f64 = 21.0;

/// The most sources that the legend lists, and that a face's tooltip does.
const MOST_LISTED: usize = 30;
const MOST_IN_TOOLTIP: usize = 8;

/// The most letters of a name.
const LONGEST_NAME: usize = 24;

/// For a map's result that has no sources.
const PLAIN: &str = "#6fb0e0";
const INK: &str = "#30343c";

/// A row of the legend: its paint, if it has a swatch, and its text.
type LegendRow = (Option<String>, String);

pub(super) fn write<N: FileNumber>(output: &Output<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let (mut out, canvas, legend) = (BufWriter::new(out), Canvas::new(output), &output.legend);
    let page = output.page();
    let has_sources = matches!(output.content, Content::Faces(_))
        || output.tiles().is_some_and(Tiles::has_sources)
        || output.curves().first().is_some_and(|path| !path.1.is_empty());
    let rows = match page {
        _ if legend.files.is_empty() => Vec::new(),
        _ if has_sources => source_rows(legend),
        Some(_) => Vec::new(),
        None => file_rows(legend, output.each_geometry().len() == 0),
    };
    open(&canvas, page.filter(|_| canvas.is_page), &rows, &mut out)?;

    let pixel = canvas.pixel();
    let paint = page.map_or(PLAIN, |page| {
        page.fill.as_deref().filter(|fill| fill.parse::<svgtypes::Color>().is_ok()).unwrap_or("black")
    });
    let outline =
        |width: f64| format!(r#" stroke="{INK}" stroke-width="{:?}" stroke-linejoin="round""#, width * pixel);
    let style = match &output.content {
        Content::Lines(_) => format!(r#"fill="none"{}"#, outline(1.5)),
        Content::Pieces(_) => format!(r#"fill="{PLAIN}"{}"#, outline(1.0)),
        Content::Tiles(_) => format!(r#"fill="{}"{}"#, tiles::PAINT, outline(tiles::THIN)),
        _ if page.is_some() => format!(r#"fill="{}""#, escaped(paint)),
        _ => format!(r#"fill="{paint}"{}"#, outline(0.6)),
    };
    writeln!(out, r#"<g fill-rule="evenodd" {style}>"#)?;
    let mut data = Vec::new();
    for (feature, geometry) in output.each_geometry().enumerate() {
        out.write_all(b"<path d=\"")?;
        for points in geometry.runs() {
            canvas.run(points.iter().map(point_of), !output.has_lines(), &mut data);
            out.write_all(&data).map(|()| data.clear())?;
        }
        close_path(&if has_sources { output.sources(feature) } else { Vec::new() }, legend, &mut out)?;
    }
    for (path, sources) in output.curves() {
        canvas::curves(path, &mut data);
        out.write_all(b"<path d=\"")?;
        out.write_all(&data).map(|()| data.clear())?;
        close_path(sources, legend, &mut out)?;
    }
    writeln!(out, "</g>")?;
    output
        .tiles()
        .map_or(Ok(()), |all| tiles::write_borders(all, &canvas, &outline(tiles::BOLD), &mut out))?;
    write_legend(&canvas, &rows, &mut out)?;
    writeln!(out, "</svg>")?;
    out.flush()
}

/// Opens the picture, with room for a legend and a background if it has one.
fn open(canvas: &Canvas, page: Option<&Page>, rows: &[LegendRow], out: &mut impl Write) -> io::Result<()> {
    let (mut view, pixel) = (canvas.view, canvas.pixel());
    if !rows.is_empty() {
        view.x1 += LEGEND_WIDTH * pixel;
        view.y1 = view.y1.max(view.y0 + (2.0 * MARGIN + ROW * rows.len() as f64) * pixel);
    }
    let (Rect { x0, y0, .. }, width, height) = (view, view.width(), view.height());
    let size = match page.filter(|_| rows.is_empty()) {
        Some(page) => [page.width.clone(), page.height.clone()],
        None => [width, height].map(|length| Some(format!("{}", (length / pixel).ceil()))),
    };
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="{x0:?} {y0:?} {width:?} {height:?}""#)?;
    for (name, length) in ["width", "height"].into_iter().zip(size) {
        length.map_or(Ok(()), |length| write!(out, r#" {name}="{}""#, escaped(&length)))?;
    }
    writeln!(out, ">")?;
    if !rows.is_empty() {
        writeln!(
            out,
            r#"<rect class="{FURNITURE}" x="{x0:?}" y="{y0:?}" width="{width:?}" height="{height:?}" fill="white"/>"#
        )?;
    }
    Ok(())
}

fn close_path(sources: &[usize], legend: &Legend<'_>, out: &mut impl Write) -> io::Result<()> {
    if sources.is_empty() {
        return writeln!(out, r#""/>"#);
    }
    let mut names: Vec<_> =
        sources.iter().take(MOST_IN_TOOLTIP).map(|&source| palette::name(legend, source)).collect();
    names.extend(
        (sources.len() > MOST_IN_TOOLTIP).then(|| format!("{} more", sources.len() - MOST_IN_TOOLTIP)),
    );
    writeln!(
        out,
        r#"" fill="{}"><title>{}</title></path>"#,
        palette::mix(legend, sources),
        escaped(&names.join(" + "))
    )
}

/// Each file's sources under its name. The files share the room evenly.
fn source_rows(legend: &Legend<'_>) -> Vec<LegendRow> {
    let (count, mut rows) = (legend.properties.len(), Vec::new());
    let share = if count <= MOST_LISTED { count } else { (MOST_LISTED / legend.files.len()).max(1) };
    let ends = legend.files.iter().skip(1).map(|file| file.1).chain([count]);
    for ((name, start), end) in legend.files.iter().zip(ends).take(MOST_LISTED) {
        let row = |source| (Some(palette::mix(legend, &[source]).to_string()), palette::name(legend, source));
        rows.push((None, palette::file_name(name).to_owned()));
        rows.extend((*start..end).take(share).map(row));
        rows.extend((end - start > share).then(|| (None, format!("and {} more", end - start - share))));
    }
    rows.extend((legend.files.len() > MOST_LISTED).then(|| (None, "and more files".into())));
    rows.push((None, "Overlaps mix their colours.".into()));
    rows
}

fn file_rows(legend: &Legend<'_>, is_empty: bool) -> Vec<LegendRow> {
    let names =
        legend.files.iter().take(MOST_LISTED).map(|file| (None, palette::file_name(file.0).to_owned()));
    let title = if is_empty { "Empty result from" } else { "Result from" };
    std::iter::once((Some(PLAIN.to_owned()), title.to_owned())).chain(names).collect()
}

fn write_legend(canvas: &Canvas, rows: &[LegendRow], out: &mut impl Write) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let (Rect { x1, y0, .. }, pixel) = (canvas.view, canvas.pixel());
    let place = format!("translate({x1:?} {y0:?}) scale({pixel:?})");
    writeln!(
        out,
        r#"<g class="{FURNITURE}" transform="{place}" font-family="sans-serif" font-size="13" fill="{INK}">"#
    )?;
    for (at, (paint, text)) in rows.iter().enumerate() {
        let (top, mut text) = (MARGIN + ROW * at as f64, text.clone());
        if text.chars().count() > LONGEST_NAME + 3 {
            text = text.chars().take(LONGEST_NAME).chain(['…']).collect();
        }
        let indent = match paint {
            Some(paint) => {
                write!(
                    out,
                    r#"<rect y="{top}" width="14" height="14" rx="2" fill="{paint}" stroke="{INK}" stroke-width="0.6"/>"#
                )?;
                r#"x="21""#
            }
            None => r#"opacity="0.65" font-size="12""#,
        };
        writeln!(out, r#"<text {indent} y="{}">{}</text>"#, top + 12.0, escaped(&text))?;
    }
    writeln!(out, "</g>")
}

/// Text that stays text, in an element or in an attribute.
fn escaped(text: &str) -> String {
    text.chars().fold(String::new(), |mut safe, letter| {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => safe.push(' '),
            _ => safe.push(letter),
        }
        safe
    })
}
