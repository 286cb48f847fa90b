//! Sorts what is to be offset into *plates*, each small enough for one chart.
//!
//! Space is divided into cubes, which know of no pole and no seam. Whatever is small goes whole to the plate of its
//! cube. A long path is cut into *runs* that do.

use std::collections::BTreeMap;

use clip_core::Error;
use clip_offset::MAX_ARC_VERTICES;

use crate::{Ellipsoid, Point, between, seam};

/// These are shares of a plate's radius. Half a cube's diagonal and the radius of what is small add up to less than one.
const CUBE: f64 = 0.6;
const SMALL: f64 = 0.45;
/// The radius of a run, and the length of an edge. A run that takes another edge at each end is still small.
const RUN: f64 = 0.2;

/// A vertex, and what the distance is multiplied by there.
pub(crate) type ScaledVertex = (Point, f64);

/// How the paths of a plate are offset.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Treatment {
    /// They are the rings of whole polygons.
    Polygons,
    /// They are lines and points, in the style that was asked for.
    Lines,
    /// They are runs of lines, with flat ends.
    Runs,
    /// They are runs of a boundary, which count only on the side to which it moves.
    Flanks,
    /// They are runs of a boundary, with round joins and ends.
    Borders,
}

#[derive(Default)]
pub(crate) struct Plate {
    pub(crate) paths: Vec<Stretch>,
    reach: Reach,
}

/// A path or a run of one.
pub(crate) struct Stretch {
    pub(crate) stops: Vec<ScaledVertex>,
    /// For a run, whether it has the start and the end of a line.
    pub(crate) has_ends: [bool; 2],
}

impl Plate {
    /// The place in the middle of its paths.
    pub(crate) fn centre(&self) -> Point {
        if let [Stretch { stops, .. }] = &self.paths[..]
            && let [(point, _)] = stops[..]
        {
            return point;
        }
        let [x, y, z] = self.reach.middle();
        [y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()]
    }
}

/// The box around some places on a sphere of radius one.
#[derive(Clone, Copy)]
struct Reach([[f64; 2]; 3]);

impl Default for Reach {
    fn default() -> Self {
        Self([[f64::INFINITY, f64::NEG_INFINITY]; 3])
    }
}

impl Reach {
    fn of<'a>(stops: impl IntoIterator<Item = &'a ScaledVertex>) -> Self {
        let at = |&([x, y], _): &ScaledVertex| {
            let (east, north) = (x.to_radians().sin_cos(), y.to_radians().sin_cos());
            Self([north.1 * east.1, north.1 * east.0, north.0].map(|value| [value; 2]))
        };
        stops.into_iter().map(at).fold(Self::default(), Self::with)
    }

    fn with(self, Self(other): Self) -> Self {
        Self([0, 1, 2].map(|axis| [self.0[axis][0].min(other[axis][0]), self.0[axis][1].max(other[axis][1])]))
    }

    fn middle(self) -> [f64; 3] {
        self.0.map(|[low, high]| (low + high) / 2.0)
    }

    fn radius(self) -> f64 {
        self.0.iter().map(|[low, high]| (high - low).powi(2)).sum::<f64>().sqrt() / 2.0
    }
}

pub(crate) struct Atlas {
    ellipsoid: Ellipsoid,
    /// The radius of a plate, in radians.
    radius: f64,
    /// How far a path on a chart may stray from its edges, in metres.
    tolerance: f64,
    /// The middle of the first cube. It is that of the first path, so that a small figure seldom has two plates.
    origin: Option<[f64; 3]>,
    plates: BTreeMap<(Treatment, [i64; 3]), Plate>,
    /// Those that take no more paths.
    finished: Vec<(Treatment, Plate)>,
    added_vertices: f64,
}

impl Atlas {
    /// An atlas whose plates have at most this `radius`, in metres.
    pub(crate) fn new(ellipsoid: Ellipsoid, radius: f64, tolerance: f64) -> Self {
        let (radius, plates, finished) = (radius / (1.05 * ellipsoid.radius), BTreeMap::new(), Vec::new());
        Self { ellipsoid, radius, tolerance, origin: None, plates, finished, added_vertices: 0.0 }
    }

    pub(crate) fn into_plates(self) -> Vec<(Treatment, Plate)> {
        self.plates
            .into_iter()
            .map(|((treatment, _), plate)| (treatment, plate))
            .chain(self.finished)
            .collect()
    }

    /// The vertices of some edges in a row, with as many between them as it takes for each edge to be straight on a chart.
    pub(crate) fn stops(
        &mut self,
        edges: impl Iterator<Item = [Point; 2]>,
    ) -> Result<Vec<ScaledVertex>, Error> {
        let (mut stops, radius) = (Vec::new(), self.ellipsoid.radius);
        for [a, b] in edges {
            let [sag, length] = self.ellipsoid.sag_and_length([a, b]);
            // The chart itself bends a line by up to the plate's radius over R².
            let sag = sag + length * length * self.radius / radius / 8.0;
            let count =
                (sag / self.tolerance).sqrt().max(length / (RUN * self.radius * radius)).ceil().max(1.0);
            self.added_vertices += count - 1.0;
            if self.added_vertices > MAX_ARC_VERTICES as f64 {
                return Err(Error::invalid_argument("flatness", "is too fine for edges of this length"));
            }
            let inner = (1..count as u32).map(|step| between(a, b, f64::from(step) / count));
            let all = stops.is_empty().then_some(a).into_iter().chain(inner).chain([b]);
            stops.extend(all.map(|point| (seam::on_map(point), 1.0)));
        }
        Ok(stops)
    }

    /// Puts paths on one plate if they are small together, and otherwise gives them back.
    pub(crate) fn add(
        &mut self,
        treatment: Treatment,
        paths: Vec<Vec<ScaledVertex>>,
    ) -> Option<Vec<Vec<ScaledVertex>>> {
        let reach = Reach::of(paths.iter().flatten());
        if reach.radius() > SMALL * self.radius {
            return Some(paths);
        }
        let plate = self.plate_for(treatment, reach);
        plate.paths.extend(paths.into_iter().map(|stops| Stretch { stops, has_ends: [false; 2] }));
        None
    }

    /// Gives a point a plate of its own, on which north is up.
    pub(crate) fn add_alone(&mut self, stop: ScaledVertex) {
        let paths = vec![Stretch { stops: vec![stop], has_ends: [false; 2] }];
        self.finished.push((Treatment::Lines, Plate { paths, reach: Reach::default() }));
    }

    /// Cuts a path into runs. Each goes on into the next for at least `overlap` metres, so no crack opens between them.
    pub(crate) fn add_runs(
        &mut self,
        treatment: Treatment,
        path: &[ScaledVertex],
        is_closed: bool,
        overlap: f64,
    ) {
        let (last, mut start) = (path.len().saturating_sub(1), 0);
        while start < last {
            let (mut end, mut reach) = (start, Reach::of([&path[start]]));
            while end < last && reach.radius() < RUN * self.radius {
                end += 1;
                reach = reach.with(Reach::of([&path[end]]));
            }
            let (mut stops, mut shared) = (path[start..=end].to_vec(), 0.0);
            let around = path[1..].iter().filter(|_| is_closed);
            for &next in path[end + 1..].iter().chain(around) {
                if shared >= overlap {
                    break;
                }
                shared += self.metres_between(stops[stops.len() - 1], next);
                stops.push(next);
            }
            let has_ends = [start == 0, end == last].map(|has_end| has_end && !is_closed);
            self.plate_for(treatment, Reach::of(&stops)).paths.push(Stretch { stops, has_ends });
            start = end;
        }
    }

    /// The length of a short edge, to within a hundredth.
    pub(crate) fn metres_between(&self, a: ScaledVertex, b: ScaledVertex) -> f64 {
        2.0 * Reach::of([&a, &b]).radius() * self.ellipsoid.radius
    }

    fn plate_for(&mut self, treatment: Treatment, reach: Reach) -> &mut Plate {
        let (middle, side) = (reach.middle(), CUBE * self.radius);
        let origin = *self.origin.get_or_insert(middle);
        let cube = [0, 1, 2].map(|axis| ((middle[axis] - origin[axis]) / side).round() as i64);
        let plate = self.plates.entry((treatment, cube)).or_default();
        plate.reach = plate.reach.with(reach);
        plate
    }
}
