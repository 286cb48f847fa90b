//! A flat chart in metres, on which each place has its true distance and bearing from the centre.
//!
//! This is the azimuthal equidistant projection. The way there is the inverse geodesic problem, and the way back the
//! direct one. A line that passes near the centre has nearly its true length however far it goes, so an offset of
//! something small is true on the chart at any distance.

use std::f64::consts::PI;

use clip_core::{Error, FillRule, Shape};
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use crate::seam::{self, Way};
use crate::{Ellipsoid, Point, between, edges};

/// The whole map, counter-clockwise.
pub(crate) const WORLD: [Point; 4] = [[-180.0, -90.0], [180.0, -90.0], [180.0, 90.0], [-180.0, 90.0]];

/// The share of the tolerance that the [`Series`] may take.
const SERIES_SHARE: f64 = 1.0 / 16.0;

/// Halving an edge so often takes it from the size of the globe to under a micrometre.
const MOST_HALVINGS: u32 = 48;

pub(crate) const TOO_FAR: &str = "must not end within 200 km of the far side of the globe";

/// How far a chart goes. It stops short of the far side of the globe, where the shortest ways from the centre meet.
pub(crate) fn horizon(ellipsoid: Ellipsoid) -> f64 {
    0.995 * PI * ellipsoid.polar_radius()
}

pub(crate) struct Chart<'a> {
    ellipsoid: Ellipsoid,
    geodesic: &'a Geodesic,
    centre: Point,
    /// How far an edge may stray on its way back, in metres.
    tolerance: f64,
    series: Series,
}

/// A point on the chart, and the same on the globe.
type ChartedPoint = [Point; 2];

impl<'a> Chart<'a> {
    pub(crate) fn new(ellipsoid: Ellipsoid, geodesic: &'a Geodesic, centre: Point, tolerance: f64) -> Self {
        let series = Series::new(ellipsoid, centre[1], SERIES_SHARE * tolerance);
        Self { ellipsoid, geodesic, centre, tolerance: (1.0 - SERIES_SHARE) * tolerance, series }
    }

    /// Where a place is on the chart.
    pub(crate) fn flat(&self, [x, y]: Point) -> Point {
        if [x, y] == self.centre {
            return [0.0; 2];
        }
        let (distance, bearing, _, _): (f64, f64, f64, f64) =
            self.geodesic.inverse(self.centre[1], self.centre[0], y, x);
        let (east, north) = bearing.to_radians().sin_cos();
        [distance * east, distance * north]
    }

    fn spot(&self, point: Point) -> ChartedPoint {
        if self.series.holds_at(point) {
            let [east, north] = self.series.degrees_to(point);
            return [point, [self.centre[0] + east, self.centre[1] + north]];
        }
        [point, self.solved(point)]
    }

    /// The place of a point on the chart, with no shortcut.
    fn solved(&self, [x, y]: Point) -> Point {
        let (latitude, longitude): (f64, f64) =
            self.geodesic.direct(self.centre[1], self.centre[0], x.atan2(y).to_degrees(), x.hypot(y));
        [longitude, latitude]
    }

    /// What the rings of a valid region on the chart cover of the map of the world.
    pub(crate) fn covered<'r>(&self, rings: impl Iterator<Item = &'r [Point]>) -> Result<Shape<f64>, Error> {
        let (mut shape, mut area) = (Shape::new().with_fill(FillRule::Positive), 0.0);
        let furthest = horizon(self.ellipsoid).powi(2);
        for ring in rings {
            if ring.iter().any(|&point| squared(point) > furthest) {
                return Err(Error::invalid_argument("distance", TOO_FAR));
            }
            let mut places = Vec::with_capacity(ring.len());
            let Some(mut last) = ring.last().map(|&point| self.spot(point)) else { continue };
            for next in ring.iter().map(|&point| self.spot(point)) {
                self.follow(last, next, MOST_HALVINGS, &mut places);
                last = next;
            }
            let folded = seam::folded(&places, Way::Short, 90.0);
            area += edges(&folded, true).map(|[a, b]| (a[0] + b[0]) * (b[1] - a[1]) / 2.0).sum::<f64>();
            shape.push_ring(folded);
        }
        // Folded over the north pole, the rings wind zero times around the south pole. If the region has that, they are
        // one short everywhere, and their area is less what it lacks. Beyond the horizon alone lie 2 square degrees.
        if area < -1.0 {
            shape.push_ring(WORLD);
        }
        Ok(shape)
    }

    /// Adds the end of an edge of the chart, after the places that edges on the map need to follow it.
    fn follow(&self, from: ChartedPoint, to: ChartedPoint, halvings: u32, places: &mut Vec<Point>) {
        if halvings == 0 || self.sag(from, to) <= self.tolerance {
            return places.push(to[1]);
        }
        let middle = self.spot(between(from[0], to[0], 0.5));
        self.follow(from, middle, halvings - 1, places);
        self.follow(middle, to, halvings - 1, places);
    }

    /// How far the edge between two spots on the map may be from that on the chart.
    fn sag(&self, [from, a]: ChartedPoint, [to, b]: ChartedPoint) -> f64 {
        let chord = squared([to[0] - from[0], to[1] - from[1]]);
        if self.series.holds_at(from) && self.series.holds_at(to) {
            return chord * self.series.curvature / 8.0;
        }
        // At s radians from the centre, a straight line on the chart bends by less than s / R, and than 1 / R.
        let radius = self.ellipsoid.polar_radius();
        let bend = (squared(from).max(squared(to)).sqrt() / radius).min(1.0) / radius;
        let [sag, _] = self.ellipsoid.sag_and_length([a, [a[0] + seam::short_step(a[0], b[0]), b[1]]]);
        sag + chord * bend / 8.0
    }
}

fn squared([x, y]: Point) -> f64 {
    x * x + y * y
}

/// Legendre's series for the direct problem, to the third power: a shortcut near the centre, forty times as fast.
///
/// With N the radius of curvature across the meridian and t the tangent of the latitude, the terms at a distance s fall
/// by ε = s (1 + |t|) / N each. What is left out is below s ε³.
struct Series {
    /// The square of the distance up to which it is within its tolerance.
    range: f64,
    /// Within that, the most that a straight line on the map bends on the chart.
    curvature: f64,
    per_radius: f64,
    /// With u north and v east, in units of N: the degrees of longitude for v, uv, u²v and v³.
    east: [f64; 4],
    /// The degrees of latitude for u, v², u², uv² and u³.
    north: [f64; 5],
}

impl Series {
    fn new(ellipsoid: Ellipsoid, latitude: f64, tolerance: f64) -> Self {
        let ((sin, cos), e2) = (latitude.to_radians().sin_cos(), ellipsoid.eccentricity_squared());
        let (radius, t) = (ellipsoid.radius / (1.0 - e2 * sin * sin).sqrt(), sin / cos);
        let (t2, eta2) = (t * t, e2 / (1.0 - e2) * cos * cos);
        let span = radius / (1.0 + t.abs());
        let east = [1.0, t, (1.0 + 3.0 * t2 + eta2) / 3.0, -t2 / 3.0];
        let north = [
            1.0,
            -t / 2.0,
            -1.5 * eta2 * t,
            -(1.0 + 3.0 * t2 + eta2 - 9.0 * eta2 * t2) / 6.0,
            -eta2 * (1.0 - t2 + eta2 - 5.0 * eta2 * t2) / 2.0,
        ];
        Self {
            range: (tolerance * span.powi(3)).sqrt().min((0.03 * span).powi(2)),
            // Such a line bends by up to 2 / √3 of t / N. Within ε ≤ 0.03, t changes by 0.03 (1 + |t|) at most.
            curvature: (1.25 * t.abs() + 0.08) / radius,
            per_radius: radius.recip(),
            east: east.map(|term| (term / cos).to_degrees()),
            north: north.map(|term| (term * (1.0 + eta2)).to_degrees()),
        }
    }

    fn holds_at(&self, point: Point) -> bool {
        squared(point) < self.range
    }

    /// The degrees east and north from the centre to a point of the chart.
    fn degrees_to(&self, [x, y]: Point) -> Point {
        let (u, v, Self { east, north, .. }) = (y * self.per_radius, x * self.per_radius, self);
        [
            v * (east[0] + u * (east[1] + u * east[2]) + v * v * east[3]),
            u * (north[0] + u * (north[2] + u * north[4])) + v * v * (north[1] + u * north[3]),
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_is_within_its_share_of_the_tolerance() {
        let geodesic = Geodesic::wgs84();
        for latitude in [-89.99, -80.0, -45.0, -0.5, 0.0, 20.0, 60.0, 89.0] {
            for tolerance in [1e-5, 1e-2, 1.0, 1e3] {
                let chart = Chart::new(Ellipsoid::WGS84, &geodesic, [11.0, latitude], tolerance);
                for bearing in (0..360).step_by(5).map(|degrees| f64::from(degrees).to_radians()) {
                    let point =
                        [bearing.sin(), bearing.cos()].map(|part| 0.999 * chart.series.range.sqrt() * part);
                    let ([_, quick], plain) = (chart.spot(point), chart.solved(point));
                    let error: f64 = geodesic.inverse(quick[1], quick[0], plain[1], plain[0]);
                    assert!(error <= SERIES_SHARE * tolerance, "{latitude} {tolerance} {bearing}: {error}");
                }
            }
        }
    }
}
