//! The raw outline: rings that cross freely, and wind around a point once for each piece that covers it.
//!
//! Usually each front is one ring. In a *crowd*, where those would cross too often, the pieces are grouped into *runs*
//! of a few edges, each a ring of its own. Runs overlap by an edge, so rounding them apart opens no crack between them.
//!
//! ```text
//!       ,----+------+-----,       front
//!      /     |      |      \      ribs
//!     o------o------o-------o     circuit
//! ```
//!
//! # Cracks
//!
//! Where two pieces only abut, rounding can open a crack between them. The one remedy is that pieces overlap. It takes
//! a different form for each thing that is rounded by itself:
//!
//! | What is rounded apart | How it overlaps |
//! |---|---|
//! | The points of one front | Its pieces share them, so there is nothing to part. Points that rounding could swap are drawn as one (`trace`) |
//! | The runs of a crowd | By an edge, as above |
//! | Those runs and their region | The region is grown by a few cells (`resolve`). No run can reach into it instead, since it may be thinner than a cell |
//!
//! So an offset is never repaired afterwards. A Minkowski sum is, in `cracks`, because its pieces cannot always overlap.

use std::ops::Range;

use clip_core::{Error, FillRule, Point};

use crate::paths::{PathForm, Polylines};

/// The edges of a run, without the one that it shares with the run before.
const EDGES_PER_RUN: usize = 8;

/// An edge of fewer cells is too short to be all that two runs share, since a trimmed band is narrower still.
const SLIVER: f64 = 1e6;

/// Ties a vertex of a circuit to the points of its corner.
struct Rib<P> {
    vertex: P,
    /// The points at which the front arrives and leaves.
    ends: [usize; 2],
    /// Whether the edge that follows is a [`SLIVER`].
    is_sliver: bool,
}

/// Its points, of type `P`, get their coordinates when it is added to an outline.
pub(crate) struct Front<P> {
    points: Vec<P>,
    ribs: Vec<Rib<P>>,
}

impl<P> Default for Front<P> {
    fn default() -> Self {
        Self { points: Vec::new(), ribs: Vec::new() }
    }
}

impl<P> Front<P> {
    /// Starts afresh, with room for so many corners and a circle of arcs.
    pub(crate) fn clear(&mut self, corners: usize) {
        self.points.clear();
        self.points.reserve(2 * corners + 80);
        self.ribs.clear();
        self.ribs.reserve(corners);
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(crate) fn push(&mut self, point: P) {
        self.points.push(point);
    }

    /// Lets the first point stand for the last. A rib that ends there then wraps round to it.
    pub(crate) fn close_early(&mut self) {
        self.points.pop();
    }

    /// Ends the corner that has the points from `first` on. If it has none, it shares the point before.
    #[inline]
    pub(crate) fn add_rib(&mut self, vertex: P, first: usize, next_length: f64, cell: f64) {
        let last = self.points.len().saturating_sub(1);
        self.ribs.push(Rib { vertex, ends: [first.min(last), last], is_sliver: next_length < SLIVER * cell });
    }

    /// Numbers go on round the circuit, both ways.
    fn rib(&self, number: isize) -> &Rib<P> {
        &self.ribs[number.rem_euclid(self.ribs.len() as isize) as usize]
    }

    /// The points from where the front leaves one rib to where it arrives at a later one.
    fn between(&self, from: isize, to: isize) -> impl Iterator<Item = &P> {
        let count = self.points.len() as isize;
        let index = |number: isize, end: usize| {
            number.div_euclid(self.ribs.len() as isize) * count + self.rib(number).ends[end] as isize
        };
        (index(from, 1)..=index(to, 0)).map(move |at| &self.points[at.rem_euclid(count) as usize])
    }

    /// Gives `add` the ring of each run along some edges.
    fn runs<'a>(
        &'a self,
        back: Option<&'a Self>,
        edges: Range<usize>,
        add: &mut dyn FnMut(Vec<&'a P>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let vertex = |number| &self.rib(number).vertex;
        edges.clone().step_by(EDGES_PER_RUN).try_for_each(|start| {
            let (start, to) = (start as isize, edges.end.min(start + EDGES_PER_RUN) as isize);
            let earliest = start - EDGES_PER_RUN as isize;
            let from = (earliest..start).rfind(|&edge| !self.rib(edge).is_sliver).unwrap_or(earliest);
            let mut run = Vec::from_iter(self.between(from, to).chain([vertex(to)]));
            match back {
                Some(back) => run.extend(back.between(-to, -from)),
                None => run.extend((from + 1..to).rev().map(vertex)),
            }
            run.push(vertex(from));
            add(run)
        })
    }
}

/// What is on the left of a circuit.
#[derive(Clone, Copy)]
pub(crate) enum Back<'a, P> {
    /// The region that is being grown, by this much.
    Region(f64),
    /// The same front, on its way back along a line.
    Itself,
    /// The front of the same closed line, walked the other way.
    Front(&'a Front<P>),
    /// It does not matter: this front is short, and is not cut into runs.
    Whole,
}

pub(crate) struct RawOutline<S> {
    /// `Positive` to grow. `Negative` to shrink: the circuits then wind -1 around the region, and pieces cancel that.
    pub(crate) fill: FillRule,
    pub(crate) rings: Polylines<S>,
    /// In a crowd, the circuits of the region itself, which no run covers, and by how much each is being grown.
    pub(crate) cores: Option<(Polylines<S>, Vec<f64>)>,
}

impl<S> RawOutline<S> {
    pub(crate) fn new(fill: FillRule, is_crowded: bool) -> Self {
        Self { fill, rings: Polylines::default(), cores: is_crowded.then(Default::default) }
    }

    /// Adds a front, with the coordinates that `place` gives its points.
    pub(crate) fn add<P>(
        &mut self,
        front: &Front<P>,
        back: Back<'_, P>,
        place: impl Fn(&P) -> Result<Point<S>, Error>,
    ) -> Result<(), Error> {
        let (count, rings) = (front.ribs.len(), &mut self.rings);
        let mut add_runs = |back, edges| front.runs(back, edges, &mut |run| add_ring(rings, run, &place));
        match (back, &mut self.cores) {
            _ if front.points.is_empty() => Ok(()),
            (Back::Region(reach), Some((cores, reaches))) => {
                add_ring(cores, front.ribs.iter().map(|rib| &rib.vertex), &place)?;
                reaches.push(reach);
                add_runs(None, 0..count)
            }
            (Back::Front(other), Some(_)) => add_runs(Some(other), 0..count),
            // One more edge takes the last run round the cap.
            (Back::Itself, Some(_)) if count > 2 * EDGES_PER_RUN => add_runs(Some(front), 0..count / 2 + 1),
            (Back::Front(other), None) => {
                [front, other].into_iter().try_for_each(|front| add_ring(rings, &front.points, &place))
            }
            _ => add_ring(rings, &front.points, &place),
        }
    }
}

fn add_ring<'a, P: 'a, S>(
    rings: &mut Polylines<S>,
    ring: impl IntoIterator<Item = &'a P>,
    place: &impl Fn(&P) -> Result<Point<S>, Error>,
) -> Result<(), Error> {
    let ring = ring.into_iter();
    rings.points.reserve(ring.size_hint().0);
    for point in ring {
        rings.points.push((*place)(point)?);
    }
    rings.end(PathForm::Closed, Vec::new());
    Ok(())
}
