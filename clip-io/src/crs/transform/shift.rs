//! Chooses how to get from one datum to another: by one of the EPSG's shifts, or else by two through WGS 84.

use proj_core::{
    Coord, CoordinateOperation, CoordinateOperationMetadata, CrsDef, GeographicCrsDef, HelmertParams,
    OperationDomain, OperationMethod, SelectionOptions, Transform,
};
use serde_json::Value;

use super::map::bare_datum;
use super::{DatumShift, NoTransformation};
use crate::crs::definition::Definition;
use crate::crs::names::key;
use crate::crs::projjson::{self, DEGREE, is_close};
use crate::crs::register;

const WGS84: u32 = 4326;

pub(super) struct Datum {
    name: String,
    ellipsoid: [f64; 2],
    /// The geographic system in PROJJSON.
    base: Value,
    /// A shift to WGS 84 that came with the definition.
    own_shift: Option<Value>,
}

/// One shift, and what is known of it.
struct KnownShift {
    way: Option<Transform>,
    about: DatumShift,
    /// How many of the places it is meant for.
    fit: usize,
}

impl Datum {
    pub(super) fn of(definition: &Definition<'_>, binding: Option<&Value>) -> Self {
        let name = projjson::name(definition.datum());
        // With another prime meridian a datum is the same, and is named as in `Monte Mario (Rome)`.
        let name =
            name.rsplit_once(" (").filter(|_| definition.meridian != 0.0).map_or(name, |parts| parts.0);
        let (base, own_shift) = (definition.base.clone(), binding.cloned());
        Self { name: name.into(), ellipsoid: definition.ellipsoid(), base, own_shift }
    }

    fn has_ellipsoid(&self, [radius, flattening]: [f64; 2]) -> bool {
        is_close(self.ellipsoid[0], radius) && is_close(self.ellipsoid[1], flattening)
    }

    /// The EPSG's code for degrees from Greenwich on this datum. The search takes some milliseconds.
    fn code(&self) -> Option<u32> {
        let definition = Definition::of(&self.base)?;
        let code = register::find_base(&definition)?;
        if definition.meridian == 0.0 {
            return Some(code);
        }
        let name = projjson::name(projjson::datum(&register::entry(code)?)).rsplit_once(" (")?.0.to_owned();
        let datum = proj_core::lookup_datum_code_for_name(&name)?;
        (4000..5000).find(|&code| proj_core::lookup_datum_code_for_crs(code) == Some(datum))
    }

    /// The shift to WGS 84, or from it.
    fn leg(&self, code: Option<u32>, is_outward: bool, places: &[[f64; 2]]) -> Option<Vec<KnownShift>> {
        let unrated = |way, name: &str| KnownShift {
            way,
            about: DatumShift { name: name.into(), accuracy: None },
            fit: 0,
        };
        let ends = |code| if is_outward { [code, WGS84] } else { [WGS84, code] };
        Some(vec![match (&self.own_shift, code) {
            (Some(binding), _) => {
                let way = helmert(binding, self.ellipsoid)?;
                unrated(
                    Some(if is_outward { way } else { way.inverse().ok()? }),
                    "the shift in its definition",
                )
            }
            (None, Some(WGS84)) => return Some(Vec::new()),
            (None, code) => code.and_then(|code| registered(ends(code), places)).or_else(|| {
                // Datums on this ellipsoid or on GRS 80 are fitted to the whole globe, and so lie within metres of it.
                let is_modern = self.has_ellipsoid([6_378_137.0, 1.0 / 298.257_223_563]);
                is_modern.then(|| unrated(None, &format!("taking {:.60} for WGS 84", self.name)))
            })?,
        }])
    }
}

/// The steps from one datum to the other for these places, and what there is to say of them.
pub(super) fn between(
    from: &Datum,
    to: &Datum,
    places: &[[f64; 2]],
) -> Result<(Vec<Transform>, Option<DatumShift>), NoTransformation> {
    let shift =
        |datum: &Datum| datum.own_shift.as_ref().map(|own| own["transformation"]["parameters"].clone());
    let shifts_differ = shift(from).zip(shift(to)).is_some_and(|(a, b)| a != b);
    if key(&from.name) == key(&to.name) && from.has_ellipsoid(to.ellipsoid) && !shifts_differ {
        return Ok((Vec::new(), None));
    }
    let (source, target) = (from.code(), to.code());
    if source.is_some() && source == target && !shifts_differ {
        return Ok((Vec::new(), None));
    }
    let codes = source.zip(target).filter(|_| from.own_shift.is_none() && to.own_shift.is_none());
    let direct = codes.and_then(|codes| registered(codes.into(), places));
    let through =
        || Some(from.leg(source, true, places)?.into_iter().chain(to.leg(target, false, places)?).collect());
    let legs: Option<Vec<KnownShift>> = match direct {
        Some(leg) if leg.fit > 0 => Some(vec![leg]),
        direct => through().or(direct.map(|leg| vec![leg])),
    };
    let legs = legs.ok_or_else(|| {
        NoTransformation(format!(
            "no shift without a grid is known from the datum {:.60} to {:.60}",
            from.name, to.name
        ))
    })?;
    let name = Vec::from_iter(legs.iter().map(|leg| &*leg.about.name)).join(" and ");
    let accuracy = legs.iter().map(|leg| leg.about.accuracy).sum();
    Ok((legs.into_iter().filter_map(|leg| leg.way).collect(), Some(DatumShift { name, accuracy })))
}

/// The best of the EPSG's shifts between two geographic systems that need no grid.
fn registered(codes: [u32; 2], places: &[[f64; 2]]) -> Option<KnownShift> {
    let [from, to] = [proj_core::lookup_epsg(codes[0])?, proj_core::lookup_epsg(codes[1])?];
    let fit = |shift: &CoordinateOperationMetadata| {
        let has = |&&[x, y]: &&[f64; 2]| {
            shift.area_of_use.as_ref().is_some_and(|area| area.contains_point(Coord::new(x, y)))
        };
        places.iter().filter(has).count()
    };
    let error = |shift: &CoordinateOperationMetadata| shift.accuracy.map_or(f64::INFINITY, |own| own.meters);
    let mut shifts = proj_core::operation_candidates_between(&from, &to).ok()?;
    shifts.retain(|shift| !shift.uses_grids && !shift.deprecated);
    shifts.sort_by(|a, b| fit(b).cmp(&fit(a)).then(error(a).total_cmp(&error(b))));
    shifts.into_iter().find_map(|shift| {
        let options = SelectionOptions::new().with_operation(shift.id?);
        let way = Transform::from_crs_defs_with_selection_options(&from, &to, options).ok()?;
        let fit = fit(&shift);
        let accuracy = shift.accuracy.map(|own| own.meters).filter(|_| fit > 0 || places.is_empty());
        Some(KnownShift { way: Some(way), about: DatumShift { name: shift.name, accuracy }, fit })
    })
}

/// The way to WGS 84 that is bound to a definition, if it has three or seven parameters.
fn helmert(binding: &Value, ellipsoid: [f64; 2]) -> Option<Transform> {
    let shift = &binding["transformation"];
    let method = key(projjson::name(&shift["method"]));
    let known = [("positionvector", 1.0), ("geocentrictranslation", 1.0), ("coordinateframe", -1.0)];
    let (_, sign) = known.into_iter().find(|(name, _)| method.starts_with(name))?;
    let value = |name: &str, unit: f64| {
        let found = projjson::items(&shift["parameters"]).iter().find(|own| key(projjson::name(own)) == name);
        found.map_or(Some(0.0), |own| projjson::measure(own, unit))
    };
    let [x, y, z] = ["x", "y", "z"].map(|axis| {
        value(&format!("{axis}axistranslation"), 1.0)
            .zip(value(&format!("{axis}axisrotation"), DEGREE / 3600.0))
    });
    let (x, y, z, scale) = (x?, y?, z?, value("scaledifference", 1e-6)?);
    let params = HelmertParams::new(x.0, y.0, z.0, sign * x.1, sign * y.1, sign * z.1, scale).ok()?;
    Definition::of(&binding["target_crs"]).filter(|target| register::find_base(target) == Some(WGS84))?;

    let datum =
        proj_core::Datum::new(bare_datum(ellipsoid)?.ellipsoid(), proj_core::DatumToWgs84::Unknown).ok()?;
    let options = SelectionOptions::new().with_coordinate_operation(CoordinateOperation {
        id: None,
        name: String::new(),
        source_crs_epsg: None,
        target_crs_epsg: Some(WGS84),
        source_datum_epsg: None,
        target_datum_epsg: None,
        accuracy: None,
        areas_of_use: Default::default(),
        deprecated: false,
        preferred: true,
        approximate: false,
        superseded: false,
        domain: OperationDomain::HorizontalOnly,
        method: OperationMethod::Helmert { params },
    });
    let from = CrsDef::Geographic(GeographicCrsDef::new(0, datum, ""));
    Transform::from_crs_defs_with_selection_options(&from, &proj_core::lookup_epsg(WGS84)?, options).ok()
}
