//! The marks in binary files that reading and writing must agree on.

/// What a database of SQLite opens with.
pub(crate) const SQLITE_MAGIC: &[u8] = b"SQLite format 3\0";

/// The descriptions of columns, for what GeoPackage or FlatGeobuf has no type for. Other programs show them as
/// comments.
pub(crate) const ID: &str = "Feature id";
pub(crate) const DATE: &str = "Date with no time";
pub(crate) const TIME: &str = "Time of day";

/// The key in the footer of Parquet whose value names the column of ids.
#[cfg(feature = "geoparquet")]
pub(crate) const ID_KEY: &str = "polysweep:id";
