//! Guesses how often edges cross, from samples that cost far less than a pass over them.
//!
//! A sample of √n of n edges holds one in n of all pairs, so it has about as many crossings as all have for each
//! edge. That is so however the edges are spread over the plane.

use crate::edges::precedes;
use crate::input::InputRing;
use crate::kernel::shadow::Shadow;
use crate::kernel::shadow_of;
use crate::random::Random;
use crate::{Kernel, Point};

/// Looking for buried rings pays from this many crossings for each ring, and for each edge.
const PER_RING: f64 = 16.0;
const PER_EDGE: f64 = 0.5;
/// The most samples that are taken.
const SAMPLES: u32 = 12;

/// The crossings for each edge, if the rings seem to be a pile. They must follow each other in `points`.
pub(super) fn crowding<K: Kernel>(
    kernel: &K,
    points: &[Point<K::Scalar>],
    rings: &[InputRing],
) -> Option<f64> {
    let all = rings.first()?.points.start..rings.last()?.points.end;
    let least = PER_EDGE.max(PER_RING * rings.len() as f64 / all.len() as f64);
    let (mut random, mut sample, mut crossings) = (Random::new(), Vec::new(), 0.0);
    for taken in 1..=SAMPLES {
        sample.clear();
        sample.extend((0..all.len().isqrt()).filter_map(|_| {
            let start = all.start + random.below(all.len());
            let ring = &rings[rings.partition_point(|ring| ring.points.end <= start)];
            let [a, b] =
                points[start..ring.points.end].first_chunk()?.each_ref().map(|end| shadow_of(kernel, end));
            Some(if precedes(&a, &b) { Shadow { bottom: a, top: b } } else { Shadow { bottom: b, top: a } })
        }));
        crossings += count_crossings(&mut sample) as f64;
        // A count of rare events strays from its mean by about the root of that.
        let expected = least * f64::from(taken);
        match (crossings - expected) / expected.sqrt() {
            ..-1.5 => return None,
            4.0.. => return Some(crossings / f64::from(taken)),
            _ => {}
        }
    }
    Some(crossings / f64::from(SAMPLES)).filter(|&mean| mean >= least)
}

fn count_crossings(sample: &mut [Shadow]) -> usize {
    let key = |edge: &Shadow| [edge.bottom[0], edge.top[0], edge.top[1]].map(f64::to_bits);
    sample.sort_unstable_by(|a, b| a.bottom[1].total_cmp(&b.bottom[1]).then_with(|| key(a).cmp(&key(b))));
    // An edge that comes twice stands for a thick bundle of copies, which the sweep crosses as one.
    let copies = sample.chunk_by(|a, b| (a.bottom, a.top) == (b.bottom, b.top));
    let edges: Vec<Shadow> = copies.filter(|copies| copies.len() == 1).map(|copies| copies[0]).collect();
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
