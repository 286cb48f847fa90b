//! Well-known text, one geometry a line.

use std::io::{self, Write};

use super::output::Output;
use super::printer::{Notation, Printer};
use crate::number::FileNumber;

/// With an `srid`, each geometry opens with it, as PostGIS writes them.
pub(super) fn write<N: FileNumber>(
    output: &Output<'_, N>,
    srid: Option<u32>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut printer = Printer::new(out, Notation::Wkt, output.threads);
    let prefix = srid.map(|code| format!("SRID={code};")).unwrap_or_default();
    if output.geometries().len() == 0 {
        printer.text(&prefix);
        printer.text(if output.has_lines() { "MULTILINESTRING EMPTY" } else { "MULTIPOLYGON EMPTY" });
    }
    printer.joined("\n", output.geometries(), |printer, geometry| {
        printer.text(&prefix);
        printer.text(&geometry.type_name().to_ascii_uppercase());
        printer.text(" ");
        geometry.print(printer)
    })?;
    printer.text("\n");
    printer.finish()
}
