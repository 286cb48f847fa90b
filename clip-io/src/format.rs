//! The formats that are written.

use std::path::Path;

/// The bit that PostGIS sets in the number of a WKB type, when an SRID follows.
pub(crate) const HAS_SRID: u32 = 1 << 29;

/// A format to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Well-known text, one geometry a line.
    Wkt,
    /// A feature collection, with properties and the coordinate system.
    GeoJson,
    /// Well-known binary: one geometry, little-endian.
    Wkb,
    /// A picture. It alone holds curves.
    Svg,
    /// PostGIS's well-known text, which carries the EPSG code.
    Ewkt,
    /// PostGIS's well-known binary, which carries the EPSG code. It is in hex, one geometry a line.
    Ewkb,
}

impl Format {
    /// The format that a path's extension stands for, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Some(match &*path.as_ref().extension()?.to_str()?.to_ascii_lowercase() {
            "wkt" => Self::Wkt,
            "geojson" | "json" => Self::GeoJson,
            "wkb" => Self::Wkb,
            "svg" => Self::Svg,
            "ewkt" => Self::Ewkt,
            "ewkb" | "hex" => Self::Ewkb,
            _ => return None,
        })
    }

    /// Whether a coordinate can be a fraction, as those of the exact kernel are.
    pub fn holds_fractions(self) -> bool {
        matches!(self, Self::Wkt | Self::Ewkt | Self::GeoJson)
    }
}
