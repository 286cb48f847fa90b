use geo_types::{Geometry, GeometryCollection, MultiPolygon, Rect, point, polygon};
use polysweep::{Engine, Error, Exact, ExactKernel, Faces, FillRule, Region, Shape};

use crate::{engine, square};

#[test]
fn plain_numbers_of_any_type_and_nesting_go_in() {
    let expected = [[square(1.0, 2.0)]];
    let (a, b) = ([(0, 0), (2, 0), (2, 2), (0, 2)], vec![vec![vec![[1, 1], [3, 1], [3, 3], [1, 3]]]]);
    assert_eq!(polysweep::intersection(&a, &b).unwrap().to_vec(), expected);
    let bytes = [[[1u8, 1], [2, 1], [2, 2], [1, 2], [1, 1]]];
    assert_eq!(polysweep::repair(&bytes[..]).unwrap().to_vec(), expected);
    let single = polysweep::intersection(
        &[[0f32, 0.0], [1.0, 1.0], [0.0, 1.0]],
        &[[1f32, 0.0], [-1.0, 1.0], [-1.0, 0.0]],
    );
    assert!(single.unwrap().to_vec()[0][0].contains(&[1.0 / 3.0; 2]));
}

#[test]
fn integer_that_is_no_f64_is_refused() {
    let error = polysweep::repair(&[[0i64, 0], [1 << 60, 0], [0, (1 << 60) + 1]]).unwrap_err();
    assert!(matches!(error, Error::OutOfRange { place, .. } if place.vertex == 2), "{error}");
}

#[test]
fn geo_types_go_in_and_come_out() {
    let (a, b) =
        (Rect::new((0.0, 0.0), (4.0, 4.0)), polygon![(x: 1.0, y: 1.0), (x: 2.0, y: 1.0), (x: 1.0, y: 2.0)]);
    let cut: MultiPolygon = polysweep::difference(&a, &b).unwrap().into();
    let expected = polygon!(
        exterior: [(x: 0.0, y: 0.0), (x: 4.0, y: 0.0), (x: 4.0, y: 4.0), (x: 0.0, y: 4.0)],
        interiors: [[(x: 1.0, y: 1.0), (x: 1.0, y: 2.0), (x: 2.0, y: 1.0)]],
    );
    assert_eq!(cut, expected.into());

    let members = vec![cut.into(), b.into(), point!(x: 9.0, y: 9.0).into()];
    let all = Geometry::GeometryCollection(GeometryCollection(members));
    assert_eq!(polysweep::repair(&all).unwrap().to_vec(), [[square(0.0, 4.0)]]);
    assert_eq!(
        polysweep::repair(&Shape::from_geometry(&all).unwrap()).unwrap().to_vec(),
        [[square(0.0, 4.0)]]
    );
    let deep = (0..200).fold(all, |inner, _| Geometry::GeometryCollection(GeometryCollection(vec![inner])));
    assert!(Shape::from_geometry(&deep).is_err());
}

#[test]
fn geo_types_have_the_operations_as_methods() {
    use polysweep::geo_ext::SetOps;
    let (a, b) = (Rect::new((0, 0), (2, 2)).to_polygon(), [[1, 1], [4, 1], [4, 3], [1, 3]]);
    let results = [a.union(&b), a.intersection(&b), a.difference(&b), a.xor(&b), a.repair()];
    let areas = results.map(|result| polysweep::repair(&result.unwrap()).unwrap().area());
    assert_eq!(areas, [9.0, 1.0, 3.0, 8.0, 4.0]);
}

// These texts are format version 1. Every later release must read them.
const SHAPE: &str = r#"{"version":1,"polygons":[[[[0,0],[1,0],[0,1]]]],"fill":"non-zero"}"#;
const REGION: &str =
    r#"{"version":1,"polygons":[[[["0","0"],["1/3","1/3"],["0","1/2"]]]],"rounding":"exact","crossings":2}"#;
const FACES: &str = concat!(
    r#"{"version":1,"polygons":[[[[0.0,0.0],[1.0,0.0],[1.0,1.0],[0.0,1.0]]]],"#,
    r#""sources":[[0,2]],"pieces":false,"rounding":"exact","crossings":0}"#
);

#[test]
fn stored_forms_are_stable_and_lose_nothing() {
    let mut shape = Shape::new().with_fill(FillRule::NonZero);
    shape.push_ring([[0, 0], [1, 0], [0, 1]]);
    assert_eq!(serde_json::to_string(&shape).unwrap(), SHAPE);
    assert_eq!(serde_json::from_str::<Shape<i32>>(SHAPE).unwrap(), shape);

    let rings = [[[0, 0], [1, 1], [0, 1]], [[1, 0], [-1, 1], [-1, 0]]]
        .map(|ring| ring.map(|point| point.map(Exact::from)));
    let region = Engine::new(ExactKernel::new()).intersection(&rings[0], &rings[1]).unwrap();
    assert_eq!(serde_json::to_string(&region).unwrap(), REGION);
    assert_eq!(serde_json::from_str::<Region<Exact>>(REGION).unwrap(), region);

    let faces = engine().faces([square(0.0, 1.0), vec![], square(0.0, 1.0)]).unwrap();
    assert_eq!(serde_json::to_string(&faces).unwrap(), FACES);
    assert_eq!(serde_json::from_str::<Faces<f64>>(FACES).unwrap(), faces);
}

#[test]
fn rounded_results_read_back() {
    let scribble = |seed: f64| {
        (0..40).map(|at| [(seed * f64::from(at * at)).sin(), f64::from(at).cos()]).collect::<Vec<_>>()
    };
    let sources = [scribble(1.0), scribble(1.0 + 1e-15), scribble(3.0)];
    let (faces, xor) = (engine().faces(&sources).unwrap(), engine().xor(&sources[0], &sources[2]).unwrap());
    assert_eq!(serde_json::from_str::<Faces<f64>>(&serde_json::to_string(&faces).unwrap()).unwrap(), faces);
    assert_eq!(serde_json::from_str::<Region<f64>>(&serde_json::to_string(&xor).unwrap()).unwrap(), xor);
}

#[test]
fn stored_result_that_is_not_valid_is_refused() {
    let read = |text: String| serde_json::from_str::<Region<Exact>>(&text).unwrap_err().to_string();
    assert!(
        read(REGION.replace(r#"["0","1/2"]"#, r#"["1","0"]"#))
            .starts_with("the polygons are not a valid result")
    );
    assert!(read(REGION.replace("[[[[", "[[],[[],[[")).starts_with("the polygons are not a valid result"));
    assert!(read(REGION.replace(":1,", ":2,")).starts_with("format version 2 needs a later Polysweep"));
    assert!(serde_json::from_str::<Faces<f64>>(&FACES.replace("[0,2]", "[2,2]")).is_err());
}

#[test]
fn pooled_rings_share_one_winding_number() {
    let reversed: Vec<_> = square(1.0, 2.0).into_iter().rev().collect();
    let polygons = [[square(0.0, 3.0)], [reversed]];
    let area = |rule| polysweep::repair(&polysweep::Pooled::new(&polygons, rule)).unwrap().area();
    assert_eq!(polysweep::repair(&polygons).unwrap().area(), 9.0);
    assert_eq!([FillRule::NonZero, FillRule::Negative].map(area), [8.0, 0.0]);
}
