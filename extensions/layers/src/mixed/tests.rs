//! Known results. The oracle in `dev/check` judges generated ones, for every kernel.

use clip_core::Operation::{Difference, Intersection, Union, Xor};
use clip_core::{Engine, Error, Operation, Rounding, Shape};
use kernel_f64::{F32Kernel, F64Kernel};
use kernel_fixed::FixedKernel;

use super::{Mending, Mixed, MixedSide, apply, clip, dissolve, draft, mend, overlay, settle, simplify};
use crate::{Heights, How};

type Xy = [f64; 2];

fn engine() -> Engine<F64Kernel> {
    Engine::new(F64Kernel::new())
}

fn ring(points: &[[i32; 2]]) -> Mixed<f64> {
    let mut shape = Shape::new();
    shape.push_ring(floats(points));
    shape.into()
}

fn square(x: i32, y: i32) -> Mixed<f64> {
    ring(&[[x, y], [x + 2, y], [x + 2, y + 2], [x, y + 2]])
}

fn floats(points: &[[i32; 2]]) -> Vec<Xy> {
    points.iter().map(|point| point.map(f64::from)).collect()
}

fn lines(all: &[&[[i32; 2]]]) -> Mixed<f64> {
    Mixed::new().with_lines(all.iter().map(|line| floats(line)))
}

fn points(all: &[[i32; 2]]) -> Mixed<f64> {
    Mixed::new().with_points(floats(all))
}

fn run(operation: Operation, a: &Mixed<f64>, b: &Mixed<f64>) -> Mixed<f64> {
    apply(&engine(), operation, a, b).unwrap()
}

/// A walk of short steps that depends on `seed` alone.
fn wander(seed: u32, steps: u32) -> Vec<Xy> {
    let turn = |at: u32| f64::from(seed) + 2.0 * (f64::from(at) * 0.37 + f64::from(seed * seed)).sin();
    let start = [f64::from(seed % 7), f64::from(seed % 5)];
    let step = |here: &mut Xy, at| {
        Some(std::mem::replace(here, [here[0] + turn(at).cos(), here[1] + turn(at).sin()]))
    };
    (0..steps).scan(start, step).collect()
}

#[test]
fn squares_that_touch_meet_in_a_line_or_a_point() {
    assert_eq!(run(Intersection, &square(0, 0), &square(2, 1)), lines(&[&[[2, 1], [2, 2]]]));
    assert_eq!(run(Intersection, &square(0, 0), &square(2, 2)), points(&[[2, 2]]));
}

#[test]
fn bow_tie_touches_with_the_crossing_at_its_waist() {
    let ties = [ring(&[[-2, -1], [2, 1], [2, -1], [-2, 1]]), ring(&[[-1, -2], [1, 2], [-1, 2], [1, -2]])];
    assert_eq!(run(Intersection, &ties[0], &ties[1]), points(&[[0, 0]]));
}

#[test]
fn lines_keep_their_direction_and_end_where_anything_meets_them() {
    let (road, lane) = (lines(&[&[[4, 0], [2, 0], [0, 0]]]), lines(&[&[[1, -1], [1, 1]]]));
    assert_eq!(run(Difference, &road, &lane), lines(&[&[[4, 0], [2, 0], [1, 0]], &[[1, 0], [0, 0]]]));
    assert_eq!(
        run(Xor, &road, &lines(&[&[[3, 0], [5, 0]]])),
        lines(&[&[[3, 0], [2, 0], [0, 0]], &[[4, 0], [5, 0]]])
    );
    let noded: [&[_]; 4] =
        [&[[4, 0], [2, 0], [1, 0]], &[[1, 0], [0, 0]], &[[1, -1], [1, 0]], &[[1, 0], [1, 1]]];
    assert_eq!(run(Union, &road, &lane), lines(&noded));
}

#[test]
fn crossing_on_a_shared_stretch_is_no_point_of_its_own() {
    let road = lines(&[&[[0, 0], [4, 0]]]);
    let found = run(Intersection, &lines(&[&[[0, 0], [4, 0]], &[[1, -1], [1, 1]]]), &road);
    assert_eq!(found, lines(&[&[[0, 0], [1, 0]], &[[1, 0], [4, 0]]]));
}

#[test]
fn border_within_a_mask_leaves_no_vertex() {
    let (road, mask) = ([lines(&[&[[1, 1], [9, 1]]])], [square(0, 0), square(2, 0)]);
    assert_eq!(clip(&engine(), &road, &mask).unwrap(), [lines(&[&[[1, 1], [4, 1]]])]);
}

#[test]
fn line_that_leaves_an_area_ends_at_a_vertex_of_it_after_rounding() {
    let united = run(Union, &ring(&[[0, 0], [7, 0], [0, 3]]), &lines(&[&[[1, 1], [9, 4]]]));
    let start = united.lines()[0][0];
    assert!(united.area().polygons().flatten().flatten().any(|vertex| *vertex == start));
    assert_eq!((united.vertex_count(), united.rounding()), (6, Rounding::Nearest));
}

#[test]
fn tangle_on_a_coarse_grid_needs_no_more_noding() {
    let tangle = Mixed::new().with_lines((0..30).map(|seed| wander(seed, 40)));
    let grid = Engine::new(FixedKernel::<i32>::new());
    let noded = run(Union, &tangle, &square(1, 1)).convert(&engine(), grid.kernel()).unwrap();
    let again = apply(&grid, Union, &noded, &Mixed::new()).unwrap();
    assert_eq!((noded.rounding(), again.rounding()), (Rounding::Snapped, Rounding::Exact));
    assert_eq!(again, noded);
}

#[test]
fn copies_of_a_route_and_a_pile_of_masks_change_nothing() {
    let route = Mixed::new().with_lines([wander(3, 30)]);
    assert_eq!(
        dissolve(&engine(), &vec![route.clone(); 3000], &[0; 3000]).unwrap(),
        [run(Union, &route, &route)]
    );
    let clipped = clip(&engine(), std::slice::from_ref(&route), &vec![square(1, 1); 300]).unwrap();
    assert_eq!(clipped, [run(Intersection, &route, &square(1, 1))]);
    assert!(!clipped[0].is_empty());
}

#[test]
fn trees_lonely_edges_and_dropped_copies_change_nothing() {
    let (engine, routes) = (engine(), |from: u32| (from..from + 12).map(|seed| wander(seed, 25)));
    let stairs = |line: Vec<Xy>| Vec::from_iter(line.into_iter().map(|point| point.map(f64::round)));
    let copies = routes(3).map(|line| Vec::from_iter(line.into_iter().rev().take(9)));
    let a = square(1, 1).with_lines(routes(0).chain(copies).chain(routes(0).map(stairs)));
    let b = square(2, 3)
        .with_lines(routes(9).chain(routes(6).map(stairs)))
        .with_points(routes(2).flat_map(stairs));
    for operation in [Union, Intersection, Difference, Xor] {
        let quick = [&a, &b].map(|own| MixedSide::united(&engine, &mut [own].into_iter()).unwrap());
        let mut plain = [&a, &b].map(|own| MixedSide::apart(engine.kernel(), &mut [own].into_iter()));
        plain.iter_mut().for_each(|side| side.few = usize::MAX);
        assert!(quick[0].lonely_edges(&engine).unwrap().contains(&true));
        let [quick, plain] = [&quick, &plain]
            .map(|sides| draft(&engine, operation, sides.each_ref(), Mixed::new()).unwrap().mixed);
        assert!(quick == plain && quick.lines().len() > 20, "{operation:?}");
    }
}

#[test]
fn overlay_has_a_row_for_each_pair_that_meets_and_then_the_remainders() {
    let (first, second) =
        ([square(0, 0), lines(&[&[[3, 1], [6, 1]]])], [square(2, 0), points(&[[5, 1], [9, 9]])]);
    let found = overlay(&engine(), [&first, &second], How::Union).unwrap();
    let row =
        |row: usize| ([0, 1].map(|layer| found.feature(row, layer)), found.rows()[row].dimension().unwrap());
    let (a, b) = (Some(0), Some(1));
    let due = [
        ([a, a], 1),
        ([b, a], 1),
        ([b, b], 0),
        ([a, None], 2),
        ([b, None], 1),
        ([None, a], 2),
        ([None, b], 0),
    ];
    assert_eq!(Vec::from_iter((0..found.len()).map(row)), due);
}

#[test]
fn errors_name_the_vertex_and_the_limit() {
    let bad = square(0, 0).with_lines([[[0.0, 0.0], [f64::NAN, 1.0]]]);
    let Err(Error::NotFinite { place, .. }) = apply(&engine(), Union, &Mixed::new(), &bad) else { panic!() };
    assert_eq!([place.source, place.ring, place.vertex], [1, 1, 1]);
    let tangle = Mixed::new().with_lines((0..9).map(|seed| wander(seed, 20)));
    let limited = apply(&engine().with_max_crossings(3), Union, &tangle, &Mixed::new());
    assert!(matches!(limited, Err(Error::TooManyCrossings { limit: 3, .. })));
}

#[test]
fn mending_keeps_or_drops_a_spike() {
    let spiked = ring(&[[0, 0], [2, 0], [2, 2], [3, 3], [2, 2], [0, 2]]);
    assert_eq!(
        mend(&engine(), &spiked, Mending::Linework).unwrap(),
        square(0, 0).with_lines([floats(&[[2, 2], [3, 3]])])
    );
    assert_eq!(mend(&engine(), &spiked, Mending::Structure { keeps_collapsed: true }).unwrap(), square(0, 0));
}

#[test]
fn simplified_lines_share_their_stretch_and_pass_what_is_in_the_way() {
    let given = [
        lines(&[&[[0, 9], [0, 0], [10, 1], [20, 0], [30, 6], [40, 0]]]),
        lines(&[&[[40, 0], [30, 6], [20, 0], [10, 1], [0, 0], [0, -9]]]),
        lines(&[&[[30, 4], [31, -4], [30, -9]]]),
    ];
    let due = [
        lines(&[&[[0, 9], [0, 0], [20, 0], [30, 6], [40, 0]]]),
        lines(&[&[[40, 0], [30, 6], [20, 0], [0, 0], [0, -9]]]),
        lines(&[&[[30, 4], [30, -9]]]),
    ];
    assert_eq!(simplify(&engine(), &given, 3.0).unwrap(), due);
    assert!(simplify(&engine(), &given, 50.0).unwrap()[0].lines()[0].contains(&[30.0, 6.0]));
}

#[test]
fn simplifying_a_tangle_makes_no_lines_meet_that_did_not() {
    let given =
        Vec::from_iter((0..24).map(|seed| Mixed::new().with_lines([wander(seed, 30)])).chain([square(9, 9)]));
    for tolerance in [0.3, 2.0, 40.0] {
        let thin = simplify(&engine(), &given, tolerance).unwrap();
        let [before, after] =
            [&given, &thin].map(|own| overlay(&engine(), [own, own], How::Intersection).unwrap());
        let pairs = |own: &crate::Overlay<_>| Vec::from_iter(own.features(0).zip(own.features(1)));
        assert!(pairs(&after).iter().all(|pair| pairs(&before).contains(pair)));
        assert!(thin.iter().map(Mixed::vertex_count).sum::<usize>() < 500);
    }
}

#[test]
fn heights_follow_their_own_edge_and_meet_half_way_at_a_corner() {
    let heights = |path: &[[i32; 3]]| {
        let mut own = Heights::new();
        own.push(path.iter().map(|vertex| vertex.map(f64::from)).map(|[x, y, z]| ([x, y], [z, f64::NAN])));
        own
    };
    let (road, bridge) = (heights(&[[0, 0, 0], [4, 0, 8]]), heights(&[[1, -1, 20], [1, 3, 20]]));
    let carry = |path: &[[i32; 2]]| {
        Vec::from_iter(Heights::carry(&[&road, &bridge], &floats(path), 0.0).iter().map(|own| own[0]))
    };
    assert_eq!([carry(&[[0, 0], [1, 0]]), carry(&[[1, 0], [1, 3]])], [[0.0, 2.0], [20.0, 20.0]]);
    assert_eq!([carry(&[[1, 0]]), carry(&[[9, 9]])], [[11.0], [12.0]]);
    assert_eq!(carry(&[[1, 0], [4, 0], [4, 3], [1, 3], [1, 0]]), [11.0, 8.0, 14.0, 20.0, 11.0]);
    let circuit = heights(&[[0, 0, 0], [2, 0, 1], [0, 2, 2], [0, 0, 3]]);
    assert_eq!(
        Heights::carry(&[&circuit], &floats(&[[0, 0], [2, 0], [0, 2], [0, 0]]), 0.0)
            .iter()
            .map(|own| own[0])
            .collect::<Vec<_>>(),
        [0.0, 1.0, 2.0, 3.0]
    );
}

#[test]
fn last_resort_gives_a_result_that_needs_no_more_noding() {
    let (engine, nothing, mut area) = (Engine::new(F32Kernel::new()), Mixed::new(), Shape::new());
    area.push_ring([[0.3, -1.0], [2.0, -1.0], [0.35, 2.0]]);
    let ray = |at: u8| [[-1.0, 0.1 + f32::from(at) * 1e-7], [1.1, 0.7 - f32::from(at * at) * 3e-8]];
    let fan = Mixed::from(area.clone()).with_lines((0..12).map(ray));
    let sides = [&fan, &nothing].map(|own| MixedSide::apart(engine.kernel(), &mut [own].into_iter()));
    let drafted = draft(&engine, Operation::Union, sides.each_ref(), area.into()).unwrap();

    let settled = settle(&engine, drafted, 0).unwrap();
    assert_eq!(settled.rounding(), Rounding::LastResort);
    let again = apply(&engine, Operation::Union, &settled, &nothing).unwrap();
    assert_eq!((again.rounding(), &again), (Rounding::Exact, &settled));
    assert!(settled.lines().iter().flatten().any(|&[x, _]| x == -1.0) && settled.has_area());
}
