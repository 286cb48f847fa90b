//! The hard cases and the verdict on each answer, and the plain workload that is only timed.

use std::time::Duration;

use clip_bench::workloads::Workload;
use clip_check::{Case, Family, Grain, Number, Outcome, Scene, Source, Subject, Task, validate};
use polysweep::{Engine, Exact, ExactKernel, F64Kernel, Operation, Rounding, Shape};

use crate::Result;
use crate::contestants::{Contestant, Fixed, Numbers};
use crate::measure::{area_between, exact_engine, exact_shape, length, mapped, shape_of};

const CASES_OF_A_FAMILY: usize = 100;

/// The operations that every algorithm has.
const OPERATIONS: [Operation; 2] = [Operation::Intersection, Operation::Difference];

/// Two valid operands of `f64`s, each coordinate below 2.
pub(crate) struct Trial {
    operands: [Shape<Exact>; 2],
    /// The same, valid on the fixed kernel's grid.
    on_grid: [Shape<Exact>; 2],
    /// The exact result of each operation.
    expected: Vec<Shape<Exact>>,
}

/// Each answer counts under its first fault: refused, wrong or invalid.
#[derive(Default)]
pub(crate) struct Score {
    pub(crate) asked: usize,
    pub(crate) refused: usize,
    pub(crate) wrong: usize,
    pub(crate) invalid: usize,
    /// The area between an answer and the exact result, for each unit of the operands' edges.
    pub(crate) largest_error: f64,
    pub(crate) median_time: Option<Duration>,
}

impl Score {
    /// Wrong, invalid and refused, in per cent.
    pub(crate) fn shares(&self) -> [f64; 3] {
        [self.wrong, self.invalid, self.refused].map(|count| 100.0 * count as f64 / self.asked as f64)
    }
}

pub(crate) fn generate() -> Result<Vec<Trial>> {
    let of_family = |family: &'static Family| {
        let trials = (0..).filter_map(|seed| Trial::new(&family.generate(Subject::F64, seed)).transpose());
        trials.take(CASES_OF_A_FAMILY)
    };
    Family::SMALL.iter().flat_map(of_family).collect()
}

impl Trial {
    /// The first source and the union of the others, scaled by a power of two. `None` if either is empty.
    fn new(case: &Case) -> Result<Option<Self>> {
        let engine = Engine::new(F64Kernel::new());
        let shapes = case.shapes::<F64Kernel>();
        let Some((first, rest)) = shapes.split_first() else { return Ok(None) };
        let regions = [engine.repair(first)?, engine.apply_all(Operation::Union, rest)?]
            .map(|region| shape_of(region.to_vec()));
        let values = regions.iter().flat_map(Shape::polygons).flatten().flatten().flatten();
        let exponent = values.fold(f64::MIN_POSITIVE, |most, value| value.abs().max(most)).to_bits() >> 52;
        let unit = f64::from_bits(exponent << 52);

        let (mut operands, mut on_grid) = (<[Shape<Exact>; 2]>::default(), <[Shape<Exact>; 2]>::default());
        for (at, shape) in regions.iter().enumerate() {
            // Scaling down can round the smallest values.
            let region = engine.repair(&mapped(shape, |point| point.map(|value| value / unit)))?;
            if region.is_empty() {
                return Ok(None);
            }
            let rounded = shape_of(engine.convert(&region, &Fixed::new())?.to_vec());
            on_grid[at] = Engine::new(Fixed::new()).convert_shape(&rounded, &ExactKernel::new())?;
            operands[at] = exact_shape(region.to_vec())?;
        }
        let mut expected = Vec::new();
        for operation in OPERATIONS {
            expected.push(shape_of(exact_engine().apply(operation, &operands[0], &operands[1])?.to_vec()));
        }
        Ok(Some(Self { operands, on_grid, expected }))
    }

    /// The oracle's view of the operands.
    fn scene(&self, tolerance: f64) -> Scene {
        let source = |shape| Source { fill: None, polygons: outcome(shape).polygons };
        let case =
            Case { subject: Subject::Exact, variant: 0, sources: self.operands.iter().map(source).collect() };
        Scene::with_grain(&case, Grain::Exact).allowing(tolerance)
    }
}

fn outcome(shape: &Shape<Exact>) -> Outcome {
    let polygons = mapped(shape, |point| point.each_ref().map(|value| Number::Fraction(value.to_rational())));
    Outcome { polygons, labels: None, rounding: Rounding::Nearest }
}

/// Whether the rings make a valid multipolygon. A repeated point is allowed, as OGC allows it.
fn is_valid(shape: &Shape<Exact>) -> bool {
    let mut outcome = outcome(shape);
    for ring in outcome.polygons.iter_mut().flatten() {
        ring.dedup();
        if ring.first() == ring.last() {
            ring.pop();
        }
    }
    validate(&outcome).is_ok()
}

pub(crate) fn score(contestant: &Contestant, trials: &[Trial]) -> Result<Score> {
    let (mut score, mut times, tolerance) = (Score::default(), Vec::new(), contestant.tolerance());
    for trial in trials {
        let is_fixed = matches!(contestant, Contestant::Ours(_, Numbers::Fixed));
        let (operands, scene) =
            (if is_fixed { &trial.on_grid } else { &trial.operands }, trial.scene(tolerance));
        for (operation, expected) in OPERATIONS.into_iter().zip(&trial.expected) {
            score.asked += 1;
            let Some(answer) = contestant.clip(operation, operands)? else {
                score.refused += 1;
                continue;
            };
            times.push(answer.time);
            let error =
                area_between(&answer.shape, expected)? / trial.operands.iter().map(length).sum::<f64>();
            score.largest_error = score.largest_error.max(error);
            // The oracle samples what a valid result covers. A band of the tolerance on each side of every
            // edge bounds the area that may differ.
            let covered = outcome(&shape_of(exact_engine().repair(&answer.shape)?.to_vec()));
            let label = |cover| Task::Apply(operation).label(cover, 2);
            if error > 2.0 * tolerance || scene.check_accuracy(&label, &covered).is_err() {
                score.wrong += 1;
            } else if !is_valid(&answer.shape) {
                score.invalid += 1;
            }
        }
    }
    times.sort_unstable();
    Ok(Score { median_time: times.get(times.len() / 2).copied(), ..score })
}

/// Two spiky stars in general position.
pub(crate) fn stars() -> Result<[Shape<Exact>; 2]> {
    let [a, b] = Workload::new("stars", 0.04, 1)?
        .operands
        .map(|polygons| exact_shape(mapped(&shape_of(polygons), |point| point.map(|value| value / 1024.0))));
    Ok([a?, b?])
}

/// The best of three intersections, unless they are refused.
pub(crate) fn best_time(contestant: &Contestant, operands: &[Shape<Exact>; 2]) -> Result<Option<Duration>> {
    let time = |_| Ok(contestant.clip(Operation::Intersection, operands)?.map(|answer| answer.time));
    Ok((0..3).map(time).collect::<Result<Vec<_>>>()?.into_iter().flatten().min())
}
