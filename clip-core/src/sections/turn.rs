//! What an event does to the sections around it: van Krieken's *close*, *open* and *link*.
//!
//! A ring has its face on the left. So it rises along the right side of a section, and falls along the left.

use super::corners::Corner;
use super::{Ends, Flank, Sections, Side, Start};
use crate::index::{CornerId, EdgeId, SectionId, VertexId};

/// One side of a boundary below an event: its edge, and the corner at its bottom.
#[derive(Clone, Copy)]
struct Strand {
    edge: EdgeId,
    corner: CornerId,
}

/// The outer sides of the boundaries that arrive at an event.
#[derive(Clone, Copy)]
struct Arrivals {
    /// The left side of the leftmost.
    rising: Strand,
    /// The right side of the rightmost.
    falling: Strand,
}

impl Sections {
    /// Makes the corners at an event, clockwise from below, and returns whether it is a vertex of the result.
    ///
    /// `left` and `right` are the intervals beside the event. The walls `above` come with their classes, and get their
    /// sections and ends.
    #[inline(always)]
    pub(crate) fn turn(
        &mut self,
        vertex: VertexId,
        [left, right]: [Side; 2],
        below: impl DoubleEndedIterator<Item = Flank>,
        above: &mut [impl AsMut<Flank>],
    ) -> bool {
        let arrivals = self.close(vertex, below);
        let Some(first) = first_boundary(above) else {
            above.iter_mut().for_each(|wall| wall.as_mut().side.section = left.section);
            if let Some(arrivals) = arrivals.filter(|_| left.class.is_face()) {
                self.merge(vertex, arrivals, [left, right]);
            }
            return arrivals.is_some();
        };
        let last = above
            .iter_mut()
            .map(AsMut::as_mut)
            .rfind(|wall| wall.is_boundary)
            .map_or(first.edge, |wall| wall.edge);
        // A lone boundary that merely passes through needs no corner.
        let straight = arrivals.filter(|Arrivals { rising, falling }| {
            first.passes & (first.edge == last) & (rising.edge == last) & (falling.edge == last)
        });

        let on_the_left = match straight {
            Some(Arrivals { rising, .. }) => rising.corner,
            None => self.link_left(vertex, left, arrivals, [first.edge, last]),
        };
        let (mut corner, mut section) = (on_the_left, left.section);
        for at in 0..above.len() {
            let wall = *above[at].as_mut();
            if wall.is_boundary {
                let before = corner;
                (corner, section) = match (first_boundary(&mut above[at + 1..]), arrivals) {
                    (Some(next), _) => self.open(vertex, &wall, next.edge),
                    (None, None) => (on_the_left, right.section),
                    (None, Some(Arrivals { falling, .. })) if straight.is_some() => {
                        (falling.corner, right.section)
                    }
                    (None, Some(Arrivals { falling, .. })) => {
                        (self.link_right(vertex, right, falling, [first.edge, last]), right.section)
                    }
                };
                above[at].as_mut().ends = Ends { left: before, right: corner };
            }
            above[at].as_mut().side.section = section;
        }
        straight.is_none()
    }

    /// Closes the section between each two boundaries that arrive. Returns the outer sides, if any do.
    ///
    /// ```text
    ///           event
    ///          /     \
    ///  falls  v closed ^  rises
    /// ```
    #[inline(always)]
    fn close(&mut self, vertex: VertexId, below: impl DoubleEndedIterator<Item = Flank>) -> Option<Arrivals> {
        let mut arrivals: Option<Arrivals> = None;
        for Flank { edge, ends, side, .. } in below.rev().filter(|wall| wall.is_boundary) {
            let falling = Strand { edge, corner: ends.right };
            if let Some(Arrivals { rising, .. }) = arrivals.filter(|_| side.class.is_face()) {
                self.join_strands(vertex, Arrivals { rising, falling }, side.section);
            }
            let falling = arrivals.map_or(falling, |arrivals| arrivals.falling);
            arrivals = Some(Arrivals { rising: Strand { edge, corner: ends.left }, falling });
        }
        arrivals
    }

    /// Opens the section between a boundary that leaves and the next. Returns its corner, which may start a ring.
    ///
    /// ```text
    ///  falls  v opened ^  rises
    ///          \     /
    ///           event
    /// ```
    #[inline(always)]
    fn open(&mut self, vertex: VertexId, wall: &Flank, next: EdgeId) -> (CornerId, SectionId) {
        if !wall.side.class.is_face() {
            return (CornerId::NONE, SectionId::NONE);
        }
        let section = self.new_section(wall.side.class);
        let corner = self.corners.add(Corner::new(vertex, [wall.edge, next], section, CornerId::NONE));
        self.starts.push(Start { corner, section });
        (corner, section)
    }

    /// Links the section on the left past the event, to the first of the boundaries that leave. If none arrives, the
    /// event splits that section, and the corner is the bottom of a notch or a hole.
    ///
    /// ```text
    ///          ^ first           first ^     v last
    ///  left    event                    \   /
    ///          ^ rises          left    event    right
    /// ```
    #[inline(always)]
    fn link_left(
        &mut self,
        vertex: VertexId,
        left: Side,
        arrivals: Option<Arrivals>,
        [first, last]: [EdgeId; 2],
    ) -> CornerId {
        if !left.class.is_face() {
            return CornerId::NONE;
        }
        let arrival = arrivals.map_or(last, |arrivals| arrivals.rising.edge);
        let corner = self.corners.add(Corner::new(vertex, [arrival, first], left.section, CornerId::NONE));
        match arrivals {
            Some(Arrivals { rising, .. }) => self.corners[rising.corner].set_next(corner),
            None => self.starts.push(Start { corner, section: left.section }),
        }
        corner
    }

    /// Links the section on the right past the event, from the last of the boundaries that leave.
    ///
    /// ```text
    ///   last v
    ///    event    right
    ///  falls v
    /// ```
    #[inline(always)]
    fn link_right(
        &mut self,
        vertex: VertexId,
        right: Side,
        falling: Strand,
        [first, last]: [EdgeId; 2],
    ) -> CornerId {
        if !right.class.is_face() {
            return CornerId::NONE;
        }
        let corner =
            self.corners.add(Corner::new(vertex, [last, falling.edge], right.section, falling.corner));
        // A hole that starts here, touching another ring, is parted from it at this corner.
        if first != last {
            self.starts.push(Start { corner, section: right.section });
        }
        corner
    }

    /// No boundary leaves, so the sections on either side merge into one face.
    ///
    /// ```text
    ///  left    event    right
    ///         /     \
    /// rises  ^       v  falls
    /// ```
    #[inline(always)]
    fn merge(&mut self, vertex: VertexId, arrivals: Arrivals, [left, right]: [Side; 2]) {
        self.join_strands(vertex, arrivals, right.section);
        self.joined.join(left.section, right.section);
    }

    /// Adds the corner at which a ring comes up one strand and goes down the other.
    #[inline(always)]
    fn join_strands(&mut self, vertex: VertexId, Arrivals { rising, falling }: Arrivals, section: SectionId) {
        let corner =
            self.corners.add(Corner::new(vertex, [rising.edge, falling.edge], section, falling.corner));
        self.corners[rising.corner].set_next(corner);
    }
}

#[inline(always)]
fn first_boundary(walls: &mut [impl AsMut<Flank>]) -> Option<Flank> {
    walls.iter_mut().map(|wall| *wall.as_mut()).find(|wall| wall.is_boundary)
}
