//! GeoJSON: always a feature collection, one feature a line.

use std::io::{self, Write};

use super::Sheet;
use super::printer::{Notation, Printer};
use crate::number::Number;

pub(super) fn write<N: Number>(sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let mut printer = Printer::new(out, Notation::Json, sheet.parallel);
    printer.text(r#"{"type":"FeatureCollection","#);
    if let Some(crs) = &sheet.legend.crs {
        printer.text(&format!(r#""crs":{},"#, crs.member));
    }
    printer.text(r#""features":["#);
    let mut members = String::new();
    printer.joined(",", sheet.geometries().enumerate(), |printer, (feature, geometry)| {
        members.clear();
        sheet.properties(feature, &mut members);
        printer.text("\n{\"type\":\"Feature\",\"properties\":{");
        printer.text(&members);
        printer.text(r#"},"geometry":{"type":""#);
        printer.text(geometry.type_name());
        printer.text(r#"","coordinates":"#);
        geometry.print(printer)?;
        printer.text("}}");
        Ok(())
    })?;
    printer.text(if sheet.len() == 0 { "]}\n" } else { "\n]}\n" });
    printer.finish()
}
