//! What one file holds, whatever its format.

use std::fmt;
use std::ops::Range;

use kurbo::{BezPath, PathEl};
use polysweep::{FillRule, Point, Shape, curves};

use crate::arcs::LayerArcs;
use crate::crs::Crs;
use crate::drawing::{DrawnShape, Page};
use crate::format::Format;
use crate::geometry::{Geometry, GeometryType};
use crate::number::FileNumber;
use crate::table::{Table, Value};
use crate::warning::Warning;

/// What is wanted of a file. Geometry of another kind is left out, with a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// A shape for each feature, with the feature's properties. A feature without polygons has an empty one.
    #[default]
    Sources,
    /// All polygons as one shape, in one feature without properties.
    Operand,
    /// A shape for each geometry that must be valid by itself: a feature, or a member of a collection.
    /// Properties are not kept.
    Geometries,
    /// The lines, with their features' properties.
    Lines,
    /// Everything: each feature's shape, lines and points, and its row of the [table](Layer::table).
    Features,
}

/// What a file said of a feature's geometry, besides its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stated {
    Nothing,
    Null,
    Type(GeometryType),
}

/// The features of one file, with coordinates of type `N`. A [`Reader`](crate::Reader) makes it.
#[derive(Clone, Debug)]
pub struct Layer<N = f64> {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) fill: Option<FillRule>,
    pub(crate) format: Format,
    pub(crate) file_has_layers: bool,
    pub(crate) feature_count: usize,
    /// The number of each feature in its file. It is empty if all were read at once.
    pub(crate) numbers: Vec<usize>,
    pub(crate) unread_columns: Vec<String>,
    pub(crate) shapes: Vec<Shape<N>>,
    pub(crate) lines: Vec<Vec<Point<N>>>,
    /// The feature of each shape, for [`Role::Geometries`]. In other roles, shape n is that of feature n.
    pub(crate) feature_of_shape: Vec<usize>,
    pub(crate) feature_of_line: Vec<usize>,
    pub(crate) points: Vec<Point<N>>,
    pub(crate) feature_of_point: Vec<usize>,
    /// The Z and M of each feature, if they were asked for and it has any.
    pub(crate) zm: Vec<Vec<[f64; 2]>>,
    /// For each feature, in [`Role::Features`].
    pub(crate) stated: Vec<Stated>,
    /// Where the role keeps `properties`, only its ids are filled in.
    pub(crate) table: Table,
    pub(crate) layer_name: Option<String>,
    pub(crate) implied_crs: Option<Crs>,
    /// For each feature, a JSON object on one line. It is empty if the role keeps no properties.
    pub(crate) properties: Vec<Option<Box<str>>>,
    pub(crate) crs: Option<Crs>,
    /// The page, if the file is a drawing.
    pub(crate) page: Option<Page>,
    /// The figures of a drawing, until they are flattened into shapes or lines.
    pub(crate) figures: Option<Vec<DrawnShape>>,
    pub(crate) arcs: LayerArcs,
    /// The metres in a unit of a DXF drawing.
    pub(crate) unit: Option<f64>,
    pub(crate) warnings: Vec<Warning>,
}

impl<N> Layer<N> {
    pub(crate) fn new(name: String, role: Role, fill: Option<FillRule>) -> Self {
        Self {
            name,
            role,
            fill,
            format: Format::GeoJson,
            file_has_layers: false,
            feature_count: 0,
            numbers: Vec::new(),
            unread_columns: Vec::new(),
            shapes: Vec::new(),
            lines: Vec::new(),
            feature_of_shape: Vec::new(),
            feature_of_line: Vec::new(),
            points: Vec::new(),
            feature_of_point: Vec::new(),
            zm: Vec::new(),
            stated: Vec::new(),
            table: Table::default(),
            layer_name: None,
            implied_crs: None,
            properties: Vec::new(),
            crs: None,
            page: None,
            figures: None,
            arcs: LayerArcs::default(),
            unit: None,
            warnings: Vec::new(),
        }
    }

    /// Leaves what the file says of all its features.
    pub(crate) fn clear_features(&mut self) {
        (self.feature_count, self.numbers, self.stated, self.properties) = Default::default();
        (self.shapes, self.lines, self.points, self.zm) = Default::default();
        (self.feature_of_shape, self.feature_of_line, self.feature_of_point) = Default::default();
        self.table.clear_rows();
    }

    /// The file's path, or the name that was given with its bytes.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The format that was read. For a `.zip` or a `.gz`, it is that of the file within.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The format for a result, if none is asked for: the file's own if it holds only geometry, and otherwise GeoJSON.
    pub fn closest_format(&self) -> Format {
        if self.format.holds_properties() { Format::GeoJson } else { self.format }
    }

    /// Whether the file is a GeoPackage, DXF or a `.zip`, in which [`Reader::with_layer`](crate::Reader::with_layer) chooses.
    pub fn file_has_layers(&self) -> bool {
        self.file_has_layers
    }

    /// Whether the file is a drawing in SVG: its y points down, and it may have curves.
    pub fn is_drawing(&self) -> bool {
        self.page.is_some()
    }

    /// The coordinate system, if the file names one.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// WGS 84, for GeoJSON that names no system and whose coordinates could be longitudes and latitudes. The format's
    /// standard says so, but many such files are plain drawings.
    pub fn implied_crs(&self) -> Option<&Crs> {
        self.implied_crs.as_ref()
    }

    /// The layer's name within its file, in a format that gives it one.
    pub fn layer_name(&self) -> Option<&str> {
        self.layer_name.as_deref()
    }

    /// The columns, and each feature's row and id, if the role is [`Role::Features`].
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The names of the columns that were not among those [asked for](crate::Reader::with_columns).
    pub fn unread_columns(&self) -> &[String] {
        &self.unread_columns
    }

    /// The points of all features, if the role is [`Role::Features`].
    pub fn points(&self) -> &[Point<N>] {
        &self.points
    }

    /// What was left out or guessed.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The features, in the file's order.
    pub fn features(&self) -> impl ExactSizeIterator<Item = Feature<'_, N>> + Clone {
        let count = if self.role == Role::Operand { 1 } else { self.feature_count };
        (0..count).map(|index| Feature { layer: self, index })
    }

    /// One of the [features](Layer::features).
    pub fn feature(&self, index: usize) -> Option<Feature<'_, N>> {
        (index < self.features().len()).then_some(Feature { layer: self, index })
    }

    /// The polygons of all features, gathered into shapes as the [`Role`] says. Each is an operand.
    pub fn shapes(&self) -> &[Shape<N>] {
        &self.shapes
    }

    /// The lines of all features, if the role is [`Role::Lines`] or [`Role::Features`].
    pub fn lines(&self) -> &[Vec<Point<N>>] {
        &self.lines
    }

    /// Moves the shapes out. The layer keeps all that an [`Output`](crate::Output) needs of it.
    pub fn take_shapes(&mut self) -> Vec<Shape<N>> {
        std::mem::take(&mut self.shapes)
    }

    /// Moves the lines out. The layer keeps all that an [`Output`](crate::Output) needs of it.
    pub fn take_lines(&mut self) -> Vec<Vec<Point<N>>> {
        std::mem::take(&mut self.lines)
    }
}

impl<N: FileNumber> Layer<N> {
    /// [`Layer::shapes`] as operands for the [curve engine](curves::Engine), in `f64`. A drawing has its curves
    /// here if they were [kept](crate::Reader::with_curves_kept).
    ///
    /// An arc becomes cubics that stray from it by 4.3 millionths of its radius, or by `arc_tolerance` if that
    /// is less.
    pub fn curved_shapes(&self, arc_tolerance: Option<f64>) -> Vec<curves::Shape> {
        let drawn = |figure: &DrawnShape| (figure.path(arc_tolerance.unwrap_or(f64::INFINITY)), figure.rule);
        let straight = |shape: &Shape<N>| {
            let paths = shape.polygons().map(|rings| rings.flat_map(ring_elements).collect());
            curved_shape(paths.map(|path| (path, FillRule::EvenOdd)), shape.fill())
        };
        match (&self.figures, self.role) {
            (None, _) | (_, Role::Lines) => self.shapes.iter().map(straight).collect(),
            (Some(figures), Role::Operand) => vec![curved_shape(figures.iter().map(drawn), self.fill)],
            (Some(figures), _) => {
                figures.iter().map(|figure| curved_shape([drawn(figure)], self.fill)).collect()
            }
        }
    }
}

/// The union of the paths, each under its own rule, or else all of them pooled under `fill`.
fn curved_shape(
    paths: impl IntoIterator<Item = (BezPath, FillRule)>,
    fill: Option<FillRule>,
) -> curves::Shape {
    let paths = paths.into_iter();
    match fill {
        Some(rule) => curves::Shape::from_path(&paths.flat_map(|path| path.0).collect::<BezPath>(), rule),
        None => paths.fold(curves::Shape::new(), |mut shape, (path, rule)| {
            shape.push(&path, rule);
            shape
        }),
    }
}

fn ring_elements<N: FileNumber>(ring: &[Point<N>]) -> impl Iterator<Item = PathEl> {
    let points = ring.iter().map(|[x, y]| kurbo::Point::new(x.to_f64(), y.to_f64()));
    let lines = points
        .enumerate()
        .map(|(at, point)| if at == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) });
    lines.chain(ring.first().map(|_| PathEl::ClosePath))
}

/// One feature of a [`Layer`].
pub struct Feature<'a, N = f64> {
    layer: &'a Layer<N>,
    index: usize,
}

impl<'a, N> Feature<'a, N> {
    /// Its number in the layer, from 0.
    pub fn index(self) -> usize {
        self.index
    }

    /// Its number in its file, from 0. That is its [index](Feature::index), unless the layer is only a part of the file.
    pub fn number(self) -> usize {
        self.layer.numbers.get(self.index).copied().unwrap_or(self.index)
    }

    /// Its share of [`Layer::shapes`]. That is one shape, but for [`Role::Geometries`] and [`Role::Lines`].
    pub fn shapes(self) -> &'a [Shape<N>] {
        self.layer.shapes.get(self.shape_range()).unwrap_or_default()
    }

    fn shape_range(self) -> Range<usize> {
        match self.layer.role {
            Role::Geometries => self.range_in(&self.layer.feature_of_shape),
            _ => self.index..self.index + 1,
        }
    }

    /// Its share of [`Layer::lines`].
    pub fn lines(self) -> &'a [Vec<Point<N>>] {
        self.layer.lines.get(self.range_in(&self.layer.feature_of_line)).unwrap_or_default()
    }

    /// Its share of [`Layer::points`].
    pub fn points(self) -> &'a [Point<N>] {
        &self.layer.points[self.range_in(&self.layer.feature_of_point)]
    }

    /// Whether it has no geometry, not even an empty one. Only [`Role::Features`] tells.
    pub fn is_null(self) -> bool {
        self.layer.stated.get(self.index) == Some(&Stated::Null)
    }

    /// All its parts, with the type that the file gave them, to be written again.
    pub fn geometry(self) -> Geometry<'a, N> {
        let start = match self.layer.stated.get(self.index) {
            Some(&Stated::Type(kind)) => Geometry::empty(kind),
            Some(Stated::Null) => Geometry::null(),
            _ => Geometry::empty(GeometryType::Polygon),
        };
        let (arcs, lines) = (&self.layer.arcs, self.range_in(&self.layer.feature_of_line));
        let polygons = self.shapes().iter().zip(self.shape_range()).fold(start, |all, (shape, at)| {
            let first = all.polygons().len();
            all.with_shape(shape).with_arcs_of(arcs.of_shape(at), false, |position| first + position)
        });
        let curved = if self.lines().is_empty() { &[] } else { arcs.of_lines(lines.clone()) };
        let all = polygons.with_lines(self.lines().iter().map(Vec::as_slice)).with_points(self.points());
        let flat = all.with_arcs_of(curved, true, |position| position - lines.start);
        // The values are of no use once the shapes or the lines have been taken.
        match self.layer.zm.get(self.index).filter(|values| values.len() == flat.path_points()) {
            Some(values) => flat.with_zm(values.iter().copied()),
            None => flat,
        }
    }

    /// Its id, which is null if it has none or the [`Role`] keeps no properties.
    pub fn id(self) -> &'a Value {
        self.layer.table.id(self.index)
    }

    /// Its properties as the text of a JSON object, if it has any, in [`Role::Sources`] and [`Role::Lines`].
    pub fn properties_json(self) -> Option<&'a str> {
        self.layer.properties.get(self.index)?.as_deref()
    }

    /// Where this feature's number stands in an ascending list.
    fn range_in(self, features: &[usize]) -> Range<usize> {
        let count_below = |limit| features.partition_point(|&feature| feature < limit);
        count_below(self.index)..count_below(self.index + 1)
    }
}

impl<N> Clone for Feature<'_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N> Copy for Feature<'_, N> {}

impl<N: fmt::Debug> fmt::Debug for Feature<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Feature")
            .field("index", &self.index)
            .field("shapes", &self.shapes())
            .field("lines", &self.lines())
            .field("properties", &self.properties_json())
            .finish()
    }
}
