//! The outline of one SVG element, in the element's own coordinates.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Arc, PathEl, Point, SvgArc, Vec2};
use svgtypes::{PathParser, PathSegment};

use super::css::{Token, keyword};
use super::quantity::Measures;
use super::viewport::numbers;
use crate::drawing::FigureStep;
use crate::read::fault::Fault;

pub(super) fn of(measures: Measures<'_, '_>) -> Result<Vec<FigureStep>, Fault> {
    let style = measures.style;
    let extent = |name| measures.length(name).map(Option::unwrap_or_default);
    // Each of `rx` and `ry` stands in for the other.
    let radii = || {
        let (x, y) = (measures.length("rx")?, measures.length("ry")?);
        Ok::<_, Fault>(Vec2::new(x.or(y).unwrap_or(0.0), y.or(x).unwrap_or(0.0)))
    };
    Ok(match style.node.tag_name().name() {
        "path" => {
            let broken = |error| style.fault("d", &format!("is broken: {error}"));
            style
                .geometry("d", path_property, |data| path(data).map(Some).map_err(broken))?
                .unwrap_or_default()
        }
        "rect" => {
            rectangle(measures.point("x", "y")?, Vec2::new(extent("width")?, extent("height")?), radii()?)
        }
        "circle" => ellipse(measures.point("cx", "cy")?, Vec2::splat(extent("r")?)),
        "ellipse" => ellipse(measures.point("cx", "cy")?, radii()?),
        "line" => polyline(&[measures.point("x1", "y1")?, measures.point("x2", "y2")?], false),
        name => {
            let values = numbers(style.node.attribute("points").unwrap_or_default());
            let values = values.filter(|values| values.len() % 2 == 0);
            let values =
                values.ok_or_else(|| style.fault("points", "is not a list of pairs of finite numbers"))?;
            let points: Vec<_> = values.chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect();
            polyline(&points, name == "polygon")
        }
    })
}

fn path_property(value: &[Token<'_>]) -> Option<Vec<FigureStep>> {
    match value {
        [Token::Call(name, inner)] if *name == "path" => {
            if let [Token::Quoted(data)] = &inner[..] {
                path(data).ok()
            } else {
                None
            }
        }
        _ => keyword(value, &[("none", ())]).map(|()| Vec::new()),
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
