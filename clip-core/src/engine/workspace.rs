//! Many small operations: one after another in the same memory, or side by side.

use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::pipeline::Pipeline;
use crate::{Engine, Error, Kernel, Operand, Operation, Region, parallel};

/// Repeats operations in the memory of the ones before. [`Engine::workspace`] makes one.
pub struct Workspace<'a, K: Kernel> {
    pipeline: Pipeline<'a, K>,
    result: Region<K::Scalar>,
}

impl<K: Kernel> Workspace<'_, K> {
    /// [`Engine::apply`], with a result that lasts until the next call.
    pub fn apply<A, B>(&mut self, operation: Operation, a: &A, b: &B) -> Result<&Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.pipeline.recycle(std::mem::take(&mut self.result));
        self.pipeline.input.clear();
        self.result = self.pipeline.apply_to(operation, &[&a as &dyn Operand<Scalar = _>, &b])?;
        Ok(&self.result)
    }
}

impl<K: Kernel> fmt::Debug for Workspace<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").finish_non_exhaustive()
    }
}

/// Each thread takes about this many shares of a batch, so that uneven jobs even out.
const SHARES_PER_THREAD: usize = 8;

impl<K: Kernel> Engine<K> {
    /// Memory for a run of operations, which then seldom allocate.
    pub fn workspace(&self) -> Workspace<'_, K> {
        Workspace { pipeline: self.pipeline(), result: Region::default() }
    }

    /// One operation on each pair, spread over the threads. The results are in the pairs' order, and one
    /// that fails does not stop the others.
    pub fn batch<A, B>(
        &self,
        operation: Operation,
        pairs: impl IntoIterator<Item = (A, B)>,
    ) -> Vec<Result<Region<K::Scalar>, Error>>
    where
        A: Operand<Scalar = K::Scalar> + Sync,
        B: Operand<Scalar = K::Scalar> + Sync,
    {
        let pairs: Vec<(A, B)> = pairs.into_iter().collect();
        let (mut settings, done) = (self.settings.for_step(0.0, 0.0), AtomicUsize::new(0));
        let threads = self.settings.threads_for(pairs.len(), &mut settings);
        let count = if threads > 1 { threads * SHARES_PER_THREAD } else { 1 };
        let shares = pairs.chunks(pairs.len().div_ceil(count).max(1));
        let results = parallel::map(threads, shares, |share| {
            let mut workspace = Workspace {
                pipeline: Pipeline::new(&self.kernel, &settings).without_unit(),
                result: Region::default(),
            };
            let apply = |(a, b): &(A, B)| {
                let result = workspace.apply(operation, a, b).cloned();
                if let Some(monitor) = &self.settings.monitor {
                    monitor.report((done.fetch_add(1, Relaxed) + 1) as f64 / pairs.len() as f64);
                }
                result
            };
            share.iter().map(apply).collect::<Vec<_>>()
        });
        results.into_iter().flatten().collect()
    }
}
