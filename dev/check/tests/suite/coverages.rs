//! Shared borders are cancelled across polygons and operands, or swept once for both sides. Large rings are swept where
//! the caller has them. None of that changes a bit, however wrong the rings are.

use clip_check::Random;
use polysweep::layers::{How, overlay};
use polysweep::{Engine, Error, F64Kernel, FillRule, Mapped, Operation, Place, Probe, Shape};

type Ring = Vec<[f64; 2]>;

const ROUNDS: usize = 60;
const OPERATIONS: [Operation; 4] =
    [Operation::Union, Operation::Difference, Operation::Intersection, Operation::Xor];
const FILLS: [Option<FillRule>; 6] = [
    None,
    None,
    Some(FillRule::NonZero),
    Some(FillRule::Positive),
    Some(FillRule::Negative),
    Some(FillRule::EvenOdd),
];

/// The squares of a grid, with so many `steps` on each side. Each point has slipped by up to `slip` steps, alike in all
/// rings.
fn districts(random: &mut Random, side: i32, steps: i32, slip: f64) -> Vec<Ring> {
    let seed = random.bits();
    let point = |[x, y]: [i32; 2]| {
        let mut own = Random::new(seed ^ (x * 4096 + y) as u64);
        [x, y].map(|along| f64::from(along) + own.between(-slip, slip))
    };
    let around = |at: i32| {
        let along = at % steps;
        [[along, 0], [steps, along], [steps - along, steps], [0, steps - along]][(at / steps) as usize]
    };
    let district = |cell: i32| {
        (0..4 * steps)
            .map(around)
            .map(|[x, y]| point([cell % side * steps + x, cell / side * steps + y]))
            .collect()
    };
    (0..side * side).map(district).collect()
}

fn reversed(ring: &Ring) -> Ring {
    ring.iter().rev().copied().collect()
}

/// Rings that are missing, there twice, the wrong way round or closed, borders that cross each other, and a lid over many.
fn flawed_sources(random: &mut Random) -> Vec<Shape<f64>> {
    let (side, steps) = random.pick(&[(18, 1), (17, 3), (7, 13), (6, 20)]);
    let (slip, rarity, fill) =
        (random.pick(&[0.3, 0.3, 1.2]), random.pick(&[12, 40, 400]), random.pick(&FILLS));
    let (is_clockwise, count) = (random.one_in(3), random.pick(&[1, 2, 2, 5]));
    let mut source = |_| match if random.one_in(8) { random.pick(&FILLS) } else { fill } {
        Some(rule) => Shape::new().with_fill(rule),
        None => Shape::new(),
    };
    let mut sources = Vec::from_iter((0..count).map(&mut source));
    if random.one_in(2) {
        let [low, high] =
            [0.2, 0.7].map(|share| (share + random.between(0.0, 0.1)) * f64::from(side * steps));
        let lid = vec![[low, low], [high, low], [high, high], [low, high]];
        sources[0].push_ring(if random.one_in(2) { reversed(&lid) } else { lid });
    }
    for ring in districts(random, side, steps, slip) {
        let ring = if is_clockwise { reversed(&ring) } else { ring };
        let copies = match random.below(rarity) {
            0 => vec![],
            1 => vec![ring.clone(), ring],
            2 => vec![reversed(&ring), ring],
            3 => vec![reversed(&ring)],
            4 => vec![[&ring[..], &ring[..1]].concat()],
            5 => vec![[&ring[..], &ring[..]].concat()],
            _ => vec![ring],
        };
        copies.into_iter().for_each(|ring| sources[random.below(count)].push_ring(ring));
    }
    sources
}

#[test]
fn flawed_coverages_give_the_plain_sweeps_bits() {
    let (engine, random) = (Engine::new(F64Kernel::new()), &mut Random::new(28));
    let forced = Probe { shed: Some(true), borrows: true, slabs: Some(2), ..Probe::default() };
    for round in 0..ROUNDS {
        let sources = flawed_sources(random);
        let operation = if random.one_in(2) { Operation::Union } else { random.pick(&OPERATIONS) };
        let plain = engine.clone().with_plain_sweep(true).apply_all(operation, &sources).unwrap();
        let copied = sources.iter().map(|source| Mapped::new(source, f64::clone));
        assert!(engine.apply_all(operation, &sources).unwrap() == plain, "borrowed, round {round}");
        assert!(engine.apply_all(operation, copied).unwrap() == plain, "copied, round {round}");
        assert!(
            engine.clone().with_probe(forced).apply_all(operation, &sources).unwrap() == plain,
            "forced, round {round}"
        );
    }
}

#[test]
fn borders_that_are_swept_once_give_the_plain_sweeps_faces() {
    let (engine, random) = (Engine::new(F64Kernel::new()), &mut Random::new(29));
    let staying = Probe { shed: Some(true), stays: true, ..Probe::default() };
    for round in 0..ROUNDS / 2 {
        let sources = flawed_sources(random);
        let plain = engine.clone().with_plain_sweep(true).faces(&sources).unwrap();
        let copied = sources.iter().map(|source| Mapped::new(source, f64::clone));
        assert!(engine.faces(&sources).unwrap() == plain, "borrowed, round {round}");
        assert!(engine.faces(copied).unwrap() == plain, "copied, round {round}");
        for (borrows, slabs) in [(false, Some(3)), (true, None), (true, Some(4))] {
            let forced = engine.clone().with_probe(Probe { borrows, slabs, ..staying });
            assert!(forced.faces(&sources).unwrap() == plain, "{borrows} {slabs:?}, round {round}");
        }
    }
}

#[test]
fn overlay_of_two_coverages_gives_the_plain_sweeps_rows() {
    let random = &mut Random::new(6);
    let mut layers = [districts(random, 9, 14, 0.3), districts(random, 30, 1, 0.3)];
    layers[1].iter_mut().flatten().for_each(|point| *point = point.map(|along| 4.1 * along + 0.5));
    // This one overlaps four others, so its rows come from a sweep of their own.
    layers[0].push(vec![[20.0, 20.0], [35.0, 21.0], [34.0, 36.0], [19.0, 35.0]]);
    for how in [How::Intersection, How::Union, How::Difference] {
        let [usual, plain] = [false, true].map(|plain| {
            overlay(&Engine::new(F64Kernel::new()).with_plain_sweep(plain), &layers, how).unwrap()
        });
        assert!(usual == plain && !usual.is_empty(), "{how:?}");
    }
}

#[test]
fn overlay_does_not_pay_for_a_scribble_outside_its_rows() {
    let random = &mut Random::new(8);
    let mut scribble =
        Vec::from_iter((0..400).map(|_| [random.between(100.0, 200.0), random.between(0.0, 30.0)]));
    scribble.extend([[100.0, 20.0], [5.0, 20.0], [5.0, 10.0], [100.0, 10.0]]);
    let layers = [districts(random, 30, 1, 0.3), vec![scribble]];
    let rows =
        overlay(&Engine::new(F64Kernel::new()).with_max_crossings(1000), &layers, How::Intersection).unwrap();
    assert!(rows.len() > 250 && rows.rows().crossings() < 200, "{} {}", rows.len(), rows.rows().crossings());
}

/// Long rings that start anywhere. Some are closed, some repeat a point, and some have too few points for any area.
fn islands(random: &mut Random) -> Vec<Vec<Ring>> {
    let mut island = |at: usize| {
        let (centre, count) =
            ([(); 2].map(|()| random.between(0.0, 100.0)), [0, 1, 2, 400, 399, 401][at % 6]);
        let mut ring = Vec::from_iter((0..count).map(|step| {
            let (sine, cosine) =
                (at as f64 + std::f64::consts::TAU * f64::from(step) / f64::from(count)).sin_cos();
            let radius = random.between(5.0, 5.3);
            [centre[0] + radius * cosine, centre[1] + radius * sine]
        }));
        match at % 5 {
            0 => ring.extend(ring.first().copied()),
            1 if count > 0 => ring.insert(0, ring[0]),
            2 if count > 9 => ring.insert(9, ring[9]),
            _ => {}
        }
        vec![ring]
    };
    (0..60).map(&mut island).collect()
}

#[test]
fn long_rings_that_stay_with_the_caller_give_the_bits_of_a_copy() {
    let (engine, random) = (Engine::new(F64Kernel::new()), &mut Random::new(7));
    let [a, mut b] = [(); 2].map(|()| islands(random));
    for operation in OPERATIONS {
        let copied = engine.apply(operation, &Mapped::new(&a, f64::clone), &b).unwrap();
        for threads in [1, 2] {
            assert!(
                engine.clone().with_threads(threads).apply(operation, &a, &b).unwrap() == copied,
                "{operation:?}"
            );
        }
    }
    b[40][0][7][0] = f64::INFINITY;
    let Err(Error::NotFinite { place, .. }) = engine.union(&a, &b) else { panic!() };
    assert!(matches!(place, Place { source: 1, ring: 40, vertex: 7, .. }), "{place:?}");
}

#[test]
fn borders_between_operands_reach_the_sweep_only_near_the_rim() {
    let random = &mut Random::new(3);
    // Borders that slip this far cross themselves, so no ring is simple, and each that is swept shows in the count.
    let districts = districts(random, 20, 15, 1.2);
    let [a, b] = [0, 1]
        .map(|first| Vec::from_iter(districts.iter().skip(first).step_by(2).map(|ring| vec![ring.clone()])));
    let [all, some] = [Some(false), None].map(|shed| {
        Engine::new(F64Kernel::new()).with_probe(Probe { shed, ..Probe::default() }).union(&a, &b).unwrap()
    });
    assert!(all == some);
    assert!(2 * some.crossings() < all.crossings(), "{} of {}", some.crossings(), all.crossings());
}

#[test]
fn island_that_two_operands_wind_in_opposite_ways_stays() {
    let mut a = Vec::from_iter(districts(&mut Random::new(4), 20, 3, 0.3).into_iter().map(|ring| vec![ring]));
    let (island, engine) = (a[105].clone(), Engine::new(F64Kernel::new()));
    let mut at = 0..;
    a.retain(|_| {
        at.next().is_some_and(|at| at == 105 || !(4..7).contains(&(at % 20)) || !(4..7).contains(&(at / 20)))
    });
    let union = engine.union(&a, &reversed(&island[0])).unwrap();
    assert_eq!(Vec::from_iter(union.iter().map(|polygon| polygon.rings().len())), [2, 1]);
}

#[test]
fn fault_in_a_ring_that_would_be_dropped_is_named() {
    let mut map =
        Vec::from_iter(districts(&mut Random::new(5), 30, 1, 0.3).into_iter().map(|ring| vec![ring]));
    map[3].clear();
    map[4][0].clear();
    map[500][0][2][1] = f64::NAN;
    let (engine, window) = (Engine::new(F64Kernel::new()), [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]]);
    for operation in OPERATIONS {
        let Err(Error::NotFinite { place, .. }) = engine.apply(operation, &window, &map) else {
            panic!("{operation:?}")
        };
        assert!(matches!(place, Place { source: 1, ring: 499, vertex: 2, .. }), "{place:?}");
    }
}
