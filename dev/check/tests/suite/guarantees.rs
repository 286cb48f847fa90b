//! Guarantees 1 to 5 as properties. The sixth is in `work` and `large`.

use clip_check::{
    Case, Family, Fault, Outcome, Random, Scene, Subject, Task, check_conversion, check_repeat, trial,
    validate,
};
use polysweep::{Engine, F64Kernel, FixedKernel, Mapped, Operation, Probe, Rounding};

use crate::property::{holds, holds_in};

for_each_kernel!(
    total,
    valid,
    accurate,
    faithful,
    deterministic,
    all_hold_in_conversions,
    all_hold_on_hundreds_of_edges,
    sweep_keeps_its_invariants_after_every_event,
);

fn each_result(case: &Case, check: impl Fn(Task, &Outcome) -> Result<(), Fault>) -> Result<(), Fault> {
    let loaded = case.load();
    Task::all(case.variant).into_iter().try_for_each(|task| {
        check(task, &loaded.run(task, Probe::default())?).map_err(|fault| fault.during(task))
    })
}

fn any_task(case: &Case) -> Task {
    Random::new(case.variant).pick(&Task::all(case.variant))
}

/// A trial takes every path, the forced ones too, and counts a refusal or a panic as a fault.
fn total(subject: Subject) {
    holds("total", subject, 300, |case| trial(case).map(|tally| assert!(tally.operations >= 7)));
}

fn valid(subject: Subject) {
    holds("valid", subject, 600, |case| each_result(case, |_, outcome| validate(outcome)));
}

fn accurate(subject: Subject) {
    holds("accurate", subject, 200, |case| {
        let scene = Scene::of(case);
        each_result(case, |task, outcome| {
            scene.check_accuracy(&|cover| task.label(cover, case.sources.len()), outcome)
        })
    });
}

fn faithful(subject: Subject) {
    holds("faithful", subject, 200, |case| {
        let scene = Scene::of(case);
        each_result(case, |_, outcome| scene.check_faithfulness(outcome))
    });
}

fn deterministic(subject: Subject) {
    holds("deterministic", subject, 400, |case| {
        let (scene, loaded, task) = (Scene::of(case), case.load(), any_task(case));
        let outcome = loaded.run(task, Probe::default())?;
        [(2, false), (3, true), (1, true), (40, false)].into_iter().try_for_each(|(slabs, shed)| {
            let probe =
                Probe { slabs: Some(slabs), shed: Some(shed), borrows: slabs == 1, ..Probe::default() };
            check_repeat(&scene, &*loaded, (task, probe), &outcome).map(drop)
        })
    });
}

fn all_hold_in_conversions(subject: Subject) {
    holds("conversions", subject, 400, |case| {
        let (loaded, run) = (case.load(), (any_task(case), Probe::default()));
        check_conversion(case, &*loaded, run, &loaded.run(run.0, run.1)?, case.variant).map(drop)
    });
}

fn all_hold_on_hundreds_of_edges(subject: Subject) {
    holds_in(Family::LARGE, "large", subject, 12, |case| {
        let (scene, loaded) = (Scene::of(case), case.load());
        [Task::Faces, any_task(case)].into_iter().try_for_each(|task| {
            let outcome = loaded.run(task, Probe::default())?;
            scene.check(task, &outcome)?;
            let probe =
                Probe { slabs: Some(5), shed: Some(case.variant.is_multiple_of(2)), ..Probe::default() };
            check_repeat(&scene, &*loaded, (task, probe), &outcome).map(drop)
        })
    });
}

/// The assertions are the engine's own, in `sweep/invariants.rs`.
fn sweep_keeps_its_invariants_after_every_event(subject: Subject) {
    holds("invariants", subject, 150, |case| {
        let slabs = Some(1 + case.variant as usize % 3);
        validate(
            &case.load().run(any_task(case), Probe { slabs, check_invariants: true, ..Probe::default() })?,
        )
    });
}

/// There are enough vertices for every stage to be shared, and the grid is coarse enough for snapping.
#[test]
fn deterministic_on_real_threads() {
    let random = &mut Random::new(5);
    let mut disc = |number| {
        let [x, y] = [(); 2].map(|()| random.between(0.0, 140.0));
        let radius = if number % 97 == 0 { 0.0 } else { 1.0 };
        let turns = (0..12).map(|at| f64::from(at) / 2.0);
        turns.map(|turn| [x + radius * turn.cos(), y + radius * turn.sin()]).collect::<Vec<_>>()
    };
    let discs: Vec<_> = (0..5500).map(&mut disc).collect();
    let on = |threads| {
        let (floats, grid) = (Engine::new(F64Kernel::new()), Engine::new(FixedKernel::<i32>::new()));
        let on_grid = discs.iter().map(|disc| Mapped::new(disc, |value: &f64| (value * 300.0) as i32));
        let both = || (floats.faces(&discs).unwrap(), grid.apply_all(Operation::Xor, on_grid).unwrap());
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(both)
    };
    let alone = on(1);
    assert!(alone.0.len() > discs.len() && alone.1.rounding() == Rounding::Snapped);
    assert!(on(2) == alone && on(7) == alone);
}

/// Any two of the edges through a crossing may be the ones that compute it, and a level edge lends it its y.
#[test]
fn deterministic_in_the_sign_of_a_zero() {
    let (engine, random) = (Engine::new(F64Kernel::new()), &mut Random::new(6));
    for _ in 0..300 {
        let mut blades = vec![[[-9.0, -0.0], [9.0, -0.0], [0.0, -9.0]]];
        blades.extend((0..3).map(|_| {
            let [x, y] = [random.whole(-4, 4), random.whole(1, 5)].map(f64::from);
            [[-x, -y], [x + 1.0, y], [x + 2.0, y]]
        }));
        let in_slabs = |slabs| {
            let probe = Probe { slabs: Some(slabs), ..Probe::default() };
            Outcome::of_faces::<F64Kernel>(&engine.clone().with_probe(probe).faces(&blades).unwrap())
        };
        assert!([2, 5, 40].map(in_slabs).iter().all(|outcome| *outcome == in_slabs(1)), "{blades:?}");
    }
}

/// Cases that the soak needed long to find. Each says in its first line what it guards.
#[test]
fn all_hold_in_the_saved_cases() {
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let case: Case = std::fs::read_to_string(&path).unwrap().parse().unwrap();
        assert_eq!(trial(&case).err(), None, "{}", path.display());
    }
}
