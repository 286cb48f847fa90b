//! What a command computes, once its arguments are understood.

use polysweep::layers::How;
use polysweep::{Keep, Operation, Point, Ratio};

use crate::args::Relation;

/// Only the first kind is compiled for a 32-bit grid.
pub(crate) enum Task {
    Overlay(Overlay),
    Tool(Tool),
    Layers(LayerTask),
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

/// A task whose result is rows.
#[derive(Clone, Copy)]
pub(crate) enum LayerTask {
    Overlay { how: How, wants_shares: bool },
    Dissolve,
    Clip,
    Repair,
}

impl Task {
    pub(crate) fn gives_geometry(&self) -> bool {
        !matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(_) | Tool::Validate))
    }

    /// Whether `--epsilon` is a tolerance for the answer, and leaves the borders where they are.
    pub(crate) fn takes_tolerance(&self) -> bool {
        matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(Relation::Surrounds)))
    }

    /// Whether the lines and points of the first layer's features count.
    pub(crate) fn takes_paths(&self) -> bool {
        match self {
            Self::Layers(LayerTask::Overlay { how, .. }) => {
                !matches!(how, How::Union | How::SymmetricDifference)
            }
            Self::Layers(task) => !matches!(task, LayerTask::Dissolve),
            _ => false,
        }
    }

    pub(crate) fn is_classic(&self) -> bool {
        match self {
            #[cfg(feature = "classic")]
            Self::Tool(Tool::Classic(..)) => true,
            _ => false,
        }
    }
}
