//! Features, warnings and errors.

use clip_io::{ErrorKind, FilePlace, Layer, Reader, Role, TextEncoding, Warning, WarningKind};

use crate::support::{LAND, area, layer};

const MIXED: &str = "POINT (1 1)
GEOMETRYCOLLECTION (POLYGON ((0 0, 1 0, 0 1, 0 0)), POLYGON ((5 0, 6 0, 5 1, 5 0)))
MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))";

fn warnings(layer: &Layer) -> Vec<WarningKind> {
    layer.warnings().iter().map(Warning::kind).collect()
}

#[test]
fn each_feature_has_the_geometry_that_the_role_asks_for() {
    let sizes = |role| {
        let layer = layer(role, MIXED);
        assert_eq!(warnings(&layer), [WarningKind::LeftOut]);
        let vertices =
            |shapes: &[polysweep::Shape<f64>]| shapes.iter().map(|shape| shape.vertex_count()).collect();
        layer
            .features()
            .map(|feature| (vertices(feature.shapes()), feature.lines().len()))
            .collect::<Vec<(Vec<_>, _)>>()
    };
    assert_eq!(sizes(Role::Sources), [(vec![0], 0), (vec![6], 0), (vec![0], 0)]);
    assert_eq!(sizes(Role::Operand), [(vec![6], 0)]);
    assert_eq!(sizes(Role::Geometries), [(vec![0], 0), (vec![0, 3, 3], 0), (vec![0], 0)]);
    assert_eq!(sizes(Role::Lines), [(vec![], 0), (vec![], 0), (vec![], 2)]);
}

#[test]
fn features_keep_their_properties_when_the_shapes_are_taken() {
    let mut land = layer(Role::Sources, LAND);
    assert_eq!(land.take_shapes().len(), 2);
    let marsh = land.features().nth(1).unwrap();
    assert_eq!((marsh.properties_json(), marsh.shapes()), (Some(r#"{"name":"marsh"}"#), &[][..]));
}

#[test]
fn errors_name_the_file_the_place_and_the_cause() {
    let error = |bytes: &[u8]| Reader::new().read_bytes::<f64>("bad", bytes).unwrap_err();
    let in_text = error(b"POINT (1 1)\nPOLYGON ((0 nan))");
    assert!(matches!(in_text.place(), Some(FilePlace::Text { line: 2, column: 13, .. })));
    assert_eq!((in_text.file(), in_text.cause()), ("bad", "the coordinate 'nan' is not a finite number"));
    let in_table = error(b"id;wkt\n1;POINT (1 1)\n2;POINT (1)");
    assert!(matches!(in_table.place(), Some(FilePlace::Cell { line: 3, column, .. }) if column == "wkt"));
    assert_eq!(error(&[1, 3, 0, 0, 0, 1]).to_string(), "bad: byte 5: the data ends inside a geometry");
    let absent = Reader::new().read::<f64>("absent.wkt").unwrap_err();
    assert_eq!((absent.file(), absent.kind()), ("absent.wkt", ErrorKind::Io(std::io::ErrorKind::NotFound)));
}

#[test]
fn a_column_is_chosen_among_several() {
    let table = "centre;outline\nPOINT (1 1);POLYGON ((0 0, 2 0, 2 2, 0 2))";
    assert_eq!(
        Reader::new().read_bytes::<f64>("t.csv", table).unwrap_err().kind(),
        ErrorKind::AmbiguousColumn
    );
    assert_eq!(area(&Reader::new().with_column("outline").read_bytes("t.csv", table).unwrap()), 4.0);
}

#[test]
fn an_encoding_is_guessed_with_a_warning_unless_it_is_named() {
    let table = b"name;wkt\n\xcb\xe5\xf1;POLYGON ((0 0, 2 0, 2 2))";
    assert_eq!(warnings(&layer(Role::Sources, table)), [WarningKind::GuessedEncoding]);
    let reader = Reader::new().with_encoding(TextEncoding::from_name("windows-1251").unwrap());
    let named: Layer = reader.read_bytes("land", table).unwrap();
    assert_eq!(named.features().next().unwrap().properties_json(), Some(r#"{"name":"Лес"}"#));
    assert!(named.warnings().is_empty());
}

#[test]
fn only_a_path_has_files_beside_it() {
    // A shapefile of polygons with no record: its signature, its length in pairs of bytes, its version and its type.
    let mut shp = [0; 100];
    shp[..4].copy_from_slice(&9994_u32.to_be_bytes());
    shp[27..33].copy_from_slice(&[50, 0xe8, 3, 0, 0, 5]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("land.shp");
    std::fs::write(&path, shp).unwrap();
    std::fs::write(path.with_extension("prj"), "EPSG:27700").unwrap();
    assert_eq!(Reader::new().read::<f64>(&path).unwrap().crs().unwrap().epsg(), Some(27700));
    let bare: Layer = Reader::new().read_bytes(path.to_str().unwrap(), shp).unwrap();
    assert!(bare.crs().is_none() && warnings(&bare) == [WarningKind::Missing]);
}
