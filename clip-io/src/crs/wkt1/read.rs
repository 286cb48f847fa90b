//! From version 1 to PROJJSON.

use serde_json::{Value, json};

use super::{FIRST_SHIFT_CODE, ON_SPHERE, SHIFTS};
use crate::crs::definition::Projection;
use crate::crs::methods::Setting::{Easting, GridAngle, Latitude, Northing, Parallel, Scale, SecondParallel};
use crate::crs::methods::{FIRST_CODE, Method, SOUTH_ORIENTATED, Setting, WEB_MERCATOR};
use crate::crs::names::key;
use crate::crs::node::WktNode;
use crate::crs::projjson::{self, Quantity, converted, plain_axes, tidy, unit_of};
use crate::crs::{register, wkt2};

pub(in crate::crs) fn read(node: &WktNode<'_>) -> Option<Value> {
    if node.is("COMPD_CS") {
        let parts = [read(node.child("GEOGCS PROJCS")?)?, heights(node.child("VERT_CS")?)?];
        return Some(named(node, json!({"type": "CompoundCRS", "components": parts})));
    }
    if node.is("LOCAL_CS") {
        let name =
            node.child("LOCAL_DATUM").map_or("Unknown engineering datum".into(), |datum| datum.text(0));
        let axes = axes(node, "Cartesian", ["east", "north"], &unit(node, Quantity::Length)?);
        let datum = json!({"type": "EngineeringDatum", "name": name});
        return Some(named(
            node,
            json!({"type": "EngineeringCRS", "datum": datum, "coordinate_system": axes}),
        ));
    }
    let base = Some(node.child("GEOGCS").unwrap_or(node)).filter(|base| base.is("GEOGCS"))?;
    let mut system = if node.is("PROJCS") { projected(node, geographic(base)?)? } else { geographic(base)? };
    // Esri's heights above the ellipsoid are a third axis.
    let vertical = node.child("VERTCS");
    if let Some(unit) =
        vertical.and_then(|part| part.child("DATUM").and(part.child("UNIT"))).or(node.child("LINUNIT"))
    {
        let unit = Quantity::Length.unit(&unit.text(0), unit.number(1)?)?;
        let axis =
            json!({"name": "Ellipsoidal height", "abbreviation": "h", "direction": "up", "unit": unit});
        system["coordinate_system"]["axis"].as_array_mut()?.push(axis);
    }
    let system = shifted(system, base.child("DATUM")?)?;
    Some(match vertical.filter(|part| part.child("VDATUM").is_some()) {
        Some(part) => projjson::compound(system, heights(part)?),
        None => system,
    })
}

fn named(node: &WktNode<'_>, mut json: Value) -> Value {
    json["name"] = node.text(0).into();
    json["id"] = node.id();
    json["remarks"] = proj_words(node).map(|words| format!("{}{words}", projjson::PROJ_WORDS)).into();
    tidy(json)
}

/// A method or a parameter, with its code if it has one.
fn coded(name: &str, code: u16) -> Value {
    tidy(
        json!({"name": name, "id": (code >= FIRST_CODE).then(|| json!({"authority": "EPSG", "code": code}))}),
    )
}

fn valued(mut parameter: Value, value: impl Into<Value>, unit: Value) -> Value {
    (parameter["value"], parameter["unit"]) = (value.into(), unit);
    tidy(parameter)
}

fn unit(system: &WktNode<'_>, quantity: Quantity) -> Option<Value> {
    let unit = system.child("UNIT")?;
    quantity.unit(&unit.text(0), unit.number(1)?)
}

fn directions(system: &WktNode<'_>) -> Vec<String> {
    system.all("AXIS").take(2).map(|axis| axis.text(1).to_ascii_lowercase()).collect()
}

fn axes(system: &WktNode<'_>, subtype: &str, usual: [&str; 2], unit: &Value) -> Value {
    let is_known = |direction: &str| ["north", "south", "east", "west"].contains(&direction);
    match &directions(system)[..] {
        // Near a pole both have one direction, and files have the easting first.
        [a, b] if a != b && is_known(a) && is_known(b) => plain_axes(subtype, &[a, b], unit),
        _ => plain_axes(subtype, &usual, unit),
    }
}

fn geographic(node: &WktNode<'_>) -> Option<Value> {
    let (datum, unit) = (node.child("DATUM")?, unit(node, Quantity::Angle)?);
    let figure = datum.child("SPHEROID ELLIPSOID")?;
    let ellipsoid = match [figure.number(1)?, figure.number(2)?] {
        [radius, 0.0] => json!({"radius": radius}),
        [radius, inverse] => json!({"semi_major_axis": radius, "inverse_flattening": inverse}),
    };
    let line = node.child("PRIMEM")?;
    // Writers give the meridian in degrees whatever the system's unit is, but some give that of Paris in grads.
    let longitude = match line.number(1)? {
        2.596_921_3 => 2.337_229_17,
        degrees => degrees,
    };
    let frame = json!({
        "type": "GeodeticReferenceFrame",
        "ellipsoid": named(figure, ellipsoid),
        "prime_meridian": named(line, json!({"longitude": longitude})),
    });
    let usual = if node.id().is_null() { ["east", "north"] } else { ["north", "east"] };
    let axes = axes(node, "ellipsoidal", usual, &unit);
    Some(named(
        node,
        json!({"type": "GeographicCRS", "datum": named(datum, frame), "coordinate_system": axes}),
    ))
}

fn heights(node: &WktNode<'_>) -> Option<Value> {
    let setting = |name| node.all("PARAMETER").find(|part| key(&part.text(0)) == name)?.number(1);
    let is_depth = setting("direction") == Some(-1.0) || directions(node) == ["down"];
    let axes =
        plain_axes("vertical", &[if is_depth { "down" } else { "up" }], &unit(node, Quantity::Length)?);
    let datum = named(node.child("VERT_DATUM VDATUM")?, json!({"type": "VerticalReferenceFrame"}));
    Some(named(node, json!({"type": "VerticalCRS", "datum": datum, "coordinate_system": axes})))
}

/// The system, bound to the shift to WGS 84 if its datum has one.
fn shifted(system: Value, datum: &WktNode<'_>) -> Option<Value> {
    let (method, parameters) = if let Some(shift) = datum.child("TOWGS84") {
        let parameter = |(at, name): (usize, &&str)| {
            valued(
                coded(name, FIRST_SHIFT_CODE + at as u16),
                shift.number(at).unwrap_or(0.0),
                wkt2::shift_unit(name),
            )
        };
        let parameters = SHIFTS.iter().enumerate().map(parameter).collect();
        (coded("Position Vector transformation (geog2D domain)", 9606), parameters)
    } else if let Some(grids) = datum.all("EXTENSION").find(|part| part.text(0) == "PROJ4_GRIDS") {
        let file = valued(coded("Latitude and longitude difference file", 8656), grids.text(1), Value::Null);
        (coded("NTv2", 9615), vec![file])
    } else {
        return Some(system);
    };
    let shift = json!({"name": "To WGS 84", "method": method, "parameters": parameters});
    Some(
        json!({"type": "BoundCRS", "source_crs": system, "target_crs": register::entry(4326)?, "transformation": shift}),
    )
}

fn proj_words(system: &WktNode<'_>) -> Option<String> {
    system.all("EXTENSION").find(|node| node.text(0) == "PROJ4").map(|node| node.text(1))
}

fn projected(node: &WktNode<'_>, base: Value) -> Option<Value> {
    let (length, angle) = (unit(node, Quantity::Length)?, &projjson::axes(&base).first()?["unit"]);
    let method = node.child("PROJECTION")?.text(0);
    let mut usual = ["east", "north"];
    let (method, parameters) = if let Some(words) =
        proj_words(node).filter(|words| !words.starts_with(ON_SPHERE))
    {
        (coded(&proj_method(&words)?, 0), Vec::new())
    } else if Method::old_named(&method).is_none() {
        let parameters = node.all("PARAMETER").map(|parameter| unknown_parameter(parameter, angle, &length));
        (coded(&method, 0), parameters.collect::<Option<_>>()?)
    } else {
        let mut projection = projection(node, unit_of(angle)?.2, unit_of(&length)?.2)?;
        let is_on_sphere = base["datum"]["ellipsoid"].get("radius").is_some();
        projection.method = projection.method.general().filter(|_| is_on_sphere).unwrap_or(projection.method);
        match projection.method.code {
            SOUTH_ORIENTATED => usual = ["west", "south"],
            9819 => usual = ["south", "west"],
            _ => {}
        }
        let parameters = projection.method.parameters().map(|known| {
            let unit = known.setting.quantity().usual_unit().0;
            valued(coded(known.name, known.code), projection.value(known.setting), unit.into())
        });
        (coded(projection.method.name, projection.method.code), parameters.collect())
    };
    let json = json!({
        "type": "ProjectedCRS",
        "base_crs": base,
        "conversion": {"name": "unnamed", "method": method, "parameters": parameters},
        "coordinate_system": axes(node, "Cartesian", usual, &length),
    });
    Some(named(node, json))
}

/// The name that PROJ gives a method that only its own words describe. The rest of the text has the datum and the unit.
fn proj_method(words: &str) -> Option<String> {
    const ELSEWHERE: &str =
        "proj datum ellps a b R f rf pm towgs84 nadgrids units to_meter axis type wktext no_defs";
    let words = || words.split_whitespace().map(|word| word.trim_start_matches('+'));
    let method = words().find_map(|word| word.strip_prefix("proj="))?;
    let rest = words().filter(|word| !ELSEWHERE.split(' ').any(|name| word.split('=').next() == Some(name)));
    Some(Vec::from_iter(["PROJ", method].into_iter().chain(rest)).join(" "))
}

/// A parameter of a method that is not known, as it stands, if its unit can be told.
fn unknown_parameter(node: &WktNode<'_>, angle: &Value, length: &Value) -> Option<Value> {
    let (name, value) = (node.text(0), node.number(1)?);
    let unit = match Setting::named(&name).map(Setting::quantity) {
        Some(Quantity::Angle) => angle.clone(),
        Some(Quantity::Length) => length.clone(),
        None if name != "Option" => return None,
        _ => "unity".into(),
    };
    Some(valued(coded(&name, 0), value, unit))
}

/// `angle` and `length` are the sizes of the units of the parameters.
fn projection(system: &WktNode<'_>, angle: f64, length: f64) -> Option<Projection> {
    let (mut name, mut settings, mut flips) = (system.child("PROJECTION")?.text(0), Vec::new(), [1.0; 2]);
    for parameter in system.all("PARAMETER") {
        let (label, value) = (key(&parameter.text(0)), parameter.number(1)?);
        match (Setting::named(&label), &*label) {
            (Some(setting), _) => settings.push((
                setting,
                match setting.quantity() {
                    Quantity::Angle => converted(value, angle, projjson::DEGREE),
                    Quantity::Length => converted(value, length, 1.0),
                    Quantity::Scale => value,
                },
            )),
            (_, "xscale") => flips[0] = value,
            (_, "yscale") => flips[1] = value,
            _ if value == 0.0 => {}
            (_, "option") => name += &format!("#{value}"),
            _ => return None,
        }
    }
    let mut projection = Projection { method: Method::old_named(&name)?, settings };
    projection.method = meant_method(system, &mut projection, flips)?;
    projection.checked()
}

/// One name may stand for several methods. This tells which, and gives the parameters the roles that they have there.
fn meant_method(system: &WktNode<'_>, old: &mut Projection, flips: [f64; 2]) -> Option<&'static Method> {
    let [latitude, parallel, second, scale] =
        [Latitude, Parallel, SecondParallel, Scale].map(|at| old.value(at));
    let is_named = |name: &str| system.child("PROJECTION").is_some_and(|node| key(&node.text(0)) == name);
    let has = |name: &str| system.all("PARAMETER").any(|node| key(&node.text(0)) == name);
    let rename = |old: &mut Projection, from, to| {
        let value = old.take(from);
        old.settings.retain(|entry| entry != &(to, 0.0));
        old.settings.push((to, value));
    };
    if proj_words(system).is_some_and(|words| words.starts_with(ON_SPHERE)) {
        return Method::coded(WEB_MERCATOR);
    }
    let code = match old.method.code {
        // Esri turns the axes to the east and north with a flip and a rotation.
        9819 if flips == [-1.0, 1.0] && old.value(GridAngle) == 90.0 => {
            old.take(GridAngle);
            1041
        }
        _ if flips != [1.0; 2] => return None,
        9819 if directions(system) == ["east", "north"] => 1041,
        9807 if scale == -1.0 && [Easting, Northing].map(|at| old.value(at)) == [0.0; 2] => {
            old.take(Scale);
            SOUTH_ORIENTATED
        }
        9802 if !is_named("lambertconformalconic") => 9802,
        9802 if [parallel, second] == [latitude; 2] => {
            old.settings.retain(|entry| ![Parallel, SecondParallel].contains(&entry.0));
            9801
        }
        9802 if scale != 1.0 => 1051,
        9804 | 9805 if key(&system.text(0)) == "wgs84pseudomercator" => WEB_MERCATOR,
        9804 if latitude != 0.0 => {
            rename(old, Latitude, Parallel);
            9805
        }
        9810 if latitude.abs() != 90.0 => {
            rename(old, Latitude, Parallel);
            9829
        }
        9827 if old.given(Parallel).is_some() => {
            rename(old, Parallel, Latitude);
            9827
        }
        9835 if is_named("behrmann") && old.given(Parallel).is_none() => {
            old.settings.push((Parallel, 30.0));
            9835
        }
        9840 if has("latitudeofcenter") => return Method::named("Orthographic (Spherical)"),
        0 if is_named("stereographic") && latitude.abs() == 90.0 => 9810,
        _ => return Some(old.method),
    };
    Method::coded(code)
}
