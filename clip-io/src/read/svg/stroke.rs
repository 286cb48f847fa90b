//! The region that a stroke paints.
//!
//! A stroke is drawn in its element's own coordinates and then transformed, so a stretched circle has an uneven one.
//! A non-scaling stroke is drawn on the page instead.

use std::collections::HashMap;

use kurbo::{Affine, BezPath, Shape as _, Stroke, Vec2};
use polysweep::{FillRule, curves, offset};
use roxmltree::NodeId;

use super::log::Log;
use super::walk::Drawn;
use crate::drawing::{DrawnShape, FigureStep, Page};
use crate::read::fault::Fault;

/// The most dashes in a drawing.
const MAX_DASHES: usize = 200_000;

/// What the log is charged for each segment that is stroked, and for each segment of a region.
const STEPS_TO_STROKE: usize = 200;
const STEPS_TO_KEEP: usize = 8;

/// The share of a stated flatness that goes to the arcs of an outline, and again to its stroke.
const FLATNESS_SHARE: f64 = 1.0 / 16.0;

/// All that decides a region: the outline, the pen and the flatness.
type StrokeKey = (BezPath, Stroke, Option<f64>);

pub(super) struct Stroker<'s> {
    to_pixels: Affine,
    flatness: Option<f64>,
    log: &'s Log,
    dashes: f64,
    /// The last stroke of each element that `use` copies. The markers of a plot are all alike.
    known: HashMap<NodeId, (StrokeKey, BezPath)>,
}

impl<'s> Stroker<'s> {
    pub(super) fn new(page: &Page, flatness: Option<f64>, log: &'s Log) -> Self {
        let unit = page.unit.unwrap_or(Vec2::splat(1.0));
        let to_pixels = Affine::scale_non_uniform(unit.x, unit.y);
        Self { to_pixels, flatness, log, dashes: 0.0, known: HashMap::new() }
    }

    pub(super) fn region(&mut self, shape: &Drawn<'_>) -> Result<DrawnShape, Fault> {
        let (id, start) = (shape.node.id(), shape.node.range().start);
        let [before, after] = if shape.has_fixed_stroke {
            [self.to_pixels * shape.figure.transform, self.to_pixels.inverse()]
        } else {
            [Affine::IDENTITY, shape.figure.transform]
        };
        let flatness = self.flatness.map(|flatness| flatness * FLATNESS_SHARE / after.spectral_norm());
        let path =
            DrawnShape { transform: before, ..shape.figure.clone() }.path(flatness.unwrap_or(f64::INFINITY));
        let (stroke, dashes) = stroke_of(shape, &path);
        self.dashes += dashes;
        if self.dashes > MAX_DASHES as f64 {
            return Err(Fault::at(start, format!("the strokes have more than {MAX_DASHES} dashes")));
        }
        self.log.spend(stroke.dash_pattern.len());
        let task = (path, stroke, flatness);
        let outline = match self.known.remove(&id).filter(|known| known.0 == task) {
            Some((_, outline)) => outline,
            None => {
                self.log.spend(STEPS_TO_STROKE * task.0.elements().len());
                self.log.check(start)?;
                painted(&task)
                    .map_err(|error| Fault::at(start, format!("the stroke has no region: {error}")))?
            }
        };
        let steps: Vec<_> = outline.iter().map(FigureStep::Element).collect();
        if shape.is_copy {
            self.log.spend(STEPS_TO_KEEP * steps.len());
            self.known.insert(id, (task, outline));
        }
        self.log.check(start).map(|()| DrawnShape { steps, transform: after, rule: FillRule::NonZero })
    }
}

/// The stroke of a shape with this outline, and about how many dashes it has.
fn stroke_of(shape: &Drawn<'_>, path: &BezPath) -> (Stroke, f64) {
    let pen = &shape.painting.pen;
    let solid = Stroke::new(shape.painting.width).with_caps(pen.cap).with_join(pen.join);
    let solid = solid.with_miter_limit(pen.miter_limit.max(1.0));
    let period: f64 = pen.dashes.iter().sum();
    if period == 0.0 {
        return (solid, 0.0);
    }
    // Dashes are measured as though the outline had the length that it claims.
    let length = path.perimeter(path.control_box().size().max_side() * 1e-9);
    let claimed = shape.node.attribute("pathLength").and_then(|text| text.trim().parse().ok());
    let scale = claimed.filter(|claimed: &f64| *claimed > 0.0).map_or(1.0, |claimed| length / claimed);
    let count = length / (period * scale) * pen.dashes.len() as f64 / 2.0;
    (solid.with_dashes(pen.dash_offset * scale, pen.dashes.iter().map(|dash| dash * scale)), count.max(0.0))
}

fn painted((path, stroke, flatness): &StrokeKey) -> Result<BezPath, curves::Error> {
    let engine = flatness.iter().copied().try_fold(curves::Engine::new(), curves::Engine::with_flatness)?;
    Ok(offset::stroke(&engine, path, stroke)?.to_path())
}
