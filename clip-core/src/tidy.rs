//! The optional last step: drops small polygons, and vertices at which nothing turns or meets.

use crate::kernel::sweep_order;
use crate::polygons::Polygons;
use crate::region::area;
use crate::sections::Outline;
use crate::settings::Settings;
use crate::{Kernel, Orientation};

#[inline]
pub(crate) fn tidy<K: Kernel>(kernel: &K, outline: &mut Outline<K::Scalar>, settings: &Settings) {
    if settings.min_area > 0.0 {
        let area =
            |polygon: crate::Polygon<'_, _>| polygon.rings().map(|ring| area(kernel, ring)).sum::<f64>();
        let small: Vec<bool> =
            outline.polygons.iter().map(|polygon| area(polygon) < settings.min_area).collect();
        outline.replace(&small, Outline::default());
    }
    if settings.drops_collinear {
        drop_collinear(kernel, &mut outline.polygons);
    }
}

/// A vertex where other boundaries meet stays, so that faces still match edge for edge.
fn drop_collinear<K: Kernel>(kernel: &K, polygons: &mut Polygons<K::Scalar>) {
    let points = &polygons.points;
    let mut around = vec![[0; 2]; points.len()];
    for [from, to] in polygons.edges() {
        (around[from][1], around[to][0]) = (to, from);
    }
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_unstable_by(|&a, &b| sweep_order(&points[a], &points[b]));
    let mut keep = vec![true; points.len()];
    for copies in order.chunk_by(|&a, &b| points[a] == points[b]) {
        let [before, after] = around[copies[0]].map(|at| &points[at]);
        let is_alone = copies[1..].iter().all(|&copy| around[copy].map(|at| &points[at]) == [after, before]);
        if is_alone && kernel.orientation(before, &points[copies[0]], after) == Orientation::Collinear {
            copies.iter().for_each(|&copy| keep[copy] = false);
        }
    }
    polygons.retain_points(&keep);
}
