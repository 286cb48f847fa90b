//! Divides the plane into horizontal slabs of about equal work, and gives each its vertices.
//!
//! A slab runs from one input vertex up to, but without, another. The result is the same wherever the
//! borders are.

use super::Slab;
use super::sort::Ruler;
use crate::edges::Edges;
use crate::index::{EdgeId, VertexId};
use crate::kernel::shadow_of;
use crate::settings::Settings;
use crate::spatial::Bounds;
use crate::{Kernel, parallel};

/// Below this many vertices, not even an estimate of the work pays.
const FEW_VERTICES: usize = 512;
/// The least number of events that is worth a slab.
const EVENTS_PER_SLAB: f64 = 4000.0;
/// Spare slabs even out a poor estimate, but each has to sort the edges that enter it.
const SLABS_PER_THREAD: usize = 4;
/// The share of all work that this sorting may cost.
const SPARE_WORK: f64 = 0.05;

/// A slab looks for its vertices only in those blocks of this many points that reach its heights.
const BLOCK: usize = 64;

/// Sets the borders of the slabs, and returns the heights of each block if there are several.
pub(super) fn divide<K: Kernel>(
    edges: &Edges<'_, K>,
    settings: &Settings,
    slabs: &mut Vec<Slab<K::Scalar>>,
) -> Vec<[f64; 2]> {
    let borders = choose_borders(edges, settings);
    slabs.reserve_exact((borders.len() + 1).saturating_sub(slabs.len()));
    slabs.resize_with(borders.len() + 1, Slab::default);
    for (number, slab) in slabs.iter_mut().enumerate() {
        slab.borders = [number.checked_sub(1).map(|below| borders[below]), borders.get(number).copied()];
    }
    if borders.is_empty() {
        return Vec::new();
    }
    let mut blocks = vec![[0.0; 2]; edges.points.len().div_ceil(BLOCK)];
    let share = blocks.len().div_ceil(parallel::shares(edges.points.len(), settings.threads));
    parallel::for_each(&mut blocks.chunks_mut(share).collect::<Vec<_>>(), |at, own| {
        for (block, heights) in (at * share..).zip(own.iter_mut()) {
            // The edge before the block's first vertex counts too.
            let points =
                &edges.points[(block * BLOCK).saturating_sub(1)..edges.points.len().min((block + 1) * BLOCK)];
            let bounds = Bounds::around(points.iter().map(|point| shadow_of(edges.kernel, point)));
            *heights = [bounds.low[1], bounds.high[1]];
        }
    });
    blocks
}

impl<S> Slab<S> {
    /// Lists the slab's vertices under their keys, and the edges that enter it.
    pub(super) fn gather<K: Kernel<Scalar = S>>(&mut self, edges: &Edges<'_, K>, blocks: &[[f64; 2]]) {
        let [low, high] =
            [0, 1].map(|end| self.borders[end].map_or(edges.heights[end], |border| edges.place(border)[1]));
        let ruler = Ruler::new(low, high);
        let keyed = |vertex: u32| ruler.key(edges.place(VertexId(vertex))[1], VertexId(vertex));
        self.vertices.clear();
        self.entering.clear();
        if self.borders == [None; 2] {
            self.vertices.reserve(edges.points.len());
            return edges.runs.iter().for_each(|&[start, end]| self.vertices.extend((start..end).map(keyed)));
        }
        let is_before = |vertex: u32, border: Option<VertexId>, height: f64| {
            border.map(|border| match edges.place(VertexId(vertex))[1] {
                own if own == height => edges.compare(VertexId(vertex), border).is_lt(),
                own => own < height,
            })
        };
        let is_below = |vertex: u32| is_before(vertex, self.borders[0], low) == Some(true);
        let mut runs = edges.runs;
        for (block, _) in blocks.iter().enumerate().filter(|(_, own)| own[0] <= high && own[1] >= low) {
            let [from, to] = [block, block + 1].map(|block| (block * BLOCK) as u32);
            if runs.first().is_some_and(|run| run[1] < from) {
                runs = &runs[runs.partition_point(|run| run[1] < from)..];
            }
            for &[start, end] in runs.iter().take_while(|run| run[0] < to) {
                let mut was_below = is_below(start.max(from) - 1);
                for vertex in start.max(from)..end.min(to) {
                    let below = is_below(vertex);
                    if std::mem::replace(&mut was_below, below) != below {
                        self.entering.push(edges.edge(EdgeId(vertex - 1)));
                    }
                    if !below && is_before(vertex, self.borders[1], high) != Some(false) {
                        self.vertices.push(keyed(vertex));
                    }
                }
            }
        }
    }
}

/// The vertices at which slabs start, in ascending order.
fn choose_borders<K: Kernel>(edges: &Edges<'_, K>, settings: &Settings) -> Vec<VertexId> {
    let vertices = edges.points.len();
    if settings.probe.slabs.is_none() && (vertices < FEW_VERTICES || settings.threads < 2) {
        return Vec::new();
    }
    let mut sample = sample(edges);
    sample.sort_unstable_by(|&a, &b| edges.compare(a, b));
    let work = work_below(edges, &sample);
    let total = work.last().copied().unwrap_or(0.0);
    let count = settings.probe.slabs.unwrap_or_else(|| match (total / EVENTS_PER_SLAB) as usize {
        0 | 1 => 1,
        most => match parallel::threads().min(settings.threads) {
            1 => 1,
            // A limit below the pool's size is kept by having no more slabs than that.
            threads if threads < parallel::threads() => most.min(threads),
            threads => {
                let affordable =
                    (SPARE_WORK * total / typical_width(edges, &sample) / threads as f64) as usize;
                most.min(threads * affordable.clamp(1, SLABS_PER_THREAD))
            }
        },
    });
    let border =
        |slab: usize| sample.get(work.partition_point(|&work| work < total * slab as f64 / count as f64));
    let mut borders: Vec<VertexId> = (1..count).filter_map(border).copied().collect();
    borders.dedup_by(|a, b| edges.compare(*a, *b).is_eq());
    borders
}

/// Vertices spread evenly over the input, at a stride that no regular pattern shares.
fn sample<K: Kernel>(edges: &Edges<'_, K>) -> Vec<VertexId> {
    let vertices = edges.points.len();
    let count = (vertices / 8).clamp(vertices.min(32), 1024);
    let pick = |at: usize| {
        let vertex = ((at as f64 * 0.618_033_988_749_895).fract() * vertices as f64) as u32;
        let run = edges.runs.get(edges.runs.partition_point(|run| run[1] <= vertex))?;
        Some(VertexId(vertex.max(run[0])))
    };
    (0..count).filter_map(pick).collect()
}

/// An estimate of how many edges a border cuts, from a sorted sample.
fn typical_width<K: Kernel>(edges: &Edges<'_, K>, sample: &[VertexId]) -> f64 {
    let rank = |height: f64| sample.partition_point(|&vertex| edges.place(vertex)[1] < height);
    let shadows = sample.iter().map(|vertex| edges.shadow(edges.edge(EdgeId(vertex.0 - 1))));
    let cuts: usize = shadows
        .map(|shadow| rank(shadow.top[1]) - rank(shadow.bottom[1].next_up()).min(rank(shadow.top[1])))
        .sum();
    edges.points.len() as f64 * cuts as f64 / (sample.len() * sample.len()) as f64
}

/// An estimate of the number of events up to each vertex of a sorted sample.
fn work_below<K: Kernel>(edges: &Edges<'_, K>, sample: &[VertexId]) -> Vec<f64> {
    let (vertices, count) = (edges.points.len() as f64, sample.len());
    let mut work = vec![vertices / count as f64; count];
    let shadows: Vec<_> =
        sample.iter().map(|vertex| edges.shadow(edges.edge(EdgeId(vertex.0 - 1)))).collect();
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
    if crossings.len() >= 12 {
        for height in crossings {
            work[sample.partition_point(|&vertex| edges.place(vertex)[1] < height).min(count - 1)] += weight;
        }
    }
    work.iter_mut().fold(0.0, |below, here| {
        *here += below;
        *here
    });
    work
}
