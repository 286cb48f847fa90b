//! Follows the linked corners into polygons.
//!
//! Faces, and the rings of a face, come in the order of their lowest points, so the shell is first and the
//! result does not depend on the slabs.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use super::stitch::stitch;
use super::{Rounded, Sections};
use crate::index::{CornerId, EdgeId, Id, SectionId, StartId, VertexId};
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

    pub(crate) fn new(vertex: VertexId, edge: EdgeId) -> Self {
        Self { vertex: vertex.0, edge }
    }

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

impl<S> Outline<S> {
    /// Moves the polygons of `other` to the end, with their classes and marks.
    pub(crate) fn append(&mut self, other: &mut Self) {
        self.polygons.append(&mut other.polygons);
        self.classes.append(&mut other.classes);
        self.marks.append(&mut other.marks);
    }
}

/// Threads take the faces in steps of about this many points.
const POINTS_PER_STEP: usize = 8192;

#[derive(Debug, Default)]
pub(crate) struct Tracer {
    /// How many faces begin up to the end of each slab, if there are several.
    faces_up_to: Vec<usize>,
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
        let continued = stitch(slabs);
        parallel::for_each(threads, slabs, |slab| slab.as_mut().find_faces(&continued));
        let (mut size, mut sections, mut faces, mut strays) = (0, 0, 0, Vec::new());
        self.faces_up_to.clear();
        for (slab, own) in slabs.iter().map(AsRef::<Sections>::as_ref).enumerate() {
            (size, sections, faces) =
                (size + own.corners.len() + own.copies, sections + own.sections.len(), faces + own.faces);
            strays.extend(own.strays.iter().rev().map(|&(face, corner)| Stray {
                face,
                slab: slab as u32,
                corner,
            }));
            self.faces_up_to.extend((slabs.len() > 1).then_some(faces));
        }
        strays.sort_by_key(|stray| stray.face);

        let walker = Walker { points, slabs, strays: &strays, marked };
        outline.polygons.clear();
        outline.classes.clear();
        outline.marks.clear();
        parallel::make_room(&mut outline.polygons.points, size, threads);
        parallel::make_room(&mut outline.marks, if marked { size } else { 0 }, threads);
        outline.polygons.ring_ends.reserve(faces);
        outline.polygons.polygon_ends.reserve(faces);
        outline.classes.reserve(faces);
        if slabs.len() == 1 {
            return walker.walk(0..sections, outline);
        }
        let steps = (size / POINTS_PER_STEP).max(slabs.len());
        let walk = |step, share: &mut _| walker.walk(parallel::part(sections, steps, step), share);
        *outline = parallel::in_order(steps, threads, std::mem::take(outline), walk, Outline::append);
    }

    /// The slab in whose terms a polygon's class is stated.
    pub(crate) fn slab_of(&self, polygon: usize) -> usize {
        self.faces_up_to.partition_point(|&faces| faces <= polygon)
    }
}

/// A start that lies in a higher slab than the lowest point of its face.
struct Stray {
    face: SectionId,
    slab: u32,
    corner: CornerId,
}

struct Walker<'a, S, T> {
    points: &'a [Point<S>],
    slabs: &'a [T],
    /// By face, and then in the order of the sweep.
    strays: &'a [Stray],
    marked: bool,
}

impl<S: Clone, T: AsRef<Sections> + AsRef<Rounded<S>>> Walker<'_, S, T> {
    fn slab(&self, slab: usize) -> (&Sections, &Rounded<S>) {
        (self.slabs[slab].as_ref(), self.slabs[slab].as_ref())
    }

    /// Adds the faces whose earliest sections, numbered across the slabs, are in a range.
    fn walk(&self, range: Range<usize>, outline: &mut Outline<S>) {
        let earlier = self.strays.partition_point(|stray| stray.face.index() < range.start);
        let mut strays = self.strays[earlier..].iter().peekable();
        for (slab, own) in self.slabs.iter().map(AsRef::<Sections>::as_ref).enumerate() {
            for face in range.start.max(own.first)..range.end.min(own.first + own.sections.len()) {
                let section = own.sections[SectionId::new(face - own.first)];
                if section.parent.index() != face {
                    continue;
                }
                let mut start = section.start;
                while start != StartId::NONE {
                    self.ring(slab, own.starts[start].corner, outline);
                    start = StartId(own.starts[start].link);
                }
                while let Some(stray) = strays.next_if(|stray| stray.face == section.parent) {
                    self.ring(stray.slab as usize, stray.corner, outline);
                }
                outline.polygons.end_polygon();
                outline.classes.push(section.class);
            }
        }
    }

    /// Adds the ring through a corner, unless that has been traced.
    #[inline]
    fn ring(&self, mut slab: usize, start: CornerId, outline: &mut Outline<S>) {
        const TRACED: u32 = SectionId::NONE.0;
        let (mut sections, mut rounded) = self.slab(slab);
        let mut corner = &sections.corners[start];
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
