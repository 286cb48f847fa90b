//! What edges are sought near: a segment or a disc. Their tests work on shadows, and err towards a meeting.
//!
//! In the bounds, u is 2⁻⁵³ and M is the largest coordinate of the point concerned.

use clip_index::{Bounds, Corridor, Query, greater};

use crate::kernel::power_of_two;

/// 64u, as a share of M. Taking a point's shadow and turning it moves it by under 5uM on each axis: uM√2 each
/// from the shadow, the products and their sum. A [`Corridor`] needs 16u of the turned coordinates, or 23uM,
/// and a disc's own arithmetic under 16u of its radius.
const SLACK: f64 = power_of_two(-47);

/// More than all rounding among coordinates up to `magnitude`, with underflow.
#[inline]
fn slack(magnitude: f64) -> f64 {
    magnitude * SLACK + f64::MIN_POSITIVE
}

/// A box that lies along a diagonal edge. It fits that edge, and its parallels, far better than an upright one.
#[derive(Clone, Copy)]
pub(in crate::tools) struct TurnedBox {
    /// The cosine and the sine of its direction.
    pub(super) direction: [f64; 2],
    /// Along the direction, and to its left.
    bounds: Bounds,
}

/// A point's coordinates along a direction and to its left.
#[inline]
pub(super) fn turn([cosine, sine]: [f64; 2], [x, y]: [f64; 2]) -> [f64; 2] {
    [cosine * x + sine * y, cosine * y - sine * x]
}

/// The upright box of an edge.
#[inline]
pub(super) fn box_of([a, b]: [[f64; 2]; 2]) -> Bounds {
    Bounds::at(a).with(Bounds::at(b))
}

/// The unit vector along an edge, unless the square of its length is out of range.
#[inline]
pub(super) fn direction_of([a, b]: [[f64; 2]; 2]) -> Option<[f64; 2]> {
    let [x, y] = [b[0] - a[0], b[1] - a[1]];
    let square = x * x + y * y;
    square.is_normal().then(|| [x / square.sqrt(), y / square.sqrt()])
}

impl TurnedBox {
    /// The box along `direction` around edges that lie in `upright`, unless turning them could overflow.
    #[inline]
    pub(super) fn new(
        direction: [f64; 2],
        upright: Bounds,
        edges: impl IntoIterator<Item = [[f64; 2]; 2]>,
    ) -> Option<Self> {
        let turned = edges.into_iter().map(|[a, b]| box_of([turn(direction, a), turn(direction, b)]));
        let (bounds, magnitude) = (turned.fold(Bounds::NOWHERE, Bounds::with), upright.magnitude());
        (magnitude < f64::MAX / 2.0).then(|| Self { direction, bounds: bounds.widened(slack(magnitude)) })
    }
}

pub(in crate::tools) trait Target {
    /// Whether it certainly has no point in the box.
    fn misses(&self, bounds: Bounds) -> bool;

    /// Whether it certainly has no point in the turned box.
    fn misses_turned(&self, turned: &TurnedBox) -> bool;

    /// Whether it certainly has no point of an edge.
    #[inline]
    fn misses_edge(&self, ends: [[f64; 2]; 2]) -> bool {
        let upright = box_of(ends);
        let turned = || TurnedBox::new(direction_of(ends)?, upright, [ends]);
        self.misses(upright) || turned().is_some_and(|turned| self.misses_turned(&turned))
    }
}

/// The points within a distance of a segment, and some more at the corners.
pub(in crate::tools) struct Stroke {
    ends: [[f64; 2]; 2],
    /// With the slack.
    reach: f64,
    corridor: Corridor,
}

impl Stroke {
    pub(in crate::tools) fn new(ends: [[f64; 2]; 2], distance: f64) -> Self {
        // Doubling makes it infinite, so that nothing is missed, where turning could overflow.
        let reach = distance + slack(2.0 * (box_of(ends).magnitude() + distance));
        Self { ends, reach, corridor: Corridor::new(ends, reach, reach) }
    }
}

impl Target for Stroke {
    #[inline]
    fn misses(&self, bounds: Bounds) -> bool {
        self.corridor.misses(bounds)
    }

    #[inline]
    fn misses_turned(&self, turned: &TurnedBox) -> bool {
        let ends = [turn(turned.direction, self.ends[0]), turn(turned.direction, self.ends[1])];
        box_of(ends).widened(self.reach).misses(turned.bounds)
            || Corridor::new(ends, self.reach, self.reach).misses(turned.bounds)
    }
}

/// The points within a distance of one point.
#[derive(Clone, Copy)]
pub(in crate::tools) struct Disc {
    centre: [f64; 2],
    /// With the slack. It is infinite, and nothing is missed, where sums could overflow.
    radius: f64,
    inverse: f64,
}

impl Disc {
    pub(in crate::tools) fn new(centre: [f64; 2], radius: f64) -> Self {
        let magnitude = Bounds::at(centre).magnitude() + radius;
        let radius = radius + slack(2.0 * magnitude);
        Self { centre, radius, inverse: 1.0 / radius }
    }

    /// The least and the greatest y in the disc.
    pub(in crate::tools) fn heights(&self) -> [f64; 2] {
        [self.centre[1] - self.radius, self.centre[1] + self.radius]
    }
}

impl Target for Disc {
    #[inline]
    fn misses(&self, Bounds { low, high }: Bounds) -> bool {
        let gap = |axis: usize| {
            greater(greater(low[axis] - self.centre[axis], self.centre[axis] - high[axis]), 0.0)
        };
        let [x, y] = [gap(0) * self.inverse, gap(1) * self.inverse];
        x * x + y * y > 1.0
    }

    #[inline]
    fn misses_turned(&self, turned: &TurnedBox) -> bool {
        Self { centre: turn(turned.direction, self.centre), ..*self }.misses(turned.bounds)
    }
}
