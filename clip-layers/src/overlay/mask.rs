//! Makes a *mask* cheaper: features of which only the union matters, and which are to be used many times.
//!
//! Nothing is rounded. A rounded union would leave slivers along the borders that it shares with another layer.

use clip_core::{Engine, Error, Kernel, Operation};

use crate::store::{EVERYWHERE, Store};

/// Rings with the same union as `rings`. If their borders do not cross, that is the union's own.
pub(super) fn merged<K: Kernel + Clone>(
    engine: &Engine<K>,
    store: &mut Store<'_, K>,
    rings: Vec<usize>,
) -> Result<Vec<usize>, Error> {
    let (rings, exact) = (unburied(engine, store, rings)?, engine.for_step(0.0, 0.0).without_epsilon());
    let union = exact.with_max_crossings(0).repair(&store.operand(rings.iter().copied(), EVERYWHERE));
    match union {
        Ok(union) => Ok(store.push(&union).collect()),
        Err(Error::TooManyCrossings { .. }) => Ok(rings),
        Err(error) => Err(error),
    }
}

/// Those of `rings` that are not buried in a pile.
pub(crate) fn unburied<K: Kernel + Clone>(
    engine: &Engine<K>,
    store: &Store<'_, K>,
    rings: Vec<usize>,
) -> Result<Vec<usize>, Error> {
    let all = store.operand(rings.iter().copied(), EVERYWHERE);
    let margin = (2.0 * epsilon(engine.kernel())).min(f64::MAX);
    let needed = engine.for_step(0.0, 0.0).needed(Operation::Union, [all], margin)?;
    Ok(rings.iter().enumerate().filter(|&(at, _)| needed.has_ring(0, at)).map(|(_, &ring)| ring).collect())
}

/// The kernel's epsilon, or zero. It moves a border by at most twice this.
pub(super) fn epsilon<K: Kernel>(kernel: &K) -> f64 {
    kernel.epsilon().map_or(0.0, |epsilon| kernel.to_f64(&epsilon).max(0.0))
}
