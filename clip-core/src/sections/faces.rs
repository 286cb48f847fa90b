//! Readies a swept slab for tracing: tells each section its face, lists each face's starts, and makes every
//! ring simple.

use std::ops::Range;

use super::SlabSections;
use super::corners::Corner;
use super::stitch::Continued;
use crate::base::index::{CornerId, FaceId, Id, SectionId, StartId, Table};

/// The faces of a slab.
#[derive(Debug, Default)]
pub(super) struct FaceLists {
    /// How many sections the slabs below have.
    pub(super) first: usize,
    /// How many faces begin in the slab.
    pub(super) count: usize,
    face_of: Table<SectionId, FaceId>,
    /// For the earliest section of a face, the face's first start in the slab; and for each start, the next.
    first_start: Table<SectionId, StartId>,
    next_start: Table<StartId, StartId>,
    /// The starts of faces that began in a lower slab, each with its face, from the last to the first.
    pub(super) strays: Vec<(FaceId, CornerId)>,
}

impl SlabSections {
    /// The faces whose earliest sections are in `finished` are about to be traced.
    pub(super) fn find_faces(&mut self, continued: &Continued, finished: Range<usize>) {
        let FaceLists { first, count, face_of, first_start, next_start, strays } = &mut self.faces;
        let mut continued =
            continued[continued.partition_point(|piece| piece.0.index() < *first)..].iter().peekable();
        *count = 0;
        self.joined.name_sets(face_of, |root| {
            let own = FaceId::new(*first + root.index());
            let face = continued.next_if(|piece| piece.0 == own).map_or(own, |piece| piece.1);
            *count += usize::from(face == own);
            face
        });
        first_start.reset(face_of.len(), StartId::NONE);
        next_start.reset(self.starts.len(), StartId::NONE);
        // Each start goes to the front of its face's list, so they are taken from the last.
        for id in (0..self.starts.len()).rev().map(StartId::new) {
            let face = face_of[self.starts[id].section];
            match face.index().checked_sub(*first).map(SectionId::new) {
                Some(own) => next_start[id] = std::mem::replace(&mut first_start[own], id),
                None => strays.push((face, self.starts[id].corner)),
            }
        }
        self.split_pinches(finished);
    }

    /// The corners in the slab at which rings may start, of the face whose earliest section this is. There is none
    /// for any other section.
    #[inline]
    pub(super) fn starts_of(&self, section: SectionId) -> impl Iterator<Item = CornerId> {
        let present = |start: StartId| (start != StartId::NONE).then_some(start);
        let starts = std::iter::successors(present(self.faces.first_start[section]), move |&start| {
            present(self.faces.next_start[start])
        });
        starts.map(|start| self.starts[start].corner)
    }

    /// Relinks each face that touches itself at a vertex, so that its rings part there.
    ///
    /// The face is connected, so each gap between two of its corners belongs to another ring. Every corner
    /// keeps the way in, and takes the way out from the corner before it, across that gap.
    fn split_pinches(&mut self, finished: Range<usize>) {
        let face_of = |corner: &Corner| self.faces.face_of[corner.section];
        let mut by_face = Vec::new();
        let mut rest = self.corners.as_mut_slice();
        // The corners at one vertex follow each other. Mostly they are one, or two of different faces.
        let is_suspect = |some: &[Corner]| {
            let face = |at: usize| self.faces.face_of.get(some[at].section.index());
            some[0].site == some[1].site && (some[1].site == some[2].site || face(0) == face(1))
        };
        loop {
            let start = rest.windows(3).position(is_suspect).unwrap_or(rest.len().saturating_sub(2));
            let Some(first) = rest.get(start) else { return };
            let count = rest[start..].iter().take_while(|next| next.site == first.site).count();
            let around;
            (around, rest) = rest[start..].split_at_mut(count);
            match &*around {
                [_] => continue,
                [first, ..] if first.site.vertex().is_none() => continue,
                [a, b, c] if face_of(a) != face_of(b) && ![a, b].map(face_of).contains(&face_of(c)) => {
                    continue;
                }
                _ => {}
            }
            by_face.clear();
            by_face.extend(around.iter().map(face_of).zip(0..));
            clip_index::sort_by_number(&mut by_face, |(face, _)| face.index());
            by_face.retain(|(face, _)| finished.contains(&face.index()));
            for pair in by_face.windows(2).rev().filter(|pair| pair[0].0 == pair[1].0) {
                if let Ok([a, b]) = around.get_disjoint_mut([pair[0].1, pair[1].1]) {
                    a.swap_departures(b);
                }
            }
        }
    }
}
