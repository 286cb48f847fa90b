//! Reads polygons as polygon-clipping does: each is its shell less its holes, and each ring is read by the non-zero rule.

use polysweep::{Engine, Error, F64Kernel, FillRule, Operand, Point, Region, Sink, Sources};
use wire::Source;

/// One ring, as a source of its own.
struct RingOperand<'a> {
    points: &'a [Point<f64>],
    is_shell: bool,
    polygon: usize,
}

impl Operand for RingOperand<'_> {
    type Scalar = f64;

    fn write(&self, sink: &mut Sink<f64>) {
        sink.pool(FillRule::NonZero);
        sink.ring(self.points.iter().copied());
    }
}

/// What a source's polygons cover, when they are read in that way.
pub(crate) fn less_holes(engine: &Engine<F64Kernel>, source: &Source<'_>) -> Result<Region<f64>, Error> {
    let (mut polygons, mut rings) = (source.polygons, Vec::new());
    for polygon in 0..polygons.count() {
        rings.extend(polygons.runs().enumerate().map(|(at, points)| RingOperand {
            points,
            is_shell: at == 0,
            polygon,
        }));
    }
    engine.select(&rings, |covering: Sources<'_>| {
        // They come in order, so a hole that covers the place comes straight after its shell.
        let mut covering = covering.iter().map(|at| &rings[at]).peekable();
        while let Some(ring) = covering.next() {
            if ring.is_shell && covering.peek().is_none_or(|next| next.polygon != ring.polygon) {
                return true;
            }
        }
        false
    })
}
