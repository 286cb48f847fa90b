//! Cuts away what lies outside the *window*: the box beyond which the result has nothing.
//!
//! `input::window` does the cutting, which changes no winding number in the window. Outside it nothing appears either,
//! since each side of the window is a side of the box of a source that must cover the result, and that source stays
//! within its box.

use clip_index::Bounds;

use super::Goal;
use crate::Kernel;
use crate::input::{IndexedRings, Input, Loan};
use crate::kernel::shadow_of;

/// Fewer points than this are swept as they are.
const FEW_POINTS: usize = 128;
/// A window is worth a pass if it lacks this share of the input's width or height.
const NOTABLE: f64 = 0.1;
/// A source with at most one in so many of the points is small.
const SMALL: usize = 8;

impl Goal {
    /// Those of so many sources that must each cover all of the result.
    pub(crate) fn deciding(self, sources: usize) -> Option<std::ops::Range<usize>> {
        match self {
            Self::Any | Self::AtLeast(_) | Self::Each => None,
            Self::All => Some(0..sources),
            Self::FirstAlone | Self::WithinFirst => Some(0..1),
            Self::SecondAlone => Some(1..2),
        }
    }
}

#[inline]
pub(super) fn cut_away<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>, goal: Goal, is_forced: bool) {
    let is_worthwhile = input.points.len() >= FEW_POINTS || is_forced;
    if !is_worthwhile || goal.deciding(input.sources).is_none() {
        return;
    }
    let (mut of_rings, mut of_sources) =
        (Vec::with_capacity(input.rings.len()), vec![Bounds::NOWHERE; input.sources]);
    for ring in &input.rings {
        let (own, source) = (
            Bounds::around(input.given(ring).iter().map(|point| shadow_of(kernel, point))),
            input.source_of(ring),
        );
        of_sources[source] = of_sources[source].with(own);
        of_rings.push(own);
    }
    if let Some(window) = notable_window(&of_sources, goal, is_forced) {
        let mut indexed = IndexedRings::with_boxes(std::mem::replace(input, Input::new()), of_rings);
        if is_forced {
            indexed.short_run = 1;
        }
        *input = indexed.into_within(kernel, window);
    }
}

/// The window of sources with these boxes, if it is worth a pass.
pub(super) fn notable_window(of_sources: &[Bounds], goal: Goal, is_forced: bool) -> Option<Bounds> {
    let all = of_sources.iter().copied().fold(Bounds::NOWHERE, Bounds::with);
    let window = of_sources.get(goal.deciding(of_sources.len())?)?.iter().copied().reduce(Bounds::common)?;
    (is_forced || (0..2).any(|axis| window.size(axis) < (1.0 - NOTABLE) * all.size(axis))).then_some(window)
}

/// Whether a source costs little to measure, beside the others.
pub(super) fn is_small<S: Clone + Send + Sync>(loan: &Loan<'_, '_, S>, source: usize) -> bool {
    let rings = loan.rings_of(source);
    let size =
        rings.first().zip(rings.last()).map_or(0, |(first, last)| last.edges().end - first.edges().start);
    SMALL * size <= loan.points
}
