//! Cuts a region into pieces along lines.
//!
//! A line goes into the sweep as a ring that returns the way it came. Its walls change no label, but are
//! boundaries wherever they lie in the region. What separates nothing is then taken out again (`slits`).

use std::sync::Arc;

use super::slits::heal;
use crate::input::fill::Part;
use crate::labels::{Class, Forest, Label, Labeller, Tally};
use crate::shed::Goal;
use crate::{Engine, Error, Faces, Kernel, Operand, Point};

struct Knife {
    /// The number of the first part that is a line.
    first_line: usize,
}

impl Labeller for Knife {
    fn observes(&self) -> bool {
        true
    }

    fn wind(&mut self, forest: &mut Forest, label: Label, part: Part, winding: i32) -> Label {
        if part.number() < self.first_line {
            [forest.add(label[0], part, winding), Tally::EMPTY]
        } else {
            label
        }
    }

    fn class(&mut self, _: &Forest, label: Label) -> Class {
        Class((label[0].covering() != 0).into())
    }

    fn cuts(&self, forest: &Forest, change: Tally) -> bool {
        forest.first_covering(change, self.first_line).is_some()
    }
}

impl<K: Kernel> Engine<K> {
    /// The pieces into which `lines` cut what `operand` covers, as faces of source 0.
    ///
    /// Lines may cross each other, and may only cut together. A stretch that separates nothing is ignored,
    /// and leaves no vertex behind.
    ///
    /// # Errors
    /// As any operation. In an error's place, the lines are the rings of source 1.
    pub fn cut<A: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        operand: &A,
        lines: impl IntoIterator<Item: AsRef<[Point<K::Scalar>]>>,
    ) -> Result<Faces<K::Scalar>, Error> {
        let mut pipeline = self.pipeline();
        pipeline.input.add(operand);
        let first_line = pipeline.input.source_of_part.len();
        pipeline.input.begin_lines();
        for line in lines {
            let line = line.as_ref();
            pipeline.input.ring(line.iter().chain(line.iter().rev()).cloned());
        }
        pipeline.prepare(Goal::WithinFirst)?;
        let line = pipeline.input.rings.iter().find(|ring| ring.part.number() >= first_line);
        let first_of_lines = line.map_or(pipeline.input.points.len(), |line| line.points.start);
        let rounding = pipeline.sweep_and_round(
            &mut Knife { first_line },
            None,
            0.0,
            Some(&mut |outline, edges| {
                heal(outline, edges, first_of_lines, &self.settings)?;
                outline.classes = Class::distinct(outline.classes.len());
                Ok(())
            }),
        )?;
        Ok(pipeline.take_faces(Arc::default(), rounding).into_pieces())
    }
}
