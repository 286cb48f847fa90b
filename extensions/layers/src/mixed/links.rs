//! Joins the stretches that are kept into lines.
//!
//! A line ends at each *node*: where another line or the boundary of an operand meets it, whether or not that is kept. So
//! the difference of a road and a river is the road in pieces, as in GEOS. Any other cut leaves no vertex behind.

use clip_core::Point;

use super::walk::SideEdge;

pub(super) struct LinkEnd<S> {
    pub(super) point: Point<S>,
    /// Whether the point is only the nearest one to a crossing.
    pub(super) has_moved: bool,
    pub(super) is_node: bool,
    pub(super) is_on_ring: bool,
}

/// A stretch of an edge.
pub(super) struct EdgeStretch<S> {
    pub(super) edge: SideEdge,
    pub(super) ends: [LinkEnd<S>; 2],
}

pub(super) struct Joined<S> {
    pub(super) lines: Vec<Vec<Point<S>>>,
    /// The ends of lines that lie on a ring before rounding.
    pub(super) anchors: Vec<Point<S>>,
    pub(super) has_moved: bool,
}

/// `links` are in the order of their edges. If the result `has_area`, lines end wherever they meet a ring.
pub(super) fn join<S: Clone + PartialEq>(links: &[EdgeStretch<S>], has_area: bool) -> Joined<S> {
    let is_anchor = |end: &LinkEnd<S>| has_area && end.is_on_ring;
    let goes_on = |link: &EdgeStretch<S>, next: &EdgeStretch<S>| {
        let (end, start) = (&link.ends[1], &next.ends[0]);
        let is_one_path = SideEdge { at: next.edge.at, ..link.edge } == next.edge;
        is_one_path && end.point == start.point && !(end.is_node || start.is_node || is_anchor(end))
    };
    let mut joined = Joined { lines: Vec::new(), anchors: Vec::new(), has_moved: false };
    for chain in links.chunk_by(goes_on) {
        let edge_ends = chain.chunk_by(|a, b| a.edge == b.edge).map(|own| &own[own.len() - 1].ends[1]);
        let mut line = Vec::with_capacity(chain.len() + 1);
        for end in [&chain[0].ends[0]].into_iter().chain(edge_ends) {
            joined.has_moved |= end.has_moved;
            joined.anchors.extend(is_anchor(end).then(|| end.point.clone()));
            line.extend((line.last() != Some(&end.point)).then(|| end.point.clone()));
        }
        joined.lines.extend((line.len() > 1).then_some(line));
    }
    joined
}
