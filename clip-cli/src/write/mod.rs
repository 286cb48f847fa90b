//! From a result to a file. Each format has a module, and all of them see the result as a [`Sheet`].

mod destination;
mod geojson;
mod printer;
mod properties;
mod sheet;
mod signals;
mod svg;
mod wkb;
mod wkt;

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;

pub(crate) use self::destination::Destination;
use self::sheet::Geometry;
pub(crate) use self::sheet::{Legend, Sheet};
pub(crate) use self::svg::{FURNITURE, Page};
use crate::failure::Failure;
use crate::number::Number;

/// A format to write. The two that start with "e" are PostGIS's, which carry the SRID; `Ewkb` is in hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    Wkt,
    #[value(alias = "json")]
    Geojson,
    Wkb,
    Svg,
    Ewkt,
    #[value(alias = "hex")]
    Ewkb,
}

/// Extensions that promise a format which is not written.
const NOT_WRITTEN: [&str; 12] =
    ["csv", "tsv", "shp", "fgb", "gpkg", "kml", "gml", "dxf", "png", "pdf", "geojsonl", "geojsons"];

impl Format {
    pub(crate) fn of_extension(path: &Path) -> Result<Option<Self>, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        if NOT_WRITTEN.contains(&&*extension) {
            let advice = "write .geojson, .wkt, .wkb or .svg, or choose one with --to";
            return Err(Failure::Usage(format!(
                "{}: .{extension} files are not written; {advice}",
                path.display()
            )));
        }
        Ok(Self::from_str(&extension, true).ok())
    }

    pub(crate) fn holds_fractions(self) -> bool {
        matches!(self, Self::Wkt | Self::Ewkt | Self::Geojson)
    }

    pub(crate) fn write<N: Number>(self, sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
        let srid = sheet.legend.crs.as_ref().and_then(|crs| crs.code);
        match self {
            Self::Wkt => wkt::write(sheet, None, out),
            Self::Ewkt => wkt::write(sheet, srid, out),
            Self::Geojson => geojson::write(sheet, out),
            Self::Svg => svg::write(sheet, out),
            Self::Wkb => wkb::write(sheet, out),
            Self::Ewkb => wkb::write_hex(sheet, srid, out),
        }
    }
}
