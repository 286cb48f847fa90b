//! The sections of a result, as indices of its points.

use std::fmt;
use std::ops::Range;

/// The y-monotone pieces of a region or of faces, from [`Engine::sections`](crate::Engine::sections).
///
/// They tile the result exactly and match edge for edge. Those of one polygon follow each other, and the polygons
/// keep their order.
///
/// A vertex is an index into [`Region::points`](crate::Region::points) or [`Faces::points`](crate::Faces::points),
/// among those of the section's own polygon. Where rings of that polygon touch, it is any of their points there.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Sections {
    /// Each section's ring, counter-clockwise from its lowest vertex, which is repeated at the end.
    vertices: Vec<usize>,
    entries: Vec<Entry>,
}

#[derive(Clone, PartialEq, Eq)]
struct Entry {
    polygon: usize,
    ring: Range<usize>,
    /// The position of the highest vertex in the ring.
    top: usize,
}

impl Sections {
    /// The number of sections.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none, as for an empty result.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The sections.
    pub fn iter(&self) -> SectionIter<'_> {
        self.into_iter()
    }

    /// One section.
    pub fn get(&self, index: usize) -> Option<Section<'_>> {
        let Entry { polygon, ref ring, top } = *self.entries.get(index)?;
        Some(Section { polygon, ring: &self.vertices[ring.clone()], top })
    }

    /// Adds a section, given its ends and, from the bottom up, the vertices between them on each side.
    pub(super) fn push(
        &mut self,
        polygon: usize,
        [bottom, top]: [usize; 2],
        [left, right]: [impl DoubleEndedIterator<Item = usize>; 2],
    ) {
        let start = self.vertices.len();
        self.vertices.extend([bottom].into_iter().chain(right));
        let position = self.vertices.len() - start;
        self.vertices.extend([top].into_iter().chain(left.rev()).chain([bottom]));
        self.entries.push(Entry { polygon, ring: start..self.vertices.len(), top: position });
    }
}

impl fmt::Debug for Sections {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

crate::polygons::iterator!(Sections, SectionIter, Section, "An iterator over [`Sections`].");

/// A simple polygon of non-zero area, between two chains that rise from its lowest vertex to its highest.
///
/// Points are ordered by (y, x), so a horizontal edge rises to the right. The chains meet only at their ends, and
/// may go straight on at a vertex.
#[derive(Clone, Copy)]
pub struct Section<'a> {
    polygon: usize,
    ring: &'a [usize],
    top: usize,
}

impl Section<'_> {
    /// The index of the polygon or face that it is part of.
    pub fn polygon_index(self) -> usize {
        self.polygon
    }

    /// Its vertices, counter-clockwise from the lowest. The last does not repeat the first.
    pub fn ring(self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        self.ring[..self.ring.len() - 1].iter().copied()
    }

    /// The vertices of its left chain, from the lowest to the highest, with both of those.
    pub fn left(self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        self.ring[self.top..].iter().rev().copied()
    }

    /// The vertices of its right chain, from the lowest to the highest, with both of those.
    pub fn right(self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator + Clone {
        self.ring[..=self.top].iter().copied()
    }
}

impl fmt::Debug for Section<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring: Vec<usize> = self.ring().collect();
        f.debug_struct("Section").field("polygon_index", &self.polygon).field("ring", &ring).finish()
    }
}
