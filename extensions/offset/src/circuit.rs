//! Makes a ring or a line into a *circuit*: a closed walk whose right side is to be offset.
//!
//! A ring is walked round. A line is walked out and back, so its caps are corners like any other. Where there are two
//! ways along a path, station `i` of one is at station `-i` of the other.

use clip_core::{Error, Kernel, Point};

use crate::Cap;
use crate::paths::{PathForm, Polyline};
use crate::space::Space;
use crate::vector::Vector;

/// A disc whose radius changes by this share of its path, or more, stays within its larger self.
const STEEPEST: f64 = 1.0 - 1e-9;

/// Points that are known by their indices. Drawing asks no more of them than this, so it is compiled once for all kernels.
pub(crate) trait Sites {
    fn are_one(&self, a: usize, b: usize) -> bool;
    /// As [`Space::step`].
    fn step(&self, from: usize, to: usize) -> (Vector, f64);
    fn shadow(&self, site: usize) -> Vector;
    /// As [`Space::cell`].
    fn cell(&self, site: usize, reach: f64) -> f64;
    fn check(&self) -> Result<(), Error>;
}

impl<W: Kernel> Sites for (&Space<W>, &[Point<W::Scalar>]) {
    fn are_one(&self, a: usize, b: usize) -> bool {
        self.1[a] == self.1[b]
    }

    fn step(&self, from: usize, to: usize) -> (Vector, f64) {
        self.0.step(&self.1[from], &self.1[to])
    }

    fn shadow(&self, site: usize) -> Vector {
        self.0.shadow(&self.1[site])
    }

    fn cell(&self, site: usize, reach: f64) -> f64 {
        self.0.cell(&self.1[site], reach)
    }

    fn check(&self) -> Result<(), Error> {
        self.0.check()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StationRole {
    Corner,
    /// A point within a flattened curve.
    Smooth,
    End(Cap),
}

/// The way from one station to the next.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CircuitLeg {
    pub(crate) heading: Vector,
    pub(crate) length: f64,
    /// Whether the radius changes along it.
    pub(crate) tapers: bool,
    /// The sine of the angle by which the front leans away, where it is tangent to discs of two sizes.
    pub(crate) lean: f64,
    /// Whether this side of the edge is not offset.
    pub(crate) is_bare: bool,
}

impl CircuitLeg {
    /// The heading and the length of its front.
    #[inline]
    pub(crate) fn front(&self) -> (Vector, f64) {
        if self.lean == 0.0 {
            return (self.heading, self.length);
        }
        let cos = ((1.0 - self.lean) * (1.0 + self.lean)).sqrt();
        (self.heading.turned((-self.lean, cos)), self.length * cos)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CircuitStation {
    /// Its index among the [`Sites`].
    pub(crate) point: usize,
    pub(crate) radius: f64,
    pub(crate) role: StationRole,
    pub(crate) leg: CircuitLeg,
}

#[derive(Clone, Copy)]
pub(crate) struct LineSides {
    pub(crate) left: bool,
    pub(crate) right: bool,
}

impl LineSides {
    pub(crate) const BOTH: Self = Self { left: true, right: true };
}

pub(crate) struct FrontCircuit<'a> {
    pub(crate) sites: &'a dyn Sites,
    /// Which sites lie within flattened curves, if any do.
    pub(crate) is_smooth: &'a [bool],
    radius: f64,
    pub(crate) stations: Vec<CircuitStation>,
    /// Whether the result is all that is within the radius of the path. A piece then need only cover the points to
    /// which it is the nearest.
    pub(crate) is_round: bool,
    pub(crate) is_tapered: bool,
    /// Whether it follows a line of which only one side is offset.
    pub(crate) is_one_sided: bool,
    /// Whether only its stations are offset, as for a [`PathForm::Shore`].
    pub(crate) is_shore: bool,
}

impl<'a> FrontCircuit<'a> {
    pub(crate) fn new(sites: &'a dyn Sites, is_smooth: &'a [bool], radius: f64) -> Self {
        let stations = Vec::new();
        Self {
            sites,
            is_smooth,
            radius,
            stations,
            is_round: false,
            is_tapered: false,
            is_one_sided: false,
            is_shore: false,
        }
    }

    #[inline]
    fn radius_at(&self, path: &Polyline, point: usize) -> f64 {
        path.widths.get(point - path.points.start).map_or(self.radius, |width| width * self.radius)
    }

    /// Whether the width changes so fast along an edge that the disc at one end holds all others.
    pub(crate) fn is_swallowed(&self, path: &Polyline, [from, to]: [usize; 2]) -> bool {
        let change = (self.radius_at(path, to) - self.radius_at(path, from)).abs();
        change > 0.0 && change >= STEEPEST * self.sites.step(from, to).1
    }

    /// Starts with some points of a path. Repeated points become one station, with the largest of their radii.
    pub(crate) fn load(&mut self, path: &Polyline, points: impl Iterator<Item = usize>, is_round: bool) {
        (self.is_round, self.is_tapered) = (is_round, !path.widths.is_empty());
        (self.is_one_sided, self.is_shore) = (false, path.kind == PathForm::Shore);
        self.stations.clear();
        self.stations.reserve(points.size_hint().0);
        for point in points {
            let radius = self.radius_at(path, point);
            let role = if self.is_smooth.get(point) == Some(&true) {
                StationRole::Smooth
            } else {
                StationRole::Corner
            };
            let station = CircuitStation { point, radius, role, leg: CircuitLeg::default() };
            match self.stations.last_mut() {
                Some(last) if self.sites.are_one(last.point, point) => last.absorb(&station),
                _ => self.stations.push(station),
            }
        }
    }

    /// Closes the stations to a ring. Returns whether that has any length.
    pub(crate) fn go_round(&mut self, is_backwards: bool, is_offset: bool) -> bool {
        if let [first, .., last] = self.stations[..]
            && self.sites.are_one(first.point, last.point)
        {
            self.stations.pop();
            self.stations[0].absorb(&last);
        }
        if is_backwards {
            self.stations[1..].reverse();
        }
        for (at, next) in (1..self.stations.len()).chain([0]).enumerate() {
            self.stations[at].leg =
                CircuitLeg { is_bare: !is_offset, ..self.leg(&self.stations[at], &self.stations[next]) };
        }
        self.stations.len() > 1
    }

    /// Adds the way back. Returns whether there is anything to draw.
    pub(crate) fn go_out_and_back(&mut self, kind: PathForm, caps: [Cap; 2], sides: LineSides) -> bool {
        let (edges, has_caps) = (self.stations.len() - 1, sides.left && sides.right);
        if edges == 0 {
            let heading = if let PathForm::Open(heading) = kind { heading } else { Vector::EAST };
            let (only, leg) = (self.stations[0], CircuitLeg::default());
            self.stations[0] = CircuitStation {
                role: StationRole::End(caps[0]),
                leg: CircuitLeg { heading, ..leg },
                ..only
            };
            self.stations.push(CircuitStation {
                role: StationRole::End(caps[1]),
                leg: CircuitLeg { heading: -heading, ..leg },
                ..only
            });
            return has_caps && caps != [Cap::Flat; 2];
        }
        (self.stations[0].role, self.stations[edges].role) =
            (StationRole::End(caps[0]), StationRole::End(caps[1]));
        self.stations.extend_from_within(1..edges);
        self.stations[edges + 1..].reverse();
        for at in 0..edges {
            let leg = self.leg(&self.stations[at], &self.stations[at + 1]);
            self.stations[at].leg = CircuitLeg { is_bare: !sides.right, ..leg };
            self.stations[2 * edges - 1 - at].leg = CircuitLeg {
                heading: Vector::ZERO - leg.heading,
                lean: -leg.lean,
                is_bare: !sides.left,
                ..leg
            };
        }
        true
    }

    #[inline]
    pub(crate) fn leg(&self, from: &CircuitStation, to: &CircuitStation) -> CircuitLeg {
        let (heading, length) = self.sites.step(from.point, to.point);
        let tapers = from.radius != to.radius;
        let lean = if self.is_round && tapers { (to.radius - from.radius) / length } else { 0.0 };
        CircuitLeg { heading, length, tapers, lean, is_bare: false }
    }
}

impl CircuitStation {
    fn absorb(&mut self, other: &Self) {
        self.radius = self.radius.max(other.radius);
        if other.role == StationRole::Corner {
            self.role = StationRole::Corner;
        }
    }
}
