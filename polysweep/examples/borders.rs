//! Draws the pictures of `docs/cleaning.md` and `docs/simplifying.md`.
//!
//! ```sh
//! cargo run -p polysweep --features layers --example borders clean > docs/images/cleaning.svg
//! cargo run -p polysweep --features layers --example borders simplify > docs/images/simplifying.svg
//! ```

use polysweep::layers::{Cleaning, DisputeKind, Row, Rows, clean, repair, simplify};
use polysweep::{Engine, Error, F64Kernel};

type Point = [f64; 2];

const COLOURS: [&str; 6] = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00"];

/// A row as an SVG element.
fn path(row: Row<'_, f64>, style: &str) -> String {
    let ring = |ring: &[Point]| {
        let points: Vec<_> =
            ring.iter().map(|[x, y]| format!("{:.1},{:.1}", 20.0 + 20.0 * x, 220.0 - 20.0 * y)).collect();
        format!("M{}Z", points.join(" "))
    };
    let rings: String = row.polygons().flat_map(|polygon| polygon.rings()).map(ring).collect();
    format!(r#"<path d="{rings}" stroke-linejoin="round" {style}/>"#)
}

/// Each row in its own colour.
fn map(rows: &Rows<f64>, opacity: f64) -> Vec<String> {
    let style =
        |colour| format!(r##"fill="{colour}" fill-opacity="{opacity}" stroke="#333" stroke-width="0.7""##);
    rows.iter().zip(COLOURS.iter().cycle()).map(|(row, colour)| path(row, &style(colour))).collect()
}

fn cleaning(engine: &Engine<F64Kernel>) -> Result<[(String, Vec<String>); 3], Error> {
    let parcels: [&[Point]; 6] = [
        &[[0.0, 0.0], [4.3, 0.0], [3.8, 4.3], [0.0, 4.1]],
        &[[4.0, 0.1], [7.9, 0.0], [7.8, 2.6], [6.5, 3.2], [6.3, 3.9], [4.2, 3.8]],
        &[[8.2, 0.0], [12.0, 0.0], [12.0, 4.4], [9.2, 4.2], [9.0, 3.1], [8.1, 2.6]],
        &[[0.0, 3.7], [4.0, 4.0], [3.7, 8.0], [0.0, 8.0]],
        &[[4.1, 4.1], [6.3, 4.2], [7.0, 5.4], [8.2, 5.5], [8.4, 8.1], [4.0, 8.0]],
        &[[7.9, 5.4], [9.0, 5.0], [9.1, 3.9], [12.0, 4.0], [12.0, 8.0], [7.8, 7.9]],
    ];
    let cleaned = clean(engine, parcels, &Cleaning::new(0.6).with_disputes_listed(true))?;
    let given = repair(engine, parcels)?;
    let mut disputed = map(&given, 0.08);
    disputed.extend(cleaned.pieces.iter().zip(&cleaned.disputes).map(|(piece, dispute)| {
        path(piece, if dispute.kind == DisputeKind::Overlap { r#"fill="crimson""# } else { r#"fill="navy""# })
    }));
    Ok([
        ("Six parcels round a pond".into(), map(&given, 0.45)),
        ("Overlaps (red) and narrow gaps (blue)".into(), disputed),
        ("Cleaned".into(), map(&cleaned.rows, 0.45)),
    ])
}

/// A winding way from `a` up to `b`, which is the same in both directions.
fn winding(a: Point, b: Point, depth: u32) -> Vec<Point> {
    if depth == 0 {
        return vec![a];
    }
    let ([x, y], length) =
        ([(a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0], (a[0] - b[0]).abs() + (a[1] - b[1]).abs());
    let slip = |seed: f64| ((x * 917.3 + y * 533.9 + 1e4) * seed).fract() - 0.5;
    let middle = [x + 0.3 * length * slip(1.0), y + 0.3 * length * slip(1.7)];
    [winding(a, middle, depth - 1), winding(middle, b, depth - 1)].concat()
}

fn simplifying(engine: &Engine<F64Kernel>) -> Result<[(String, Vec<String>); 3], Error> {
    let corners: [&[Point]; 3] = [
        &[[0.5, 0.5], [6.0, 0.5], [5.5, 4.0], [4.0, 7.5], [0.5, 7.0]],
        &[[6.0, 0.5], [11.5, 1.0], [11.0, 4.5], [5.5, 4.0]],
        &[[5.5, 4.0], [11.0, 4.5], [9.5, 7.8], [7.0, 6.0], [4.0, 7.5]],
    ];
    let ring = |corners: &[Point]| {
        let edges = corners.iter().zip(corners.iter().cycle().skip(1));
        edges.flat_map(|(&a, &b)| winding(a, b, 5)).collect::<Vec<_>>()
    };
    let mut features = corners.map(ring).to_vec();
    features.push(ring(&[[6.6, 6.9], [7.3, 6.8], [7.4, 7.3], [6.7, 7.4]]));
    let panel =
        |name: &str, rows: Rows<f64>| (format!("{name}: {} vertices", rows.vertex_count()), map(&rows, 0.45));
    Ok([
        panel("Given", repair(engine, &features)?),
        panel("Tolerance 0.25", simplify(engine, &features, 0.25)?),
        panel("Tolerance 2", simplify(engine, &features, 2.0)?),
    ])
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let engine = Engine::new(F64Kernel::new());
    let panels = match std::env::args().nth(1).as_deref() {
        Some("clean") => cleaning(&engine)?,
        Some("simplify") => simplifying(&engine)?,
        _ => return Err("the argument must be clean or simplify".into()),
    };
    println!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 840 240" font-family="sans-serif" font-size="13">"#
    );
    println!(r#"<rect width="840" height="240" fill="white"/>"#);
    for (at, (title, elements)) in panels.iter().enumerate() {
        println!(r#"<g transform="translate({})">"#, 280 * at);
        println!(r#"<text x="140" y="28" text-anchor="middle">{title}</text>"#);
        println!("{}\n</g>", elements.join("\n"));
    }
    println!("</svg>");
    Ok(())
}
