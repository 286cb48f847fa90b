//! GeoJSON: always a feature collection, one feature a line.

use std::io::{self, Write};

use super::printer::{Notation, Printer};
use super::{Sheet, properties};
use crate::number::Number;

pub(super) fn write<N: Number>(sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let mut printer = Printer::new(out, Notation::Json, sheet.threads());
    printer.text(r#"{"type":"FeatureCollection","#);
    if let Some(crs) = &sheet.legend.crs {
        printer.text(&format!(r#""crs":{},"#, crs.member));
    }
    printer.text(r#""features":["#);
    let with_inputs = sheet.legend.properties.iter().any(Option::is_some);
    let mut members = String::new();
    printer.joined(",", sheet.features().enumerate(), |printer, (feature, geometry)| {
        members.clear();
        properties::write(sheet, feature, with_inputs, &mut members).map_err(io::Error::other)?;
        printer.text("\n{\"type\":\"Feature\",\"properties\":{");
        printer.text(&members);
        printer.text(r#"},"geometry":{"type":""#);
        printer.text(geometry.type_name());
        printer.text(r#"","coordinates":"#);
        geometry.print(printer)?;
        printer.text("}}");
        Ok(())
    })?;
    printer.text(if sheet.features().len() == 0 { "]}\n" } else { "\n]}\n" });
    printer.finish()
}
