//! Chooses the borders of the strips, and the number of threads, from a sample of the input.
//!
//! Everything here is a guess. The result of the sweep is the same for any plan.

use crate::base::index::{ChainId, VertexId};
use crate::base::settings::Settings;
use crate::edges::Edges;
use crate::labels::Labeller;
use crate::{Kernel, parallel};

/// Below this many vertices, not even an estimate of the work pays.
const FEW_VERTICES: usize = 512;
/// From this many on, a sample finds no crossings unless there are too many to sweep.
const MANY_VERTICES: usize = 200_000;
/// The least number of events that is worth a thread.
const EVENTS_PER_THREAD: f64 = 10_000.0;
/// This many vertices, with their keys, stay in a core's own cache from the sort to the sweep.
const VERTICES_PER_STRIP: usize = 8192;
/// Large inputs get larger strips, since thin ones cut up too many rings: if the vertices were a square grid, a
/// strip would have at least this many rows.
const ROWS_PER_STRIP: usize = 20;
/// Threads finish within a strip of each other, so each should have this many.
const STRIPS_PER_THREAD: usize = 24;
const EVENTS_PER_STRIP: f64 = 1000.0;
const MOST_STRIPS: usize = 4096;
const SAMPLES_PER_STRIP: usize = 8;

pub(super) struct Plan {
    /// The first vertex of each strip but the lowest, in ascending order.
    pub(super) borders: Vec<VertexId>,
    pub(super) threads: usize,
    /// Whether a sweep may start at a border.
    pub(super) has_slabs: bool,
    /// The number of events in a strip.
    pub(super) events: f64,
}

impl Plan {
    /// `None` if all is one strip.
    #[inline]
    pub(super) fn new<K: Kernel>(
        edges: &Edges<'_, K>,
        labeller: &dyn Labeller,
        settings: &Settings,
    ) -> Option<Self> {
        let least =
            if parallel::CAN_DIVIDE && settings.threads > 1 { FEW_VERTICES } else { 2 * VERTICES_PER_STRIP };
        let is_worthwhile = edges.swept >= least || settings.probe.slabs.is_some();
        let sampled = || match labeller.fork() {
            Some(_) => Self::sampled(edges, settings),
            None => Self::sampled(edges, &settings.in_one_slab()),
        };
        is_worthwhile.then(sampled).filter(|plan| !plan.borders.is_empty())
    }

    #[inline(never)]
    fn sampled<K: Kernel>(edges: &Edges<'_, K>, settings: &Settings) -> Self {
        let vertices = edges.swept;
        let by_size = (vertices / VERTICES_PER_STRIP).min(vertices.isqrt() / ROWS_PER_STRIP).max(1);
        let may_divide = parallel::CAN_DIVIDE && (settings.threads > 1 || settings.probe.slabs.is_some());
        let weighs_crossings = may_divide && vertices < MANY_VERTICES;
        let for_crossings = if weighs_crossings { (vertices / 8).clamp(vertices.min(32), 1024) } else { 0 };
        let for_strips = if may_divide && !weighs_crossings {
            by_size.max(STRIPS_PER_THREAD * parallel::threads())
        } else {
            by_size
        };
        let mut sample = sample(edges, for_crossings.max(SAMPLES_PER_STRIP * for_strips));
        let (crossings, weight) =
            if weighs_crossings { sample_crossings(edges, &sample) } else { (Vec::new(), 0.0) };
        let total = vertices as f64 + weight * crossings.len() as f64;
        let threads = match ((total / EVENTS_PER_THREAD) as usize).min(settings.threads) {
            0 | 1 => 1,
            most => most.min(parallel::threads()),
        };
        let count = match settings.probe.slabs {
            Some(slabs) => 2 * slabs,
            None if threads == 1 => by_size,
            None => by_size.max(((total / EVENTS_PER_STRIP) as usize).min(STRIPS_PER_THREAD * threads)),
        };
        let count = count.min(MOST_STRIPS);
        if count == 1 {
            sample.clear();
        }

        // The events up to each vertex of the sample.
        clip_index::sort_by(&mut sample, |&a, &b| edges.compare(a, b));
        let mut work = vec![vertices as f64 / sample.len() as f64; sample.len()];
        for height in crossings.into_iter().filter(|_| count > 1) {
            work[sample
                .partition_point(|&vertex| edges.shadow_at(vertex)[1] < height)
                .min(sample.len() - 1)] += weight;
        }
        (1..work.len()).for_each(|at| work[at] += work[at - 1]);
        let border = |strip: usize| {
            sample.get(work.partition_point(|&work| work < total * strip as f64 / count as f64))
        };
        let mut borders: Vec<VertexId> = (1..count).filter_map(border).copied().collect();
        borders.dedup_by(|a, b| edges.compare(*a, *b).is_eq());
        let has_slabs = threads > 1 || settings.probe.slabs.is_some();
        Self { events: total / (borders.len() + 1) as f64, borders, threads, has_slabs }
    }
}

/// Vertices spread evenly over the input, at a stride that no regular pattern shares.
fn sample<K: Kernel>(edges: &Edges<'_, K>, count: usize) -> Vec<VertexId> {
    let pick = |at: usize| {
        let vertex = ((at as f64 * 0.618_033_988_749_895).fract() * edges.vertices.limit() as f64) as u32;
        let run = edges.runs.get(edges.runs.partition_point(|run| run[1] <= vertex))?;
        Some(VertexId(vertex.max(run[0])))
    };
    (0..count).filter_map(pick).collect()
}

/// The heights of some crossings among the edges of a sample, and how many crossings each stands for.
fn sample_crossings<K: Kernel>(edges: &Edges<'_, K>, sample: &[VertexId]) -> (Vec<f64>, f64) {
    let (vertices, count) = (edges.swept as f64, sample.len());
    let edge_at = |vertex| {
        let [before, after] = edges.edges_at(edges.junction(vertex));
        edges.shadow(if before.chain == ChainId::ABSENT { after } else { before })
    };
    let shadows = Vec::from_iter(sample.iter().copied().map(edge_at));
    // Pairs of sampled edges stand for all pairs. Plain floating point is good enough for a guess.
    let strides = (1..count).step_by((count / 12).max(1));
    let weight = vertices * vertices / (2 * count * strides.len()).max(1) as f64;
    let mut crossings = Vec::new();
    for stride in strides {
        for (a, b) in shadows.iter().zip(shadows.iter().cycle().skip(stride)) {
            let ([ax, ay], [bx, by]) = (a.step(), b.step());
            let [x, y] = [b.bottom[0] - a.bottom[0], b.bottom[1] - a.bottom[1]];
            let [s, t] = [x * by - y * bx, x * ay - y * ax].map(|share| share / (ax * by - ay * bx));
            if (s > 0.0) & (s < 1.0) & (t > 0.0) & (t < 1.0) {
                crossings.push(a.bottom[1] + s * ay);
            }
        }
    }
    // A handful of hits is chance, and would be taken for millions.
    if crossings.len() >= 12 { (crossings, weight) } else { (Vec::new(), 0.0) }
}
