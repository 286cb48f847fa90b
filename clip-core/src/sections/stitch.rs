//! Joins the boundaries and the faces of one slab to those of the next.
//!
//! The boundaries that leave one slab are those that enter the next, in the same order.

use rustc_hash::FxHashMap;

use super::{Ends, Flank, Sections, Side, root};
use crate::index::{CornerId, EdgeId, Id, SectionId, VertexId};
use crate::labels::Class;

impl Sections {
    fn portal(&mut self) -> CornerId {
        self.corner(VertexId::NONE, [EdgeId::NONE; 2], CornerId::NONE, SectionId::NONE)
    }

    /// A wall enters the slab between `left` and an interval of this class.
    pub(crate) fn enter(&mut self, left: Side, class: Class) -> (Ends, Side) {
        if class == left.class {
            return (Ends::NONE, left);
        }
        let ends = Ends { left: self.portal(), right: self.portal() };
        let section = if class.is_face() { self.open_section(class) } else { SectionId::NONE };
        let side = Side { class, section };
        self.borders[0].push(Flank::new(EdgeId::NONE, ends, side));
        (ends, side)
    }

    /// A wall leaves the slab between these intervals.
    pub(crate) fn leave(&mut self, left: Side, mut ends: Ends, side: Side) {
        if left.class != side.class {
            let portal = self.portal();
            if left.class.is_face() {
                self.corners[ends.left].next = portal;
            }
            ends.left = portal;
            self.borders[1].push(Flank::new(EdgeId::NONE, ends, side));
        }
    }

    /// The root of a section, numbered across the slabs.
    fn global_root(&mut self, section: SectionId) -> SectionId {
        SectionId::new(self.first + root(&mut self.sections, section).index())
    }
}

/// For the root of each piece of a face that began in a lower slab, the face's earliest section.
pub(super) type Continued = FxHashMap<SectionId, SectionId>;

/// Numbers the sections across the slabs, and links the portals.
pub(super) fn stitch<T: AsMut<Sections>>(slabs: &mut [T]) -> Continued {
    let mut continued = Continued::default();
    for slab in 1..slabs.len() {
        let Ok([lower, upper]) = slabs.get_disjoint_mut([slab - 1, slab]) else { continue };
        let (lower, upper) = (lower.as_mut(), upper.as_mut());
        upper.first = lower.first + lower.sections.len();
        for (leaving, entering) in
            std::mem::take(&mut lower.borders[1]).into_iter().zip(std::mem::take(&mut upper.borders[0]))
        {
            let up = &mut lower.corners[leaving.ends.left];
            (up.edge, up.next) = (EdgeId::new(slab), entering.ends.left);
            upper.corners[entering.ends.left].edge = EdgeId::new(slab);
            let down = &mut upper.corners[entering.ends.right];
            (down.edge, down.next) = (EdgeId::new(slab - 1), leaving.ends.right);
            if entering.side.class.is_face() {
                let pieces =
                    [lower.global_root(leaving.side.section), upper.global_root(entering.side.section)];
                let [a, b] = pieces.map(|piece| earliest(&mut continued, piece));
                continued.extend((a != b).then_some((a.max(b), a.min(b))));
            }
        }
    }
    for piece in continued.keys().copied().collect::<Vec<_>>() {
        earliest(&mut continued, piece);
    }
    continued
}

/// Follows the pieces of a face down to the first, and points them all at that.
fn earliest(continued: &mut Continued, mut piece: SectionId) -> SectionId {
    let first =
        std::iter::successors(Some(piece), |piece| continued.get(piece).copied()).last().unwrap_or(piece);
    while let Some(earlier) = continued.get_mut(&piece) {
        piece = std::mem::replace(earlier, first);
    }
    first
}
