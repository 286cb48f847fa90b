//! Rings that are borrowed from the caller. Shedding drops what it can of them before any is copied, and large input
//! that it leaves whole is swept where it is.

use std::ops::Range;

use super::fill::Part;
use super::{Input, InputRing, Operand};
use crate::{Point, Segment};

/// An open ring, wherever its points are. It may be empty.
pub(crate) struct LentRing<'a, S> {
    pub(crate) points: &'a [Point<S>],
    pub(crate) part: Part,
    /// The number of its first edge, among those of all rings.
    pub(crate) first: u32,
}

impl<S> Clone for LentRing<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for LentRing<'_, S> {}

impl<'a, S> LentRing<'a, S> {
    /// The numbers of its edges.
    #[inline(always)]
    pub(crate) fn edges(&self) -> Range<usize> {
        self.first as usize..self.first as usize + self.points.len()
    }

    /// One of its points, or after the last the first again.
    #[inline(always)]
    pub(crate) fn point(&self, at: usize) -> &'a Point<S> {
        &self.points[if at == self.points.len() { 0 } else { at }]
    }

    /// The edge that leaves one of its points.
    #[inline(always)]
    pub(crate) fn edge(&self, at: usize) -> Segment<'a, S> {
        [&self.points[at], self.point(at + 1)]
    }
}

/// Receives the rings that [`Operand::lend_rings`] has in slices of points.
#[allow(unreachable_pub, reason = "a hidden method of `Operand` takes it, and no other crate is to name it")]
pub struct Loan<'a, 's, S> {
    /// Keeps track of the sources and the parts. It gets no rings until the loan ends.
    pub(crate) input: &'s mut Input<S>,
    pub(crate) rings: Vec<LentRing<'a, S>>,
    /// How many points have been lent.
    pub(crate) points: usize,
    /// The points of a prepared input, if that has lent some of its rings.
    pub(crate) array: &'a [Point<S>],
}

impl<'a, 's, S: Clone + Send + Sync> Loan<'a, 's, S> {
    /// The rings of some operands, for an empty input. `None`, with the input left empty, unless all can lend theirs.
    #[inline]
    pub(crate) fn of<A: Operand<Scalar = S> + 'a>(
        input: &'s mut Input<S>,
        operands: &'a [A],
    ) -> Option<Self> {
        let mut loan = Self { input, rings: Vec::with_capacity(4), points: 0, array: &[] };
        for operand in operands {
            loan.input.begin_source();
            if !operand.lend_rings(&mut loan) {
                loan.input.clear();
                return None;
            }
        }
        Some(loan)
    }

    /// Adds a ring to the current polygon or pool.
    #[inline]
    pub(crate) fn ring(&mut self, points: &'a [Point<S>]) {
        // The numbers of the edges are only read within the limit on vertices.
        self.rings.push(LentRing { points, part: self.input.open_part(), first: self.points as u32 });
        self.points = self.points.saturating_add(points.len());
    }

    /// The rings of one source.
    pub(crate) fn rings_of(&self, source: usize) -> &[LentRing<'a, S>] {
        let before = |source: usize| {
            self.rings
                .partition_point(|ring| (self.input.source_of_part[ring.part.number()] as usize) < source)
        };
        &self.rings[before(source)..before(source + 1)]
    }

    /// Copies the rings into the input, as if they had been written to it.
    #[inline]
    pub(crate) fn copy(self) {
        let Self { input, rings, .. } = self;
        let size = rings.iter().map(|ring| ring.points.len() + usize::from(!ring.points.is_empty())).sum();
        input.make_room(0, size);
        let (mut source, mut count) = (0, 0);
        let copy = |LentRing { points, part, .. }| {
            let own = input.source_of_part[part.number()];
            let number: u32 = if std::mem::replace(&mut source, own) == own { count } else { 0 };
            count = number.saturating_add(1);
            let (start, first) = (input.points.len(), points.first()?.clone());
            input.points.extend_from_slice(points);
            input.points.push(first);
            Some(InputRing { points: start..input.points.len(), part, number })
        };
        // The two kinds of ring are of one size, so the new list is written over the old.
        input.rings = rings.into_iter().filter_map(copy).collect();
    }
}

impl<S: Clone + Send + Sync> Input<S> {
    /// One of its own rings, for the steps that also work on a loan.
    #[inline]
    pub(crate) fn lent_ring(&self, ring: usize) -> LentRing<'_, S> {
        let ring = &self.rings[ring];
        LentRing { points: self.given(ring), part: ring.part, first: ring.points.start as u32 }
    }
}

/// Some rings that are among `points`, with their edges numbered from zero.
pub(crate) fn lend<'a, S>(points: &'a [Point<S>], rings: &[InputRing]) -> Vec<LentRing<'a, S>> {
    let lent = |ring: &InputRing| LentRing {
        points: &points[ring.points.start..ring.points.end - 1],
        part: ring.part,
        first: 0,
    };
    let mut rings = Vec::from_iter(rings.iter().map(lent));
    renumber(&mut rings);
    rings
}

/// Numbers the edges again, after some rings have been dropped or emptied. Returns how many there are.
pub(crate) fn renumber<S>(rings: &mut [LentRing<'_, S>]) -> usize {
    rings.iter_mut().fold(0, |first, ring| {
        ring.first = first as u32;
        first + ring.points.len()
    })
}
