//! Definitions in PROJJSON, which GeoParquet uses.

use serde_json::{Value, json};

use super::Code;
use super::definition::{DEGREE, Definition, Named, Projection, converted, inverse_flattening, key};
use super::methods::Setting;

/// The system without the shift to another datum that may be bound to it.
fn unbound(json: &Value) -> &Value {
    json.get("source_crs").unwrap_or(json)
}

pub(super) fn code(json: &Value) -> Option<Code> {
    let id = unbound(json).get("id").unwrap_or(&unbound(json)["ids"][0]);
    let code = id["code"].as_str().map(String::from).or_else(|| Some(id["code"].as_u64()?.to_string()))?;
    Some((id["authority"].as_str()?.to_ascii_uppercase(), code))
}

fn name(json: &Value) -> String {
    json["name"].as_str().unwrap_or_default().into()
}

fn unit(json: &Value) -> Option<Named> {
    match json.as_str() {
        Some("degree") => Some(("degree".into(), DEGREE)),
        Some(name @ ("metre" | "unity")) => Some((name.into(), 1.0)),
        _ => Some((name(json), json["conversion_factor"].as_f64().filter(|&size| size > 0.0)?)),
    }
}

/// A bare number, or a value with its unit, in the unit `wanted`.
fn measure(json: &Value, wanted: f64) -> Option<f64> {
    let size = || unit(&json["unit"]).map_or(wanted, |unit| unit.1);
    json.as_f64().or_else(|| Some(converted(json["value"].as_f64()?, size(), wanted)))
}

pub(super) fn read(json: &Value) -> Option<Definition> {
    let horizontal = unbound(json)["components"].get(0);
    let system = unbound(horizontal.unwrap_or(json));
    let base = system.get("base_crs").unwrap_or(system);
    let datum = base.get("datum").or(base.get("datum_ensemble"))?;
    let (ellipsoid, meridian) = (&datum["ellipsoid"], &datum["prime_meridian"]);
    let radius = measure(ellipsoid.get("radius").unwrap_or(&ellipsoid["semi_major_axis"]), 1.0)?;
    let shorter = measure(&ellipsoid["semi_minor_axis"], 1.0).unwrap_or(radius);
    let axes = system["coordinate_system"]["axis"].as_array()?;
    let setting = |json: &Value| {
        let setting = Setting::named(&name(json));
        Some((setting, measure(json, if setting.is_some_and(Setting::is_angle) { DEGREE } else { 1.0 })?))
    };
    let projection = match system["type"].as_str()? {
        "ProjectedCRS" => {
            let conversion = &system["conversion"];
            let settings = conversion["parameters"].as_array()?.iter().map(setting).collect::<Option<_>>()?;
            Some(Projection::new(&name(&conversion["method"]), settings))
        }
        "GeographicCRS" => None,
        _ => return None,
    };
    Some(Definition {
        name: name(system),
        code: code(system),
        base: name(base),
        datum: name(datum),
        ellipsoid: (name(ellipsoid), radius),
        inverse_flattening: ellipsoid["inverse_flattening"]
            .as_f64()
            .unwrap_or(inverse_flattening(radius, shorter)),
        meridian: match meridian {
            Value::Null => ("Greenwich".into(), 0.0),
            _ => (name(meridian), measure(&meridian["longitude"], DEGREE)?),
        },
        unit: unit(&axes.first()?["unit"])?,
        directions: axes
            .iter()
            .take(2)
            .filter_map(|axis| Some(axis["direction"].as_str()?.to_ascii_lowercase()))
            .collect(),
        projection,
        has_height: horizontal.is_some(),
    })
}

/// The definition, if its projection is known.
pub(super) fn write(system: &Definition) -> Option<Value> {
    let ((ellipsoid, radius), (meridian, longitude), (unit, size)) =
        (&system.ellipsoid, &system.meridian, &system.unit);
    let ellipsoid = match system.inverse_flattening {
        0.0 => json!({"name": ellipsoid, "radius": radius}),
        inverse => json!({"name": ellipsoid, "semi_major_axis": radius, "inverse_flattening": inverse}),
    };
    let axis = |direction: &str, unit: &Value| json!({"name": direction, "abbreviation": "", "direction": direction, "unit": unit});
    // Authorities list the latitude first.
    let order = if system.code.is_some() { ["north", "east"] } else { ["east", "north"] };
    let geographic = |unit: &Value| {
        json!({
            "type": "GeographicCRS",
            "name": system.base,
            "datum": {
                "type": "GeodeticReferenceFrame",
                "name": system.datum,
                "ellipsoid": ellipsoid,
                "prime_meridian": {"name": meridian, "longitude": longitude},
            },
            "coordinate_system": {"subtype": "ellipsoidal", "axis": order.map(|direction| axis(direction, unit))},
        })
    };
    let mut json = match &system.projection {
        None => geographic(&json!({"type": "AngularUnit", "name": unit, "conversion_factor": size})),
        Some(projection) => {
            let unit = json!({"type": "LinearUnit", "name": unit, "conversion_factor": size});
            let axes = match &system.directions[..] {
                [first, second] if first != second => [axis(first, &unit), axis(second, &unit)],
                _ => [axis("east", &unit), axis("north", &unit)],
            };
            json!({
                "type": "ProjectedCRS",
                "name": system.name,
                "base_crs": geographic(&"degree".into()),
                "conversion": conversion(projection)?,
                "coordinate_system": {"subtype": "Cartesian", "axis": axes},
            })
        }
    };
    if let Some((authority, code)) = &system.code {
        json["id"] =
            json!({"authority": authority, "code": code.parse::<u64>().map_or(json!(code), Value::from)});
    }
    Some(json)
}

/// The register's entry with the datum of a file's own definition, if the register has renamed it. PROJ knows a
/// system by that name, and the file's is the one that its owner's PROJ has.
pub(super) fn with_datum_of(entry: &str, own: &Definition) -> Option<String> {
    let mut json: Value = serde_json::from_str(entry).ok()?;
    let is_projected = own.projection.is_some();
    let base = if is_projected { json.get_mut("base_crs")? } else { &mut json }.as_object_mut()?;
    if key(base.get("name")?.as_str()?) == key(&own.base) {
        return None;
    }
    let old = base.remove("datum").or_else(|| base.remove("datum_ensemble"))?;
    let mut datum =
        json!({"type": "GeodeticReferenceFrame", "name": own.datum, "ellipsoid": old.get("ellipsoid")?});
    if let Some(meridian) = old.get("prime_meridian") {
        datum["prime_meridian"] = meridian.clone();
    }
    base.extend([("datum".into(), datum), ("name".into(), json!(own.base))]);
    if is_projected {
        base.remove("id");
    }
    Some(json.to_string())
}

fn conversion(projection: &Projection) -> Option<Value> {
    let method = projection.method?;
    let parameters = method.parameters().map(|parameter| {
        let unit = match parameter.setting {
            Setting::Scale => "unity",
            Setting::Easting | Setting::Northing => "metre",
            _ => "degree",
        };
        let id = json!({"authority": "EPSG", "code": parameter.code});
        json!({"name": parameter.name, "value": projection.value(parameter.setting), "unit": unit, "id": id})
    });
    Some(
        json!({"name": "unnamed", "method": {"name": method.name}, "parameters": Vec::from_iter(parameters)}),
    )
}
