//! The links that rings are made of.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::index::{CornerId, EdgeId, SectionId, VertexId};

/// What a corner stands for: a vertex, or a *portal*, where a boundary passes the border of a slab.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Site(u32);

impl Site {
    /// Portals whose next corner is in the slab below, in this one, and in the one above.
    pub(super) const DOWN: Self = Self(u32::MAX - 2);
    pub(super) const ACROSS: Self = Self(u32::MAX - 1);
    pub(super) const UP: Self = Self(u32::MAX);

    #[inline(always)]
    pub(super) fn at(vertex: VertexId) -> Self {
        Self(vertex.0)
    }

    #[inline(always)]
    pub(super) fn vertex(self) -> Option<VertexId> {
        (self.0 < Self::DOWN.0).then_some(VertexId(self.0))
    }

    /// For a portal in some slab, the slab that it leads to.
    #[inline]
    pub(super) fn leads_from(self, slab: usize) -> usize {
        slab + (self.0 - Self::DOWN.0) as usize - 1
    }
}

/// Where a ring turns from one boundary into another.
#[derive(Debug)]
pub(super) struct Corner {
    pub(super) site: Site,
    /// The input edge on which the ring arrives.
    pub(super) arrival: EdgeId,
    /// The input edge on which it leaves. It follows that edge's chain up to the next corner's arrival.
    pub(super) departure: EdgeId,
    pub(super) section: SectionId,
    /// The next corner. Threads share the corners while they trace, but only one traces any face.
    next: AtomicU32,
}

impl Corner {
    #[inline(always)]
    pub(super) fn new(
        vertex: VertexId,
        [arrival, departure]: [EdgeId; 2],
        section: SectionId,
        next: CornerId,
    ) -> Self {
        Self { site: Site::at(vertex), arrival, departure, section, next: next.0.into() }
    }

    pub(super) fn portal(site: Site) -> Self {
        Self { site, ..Self::new(VertexId::NONE, [EdgeId::NONE; 2], SectionId::NONE, CornerId::NONE) }
    }

    #[inline(always)]
    pub(super) fn set_next(&mut self, next: CornerId) {
        *self.next.get_mut() = next.0;
    }

    /// The next corner, once: tracing undoes each link as it follows it.
    #[inline(always)]
    pub(super) fn take_next(&self) -> Option<CornerId> {
        let next = CornerId(self.next.load(Relaxed));
        self.next.store(CornerId::NONE.0, Relaxed);
        (next != CornerId::NONE).then_some(next)
    }

    /// Gives each of two corners at one vertex the other's way out.
    pub(super) fn swap_departures(&mut self, other: &mut Self) {
        std::mem::swap(&mut self.next, &mut other.next);
        std::mem::swap(&mut self.departure, &mut other.departure);
    }
}
