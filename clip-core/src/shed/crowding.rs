//! Guesses how often edges cross, from samples that cost far less than a pass over them.
//!
//! A sample of √n of n edges holds one in n of all pairs, so it has about as many crossings as all have for each
//! edge. That is so however the edges are spread over the plane.

use crate::input::InputRing;
use crate::kernel::shadow::Shadow;
use crate::kernel::shadow_of;
use crate::random::Random;
use crate::{Kernel, Point};

/// The most samples that are taken, and the number of crossings that makes further ones needless.
const SAMPLES: usize = 12;
const PLENTY: usize = 100;

/// The crossings for each edge, roughly. The rings must follow each other in `points`.
pub(super) fn crossings_per_edge<K: Kernel>(
    kernel: &K,
    points: &[Point<K::Scalar>],
    rings: &[InputRing],
) -> f64 {
    let (Some(first), Some(last)) = (rings.first(), rings.last()) else { return 0.0 };
    let all = first.points.start..last.points.end;
    let (mut random, mut sample, mut crossings) = (Random::new(), Vec::new(), 0);
    for taken in 1..=SAMPLES {
        sample.clear();
        sample.extend((0..all.len().isqrt()).filter_map(|_| {
            let start = all.start + random.below(all.len());
            let ring = &rings[rings.partition_point(|ring| ring.points.end <= start)];
            let [a, b] =
                points[start..ring.points.end].first_chunk()?.each_ref().map(|end| shadow_of(kernel, end));
            Some(if a[1] < b[1] { Shadow { bottom: a, top: b } } else { Shadow { bottom: b, top: a } })
        }));
        crossings += count_crossings(&mut sample);
        // Most input is told from two samples. Were it crowded, they would hardly have had so few.
        if crossings + 2 < 3 * taken / 2 || crossings >= PLENTY || taken == SAMPLES {
            return crossings as f64 / taken as f64;
        }
    }
    0.0
}

fn count_crossings(edges: &mut [Shadow]) -> usize {
    edges.sort_unstable_by(|a, b| a.bottom[1].total_cmp(&b.bottom[1]));
    let with_later = |at: usize| {
        let (edge, left, right) = (&edges[at], edges[at].min_x(), edges[at].max_x());
        let level = edges[at + 1..].iter().take_while(|other| other.bottom[1] <= edge.top[1]);
        let near = level.filter(|other| (other.min_x() <= right) & (other.max_x() >= left));
        near.filter(|other| separates(edge, other) && separates(other, edge)).count()
    };
    (0..edges.len()).map(with_later).sum()
}

/// Whether the line of `edge` seems to pass between the ends of `other`.
fn separates(edge: &Shadow, other: &Shadow) -> bool {
    let [dx, dy] = edge.step();
    // Scaled so that no product overflows or vanishes.
    let [dx, dy] = [dx, dy].map(|step| step / (dx.abs() + dy));
    let [a, b] =
        [other.bottom, other.top].map(|[x, y]| dx * (y - edge.bottom[1]) - dy * (x - edge.bottom[0]));
    (a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0)
}
