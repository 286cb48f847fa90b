//! Checks that a format can hold an output, and hands it to that format's writer.

use std::io::{self, Write};
use std::path::Path;

use super::file::OutputFile;
use super::output::{Content, Output};
use super::{geojson, svg, wkb, wkt};
use crate::crs::Crs;
use crate::error::Error;
use crate::format::Format;
use crate::number::FileNumber;

impl<N: FileNumber> Output<'_, N> {
    /// Writes a file, whole or not at all, as [`OutputFile`] does.
    ///
    /// # Errors
    /// If the file cannot be written, or as for [`Output::write`]. An old file is then as it was.
    pub fn save(&self, format: Format, path: impl AsRef<Path>) -> Result<(), Error> {
        OutputFile::new(path)?.write(|out| self.write(format, out))
    }

    /// Writes to a stream, which needs no buffer of its own.
    ///
    /// # Errors
    /// If the stream fails. Or, with [`io::ErrorKind::InvalidInput`] and before anything is written, if the format
    /// cannot hold the result: curves need SVG, exact numbers need [fractions](Format::holds_fractions), and no
    /// format takes NaN or infinity.
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        self.check(format).map_err(|cause| io::Error::new(io::ErrorKind::InvalidInput, cause))?;
        let srid = self.crs().and_then(Crs::epsg);
        match format {
            Format::Wkt => wkt::write(self, None, &mut out),
            Format::Ewkt => wkt::write(self, srid, &mut out),
            Format::GeoJson => geojson::write(self, &mut out),
            Format::Svg => svg::write(self, &mut out),
            Format::Wkb => wkb::write(self, &mut out),
            Format::Ewkb => wkb::write_hex(self, srid, &mut out),
        }
    }

    fn check(&self, format: Format) -> Result<(), &'static str> {
        // Regions and faces come from an engine, but lines and trees can be made by hand.
        let is_finite = || {
            let mut values = self.features().flat_map(|geometry| geometry.runs().flatten().flatten());
            N::IS_EXACT || values.all(|value| value.to_f64().is_finite())
        };
        match self.content {
            _ if N::IS_EXACT && !format.holds_fractions() => {
                Err("exact coordinates need WKT or GeoJSON; convert the result to f64 first")
            }
            Content::CurvedRegion(_) | Content::CurvedFaces(_) if format != Format::Svg => {
                Err("curves need SVG; flatten the result first")
            }
            Content::Lines(_) | Content::Tree(_) if !is_finite() => Err("a coordinate is NaN or infinite"),
            _ => Ok(()),
        }
    }
}
