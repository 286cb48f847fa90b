//! The properties of a feature in GeoJSON.

use std::fmt::{self, Display, Write};

use polysweep::{Origin, Place, Polygon, Provenance};

use super::output::{Content, Output};
use crate::number::FileNumber;

/// Writes the members of the `properties` object. `with_inputs` adds the properties of the sources.
pub(super) fn write<N: FileNumber>(
    output: &Output<'_, N>,
    feature: usize,
    with_inputs: bool,
    json: &mut String,
) -> fmt::Result {
    let sources = output.sources(feature);
    if !sources.is_empty() {
        list(member(json, "sources")?, &sources, show)?;
        if with_inputs {
            let properties = sources.iter().map(|&source| output.legend.properties_of(source));
            list(member(json, "source_properties")?, properties, |json, text| {
                show(json, text.unwrap_or("null"))
            })?;
        }
    }
    let face = output.face_list().get(feature);
    if let Some(face) = face.filter(|_| output.lists_neighbours) {
        // A face's number is its place among those that are written.
        let number = |index| output.face_list().binary_search_by_key(&index, |face| face.index()).ok();
        show(member(json, "face")?, feature)?;
        list(member(json, "neighbours")?, face.neighbours().filter_map(|other| number(other.index())), show)?;
    }
    match (&output.content, output.provenance, face) {
        (Content::Lines(lines), ..) => show(member(json, "line")?, lines[feature].0),
        (Content::Tree(rings), ..) => {
            let (depth, parent) = (rings[feature].depth, serde_json::Value::from(rings[feature].parent));
            write!(json, r#""ring":{feature},"parent":{parent},"depth":{depth},"hole":{}"#, depth % 2 == 1)
        }
        (Content::Region(region), Some(provenance), _) => {
            list(member(json, "provenance")?, region.iter().enumerate(), |json, part| {
                origins(json, provenance, part)
            })
        }
        (_, Some(provenance), Some(face)) => {
            origins(member(json, "provenance")?, provenance, (face.index(), face.polygon()))
        }
        _ => Ok(()),
    }
}

fn member<'a>(json: &'a mut String, name: &str) -> Result<&'a mut String, fmt::Error> {
    let comma = if json.is_empty() { "" } else { "," };
    write!(json, "{comma}\"{name}\":").map(|()| json)
}

fn show(json: &mut String, value: impl Display) -> fmt::Result {
    write!(json, "{value}")
}

fn list<T>(
    json: &mut String,
    items: impl IntoIterator<Item = T>,
    mut item: impl FnMut(&mut String, T) -> fmt::Result,
) -> fmt::Result {
    json.push('[');
    for (at, value) in items.into_iter().enumerate() {
        json.extend((at > 0).then_some(','));
        item(json, value)?;
    }
    json.write_char(']')
}

/// Nested as the polygon's coordinates are, but without the point that closes each ring.
fn origins<N>(
    json: &mut String,
    provenance: &Provenance,
    (index, polygon): (usize, Polygon<'_, N>),
) -> fmt::Result {
    let rings = (0..polygon.rings().len()).filter_map(|ring| provenance.ring(index, ring));
    list(json, rings, |json, ring| list(json, ring, origin))
}

fn origin(json: &mut String, origin: Origin<'_>) -> fmt::Result {
    let place = |place: Place| {
        format!(r#""source":{},"ring":{},"vertex":{}"#, place.source, place.ring, place.vertex)
    };
    json.push_str(r#"{"is":"#);
    list(json, origin.vertices, |json, &vertex| write!(json, "{{{}}}", place(vertex)))?;
    json.push_str(r#","on":"#);
    list(json, origin.crossing, |json, point| {
        write!(json, r#"{{{},"at":{}}}"#, place(point.edge), point.position)
    })?;
    json.push_str(r#","along":"#);
    list(json, origin.edges, |json, span| {
        let [from, to] = span.positions;
        write!(json, r#"{{{},"from":{from},"to":{to}}}"#, place(span.edge))
    })?;
    json.write_char('}')
}
