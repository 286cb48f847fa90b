//! Where a result lies in a picture, and how its coordinates are spelled there.
//!
//! A map is fitted to the page with y up, since viewers work in `f32`. A drawing keeps its coordinates,
//! bit for bit, so that it can be fed in again.

use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use crate::number::{Digits, FileNumber};
use crate::write::output::Output;

/// The longer side of a map, and the margin around it, in pixels.
pub(super) const SIDE: f64 = 760.0;
pub(super) const MARGIN: f64 = 20.0;

/// Coordinates of a map are written to this fraction of a pixel.
const STEPS_PER_PIXEL: f64 = 100.0;

pub(super) struct Canvas {
    /// What the picture shows, in the coordinates that are written.
    pub(super) view: Rect,
    /// Whether that is the page of the input.
    pub(super) is_page: bool,
    /// For a map: the box around the result, and half its longer side.
    fitted: Option<(Rect, f64)>,
}

pub(super) fn point_of<N: FileNumber>([x, y]: &[N; 2]) -> Point {
    Point::new(x.to_f64(), y.to_f64())
}

impl Canvas {
    pub(super) fn new<N: FileNumber>(output: &Output<'_, N>) -> Self {
        let points = output.each_geometry().flat_map(|geometry| geometry.runs().flatten()).map(point_of);
        let boxes = points.map(|point| Rect::from_points(point, point));
        let boxes = boxes.chain(output.curves().iter().map(|(path, _)| path.bounding_box()));
        let bounds = boxes.reduce(|all, one| all.union(one));
        let Some(page) = output.page() else {
            let bounds = bounds.unwrap_or_default();
            let half =
                half_gap(bounds.x0, bounds.x1).max(half_gap(bounds.y0, bounds.y1)).max(f64::from_bits(1));
            let mut canvas = Self { view: Rect::ZERO, is_page: false, fitted: Some((bounds, half)) };
            let corner = canvas.place(Point::new(bounds.x1, bounds.y0));
            canvas.view = Rect::new(0.0, 0.0, corner.x + MARGIN, corner.y + MARGIN).expand();
            return canvas;
        };
        let margin = |bounds: Rect| bounds.size().max_side() / (SIDE / MARGIN);
        let holds = |view: &Rect| {
            let slack = view.size().max_side() / SIDE;
            view.area() > 0.0 && bounds.is_none_or(|bounds| view.inflate(slack, slack).contains_rect(bounds))
        };
        let own = page.sheet.filter(holds);
        let around = bounds.map(|bounds| {
            let wide = bounds.inflate(margin(bounds), margin(bounds));
            // A page of a stated size stays, and grows on the sides where it must.
            let Some(sheet) = page.sheet.filter(|_| page.stated_unit().is_some()) else { return wide };
            let side = |is_beyond, wide, own| if is_beyond { wide } else { own };
            Rect {
                x0: side(bounds.x0 < sheet.x0, wide.x0, sheet.x0),
                y0: side(bounds.y0 < sheet.y0, wide.y0, sheet.y0),
                x1: side(bounds.x1 > sheet.x1, wide.x1, sheet.x1),
                y1: side(bounds.y1 > sheet.y1, wide.y1, sheet.y1),
            }
        });
        Self {
            view: own.or(around).unwrap_or(Rect::new(0.0, 0.0, 1.0, 1.0)),
            is_page: own.is_some(),
            fitted: None,
        }
    }

    /// The length of a pixel, if the picture is shown at its usual size.
    pub(super) fn pixel(&self) -> f64 {
        if self.fitted.is_some() { 1.0 } else { self.view.size().max_side() / (SIDE + 2.0 * MARGIN) }
    }

    pub(super) fn place(&self, point: Point) -> Point {
        let Some((bounds, half)) = self.fitted else { return point };
        let pixels = |gap: f64| ((gap / half * SIDE + MARGIN) * STEPS_PER_PIXEL).round() / STEPS_PER_PIXEL;
        Point::new(pixels(half_gap(bounds.x0, point.x)), pixels(half_gap(point.y, bounds.y1)))
    }

    /// Appends a ring or a line as path data.
    pub(super) fn run(&self, points: impl Iterator<Item = Point>, is_closed: bool, data: &mut Vec<u8>) {
        let mut previous = None;
        for point in points.map(|point| self.place(point)) {
            if previous != Some(point) {
                command(if previous.is_none() { b'M' } else { b'L' }, &[point], data);
            }
            previous = Some(point);
        }
        data.extend(is_closed.then_some(b'Z'));
    }
}

/// Half the distance from `low` up to `high`, which cannot overflow.
fn half_gap(low: f64, high: f64) -> f64 {
    high / 2.0 - low / 2.0
}

/// Appends the curves of a drawing as path data.
pub(super) fn curves(path: &BezPath, data: &mut Vec<u8>) {
    for element in path.iter() {
        match element {
            PathEl::MoveTo(point) => command(b'M', &[point], data),
            PathEl::LineTo(point) => command(b'L', &[point], data),
            PathEl::QuadTo(control, end) => command(b'Q', &[control, end], data),
            PathEl::CurveTo(first, second, end) => command(b'C', &[first, second, end], data),
            PathEl::ClosePath => data.push(b'Z'),
        }
    }
}

fn command(letter: u8, points: &[Point], data: &mut Vec<u8>) {
    for (at, value) in points.iter().flat_map(|point| [point.x, point.y]).enumerate() {
        data.push(if at == 0 { letter } else { b' ' });
        value.print(data, false);
    }
}
