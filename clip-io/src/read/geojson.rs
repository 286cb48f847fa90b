//! GeoJSON: a geometry, a feature or a collection, or a sequence of those.
//!
//! `serde_json` reads the objects. Coordinates stay text until their type is known, and then go straight
//! into the layer, so a decimal keeps its exact value and a fault keeps its place.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::builder::Builder;
use super::fault::{Fault, MAX_NESTING};
use super::kind::{CURVED, Kind};
use super::scanner::Scanner;
use crate::crs::Crs;
use crate::json::{compact, structure};
use crate::layer::Role;
use crate::number::{BadNumber, FileNumber};
use crate::table::Value;

/// Reads every object of the text.
pub(super) fn read<N: FileNumber>(text: &str, builder: &mut Builder<N>) -> Result<(), Fault> {
    let mut reader = ObjectReader { text, builder };
    let mut scanner = Scanner::new(text, 0);
    let is_array = scanner.eat(b'[');
    while scanner.peek().is_some_and(|next| !is_array || next != b']') {
        let start = scanner.offset();
        reader.features(&next_object(&mut scanner)?, start)?;
        scanner.eat(b',');
    }
    if is_array {
        scanner.expect(b']', "']'")?;
    }
    scanner.peek().map_or(Ok(()), |_| Err(scanner.expected("the end of the text")))
}

/// Reads one geometry into the current feature.
pub(super) fn read_one<N: FileNumber>(text: &str, builder: &mut Builder<N>) -> Result<(), Fault> {
    ObjectReader { text, builder }.geometry(&next_object(&mut Scanner::new(text, 0))?, 0)
}

fn next_object<'a>(scanner: &mut Scanner<'a>) -> Result<Object<'a>, Fault> {
    let text = scanner.rest();
    let mut stream = serde_json::Deserializer::from_str(text).into_iter();
    let object = stream.next().ok_or_else(|| scanner.expected("'{'"))?;
    let object = object.map_err(|error| syntax_fault(&error, text).shifted(scanner.offset()))?;
    scanner.advance(stream.byte_offset());
    Ok(object)
}

fn syntax_fault(error: &serde_json::Error, text: &str) -> Fault {
    let before: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let offset = (before + error.column()).saturating_sub(1);
    let message = error.to_string();
    let rest = text.get(offset..).unwrap_or_default();
    if error.is_eof() && depth_exceeded(text).is_none() {
        Fault::at(text.len(), "the JSON ends too early")
    } else if rest.starts_with("NaN") || rest.starts_with("Infinity") {
        Fault::number(BadNumber::NotFinite, text, offset)
    } else if let Some(offset) = depth_exceeded(text) {
        Fault::too_deep(offset)
    } else if message.starts_with("expected value") {
        Fault::expected("a JSON value", text, offset)
    } else {
        Fault::at(offset, format!("{:.200}", message.rsplit_once(" at line ").map_or(&*message, |cut| cut.0)))
    }
}

/// Where the brackets first lie too deep.
fn depth_exceeded(json: &str) -> Option<usize> {
    let mut depth = 0_usize;
    structure(json).position(|entry| {
        match entry {
            (b'[' | b'{', true) => depth += 1,
            (b']' | b'}', true) => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth > MAX_NESTING
    })
}

/// Holds a value that is kept as text, or passed over, to the limit on nesting.
fn shallow<E: Error>(value: &RawValue) -> Result<&RawValue, E> {
    depth_exceeded(value.get()).map_or(Ok(value), |_| Err(E::custom("nested too deep")))
}

/// The members that GeoJSON defines, of any of its objects.
#[derive(Default)]
struct Object<'a> {
    kind: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
    coordinates: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    crs: Option<serde_json::Value>,
    geometry: Option<Option<Box<Self>>>,
    geometries: Option<Vec<Option<Self>>>,
    features: Option<Vec<Self>>,
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a GeoJSON object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            let is_repeated = match key.as_str() {
                "type" => self.kind.replace(map.next_value()?).is_some(),
                "coordinates" => self.coordinates.replace(map.next_value()?).is_some(),
                "properties" => self.properties.replace(shallow(map.next_value()?)?).is_some(),
                "id" => self.id.replace(shallow(map.next_value()?)?).map(|_| false).unwrap_or_default(),
                "crs" => self.crs.replace(map.next_value()?).is_some(),
                "geometry" => self.geometry.replace(map.next_value()?).is_some(),
                "geometries" => self.geometries.replace(map.next_value()?).is_some(),
                "features" => self.features.replace(map.next_value()?).is_some(),
                _ => shallow(map.next_value()?).map(|_| false)?,
            };
            if is_repeated {
                return Err(A::Error::custom(format!("the member \"{key}\" is given twice")));
            }
        }
        Ok(self)
    }
}

/// The members of an object, in their order.
#[derive(Default)]
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Self, A::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Self)
    }
}

struct ObjectReader<'a, N> {
    text: &'a str,
    builder: &'a mut Builder<N>,
}

impl<N: FileNumber> ObjectReader<'_, N> {
    fn offset_of(&self, value: &RawValue) -> usize {
        value.get().as_ptr().addr() - self.text.as_ptr().addr()
    }

    /// An object's type and its place, having noted the `crs`. `near` is the place of what holds the object.
    fn enter(&mut self, object: &Object<'_>, near: usize) -> Result<(String, usize), Fault> {
        self.builder.set_crs(object.crs.clone().filter(|crs| !crs.is_null()).map(Crs::from_member));
        let Some(kind) = object.kind else {
            let known = object.coordinates.or(object.properties).map(|value| self.offset_of(value));
            return Err(Fault::at(known.unwrap_or(near), "a GeoJSON object needs a \"type\""));
        };
        let at = self.offset_of(kind);
        let name = serde_json::from_str(kind.get());
        Ok((name.map_err(|_| Fault::expected("the name of a type", self.text, at))?, at))
    }

    fn features(&mut self, object: &Object<'_>, near: usize) -> Result<(), Fault> {
        let (name, at) = self.enter(object, near)?;
        if name.eq_ignore_ascii_case("FeatureCollection") {
            let features = object.features.as_ref().ok_or_else(|| missing(at, &name, "features"))?;
            self.builder.may_be_empty();
            return features.iter().try_for_each(|feature| self.features(feature, at));
        }
        self.builder.begin_feature();
        if self.builder.wants_properties() {
            self.builder.set_id(object.id.map(Value::from_raw).into());
            object.properties.into_iter().for_each(|properties| self.properties(properties.get()));
        }
        if !name.eq_ignore_ascii_case("Feature") {
            return self.geometry(object, at);
        }
        match object.geometry.as_ref().ok_or_else(|| missing(at, &name, "geometry"))? {
            Some(geometry) => self.geometry(geometry, at)?,
            None => self.builder.no_geometry(),
        }
        Ok(())
    }

    fn properties(&mut self, json: &str) {
        if self.builder.layer.role == Role::Features {
            let members = serde_json::from_str(json).map_or_else(|_| Vec::new(), |Members(members)| members);
            self.builder.set_fields(members.iter().map(|(name, value)| (&**name, Value::from_raw(value))));
        } else if let Some(json) = Some(compact(json)).filter(|json| json != "null" && json != "{}") {
            self.builder.set_properties(json);
        }
    }

    fn geometry(&mut self, object: &Object<'_>, near: usize) -> Result<(), Fault> {
        let (name, at) = self.enter(object, near)?;
        let kind = match Kind::named(&name) {
            Some(Kind::Collection) => {
                self.builder.set_kind(Kind::Collection);
                let members = object.geometries.as_ref().ok_or_else(|| missing(at, &name, "geometries"))?;
                return members.iter().flatten().try_for_each(|member| {
                    self.builder.begin_member();
                    self.geometry(member, at)
                });
            }
            Some(Kind::Curved) => return Err(Fault::at(at, CURVED)),
            Some(kind) => kind,
            None if name == "Topology" => {
                return Err(Fault::at(at, "TopoJSON is not read; ogr2ogr or topo2geo converts it"));
            }
            None => return Err(Fault::at(at, format!("\"{name:.40}\" is no type of geometry"))),
        };
        let start = self.offset_of(object.coordinates.ok_or_else(|| missing(at, &name, "coordinates"))?);
        let mut arrays = Arrays { scanner: Scanner::new(self.text, start), builder: self.builder };
        if arrays.scanner.eat_word("null") {
            arrays.builder.no_geometry();
            return Ok(());
        }
        arrays.builder.set_kind(kind);
        match kind {
            Kind::Point | Kind::MultiPoint if arrays.is_empty() => {}
            Kind::Point => arrays.position().map(|()| arrays.builder.end_points())?,
            Kind::MultiPoint => arrays.list(Arrays::position).map(|()| arrays.builder.end_points())?,
            Kind::Line => arrays.line()?,
            Kind::MultiLine => arrays.list(Arrays::line)?,
            Kind::Polygon => arrays.polygon()?,
            _ => arrays.list(Arrays::polygon)?,
        }
        Ok(())
    }
}

fn missing(at: usize, kind: &str, member: &str) -> Fault {
    Fault::at(at, format!("this {kind} has no \"{member}\""))
}

/// Reads the arrays of a `coordinates` member.
struct Arrays<'a, N> {
    scanner: Scanner<'a>,
    builder: &'a mut Builder<N>,
}

impl<N: FileNumber> Arrays<'_, N> {
    fn is_empty(&self) -> bool {
        let mut ahead = Scanner::new(self.scanner.rest(), 0);
        ahead.eat(b'[') && ahead.eat(b']')
    }

    #[inline]
    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<(), Fault>) -> Result<(), Fault> {
        self.scanner.expect(b'[', "'[' for this type of geometry")?;
        // The syntax is checked already.
        while !self.scanner.eat(b']') {
            item(self)?;
            self.scanner.eat(b',');
        }
        Ok(())
    }

    fn polygon(&mut self) -> Result<(), Fault> {
        self.list(|arrays| arrays.list(Self::position).map(|()| arrays.builder.end_ring()))
            .map(|()| self.builder.end_polygon())
    }

    fn line(&mut self) -> Result<(), Fault> {
        self.list(Self::position).map(|()| self.builder.end_line())
    }

    #[inline]
    fn position(&mut self) -> Result<(), Fault> {
        self.scanner.expect(b'[', "a position, [x, y]")?;
        let x = self.coordinate()?;
        self.scanner.expect(b',', "a second coordinate")?;
        let y = self.coordinate()?;
        self.builder.push([x, y]);
        let mut extras = 0;
        while self.scanner.eat(b',') {
            self.scanner.skip_number()?;
            extras += 1;
        }
        self.builder.drop_extras(1, extras > 0, extras > 1);
        self.scanner.expect(b']', "']'")
    }

    /// A number, or a string that holds one, which is how a fraction is written.
    #[inline]
    fn coordinate(&mut self) -> Result<N, Fault> {
        let is_quoted = self.scanner.eat(b'"');
        let value = self.scanner.number()?;
        if is_quoted {
            self.scanner.expect(b'"', "the end of the number")?;
        }
        Ok(value)
    }
}
