//! Follows the linked corners into polygons.
//!
//! Faces, and the rings of a face, come in the order of their lowest points, so the shell is first and the
//! result does not depend on the slabs.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::stitch::Components;
use super::{Rounded, Sections};
use crate::index::{CornerId, EdgeId, Id, SectionId, VertexId};
use crate::labels::Class;
use crate::polygons::Polygons;
use crate::{Point, parallel};

/// Where a vertex of the result came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    /// The vertex, with the top bit set if rounding moved it.
    vertex: u32,
    /// The input edge that the boundary follows from here.
    pub(crate) edge: EdgeId,
}

impl Mark {
    const MOVED: u32 = 1 << 31;

    /// Equal for the copies of one exact vertex, and only for those.
    pub(crate) fn vertex(self) -> VertexId {
        VertexId(self.vertex & !Self::MOVED)
    }

    #[inline]
    pub(crate) fn moved(self) -> bool {
        self.vertex & Self::MOVED != 0
    }

    pub(crate) fn set_moved(&mut self) {
        self.vertex |= Self::MOVED;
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
    /// Where a vertex may be close to an edge, in ascending order.
    pub(crate) fragile_heights: Vec<f64>,
    pub(crate) crossings: u64,
}

impl<S> Default for Outline<S> {
    fn default() -> Self {
        let (polygons, classes, marks, fragile_heights) = Default::default();
        Self { polygons, classes, marks, moved: false, fragile_heights, crossings: 0 }
    }
}

#[derive(Clone, Copy, Debug)]
struct Start {
    face: u32,
    slab: u32,
    corner: CornerId,
}

#[derive(Debug, Default)]
pub(crate) struct Tracer {
    components: Components,
    starts: Starts,
}

impl Tracer {
    /// Fills the polygons, classes and, if they are wanted, the marks of `outline`.
    pub(crate) fn trace<S, T>(
        &mut self,
        points: &[Point<S>],
        slabs: &mut [T],
        marked: bool,
        threads: usize,
        outline: &mut Outline<S>,
    ) where
        S: Clone + Send + Sync,
        T: AsMut<Sections> + AsRef<Sections> + AsRef<Rounded<S>> + Send + Sync,
    {
        outline.polygons.clear();
        outline.classes.clear();
        outline.marks.clear();
        self.components.find(slabs, &mut outline.classes);
        parallel::for_each(slabs, |at, slab| slab.as_mut().split_pinches(self.components.faces_in(at)));
        let corners: usize = slabs.iter().map(|slab| AsRef::<Sections>::as_ref(slab).corners.len()).sum();
        // Pages that stay empty cost nothing, so the guess is generous.
        let size = corners + points.len();
        outline.polygons.points.reserve(size);
        outline.polygons.polygon_ends.reserve(outline.classes.len());
        outline.polygons.ring_ends.reserve(outline.classes.len());
        outline.marks.reserve(if marked { size } else { 0 });
        let (walker, faces) = (Walker { points, slabs, marked }, outline.classes.len());
        if slabs.len() == 1 {
            return walker.walk(self.starts.sort(&self.components, slabs, 0..faces), outline);
        }
        // The first share is traced in place, and the others are added to it.
        let count = parallel::threads().min(threads).clamp(2, slabs.len());
        let mut shares: Vec<_> = (0..count).map(|_| std::mem::take(outline)).collect();
        parallel::for_each(&mut shares, |at, share| {
            share.polygons.points.reserve(size / count);
            let own = faces * at / count..faces * (at + 1) / count;
            walker.walk(Starts::default().sort(&self.components, slabs, own), share);
        });
        *outline = shares.remove(0);
        if let Some(example) = points.first() {
            let more = shares.iter().map(|share| share.polygons.points.len()).sum();
            parallel::make_room(&mut outline.polygons.points, more, example, threads);
        }
        for share in &mut shares {
            outline.polygons.append(&mut share.polygons);
            outline.marks.append(&mut share.marks);
        }
    }

    /// The slab in whose terms a polygon's class is stated.
    pub(crate) fn slab_of(&self, polygon: usize) -> usize {
        self.components.slab_of.get(polygon).map_or(0, |&slab| slab as usize)
    }
}

#[derive(Debug, Default)]
struct Starts {
    sorted: Vec<Start>,
    counts: Vec<u32>,
}

impl Starts {
    /// The starts of some faces, by a counting sort, which keeps the sweep's order within each face.
    fn sort<T: AsRef<Sections>>(
        &mut self,
        components: &Components,
        slabs: &[T],
        faces: Range<usize>,
    ) -> &[Start] {
        let each = |visit: &mut dyn FnMut(usize, Start)| {
            let first = components.slab_of.get(faces.start).map_or(0, |&slab| slab as usize);
            for (slab, sections) in slabs.iter().enumerate().skip(first) {
                let face_of = components.faces_in(slab);
                for &(corner, section) in &sections.as_ref().starts {
                    let face = face_of[section.index()];
                    if faces.contains(&(face as usize)) {
                        visit(face as usize - faces.start, Start { face, slab: slab as u32, corner });
                    }
                }
            }
        };
        self.counts.clear();
        self.counts.resize(faces.len(), 0);
        each(&mut |at, _| self.counts[at] += 1);
        let total = self.counts.iter_mut().fold(0, |total, count| total + std::mem::replace(count, total));
        self.sorted.clear();
        self.sorted.resize(total as usize, Start { face: 0, slab: 0, corner: CornerId::NONE });
        each(&mut |at, start| {
            self.sorted[self.counts[at] as usize] = start;
            self.counts[at] += 1;
        });
        &self.sorted
    }
}

struct Walker<'a, S, T> {
    points: &'a [Point<S>],
    slabs: &'a [T],
    marked: bool,
}

impl<S: Clone, T: AsRef<Sections> + AsRef<Rounded<S>>> Walker<'_, S, T> {
    fn slab(&self, slab: usize) -> (&Sections, &Rounded<S>) {
        (self.slabs[slab].as_ref(), self.slabs[slab].as_ref())
    }

    fn walk(&self, starts: &[Start], outline: &mut Outline<S>) {
        for face in starts.chunk_by(|a, b| a.face == b.face) {
            face.iter().for_each(|&start| self.ring(start, outline));
            outline.polygons.end_polygon();
        }
    }

    /// Adds the ring through a corner, unless that has been traced.
    #[inline]
    fn ring(&self, start: Start, outline: &mut Outline<S>) {
        const TRACED: u32 = SectionId::NONE.0;
        let mut slab = start.slab as usize;
        let (mut sections, mut rounded) = self.slab(slab);
        let mut corner = &sections.corners[start.corner];
        if corner.section.load(Relaxed) == TRACED {
            return;
        }
        while corner.section.load(Relaxed) != TRACED {
            corner.section.store(TRACED, Relaxed);
            let crossing = corner.vertex.index().checked_sub(self.points.len());
            let point =
                crossing.map_or_else(|| &self.points[corner.vertex.index()], |at| &rounded.points[at]);
            outline.polygons.points.push(point.clone());
            if self.marked {
                let mut mark = Mark { vertex: corner.vertex.0, edge: corner.edge };
                if let Some(at) = crossing {
                    mark.vertex += rounded.first + if rounded.moved[at] { Mark::MOVED } else { 0 };
                }
                outline.marks.push(mark);
            }
            let edge = corner.edge;
            corner = &sections.corners[corner.next];
            while corner.vertex == VertexId::NONE {
                slab = corner.edge.index();
                (sections, rounded) = self.slab(slab);
                corner = &sections.corners[corner.next];
            }
            if corner.arrival != edge {
                self.follow_chain(edge.0, corner.arrival.0, outline);
            }
        }
        outline.polygons.end_ring();
    }

    /// Adds the vertices between two edges of one chain.
    #[inline]
    fn follow_chain(&self, from: u32, to: u32, outline: &mut Outline<S>) {
        let vertices = from.min(to) + 1..from.max(to) + 1;
        let points = self.points[vertices.start as usize..vertices.end as usize].iter().cloned();
        if from < to {
            outline.polygons.points.extend(points);
        } else {
            outline.polygons.points.extend(points.rev());
        }
        if self.marked && from < to {
            outline.marks.extend(vertices.map(|vertex| Mark { vertex, edge: EdgeId(vertex) }));
        } else if self.marked {
            outline.marks.extend(vertices.rev().map(|vertex| Mark { vertex, edge: EdgeId(vertex - 1) }));
        }
    }
}
