//! Guesses how often edges cross, from samples that cost far less than a pass over them.
//!
//! A sample of √n of n edges holds one in n of all pairs, so it has about as many crossings as all have for each
//! edge. That is so however the edges are spread over the plane.

use super::sample::{Population, SampledEdge};
use crate::base::random::Random;
use crate::kernel::precedes;
use crate::kernel::shadow::Shadow;

/// Looking for buried rings pays from this many crossings for each ring, and for each edge.
const PER_RING: f64 = 16.0;
const PER_EDGE: f64 = 0.5;
/// The most samples that are taken.
const SAMPLES: u32 = 12;

/// So many of the edges that were seen to cross are remembered.
const CULPRITS: usize = 16;

/// What makes some rings seem to be a pile.
pub(super) struct Crowding {
    /// The crossings for each edge.
    pub(super) per_edge: f64,
    /// A few of the rings that cross, by their index among those that were sampled.
    pub(super) culprits: Vec<usize>,
}

/// `None` unless the rings seem to be a pile.
pub(super) fn crowding(population: &Population<'_>) -> Option<Crowding> {
    let least = PER_EDGE.max(PER_RING * population.rings as f64 / population.edges as f64);
    let (mut random, mut crossings, mut culprits) = (Random::new(), 0.0, Vec::new());
    for taken in 1..=SAMPLES {
        let upward = |SampledEdge { ends: [a, b], ring, .. }| {
            (if precedes(&a, &b) { Shadow { bottom: a, top: b } } else { Shadow { bottom: b, top: a } }, ring)
        };
        let mut sample =
            Vec::from_iter(population.sample(population.edges.isqrt(), &mut random).into_iter().map(upward));
        for_each_crossing(&mut sample, |pair| {
            // Each ring that crosses has the same chance to be remembered.
            crossings += 1.0;
            let (ring, slot) = (pair[random.below(2)], random.below(crossings as usize));
            match culprits.len() {
                ..CULPRITS => culprits.push(ring),
                _ if slot < CULPRITS => culprits[slot] = ring,
                _ => {}
            }
        });
        // A count of rare events strays from its mean by about the root of that.
        let expected = least * f64::from(taken);
        let excess = (crossings - expected) / expected.sqrt();
        if !(-1.5..4.0).contains(&excess) || taken == SAMPLES {
            return (excess >= 0.0).then(|| Crowding { per_edge: crossings / f64::from(taken), culprits });
        }
    }
    None
}

/// Shows `visit` the rings of each two edges that cross.
fn for_each_crossing(sample: &mut [(Shadow, usize)], mut visit: impl FnMut([usize; 2])) {
    let key = |edge: &Shadow| [edge.bottom[0], edge.top[0], edge.top[1]].map(f64::to_bits);
    sample.sort_unstable_by(|(a, _), (b, _)| {
        a.bottom[1].total_cmp(&b.bottom[1]).then_with(|| key(a).cmp(&key(b)))
    });
    // An edge that comes twice stands for a thick bundle of copies, which the sweep crosses as one.
    let copies = sample.chunk_by(|(a, _), (b, _)| (a.bottom, a.top) == (b.bottom, b.top));
    let edges: Vec<_> = copies.filter(|copies| copies.len() == 1).map(|copies| copies[0]).collect();
    for (at, (edge, ring)) in edges.iter().enumerate() {
        let (left, right) = (edge.min_x(), edge.max_x());
        for (other, other_ring) in
            edges[at + 1..].iter().take_while(|(other, _)| other.bottom[1] <= edge.top[1])
        {
            if (other.min_x() <= right) & (other.max_x() >= left)
                && separates(edge, other)
                && separates(other, edge)
            {
                visit([*ring, *other_ring]);
            }
        }
    }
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
