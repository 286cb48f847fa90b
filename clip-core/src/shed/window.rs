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

use std::cmp::Reverse;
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
/// Shortcuts may at worst make this many crossings for each vertex that they save. Mostly they make next to none.
const CROSSINGS_PER_SAVED: usize = 8;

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
        let mut window =
            Window { bounds, block: if is_forced { 1 } else { BLOCK }, runs: Vec::new(), jutting: 0 };
        let is_kept: Vec<bool> = input
            .rings
            .iter()
            .map(|ring| window.survey(kernel, &input.points, ring.points.clone()))
            .collect();
        if !is_forced {
            window.keep_runs_that_pay();
        }
        let starts: Vec<usize> = input.rings.iter().map(|ring| ring.points.start).collect();
        let mut runs = window.runs.iter().peekable();
        input.retain(|ring, points, kept| {
            let (start, mut unlisted) = (starts[ring], 0);
            while let Some(run) = runs.next_if(|run| run.end <= start + points.len()) {
                kept.push(std::mem::replace(&mut unlisted, run.end - 1 - start)..run.start + 1 - start);
            }
            kept.extend(is_kept[ring].then_some(unlisted..points.len()));
        });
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
    /// The runs of points that a shortcut can replace, in order.
    runs: Vec<Range<usize>>,
    /// About how many other edges there are that reach out of the window.
    jutting: usize,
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

    /// Notes the runs of a ring, and says whether anything of it stays.
    #[inline]
    fn survey<K: Kernel>(&mut self, kernel: &K, points: &[Point<K::Scalar>], ring: Range<usize>) -> bool {
        // The points from `run` on are beyond all these `sides`.
        let (mut run, mut sides) = (ring.start, u8::MAX);
        let mut previous = shadow_of(kernel, &points[run]);
        for (at, block) in ring.clone().step_by(self.block).zip(points[ring.clone()].chunks(self.block)) {
            let bounds = bounds_of(kernel, block);
            let own = self.sides_beyond(bounds);
            if sides & own == 0 {
                self.note_run(run..at, sides);
                (run, sides) = (at, u8::MAX);
            }
            sides &= own;
            let Bounds { low, high } = bounds.with(Bounds::at(previous));
            if own == 0 && [low, high].into_iter().any(|corner| self.bounds.misses(Bounds::at(corner))) {
                self.jutting += block.len();
            }
            previous = shadow_of(kernel, &block[block.len() - 1]);
        }
        let is_beyond = run == ring.start && sides != 0;
        if !is_beyond {
            self.note_run(run..ring.end, sides);
        }
        !is_beyond
    }

    #[inline]
    fn note_run(&mut self, run: Range<usize>, sides: u8) {
        if sides != 0 && run.len() > 2 {
            self.runs.push(run);
        }
    }

    /// A shortcut may cross every edge that stays outside the window. So only the longest runs are replaced, as many
    /// as keep that in proportion to what they save.
    fn keep_runs_that_pay(&mut self) {
        self.runs.sort_by_key(|run| Reverse(run.len()));
        let outside = self.jutting + self.runs.iter().map(Range::len).sum::<usize>();
        let (mut saved, mut paying) = (0, 0);
        for (count, run) in (1_usize..).zip(&self.runs) {
            saved += run.len() - 2;
            if count.saturating_mul(outside - saved) <= saved.saturating_mul(CROSSINGS_PER_SAVED) {
                paying = count;
            }
        }
        self.runs.truncate(paying);
        self.runs.sort_unstable_by_key(|run| run.start);
    }
}
