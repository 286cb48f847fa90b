//! The edges of a valid result, each once, with the ring on either side.

use crate::edges::precedes;
use crate::kernel::sweep_order;
use crate::polygons::Polygons;

/// An edge from its lower point to its upper.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub(super) ends: [u32; 2],
    /// The rings whose faces lie to its left and to its right.
    pub(super) rings: [Option<u32>; 2],
}

pub(super) fn arcs<S: PartialOrd>(polygons: &Polygons<S>) -> Vec<Arc> {
    let points = &polygons.points;
    let mut arcs = Vec::with_capacity(points.len());
    for ring in 0..polygons.ring_ends.len() {
        arcs.extend(polygons.edges_of_ring(ring).map(|[from, to]| {
            match precedes(&points[from], &points[to]) {
                true => Arc { ends: [from as u32, to as u32], rings: [Some(ring as u32), None] },
                false => Arc { ends: [to as u32, from as u32], rings: [None, Some(ring as u32)] },
            }
        }));
    }
    let order = |a: &Arc, b: &Arc| {
        let at = |end: usize| sweep_order(&points[a.ends[end] as usize], &points[b.ends[end] as usize]);
        at(0).then_with(|| at(1))
    };
    arcs.sort_unstable_by(order);
    arcs.dedup_by(|twin, kept| {
        let is_twin = order(twin, kept).is_eq();
        if is_twin {
            kept.rings = [0, 1].map(|side| kept.rings[side].or(twin.rings[side]));
        }
        is_twin
    });
    arcs
}

/// Each pair of polygons that share an edge, both ways round, in ascending order.
pub(crate) fn neighbours<S: PartialOrd>(polygons: &Polygons<S>) -> Vec<[u32; 2]> {
    let mut pairs = Vec::new();
    for arc in arcs(polygons) {
        if let [Some(left), Some(right)] =
            arc.rings.map(|ring| Some(polygons.polygon_holding(ring? as usize) as u32))
        {
            pairs.extend([[left, right], [right, left]]);
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
