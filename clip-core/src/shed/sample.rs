//! Picks edges at random, for the guesses that say which steps of shedding will pay.

use clip_index::{Bounds, Keyed, sort_keys};

use crate::base::random::Random;
use crate::input::fill::Part;
use crate::input::twins::{EdgeTable, Probed, key_of_shadows};
use crate::input::{InputRing, LentRing, Twins};
use crate::kernel::shadow_of;
use crate::{Kernel, Point, Segment};

/// A sample of 6√n of n edges holds 18 pairs if every edge has a twin. Cancelling pays from this many.
const SAMPLE_PER_ROOT: usize = 6;
const ENOUGH_PAIRS: usize = 3;
/// Halving them pays from this many.
const MOST_PAIRS: usize = 9;
/// The extent of the rings is taken without one in so many points on each side, and then widened by one part in so many.
const OUTLIERS: usize = 32;
const WIDENING: f64 = 8.0;

/// An edge as its shadows, with its number and its ring.
#[derive(Clone, Copy)]
pub(super) struct SampledEdge {
    pub(super) ends: [[f64; 2]; 2],
    number: usize,
    pub(super) ring: usize,
    pub(super) part: Part,
}

/// Gives the edges with some numbers, which ascend. Some numbers have none.
type Fetch<'a> = Box<dyn Fn(&[usize]) -> Vec<SampledEdge> + 'a>;

/// The edges of some rings.
pub(super) struct Population<'a> {
    pub(super) rings: usize,
    pub(super) edges: usize,
    fetch: Fetch<'a>,
}

impl<'a> Population<'a> {
    /// The rings must follow each other in `points`.
    pub(super) fn of_input<K: Kernel>(
        kernel: &'a K,
        points: &'a [Point<K::Scalar>],
        rings: &'a [InputRing],
    ) -> Self {
        let first = rings.first().map_or(0, |ring| ring.points.start);
        Self::new(
            kernel,
            rings,
            move |ring| ring.points.end - first,
            move |ring, number| {
                points[first + number..ring.points.end]
                    .first_chunk()
                    .map(|[from, to]| ([from, to], ring.part))
            },
        )
    }

    /// The rings need not have been checked.
    pub(super) fn of_lent<K: Kernel>(kernel: &'a K, rings: &'a [LentRing<'a, K::Scalar>]) -> Self {
        Self::new(
            kernel,
            rings,
            |ring| ring.edges().end,
            |ring, number| Some((ring.edge(number - ring.edges().start), ring.part)),
        )
    }

    /// Loose edges, each with its place in the list.
    pub(super) fn of_segments<K: Kernel>(
        kernel: &'a K,
        segments: &'a [(usize, Segment<'a, K::Scalar>)],
    ) -> Self {
        Self { rings: 0, ..Self::new(kernel, segments, |own| own.0 + 1, |own, _| Some((own.1, Part(0)))) }
    }

    /// `end` gives the number after those of a ring's edges.
    fn new<K: Kernel, R>(
        kernel: &'a K,
        rings: &'a [R],
        end: impl Fn(&R) -> usize + 'a,
        edge: impl Fn(&'a R, usize) -> Option<(Segment<'a, K::Scalar>, Part)> + 'a,
    ) -> Self {
        let edges = rings.last().map_or(0, &end);
        let fetch = move |numbers: &[usize]| {
            let (mut ring, numbers) = (0, numbers.iter().copied().filter(|&number| number < edges));
            // The points are fetched in a loop of their own, which waits for many at once.
            let places = Vec::from_iter(numbers.map(|number| {
                ring = gallop(rings, ring, |own| end(own) <= number);
                (number, ring)
            }));
            let sampled = |(number, ring): (usize, usize)| {
                let ([from, to], part) = edge(&rings[ring], number)?;
                let is_finite = from.iter().chain(to).all(|value| kernel.is_finite(value));
                is_finite.then(|| SampledEdge {
                    ends: [shadow_of(kernel, from), shadow_of(kernel, to)],
                    number,
                    ring,
                    part,
                })
            };
            places.into_iter().filter_map(sampled).collect()
        };
        Self { rings: rings.len(), edges, fetch: Box::new(fetch) }
    }

    /// About so many edges, in the order of their numbers.
    pub(super) fn sample(&self, count: usize, random: &mut Random) -> Vec<SampledEdge> {
        // The keys are the numbers' shares of all, and the few that tie are put in order afterwards.
        let mut keyed = Vec::from_iter((0..count).map(|_| {
            let share = random.below(u32::MAX as usize) as u64;
            Keyed::new(share as u32, ((share * self.edges as u64) >> 32) as u32)
        }));
        sort_keys(&mut keyed, &mut Vec::new());
        let mut numbers = Vec::from_iter(keyed.iter().map(|own| own.number() as usize));
        for mut at in 1..numbers.len() {
            while at > 0 && numbers[at] < numbers[at - 1] {
                numbers.swap(at, at - 1);
                at -= 1;
            }
        }
        (self.fetch)(&numbers)
    }
}

/// The first of some items that is not `before` a place, in steps that double `from` one that is not after it.
fn gallop<T>(items: &[T], mut from: usize, before: impl Fn(&T) -> bool) -> usize {
    let mut step = 8;
    while items.get(from + step).is_some_and(&before) {
        (from, step) = (from + step, 2 * step);
    }
    from + items[from..items.len().min(from + step)].partition_point(before)
}

/// What a sample shows of the shared borders.
pub(super) struct Sightings {
    /// Each two edges that seem to be twins.
    pairs: Vec<[SampledEdge; 2]>,
    /// A box that holds most of the rings, and is not stretched by a few distant ones.
    pub(super) extent: Bounds,
}

impl Sightings {
    pub(super) fn new(population: &Population<'_>) -> Self {
        let sample = population.sample(SAMPLE_PER_ROOT * population.edges.isqrt(), &mut Random::new());
        let (mut table, mut pairs) = (EdgeTable::default(), Vec::new());
        table.reset(4 * sample.len(), sample.len());
        for (at, &edge) in sample.iter().enumerate() {
            let key = key_of_shadows(edge.ends);
            let is_alike = |other: usize| {
                sample[other].number != edge.number && key_of_shadows(sample[other].ends) == key
            };
            if let Probed::Found(other) = table.probe(key, Some(at), is_alike) {
                pairs.push([sample[other], edge]);
            }
        }

        let [[left, right], [bottom, top]] = [0, 1].map(|axis| {
            let mut values = Vec::from_iter(
                sample.iter().step_by(1 + sample.len() / (8 * OUTLIERS)).map(|edge| edge.ends[0][axis]),
            );
            clip_index::sort_by(&mut values, f64::total_cmp);
            let trimmed = &values[values.len() / OUTLIERS..values.len() - values.len() / OUTLIERS];
            let [low, high] = [trimmed.first(), trimmed.last()].map(|end| end.copied().unwrap_or(0.0));
            [low - (high - low) / WIDENING, high + (high - low) / WIDENING]
        });
        Self { pairs, extent: Bounds { low: [left, bottom], high: [right, top] } }
    }

    /// Whether many edges have a twin that goes `together` with them.
    pub(super) fn are_many(&self, together: impl Fn(&SampledEdge, &SampledEdge) -> bool) -> bool {
        self.pairs.iter().filter(|[a, b]| together(a, b)).count() >= ENOUGH_PAIRS
    }

    /// Whether most edges have a twin that `stays` with them, and no other copy. A wall would have to list the borders in
    /// a bundle of copies one by one.
    pub(super) fn are_most(&self, stays: impl Fn(&SampledEdge, &SampledEdge) -> bool) -> bool {
        let twins = self.pairs.iter().filter(|[a, b]| a.ends != b.ends && stays(a, b)).count();
        let copies = self.pairs.iter().filter(|[a, b]| a.ends == b.ends).count();
        twins >= MOST_PAIRS.max(4 * copies)
    }

    /// What the sweep is to know of the twins, if none is cancelled.
    pub(super) fn if_kept(&self, is_forced: bool) -> Twins {
        match is_forced || self.are_most(|_, _| true) {
            true => Twins::Shared { heights: self.heights() },
            false => Twins::Few,
        }
    }

    pub(super) fn heights(&self) -> [f64; 2] {
        [self.extent.low[1], self.extent.high[1]]
    }
}
