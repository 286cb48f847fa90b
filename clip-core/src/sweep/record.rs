//! Notes the sweep line after every event, so that the playground can replay it. Not part of the stable API.
//!
//! The sweep takes the same paths as ever. Only shedding and threads are left out, so that all input is seen, in order.

use super::status::{Interval, Status};
use super::steps::Front;
use crate::fill::Part;
use crate::labels::{BySources, Class, Forest, Label, Labeller, Labels, Selection};
use crate::pipeline::Pipeline;
use crate::settings::{Probe, Settings};
use crate::shed::Goal;
use crate::{Engine, Error, Kernel, Operand, Point};

/// An event, and the sweep line just above it.
#[derive(Clone, Debug, PartialEq)]
pub struct RecordedEvent {
    /// Where it is, nearly.
    pub at: Point<f64>,
    /// Whether it is a crossing at which there is no vertex.
    pub is_crossing: bool,
    /// From left to right, without the unbounded one that has no wall on its left.
    pub intervals: Vec<RecordedInterval>,
}

/// A wall, and the stretch of the sweep line to its right.
#[derive(Clone, Debug, PartialEq)]
pub struct RecordedInterval {
    /// The bottom and the top of the wall's edge.
    pub wall: [Point<f64>; 2],
    /// Whether the wall is a boundary of the result.
    pub is_boundary: bool,
    /// The sources that cover the interval, by its label.
    pub sources: Vec<usize>,
    /// Whether the interval is part of the result.
    pub is_kept: bool,
    /// Whether the crossing of this wall with the next is in the queue.
    pub awaits_crossing: bool,
}

impl<K: Kernel> Engine<K> {
    /// Sweeps for what `keep` selects, or with none for the faces, and gives every event. Each has a copy of the whole
    /// sweep line, so this is for small input.
    #[doc(hidden)]
    pub fn record(
        &self,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
        keep: Option<Selection<'_>>,
    ) -> Result<Vec<RecordedEvent>, Error> {
        let probe = Probe { shed: Some(false), ..Probe::default() };
        let settings = Settings { probe, ..self.settings.in_one_slab() };
        let mut pipeline = Pipeline::new(&self.kernel, &settings);
        pipeline.input.add_all(sources);
        pipeline.prepare(Goal::Each)?;
        let source_of_part = pipeline.input.source_of_part.clone();
        let recording = Recording { source_of_part: source_of_part.clone(), events: Vec::new() };
        let mut recorder = Recorder { labeller: BySources::new(&source_of_part, keep), recording };
        pipeline.run_with(&mut recorder, |_, _| Ok(()))?;
        Ok(recorder.recording.events)
    }
}

#[derive(Clone)]
pub(crate) struct Recording {
    source_of_part: Vec<u32>,
    events: Vec<RecordedEvent>,
}

/// An ordinary labeller that carries a recording.
#[derive(Clone)]
struct Recorder<'a> {
    labeller: BySources<'a>,
    recording: Recording,
}

impl Labeller for Recorder<'_> {
    fn shared_tallies(&self) -> usize {
        self.labeller.shared_tallies()
    }

    fn wind(&mut self, forest: &mut Forest, label: Label, part: Part, winding: i32) -> Label {
        self.labeller.wind(forest, label, part, winding)
    }

    fn class(&mut self, forest: &Forest, label: Label) -> Class {
        self.labeller.class(forest, label)
    }

    fn recording(&mut self) -> Option<&mut Recording> {
        Some(&mut self.recording)
    }
}

/// Notes the event that has just been taken, if the labeller asks for that.
#[inline(always)]
pub(super) fn note<K: Kernel>(front: &mut Front<'_, K>, at: Point<f64>, is_crossing: bool) {
    if front.labels.records {
        let Front { status, queue, labels, .. } = front;
        let is_queued = |interval: &Interval| queue.has(status[interval.right].left, interval.ticket);
        copy_line(status, labels, &is_queued, at, is_crossing);
    }
}

#[cold]
fn copy_line(
    status: &Status,
    Labels { any, forest, .. }: &mut Labels<'_>,
    is_queued: &dyn Fn(&Interval) -> bool,
    at: Point<f64>,
    is_crossing: bool,
) {
    let Some(Recording { source_of_part, events }) = any.recording() else { return };
    let copy = |interval: &Interval| {
        let first_from = |part| forest.first_covering(interval.label[0], part);
        let parts = std::iter::successors(first_from(0), |&part| first_from(part + 1));
        let mut sources: Vec<usize> = parts.map(|part| source_of_part[part] as usize).collect();
        sources.dedup();
        RecordedInterval {
            wall: [interval.wall.shadow.bottom, interval.wall.shadow.top],
            is_boundary: interval.is_boundary,
            sources,
            is_kept: interval.side.class.is_face(),
            awaits_crossing: is_queued(interval),
        }
    };
    events.push(RecordedEvent { at, is_crossing, intervals: status.walled().map(copy).collect() });
}
