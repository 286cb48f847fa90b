//! Reads the files that a command names, and words their warnings.

use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use clip_io::{Error, FileNumber, Layer, Reader, Role, WarningKind};

use crate::args::{Options, is_standard_stream};
use crate::failure::Failure;

/// Below this many bytes, starting threads costs more than it saves.
const PARALLEL_BYTES: u64 = 1 << 20;

/// Reads the files, side by side if that pays. Of several failures, the first file's is reported.
pub(crate) fn layers<N: FileNumber>(
    files: &[(&Path, Role)],
    options: &Options,
) -> Result<Vec<Layer<N>>, Failure> {
    if files.iter().filter(|(path, _)| is_standard_stream(path)).count() > 1 {
        return Err(Failure::usage("standard input ('-') can be read only once"));
    }
    let bytes: u64 = files.iter().filter_map(|(path, _)| path.metadata().ok()).map(|file| file.len()).sum();
    let threads = match options.threads {
        _ if bytes <= PARALLEL_BYTES => 1,
        0 => thread::available_parallelism().map_or(1, usize::from),
        limit => limit.into(),
    };
    let (next, layers) = (AtomicUsize::new(0), Vec::from_iter(files.iter().map(|_| OnceLock::new())));
    // Files are taken in order, so all those before a failure have been read.
    let read_until_failure = || {
        let turns = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for at in turns.take_while(|&at| at < files.len()) {
            if layers[at].get_or_init(|| layer(files[at], options)).is_err() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        // A thread that cannot start leaves its files to the others.
        let start = |_| thread::Builder::new().spawn_scoped(scope, read_until_failure).ok().map(drop);
        (1..threads.min(files.len())).try_for_each(start);
        read_until_failure();
    });
    Ok(layers.into_iter().filter_map(OnceLock::into_inner).collect::<Result<_, _>>()?)
}

fn layer<N: FileNumber>((path, role): (&Path, Role), options: &Options) -> Result<Layer<N>, Error> {
    let mut reader = Reader::new().with_role(role).with_curves_kept(true);
    reader = options.fill.map(Into::into).into_iter().fold(reader, Reader::with_fill);
    reader = options.encoding.into_iter().fold(reader, Reader::with_encoding);
    reader = options.column.iter().fold(reader, Reader::with_column);
    if !is_standard_stream(path) {
        return reader.read(path);
    }
    let (name, mut bytes) = ("standard input", Vec::new());
    io::stdin().read_to_end(&mut bytes).map_err(|error| Error::from_io(name, &error))?;
    reader.read_bytes(name, bytes)
}

/// Each layer's own warnings, and then one for each coordinate system that differs from the first.
pub(crate) fn warnings<N>(layers: &[Layer<N>]) -> Vec<String> {
    let mut lines = Vec::new();
    for layer in layers {
        lines.extend(layer.warnings().iter().map(|warning| match warning.kind() {
            WarningKind::GuessedEncoding => {
                format!("{}: {warning}; --encoding names another encoding", layer.name())
            }
            _ => format!("{}: {warning}", layer.name()),
        }));
    }
    let mut systems = layers.iter().filter_map(|layer| Some((layer.name(), layer.crs()?)));
    if let Some((first_name, first)) = systems.next() {
        lines.extend(systems.filter(|(_, crs)| !crs.is_same(first)).map(|(name, crs)| {
            format!("{name}: its coordinate system, {crs}, differs from {first} of {first_name}; nothing is reprojected")
        }));
    }
    lines
}
