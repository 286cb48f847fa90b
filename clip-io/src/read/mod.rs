//! From files to layers: bytes → format → text → features. Each format has a module.

mod builder;
mod detect;
mod fault;
mod flatgeobuf;
mod geojson;
mod kind;
mod reader;
mod rows;
mod scanner;
mod shapefile;
mod svg;
mod table;
mod text;
mod wkb;
mod wkt;

pub use self::reader::Reader;
pub use self::text::TextEncoding;
