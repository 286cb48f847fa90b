//! From version 2 to PROJJSON.

use serde_json::{Value, json};

use crate::crs::methods::Setting;
use crate::crs::node::WktNode;
use crate::crs::projjson::{self, Quantity, tidy};

const UNITS: &str = "UNIT LENGTHUNIT ANGLEUNIT SCALEUNIT";
const GEODETIC: &str = "GEOGCRS GEODCRS GEOGRAPHICCRS GEODETICCRS BASEGEOGCRS BASEGEODCRS";
const PROJECTED: &str = "PROJCRS PROJECTEDCRS BASEPROJCRS DERIVEDPROJCRS";
const VERTICAL: &str = "VERTCRS VERTICALCRS BASEVERTCRS";

pub(in crate::crs) fn read(node: &WktNode<'_>) -> Option<Value> {
    let within = |keyword| read(node.child(keyword)?.children().first()?);
    if node.is("BOUNDCRS") {
        let shift = operation(node.child("ABRIDGEDTRANSFORMATION")?, &Value::Null, &Value::Null)?;
        let [source, target] = [within("SOURCECRS")?, within("TARGETCRS")?];
        Some(json!({"type": "BoundCRS", "source_crs": source, "target_crs": target, "transformation": shift}))
    } else if node.is("COORDINATEMETADATA") {
        let epoch = node.child("EPOCH COORDEPOCH").and_then(|epoch| epoch.number(0));
        Some(tidy(
            json!({"type": "CoordinateMetadata", "crs": read(node.children().first()?)?, "coordinateEpoch": epoch}),
        ))
    } else if node.is("COMPOUNDCRS") {
        let parts = node.children().iter().filter(|part| !part.is("ID USAGE SCOPE AREA BBOX REMARK"));
        let parts: Vec<_> = parts.map(read).collect::<Option<_>>()?;
        Some(named(node, json!({"type": "CompoundCRS", "components": parts})))
    } else {
        single(node)
    }
}

/// The object, with the node's name, identifier and remark. PROJ keeps a part of some definitions in the remark.
fn named(node: &WktNode<'_>, mut json: Value) -> Value {
    json["name"] = node.text(0).into();
    json["id"] = node.id();
    json["remarks"] = node.child("REMARK").map(|remark| remark.text(0)).into();
    tidy(json)
}

fn single(node: &WktNode<'_>) -> Option<Value> {
    let axes = axes(node)?;
    let kind = match axes["subtype"].as_str() {
        Some("ellipsoidal") if node.is(GEODETIC) => "Geographic",
        _ if node.is(GEODETIC) => "Geodetic",
        _ if node.is(PROJECTED) => "Projected",
        _ if node.is(VERTICAL) => "Vertical",
        _ if node.is("ENGCRS ENGINEERINGCRS") => "Engineering",
        _ => return None,
    };
    let derived = if node.child("DERIVINGCONVERSION").is_some() { "Derived" } else { "" };
    let mut json = json!({"type": format!("{derived}{kind}CRS")});
    let unit = &axes["axis"][0]["unit"];
    if let Some(base) = node.child("BASEGEOGCRS BASEGEODCRS BASEPROJCRS BASEVERTCRS") {
        let base = single(base)?;
        let angle = &base["coordinate_system"]["axis"][0]["unit"];
        json["conversion"] = operation(node.child("CONVERSION DERIVINGCONVERSION")?, angle, unit)?;
        json["base_crs"] = base;
    } else {
        let (member, datum) = datum(node, kind, unit)?;
        json[member] = datum;
    }
    json["coordinate_system"] = axes;
    Some(named(node, json))
}

/// The node's own unit, or else the one that is implied.
fn unit(node: &WktNode<'_>, quantity: Quantity, implied: &Value) -> Option<Value> {
    let Some(own) = node.child(UNITS) else {
        let fits = projjson::unit_of(implied).is_some_and(|unit| unit.0 == quantity);
        return Some(if fits { implied.clone() } else { quantity.usual_unit().0.into() });
    };
    let kinds =
        [("ANGLEUNIT", Quantity::Angle), ("LENGTHUNIT", Quantity::Length), ("SCALEUNIT", Quantity::Scale)];
    kinds
        .iter()
        .find(|kind| own.is(kind.0))
        .map_or(quantity, |kind| kind.1)
        .unit(&own.text(0), own.number(1)?)
}

/// The node's number, with its unit unless that is the usual one.
fn measure(node: &WktNode<'_>, at: usize, quantity: Quantity, implied: &Value) -> Option<Value> {
    let (value, unit) = (node.number(at)?, unit(node, quantity, implied)?);
    Some(if unit.is_string() { value.into() } else { json!({"value": value, "unit": unit}) })
}

fn axes(system: &WktNode<'_>) -> Option<Value> {
    let Some(kind) = system.child("CS") else { return implied_axes(system) };
    let subtype = kind.text(0).to_ascii_lowercase().replace("cartesian", "Cartesian");
    let axis = |(at, axis): (usize, &WktNode<'_>)| {
        let is_angle = at < 2 && ["ellipsoidal", "spherical"].contains(&&*subtype);
        let quantity = if is_angle { Quantity::Angle } else { Quantity::Length };
        let (label, direction) = (axis.text(0), axis.text(1));
        // Only the first letter of a direction such as `geocentricX` is small for certain.
        let is_plain =
            ["north", "south", "east", "west", "up", "down"].contains(&&*direction.to_ascii_lowercase());
        let direction = if is_plain { direction.to_ascii_lowercase() } else { direction };
        let short = label.strip_suffix(')').and_then(|rest| rest.rsplit_once('('));
        let (name, abbreviation) = short.unwrap_or((&label, ""));
        let name = match (name.trim(), abbreviation) {
            ("", "E") => "Easting".into(),
            ("", "N") => "Northing".into(),
            ("", _) => projjson::axis_name(&direction, !is_angle).0.into(),
            (name, _) => {
                name.split_at_checked(1).map_or(name.into(), |(head, rest)| head.to_uppercase() + rest)
            }
        };
        let meridian =
            axis.child("MERIDIAN").and_then(|line| measure(line, 0, Quantity::Angle, &Value::Null));
        Some(tidy(json!({
            "name": name,
            "abbreviation": abbreviation,
            "direction": direction,
            "meridian": meridian.map(|longitude| json!({"longitude": longitude})),
            "unit": unit(if axis.child(UNITS).is_some() { axis } else { system }, quantity, &Value::Null)?,
        })))
    };
    let axes: Vec<_> = system.all("AXIS").enumerate().map(axis).collect::<Option<_>>()?;
    Some(json!({"subtype": subtype, "axis": axes})).filter(|_| !axes.is_empty())
}

/// The text leaves out the axes of a system that another is based on, and PROJJSON needs them. They are as PROJ has them.
fn implied_axes(base: &WktNode<'_>) -> Option<Value> {
    if base.is("BASEGEOGCRS BASEGEODCRS") {
        let holder = if base.child(UNITS).is_some() { None } else { base.child("PRIMEM PRIMEMERIDIAN") };
        let subtype = if base.is("BASEGEODCRS") && base.text(0).ends_with(" / Ocentric") {
            "spherical"
        } else {
            "ellipsoidal"
        };
        let unit = unit(holder.unwrap_or(base), Quantity::Angle, &Value::Null)?;
        Some(projjson::plain_axes(subtype, &["north", "east"], &unit))
    } else if base.is("BASEPROJCRS") {
        Some(projjson::plain_axes("Cartesian", &["east", "north"], &"metre".into()))
    } else {
        base.is("BASEVERTCRS").then(|| projjson::plain_axes("vertical", &["up"], &"metre".into()))
    }
}

/// A system's datum, and the name of the member that holds it.
fn datum(system: &WktNode<'_>, kind: &str, angle: &Value) -> Option<(&'static str, Value)> {
    let node =
        system.child("DATUM ENSEMBLE GEODETICDATUM TRF VDATUM VERTICALDATUM VRF EDATUM ENGINEERINGDATUM")?;
    let mut json = json!({});
    if let Some(figure) = node.child("ELLIPSOID SPHEROID") {
        let radius = measure(figure, 1, Quantity::Length, &Value::Null)?;
        json["ellipsoid"] = named(
            figure,
            match figure.number(2)? {
                0.0 => json!({"radius": radius}),
                inverse => json!({"semi_major_axis": radius, "inverse_flattening": inverse}),
            },
        );
    }
    if node.is("ENSEMBLE") {
        // PROJ refuses a member whose code it does not know.
        json["members"] = node.all("MEMBER").map(|member| json!({"name": member.text(0)})).collect();
        json["accuracy"] = node.child("ENSEMBLEACCURACY")?.text(0).into();
        return Some(("datum_ensemble", named(node, json)));
    }
    if let Some(line) = system.child("PRIMEM PRIMEMERIDIAN") {
        json["prime_meridian"] = named(line, json!({"longitude": measure(line, 1, Quantity::Angle, angle)?}));
    }
    let epoch = system.child("DYNAMIC").and_then(|dynamic| dynamic.child("FRAMEEPOCH")?.number(0));
    let dynamic = if epoch.is_some() { "Dynamic" } else { "" };
    json["frame_reference_epoch"] = epoch.into();
    json["type"] = match kind {
        "Engineering" => "EngineeringDatum".into(),
        "Vertical" => format!("{dynamic}VerticalReferenceFrame").into(),
        _ => format!("{dynamic}GeodeticReferenceFrame").into(),
    };
    Some(("datum", named(node, json)))
}

/// A projection or a shift. `angle` and `length` are the units of parameters that state none.
fn operation(node: &WktNode<'_>, angle: &Value, length: &Value) -> Option<Value> {
    let parameter = |parameter: &WktNode<'_>| {
        let name = parameter.text(0);
        if parameter.is("PARAMETERFILE") {
            return Some(named(parameter, json!({"value": parameter.text(1)})));
        }
        let (mut value, own) = (parameter.number(1)?, parameter.child(UNITS));
        let unit = if node.is("ABRIDGEDTRANSFORMATION") && own.is_none() {
            let unit = super::shift_unit(&name);
            if unit["type"] == "ScaleUnit" {
                // Rounding hides the error of the difference.
                value = ((value - 1.0) * 1e15).round() / 1e9;
            }
            unit
        } else {
            // The keyword of a unit may tell what the name does not.
            let known = Setting::named(&name).map(Setting::quantity);
            let quantity = known.or(own.filter(|unit| !unit.is("UNIT")).map(|_| Quantity::Scale))?;
            unit(parameter, quantity, if quantity == Quantity::Angle { angle } else { length })?
        };
        Some(named(parameter, json!({"value": value, "unit": unit})))
    };
    let parameters: Vec<_> = node.all("PARAMETER PARAMETERFILE").map(parameter).collect::<Option<_>>()?;
    Some(named(
        node,
        json!({"method": named(node.child("METHOD PROJECTION")?, json!({})), "parameters": parameters}),
    ))
}
