//! Snaps some edges of a result without the rest of their rings, for a change in place.
//!
//! The edges get the routes that `survey` gives them in a whole result. No second sweep follows, as there are no rings to
//! sweep. Where every vertex has stayed on its side of each edge near it, that sweep would only cancel the doubled edges,
//! and the caller can do so itself. On a uniform grid this always holds, and elsewhere it is checked.

use super::Scale;
use super::hot::HotCells;
use super::snap::{Carrier, Router};
use super::survey::{Trouble, survey};
use crate::base::index::{EdgeId, Id, VertexId};
use crate::base::settings::Settings;
use crate::kernel::{precedes, ratio_of, shadow_of};
use crate::sections::{Mark, Outline};
use crate::{Error, Kernel, Point, Ratio, Segment};

/// An edge of an exact result, with its ends at their nearest points.
pub(crate) struct Link<S> {
    pub(crate) ends: [Point<S>; 2],
    pub(crate) moved: [bool; 2],
    /// The input edge that it lies on, in either direction.
    pub(crate) carrier: [Point<S>; 2],
}

/// What snapping does to some links.
pub(crate) struct Bends<S> {
    /// Each link that is bent, with a point that it goes through, in order.
    pub(crate) vias: Vec<(usize, Point<S>)>,
    /// The links whose routes hold only if all edges near them are among the links.
    pub(crate) upset: Vec<usize>,
}

/// `None` if only the whole result can be settled. The scale is that of the whole.
#[inline(never)]
pub(crate) fn snap_links<K: Kernel>(
    kernel: &K,
    links: &[Link<K::Scalar>],
    scale: Scale,
    settings: &Settings,
) -> Result<Option<Bends<K::Scalar>>, Error> {
    // Each link is a polygon that goes out and back.
    let mut outline = Outline::default();
    for (number, Link { ends, moved, .. }) in links.iter().enumerate() {
        outline.polygons.push([ends.iter().cloned()]);
        outline.marks.extend(moved.map(|moved| {
            let mut mark = Mark::new(VertexId(0), EdgeId::new(number));
            moved.then(|| mark.set_moved());
            mark
        }));
    }
    let (carriers, hot) =
        (Carriers::new(kernel, links), HotCells::new(kernel, &outline, f64::INFINITY, settings)?);
    let (carrier, points) = (&carriers, &outline.polygons.points);
    let mut bends = Bends { vias: Vec::new(), upset: Vec::new() };
    let Some(Trouble { routes, dirty, keeps_sides }) =
        survey(&Router { kernel, outline: &outline, hot: &hot, carrier, scale }, settings)?
    else {
        return Ok(Some(bends));
    };
    let outward = routes.iter().filter(|[start, _]| start % 2 == 0);
    bends.vias = outward.map(|[start, via]| (start / 2, points[via].clone())).collect();
    if scale.is_uniform {
        return Ok(Some(bends));
    }
    bends.upset = (0..links.len()).filter(|&link| dirty[link]).collect();

    Ok(keeps_sides.then_some(bends))
}

struct Carriers<'a, K: Kernel> {
    kernel: &'a K,
    links: &'a [Link<K::Scalar>],
    magnitude: f64,
}

impl<'a, K: Kernel> Carriers<'a, K> {
    fn new(kernel: &'a K, links: &'a [Link<K::Scalar>]) -> Self {
        let ends = links.iter().flat_map(|link| &link.carrier).map(|end| shadow_of(kernel, end));
        Self { kernel, links, magnitude: clip_index::Bounds::around(ends).magnitude() }
    }

    fn upward(&self, link: EdgeId) -> Segment<'a, K::Scalar> {
        let [a, b] = &self.links[link.index()].carrier;
        if precedes(a, b) { [a, b] } else { [b, a] }
    }
}

impl<K: Kernel> Carrier for Carriers<'_, K> {
    fn magnitude(&self) -> f64 {
        self.magnitude
    }

    fn shadow(&self, edge: EdgeId) -> [[f64; 2]; 2] {
        self.upward(edge).map(|end| shadow_of(self.kernel, end))
    }

    fn exact(&self, edge: EdgeId) -> [Point<Ratio>; 2] {
        self.upward(edge).map(|end| end.each_ref().map(|value| ratio_of(self.kernel, value)))
    }
}
