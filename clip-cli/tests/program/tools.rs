//! The commands beyond the operations.

use serde_json::json;

use crate::support::{A, B, Folder, KERNELS};

#[test]
fn locate_takes_its_tolerance_from_epsilon() {
    let folder = Folder::new();
    for kernel in KERNELS {
        let locate = |point| folder.output(&format!("{kernel} locate a.wkt {point}"));
        assert_eq!(["1 1", "0 1", "-0.25 1"].map(locate), ["inside", "close", "outside"]);
        assert_eq!(["-0.25 1 --epsilon 0.3", "-0.5 1 --epsilon 0.3"].map(locate), ["close", "outside"]);
    }
}

#[test]
fn clipped_lines_keep_their_direction_and_know_their_feature() {
    let folder = Folder::new()
        .with("lines.csv", "road,WKT\nfar,\"LINESTRING (9 9, 8 8)\"\nhigh,\"LINESTRING (5 1, -1 1)\"");
    for kernel in KERNELS {
        let clip = |flag| folder.output(&format!("clip-lines lines.csv a.wkt --to wkt {kernel} {flag}"));
        assert_eq!(clip(""), "MULTILINESTRING ((4 1,0 1))");
        assert_eq!(clip("--outside"), "MULTILINESTRING ((9 9,8 8),(5 1,4 1),(0 1,-1 1))");
    }
    let expected = json!({"sources": [1], "source_properties": [{"road": "high"}], "line": 1});
    assert_eq!(folder.features("clip-lines lines.csv a.wkt")[0]["properties"], expected);
    assert_eq!(folder.output("clip-lines lines.csv b.wkt --to wkt"), "MULTILINESTRING EMPTY");
}

#[test]
fn a_line_cuts_a_square_in_two() {
    let folder = Folder::new().with("line.wkt", "LINESTRING (-1 1, 5 1)");
    for kernel in KERNELS {
        let pieces = folder.output(&format!("cut a.wkt line.wkt {kernel}"));
        assert_eq!(pieces, "POLYGON ((0 0,4 0,4 1,0 1,0 0))\nPOLYGON ((0 1,4 1,4 4,0 4,0 1))");
    }
}

#[test]
fn relate_answers_each_question() {
    let folder = Folder::new().with("beside.wkt", "POLYGON ((4 0, 5 0, 5 4, 4 4))");
    for kernel in KERNELS {
        let relate = |relation| folder.output(&format!("relate {relation} a.wkt beside.wkt {kernel}"));
        assert_eq!(["intersects", "touches", "surrounds --epsilon 1.5"].map(relate), ["true"; 3]);
        assert_eq!(["disjoint", "covers", "surrounds --epsilon 0.5"].map(relate), ["false"; 3]);
    }
}

#[test]
fn the_complement_is_taken_in_the_given_box_or_the_inputs() {
    let folder = Folder::new();
    assert_eq!(folder.area("complement a.wkt b.wkt"), 8.0);
    assert_eq!(folder.area("complement a.wkt --box -1,-1,5,5"), 20.0);
}

#[test]
fn the_tree_lists_rings_under_their_parents_and_reads_back() {
    let folder = Folder::new()
        .with("nest.wkt", format!("POLYGON ((-9 -9, 9 -9, 9 9, -9 9), (-5 -5, 5 -5, 5 5, -5 5)) {A}"));
    assert_eq!(folder.column("union nest.wkt --tree", "parent"), json!([null, 0, 1]));
    assert_eq!(folder.column("union nest.wkt --tree", "hole"), json!([false, true, false]));
    folder.output("union nest.wkt --tree -o tree.geojson");
    assert_eq!(folder.output("union tree.geojson --fill even-odd --to wkt"), folder.output("union nest.wkt"));
}

#[test]
fn validate_names_the_feature_the_flaw_and_the_place() {
    let folder = Folder::new()
        .with("bad.wkt", format!("{A}\nPOLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))"))
        .with("overlapping.wkt", format!("GEOMETRYCOLLECTION ({A}, {B})"));
    assert_eq!(folder.output("validate overlapping.wkt"), "overlapping.wkt: valid, 1 feature");
    for kernel in KERNELS {
        let run = folder.run(&format!("validate a.wkt bad.wkt {kernel}"));
        assert_eq!(run.status, Some(1));
        assert!(
            run.text()
                .starts_with("a.wkt: valid, 1 feature\nbad.wkt: feature 1: a ring meets itself at (2.0 2.0)")
        );
    }
}

#[test]
fn help_has_examples_and_completions_have_the_commands() {
    let folder = Folder::new();
    assert!(folder.output("--help").contains("Examples:"));
    assert!(folder.output("faces --help").contains("Example: polysweep faces"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.output(&format!("completions {shell}")).contains("clip-lines"));
    }
}
