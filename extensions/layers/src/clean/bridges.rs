//! Where to cut a gap, so that each piece lies between two features.
//!
//! From both ends of each side, a *bridge* goes to the nearest point of another feature, if that is in front of the
//! side, in plain sight, and closer than the gap width. Only the first and the last bridge of a row are kept.
//!
//! ```text
//!          A          │    C
//!    ──●────●────●────●────●────●╮
//!      ┃    ╎    ╎    ┃    ╎    ┃ ╲       ┃ kept
//!    ──┸──────────────┸─────────┸─────    ╎ not kept
//!                   B
//! ```

use std::cell::Cell;
use std::collections::BTreeMap;

use clip_core::Error;
use clip_index::{Bounds, Query, Rod, SlantTree, Stroke, TurnedBox, greater};

use super::sketch::{GapSketch, Lines, squared_distance_to};
use crate::Check;
use crate::plane::{Xy, are_crossed, cross, distance, dot, foot, moved, step};

/// A bridge goes to a vertex instead, if there is one within this share of its length from where it lands.
const DETOUR: f64 = 0.25;
/// A side that is shorter than so many bridges says nothing about the direction of the gap.
const SHORT_SIDE: f64 = 2.0;
/// A view that meets the shores more often than this is too long.
const MANY_SHORES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Bridge {
    /// The side at whose start it begins.
    pub(super) from: usize,
    /// The side on which it lands, and how far along: at least zero, and less than one.
    pub(super) to: usize,
    pub(super) share: f64,
    feature: usize,
    length: f64,
}

impl Bridge {
    fn line(&self, gap: &GapSketch) -> [Xy; 2] {
        let [a, b] = gap.sides[self.to].ends;
        [gap.sides[self.from].ends[0], moved(a, step(a, b), self.share)]
    }
}

pub(super) fn bridges(gap: &GapSketch, check: Check<'_>) -> Result<Vec<Bridge>, Error> {
    let shores = Shores::new(gap);
    if shores.list.len() < 2 {
        return Ok(Vec::new());
    }
    let (mut of_sides, mut guess) = (Vec::with_capacity(gap.sides.len()), 0.0);
    for at in 0..gap.sides.len() {
        check()?;
        of_sides.push([0, 1].map(|end| shores.bridge(gap, at, end, &mut guess)));
    }
    // The bridges at the start of a side.
    let at_start = |at: usize| [of_sides[gap.sides[at].previous][1], of_sides[at][0]].into_iter().flatten();
    let runs_beside = |at: usize, bridge: &Bridge| {
        let is_alike = |other: Bridge| other.feature == bridge.feature;
        let is_short = gap.sides[at].length() < SHORT_SIDE * bridge.length;
        of_sides[at].iter().all(|other| other.is_some_and(is_alike))
            || (is_short && [at, gap.sides[at].next].into_iter().all(|end| at_start(end).any(is_alike)))
    };
    let mut kept = Vec::new();
    for (at, side) in gap.sides.iter().enumerate() {
        let is_junction = gap.sides[side.previous].owner != side.owner;
        let ends_a_row =
            |bridge: &Bridge| is_junction || !runs_beside(side.previous, bridge) || !runs_beside(at, bridge);
        kept.extend(at_start(at).filter(ends_a_row));
    }
    kept.dedup_by_key(|bridge| (bridge.from, bridge.to, bridge.share));
    uncrossed(gap, kept, check)
}

/// Without those that cross a shorter one, so that there are no more pieces than bridges.
fn uncrossed(gap: &GapSketch, mut bridges: Vec<Bridge>, check: Check<'_>) -> Result<Vec<Bridge>, Error> {
    clip_index::sort_by(&mut bridges, |a, b| a.length.total_cmp(&b.length));
    let (lines, mut is_kept) =
        (Lines::new(bridges.iter().map(|bridge| bridge.line(gap)).collect()), Vec::new());
    for &line in &lines.edges {
        check()?;
        let is_in_the_way =
            |other: usize| is_kept.get(other) == Some(&true) && are_crossed(lines.edges[other], line);
        is_kept.push(!lines.any(&Stroke::new(line, 0.0), is_in_the_way));
    }
    Ok(bridges.into_iter().zip(is_kept).filter_map(|(bridge, is_kept)| is_kept.then_some(bridge)).collect())
}

/// The sides of a gap that one feature has.
struct Shore {
    feature: usize,
    sides: Vec<usize>,
    lines: Lines,
}

/// Each feature has its own index, so that a search for the others need not wade through it.
struct Shores {
    list: Vec<Shore>,
    tree: SlantTree<usize>,
}

impl Shores {
    fn new(gap: &GapSketch) -> Self {
        let mut by_feature = BTreeMap::<usize, Vec<usize>>::new();
        for (at, side) in gap.sides.iter().enumerate() {
            side.owner.into_iter().for_each(|feature| by_feature.entry(feature).or_default().push(at));
        }
        let shore = |(feature, sides): (usize, Vec<usize>)| {
            let lines = Lines::new(sides.iter().map(|&at| gap.sides[at].ends).collect());
            Shore { feature, sides, lines }
        };
        let has_several = by_feature.len() > 1;
        let list: Vec<Shore> = by_feature.into_iter().filter(|_| has_several).map(shore).collect();
        Self { tree: SlantTree::new(list.iter().map(|shore| shore.lines.bounds).zip(0..)), list }
    }

    /// Whether `test` holds for a shore that the query may meet. It may be asked about one several times.
    fn any(&self, query: &impl Query, mut test: impl FnMut(&Shore) -> bool) -> bool {
        let apart = |shore: usize, rods: &mut Vec<_>| {
            rods.extend(self.list[shore].lines.edges.iter().map(|&ends| (Rod::of_edge(ends), shore)));
        };
        self.tree.any(query, &apart, &mut |shore| test(&self.list[shore]))
    }

    /// The bridge from the start (0) or the end (1) of a side. `guess` is the length of the last one that was tried.
    fn bridge(&self, gap: &GapSketch, at: usize, end: usize, guess: &mut f64) -> Option<Bridge> {
        let (side, longest) = (&gap.sides[at], 1.0 - gap.slack);
        let (owner, [x, y]) = (side.owner?, side.direction()?);
        let limits = [[x - y, x + y], [-x - y, x - y]];
        let view =
            |reach: f64| QuarterDisc { start: side.ends[end], limits, reach: Cell::new(reach.min(longest)) };
        // The trees are not searched from near to far, so a view that is far too long would see most of them.
        let mut reach = 2.0 * guess.max(gap.slack);
        while self.are_many_in(&view(reach)) {
            // Where so many features meet at one point, the gap is pinched off already.
            reach = (reach > gap.slack).then_some(reach / 16.0)?;
        }
        let nearest = loop {
            match self.nearest(if end == 0 { at } else { side.next }, owner, &view(reach)) {
                None if reach < longest => reach *= 4.0,
                nearest => break nearest,
            }
        };
        *guess = nearest.map_or(longest, |bridge| bridge.length);
        nearest.map(|bridge| to_a_vertex(gap, bridge)).filter(|bridge| self.is_clear(gap, bridge))
    }

    fn are_many_in(&self, view: &QuarterDisc) -> bool {
        let mut count = 0..;
        self.list.len() > MANY_SHORES && self.any(view, |_| count.next() == Some(MANY_SHORES))
    }

    /// The shortest way in view, from the start of a side to another feature than the `owner`.
    fn nearest(&self, from: usize, owner: usize, view: &QuarterDisc) -> Option<Bridge> {
        let (start, mut nearest) = (view.start, None);
        self.any(view, |&Shore { feature, ref sides, ref lines }| {
            feature != owner
                && lines.any(view, |found| {
                    let ends = lines.edges[found];
                    let (landing, share) = foot(ends, start);
                    let length = distance(start, landing);
                    let is_in_view = view.limits.iter().all(|&limit| dot(limit, step(start, landing)) >= 0.0);
                    let faces_it = cross(step(ends[0], ends[1]), step(ends[0], start)) > 0.0;
                    if length > 0.0 && length < view.reach.get() && is_in_view && faces_it {
                        view.reach.set(length);
                        nearest = Some(Bridge { from, to: sides[found], share, feature, length });
                    }
                    false
                })
        });
        nearest
    }

    /// Whether a bridge crosses no side.
    fn is_clear(&self, gap: &GapSketch, bridge: &Bridge) -> bool {
        let (line, target) = (bridge.line(gap), gap.sides[bridge.to].ends);
        let is_in_the_way = |edge: [Xy; 2]| edge != target && are_crossed(edge, line);
        !self.any(&Stroke::new(line, 0.0), |shore| shore.lines.any_along(line, 0.0, is_in_the_way))
    }
}

/// Lets a bridge land on a vertex if one is close, which saves making another.
fn to_a_vertex(gap: &GapSketch, bridge: Bridge) -> Bridge {
    let (start, side) = (gap.sides[bridge.from].ends[0], &gap.sides[bridge.to]);
    let (to, share) =
        if bridge.share < 0.5 { (bridge.to, bridge.share) } else { (side.next, 1.0 - bridge.share) };
    let is_close = share * side.length() <= DETOUR * bridge.length
        && distance(start, gap.sides[to].ends[0]) < 1.0 - gap.slack;
    if is_close || share == 0.0 { Bridge { to, share: 0.0, ..bridge } } else { bridge }
}

/// A quarter of a disc, which shrinks as nearer points are found.
struct QuarterDisc {
    start: Xy,
    /// The steps from the start that are in view have no negative product with either.
    limits: [Xy; 2],
    reach: Cell<f64>,
}

impl Query for QuarterDisc {
    #[inline]
    fn misses(&self, bounds: Bounds) -> bool {
        let (low, high) = (step(self.start, bounds.low), step(self.start, bounds.high));
        let is_behind =
            |[x, y]: Xy| greater(x * low[0], x * high[0]) + greater(y * low[1], y * high[1]) < 0.0;
        squared_distance_to(bounds, self.start) > self.reach.get() * self.reach.get()
            || self.limits.into_iter().any(is_behind)
    }

    #[inline]
    fn misses_turned(&self, turned: &TurnedBox) -> bool {
        let (start, limits) = (turned.place(self.start), self.limits.map(|limit| turned.place(limit)));
        Self { start, limits, reach: self.reach.clone() }.misses(turned.bounds)
    }
}
