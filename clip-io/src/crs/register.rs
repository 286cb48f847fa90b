//! The EPSG Geodetic Parameter Dataset, which the IOGP owns. Without the feature `epsg`, it has only WGS 84.
//!
//! The entries come from the crate `epsg-utils`. The search and the dialects are our own, since the crates that
//! need no C either turn a definition into PROJ's parameters, without its datum's name, or do not read a `.prj`.

use std::ops::RangeInclusive;

use serde_json::{Value, json};

use super::definition::Definition;
use super::names::{datum_keys, key};
use super::node::WktNode;
use super::projjson::{self, name};

/// The codes of systems. A search stops at the right name, and each stretch of codes must be unpacked, so the usual
/// geographic systems come first, and then the world's grids and the usual national ones.
const CODES: [RangeInclusive<u32>; 4] = [4000..=4999, 25_000..=32_767, 1024..=3999, 5000..=24_999];

/// The codes that were added after version 10.076, of 2022, which the GDAL of Debian 12 has.
const RECENT: [RangeInclusive<u32>; 8] = [
    8820..=8821,
    9549..=9549,
    10_150..=19_999,
    20_044..=20_046,
    22_229..=22_232,
    22_807..=22_822,
    23_301..=23_333,
    27_701..=27_707,
];

/// Datums that the register has renamed since then, by their codes, with the names that they had. PROJ compares
/// names, and its later releases know the earlier ones too.
const FORMER_NAMES: [(u32, &str); 12] = [
    (1064, "SIRGAS-Chile realization 1 epoch 2002"),
    (1128, "Japanese Geodetic Datum 2011"),
    (1225, "CR-SIRGAS"),
    (1252, "SIRGAS-Chile realization 3 epoch 2013"),
    (1253, "SIRGAS-Chile realization 4 epoch 2016"),
    (1327, "SIRGAS-Chile realization 5 epoch 2021"),
    (1421, "Greenland 1996"),
    (6173, "IRENET95"),
    (6194, "Qornoq 1927"),
    (6619, "SWEREF99"),
    (6670, "Istituto Geografico Militaire 1995"),
    (6761, "Croatian Terrestrial Reference System"),
];

/// Whether a reader in common use lacks the code.
pub(super) fn is_recent(code: u32) -> bool {
    RECENT.iter().any(|codes| codes.contains(&code))
}

/// Whether the register lacks the code, as it does those that are deprecated.
pub(super) fn is_withdrawn(code: u32) -> bool {
    cfg!(feature = "epsg") && text(code).is_none()
}

/// The definition in well-known text of version 2.
fn text(code: u32) -> Option<&'static str> {
    #[cfg(feature = "epsg")]
    return epsg_utils::epsg_to_wkt2(code.try_into().ok()?).ok();
    #[cfg(not(feature = "epsg"))]
    return (code == 4326).then_some(concat!(
        r#"GEOGCRS["WGS 84",DATUM["World Geodetic System 1984",ELLIPSOID["WGS 84",6378137,298.257223563]],"#,
        r#"CS[ellipsoidal,2],AXIS["Latitude (lat)",north],AXIS["Longitude (lon)",east],ID["EPSG",4326]]"#
    ));
}

/// The entries whose text passes a test.
fn texts(is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = (u32, &'static str)> {
    CODES
        .into_iter()
        .flatten()
        .filter_map(|code| Some((code, text(code)?)))
        .filter(move |entry| is_wanted(entry.1))
}

/// The definition in PROJJSON, as the readers in common use know it.
pub(super) fn entry(code: u32) -> Option<Value> {
    let mut json = super::wkt2::read(&WktNode::parse(text(code)?)?)?;
    match json.get_mut("components").and_then(Value::as_array_mut) {
        Some(parts) => {
            let horizontal = parts.first_mut()?;
            settle(horizontal);
            let former = projjson::epsg(horizontal).map(|part| [part, former_base(code, part)]);
            if let Some([_, base]) = former.filter(|[part, base]| part != base) {
                *horizontal = former_part(horizontal.clone(), base).unwrap_or_else(|| horizontal.take());
            }
        }
        None => settle(&mut json),
    }
    Some(json)
}

/// Gives a system the whole entry of its base, whose axes its text leaves out, or else its datum's usual form.
fn settle(system: &mut Value) {
    if let Some((code, base)) = projjson::epsg(system).zip(projjson::epsg(&system["base_crs"])) {
        if let Some(base) = entry(former_base(code, base)) {
            system["base_crs"] = base;
        }
        return;
    }
    let (code, ellipsoid) = (projjson::epsg(projjson::datum(system)), &projjson::datum(system)["ellipsoid"]);
    if let Some((_, name)) = FORMER_NAMES.iter().find(|former| Some(former.0) == code) {
        let id = code
            .filter(|_| system.get("datum").is_some())
            .map(|code| json!({"authority": "EPSG", "code": code}));
        let datum = json!({"type": "GeodeticReferenceFrame", "name": name, "ellipsoid": ellipsoid, "id": id});
        system["datum"] = projjson::tidy(datum);
        system["datum_ensemble"] = Value::Null;
        *system = projjson::tidy(system.take());
    }
    // The register gives this meridian in radians, with too few digits for PROJ to know it.
    if let Some(line) = system.pointer_mut("/datum/prime_meridian").filter(|line| name(line) == "Paris") {
        let grad = projjson::Quantity::Angle.unit("grad", 0.9 * projjson::DEGREE);
        line["longitude"] = json!({"value": 2.596_921_3, "unit": grad});
    }
}

/// Puts a system that the register lacks back on its former base, if the writer of its definition has moved it.
pub(super) fn restore_base(system: &mut Value) {
    let codes = projjson::epsg(system).zip(projjson::epsg(&system["base_crs"]));
    if codes.is_some_and(|(code, base)| former_base(code, base) != base) {
        settle(system);
    }
}

/// The base that a system had, given the one that it has. The register has moved national grids and heights from
/// ETRS89 to the frames of their countries, most of which are new, and one of Poland's the other way.
fn former_base(system: u32, base: u32) -> u32 {
    match system {
        2180 => 9702,
        10_659 => 9067,
        9449 | 9450 | 9723..=9725 | 10_355..=10_357 | 10_545 => 4258,
        _ if is_recent(base)
            && !is_recent(system)
            && text(base).is_some_and(|text| text.contains("CRS[\"ETRS89-")) =>
        {
            4258
        }
        _ => base,
    }
}

/// The horizontal part that an older compound system had before it was moved from this base.
fn former_part(mut part: Value, base: u32) -> Option<Value> {
    rebase(&mut part, entry(base)?);
    entry(find(&Definition::of(&part)?)?)
}

/// Whether the register knows the datums of both, and they differ by more than such a move.
pub(super) fn has_other_datum(a: &Definition<'_>, b: &Definition<'_>) -> bool {
    let differ = |(a, b)| a != b && a != 4258 && b != 4258;
    key(name(a.datum())) != key(name(b.datum())) && find_base(a).zip(find_base(b)).is_some_and(differ)
}

/// Puts a system on the datum of a geographic entry. It keeps its own units and axes.
pub(super) fn rebase(system: &mut Value, mut base: Value) {
    let is_projected = system.get("base_crs").is_some();
    let own = if is_projected { &mut system["base_crs"] } else { system };
    let unit =
        |system: &Value| projjson::unit_of(&projjson::axes(system).first()?["unit"]).map(|unit| unit.2);
    if !is_projected || !unit(own).zip(unit(&base)).is_some_and(|(a, b)| projjson::is_close(a / b, 1.0)) {
        for member in ["coordinate_system", "name", "id"] {
            base[member] = own[member].clone();
        }
    }
    *own = projjson::tidy(base);
}

/// The geographic system with the definition's datum, which is told by its name or code, and its figure.
pub(super) fn find_base(wanted: &Definition<'_>) -> Option<u32> {
    let own = name(wanted.datum());
    let meridian = name(&wanted.datum()["prime_meridian"]);
    let keys = [datum_keys(own), datum_keys(&format!("{own} {meridian}"))].concat();
    let former = FORMER_NAMES.iter().find(|former| keys.contains(&key(former.1)));
    let code = projjson::epsg(wanted.datum()).or(former.map(|former| former.0));
    // A datum's code stands last in it, and those of an ensemble's members are followed by more.
    let marks = code.map(|code| ["CS", "PRIMEM"].map(|next| format!(",ID[\"EPSG\",{code}]],{next}[")));
    let has_name = |text: &str| {
        // Dialects name a datum in full or as its system does, which may be `ETRS89-FRA [RGF93 v1]`.
        let mut names = text.split('"').skip(1).step_by(2).take(2);
        let is_named = |name: &str| keys.contains(&key(name));
        marks.iter().flatten().any(|mark| text.contains(mark))
            || names.any(|name| is_named(name) || name.split_once('[').is_some_and(|parts| is_named(parts.1)))
    };
    let has_figure = |&code: &u32| {
        entry(code).is_some_and(|json| Definition::of(&json).is_some_and(|found| found.has_figure_of(wanted)))
    };
    let is_flat = |text: &str| text.starts_with("GEOGCRS") && text.contains("CS[ellipsoidal,2");
    texts(|text| is_flat(text) && has_name(text)).map(|entry| entry.0).find(has_figure)
}

/// The code of the same system, if that is certain and not [recent](is_recent). Where several say the same, such as
/// with their axes in either order, only a name can tell which is meant.
pub(super) fn find(wanted: &Definition<'_>) -> Option<u32> {
    let base = find_base(wanted)?;
    let Some(projection) = &wanted.projection else {
        return Some(base).filter(|&code| !is_recent(code) && measures_like(code, wanted).is_some());
    };
    // Most entries are ruled out by their base, and most of the rest by their longitude.
    let has_base = |&(code, text): &(u32, &str)| {
        let own =
            text.split_once("]],CONVERSION[").and_then(|parts| parts.0.rsplit(',').next()?.parse().ok());
        !is_recent(code) && own.is_some_and(|own| own == base || former_base(code, own) == base)
    };
    let longitude = projection.value(super::methods::Setting::Longitude);
    let entries = texts(|text| text.starts_with("PROJCRS"))
        .filter(has_base)
        .filter(|entry| may_be_at(entry.1, longitude));
    let (own, mut found) = (key(name(wanted.system)), Vec::new());
    for (code, json) in entries.filter_map(|(code, _)| Some((code, measures_like(code, wanted)?))) {
        if key(name(&json)) == own {
            return Some(code);
        }
        found.push((code, json));
    }
    if found.len() > 1 {
        // A name opens with that of the datum, which dialects spell in many ways, and ends with the projection's.
        let fit = |json: &Value| {
            let ending = name(json).rsplit(" / ").next().unwrap_or_default();
            let without_note = ending.split('(').next().unwrap_or_default();
            [
                own.ends_with(&key(ending)),
                own.ends_with(&key(name(&json["conversion"]))),
                own.contains(&key(without_note)),
            ]
        };
        let best = found.iter().map(|entry| fit(&entry.1)).max().filter(|best| best.contains(&true))?;
        found.retain(|entry| fit(&entry.1) == best);
    }
    if found.len() > 1 {
        found.retain(|entry| {
            Definition::of(&entry.1).is_some_and(|known| known.directions == wanted.directions)
        });
    }
    if let [(code, _)] = found[..] { Some(code) } else { None }
}

/// Whether an entry may have its origin at this longitude, which is quicker to tell than to read it.
fn may_be_at(text: &str, longitude: f64) -> bool {
    let degrees = text.split_once("PARAMETER[\"Longitude of ").and_then(|(_, rest)| {
        rest.split_once("\",")?
            .1
            .split_once(",ANGLEUNIT[")
            .filter(|(_, unit)| unit.starts_with("\"degree\""))?
            .0
            .parse::<f64>()
            .ok()
    });
    degrees.is_none_or(|degrees| (degrees - longitude + 1e-6).rem_euclid(360.0) < 2e-6)
}

/// The entry with this code, if it has two axes and gives a place the same coordinates on the same datum.
fn measures_like(code: u32, wanted: &Definition<'_>) -> Option<Value> {
    let is_alike = |json: &Value| Definition::of(json).is_some_and(|found| found.measures_like(wanted));
    entry(code).filter(|json| !projjson::has_heights(json) && is_alike(json))
}
