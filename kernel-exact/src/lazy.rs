//! A crossing that stays as its two edges until someone asks for its fractions.
//!
//! Its estimate answers nearly every question, and gives the nearest `f64`s. Only edges between [`Short`]
//! numbers are kept, so a lazy point refers to no other value, however long a chain of operations is.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use clip_core::{Crossing, Estimate, Point};

use crate::short::Short;
use crate::{Exact, crossing};

/// The relative error of a lazy point's estimate, 2⁻⁷⁵. Areas are summed from estimates, so a crossing that
/// is known less well, as that of nearly parallel edges may be, is worked out at once.
const ERROR: f64 = 1.0 / (1u128 << 75) as f64;

pub(crate) struct LazyPoint {
    /// What each coordinate exceeds its nearest `f64` by, to within [`ERROR`].
    rests: [f64; 2],
    /// The ends of one edge, and then of the other.
    ends: [Point<Short>; 4],
    fractions: OnceLock<Box<Point<Exact>>>,
}

impl LazyPoint {
    /// `None` if the estimate is too loose, or an end is not short.
    fn new(crossing: &Crossing<'_, Exact>) -> Option<Self> {
        let ([[a, b], [c, d]], estimate) = (crossing.edges(), crossing.estimate());
        if estimate.iter().any(|value| value.error() > value.nearest().abs() * ERROR) {
            return None;
        }
        let short = |[x, y]: &Point<Exact>| Some([x.to_short()?, y.to_short()?]);
        let ends = [short(a)?, short(b)?, short(c)?, short(d)?];
        Some(Self { rests: estimate.map(Estimate::rest), ends, fractions: OnceLock::new() })
    }

    #[inline(always)]
    pub(crate) fn estimate(&self, axis: Axis, nearest: f64) -> Estimate {
        Estimate::within(nearest, self.rests[axis as usize], nearest.abs() * ERROR)
    }

    /// One coordinate, in a form that is not lazy.
    pub(crate) fn evaluate(&self, axis: Axis) -> &Exact {
        let construct = || crossing::construct(|end, axis| Cow::Owned(self.ends[end][axis].to_rational()));
        // Edges that cross are not parallel, so the default is never taken.
        &self.fractions.get_or_init(|| Box::new(construct().unwrap_or_default()))[axis as usize]
    }
}

/// Which coordinate of a lazy point a value is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Axis {
    X,
    Y,
}

/// The exact point of a crossing, with as little arithmetic as will do.
pub(crate) fn point_of(crossing: &Crossing<'_, Exact>) -> Option<Point<Exact>> {
    let (edges, estimate) = (crossing.edges(), crossing.estimate());
    let at_hand = |axis: usize| {
        if estimate[axis].is_exact() {
            return Exact::from_f64(estimate[axis].nearest());
        }
        edges.iter().find(|[from, to]| from[axis] == to[axis]).map(|[from, _]| from[axis].clone())
    };
    let (x, y) = match (at_hand(0), at_hand(1)) {
        (Some(x), Some(y)) => return Some([x, y]),
        partly => partly,
    };
    let Some(point) = LazyPoint::new(crossing).map(Arc::new) else {
        return crossing::construct(|end, axis| edges.as_flattened()[end][axis].as_rational());
    };
    let x = x.unwrap_or_else(|| Exact::of_lazy(estimate[0].nearest(), point.clone(), Axis::X));
    Some([x, y.unwrap_or_else(|| Exact::of_lazy(estimate[1].nearest(), point, Axis::Y))])
}
