//! Draws the inside of a curve that bends more tightly than the distance, with no spokes.
//!
//! The bands of its chords would all cross each other near the centre of the bend. What they stand for is the *fan* that
//! the curve's normal sweeps. Along each edge, the normals at its ends bound a *near* triangle up to where they cross,
//! and a *far* one beyond. The triangles of each kind abut, so that one ring winds around them all.
//!
//! ```text
//!     a-------b      the edge
//!      \ near/
//!        \ /
//!         x
//!        / \
//!      / far \
//!     '-.___.-'      the front runs backwards
//! ```
//!
//! The edges of a fan get no band, except its first and its last, by which it overlaps the rest of the front.

use clip_core::Error;

use crate::circuit::{CircuitStation, FrontCircuit, StationRole};
use crate::joins::{Turn, within_arc};
use crate::outline::Front;
use crate::trace::{FrontTracer, Shifted};
use crate::vector::Vector;

/// A bend with fewer edges whose normals cross is left to the spokes.
const FEWEST: usize = 8;

/// One edge of a bend.
struct Blade {
    /// Where it starts and ends.
    sites: [usize; 2],
    step: Vector,
    normals: [Vector; 2],
    /// Where those cross, if that is within the radius.
    crossing: Option<Shifted>,
}

/// Gives `add` the rings of a circuit's fans, and makes their legs bare.
///
/// A line has bands on its other side too. Its fans reach into those, since a crowd rounds them apart.
pub(crate) fn draw_fans(
    circuit: &mut FrontCircuit<'_>,
    is_line: bool,
    tracer: &mut FrontTracer<'_>,
    add: &mut dyn FnMut(&Front<Shifted>) -> Result<(), Error>,
) -> Result<(), Error> {
    let (stations, mut start) = (&mut circuit.stations, 1);
    while start < stations.len() && !tracer.is_spent() {
        let radius = stations[start].radius;
        let bend = blades(&stations[start - 1..]);
        if bend.iter().filter(|blade| blade.crossing.is_some()).count() >= FEWEST {
            circuit.sites.check()?;
            stations[start + 1..start + bend.len() - 1]
                .iter_mut()
                .for_each(|station| station.leg.is_bare = true);
            add(&near_ring(&bend, radius, if is_line { radius / 2.0 } else { 0.0 }))?;
            for tight in bend.split(|blade| blade.crossing.is_none()).filter(|tight| !tight.is_empty()) {
                add(&far_ring(tight, radius, tracer))?;
            }
        }
        start += bend.len() + 1;
    }
    Ok(())
}

/// The edges from the second station on, for as long as the curve turns gently to the right at both their ends.
fn blades(stations: &[CircuitStation]) -> Vec<Blade> {
    let normal = |pair: &[CircuitStation]| {
        let (before, after) = (pair[0].leg, pair[1].leg);
        let turn = Turn::new(before.heading, after.heading);
        // The shorter chord is the nearer to the tangent. These weights are right for a circle.
        let share = before.length / (before.length + after.length);
        (pair[1].role == StationRole::Smooth && turn.sin < 0.0 && turn.cos > 0.5)
            .then(|| (before.heading * (1.0 - share) + after.heading * share).polar().0.right())
    };
    let mut normals = stations.windows(2).map_while(normal);
    let Some(mut before) = normals.next() else { return Vec::new() };
    let blade = |(after, ends): (Vector, &[CircuitStation])| {
        let CircuitStation { point, radius, leg, .. } = ends[0];
        let (normals, step) = ([std::mem::replace(&mut before, after), after], leg.heading * leg.length);
        let depths = [1, 0].map(|other| step.cross(normals[other]) / normals[0].cross(normals[1]));
        let crosses = depths.iter().all(|depth| (0.0..radius).contains(depth));
        let crossing = crosses.then(|| Shifted(point, normals[0] * depths[0]));
        Blade { sites: [point, ends[1].point], step, normals, crossing }
    };
    normals.zip(stations[1..].windows(2)).map(blade).collect()
}

impl Blade {
    /// The point so far along the normal at its start (0) or its end (1).
    fn at(&self, end: usize, depth: f64) -> Shifted {
        Shifted(self.sites[end], self.normals[end] * depth)
    }
}

/// Out through the crossings, or the tips of normals that do not cross, and back so far `behind` the edges.
fn near_ring(bend: &[Blade], radius: f64, behind: f64) -> Front<Shifted> {
    let mut ring = Front::default();
    for blade in bend {
        match blade.crossing {
            Some(crossing) => ring.push(crossing),
            None => [0, 1].into_iter().for_each(|end| ring.push(blade.at(end, radius))),
        }
    }
    ring.push(bend[bend.len() - 1].at(1, -behind));
    bend.iter().rev().for_each(|blade| ring.push(blade.at(0, -behind)));
    ring
}

/// Out through the crossings, and back along the tips of the normals.
fn far_ring(tight: &[Blade], radius: f64, tracer: &mut FrontTracer<'_>) -> Front<Shifted> {
    let mut ring = Front::default();
    tight.iter().filter_map(|blade| blade.crossing).for_each(|crossing| ring.push(crossing));
    for blade in tight.iter().rev() {
        ring.push(blade.at(1, radius));
        let angle = Turn::new(blade.normals[1], blade.normals[0]).angle();
        let pieces = (angle / tracer.step_for(radius)).ceil();
        if tracer.admit(pieces) {
            for (normal, piece) in within_arc(blade.normals[1], angle, pieces as usize).zip(1..) {
                ring.push(Shifted(
                    blade.sites[1],
                    normal * radius - blade.step * (f64::from(piece) / pieces),
                ));
            }
        }
    }
    ring.push(tight[0].at(0, radius));
    ring
}
