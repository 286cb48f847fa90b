use polysweep::FlawKind::{self, *};

use crate::{engine, rectangle, square};

fn flaw(polygons: &[&[Vec<[f64; 2]>]]) -> Option<(FlawKind, [f64; 2])> {
    engine().find_flaw(polygons).unwrap().map(|flaw| (flaw.kind, flaw.point))
}

#[test]
fn rings_may_touch_at_points() {
    let notch = vec![[0.0, 5.0], [2.0, 4.0], [2.0, 6.0]];
    assert_eq!(
        flaw(&[&[square(0.0, 10.0), notch, square(4.0, 6.0), square(6.0, 8.0)], &[square(10.0, 11.0)]]),
        None
    );
    assert_eq!(flaw(&[&[square(0.0, 10.0), square(1.0, 9.0)], &[square(2.0, 3.0)]]), None);
    assert_eq!(flaw(&[]), None);
}

#[test]
fn each_kind_of_flaw_is_found_where_it_is() {
    let shell = || square(0.0, 10.0);
    let pinched = vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 0.0], [0.0, 4.0]];
    let spiked = vec![[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [9.0, 9.0], [4.0, 4.0], [0.0, 4.0]];
    let across = vec![[0.0, 5.0], [5.0, 3.0], [10.0, 5.0], [5.0, 7.0]];
    let through_corners = vec![[10.0, 0.0], [12.0, 5.0], [10.0, 10.0], [8.0, 5.0]];
    assert_eq!(flaw(&[&[vec![[1.0, 1.0], [2.0, 2.0], [1.0, 1.0]]]]), Some((TooFewPoints, [1.0, 1.0])));
    assert_eq!(flaw(&[&[pinched]]), Some((SelfIntersection, [2.0, 0.0])));
    assert_eq!(flaw(&[&[spiked]]), Some((SelfIntersection, [4.0, 4.0])));
    assert_eq!(flaw(&[&[shell()], &[square(5.0, 15.0)]]), Some((RingsCross, [10.0, 5.0])));
    assert_eq!(flaw(&[&[shell()], &[through_corners]]), Some((RingsCross, [10.0, 0.0])));
    assert_eq!(flaw(&[&[shell()], &[rectangle(10.0, 2.0, 11.0, 3.0)]]), Some((RingsOverlap, [10.0, 2.0])));
    assert_eq!(flaw(&[&[shell(), square(11.0, 12.0)]]), Some((HoleOutsideShell, [11.0, 11.0])));
    assert_eq!(flaw(&[&[shell(), square(1.0, 9.0), square(2.0, 3.0)]]), Some((NestedHoles, [2.0, 2.0])));
    assert_eq!(flaw(&[&[shell()], &[square(2.0, 3.0)]]), Some((NestedPolygons, [2.0, 2.0])));
    assert_eq!(flaw(&[&[shell(), across]]), Some((DisconnectedInterior, [10.0, 5.0])));
    assert_eq!(flaw(&[&[vec![[0.0, 0.0], [1.0, f64::INFINITY]]]]), Some((NotFinite, [1.0, f64::INFINITY])));
}

#[test]
fn flaw_names_both_edges() {
    let bow_tie = [[0.0, 0.0], [2.0, 0.0], [2.0, 0.0], [0.0, 2.0], [2.0, 2.0]];
    let flaw = engine().find_flaw(&bow_tie).unwrap().unwrap();
    assert_eq!(flaw.to_string(), "a ring meets itself at (1.0 1.0): ring 0, vertex 2 and ring 0, vertex 4");
}

/// A second polygon far away makes the check sweep, which it does not for a small ring that is simple.
#[test]
fn small_rings_get_the_same_reports_alone_in_a_list_and_in_a_sweep() {
    let point = |code: u32| [f64::from(code % 3), f64::from(code / 3 % 3)];
    let rings: Vec<Vec<_>> =
        (0..9_u32.pow(5)).map(|code| (0..5).map(|at| point(code / 9_u32.pow(at))).collect()).collect();
    let engine = engine();
    for (ring, listed) in rings.iter().zip(engine.find_flaws(&rings).unwrap()) {
        assert_eq!(engine.find_flaw(ring), Ok(listed));
        assert_eq!(engine.find_flaw(&[[ring.clone()], [square(8.0, 9.0)]]), Ok(listed));
    }
}
