//! The outline of one SVG element, in the element's own coordinates.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Arc, PathEl, Point, Size, SvgArc, Vec2};
use roxmltree::Node;
use svgtypes::{Length, LengthUnit, NumberListParser, PathParser, PathSegment};

use crate::drawing::FigureStep;
use crate::read::fault::Fault;

pub(super) fn bad_attribute(node: Node<'_, '_>, name: &str, cause: &str) -> Fault {
    let start = node.attribute_node(name).map_or(node.range().start, |attribute| attribute.range().start);
    Fault::at(start, format!("'{name}' of <{}> {cause}", node.tag_name().name()))
}

/// An element, and the viewport that its percentages refer to.
#[derive(Clone, Copy)]
pub(super) struct Measures<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) viewport: Option<Size>,
}

impl Measures<'_> {
    /// An attribute in user units, of which an inch has 96.
    pub(super) fn length(self, name: &str) -> Result<Option<f64>, Fault> {
        let Some(text) = self.node.attribute(name).map(str::trim).filter(|text| *text != "auto") else {
            return Ok(None);
        };
        let length: Length = text.parse().map_err(|_| bad_attribute(self.node, name, "is not a length"))?;
        let unit = match (length.unit, self.viewport) {
            (LengthUnit::None | LengthUnit::Px, _) => 1.0,
            (LengthUnit::In, _) => 96.0,
            (LengthUnit::Cm, _) => 96.0 / 2.54,
            (LengthUnit::Mm, _) => 96.0 / 25.4,
            (LengthUnit::Pt, _) => 96.0 / 72.0,
            (LengthUnit::Pc, _) => 16.0,
            (LengthUnit::Percent, Some(Size { width, height })) => {
                let whole = match name {
                    "r" => width.hypot(height) / std::f64::consts::SQRT_2,
                    _ if name.contains(['x', 'w']) => width,
                    _ => height,
                };
                return Ok(Some(length.number * whole / 100.0));
            }
            _ => return Err(bad_attribute(self.node, name, "depends on a font or a window; give it in px")),
        };
        Ok(Some(length.number * unit))
    }

    /// A length that must not be negative.
    pub(super) fn extent(self, name: &str) -> Result<Option<f64>, Fault> {
        match self.length(name)? {
            Some(..0.0) => Err(bad_attribute(self.node, name, "is negative")),
            length => Ok(length),
        }
    }

    pub(super) fn point(self, x: &str, y: &str) -> Result<Point, Fault> {
        Ok(Point::new(self.length(x)?.unwrap_or(0.0), self.length(y)?.unwrap_or(0.0)))
    }

    /// `rx` and `ry`, each of which stands in for the other.
    fn radii(self) -> Result<Vec2, Fault> {
        let (x, y) = (self.extent("rx")?, self.extent("ry")?);
        Ok(Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    }

    /// `None` if the element is no shape.
    pub(super) fn outline(self) -> Result<Option<Vec<FigureStep>>, Fault> {
        let extent = |name| Ok(self.extent(name)?.unwrap_or(0.0));
        let round = |radii| Ok(ellipse(self.point("cx", "cy")?, radii));
        match self.node.tag_name().name() {
            "path" => path(self.node.attribute("d").unwrap_or_default())
                .map_err(|error| bad_attribute(self.node, "d", &format!("is broken: {error}"))),
            "rect" => Ok(rectangle(
                self.point("x", "y")?,
                Vec2::new(extent("width")?, extent("height")?),
                self.radii()?,
            )),
            "circle" => round(Vec2::splat(extent("r")?)),
            "ellipse" => round(self.radii()?),
            "polygon" => self.points().map(|points| polyline(&points, true)),
            "polyline" => self.points().map(|points| polyline(&points, false)),
            "line" => Ok(polyline(&[self.point("x1", "y1")?, self.point("x2", "y2")?], false)),
            _ => return Ok(None),
        }
        .map(Some)
    }

    fn points(self) -> Result<Vec<Point>, Fault> {
        let text = self.node.attribute("points").unwrap_or_default().trim();
        match NumberListParser::from(text).collect::<Result<Vec<_>, _>>() {
            Ok(values) if values.len() % 2 == 0 => {
                Ok(values.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect())
            }
            _ => Err(bad_attribute(self.node, "points", "is not a list of pairs of finite numbers")),
        }
    }
}

fn polyline(points: &[Point], is_closed: bool) -> Vec<FigureStep> {
    let Some((&first, rest)) = points.split_first() else { return Vec::new() };
    let elements = std::iter::once(PathEl::MoveTo(first)).chain(rest.iter().copied().map(PathEl::LineTo));
    elements.chain(is_closed.then_some(PathEl::ClosePath)).map(FigureStep::Element).collect()
}

fn quadrants(center: Point, radii: Vec2, first: u8, count: u8, end: Point) -> FigureStep {
    FigureStep::Arc(
        Arc::new(center, radii, f64::from(first) * FRAC_PI_2, f64::from(count) * FRAC_PI_2, 0.0),
        end,
    )
}

fn ellipse(center: Point, radii: Vec2) -> Vec<FigureStep> {
    if radii.x == 0.0 || radii.y == 0.0 {
        return Vec::new();
    }
    let start = center + Vec2::new(radii.x, 0.0);
    vec![
        FigureStep::Element(PathEl::MoveTo(start)),
        quadrants(center, radii, 0, 4, start),
        FigureStep::Element(PathEl::ClosePath),
    ]
}

fn rectangle(low: Point, size: Vec2, radii: Vec2) -> Vec<FigureStep> {
    let (high, radii) = (low + size, Vec2::new(radii.x.min(size.x / 2.0), radii.y.min(size.y / 2.0)));
    if size.x == 0.0 || size.y == 0.0 {
        return Vec::new();
    }
    if radii.x == 0.0 || radii.y == 0.0 {
        return polyline(&[low, Point::new(high.x, low.y), high, Point::new(low.x, high.y)], true);
    }
    let ([left, top], [right, bottom]) =
        ([low.x + radii.x, low.y + radii.y], [high.x - radii.x, high.y - radii.y]);
    // For each corner: its centre, and the ends of its arc.
    let corners = [
        [(right, top), (right, low.y), (high.x, top)],
        [(right, bottom), (high.x, bottom), (right, high.y)],
        [(left, bottom), (left, high.y), (low.x, bottom)],
        [(left, top), (low.x, top), (left, low.y)],
    ];
    let mut steps = vec![FigureStep::Element(PathEl::MoveTo(Point::new(left, low.y)))];
    for (quadrant, [center, start, end]) in (3..).zip(corners) {
        steps.push(FigureStep::Element(PathEl::LineTo(start.into())));
        steps.push(quadrants(center.into(), radii, quadrant % 4, 1, end.into()));
    }
    steps.push(FigureStep::Element(PathEl::ClosePath));
    steps
}

/// Path data, with every coordinate made absolute and every shorthand spelled out.
fn path(data: &str) -> Result<Vec<FigureStep>, svgtypes::Error> {
    let (mut steps, mut start, mut pen) = (Vec::new(), Point::ZERO, Point::ZERO);
    for segment in PathParser::from(if data.trim() == "none" { "" } else { data }) {
        let segment = segment?;
        let origin = if segment.is_abs() { Vec2::ZERO } else { pen.to_vec2() };
        let at = |x, y| Point::new(x, y) + origin;
        let previous = steps.last().copied();
        let [after_quadratic, after_cubic] = match previous {
            Some(FigureStep::Element(PathEl::QuadTo(control, _))) => [pen + (pen - control), pen],
            Some(FigureStep::Element(PathEl::CurveTo(_, control, _))) => [pen, pen + (pen - control)],
            _ => [pen; 2],
        };
        if matches!(previous, Some(FigureStep::Element(PathEl::ClosePath)))
            && !matches!(segment, PathSegment::MoveTo { .. })
        {
            steps.push(FigureStep::Element(PathEl::MoveTo(start)));
        }
        let element = match segment {
            PathSegment::MoveTo { x, y, .. } => {
                start = at(x, y);
                PathEl::MoveTo(start)
            }
            PathSegment::LineTo { x, y, .. } => PathEl::LineTo(at(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => PathEl::LineTo(Point::new(x + origin.x, pen.y)),
            PathSegment::VerticalLineTo { y, .. } => PathEl::LineTo(Point::new(pen.x, y + origin.y)),
            PathSegment::Quadratic { x1, y1, x, y, .. } => PathEl::QuadTo(at(x1, y1), at(x, y)),
            PathSegment::SmoothQuadratic { x, y, .. } => PathEl::QuadTo(after_quadratic, at(x, y)),
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                PathEl::CurveTo(at(x1, y1), at(x2, y2), at(x, y))
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                PathEl::CurveTo(after_cubic, at(x2, y2), at(x, y))
            }
            PathSegment::ClosePath { .. } => PathEl::ClosePath,
            PathSegment::EllipticalArc { rx, ry, x_axis_rotation, large_arc, sweep, x, y, .. } => {
                let (to, x_rotation) = (at(x, y), x_axis_rotation.to_radians());
                let arc = SvgArc { from: pen, to, radii: Vec2::new(rx, ry), x_rotation, large_arc, sweep };
                steps.push(
                    centred(arc)
                        .map_or(FigureStep::Element(PathEl::LineTo(to)), |arc| FigureStep::Arc(arc, to)),
                );
                pen = to;
                continue;
            }
        };
        pen = element.end_point().unwrap_or(start);
        steps.push(FigureStep::Element(element));
    }
    Ok(steps)
}

/// The arc by its centre and angles, or `None` if it is a straight line.
///
/// `kurbo` takes any radius under 1e-5 for zero, so it is shown the arc at the scale of its chord.
fn centred(arc: SvgArc) -> Option<Arc> {
    let chord = arc.to - arc.from;
    let scale = chord.x.abs().max(chord.y.abs()).log2().floor().exp2();
    let radii = arc.radii / scale;
    if !(chord.is_finite() && radii.is_finite() && radii.x.abs().max(radii.y.abs()) < 1e15) {
        return None;
    }
    let unit =
        Arc::from_svg_arc(&SvgArc { from: Point::ZERO, to: (chord / scale).to_point(), radii, ..arc })?;
    Some(Arc { center: arc.from + unit.center.to_vec2() * scale, radii: unit.radii * scale, ..unit })
}
