//! Cuts away what lies outside the *window*: the box beyond which the result has nothing.
//!
//! A run of vertices that are all beyond one side of the window is replaced by its two ends, and a ring that is
//! all beyond one side is dropped. Neither changes a winding number in the window.
//!
//! ```text
//!     _/\_/\  |                 |
//!    <      \_|___          +---|---
//!     >       | window  =>  |   | window
//!    <_/\_____|___          +---|---
//! ```
//!
//! Outside it nothing appears either, since each side of the window is a side of the box of a source that must
//! cover the result, and that source stays within its box.

use std::ops::Range;

use clip_index::Bounds;

use super::Goal;
use crate::input::Input;
use crate::kernel::shadow_of;
use crate::{Kernel, Point};

/// Fewer points than this are swept as they are.
const FEW_POINTS: usize = 128;
/// Points are tried against the window this many at a time.
const BLOCK: usize = 16;
/// A window is worth a pass if it lacks this share of the input's width or height.
const NOTABLE: f64 = 0.1;

#[inline]
pub(super) fn cut_away<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>, goal: Goal, is_forced: bool) {
    let deciding = match goal {
        _ if input.points.len() < FEW_POINTS && !is_forced => return,
        Goal::Any | Goal::AtLeast(_) | Goal::Each => return,
        Goal::All => 0..input.sources,
        Goal::FirstAlone | Goal::WithinFirst => 0..1,
        Goal::SecondAlone => 1..2,
    };
    let mut boxes = vec![Bounds::NOWHERE; input.sources];
    for rings in input.rings.chunk_by(|a, b| input.source_of(a) == input.source_of(b)) {
        let points = &input.points[rings[0].points.start..rings[rings.len() - 1].points.end];
        boxes[input.source_of(&rings[0])] = bounds_of(kernel, points);
    }
    let all = boxes.iter().copied().fold(Bounds::NOWHERE, Bounds::with);
    let Some(bounds) = boxes.get(deciding).and_then(|boxes| boxes.iter().copied().reduce(common)) else {
        return;
    };
    if is_forced || (0..2).any(|axis| bounds.size(axis) < (1.0 - NOTABLE) * all.size(axis)) {
        let mut window = Window { bounds, block: if is_forced { 1 } else { BLOCK }, shortcuts: 0 };
        input.retain(|_, points, kept| window.select(kernel, points, kept));
    }
}

#[inline]
fn bounds_of<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>]) -> Bounds {
    Bounds::around(points.iter().map(|point| shadow_of(kernel, point)))
}

/// What two boxes have in common. Its sides are the wrong way round if that is nothing.
fn common(a: Bounds, b: Bounds) -> Bounds {
    Bounds {
        low: [0, 1].map(|axis| a.low[axis].max(b.low[axis])),
        high: [0, 1].map(|axis| a.high[axis].min(b.high[axis])),
    }
}

struct Window {
    bounds: Bounds,
    block: usize,
    /// How many runs have been replaced.
    shortcuts: usize,
}

impl Window {
    /// One bit for each side that a box is wholly beyond. Shadows keep order, so the true points are beyond it too.
    #[inline]
    fn sides_beyond(&self, Bounds { low, high }: Bounds) -> u8 {
        let beyond = |axis: usize| {
            u8::from(high[axis] < self.bounds.low[axis]) | u8::from(low[axis] > self.bounds.high[axis]) << 1
        };
        beyond(0) | beyond(1) << 2
    }

    /// Lists the ranges of a ring's points that stay.
    #[inline]
    fn select<K: Kernel>(&mut self, kernel: &K, points: &[Point<K::Scalar>], kept: &mut Vec<Range<usize>>) {
        // The points from `run` on are beyond all these `sides`, and those from `unlisted` on are not yet in `kept`.
        let (mut run, mut sides, mut unlisted) = (0, u8::MAX, 0);
        let mut end_run = |window: &mut Self, run: Range<usize>| {
            // A shortcut may cross each earlier one, so it has to save about as many vertices.
            if run.len() > 2 + window.shortcuts / 4 {
                kept.push(std::mem::replace(&mut unlisted, run.end - 1)..run.start + 1);
                window.shortcuts += 1;
            }
        };
        for (at, block) in (0..).step_by(self.block).zip(points.chunks(self.block)) {
            let own = self.sides_beyond(bounds_of(kernel, block));
            if sides & own == 0 {
                if sides != 0 {
                    end_run(self, run..at);
                }
                (run, sides) = (at, u8::MAX);
            }
            sides &= own;
        }
        match (run, sides) {
            (_, 0) => {}
            (0, _) => return,
            _ => end_run(self, run..points.len()),
        }
        kept.push(unlisted..points.len());
    }
}
