//! What a command computes, once its arguments are understood.

use polysweep::{Keep, Operation, Point, Ratio};

use crate::args::Relation;

/// The tasks are split in two because only the first kind is compiled for a 32-bit grid.
pub(crate) enum Task {
    Overlay(Overlay),
    Tool(Tool),
    /// Nothing is computed.
    Convert,
}

#[derive(Clone, Copy)]
pub(crate) enum Overlay {
    Apply(Operation),
    /// What at least so many sources cover.
    AtLeast(usize),
    Faces,
}

pub(crate) enum Tool {
    #[cfg(feature = "classic")]
    Classic(polysweep::classic::Algorithm, Operation),
    Cut,
    ClipLines(Keep),
    Locate(Box<Point<Ratio>>),
    Relate(Relation),
    Validate,
}

impl Task {
    pub(crate) fn gives_geometry(&self) -> bool {
        !matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(_) | Tool::Validate))
    }

    /// Whether `--epsilon` is a tolerance for the answer, and leaves the borders where they are.
    pub(crate) fn takes_tolerance(&self) -> bool {
        matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(Relation::Surrounds)))
    }

    pub(crate) fn is_classic(&self) -> bool {
        match self {
            #[cfg(feature = "classic")]
            Self::Tool(Tool::Classic(..)) => true,
            _ => false,
        }
    }
}
