//! The direct path for small input gives the plain sweep's bits, and is taken where it should be.

use std::f64::consts::TAU;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use clip_check::{Case, Family, Random, Subject, Target, Task};
use polysweep::{
    Engine, Error, Estimate, F64Kernel, FixedKernel, Kernel, Operation, Orientation, Point, Probe, Ratio,
};

use crate::property::holds_in;

type Ring = Vec<[f64; 2]>;

const OPERATIONS: [Operation; 4] =
    [Operation::Union, Operation::Intersection, Operation::Difference, Operation::Xor];

/// `f64`s that count the sweeps' questions: each asks how the edges at its first valley turn.
#[derive(Default)]
pub(crate) struct Watched(AtomicU64);

impl Watched {
    pub(crate) fn questions(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

impl Kernel for Watched {
    type Scalar = f64;
    type Exact = Ratio;

    fn estimate(&self, value: &f64) -> Estimate {
        Estimate::exact(*value)
    }

    fn exact(&self, value: &f64) -> Ratio {
        F64Kernel::new().exact(value)
    }

    fn nearest(&self, value: &Ratio) -> Option<f64> {
        F64Kernel::new().nearest(value)
    }

    fn cell(&self, value: &f64) -> [Ratio; 2] {
        F64Kernel::new().cell(value)
    }

    fn spacing(&self, magnitude: f64) -> f64 {
        F64Kernel::new().spacing(magnitude)
    }

    fn nearest_to_estimate(&self, value: Estimate) -> Option<f64> {
        Some(value.nearest())
    }

    fn orientation(&self, a: &Point<f64>, b: &Point<f64>, c: &Point<f64>) -> Orientation {
        self.0.fetch_add(1, Relaxed);
        F64Kernel::new().orientation(a, b, c)
    }
}

/// Whether no operation needs a sweep. It asserts that each gives the plain sweep's result.
fn goes_direct(a: &[Ring], b: &[Ring]) -> bool {
    let (engine, plain) =
        (Engine::new(Watched::default()), Engine::new(F64Kernel::new()).with_plain_sweep(true));
    for operation in OPERATIONS {
        let (ours, theirs) = (engine.apply(operation, a, b).unwrap(), plain.apply(operation, a, b).unwrap());
        assert_eq!(
            (&ours, ours.rounding()),
            (&theirs, theirs.rounding()),
            "{operation:?} of {a:?} and {b:?}"
        );
    }
    engine.kernel().questions() == 0
}

fn star(random: &mut Random, centre: [f64; 2], [least, most]: [i32; 2], radius: f64) -> Ring {
    let (count, phase) = (random.whole(least, most), random.between(0.0, TAU));
    let corner = |at: i32| {
        let (sin, cos) = (phase + TAU * f64::from(at) / f64::from(count)).sin_cos();
        let reach = radius * random.between(0.4, 1.0);
        [centre[0] + reach * cos, centre[1] + reach * sin]
    };
    (0..count).map(corner).collect()
}

fn rectangle([x, y]: [f64; 2], [width, height]: [f64; 2]) -> Ring {
    vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]]
}

#[test]
fn varied_pairs_need_no_sweep() {
    let random = &mut Random::new(28);
    for _ in 0..300 {
        let [a, b] = [(); 2].map(|()| {
            let centre = [(); 2].map(|()| random.between(-1.0, 1.0));
            [star(random, centre, [3, 32], 2.0)]
        });
        assert!(goes_direct(&a, &b), "{a:?} and {b:?}");
    }
}

#[test]
fn pairs_of_several_blocks_give_the_same_bits() {
    let random = &mut Random::new(64);
    let pair = |_: &u32| {
        let [a, b] = [0.0, 0.1].map(|x| [star(random, [x, 0.0], [30, 126], 2.0)]);
        goes_direct(&a, &b)
    };
    // An intersection may first be cut down to a window, which need not be clear.
    assert!((0..40).filter(pair).count() > 20);
}

#[test]
fn plate_with_holes_and_upright_edges_needs_no_sweep() {
    let random = &mut Random::new(3);
    let mut plate = vec![rectangle([0.0; 2], [40.0, 10.0])];
    plate.extend([5.0, 15.0, 25.0].map(|x| star(random, [x, 5.0], [8, 16], 3.0)));
    for tool in [[35.0, 4.0], [14.0, 4.0], [31.0, 1.0], [50.0, 0.0]] {
        assert!(goes_direct(&plate, &[rectangle(tool, [8.0, 2.0])]), "{tool:?}");
    }
}

#[test]
fn input_that_is_not_clear_is_swept() {
    let square = [rectangle([0.0; 2], [4.0; 2])];
    let others = [
        ("shared edge", rectangle([4.0, 1.0], [2.0; 2])),
        ("corner on a corner", rectangle([4.0; 2], [2.0; 2])),
        ("corner nearly on an edge", vec![[4f64.next_up(), 2.0], [6.0, 1.0], [6.0, 3.0]]),
        ("bow tie", vec![[1.0, 1.0], [6.0, 3.0], [6.0, 1.0], [1.0, 3.0]]),
        ("flat triangle", vec![[1.0, 1.0], [3.0, 2.0], [7.0, 4f64.next_up()]]),
        ("crossings by a tip", vec![[4.0 - 1e-9, 2.0], [1e3, 2.0], [1e3, 2.0001]]),
    ];
    for (name, other) in others {
        assert!(!goes_direct(&square, &[other]), "{name}");
    }
}

#[test]
fn crossings_count_against_the_limit() {
    let [a, b] = [rectangle([0.0, 1.0], [3.0, 1.0]), rectangle([1.0, 0.0], [1.0, 3.0])];
    let union = |limit| Engine::new(F64Kernel::new()).with_max_crossings(limit).union(&a, &b);
    assert_eq!(union(4).unwrap().crossings(), 4);
    assert!(matches!(union(3), Err(Error::TooManyCrossings { .. })));
}

#[test]
fn pairs_on_coarse_grids_give_the_same_bits() {
    let (engine, random) = (Engine::new(FixedKernel::<i32>::new()), &mut Random::new(5));
    let plain = engine.clone().with_plain_sweep(true);
    for _ in 0..4000 {
        let (radius, operation) = (random.pick(&[12.0, 30.0, 100.0, 1000.0]), random.pick(&OPERATIONS));
        let [a, b] = [0.0, radius / 3.0].map(|x| {
            Vec::from_iter(
                star(random, [x, 0.0], [3, 7], radius).iter().map(|point| point.map(|value| value as i32)),
            )
        });
        let (ours, theirs) =
            (engine.apply(operation, &a, &b).unwrap(), plain.apply(operation, &a, &b).unwrap());
        assert_eq!(
            (&ours, ours.rounding()),
            (&theirs, theirs.rounding()),
            "{operation:?} of {a:?} and {b:?}"
        );
    }
}

/// A probe that has the input swept, and changes nothing else.
fn swept() -> Probe {
    Probe { slabs: Some(1), ..Probe::default() }
}

fn gives_the_bits_of_the_sweep(subject: Subject) {
    holds_in(Family::SMALL, "direct", subject, 500, |case: &Case| {
        let loaded = case.load();
        for task in OPERATIONS.map(Task::Apply).into_iter().chain([Task::Repair]) {
            assert_eq!(loaded.run(task, Probe::default()), loaded.run(task, swept()), "{task:?}");
        }
        Ok(())
    });
}

for_each_kernel!(gives_the_bits_of_the_sweep);

#[test]
fn exact_results_are_converted_as_those_of_the_sweep() {
    holds_in(Family::SMALL, "direct conversion", Subject::Exact, 900, |case: &Case| {
        let (loaded, task) = (case.load(), Task::Apply(Random::new(case.variant).pick(&OPERATIONS)));
        let [direct, swept] =
            [Probe::default(), swept()].map(|probe| loaded.convert(task, probe, &Target::F64));
        assert_eq!(direct, swept);
        Ok(())
    });
}
