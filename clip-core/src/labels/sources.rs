//! Labels that know the whole set of sources covering an interval.

use std::fmt;

use super::{Class, Forest, Label, Labeller, Tally};
use crate::FillRule;
use crate::input::fill::Part;

/// The numbers of the sources that cover a face.
///
/// Sets share their storage, so deep overlaps cost no more than shallow ones until they are listed.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub(super) forest: &'a Forest,
    set: Tally,
}

impl<'a> Sources<'a> {
    pub(crate) fn new(forest: &'a Forest, class: Class) -> Self {
        Self { forest, set: forest.set(class.0) }
    }

    /// How many sources there are, in constant time.
    pub fn len(self) -> usize {
        self.set.covering() as usize
    }

    /// Whether there is none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Whether `source` is one of them, in logarithmic time.
    pub fn contains(self, source: usize) -> bool {
        self.forest.first_covering(self.set, source) == Some(source)
    }

    /// The sources in ascending order.
    pub fn iter(self) -> impl Iterator<Item = usize> + Clone + 'a {
        let first_from = move |from| self.forest.first_covering(self.set, from);
        std::iter::successors(first_from(0), move |&source| first_from(source + 1))
    }

    /// The sources in ascending order.
    pub fn to_vec(self) -> Vec<usize> {
        self.iter().collect()
    }
}

impl fmt::Debug for Sources<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

impl PartialEq for Sources<'_> {
    fn eq(&self, other: &Self) -> bool {
        (std::ptr::eq(self.forest, other.forest) && self.set == other.set)
            || (self.len() == other.len() && self.iter().eq(other.iter()))
    }
}

impl Eq for Sources<'_> {}

/// Which sets of sources are wanted.
pub(crate) type Selection<'a> = &'a (dyn Fn(Sources<'_>) -> bool + Sync);

/// Labels of the parts' winding numbers and the set of sources that follows from them.
///
/// Without a selection each set is a class of its own, which gives the labelled faces.
#[derive(Clone)]
pub(crate) struct BySources<'a> {
    source_of_part: &'a [u32],
    selection: Option<Selection<'a>>,
    /// The sets of the faces, if there is no selection.
    pub(crate) sets: Forest,
}

impl<'a> BySources<'a> {
    pub(crate) fn new(source_of_part: &'a [u32], selection: Option<Selection<'a>>) -> Self {
        Self { source_of_part, selection, sets: Forest::interning() }
    }

    /// Whether any part of the source that has `part` covers.
    fn covers(&self, forest: &Forest, parts: Tally, part: usize) -> bool {
        let source = self.source_of_part[part];
        let first = match self.source_of_part[..part].last() {
            Some(&previous) if previous == source => self.source_of_part.partition_point(|&s| s < source),
            _ => part,
        };
        forest.first_covering(parts, first).is_some_and(|found| self.source_of_part[found] == source)
    }
}

impl Labeller for BySources<'_> {
    /// A selection needs a set only while an interval has it, so the sweep may free those with its own tallies.
    fn shared_tallies(&self) -> usize {
        1 + usize::from(self.selection.is_some())
    }

    fn makes_many_faces(&self) -> bool {
        self.selection.is_none()
    }

    fn wind(&mut self, forest: &mut Forest, [parts, set]: Label, part: Part, winding: i32) -> Label {
        let changed = forest.add(parts, part, winding);
        let number = part.number();
        if self.covers(forest, parts, number) == self.covers(forest, changed, number) {
            return [changed, set];
        }
        let member = Part::new(self.source_of_part[number] as usize, FillRule::EvenOdd);
        let sets = if self.selection.is_some() { forest } else { &mut self.sets };
        [changed, sets.add(set, member, 1)]
    }

    fn class(&mut self, forest: &Forest, [_, set]: Label) -> Class {
        match self.selection {
            None => Class(set.identity()),
            Some(keep) => Class((set != Tally::EMPTY && keep(Sources { forest, set })).into()),
        }
    }

    fn fork(&self) -> Option<Box<dyn Labeller + '_>> {
        Some(Box::new(self.clone()))
    }

    fn take_sets(&mut self) -> Forest {
        std::mem::take(&mut self.sets)
    }

    fn adopt(&mut self, sets: &[Forest], classes: &mut [Class], slab_of: &dyn Fn(usize) -> usize) {
        if self.selection.is_some() {
            return;
        }
        let mut copies = vec![Vec::new(); sets.len()];
        for (at, class) in classes.iter_mut().enumerate() {
            let (from, copies) = (&sets[slab_of(at)], &mut copies[slab_of(at)]);
            *class = Class(self.sets.adopt(from, from.set(class.0), copies).identity());
        }
    }
}
