//! The one place that writes files. A file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::signals::HeldSignals;
use crate::failure::Failure;
use crate::read::is_standard_stream;

/// As many symbolic links in a row as Linux follows.
const MAX_LINKS: usize = 40;

/// Where the output goes.
pub(crate) enum Destination {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    /// A file, which a finished neighbour replaces in one step.
    File {
        name: PathBuf,
        target: PathBuf,
    },
}

impl Destination {
    /// Finds out before the work starts whether its result can be kept.
    pub(crate) fn new(path: Option<&Path>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else {
            return Ok(Self::StandardOutput);
        };
        let refuse = |cause| Err(Failure::in_file(path.display(), cause));
        match path.metadata() {
            Ok(file) if file.is_dir() => return refuse("is a folder; -o needs the name of a file"),
            Ok(file) if !file.is_file() || is_descriptor(path) => return Ok(Self::Stream(path.into())),
            Ok(file) if file.permissions().readonly() => return refuse("is read-only"),
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                return Err(Failure::io(path.display(), &error));
            }
            _ => {}
        }
        let link = |path: &PathBuf| fs::read_link(path).ok().map(|link| folder_of(path).join(link));
        let target =
            std::iter::successors(Some(path.into()), link).take(MAX_LINKS).last().unwrap_or_default();
        if !folder_of(&target).is_dir() {
            return refuse("its folder does not exist");
        }
        Ok(Self::File { name: path.into(), target })
    }

    pub(crate) fn is_terminal(&self) -> bool {
        matches!(self, Self::StandardOutput) && io::IsTerminal::is_terminal(&io::stdout())
    }

    pub(crate) fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let flushed = |out: &mut dyn Write| content(out).and_then(|()| out.flush());
        let (name, written) = match self {
            Self::StandardOutput => (Path::new("standard output"), flushed(&mut io::stdout().lock())),
            Self::Stream(path) => {
                (&**path, File::options().append(true).open(path).and_then(|mut file| flushed(&mut file)))
            }
            Self::File { name, target } => (&**name, replace(target, flushed)),
        };
        written.map_err(|error| Failure::io(name.display(), &error))
    }
}

/// Whether the path names a file that the shell has opened already.
fn is_descriptor(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|prefix| path.starts_with(prefix))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(target: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Declared before the draft, so that a signal takes effect after the draft is removed.
    let signals = HeldSignals::new()?;
    // Made as any new file is, so that the user's umask applies.
    let create = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".polysweep-").make_in(folder_of(target), create)?;
    if let Ok(old) = target.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    content(&mut signals.watching(draft.as_file_mut()))?;
    draft.persist(target).map(drop).map_err(|failed| failed.error)
}
