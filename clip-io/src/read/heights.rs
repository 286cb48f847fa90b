//! Collects the Z and M of the feature that is being read.

use crate::heights::{NO_ZM, Zm};

/// What a run of points has turned out to be. Its value is its place in the order of a geometry's paths.
#[derive(Clone, Copy)]
pub(super) enum RunKind {
    Ring,
    Line,
    Points,
}

#[derive(Default)]
pub(super) struct OpenValues {
    /// Those of the run that is being read, as far as its points have had any.
    run: Vec<Zm>,
    finished: [Vec<Zm>; 3],
}

impl OpenValues {
    /// Gives values to the point of the run that has this number.
    pub(super) fn set(&mut self, at: usize, values: Zm) {
        self.run.resize(at, NO_ZM);
        self.run.push(values);
    }

    /// Takes out the values of the last `count` points, of which the first has the number `at`.
    pub(super) fn take_from(&mut self, at: usize, count: usize) -> Vec<Zm> {
        self.run.resize(at + count, NO_ZM);
        self.run.split_off(at)
    }

    pub(super) fn remove(&mut self, at: usize) {
        (at < self.run.len()).then(|| self.run.remove(at));
    }

    /// Ends a run of so many points. With no kind, it is not kept. A ring that `is_open` gets its first values again.
    pub(super) fn end_run(&mut self, kind: Option<RunKind>, count: usize, is_open: bool) {
        self.run.resize(count, NO_ZM);
        self.run.extend(self.run.first().copied().filter(|_| is_open));
        kind.into_iter().for_each(|kind| self.finished[kind as usize].append(&mut self.run));
        self.run.clear();
    }

    /// The values of the feature, which is then forgotten.
    pub(super) fn take(&mut self) -> Vec<Zm> {
        std::mem::take(&mut self.finished).concat()
    }
}
