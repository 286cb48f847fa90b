//! Layers and results as figures in `f64`, so that the rest of this folder is compiled once for all kinds of number.

use clip_io::{Crs, Feature, FileNumber, Geometry, GeometryType, Layer, Spool};
use polysweep::globe::GeoFigure;
use polysweep::layers::Rows;
use polysweep::{Point, Shape};

use crate::heights::{PointMap, carried, noted};

use crate::words::described;

/// So many vertices tell where a layer is, besides the outermost.
const SAMPLES: usize = 64;

/// Looks at a ring, a line or some points, which come with the number of their feature and of their polygon.
pub(super) type PathVisitor<'a> = &'a mut dyn FnMut([usize; 2], PathShape, &[Point<f64>]) -> bool;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PathShape {
    Ring,
    Line,
    Points,
}

/// A layer, in any numbers.
pub(super) trait AnyLayer {
    fn name(&self) -> &str;
    /// The system that it names or implies.
    fn system(&self) -> Option<&Crs>;
    fn system_in_words(&self) -> String;
    fn names_system(&self) -> bool;
    fn is_drawing(&self) -> bool;
    /// The metres in the unit of a DXF drawing.
    fn unit(&self) -> Option<f64>;
    /// Whether its features have been kept apart. If not, it has only one.
    fn has_rows(&self) -> bool;
    /// Visits each path, as long as the visitor says so.
    fn visit(&self, visitor: PathVisitor<'_>);
    /// One for each feature.
    fn figures(&self) -> Vec<GeoFigure>;
    /// Takes the figures that there are, and keeps the geometry of the other features. Z and M go along with their
    /// vertices, which `project` moves as it did those of the figures.
    fn replace(&mut self, figures: Vec<Option<GeoFigure>>, crs: Option<&Crs>, project: PointMap<'_>);

    /// The outermost vertices, and others from all over the layer.
    fn samples(&self) -> Vec<Point<f64>> {
        let (mut samples, mut outermost, mut seen, mut step) =
            (Vec::new(), None::<[Point<f64>; 4]>, 0_usize, 1);
        self.visit(&mut |_, _, path| {
            for &point in path {
                let [west, south, east, north] = outermost.get_or_insert([point; 4]);
                for (axis, least, most) in [(0, west, east), (1, south, north)] {
                    *least = if point[axis] < least[axis] { point } else { *least };
                    *most = if point[axis] > most[axis] { point } else { *most };
                }
                samples.extend((seen % step == 0).then_some(point));
                seen += 1;
                if samples.len() == 2 * SAMPLES {
                    (samples, step) = (samples.iter().copied().step_by(2).collect(), 2 * step);
                }
            }
            true
        });
        samples.into_iter().chain(outermost.into_iter().flatten()).collect()
    }
}

impl<N: FileNumber> AnyLayer for Layer<N> {
    fn name(&self) -> &str {
        self.name()
    }

    fn system(&self) -> Option<&Crs> {
        self.crs().or(self.implied_crs())
    }

    fn system_in_words(&self) -> String {
        self.system().map(|crs| described(self, crs)).unwrap_or_default()
    }

    fn names_system(&self) -> bool {
        self.crs().is_some()
    }

    fn is_drawing(&self) -> bool {
        self.is_drawing()
    }

    fn unit(&self) -> Option<f64> {
        self.metres_per_unit()
    }

    fn has_rows(&self) -> bool {
        self.features().len() != 1 || self.table().len() == 1
    }

    fn visit(&self, visitor: PathVisitor<'_>) {
        let mut points = Vec::new();
        self.features().all(|feature| {
            let polygons = feature.shapes().iter().flat_map(Shape::polygons).enumerate();
            let rings =
                polygons.flat_map(|(polygon, rings)| rings.map(move |ring| (polygon, PathShape::Ring, ring)));
            let lines = feature.lines().iter().map(|line| (0, PathShape::Line, &line[..]));
            rings.chain(lines).chain([(0, PathShape::Points, feature.points())]).all(
                |(polygon, kind, path)| {
                    points.clear();
                    points.extend(floats(path));
                    visitor([feature.number(), polygon], kind, &points)
                },
            )
        });
    }

    fn figures(&self) -> Vec<GeoFigure> {
        self.features().map(of_feature).collect()
    }

    fn replace(&mut self, figures: Vec<Option<GeoFigure>>, crs: Option<&Crs>, project: PointMap<'_>) {
        let own = |path: &[Point<f64>]| {
            Vec::from_iter(path.iter().filter_map(|&[x, y]| Some([N::from_f64(x)?, N::from_f64(y)?])))
        };
        let parts = self.features().zip(figures).map(|(feature, figure)| {
            let Some(figure) = figure else {
                let shape = feature.shapes().first().cloned().unwrap_or_default();
                return (shape, feature.lines().to_vec(), feature.points().to_vec());
            };
            let mut shape = figure.polygons.fill().into_iter().fold(Shape::new(), Shape::with_fill);
            figure.polygons.polygons().for_each(|rings| shape.push_polygon(rings.map(own)));
            (shape, figure.lines.iter().map(|line| own(line)).collect(), own(&figure.points))
        });
        let features = self.features().filter(|_| self.has_zm());
        let heights = Vec::from_iter(features.map(|own| noted([own.geometry()].into_iter(), project)));
        self.set_geometry(Vec::from_iter(parts));
        self.set_zm(Vec::from_iter(
            self.features().zip(&heights).map(|(own, heights)| carried(&own.geometry(), &[heights], 0.0)),
        ));
        crs.into_iter().for_each(|crs| self.set_crs(crs.clone()));
    }
}

/// A layer, and the spool that has its features if it is only a heading. Those are visited, but never taken or replaced.
pub(super) struct WithSpool<'a, N>(pub(super) &'a mut Layer<N>, pub(super) Option<&'a Spool>);

impl<N: FileNumber> AnyLayer for WithSpool<'_, N> {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn system(&self) -> Option<&Crs> {
        self.0.system()
    }

    fn names_system(&self) -> bool {
        self.0.names_system()
    }

    fn system_in_words(&self) -> String {
        self.0.system_in_words()
    }

    fn is_drawing(&self) -> bool {
        self.0.is_drawing()
    }

    fn unit(&self) -> Option<f64> {
        self.0.unit()
    }

    fn has_rows(&self) -> bool {
        self.0.has_rows()
    }

    fn visit(&self, visitor: PathVisitor<'_>) {
        let Some(spool) = self.1 else { return self.0.visit(visitor) };
        // A spool that cannot be read fails the census, which comes next.
        let (mut batches, mut goes_on) = (spool.batches(), true);
        while goes_on && let Some(Ok(batch)) = batches.next() {
            batch.visit(&mut |numbers, kind, path| {
                goes_on = visitor(numbers, kind, path);
                goes_on
            });
        }
    }

    fn figures(&self) -> Vec<GeoFigure> {
        self.0.figures()
    }

    fn replace(&mut self, figures: Vec<Option<GeoFigure>>, crs: Option<&Crs>, project: PointMap<'_>) {
        self.0.replace(figures, crs, project);
    }
}

fn floats<N: FileNumber>(path: &[Point<N>]) -> impl Iterator<Item = Point<f64>> {
    path.iter().map(|[x, y]| [x.to_f64(), y.to_f64()])
}

/// It keeps its fill rule.
fn of_feature<N: FileNumber>(feature: Feature<'_, N>) -> GeoFigure {
    let mut figure = of_geometry(&feature.geometry());
    if let Some(rule) = feature.shapes().first().and_then(Shape::fill) {
        figure.polygons = figure.polygons.with_fill(rule);
    }
    figure
}

pub(super) fn of_geometry<N: FileNumber>(geometry: &Geometry<'_, N>) -> GeoFigure {
    let mut figure = GeoFigure::new();
    geometry.polygons().for_each(|rings| figure.polygons.push_polygon(rings.iter().map(|ring| floats(ring))));
    figure.lines.extend(geometry.lines().iter().map(|line| floats(line).collect()));
    figure.points.extend(geometry.points().iter().map(|[x, y]| [x.to_f64(), y.to_f64()]));
    figure
}

/// A figure to be written, in this type if that holds it.
pub(super) fn geometry(figure: &GeoFigure, kind: Option<GeometryType>) -> Geometry<'_, f64> {
    let start = kind.map_or_else(Geometry::null, Geometry::empty).with_shape(&figure.polygons);
    start.with_lines(figure.lines.iter().map(Vec::as_slice)).with_points(&figure.points)
}

/// Gives each figure the polygons of its row.
pub(super) fn set_polygons(figures: &mut [GeoFigure], rows: &Rows<f64>) {
    for (figure, row) in figures.iter_mut().zip(rows.iter()) {
        figure.polygons = Shape::new();
        row.polygons()
            .for_each(|own| figure.polygons.push_polygon(own.rings().map(|ring| ring.iter().copied())));
    }
}

/// The lower left and the upper right corner of the box around some points.
pub(super) fn bounds(points: impl IntoIterator<Item = Point<f64>>) -> Option<[Point<f64>; 2]> {
    points.into_iter().map(|point| [point; 2]).reduce(|[low, high], [point, _]| {
        [[0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis]))]
    })
}
