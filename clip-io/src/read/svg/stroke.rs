//! The region that a stroke paints.
//!
//! A stroke is drawn in its element's own coordinates and then transformed, so a stretched circle has an uneven one.
//! A non-scaling stroke is drawn on the page instead.

use kurbo::{Affine, BezPath, Cap, Circle, Rect, Shape as _, Vec2};
use polysweep::FillRule;

use super::dashes::{Course, Marks};
use super::painting::Pen;
use super::walk::Drawn;
use crate::drawing::{Figure, FigureStep, Page};
use crate::read::fault::Fault;

/// The most dashes in a drawing.
const MAX_DASHES: usize = 200_000;

/// How far the region may stray from the true one, as a share of the stroke's width.
const TOLERANCE: f64 = 1e-4;

pub(super) struct Stroker {
    to_pixels: Affine,
    dashes_left: usize,
}

impl Stroker {
    pub(super) fn new(page: &Page) -> Self {
        let unit = page.unit.unwrap_or(Vec2::splat(1.0));
        Self { to_pixels: Affine::scale_non_uniform(unit.x, unit.y), dashes_left: MAX_DASHES }
    }

    pub(super) fn region(&mut self, shape: &Drawn<'_>) -> Result<Figure, Fault> {
        let fault = |cause: String| Fault::at(shape.node.range().start, cause);
        let [before, after] = match shape.has_fixed_stroke {
            true => [self.to_pixels * shape.figure.transform, self.to_pixels.inverse()],
            false => [Affine::IDENTITY, shape.figure.transform],
        };
        let (width, pen) = (shape.painting.width, &shape.painting.pen);
        let path = Figure { transform: before, ..shape.figure.clone() }.path(f64::INFINITY);
        let course = Course::new(&path);
        // Dashes are measured as though the outline had the length that it claims.
        let claimed = shape.node.attribute("pathLength").and_then(|text| text.trim().parse().ok());
        let scale =
            claimed.filter(|length: &f64| *length > 0.0).map_or(1.0, |length| course.length() / length);
        let count = pen.dashes.len() * (1 + pen.dashes.len() % 2);
        let pattern: Vec<_> = pen.dashes.iter().cycle().take(count).map(|length| length * scale).collect();
        self.dashes_left = self.dashes_left.saturating_sub(count / 16);
        let marks = course.marks(&pattern, pen.dash_offset * scale, &mut self.dashes_left);
        let marks = marks.ok_or_else(|| fault(format!("the strokes have more than {MAX_DASHES} dashes")))?;
        let outline = outline(&marks, width, pen)
            .map_err(|cause| fault(format!("the stroke cannot be read: {cause}")))?;
        Ok(Figure {
            steps: outline.iter().map(FigureStep::Element).collect(),
            transform: after,
            rule: FillRule::NonZero,
        })
    }
}

fn outline(marks: &Marks, width: f64, pen: &Pen) -> Result<BezPath, polysweep::curves::Error> {
    let style =
        kurbo::Stroke::new(width).with_caps(pen.cap).with_join(pen.join).with_miter_limit(pen.miter_limit);
    let runs = kurbo::stroke(&marks.runs, &style, &kurbo::StrokeOpts::default(), width * TOLERANCE);
    let mut shape = polysweep::curves::Shape::from_path(&runs, FillRule::NonZero);
    for &(center, way) in &marks.dots {
        let place = Affine::new([way.x, way.y, -way.y, way.x, center.x, center.y]);
        match pen.cap {
            Cap::Butt => {}
            Cap::Round => shape.push(&Circle::new(center, width / 2.0), FillRule::NonZero),
            Cap::Square => {
                shape.push(
                    &(place * Rect::from_center_size((0.0, 0.0), (width, width)).to_path(0.0)),
                    FillRule::NonZero,
                );
            }
        }
    }
    Ok(polysweep::curves::repair(&shape)?.to_path())
}
