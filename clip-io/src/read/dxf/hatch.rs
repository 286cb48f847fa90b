//! The boundary of a hatch: paths, each a polyline or a list of edges. The edges are joined as loose entities are.

use kurbo::Affine;
use polysweep::arcs::Vertex;

use super::entities::{Pen, arc, polyline};
use super::frame::LocalAxes;
use super::pairs::Record;
use crate::read::fault::Fault;

/// The flags of a path.
const IS_POLYLINE: i64 = 2;
const IS_AROUND_TEXT: i64 = 8;

impl Pen {
    pub(super) fn hatch(&mut self, entity: Record<'_>, plane: &LocalAxes) -> Result<Vec<Vec<Vertex>>, Fault> {
        let mut paths = Vec::new();
        // The style comes after the paths, and the pattern and the seed points after that.
        for path in entity.until(75).until(98).split(92) {
            match path.whole(92)? {
                flags if flags & IS_AROUND_TEXT != 0 => {}
                flags if flags & IS_POLYLINE != 0 => {
                    paths.push(self.placed(polyline(path.split(10), true)?, plane))
                }
                _ => {
                    path.split(72).try_for_each(|edge| self.edge(edge, plane).map(|path| paths.push(path)))?
                }
            }
        }
        Ok(paths)
    }

    fn edge(&mut self, edge: Record<'_>, plane: &LocalAxes) -> Result<Vec<Vertex>, Fault> {
        // The angles of a clockwise edge are measured clockwise.
        let (from, to) = (edge.number_or(50, 0.0)?, edge.number_or(51, 360.0)?);
        let angles = if edge.number_or(73, 1.0)? == 0.0 { [-to, -from] } else { [from, to] };
        let ([x, y, _], [u, v, _]) = (edge.point(10)?, edge.point(11)?);
        Ok(match edge.whole(72)? {
            1 => self.placed(vec![[x, y].into(), [u, v].into()], plane),
            2 => self.placed(arc(edge, angles)?, plane),
            3 => {
                // These are the bearings of its ends, and not its parameters.
                let ratio = edge.number_or(40, 1.0)?;
                let parameter = |degrees: f64| {
                    let (sin, cos) = degrees.to_radians().sin_cos();
                    let shift = (sin.atan2(ratio * cos) - sin.atan2(cos)).sin().asin();
                    degrees.to_radians() + shift
                };
                self.ellipse(
                    plane.plan() * Affine::new([u, v, -v * ratio, u * ratio, x, y]),
                    angles.map(parameter),
                )
            }
            4 => self.spline(edge, [94, 42], false, plane)?,
            other => return Err(edge.fault(format!("{other} is no type of a hatch's edge"))),
        })
    }
}
