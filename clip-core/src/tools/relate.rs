//! The everyday predicates: a sweep that builds nothing, and stops at the first witness.

use crate::input::fill::Part;
use crate::labels::{Boolean, Class, Forest, Label, Labeller, Surroundings};
use crate::shed::Goal;
use crate::{Engine, Error, Kernel, Operand, Operation};

#[derive(Clone, Copy, PartialEq)]
enum Sought {
    /// A point of both closed regions.
    Contact,
    /// An area of both.
    Overlap,
    /// An area of the second that the first lacks.
    Excess,
}

struct Witness {
    windings: Boolean,
    sought: Sought,
    contact: bool,
    found: bool,
}

impl Labeller for Witness {
    fn shared_tallies(&self) -> usize {
        2
    }

    fn observes(&self) -> bool {
        true
    }

    fn wind(&mut self, forest: &mut Forest, label: Label, part: Part, winding: i32) -> Label {
        self.windings.wind(forest, label, part, winding)
    }

    fn class(&mut self, _: &Forest, _: Label) -> Class {
        Class::VOID
    }

    fn observe(&mut self, meeting: &Surroundings<'_>) {
        let covers = || meeting.labels.iter().map(|label| label.map(|tally| tally.covering() != 0));
        self.contact |= covers().any(|[first, _]| first) && covers().any(|[_, second]| second);
        self.found |= match self.sought {
            Sought::Contact => self.contact,
            Sought::Overlap => covers().any(|both| both == [true, true]),
            Sought::Excess => covers().any(|both| both == [false, true]),
        };
    }

    fn is_done(&self) -> bool {
        self.found
    }
}

impl<K: Kernel> Engine<K> {
    fn seek<A, B>(&self, sought: Sought, a: &A, b: &B) -> Result<Witness, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        let mut pipeline = self.pipeline();
        let goal = if sought == Sought::Excess { Goal::SecondAlone } else { Goal::All };
        pipeline.add_for(goal, &[&a as &dyn Operand<Scalar = _>, &b])?;
        pipeline.prepare(goal)?;
        let windings = Boolean::new(Operation::Union, &pipeline.input.source_of_part);
        let mut witness = Witness { windings, sought, contact: false, found: false };
        pipeline.inspect(&mut witness)?;
        Ok(witness)
    }

    /// Whether `a` and `b` have a point in common, if only on their boundaries.
    ///
    /// Like the other predicates, this is exact and concerns the areas that the operands cover: a ring
    /// with no area meets nothing. With an epsilon, close borders are first made one.
    pub fn intersects<A, B>(&self, a: &A, b: &B) -> Result<bool, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        Ok(self.seek(Sought::Contact, a, b)?.found)
    }

    /// Whether `a` and `b` have no point in common.
    pub fn disjoint<A, B>(&self, a: &A, b: &B) -> Result<bool, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        Ok(!self.intersects(a, b)?)
    }

    /// Whether `a` and `b` have a point in common, but no area.
    pub fn touches<A, B>(&self, a: &A, b: &B) -> Result<bool, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.seek(Sought::Overlap, a, b).map(|witness| witness.contact && !witness.found)
    }

    /// Whether no point of `b` is outside `a`. That holds for an empty `b`.
    pub fn covers<A, B>(&self, a: &A, b: &B) -> Result<bool, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        Ok(!self.seek(Sought::Excess, a, b)?.found)
    }
}
