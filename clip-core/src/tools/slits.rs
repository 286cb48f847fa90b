//! Takes out of the pieces of a cut every trace of the stretches of line that separate nothing.
//!
//! Such a stretch comes out of the sweep as a *slit*: a ring that returns the way it came. It also leaves a
//! *scar*, a vertex, wherever it meets a boundary. So does a line that touches a boundary or runs along it.
//!
//! ```text
//!   +-------+        +-------+
//!   |   |   |   ->   |       |
//!   +---o---+        +-------+
//! ```
//!
//! This happens before rounding, and decides by the marks and the input edges alone, so it is exact.

use std::ops::Range;

use crate::base::index::Id;
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::sections::{Mark, Outline};
use crate::{Error, Kernel, Orientation};

/// Drops the slits and the scars. The input points from `first_of_lines` on are those of the lines.
pub(super) fn heal<K: Kernel>(
    outline: &mut Outline<K::Scalar>,
    edges: &Edges<'_, K>,
    first_of_lines: usize,
    settings: &Settings,
) -> Result<(), Error> {
    let mut keep = vec![true; outline.marks.len()];
    // Whether each vertex has to stay, by its number: it is the region's own, or some ring turns there.
    let count = outline.marks.iter().map(|mark| mark.vertex().index() + 1).max().unwrap_or(0);
    let mut is_needed: Vec<bool> = (0..count).map(|vertex| vertex < first_of_lines).collect();
    let Outline { polygons, marks, .. } = outline;
    let mut rings: Vec<Range<usize>> = Vec::new();
    for ring in (0..polygons.ring_ends.len()).map(|ring| polygons.points_of_ring(ring)) {
        settings.check()?;
        let own = &marks[ring.clone()];
        let before = || own.last().into_iter().chain(own);
        if own.get(1).map(|mark| mark.vertex()) == own.last().map(|mark| mark.vertex()) {
            keep[ring].fill(false);
            continue;
        }
        for (&before, &mark) in before().zip(own) {
            let is_needed = &mut is_needed[mark.vertex().index()];
            *is_needed = *is_needed || !are_in_line(edges, [before, mark]);
        }
        rings.push(ring);
    }
    // A ring starts at its lowest point, where it turns, so no stretch runs over its end.
    for ring in rings {
        settings.check()?;
        let mut keep = &mut keep[ring.clone()];
        for stretch in marks[ring].chunk_by_mut(|_, next| !is_needed[next.vertex().index()]) {
            drop_scars(edges, stretch, keep.split_off_mut(..stretch.len()).unwrap_or_default());
        }
    }
    polygons.retain_points(&keep);
    let mut keep = keep.into_iter();
    marks.retain(|_| keep.next() == Some(true));
    outline.moved = outline.marks.iter().any(|mark| mark.moved());
    Ok(())
}

/// Whether the input edges that two marks follow lie on one line.
fn are_in_line<K: Kernel>(edges: &Edges<'_, K>, marks: [Mark; 2]) -> bool {
    let [[a, b], ends] = marks.map(|mark| edges.segment(edges.edge(mark.edge)));
    let is_on_line =
        |end| end == a || end == b || edges.kernel.orientation(a, b, end) == Orientation::Collinear;
    ends.into_iter().all(is_on_line)
}

/// Thins a straight stretch of a ring, of which only the first vertex is needed.
///
/// From the lower end up, the stretch follows one input edge for as far as that goes. The vertex where it ends
/// stays, and those that it passes are scars. The pieces on both sides thus agree, and each edge of the result
/// still lies on one input edge.
fn drop_scars<K: Kernel>(edges: &Edges<'_, K>, stretch: &mut [Mark], keep: &mut [bool]) {
    let bottom = |at: usize| edges.edge(stretch[at].edge).bottom();
    // A wall only ever changes to an edge that starts higher.
    let rises = edges.compare(bottom(0), bottom(stretch.len() - 1)).is_le();
    for step in 1..stretch.len() {
        let at = if rises { step } else { stretch.len() - step };
        let [below, above] = if rises { [at - 1, at] } else { [at, at - 1] };
        let top = edges.point(edges.edge(stretch[below].edge).top());
        keep[at] = edges.vertices.array.get(stretch[at].vertex().index()) == Some(top);
        if !keep[at] {
            stretch[above].edge = stretch[below].edge;
        }
    }
}
