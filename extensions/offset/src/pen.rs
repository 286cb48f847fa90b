//! Draws the outline of a Minkowski sum with a convex polygon, the *pen*.
//!
//! The pieces are those of an offset. Each edge is shifted by the pen's vertex that is furthest to its right, and a wedge
//! follows the pen's edges from one such vertex to the next. Spokes meet at a point inside the pen.

use clip_core::{Error, FillRule, Kernel, Orientation, Point, Ratio, Segment};

use crate::circuit::{CircuitStation, FrontCircuit, LineSides};
use crate::outline::{Back, Front, RawOutline};
use crate::paths::Polylines;
use crate::space::Space;

pub(crate) struct ConvexPen<'a, W: Kernel> {
    space: &'a Space<W>,
    /// Counter-clockwise from the lowest, so that the headings of the edges rise from east through one full turn.
    vertices: Vec<Point<W::Scalar>>,
    inside: Point<W::Scalar>,
    reach: f64,
    /// Whether it is turned by half a turn and draws on what is outside the paths, which gives a difference.
    erodes: bool,
}

impl<'a, W: Kernel> ConvexPen<'a, W> {
    /// The ring must be convex and counter-clockwise, with no collinear vertices.
    pub(crate) fn new(
        space: &'a Space<W>,
        mut vertices: Vec<Point<W::Scalar>>,
        erodes: bool,
    ) -> Result<Self, Error> {
        let count = vertices.len();
        let lowest =
            (1..count).fold(0, |low, at| if rises([&vertices[at], &vertices[low]]) { at } else { low });
        vertices.rotate_left(lowest);
        let mean = |axis: usize| {
            let shares = [0, 0, count / 3, 2 * count / 3].map(|at| space.ratio(&vertices[at][axis]));
            shares.into_iter().fold(Ratio::from(0), |sum, share| sum + share).times_power_of_two(-2)
        };
        let (inside, reach) = (space.nearest([mean(0), mean(1)])?, space.bounds(&vertices).magnitude());
        Ok(Self { space, vertices, inside, reach, erodes })
    }

    pub(crate) fn draw(
        &self,
        paths: &Polylines<W::Scalar>,
        is_crowded: bool,
    ) -> Result<RawOutline<W::Scalar>, Error> {
        let mut outline =
            RawOutline::new(if self.erodes { FillRule::Negative } else { FillRule::Positive }, is_crowded);
        let sites = (self.space, &paths.points[..]);
        let (mut circuit, mut front) = (FrontCircuit::new(&sites, &[], 0.0), Front::default());
        for path in paths.paths.iter().filter(|path| path.kind.is_ring() || !self.erodes) {
            circuit.load(path, path.points.clone(), false);
            front.clear(circuit.stations.len());
            if let [only] = &circuit.stations[..] {
                for vertex in &self.vertices {
                    front.push(self.place(&paths.points[only.point], vertex)?);
                }
            } else if path.kind.is_ring() {
                circuit.go_round(self.erodes, true);
                self.trace(paths, &circuit.stations, &mut front)?;
            } else {
                circuit.go_out_and_back(path.kind, Default::default(), LineSides::BOTH);
                self.trace(paths, &circuit.stations, &mut front)?;
            }
            let back = if path.kind.is_ring() { Back::Region(self.reach) } else { Back::Itself };
            outline.add(&front, back, |point| Ok(point.clone()))?;
        }
        Ok(outline)
    }

    fn trace(
        &self,
        paths: &Polylines<W::Scalar>,
        stations: &[CircuitStation],
        front: &mut Front<Point<W::Scalar>>,
    ) -> Result<(), Error> {
        let space = self.space;
        let point = |at: usize| &paths.points[stations[at % stations.len()].point];
        let mut from = self.furthest_right([point(stations.len() - 1), point(0)]);
        for (at, station) in stations.iter().enumerate() {
            space.check()?;
            let (previous, vertex, next) = (point(at + stations.len() - 1), point(at), point(at + 1));
            let (to, first) = (self.furthest_right([vertex, next]), front.len());
            let base = self.place(vertex, &self.inside)?;
            if from != to && space.kernel().orientation(previous, vertex, next) == Orientation::Clockwise {
                front.push(self.place(vertex, &self.vertices[from])?);
                front.push(base.clone());
            } else if from != to {
                // The front would go straight on through a first vertex whose edge is parallel.
                let skipped =
                    usize::from(space.compare_headings([self.edge(from), [previous, vertex]]).is_eq());
                let count = self.vertices.len();
                for step in skipped..(to + count - from) % count {
                    front.push(self.place(vertex, &self.vertices[(from + step) % count])?);
                }
            }
            front.push(self.place(vertex, &self.vertices[to])?);
            front.add_rib(base, first, station.leg.length, space.cell(vertex, self.reach));
            from = to;
        }
        Ok(())
    }

    fn place(&self, at: &Point<W::Scalar>, own: &Point<W::Scalar>) -> Result<Point<W::Scalar>, Error> {
        self.space.sum(at, own, self.erodes)
    }

    fn edge(&self, from: usize) -> Segment<'_, W::Scalar> {
        [&self.vertices[from], &self.vertices[(from + 1) % self.vertices.len()]]
    }

    /// The vertex that starts the first edge whose heading is not before that of `edge`.
    fn furthest_right(&self, edge: Segment<'_, W::Scalar>) -> usize {
        let edge = if self.erodes { [edge[1], edge[0]] } else { edge };
        let is_before = |own: Segment<'_, W::Scalar>| match (rises(own), rises(edge)) {
            (own_rises, other_rises) if own_rises != other_rises => own_rises,
            _ => self.space.compare_headings([own, edge]).is_gt(),
        };
        let (mut low, mut high) = (0, self.vertices.len());
        while low < high {
            let middle = (low + high) / 2;
            (low, high) = if is_before(self.edge(middle)) { (middle + 1, high) } else { (low, middle) };
        }
        low % self.vertices.len()
    }
}

/// Whether an edge heads up or due east.
fn rises<S: PartialOrd>([from, to]: Segment<'_, S>) -> bool {
    (&from[1], &from[0]) < (&to[1], &to[0])
}
