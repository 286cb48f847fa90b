//! The first edge that a ray meets on its way left from a position. Every decision is exact.
//!
//! Heights are compared in the sweep's order, by y and then by x, so a horizontal edge is no special case.

use std::cmp::Ordering;
use std::sync::OnceLock;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::chains::ChainTree;
use super::{Boundary, EdgeEnds};
use crate::kernel::{shadow_of, sweep_order};
use crate::{Kernel, Point, Segment};

/// So many rays look at every edge. Together they cost about what it takes to start the index.
const SCANS: u32 = 8;

/// A point, or the place just beyond it on the way to another.
pub(in crate::tools) struct Position<'a, S> {
    point: &'a Point<S>,
    towards: Option<&'a Point<S>>,
    pub(super) shadow: [f64; 2],
}

impl<'a, S: PartialOrd> Position<'a, S> {
    pub(in crate::tools) fn at<K: Kernel<Scalar = S>>(kernel: &K, point: &'a Point<S>) -> Self {
        Self { point, towards: None, shadow: shadow_of(kernel, point) }
    }

    pub(in crate::tools) fn beyond<K: Kernel<Scalar = S>>(kernel: &K, [from, to]: Segment<'a, S>) -> Self {
        Self { towards: Some(to), ..Self::at(kernel, from) }
    }

    /// Asks a question of the point, and breaks a tie by where the position is heading.
    #[inline]
    fn order_by(&self, order: impl Fn(&Point<S>) -> Ordering) -> Ordering {
        order(self.point).then_with(|| self.towards.map_or(Ordering::Equal, order))
    }

    /// `Less` if the position is below the vertex.
    #[inline]
    pub(super) fn height(&self, vertex: &Point<S>) -> Ordering {
        self.order_by(|point| sweep_order(point, vertex))
    }

    /// `Less` if the position is left of an upward edge.
    #[inline]
    pub(super) fn side<K: Kernel<Scalar = S>>(&self, kernel: &K, [low, high]: Segment<'_, S>) -> Ordering {
        self.order_by(|point| kernel.orientation(low, high, point).sign().reverse())
    }
}

/// What a ray meets first.
#[derive(Clone, Copy)]
pub(in crate::tools) enum Hit {
    Nothing,
    /// The position is on this edge.
    On(EdgeEnds),
    /// The position is right of this edge.
    Beside(EdgeEnds),
}

impl Hit {
    /// Takes an edge at the position's height as the hit, if the ray meets it sooner.
    fn offer<K: Kernel>(
        &mut self,
        boundary: &Boundary<'_, K>,
        from: &Position<'_, K::Scalar>,
        edge: EdgeEnds,
    ) {
        *self = match (*self, from.side(boundary.kernel, boundary.upward(edge))) {
            (Self::On(_), _) | (_, Ordering::Less) => return,
            (_, Ordering::Equal) => Self::On(edge),
            (Self::Beside(best), _) if boundary.left_to_right(edge, best).is_lt() => return,
            _ => Self::Beside(edge),
        };
    }
}

impl<K: Kernel> Boundary<'_, K> {
    /// The order of two edges that have some heights in common. Where two faces share an edge, the left
    /// face's comes first.
    pub(super) fn left_to_right(&self, a: EdgeEnds, b: EdgeEnds) -> Ordering {
        let (e, f) = (self.upward(a), self.upward(b));
        let side = |edge, of| Position::beyond(self.kernel, edge).side(self.kernel, of);
        // The edge that starts later starts beside the other.
        let order = if sweep_order(e[0], f[0]).is_ge() { side(e, f) } else { side(f, e).reverse() };
        order.then_with(|| self.rises(b).cmp(&self.rises(a)))
    }
}

/// Casts rays at some of the rings of one [`Boundary`], which every call is given.
pub(in crate::tools) struct Rays {
    /// How many rings to leave out at the start of each polygon.
    skipped: usize,
    scans: AtomicU32,
    tree: OnceLock<ChainTree>,
}

impl Rays {
    pub(in crate::tools) fn at_all_rings() -> Self {
        Self { skipped: 0, scans: AtomicU32::new(0), tree: OnceLock::new() }
    }

    pub(in crate::tools) fn at_holes() -> Self {
        Self { skipped: 1, ..Self::at_all_rings() }
    }

    fn rings<K: Kernel>(&self, boundary: &Boundary<'_, K>) -> impl Iterator<Item = usize> {
        let polygons = boundary.polygons;
        (0..polygons.len()).flat_map(|polygon| polygons.rings_of(polygon).skip(self.skipped))
    }

    /// Casts a ray. For a position on several edges, which of them is named depends on the rays before it.
    pub(in crate::tools) fn cast<K: Kernel>(
        &self,
        boundary: &Boundary<'_, K>,
        from: &Position<'_, K::Scalar>,
    ) -> Hit {
        if self.scans.load(Relaxed) >= SCANS {
            return self.cast_with_index(boundary, from);
        }
        self.scans.fetch_add(1, Relaxed);
        let (mut hit, y) = (Hit::Nothing, from.shadow[1]);
        for ring in self.rings(boundary).map(|ring| boundary.ring(ring)) {
            for edge in (0..ring.edges).map(|at| ring.edge(at)) {
                let [a, b] = edge.map(|end| boundary.shadow(end)[1]);
                if ((a < y) & (b < y)) | ((a > y) & (b > y)) {
                    continue;
                }
                let [low, high] = boundary.upward(edge);
                if from.height(low).is_ge() && from.height(high).is_le() {
                    hit.offer(boundary, from, edge);
                }
            }
        }
        hit
    }

    /// [`Rays::cast`] that always names the same edge for the same position.
    pub(in crate::tools) fn cast_with_index<K: Kernel>(
        &self,
        boundary: &Boundary<'_, K>,
        from: &Position<'_, K::Scalar>,
    ) -> Hit {
        let mut hit = Hit::Nothing;
        let tree = self.tree.get_or_init(|| ChainTree::new(boundary, self.rings(boundary)));
        tree.candidates(boundary, from, |edge| hit.offer(boundary, from, edge));
        hit
    }
}
