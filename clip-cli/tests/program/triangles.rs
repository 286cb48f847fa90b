//! `triangulate`.

use serde_json::json;

use crate::support::{A, B, Folder, KERNELS};

#[test]
fn triangles_tile_the_repaired_region_with_every_kernel() {
    let folder = Folder::new().with("c.wkt", format!("{A} {B}"));
    for kernel in KERNELS {
        for (flags, count) in [("", 6), ("--delaunay", 6), ("--each", 10)] {
            let line = format!("triangulate c.wkt {flags} {kernel}");
            let text = folder.output(&line);
            assert!(text.lines().all(|line| line.starts_with("POLYGON") && line.matches(',').count() == 3));
            assert_eq!((text.lines().count(), folder.area(&line)), (count, 28.0), "{line}");
        }
    }
}

#[test]
fn triangles_know_their_sources_and_neighbours() {
    let folder = Folder::new();
    assert_eq!(folder.column("triangulate a.wkt --each", "sources"), json!([[0], [0]]));
    assert_eq!(
        folder.features("triangulate a.wkt --neighbours")[0]["properties"]["neighbours"]
            .to_string()
            .matches('1')
            .count(),
        1
    );
    assert_eq!(folder.features("triangulate a.wkt --convex").len(), 1);
}

#[test]
fn obj_is_for_triangles_alone() {
    let folder = Folder::new();
    folder.output("triangulate a.wkt -o c.obj");
    let count = |start| folder.read("c.obj").lines().filter(|line| line.starts_with(start)).count();
    assert_eq!([count("v "), count("f ")], [4, 2]);
    folder.refuses("union a.wkt -o d.obj", 2, "only for triangulate");
}
