//! Replaces the curves of drawings by straight lines.

use kurbo::{PathEl, Rect, Shape as _};
use polysweep::{Monitor, Point, Shape, curves};

use crate::drawing::DrawnShape;
use crate::error::{Error, ErrorKind};
use crate::layer::{Layer, Role};
use crate::number::FileNumber;

/// The default flatness, as a share of the diagonal.
const DEFAULT_FLATNESS: f64 = 1e-5;

/// The finest flatness for lines, as a share of the largest coordinate.
const FINEST_FOR_LINES: f64 = 1e-10;

/// The share of a stated flatness that goes to turning arcs into cubics.
const ARC_SHARE: f64 = 1.0 / 8.0;

/// Gives shapes or lines to drawings whose curves were [kept](crate::Reader::with_curves_kept).
///
/// ```
/// use clip_io::{Flattener, Layer, Reader};
///
/// let disc = r#"<svg><circle r="100"/></svg>"#;
/// let mut layers: [Layer; 1] = [Reader::new().with_curves_kept(true).read_bytes("disc.svg", disc)?];
/// Flattener::new().with_flatness(1.0).flatten(&mut layers)?;
/// assert!((16..64).contains(&layers[0].shapes()[0].vertex_count()));
/// # Ok::<(), clip_io::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Flattener {
    flatness: Option<f64>,
    engine: curves::Engine,
    monitor: Monitor,
}

impl Flattener {
    /// A flattener whose flatness is 10⁻⁵ of the diagonal of the box around the drawings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how far the lines may stray from the curves. It must be finite and above zero.
    #[must_use]
    pub fn with_flatness(self, flatness: f64) -> Self {
        Self { flatness: Some(flatness), ..self }
    }

    /// Works with this engine's threads and limits. Its flatness and its monitor are not used.
    #[must_use]
    pub fn with_engine(self, engine: curves::Engine) -> Self {
        Self { engine, ..self }
    }

    /// Reports progress to `monitor`, and stops with an error once that is cancelled.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// How a flatness is shared out: the tolerance for [turning arcs into cubics](Layer::curved_shapes), and what that
    /// leaves for turning cubics into lines.
    pub fn shares_of(flatness: f64) -> [f64; 2] {
        [flatness * ARC_SHARE, flatness - flatness * ARC_SHARE]
    }

    /// Flattens the drawings among the layers, and says whether any had a curve. All get one flatness, so that
    /// equal curves of different files become equal lines. The [arcs](Layer::flatten_arcs) of other layers are flattened too.
    ///
    /// # Errors
    /// If the flatness is out of range for a drawing, or a drawing is beyond the engine's limits.
    pub fn flatten<N: FileNumber>(&self, layers: &mut [Layer<N>]) -> Result<bool, Error> {
        layers.iter_mut().try_for_each(|layer| layer.flatten_arcs(self.flatness))?;
        let mut drawings: Vec<_> = layers.iter_mut().filter(|layer| layer.figures.is_some()).collect();
        let (bounds, has_curves) = survey(drawings.iter().flat_map(|layer| layer.figures.iter().flatten()));
        let Some(Rect { x0, y0, x1, y1 }) = bounds else { return Ok(false) };
        let default = ((x1 - x0) * DEFAULT_FLATNESS)
            .hypot((y1 - y0) * DEFAULT_FLATNESS)
            .clamp(f64::MIN_POSITIVE, f64::MAX);
        let shares = self.flatness.map(Self::shares_of);
        let (arc_tolerance, flatness) =
            (shares.map(|[arcs, _]| arcs), shares.map_or(default, |[_, lines]| lines));
        let engine = self.engine.clone().with_flatness(flatness);
        let engine = engine.map_err(|error| in_drawing(&drawings[0].name, &error))?;
        let count = drawings.len();
        for (at, layer) in drawings.iter_mut().enumerate() {
            if layer.role == Role::Lines {
                let largest =
                    [x0, y0, x1, y1].into_iter().fold(0.0, |most: f64, value| most.max(value.abs()));
                flatten_lines(layer, arc_tolerance, flatness, largest)?;
            } else {
                let monitor = nth_part(&self.monitor, at, count);
                let shapes = flatten_shapes(&layer.curved_shapes(arc_tolerance), &engine, &monitor);
                layer.shapes = shapes.map_err(|error| in_drawing(&layer.name, &error))?;
            }
            layer.figures = None;
        }
        Ok(has_curves)
    }
}

fn in_drawing(name: &str, error: &curves::Error) -> Error {
    let kind = match error {
        curves::Error::InvalidFlatness { .. } => ErrorKind::Flatness,
        curves::Error::Cancelled => ErrorKind::Cancelled,
        _ => ErrorKind::Content,
    };
    Error::new(name, kind, error)
}

/// The box around the figures, and whether any has a curve.
fn survey<'a>(figures: impl Iterator<Item = &'a DrawnShape>) -> (Option<Rect>, bool) {
    let (mut bounds, mut has_curves) = (None, false);
    for path in figures.map(|figure| figure.path(f64::INFINITY)).filter(|path| !path.is_empty()) {
        has_curves |= path.iter().any(|element| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)));
        let own = path.bounding_box();
        bounds = Some(own.union(bounds.unwrap_or(own)));
    }
    (bounds, has_curves)
}

/// The monitor for one of `count` equal steps.
fn nth_part(monitor: &Monitor, at: usize, count: usize) -> Monitor {
    monitor.part(at as f64 / count as f64, (at + 1) as f64 / count as f64)
}

fn flatten_shapes<N: FileNumber>(
    curved: &[curves::Shape],
    engine: &curves::Engine,
    monitor: &Monitor,
) -> Result<Vec<Shape<N>>, curves::Error> {
    let flatten = |(at, operand)| {
        let monitor = nth_part(monitor, at, curved.len());
        let region = engine.clone().with_monitor(monitor.part(0.0, 0.5)).repair(operand)?;
        let mut shape = Shape::new();
        for polygon in region.with_monitor(monitor.part(0.5, 1.0)).flatten()?.iter() {
            shape.push_polygon(polygon.rings().map(|ring| ring.iter().filter_map(|&point| lift(point))));
        }
        Ok(shape)
    };
    curved.iter().enumerate().map(flatten).collect()
}

/// Makes a line of every outline. `largest` is the largest coordinate.
fn flatten_lines<N: FileNumber>(
    layer: &mut Layer<N>,
    arc_tolerance: Option<f64>,
    flatness: f64,
    largest: f64,
) -> Result<(), Error> {
    // kurbo's estimate of the number of lines takes fourth powers of the coordinates.
    if flatness < largest * FINEST_FOR_LINES || !(largest == 0.0 || (1e-50..1e50).contains(&largest)) {
        let cause = "lines need coordinates from 1e-50 to 1e50, and a flatness above 1e-10 of the largest";
        return Err(Error::new(&layer.name, ErrorKind::Flatness, cause));
    }
    for (feature, figure) in layer.figures.iter().flatten().enumerate() {
        kurbo::flatten(figure.path(arc_tolerance.unwrap_or(f64::INFINITY)), flatness, |element| {
            if let PathEl::MoveTo(_) = element {
                layer.lines.push(Vec::new());
                layer.feature_of_line.push(feature);
            }
            if let Some(line) = layer.lines.last_mut() {
                let end = element
                    .end_point()
                    .map_or_else(|| line.first().cloned(), |point| lift([point.x, point.y]));
                line.extend(end);
            }
        });
    }
    Ok(())
}

/// The point in the layer's numbers. The reader has made sure that it is finite.
fn lift<N: FileNumber>([x, y]: Point<f64>) -> Option<Point<N>> {
    Some([N::from_f64(x)?, N::from_f64(y)?])
}
