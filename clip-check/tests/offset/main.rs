//! Offsets and Minkowski sums in every kernel.

use clip_check::Subject;
use polysweep::offset::{Cap, Figure, Join, Offset, minkowski_difference, minkowski_sum};
use polysweep::{Engine, Exact, ExactKernel, F64Kernel, FixedKernel, Ratio};

fn square<S: Clone>(low: S, high: S) -> Vec<[S; 2]> {
    [[&low, &low], [&high, &low], [&high, &high], [&low, &high]].map(|point| point.map(S::clone)).into()
}

fn exact(text: &str) -> Exact {
    (&text.parse::<Ratio>().unwrap()).into()
}

const MITRED: Offset = Offset::new().with_join(Join::Mitre);

#[test]
fn generated_cases_satisfy_the_oracle() {
    for (subject, first) in Subject::ALL.into_iter().zip((0..).step_by(1000)) {
        for seed in first..first + 40 {
            if let Err(fault) = clip_check::offset::trial(subject, seed) {
                panic!("{subject:?}, seed {seed}: {fault}");
            }
        }
    }
}

#[test]
fn no_crack_opens_at_a_sudden_taper_or_between_the_pens_of_a_point() {
    let first = clip_check::Random::new(1224).bits();
    for (subject, case) in [(Subject::Exact, 11_165), (Subject::F64, 12_381)] {
        assert_eq!(clip_check::offset::trial(subject, first.wrapping_add(case)), Ok(1));
    }
}

#[test]
fn tapered_line_that_only_repeats_a_point_has_the_caps_of_a_point() {
    let mut figure = Figure::new();
    figure.push_tapered_line([0.0, 1.0, 2.0, 1.0].map(|width| ([0.0, 0.0], width)));
    let grown = Offset::new().with_cap(Cap::Square).apply(&Engine::new(F64Kernel::new()), &figure, 1.0);
    let grown = grown.unwrap();
    assert_eq!((grown.area(), grown.bounds()), (16.0, Some([[-2.0; 2], [2.0; 2]])));
}

#[test]
fn distance_is_in_real_units_on_a_grid() {
    let millimetres = Engine::new(FixedKernel::<i32>::with_unit("0.001".parse().unwrap()).unwrap());
    assert_eq!(MITRED.apply(&millimetres, &square(0, 2000), 0.25).unwrap().to_vec(), [[square(-250, 2250)]]);
    assert!(MITRED.apply(&millimetres, &square(0, 2000), 3e6).is_err());
    assert!(MITRED.apply(&millimetres, &square(0, 2000), -3e6).unwrap().is_empty());
}

#[test]
fn grid_that_is_finer_than_floats_moves_by_one_cell() {
    let (engine, far) = (Engine::new(FixedKernel::<i64>::new()), (1 << 62) + 3);
    assert_eq!(MITRED.apply(&engine, &square(5, far), 1.0).unwrap().to_vec(), [[square(4, far + 1)]]);
}

#[test]
fn exact_kernel_moves_an_upright_edge_by_the_decimal_itself() {
    let grown =
        MITRED.apply(&Engine::new(ExactKernel::new()), &square(exact("1/3"), exact("1")), 0.1).unwrap();
    assert_eq!(grown.to_vec(), [[square(exact("7/30"), exact("1.1"))]]);
}

#[test]
fn exact_minkowski_sum_of_convex_polygons_is_undone_by_the_difference() {
    let engine = Engine::new(ExactKernel::new());
    let triangle = |points: [[&str; 2]; 3]| points.map(|point| point.map(exact));
    let a = triangle([["0", "0"], ["1/3", "1/7"], ["1e-40", "5/11"]]);
    let b = triangle([["1/13", "0"], ["2", "1/17"], ["-1/19", "3"]]);
    let back = minkowski_difference(&engine, &minkowski_sum(&engine, &a, &b).unwrap(), &b).unwrap();
    assert!(!back.is_empty() && engine.xor(&back, &a).unwrap().is_empty());
}
