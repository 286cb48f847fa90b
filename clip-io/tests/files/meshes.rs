//! Triangles and convex pieces in each format.

use std::io::ErrorKind::InvalidInput;

use clip_io::{Format, Output, Role};
use polysweep::mesh::{Mesh, Mesher};
use polysweep::{Engine, F64Kernel, Faces};
use serde_json::{Value, json};

use crate::support::{LAND, layer, text};

fn mesh_of(ring: &[[f64; 2]]) -> Mesh<f64> {
    Mesher::new(&Engine::new(F64Kernel::new())).triangulate(ring).unwrap()
}

/// Two triangles that share an edge, as a face each.
fn two_faces() -> (Faces<f64>, Mesh<f64>) {
    let engine = Engine::new(F64Kernel::new());
    let faces =
        engine.faces([[[0.0, 0.0], [2.0, 0.5], [0.0, 2.0]], [[2.0, 0.5], [3.0, 3.0], [0.0, 2.0]]]).unwrap();
    let mesh = Mesher::new(&engine).triangulate_faces(&faces).unwrap();
    (faces, mesh)
}

fn properties(output: &Output<'_>) -> Vec<Value> {
    let collection: Value = serde_json::from_str(&text(output, Format::GeoJson)).unwrap();
    collection["features"].as_array().unwrap().iter().map(|feature| feature["properties"].clone()).collect()
}

#[test]
fn wkt_has_one_counter_clockwise_polygon_on_each_line() {
    let lines = "POLYGON ((0 0,2 0.5,0 2,0 0))\nPOLYGON ((0 2,2 0.5,3 3,0 2))\n";
    assert_eq!(text(&Output::mesh(&two_faces().1), Format::Wkt), lines);
    assert_eq!(text(&Output::mesh(&mesh_of(&[])), Format::Wkt), "");
}

#[test]
fn obj_lists_each_vertex_once_and_a_group_for_each_face() {
    let (faces, mesh) = two_faces();
    let vertices = "v 0 0 0\nv 2 0.5 0\nv 0 2 0\nv 3 3 0\n";
    let groups = "g face_0\n# sources 0\nf 1 2 3\ng face_1\n# sources 1\nf 3 2 4\n";
    assert_eq!(text(&Output::mesh(&mesh).with_faces(&faces), Format::Obj), [vertices, groups].concat());
    assert_eq!(Format::from_path("mesh.OBJ"), Some(Format::Obj));
}

#[test]
fn convex_piece_is_one_polygon() {
    let mesh = mesh_of(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    let pieces = Mesher::new(&Engine::new(F64Kernel::new())).convex_pieces(&mesh).unwrap();
    let output = Output::convex_pieces(&pieces).with_neighbours(true);
    assert_eq!(text(&output, Format::Obj), "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 4 1 2 3\n");
    assert_eq!(properties(&output), [json!({"piece": 0, "neighbours": [null, null, null, null]})]);
}

#[test]
fn triangles_have_their_face_its_sources_and_a_neighbour_for_each_edge() {
    let (faces, mesh) = two_faces();
    assert_eq!(properties(&Output::mesh(&mesh)), [json!({"face": 0}), json!({"face": 1})]);
    assert_eq!(
        properties(&Output::mesh(&mesh).with_faces(&faces).with_neighbours(true)),
        [
            json!({"sources": [0], "face": 0, "triangle": 0, "neighbours": [null, 1, null]}),
            json!({"sources": [1], "face": 1, "triangle": 1, "neighbours": [0, null, null]}),
        ]
    );
}

#[test]
fn picture_has_the_names_of_the_sources_and_reads_back_as_its_triangles() {
    let (land, engine) = (layer(Role::Sources, LAND), Engine::new(F64Kernel::new()));
    let faces = engine.faces(land.shapes()).unwrap();
    let mesh = Mesher::new(&engine).triangulate_faces(&faces).unwrap();
    let picture = text(&Output::mesh(&mesh).with_faces(&faces).with_layers([&land]), Format::Svg);
    assert_eq!(picture.matches("<title>wood + marsh</title>").count(), 2);
    assert_eq!(layer(Role::Sources, picture).shapes().len(), 10);
}

#[test]
fn obj_of_a_region_and_faces_that_are_not_the_meshs_are_refused() {
    let (ring, mut bytes) = ([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]], Vec::new());
    let error =
        Output::region(&polysweep::repair(&ring).unwrap()).write(Format::Obj, &mut bytes).unwrap_err();
    assert!(error.kind() == InvalidInput && error.to_string().contains("triangulate"), "{error}");
    let error =
        Output::mesh(&mesh_of(&ring)).with_faces(&two_faces().0).write(Format::Wkt, &mut bytes).unwrap_err();
    assert_eq!((error.kind(), bytes.len()), (InvalidInput, 0));
}
