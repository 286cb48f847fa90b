//! Every algorithm, kernel and peer behind one call, from exact shapes to an exact shape.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use clip_bench::Polygons;
use clip_bench::peers::Peer;
use polysweep::classic::{Algorithm, Clipper};
use polysweep::fixed::types::I3F29;
use polysweep::{Engine, Exact, ExactKernel, F64Kernel, FillRule, FixedKernel, Kernel, Operation, Shape};

use crate::Result;
use crate::measure::{exact_engine, exact_shape, mapped, shape_of, signed_area};

/// Coordinates stay below 2, so this leaves them 30 bits, as the 32-bit peers do.
pub(crate) type Fixed = FixedKernel<I3F29>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Numbers {
    F64,
    Fixed,
    Exact,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Contestant {
    /// A classic algorithm, or else the sweep.
    Ours(Option<Algorithm>, Numbers),
    Peer(Peer),
}

/// A result, and how long the clipping alone took.
pub(crate) struct Answer {
    pub(crate) shape: Shape<Exact>,
    pub(crate) time: Duration,
}

impl Contestant {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let algorithms = [None].into_iter().chain(Algorithm::ALL.iter().copied().map(Some));
        let kernels = [Numbers::F64, Numbers::Fixed, Numbers::Exact];
        let peers = [Peer::IOverlay32 { ogc: true }, Peer::IOverlay64 { ogc: true }, Peer::Clipper2];
        let ours =
            algorithms.flat_map(move |algorithm| kernels.map(|numbers| Self::Ours(algorithm, numbers)));
        ours.chain(peers.map(Self::Peer))
    }

    pub(crate) fn name(self) -> String {
        match self {
            Self::Ours(algorithm, numbers) => {
                let algorithm = algorithm.map_or("sweep".into(), |algorithm| algorithm.to_string());
                format!("{algorithm}, {}", ["f64", "fixed", "exact"][numbers as usize])
            }
            Self::Peer(peer) => peer.name().into(),
        }
    }

    /// How far from the operands' edges a result must be right.
    pub(crate) fn tolerance(self) -> f64 {
        match self {
            Self::Ours(_, Numbers::Exact) => 0.0,
            Self::Ours(_, Numbers::F64) | Self::Peer(Peer::IOverlay64 { .. }) => 2f64.powi(-45),
            _ => 2f64.powi(-26),
        }
    }

    /// Rounds the operands to the contestant's numbers and clips them. `None` is a refusal.
    pub(crate) fn clip(self, operation: Operation, operands: &[Shape<Exact>; 2]) -> Result<Option<Answer>> {
        match self {
            Self::Ours(algorithm, Numbers::F64) => ours(F64Kernel::new(), algorithm, operation, operands),
            Self::Ours(algorithm, Numbers::Fixed) => ours(Fixed::new(), algorithm, operation, operands),
            Self::Ours(algorithm, Numbers::Exact) => ours(ExactKernel::new(), algorithm, operation, operands),
            Self::Peer(peer) => theirs(peer, operation, operands),
        }
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (work(), start.elapsed())
}

fn ours<K: Kernel>(
    kernel: K,
    algorithm: Option<Algorithm>,
    operation: Operation,
    operands: &[Shape<Exact>; 2],
) -> Result<Option<Answer>> {
    let [a, b] = operands.each_ref().map(|shape| exact_engine().convert_shape(shape, &kernel));
    let (a, b, engine) = (a?, b?, Engine::new(kernel).with_threads(1));
    let (shape, time) = if let Some(algorithm) = algorithm {
        let (shape, time) = timed(|| Clipper::new(algorithm).apply(engine.kernel(), operation, &a, &b));
        (shape.ok(), time)
    } else {
        let (region, time) = timed(|| engine.apply(operation, &a, &b));
        (region.ok().map(|region| shape_of(region.to_vec())), time)
    };
    let Some(shape) = shape else { return Ok(None) };
    Ok(Some(Answer { shape: engine.convert_shape(&shape, &ExactKernel::new())?, time }))
}

fn theirs(peer: Peer, operation: Operation, operands: &[Shape<Exact>; 2]) -> Result<Option<Answer>> {
    let [a, b] = operands.each_ref().map(|shape| mapped(shape, |point| point.each_ref().map(Exact::to_f64)));
    let (Ok(Some(polygons)), time) = timed(|| catch_unwind(|| peer.apply(operation, &a, &b))) else {
        return Ok(None);
    };
    let shape = match peer {
        // What loose rings cover does not depend on how we nest them.
        Peer::Clipper2 => exact_shape(nested(polygons.concat())?)?.with_fill(FillRule::NonZero),
        _ => exact_shape(polygons)?,
    };
    Ok(Some(Answer { shape, time }))
}

/// Loose rings as polygons: each clockwise ring goes into the smallest counter-clockwise one that covers
/// it. One that has none stands alone, which is invalid.
fn nested(rings: Vec<Vec<[f64; 2]>>) -> Result<Polygons> {
    let mut by_area = Vec::new();
    for ring in rings {
        by_area.push((signed_area(&exact_shape(vec![vec![ring.clone()]])?), ring));
    }
    by_area.sort_by(|a, b| a.0.total_cmp(&b.0));
    let shells = by_area.split_off(by_area.partition_point(|&(area, _)| area < 0.0));
    let mut polygons: Polygons = shells.into_iter().map(|(_, shell)| vec![shell]).collect();
    for (_, hole) in by_area {
        let covers = |shell| polysweep::difference(&hole, shell).is_ok_and(|rest| rest.is_empty());
        match polygons.iter().position(|polygon| covers(&polygon[0])) {
            Some(at) => polygons[at].push(hole),
            None => polygons.push(vec![hole]),
        }
    }
    Ok(polygons)
}
