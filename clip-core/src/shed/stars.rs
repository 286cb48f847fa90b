//! Pools the rings that are quickly shown to wind only one way.
//!
//! The union of such rings is where their winding numbers do not add up to zero, once all go the same way. A label then
//! needs one number for all of them, and an edge that two of them share cancels.

use std::ops::Range;

use clip_index::Bounds;

use super::Goal;
use crate::input::fill::Part;
use crate::input::{Input, LentRing, lend};
use crate::kernel::shadow::{UNDERFLOW, resolution};
use crate::kernel::shadow_of;
use crate::{FillRule, Kernel, Orientation, Point};

/// A ring all of whose edges turn the same way about one point. It winds that way or not at all.
#[derive(Clone, Copy)]
pub(super) struct Star {
    pub(super) way: Orientation,
    /// Whether it goes round that point only once. It then winds nowhere more often.
    is_simple: bool,
}

impl Star {
    /// The star that a ring makes about the mean of its points, if its shadows show that it makes one.
    ///
    /// Shadows and the steps between them are off by under 3uM, where u is 2⁻⁵³ and M the largest coordinate. So a
    /// cross product of two steps within the ring's box is off by under 12uM times its width and height together, and
    /// by less than the square of the resolution, 128uM.
    #[inline]
    pub(super) fn of<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> Option<Self> {
        let (mut sum, mut bounds) = ([0.0; 2], Bounds::NOWHERE);
        for at @ [x, y] in ring.iter().map(|point| shadow_of(kernel, point)) {
            (sum, bounds) = ([sum[0] + x, sum[1] + y], bounds.with(Bounds::at(at)));
        }
        let (share, resolution) = (1.0 / ring.len() as f64, resolution(bounds.magnitude()));
        let (centre, margin) = (
            [sum[0] * share, sum[1] * share],
            resolution * (bounds.size(0) + bounds.size(1) + resolution) + UNDERFLOW,
        );
        let spoke = |point| {
            let [x, y] = shadow_of(kernel, point);
            [x - centre[0], y - centre[1]]
        };
        let mut before = ring.last()?;
        let (mut from, mut left, mut right, mut turns) = (spoke(before), true, true, 0);
        for point in ring {
            let to = spoke(point);
            let turn = from[0] * to[1] - from[1] * to[0];
            if turn != 0.0 || before != point {
                (left, right) = (left & (turn > margin), right & (turn < -margin));
                (left | right).then_some(())?;
            }
            turns += u32::from((from[1] <= 0.0) & (to[1] > 0.0));
            (before, from) = (point, to);
        }
        let way = if left { Orientation::CounterClockwise } else { Orientation::Clockwise };
        (left != right).then_some(Self { way, is_simple: turns == 1 })
    }
}

/// Makes one pool, in each group, of the parts whose rings are all `stars`. `is_welcome` is asked about the rings of
/// each and their way, and must see to it that all in a pool go one way.
pub(super) fn pool_stars<S>(
    rings: &mut [LentRing<'_, S>],
    mut stars: &[Option<Star>],
    group_of: &dyn Fn(Part) -> usize,
    mut is_welcome: impl FnMut(Range<usize>, Orientation) -> bool,
) {
    let (mut pool, count) = (None, rings.len());
    for rings in rings.chunk_by_mut(|a, b| a.part == b.part) {
        let (part, first, own) =
            (rings[0].part, count - stars.len(), stars.split_off(..rings.len()).unwrap_or_default());
        let mut own =
            own.iter().zip(&*rings).filter(|(_, ring)| !ring.points.is_empty()).map(|(&star, _)| star);
        let Some(Some(Star { way, is_simple })) = own.next() else { continue };
        let fills = match part.rule() {
            FillRule::EvenOdd => is_simple && rings.len() == 1,
            FillRule::Positive => way == Orientation::CounterClockwise,
            FillRule::Negative => way == Orientation::Clockwise,
            FillRule::NonZero => true,
        };
        if fills
            && own.all(|star| star.is_some_and(|star| star.way == way))
            && is_welcome(first..first + rings.len(), way)
        {
            let new = (group_of(part), Part::new(part.number(), FillRule::NonZero));
            let (_, pooled) = *pool.insert(pool.filter(|(group, _)| *group == new.0).unwrap_or(new));
            rings.iter_mut().for_each(|ring| ring.part = pooled);
        }
    }
}

/// [`pool_stars`] for rings that may be reversed.
pub(super) fn pool_and_turn<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>, goal: Goal) {
    let (mut rings, mut clockwise) = (lend(&input.points, &input.rings), Vec::new());
    let stars = Vec::from_iter(rings.iter().map(|ring| Star::of(kernel, ring.points)));
    pool_stars(&mut rings, &stars, &goal.groups(&input.source_of_part), |own, way| {
        clockwise.extend(own.filter(|_| way == Orientation::Clockwise));
        true
    });
    let parts = Vec::from_iter(rings.iter().map(|ring| ring.part));
    input.rings.iter_mut().zip(parts).for_each(|(ring, part)| ring.part = part);
    clockwise.into_iter().for_each(|ring| input.points[input.rings[ring].points.clone()].reverse());
}
