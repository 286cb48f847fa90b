//! What is timed. Each goes from rings to finished `f64` polygons, conversions included.

use std::hint::black_box;

use clip_bench::Polygons;
use clip_bench::peers::{Peer, grid_cell};
use clip_bench::workloads::Workload;
use polysweep::{Engine, Exact, ExactKernel, F64Kernel, FillRule, FixedKernel, Pooled, Ratio, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contender {
    F64,
    TwoThreads,
    /// Two separate operations at once, of one thread each, which shows what the machine's two cores give.
    TwoJobs,
    /// Each polygon under the even-odd rule, where the others pool the rings under non-zero.
    OneByOne,
    Fixed,
    Exact,
    /// The three kernels in the plain sweep, which asks them for every decision.
    PlainF64,
    PlainFixed,
    PlainExact,
    /// The labelled faces of all features, instead of the operation.
    Faces,
    /// Only sorts the vertices by (y, x), with the standard library.
    Sort,
    Peer(Peer),
}

impl Contender {
    pub(crate) const I_OVERLAY: [Self; 2] =
        [Self::Peer(Peer::IOverlay32 { ogc: false }), Self::Peer(Peer::IOverlay32 { ogc: true })];
    pub(crate) const CLIPPER: Self = Self::Peer(Peer::Clipper2);
    pub(crate) const POLYCLIP: Self = Self::Peer(Peer::Polyclip);

    pub(crate) const PLAIN: [Self; 3] = [Self::PlainF64, Self::PlainFixed, Self::PlainExact];

    pub(crate) fn all(workload: &str) -> Vec<Self> {
        let ours = [
            Self::F64,
            Self::TwoThreads,
            Self::TwoJobs,
            Self::OneByOne,
            Self::Fixed,
            Self::Exact,
            Self::Sort,
        ];
        let peers = Self::I_OVERLAY.into_iter().chain([Self::CLIPPER, Self::POLYCLIP]);
        let ours = ours.into_iter().filter(|&own| own != Self::TwoJobs || workload != "tiny");
        ours.chain(Self::PLAIN)
            .chain(peers)
            .chain(["discs", "hexagons"].contains(&workload).then_some(Self::Faces))
            .collect()
    }

    pub(crate) fn is_peer(self) -> bool {
        matches!(self, Self::Peer(_))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::F64 => "f64",
            Self::TwoThreads => "f64, 2 threads",
            Self::TwoJobs => "f64, 2 jobs",
            Self::OneByOne => "f64, one by one",
            Self::Fixed => "fixed",
            Self::Exact => "exact",
            Self::PlainF64 => "f64, plain",
            Self::PlainFixed => "fixed, plain",
            Self::PlainExact => "exact, plain",
            Self::Faces => "faces",
            Self::Sort => "sort only",
            Self::Peer(peer) => peer.name(),
        }
    }

    /// One run, from scratch. It returns the number of crossings, where that is known.
    pub(crate) fn prepare(self, workload: &Workload) -> Box<dyn FnMut() -> u64 + '_> {
        let Workload { operation, operands: [a, b], .. } = workload;
        let (operation, floats) = (*operation, F64Kernel::new());
        let engine = Engine::new(floats).with_threads(if self == Self::TwoThreads { 2 } else { 1 });
        // The plain sweep sheds nothing, and so may meet more crossings than the limit allows. Its time is limited instead.
        let engine = if Self::PLAIN.contains(&self) {
            engine.with_plain_sweep(true).with_max_crossings(u64::MAX)
        } else {
            engine
        };
        match self {
            Self::F64 | Self::TwoThreads | Self::PlainF64 => Box::new(move || {
                let [a, b] = [a, b].map(|polygons| Pooled::new(polygons, FillRule::NonZero));
                engine.apply(operation, &a, &b).expect("a result").crossings()
            }),
            Self::TwoJobs => Box::new(move || {
                std::thread::scope(|scope| {
                    scope.spawn(|| Self::F64.prepare(workload)());
                    Self::F64.prepare(workload)()
                })
            }),
            Self::OneByOne => Box::new(move || engine.apply(operation, a, b).expect("a result").crossings()),
            Self::Faces => Box::new(move || engine.faces(workload.sources()).expect("faces").crossings()),
            Self::Fixed | Self::PlainFixed => {
                let cell = Ratio::from_f64(grid_cell([a, b], 31)).expect("a finite cell");
                let fixed = engine.with_kernel(FixedKernel::<i32>::with_unit(cell).expect("a positive cell"));
                let shapes = [a, b].map(|polygons| shape(polygons, |value| value));
                Box::new(move || {
                    let [a, b] = shapes
                        .each_ref()
                        .map(|shape| engine.convert_shape(shape, fixed.kernel()).expect("a fit"));
                    let region = fixed.apply(operation, &a, &b).expect("a result");
                    fixed.convert(&region, &floats).expect("a conversion").crossings()
                })
            }
            Self::Exact | Self::PlainExact => {
                // As the program does, this reads each number as the decimal that it is written as.
                let [a, b] = [a, b].map(|polygons| {
                    shape(polygons, |value| value.to_string().parse::<Exact>().expect("a number"))
                });
                let exact = engine.with_kernel(ExactKernel::new());
                Box::new(move || {
                    let region = exact.apply(operation, &a, &b).expect("a result");
                    exact.convert(&region, &floats).expect("a conversion").crossings()
                })
            }
            Self::Sort => Box::new(move || {
                let mut points: Vec<[f64; 2]> = workload.points().copied().collect();
                points.sort_unstable_by(|p, q| p[1].total_cmp(&q[1]).then(p[0].total_cmp(&q[0])));
                black_box(points);
                0
            }),
            Self::Peer(peer) => Box::new(move || {
                black_box(peer.apply(operation, a, b).expect("a result"));
                0
            }),
        }
    }
}

fn shape<S>(polygons: &Polygons, convert: impl Fn(f64) -> S) -> Shape<S> {
    let mut shape = Shape::new().with_fill(FillRule::NonZero);
    for polygon in polygons {
        shape.push_polygon(polygon.iter().map(|ring| ring.iter().map(|point| point.map(&convert))));
    }
    shape
}
