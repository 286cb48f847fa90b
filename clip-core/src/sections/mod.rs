//! The boundaries of the result, built corner by corner as the sweep rises.
//!
//! A wall between two classes is a *boundary*. The part of a face between two boundaries is a *section*: it grows
//! upwards, so it is y-monotone. At an event, `turn` closes, opens and links the sections, and gives each a *corner*.
//! Corners are chained into rings that have their face on the left. Sections that merge are of one face, which tells
//! every hole its shell with no search.
//!
//! After the sweep, `stitch` joins the slabs, `faces` sorts out which rings each face has, and `rings` follows them. A
//! long sweep also stops now and then to `harvest` the faces that are finished.

mod corners;
mod faces;
mod harvest;
mod outline;
mod rings;
mod stitch;
mod turn;

use std::ops::Range;

use clip_index::UnionFind;

use self::corners::Corner;
use self::faces::FaceLists;
pub(crate) use self::harvest::Renumbering;
pub(crate) use self::outline::{CloseCalls, Mark, MarkedVertex, Outline};
pub(crate) use self::rings::Tracer;
use crate::Point;
use crate::base::index::{CornerId, EdgeId, SectionId, StartId, Table};
use crate::labels::Class;

/// An interval's class, and the section that it is in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Membership {
    pub(crate) class: Class,
    /// Meaningless where the class is void.
    section: SectionId,
}

impl Membership {
    pub(crate) const VOID: Self = Self { class: Class::VOID, section: SectionId::NONE };
}

/// The corners at the bottom of a boundary, of the faces on its two sides.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ends {
    left: CornerId,
    right: CornerId,
}

impl Ends {
    pub(crate) const NONE: Self = Self { left: CornerId::NONE, right: CornerId::NONE };
}

/// A wall at an event, and the interval to its right.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flank {
    pub(crate) edge: EdgeId,
    /// Whether none of the wall's edges starts or ends at the event.
    pub(crate) passes: bool,
    pub(crate) is_boundary: bool,
    pub(crate) ends: Ends,
    pub(crate) side: Membership,
}

impl Flank {
    /// A wall of which nothing more is known yet.
    #[inline(always)]
    pub(crate) fn new(edge: EdgeId, passes: bool) -> Self {
        Self { edge, passes, is_boundary: false, ends: Ends::NONE, side: Membership::VOID }
    }
}

impl AsMut<Self> for Flank {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut Self {
        self
    }
}

/// A corner that may be the lowest of a ring.
#[derive(Clone, Copy, Debug)]
struct Start {
    corner: CornerId,
    section: SectionId,
}

/// The corners and sections of one slab.
#[derive(Debug, Default)]
pub(crate) struct SlabSections {
    corners: Table<CornerId, Corner>,
    classes: Table<SectionId, Class>,
    /// The sections that are known to be of one face.
    joined: UnionFind<SectionId>,
    /// In the order of the sweep.
    starts: Table<StartId, Start>,
    /// How many points the rings will copy from the input, between corners.
    copies: usize,
    /// The boundaries that enter the slab from below.
    entering: Vec<Flank>,
    /// The boundaries that leave it at the top, each with its portal.
    leaving: Vec<(Flank, CornerId)>,
    /// Filled in after the sweep.
    faces: FaceLists,
}

impl SlabSections {
    pub(crate) fn capacity(&self) -> usize {
        self.corners.capacity()
    }

    pub(crate) fn corner_count(&self) -> usize {
        self.corners.len()
    }

    /// Empties them, and makes room for so many corners.
    pub(crate) fn reset(&mut self, corners: usize) {
        self.corners.clear();
        self.corners.reserve(corners);
        self.classes.clear();
        self.joined.clear();
        self.starts.clear();
        self.copies = 0;
    }

    /// The wall between two intervals goes on along its chain, which makes no corner.
    #[inline(always)]
    pub(crate) fn pass(&mut self, left: Membership, right: Membership) {
        let faces = usize::from(left.class.is_face()) + usize::from(right.class.is_face());
        self.copies += faces * usize::from(left.class != right.class);
    }

    #[inline(always)]
    fn new_section(&mut self, class: Class) -> SectionId {
        self.classes.push(class);
        self.joined.add()
    }
}

/// The crossings of one slab that are vertices of the result, at their nearest points.
#[derive(Debug)]
pub(crate) struct Rounded<S> {
    pub(crate) points: Vec<Point<S>>,
    /// For each, its number as a vertex, among all that the slab has had, and whether it has moved.
    pub(crate) origins: Vec<MarkedVertex>,
    /// How many the harvests have dropped, and whether any of those had moved.
    pub(crate) dropped: usize,
    had_moved: bool,
}

impl<S> Rounded<S> {
    /// None, in the memory of an earlier list.
    pub(crate) fn new(mut origins: Vec<MarkedVertex>) -> Self {
        origins.clear();
        Self { points: Vec::new(), origins, dropped: 0, had_moved: false }
    }

    pub(crate) fn has_moved(&self) -> bool {
        self.had_moved || self.origins.iter().fold(false, |any, origin| any | origin.moved())
    }
}

/// What the sweep of some strips in a row leaves for tracing.
pub(crate) struct Slab<S> {
    pub(crate) sections: SlabSections,
    pub(crate) rounded: Rounded<S>,
    /// The faces that have been harvested. They come before all others that begin in the slab.
    pub(crate) traced: Outline<S>,
    /// The points of those whose marks were of no use, and have been dropped.
    pub(crate) unmarked: Range<usize>,
}
