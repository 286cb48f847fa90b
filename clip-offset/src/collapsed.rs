//! Finds the parts of rings that have no area. A repair drops them, but what is near them is near the input.
//!
//! ```text
//!     +----+                +----+      +----+
//!     |    +======o         |    +======+    |
//!     +----+  spike         +----+      +----+
//!                                corridor
//! ```

use std::cmp::Ordering;

use clip_core::{Kernel, Orientation, Point, Region, Rings};

/// Reports the edges along which a ring doubles back, those that it has twice, and the rings that are one point.
pub(crate) fn find_collapsed<K: Kernel>(
    kernel: &K,
    rings: &Rings<K::Scalar>,
    repaired: &Region<K::Scalar>,
    mut found: impl FnMut([&Point<K::Scalar>; 2]),
) {
    let edges_of = |range: std::ops::Range<usize>| {
        let closed = &rings.points()[range.start..=range.end];
        closed.windows(2).filter(|ends| ends[0] != ends[1]).map(|ends| [&ends[0], &ends[1]])
    };
    let mut count = 0;
    for ring in rings.iter() {
        let Some(mut before) = edges_of(ring.range.clone()).next_back() else {
            found([&rings.points()[ring.range.start]; 2]);
            continue;
        };
        for after in edges_of(ring.range) {
            let ([a, tip], [_, b]) = (before, after);
            if (a < tip) == (b < tip) && kernel.orientation(a, tip, b) == Orientation::Collinear {
                found(if (a < b) == (tip < b) { before } else { after });
            }
            (before, count) = (after, count + 1);
        }
    }
    // A repair that finds nothing to do keeps every edge.
    if count == repaired.vertex_count() && repaired.crossings() == 0 {
        return;
    }
    let mut edges = Vec::new();
    for ring in rings.iter() {
        edges.clear();
        edges.extend(edges_of(ring.range).map(|[a, b]| if a < b { [a, b] } else { [b, a] }));
        edges.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        edges.chunk_by(|a, b| a == b).filter(|same| same.len() > 1).for_each(|same| found(same[0]));
    }
}
