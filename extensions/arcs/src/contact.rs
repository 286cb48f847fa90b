//! What must change before two edges can be replaced by their chords.
//!
//! The *lens* of an edge is the area between it and its chord. If no edges cross and no vertex lies in a lens, each edge
//! can be pulled straight without passing over a vertex. So the chords part the plane just as the edges do.
//!
//! ```text
//!        ..-+-..      the edge is cut above the vertex,
//!     .'    o    '.   which is then in neither of the two smaller lenses
//!    +- - - - - - -+
//! ```
//!
//! A vertex within the tolerance of an edge cuts it, and two within twice that become one. Because of that factor, both
//! pieces of a cut edge are shorter than the whole.

use crate::circle::Curve;
use crate::vector::Vector;

/// An edge of at most about a quarter of a circle, and the numbers of its two vertices.
#[derive(Clone, Copy)]
pub(crate) struct ShortEdge {
    pub(crate) curve: Curve,
    pub(crate) ends: [u32; 2],
}

/// Each `usize` says which of the two edges is meant.
pub(crate) enum Contact {
    /// They are one edge.
    Twins,
    /// Two vertices are one.
    Merge([u32; 2]),
    /// A vertex lies on an edge.
    Touch(usize, u32),
    /// They cross, or are tangent.
    Cross(Vector),
    /// An edge is to be cut at this parameter, to make its lens smaller.
    Refine(usize, f64),
}

/// Reports nothing only if the chords of the edges are as far apart as the edges.
pub(crate) fn examine(spans: [&ShortEdge; 2], tolerance: f64, report: &mut impl FnMut(Contact)) {
    let [a, b] = spans;
    let shared = [0, 1].map(|end| b.ends.iter().position(|&vertex| vertex == a.ends[end]));
    match shared {
        [Some(_), Some(_)] if a.curve.circle.apex.is_within(2.0 * tolerance, b.curve.circle.apex) => {
            return report(Contact::Twins);
        }
        [Some(_), Some(_)] => {
            return report(Contact::Refine(usize::from(b.curve.height() > a.curve.height()), 0.0));
        }
        // Edges that go on from each other have the most of a right angle between them.
        [Some(1), None] | [None, Some(0)] if a.curve.circle.axis.dot(b.curve.circle.axis) > 0.5 => return,
        _ => {}
    }
    let mut is_snapped = false;
    for (side, edge, other) in [(0, a, b), (1, b, a)] {
        for (vertex, point) in [(other.ends[0], other.curve.from), (other.ends[1], other.curve.to)] {
            if !edge.ends.contains(&vertex)
                && let Some(contact) = against_vertex((side, edge), (vertex, point), tolerance)
            {
                is_snapped |= !matches!(contact, Contact::Refine(..));
                report(contact);
            }
        }
    }
    // Snapping changes an edge, and the pair is then examined again.
    if !is_snapped {
        let bend = |span: &ShortEdge| (span.curve.circle.curvature.abs(), -span.curve.length);
        crossings(if bend(a) >= bend(b) { [a, b] } else { [b, a] }, tolerance, report);
    }
}

fn against_vertex(
    (side, edge): (usize, &ShortEdge),
    (vertex, point): (u32, Vector),
    tolerance: f64,
) -> Option<Contact> {
    let curve = &edge.curve;
    if let Some(end) = [curve.from, curve.to].iter().position(|end| end.is_within(2.0 * tolerance, point)) {
        return Some(Contact::Merge([edge.ends[end], vertex]));
    }
    if !curve.spans(point) {
        return None;
    }
    let distance = curve.circle.distance(point);
    if distance.abs() <= tolerance {
        return Some(Contact::Touch(side, vertex));
    }
    let beyond_chord = (point - curve.from).cross(curve.circle.axis) * curve.bulge.signum();
    // A cut very near an end would hardly help, and might merge with that end.
    let most = 0.75 * curve.half_range();
    (distance * curve.bulge < 0.0 && beyond_chord > -tolerance / 8.0)
        .then(|| Contact::Refine(side, curve.circle.foot(point).clamp(-most, most)))
}

/// The first edge must be the more curved, so that the other's power is a fair distance all along it.
fn crossings([a, b]: [&ShortEdge; 2], tolerance: f64, report: &mut impl FnMut(Contact)) {
    let (gap, range) = (a.curve.circle.meeting(&b.curve.circle), a.curve.half_range());
    let point_at = |u: f64| {
        let point = (u.abs() < range).then(|| a.curve.circle.at(u)).filter(|&point| b.curve.spans(point))?;
        Some(Contact::Cross(levelled(levelled(point, &a.curve), &b.curve)))
    };
    if let Some(end) = a.ends.iter().position(|vertex| b.ends.contains(vertex)) {
        // The common vertex is one root. The other counts if the sliver between them is thick enough.
        let known = if end == 0 { -range } else { range };
        let other = -gap.b / gap.a - known;
        let thickness = gap.a.abs() * (other - known) * (other - known) / 4.0;
        point_at(other).filter(|_| thickness > tolerance).into_iter().for_each(report);
    } else if let Some(tangent) = gap.tangent(tolerance).and_then(point_at) {
        report(tangent);
    } else {
        gap.roots().into_iter().filter_map(point_at).for_each(report);
    }
}

/// Puts a point exactly on a line that is level or upright.
pub(crate) fn levelled(point: Vector, Curve { from, to, bulge, .. }: &Curve) -> Vector {
    let pick = |from: f64, to: f64, own: f64| if *bulge == 0.0 && from == to { from } else { own };
    Vector { x: pick(from.x, to.x, point.x), y: pick(from.y, to.y, point.y) }
}
