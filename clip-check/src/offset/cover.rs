//! Compares a result with the pieces that define it.
//!
//! A point is *deep* if the pieces cover all of a small disc around it, and *far* if none comes near. No point of the
//! result's boundary may be either, which finds cracks, and samples that are either must be on the right side.

use std::cmp::Reverse;
use std::f64::consts::{PI, TAU};

use super::convex::{
    HalfPlane, Piece, Point, at_angle, distance_to_edge, edges, is_inside, length, middle, mix,
};
use super::plan::Rings;
use crate::{Fault, Guarantee, Random};

/// The most edges of a result that are looked at, and the number of samples.
const PROBES: usize = 150;

/// What this oracle's own arithmetic may be off by, as a share of the model's reach.
const NOISE: f64 = 1e-13;

pub(super) struct Cover {
    /// The pieces that must be covered, and those that may be. They differ where the definition leaves a choice.
    pub(super) must: Vec<Piece>,
    pub(super) may: Vec<Piece>,
    /// What is covered besides the pieces. Its boundary lies within them.
    pub(super) base: Box<dyn Fn(Point) -> bool>,
    /// The edges that are offset on one side only.
    pub(super) backs: Vec<[Point; 2]>,
    /// Whether the result is what is not covered.
    pub(super) is_inverted: bool,
    /// How far the result may reach beyond the pieces that may be covered.
    pub(super) flatness: f64,
}

impl Cover {
    /// The largest coordinate.
    pub(super) fn reach(&self) -> f64 {
        self.may
            .iter()
            .flat_map(|piece| piece.bounds)
            .flatten()
            .fold(10.0, |most, value| most.max(value.abs()))
    }

    pub(super) fn check(&self, result: &[Rings], rounding: f64, random: &mut Random) -> Result<(), Fault> {
        let noise = NOISE * self.reach();
        let margin = rounding + 100.0 * noise;
        let tolerance = self.flatness + margin;
        // The pieces on either side of so short an edge meet within the noise, but its back may still bound a hole,
        // unless one piece holds the point by itself.
        let is_on_short_back = |point| {
            let is_short = |edge: [Point; 2]| edge[0] != edge[1] && length(edge) < 2.0 * noise;
            self.backs.iter().any(|&edge| is_short(edge) && distance_to_edge(point, edge) <= rounding)
        };
        let holds = |piece: &Piece, point| {
            piece.sides.len() > 2 && piece.sides.iter().all(|side| side.depth(point) > margin)
        };
        let is_deep = |point| {
            self.is_deep(point, margin, noise)
                && (!is_on_short_back(point) || self.must.iter().any(|piece| holds(piece, point)))
        };
        let verdict = |point| {
            let is_near =
                (self.base)(point) || self.may.iter().any(|piece| piece.is_within(point, tolerance));
            if is_near { is_deep(point).then_some(true) } else { Some(false) }
        };

        let boundary: Vec<_> = result.iter().flatten().flat_map(|ring| edges(ring)).collect();
        let mut probes: Vec<Point> = result.iter().flatten().map(|ring| ring[0]).take(PROBES).collect();
        for at in 0..boundary.len().min(PROBES) {
            let edge = boundary[if boundary.len() > PROBES { random.below(boundary.len()) } else { at }];
            probes.extend([edge[0], mix(edge, 0.5)]);
        }
        if let Some((point, is_deep)) = probes.into_iter().find_map(|point| Some((point, verdict(point)?))) {
            let place = if is_deep { "deep within the pieces" } else { "far from all pieces" };
            return Err(Guarantee::Accurate.broken(format!("the boundary passes {point:?}, {place}")));
        }

        for _ in 0..if self.may.is_empty() { 0 } else { PROBES } {
            let corners = &self.may[random.below(self.may.len())].corners;
            if corners.is_empty() {
                continue;
            }
            let between = mix([random.pick(corners), random.pick(corners)], random.between(0.0, 1.0));
            let distance = random.pick(&[0.0, 2.0 * tolerance, 0.1, 1.0]);
            let point = at_angle(between, distance, random.between(0.0, TAU));
            let is_kept = is_inside(result.iter().flatten(), point);
            if verdict(point).is_some_and(|is_deep| is_kept != (is_deep != self.is_inverted)) {
                return Err(Guarantee::Accurate.broken(format!("{point:?} is on the wrong side")));
            }
        }
        Ok(())
    }

    /// Takes each piece away from a polygon around the disc. A piece counts as smaller by `margin`, except at its seams,
    /// since rounding may part two that only happen to meet.
    fn is_deep(&self, point: Point, margin: f64, noise: f64) -> bool {
        const SIDES: u8 = 12;
        let radius = margin / (PI / f64::from(SIDES)).cos();
        let mut bare: Vec<Vec<Point>> = vec![
            (0..SIDES).map(|at| at_angle(point, radius, TAU * f64::from(at) / f64::from(SIDES))).collect(),
        ];
        let mut near: Vec<&Piece> = self
            .must
            .iter()
            .filter(|piece| piece.sides.len() > 2 && piece.may_be_within(point, radius))
            .collect();
        let level = |is_seam| if is_seam { -noise } else { margin };
        let covers =
            |piece: &Piece, point| piece.sides.iter().all(|side| side.depth(point) > level(side.is_seam));
        // Most points of a boundary are settled by a bare corner.
        if bare[0]
            .iter()
            .any(|&corner| !near.iter().any(|piece| covers(piece, corner)) && !(self.base)(corner))
        {
            return false;
        }
        // The cells are cut by one piece after another, and those that it covers are dropped.
        near.sort_by_key(|piece| Reverse(bare[0].iter().filter(|&&corner| covers(piece, corner)).count()));
        for piece in &near {
            for mut cell in std::mem::take(&mut bare) {
                let reaches = |cell: &[Point], side: &HalfPlane, sign: f64| {
                    cell.iter().any(|&corner| sign * (side.depth(corner) - level(side.is_seam)) > noise / 8.0)
                };
                if !piece.sides.iter().all(|side| reaches(&cell, side, 1.0)) {
                    bare.push(cell);
                    continue;
                }
                let (whole, before) = (cell.clone(), bare.len());
                for side in &piece.sides {
                    if reaches(&cell, side, -1.0) {
                        let [inner, outer] = side.split(&cell, level(side.is_seam));
                        bare.push(outer);
                        cell = inner;
                    }
                }
                if cell.is_empty() {
                    bare.truncate(before);
                    bare.push(whole);
                }
            }
        }
        // The base ends only within pieces, so it covers all or none of a cell that they keep clear of.
        let is_clear = |cell: &[Point], piece: &Piece| {
            piece.sides.iter().any(|side| cell.iter().all(|&corner| side.depth(corner) < 0.0))
        };
        bare.iter().all(|cell| (self.base)(middle(cell)) && near.iter().all(|piece| is_clear(cell, piece)))
    }
}
