//! Does the work of the second sweep only where snapped rings meet, for rings of which no two edges cross.
//!
//! Such rings differ from valid ones only at their *knots*: the points that those of one class pass more than once. So they
//! are cut there into *lengths*, and those that are doubled cancel. At each knot, a length that arrives is tied to the next one
//! clockwise, which has the same face on its left. A walk along the ties is parted into simple rings wherever it comes
//! back to a knot.
//!
//! ```text
//!    --<--+--<--+--<--         --<--+     +--<--
//!                        =>         |     |
//!    -->--+-->--+-->--         -->--+     +-->--     a face that has been pinched flat falls in two
//! ```
//!
//! `nest` then makes polygons of the rings. The result has the sweep's bits, or this gives up.

use std::cmp::Ordering;
use std::ops::Range;

use super::Painting;
use super::nest::{Nest, turning_order};
use crate::base::settings::Settings;
use crate::input::Input;
use crate::input::twins::{EdgeTable, Probed, edge_key};
use crate::kernel::shadow_of;
use crate::sections::Outline;
use crate::{Kernel, Point};

/// This is sooner than a sweep for so many points or more, if at most one in so many is on a knot.
const MANY_POINTS: usize = 256;
const POINTS_PER_CUT: usize = 4;

/// The edges of a ring from one knot to the next. A knot is known by the first of its points.
struct Length {
    knots: [usize; 2],
    part: usize,
    /// The points at which its edges start, before and after the end of the ring.
    starts: [Range<usize>; 2],
}

impl Length {
    fn edges(&self) -> usize {
        self.starts[0].len() + self.starts[1].len()
    }
}

/// The first or the last edge of a length, as it points away from its knot.
#[derive(Clone, Copy)]
struct LooseEnd {
    knot: usize,
    tip: usize,
    length: usize,
    leaves: bool,
}

#[inline(never)]
pub(super) fn relink<K: Kernel>(
    kernel: &K,
    painting: &Painting<K::Scalar>,
    settings: &Settings,
) -> Option<Outline<K::Scalar>> {
    let (input, is_forced) = (&painting.input, settings.probe.slabs.is_some());
    (!settings.is_plain && (is_forced || input.points.len() >= MANY_POINTS)).then_some(())?;
    let cuts =
        find_cuts(kernel, input, if is_forced { usize::MAX } else { input.points.len() / POINTS_PER_CUT })?;
    let (whole, lengths) = cut(input, &cuts);
    let (lengths, points) = (cancel(lengths)?, &input.points[..]);
    settings.check().ok()?;
    let (mut next, ends) = tie(kernel, points, &lengths)?;

    let mut nest = Nest::new(kernel, points.len());
    for (walk, ring) in whole.into_iter().map(|ring| &input.rings[ring]).enumerate() {
        nest.add(walk, painting.class_of_part[ring.part.number()], &mut input.given(ring).iter())?;
    }
    // The lengths of the walk that no ring has taken yet, and for each knot among them where it is left.
    let (mut trail, mut left_at) = (Vec::<&Length>::new(), rustc_hash::FxHashMap::default());
    for first in 0..lengths.len() {
        let mut at = first;
        while let Some(after) = next[at].take() {
            left_at.insert(lengths[at].knots[0], trail.len());
            trail.push(&lengths[at]);
            if let Some(&start) = left_at.get(&lengths[at].knots[1]) {
                let mut ring = Vec::new();
                for Length { knots, starts: [own, wrapped], .. } in trail.drain(start..) {
                    left_at.remove(&knots[0]);
                    ring.extend([knots[0]..knots[0] + 1, own.start + 1..own.end, wrapped.clone()]);
                }
                let class = painting.class_of_part[lengths[at].part];
                nest.add(
                    input.rings.len() + first,
                    class,
                    &mut ring.into_iter().flat_map(|own| &points[own]),
                )?;
            }
            at = after;
        }
    }
    nest.finish(&Vec::from_iter(ends.iter().map(|end| [&points[end.knot], &points[end.tip]])))
}

/// The points that are on knots, in order, each with its knot. `None` if there are over `most`.
fn find_cuts<K: Kernel>(kernel: &K, input: &Input<K::Scalar>, most: usize) -> Option<Vec<[usize; 2]>> {
    let (points, mut table, mut cuts) = (&input.points, EdgeTable::default(), Vec::new());
    // Of points that differ in the sign of a zero, only the sweep can say which it would keep.
    let is_negative_zero = |value: f64| value == 0.0 && value.is_sign_negative();
    let part_at = |at: usize| input.rings[input.rings.partition_point(|ring| ring.points.end <= at)].part;
    table.reset(3 * points.len(), points.len());
    for ring in &input.rings {
        for at in ring.points.start..ring.points.end - 1 {
            (!shadow_of(kernel, &points[at]).into_iter().any(is_negative_zero)).then_some(())?;
            let key = edge_key(kernel, [&points[at]; 2])
                ^ u64::from(ring.part.0).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            match table
                .probe(key, Some(at), |other| points[other] == points[at] && part_at(other) == ring.part)
            {
                Probed::Found(knot) => cuts.extend([[knot, knot], [at, knot]]),
                Probed::Absent => {}
                Probed::NoRoom => return None,
            }
        }
        (cuts.len() <= most).then_some(())?;
    }
    clip_index::sort_by_number(&mut cuts, |cut| cut[0]);
    cuts.dedup();
    Some(cuts)
}

/// The rings that have no knot, and the lengths of the others.
fn cut<S>(input: &Input<S>, mut cuts: &[[usize; 2]]) -> (Vec<usize>, Vec<Length>) {
    let (mut whole, mut lengths) = (Vec::new(), Vec::new());
    for (number, ring) in input.rings.iter().enumerate() {
        let (own, part);
        ((own, cuts), part) =
            (cuts.split_at(cuts.partition_point(|cut| cut[0] < ring.points.end)), ring.part.number());
        let (Some(&[first, to]), Some(&[last, from])) = (own.first(), own.last()) else {
            whole.push(number);
            continue;
        };
        lengths.extend(own.windows(2).map(|pair| Length {
            knots: [pair[0][1], pair[1][1]],
            part,
            starts: [pair[0][0]..pair[1][0], 0..0],
        }));
        lengths.push(Length {
            knots: [from, to],
            part,
            starts: [last..ring.points.end - 1, ring.points.start..first],
        });
    }
    (whole, lengths)
}

/// Drops what has no area: repeated points, spikes, and edges that a class has in both directions.
fn cancel(mut lengths: Vec<Length>) -> Option<Vec<Length>> {
    lengths.retain(|own| own.knots[0] != own.knots[1] || own.edges() > 2);
    let (mut edges, mut kept): (Vec<_>, Vec<_>) = lengths.into_iter().partition(|own| own.edges() == 1);
    let key = |&Length { knots: [from, to], .. }: &Length| [from.min(to), from.max(to)];
    clip_index::sort_by(&mut edges, |a, b| key(a).cmp(&key(b)));
    for same in edges.chunk_by(|a, b| key(a) == key(b)) {
        let forward = same.iter().filter(|own| own.knots == same[0].knots).count();
        (forward.abs_diff(same.len() - forward) <= 1).then_some(())?;
        let stays = same.iter().find(|own| {
            2 * forward != same.len() && (own.knots == same[0].knots) == (2 * forward > same.len())
        });
        kept.extend(stays.map(|own| Length { starts: own.starts.clone(), ..*own }));
    }
    Some(kept)
}

/// For each length the one that follows it, and all ends. Those at a knot must arrive and leave in turn.
fn tie<K: Kernel>(
    kernel: &K,
    points: &[Point<K::Scalar>],
    lengths: &[Length],
) -> Option<(Vec<Option<usize>>, Vec<LooseEnd>)> {
    let mut ends = Vec::with_capacity(2 * lengths.len());
    for (length, Length { knots, starts: [own, wrapped], .. }) in lengths.iter().enumerate() {
        let last = if wrapped.is_empty() { own.end } else { wrapped.end } - 1;
        ends.push(LooseEnd { knot: knots[0], tip: own.start + 1, length, leaves: true });
        ends.push(LooseEnd { knot: knots[1], tip: last, length, leaves: false });
    }
    let fan = |end: &LooseEnd| end.knot;
    let turn =
        |a: &LooseEnd, b: &LooseEnd| turning_order(kernel, &points[a.knot], [&points[a.tip], &points[b.tip]]);
    clip_index::sort_by(&mut ends, |a, b| fan(a).cmp(&fan(b)).then_with(|| turn(a, b)));
    let mut next = vec![None; lengths.len()];
    for around in ends.chunk_by(|a, b| fan(a) == fan(b)) {
        for (end, after) in around.iter().zip(around.iter().cycle().skip(1)) {
            (end.leaves != after.leaves && turn(end, after) != Ordering::Equal).then_some(())?;
            next[end.length] = next[end.length].or(after.leaves.then_some(after.length));
        }
    }
    Some((next, ends))
}
