//! What a sweep hands to rounding.

use clip_index::Bounds;

use crate::base::index::{EdgeId, VertexId};
use crate::labels::Class;
use crate::polygons::Polygons;

/// A vertex, with the top bit set if rounding moved it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MarkedVertex(u32);

impl MarkedVertex {
    const MOVED: u32 = 1 << 31;

    #[inline(always)]
    pub(crate) fn new(vertex: VertexId, moved: bool) -> Self {
        Self(vertex.0 | if moved { Self::MOVED } else { 0 })
    }

    #[inline(always)]
    pub(crate) fn id(self) -> VertexId {
        VertexId(self.0 & !Self::MOVED)
    }

    #[inline(always)]
    pub(crate) fn moved(self) -> bool {
        self.0 & Self::MOVED != 0
    }

    /// Makes way for so many crossings before those of its slab, which are numbered from `first_crossing`.
    pub(super) fn shift(&mut self, first_crossing: usize, before: usize) {
        self.0 += if self.id().0 as usize >= first_crossing { before as u32 } else { 0 };
    }
}

/// Where a vertex of the result came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(super) vertex: MarkedVertex,
    /// The input edge that the boundary follows from here.
    pub(crate) edge: EdgeId,
}

impl Mark {
    /// For a point that is known to be clear of all else, as is the edge that leaves it.
    pub(crate) const CLEAR: Self = Self { vertex: MarkedVertex(0), edge: EdgeId::NONE };

    #[inline]
    pub(crate) fn new(vertex: VertexId, edge: EdgeId) -> Self {
        Self { vertex: MarkedVertex::new(vertex, false), edge }
    }

    /// Equal for the copies of one exact vertex, and only for those.
    pub(crate) fn vertex(self) -> VertexId {
        self.vertex.id()
    }

    #[inline]
    pub(crate) fn moved(self) -> bool {
        self.vertex.moved()
    }

    pub(crate) fn set_moved(&mut self) {
        self.vertex = MarkedVertex::new(self.vertex(), true);
    }
}

/// Where a vertex may be close to an edge: near one of these level stretches, or anywhere along one of these rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct CloseCalls {
    pub(crate) stretches: Vec<Bounds>,
    /// Their heights, in ascending order.
    pub(crate) rows: Vec<f64>,
}

impl CloseCalls {
    pub(crate) fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.rows.is_empty()
    }

    pub(crate) fn clear(&mut self) {
        self.stretches.clear();
        self.rows.clear();
    }

    pub(crate) fn append(&mut self, higher: &mut Self) {
        self.stretches.append(&mut higher.stretches);
        self.rows.append(&mut higher.rows);
    }
}

/// The exact result with each vertex at its nearest point, and what rounding needs to know about it.
#[derive(Debug)]
pub(crate) struct Outline<S> {
    pub(crate) polygons: Polygons<S>,
    /// The class of each polygon.
    pub(crate) classes: Vec<Class>,
    /// One for each point, or none if there is nothing for rounding to check.
    pub(crate) marks: Vec<Mark>,
    /// Whether any vertex differs from the exact one.
    pub(crate) moved: bool,
    pub(crate) close_calls: CloseCalls,
    pub(crate) crossings: u64,
}

impl<S> Default for Outline<S> {
    fn default() -> Self {
        let (polygons, classes, marks, close_calls) = Default::default();
        Self { polygons, classes, marks, moved: false, close_calls, crossings: 0 }
    }
}

impl<S> Outline<S> {
    /// Leaves no polygons and no notes, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        self.polygons.clear();
        self.classes.clear();
        self.marks.clear();
        self.close_calls.clear();
    }

    /// Moves the polygons of `other` to the end, with their classes and marks.
    pub(crate) fn append(&mut self, other: &mut Self) {
        self.polygons.append(&mut other.polygons);
        self.classes.append(&mut other.classes);
        self.marks.append(&mut other.marks);
    }
}
