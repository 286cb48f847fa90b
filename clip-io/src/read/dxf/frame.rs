//! The coordinate systems of blocks and of flat entities. They are in space, and the drawing is seen from above.

use kurbo::{Affine, Vec2};

use super::pairs::Record;
use crate::read::fault::Fault;

pub(super) type Triple = [f64; 3];

/// Three axes and an origin.
#[derive(Clone, Copy)]
pub(super) struct LocalAxes(pub(super) [Triple; 4]);

impl LocalAxes {
    pub(super) const WORLD: Self = Self([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]]);

    /// The frame of a flat entity, by DXF's "arbitrary axis algorithm". One that was mirrored is seen from below.
    pub(super) fn of_entity(entity: Record<'_>) -> Result<Self, Fault> {
        let normal = [entity.number_or(210, 0.0)?, entity.number_or(220, 0.0)?, entity.number_or(230, 1.0)?];
        let z = unit(normal).ok_or_else(|| entity.fault("its extrusion has no direction"))?;
        let is_near_pole = z[0].abs() < 1.0 / 64.0 && z[1].abs() < 1.0 / 64.0;
        let x = unit(cross(Self::WORLD.0[if is_near_pole { 1 } else { 2 }], z)).unwrap_or(Self::WORLD.0[0]);
        Ok(Self([x, cross(z, x), z, [0.0; 3]]))
    }

    pub(super) fn vector(&self, [x, y, z]: Triple) -> Triple {
        [0, 1, 2].map(|axis| self.0[0][axis] * x + self.0[1][axis] * y + self.0[2][axis] * z)
    }

    pub(super) fn point(&self, point: Triple) -> Triple {
        let vector = self.vector(point);
        [0, 1, 2].map(|axis| vector[axis] + self.0[3][axis])
    }

    /// A frame that is given in this one.
    pub(super) fn holding(&self, Self([x, y, z, origin]): Self) -> Self {
        Self([self.vector(x), self.vector(y), self.vector(z), self.point(origin)])
    }

    pub(super) fn moved(&self, by: Triple) -> Self {
        Self([self.0[0], self.0[1], self.0[2], self.point(by)])
    }

    /// Its own plane, seen from above.
    pub(super) fn plan(&self) -> Affine {
        let [x, y, _, origin] = self.0;
        Affine::new([x[0], x[1], y[0], y[1], origin[0], origin[1]])
    }

    /// Whether its own plane is that of the drawing.
    pub(super) fn is_on_ground(&self) -> bool {
        [0, 1, 3].iter().all(|&column| self.0[column][2] == 0.0)
    }
}

pub(super) fn cross(a: Triple, b: Triple) -> Triple {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Triple) -> Option<Triple> {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    length.is_normal().then(|| vector.map(|part| part / length))
}

/// The unit vector at so many degrees. It is exact along the axes.
pub(super) fn direction(degrees: f64) -> Vec2 {
    let unit = Vec2::from_angle((degrees % 360.0).to_radians());
    if degrees % 90.0 == 0.0 { unit.round() } else { unit }
}
