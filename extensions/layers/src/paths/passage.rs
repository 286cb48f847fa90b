//! A place where an edge meets a segment, kept unrounded.

use std::cmp::Ordering;

use clip_core::{Crossing, Error, Kernel, Point};

use super::winding::sweep_order;

/// Where an edge meets a segment.
pub(crate) enum EdgePassage<'a, S> {
    Vertex(&'a Point<S>),
    Crossing(Crossing<'a, S>),
}

impl<S> Clone for EdgePassage<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for EdgePassage<'_, S> {}

impl<S: Clone + PartialOrd> EdgePassage<'_, S> {
    /// The sweep's order of the two places.
    pub(crate) fn compare<K: Kernel<Scalar = S>>(&self, kernel: &K, other: &EdgePassage<'_, S>) -> Ordering {
        match (self, other) {
            (EdgePassage::Crossing(a), EdgePassage::Crossing(b)) => kernel.compare_crossings(a, b),
            (EdgePassage::Crossing(a), EdgePassage::Vertex(b)) => kernel.compare_crossing_to_point(a, b),
            (EdgePassage::Vertex(a), EdgePassage::Crossing(b)) => {
                kernel.compare_crossing_to_point(b, a).reverse()
            }
            (EdgePassage::Vertex(a), EdgePassage::Vertex(b)) => sweep_order(a, b),
        }
    }

    pub(crate) fn round<K: Kernel<Scalar = S>>(&self, kernel: &K) -> Result<Point<S>, Error> {
        match self {
            EdgePassage::Vertex(point) => Ok((*point).clone()),
            EdgePassage::Crossing(crossing) => kernel
                .round_crossing(crossing)
                .ok_or(Error::faulty_kernel("it has no scalar between two of its own")),
        }
    }
}
