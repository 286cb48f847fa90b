//! From files to layers: bytes → format → text → features. Each format has a module.

mod detect;
mod fault;
mod flatgeobuf;
mod geojson;
mod kind;
mod layer;
mod scanner;
mod shapefile;
mod svg;
mod table;
mod text;
mod wkb;
mod wkt;

use std::io::Read;
use std::path::Path;

use self::fault::{Fault, MAX_NESTING};
use self::layer::Builder;
pub(crate) use self::layer::{Layer, Role};
pub(crate) use self::wkb::HAS_SRID;
use crate::args::Options;
use crate::failure::Failure;
use crate::number::Number;

/// Below this many bytes, starting threads costs more than it saves.
const PARALLEL_BYTES: u64 = 1 << 20;

pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Reads the files, side by side if that pays. Of several failures, the first file's is reported.
pub(crate) fn layers<N: Number>(
    files: &[(&Path, Role)],
    options: &Options,
) -> Result<Vec<Layer<N>>, Failure> {
    if files.iter().filter(|(path, _)| is_standard_stream(path)).count() > 1 {
        return Err(Failure::usage("standard input ('-') can be read only once"));
    }
    let bytes: u64 = files.iter().filter_map(|(path, _)| path.metadata().ok()).map(|file| file.len()).sum();
    let read = |&(path, role): &(&Path, Role)| layer(path, role, options);
    if files.len() > 1 && bytes > PARALLEL_BYTES && options.threads != 1 {
        let mut jobs: Vec<_> = files.iter().map(|file| (file, None)).collect();
        crate::threads::for_each(options.threads, &mut jobs, |(file, layer)| *layer = Some(read(file)));
        jobs.into_iter().filter_map(|(_, layer)| layer).collect()
    } else {
        files.iter().map(read).collect()
    }
}

fn layer<N: Number>(path: &Path, role: Role, options: &Options) -> Result<Layer<N>, Failure> {
    let (name, bytes) = if is_standard_stream(path) {
        let mut bytes = Vec::new();
        ("standard input".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let bytes = bytes.map_err(|error| Failure::io(&name, &error))?;
    let mut builder = Builder::new(name, role, options.fill.map(Into::into));
    detect::read(bytes, path, options, &mut builder).map_err(|fault| fault.in_file(&builder.layer.name))?;
    Ok(builder.finish())
}
