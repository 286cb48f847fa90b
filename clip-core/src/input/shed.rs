//! Drops rings that lie wholly inside others of the same union, before their crossings are paid for.
//!
//! A piece that touches only cells strictly inside kept pieces adds no area, and no vertex unless it runs
//! along another source's edge. Nothing is rounded, and everything here errs towards keeping.

use std::ops::Range;

use super::raster::Raster;
use super::{Input, InputRing};
use crate::edges::precedes;
use crate::kernel::shadow::greater;
use crate::kernel::shadow_of;
use crate::labels::Part;
use crate::spatial::Bounds;
use crate::{Estimate, FillRule, Kernel, Orientation};

/// Shedding pays when there are this many rings, and their boxes cover the whole box this many times.
const MANY_RINGS: usize = 24;
const DEEP: f64 = 6.0;
/// A typical ring spans about this many cells each way, as far as the raster's size allows.
const CELLS_PER_RING: f64 = 56.0;
const MOST_CELLS: f64 = 2048.0;
/// A ring near the union's edge is kept if the raster is too coarse for it. Another pass is this much finer.
const FINER: f64 = 4.0;
/// A ring's crossings grow with the depth of the pile, and its tracing with the rows that it spans. A finer pass
/// pays up to this many rows for each unit of depth.
const ROWS_PER_DEPTH: f64 = 3.0;

/// Sheds within each source or, if `united`, across all of them.
pub(crate) fn shed<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>, united: bool, forced: Option<bool>) {
    if !forced.unwrap_or(input.rings.len() >= MANY_RINGS) {
        return;
    }
    let (mut cells, mut before) = (CELLS_PER_RING, input.rings.len());
    if !shed_once(kernel, input, united, cells, forced.is_some()) {
        return;
    }
    // A finer raster can only help where a coarser one did.
    while 2 * input.rings.len() < before {
        (cells, before) = (FINER * cells, input.rings.len());
        shed_once(kernel, input, united, cells, false);
    }
    pool_stars(kernel, input);
}

/// Returns whether any rings were deep enough for a raster with so many `cells` to a ring.
fn shed_once<K: Kernel>(
    kernel: &K,
    input: &mut Input<K::Scalar>,
    united: bool,
    cells: f64,
    forced: bool,
) -> bool {
    let (mut buried, mut first) = (Vec::new(), 0);
    let pile = Pile { kernel, input };
    for rings in input.rings.chunk_by(|a, b| united || input.source_of(a) == input.source_of(b)) {
        if let Some((raster, bounds)) = pile.raster(rings, cells, forced) {
            buried.resize(input.rings.len(), false);
            pile.shed(raster, bounds, rings, &mut buried[first..]);
        }
        first += rings.len();
    }
    let mut is_buried = buried.iter();
    input.rings.retain(|_| is_buried.next() != Some(&true));
    !buried.is_empty()
}

/// What is kept still overlaps deeply. Polygons that wind once around what they cover can share one
/// winding number for their source, so that a label need not list them.
fn pool_stars<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>) {
    let (pile, mut stars, mut first) = (Pile { kernel, input }, Vec::new(), 0);
    for part in input.rings.chunk_by(|a, b| a.part == b.part) {
        if let ([ring], FillRule::EvenOdd) = (part, part[0].part.rule())
            && let Some((way, 1)) = pile.winding(ring)
        {
            stars.push((first, way));
        }
        first += part.len();
    }
    let mut pool: Option<(usize, Part)> = None;
    for (at, way) in stars {
        let (source, ring) = (input.source_of(&input.rings[at]), &mut input.rings[at]);
        let own = (source, Part::new(ring.part.number(), FillRule::Positive));
        ring.part = pool.insert(pool.filter(|pool| pool.0 == source).unwrap_or(own)).1;
        if way == Orientation::Clockwise {
            input.points[ring.points.clone()].reverse();
        }
    }
}

struct Pile<'a, K: Kernel> {
    kernel: &'a K,
    input: &'a Input<K::Scalar>,
}

/// Rings that can only add to the union: a polygon, or a ring of a pool that winds the filling way.
struct Piece {
    rings: Range<usize>,
    bounds: Bounds,
}

impl<K: Kernel> Pile<'_, K> {
    fn bounds(&self, rings: &[InputRing]) -> Bounds {
        let own =
            |ring| Bounds::around(self.input.given(ring).iter().map(|point| shadow_of(self.kernel, point)));
        rings.iter().fold(Bounds::NOWHERE, |all, ring| all.with(own(ring)))
    }

    /// A raster and its bounds, if the rings overlap deeply.
    fn raster(&self, rings: &[InputRing], cells: f64, forced: bool) -> Option<(Raster, Bounds)> {
        let survey = |stride: usize, most_points: usize| {
            let area = |bounds: Bounds| bounds.size(0) * bounds.size(1);
            let (mut all, mut sum, mut largest) = (Bounds::NOWHERE, 0.0, 0.0);
            for ring in rings.iter().step_by(stride) {
                let points = self.input.given(ring);
                let some = points.iter().step_by(points.len() / most_points + 1);
                let own = Bounds::around(some.map(|point| shadow_of(self.kernel, point)));
                (all, sum, largest) = (all.with(own), sum + area(own), greater(area(own), largest));
            }
            // One continent in a sample of islands stands for no others.
            (all, (sum + (sum - largest) * (stride - 1) as f64) / area(all))
        };
        // Thinly spread input, the usual case, is told from a sample.
        let least = if cells == CELLS_PER_RING { DEEP } else { cells / ROWS_PER_DEPTH };
        let is_deep = |depth: f64| forced || (depth >= least && rings.len() >= MANY_RINGS);
        if !is_deep(survey((rings.len() / 128) | 1, 64).1) {
            return None;
        }
        let (bounds, depth) = survey(1, usize::MAX);
        let size = (cells * (rings.len() as f64 / depth).sqrt()).min(if forced { 128.0 } else { MOST_CELLS });
        Raster::new(bounds, size).filter(|_| is_deep(depth)).map(|raster| (raster, bounds))
    }

    /// Any ring that is no piece can take away, so nothing is trusted within its box.
    fn pieces(&self, rings: &[InputRing], raster: &mut Raster) -> Vec<Piece> {
        let (mut pieces, mut first) = (Vec::new(), 0);
        let piece = |range: Range<usize>| Piece { bounds: self.bounds(&rings[range.clone()]), rings: range };
        let way_of = |ring| self.winding(ring).map(|(way, _)| way);
        for part in rings.chunk_by(|a, b| a.part == b.part) {
            let way = match part[0].part.rule() {
                FillRule::EvenOdd => None,
                FillRule::Positive => Some(Orientation::CounterClockwise),
                FillRule::Negative => Some(Orientation::Clockwise),
                FillRule::NonZero => part.iter().find_map(way_of).or(Some(Orientation::Clockwise)),
            };
            match way {
                None => pieces.push(piece(first..first + part.len())),
                Some(_) => (first..).zip(part).for_each(|(at, ring)| match piece(at..at + 1) {
                    own if way_of(ring) == way => pieces.push(own),
                    own => raster.distrust(own.bounds),
                }),
            }
            first += part.len();
        }
        pieces
    }

    fn shed(&self, mut raster: Raster, bounds: Bounds, rings: &[InputRing], buried: &mut [bool]) {
        let mut pieces = self.pieces(rings, &mut raster);
        let trace = |raster: &mut Raster, piece: &Piece| {
            let edges = rings[piece.rings.clone()]
                .iter()
                .flat_map(|ring| self.input.points[ring.points.clone()].windows(2));
            raster
                .trace(piece.bounds, edges.map(|ends| [0, 1].map(|end| shadow_of(self.kernel, &ends[end]))));
        };
        let mut keeps = |raster: &mut Raster, piece: &Piece| {
            let adds = !raster.covers_box(piece.bounds) && {
                trace(raster, piece);
                !raster.is_traced_within(&raster.covered)
            };
            if adds {
                raster.cover_traced()
            } else {
                buried[piece.rings.clone()].fill(true)
            }
            adds
        };

        // What reaches furthest out is likely to bury the most, so it goes first.
        let reach = |piece: &Piece| {
            let gap = |axis: usize| {
                let nearer = -greater(
                    bounds.low[axis] - piece.bounds.low[axis],
                    piece.bounds.high[axis] - bounds.high[axis],
                );
                nearer / bounds.size(axis)
            };
            (gap(0).min(gap(1)) as f32).abs().to_bits()
        };
        pieces.sort_by_cached_key(reach);
        pieces.retain(|piece| keeps(&mut raster, piece));

        // Now it is known which pieces reach the edge of the whole union. With those first, fewer are kept. The
        // others each narrowed a gap a little further than the one before, so they go in reverse.
        let union = raster.restart();
        let (inner, outer): (Vec<_>, Vec<_>) = pieces.into_iter().partition(|piece| {
            trace(&mut raster, piece);
            raster.is_traced_within(&union)
        });
        for piece in outer.iter().chain(inner.iter().rev()) {
            keeps(&mut raster, piece);
        }
    }

    /// The way that all edges of a ring turn about one point, if they agree, and how often they go round it.
    /// The ring then winds that way or not at all, and nowhere more often.
    fn winding(&self, ring: &InputRing) -> Option<(Orientation, usize)> {
        let (kernel, points) = (self.kernel, &self.input.points[ring.points.clone()]);
        let mean = |axis: usize| {
            let sum: f64 = points.iter().map(|point| shadow_of(kernel, point)[axis]).sum();
            Some(sum / points.len() as f64)
                .filter(|mean| mean.is_finite())
                .and_then(|mean| kernel.nearest_to_estimate(Estimate::exact(mean)))
        };
        let centre = [mean(0)?, mean(1)?];
        let edges = || points.windows(2).filter(|ends| ends[0] != ends[1]);
        let mut turns = edges().map(|ends| kernel.orientation(&centre, &ends[0], &ends[1]));
        let way = turns
            .next()
            .filter(|&first| first != Orientation::Collinear && turns.all(|turn| turn == first))?;
        Some((way, edges().filter(|ends| precedes(&ends[0], &centre) && precedes(&centre, &ends[1])).count()))
    }
}
