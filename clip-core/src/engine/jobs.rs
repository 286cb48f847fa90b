//! For jobs that consist of several operations, and honour an engine's monitor, threads and limits as a whole.

use std::ops::Range;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::base::settings::Settings;
use crate::input::Input;
use crate::{Engine, Error, Kernel, Operand, Rings, parallel};

/// [`Engine::in_shares`] makes at most this many, so that uneven work evens out and progress is seen.
const SHARES: usize = 256;

impl<K: Kernel> Engine<K> {
    /// The limit of [`Engine::with_max_crossings`].
    pub fn max_crossings(&self) -> u64 {
        self.settings.max_crossings
    }

    /// Tells the monitor, if there is one, that this share of the engine's work is done.
    ///
    /// # Errors
    /// If the job is cancelled.
    #[inline]
    pub fn report(&self, share: f64) -> Result<(), Error> {
        self.settings.report(share)
    }

    /// Reads the rings of some operands as an operation does, and does nothing to them.
    ///
    /// # Errors
    /// On a coordinate that is not finite, or beyond the limit on vertices.
    #[inline]
    pub fn rings(
        &self,
        operands: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<Rings<K::Scalar>, Error> {
        self.settings.check()?;
        let mut input = Input::new().with_threads(self.settings.threads);
        input.add_all(operands);
        input.check(&self.kernel).map(|()| Rings { input })
    }

    /// Whether the repair of valid input keeps its vertices and its area. It does unless there is an epsilon or a least
    /// area, or collinear vertices are dropped.
    pub fn keeps_valid_input(&self) -> bool {
        self.kernel.epsilon().is_none() && self.settings.min_area == 0.0 && !self.settings.drops_collinear
    }

    /// An engine for other numbers, with the same limits, threads, monitor and tidying.
    pub fn with_kernel<T: Kernel>(&self, kernel: T) -> Engine<T> {
        Engine { kernel, settings: self.settings.clone() }
    }

    /// An engine whose set operations merge no borders, whatever the kernel's epsilon. It is for operands that have
    /// been through that already.
    #[must_use]
    pub fn without_epsilon(mut self) -> Self {
        self.settings.ignores_epsilon = true;
        self
    }
}

impl<K: Kernel + Clone> Engine<K> {
    /// An engine for one step of a job, which takes the progress from the share `from` to the share `to`.
    ///
    /// Its results are only steps towards an answer, so it drops neither small polygons nor collinear vertices.
    #[must_use]
    pub fn for_step(&self, from: f64, to: f64) -> Self {
        Self { kernel: self.kernel.clone(), settings: self.settings.for_step(from, to).untidied() }
    }

    /// Tries a method that pays only while its sweeps each meet at most so many `crossings`. Gives `None` as soon as one
    /// has met more, or snapping has reached its limit on bends, so that the caller can take another.
    ///
    /// # Errors
    /// Any other that `method` gives.
    pub fn within_budget<T>(
        &self,
        crossings: u64,
        method: impl FnOnce(&Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match method(&self.clone().with_max_crossings(crossings)) {
            Err(Error::TooManyCrossings { .. }) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Builds one result from `count` items, on the engine's threads.
    ///
    /// `fill` adds what a range of the items gives to an empty buffer, with an engine [for a step](Engine::for_step)
    /// that leaves the progress alone. `append` moves all of its second buffer to the end of its first. The ranges
    /// and their order are the same for any number of threads.
    ///
    /// # Errors
    /// The first that `fill` gives, in the order of the items, or if the job is cancelled.
    pub fn in_shares<B: Default + Send>(
        &self,
        count: usize,
        fill: impl Fn(&Self, Range<usize>, &mut B) -> Result<(), Error> + Sync,
        append: impl Fn(&mut B, &mut B) + Sync,
    ) -> Result<B, Error> {
        let mut quiet = self.for_step(0.0, 0.0);
        let threads = self.settings.threads_for(count.min(SHARES), &mut quiet.settings);
        in_shares(&self.settings, count, threads, &|own, buffer| fill(&quiet, own, buffer), &append)
    }
}

type FillShare<'a, B> = &'a (dyn Fn(Range<usize>, &mut B) -> Result<(), Error> + Sync);

/// The body of [`Engine::in_shares`], which is compiled once for each type of buffer.
#[inline(never)]
fn in_shares<B: Default + Send>(
    settings: &Settings,
    count: usize,
    threads: usize,
    fill: FillShare<'_, B>,
    append: &(dyn Fn(&mut B, &mut B) + Sync),
) -> Result<B, Error> {
    let (shares, done, first_failed) = (count.min(SHARES), AtomicUsize::new(0), AtomicUsize::new(usize::MAX));
    let fill = |share: usize, (buffer, error): &mut (B, Option<Error>)| {
        if share < first_failed.load(Relaxed) {
            *error = fill(parallel::part(count, shares, share), buffer)
                .and_then(|()| settings.report((done.fetch_add(1, Relaxed) + 1) as f64 / shares as f64))
                .err();
        }
        if error.is_some() {
            first_failed.fetch_min(share, Relaxed);
        }
    };
    let (result, error) = parallel::in_order(shares, threads, Default::default(), &fill, &|all, next| {
        append(&mut all.0, &mut next.0);
        all.1 = all.1.take().or(next.1.take());
    });
    error.map_or_else(|| settings.report(1.0).map(|()| result), Err)
}
