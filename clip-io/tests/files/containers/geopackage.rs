//! GeoPackage: its layers, its views, and files that exist or are in use.

use std::fs;
use std::path::{Path, PathBuf};

use clip_io::{ColumnType, Error, ErrorKind, Format, Layer, Output, Warning};
use polysweep::Monitor;
use rusqlite::Connection;
use tempfile::TempDir;

use super::{MARSH, WOOD, assert_land, columns, fixture, geometries, read, reader, rows};

/// A copy of `layers.gpkg` in a folder of its own.
struct Package {
    folder: TempDir,
    path: PathBuf,
}

impl Package {
    /// With these changes made.
    fn after(sql: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let path = folder.path().join("50% of #1.gpkg");
        fs::write(&path, fixture("layers.gpkg")).unwrap();
        Connection::open(&path).unwrap().execute_batch(sql).unwrap();
        Self { folder, path }
    }

    /// With a layer `view` that is this query.
    fn with_view(query: &str) -> Self {
        let listed = "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('view', 'attributes')";
        Self::after(&format!("CREATE VIEW view AS {query}; {listed}"))
    }

    fn read(&self, layer: &str) -> Result<Layer, Error> {
        reader().with_layer(layer).read(&self.path)
    }

    fn add(&self, layer: &str, wkt: &str) -> Result<Vec<Warning>, Error> {
        Output::layer(&read(wkt).unwrap()).with_layer_name(layer).save(Format::GeoPackage, &self.path)
    }

    fn ask(&self, query: &str) -> String {
        let query = format!("SELECT CAST(({query}) AS TEXT)");
        Connection::open(&self.path).unwrap().query_row(&query, [], |row| row.get(0)).unwrap()
    }

    fn file_count(&self) -> usize {
        fs::read_dir(&self.folder).unwrap().count()
    }
}

#[test]
fn a_layer_has_its_types_keys_and_system() {
    let layer = reader().with_layer("LAND").read_bytes("file", fixture("layers.gpkg")).unwrap();
    assert_land(&layer);
    assert!(layer.features().map(|feature| feature.id().to_string()).eq(["7", "8", "20"]));
    assert_eq!((layer.layer_name(), layer.table().id_name()), (Some("land"), Some("fid")));
    assert_eq!(layer.crs().unwrap().epsg(), Some(5070));
}

#[test]
fn the_layers_are_listed_unless_one_is_chosen() {
    let error = read(fixture("layers.gpkg")).unwrap_err();
    assert_eq!(error.to_string(), "file: has 4 layers: 'land', 'roads', 'owners', 'owned'");
    assert_eq!(error.kind(), ErrorKind::AmbiguousLayer);
    assert!(
        Package::after("").read("sea").unwrap_err().cause().starts_with("has no layer 'sea', but 'land'")
    );
}

#[test]
fn the_only_layer_with_geometry_needs_no_name() {
    let package =
        Package::after("UPDATE gpkg_contents SET data_type = 'attributes' WHERE table_name != 'roads'");
    let roads: Layer = reader().read(&package.path).unwrap();
    assert_eq!(geometries(&roads), ["LINESTRING (0 0, 9 9)"]);
    assert_eq!(roads.warnings()[0].to_string(), "dropped the Z of 2 points");
}

#[test]
fn views_and_tables_without_geometry_are_layers() {
    let package = Package::after("");
    let (owners, owned) = (package.read("owners").unwrap(), package.read("owned").unwrap());
    let types = [("owner", ColumnType::Text), ("since", ColumnType::Date), ("deed", ColumnType::Binary)];
    assert_eq!((columns(&owners), rows(&owners)), (types.to_vec(), vec!["Ada|1990-05-01|00FF".into()]));
    assert_eq!(geometries(&owners), ["null"]);
    assert_eq!((rows(&owned), owned.table().id(0), owned.shapes().len()), (vec!["Ada".into()], &7.into(), 1));
}

#[test]
fn a_value_of_another_type_than_its_column_is_kept() {
    let owners =
        Package::after("INSERT INTO owners (id, since) VALUES (8, 'unknown')").read("owners").unwrap();
    assert_eq!((columns(&owners)[1].1, &*rows(&owners)[1]), (ColumnType::Text, "|unknown|"));
}

#[test]
fn changes_that_are_still_in_the_log_are_read() {
    let package = Package::after("PRAGMA journal_mode = WAL");
    assert_eq!((rows(&package.read("owners").unwrap()).len(), package.file_count()), (1, 1));
    let bytes = fs::read(&package.path).unwrap();
    assert_land(&reader().with_layer("land").read_bytes("file", bytes).unwrap());

    let editor = Connection::open(&package.path).unwrap();
    editor.execute("INSERT INTO owners (owner) VALUES ('Bo')", []).unwrap();
    assert_eq!(rows(&package.read("owners").unwrap()).len(), 2);
    package.add("wood", WOOD).unwrap();
    assert_eq!(editor.query_row("SELECT count(*) FROM wood", [], |row| row.get(0)), Ok(1));
}

#[test]
fn a_view_cannot_run_for_ever_or_fill_the_memory() {
    let endless =
        "WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up) SELECT n FROM up WHERE n < 0";
    let error = Package::with_view(endless).read("view").unwrap_err();
    assert!(error.cause().ends_with("takes more work than the limit for a file of this size"), "{error}");
    let error = Package::with_view("SELECT zeroblob(999999999) AS zeros").read("view").unwrap_err();
    assert!(error.cause().ends_with("too big"), "{error}");
}

#[test]
fn a_bad_geometry_is_named_by_layer_and_feature() {
    let cases = [
        ("x'4750000100000000010300000001000000ffffffff'", "the data ends inside a geometry"),
        ("x'4750000f00000000'", "is damaged: the box of its geometry is malformed"),
        ("'POINT (1 2)'", "is damaged: its geometry is not a blob"),
    ];
    for (blob, cause) in cases {
        let error =
            Package::after(&format!("INSERT INTO roads (geom) VALUES ({blob})")).read("roads").unwrap_err();
        assert!(error.to_string().ends_with(&format!("feature 1: layer 'roads': {cause}")), "{error}");
    }
}

#[test]
fn a_new_layer_joins_the_others() {
    let package = Package::after(
        "CREATE TRIGGER spite AFTER INSERT ON gpkg_contents BEGIN DELETE FROM owners; END;
        UPDATE gpkg_contents SET identifier = 'it''s \"new\"' WHERE table_name = 'roads'",
    );
    package.add("it's \"new\"", &format!("SRID=5070;{WOOD}")).unwrap();
    assert_eq!(geometries(&package.read("it's \"new\"").unwrap()), [WOOD]);
    assert_land(&package.read("land").unwrap());
    assert_eq!(package.ask("SELECT count(*) FROM owners"), "1");
    assert_eq!(
        package.ask("SELECT count(*) FROM gpkg_spatial_ref_sys WHERE organization_coordsys_id = 5070"),
        "1"
    );
    assert_eq!(package.file_count(), 1);
}

#[test]
fn a_layer_of_the_same_name_is_replaced_with_its_index() {
    let package = Package::after("");
    package.add("Land", MARSH).unwrap();
    assert_eq!(geometries(&package.read("land").unwrap()), [MARSH]);
    assert_eq!(package.ask("SELECT group_concat(minx) FROM rtree_land_geom"), "5.0");
    package.add("owned", WOOD).unwrap();
    assert_eq!(package.ask("SELECT type FROM sqlite_schema WHERE name = 'owned'"), "table");
    assert_eq!(package.ask("SELECT count(*) FROM gpkg_contents"), "4");
    assert_eq!(package.ask("SELECT count(*) FROM gpkg_ogr_contents WHERE table_name = 'land'"), "0");
}

#[test]
fn a_number_that_another_system_has_is_not_taken_for_the_code() {
    let package =
        Package::after("INSERT INTO gpkg_spatial_ref_sys VALUES ('site', 27700, 'NONE', 1, 'undefined', '')");
    package.add("wood", &format!("SRID=27700;{WOOD}")).unwrap();
    assert_eq!(package.read("wood").unwrap().crs().unwrap().epsg(), Some(27700));
}

#[test]
fn a_failure_leaves_the_file_as_it_was() {
    let cases = [
        ("CREATE TABLE land_use (a)", "land_use", "that is no layer of features"),
        ("UPDATE gpkg_contents SET data_type = 'tiles'", "roads", "that is no layer of features"),
        ("CREATE TABLE rtree_roads_geom_node (a)", "roads", "already exists"),
        ("ALTER TABLE gpkg_contents RENAME TO contents", "wood", "no GeoPackage"),
    ];
    for (sql, layer, cause) in cases {
        let package = Package::after(sql);
        let before = fs::read(&package.path).unwrap();
        let error = package.add(layer, WOOD).unwrap_err();
        assert!(error.cause().contains(cause), "{error}");
        assert!(fs::read(&package.path).unwrap() == before && package.file_count() == 1);
    }
}

#[test]
fn a_cancelled_write_changes_nothing() {
    let (package, layer, monitor) = (Package::after(""), read(WOOD).unwrap(), Monitor::new());
    monitor.cancel();
    let output = Output::layer(&layer).with_layer_name("land").with_monitor(monitor);
    for path in [&package.path, &package.folder.path().join("new.gpkg")] {
        assert_eq!(output.save(Format::GeoPackage, path).unwrap_err().kind(), ErrorKind::Cancelled);
    }
    assert!(fs::read(&package.path).unwrap() == fixture("layers.gpkg") && package.file_count() == 1);
}

#[test]
fn a_file_that_is_no_database_is_replaced_with_what_it_left() {
    let package = Package::after("");
    fs::write(&package.path, "old").unwrap();
    fs::write(Path::new(&format!("{}-wal", package.path.display())), "older").unwrap();
    let warnings = package.add("gpkg_wood", WOOD).unwrap();
    assert_eq!(warnings[0].to_string(), "the layer 'gpkg_wood' is written as 'layer_gpkg_wood'");
    assert_eq!(
        (geometries(&package.read("layer_gpkg_wood").unwrap()), package.file_count()),
        (vec![WOOD.into()], 1)
    );
}

#[test]
fn the_index_is_sound_at_every_height() {
    // A node holds 51 boxes in a new file.
    for count in [0, 1, 51, 52, 51 * 51 + 1] {
        let package = Package::after("");
        fs::remove_file(&package.path).unwrap();
        let points: String = (0..count).map(|at| format!("POINT ({}.1 -{}.1)\n", at % 60, at / 60)).collect();
        package.add("dots", &(points + "POINT EMPTY")).unwrap();
        assert_eq!(package.ask("rtreecheck('rtree_dots_geom')"), "ok");
        assert_eq!(package.ask("SELECT count(*) FROM rtree_dots_geom"), count.to_string());
        let search = "SELECT total(id) FROM rtree_dots_geom WHERE 0.1 BETWEEN minx AND maxx AND -0.1 BETWEEN miny AND maxy";
        assert_eq!(package.ask(search), format!("{}.0", count.min(1)));
    }
}
