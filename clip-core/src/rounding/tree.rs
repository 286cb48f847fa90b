//! A static k-d tree of points, searched along a segment.

use crate::kernel::shadow::{UNDERFLOW, greater, lesser};

const LEAF: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Bounds {
    low: [f64; 2],
    high: [f64; 2],
}

/// The points within a distance, on both axes, of a segment.
#[derive(Clone, Copy)]
pub(crate) struct Corridor {
    bounds: Bounds,
    start: [f64; 2],
    /// Of length one on the longer axis, so that no product leaves the range of the coordinates.
    direction: [f64; 2],
    width: f64,
}

impl Corridor {
    /// `margin` widens the segment's box, and `distance` its line.
    #[inline]
    pub(crate) fn new([a, b]: [[f64; 2]; 2], margin: f64, distance: f64) -> Self {
        let step = [b[0] - a[0], b[1] - a[1]];
        let longer = greater(step[0].abs(), step[1].abs());
        let direction = [step[0] / longer, step[1] / longer];
        let low = [lesser(a[0], b[0]) - margin, lesser(a[1], b[1]) - margin];
        let high = [greater(a[0], b[0]) + margin, greater(a[1], b[1]) + margin];
        let width = distance * (direction[0].abs() + direction[1].abs()) + UNDERFLOW;
        Self { bounds: Bounds { low, high }, start: a, direction, width }
    }

    #[inline]
    fn leftward(&self, x: f64, y: f64) -> f64 {
        self.direction[0] * (y - self.start[1]) - self.direction[1] * (x - self.start[0])
    }

    /// Rounding is monotone, so a box that is missed has no point that is met. A NaN misses nothing.
    #[inline]
    fn misses(&self, Bounds { low, high }: Bounds) -> bool {
        if (0..2).any(|axis| (high[axis] < self.bounds.low[axis]) | (low[axis] > self.bounds.high[axis])) {
            return true;
        }
        let [x_most, x_least] = if self.direction[1] < 0.0 { [high[0], low[0]] } else { [low[0], high[0]] };
        let [y_most, y_least] = if self.direction[0] < 0.0 { [low[1], high[1]] } else { [high[1], low[1]] };
        let (most, least) = (self.leftward(x_most, y_most), self.leftward(x_least, y_least));
        (most < -self.width && most.is_finite()) || (least > self.width && least.is_finite())
    }
}

pub(crate) struct PointTree {
    /// Each point and its index as given.
    items: Vec<([f64; 2], u32)>,
    /// The node `n` has the children `2n + 1` and `2n + 2`, which halve its items.
    bounds: Vec<Bounds>,
}

impl PointTree {
    pub(crate) fn new(points: impl Iterator<Item = [f64; 2]>) -> Self {
        let mut items: Vec<_> = points.zip(0..).collect();
        let mut bounds = vec![Bounds::default(); 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut bounds, 0);
        Self { items, bounds }
    }

    /// Calls `visit` with the index of each point in the corridor.
    #[inline]
    pub(crate) fn search(&self, corridor: &Corridor, visit: &mut impl FnMut(usize)) {
        self.search_node(0, &self.items, corridor, visit);
    }

    fn search_node(
        &self,
        node: usize,
        items: &[([f64; 2], u32)],
        corridor: &Corridor,
        visit: &mut impl FnMut(usize),
    ) {
        if corridor.misses(self.bounds[node]) {
            return;
        }
        if items.len() <= LEAF {
            let met =
                items.iter().filter(|&&(point, _)| !corridor.misses(Bounds { low: point, high: point }));
            return met.for_each(|&(_, index)| visit(index as usize));
        }
        let (low, high) = items.split_at(items.len() / 2);
        self.search_node(2 * node + 1, low, corridor, visit);
        self.search_node(2 * node + 2, high, corridor, visit);
    }
}

fn build(items: &mut [([f64; 2], u32)], bounds: &mut [Bounds], node: usize) {
    let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
    for (point, _) in items.iter() {
        low = [lesser(point[0], low[0]), lesser(point[1], low[1])];
        high = [greater(point[0], high[0]), greater(point[1], high[1])];
    }
    bounds[node] = Bounds { low, high };
    if items.len() > LEAF {
        let (axis, middle) = (usize::from(high[1] - low[1] > high[0] - low[0]), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        let (low, high) = items.split_at_mut(middle);
        build(low, bounds, 2 * node + 1);
        build(high, bounds, 2 * node + 2);
    }
}
