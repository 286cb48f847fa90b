//! The boundaries of the result, built corner by corner as the sweep rises.
//!
//! A wall between two classes is a boundary. Around an event, each face between two consecutive
//! boundaries gets a corner, linked so that its face is on the left. Sections that meet are joined into
//! one face, which tells every hole its shell with no search.

mod rings;
mod stitch;

use std::sync::atomic::AtomicU32;

pub(crate) use rings::{Outline, Tracer};

use crate::Point;
use crate::index::{CornerId, EdgeId, Id, SectionId, Table, VertexId};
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

/// A corner, or with no vertex a portal: its `edge` is then the slab in which `next` lies.
#[derive(Debug)]
struct Corner {
    vertex: VertexId,
    /// The input edge that the boundary follows from here.
    edge: EdgeId,
    next: CornerId,
    /// A [`SectionId`], until the corner is traced. One thread traces a face, so no ordering is needed.
    section: AtomicU32,
}

#[derive(Clone, Copy, Debug)]
struct Section {
    /// An earlier section of the same face, or the section itself.
    parent: SectionId,
    class: Class,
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
    /// The corners that may be the lowest of a ring, in the order of the sweep.
    starts: Vec<(CornerId, SectionId)>,
    /// The portals and section of each boundary that enters the slab, and of each that leaves it.
    borders: [Vec<Flank>; 2],
}

impl Sections {
    pub(crate) fn reset(&mut self, vertices: usize) {
        self.corners.clear();
        self.corners.reserve(2 * vertices);
        self.sections.clear();
        self.starts.clear();
        self.borders.iter_mut().for_each(Vec::clear);
    }

    #[inline(always)]
    fn corner(&mut self, vertex: VertexId, edge: EdgeId, next: CornerId, section: SectionId) -> CornerId {
        self.corners.add(Corner { vertex, edge, next, section: section.0.into() })
    }

    #[inline(always)]
    fn open_section(&mut self, class: Class) -> SectionId {
        self.sections.add(Section { parent: SectionId::new(self.sections.len()), class })
    }

    /// The corner of the face left of a boundary that arrives at `below` and leaves along `edge`.
    #[inline(always)]
    fn rising_corner(&mut self, vertex: VertexId, below: Ends, edge: EdgeId, side: Side) -> CornerId {
        let corner = self.corner(vertex, edge, CornerId::NONE, side.section);
        self.corners[below.left].next = corner;
        corner
    }

    /// The case of [`Sections::link`] with one wall below and one above.
    #[inline(always)]
    pub(crate) fn bend(&mut self, vertex: VertexId, sides: [Side; 2], edges: [EdgeId; 2], ends: &mut Ends) {
        let [left, right] = sides;
        if left.class != right.class {
            if left.class.is_face() {
                ends.left = self.rising_corner(vertex, *ends, edges[1], left);
            }
            if right.class.is_face() {
                ends.right = self.corner(vertex, edges[0], ends.right, right.section);
            }
        }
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
        let first_corner = self.corners.len();

        // Close the sections that end here, from right to left.
        let mut lower: Option<(Flank, Flank)> = None;
        for (at, &wall) in below.iter().enumerate().rev() {
            if !is_boundary(left, below, at) {
                continue;
            }
            let Some((leftmost, _)) = &mut lower else {
                lower = Some((wall, wall));
                continue;
            };
            if wall.side.class.is_face() {
                let corner = self.corner(vertex, wall.edge, wall.ends.right, wall.side.section);
                self.corners[leftmost.ends.left].next = corner;
            }
            *leftmost = wall;
        }

        // Continue the section on the left, and open those that start here.
        let last = (0..above.len()).rev().find(|&at| is_boundary(left, above, at));
        let (mut upper, mut side): (Option<(usize, usize)>, _) = (None, left);
        for at in 0..above.len() {
            if is_boundary(left, above, at) {
                match (&mut upper, lower) {
                    (Some((_, previous)), _) => {
                        if side.class.is_face() {
                            let corner = self.corner(vertex, above[at].edge, CornerId::NONE, side.section);
                            self.starts.push((corner, side.section));
                            (above[*previous].ends.right, above[at].ends.left) = (corner, corner);
                        }
                        *previous = at;
                    }
                    (None, Some((leftmost, rightmost))) => {
                        if last == Some(at)
                            && leftmost.edge == rightmost.edge
                            && is_straight(at, leftmost.edge)
                        {
                            above[at].ends = leftmost.ends;
                        } else {
                            upper = Some((at, at));
                            if left.class.is_face() {
                                above[at].ends.left =
                                    self.rising_corner(vertex, leftmost.ends, above[at].edge, left);
                            }
                        }
                    }
                    (None, None) => upper = Some((at, at)),
                }
                side = above[at].side;
                if last == Some(at) {
                    side.section = right.section;
                } else if side.class.is_face() {
                    side.section = self.open_section(side.class);
                }
            }
            above[at].side.section = side.section;
        }

        // The paper's three cases, as the section on the right sees them.
        if right.class.is_face() {
            match (lower, upper) {
                (Some((_, rightmost)), Some((first, last))) => {
                    let corner = self.corner(vertex, rightmost.edge, rightmost.ends.right, right.section);
                    above[last].ends.right = corner;
                    if first != last {
                        self.starts.push((corner, right.section));
                    }
                }
                (None, Some((first, last))) => {
                    let corner = self.corner(vertex, above[first].edge, CornerId::NONE, right.section);
                    self.starts.push((corner, right.section));
                    (above[last].ends.right, above[first].ends.left) = (corner, corner);
                }
                (Some((leftmost, rightmost)), None) if last.is_none() => {
                    let corner = self.corner(vertex, rightmost.edge, rightmost.ends.right, right.section);
                    self.corners[leftmost.ends.left].next = corner;
                    self.join(left.section, right.section);
                }
                _ => {}
            }
        }
        self.corners.len() > first_corner
    }

    fn join(&mut self, a: SectionId, b: SectionId) {
        join(&mut self.sections, a, b);
    }
}

/// Makes two sections one face, whose root is its earliest section.
fn join(sections: &mut Table<SectionId, Section>, a: SectionId, b: SectionId) {
    let [a, b] = [a, b].map(|mut section| {
        while sections[section].parent != section {
            let grandparent = sections[sections[section].parent].parent;
            sections[section].parent = grandparent;
            section = grandparent;
        }
        section
    });
    sections[a.max(b)].parent = a.min(b);
}
