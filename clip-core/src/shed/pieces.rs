//! Groups rings into *pieces*: what can be dropped as one, because it only ever adds to its source.
//!
//! A polygon is a piece. In a pool, so is a ring with the holes that follow it, if together they wind only the way
//! that fills. Any others there are *spoilers*: they can take away, so they stay, and nothing in their pool is
//! trusted where they are.

use std::ops::Range;

use super::divider::{Fragment, slack};
use crate::edges::{Edges, precedes};
use crate::input::{Input, InputRing};
use crate::kernel::shadow_of;
use crate::labels::{Boolean, Part};
use crate::sections::Outline;
use crate::settings::Settings;
use crate::spatial::Bounds;
use crate::sweep::{Memory, Watch, sweep};
use crate::{Error, Estimate, FillRule, Kernel, Operation, Orientation, Point};

pub(super) struct Piece {
    pub(super) rings: Range<usize>,
    pub(super) edges: usize,
    pub(super) part: Part,
    /// Pieces of one group count as their union.
    pub(super) group: usize,
    pub(super) is_spoiler: bool,
    /// Whether it seems to lie left of its edges.
    pub(super) is_counter_clockwise: bool,
    /// How far a measurement on its edges may be off.
    pub(super) slack: f64,
}

/// Pieces in the order of the input, so those of a part or a group are together.
pub(super) struct Pieces {
    pub(super) list: Vec<Piece>,
    /// Their edges, in the same order.
    pub(super) edges: Vec<Fragment>,
    /// The largest coordinate.
    pub(super) magnitude: f64,
    /// How far the true boundaries may be from the edges.
    pub(super) margin: f64,
}

impl Pieces {
    /// Each source is a group, but those from `last_group` on are one.
    pub(super) fn new<K: Kernel>(
        kernel: &K,
        input: &Input<K::Scalar>,
        rings: Range<usize>,
        last_group: usize,
        margin: f64,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let room = input.rings[rings.end - 1].points.end - input.rings[rings.start].points.start;
        let mut pieces = Self { list: Vec::new(), edges: Vec::with_capacity(room), magnitude: 0.0, margin };
        let (mut first, mut prover) = (rings.start, Prover::new(kernel, settings));
        for part in input.rings[rings].chunk_by(|a, b| a.part == b.part) {
            let runs_left = |ring: &InputRing| is_counter_clockwise(kernel, input.given(ring));
            let fills_left = match part[0].part.rule() {
                FillRule::Positive => true,
                FillRule::Negative => false,
                _ => runs_left(&part[0]),
            };
            let is_whole = part[0].part.rule() == FillRule::EvenOdd;
            for own in part.chunk_by(|_, next| is_whole || runs_left(next) != fills_left) {
                settings.check()?;
                let (before, mut bounds) = (pieces.edges.len(), Bounds::NOWHERE);
                for ring in own {
                    let places =
                        input.points[ring.points.clone()].iter().map(|point| shadow_of(kernel, point));
                    bounds = bounds.with(Bounds::around(places.clone()));
                    pieces.edges.extend(places.clone().zip(places.skip(1)).map(<[_; 2]>::from));
                }
                pieces.magnitude = pieces.magnitude.max(bounds.magnitude());
                pieces.list.push(Piece {
                    rings: first..first + own.len(),
                    edges: pieces.edges.len() - before,
                    part: own[0].part,
                    group: input.source_of(&own[0]).min(last_group),
                    is_spoiler: own.len() < part.len() && !prover.winds_one_way(input, own, fills_left),
                    is_counter_clockwise: fills_left,
                    slack: slack(bounds.magnitude()),
                });
                first += own.len();
            }
        }
        Ok(pieces)
    }
}

/// A guess, from the sign of a ring's area.
fn is_counter_clockwise<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> bool {
    crate::region::area(kernel, ring) >= 0.0
}

/// Finds out which way rings wind, in memory that it uses again.
struct Prover<'a, K: Kernel> {
    kernel: &'a K,
    settings: Settings,
    input: Input<K::Scalar>,
    memory: Memory<K::Scalar>,
    outline: Outline<K::Scalar>,
}

impl<'a, K: Kernel> Prover<'a, K> {
    fn new(kernel: &'a K, settings: &Settings) -> Self {
        let settings = settings.for_step(0.0, 0.0);
        Self { kernel, settings, input: Input::new(), memory: Memory::default(), outline: Outline::default() }
    }

    /// Whether the rings' winding number is certainly nowhere negative or, unless `is_positive`, nowhere positive.
    fn winds_one_way(&mut self, input: &Input<K::Scalar>, rings: &[InputRing], is_positive: bool) -> bool {
        if let [ring] = rings
            && let Some((way, _)) = star(self.kernel, &input.points[ring.points.clone()])
        {
            return (way == Orientation::CounterClockwise) == is_positive;
        }
        self.input.clear();
        self.input.begin_source();
        self.input.pool(if is_positive { FillRule::Negative } else { FillRule::Positive });
        rings.iter().for_each(|ring| self.input.ring(input.given(ring).iter().cloned()));
        // Rings that cross themselves more often than this cost too much to be worth the proof.
        self.settings.max_crossings = self.input.points.len() as u64;
        let (mut labeller, (chains, buffers)) = (Boolean::new(Operation::Union, &[0]), &mut self.memory);
        let edges = Edges::new(self.kernel, &mut self.input, chains);
        let swept = sweep(edges, &mut labeller, Watch::NOTHING, &self.settings, buffers, &mut self.outline);
        swept.is_ok() && self.outline.classes.is_empty()
    }
}

/// The way that all edges of a closed ring turn about its middle, if they agree, and how often they go round it.
/// The ring then winds that way or not at all, and nowhere more often.
fn star<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>]) -> Option<(Orientation, usize)> {
    let mean = |axis: usize| {
        let sum: f64 = points.iter().map(|point| shadow_of(kernel, point)[axis]).sum();
        Some(sum / points.len() as f64)
            .filter(|mean| mean.is_finite())
            .and_then(|mean| kernel.nearest_to_estimate(Estimate::exact(mean)))
    };
    let centre = [mean(0)?, mean(1)?];
    let edges = || points.windows(2).filter(|ends| ends[0] != ends[1]);
    let mut turns = edges().map(|ends| kernel.orientation(&centre, &ends[0], &ends[1]));
    let way =
        turns.next().filter(|&first| first != Orientation::Collinear && turns.all(|turn| turn == first))?;
    Some((way, edges().filter(|ends| precedes(&ends[0], &centre) && precedes(&centre, &ends[1])).count()))
}

/// Pools the polygons of each source that wind once around what they cover. What is kept of a pile still overlaps
/// deeply, and a label then needs one winding number for them all.
pub(super) fn pool_stars<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>) {
    let mut pool: Option<(u32, Part)> = None;
    for part in input.rings.chunk_by_mut(|a, b| a.part == b.part) {
        if let [ring] = part
            && ring.part.rule() == FillRule::EvenOdd
            && let Some((way, 1)) = star(kernel, &input.points[ring.points.clone()])
        {
            let source = input.source_of_part[ring.part.number()];
            let own = (source, Part::new(ring.part.number(), FillRule::Positive));
            ring.part = pool.insert(pool.filter(|pool| pool.0 == source).unwrap_or(own)).1;
            if way == Orientation::Clockwise {
                input.points[ring.points.clone()].reverse();
            }
        }
    }
}
