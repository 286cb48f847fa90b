//! Geometry with circular arcs, in the types that SQL/MM adds to WKT and WKB.
//!
//! A geometry becomes a tree of typed nodes, which both notations spell in the same order. What has no arc keeps its plain
//! type.

use polysweep::Point;
use polysweep::arcs::{Vertex, loop_segments};

use crate::geometry::{Geometry, GeometryType};
use crate::number::{Digits, FileNumber};

/// A type's number in WKB, and its name.
type CurvedType = (u32, &'static str);

const POINT: CurvedType = (1, "POINT");
const LINE: CurvedType = (2, "LINESTRING");
const POLYGON: CurvedType = (3, "POLYGON");
const LINES: CurvedType = (5, "MULTILINESTRING");
const POLYGONS: CurvedType = (6, "MULTIPOLYGON");
const COLLECTION: CurvedType = (7, "GEOMETRYCOLLECTION");
const ARCS: CurvedType = (8, "CIRCULARSTRING");
const COMPOUND: CurvedType = (9, "COMPOUNDCURVE");
const SURFACE: CurvedType = (10, "CURVEPOLYGON");
const CURVES: CurvedType = (11, "MULTICURVE");
const SURFACES: CurvedType = (12, "MULTISURFACE");

/// It has points or members.
pub(super) struct CurvedNode {
    kind: CurvedType,
    points: Vec<Point<f64>>,
    members: Vec<CurvedNode>,
}

impl CurvedNode {
    /// `None` if the geometry is written with straight edges.
    pub(super) fn of<N: FileNumber>(geometry: &Geometry<'_, N>) -> Option<Self> {
        if N::IS_EXACT || !geometry.has_arcs() {
            return None;
        }
        let surface = |loops: Vec<Vec<Vertex>>| {
            Self::simplest([POLYGON, SURFACE], loops.iter().map(|run| Self::curve(run, true)).collect())
        };
        let lines = geometry.arc_lines().into_iter().map(|line| Self::curve(&line, false));
        let points = geometry.points().iter().map(|[x, y]| Self::run(POINT, vec![[x.to_f64(), y.to_f64()]]));
        let mut members =
            Vec::from_iter(geometry.arc_polygons().into_iter().map(surface).chain(lines).chain(points));
        match geometry.kind()? {
            GeometryType::MultiPolygon => Some(Self::simplest([POLYGONS, SURFACES], members)),
            GeometryType::MultiLineString => Some(Self::simplest([LINES, CURVES], members)),
            GeometryType::GeometryCollection => Some(Self::group(COLLECTION, members)),
            _ => members.pop(),
        }
    }

    fn group(kind: CurvedType, members: Vec<Self>) -> Self {
        Self { kind, points: Vec::new(), members }
    }

    fn simplest([plain, curved]: [CurvedType; 2], members: Vec<Self>) -> Self {
        Self::group(
            if members.iter().any(|member| member.curved_type().is_some()) { curved } else { plain },
            members,
        )
    }

    fn run(kind: CurvedType, points: Vec<Point<f64>>) -> Self {
        Self { kind, points, members: Vec::new() }
    }

    fn curve(vertices: &[Vertex], is_closed: bool) -> Self {
        let segments = loop_segments(vertices).take(vertices.len().saturating_sub(usize::from(!is_closed)));
        let mut pieces: Vec<Self> = Vec::new();
        for segment in segments.filter(|segment| segment.from != segment.to) {
            let kind = if segment.bulge == 0.0 { LINE } else { ARCS };
            let points = [segment.middle(), segment.to].into_iter().skip(usize::from(kind == LINE));
            match pieces.last_mut() {
                Some(last) if last.kind == kind => last.points.extend(points),
                _ => pieces.push(Self::run(kind, [segment.from].into_iter().chain(points).collect())),
            }
        }
        match pieces.len() {
            0 => Self::run(LINE, vertices.iter().map(|vertex| vertex.point()).collect()),
            1 => pieces.remove(0),
            _ => Self::group(COMPOUND, pieces),
        }
    }

    /// Adds the names of the types with arcs that it uses, unless they are there.
    pub(super) fn list_types(&self, names: &mut Vec<&'static str>) {
        names.extend(self.curved_type().filter(|name| !names.contains(name)));
        self.members.iter().for_each(|member| member.list_types(names));
    }

    /// The name of its type, if that is one with arcs.
    pub(super) fn curved_type(&self) -> Option<&'static str> {
        (self.kind.0 >= ARCS.0).then_some(self.kind.1)
    }

    pub(super) fn to_wkt(&self) -> String {
        let mut text = Vec::new();
        self.spell(true, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// A plain member has a tag only in a collection.
    fn spell(&self, is_tagged: bool, text: &mut Vec<u8>) {
        if is_tagged || self.curved_type().is_some() {
            text.extend(self.kind.1.bytes().chain([b' ']));
        }
        text.push(b'(');
        for [x, y] in &self.points {
            x.print(text, false);
            text.push(b' ');
            y.print(text, false);
            text.push(b',');
        }
        for member in &self.members {
            member.spell(self.kind == COLLECTION, text);
            text.push(b',');
        }
        text.pop();
        text.push(b')');
    }

    /// Appends it as little-endian WKB.
    pub(super) fn encode(&self, srid: Option<u32>, out: &mut Vec<u8>) {
        let number = self.kind.0 | srid.map_or(0, |_| crate::format::HAS_SRID);
        out.push(1);
        out.extend([number].into_iter().chain(srid).flat_map(u32::to_le_bytes));
        self.encode_body(out);
    }

    /// The rings of a plain polygon have no header.
    fn encode_body(&self, out: &mut Vec<u8>) {
        if self.kind != POINT {
            out.extend(((self.points.len() + self.members.len()) as u32).to_le_bytes());
        }
        out.extend(self.points.as_flattened().iter().flat_map(|value| value.to_le_bytes()));
        for member in &self.members {
            if self.kind == POLYGON { member.encode_body(out) } else { member.encode(None, out) }
        }
    }
}
