//! Divides rings into borders, so that what several rings share is there once.
//!
//! ```text
//!   ┌─────────●─────────┐     Two junctions (●) and three borders: the outline
//!   │    A     ╲   B    │     of A, the outline of B, and the one between them.
//!   └───────────●───────┘
//! ```
//!
//! A *junction* is a vertex whose two neighbours are not the same in all rings that pass through it. A *border* runs
//! from one junction to the next, or all round a ring that has none. The ends of a line are junctions, and so is a
//! vertex at which it turns back.

use std::cmp::Ordering;
use std::ops::Range;

use clip_core::{Kernel, Point};
use rustc_hash::FxHashMap;

use crate::point_key::point_key;

/// The number of a point. Equal points have one number.
pub(super) type PointId = u32;

/// A simple, open ring of a valid feature, or else a line.
pub(super) struct FeatureRing<'a, S> {
    /// A line has none, so that it is never tangled and keeps clear of all others.
    pub(super) feature: Option<usize>,
    /// Whether the feature has other rings. Anything may touch a line.
    pub(super) has_siblings: bool,
    pub(super) points: &'a [Point<S>],
}

pub(super) struct Border {
    /// Its vertices in [`Borders::path`], with both ends. A closed border ends with its first.
    pub(super) range: Range<usize>,
    /// Its feature, unless it has several.
    pub(super) only_feature: Option<usize>,
    /// Whether one of its features has other rings, which may touch it.
    pub(super) has_siblings: bool,
    /// Whether it is a whole ring with no junction.
    pub(super) is_free: bool,
}

pub(super) struct Borders<'a, S> {
    /// The point of each vertex.
    pub(super) points: Vec<&'a Point<S>>,
    /// The vertex of each point of each ring.
    pub(super) of_rings: Vec<PointId>,
    /// The vertices of one border after another.
    pub(super) path: Vec<PointId>,
    pub(super) list: Vec<Border>,
}

/// Two vertices, in an order that does not depend on which comes first.
pub(super) fn pair(a: PointId, b: PointId) -> [PointId; 2] {
    [a.min(b), a.max(b)]
}

impl<'a, S: PartialOrd> Borders<'a, S> {
    pub(super) fn new<K: Kernel<Scalar = S>>(kernel: &K, rings: &[FeatureRing<'a, S>]) -> Self {
        let (points, of_rings) = number(kernel, rings.iter().flat_map(|ring| ring.points).collect());
        let numbered = rings.iter().scan(&of_rings[..], |rest, ring| rest.split_off(..ring.points.len()));
        let is_junction =
            junctions(numbered.clone().zip(rings.iter().map(|ring| ring.feature.is_none())), points.len());

        let (mut path, mut list) = (Vec::new(), Vec::<Border>::new());
        // A border is known by any inner vertex or, if it has none, by its ends.
        let (mut by_vertex, mut by_ends) = (vec![None::<u32>; points.len()], FxHashMap::default());
        let mut closed = Vec::new();
        for (ring, vertices) in rings.iter().zip(numbered) {
            let junction = vertices.iter().position(|&vertex| is_junction[vertex as usize]);
            let start = junction.unwrap_or_else(|| far_corner(kernel, ring.points));
            closed.clear();
            closed.extend(
                vertices[start..].iter().chain(ring.feature.map_or(&[][..], |_| &vertices[..=start])),
            );
            let mut from = 0;
            for to in (1..closed.len()).filter(|&to| to == vertices.len() || is_junction[closed[to] as usize])
            {
                let (run, new) = (&closed[std::mem::replace(&mut from, to)..=to], list.len() as u32);
                let known = match *run {
                    [a, b] => *by_ends.entry(pair(a, b)).or_insert(new),
                    _ => by_vertex[run[1] as usize].unwrap_or(new),
                };
                if known != new {
                    list[known as usize].only_feature = None;
                    list[known as usize].has_siblings |= ring.has_siblings;
                    continue;
                }
                run.iter().for_each(|&vertex| by_vertex[vertex as usize] = Some(new));
                let range = path.len()..path.len() + run.len();
                let (only_feature, is_free) = (ring.feature, junction.is_none());
                list.push(Border { range, only_feature, has_siblings: ring.has_siblings, is_free });
                path.extend(run);
            }
        }
        Self { points, of_rings, path, list }
    }

    pub(super) fn vertices(&self, border: &Border) -> &[PointId] {
        &self.path[border.range.clone()]
    }

    pub(super) fn point(&self, vertex: PointId) -> &'a Point<S> {
        self.points[vertex as usize]
    }
}

/// The different points in the order that they first come, and the number among those of each given one.
fn number<'a, K: Kernel>(
    kernel: &K,
    given: Vec<&'a Point<K::Scalar>>,
) -> (Vec<&'a Point<K::Scalar>>, Vec<PointId>) {
    // Equal points have equal keys. Sorting, unlike hashing, is also quick if many different ones have.
    let mut sorted: Vec<(u64, u32)> = given.iter().map(|point| point_key(kernel, point)).zip(0..).collect();
    sorted.sort_unstable_by_key(|&(key, _)| key);
    let mut numbers = vec![0; given.len()];
    for alike in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
        let order = |a: &(u64, u32), b: &(u64, u32)| {
            given[a.1 as usize].partial_cmp(given[b.1 as usize]).unwrap_or(Ordering::Equal)
        };
        clip_index::sort_by(alike, |a, b| order(a, b).then(a.1.cmp(&b.1)));
        for equal in alike.chunk_by(|a, b| order(a, b).is_eq()) {
            equal.iter().for_each(|&(_, at)| numbers[at as usize] = equal[0].1);
        }
    }
    // So far, each has the position of the first that is equal to it.
    let mut points = Vec::new();
    for (at, point) in given.into_iter().enumerate() {
        let first = numbers[at] as usize;
        numbers[at] = if first == at { points.len() as PointId } else { numbers[first] };
        points.extend((first == at).then_some(point));
    }
    (points, numbers)
}

/// Each of the rings comes with whether it is a line.
fn junctions<'a>(rings: impl Iterator<Item = (&'a [PointId], bool)>, count: usize) -> Vec<bool> {
    let (mut neighbours, mut is_junction) = (vec![None; count], vec![false; count]);
    for (ring, is_line) in rings {
        let mut before = ring[ring.len() - 1];
        [ring[0], before].into_iter().for_each(|end| is_junction[end as usize] |= is_line);
        for (at, &vertex) in ring.iter().enumerate() {
            let own = pair(before, *ring.get(at + 1).unwrap_or(&ring[0]));
            is_junction[vertex as usize] |=
                *neighbours[vertex as usize].get_or_insert(own) != own || own[0] == own[1];
            before = vertex;
        }
    }
    is_junction
}

/// The position of the point furthest from the first. That is a corner at any tolerance, and so a good place to start.
fn far_corner<K: Kernel>(kernel: &K, ring: &[Point<K::Scalar>]) -> usize {
    let distance = |point: &Point<K::Scalar>| {
        let [x, y] = [0, 1].map(|axis| kernel.to_f64(&point[axis]) - kernel.to_f64(&ring[0][axis]));
        x * x + y * y
    };
    ring.iter().map(distance).enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at)
}
