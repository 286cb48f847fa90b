//! Where the output goes, and what becomes of text from the input.

use std::io::Read;

use serde_json::json;

use crate::support::{A, A_WRITTEN, Folder, diamonds};

#[test]
fn the_format_is_the_flags_then_the_extensions_then_the_inputs() {
    let folder = Folder::new();
    for (flags, name, start) in [
        ("--to wkt", "c.svg", "MULTI"),
        ("", "c.svg", "<svg"),
        ("", "c.GeoJSON", "{"),
        ("", "c.out", "MULTI"),
    ] {
        folder.output(&format!("union a.wkt -o {name} {flags}"));
        assert!(folder.read(name).starts_with(start), "{name} {flags}");
    }
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let folder = Folder::new().with("out.wkt", "precious").with("broken.wkt", "POLYGON ((0 0");
    folder.refuses("union broken.wkt -o out.wkt", 1, "broken.wkt");
    folder.refuses("union a.wkt b.wkt --max-crossings 0 -o new.wkt", 1, "cross");
    folder.refuses("union a.wkt -o absent/out.wkt", 1, "its folder does not exist");
    assert_eq!(folder.read("out.wkt"), "precious");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_leaves_the_old_file_and_no_other() {
    let folder = Folder::new().with("out.wkt", "precious").with("c.wkt", diamonds(30, 0.1));
    let script = r#"trap '' XFSZ; ulimit -f 4; exec "$0" union c.wkt -o out.wkt"#;
    let mut shell = std::process::Command::new("sh");
    let run =
        shell.args(["-c", script, env!("CARGO_BIN_EXE_polysweep")]).current_dir(folder.path("")).output();
    assert_eq!(run.unwrap().status.code(), Some(1));
    assert_eq!(folder.read("out.wkt"), "precious");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 4);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    std::fs::set_permissions(folder.path("a.wkt"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("a.wkt", folder.path("link.wkt")).unwrap();
    folder.output("union a.wkt -o link.wkt");
    assert_eq!(folder.read("a.wkt"), A_WRITTEN);
    assert_eq!(folder.path("a.wkt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::new().with("c.wkt", diamonds(70, 0.1));
    for format in ["wkt", "geojson", "wkb", "svg"] {
        let mut child = folder.command(&format!("faces c.wkt --to {format}")).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{format}");
    }
}

#[test]
fn text_from_the_input_stays_text() {
    let name = "</title><a b=\"&\\\n\u{1}";
    let folder = Folder::new().with("c.csv", format!("name;wkt\n\"{}!\";{A}", name.replace('"', "\"\"")));
    assert_eq!(folder.column("faces c.csv", "source_properties"), json!([[{"name": format!("{name}!")}]]));
    let svg = folder.output("faces c.csv --to svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let shown = document
        .descendants()
        .filter(|node| node.text() == Some("</title><a b=\"&\\  !") && node.is_element());
    assert_eq!(shown.map(|node| node.tag_name().name()).collect::<Vec<_>>(), ["title", "text"]);
}

#[test]
fn a_picture_gives_each_set_of_sources_its_colour_and_has_y_up() {
    let svg = Folder::new().output("faces a.wkt b.wkt --to svg");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let faces: Vec<_> = document.descendants().filter(|node| node.has_tag_name("path")).collect();
    let colours: std::collections::BTreeSet<_> =
        faces.iter().filter_map(|face| face.attribute("fill")).collect();
    assert_eq!(colours.len(), 3);
    assert!(faces.iter().any(|face| face.attribute("d").unwrap().starts_with("M20 780")));
    assert!(svg.contains(">a.wkt #0</text>") && svg.contains(">b.wkt #0</text>"));
}
