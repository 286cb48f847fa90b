//! Readies a swept slab for tracing: tells each section its face, lists each face's starts, and makes every
//! ring simple.

use super::stitch::Continued;
use super::{Corner, Sections};
use crate::index::{Id, SectionId, StartId, VertexId};

impl Sections {
    pub(super) fn find_faces(&mut self, continued: &Continued) {
        self.faces = 0;
        // A parent comes before its children, so it already has its face.
        for id in (0..self.sections.len()).map(SectionId::new) {
            let (parent, own) = (self.sections[id].parent, SectionId::new(self.first + id.index()));
            let face = if parent == id {
                *continued.get(&own).unwrap_or(&own)
            } else {
                self.sections[parent].parent
            };
            self.sections[id].parent = face;
            self.faces += usize::from(face == own);
        }
        // Each start goes to the front of its face's list, so they are taken from the last.
        for (at, start) in self.starts.iter_mut().enumerate().rev() {
            let face = self.sections[SectionId(start.link)].parent;
            match face.index().checked_sub(self.first).map(SectionId::new) {
                Some(own) => {
                    start.link = std::mem::replace(&mut self.sections[own].start, StartId::new(at)).0
                }
                None => self.strays.push((face, start.corner)),
            }
        }
        self.split_pinches();
    }

    /// Relinks each face that touches itself at a vertex, so that its rings part there.
    ///
    /// The face is connected, so each gap between two of its corners belongs to another ring. Every corner
    /// keeps the way in, and takes the way out from the corner before it, across that gap.
    fn split_pinches(&mut self) {
        let face_of = |corner: &mut Corner| self.sections[SectionId(*corner.section.get_mut())].parent;
        let mut by_face = Vec::new();
        for around in self.corners.chunk_by_mut(|a, b| a.vertex == b.vertex) {
            if around.len() < 2 || around[0].vertex == VertexId::NONE {
                continue;
            }
            if let [a, b] = around
                && face_of(a) != face_of(b)
            {
                continue;
            }
            by_face.clear();
            by_face.extend(around.iter_mut().map(face_of).zip(0..));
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
