//! The operands of one operation, gathered into flat arrays.
//!
//! A *source* is one operand. It is the union of its [`Part`]s.

mod adapters;
pub(crate) mod epsilon;
pub(crate) mod fill;
mod indexed;
mod loan;
mod operand;
mod polygons;
pub(crate) mod prepared;
mod rings;
mod runs;
mod shape;
pub(crate) mod twins;
mod window;

use std::ops::Range;

pub use adapters::{Mapped, Pooled};
pub use indexed::{IndexedRing, IndexedRings};
pub(crate) use loan::{LentRing, Loan, lend, renumber};
pub(crate) use operand::sealed::Element;
pub(crate) use operand::unite_lists_of;
pub use operand::{Coordinate, Operand, ToPoint};
pub use rings::{Ring, Rings};
pub use shape::Shape;

use crate::input::fill::Part;
use crate::kernel::are_finite;
use crate::{Error, FillRule, Kernel, Place, Point, parallel};

/// The most vertices, and the most sources, that one operation takes.
pub const MAX_VERTICES: usize = 500_000_000;

#[derive(Clone, Debug)]
pub(crate) struct InputRing {
    /// The ring's points and one more, a copy of the first, which closes it.
    pub(crate) points: Range<usize>,
    pub(crate) part: Part,
    /// The ring's number within its source.
    pub(crate) number: u32,
}

/// What shedding has found out about the shared borders.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Twins {
    Unknown,
    Few,
    /// Most edges have one, but cannot be cancelled. Most rings are between these heights.
    Shared {
        heights: [f64; 2],
    },
    /// They are gone, and the rings were seen to be no pile.
    Cancelled,
}

/// Receives the rings of an [`Operand`].
#[derive(Debug)]
pub struct Sink<S> {
    pub(crate) points: Vec<Point<S>>,
    pub(crate) rings: Vec<InputRing>,
    /// The source of each part, ascending.
    pub(crate) source_of_part: Vec<u32>,
    pub(crate) sources: usize,
    /// The parts from this one on are lines, which cover nothing.
    pub(crate) first_line: usize,
    /// Whether our own types may pool their polygons.
    pub(crate) takes_pools: bool,
    /// Whether some rings are a valid region that has not been sorted into polygons.
    pub(crate) has_loose_rings: bool,
    pub(crate) twins: Twins,
    /// The most threads that passes over the input may use.
    pub(crate) threads: usize,
    rule: FillRule,
    part_is_open: bool,
    /// Whether a [`Pooled`] operand is being written, which overrules how its rings are grouped.
    is_pooling: bool,
    rings_in_source: u32,
}

/// What a [`Sink`] is to the stages that read it.
pub(crate) type Input<S> = Sink<S>;

impl<S: Clone + Send + Sync> Sink<S> {
    /// Starts a polygon: the rings that follow are read together, under the even-odd rule.
    #[inline]
    pub fn polygon(&mut self) {
        self.pool(FillRule::EvenOdd);
    }

    /// Starts a set of rings that are read together under `rule`.
    #[inline]
    pub fn pool(&mut self, rule: FillRule) {
        if !self.is_pooling {
            self.rule = rule;
            self.part_is_open = false;
        }
    }

    /// Adds a ring, open or closed, to the current polygon or pool.
    #[inline]
    pub fn ring(&mut self, points: impl IntoIterator<Item = Point<S>>) {
        let part = self.open_part();
        self.ring_of_part(part, points);
    }

    /// The current polygon or pool, which is about to get a ring.
    #[inline]
    fn open_part(&mut self) -> Part {
        if !std::mem::replace(&mut self.part_is_open, true) {
            self.source_of_part.push((self.sources - 1) as u32);
        }
        Part::new(self.source_of_part.len() - 1, self.rule)
    }

    #[inline]
    pub(crate) fn ring_of_part(&mut self, part: Part, points: impl IntoIterator<Item = Point<S>>) {
        let (start, number) = (self.points.len(), self.rings_in_source);
        self.rings_in_source = number.saturating_add(1);
        self.points.extend(points);
        let Some(first) = self.points.get(start).cloned() else { return };
        self.points.push(first);
        self.rings.push(InputRing { points: start..self.points.len(), part, number });
    }

    pub(crate) fn new() -> Self {
        Self {
            points: Vec::with_capacity(48),
            rings: Vec::new(),
            source_of_part: Vec::with_capacity(4),
            sources: 0,
            first_line: usize::MAX,
            takes_pools: true,
            has_loose_rings: false,
            twins: Twins::Unknown,
            threads: 1,
            rule: FillRule::EvenOdd,
            part_is_open: false,
            is_pooling: false,
            rings_in_source: 0,
        }
    }

    pub(crate) fn with_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// [`Sink::make_room`] for an operand.
    #[inline]
    pub(crate) fn expect(&mut self, rings: usize, points: usize) {
        if self.rings.is_empty() {
            // A second one of this size is likely to follow. If none does, only addresses are spent.
            self.rings.reserve(2 * rings);
            self.points.reserve(2 * (points + rings));
        }
        self.make_room(rings, points);
    }

    /// Makes room for rings of so many points in all.
    #[inline]
    pub(crate) fn make_room(&mut self, rings: usize, points: usize) {
        parallel::make_room(&mut self.rings, rings, self.threads);
        parallel::make_room(&mut self.points, points + rings, self.threads);
    }

    pub(crate) fn without_pools(self) -> Self {
        Self { takes_pools: false, ..self }
    }

    /// The same rings with other coordinates.
    pub(crate) fn map<T: Clone + Send + Sync>(&self, convert: impl Fn(&S) -> T) -> Sink<T> {
        Sink {
            points: self.points.iter().map(|point| point.each_ref().map(&convert)).collect(),
            rings: self.rings.clone(),
            source_of_part: self.source_of_part.clone(),
            sources: self.sources,
            ..Sink::new()
        }
    }

    /// One source, as an operand again.
    pub(crate) fn source(&self, number: usize) -> impl Operand<Scalar = S> {
        OneSource { input: self, number }
    }

    fn write_source<T: Clone + Send + Sync>(
        &self,
        number: usize,
        convert: impl Fn(&S) -> T,
        sink: &mut Sink<T>,
    ) {
        let first = sink.rings_in_source;
        sink.has_loose_rings |= self.has_loose_rings;
        for part in
            self.rings.chunk_by(|a, b| a.part == b.part).filter(|part| self.source_of(&part[0]) == number)
        {
            sink.pool(part[0].part.rule());
            for ring in part {
                sink.rings_in_source = first.saturating_add(ring.number);
                sink.ring(self.given(ring).iter().map(|point| point.each_ref().map(&convert)));
            }
        }
    }

    /// Starts the last source, whose rings are lines that go out and back.
    pub(crate) fn begin_lines(&mut self) {
        self.begin_source();
        self.pool(FillRule::Positive);
        self.first_line = self.source_of_part.len();
    }

    pub(crate) fn clear(&mut self) {
        self.points.clear();
        self.rings.clear();
        self.source_of_part.clear();
        (self.sources, self.has_loose_rings, self.twins) = (0, false, Twins::Unknown);
    }

    /// Keeps of each ring the ranges of its points that `select` lists, in order, and closes the gaps. `select` is
    /// given the ring's index and points. It must keep the first and the last point, or none.
    pub(crate) fn retain(&mut self, mut select: impl FnMut(usize, &[Point<S>], &mut Vec<Range<usize>>)) {
        let (points, mut kept, mut index, mut end) = (&mut self.points, Vec::new(), 0, 0);
        self.rings.retain_mut(|ring| {
            select(index, &points[ring.points.clone()], &mut kept);
            let (from, start) = (ring.points.start, end);
            for range in kept.drain(..) {
                if from + range.start != end {
                    (end..).zip(range.clone()).for_each(|(to, at)| points.swap(to, from + at));
                }
                end += range.len();
            }
            (ring.points, index) = (start..end, index + 1);
            start < end
        });
        points.truncate(end);
    }

    pub(crate) fn begin_source(&mut self) {
        self.sources += 1;
        self.rings_in_source = 0;
        self.polygon();
    }

    pub(crate) fn add(&mut self, operand: &(impl Operand<Scalar = S> + ?Sized)) {
        self.begin_source();
        operand.write(self);
    }

    pub(crate) fn add_all(&mut self, operands: impl IntoIterator<Item: Operand<Scalar = S>>) {
        operands.into_iter().for_each(|operand| self.add(&operand));
    }

    /// The points of a ring as they were given.
    pub(crate) fn given(&self, ring: &InputRing) -> &[Point<S>] {
        &self.points[ring.points.start..ring.points.end - 1]
    }

    pub(crate) fn source_of(&self, ring: &InputRing) -> usize {
        self.source_of_part[ring.part.number()] as usize
    }

    pub(crate) fn place(&self, ring: &InputRing, vertex: usize) -> Place {
        Place { source: self.source_of(ring), ring: ring.number as usize, vertex }
    }

    /// The door: nothing is asked of a kernel before this has passed.
    pub(crate) fn check<K: Kernel<Scalar = S>>(&self, kernel: &K) -> Result<(), Error> {
        if (self.points.len() - self.rings.len()).max(self.sources).max(self.source_of_part.len())
            > MAX_VERTICES
        {
            return Err(Error::TooManyVertices { limit: MAX_VERTICES as u64 });
        }
        let is_finite = |[x, y]: &Point<S>| kernel.is_finite(x) & kernel.is_finite(y);
        let passes = match parallel::shares(self.points.len(), self.threads) {
            1 => are_finite(kernel, &self.points),
            count => {
                !parallel::in_parts(self.points.len(), count, |own| are_finite(kernel, &self.points[own]))
                    .contains(&false)
            }
        };
        if passes {
            return Ok(());
        }
        let place = self.rings.iter().find_map(|ring| {
            self.given(ring).iter().position(|point| !is_finite(point)).map(|at| self.place(ring, at))
        });
        place.map_or(Ok(()), |place| Err(Error::NotFinite { place }))
    }
}

struct OneSource<'a, S> {
    input: &'a Input<S>,
    number: usize,
}

impl<S: Clone + Send + Sync> Operand for OneSource<'_, S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        self.input.write_source(self.number, Clone::clone, sink);
    }
}
