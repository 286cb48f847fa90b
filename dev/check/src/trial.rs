//! Everything that the soak does with one case.

use std::ops::AddAssign;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polysweep::{Probe, Rounding};
use rug::Rational;
use rug::ops::Pow;

use crate::{Case, Fault, Grain, Guarantee, Loaded, Number, Outcome, Random, Scene, Target, Task};

/// What has been checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Results that the oracle judged, conversions included.
    pub operations: u64,
    /// Further runs that had to give the same bits.
    pub repeats: u64,
    /// The judged results by how far rounding went: exact, nearest, snapped, last resort.
    pub roundings: [u64; 4],
}

impl Tally {
    fn count(&mut self, outcome: &Outcome) {
        let steps = [Rounding::Nearest, Rounding::Snapped, Rounding::LastResort];
        self.operations += 1;
        self.roundings[steps.partition_point(|&step| step <= outcome.rounding)] += 1;
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.operations += other.operations;
        self.repeats += other.repeats;
        self.roundings.iter_mut().zip(other.roundings).for_each(|(sum, count)| *sum += count);
    }
}

/// Runs every task on a case and judges each result. One result is computed again, plainly and in slabs, and in some
/// cases, converted to another kernel or fed to further operations.
pub fn trial(case: &Case) -> Result<Tally, Fault> {
    without_panic(|| run(case, &mut Random::new(case.variant), 0))
}

/// Runs a check, and makes a fault of any panic in it.
pub(crate) fn without_panic<T>(check: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|panic| {
        let text =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Guarantee::Total.broken(format!("panicked: {}", text.unwrap_or("no message"))))
    })
}

/// How many times results are fed on. Rationals grow several times longer with each.
const DEEPEST: u32 = 2;

fn run(case: &Case, random: &mut Random, depth: u32) -> Result<Tally, Fault> {
    let (loaded, scene, mut tally) = (case.load(), Scene::of(case), Tally::default());
    let probe = Probe { snap_rounds: random.one_in(8).then(|| random.pick(&[0, 0, 1])), ..Probe::default() };
    let mut results = Vec::new();
    for task in Task::all(random.bits()) {
        let judged = || {
            let outcome = loaded.run(task, probe)?;
            scene.check(task, &outcome).map(|()| outcome)
        };
        let outcome = judged().map_err(|fault| fault.during((task, probe)))?;
        tally.count(&outcome);
        results.push((task, outcome));
    }
    let (task, outcome) = results.swap_remove(random.below(results.len()));

    let divided = Probe {
        slabs: Some(random.pick(&[1, 2, 2, 3, 3, 5, 9, 40])),
        shed: Some(random.one_in(2)),
        check_invariants: random.one_in(6),
        stages: case.variant.is_multiple_of(4),
        borrows: case.variant % 4 == 1,
        stays: case.variant % 5 == 2,
        ..probe
    };
    let outcome = check_repeat(&scene, &*loaded, (task, divided), &outcome)?;
    tally.repeats += 1;

    let (converts, feeds, seed) = (random.one_in(5), random.one_in(30), random.bits());
    if converts {
        tally.count(&check_conversion(case, &*loaded, (task, divided), &outcome, seed)?);
    }
    if feeds && depth < DEEPEST {
        let mut sources = vec![outcome.to_source()];
        sources.extend(case.sources.last().cloned());
        let next = Case { sources, ..*case };
        tally += run(&next, random, depth + 1).map_err(|fault| fault.during(format_args!("fed {task:?}")))?;
    }
    Ok(tally)
}

/// Compares the shortcuts with the plain sweep, on a task whose usual result is `outcome`. Gives that under `probe`.
///
/// Filters, lone events, slabs and the notes of fragile places must not change a bit. Shedding may change two things:
/// which of two vertices that differ in the sign of a zero stands for both, and whether the vertices of a dropped
/// edge come back on a boundary that runs along it. Snapping may then go on from such a vertex.
pub fn check_repeat(
    scene: &Scene,
    loaded: &dyn Loaded,
    (task, probe): (Task, Probe),
    outcome: &Outcome,
) -> Result<Outcome, Fault> {
    let differs = |what| Err(Guarantee::Deterministic.broken(what));
    let judged = || {
        let plain = loaded.run(task, Probe { plain: true, ..probe })?;
        let unshed = loaded.run(task, Probe { shed: Some(false), ..probe })?;
        if unshed != plain {
            return differs("the result differs from the plain sweep's");
        }
        let again = if probe.shed == Some(false) { unshed } else { loaded.run(task, probe)? };
        if again != plain && loaded.run(task, Probe { slabs: Some(1), ..probe })? != again {
            return differs("slabs change the result");
        }
        for shed in [outcome, &again].into_iter().filter(|&shed| *shed != plain) {
            let is_snapped = shed.rounding.max(plain.rounding) >= Rounding::Snapped;
            let may_differ =
                || scene.has_overlapping_edges() && (is_snapped || only_lacks_vertices(shed, &plain));
            if unsigned(shed) != unsigned(&plain) && !may_differ() {
                return differs("shedding changes the result");
            }
            [shed, &plain].into_iter().try_for_each(|own| scene.check(task, own))?;
        }
        Ok(again)
    };
    judged().map_err(|fault| fault.during((task, probe)))
}

/// Whether two outcomes have the same rings, but for vertices that the first leaves out.
fn only_lacks_vertices(fewer: &Outcome, all: &Outcome) -> bool {
    let (fewer, all) = (unsigned(fewer), unsigned(all));
    let mut rings = fewer.polygons.iter().flatten().zip(all.polygons.iter().flatten());
    fewer.labels == all.labels
        && fewer.polygons.iter().map(Vec::len).eq(all.polygons.iter().map(Vec::len))
        && rings.all(|(short, long)| {
            let mut rest = long.iter();
            short.iter().all(|vertex| rest.any(|own| own == vertex))
        })
}

/// The outcome with every zero positive.
fn unsigned(outcome: &Outcome) -> Outcome {
    let mut copy = outcome.clone();
    for number in copy.polygons.iter_mut().flatten().flatten().flatten() {
        if let Number::Float(value) = number {
            *value += 0.0;
        }
    }
    copy
}

/// Converts `outcome`, the result of a task, to a kernel that `seed` picks among those that can hold it, and
/// judges the conversion.
pub fn check_conversion(
    case: &Case,
    loaded: &dyn Loaded,
    (task, probe): (Task, Probe),
    outcome: &Outcome,
    seed: u64,
) -> Result<Outcome, Fault> {
    let (random, unit) = (&mut Random::new(seed), case.subject.unit());
    let numbers = outcome.polygons.iter().flatten().flatten().flatten();
    let exponent = numbers.filter_map(Number::exponent).max().unwrap_or(0)
        + Number::Fraction(unit.clone()).exponent().unwrap_or(0);
    let cell_exponent = exponent - random.pick(&[3, 5, 8, 16, 27]);
    let (target, grain) = match random.below(8) {
        0..=2 if exponent < 1024 => (Target::F64, Grain::F64),
        3 | 4 if exponent < 128 => (Target::F32, Grain::F32),
        5 => (Target::Exact, Grain::Exact),
        6 => (
            Target::Grid(Rational::from(10).pow((f64::from(cell_exponent) * 2f64.log10()) as i32)),
            Grain::I32,
        ),
        _ => (Target::Grid(Rational::from(1) << cell_exponent), Grain::I32),
    };
    let factor = if let Target::Grid(cell) = &target { unit / cell } else { unit };
    let mut before = outcome.clone();
    for number in before.polygons.iter_mut().flatten().flatten().flatten().filter(|_| factor != 1) {
        *number = Number::Fraction(number.to_rational() * &factor);
    }
    let judged = || {
        let after = loaded.convert(task, probe, &target)?;
        Scene::of_conversion(&before, grain).check(Task::Faces, &after).map(|()| after)
    };
    judged().map_err(|fault| fault.during((task, probe, &target)))
}
