//! What one input file holds, whatever its format, and the builder that every reader fills.

use polysweep::{FillRule, Point, Shape};

use super::Fault;
use crate::crs::Crs;
use crate::failure::counted;
use crate::number::Number;
use crate::write::Format;

/// What a command wants of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// All its polygons, as one shape.
    Operand,
    /// A shape for each feature, with the feature's properties.
    Sources,
    /// Its lines, with their features' properties.
    Lines,
}

pub(crate) struct Layer<N> {
    pub(crate) name: String,
    /// The output format that is closest to the file's own.
    pub(crate) format: Format,
    pub(crate) shapes: Vec<Shape<N>>,
    pub(crate) lines: Vec<Vec<Point<N>>>,
    /// The feature that each line belongs to.
    pub(crate) feature_of_line: Vec<usize>,
    /// For each feature, a JSON object on one line. An operand keeps none.
    pub(crate) properties: Vec<Option<Box<str>>>,
    pub(crate) crs: Option<Crs>,
    pub(crate) warnings: Vec<String>,
}

/// Takes points, and is then told what they were.
pub(crate) struct Builder<N> {
    pub(super) layer: Layer<N>,
    role: Role,
    fill: Option<FillRule>,
    /// The points of the polygon or line that is being read, and where its rings end.
    points: Vec<Point<N>>,
    ring_ends: Vec<usize>,
    features: usize,
    /// Points, lines and polygons that the role has no use for.
    skipped: [usize; 3],
    /// Features without geometry.
    nulls: usize,
    /// Points that had a Z, and points that had an M.
    dropped: [usize; 2],
    has_mixed_crs: bool,
    may_be_empty: bool,
}

impl<N: Number> Builder<N> {
    pub(super) fn new(name: String, role: Role, fill: Option<FillRule>) -> Self {
        let layer = Layer {
            name,
            format: Format::Geojson,
            shapes: Vec::new(),
            lines: Vec::new(),
            feature_of_line: Vec::new(),
            properties: Vec::new(),
            crs: None,
            warnings: Vec::new(),
        };
        let mut builder = Self {
            layer,
            role,
            fill,
            points: Vec::new(),
            ring_ends: Vec::new(),
            features: 0,
            skipped: [0; 3],
            nulls: 0,
            dropped: [0; 2],
            has_mixed_crs: false,
            may_be_empty: false,
        };
        if role == Role::Operand {
            builder.begin_shape();
        }
        builder
    }

    fn begin_shape(&mut self) {
        self.layer.shapes.push(self.fill.map_or_else(Shape::new, |rule| Shape::new().with_fill(rule)));
    }

    /// Starts a feature. Each counts, even without a polygon, so that sources keep their file's numbering.
    pub(super) fn begin_feature(&mut self) {
        self.features += 1;
        if self.role == Role::Sources {
            self.begin_shape();
        }
        if self.wants_properties() {
            self.layer.properties.push(None);
        }
    }

    pub(super) fn wants_properties(&self) -> bool {
        self.role != Role::Operand
    }

    pub(super) fn set_properties(&mut self, json: String) {
        if let Some(properties) = self.layer.properties.last_mut() {
            *properties = Some(json.into());
        }
    }

    /// Sets the feature's properties from names and values, which are only made if they are wanted.
    pub(super) fn set_fields<'a>(&mut self, fields: impl Iterator<Item = (&'a str, serde_json::Value)>) {
        if self.wants_properties() {
            let member = |(name, value)| format!("{}:{value}", serde_json::Value::from(name));
            self.set_properties(format!("{{{}}}", fields.map(member).collect::<Vec<_>>().join(",")));
        }
    }

    pub(super) fn set_crs(&mut self, crs: Option<Crs>) {
        match (&self.layer.crs, crs) {
            (None, crs) => self.layer.crs = crs,
            (Some(first), Some(other)) if !self.has_mixed_crs && !first.is_same(&other) => {
                self.has_mixed_crs = true;
                self.warn(format!(
                    "mixes the coordinate systems {first} and {other}; nothing is reprojected"
                ));
            }
            _ => {}
        }
    }

    pub(super) fn warn(&mut self, warning: impl Into<String>) {
        self.layer.warnings.push(warning.into());
    }

    /// Notes that the file lists its features, so that having none is no surprise.
    pub(super) fn may_be_empty(&mut self) {
        self.may_be_empty = true;
    }

    pub(super) fn no_geometry(&mut self) {
        self.nulls += 1;
    }

    #[inline]
    pub(super) fn push(&mut self, point: Point<N>) {
        self.points.push(point);
    }

    pub(super) fn push_f64(&mut self, [x, y]: [f64; 2]) -> Result<(), Fault> {
        let point = N::from_f64(x).zip(N::from_f64(y));
        self.push(point.ok_or_else(|| Fault::new(format!("the point ({x:?} {y:?}) is not finite")))?.into());
        Ok(())
    }

    /// Notes that so many points had these further coordinates.
    #[inline]
    pub(super) fn drop_extras(&mut self, points: usize, z: bool, m: bool) {
        self.dropped[0] += points * usize::from(z);
        self.dropped[1] += points * usize::from(m);
    }

    pub(super) fn end_ring(&mut self) {
        let start = self.ring_ends.last().copied().unwrap_or(0);
        if matches!(&self.points[start..], [first, .., last] if first == last) {
            self.points.pop();
        }
        self.ring_ends.push(self.points.len());
    }

    pub(super) fn end_polygon(&mut self) {
        let starts = std::iter::once(&0).chain(&self.ring_ends);
        let rings = starts.zip(&self.ring_ends).map(|(&start, &end)| self.points[start..end].iter().cloned());
        match self.layer.shapes.last_mut() {
            _ if self.points.is_empty() => {}
            Some(shape) => shape.push_polygon(rings),
            None => self.skipped[2] += 1,
        }
        self.points.clear();
        self.ring_ends.clear();
    }

    pub(super) fn end_line(&mut self) {
        if self.role == Role::Lines && !self.points.is_empty() {
            self.layer.lines.push(self.points.clone());
            self.layer.feature_of_line.push(self.features - 1);
        } else {
            self.skipped[1] += usize::from(!self.points.is_empty());
        }
        self.points.clear();
    }

    pub(super) fn end_points(&mut self) {
        self.skipped[0] += self.points.len();
        self.points.clear();
    }

    pub(super) fn skip_point(&mut self) {
        self.skipped[0] += 1;
    }

    pub(super) fn finish(mut self) -> Layer<N> {
        let kinds =
            self.skipped.into_iter().zip(["point", "line", "polygon"]).filter(|(count, _)| *count > 0);
        let skipped: Vec<_> = kinds.map(|(count, kind)| counted(count, kind)).collect();
        if !skipped.is_empty() {
            let wanted = if self.role == Role::Lines { "lines" } else { "polygons" };
            self.warn(format!("skipped {}; only {wanted} are used", skipped.join(" and ")));
        }
        if self.nulls > 0 {
            self.warn(format!("skipped {} without geometry", counted(self.nulls, "feature")));
        }
        for (count, axis) in self.dropped.into_iter().zip(["Z", "M"]).filter(|(count, _)| *count > 0) {
            self.warn(format!("dropped the {axis} of {}", counted(count, "point")));
        }
        if self.features == 0 && !self.may_be_empty && self.layer.warnings.is_empty() {
            self.warn("holds no geometry");
        }
        self.layer
    }
}
