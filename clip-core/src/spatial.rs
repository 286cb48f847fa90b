//! A static tree of boxes, searched along a segment. It only proposes candidates, and errs towards more.

use crate::kernel::shadow::{UNDERFLOW, greater, lesser};

const LEAF: usize = 8;

/// An axis-parallel box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub(crate) low: [f64; 2],
    pub(crate) high: [f64; 2],
}

impl Default for Bounds {
    fn default() -> Self {
        Self::NOWHERE
    }
}

impl Bounds {
    pub(crate) const NOWHERE: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    #[inline]
    pub(crate) fn at(point: [f64; 2]) -> Self {
        Self { low: point, high: point }
    }

    #[inline]
    pub(crate) fn around(points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        points.into_iter().fold(Self::NOWHERE, |all, point| all.with(Self::at(point)))
    }

    #[inline]
    pub(crate) fn with(self, other: Self) -> Self {
        Self {
            low: [lesser(other.low[0], self.low[0]), lesser(other.low[1], self.low[1])],
            high: [greater(other.high[0], self.high[0]), greater(other.high[1], self.high[1])],
        }
    }

    #[inline]
    pub(crate) fn widened(self, margin: f64) -> Self {
        Self { low: self.low.map(|low| low - margin), high: self.high.map(|high| high + margin) }
    }

    #[inline]
    pub(crate) fn size(self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// The largest coordinate.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        greater(greater(self.high[0], self.high[1]), greater(-lesser(self.low[0], self.low[1]), 0.0))
    }

    /// A NaN misses nothing.
    #[inline]
    pub(crate) fn misses(self, other: Self) -> bool {
        let on = |axis: usize| (other.high[axis] < self.low[axis]) | (other.low[axis] > self.high[axis]);
        on(0) | on(1)
    }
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
    /// `margin` widens the segment's box, and `distance` its line. The distance must allow for an error
    /// of 2⁻⁴⁹ of the largest coordinate.
    #[inline]
    pub(crate) fn new([a, b]: [[f64; 2]; 2], margin: f64, distance: f64) -> Self {
        let step = [b[0] - a[0], b[1] - a[1]];
        let longer = greater(step[0].abs(), step[1].abs());
        let direction = [step[0] / longer, step[1] / longer];
        let width = distance * (direction[0].abs() + direction[1].abs()) + UNDERFLOW;
        Self { bounds: Bounds::around([a, b]).widened(margin), start: a, direction, width }
    }

    #[inline]
    pub(crate) fn holds(&self, point: [f64; 2]) -> bool {
        !self.misses(Bounds::at(point))
    }

    #[inline]
    fn leftward(&self, x: f64, y: f64) -> f64 {
        self.direction[0] * (y - self.start[1]) - self.direction[1] * (x - self.start[0])
    }

    /// Rounding is monotone, so a box that is missed has no point that is met.
    #[inline]
    pub(crate) fn misses(&self, bounds: Bounds) -> bool {
        if self.bounds.misses(bounds) {
            return true;
        }
        let Bounds { low, high } = bounds;
        let [x_most, x_least] = if self.direction[1] < 0.0 { [high[0], low[0]] } else { [low[0], high[0]] };
        let [y_most, y_least] = if self.direction[0] < 0.0 { [low[1], high[1]] } else { [high[1], low[1]] };
        let (most, least) = (self.leftward(x_most, y_most), self.leftward(x_least, y_least));
        (most < -self.width && most.is_finite()) || (least > self.width && least.is_finite())
    }
}

/// What a [`BoxTree`] can be searched with.
pub(crate) trait Query {
    /// Whether the box certainly holds nothing that is sought.
    fn misses(&self, bounds: Bounds) -> bool;
}

impl Query for Bounds {
    #[inline(always)]
    fn misses(&self, bounds: Bounds) -> bool {
        Bounds::misses(*self, bounds)
    }
}

impl Query for Corridor {
    #[inline(always)]
    fn misses(&self, bounds: Bounds) -> bool {
        Corridor::misses(self, bounds)
    }
}

pub(crate) struct BoxTree {
    /// Each box and its index as given.
    items: Vec<(Bounds, u32)>,
    /// The node `n` has the children `2n + 1` and `2n + 2`, which halve its items.
    bounds: Vec<Bounds>,
}

impl BoxTree {
    pub(crate) fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        let mut items: Vec<_> = boxes.zip(0..).collect();
        let mut bounds = vec![Bounds::NOWHERE; 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut bounds, 0);
        Self { items, bounds }
    }

    /// Calls `visit` with the index of each box that the query does not miss.
    #[inline]
    pub(crate) fn search(&self, query: &impl Query, mut visit: impl FnMut(usize)) {
        self.any(query, |index| {
            visit(index);
            false
        });
    }

    /// As [`BoxTree::search`], but stops at the first box for which `test` holds.
    #[inline]
    pub(crate) fn any(&self, query: &impl Query, mut test: impl FnMut(usize) -> bool) -> bool {
        !query.misses(self.bounds[0]) && self.any_below(0, &self.items, query, &mut test)
    }

    fn any_below(
        &self,
        mut node: usize,
        mut items: &[(Bounds, u32)],
        query: &impl Query,
        test: &mut impl FnMut(usize) -> bool,
    ) -> bool {
        while items.len() > LEAF {
            let (low, high) = items.split_at(items.len() / 2);
            let (meets_low, meets_high) =
                (!query.misses(self.bounds[2 * node + 1]), !query.misses(self.bounds[2 * node + 2]));
            // Mostly just one child is met, and which one is hard to predict.
            if meets_low == meets_high && (!meets_low || self.any_below(2 * node + 1, low, query, test)) {
                return meets_low;
            }
            (node, items) =
                std::hint::select_unpredictable(meets_high, (2 * node + 2, high), (2 * node + 1, low));
        }
        items.iter().any(|&(bounds, index)| !query.misses(bounds) && test(index as usize))
    }
}

fn build(items: &mut [(Bounds, u32)], bounds: &mut [Bounds], node: usize) {
    bounds[node] = items.iter().fold(Bounds::NOWHERE, |all, item| all.with(item.0));
    if items.len() > LEAF {
        let centre =
            |(bounds, _): &(Bounds, u32), axis: usize| bounds.low[axis] / 2.0 + bounds.high[axis] / 2.0;
        let centres = Bounds::around(items.iter().map(|item| [centre(item, 0), centre(item, 1)]));
        let (axis, middle) = (usize::from(centres.size(1) > centres.size(0)), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| centre(a, axis).total_cmp(&centre(b, axis)));
        let (low, high) = items.split_at_mut(middle);
        build(low, bounds, 2 * node + 1);
        build(high, bounds, 2 * node + 2);
    }
}
