//! The EPSG Geodetic Parameter Dataset, which the IOGP owns. Without the feature `epsg`, it is empty.

use std::cmp::Reverse;

use super::definition::{Definition, datum_keys, key};

/// The codes of systems. The world's grids and the usual national ones come first, since a search stops at the
/// right name, and each stretch of codes must be unpacked.
const CODES: [std::ops::Range<u32>; 3] = [25_000..32_768, 4000..5000, 1024..25_000];

/// The definition in well-known text of version 2.
pub(super) fn wkt(code: u32) -> Option<&'static str> {
    #[cfg(feature = "epsg")]
    return epsg_utils::epsg_to_wkt2(code.try_into().ok()?).ok();
    #[cfg(not(feature = "epsg"))]
    return (code == 4326).then_some(
        r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]"#,
    );
}

#[cfg(feature = "epsg")]
pub(super) fn projjson(code: u32) -> Option<String> {
    use serde_json::Value;

    fn entry(code: i64) -> Option<Value> {
        serde_json::from_str(epsg_utils::epsg_to_projjson(code.try_into().ok()?).ok()?).ok()
    }

    /// The register leaves out the axes of the system that another is based on, and PROJ refuses that.
    fn complete(system: &mut Value) -> Option<()> {
        if let Some(base) = system.get_mut("base_crs").filter(|base| base["coordinate_system"].is_null()) {
            base["coordinate_system"] =
                entry(base["id"]["code"].as_i64()?)?.get("coordinate_system")?.clone();
        }
        system
            .get_mut("components")
            .and_then(Value::as_array_mut)
            .into_iter()
            .flatten()
            .try_for_each(complete)
    }

    let mut system = entry(code.into())?;
    complete(&mut system).map(|()| system.to_string())
}

#[cfg(not(feature = "epsg"))]
pub(super) fn projjson(_: u32) -> Option<String> {
    None
}

/// The code of the same system. Of several, it is the one with the most similar name, and then the first with x
/// to the east.
pub(super) fn find(wanted: &Definition) -> Option<u32> {
    if wanted.has_height || wanted.projection.as_ref().is_some_and(|projection| projection.method.is_none()) {
        return None;
    }
    let codes = || CODES[usize::from(wanted.projection.is_none())..].iter().cloned().flatten();
    let (name, datums) = (key(&format!("{:.200}", wanted.name)), wanted.datum_keys());
    let mut best = None;
    for (code, text) in codes().filter_map(|code| Some((code, wkt(code)?))) {
        // Most entries are ruled out by the names that they open with.
        let mut names = text.split('"').skip(1).step_by(2).skip(usize::from(wanted.projection.is_some()));
        let is_flat = || text.contains(",2],AXIS") || text.contains(",2,ID") || text.starts_with("GEOGCS");
        if text.starts_with("PROJ") != wanted.projection.is_some()
            || !names
                .next()
                .zip(names.next())
                .is_some_and(|(base, datum)| datum_keys(datum, base).iter().any(|key| datums.contains(key)))
            || !is_flat()
        {
            continue;
        }
        let Some(found) = super::wkt::read(text).filter(|found| !found.has_height && found.is_same(wanted))
        else {
            continue;
        };
        let own = key(&found.name);
        if own == name {
            return Some(code);
        }
        let shared =
            name.as_bytes().windows(3).filter(|part| own.as_bytes().windows(3).any(|own| own == *part));
        let rank = (
            Reverse(shared.count()),
            found.directions.first().is_some_and(|direction| direction == "north"),
            code,
        );
        best = Some(best.map_or(rank, |best| rank.min(best)));
    }
    best.map(|best| best.2)
}
