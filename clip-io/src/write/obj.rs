//! Wavefront OBJ: each vertex once, at z = 0, and then the tiles, which face up. Those of each face are a group.

use std::io::{self, BufWriter, Write};

use super::output::Output;
use super::save::unfit;
use crate::number::FileNumber;

pub(super) fn write<N: FileNumber>(output: &Output<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let tiles = output
        .tiles()
        .ok_or_else(|| unfit("OBJ holds triangles or convex pieces; triangulate the result first"))?;
    let (mut out, mut line) = (BufWriter::new(out), Vec::new());
    for point in tiles.vertices {
        line.clear();
        line.push(b'v');
        for value in point {
            line.push(b' ');
            value.print(&mut line, false);
        }
        line.extend(b" 0\n");
        out.write_all(&line)?;
    }
    let mut group = None;
    for tile in 0..tiles.len() {
        if let Some(face) = tiles.label(tile).filter(|&face| group.replace(face) != Some(face)) {
            writeln!(out, "g face_{face}")?;
            if tiles.has_sources() {
                write_line(&mut out, "# sources", tiles.sources(tile))?;
            }
        }
        // OBJ counts its vertices from one.
        write_line(&mut out, "f", tiles.indices(tile).iter().map(|&vertex| vertex as usize + 1))?;
    }
    out.flush()
}

fn write_line(out: &mut impl Write, word: &str, numbers: impl IntoIterator<Item = usize>) -> io::Result<()> {
    out.write_all(word.as_bytes())?;
    numbers.into_iter().try_for_each(|number| write!(out, " {number}"))?;
    out.write_all(b"\n")
}
