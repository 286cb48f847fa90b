//! Draws the picture of the page on triangles:
//!
//! ```sh
//! cargo run -p polysweep-clip-io --example triangles > docs/images/triangles.svg
//! ```

use std::error::Error;
use std::f64::consts::TAU;
use std::io::{Write, stdout};

use clip_io::{Format, Output};
use polysweep::mesh::Mesher;
use polysweep::{Engine, F64Kernel};

/// A ring whose vertices have these distances from a centre, in turn.
fn star([x, y]: [f64; 2], radii: &[f64], repeats: usize) -> Vec<[f64; 2]> {
    let radii = radii.repeat(repeats);
    let vertex = |(at, radius): (usize, &f64)| {
        let (sine, cosine) = (0.1 + TAU * at as f64 / radii.len() as f64).sin_cos();
        [x + radius * cosine, y + radius * sine]
    };
    radii.iter().enumerate().map(vertex).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let gear = vec![star([0.0, 0.0], &[10.0, 10.0, 8.0, 8.0], 8), star([-1.5, 1.5], &[3.5], 10)];
    let disc = vec![star([6.0, -6.0], &[5.5], 12)];

    let engine = Engine::new(F64Kernel::new());
    let (faces, mesher) = (engine.faces([gear, disc])?, Mesher::new(&engine));
    let plain = mesher.triangulate_faces(&faces)?;
    let delaunay = mesher.clone().with_delaunay(true).triangulate_faces(&faces)?;
    let pieces = mesher.convex_pieces(&delaunay)?;

    let mut out = stdout().lock();
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2400 880" width="900" height="330">"#
    )?;
    writeln!(out, r#"<rect width="2400" height="880" fill="white"/>"#)?;
    let panels = [
        ("triangulate", Output::mesh(&plain)),
        ("--delaunay", Output::mesh(&delaunay)),
        ("--delaunay --convex", Output::convex_pieces(&pieces)),
    ];
    for (at, (caption, output)) in panels.into_iter().enumerate() {
        writeln!(out, r#"<g transform="translate({})">"#, 800 * at)?;
        output.with_faces(&faces).write(Format::Svg, &mut out)?;
        let style = r#"font-family="monospace" font-size="40" text-anchor="middle""#;
        writeln!(out, r#"<text x="400" y="850" {style}>{caption}</text></g>"#)?;
    }
    Ok(writeln!(out, "</svg>")?)
}
