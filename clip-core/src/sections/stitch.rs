//! Joins the slabs, and makes every ring simple.
//!
//! The boundaries that leave one slab are those that enter the next, in the same order.

use super::{Ends, Flank, Section, Sections, Side, join};
use crate::index::{CornerId, EdgeId, Id, SectionId, Table, VertexId};
use crate::labels::Class;

impl Sections {
    fn portal(&mut self) -> CornerId {
        self.corner(VertexId::NONE, [EdgeId::NONE; 2], CornerId::NONE, SectionId::NONE)
    }

    /// A wall enters the slab between `left` and an interval of this class.
    pub(crate) fn enter(&mut self, slab: usize, left: Side, class: Class) -> (Ends, Side) {
        if class == left.class {
            return (Ends::NONE, left);
        }
        let ends = Ends { left: self.portal(), right: self.portal() };
        self.corners[ends.left].edge = EdgeId::new(slab);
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

    /// Relinks each face that touches itself at a vertex, so that its rings part there.
    ///
    /// The face is connected, so each gap between two of its corners belongs to another ring. Every corner
    /// keeps the way in, and takes the way out from the corner before it, across that gap.
    pub(super) fn split_pinches(&mut self, face_of: &[u32]) {
        let mut by_face = Vec::new();
        for around in self.corners.chunk_by_mut(|a, b| a.vertex == b.vertex) {
            if around.len() < 2 || around[0].vertex == VertexId::NONE {
                continue;
            }
            if let [a, b] = around
                && face_of[*a.section.get_mut() as usize] != face_of[*b.section.get_mut() as usize]
            {
                continue;
            }
            by_face.clear();
            by_face
                .extend(around.iter_mut().map(|corner| face_of[*corner.section.get_mut() as usize]).zip(0..));
            by_face.sort_unstable();
            for pair in by_face.windows(2).rev().filter(|pair| pair[0].0 == pair[1].0) {
                if let Ok([a, b]) = around.get_disjoint_mut([pair[0].1, pair[1].1]) {
                    std::mem::swap(&mut a.next, &mut b.next);
                    std::mem::swap(&mut a.edge, &mut b.edge);
                }
            }
        }
    }
}

/// The faces that the sections of all slabs form, numbered by their lowest points.
#[derive(Debug, Default)]
pub(super) struct Components {
    /// Where each slab's sections start in `face_of`.
    offsets: Vec<usize>,
    face_of: Vec<u32>,
    /// The slab of each face's lowest point, if there are several slabs.
    pub(super) slab_of: Vec<u32>,
}

impl Components {
    /// Links the slabs' portals, and writes the class of each face to `classes`.
    pub(super) fn find<T: AsMut<Sections>>(&mut self, slabs: &mut [T], classes: &mut Vec<Class>) {
        let Some(first) = slabs.first_mut() else { return };
        let mut all: Table<SectionId, Section> = std::mem::take(&mut first.as_mut().sections);
        self.offsets.clear();
        for slab in 1..slabs.len() {
            let Ok([lower, upper]) = slabs.get_disjoint_mut([slab - 1, slab]) else { continue };
            let (lower, upper) = (lower.as_mut(), upper.as_mut());
            self.offsets.push(all.len());
            let global = |slab, section: SectionId| SectionId::new(self.offset(slab) + section.index());
            all.extend(upper.sections.iter().map(|&own| Section { parent: global(slab, own.parent), ..own }));
            for (leaving, entering) in lower.borders[1].iter().zip(&upper.borders[0]) {
                let up = &mut lower.corners[leaving.ends.left];
                (up.edge, up.next) = (EdgeId::new(slab), entering.ends.left);
                let down = &mut upper.corners[entering.ends.right];
                (down.edge, down.next) = (EdgeId::new(slab - 1), leaving.ends.right);
                if entering.side.class.is_face() {
                    join(
                        &mut all,
                        global(slab - 1, leaving.side.section),
                        global(slab, entering.side.section),
                    );
                }
            }
        }
        self.face_of.clear();
        self.face_of.reserve(all.len());
        self.slab_of.clear();
        for (at, section) in all.iter().enumerate() {
            let face = self.face_of.get(section.parent.index()).copied().unwrap_or_else(|| {
                if slabs.len() > 1 {
                    self.slab_of.push(self.offsets.partition_point(|&offset| offset <= at) as u32);
                }
                classes.push(section.class);
                classes.len() as u32 - 1
            });
            self.face_of.push(face);
        }
        slabs[0].as_mut().sections = all;
    }

    fn offset(&self, slab: usize) -> usize {
        slab.checked_sub(1).map_or(0, |previous| self.offsets[previous])
    }

    /// The face of each section of a slab.
    pub(super) fn faces_in(&self, slab: usize) -> &[u32] {
        &self.face_of[self.offset(slab)..]
    }
}
