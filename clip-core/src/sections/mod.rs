//! The boundaries of the result, built corner by corner as the sweep rises.
//!
//! A wall between two classes is a boundary. Around an event, each face between two consecutive
//! boundaries gets a corner, linked so that its face is on the left. Sections that meet are joined into
//! one face, which tells every hole its shell with no search.

mod faces;
mod rings;
mod stitch;

use std::sync::atomic::AtomicU32;

pub(crate) use rings::{Mark, Outline, Tracer};

use crate::Point;
use crate::index::{CornerId, EdgeId, Id, SectionId, StartId, Table, VertexId};
use crate::labels::Class;

/// What an interval is to the result.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) class: Class,
    /// Meaningless where the class is void.
    pub(crate) section: SectionId,
}

/// The corners at the bottom of a boundary wall, of the faces on its two sides.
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
    pub(crate) ends: Ends,
    pub(crate) side: Side,
    /// Whether the wall divides a face that has it on both sides.
    pub(crate) cuts: bool,
}

impl Flank {
    #[inline(always)]
    pub(crate) fn new(edge: EdgeId, ends: Ends, side: Side) -> Self {
        Self { edge, ends, side, cuts: false }
    }
}

/// Whether a wall, in a row of them that has `left` to its left, is a boundary.
#[inline(always)]
fn is_boundary(left: Side, walls: &[Flank], at: usize) -> bool {
    let class = walls[at].side.class;
    class != if at == 0 { left.class } else { walls[at - 1].side.class }
        || (walls[at].cuts && class.is_face())
}

/// One side of a boundary below an event: its edge, and the corner at its bottom.
#[derive(Clone, Copy)]
struct Strand {
    edge: EdgeId,
    corner: CornerId,
}

/// A corner, or with no vertex a portal: its `edge` is then the slab in which `next` lies.
#[derive(Debug)]
struct Corner {
    vertex: VertexId,
    /// The input edges on which the boundary arrives and leaves. It follows the chain of the second up to
    /// the next corner's arrival.
    arrival: EdgeId,
    edge: EdgeId,
    next: CornerId,
    /// A [`SectionId`], until the corner is traced. One thread traces a face, so no ordering is needed.
    section: AtomicU32,
}

#[derive(Clone, Copy, Debug)]
struct Section {
    /// An earlier section of the same face, or the section itself. After the sweep it is the face's
    /// earliest section of all, numbered across the slabs.
    parent: SectionId,
    class: Class,
    /// After the sweep, and in the earliest section of a face, the face's first start.
    start: StartId,
}

/// A corner that may be the lowest of a ring.
#[derive(Clone, Copy, Debug)]
struct Start {
    corner: CornerId,
    /// The corner's [`SectionId`]; after the sweep, the [`StartId`] of its face's next start in the slab.
    link: u32,
}

/// The crossings of one slab that are vertices of the result.
#[derive(Debug)]
pub(crate) struct Rounded<S> {
    pub(crate) points: Vec<Point<S>>,
    /// Whether each point differs from its crossing.
    pub(crate) moved: Vec<bool>,
    /// How many there are in the slabs below.
    pub(crate) first: u32,
}

impl<S> Default for Rounded<S> {
    fn default() -> Self {
        Self { points: Vec::new(), moved: Vec::new(), first: 0 }
    }
}

impl<S> Rounded<S> {
    #[inline(always)]
    pub(crate) fn push(&mut self, point: Point<S>, moved: bool) {
        if self.points.capacity() == 0 {
            (self.points, self.moved) = (Vec::with_capacity(16), Vec::with_capacity(16));
        }
        self.points.push(point);
        self.moved.push(moved);
    }

    pub(crate) fn reset(&mut self) {
        self.points.clear();
        self.moved.clear();
    }
}

/// The corners and sections of one slab.
#[derive(Debug, Default)]
pub(crate) struct Sections {
    corners: Table<CornerId, Corner>,
    sections: Table<SectionId, Section>,
    /// In the order of the sweep.
    starts: Table<StartId, Start>,
    /// The starts of faces that began in a lower slab, each with its face.
    strays: Vec<(SectionId, CornerId)>,
    /// How many points the rings will copy from the input, between corners.
    copies: usize,
    /// How many sections the slabs below have.
    first: usize,
    /// How many faces begin in the slab.
    faces: usize,
    /// The portals and section of each boundary that enters the slab, and of each that leaves it.
    borders: [Vec<Flank>; 2],
}

impl Sections {
    pub(crate) fn reset(&mut self, vertices: usize) {
        self.corners.clear();
        self.corners.reserve(vertices);
        self.sections.clear();
        self.starts.clear();
        self.strays.clear();
        (self.copies, self.first) = (0, 0);
        self.borders.iter_mut().for_each(Vec::clear);
    }

    /// The wall between two intervals goes on along its chain, which makes no corner.
    #[inline(always)]
    pub(crate) fn pass(&mut self, left: Side, right: Side) {
        let faces = usize::from(left.class.is_face()) + usize::from(right.class.is_face());
        self.copies += faces * usize::from(left.class != right.class);
    }

    /// Adds a corner between the edges that arrive and leave.
    #[inline(always)]
    fn corner(
        &mut self,
        vertex: VertexId,
        [arrival, edge]: [EdgeId; 2],
        next: CornerId,
        section: SectionId,
    ) -> CornerId {
        self.corners.add(Corner { vertex, arrival, edge, next, section: section.0.into() })
    }

    /// Adds the corner of a face that comes up from one corner and goes down to another.
    #[inline(always)]
    fn close(&mut self, vertex: VertexId, rising: Strand, falling: Strand, section: SectionId) {
        let corner = self.corner(vertex, [rising.edge, falling.edge], falling.corner, section);
        self.corners[rising.corner].next = corner;
    }

    #[inline(always)]
    fn open_section(&mut self, class: Class) -> SectionId {
        self.sections.add(Section {
            parent: SectionId::new(self.sections.len()),
            class,
            start: StartId::NONE,
        })
    }

    #[inline(always)]
    fn may_start_ring(&mut self, corner: CornerId, section: SectionId) {
        self.starts.push(Start { corner, link: section.0 });
    }

    /// Closes, opens and links the sections around an event, and returns whether it is a corner.
    ///
    /// `left` is the interval left of the event. The walls `above` come with their classes, and get their
    /// sections and ends. If `is_straight` holds for the only boundary above, that is the only one below
    /// as well and merely passes through. Corners are made in clockwise order.
    #[inline(always)]
    pub(crate) fn link(
        &mut self,
        vertex: VertexId,
        left: Side,
        below: &[Flank],
        above: &mut [Flank],
        is_straight: impl Fn(usize, EdgeId) -> bool,
    ) -> bool {
        let right = below.last().map_or(left, |flank| flank.side);

        // Close the sections that end here, from right to left. That leaves the outer side of the leftmost
        // boundary and of the rightmost.
        let [mut rising, mut falling] = [Strand { edge: EdgeId::NONE, corner: CornerId::NONE }; 2];
        for at in (0..below.len()).rev() {
            if is_boundary(left, below, at) {
                let wall = &below[at];
                let own = Strand { edge: wall.edge, corner: wall.ends.right };
                if falling.edge == EdgeId::NONE {
                    falling = own;
                } else if wall.side.class.is_face() {
                    self.close(vertex, rising, own, wall.side.section);
                }
                rising = Strand { edge: wall.edge, corner: wall.ends.left };
            }
        }
        let arrives = falling.edge != EdgeId::NONE;

        let (mut first, mut last, mut goes_straight) = (EdgeId::NONE, EdgeId::NONE, false);
        for at in 0..above.len() {
            if is_boundary(left, above, at) {
                last = above[at].edge;
                goes_straight =
                    first == EdgeId::NONE && rising.edge == falling.edge && is_straight(at, rising.edge);
                first = if first == EdgeId::NONE { last } else { first };
            }
        }
        if first == EdgeId::NONE {
            // Nothing leaves, so the sections on either side merge into one face.
            above.iter_mut().for_each(|wall| wall.side.section = left.section);
            if arrives && left.class.is_face() {
                self.close(vertex, rising, falling, right.section);
                join(&mut self.sections, left.section, right.section);
            }
            return arrives;
        }

        // The section on the left goes on or, if nothing arrives, is split by what starts.
        let mut corner = rising.corner;
        if !goes_straight && left.class.is_face() {
            corner = self.corner(
                vertex,
                [if arrives { rising.edge } else { last }, first],
                CornerId::NONE,
                left.section,
            );
            if arrives {
                self.corners[rising.corner].next = corner;
            } else {
                self.may_start_ring(corner, left.section);
            }
        }
        let outermost = if arrives { goes_straight.then_some(falling.corner) } else { Some(corner) };

        // Open the sections that start here. The corner right of a boundary is the next one to be made.
        let (mut side, mut arrival) = (left, EdgeId::NONE);
        for at in 0..above.len() {
            if is_boundary(left, above, at) {
                let edge = above[at].edge;
                if edge != first && side.class.is_face() {
                    corner = self.corner(vertex, [arrival, edge], CornerId::NONE, side.section);
                    self.may_start_ring(corner, side.section);
                }
                let mut next = CornerId::new(self.corners.len());
                (side.class, arrival) = (above[at].side.class, edge);
                if edge == last {
                    (side.section, next) = (right.section, outermost.unwrap_or(next));
                } else if side.class.is_face() {
                    side.section = self.open_section(side.class);
                }
                above[at].ends = Ends { left: corner, right: next };
            }
            above[at].side.section = side.section;
        }

        // The section on the right goes on.
        if outermost.is_none() && right.class.is_face() {
            let corner = self.corner(vertex, [last, falling.edge], falling.corner, right.section);
            if first != last {
                self.may_start_ring(corner, right.section);
            }
        }
        !goes_straight
    }
}

/// The earliest section in the slab that is known to be of the same face.
#[inline]
fn root(sections: &mut Table<SectionId, Section>, mut section: SectionId) -> SectionId {
    while sections[section].parent != section {
        let grandparent = sections[sections[section].parent].parent;
        sections[section].parent = grandparent;
        section = grandparent;
    }
    section
}

/// Makes two sections one face.
fn join(sections: &mut Table<SectionId, Section>, a: SectionId, b: SectionId) {
    let [a, b] = [a, b].map(|section| root(sections, section));
    sections[a.max(b)].parent = a.min(b);
}
