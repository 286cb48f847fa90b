//! Definitions in well-known text. Both versions are read, with Esri's dialect, and version 1 is written.

use super::Code;
use super::definition::{DEGREE, Definition, Named, Projection, converted};
use super::methods::{Method, Setting, WEB_MERCATOR};
use super::node::Node;

const UNITS: &str = "UNIT LENGTHUNIT ANGLEUNIT SCALEUNIT";
const GEOGRAPHIC: &str = "GEOGCS GEOGCRS GEODCRS GEOGRAPHICCRS GEODETICCRS BASEGEOGCRS BASEGEODCRS";

/// How version 1 says that Mercator's formulas are those of a sphere, though the datum's figure is not.
const ON_SPHERE: &str = "+proj=merc +a=6378137 +b=6378137";

pub(super) fn is_version_1(node: &Node<'_>) -> bool {
    node.is("GEOGCS PROJCS LOCAL_CS COMPD_CS")
}

/// The system without the shift to another datum that may be bound to it.
fn unbound<'a, 'n>(node: &'n Node<'a>) -> &'n Node<'a> {
    node.child("SOURCECRS").and_then(Node::first_child).unwrap_or(node)
}

/// The code of the whole. Its parts have their own.
pub(super) fn code(node: &Node<'_>) -> Option<Code> {
    unbound(node).child("AUTHORITY ID").map(|id| (id.text(0).to_ascii_uppercase(), id.text(1)))
}

fn named(node: &Node<'_>) -> Option<Named> {
    Some((node.text(0), node.number(1)?))
}

/// A system's unit, which may stand in its axes.
fn unit(system: &Node<'_>) -> Option<Named> {
    named(system.child(UNITS).or_else(|| system.child("AXIS")?.child(UNITS))?).filter(|unit| unit.1 > 0.0)
}

/// A node's number in the unit `wanted`. It is in `implied` unless the node has a unit of its own.
fn measure(node: &Node<'_>, implied: f64, wanted: f64) -> Option<f64> {
    let (value, own) = (node.number(1)?, node.child(UNITS));
    if own.is_some_and(|unit| unit.text(0).starts_with("sexagesimal")) {
        return None;
    }
    Some(converted(value, own.and_then(|unit| unit.number(1)).unwrap_or(implied), wanted))
}

pub(super) fn read(text: &str) -> Option<Definition> {
    let whole = Node::parse(text)?;
    let has_height = unbound(&whole).is("COMPD_CS COMPOUNDCRS");
    let system = unbound(if has_height { unbound(&whole).first_child()? } else { &whole });
    let is_projected = system.is("PROJCS PROJCRS PROJECTEDCRS");
    let base = if is_projected { system.child(GEOGRAPHIC)? } else { system };
    let is_geocentric =
        base.child("CS").is_some_and(|axes| !axes.text(0).eq_ignore_ascii_case("ellipsoidal"));
    if !base.is(GEOGRAPHIC) || is_geocentric || base.child("DERIVINGCONVERSION").is_some() {
        return None;
    }
    let datum = base.child("DATUM ENSEMBLE GEODETICDATUM TRF")?;
    let ellipsoid = datum.child("SPHEROID ELLIPSOID")?;
    let (unit, angle) = (unit(system)?, unit(base).map_or(DEGREE, |unit| unit.1));
    let meridian = match base.child("PRIMEM PRIMEMERIDIAN") {
        // In version 1, writers give it in degrees whatever the system's unit is.
        Some(node) => (node.text(0), measure(node, if base.is("GEOGCS") { DEGREE } else { angle }, DEGREE)?),
        None => ("Greenwich".into(), 0.0),
    };
    let directions: Vec<_> =
        system.all("AXIS").take(2).map(|axis| axis.text(1).to_ascii_lowercase()).collect();
    let faces_west = directions.iter().any(|direction| direction == "west");
    Some(Definition {
        name: system.text(0),
        code: code(system),
        base: base.text(0),
        datum: datum.text(0),
        ellipsoid: (ellipsoid.text(0), measure(ellipsoid, 1.0, 1.0)?),
        inverse_flattening: ellipsoid.number(2)?,
        meridian,
        projection: if is_projected { Some(projection(system, [angle, unit.1], faces_west)?) } else { None },
        unit,
        directions,
        has_height,
    })
}

/// `angle` and `length` are the units of parameters that state none.
fn projection(system: &Node<'_>, [angle, length]: [f64; 2], faces_west: bool) -> Option<Projection> {
    let holder = system.child("CONVERSION").unwrap_or(system);
    let method = holder.child("PROJECTION METHOD")?.text(0);
    let setting = |node: &Node<'_>| {
        let setting = Setting::named(&node.text(0));
        let [implied, wanted] = match setting {
            Some(setting) if setting.is_angle() => [angle, DEGREE],
            Some(Setting::Easting | Setting::Northing) => [length, 1.0],
            _ => [1.0; 2],
        };
        Some((setting, measure(node, implied, wanted)?))
    };
    // Esri's Krovak has these to face east and north.
    let turns_axes =
        |node: &&Node<'_>| method == "Krovak" && ["X_Scale", "Y_Scale"].contains(&&*node.text(0));
    let keeps_axes =
        holder.all("PARAMETER").any(|node| node.text(0) == "X_Scale" && node.number(1) == Some(1.0));
    let settings =
        holder.all("PARAMETER").filter(|node| !turns_axes(node)).map(setting).collect::<Option<_>>()?;
    if !system.is("PROJCS") {
        return Some(Projection::new(&method, settings));
    }
    let projection = Projection::from_old(&method, settings, faces_west || keeps_axes);
    let is_on_sphere = system.child("EXTENSION").is_some_and(|node| node.text(1).starts_with(ON_SPHERE));
    Some(if is_on_sphere {
        Projection { method: Method::coded(WEB_MERCATOR), ..projection }
    } else {
        projection
    })
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Version 1, if it can express the projection.
pub(super) fn write(system: &Definition) -> Option<String> {
    let pair = |(name, number): &Named| format!("{},{number}", quoted(name));
    let degree = ("degree".to_owned(), 0.017_453_292_519_943_3);
    let is_in_degrees = system.projection.is_some() || converted(1.0, system.unit.1, DEGREE) == 1.0;
    let datum = match system.datum.trim_end_matches(" ensemble") {
        "World Geodetic System 1984" => "WGS_1984".into(),
        name => name.replace(' ', "_"),
    };
    let base = format!(
        "GEOGCS[{},DATUM[{},SPHEROID[{},{}]],PRIMEM[{}],UNIT[{}]",
        quoted(&system.base),
        quoted(&datum),
        pair(&system.ellipsoid),
        system.inverse_flattening,
        pair(&system.meridian),
        pair(if is_in_degrees { &degree } else { &system.unit }),
    );
    let mut text = match &system.projection {
        Some(projection) => {
            let settings = settings(projection, system.unit.1)?;
            format!("PROJCS[{},{base}],{settings},UNIT[{}]", quoted(&system.name), pair(&system.unit))
        }
        None => base,
    };
    // The axes of a polar system both point away from the pole, which version 1 cannot say.
    if let [first, second] = &system.directions[..]
        && first != second
    {
        for direction in [first, second] {
            let name = match (&**direction, system.projection.is_some()) {
                ("north", false) => "Latitude",
                ("east", false) => "Longitude",
                ("north", _) => "Northing",
                ("east", _) => "Easting",
                ("south", _) => "Southing",
                ("west", _) => "Westing",
                _ => return None,
            };
            text += &format!(",AXIS[\"{name}\",{}]", direction.to_ascii_uppercase());
        }
    }
    if let Some(projection) = &system.projection
        && projection.method?.code == WEB_MERCATOR
    {
        let [longitude, x, y] =
            [Setting::Longitude, Setting::Easting, Setting::Northing].map(|at| projection.value(at));
        text += &format!(
            ",EXTENSION[\"PROJ4\",\"{ON_SPHERE} +lat_ts=0 +lon_0={longitude} +x_0={x} +y_0={y} +k=1 +units=m +nadgrids=@null +wktext +no_defs\"]"
        );
    }
    if let Some((authority, code)) = &system.code {
        text += &format!(",AUTHORITY[{},{}]", quoted(authority), quoted(code));
    }
    Some(text + "]")
}

/// The method and its parameters, with lengths in this unit.
fn settings(projection: &Projection, unit: f64) -> Option<String> {
    let method = projection.method?;
    let method = if method.code == WEB_MERCATOR { Method::coded(9804)? } else { method };
    let is_centred = ["Albers", "Azimuthal", "Equidistant_Conic", "Krovak", "Robinson", "Sinusoidal"]
        .iter()
        .any(|part| method.old_name().contains(part));
    let parameters = method.parameters().map(|parameter| {
        let name = match parameter.setting {
            Setting::Latitude if is_centred => "latitude_of_center",
            Setting::Longitude if is_centred => "longitude_of_center",
            _ => parameter.old_name,
        };
        let is_length = matches!(parameter.setting, Setting::Easting | Setting::Northing);
        let value = converted(projection.value(parameter.setting), 1.0, if is_length { unit } else { 1.0 });
        // Fifteen digits hide the error of going to metres and back.
        format!(",PARAMETER[\"{name}\",{}]", format!("{value:.14e}").parse().unwrap_or(value))
    });
    Some(format!("PROJECTION[\"{}\"]{}", method.old_name(), parameters.collect::<String>()))
}
