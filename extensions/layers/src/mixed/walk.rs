//! Walks along single edges, and says of each stretch whether the result has it as a line.
//!
//! An edge is cut wherever another meets it, and those places are put in order exactly. Between two of them nothing
//! changes: each operand has its area on the left or not, on the right or not, and a line along the stretch or not.
//!
//! ```text
//!            +-------+
//!   ---a-----0---b---1===c===2--d--     b is in the area, and c is on another line
//!            +-------+
//! ```
//!
//! An operand has a stretch if any of the three holds. The result has it as a line if the operation keeps it, but keeps
//! the area on neither side. Where edges overlap, the first of them speaks for all.

use clip_core::{Engine, Error, Intersection, Kernel, Operation, Segment};
use clip_index::{Bounds, Query, Stroke, sort_by};
use rustc_hash::FxHashMap;

use super::links::{EdgeStretch, LinkEnd};
use super::side::MixedSide;
use crate::paths::passage::EdgePassage;
use crate::paths::winding::{self, Windings, sweep_order};
use crate::store::shadow;

/// An edge of either operand. Those of lines come first in the order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SideEdge {
    pub(super) is_ring: bool,
    pub(super) side: usize,
    /// Its line or ring.
    pub(super) path: u32,
    /// The vertex that it starts at: among those of all lines, or within its ring.
    pub(super) at: u32,
}

/// A place where the operands meet, as seen from one edge.
pub(super) struct Sighting<'a, S> {
    pub(super) at: EdgePassage<'a, S>,
    /// Whether each operand is known to have it.
    pub(super) is_in: [bool; 2],
    /// Whether both have a stretch that ends at it, so that it is no point of its own.
    pub(super) is_absorbed: bool,
}

/// What another edge does to the one at hand, at one place.
struct EdgeMeeting<'a, S> {
    at: EdgePassage<'a, S>,
    other: SideEdge,
    winding: Windings,
    /// 1 where it begins to run along, and −1 where that ends.
    along: i32,
}

/// What a stretch is to each operand, and to the result.
#[derive(Clone, Copy, Default)]
struct StretchVerdict {
    is_in: [bool; 2],
    /// Whether each has area on both sides of it.
    is_within: [bool; 2],
    is_kept: bool,
}

pub(super) struct EdgeWalk<'a, K: Kernel> {
    engine: &'a Engine<K>,
    operation: Operation,
    sides: [&'a MixedSide<'a, K>; 2],
    /// The stretches that are kept.
    pub(super) links: Vec<EdgeStretch<K::Scalar>>,
    /// For an intersection: the places that may be points of it, and the edges of rings that pass through those.
    pub(super) sightings: Vec<Sighting<'a, K::Scalar>>,
    pub(super) witnesses: Vec<SideEdge>,
    crossings: u64,
    /// The winding numbers of each side's parts, and how many of those parts cover the left and the right.
    windings: FxHashMap<[usize; 2], Windings>,
    covering: [[i32; 2]; 2],
    /// The edge at whose start those still hold.
    heir: Option<SideEdge>,
    /// How many lines of each side run along the present stretch, and how many edges that come before this one.
    lines: [i32; 2],
    earlier: i32,
    near: Vec<usize>,
    meetings: Vec<EdgeMeeting<'a, K::Scalar>>,
}

impl<'a, K: Kernel> EdgeWalk<'a, K> {
    pub(super) fn new(engine: &'a Engine<K>, operation: Operation, sides: [&'a MixedSide<'a, K>; 2]) -> Self {
        let (links, sightings, witnesses, crossings, windings, covering) = Default::default();
        let (heir, lines, earlier, near, meetings) = Default::default();
        Self {
            engine,
            operation,
            sides,
            links,
            sightings,
            witnesses,
            crossings,
            windings,
            covering,
            heir,
            lines,
            earlier,
            near,
            meetings,
        }
    }

    fn segment(&self, edge: SideEdge) -> Segment<'a, K::Scalar> {
        let side = self.sides[edge.side];
        if !edge.is_ring {
            return side.segment(edge.at);
        }
        let points = side.store.ring(edge.path as usize).points;
        [&points[edge.at as usize], &points[edge.at as usize + 1]]
    }

    /// Walks along one edge, which has a length. If it `is_lonely`, no line of its own side meets it.
    pub(super) fn along(&mut self, edge: SideEdge, is_lonely: bool) -> Result<(), Error> {
        self.engine.report(0.0)?;
        let (kernel, segment) = (self.engine.kernel(), self.segment(edge));
        if self.heir != Some(edge) {
            self.start_afresh(segment);
        }
        (self.lines, self.earlier) = ([0; 2], 0);
        self.lines[edge.side] = i32::from(!edge.is_ring);
        self.find_meetings(edge, segment, is_lonely)?;
        let mut meetings = std::mem::take(&mut self.meetings);
        let is_at =
            |own: &EdgeMeeting<'_, _>, end| matches!(own.at, EdgePassage::Vertex(at) if at == segment[end]);
        let (first, rest) = meetings.split_at(meetings.partition_point(|own| is_at(own, 0)));
        let (inner, last) = rest.split_at(rest.partition_point(|own| !is_at(own, 1)));

        first.iter().for_each(|meeting| self.run_along(edge, meeting));
        let mut verdict = self.verdict();
        self.sight(edge, first, [verdict; 2]);
        // A copy that has been dropped would meet the edge at both ends.
        let has_copy = !edge.is_ring && self.sides[edge.side].has_copy(edge.at);
        let start =
            verdict.is_kept.then(|| self.end(EdgePassage::Vertex(segment[0]), first, verdict, has_copy));
        let mut start = start.transpose()?;
        for together in inner.chunk_by(|a, b| a.at.compare(kernel, &b.at).is_eq()) {
            for meeting in together {
                self.run_along(edge, meeting);
                self.wind(meeting.other.side, meeting.other.path as usize, meeting.winding);
            }
            let before = std::mem::replace(&mut verdict, self.verdict());
            self.sight(edge, together, [before, verdict]);
            let here = |own| self.end(together[0].at, together, own, before.is_kept != verdict.is_kept);
            let (end, next) = (before.is_kept.then(|| here(before)), verdict.is_kept.then(|| here(verdict)));
            let ends = std::mem::replace(&mut start, next.transpose()?).zip(end.transpose()?);
            self.links.extend(ends.map(|ends| EdgeStretch { edge, ends: ends.into() }));
        }
        self.sight(edge, last, [verdict; 2]);
        if let Some(start) = start {
            self.links.push(EdgeStretch {
                edge,
                ends: [start, self.end(EdgePassage::Vertex(segment[1]), last, verdict, has_copy)?],
            });
        }
        let carries_over = !edge.is_ring && last.iter().all(|meeting| !meeting.other.is_ring);
        self.heir = carries_over.then_some(SideEdge { at: edge.at + 1, ..edge });
        meetings.clear();
        self.meetings = meetings;
        Ok(())
    }

    fn verdict(&self) -> StretchVerdict {
        let has_area = |side: usize, hand: usize| self.covering[side][hand] > 0;
        let is_in = [0, 1].map(|side| has_area(side, 0) || has_area(side, 1) || self.lines[side] > 0);
        let keeps_area = |hand| self.operation.keeps(has_area(0, hand), has_area(1, hand));
        let is_line = self.operation.keeps(is_in[0], is_in[1]) && !keeps_area(0) && !keeps_area(1);
        let is_within = [0, 1].map(|side| has_area(side, 0) && has_area(side, 1));
        StretchVerdict { is_in, is_within, is_kept: is_line && self.earlier == 0 }
    }

    /// An end of a stretch with this verdict. The edges within an area make no node, as they are no part of its boundary.
    fn end(
        &self,
        at: EdgePassage<'a, K::Scalar>,
        meetings: &[EdgeMeeting<'a, K::Scalar>],
        verdict: StretchVerdict,
        is_node: bool,
    ) -> Result<LinkEnd<K::Scalar>, Error> {
        let kernel = self.engine.kernel();
        let point = at.round(kernel)?;
        Ok(LinkEnd {
            has_moved: matches!(at, EdgePassage::Crossing(_))
                && at.compare(kernel, &EdgePassage::Vertex(&point)).is_ne(),
            is_node: is_node
                || meetings.iter().any(|own| !(own.other.is_ring && verdict.is_within[own.other.side])),
            is_on_ring: meetings.iter().any(|meeting| meeting.other.is_ring),
            point,
        })
    }

    /// Notes a place between two stretches, if the operands meet there or it may absorb such a place.
    fn sight(
        &mut self,
        edge: SideEdge,
        meetings: &[EdgeMeeting<'a, K::Scalar>],
        around: [StretchVerdict; 2],
    ) {
        let others = meetings.iter().map(|meeting| meeting.other);
        let is_absorbed = around.iter().any(|own| own.is_in == [true; 2]);
        let matters = others.clone().any(|other| is_absorbed || other.side != edge.side);
        if self.operation != Operation::Intersection || !matters {
            return;
        }
        let has_line = |side| others.clone().any(|other| other.side == side && !other.is_ring);
        let is_in = [0, 1].map(|side| around.iter().any(|own| own.is_in[side]) || has_line(side));
        self.witnesses.extend(others.filter(|other| other.is_ring && !is_absorbed));
        self.sightings.push(Sighting { at: meetings[0].at, is_in, is_absorbed });
    }

    fn run_along(&mut self, edge: SideEdge, &EdgeMeeting { other, along, .. }: &EdgeMeeting<'a, K::Scalar>) {
        self.lines[other.side] += along * i32::from(!other.is_ring);
        self.earlier += along * i32::from(other < edge);
    }

    /// Finds the winding numbers just after the start of a segment anew.
    fn start_afresh(&mut self, segment: Segment<'_, K::Scalar>) {
        self.windings.clear();
        self.covering = [[0; 2]; 2];
        for (number, side) in self.sides.into_iter().enumerate() {
            side.rings_near(&Bounds::at(shadow(side.store.kernel, segment[0])), &mut self.near);
            for at in 0..self.near.len() {
                self.wind(number, self.near[at], winding::after(&side.store, self.near[at], segment));
            }
        }
    }

    fn wind(&mut self, side: usize, ring: usize, change: Windings) {
        if change != [0; 2] {
            let ring = self.sides[side].store.ring(ring);
            let windings = self.windings.entry([side, ring.part]).or_default();
            for hand in 0..2 {
                self.covering[side][hand] -= i32::from(ring.rule.fills(windings[hand]));
                windings[hand] += change[hand];
                self.covering[side][hand] += i32::from(ring.rule.fills(windings[hand]));
            }
        }
    }

    /// Lists what meets an edge, from its start to its end.
    fn find_meetings(
        &mut self,
        edge: SideEdge,
        segment: Segment<'a, K::Scalar>,
        is_lonely: bool,
    ) -> Result<(), Error> {
        let Self { meetings, near, crossings, .. } = self;
        let kernel = self.engine.kernel();
        let is_downward = sweep_order(segment[0], segment[1]).is_gt();
        let stroke = Stroke::new(segment.map(|end| shadow(kernel, end)), 0.0);
        let mut meet = |other: SideEdge, ends: Segment<'a, K::Scalar>| {
            let mut add = |at, winding, along| meetings.push(EdgeMeeting { at, other, winding, along });
            let winding = || match other.is_ring {
                true => winding::change(ends.map(|end| kernel.orientation(segment[0], segment[1], end))),
                false => [0; 2],
            };
            let is_next = SideEdge { at: edge.at, ..other } == edge && edge.at.abs_diff(other.at) == 1;
            match kernel.intersection(segment, ends) {
                Intersection::Crossing(at) => {
                    // Two lines see their crossing twice.
                    *crossings += u64::from(edge < other);
                    add(EdgePassage::Crossing(at), winding(), 0);
                }
                Intersection::Touch(at) if other.is_ring || !is_next => {
                    add(EdgePassage::Vertex(at), winding(), 0)
                }
                Intersection::Overlap(shared) => {
                    add(EdgePassage::Vertex(shared[usize::from(is_downward)]), [0; 2], 1);
                    add(EdgePassage::Vertex(shared[usize::from(!is_downward)]), [0; 2], -1);
                }
                _ => {}
            }
        };
        for (number, side) in self.sides.into_iter().enumerate().filter(|own| !stroke.misses(own.1.bounds)) {
            if !(is_lonely && number == edge.side) {
                side.edges_near(&stroke, &mut |at| {
                    let other = SideEdge { is_ring: false, side: number, path: side.line_of(at), at };
                    (other != edge).then(|| meet(other, side.segment(at)));
                });
            }
            side.rings_near(&stroke, near);
            for &ring in near.iter() {
                side.store.runs_near(ring, &stroke, &mut |first, run| {
                    for (at, ends) in (first as u32..).zip(run.windows(2)) {
                        let other = SideEdge { is_ring: true, side: number, path: ring as u32, at };
                        let bounds = Bounds::around([shadow(kernel, &ends[0]), shadow(kernel, &ends[1])]);
                        if !stroke.misses(bounds) && ends[0] != ends[1] && other != edge {
                            meet(other, [&ends[0], &ends[1]]);
                        }
                    }
                });
            }
        }
        if *crossings > self.engine.max_crossings() {
            return Err(Error::too_many_crossings(self.engine.max_crossings()));
        }
        // A vertex comes before a crossing at the same place, and so stands for both.
        let is_crossing = |own: &EdgeMeeting<'_, _>| matches!(own.at, EdgePassage::Crossing(_));
        sort_by(meetings, |a, b| {
            let order = a.at.compare(kernel, &b.at);
            let order = if is_downward { order.reverse() } else { order };
            order.then((is_crossing(a), a.other).cmp(&(is_crossing(b), b.other)))
        });
        Ok(())
    }
}
