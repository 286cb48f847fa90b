//! Finds where two areas may meet in a line or a point alone.
//!
//! Where just one edge of each crosses the other, areas that have the point also share a sector around it. So it takes a
//! vertex on an edge, or three edges through one crossing. Most pairs of areas have neither, and nothing is walked.

use std::cmp::Ordering;
use std::ops::Range;

use clip_core::{Crossing, Engine, Error, Intersection, Kernel, Point, Segment, Shape};
use clip_index::{Bounds, EdgeTree, Run, sort_by};

use super::Mixed;
use super::side::MixedSide;
use super::walk::SideEdge;
use crate::EDGES_PER_CHECK;
use crate::overlay::meetings::Meetings;
use crate::store::shadow;

/// Shapes with no more pairs of edges than this are compared with no index.
const FEW_PAIRS: usize = 4096;

/// Collects the numbers of the pairs of edges at which two areas may touch.
struct Suspects<'a, K: Kernel> {
    kernel: &'a K,
    touched: Vec<u32>,
    crossings: Vec<(Crossing<'a, K::Scalar>, u32)>,
    /// Whether the numbers are those of different second areas, whose crossings may coincide to no effect.
    are_areas: bool,
}

impl<'a, K: Kernel> Suspects<'a, K> {
    fn new(kernel: &'a K) -> Self {
        Self { kernel, touched: Vec::new(), crossings: Vec::new(), are_areas: false }
    }

    fn compare(
        &mut self,
        number: &dyn Fn() -> u32,
        own: Segment<'a, K::Scalar>,
        other: Segment<'a, K::Scalar>,
    ) {
        if own[0] != own[1] && other[0] != other[1] {
            match self.kernel.intersection(own, other) {
                Intersection::None => {}
                Intersection::Crossing(at) => self.crossings.push((at, number())),
                _ => self.touched.push(number()),
            }
        }
    }

    fn finish(self) -> Vec<u32> {
        let Self { kernel, mut touched, mut crossings, are_areas } = self;
        let order = |a: &(_, u32), b: &(_, u32)| {
            let by_area = if are_areas { a.1.cmp(&b.1) } else { Ordering::Equal };
            by_area.then_with(|| kernel.compare_crossings(&a.0, &b.0))
        };
        sort_by(&mut crossings, order);
        let repeated = crossings.windows(2).filter(|own| order(&own[0], &own[1]).is_eq());
        touched.extend(repeated.map(|own| own[0].1));
        touched
    }
}

/// Whether two shapes are small, and certainly meet in nothing but their common area.
pub(super) fn are_clear<K: Kernel>(kernel: &K, [a, b]: [&Shape<K::Scalar>; 2]) -> bool {
    fn edges<S>(shape: &Shape<S>) -> impl Iterator<Item = Segment<'_, S>> {
        shape
            .polygons()
            .flatten()
            .flat_map(|ring| (0..ring.len()).map(move |at| [&ring[at], ring.get(at + 1).unwrap_or(&ring[0])]))
    }
    if a.vertex_count().saturating_mul(b.vertex_count()) > FEW_PAIRS {
        return false;
    }
    let bounds = |ends: Segment<'_, K::Scalar>| Bounds::around(ends.map(|end| shadow(kernel, end)));
    let (others, mut suspects) =
        (Vec::from_iter(edges(b).map(|other| (bounds(other), other))), Suspects::new(kernel));
    for own in edges(a) {
        let around = bounds(own);
        others
            .iter()
            .filter(|other| !around.misses(other.0))
            .for_each(|other| suspects.compare(&|| 0, own, other.1));
    }
    suspects.finish().is_empty()
}

/// Edges of the first side's rings. One of them passes through each point where the areas only touch.
pub(super) fn suspects<K: Kernel>(
    engine: &Engine<K>,
    sides: [&MixedSide<'_, K>; 2],
) -> Result<Vec<SideEdge>, Error> {
    let (kernel, window) = (engine.kernel(), sides[0].rings.bounds.common(sides[1].rings.bounds));
    if sides[0].rings.bounds.misses(sides[1].rings.bounds) {
        return Ok(Vec::new());
    }
    // The points of both sides within the window, and their runs, each with its first edge.
    let (mut points, mut near) = (Vec::<&Point<K::Scalar>>::new(), Vec::new());
    let [own, other] = [0, 1].map(|side| {
        let mut runs = Vec::<(Run, SideEdge)>::new();
        sides[side].rings_near(&window, &mut near);
        for &ring in &near {
            sides[side].store.runs_near(ring, &window, &mut |first, run| {
                let edge = SideEdge { is_ring: true, side, path: ring as u32, at: first as u32 };
                match runs.last_mut() {
                    Some((last, start)) if SideEdge { at: start.at + last.edges, ..*start } == edge => {
                        points.extend(&run[1..]);
                        *last = Run::starting_at(last.first as usize..points.len() - 1);
                    }
                    _ => {
                        runs.push((Run::starting_at(points.len()..points.len() + run.len() - 1), edge));
                        points.extend(run);
                    }
                }
            });
        }
        runs
    });
    let shadows = |at: u32| shadow(kernel, points[at as usize]);
    let (tree, mut suspects) =
        (EdgeTree::new(&shadows, other.iter().map(|own| own.0)), Suspects::new(kernel));
    for run in own.iter().flat_map(|own| own.0.parts(EDGES_PER_CHECK)) {
        engine.report(0.0)?;
        let is_beyond_limit = tree.any_pair(&shadows, run, &mut |a, b| {
            suspects.compare(&|| a[0], a.map(|at| points[at as usize]), b.map(|at| points[at as usize]));
            suspects.crossings.len() as u64 > engine.max_crossings()
        });
        if is_beyond_limit {
            return Err(Error::too_many_crossings(engine.max_crossings()));
        }
    }
    let edge = |number: u32| {
        let (run, first) = own[own.partition_point(|own| own.0.first <= number) - 1];
        SideEdge { at: first.at + number - run.first, ..first }
    };
    Ok(suspects.finish().into_iter().map(edge).collect())
}

/// The pairs of a feature of each layer whose areas may touch.
pub(super) fn suspect_pairs<K: Kernel + Clone>(
    engine: &Engine<K>,
    layers: [&[Mixed<K::Scalar>]; 2],
) -> Result<Vec<[usize; 2]>, Error> {
    if !layers.iter().all(|layer| layer.iter().any(Mixed::has_area)) {
        return Ok(Vec::new());
    }
    let engine = engine.for_step(0.0, 0.0);
    let all = Meetings::new(&engine, layers.map(|layer| layer.iter().map(Mixed::area)))?;
    let tree = all.tree();
    let fill = |engine: &Engine<K>, features: Range<usize>, found: &mut Vec<[usize; 2]>| {
        for feature in features {
            let mut suspects = Suspects { are_areas: true, ..Suspects::new(engine.kernel()) };
            for run in all.runs(feature..feature + 1).flat_map(|ring| ring.parts(EDGES_PER_CHECK)) {
                engine.report(0.0)?;
                tree.any_pair(&all, run, &mut |own, other| {
                    suspects.compare(
                        &|| (all.feature_of(other) - all.first_count) as u32,
                        all.segment(own),
                        all.segment(other),
                    );
                    false
                });
            }
            let mut others = suspects.finish();
            others.sort_unstable();
            others.dedup();
            found.extend(others.into_iter().map(|other| [feature, other as usize]));
        }
        Ok(())
    };
    engine.in_shares(all.first_count, fill, Vec::append)
}
