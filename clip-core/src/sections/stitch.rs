//! Joins the boundaries and the faces of one slab to those of the next.
//!
//! The boundaries that leave one slab are those that enter the next, in the same order. Rings pass between the two
//! through portals.

use clip_index::UnionFind;

use super::corners::{Corner, Site};
use super::{Ends, Flank, Membership, Slab, SlabSections};
use crate::base::index::{FaceId, Id, SectionId};
use crate::labels::Class;

impl SlabSections {
    /// A wall enters the slab between `left` and an interval of this class. Fills in its `flank`.
    pub(crate) fn enter(&mut self, left: Membership, class: Class, flank: &mut Flank) {
        (flank.side, flank.is_boundary) = (left, class != left.class);
        if flank.is_boundary {
            let [left, right] = [Site::ACROSS, Site::DOWN].map(|site| self.corners.add(Corner::portal(site)));
            let section = if class.is_face() { self.new_section(class) } else { SectionId::NONE };
            (flank.ends, flank.side) = (Ends { left, right }, Membership { class, section });
            self.entering.push(*flank);
        }
    }

    /// A boundary leaves the slab, with the interval `left` to its left.
    pub(crate) fn leave(&mut self, left: Membership, flank: Flank) {
        let portal = self.corners.add(Corner::portal(Site::UP));
        if left.class.is_face() {
            self.corners[flank.ends.left].set_next(portal);
        }
        self.leaving.push((flank, portal));
    }

    /// The earliest section in the slab that is of the same face, numbered across the slabs.
    fn piece_of(&mut self, section: SectionId) -> FaceId {
        FaceId::new(self.faces.first + self.joined.root(section).index())
    }
}

/// For each piece of a face that passes a border, the face's earliest section. They are in ascending order.
pub(super) type Continued = Vec<(FaceId, FaceId)>;

/// Numbers the sections across the slabs, and links the portals.
pub(super) fn stitch<S>(slabs: &mut [Slab<S>]) -> Continued {
    let mut pairs = Vec::new();
    for slab in 1..slabs.len() {
        let Ok([lower, upper]) = slabs.get_disjoint_mut([slab - 1, slab]) else { continue };
        let (lower, upper) = (&mut lower.sections, &mut upper.sections);
        upper.faces.first = lower.faces.first + lower.classes.len();
        for ((leaving, portal), entering) in
            std::mem::take(&mut lower.leaving).into_iter().zip(std::mem::take(&mut upper.entering))
        {
            lower.corners[portal].set_next(entering.ends.left);
            upper.corners[entering.ends.right].set_next(leaving.ends.right);
            if entering.side.class.is_face() {
                pairs.push([lower.piece_of(leaving.side.section), upper.piece_of(entering.side.section)]);
            }
        }
    }
    if pairs.is_empty() {
        return Vec::new();
    }
    let mut pieces = pairs.concat();
    clip_index::sort_by_number(&mut pieces, |piece| piece.index());
    pieces.dedup();
    let mut faces = UnionFind::<usize>::new(pieces.len());
    for pair in pairs {
        let [a, b] = pair.map(|piece| pieces.partition_point(|&other| other < piece));
        faces.join(a, b);
    }
    (0..pieces.len()).map(|at| (pieces[at], pieces[faces.root(at)])).collect()
}
