//! Which rings of a shapefile's record form a polygon.
//!
//! The format lists them in any order and says only that shells are clockwise and holes are not. A hole
//! belongs to the smallest shell around it, and one that has none is a shell that runs the wrong way.

use polysweep::{F64Kernel, Kernel, Orientation};

use super::Part;

struct Ring<'a> {
    index: usize,
    points: &'a [[f64; 2]],
    low: [f64; 2],
    high: [f64; 2],
    /// Twice the area; negative for a shell.
    area: f64,
}

impl<'a> Ring<'a> {
    fn new((index, points): (usize, &'a Part)) -> Self {
        let bound = |pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| points.iter().map(|point| point[axis]).fold(f64::NAN, pick))
        };
        let (low, high) = (bound(f64::min), bound(f64::max));
        let area = edges(points).map(|[a, b]| (a[0] + b[0] - 2.0 * low[0]) * (b[1] - a[1])).sum();
        Self { index, points, low, high, area }
    }

    fn bounds(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.low[axis] && other.high[axis] <= self.high[axis])
    }

    /// Whether the point is inside, or `None` if it is on the ring.
    fn holds(&self, point: &[f64; 2]) -> Option<bool> {
        let mut inside = false;
        for [a, b] in edges(self.points) {
            let [low, high] = if a[1] < b[1] { [a, b] } else { [b, a] };
            if (low[1]..=high[1]).contains(&point[1]) {
                match F64Kernel::new().orientation(low, high, point) {
                    Orientation::Collinear if (a[0].min(b[0])..=a[0].max(b[0])).contains(&point[0]) => {
                        return None;
                    }
                    side => inside ^= side == Orientation::CounterClockwise && point[1] < high[1],
                }
            }
        }
        Some(inside)
    }
}

fn edges(points: &[[f64; 2]]) -> impl Iterator<Item = [&[f64; 2]; 2]> {
    points.iter().zip(points.iter().cycle().skip(1)).map(Into::into)
}

/// The indices of each polygon's rings, shell first.
pub(super) fn polygons(parts: &[Part]) -> Vec<Vec<usize>> {
    let mut polygons: Vec<_> = (0..parts.len()).map(|ring| vec![ring]).collect();
    if parts.len() < 2 || !parts.iter().flatten().flatten().all(|value| value.is_finite()) {
        return polygons;
    }
    let (mut shells, mut holes): (Vec<_>, Vec<_>) =
        parts.iter().enumerate().map(Ring::new).partition(|ring| ring.area < 0.0);
    if shells.is_empty() {
        // The writer knew nothing of directions, and even-odd needs none.
        return vec![(0..parts.len()).collect()];
    }
    [&mut shells, &mut holes]
        .into_iter()
        .for_each(|rings| rings.sort_by(|a, b| a.low[1].total_cmp(&b.low[1])));
    // Only the shells that reach a hole's lowest point are looked at.
    let (mut waiting, mut level) = (shells.iter().peekable(), Vec::new());
    for hole in &holes {
        level.extend(std::iter::from_fn(|| waiting.next_if(|shell| shell.low[1] <= hole.low[1])));
        level.retain(|shell| hole.low[1] <= shell.high[1]);
        let mut around: Vec<_> = level.iter().filter(|shell| shell.bounds(hole)).collect();

        let holds =
            |shell: &Ring<'_>| hole.points.iter().find_map(|point| shell.holds(point)).unwrap_or(true);
        // The largest needs no test: a ring outside it adds its area under even-odd, as a shell would.
        while let Some(smallest) =
            (0..around.len()).max_by(|&a, &b| around[a].area.total_cmp(&around[b].area))
        {
            let shell = around.swap_remove(smallest);
            if around.is_empty() || holds(shell) {
                polygons[shell.index].push(hole.index);
                polygons[hole.index].clear();
                break;
            }
        }
    }
    polygons.iter_mut().filter_map(|rings| rings.get_mut(1..)).for_each(<[_]>::sort_unstable);
    polygons
}
