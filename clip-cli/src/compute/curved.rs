//! The way of drawings: through the curve engine where that can do the task, or else flattened first.

use kurbo::{BezPath, PathEl, Rect, Shape as _};
use polysweep::curves::{self, Engine};
use polysweep::{FillRule, Monitor, Point, Shape};

use super::{Outcome, Overlay, Product, Task};
use crate::args::{KernelName, Options};
use crate::failure::Failure;
use crate::figure::Figure;
use crate::number::Number;
use crate::plan::Plan;
use crate::read::{Layer, Role};

/// The default flatness as a share of the diagonal, and the finest as a share of the largest coordinate.
const DEFAULT_FLATNESS: f64 = 1e-5;
const FINEST_FOR_LINES: f64 = 1e-10;

/// The share of a stated flatness that goes to turning arcs into cubics.
const ARC_SHARE: f64 = 1.0 / 8.0;

impl From<curves::Error> for Failure {
    fn from(error: curves::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// An overlay that the curve engine can do.
pub(crate) struct Curved {
    overlay: Overlay,
    engine: Engine,
    operands: Vec<curves::Shape>,
    /// Whether the output can hold curves.
    keeps_curves: bool,
    min_count: usize,
    /// Follows the flattening of the result.
    flattening: Monitor,
}

impl Curved {
    /// `None` if no layer is a drawing, or the plan needs what only the polygon engine has.
    pub(crate) fn new<N: Number>(
        plan: &Plan<'_>,
        layers: &[Layer<N>],
        keeps_curves: bool,
    ) -> Result<Option<Self>, Failure> {
        let options = plan.options;
        let needs_polygons = options.kernel != KernelName::F64
            || plan.is_framed
            || options.epsilon.is_some()
            || options.min_area.is_some()
            || options.drop_collinear
            || options.tree
            || options.provenance;
        let overlay = match plan.task {
            _ if needs_polygons || layers.iter().all(|layer| layer.page.is_none()) => return Ok(None),
            Task::Overlay(overlay @ (Overlay::Apply(_) | Overlay::Faces)) => overlay,
            _ => return Ok(None),
        };
        let share = if keeps_curves { None } else { options.flatness.map(|flatness| flatness * ARC_SHARE) };
        let operands = layers.iter().flat_map(|layer| operands(layer, share, options)).collect();
        let engine = engine(options.flatness.map(|flatness| flatness - share.unwrap_or(0.0)), options)?;
        let split = if keeps_curves { 1.0 } else { 0.5 };
        let (engine, flattening) =
            (engine.with_monitor(options.monitor.part(0.0, split)), options.monitor.part(split, 1.0));
        let min_count = options.min_count.unwrap_or(1) as usize;
        Ok(Some(Self { overlay, engine, operands, keeps_curves, min_count, flattening }))
    }

    pub(crate) fn run(&self) -> Result<Outcome<f64>, Failure> {
        let (product, crossings) = if let Overlay::Apply(operation) = self.overlay {
            let region =
                self.engine.apply_all(operation, &self.operands)?.with_monitor(self.flattening.clone());
            let outline = || (!region.is_empty()).then(|| (region.to_path(), Vec::new()));
            let product = match self.keeps_curves {
                true => Product::Curves(outline().into_iter().collect()),
                false => Product::Region(region.flatten()?),
            };
            (product, region.crossings())
        } else {
            let faces = self.engine.faces(&self.operands)?.with_monitor(self.flattening.clone());
            let kept = faces.iter().filter(|face| face.sources().len() >= self.min_count);
            let product = match self.keeps_curves {
                true => Product::Curves(
                    kept.map(|face| (face.polygon().path().clone(), face.sources().to_vec())).collect(),
                ),
                false => Product::Faces(faces.flatten()?),
            };
            (product, faces.crossings())
        };
        Ok(Outcome { crossings, ..product.into() })
    }
}

fn engine(flatness: Option<f64>, options: &Options) -> Result<Engine, curves::Error> {
    let engine = Engine::new().with_threads(options.threads.into()).with_max_crossings(options.max_crossings);
    flatness.into_iter().try_fold(engine, Engine::with_flatness)
}

/// One operand for each of the layer's shapes.
fn operands<N: Number>(
    layer: &Layer<N>,
    arc_tolerance: Option<f64>,
    options: &Options,
) -> Vec<curves::Shape> {
    let operand = |paths: &mut dyn Iterator<Item = (BezPath, FillRule)>| match options.fill {
        Some(rule) => {
            curves::Shape::from_path(&paths.flat_map(|path| path.0).collect::<BezPath>(), rule.into())
        }
        None => paths.fold(curves::Shape::new(), |mut shape, (path, rule)| {
            shape.push(&path, rule);
            shape
        }),
    };
    let drawn = |figure: &Figure| (figure.path(arc_tolerance.unwrap_or(f64::INFINITY)), figure.rule);
    match layer.role {
        _ if layer.page.is_none() => {
            let path = |rings: &mut dyn Iterator<Item = &[Point<N>]>| rings.flat_map(ring_elements).collect();
            let paths = |shape: &Shape<N>| {
                operand(&mut shape.polygons().map(|mut rings| (path(&mut rings), FillRule::EvenOdd)))
            };
            layer.shapes.iter().map(paths).collect()
        }
        Role::Operand => vec![operand(&mut layer.figures.iter().map(drawn))],
        _ => layer.figures.iter().map(|figure| operand(&mut std::iter::once(drawn(figure)))).collect(),
    }
}

fn ring_elements<N: Number>(ring: &[Point<N>]) -> impl Iterator<Item = PathEl> {
    let points = ring.iter().map(|[x, y]| kurbo::Point::new(x.to_f64(), y.to_f64()));
    let lines = points
        .enumerate()
        .map(|(at, point)| if at == 0 { PathEl::MoveTo(point) } else { PathEl::LineTo(point) });
    lines.chain(ring.first().map(|_| PathEl::ClosePath))
}

/// Replaces the figures of every drawing by polygons or lines, and says whether any had a curve.
pub(crate) fn flatten<N: Number>(layers: &mut [Layer<N>], options: &Options) -> Result<bool, Failure> {
    let (mut bounds, mut has_curves) = (None, false);
    for path in layers.iter().flat_map(|layer| &layer.figures).map(|figure| figure.path(f64::INFINITY)) {
        has_curves |= path.iter().any(|element| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)));
        if !path.is_empty() {
            bounds = Some(path.bounding_box().union(bounds.unwrap_or_else(|| path.bounding_box())));
        }
    }
    let Some(Rect { x0, y0, x1, y1 }) = bounds else { return Ok(false) };
    // One flatness for all, so that equal curves of different files flatten alike.
    let default =
        ((x1 - x0) * DEFAULT_FLATNESS).hypot((y1 - y0) * DEFAULT_FLATNESS).clamp(f64::MIN_POSITIVE, f64::MAX);
    let share = options.flatness.map(|flatness| flatness * ARC_SHARE);
    let flatness = options.flatness.unwrap_or(default) - share.unwrap_or(0.0);
    // The bar is left to the task itself, so this step can be cancelled but reports nothing.
    let monitor = options.monitor.part(0.0, 0.0);
    let engine = engine(Some(flatness), options)?.with_monitor(monitor.clone());
    for layer in layers.iter_mut().filter(|layer| layer.page.is_some()) {
        if layer.role == Role::Lines {
            let size = [x0, y0, x1, y1].into_iter().fold(0.0, |most: f64, value| most.max(value.abs()));
            flatten_lines(layer, share, flatness, size)?;
            continue;
        }
        layer.shapes = (operands(layer, share, options).iter())
            .map(|operand| {
                let mut shape = Shape::new();
                for polygon in engine.repair(operand)?.with_monitor(monitor.clone()).flatten()?.iter() {
                    shape.push_polygon(
                        polygon.rings().map(|ring| ring.iter().filter_map(|&point| lift(point))),
                    );
                }
                Ok(shape)
            })
            .collect::<Result<_, curves::Error>>()
            .map_err(|error| Failure::in_file(&layer.name, error))?;
    }
    Ok(has_curves)
}

/// `size` is the largest coordinate.
fn flatten_lines<N: Number>(
    layer: &mut Layer<N>,
    share: Option<f64>,
    flatness: f64,
    size: f64,
) -> Result<(), Failure> {
    // kurbo's estimate of the number of lines takes fourth powers of the coordinates.
    if flatness < size * FINEST_FOR_LINES || !(size == 0.0 || (1e-50..1e50).contains(&size)) {
        let cause = "lines need coordinates from 1e-50 to 1e50, and a --flatness above 1e-10 of the largest";
        return Err(Failure::in_file(&layer.name, cause));
    }
    let mut lines: Vec<Vec<Point<N>>> = Vec::new();
    for (feature, figure) in layer.figures.iter().enumerate() {
        kurbo::flatten(figure.path(share.unwrap_or(f64::INFINITY)), flatness, |element| {
            if let PathEl::MoveTo(_) = element {
                lines.push(Vec::new());
                layer.feature_of_part.push(feature);
            }
            if let Some(line) = lines.last_mut() {
                let end = element
                    .end_point()
                    .map_or_else(|| line.first().cloned(), |point| lift([point.x, point.y]));
                line.extend(end);
            }
        });
    }
    layer.lines = lines;
    Ok(())
}

/// The reader has made sure that every point is finite.
fn lift<N: Number>([x, y]: Point<f64>) -> Option<Point<N>> {
    Some([N::from_f64(x)?, N::from_f64(y)?])
}
