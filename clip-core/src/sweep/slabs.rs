//! Divides the plane into horizontal slabs of about equal work, and gives each its vertices.
//!
//! A slab runs from one input vertex up to, but without, another. The result is the same wherever the
//! borders are.

use super::Slab;
use super::sort::Ruler;
use crate::edges::{Edge, Edges};
use crate::index::{EdgeId, VertexId};
use crate::settings::Settings;
use crate::{Kernel, parallel};

/// Below this many vertices, not even an estimate of the work pays.
const FEW_VERTICES: usize = 512;
/// The least number of events that is worth a slab.
const EVENTS_PER_SLAB: f64 = 4000.0;
/// Spare slabs even out a poor estimate, but each has to sort the edges that enter it.
const SLABS_PER_THREAD: usize = 4;
/// The share of all work that this sorting may cost.
const SPARE_WORK: f64 = 0.05;

pub(super) fn divide<K: Kernel>(edges: &Edges<'_, K>, settings: &Settings, slabs: &mut Vec<Slab<K::Scalar>>) {
    let borders = choose_borders(edges, settings);
    slabs.resize_with(borders.len() + 1, Slab::default);
    for (number, slab) in slabs.iter_mut().enumerate() {
        slab.borders = [number.checked_sub(1).map(|below| borders[below]), borders.get(number).copied()];
        slab.vertices.clear();
        slab.entering.clear();
    }
    if let [whole] = &mut slabs[..] {
        let ruler = Ruler::new(edges.heights[0], edges.heights[1]);
        whole.vertices.reserve(edges.points.len());
        for &[start, end] in edges.runs {
            whole.vertices.extend(
                (start..end).map(|vertex| ruler.key(edges.place(VertexId(vertex))[1], VertexId(vertex))),
            );
        }
        return;
    }
    let share = edges.points.len().div_ceil(slabs.len());
    let dealt =
        parallel::map(slabs, |at, _| deal(edges, &borders, (at * share) as u32, ((at + 1) * share) as u32));
    parallel::map(slabs, |number, slab| {
        let [low, high] =
            [0, 1].map(|end| slab.borders[end].map_or(edges.heights[end], |border| edges.place(border)[1]));
        let ruler = Ruler::new(low, high);
        slab.vertices.reserve(dealt.iter().map(|hands| hands[number].0.len()).sum());
        for (vertices, entering) in dealt.iter().map(|hands| &hands[number]) {
            slab.vertices.extend(vertices.iter().map(|&vertex| ruler.key(edges.place(vertex)[1], vertex)));
            slab.entering.extend(entering);
        }
    });
}

/// For each slab, its vertices among `from..to`, and which of the edges before those enter it.
fn deal<K: Kernel>(
    edges: &Edges<'_, K>,
    borders: &[VertexId],
    from: u32,
    to: u32,
) -> Vec<(Vec<VertexId>, Vec<Edge>)> {
    let mut hands = vec![(Vec::new(), Vec::new()); borders.len() + 1];
    let heights: Vec<f64> = borders.iter().map(|&border| edges.place(border)[1]).collect();
    let (mut slab, mut floor, mut ceiling) = (0, f64::NAN, f64::NAN);
    let mut slab_of = |vertex: VertexId| {
        let height = edges.place(vertex)[1];
        if !(floor < height && height < ceiling) {
            slab = borders.partition_point(|&border| edges.compare(border, vertex).is_le());
            floor = slab.checked_sub(1).map_or(f64::NEG_INFINITY, |below| heights[below]);
            ceiling = heights.get(slab).copied().unwrap_or(f64::INFINITY);
        }
        slab
    };
    let first = edges.runs.partition_point(|run| run[1] <= from);
    for &[start, end] in edges.runs[first..].iter().take_while(|run| run[0] < to) {
        let mut previous = slab_of(VertexId(start.max(from) - 1));
        for vertex in start.max(from)..end.min(to) {
            let slab = slab_of(VertexId(vertex));
            hands[slab].0.push(VertexId(vertex));
            for entered in slab.min(previous)..slab.max(previous) {
                hands[entered + 1].1.push(edges.edge(EdgeId(vertex - 1)));
            }
            previous = slab;
        }
    }
    hands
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
