//! Friedell and Kochhar's Inside for a whole region, prepared for many points.

use std::fmt;
use std::sync::OnceLock;

use super::trapezoids::{Found, Trapezoid, Trapezoids};
use crate::error::{check_distance, check_point};
use crate::kernel::shadow::UNDERFLOW;
use crate::kernel::{power_of_two, shadow_of};
use crate::polygons::Polygons;
use crate::spatial::{Bounds, BoxTree, Corridor};
use crate::{Engine, Error, Faces, Kernel, Location, Point, Region};

/// A result that is prepared to say where points are, in O(log n) expected time each.
///
/// With a tolerance, a point near a vertex's height also looks at the edges whose boxes are that close.
/// Threads can share a locator.
pub struct Locator<'a, K: Kernel> {
    pub(super) map: Trapezoids<'a, K>,
    boxes: OnceLock<BoxTree>,
}

impl<K: Kernel> Engine<K> {
    /// Prepares a region for point queries and for clipping lines, in O(n log n) expected time.
    pub fn locator<'a>(&'a self, region: &'a Region<K::Scalar>) -> Locator<'a, K> {
        Locator::new(&self.kernel, &region.polygons)
    }

    /// [`Engine::locator`] for faces. The borders between them count as boundary.
    pub fn face_locator<'a>(&'a self, faces: &'a Faces<K::Scalar>) -> Locator<'a, K> {
        Locator::new(&self.kernel, &faces.polygons)
    }
}

impl<'a, K: Kernel> Locator<'a, K> {
    fn new(kernel: &'a K, polygons: &'a Polygons<K::Scalar>) -> Self {
        Self { map: Trapezoids::new(kernel, polygons), boxes: OnceLock::new() }
    }

    /// `Close` if the point is within `tolerance` plus the kernel's epsilon of the boundary, and otherwise
    /// `Inside` or `Outside`. The answer is exact.
    ///
    /// # Errors
    /// If the tolerance is negative, or it or the point is not finite.
    pub fn locate(&self, point: &Point<K::Scalar>, tolerance: &K::Scalar) -> Result<Location, Error> {
        check_distance(self.map.kernel, "tolerance", tolerance)?;
        check_point(self.map.kernel, point)?;
        Ok(match self.map.find(point) {
            Found::In(trapezoid) if !self.is_close(trapezoid, point, tolerance) => {
                self.map.ring_around(trapezoid).map_or(Location::Outside, |_| Location::Inside)
            }
            _ => Location::Close,
        })
    }

    /// The index of the polygon or face that holds the point. On a border, it is one of those there.
    ///
    /// # Errors
    /// If the point is not finite.
    pub fn polygon_at(&self, point: &Point<K::Scalar>) -> Result<Option<usize>, Error> {
        check_point(self.map.kernel, point)?;
        let ring = match self.map.find(point) {
            Found::In(trapezoid) => self.map.ring_around(trapezoid),
            Found::On(ring) => Some(ring),
        };
        Ok(ring.map(|ring| self.map.polygons.polygon_holding(ring)))
    }

    /// The boxes of the arcs.
    pub(super) fn boxes(&self) -> &BoxTree {
        let bounds = |arc: usize| {
            Bounds::around(self.map.segment(arc as u32).map(|end| shadow_of(self.map.kernel, end)))
        };
        self.boxes.get_or_init(|| BoxTree::new((0..self.map.arcs.len()).map(bounds)))
    }

    fn is_close(&self, trapezoid: Trapezoid, point: &Point<K::Scalar>, tolerance: &K::Scalar) -> bool {
        let kernel = self.map.kernel;
        let (tau, epsilon) = (kernel.estimate(tolerance), kernel.epsilon());
        if epsilon.is_none() && tau.is_exact() && tau.nearest() == 0.0 {
            return false;
        }
        let place = shadow_of(kernel, point);
        let reach = tau.nearest() + epsilon.map_or(0.0, |epsilon| kernel.estimate(&epsilon).nearest());
        let reach = reach + (reach + Bounds::at(place).magnitude()) * power_of_two(-48) + UNDERFLOW;
        let is_close =
            |arc: u32| kernel.inside(point, self.map.segment(arc), tolerance) == Ok(Location::Close);
        if trapezoid.walls.into_iter().flatten().any(is_close) {
            return true;
        }
        // A disc that reaches neither wall nor level stays inside the trapezoid.
        let is_far = |level| (shadow_of(kernel, self.map.point(level))[1] - place[1]).abs() > reach;
        !trapezoid.levels.into_iter().flatten().all(is_far)
            && self.boxes().any(&Corridor::new([place; 2], reach, reach), |arc| is_close(arc as u32))
    }
}

impl<K: Kernel> fmt::Debug for Locator<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Locator").field("edges", &self.map.arcs.len()).finish_non_exhaustive()
    }
}
