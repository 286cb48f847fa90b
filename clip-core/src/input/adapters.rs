//! Operands that change how another is read.

use super::{Loan, Operand, Sink, unite_lists_of};
use crate::FillRule;

/// An operand in other numbers. Each coordinate goes through a function as the operand is read.
///
/// ```
/// use clip_core::Mapped;
///
/// let in_millimetres = [[0, 0], [1500, 0], [0, 250]];
/// let in_metres = Mapped::new(&in_millimetres, |&value: &i32| f64::from(value) / 1000.0);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Mapped<A, F> {
    operand: A,
    convert: F,
}

impl<A: Operand, F> Mapped<A, F> {
    /// `operand`, read through `convert`.
    pub fn new<T>(operand: A, convert: F) -> Self
    where
        F: Fn(&A::Scalar) -> T,
    {
        Self { operand, convert }
    }
}

impl<A: Operand, T: Clone + Send + Sync, F: Fn(&A::Scalar) -> T> Operand for Mapped<A, F> {
    type Scalar = T;

    fn write(&self, sink: &mut Sink<T>) {
        let mut own = Sink::new();
        own.takes_pools = sink.takes_pools;
        own.add(&self.operand);
        own.write_source(0, &self.convert, sink);
    }
}

unite_lists_of!([A: Operand, T: Clone + Send + Sync, F: Fn(&A::Scalar) -> T] Mapped<A, F> => T, |_| (0, 0));

/// An operand whose rings are all read together under one fill rule, whatever polygons they are in.
///
/// ```
/// use clip_core::{FillRule, Pooled};
///
/// let star = [[0, 10], [6, -8], [-9, 3], [9, 3], [-6, -8]];
/// let with_its_middle = Pooled::new(&star, FillRule::NonZero);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Pooled<A> {
    operand: A,
    rule: FillRule,
}

impl<A: Operand> Pooled<A> {
    /// `operand`, read under `rule`.
    pub fn new(operand: A, rule: FillRule) -> Self {
        Self { operand, rule }
    }
}

impl<A: Operand> Operand for Pooled<A> {
    type Scalar = A::Scalar;

    fn write(&self, sink: &mut Sink<A::Scalar>) {
        let was_pooling = sink.begin_pooling(self.rule);
        self.operand.write(sink);
        sink.is_pooling = was_pooling;
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, A::Scalar>) -> bool {
        let (was_pooling, lends) = (loan.input.begin_pooling(self.rule), self.operand.lend_rings(loan));
        loan.input.is_pooling = was_pooling;
        lends
    }
}

impl<S: Clone + Send + Sync> Sink<S> {
    /// Returns whether it was pooling already.
    fn begin_pooling(&mut self, rule: FillRule) -> bool {
        self.pool(rule);
        let is_pooling = self.is_pooling | self.takes_pools;
        std::mem::replace(&mut self.is_pooling, is_pooling)
    }
}

unite_lists_of!([A: Operand] Pooled<A> => A::Scalar, |_| (0, 0));
