//! What an interval knows about the operands that cover it, and the class that follows from that.
//!
//! The sweep draws a boundary wherever the class changes. Every operation is a choice of [`Labeller`].

#[cfg(feature = "unstable-record")]
pub(crate) mod recording;
mod sources;
mod tally;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

pub use sources::Sources;
pub(crate) use sources::{BySources, Selection};
pub(crate) use tally::{Forest, Tally};

use crate::base::index::{EdgeId, VertexId};
use crate::input::fill::Part;

/// What an interval is to the result. Neighbours of one class are one face.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Class(pub(crate) u32);

impl Class {
    /// Not part of the result.
    pub(crate) const VOID: Self = Self(0);
    /// The one class of a Boolean result.
    pub(crate) const SOLID: Self = Self(1);

    /// A class of its own for each of so many polygons, which keeps those that meet apart in a sweep.
    pub(crate) fn distinct(count: usize) -> Vec<Self> {
        (1..=count as u32).map(Self).collect()
    }

    #[inline(always)]
    pub(crate) fn is_face(self) -> bool {
        self != Self::VOID
    }
}

/// Two tallies, whose meaning is the labeller's.
pub(crate) type Label = [Tally; 2];

/// The label of the plane beyond all operands.
pub(crate) const UNCOVERED: Label = [Tally::EMPTY; 2];

/// What is around an event.
pub(crate) struct Surroundings<'a> {
    /// The event's shadow.
    pub(crate) at: [f64; 2],
    /// The input point at the event, or the number that it has as a crossing.
    pub(crate) vertex: VertexId,
    /// The edge of each wall that arrives or leaves, in clockwise order.
    pub(crate) rays: &'a [EdgeId],
    /// How many of the rays arrive. They come first.
    pub(crate) arriving: usize,
    /// The edge of the nearest wall left of the event, if there is one.
    pub(crate) beside: Option<EdgeId>,
    /// The labels between the rays.
    pub(crate) labels: &'a [Label],
    /// Two edges that leave together, if any do.
    pub(crate) overlap: Option<[EdgeId; 2]>,
}

/// Keeps labels and gives their classes. Where there are several slabs, each works on a fork.
pub(crate) trait Labeller: Send + Sync {
    /// How many of a label's tallies, from the first, live in the sweep's forest.
    fn shared_tallies(&self) -> usize {
        1
    }

    /// Whether [`Labeller::observe`] and [`Labeller::cuts`] are to be asked at every event, in order, which
    /// rules out slabs. They may be spared a vertex at which one wall merely goes on, clear of all others.
    fn observes(&self) -> bool {
        false
    }

    /// Whether each crossing may start a face of a new class, which takes several times the memory of a corner.
    fn makes_many_faces(&self) -> bool {
        false
    }

    fn as_boolean(&self) -> Option<Boolean> {
        None
    }

    /// The label after `part`'s winding number has changed by `winding`. Each tally must be a sum of such changes, or
    /// follow from the first, so that their order does not matter.
    fn wind(&mut self, forest: &mut Forest, label: Label, part: Part, winding: i32) -> Label;

    /// [`Class::VOID`] for [`UNCOVERED`], so that results are bounded.
    fn class(&mut self, forest: &Forest, label: Label) -> Class;

    /// A labeller for one slab. One that has none is swept in a single slab, and must have none if it observes.
    fn fork(&self) -> Option<Box<dyn Labeller + '_>> {
        None
    }

    /// What a fork's classes stand for, if they are its own.
    fn take_sets(&mut self) -> Forest {
        Forest::default()
    }

    /// Restates each class, which is in the terms of the `sets` of its slab, in this labeller's own.
    fn adopt(&mut self, _sets: &[Forest], _classes: &mut [Class], _slab_of: &dyn Fn(usize) -> usize) {}

    fn observe(&mut self, _meeting: &Surroundings<'_>) {}

    /// Whether a wall with this change is a boundary even within one class.
    fn cuts(&self, _forest: &Forest, _change: Tally) -> bool {
        false
    }

    /// Whether the rest of the sweep is of no interest.
    fn is_done(&self) -> bool {
        false
    }

    /// Where the sweep line is to be noted after each event, if anywhere.
    #[cfg(feature = "unstable-record")]
    fn recording(&mut self) -> Option<&mut recording::Recording> {
        None
    }
}

/// The shared borders that are swept as one edge. Each is numbered like a part, and stands for the two on its sides.
#[derive(Clone, Copy, Default)]
pub(crate) struct Borders<'a> {
    /// The number of the first.
    pub(crate) first: usize,
    /// The part that winds with each, and the one that winds against it.
    pub(crate) sides: &'a [[Part; 2]],
}

/// A labeller as the sweep calls it, with the forest that its labels live in.
///
/// The Boolean one is called inline, and others through a pointer. The sweep is then compiled once for each kernel,
/// and not again for each kind of label.
pub(crate) struct Labels<'a> {
    boolean: Option<Boolean>,
    borders: Borders<'a>,
    pub(crate) observes: bool,
    #[cfg(feature = "unstable-record")]
    pub(crate) records: bool,
    pub(crate) any: &'a mut dyn Labeller,
    pub(crate) forest: Forest,
}

impl<'a> Labels<'a> {
    pub(crate) fn new(any: &'a mut dyn Labeller, borders: Borders<'a>) -> Self {
        Self {
            boolean: any.as_boolean().filter(|_| borders.sides.is_empty()),
            borders,
            observes: any.observes(),
            #[cfg(feature = "unstable-record")]
            records: any.recording().is_some(),
            any,
            forest: Forest::default(),
        }
    }

    /// The label on the other side of a wall: its right if `sign` is 1, its left if −1.
    #[inline(always)]
    pub(crate) fn across(&mut self, label: Label, change: Tally, sign: i32) -> Label {
        match (change.as_single(), self.boolean) {
            (Some((part, winding)), Some(mut boolean)) if winding != 0 => {
                boolean.wind(&mut self.forest, label, part, sign * winding)
            }
            // In two words, the label of the usual case need not pass through memory.
            _ => <[Tally; 2]>::from(self.across_any(label.into(), change, sign)),
        }
    }

    #[inline(never)]
    fn across_any(&mut self, label: (Tally, Tally), change: Tally, sign: i32) -> (Tally, Tally) {
        let label = Label::from(label);
        let crossed = match change.as_single() {
            Some((_, 0)) => label,
            Some((part, winding)) => self.wind(label, part, sign * winding),
            None => self
                .forest
                .halves(change)
                .into_iter()
                .fold(label, |label, half| self.across(label, half, sign)),
        };
        crossed.into()
    }

    #[inline(always)]
    fn wind(&mut self, label: Label, part: Part, winding: i32) -> Label {
        let Self { any, forest, borders, .. } = self;
        let Some(&[with, against]) = borders.sides.get(part.number().wrapping_sub(borders.first)) else {
            return any.wind(forest, label, part, winding);
        };
        // Either order gives the same. Leaving one part before entering the other keeps the label in between small.
        let (first, second, winding) =
            if forest.has(label[0], with) { (with, against, winding) } else { (against, with, -winding) };
        let between = any.wind(forest, label, first, winding);
        any.wind(forest, between, second, -winding)
    }

    /// The label between two walls, from those `outside` them. It crosses the one with fewer parts.
    #[inline(always)]
    pub(crate) fn between(&mut self, outside: [&Label; 2], [left, right]: [Tally; 2]) -> Label {
        let from_the_right = left.as_single().is_none() && self.forest.size(left) > self.forest.size(right);
        let (label, change, sign) =
            if from_the_right { (outside[1], right, -1) } else { (outside[0], left, 1) };
        self.across([label[0], label[1]], change, sign)
    }

    /// The label between two walls that have crossed, from the three labels below, and the `changes` as they are now.
    #[inline(always)]
    pub(crate) fn after_crossing(
        &mut self,
        [left, middle, right]: [&Label; 3],
        changes: [Tally; 2],
    ) -> Label {
        // Mostly each tally is changed by only one of the two, and then it is as on one side or the other.
        let is_as_left = [left[0] == middle[0], left[1] == middle[1]];
        if (is_as_left[0] | (middle[0] == right[0])) & (is_as_left[1] | (middle[1] == right[1])) {
            return [
                select_unpredictable(is_as_left[0], right[0], left[0]),
                select_unpredictable(is_as_left[1], right[1], left[1]),
            ];
        }
        self.between([left, right], changes)
    }

    #[inline(always)]
    pub(crate) fn class(&mut self, label: Label) -> Class {
        match self.boolean {
            Some(mut boolean) => boolean.class(&self.forest, label),
            None => self.any.class(&self.forest, [label[0], label[1]]),
        }
    }

    #[inline(always)]
    pub(crate) fn is_done(&self) -> bool {
        self.observes && self.any.is_done()
    }
}

/// A set operation on two or more operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Operation {
    /// What any operand covers.
    Union,
    /// What every operand covers.
    Intersection,
    /// What the first operand covers and no other does.
    Difference,
    /// What an odd number of operands cover.
    Xor,
}

impl Operation {
    /// Whether the result covers a point, given whether each of two operands does.
    #[inline]
    pub fn keeps(self, first: bool, second: bool) -> bool {
        match self {
            Self::Union => first | second,
            Self::Intersection => first & second,
            Self::Difference => first & !second,
            Self::Xor => first ^ second,
        }
    }
}

/// Labels for an operation between the first source and the union of the rest: a tally for each.
#[derive(Clone, Copy)]
pub(crate) struct Boolean {
    /// The number of parts in the first source.
    split: usize,
    /// Bit `first + 2 × rest` says whether that coverage is kept.
    table: u32,
}

impl Boolean {
    pub(crate) fn new(operation: Operation, source_of_part: &[u32]) -> Self {
        let table = (1..4).map(|bits| u32::from(operation.keeps(bits & 1 != 0, bits & 2 != 0)) << bits).sum();
        Self { split: source_of_part.partition_point(|&source| source == 0), table }
    }
}

impl Labeller for Boolean {
    fn fork(&self) -> Option<Box<dyn Labeller + '_>> {
        Some(Box::new(*self))
    }

    fn as_boolean(&self) -> Option<Boolean> {
        Some(*self)
    }

    fn shared_tallies(&self) -> usize {
        2
    }

    #[inline(always)]
    fn wind(&mut self, forest: &mut Forest, [first, rest]: Label, part: Part, winding: i32) -> Label {
        let in_first = part.number() < self.split;
        let changed = forest.add(if in_first { first } else { rest }, part, winding);
        [if in_first { changed } else { first }, if in_first { rest } else { changed }]
    }

    #[inline(always)]
    fn class(&mut self, _: &Forest, [first, rest]: Label) -> Class {
        Class(self.table >> (u32::from(first.covers()) + 2 * u32::from(rest.covers())) & 1)
    }
}

/// Labels that give each part a class. Where parts overlap, the first wins.
#[derive(Clone, Copy)]
pub(crate) struct Painter<'a> {
    pub(crate) class_of_part: &'a [Class],
}

impl Labeller for Painter<'_> {
    fn fork(&self) -> Option<Box<dyn Labeller + '_>> {
        Some(Box::new(*self))
    }

    #[inline(always)]
    fn wind(&mut self, forest: &mut Forest, [parts, _]: Label, part: Part, winding: i32) -> Label {
        [forest.add(parts, part, winding), Tally::EMPTY]
    }

    #[inline]
    fn class(&mut self, forest: &Forest, [parts, _]: Label) -> Class {
        forest.first_covering(parts, 0).map_or(Class::VOID, |part| self.class_of_part[part])
    }
}
