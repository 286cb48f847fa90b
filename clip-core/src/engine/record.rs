//! A plain sweep that is recorded, so that the playground can replay it. Not part of the stable API.
//!
//! A labeller carries the record, to which the sweep adds each event. The kernel is wrapped in a [`Questioned`], so the
//! record also has every question that the sweep put to it.

use std::cmp::Ordering;
use std::fmt::Debug;

use crate::base::settings::Settings;
use crate::kernel::shadow_of;
use crate::labels::recording::{Questions, RecordedEvent, RecordedQuestion, Recorder, Recording};
use crate::labels::{BySources, Selection};
use crate::pipeline::Pipeline;
use crate::{
    Crossing, Engine, Error, Estimate, Intersection, Kernel, Location, Operand, Orientation, Point, Ratio,
    Segment,
};

impl<K: Kernel> Engine<K> {
    /// Sweeps for what `keep` selects, or with none for the faces, and gives every event. Each has a copy of the whole
    /// sweep line, so this is for small input. Borders are not merged by the kernel's epsilon.
    #[doc(hidden)]
    pub fn record(
        &self,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
        keep: Option<Selection<'_>>,
    ) -> Result<Vec<RecordedEvent>, Error> {
        let questions = Questions::default();
        let witness = Questioned { kernel: &self.kernel, questions: questions.clone() };
        let settings = Settings { is_plain: true, ..self.settings.in_one_slab() };
        let mut pipeline = Pipeline::new(&witness, &settings);
        pipeline.input.add_all(sources);
        pipeline.input.check(&witness)?;
        let source_of_part = pipeline.input.source_of_part.clone();
        let recording = Recording { source_of_part: source_of_part.clone(), questions, events: Vec::new() };
        let mut recorder = Recorder { labeller: BySources::new(&source_of_part, keep), recording };
        pipeline.inspect(&mut recorder)?;
        Ok(recorder.recording.events)
    }
}

/// A kernel that passes each question about geometry on to another, and notes it with its answer.
struct Questioned<'a, K> {
    kernel: &'a K,
    questions: Questions,
}

impl<K: Kernel> Questioned<'_, K> {
    fn note<A: Debug>(
        &self,
        method: &'static str,
        edges: &[Segment<'_, K::Scalar>],
        point: Option<&Point<K::Scalar>>,
        answer: A,
    ) -> A {
        let shadow = |point| shadow_of(self.kernel, point);
        self.questions.list().push(RecordedQuestion {
            method,
            edges: edges.iter().map(|edge| edge.map(shadow)).collect(),
            point: point.map(shadow),
            answer: format!("{answer:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
        });
        answer
    }
}

impl<K: Kernel> Kernel for Questioned<'_, K> {
    type Scalar = K::Scalar;
    type Exact = K::Exact;

    fn estimate(&self, value: &K::Scalar) -> Estimate {
        self.kernel.estimate(value)
    }

    fn exact(&self, value: &K::Scalar) -> K::Exact {
        self.kernel.exact(value)
    }

    fn nearest(&self, value: &Ratio) -> Option<K::Scalar> {
        self.kernel.nearest(value)
    }

    fn cell(&self, value: &K::Scalar) -> [Ratio; 2] {
        self.kernel.cell(value)
    }

    fn spacing(&self, magnitude: f64) -> f64 {
        self.kernel.spacing(magnitude)
    }

    fn is_finite(&self, value: &K::Scalar) -> bool {
        self.kernel.is_finite(value)
    }

    fn round_crossing(&self, crossing: &Crossing<'_, K::Scalar>) -> Option<Point<K::Scalar>> {
        self.kernel.round_crossing(crossing)
    }

    fn orientation(&self, a: &Point<K::Scalar>, b: &Point<K::Scalar>, c: &Point<K::Scalar>) -> Orientation {
        self.note("orientation", &[[a, b]], Some(c), self.kernel.orientation(a, b, c))
    }

    fn intersection<'a>(
        &self,
        e: Segment<'a, K::Scalar>,
        f: Segment<'a, K::Scalar>,
    ) -> Intersection<'a, K::Scalar> {
        self.note("intersection", &[e, f], None, self.kernel.intersection(e, f))
    }

    fn inside(
        &self,
        point: &Point<K::Scalar>,
        edge: Segment<'_, K::Scalar>,
        tolerance: &K::Scalar,
    ) -> Result<Location, Error> {
        Ok(self.note("inside", &[edge], Some(point), self.kernel.inside(point, edge, tolerance)?))
    }

    fn compare_crossings(&self, a: &Crossing<'_, K::Scalar>, b: &Crossing<'_, K::Scalar>) -> Ordering {
        let edges = [a.edges(), b.edges()];
        self.note("compare_crossings", edges.as_flattened(), None, self.kernel.compare_crossings(a, b))
    }

    fn compare_crossing_to_point(
        &self,
        crossing: &Crossing<'_, K::Scalar>,
        point: &Point<K::Scalar>,
    ) -> Ordering {
        let answer = self.kernel.compare_crossing_to_point(crossing, point);
        self.note("compare_crossing_to_point", &crossing.edges(), Some(point), answer)
    }

    fn orientation_of_crossing(
        &self,
        edge: Segment<'_, K::Scalar>,
        crossing: &Crossing<'_, K::Scalar>,
    ) -> Orientation {
        let ([e, f], answer) = (crossing.edges(), self.kernel.orientation_of_crossing(edge, crossing));
        self.note("orientation_of_crossing", &[edge, e, f], None, answer)
    }
}
