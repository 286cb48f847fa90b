//! A geographic or projected system, free of any dialect: angles are in degrees and lengths in metres.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::Code;
use super::methods::{Method, SOUTH_ORIENTATED, Setting};

/// A degree in radians.
pub(super) const DEGREE: f64 = std::f64::consts::PI / 180.0;

/// A name, and a number that goes with it.
pub(super) type Named = (String, f64);

pub(super) struct Definition {
    pub(super) name: String,
    pub(super) code: Option<Code>,
    /// The name of the geographic system, which a projected one is based on.
    pub(super) base: String,
    pub(super) datum: String,
    /// With its longer radius.
    pub(super) ellipsoid: Named,
    /// Zero for a sphere.
    pub(super) inverse_flattening: f64,
    /// With its longitude east of Greenwich.
    pub(super) meridian: Named,
    /// The unit of the coordinates, with its size in metres or radians.
    pub(super) unit: Named,
    /// In lower case, if the text gives them.
    pub(super) directions: Vec<String>,
    pub(super) projection: Option<Projection>,
    /// Whether it is the horizontal part of a system with heights.
    pub(super) has_height: bool,
}

pub(super) struct Projection {
    /// None if the method or a parameter is not known. Then nothing is compared or translated.
    pub(super) method: Option<&'static Method>,
    pub(super) settings: Vec<(Setting, f64)>,
}

impl Projection {
    pub(super) fn given(&self, setting: Setting) -> Option<f64> {
        self.settings.iter().find(|entry| entry.0 == setting).map(|entry| entry.1)
    }

    /// A parameter's value, or the one that leaving it out stands for.
    pub(super) fn value(&self, setting: Setting) -> f64 {
        self.given(setting).unwrap_or_else(|| match setting {
            Setting::Scale => 1.0,
            Setting::GridAngle => self.value(Setting::Azimuth),
            _ => 0.0,
        })
    }

    fn is_same(&self, other: &Self) -> bool {
        let Some((method, _)) = self.method.zip(other.method).filter(|(a, b)| a.name == b.name) else {
            return false;
        };
        let agrees = |mine, theirs| {
            let (a, b) = (self.value(mine), other.value(theirs));
            is_close(a, b) || (mine.is_angle() && is_close((a - b).abs(), 360.0))
        };
        // The two parallels of a cone come in either order.
        let swapped = |setting| match setting {
            Setting::Parallel => Setting::SecondParallel,
            Setting::SecondParallel => Setting::Parallel,
            _ => setting,
        };
        method.settings().all(|setting| agrees(setting, setting))
            || (self.given(Setting::SecondParallel).is_some()
                && method.settings().all(|setting| agrees(setting, swapped(setting))))
    }
}

impl Definition {
    /// Whether a place has the same coordinates in both, but for their order.
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let projects_alike = match (&self.projection, &other.projection) {
            (Some(a), Some(b)) => a.is_same(b),
            (a, b) => a.is_none() && b.is_none(),
        };
        let is_mirrored = |known: &Self| {
            let method = known.projection.as_ref().and_then(|projection| projection.method);
            known.directions.iter().any(|direction| direction == "west")
                || method.is_some_and(|method| method.code == SOUTH_ORIENTATED)
        };
        projects_alike
            && is_close(self.ellipsoid.1, other.ellipsoid.1)
            && is_close(self.inverse_flattening, other.inverse_flattening)
            && (self.meridian.1 - other.meridian.1).abs() < 1e-7
            && is_close(self.unit.1 / other.unit.1, 1.0)
            && is_mirrored(self) == is_mirrored(other)
            && self.datum_keys().iter().any(|name| other.datum_keys().contains(name))
    }

    /// Dialects name a datum in full or as its geographic system does.
    pub(super) fn datum_keys(&self) -> Vec<String> {
        datum_keys(&self.datum, &self.base)
    }
}

/// Datums that Esri or an earlier register calls otherwise, as that [key](key) and the register's.
const ALIASES: &str = "\
    anna165=cocosislands65 astro52=marcusisland52 australian66=agd66 australian84=agd84 \
    ayabelle=ayabellelighthouse beacone45=iwojima45 belge50=bd50 belge72=bd72 bellevueign=bellevue \
    bogota=bogota75 camacupa=camacupa48 camparea=campareaastro canton66=phoenixislands66 \
    chathamisland71=chathamislands71 corregoalegre=corregoalegre7072 crsirgas=crsirgasepoch201459 \
    dealulpiscului33=dealulpiscului30 dos714=astrodos71 etrf2000pl=etrs89 european50ed77=ed50ed77 \
    fortdesaix=martinique38 grandcayman59=gcgd59 greenland96=gr96 hutzushan=hutzushan50 \
    ig052012intermediatecrs=ig0512intermediatecrs irenet95=etrs89ireetrf2000 israel=israel93 \
    ists06168=southgeorgia68 ists07369=diegogarcia69 jgd2011=jgd2024 karbala79polservice=karbala79 \
    kerguelenisland49=ign62kerguelen kertau=kertau68 littlecayman61=sigd61 magna=magnasirgas \
    marcariosolis=macariosolis mexicanof93=mexicoitrf92 nad27definition76=nad2776 nepalnagarkot=nepal81 \
    newzealand49=nzgd49 pdo93=psd93 picodelasnieves=pn84 provisionalsamerican56=psad56 \
    pulkovo42adj58=pulkovo4258 pulkovo42adj83=pulkovo4283 qornoq27=qoornoq27 rgspm2006=rgspm06 \
    sainteanne=guadeloupe48 santodos65=santo65 selvagemgrande38=selvagemgrande sirgas=sirgas95 \
    swisstrf95=chtrs95 wakeeniwetok60=marshallislands60";

/// The keys by which a datum is known, given its name and that of its geographic system.
pub(super) fn datum_keys(datum: &str, base: &str) -> Vec<String> {
    // A system that was put together by hand may have any name, so that says nothing of a nameless datum.
    let is_nameless = |name: &str| name.is_empty() || name.starts_with("unknown");
    let mut keys = vec![key(datum), key(base)];
    if keys.iter().any(|name| is_nameless(name)) {
        keys.pop();
    } else if let Some((_, former)) = base.strip_prefix("ETRS89-").and_then(|rest| rest.split_once('[')) {
        // A country's frame, such as `ETRS89-FRA [RGF93 v1]`, is also known by either part of its name.
        keys.extend([key(former), "etrs89".into()]);
    }
    static BY_NAME: LazyLock<HashMap<&str, &str>> =
        LazyLock::new(|| ALIASES.split(' ').filter_map(|alias| alias.split_once('=')).collect());
    let aliases: Vec<_> = keys.iter().filter_map(|name| BY_NAME.get(&**name)).collect();
    keys.extend(aliases.into_iter().map(ToString::to_string));
    keys
}

/// Whether two numbers agree as far as dialects spell them: to nine digits.
fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0)
}

/// A name without what dialects differ in: `D_North_American_1983`, `North American Datum 1983` and `NAD83` all
/// give `nad83`.
pub(super) fn key(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = name.strip_prefix("d_").or(name.strip_prefix("gcs_")).unwrap_or(&name);
    let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '+');
    let words = words.filter(|word| !["datum", "ensemble", "v1"].contains(word));
    let short = words.map(|word| word.strip_prefix("19").filter(|year| year.len() == 2).unwrap_or(word));
    short
        .collect::<String>()
        .replace("northamerican", "nad")
        .replace("southamerican", "sad")
        .replace("worldgeodeticsystem", "wgs")
        .replace("europeanterrestrialreferencesystem", "etrs")
        .replace("gausskruger", "gauss")
}

/// The inverse flattening of an ellipsoid with these radii.
pub(super) fn inverse_flattening(longer: f64, shorter: f64) -> f64 {
    if longer == shorter { 0.0 } else { longer / (longer - shorter) }
}

/// A measure in a unit of this size, in one of another. It keeps its digits if the sizes agree.
pub(super) fn converted(value: f64, from: f64, to: f64) -> f64 {
    if is_close(from / to, 1.0) { value } else { value * from / to }
}
