//! Many small rings: clusters that are solved by themselves, and faces that are traced during the sweep, give the plain
//! sweep's bits in its order.

use std::f64::consts::TAU;

use clip_check::Random;
use polysweep::{Engine, Error, F64Kernel, FixedKernel, Kernel, Mapped, Operation, Probe, Region, Rounding};

use crate::direct::Watched;

type Polygons = Vec<Vec<Vec<[f64; 2]>>>;

const ROUNDS: usize = 60;
const OPERATIONS: [Operation; 4] =
    [Operation::Union, Operation::Difference, Operation::Intersection, Operation::Xor];

fn star(random: &mut Random, [x, y]: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let (count, phase) = (random.whole(3, 7), random.between(0.0, TAU));
    let corner = |at: i32| {
        let ((sin, cos), reach) =
            ((phase + TAU * f64::from(at) / f64::from(count)).sin_cos(), radius * random.between(0.6, 1.0));
        [x + reach * cos, y + reach * sin]
    };
    (0..count).map(corner).collect()
}

/// Pairs of stars in the cells of a grid. All have one of a few designs, so their crossings are level with each other.
/// One in `rarity` is not clear: a triangle runs through it, or all but touches its corner.
fn scene(random: &mut Random, side: i32, radius: f64, rarity: usize) -> [Polygons; 2] {
    let designs =
        Vec::from_iter((0..5).map(|_| [0.0, 0.4].map(|shift| star(random, [shift * radius; 2], radius))));
    let mut scene = [Vec::new(), Vec::new()];
    for cell in 0..side * side {
        let shift = [cell / side, cell % side].map(|step| 5.0 * radius * f64::from(step));
        let rings = random
            .pick(&designs)
            .map(|ring| Vec::from_iter(ring.iter().map(|[x, y]| [x + shift[0], y + shift[1]])));
        if random.one_in(rarity) {
            let ([x, y], length) = (rings[0][0], random.pick(&[1.0, 9.0]) * radius);
            let needle = [[-1.0, -0.3], [1.0, 0.3], [random.between(0.0, 1.0), 0.4]];
            scene[1].push(vec![needle.map(|[dx, dy]| [x + dx * length, y + dy * length]).to_vec()]);
        }
        scene
            .iter_mut()
            .zip(rings)
            .filter(|_| !random.one_in(6))
            .for_each(|(polygons, ring)| polygons.push(vec![ring]));
    }
    scene
}

/// Asserts that the shortcuts agree with the plain sweep, on borrowed and on copied rings, and gives the rounding.
fn agreed<K: Kernel<Scalar: polysweep::Coordinate + Copy> + Clone>(
    engine: &Engine<K>,
    operation: Operation,
    scene: &[Polygons; 2],
    convert: fn(f64) -> K::Scalar,
) -> Rounding {
    let ring = |ring: &Vec<[f64; 2]>| Vec::from_iter(ring.iter().map(|point| point.map(convert)));
    let [a, b] = scene
        .each_ref()
        .map(|own| Vec::from_iter(own.iter().map(|rings| Vec::from_iter(rings.iter().map(ring)))));
    let plain = engine.clone().with_plain_sweep(true).apply(operation, &a, &b).unwrap();
    let is_plain = |own: Result<Region<K::Scalar>, Error>| {
        own.is_ok_and(|own| own == plain && own.rounding() == plain.rounding())
    };
    assert!(is_plain(engine.apply(operation, &a, &b)), "borrowed, {operation:?}");
    assert!(
        is_plain(engine.apply(operation, &Mapped::new(&a, K::Scalar::clone), &b)),
        "copied, {operation:?}"
    );
    for probe in [
        Probe { slabs: Some(3), shed: Some(true), borrows: true, ..Probe::default() },
        Probe { slabs: Some(1), ..Probe::default() },
        Probe { slabs: Some(4), ..Probe::default() },
    ] {
        assert!(
            is_plain(engine.clone().with_probe(probe).apply(operation, &a, &b)),
            "{probe:?}, {operation:?}"
        );
    }
    plain.rounding()
}

#[test]
fn scenes_of_floats_give_the_plain_sweeps_bits() {
    let (engine, random) = (Engine::new(F64Kernel::new()), &mut Random::new(1));
    let snapped = (0..ROUNDS).filter(|_| {
        let (operation, rarity) = (random.pick(&OPERATIONS), random.pick(&[8, 50, 5000]));
        agreed(&engine, operation, &scene(random, 13, 1.0, rarity), |value| value) == Rounding::Snapped
    });
    assert!(snapped.count() > ROUNDS / 10);
}

#[test]
fn scenes_on_coarse_grids_give_the_plain_sweeps_bits() {
    let (engine, random) = (Engine::new(FixedKernel::<i32>::new()), &mut Random::new(2));
    let snapped = (0..ROUNDS).filter(|_| {
        let (operation, rarity, radius) =
            (random.pick(&OPERATIONS), random.pick(&[8, 50, 5000]), random.pick(&[20.0, 60.0, 3000.0]));
        agreed(&engine, operation, &scene(random, 13, radius, rarity), |value| value.floor() as i32)
            == Rounding::Snapped
    });
    assert!(snapped.count() > ROUNDS / 10);
}

#[test]
fn clear_clusters_need_no_sweep() {
    let ([a, b], engine) = (scene(&mut Random::new(3), 20, 1.0, usize::MAX), Engine::new(Watched::default()));
    for operation in OPERATIONS {
        let region = engine.apply(operation, &a, &b).unwrap();
        assert!(region.len() > 100 && region.crossings() > 400);
    }
    assert_eq!(engine.kernel().questions(), 0);
}

#[test]
fn crossings_of_clusters_and_of_the_rest_count_together_against_the_limit() {
    let [a, b] = scene(&mut Random::new(4), 16, 1.0, 10);
    let xor = |limit| Engine::new(F64Kernel::new()).with_max_crossings(limit).xor(&a, &b);
    let all = Engine::new(F64Kernel::new()).with_plain_sweep(true).xor(&a, &b).unwrap().crossings();
    assert_eq!(xor(all).unwrap().crossings(), all);
    for limit in [all - 1, all / 2, 0] {
        assert!(matches!(xor(limit), Err(Error::TooManyCrossings { limit: named, .. }) if named == limit));
    }
}

#[test]
fn faces_that_were_traced_early_keep_their_labels_and_their_order() {
    let ([a, b], engine) = (scene(&mut Random::new(5), 40, 1.0, 500), Engine::new(F64Kernel::new()));
    let [ours, plain] = [false, true]
        .map(|is_plain| engine.clone().with_plain_sweep(is_plain).faces(a.iter().chain(&b)).unwrap());
    assert!(ours == plain && ours.points().len() > 20_000);
}

#[test]
fn holes_that_fan_out_from_one_point_are_relinked_in_the_sweeps_order() {
    let fan = |at: f64| vec![[0.0, 0.0], [30.0 * at - 50.0, 60.0], [30.0 * at - 30.0, 60.0]];
    let plate = vec![
        vec![[-100.0, -100.0], [100.0, -100.0], [100.0, 100.0], [-100.0, 100.0]],
        fan(0.0),
        fan(1.0),
        fan(2.0),
    ];
    let needle = vec![[70.0, -50.0], [170.0, -49.0], [270.0, -49.0]];
    let below = vec![[0.0, 0.0], [-10.0, -40.0], [10.0, -40.0]];
    for tools in [vec![vec![needle.clone()]], vec![vec![needle], vec![below]]] {
        let engine = Engine::new(FixedKernel::<i32>::new());
        let rounding =
            agreed(&engine, Operation::Difference, &[vec![plate.clone()], tools], |value| value as i32);
        assert_eq!(rounding, Rounding::Snapped);
    }
}
