//! Repairs a strictly convex ring with no sweep.
//!
//! A ring that turns the same way at every vertex, and has just one valley, goes round once and so is simple. Its repair
//! is the ring itself, counter-clockwise from its lowest point. The kernel decides each turn, so this is exact.

use crate::kernel::precedes;
use crate::polygons::Polygons;
use crate::{Engine, FillRule, Kernel, Orientation, Point, Region};

impl<K: Kernel> Engine<K> {
    /// Makes an open ring of finite points what its repair would be, if it is strictly convex and `fill` covers its
    /// inside. Says whether that is so. It never is for the plain sweep, and nothing is tidied.
    ///
    /// It is for this workspace's own crates, and not part of the stable API.
    #[doc(hidden)]
    #[inline]
    pub fn repair_if_convex(&self, ring: &mut [Point<K::Scalar>], fill: FillRule) -> bool {
        let Some((mut lowest, winding)) = valley_of_convex(&self.kernel, ring) else { return false };
        if !(self.settings.goes_direct() && fill.fills(winding)) {
            return false;
        }
        if winding < 0 {
            ring.reverse();
            lowest = ring.len() - 1 - lowest;
        }
        ring.rotate_left(lowest);
        true
    }

    /// The same, as a region.
    #[doc(hidden)]
    #[inline]
    pub fn region_if_convex(
        &self,
        mut points: Vec<Point<K::Scalar>>,
        fill: FillRule,
    ) -> Option<Region<K::Scalar>> {
        self.repair_if_convex(&mut points, fill).then(|| Region {
            polygons: Polygons { ring_ends: vec![points.len()], polygon_ends: vec![1], points },
            ..Region::default()
        })
    }
}

/// The place of a ring's lowest point and the winding number of its inside, if it is strictly convex.
#[inline]
fn valley_of_convex<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> Option<(usize, i32)> {
    let [first, .., before, last] = ring else { return None };
    let way = Some(kernel.orientation(before, last, first)).filter(|&way| way != Orientation::Collinear)?;
    let (mut before, mut has_fallen, mut valleys, mut lowest) = (last, precedes(first, last), 0, 0);
    let mut turns = |at: usize, point, after| {
        let falls = precedes(after, point);
        let is_valley = std::mem::replace(&mut has_fallen, falls) & !falls;
        valleys += usize::from(is_valley);
        lowest = std::hint::select_unpredictable(is_valley, at, lowest);
        kernel.orientation(std::mem::replace(&mut before, point), point, after) == way
    };
    let is_convex = ring.windows(2).enumerate().all(|(at, ends)| turns(at, &ends[0], &ends[1]))
        && turns(ring.len() - 1, last, first);
    (is_convex && valleys == 1).then_some((lowest, if way == Orientation::CounterClockwise { 1 } else { -1 }))
}
