//! What one thread works in while it sweeps some strips, and what it leaves for tracing.

use super::fragile::Fragile;
use super::handler::Batch;
use super::queue::Waiting;
use super::sort::Keyed;
use super::status::Status;
use super::stops::Stop;
use crate::edges::Edges;
use crate::index::{ChainId, EdgeId, IntervalId, Table};
use crate::sections::{Rounded, Sections};
use crate::settings::Settings;
use crate::{Error, Kernel, parallel};

#[derive(Debug)]
pub(super) struct Slab<S> {
    /// Those of the current strip.
    pub(super) vertices: Vec<Keyed>,
    pub(super) scratch: Vec<Keyed>,
    pub(super) stops: Vec<Stop>,
    pub(super) status: Status,
    /// Where each chain's wall last was. It still is if that interval has the chain's current edge.
    pub(super) interval_of: Table<ChainId, IntervalId>,
    pub(super) waiting: Waiting,
    pub(super) batch: Option<Box<Batch>>,
    pub(super) fragile: Fragile,
    pub(super) sections: Sections,
    pub(super) rounded: Rounded<S>,
    /// The entries of `rounded` that wait until the limit on crossings is known to hold: those that need
    /// exact arithmetic, and all while a refusal is expected.
    pub(super) deferred: Vec<(u32, [EdgeId; 2])>,
}

impl<S> Default for Slab<S> {
    fn default() -> Self {
        let (vertices, scratch, status, interval_of, waiting) = Default::default();
        let (stops, batch, fragile, sections, rounded, deferred) = Default::default();
        Self {
            vertices,
            scratch,
            stops,
            status,
            interval_of,
            waiting,
            batch,
            fragile,
            sections,
            rounded,
            deferred,
        }
    }
}

impl<S> AsRef<Sections> for Slab<S> {
    fn as_ref(&self) -> &Sections {
        &self.sections
    }
}

impl<S> AsMut<Sections> for Slab<S> {
    fn as_mut(&mut self) -> &mut Sections {
        &mut self.sections
    }
}

impl<S> AsRef<Rounded<S>> for Slab<S> {
    fn as_ref(&self) -> &Rounded<S> {
        &self.rounded
    }
}

impl<S> Slab<S> {
    /// The memory that a finished slab can spare for its thread's next one. It is already paged in.
    pub(super) fn take_spare(&mut self) -> Self {
        use std::mem::take;
        let (vertices, scratch) = (take(&mut self.vertices), take(&mut self.scratch));
        let (status, interval_of) = (take(&mut self.status), take(&mut self.interval_of));
        Self { vertices, scratch, status, interval_of, ..Self::default() }
    }
}

impl<S: Clone + PartialOrd + Send + Sync> Slab<S> {
    pub(super) fn round_deferred<K: Kernel<Scalar = S>>(
        &mut self,
        edges: &Edges<'_, K>,
        threads: usize,
        settings: &Settings,
    ) -> Result<(), Error> {
        let (kernel, Rounded { points, moved, .. }) = (edges.kernel, &mut self.rounded);
        let rounds = kernel.spacing(edges.magnitude) > 0.0;
        let share = points.len().div_ceil(threads).max(1);
        let shares = points.chunks_mut(share).zip(moved.chunks_mut(share)).enumerate();
        let outcomes = parallel::map(threads, shares, |(number, (points, moved))| {
            let [from, to] = [number, number + 1]
                .map(|number| self.deferred.partition_point(|&(at, _)| (at as usize) < number * share));
            self.deferred[from..to].iter().try_for_each(|&(at, pair)| {
                settings.check()?;
                let (at, crossing) =
                    (at as usize - number * share, edges.crossing(pair.map(|id| edges.edge(id))));
                points[at] = crossing.round(kernel)?;
                moved[at] = rounds && kernel.compare_crossing_to_point(&crossing, &points[at]).is_ne();
                Ok(())
            })
        });
        outcomes.into_iter().collect()
    }
}
