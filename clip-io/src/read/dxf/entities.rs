//! Each entity as paths of lines and arcs in the drawing's plane. A closed path ends where it starts.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};
use polysweep::arcs::{Vertex, path_segments};

use super::curves::{Spline, fit_ellipse};
use super::frame::{LocalAxes, Triple, cross, direction};
use super::pairs::Record;
use crate::read::fault::Fault;

/// A plan whose axes are square and equal to within this share keeps circles circles.
const CONFORMAL: f64 = 1e-12;

/// Draws entities, and counts what that changes.
pub(super) struct Pen {
    pub(super) flatness: Option<f64>,
    /// Entities off the ground, polylines with a width, and curves to which arcs were fitted.
    pub(super) raised: usize,
    pub(super) widths: usize,
    pub(super) fitted: usize,
}

impl Pen {
    pub(super) fn new(flatness: Option<f64>) -> Self {
        Self { flatness, raised: 0, widths: 0, fitted: 0 }
    }

    /// `None` if the entity is no outline. The records after the first are its vertices.
    pub(super) fn draw(
        &mut self,
        records: &[Record<'_>],
        frame: &LocalAxes,
    ) -> Result<Option<Vec<Vec<Vertex>>>, Fault> {
        let entity = records[0];
        let plane = |height: f64| {
            Ok::<_, Fault>(frame.holding(LocalAxes::of_entity(entity)?).moved([0.0, 0.0, height]))
        };
        let mut paths = match entity.kind() {
            "LINE" => vec![straight(self.projected(&[entity.point(10)?, entity.point(11)?], frame))],
            "CIRCLE" | "ARC" => {
                let angles = [entity.number_or(50, 0.0)?, entity.number_or(51, 360.0)?];
                vec![self.placed(arc(entity, angles)?, &plane(entity.number_or(30, 0.0)?)?)]
            }
            "LWPOLYLINE" => {
                self.note_widths(records, [40, 41, 43]);
                let path = polyline(entity.split(10), entity.whole(70)? & 1 != 0)?;
                vec![self.placed(path, &plane(entity.number_or(38, 0.0)?)?)]
            }
            // Those with the flags 16 and 64 are meshes.
            "POLYLINE" if entity.whole(70)? & (16 | 64) == 0 => {
                self.note_widths(records, [40, 41, 41]);
                // A vertex with the flag 16 only steers a spline, whose own vertices are given too.
                let is_drawn = |record: &Record<'_>| {
                    record.kind() == "VERTEX" && record.whole(70).unwrap_or(0) & 16 == 0
                };
                let (vertices, flags) = (records[1..].iter().copied().filter(is_drawn), entity.whole(70)?);
                if flags & 8 == 0 {
                    vec![
                        self.placed(polyline(vertices, flags & 1 != 0)?, &plane(entity.number_or(30, 0.0)?)?),
                    ]
                } else {
                    let mut points =
                        vertices.map(|vertex| vertex.point(10)).collect::<Result<Vec<_>, _>>()?;
                    points.extend(points.first().copied().filter(|_| flags & 1 != 0));
                    vec![straight(self.projected(&points, frame))]
                }
            }
            "ELLIPSE" => {
                let (major, ratio) = (entity.point(11)?, entity.number_or(40, 1.0)?);
                let minor = cross(LocalAxes::of_entity(entity)?.0[2], major).map(|part| part * ratio);
                let plane = frame.holding(LocalAxes([major, minor, [0.0; 3], entity.point(10)?]));
                self.raised += usize::from(!plane.is_on_ground());
                vec![self.ellipse(plane.plan(), [entity.number_or(41, 0.0)?, entity.number_or(42, TAU)?])]
            }
            "SPLINE" => vec![self.spline(entity, [71, 41], entity.whole(70)? & 1 != 0, frame)?],
            "HATCH" => self.hatch(entity, &plane(entity.number_or(30, 0.0)?)?)?,
            _ => return Ok(None),
        };
        if !paths
            .iter()
            .flatten()
            .all(|vertex| [vertex.x, vertex.y, vertex.bulge].iter().all(|value| value.abs() <= 1e100))
        {
            return Err(entity.fault(format!("the {} reaches beyond 1e100", entity.kind())));
        }
        paths.retain(|path| path.iter().any(|vertex| vertex.point() != path[0].point()));
        Ok(Some(paths).filter(|paths| !paths.is_empty()))
    }

    fn note_widths(&mut self, records: &[Record<'_>], codes: [u16; 3]) {
        let mut widths = records.iter().flat_map(|record| record.0).filter(|pair| codes.contains(&pair.code));
        self.widths += usize::from(widths.any(|pair| pair.number().is_ok_and(|width| width != 0.0)));
    }

    fn projected(&mut self, points: &[Triple], frame: &LocalAxes) -> Vec<Point> {
        let points = points.iter().map(|&point| frame.point(point));
        self.raised += usize::from(points.clone().any(|point| point[2] != 0.0));
        points.map(|[x, y, _]| Point::new(x, y)).collect()
    }

    /// A path in the plane of a frame, seen from above. If that stretches it, its arcs are elliptic.
    pub(super) fn placed(&mut self, path: Vec<Vertex>, plane: &LocalAxes) -> Vec<Vertex> {
        self.raised += usize::from(!plane.is_on_ground());
        let plan = plane.plan();
        let ([a, b, c, d, ..], way) = (plan.as_coeffs(), plan.determinant().signum());
        let is_conformal = (a - way * d).hypot(b + way * c) <= CONFORMAL * a.hypot(b);
        let place = |vertex: &Vertex| {
            let Point { x, y } = plan * Point::new(vertex.x, vertex.y);
            Vertex::new(x, y, if is_conformal { way * vertex.bulge } else { 0.0 })
        };
        if is_conformal {
            return path.iter().map(place).collect();
        }
        let mut placed = Vec::new();
        for segment in path_segments(&path).filter(|segment| segment.from != segment.to) {
            let start = placed.len();
            placed.push(place(&segment.start()));
            // Flatter than this, an arc is its chord to rounding.
            if segment.bulge.abs() > 1e-9
                && let Some(([x, y], radius)) = segment.centre().zip(segment.radius())
            {
                let from = (segment.from[1] - y).atan2(segment.from[0] - x);
                let circle = plan * Affine::new([radius, 0.0, 0.0, radius, x, y]);
                let fitted = fit_ellipse(circle, [from, from + segment.angle()], self.flatness);
                placed[start].bulge = fitted[0].bulge;
                placed.extend(&fitted[1..fitted.len() - 1]);
                self.fitted += 1;
            }
        }
        placed.extend(path.last().map(place));
        placed
    }

    /// What a plan makes of the unit circle, counter-clockwise between two angles in radians.
    pub(super) fn ellipse(&mut self, plan: Affine, [from, to]: [f64; 2]) -> Vec<Vertex> {
        self.fitted += 1;
        let sweep = sweep(to - from, TAU);
        let mut path = fit_ellipse(plan, [from % TAU, from % TAU + sweep], self.flatness);
        if sweep == TAU {
            path.pop();
            path.push(path[0]);
        }
        path
    }

    /// An entity and the edge of a hatch have the degree and the weights under different `codes`.
    pub(super) fn spline(
        &mut self,
        record: Record<'_>,
        codes: [u16; 2],
        is_closed: bool,
        frame: &LocalAxes,
    ) -> Result<Vec<Vertex>, Fault> {
        let points = |code: u16| record.split(code).map(|own| own.point(code)).collect::<Result<Vec<_>, _>>();
        let heading = |code: u16| {
            let [x, y, _] = frame.vector(record.point(code)?);
            Ok::<_, Fault>(Some(Vec2::new(x, y).normalize()).filter(|heading| heading.is_finite()))
        };
        let controls = self.projected(&points(10)?, frame);
        let spline = if controls.is_empty() {
            Spline::through(self.projected(&points(11)?, frame), [heading(12)?, heading(13)?], is_closed)
        } else {
            Spline::new(
                record.whole(codes[0])? as usize,
                record.numbers(40)?,
                controls,
                record.numbers(codes[1])?,
            )
        };
        self.fitted += 1;
        Ok(spline.map_err(|cause| record.fault(format!("the spline {cause}")))?.fitted(self.flatness))
    }
}

fn straight(points: Vec<Point>) -> Vec<Vertex> {
    points.into_iter().map(|point| Vertex::new(point.x, point.y, 0.0)).collect()
}

/// How far an arc turns counter-clockwise. Files round a whole turn up or down.
fn sweep(difference: f64, whole: f64) -> f64 {
    if (difference.abs() / whole - 1.0).abs() < 1e-7 { whole } else { difference.rem_euclid(whole) }
}

/// The arc of a record's centre and radius, counter-clockwise between two angles in degrees.
pub(super) fn arc(record: Record<'_>, [from, to]: [f64; 2]) -> Result<Vec<Vertex>, Fault> {
    let ([x, y, _], radius, sweep) =
        (record.point(10)?, record.number_or(40, 0.0)?.abs(), sweep(to - from, 360.0));
    let at = |degrees: f64, turn: f64| {
        let (arm, bulge) =
            (direction(degrees) * radius, if turn == 180.0 { 1.0 } else { (turn / 4.0).to_radians().tan() });
        Vertex::new(x + arm.x, y + arm.y, bulge)
    };
    let end = at(if sweep == 360.0 { from } else { to }, 0.0);
    // The ends of nearly a whole circle would not fix it.
    Ok(if sweep > 350.0 {
        vec![at(from, 180.0), at(from + 180.0, sweep - 180.0), end]
    } else {
        vec![at(from, sweep), end]
    })
}

pub(super) fn polyline<'a>(
    vertices: impl Iterator<Item = Record<'a>>,
    is_closed: bool,
) -> Result<Vec<Vertex>, Fault> {
    let vertex = |own: Record<'_>| {
        Ok(Vertex::new(own.number_or(10, 0.0)?, own.number_or(20, 0.0)?, own.number_or(42, 0.0)?))
    };
    let mut path = vertices.map(vertex).collect::<Result<Vec<_>, Fault>>()?;
    path.extend(
        path.first().copied().filter(|first| is_closed && first.point() != path[path.len() - 1].point()),
    );
    Ok(path)
}
