//! Triangles and convex pieces in a picture: thin lines between them, and bold ones around each face.

use std::io::{self, Write};

use super::canvas::{Canvas, point_of};
use crate::drawing::FURNITURE;
use crate::number::FileNumber;
use crate::write::tiles::Tiles;

/// For tiles that have no sources. It is pale, so that thin lines show on it.
pub(super) const PAINT: &str = "#c4e0f5";

/// The width of the lines between tiles, in pixels. It falls as they get many, so that they do not drown the paint.
pub(super) fn thin<N: FileNumber>(tiles: &Tiles<'_, N>) -> f64 {
    match tiles.len() {
        0..500 => 1.0,
        500..10_000 => 0.4,
        _ => 0.15,
    }
}

/// The width of the borders.
pub(super) fn bold<N: FileNumber>(tiles: &Tiles<'_, N>) -> f64 {
    3.0 * thin(tiles)
}

/// So many edges make one path. XML readers refuse an attribute of many megabytes.
const EDGES_PER_PATH: usize = 4096;

/// Draws each edge that does not have one face on both sides, with the attributes of `stroke`.
pub(super) fn write_borders<N: FileNumber>(
    tiles: &Tiles<'_, N>,
    canvas: &Canvas,
    stroke: &str,
    out: &mut impl Write,
) -> io::Result<()> {
    let borders_of = |tile: usize| {
        let ring = tiles.ring(tile);
        // The lower face draws a border between two.
        let is_border =
            move |other: Option<usize>| other.is_none_or(|other| tiles.label(tile) < tiles.label(other));
        let starts = tiles.neighbours(tile).enumerate().filter(move |&(_, other)| is_border(other));
        starts.map(move |(at, _)| [&ring[at], &ring[(at + 1) % ring.len()]])
    };
    let (mut borders, mut data) = ((0..tiles.len()).flat_map(borders_of).peekable(), Vec::new());
    writeln!(out, r#"<g class="{FURNITURE}" fill="none"{stroke} stroke-linecap="round">"#)?;
    while borders.peek().is_some() {
        data.clear();
        data.extend(b"<path d=\"");
        for ends in borders.by_ref().take(EDGES_PER_PATH) {
            canvas.run(ends.into_iter().map(point_of), false, &mut data);
        }
        data.extend(b"\"/>\n");
        out.write_all(&data)?;
    }
    writeln!(out, "</g>")
}
