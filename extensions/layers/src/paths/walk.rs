//! Walks along a path, and notes the stretches of it that each feature covers.
//!
//! The walk keeps the winding numbers just left and just right of the line. A feature covers a stretch if it covers
//! either side, so its boundary counts as its own. The numbers change where an edge meets the line, and those places
//! are put in order exactly. Only the points that are written are rounded.
//!
//! ```text
//!        +-----+-----+
//!   -----0--A--1--B--2----->      cuts 0, 1 and 2, and the stretches (A, 0, 1) and (B, 1, 2)
//!        +-----+-----+
//! ```
//!
//! `Engine::clip_lines` also finds where lines meet edges, but asks something else. Its region is valid, so each edge has
//! the inside on its left, and one crossing tells the side. Features may overlap and cross themselves, and repairing them
//! first would round their edges. So here each edge only changes a winding number, and the features stay as given.

use clip_core::{Engine, Error, Intersection, Kernel, Orientation, Point, Segment};
use clip_index::{Bounds, Stroke};
use rustc_hash::FxHashMap;

use super::passage::EdgePassage;
use super::winding::{self, Windings, sweep_order};
use crate::store::{Store, Subset, shadow};

/// A place on a path at which something starts or ends.
struct PathCut<S> {
    point: Point<S>,
    /// The first vertex of the path beyond it.
    next: usize,
}

/// The part of a path between two cuts, and a number that says whose it is.
#[derive(Clone, Copy)]
pub(super) struct PathStretch {
    pub(super) owner: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

pub(super) struct PathWalk<'a, K: Kernel> {
    engine: &'a Engine<K>,
    store: &'a Store<'a, K>,
    subset: &'a Subset,
    /// The cuts of all paths since [`PathWalk::clear`].
    cuts: Vec<PathCut<K::Scalar>>,
    /// The stretches of the last path, each owned by a feature. Those of one feature do not touch.
    pub(super) stretches: Vec<PathStretch>,
    /// How many edges have been crossed.
    pub(super) crossings: u64,
    /// For each part that winds around the present place, one of its rings and the numbers.
    windings: FxHashMap<usize, (usize, Windings)>,
    /// For each feature that covers the present place, with how many parts, and since which cut.
    covering: FxHashMap<usize, (i32, usize)>,
    /// The features whose count has changed since the last cut.
    changed: Vec<usize>,
    near: Vec<usize>,
    passages: Vec<(EdgePassage<'a, K::Scalar>, usize, Windings)>,
}

/// In place of the cut at which a feature began to cover, until that is made.
const NOT_YET: usize = usize::MAX;

impl<'a, K: Kernel> PathWalk<'a, K> {
    /// A walk among the rings of `subset`.
    pub(super) fn new(engine: &'a Engine<K>, store: &'a Store<'a, K>, subset: &'a Subset) -> Self {
        let (cuts, stretches, windings, covering, changed, near, passages) = Default::default();
        Self {
            engine,
            store,
            subset,
            cuts,
            stretches,
            crossings: 0,
            windings,
            covering,
            changed,
            near,
            passages,
        }
    }

    pub(super) fn clear(&mut self) {
        self.cuts.clear();
    }

    /// The points of `path` from one of its cuts to another. Some may be repeated.
    pub(super) fn points<'p>(
        &'p self,
        path: &'p [Point<K::Scalar>],
        stretch: PathStretch,
    ) -> impl Iterator<Item = Point<K::Scalar>> + 'p {
        let (from, to) = (&self.cuts[stretch.from], &self.cuts[stretch.to]);
        [&from.point].into_iter().chain(&path[from.next..to.next]).chain([&to.point]).cloned()
    }

    /// Finds the stretches of a path, and returns its first and last cut.
    pub(super) fn along(&mut self, path: &'a [Point<K::Scalar>]) -> Result<[usize; 2], Error> {
        let first = self.cuts.len();
        self.stretches.clear();
        self.cuts.push(PathCut { point: path[0].clone(), next: 1 });
        if let [point] = path {
            self.locate(point);
        }
        let mut is_lost = true;
        for (at, ends) in path.windows(2).enumerate().filter(|(_, ends)| ends[0] != ends[1]) {
            self.engine.report(0.0)?;
            let segment = [&ends[0], &ends[1]];
            if is_lost {
                self.start_afresh(segment);
                let is_first = path[..at].iter().rev().all(|point| *point == ends[0]);
                self.settle((!is_first).then(|| PathCut { point: ends[0].clone(), next: at + 1 }));
            }
            is_lost = self.follow(segment, at + 1)?;
        }
        self.cuts.push(PathCut { point: path[path.len() - 1].clone(), next: path.len() });
        self.unwind();
        self.settle(None);
        Ok([first, self.cuts.len() - 1])
    }

    /// A point is a stretch from its one cut to the next.
    fn locate(&mut self, point: &Point<K::Scalar>) {
        let (store, from) = (self.store, self.cuts.len() - 1);
        self.subset.near(self.store, &Bounds::at(shadow(store.kernel, point)), &mut self.near);
        for part in self.near.chunk_by(|&a, &b| store.ring(a).part == store.ring(b).part) {
            let owner = store.ring(part[0]).source;
            if self.stretches.last().is_none_or(|last| last.owner != owner)
                && winding::covers(store, part, point)
            {
                self.stretches.push(PathStretch { owner, from, to: from + 1 });
            }
        }
    }

    /// Finds the winding numbers at the start of a segment anew.
    fn start_afresh(&mut self, segment: Segment<'_, K::Scalar>) {
        self.unwind();
        self.subset.near(self.store, &Bounds::at(shadow(self.store.kernel, segment[0])), &mut self.near);
        for at in 0..self.near.len() {
            self.wind(self.near[at], winding::after(self.store, self.near[at], segment));
        }
    }

    /// Takes all winding numbers back to zero.
    fn unwind(&mut self) {
        let all: Vec<(usize, Windings)> = self.windings.values().copied().collect();
        all.into_iter().for_each(|(ring, windings)| self.wind(ring, windings.map(|own| -own)));
    }

    fn wind(&mut self, number: usize, change: Windings) {
        let ring = self.store.ring(number);
        let before = self.windings.remove(&ring.part).map_or([0; 2], |(_, windings)| windings);
        let after = [before[0] + change[0], before[1] + change[1]];
        if after != [0; 2] {
            self.windings.insert(ring.part, (number, after));
        }
        let covers = |windings: Windings| i32::from(windings.into_iter().any(|own| ring.rule.fills(own)));
        if covers(before) != covers(after) {
            self.covering.entry(ring.source).or_insert((0, NOT_YET)).0 += covers(after) - covers(before);
            self.changed.push(ring.source);
        }
    }

    /// Starts and ends the stretches of the features that have changed, at a new cut or else at the last one.
    fn settle(&mut self, cut: Option<PathCut<K::Scalar>>) {
        self.cuts.extend(cut);
        let here = self.cuts.len() - 1;
        for owner in self.changed.drain(..) {
            match self.covering.get_mut(&owner) {
                Some(&mut (0, from)) => {
                    self.stretches.extend((from != NOT_YET).then_some(PathStretch { owner, from, to: here }));
                    self.covering.remove(&owner);
                }
                Some((_, from @ NOT_YET)) => *from = here,
                _ => {}
            }
        }
    }

    /// Goes from just after the start of a segment to just before its end, which is vertex `next` of the path.
    /// Returns whether an edge touches that end, so that the winding numbers do not carry over.
    fn follow(&mut self, segment: Segment<'a, K::Scalar>, next: usize) -> Result<bool, Error> {
        let (kernel, is_touched) = (self.store.kernel, self.find_passages(segment));
        let mut passages = std::mem::take(&mut self.passages);
        let is_downward = sweep_order(segment[0], segment[1]).is_gt();
        clip_index::sort_by(&mut passages, |(a, ..), (b, ..)| {
            if is_downward { b.compare(kernel, a) } else { a.compare(kernel, b) }
        });
        for together in passages.chunk_by(|(a, ..), (b, ..)| a.compare(kernel, b).is_eq()) {
            together.iter().for_each(|&(_, ring, change)| self.wind(ring, change));
            self.crossings += 1;
            if !self.changed.is_empty() {
                self.settle(Some(PathCut { point: together[0].0.round(kernel)?, next }));
            }
        }
        passages.clear();
        self.passages = passages;
        Ok(is_touched)
    }

    /// Lists what changes the winding numbers between the ends of a segment. Returns whether an edge touches its end.
    fn find_passages(&mut self, segment @ [start, end]: Segment<'a, K::Scalar>) -> bool {
        let (store, kernel, mut is_touched) = (self.store, self.store.kernel, false);
        let shadows = segment.map(|point| shadow(kernel, point));
        let stroke = Stroke::new(shadows, 0.0);
        self.subset.near(self.store, &stroke, &mut self.near);
        for &ring in &self.near {
            store.runs(ring, &stroke, &mut |run, is_met| {
                let Some(first) = run.first().filter(|_| is_met) else { return };
                let mut side = kernel.orientation(start, end, first);
                for ends in run.windows(2).filter(|ends| ends[0] != ends[1]) {
                    let before = std::mem::replace(&mut side, kernel.orientation(start, end, &ends[1]));
                    if before == side && side != Orientation::Collinear {
                        continue;
                    }
                    let change = winding::change([before, side]);
                    match kernel.intersection(segment, [&ends[0], &ends[1]]) {
                        Intersection::Crossing(at) => {
                            self.passages.push((EdgePassage::Crossing(at), ring, change))
                        }
                        Intersection::Touch(at) if at == end => is_touched = true,
                        Intersection::Touch(at) if at != start => {
                            self.passages.push((EdgePassage::Vertex(at), ring, change))
                        }
                        Intersection::Overlap(shared) => is_touched |= shared.contains(&end),
                        _ => {}
                    }
                }
            });
        }
        is_touched
    }
}
