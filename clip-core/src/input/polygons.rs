//! The polygons of a shape or a result, as operands.

use super::{Loan, Operand, Sink, unite_lists_of};
use crate::polygons::Polygons;
use crate::{FillRule, Polygon};

impl<S: Clone + Send + Sync> Polygons<S> {
    /// The number of rings, and of points.
    pub(crate) fn size(&self) -> (usize, usize) {
        (self.ring_ends.len(), self.points.len())
    }

    /// Writes the polygons one by one, or pooled under a rule.
    pub(crate) fn write(&self, fill: Option<FillRule>, sink: &mut Sink<S>) {
        sink.expect(self.ring_ends.len(), self.points.len());
        let fill = fill.filter(|_| sink.takes_pools);
        sink.pool(fill.unwrap_or_default());
        for polygon in self.iter() {
            if fill.is_none() {
                sink.polygon();
            }
            polygon.rings().for_each(|ring| sink.ring(ring.iter().cloned()));
        }
    }

    /// [`Polygons::write`] for a loan.
    pub(crate) fn lend<'a>(&'a self, fill: Option<FillRule>, loan: &mut Loan<'a, '_, S>) -> bool {
        let fill = fill.filter(|_| loan.input.takes_pools);
        loan.input.pool(fill.unwrap_or_default());
        for polygon in self.iter() {
            if fill.is_none() {
                loan.input.polygon();
            }
            polygon.rings().for_each(|ring| loan.ring(ring));
        }
        true
    }
}

impl<S: Clone + Send + Sync> Operand for Polygon<'_, S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        sink.polygon();
        self.rings().for_each(|ring| sink.ring(ring.iter().cloned()));
    }
}

impl<S> Polygon<'_, S> {
    /// The number of rings, and of points.
    pub(crate) fn size(self) -> (usize, usize) {
        (self.rings().len(), self.rings().map(<[_]>::len).sum())
    }
}

unite_lists_of!([S: Clone + Send + Sync] Polygon<'_, S> => S, |polygon| polygon.size());
