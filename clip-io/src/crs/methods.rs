//! The common projections and their parameters, as the EPSG, the OGC and Esri name them.

use self::Setting::{
    Azimuth, Easting, GridAngle, Latitude, Longitude, Northing, Parallel, Scale, SecondParallel,
};
use super::definition::{Projection, key};

/// What a parameter sets, whatever a method calls it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Setting {
    Latitude,
    Longitude,
    Scale,
    Easting,
    Northing,
    Parallel,
    SecondParallel,
    Azimuth,
    GridAngle,
}

impl Setting {
    pub(super) fn is_angle(self) -> bool {
        !matches!(self, Scale | Easting | Northing)
    }

    /// What a parameter of this name sets, in any dialect.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = key(name);
        let listed = PARAMETERS.iter().find(|known| key(known.name) == name || key(known.old_name) == name);
        listed.map(|known| known.setting).or(match &*name {
            "xyplanerotation" => Some(GridAngle),
            "azimuthofinitialline" => Some(Azimuth),
            "scalefactoroninitialline" => Some(Scale),
            _ => None,
        })
    }
}

pub(super) struct Parameter {
    pub(super) code: u16,
    pub(super) setting: Setting,
    pub(super) name: &'static str,
    /// In well-known text of version 1.
    pub(super) old_name: &'static str,
}

const fn parameter(code: u16, setting: Setting, name: &'static str, old_name: &'static str) -> Parameter {
    Parameter { code, setting, name, old_name }
}

const PARAMETERS: [Parameter; 23] = [
    parameter(8801, Latitude, "Latitude of natural origin", "latitude_of_origin"),
    parameter(8802, Longitude, "Longitude of natural origin", "central_meridian"),
    parameter(8805, Scale, "Scale factor at natural origin", "scale_factor"),
    parameter(8806, Easting, "False easting", "false_easting"),
    parameter(8807, Northing, "False northing", "false_northing"),
    parameter(8811, Latitude, "Latitude of projection centre", "latitude_of_center"),
    parameter(8812, Longitude, "Longitude of projection centre", "longitude_of_center"),
    parameter(8813, Azimuth, "Azimuth at projection centre", "azimuth"),
    parameter(8814, GridAngle, "Angle from Rectified to Skew Grid", "rectified_grid_angle"),
    parameter(8815, Scale, "Scale factor at projection centre", "scale_factor"),
    parameter(8816, Easting, "Easting at projection centre", "false_easting"),
    parameter(8817, Northing, "Northing at projection centre", "false_northing"),
    parameter(8818, Parallel, "Latitude of pseudo standard parallel", "pseudo_standard_parallel_1"),
    parameter(8819, Scale, "Scale factor on pseudo standard parallel", "scale_factor"),
    parameter(8821, Latitude, "Latitude of false origin", "latitude_of_origin"),
    parameter(8822, Longitude, "Longitude of false origin", "central_meridian"),
    parameter(8823, Parallel, "Latitude of 1st standard parallel", "standard_parallel_1"),
    parameter(8824, SecondParallel, "Latitude of 2nd standard parallel", "standard_parallel_2"),
    parameter(8826, Easting, "Easting at false origin", "false_easting"),
    parameter(8827, Northing, "Northing at false origin", "false_northing"),
    parameter(8832, Parallel, "Latitude of standard parallel", "latitude_of_origin"),
    parameter(8833, Longitude, "Longitude of origin", "central_meridian"),
    parameter(1036, Azimuth, "Co-latitude of cone axis", "azimuth"),
];

pub(super) struct Method {
    /// Zero if the EPSG has none.
    pub(super) code: u16,
    pub(super) name: &'static str,
    /// In well-known text of version 1, parted by spaces: the one that is written, and then Esri's.
    old_names: &'static str,
    parameters: &'static [u16],
}

const fn method(
    code: u16,
    name: &'static str,
    old_names: &'static str,
    parameters: &'static [u16],
) -> Method {
    Method { code, name, old_names, parameters }
}

const WORLD: &[u16] = &[8802, 8806, 8807];
const ORIGIN: &[u16] = &[8801, 8802, 8806, 8807];
const SCALED: &[u16] = &[8801, 8802, 8805, 8806, 8807];
const CYLINDER: &[u16] = &[8823, 8802, 8806, 8807];
const CONE: &[u16] = &[8821, 8822, 8823, 8824, 8826, 8827];
const KROVAK: &[u16] = &[8811, 8833, 1036, 8818, 8819, 8806, 8807];

pub(super) const WEB_MERCATOR: u16 = 1024;
pub(super) const SOUTH_ORIENTATED: u16 = 9808;

#[rustfmt::skip]
static METHODS: [Method; 29] = [
    method(9807, "Transverse Mercator", "Transverse_Mercator Gauss_Kruger", SCALED),
    method(SOUTH_ORIENTATED, "Transverse Mercator (South Orientated)", "Transverse_Mercator_South_Orientated", SCALED),
    method(9802, "Lambert Conic Conformal (2SP)", "Lambert_Conformal_Conic_2SP Lambert_Conformal_Conic", CONE),
    method(9801, "Lambert Conic Conformal (1SP)", "Lambert_Conformal_Conic_1SP", SCALED),
    method(9803, "Lambert Conic Conformal (2SP Belgium)", "Lambert_Conformal_Conic_2SP_Belgium", CONE),
    method(9822, "Albers Equal Area", "Albers_Conic_Equal_Area Albers", CONE),
    method(1119, "Equidistant Conic", "Equidistant_Conic", CONE),
    method(9820, "Lambert Azimuthal Equal Area", "Lambert_Azimuthal_Equal_Area", ORIGIN),
    method(1125, "Azimuthal Equidistant", "Azimuthal_Equidistant", ORIGIN),
    method(9804, "Mercator (variant A)", "Mercator_1SP", SCALED),
    method(9805, "Mercator (variant B)", "Mercator_2SP Mercator", CYLINDER),
    method(WEB_MERCATOR, "Popular Visualisation Pseudo Mercator", "Mercator_Auxiliary_Sphere", ORIGIN),
    method(9809, "Oblique Stereographic", "Oblique_Stereographic Double_Stereographic", SCALED),
    method(9810, "Polar Stereographic (variant A)", "Polar_Stereographic", SCALED),
    method(9829, "Polar Stereographic (variant B)", "Polar_Stereographic Stereographic_North_Pole Stereographic_South_Pole", &[8832, 8833, 8806, 8807]),
    method(9806, "Cassini-Soldner", "Cassini_Soldner Cassini", ORIGIN),
    method(9818, "American Polyconic", "Polyconic", ORIGIN),
    method(9811, "New Zealand Map Grid", "New_Zealand_Map_Grid", ORIGIN),
    method(9812, "Hotine Oblique Mercator (variant A)", "Hotine_Oblique_Mercator Hotine_Oblique_Mercator_Azimuth_Natural_Origin Rectified_Skew_Orthomorphic_Natural_Origin", &[8811, 8812, 8813, 8814, 8815, 8806, 8807]),
    method(9815, "Hotine Oblique Mercator (variant B)", "Hotine_Oblique_Mercator_Azimuth_Center Rectified_Skew_Orthomorphic_Center", &[8811, 8812, 8813, 8814, 8815, 8816, 8817]),
    method(1041, "Krovak (North Orientated)", "Krovak", KROVAK),
    method(9819, "Krovak", "Krovak", KROVAK),
    method(9835, "Lambert Cylindrical Equal Area", "Cylindrical_Equal_Area Behrmann", CYLINDER),
    method(1028, "Equidistant Cylindrical", "Equirectangular Equidistant_Cylindrical", CYLINDER),
    method(1078, "Equal Earth", "Equal_Earth", WORLD),
    method(0, "Mollweide", "Mollweide", WORLD),
    method(0, "Robinson", "Robinson", WORLD),
    method(0, "Sinusoidal", "Sinusoidal", WORLD),
    method(0, "Eckert IV", "Eckert_IV", WORLD),
];

impl Method {
    pub(super) fn coded(code: u16) -> Option<&'static Self> {
        METHODS.iter().find(|method| method.code == code)
    }

    pub(super) fn old_name(&self) -> &'static str {
        self.old_names.split(' ').next().unwrap_or_default()
    }

    pub(super) fn parameters(&self) -> impl Iterator<Item = &'static Parameter> {
        self.parameters.iter().filter_map(|&code| PARAMETERS.iter().find(|known| known.code == code))
    }

    pub(super) fn settings(&self) -> impl Iterator<Item = Setting> {
        self.parameters().map(|known| known.setting)
    }
}

impl Projection {
    /// The projection that version 2 or PROJJSON describes. A parameter that is not known is `None`.
    pub(super) fn new(method: &str, settings: Vec<(Option<Setting>, f64)>) -> Self {
        let name = key(method);
        Self::with_method(METHODS.iter().find(|method| key(method.name) == name), settings).checked()
    }

    /// The projection that version 1 describes, where one name may stand for several methods.
    pub(super) fn from_old(method: &str, settings: Vec<(Option<Setting>, f64)>, faces_west: bool) -> Self {
        let is_named =
            |known: &&Method| known.old_names.split(' ').any(|name| name.eq_ignore_ascii_case(method));
        let mut projection = Self::with_method(METHODS.iter().find(is_named), settings);
        let (latitude, parallel) = (projection.value(Latitude), projection.value(Parallel));
        let change = |code, old: Setting, new: Option<(Setting, f64)>, projection: &mut Self| {
            projection.method = Method::coded(code);
            projection.settings.retain(|entry| entry.0 != old);
            projection.settings.extend(new);
        };
        match projection.method.map_or(0, |method| method.code) {
            9802 if projection.given(SecondParallel).is_none() && latitude == parallel => {
                change(9801, Parallel, None, &mut projection);
            }
            9805 if parallel == 0.0 => change(9804, Parallel, None, &mut projection),
            9810 if latitude.abs() != 90.0 => {
                change(9829, Latitude, Some((Parallel, latitude)), &mut projection)
            }
            // Esri turns the axes to the north with a rotation.
            1041 => change(if faces_west { 9819 } else { 1041 }, GridAngle, None, &mut projection),
            _ => {}
        }
        projection.checked()
    }

    fn with_method(method: Option<&'static Method>, settings: Vec<(Option<Setting>, f64)>) -> Self {
        let is_known = settings.iter().all(|&(setting, value)| setting.is_some() || value == 0.0);
        let settings = settings.into_iter().filter_map(|(setting, value)| Some((setting?, value))).collect();
        Self { method: method.filter(|_| is_known), settings }
    }

    /// Forgets the method if a parameter that it does not take would change something.
    fn checked(self) -> Self {
        let fits = |method: &&Method| {
            let is_idle = |setting, value| value == if setting == Scale { 1.0 } else { 0.0 };
            self.settings.iter().all(|&(setting, value)| {
                is_idle(setting, value) || method.settings().any(|own| own == setting)
            })
        };
        Self { method: self.method.filter(fits), ..self }
    }
}
