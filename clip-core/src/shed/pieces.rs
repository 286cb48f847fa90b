//! Groups rings into *pieces*: what can be dropped as one, because it only ever adds to its source.
//!
//! A polygon is a piece. In a pool, so is a ring with the holes that follow it, if together they wind only the way
//! that fills. Any others there are *spoilers*: they can take away, so they stay, and nothing in their pool is
//! trusted where they are.

use std::ops::Range;

use clip_index::{Bounds, greater, lesser};

use super::divider::{Divider, slack};
use super::stars::Star;
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::input::fill::Part;
use crate::input::{Input, InputRing};
use crate::kernel::shadow::UNDERFLOW;
use crate::kernel::shadow_of;
use crate::labels::Boolean;
use crate::polygons::area::area;
use crate::sections::Outline;
use crate::sweep::scratch::Scratch;
use crate::sweep::{RoundingWatch, sweep};
use crate::{Error, FillRule, Kernel, Operation, Orientation};

#[derive(Clone)]
pub(super) struct Piece {
    pub(super) rings: Range<usize>,
    pub(super) edges: usize,
    pub(super) part: Part,
    /// Pieces of one group count as their union.
    pub(super) group: usize,
    pub(super) is_spoiler: bool,
    /// Whether it seems to lie left of its edges.
    pub(super) is_counter_clockwise: bool,
    pub(super) bounds: Bounds,
    /// No point of it is further than this from the middle of its bounds.
    radius: f64,
    /// How far a measurement on its edges may be off.
    pub(super) slack: f64,
}

impl Piece {
    pub(super) fn middle(&self) -> [f64; 2] {
        middle(self.bounds)
    }

    /// Bounds on how far its points are to the left of a divider. Its box gives some, and the disc around it others.
    #[inline]
    pub(super) fn distances(&self, divider: &Divider) -> [f64; 2] {
        let ([least, most], middle) = (divider.distances(self.bounds), divider.distance(middle(self.bounds)));
        [greater(middle - self.radius, least), lesser(middle + self.radius, most)]
    }
}

#[inline]
fn middle(Bounds { low, high }: Bounds) -> [f64; 2] {
    [0, 1].map(|axis| low[axis] / 2.0 + high[axis] / 2.0)
}

/// The furthest that points are from the middle of their bounds, but for rounding, which the slack covers. It is
/// infinite if squares overflow, and more than any distance whose square underflows.
#[inline]
fn radius(bounds: Bounds, points: impl Iterator<Item = [f64; 2]>) -> f64 {
    let centre = middle(bounds);
    let squares = points.map(|[x, y]| (x - centre[0]).powi(2) + (y - centre[1]).powi(2));
    squares.fold(UNDERFLOW, greater).sqrt()
}

/// The pieces of some rings, in their order. Each source is a group, but those from `last_group` on are one.
pub(super) fn pieces<K: Kernel>(
    kernel: &K,
    input: &Input<K::Scalar>,
    rings: Range<usize>,
    last_group: usize,
    settings: &Settings,
) -> Result<Vec<Piece>, Error> {
    let (mut pieces, mut first, mut prover) =
        (Vec::with_capacity(rings.len()), rings.start, Prover::new(kernel, settings));
    // A guess, which decides only how well shedding works.
    let runs_left = |ring: &InputRing| area(kernel, input.given(ring)) >= 0.0;
    for part in input.rings[rings].chunk_by(|a, b| a.part == b.part) {
        let fills_left = match part[0].part.rule() {
            FillRule::Positive => true,
            FillRule::Negative => false,
            _ => runs_left(&part[0]),
        };
        let is_whole = part[0].part.rule() == FillRule::EvenOdd;
        for own in part.chunk_by(|_, next| is_whole || runs_left(next) != fills_left) {
            settings.check()?;
            let points = &input.points[own[0].points.start..own[own.len() - 1].points.end];
            let shadows = points.iter().map(|point| shadow_of(kernel, point));
            let bounds = Bounds::around(shadows.clone());
            pieces.push(Piece {
                rings: first..first + own.len(),
                edges: points.len() - own.len(),
                part: own[0].part,
                group: input.source_of(&own[0]).min(last_group),
                is_spoiler: own.len() < part.len() && !prover.winds_one_way(input, own, fills_left),
                is_counter_clockwise: fills_left,
                bounds,
                radius: radius(bounds, shadows),
                slack: slack(bounds.magnitude()),
            });
            first += own.len();
        }
    }
    Ok(pieces)
}

/// Finds out which way rings wind, in memory that it uses again.
struct Prover<'a, K: Kernel> {
    kernel: &'a K,
    settings: Settings,
    input: Input<K::Scalar>,
    memory: Scratch,
    outline: Outline<K::Scalar>,
}

impl<'a, K: Kernel> Prover<'a, K> {
    fn new(kernel: &'a K, settings: &Settings) -> Self {
        let settings = settings.for_step(0.0, 0.0);
        Self {
            kernel,
            settings,
            input: Input::new(),
            memory: Scratch::default(),
            outline: Outline::default(),
        }
    }

    /// Whether the rings' winding number is certainly nowhere negative or, unless `is_positive`, nowhere positive.
    fn winds_one_way(&mut self, input: &Input<K::Scalar>, rings: &[InputRing], is_positive: bool) -> bool {
        if let [ring] = rings
            && let Some(Star { way, .. }) = Star::of(self.kernel, input.given(ring))
        {
            return (way == Orientation::CounterClockwise) == is_positive;
        }
        self.input.clear();
        self.input.begin_source();
        self.input.pool(if is_positive { FillRule::Negative } else { FillRule::Positive });
        rings.iter().for_each(|ring| self.input.ring(input.given(ring).iter().cloned()));
        // Rings that cross themselves more often than this cost too much to be worth the proof.
        self.settings.max_crossings = self.input.points.len() as u64;
        let (mut labeller, (chains, buffers)) = (Boolean::new(Operation::Union, &[0]), self.memory.get());
        let edges = Edges::new(self.kernel, &mut self.input, chains);
        let swept =
            sweep(edges, &mut labeller, RoundingWatch::NOTHING, &self.settings, buffers, &mut self.outline);
        swept.is_ok() && self.outline.classes.is_empty()
    }
}
