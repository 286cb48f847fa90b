//! GeoJSON: always a feature collection, one feature a line.

use std::io::{self, Write};

use super::output::Output;
use super::printer::{Notation, Printer};
use super::properties;
use crate::number::FileNumber;

pub(super) fn write<N: FileNumber>(output: &Output<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let mut printer = Printer::new(out, Notation::Json, output.threads);
    printer.text(r#"{"type":"FeatureCollection","#);
    if let Some(crs) = output.crs() {
        printer.text(&format!(r#""crs":{},"#, crs.member));
    }
    printer.text(r#""features":["#);
    let with_inputs = output.legend.properties.iter().any(Option::is_some);
    let mut members = String::new();
    printer.joined(",", output.features().enumerate(), |printer, (feature, geometry)| {
        members.clear();
        properties::write(output, feature, with_inputs, &mut members).map_err(io::Error::other)?;
        printer.text("\n{\"type\":\"Feature\",\"properties\":{");
        printer.text(&members);
        printer.text(r#"},"geometry":{"type":""#);
        printer.text(geometry.type_name());
        printer.text(r#"","coordinates":"#);
        geometry.print(printer)?;
        printer.text("}}");
        Ok(())
    })?;
    printer.text(if output.features().len() == 0 { "]}\n" } else { "\n]}\n" });
    printer.finish()
}
