//! What a shortcut sweeps over: the area between a path and its chord, with both of them.
//!
//! ```text
//!          ╱╲    path               An edge that does not cross the path can only cross the chord if
//!         ╱ ×╲         ○            one of its ends is in that area. So × blocks the shortcut, and
//!   ─────●────╲───────────●─────    ○ does not. Nor can a whole island change sides, as it has
//!        chord ╲_________╱          vertices too.
//! ```

use std::cell::{Cell, OnceCell};

use clip_core::{Kernel, Orientation};
use clip_index::{Bounds, BoxTree, Query, TurnedBox};

use super::borders::PointId;
use super::distance::VertexGauge;
use crate::plane::winding_over;

/// A path is indexed once so many vertices have been tested against all its edges, which costs about as much.
const TESTS_BEFORE_INDEXING: usize = 32;
/// A path with no more edges than this is never indexed.
const SHORT: usize = 16;
/// Once so many vertices have proved to be outside, a search tests whole boxes against the path too.
const TESTS_BEFORE_BOXES: usize = 8;

/// A box that lies along a path's chord, and holds the path.
pub(super) fn band<K: Kernel>(gauge: &VertexGauge<'_, K>, path: &[PointId]) -> TurnedBox {
    let chord = [path[0], path[path.len() - 1]].map(|end| gauge.shadow(end));
    let band = TurnedBox::new(chord, path.iter().map(|&vertex| (gauge.shadow(vertex), 0.0)));
    band.widened(gauge.error(band.upright.magnitude()))
}

/// The area that a shortcut sweeps over.
pub(super) struct SweptArea<'a, K: Kernel> {
    gauge: &'a VertexGauge<'a, K>,
    path: &'a [PointId],
    band: TurnedBox,
    /// The axis that the chord mostly runs along. A ray across it meets few edges.
    axis: usize,
    tests: Cell<usize>,
    edges: OnceCell<BoxTree>,
    steps_left: Cell<usize>,
}

impl<'a, K: Kernel> SweptArea<'a, K> {
    /// A search of it may take so many `steps`. Each edge that it finds in the path's index is one.
    pub(super) fn new(gauge: &'a VertexGauge<'a, K>, path: &'a [PointId], steps: usize) -> Self {
        let chord = Bounds::around([path[0], path[path.len() - 1]].map(|end| gauge.shadow(end)));
        let (band, axis) = (band(gauge, path), usize::from(chord.size(1) > chord.size(0)));
        Self {
            gauge,
            path,
            band,
            axis,
            tests: Cell::new(0),
            edges: OnceCell::new(),
            steps_left: Cell::new(steps),
        }
    }

    /// Says whether there was a step left to take.
    pub(super) fn take_step(&self) -> bool {
        self.steps_left.replace(self.steps_left.get().saturating_sub(1)) > 0
    }

    /// Whether it holds a vertex that is not one of the path's.
    pub(super) fn holds(&self, vertex: PointId) -> bool {
        let (gauge, axis) = (self.gauge, self.axis);
        let (point, mut winding) = (gauge.point(vertex), 0);
        self.tests.set(self.tests.get() + 1);
        let is_on_an_edge = self.any_edge_across(Bounds::at(gauge.shadow(vertex)), |edge| {
            let [a, b] = edge.map(|end| gauge.point(end));
            let (starts_beyond, ends_beyond) = (a[axis] > point[axis], b[axis] > point[axis]);
            if starts_beyond == ends_beyond {
                return a[axis] == point[axis] && gauge.is_on(edge, vertex);
            }
            match gauge.kernel.orientation(a, b, point) {
                Orientation::Collinear => return true,
                Orientation::CounterClockwise => winding += i32::from(ends_beyond),
                Orientation::Clockwise => winding -= i32::from(starts_beyond),
            }
            false
        });
        is_on_an_edge || winding != 0
    }

    /// Whether it certainly has no point in a box.
    fn is_clear_of(&self, bounds: Bounds) -> bool {
        let (gauge, upright, mut winding) = (self.gauge, self.band.upright, 0);
        let bounds = bounds.common(upright).widened(gauge.error(upright.magnitude()));
        // With the axes in this order, a ray to the right goes across the chord.
        let across = |point: [f64; 2]| [point[1 - self.axis], point[self.axis]];
        let flipped = Bounds { low: across(bounds.low), high: across(bounds.high) };
        let may_meet = self.any_edge_across(bounds, |edge| {
            winding_over(edge.map(|end| across(gauge.shadow(end))), flipped)
                .map(|own| winding += own)
                .is_none()
        });
        !may_meet && winding == 0
    }

    /// Whether `test` holds for an edge of the path, or its chord. It is asked about all that a line across the chord
    /// and through a box may meet.
    fn any_edge_across(&self, mut bounds: Bounds, mut test: impl FnMut([PointId; 2]) -> bool) -> bool {
        let path = self.path;
        let edge = |at: usize| [path[at], *path.get(at + 1).unwrap_or(&path[0])];
        if path.len() <= SHORT || self.tests.get() < TESTS_BEFORE_INDEXING {
            return (0..path.len()).map(edge).any(test);
        }
        let boxes = (0..path.len()).map(|at| Bounds::around(edge(at).map(|end| self.gauge.shadow(end))));
        (bounds.low[1 - self.axis], bounds.high[1 - self.axis]) = (f64::NEG_INFINITY, f64::INFINITY);
        self.edges.get_or_init(|| BoxTree::new(boxes)).any(&bounds, |at| {
            self.take_step();
            test(edge(at))
        })
    }
}

impl<K: Kernel> Query for SweptArea<'_, K> {
    #[inline]
    fn misses(&self, bounds: Bounds) -> bool {
        let patience = if self.path.len() <= SHORT { TESTS_BEFORE_BOXES } else { TESTS_BEFORE_INDEXING };
        self.band.misses(bounds)
            || (self.tests.get() >= patience && self.steps_left.get() > 0 && self.is_clear_of(bounds))
    }
}
