//! Files in `.zip` and `.gz`.

use std::io::{Cursor, Write};

use clip_io::{Error, ErrorKind, Format, Layer, Output, Reader, Role};

use crate::shapefiles::{read, sample};
use crate::tables::{column, with_properties, wkt};

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

fn unpack(bytes: &[u8], layer: Option<&str>) -> Result<Layer, Error> {
    layer.into_iter().fold(Reader::new().with_role(Role::Features), Reader::with_layer).read_bytes("a", bytes)
}

#[test]
fn packed_files_come_back() {
    let (folder, land) = (tempfile::tempdir().unwrap(), with_properties(&[r#"{"a":5}"#]));
    for (name, magic) in [("a.geojson.gz", b"\x1f\x8b"), ("a.CSV.GZ", b"\x1f\x8b"), ("a.shp.zip", b"PK")] {
        let path = folder.path().join(name);
        Output::layer(&land).save(Format::from_path(name).unwrap(), &path).unwrap();
        assert!(std::fs::read(&path).unwrap().starts_with(magic));
        assert_eq!((wkt(&read(&path)), column(&read(&path), "a")), (wkt(&land), vec![5.into()]));
    }
}

#[test]
fn a_shapefile_is_found_in_a_folder_among_litter() {
    let [shp, dbf] = ["cp850.shp", "cp850.dbf"].map(|name| std::fs::read(sample(name)).unwrap());
    let files = [
        ("__MACOSX/x/._a.shp", &b"junk"[..]),
        ("x/a.SHP", &shp),
        ("a.dbf", b"other"),
        ("x/A.dbf", &dbf),
        ("fields.csv", b"a,b"),
    ];
    let land = unpack(&zipped(&files), None).unwrap();
    assert_eq!((land.layer_name(), column(&land, "name")), (Some("a"), vec!["São Tomé".into()]));
}

#[test]
fn one_of_several_layers_must_be_named() {
    let archive =
        zipped(&[("x/a.wkt", b"POINT (1 1)"), ("../b.wkt", b"POINT (2 2)"), ("c.wkt", b"POINT (x)")]);
    let error = unpack(&archive, None).unwrap_err();
    assert_eq!((error.kind(), error.cause()), (ErrorKind::AmbiguousLayer, "has 3 layers: 'a', 'b', 'c'"));
    assert_eq!(unpack(&archive, Some("d")).unwrap_err().cause(), "has no layer 'd', but 'a', 'b', 'c'");
    assert_eq!(wkt(&unpack(&archive, Some("B")).unwrap()), "POINT (2 2)\n");
    assert_eq!(
        unpack(&archive, Some("c")).unwrap_err().to_string(),
        "a: c.wkt: line 1, column 8: expected a number, found 'x'"
    );
    let twins = zipped(&[("x/a.wkt", b"POINT (1 1)"), ("y/a.wkt", b"POINT (2 2)")]);
    assert_eq!(unpack(&twins, Some("a")).unwrap_err().cause(), "has 2 layers: 'x/a.wkt', 'y/a.wkt'");
    assert_eq!(wkt(&unpack(&twins, Some("y/a")).unwrap()), "POINT (2 2)\n");
}

#[test]
fn what_is_cut_short_packed_twice_or_too_large_is_refused() {
    let cause = |bytes: &[u8]| unpack(bytes, None).unwrap_err().cause().to_owned();
    let small = gzipped(b"POINT (1 1)");
    assert_eq!(cause(&small[..small.len() - 1]), "the packed data ends too early");
    assert_eq!(cause(&gzipped(&small)), "is packed twice; unpack it first");
    assert!(cause(&gzipped(&[b' '; 1 << 20]).repeat(257)).starts_with("unpacks to over 256 MiB"));
    assert!(cause(&zipped(&[("[Content_Types].xml", b"")])).starts_with("is a spreadsheet"));
}
