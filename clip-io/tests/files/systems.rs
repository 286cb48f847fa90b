//! Coordinate systems in their many spellings.

use clip_io::{Crs, Format, Output, Role, WarningKind};

use crate::shapefiles::{read, sample};
use crate::support::layer;

#[test]
fn codes_are_found_in_names_of_every_form() {
    for name in [
        "epsg:27700",
        "urn:ogc:def:crs:EPSG::27700",
        "urn:ogc:def:crs:EPSG:6.6:27700",
        "urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701",
        "http://www.opengis.net/def/crs/EPSG/0/27700",
        "http://www.opengis.net/gml/srs/epsg.xml#27700",
        "+init=epsg:27700",
        "EPSG:27700+5701",
        r#"{"type":"ProjectedCRS","id":{"authority":"EPSG","code":27700}}"#,
        r#"PROJCRS["x",BASEGEOGCRS["y",ID["EPSG",4277]],ID["EPSG",27700]]"#,
    ] {
        assert_eq!(Crs::from_name(name).epsg(), Some(27700), "{name}");
    }
    for name in ["urn:ogc:def:crs:OGC:1.3:CRS84", "OGC:CRS84", "http://www.opengis.net/def/crs/OGC/1.3/CRS84"]
    {
        assert_eq!(Crs::from_name(name).epsg(), Some(4326), "{name}");
    }
    assert_eq!(Crs::from_name("urn:ogc:def:crs:ESRI::102003").to_string(), "ESRI:102003");
    assert_eq!(Crs::from_name(r#"PROJCS["x",GEOGCS["y",AUTHORITY["EPSG","4277"]]]"#).epsg(), None);
}

#[test]
#[cfg(feature = "epsg")]
fn a_definition_without_a_code_is_found_by_what_it_says() {
    let esri = read(sample("bng.shp")).crs().unwrap().clone();
    let changed = |from, to| Crs::from_name(&esri.name().unwrap().replace(from, to));
    assert!(esri.is_same(&Crs::from_epsg(27700).unwrap()) && !esri.is_geographic());
    assert_eq!([esri.epsg(), changed("British_National_Grid", "Mine").epsg()], [Some(27700); 2]);
    for other in [
        changed("400000.0", "400001.0"),
        changed("\"Meter\",1.0", "\"Foot\",0.3048"),
        changed("OSGB_1936", "Other"),
    ] {
        assert!(other.epsg().is_none() && !other.is_same(&esri));
        assert!(Crs::from_name(&other.to_projjson().unwrap()).is_same(&other));
    }
}

#[test]
#[cfg(feature = "epsg")]
fn a_code_gives_definitions_that_say_the_same_without_it() {
    for code in [4269, 4807, 2154, 31467, 3857, 5070, 2263, 3031, 3035, 2056, 5514, 27572, 28992, 32633] {
        let crs = Crs::from_epsg(code).unwrap();
        let wkt = crs.to_wkt().unwrap();
        let bare = Crs::from_name(&wkt.replace(&format!(r#",AUTHORITY["EPSG","{code}"]"#), ""));
        assert!(!bare.name().unwrap().contains("AUTHORITY") && bare.is_same(&crs), "{wkt}");
        assert_eq!(Crs::from_name(&crs.to_projjson().unwrap()).epsg(), Some(code));
        assert_eq!(crs.is_geographic(), [4269, 4807].contains(&code));
    }
}

#[test]
#[cfg(feature = "epsg")]
fn a_datum_is_known_by_the_name_that_it_had_before() {
    let lambert_93 = r#"PROJCS["RGF_1993_Lambert_93",GEOGCS["GCS_RGF_1993",DATUM["D_RGF_1993",
        SPHEROID["GRS_1980",6378137.0,298.257222101]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],
        PROJECTION["Lambert_Conformal_Conic"],PARAMETER["False_Easting",700000.0],PARAMETER["False_Northing",6600000.0],
        PARAMETER["Central_Meridian",3.0],PARAMETER["Standard_Parallel_1",44.0],PARAMETER["Standard_Parallel_2",49.0],
        PARAMETER["Latitude_Of_Origin",46.5],UNIT["Meter",1.0]]"#;
    assert_eq!(Crs::from_name(lambert_93).epsg(), Some(2154));
}

#[test]
fn geojson_implies_wgs_84_only_for_what_could_be_degrees() {
    let implied = |json: &str| layer(Role::Features, json).implied_crs().and_then(Crs::epsg);
    assert_eq!(implied(r#"{"type":"Point","coordinates":[0,51]}"#), Some(4326));
    assert_eq!(implied(r#"{"type":"Point","coordinates":[400000,51]}"#), None);
    assert_eq!(implied(r#"{"type":"Point","coordinates":[0,51],"crs":null}"#), None);
    assert_eq!(implied("POINT (0 51)"), None);
}

#[test]
fn a_system_that_cannot_be_expressed_gets_a_warning() {
    let (land, crs) = (layer(Role::Features, "POINT (0 0)"), Crs::from_name("ESRI:102003"));
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.shp", "b.csv", "c.ewkt"] {
        let warnings = Output::layer(&land)
            .with_crs(&crs)
            .save(Format::from_path(name).unwrap(), folder.path().join(name));
        assert_eq!(
            Vec::from_iter(warnings.unwrap().iter().map(|warning| warning.kind())),
            [WarningKind::LostCrs]
        );
    }
}

#[test]
#[cfg(feature = "epsg")]
fn esris_own_names_for_a_datum_are_known() {
    let new_zealand = r#"GEOGCS["GCS_New_Zealand_1949",DATUM["D_New_Zealand_1949",SPHEROID["International_1924",6378388.0,297.0]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
    assert_eq!(Crs::from_name(new_zealand).epsg(), Some(4272));
    let south_africa = Crs::from_epsg(2048).unwrap().to_wkt().unwrap();
    let without_axes = south_africa.split(",AXIS").next().unwrap().to_owned() + "]";
    assert_eq!(Crs::from_name(&without_axes).epsg(), Some(2048));
}

#[test]
#[cfg(all(feature = "epsg", feature = "geoparquet"))]
fn heights_and_shifts_that_are_left_out_get_a_warning() {
    let esri = read(sample("bng.shp")).crs().unwrap().name().unwrap().to_owned();
    let with_heights =
        format!(r#"{esri},VERTCS["Newlyn",VDATUM["Ordnance_Datum_Newlyn"],UNIT["Meter",1.0]]"#);
    let with_shift = esri.replace("400000.0", "1.0").replace("]],PRIMEM", "],TOWGS84[1,2,3]],PRIMEM");
    for (definition, part) in [(with_heights, "system of heights"), (with_shift, "datum shift")] {
        let (point, crs) = (layer(Role::Features, "POINT (1 2)"), Crs::from_name(&definition));
        let warnings = Output::layer(&point).with_crs(&crs).write(Format::GeoParquet, Vec::new()).unwrap();
        assert!(warnings[0].to_string().ends_with(&format!("is written without its {part}")), "{warnings:?}");
    }
}
