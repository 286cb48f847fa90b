//! The coordinate system that a file names, in any spelling.
//!
//! A spelling is a code or a definition. Definitions of all dialects are read into one [`Definition`], in which they
//! are compared, found in the EPSG's register, and turned into the dialect that a format wants.

mod definition;
mod methods;
mod node;
mod projjson;
mod register;
mod wkt;

use std::fmt;
use std::sync::OnceLock;

use serde_json::{Value, json};

use self::definition::Definition;
use self::node::Node;

/// An authority in capitals, and its code for a system.
type Code = (String, String);

/// A coordinate system. It is carried over and compared, never applied.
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
    /// The code that the spelling states.
    stated: Option<Code>,
    /// The EPSG code of a definition that states none. The search takes some milliseconds, so it is put off.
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
        Self::from_name(&urn(&(authority.to_ascii_uppercase(), code.to_owned())))
    }

    /// The system of a file that has fields for a code and for a definition, either of which may be empty.
    pub(crate) fn from_parts(code: Option<(&str, &str)>, definition: Option<&str>) -> Option<Self> {
        let named = code.map(|(authority, code)| Self::from_authority(authority, code));
        // Where the two disagree, a code of the EPSG counts, as in GDAL. Another's may be unknown to any reader.
        let agrees = |defined: &Self| {
            named.as_ref().is_none_or(|named| named.epsg().is_none() || named.stated == defined.stated)
        };
        definition.map(Self::from_name).filter(agrees).or(named)
    }

    /// The system with this name: a code such as `EPSG:5070`, a URN, a URL, or a whole definition in well-known
    /// text of any version or in PROJJSON. Any other text is carried over as it is.
    pub fn from_name(name: &str) -> Self {
        let name = name.trim();
        let stated = match name.as_bytes() {
            [b'{', ..] => serde_json::from_str(name).ok().and_then(|json| projjson::code(&json)),
            [.., b']' | b')'] => Node::parse(name).and_then(|node| wkt::code(&node)),
            _ => code_in(name),
        };
        Self { text: Some(name.into()), member: None, stated: stated.map(usual), found: OnceLock::new() }
    }

    pub(crate) fn from_member(member: Value) -> Self {
        let properties = &member["properties"];
        let crs = match member.as_str().or(properties["name"].as_str()).or(properties["urn"].as_str()) {
            Some(name) => Self::from_name(name),
            None => {
                let number = properties["code"].as_u64().map(|code| ("EPSG".into(), code.to_string()));
                let stated = number.or_else(|| code_in(properties["href"].as_str()?)).map(usual);
                Self { text: None, member: None, stated, found: OnceLock::new() }
            }
        };
        Self { member: Some(Box::new(member)), ..crs }
    }

    /// The EPSG code: the one that is stated, or else that of the same definition in the EPSG's register.
    pub fn epsg(&self) -> Option<u32> {
        match &self.stated {
            Some((authority, code)) => code.parse().ok().filter(|_| authority == "EPSG"),
            None => *self.found.get_or_init(|| register::find(&self.own_definition()?)),
        }
    }

    /// The authority and its code for the system, if it is known to have one.
    pub fn authority(&self) -> Option<(String, String)> {
        self.stated.clone().or_else(|| Some(("EPSG".into(), self.epsg()?.to_string())))
    }

    /// The system's name or whole definition, if the file gave one as text.
    pub fn name(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Whether its coordinates are known to be longitudes and latitudes.
    pub fn is_geographic(&self) -> bool {
        self.epsg_stated() == Some(4326) || self.definition().is_some_and(|known| known.projection.is_none())
    }

    /// Whether the two are one system, however they are spelled. The order of the axes does not count, since
    /// files have x first whatever their system says.
    pub fn is_same(&self, other: &Self) -> bool {
        (self.text == other.text && (self.text.is_some() || self.member == other.member))
            || (self.stated.is_some() && self.stated == other.stated)
            || self.definition().zip(other.definition()).is_some_and(|(a, b)| a.is_same(&b))
            || (self.epsg().is_some() && self.epsg() == other.epsg())
    }

    /// The definition in well-known text: of version 1 if that can express it, and otherwise of version 2.
    pub fn to_wkt(&self) -> Option<String> {
        // Esri puts the system of heights after the other one. The code that is found is for that other alone.
        if self.stated.is_none()
            && self.name().is_some_and(|text| text.contains("],VERTCS["))
            && self.epsg().is_some()
        {
            return Self::from_epsg(self.epsg()?)?.to_wkt();
        }
        let later =
            || self.name().filter(|text| Node::parse(text).is_some()).or_else(|| register::wkt(self.epsg()?));
        let has_height = self.definition().is_some_and(|known| known.has_height);
        let flat = self.to_prj();
        flat.clone().filter(|_| !has_height).or_else(|| later().map(String::from)).or(flat)
    }

    /// The definition in PROJJSON: as it was read, or else made from the code or the well-known text.
    pub fn to_projjson(&self) -> Option<String> {
        let own =
            self.name().filter(|text| serde_json::from_str::<Value>(text).is_ok_and(|json| json.is_object()));
        let ready = own.map(String::from).or_else(|| {
            let entry = register::projjson(self.epsg()?)?;
            self.own_definition().and_then(|own| projjson::with_datum_of(&entry, &own)).or(Some(entry))
        });
        ready.or_else(|| Some(projjson::write(&self.definition()?)?.to_string()))
    }

    /// The content of a `.prj` file, which is well-known text of version 1.
    pub(crate) fn to_prj(&self) -> Option<String> {
        let own = self.name().filter(|text| Node::parse(text).is_some_and(|node| wkt::is_version_1(&node)));
        own.map(String::from).or_else(|| wkt::write(&self.definition()?))
    }

    /// The part of its own definition that is missing from one that has been made of it, if any.
    pub(crate) fn part_lost_in(&self, written: &str) -> Option<&'static str> {
        let has = |text: &str, marks: &[&str]| marks.iter().any(|mark| text.contains(mark));
        let is_lost = |marks| self.name().is_some_and(|own| has(own, marks)) && !has(written, marks);
        if is_lost(&["VERTCS[", "VERT_CS[", "VERTCRS[", "VerticalCRS"][..]) {
            return Some("system of heights");
        }
        // For a code, every reader has shifts of its own.
        (is_lost(&["TOWGS84[", "BOUNDCRS[", "BoundCRS"][..]) && self.epsg().is_none())
            .then_some("datum shift")
    }

    /// The `crs` member of GeoJSON.
    pub(crate) fn to_member(&self) -> Value {
        let named = || {
            let name = self.authority().map(|code| urn(&code)).or_else(|| self.text.clone());
            json!({"type": "name", "properties": {"name": name}})
        };
        self.member.as_deref().cloned().unwrap_or_else(named)
    }

    fn epsg_stated(&self) -> Option<u32> {
        self.stated.as_ref().and_then(|_| self.epsg())
    }

    fn own_definition(&self) -> Option<Definition> {
        let text = self.name()?;
        if text.starts_with('{') {
            projjson::read(&serde_json::from_str(text).ok()?)
        } else {
            wkt::read(text)
        }
    }

    /// That of its code, or else its own.
    fn definition(&self) -> Option<Definition> {
        self.epsg_stated().and_then(register::wkt).and_then(wkt::read).or_else(|| self.own_definition())
    }
}

fn urn((authority, code): &Code) -> String {
    match (&**authority, &**code) {
        ("EPSG", "4326") => "urn:ogc:def:crs:OGC:1.3:CRS84".into(),
        _ => format!("urn:ogc:def:crs:{authority}::{code}"),
    }
}

/// The EPSG's code for a system that is known by others too.
fn usual(code: Code) -> Code {
    let number = match (&*code.0, &*code.1.to_ascii_uppercase()) {
        ("OGC", "CRS84") | ("CRS", "84") => "4326",
        ("OGC", "CRS83") | ("CRS", "83") => "4269",
        ("OGC", "CRS27") | ("CRS", "27") => "4267",
        ("ESRI" | "EPSG", "102100") => "3857",
        _ => return code,
    };
    ("EPSG".into(), number.into())
}

/// The code in `EPSG:5070`, a URN, a URL or `+init=epsg:5070`. Of a pair, the first is the horizontal system.
fn code_in(name: &str) -> Option<Code> {
    let name = name.to_ascii_uppercase();
    if ["CRS84", "WGS84", "WGS 84"].contains(&&*name) {
        return Some(("OGC".into(), "CRS84".into()));
    }
    let words: Vec<_> =
        name.split([':', '/', '#', '=', '+', ',', ' ']).filter(|word| !word.is_empty()).collect();
    let is_authority =
        |word: &&str| ["EPSG", "EPSG.XML", "ESRI", "OGC", "IGNF", "IAU_2015", "NKG"].contains(word);
    // A URN opens with `urn:ogc:def:crs`, and then has the authority, perhaps a version, and the code.
    let after_kind = words.iter().position(|&word| word == "DEF").map_or(0, |at| at + 1);
    let at = words.iter().skip(after_kind).position(is_authority).map(|at| at + after_kind);
    let at =
        at.or(name.starts_with("URN:OGC:DEF:CRS:").then_some(4)).or(name.starts_with("CRS:").then_some(0))?;
    let code = words.get(at + 1..)?.iter().find(|word| !word.contains('.') && **word != "0")?;
    Some((words[at].trim_end_matches(".XML").into(), (*code).into()))
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.authority(), self.own_definition(), self.name()) {
            (Some((authority, code)), ..) => write!(f, "{authority:.20}:{code:.60}"),
            (_, Some(definition), _) => write!(f, "{:.80}", definition.name),
            (.., Some(name)) => write!(f, "{:.80}", name.split('"').nth(1).unwrap_or(name)),
            _ => write!(f, "{:.80}", self.to_member().to_string()),
        }
    }
}
