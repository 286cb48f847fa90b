//! Decides whether rings that are on loan are swept where they are, or copied first.
//!
//! A copy of long rings costs about as much time as finding their points in the caller's memory does, and a quarter more
//! memory. But only a copy can be cut to a window, thinned out as a pile, or rid of repeated points.

use std::ops::Range;

use clip_index::Bounds;

use super::crowding::crowding;
use super::sample::Population;
use super::window::{is_small, notable_window};
use super::{Goal, MANY_RINGS};
use crate::base::settings::Settings;
use crate::input::{LentRing, Loan, Twins, renumber};
use crate::kernel::{are_finite, shadow_of};
use crate::{Kernel, parallel};

/// A copy of fewer points than this stays in the cache, and is then quicker to sweep.
const POINTS_TO_STAY: usize = 1 << 14;
/// So is a copy of rings with fewer points than this on average, as it packs them closely.
const RING_TO_STAY: usize = 16;
/// A repeated point that has not been dropped from a copy costs the sweep as much as copying so many.
const POINTS_PER_REPEAT: usize = 32;

/// Whether the rings are to stay. They have then been checked, and those that were closed are open.
pub(super) fn let_stay<K: Kernel>(
    kernel: &K,
    loan: &mut Loan<'_, '_, K::Scalar>,
    goal: Goal,
    settings: &Settings,
) -> bool {
    if !(settings.probe.stays || may_pay(kernel, loan, goal)) {
        return false;
    }
    let sources = if goal.deciding(loan.input.sources).is_some() { loan.input.sources } else { 0 };
    let look_at =
        |own: Range<usize>| Findings::of(kernel, &loan.rings[own], &loan.input.source_of_part, sources);
    let shares = parallel::in_parts(loan.rings.len(), settings.shares(loan.points), look_at);
    let Some(Findings { boxes, repeats, has_closed }) =
        shares.into_iter().reduce(|a, b| Some(a?.with(b?))).flatten()
    else {
        return false;
    };
    let stays = settings.probe.stays
        || (repeats <= loan.points / POINTS_PER_REPEAT && notable_window(&boxes, goal, false).is_none());
    if stays && has_closed {
        for ring in loan.rings.iter_mut().filter(|ring| is_closed(ring)) {
            ring.points = &ring.points[..ring.points.len() - 1];
        }
        loan.points = renumber(&mut loan.rings);
    }
    stays
}

/// What the sizes and a sample say.
fn may_pay<K: Kernel>(kernel: &K, loan: &Loan<'_, '_, K::Scalar>, goal: Goal) -> bool {
    let Loan { input, rings, points, .. } = loan;
    // A small source that holds the result is mostly a window.
    if goal.deciding(input.sources).is_some_and(|mut sources| sources.any(|own| is_small(loan, own))) {
        return false;
    }
    let are_many = rings.len() >= MANY_RINGS;
    let is_large = match input.twins {
        // Halving the borders would find the points in the same way in a copy.
        Twins::Shared { .. } => true,
        // There are many, and they may be cancelled in a copy.
        Twins::Unknown if are_many => false,
        _ => *points >= POINTS_TO_STAY.max(RING_TO_STAY * rings.len()),
    };
    is_large && !(are_many && crowding(&Population::of_lent(kernel, rings)).is_some())
}

fn is_closed<S: PartialEq>(ring: &LentRing<'_, S>) -> bool {
    matches!(ring.points, [first, .., last] if first == last)
}

/// What one pass over some rings finds.
struct Findings {
    /// Those of the sources, if they are wanted.
    boxes: Vec<Bounds>,
    repeats: usize,
    has_closed: bool,
}

impl Findings {
    /// With the boxes of so many `sources`. `None` if a coordinate is not finite.
    fn of<K: Kernel>(
        kernel: &K,
        rings: &[LentRing<'_, K::Scalar>],
        source_of_part: &[u32],
        sources: usize,
    ) -> Option<Self> {
        let mut found = Self { boxes: vec![Bounds::NOWHERE; sources], repeats: 0, has_closed: false };
        for ring @ LentRing { points, part, .. } in rings {
            are_finite(kernel, points).then_some(())?;
            found.repeats += points.windows(2).filter(|ends| ends[0] == ends[1]).count();
            found.has_closed |= is_closed(ring);
            if let Some(bounds) = found.boxes.get_mut(source_of_part[part.number()] as usize) {
                *bounds = bounds.with(Bounds::around(points.iter().map(|point| shadow_of(kernel, point))));
            }
        }
        Some(found)
    }

    fn with(mut self, other: Self) -> Self {
        self.boxes.iter_mut().zip(other.boxes).for_each(|(own, its)| *own = own.with(its));
        Self { repeats: self.repeats + other.repeats, has_closed: self.has_closed | other.has_closed, ..self }
    }
}
