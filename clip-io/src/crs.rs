//! The coordinate system that a file names.

use std::fmt;

use serde_json::{Value, json};

/// A coordinate system. It is carried over and compared, never applied.
#[derive(Clone, Debug)]
pub struct Crs {
    /// The EPSG code, if the system is known to have one.
    code: Option<u32>,
    /// The system as a `crs` member of GeoJSON.
    pub(crate) member: Value,
}

impl Crs {
    /// The system with this EPSG code, unless that is zero.
    pub fn from_epsg(code: u32) -> Option<Self> {
        Self::from_code(code.into())
    }

    /// The EPSG code, if the system is known to have one.
    pub fn epsg(&self) -> Option<u32> {
        self.code
    }

    /// The system's name or whole definition, if the file gave one as text.
    pub fn name(&self) -> Option<&str> {
        name_in(&self.member)
    }

    /// The system with this EPSG code. Zero and less stand for none.
    pub(crate) fn from_code(code: i64) -> Option<Self> {
        match code {
            ..=0 => None,
            4326 => Some(Self::from_name("urn:ogc:def:crs:OGC:1.3:CRS84")),
            _ => Some(Self::from_name(&format!("urn:ogc:def:crs:EPSG::{code}"))),
        }
    }

    /// The system with this name, which may be a whole definition, as in a `.prj` file.
    pub fn from_name(name: &str) -> Self {
        Self::from_member(json!({"type": "name", "properties": {"name": name.trim()}}))
    }

    pub(crate) fn from_member(member: Value) -> Self {
        let code = match name_in(&member) {
            Some(name) => code_in(name),
            None => member["properties"]["code"].as_u64().and_then(|code| code.try_into().ok()),
        };
        Self { code, member }
    }

    /// The system with this code of an authority, such as `ESRI` and `102003`.
    pub fn from_authority(authority: &str, code: &str) -> Self {
        let epsg = code.parse().ok().filter(|_| authority.eq_ignore_ascii_case("EPSG"));
        epsg.and_then(Self::from_code)
            .unwrap_or_else(|| Self::from_name(&format!("urn:ogc:def:crs:{authority}::{code}")))
    }

    /// The authority and its code for the system, if it is known to have one.
    pub fn authority(&self) -> Option<(String, String)> {
        self.code.map(|code| ("EPSG".into(), code.to_string()))
    }

    /// The definition in well-known text: as it was read, or else in version 1, from the code or the PROJJSON.
    pub fn to_wkt(&self) -> Option<String> {
        self.name().filter(|name| name.ends_with(']')).map(String::from)
    }

    /// The definition in PROJJSON: as it was read, or else made from the code or the well-known text.
    /// [`Crs::from_name`] reads it.
    pub fn to_projjson(&self) -> Option<String> {
        self.name().filter(|name| name.starts_with('{')).map(String::from)
    }

    /// Whether the two have one EPSG code, or are spelled alike.
    pub fn is_same(&self, other: &Self) -> bool {
        self.member == other.member || (self.code.is_some() && self.code == other.code)
    }
}

fn name_in(member: &Value) -> Option<&str> {
    member.as_str().or(member["properties"]["name"].as_str())
}

fn code_in(name: &str) -> Option<u32> {
    let name = name.to_ascii_uppercase();
    if name.ends_with("CRS84") || name.starts_with("GEOGCS[\"GCS_WGS_1984\"") {
        return Some(4326);
    }
    let (_, rest) = name.rsplit_once("EPSG")?;
    // In a definition, only a code that closes the whole is the system's own; others are of its parts.
    let is_own = !name.contains('[') || (rest.matches(']').count() == 2 && !rest.contains('['));
    let digits = rest.rsplit(|letter: char| !letter.is_ascii_digit()).find(|digits| !digits.is_empty())?;
    digits.parse().ok().filter(|_| is_own)
}

impl fmt::Display for Crs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.code, name_in(&self.member)) {
            (Some(code), _) => write!(f, "EPSG:{code}"),
            (None, Some(name)) => write!(f, "{:.80}", name.split('"').nth(1).unwrap_or(name)),
            (None, None) => write!(f, "{:.80}", self.member.to_string()),
        }
    }
}
