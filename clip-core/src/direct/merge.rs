//! Takes the small clusters of a large input down the direct path, and puts their polygons among those of the sweep.
//!
//! Within a cluster's boxes no other ring winds, so its result is its own. It keeps clear of all else at the scale of
//! the whole input, so rounding has nothing to do with it. Only the order is left to settle: that of the lowest points
//! before rounding.

use std::cmp::Ordering;
use std::iter::StepBy;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use clip_index::Bounds;

use super::clusters::{ClusterGrid, RingClusters};
use super::corners::TrueVertex;
use super::{Direct, MOST_POINTS, MOST_RINGS, is_small};
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::input::{Input, LentRing};
use crate::kernel::{are_finite, compare, shadow_of};
use crate::labels::Class;
use crate::polygons::Polygons;
use crate::rounding::Scale;
use crate::sections::{Mark, Outline};
use crate::{Crossing, Kernel, MAX_VERTICES, Operation, Point, Segment, parallel};

/// Clusters are looked for among this many rings or more, if those have at most so many points on average.
const MANY_RINGS: usize = 256;
const FEW_POINTS: usize = MOST_POINTS / 4;
/// Boxes are widened by the clearance for coordinates this many times as large as those of the sample.
const HEADROOM: f64 = 16.0;
/// So many places are tried first. If too few rings are done with there, all is left to the sweep.
const TRIALS: usize = 128;
/// Merging costs a copy of the sweep's result, so one ring in so many must be done with.
const WORTH_MERGING: usize = 3;
/// The rings are taken from the lowest up, which is all over the memory. So many are fetched at a time.
const READ_AHEAD: usize = 32;
/// A thread tells the others of its crossings in steps of so many.
const CROSSINGS_PER_REPORT: u64 = 4096;

/// Some polygons, with the edges of each lowest point that has moved.
struct PolygonBatch<S> {
    polygons: Polygons<S>,
    /// In the order of the polygons.
    moved: Vec<(usize, [[Point<S>; 2]; 2])>,
    /// Whether any point has.
    has_moved: bool,
}

/// The results of some clusters.
pub(crate) struct Solved<S> {
    batches: Vec<PolygonBatch<S>>,
    crossings: u64,
    /// The largest coordinate of the whole input.
    pub(crate) magnitude: f64,
}

/// The rings of an input or of a loan, which need not have been checked.
pub(crate) struct RingList<'a, S> {
    pub(crate) ring: &'a (dyn Fn(usize) -> LentRing<'a, S> + Sync),
    pub(crate) count: usize,
    pub(crate) points: usize,
    pub(crate) source_of_part: &'a [u32],
}

/// Solves the clusters that it can, if that is worth it. Also says for each ring whether it is done with.
#[inline]
pub(crate) fn solve_clusters<K: Kernel>(
    kernel: &K,
    operation: Operation,
    rings: &RingList<'_, K::Scalar>,
    settings: &Settings,
) -> Option<(Solved<K::Scalar>, Vec<bool>)> {
    let may_pay =
        rings.count >= MANY_RINGS && rings.points / FEW_POINTS <= rings.count && settings.goes_direct();
    ((may_pay || settings.forces_loans())
        && rings.points.max(rings.count) <= MAX_VERTICES
        && kernel.epsilon().is_none())
    .then_some(())?;
    let (clusters, magnitude) = find_clusters(kernel, rings, settings)?;
    let job = ClusterJob { kernel, operation, rings, clusters: &clusters, magnitude, settings };
    let pays = |done: usize, all: usize| done >= all / WORTH_MERGING || settings.forces_loans();
    let trials = (0..rings.count).step_by((rings.count / TRIALS) | 1);
    (rings.count < 8 * TRIALS || pays(job.solve(trials.clone(), &0.into())?.1.len(), trials.len()))
        .then_some(())?;

    let (crossings, threads) = (AtomicU64::new(0), settings.shares(rings.points));
    let shares = parallel::in_parts(rings.count, threads, |places| job.solve(places.step_by(1), &crossings));
    let mut solved = Solved { batches: Vec::new(), crossings: crossings.into_inner(), magnitude };
    let (mut is_done, mut count) = (vec![false; rings.count], 0);
    for share in shares {
        let (batch, done) = share?;
        solved.batches.push(batch);
        done.iter().for_each(|&ring| is_done[ring as usize] = true);
        count += done.len();
    }
    pays(count, rings.count).then_some((solved, is_done))
}

/// The clusters and the largest coordinate, unless the rings overlap too much or have a fault.
#[inline(never)]
fn find_clusters<K: Kernel>(
    kernel: &K,
    rings: &RingList<'_, K::Scalar>,
    settings: &Settings,
) -> Option<(RingClusters, f64)> {
    let bounds = |ring: usize| {
        let points = (rings.ring)(ring).points;
        are_finite(kernel, points)
            .then(|| Bounds::around(points.iter().map(|point| shadow_of(kernel, point))))
    };
    let touch = |a: usize, b: usize| {
        let (a, b) = ((rings.ring)(a).points, (rings.ring)(b).points);
        is_small(2, a.len() + b.len()) && a.iter().any(|point| b.contains(point))
    };
    let grid = ClusterGrid::new(rings.count, &bounds, &touch, settings.forces_loans())?;
    let (margin, threads) =
        (Scale::new(kernel, HEADROOM * grid.magnitude).clearance(), settings.shares(rings.points));
    let (mut cells, share) = (vec![[[0; 2]; 2]; rings.count], rings.count.div_ceil(threads));
    let boxes =
        parallel::map(threads, (0..).step_by(share).zip(cells.chunks_mut(share)), |(first, cells)| {
            (first..).zip(cells).try_fold(Bounds::NOWHERE, |all, (ring, cells)| {
                let own = bounds(ring)?;
                *cells = grid.cells(own.widened(margin));
                Some(all.with(own))
            })
        });
    let magnitude = boxes.into_iter().try_fold(0.0, |most, own| Some(own?.magnitude().max(most)))?;
    (Scale::new(kernel, magnitude).clearance() <= margin)
        .then(|| Some((grid.clusters(&cells)?, magnitude)))?
}

struct ClusterJob<'a, 'r, K: Kernel> {
    kernel: &'a K,
    operation: Operation,
    rings: &'a RingList<'r, K::Scalar>,
    clusters: &'a RingClusters,
    magnitude: f64,
    settings: &'a Settings,
}

impl<K: Kernel> ClusterJob<'_, '_, K> {
    /// Solves the clusters that begin at some places, and lists their rings. It adds to the `crossings` of all threads,
    /// and gives up if the job is cancelled or those near the limit. Only the sweep refuses a job in little memory.
    fn solve(
        &self,
        places: StepBy<Range<usize>>,
        crossings: &AtomicU64,
    ) -> Option<(PolygonBatch<K::Scalar>, Vec<u32>)> {
        let (mut direct, mut input, mut done) =
            (Direct::default(), Input::new(), Vec::with_capacity(places.len()));
        let mut batch = PolygonBatch { polygons: Polygons::default(), moved: Vec::new(), has_moved: false };
        let (&Self { kernel, operation, magnitude, settings, .. }, mut unreported) = (self, 0);
        let report =
            |own: u64| (crossings.fetch_add(own, Relaxed) + own <= settings.max_crossings / 4).then_some(());
        for place in places {
            if place % READ_AHEAD == 0 {
                self.read_ahead(place + READ_AHEAD);
            }
            let (first, polygons) = (done.len(), batch.polygons.len());
            done.extend(self.clusters.at(place).take(MOST_RINGS + 1));
            if done.len() == first
                || !self.copy(&mut done[first..], &mut input)
                || direct
                    .apply(kernel, operation, &mut input, (magnitude, u64::MAX), &mut batch.polygons)
                    .is_none()
            {
                done.truncate(first);
                continue;
            }
            if direct.has_moved() {
                batch.has_moved = true;
                for (polygon, node) in (polygons..).zip(direct.walks.lowest_nodes()) {
                    batch.moved.extend(
                        direct.sketch.moved_from(&input.points, node).map(|edges| (polygon, owned(edges))),
                    );
                }
            }
            settings.check().ok()?;
            unreported += direct.sketch.crossings.len() as u64;
            if unreported >= CROSSINGS_PER_REPORT {
                report(std::mem::take(&mut unreported))?;
            }
        }
        report(unreported).map(|()| (batch, done))
    }

    /// Fetches the rings at some places into the cache. One loop over them waits for many at once.
    fn read_ahead(&self, first: usize) {
        let mut starts = [None; READ_AHEAD];
        for (start, &ring) in starts.iter_mut().zip(self.clusters.rings.get(first..).unwrap_or_default()) {
            *start = (self.rings.ring)(ring as usize).points.first();
        }
        std::hint::black_box(
            starts.iter().flatten().map(|point| shadow_of(self.kernel, point)[0]).sum::<f64>(),
        );
    }

    /// Makes an input of a cluster, if it is small.
    #[inline]
    fn copy(&self, cluster: &mut [u32], input: &mut Input<K::Scalar>) -> bool {
        cluster.sort_unstable();
        input.clear();
        let mut open_part = None;
        for ring in cluster.iter().map(|&ring| (self.rings.ring)(ring as usize)) {
            if !is_small(cluster.len(), input.points.len() + ring.points.len() + 1) {
                return false;
            }
            if open_part.replace(ring.part) != Some(ring.part) {
                input.sources = self.rings.source_of_part[ring.part.number()] as usize + 1;
                input.pool(ring.part.rule());
            }
            input.ring(ring.points.iter().cloned());
        }
        true
    }
}

impl<S: Clone + PartialOrd + Send + Sync> Solved<S> {
    /// Puts the polygons among those that a sweep has made of `edges`, which have their marks.
    pub(crate) fn merge_into<K: Kernel<Scalar = S>>(
        mut self,
        outline: &mut Outline<S>,
        edges: &Edges<'_, K>,
    ) {
        let (kernel, marks) = (edges.kernel, std::mem::take(&mut outline.marks));
        let polygons = std::mem::take(&mut outline.polygons);
        let moved = (0..polygons.len()).filter_map(|polygon| {
            let shell = polygons.points_of_ring(polygons.rings_of(polygon).start);
            let [leaving, arriving] =
                [shell.start, shell.end - 1].map(|at| edges.segment(edges.edge(marks[at].edge)));
            let crossing = marks[shell.start].moved().then(|| Crossing::new(kernel, leaving, arriving))??;
            Some((polygon, owned(crossing.edges())))
        });
        // Each batch so far is a thread's.
        let (moved, swept, threads) = (moved.collect(), self.batches.len(), self.batches.len());
        self.batches.push(PolygonBatch { polygons, moved, has_moved: outline.moved });
        (outline.moved, outline.crossings) =
            (self.batches.iter().any(|batch| batch.has_moved), outline.crossings + self.crossings);
        let keeps_marks = outline.moved && !outline.close_calls.is_empty();

        let batches = &self.batches;
        let order = |[a, i]: [u32; 2], [b, j]: [u32; 2]| {
            batches[a as usize].order(kernel, i as usize, (&batches[b as usize], j as usize))
        };
        let all = || {
            (0..)
                .zip(batches)
                .flat_map(|(number, batch)| (0..batch.polygons.len() as u32).map(move |at| [number, at]))
        };
        if !keeps_marks && all().is_sorted_by(|&a, &b| order(a, b).is_le()) {
            let mut lists = self.batches.into_iter().map(|batch| batch.polygons);
            outline.polygons = lists.next().unwrap_or_default();
            for mut list in lists {
                parallel::make_room(&mut outline.polygons.points, list.points.len(), threads);
                outline.polygons.append(&mut list);
            }
        } else {
            let height =
                |[batch, at]: [u32; 2]| shadow_of(kernel, batches[batch as usize].lowest(at as usize))[1];
            let mut sorted = Vec::from_iter(all().map(|own| (height(own), own)));
            clip_index::sort_by(&mut sorted, |a, b| compare(&a.0, &b.0).then_with(|| order(a.1, b.1)));
            let size = batches.iter().map(|batch| batch.polygons.points.len()).sum();
            parallel::make_room(&mut outline.polygons.points, size, threads);
            for (_, [batch, at]) in sorted {
                let (own, at) = (&batches[batch as usize].polygons, at as usize);
                outline.polygons.push(own.polygon(at).rings().map(|ring| ring.iter().cloned()));
                if keeps_marks && batch as usize == swept {
                    let rings = own.rings_of(at);
                    outline.marks.extend(
                        &marks[own.points_of_ring(rings.start).start..own.points_of_ring(rings.end - 1).end],
                    );
                } else if keeps_marks {
                    outline.marks.resize(outline.polygons.points.len(), Mark::CLEAR);
                }
            }
        }
        outline.classes.resize(outline.polygons.len(), Class::SOLID);
    }
}

impl<S: Clone + PartialOrd> PolygonBatch<S> {
    #[inline]
    fn lowest(&self, polygon: usize) -> &Point<S> {
        &self.polygons.points[self.polygons.points_of_ring(self.polygons.rings_of(polygon).start).start]
    }

    /// The sweep's order of one of its polygons and one of an `other` batch.
    fn order<K: Kernel<Scalar = S>>(&self, kernel: &K, own: usize, (other, its): (&Self, usize)) -> Ordering {
        let heights = [self.lowest(own), other.lowest(its)].map(|point| shadow_of(kernel, point)[1]);
        compare(&heights[0], &heights[1])
            .then_with(|| self.true_lowest(own).order(kernel, &other.true_lowest(its)))
    }

    fn true_lowest(&self, polygon: usize) -> TrueVertex<'_, S> {
        let moved = self.moved.binary_search_by_key(&polygon, |own| own.0).ok();
        TrueVertex {
            rounded: self.lowest(polygon),
            edges: moved.map(|at| self.moved[at].1.each_ref().map(<[_; 2]>::each_ref)),
        }
    }
}

fn owned<S: Clone>([[a, b], [c, d]]: [Segment<'_, S>; 2]) -> [[Point<S>; 2]; 2] {
    [[a.clone(), b.clone()], [c.clone(), d.clone()]]
}
