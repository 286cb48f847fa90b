//! From a result to a file. Each format has a module, and all of them see the result as a [`Sheet`].

mod destination;
mod geojson;
mod printer;
mod sheet;
mod wkb;
mod wkt;

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;

pub(crate) use self::destination::Destination;
use self::sheet::Geometry;
pub(crate) use self::sheet::{Legend, Sheet};
use crate::number::Number;

/// A format to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// Well-known text
    Wkt,
    /// A feature collection, with properties
    #[value(alias = "json")]
    Geojson,
    /// Well-known binary
    Wkb,
    /// WKT with the input's SRID, for PostGIS
    Ewkt,
    /// WKB in hex with the input's SRID, for PostGIS
    #[value(alias = "hex")]
    Ewkb,
}

impl Format {
    pub(crate) fn of_extension(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    pub(crate) fn write<N: Number>(self, sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
        let srid = sheet.legend.crs.as_ref().and_then(|crs| crs.code);
        match self {
            Self::Wkt => wkt::write(sheet, None, out),
            Self::Ewkt => wkt::write(sheet, srid, out),
            Self::Geojson => geojson::write(sheet, out),
            Self::Wkb => wkb::write(sheet, out),
            Self::Ewkb => wkb::write_hex(sheet, srid, out),
        }
    }
}
