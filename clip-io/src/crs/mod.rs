//! The coordinate system that a file names, in any spelling.
//!
//! A spelling is a code or a definition. Definitions of all dialects are read into PROJJSON, from which they are
//! compared, found in the EPSG's register, and turned into the dialect that a format wants. A code is written only
//! where it is certain, and otherwise the whole definition.

mod code;
mod definition;
mod methods;
mod names;
mod node;
mod projjson;
mod register;
mod scale;
#[cfg(feature = "transform")]
mod transform;
mod wkt1;
mod wkt2;

use std::fmt;
use std::sync::OnceLock;

use serde_json::{Value, json};

use self::code::Code;
use self::definition::Definition;
use self::node::WktNode;
#[cfg(feature = "transform")]
pub use self::transform::{DatumShift, NoTransformation, Transformation};

/// A coordinate system. It is carried over and compared, and only a `Transformation` applies it.
///
/// ```
/// use clip_io::Crs;
///
/// let crs = Crs::from_name("urn:ogc:def:crs:EPSG::5070");
/// assert!(crs.is_same(&Crs::from_name("epsg:5070")));
/// assert_eq!(crs.to_string(), "EPSG:5070");
/// ```
#[derive(Clone, Debug)]
pub struct Crs {
    /// Its name or whole definition.
    text: Option<String>,
    /// The `crs` member that it was in GeoJSON.
    member: Option<Box<Value>>,
    /// The codes that the spelling states: none, that of the whole, or those of a horizontal system and its heights.
    stated: Vec<Code>,
    /// Whether the text has the code of another system, and so must not be passed on.
    has_false_code: bool,
    /// Its own definition in PROJJSON, if that can be read.
    own: Option<Box<Value>>,
    /// The EPSG code of the horizontal part of that. The search takes some milliseconds, so it is put off.
    found: OnceLock<Option<u32>>,
}

impl Crs {
    /// The system with this EPSG code, unless that is zero.
    pub fn from_epsg(code: u32) -> Option<Self> {
        Self::from_code(code.into())
    }

    /// The system with this EPSG code. Zero and less stand for none.
    pub(crate) fn from_code(code: i64) -> Option<Self> {
        (code > 0).then(|| Self::from_authority("EPSG", &code.to_string()))
    }

    /// The system with this code of an authority, such as `ESRI` and `102003`.
    pub fn from_authority(authority: &str, code: &str) -> Self {
        let code = (authority.to_ascii_uppercase(), code.to_owned());
        Self::new(Some(code::urn(&code)), vec![code::usual(&code.0, "", &code.1)], None)
    }

    /// The system of a file that has fields for a code and for a definition, either of which may be empty.
    pub(crate) fn from_parts(code: Option<(&str, &str)>, definition: Option<&str>) -> Option<Self> {
        let named = code.map(|(authority, code)| Self::from_authority(authority, code));
        match (named, definition.map(Self::from_name)) {
            (Some(named), Some(defined)) if named.stated != defined.stated => {
                // Where the two disagree, a code in the register counts, as in GDAL.
                if named.entry().is_some() {
                    return Some(named);
                }
                let stated = if defined.stated.is_empty() { named.stated } else { defined.stated };
                Some(Self { stated, ..defined })
            }
            (named, defined) => defined.or(named),
        }
    }

    /// The system with this name: a code such as `EPSG:5070`, a URN, a URL, or a whole definition in well-known
    /// text of any version or in PROJJSON. Any other text is carried over as it is.
    ///
    /// A definition's own code does not count if the EPSG's register shows that it stands for another system.
    pub fn from_name(name: &str) -> Self {
        let name = name.trim();
        let (mut own, stated) = if let Ok(json @ Value::Object(_)) = serde_json::from_str(name) {
            let stated = projjson::code(projjson::unbound(&json));
            (Some(json), stated)
        } else if let Some(node) = WktNode::parse(name) {
            let own = if wkt1::is_version_1(&node) { wkt1::read(&node) } else { wkt2::read(&node) };
            let stated = projjson::code(own.as_ref().map_or(&json!({"id": node.id()}), projjson::unbound));
            (own, stated)
        } else {
            return Self::new(Some(name.into()), code::codes_in(name), None);
        };
        if let Some(json) = own.as_mut().filter(|own| is_contradicted(own, stated.as_ref())) {
            projjson::remove_code(json);
            return Self { has_false_code: true, ..Self::new(Some(name.into()), Vec::new(), own) };
        }
        Self::new(Some(name.into()), stated.into_iter().collect(), own)
    }

    pub(crate) fn from_member(member: Value) -> Self {
        let properties = &member["properties"];
        let crs = match member.as_str().or(properties["name"].as_str()).or(properties["urn"].as_str()) {
            Some(name) => Self::from_name(name),
            None => {
                let number =
                    properties["code"].as_u64().map(|code| vec![code::usual("EPSG", "", &code.to_string())]);
                let stated = number.or_else(|| properties["href"].as_str().map(code::codes_in));
                Self::new(None, stated.unwrap_or_default(), None)
            }
        };
        Self { member: Some(Box::new(member)), ..crs }
    }

    fn new(text: Option<String>, stated: Vec<Code>, own: Option<Value>) -> Self {
        Self {
            text,
            member: None,
            stated,
            has_false_code: false,
            own: own.map(Box::new),
            found: OnceLock::new(),
        }
    }

    /// The EPSG code: the one that is stated, or else that of the same horizontal system in the EPSG's register, if
    /// that is certain. A system with a datum shift of its own has none.
    pub fn epsg(&self) -> Option<u32> {
        match self.stated.first() {
            _ if self.has_own_shift() => None,
            Some(code) => code::epsg_number(code),
            None => *self.found.get_or_init(|| {
                let own = self.own.as_deref()?;
                let part = projjson::code(projjson::horizontal(own))
                    .filter(|code| !is_contradicted(own, Some(code)));
                part.as_ref().and_then(code::epsg_number).or_else(|| register::find(&Definition::of(own)?))
            }),
        }
    }

    /// The authority and its code for the system, if it is known to have one.
    pub fn authority(&self) -> Option<(String, String)> {
        self.stated.first().filter(|_| !self.has_own_shift()).cloned().or_else(|| self.epsg().map(code::epsg))
    }

    /// The code that can stand for the whole system. It does not leave out the heights, as [`Crs::authority`] may. Nor
    /// does it stand for a definition if the EPSG has withdrawn it, since GDAL would take another in its place.
    pub(crate) fn whole_code(&self) -> Option<Code> {
        let is_withdrawn =
            |code| self.own.is_some() && register::is_withdrawn(code) && self.definition().is_some();
        self.authority()
            .filter(|code| !self.code_omits_heights() && !code::epsg_number(code).is_some_and(is_withdrawn))
    }

    /// Whether [`Crs::authority`] is that of the horizontal part alone.
    pub(crate) fn code_omits_heights(&self) -> bool {
        self.stated.len() > 1
            || (self.stated.is_empty() && self.own.as_deref().is_some_and(projjson::has_heights))
    }

    /// The system's name or whole definition, if the file gave one as text.
    pub fn name(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Whether its coordinates are known to be longitudes and latitudes.
    pub fn is_geographic(&self) -> bool {
        // The usual case needs no register.
        if self.stated == [code::epsg(4326)] {
            return true;
        }
        self.definition().is_some_and(|json| {
            let subtype = &projjson::horizontal(&json)["coordinate_system"]["subtype"];
            subtype == "ellipsoidal" || subtype == "spherical"
        })
    }

    /// Whether the two are one system, however they are spelled. The order of the axes does not count, since
    /// files have x first whatever their system says.
    pub fn is_same(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (Value, Value)| {
            Definition::of(&a).zip(Definition::of(&b)).is_some_and(|(a, b)| {
                let [first, second] = [&a, &b].map(|known| names::key(projjson::name(known.datum())));
                let has_base = |code| register::find_base(&b) == Some(code);
                a.measures_like(&b) && (first == second || register::find_base(&a).is_some_and(has_base))
            })
        };
        (self.text == other.text && (self.text.is_some() || self.member == other.member))
            || (!self.stated.is_empty() && self.stated.first() == other.stated.first())
            || self.definition().zip(other.definition()).is_some_and(is_alike)
            || (self.epsg().is_some() && self.epsg() == other.epsg())
    }

    /// The definition in well-known text: of version 1 if that can express it, and otherwise of version 2.
    pub fn to_wkt(&self) -> Option<String> {
        let own = self.own_text();
        let older = self.to_prj();
        let later = || {
            let text =
                own.as_ref().filter(|(_, node)| !wkt1::is_version_1(node) && !node.is("COORDINATEMETADATA"));
            text.map(|(text, _)| (*text).to_owned()).or_else(|| wkt2::write(&self.to_json()?))
        };
        // Esri's ways to give heights are known only in a `.prj`.
        let is_whole = |text: &String| match &own {
            Some((_, node)) if wkt1::is_version_1(node) => node.child("VERTCS LINUNIT").is_none(),
            _ => self.part_lost_in(text).is_none_or(|part| part == EPOCH),
        };
        older.clone().filter(is_whole).or_else(later).or(older)
    }

    /// The definition in PROJJSON: as it was read, or else made from the code or the well-known text.
    pub fn to_projjson(&self) -> Option<String> {
        let own =
            self.name().filter(|text| text.starts_with('{') && self.own.is_some() && !self.has_false_code);
        own.map(String::from).or_else(|| Some(self.to_json()?.to_string()))
    }

    /// The content of a `.prj` file, which is well-known text of version 1.
    pub(crate) fn to_prj(&self) -> Option<String> {
        let own = self.own_text().filter(|(_, node)| wkt1::is_version_1(node));
        own.map(|(text, _)| text.into()).or_else(|| wkt1::write(&self.to_json()?))
    }

    /// The part of the system that is missing from a definition that has been made of it, if any.
    pub(crate) fn part_lost_in(&self, written: &str) -> Option<&'static str> {
        if self.name() == Some(written) {
            return None;
        }
        let (whole, kept) = (self.definition()?, Self::from_name(written).own?);
        if (projjson::has_heights(&whole) || self.stated.len() > 1) && !projjson::has_heights(&kept) {
            Some("system of heights")
        } else if self.has_own_shift() && projjson::binding(&kept).is_none() {
            Some("datum shift")
        } else {
            whole.get("coordinateEpoch").map(|_| EPOCH)
        }
    }

    /// The `crs` member of GeoJSON, and whether that expresses the system. One that was read is passed on.
    pub(crate) fn to_member(&self) -> (Value, bool) {
        if let Some(member) = self.member.as_ref().filter(|_| !self.has_false_code) {
            return ((**member).clone(), true);
        }
        let code = self.whole_code();
        let name =
            code.as_ref().filter(|code| code::is_well_known(code)).map(code::urn).or_else(|| self.to_wkt());
        let is_expressed = name.is_some() || self.epsg().is_some();
        let name = name.or(code.as_ref().map(code::urn)).or_else(|| self.text.clone());
        (json!({"type": "name", "properties": {"name": name}}), is_expressed)
    }

    fn own_text(&self) -> Option<(&str, WktNode<'_>)> {
        self.name()
            .filter(|text| !text.starts_with('{') && !self.has_false_code)
            .and_then(|text| Some((text, WktNode::parse(text)?)))
    }

    fn is_in_version_1(&self) -> bool {
        self.name().and_then(WktNode::parse).is_some_and(|node| wkt1::is_version_1(&node))
    }

    /// Whether it has a shift to another datum that counts. Older programs gave version 1 of every code a shift of
    /// their own choice, and readers pass over that.
    fn has_own_shift(&self) -> bool {
        let shifts = |binding: &Value| {
            projjson::items(&binding["transformation"]["parameters"]).iter().any(|part| part["value"] != 0.0)
        };
        self.own.as_deref().and_then(projjson::binding).is_some_and(shifts)
            && (self.stated.is_empty() || !self.is_in_version_1())
    }

    /// What the register has for the stated codes.
    fn entry(&self) -> Option<Value> {
        let mut entries = self.stated.iter().map(|code| register::entry(code::epsg_number(code)?));
        let first = entries.next()??;
        Some(match entries.next().flatten() {
            Some(heights) => projjson::compound(first, heights),
            None => first,
        })
    }

    /// Its own definition, or else that of its code.
    fn definition(&self) -> Option<Value> {
        let is_whole = |own: &&Value| !projjson::axes(projjson::horizontal(own)).is_empty();
        self.own.as_deref().filter(is_whole).cloned().or_else(|| self.entry())
    }

    /// The definition to translate. Version 1 abridges names and axes, so the register fills in what it knows.
    fn to_json(&self) -> Option<Value> {
        let coded = || self.whole_code().as_ref().and_then(code::epsg_number).and_then(register::entry);
        if let Some(entry) = coded() {
            return Some(entry);
        }
        let mut json = self.definition()?;
        if let Some(system) = json.get_mut("crs") {
            json = system.take();
        }
        register::restore_base(&mut json);
        if self.is_in_version_1() {
            let base = Definition::of(&json).and_then(|known| register::entry(register::find_base(&known)?));
            let paths = ["/components/0/source_crs", "/components/0", "/source_crs", ""];
            let path = paths.into_iter().find(|path| json.pointer(path).is_some())?;
            let system = json.pointer_mut(path)?;
            match (self.epsg().and_then(register::entry), base) {
                (Some(entry), _) if !projjson::has_heights(system) => *system = entry,
                (_, Some(base)) => register::rebase(system, base),
                _ => {}
            }
        }
        Some(json)
    }
}

/// The date of the coordinates, which no format here is given.
const EPOCH: &str = "epoch";

/// Whether the register shows that a code stands for another system than the definition, as after an edit by hand.
fn is_contradicted(own: &Value, code: Option<&Code>) -> bool {
    let Some(entry) = code.and_then(code::epsg_number).and_then(register::entry) else { return false };
    // Older programs added PROJ's own words to many a code. And for a method that version 1 has no name for, GDAL
    // writes the nearest that it has.
    let is_other = |(own, entry): (Definition<'_>, Definition<'_>)| {
        let methods =
            own.projection.as_ref().zip(entry.projection.as_ref()).map(|(a, b)| (a.method, b.method));
        let is_stand_in =
            methods.is_some_and(|(own, meant)| meant.old_name().is_none() && own.name != meant.name);
        own.words.is_none()
            && !is_stand_in
            && (!own.measures_like(&entry) || register::has_other_datum(&own, &entry))
    };
    Definition::of(own).zip(Definition::of(&entry)).is_some_and(is_other)
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.authority(), self.own.as_deref(), self.name()) {
            (Some((authority, code)), ..) => write!(f, "{authority:.20}:{code:.60}"),
            (_, Some(own), _) => write!(f, "{:.80}", projjson::name(projjson::unbound(own))),
            (.., Some(name)) => write!(f, "{:.80}", name.split('"').nth(1).unwrap_or(name)),
            _ => write!(f, "{:.80}", self.to_member().0.to_string()),
        }
    }
}
