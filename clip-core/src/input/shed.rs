//! Drops rings that lie wholly inside others of the same union, before their crossings are paid for.
//!
//! A coarse raster holds the cells that are strictly inside something kept. A piece that touches only
//! such cells adds no area, and no vertex unless it runs along another source's edge. Everything here errs
//! towards keeping.

use std::ops::Range;

use super::{Input, InputRing};
use crate::kernel::shadow::{greater, lesser, resolution};
use crate::kernel::shadow_of;
use crate::{FillRule, Kernel, Orientation, Point};

/// Shedding pays when there are this many rings, and their boxes cover the whole box this many times.
const MANY_RINGS: usize = 24;
const DEEP: f64 = 6.0;
/// A typical ring spans about this many cells each way, as far as the raster's size allows.
const CELLS_PER_RING: f64 = 64.0;
const MOST_CELLS: f64 = 2048.0;
/// Edges are thickened by this share of a cell, far more than the arithmetic on them can err.
const SLACK: f64 = 1.0 / 256.0;

type Bounds = [[f64; 2]; 2];
const NOWHERE: Bounds = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];

#[inline]
fn widen([low, high]: Bounds, [x, y]: [f64; 2]) -> Bounds {
    [[lesser(x, low[0]), lesser(y, low[1])], [greater(x, high[0]), greater(y, high[1])]]
}

/// Sheds within each source or, if `united`, across all of them.
pub(crate) fn shed<K: Kernel>(kernel: &K, input: &mut Input<K::Scalar>, united: bool, forced: Option<bool>) {
    if !forced.unwrap_or(input.rings.len() >= MANY_RINGS) {
        return;
    }
    let mut buried = Vec::new();
    let mut first = 0;
    for rings in input.rings.chunk_by(|a, b| united || input.source_of(a) == input.source_of(b)) {
        if let Some(mut raster) = Raster::new(kernel, input, rings, forced.is_some()) {
            buried.resize(input.rings.len(), false);
            raster.shed(rings, &mut buried[first..]);
        }
        first += rings.len();
    }
    let mut buried = buried.into_iter();
    input.rings.retain(|_| buried.next() != Some(true));
}

/// One bit for each cell, row by row.
struct Bits {
    words: Vec<u64>,
    words_per_row: usize,
}

impl Bits {
    #[inline]
    fn masks(&self, row: usize, columns: Range<usize>) -> impl Iterator<Item = (usize, u64)> + use<> {
        let (Range { start, end }, offset) = (columns, row * self.words_per_row);
        (start / 64..if start < end { end.div_ceil(64) } else { 0 }).map(move |word| {
            let (from, to) = (start.saturating_sub(64 * word), (end - 64 * word).min(64));
            (offset + word, u64::MAX >> (64 - to) & u64::MAX << from)
        })
    }

    #[inline]
    fn fill(&mut self, row: usize, columns: Range<usize>, value: bool) {
        for (at, mask) in self.masks(row, columns) {
            self.words[at] = if value { self.words[at] | mask } else { self.words[at] & !mask };
        }
    }

    #[inline]
    fn all(&self, row: usize, columns: Range<usize>) -> bool {
        self.masks(row, columns).all(|(at, mask)| self.words[at] & mask == mask)
    }
}

struct Raster<'a, K: Kernel> {
    kernel: &'a K,
    input: &'a Input<K::Scalar>,
    origin: [f64; 2],
    scale: [f64; 2],
    size: usize,
    covered: Bits,
    /// For each row, the columns between the leftmost and rightmost that the current piece touches.
    extents: Vec<[usize; 2]>,
    /// Where the piece's edges touch a row: the columns, and whether the edge crosses the row's middle.
    runs: Vec<(usize, usize, usize, bool)>,
}

impl<'a, K: Kernel> Raster<'a, K> {
    fn new(kernel: &'a K, input: &'a Input<K::Scalar>, rings: &[InputRing], forced: bool) -> Option<Self> {
        // Thinly spread input, the usual case, is told from a sample of the rings.
        let survey = |stride: usize| {
            let boxes = rings.iter().step_by(stride).map(|ring| {
                input
                    .given(ring)
                    .iter()
                    .step_by(stride.min(input.given(ring).len() / 64 + 1))
                    .fold(NOWHERE, |all, point| widen(all, shadow_of(kernel, point)))
            });
            let area = |[low, high]: Bounds| (high[0] - low[0]) * (high[1] - low[1]);
            let (all, sum) = boxes
                .fold((NOWHERE, 0.0), |(all, sum), own| (widen(widen(all, own[0]), own[1]), sum + area(own)));
            (all, sum / area(all) * stride as f64)
        };
        let is_deep = |depth: f64| forced || (depth >= DEEP && rings.len() >= MANY_RINGS);
        if !is_deep(survey((rings.len() / 128) | 1).1) {
            return None;
        }
        let ([low, high], depth) = survey(1);
        let size = (CELLS_PER_RING * (rings.len() as f64 / depth).sqrt()).min(if forced {
            128.0
        } else {
            MOST_CELLS
        });
        let scale = [0, 1].map(|axis| size / (high[axis] - low[axis]));
        let error =
            resolution(low.into_iter().chain(high).fold(0.0, |most, value| greater(value.abs(), most)));
        let is_sound = size >= 2.0 && scale.iter().all(|scale| error * scale < SLACK / 4.0);
        (is_deep(depth) && is_sound).then(|| {
            let size = size as usize + 3;
            let covered = Bits { words: vec![0; size * size.div_ceil(64)], words_per_row: size.div_ceil(64) };
            Self {
                kernel,
                input,
                origin: low,
                scale,
                size,
                covered,
                extents: vec![[0; 2]; size],
                runs: Vec::new(),
            }
        })
    }

    /// A point in cells, with an empty one all around the input.
    #[inline]
    fn place(&self, point: &Point<K::Scalar>) -> [f64; 2] {
        let shadow = shadow_of(self.kernel, point);
        [0, 1].map(|axis| (shadow[axis] - self.origin[axis]) * self.scale[axis] + 1.0)
    }

    fn bounds(&self, rings: &[InputRing]) -> Bounds {
        rings
            .iter()
            .flat_map(|ring| self.input.given(ring))
            .fold(NOWHERE, |all, point| widen(all, self.place(point)))
    }

    fn shed(&mut self, rings: &[InputRing], buried: &mut [bool]) {
        // A piece is something that can only add to the union: a polygon, or a ring of a pool that winds
        // the filling way everywhere. Any other ring can take away, so nothing is trusted within its box.
        let (mut pieces, mut doubtful, mut first) = (Vec::new(), Vec::new(), 0);
        for part in rings.chunk_by(|a, b| a.part == b.part) {
            let way = match part[0].part.rule() {
                FillRule::EvenOdd => None,
                FillRule::Positive => Some(Orientation::CounterClockwise),
                FillRule::Negative => Some(Orientation::Clockwise),
                FillRule::NonZero => {
                    Some(part.iter().find_map(|ring| self.way(ring)).unwrap_or(Orientation::Clockwise))
                }
            };
            for (at, ring) in (first..).zip(part).filter(|_| way.is_some()) {
                if self.way(ring) == way {
                    pieces.push(at..at + 1)
                } else {
                    doubtful.push(self.bounds(&rings[at..=at]))
                }
            }
            pieces.extend(way.is_none().then_some(first..first + part.len()));
            first += part.len();
        }
        let mut trusted = Bits { words: vec![u64::MAX; self.covered.words.len()], ..self.covered };
        for [low, high] in doubtful {
            cells(low[1], high[1]).for_each(|row| trusted.fill(row, cells(low[0], high[0]), false));
        }

        // What reaches furthest out is likely to bury the most, so it goes first.
        let middle = self.size as f64 / 2.0;
        let reach = |[low, high]: Bounds| {
            (0..2).map(|axis| greater(middle - low[axis], high[axis] - middle).powi(2)).sum()
        };
        let mut pieces: Vec<(f64, Range<usize>)> =
            pieces.into_iter().map(|piece| (reach(self.bounds(&rings[piece.clone()])), piece)).collect();
        pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, piece) in pieces {
            let [low, high] = self.bounds(&rings[piece.clone()]);
            let is_covered = cells(low[1], high[1]).all(|row| self.covered.all(row, cells(low[0], high[0])))
                || !self.adds(&rings[piece.clone()], cells(low[1], high[1]), &trusted);
            buried[piece].fill(is_covered);
        }
    }

    /// The way that all edges of a ring turn about one point, if they agree: it then winds that way or not
    /// at all.
    fn way(&self, ring: &InputRing) -> Option<Orientation> {
        let points = &self.input.points[ring.points.clone()];
        let sum = points
            .iter()
            .map(|point| shadow_of(self.kernel, point))
            .fold([0.0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
        let [x, y] =
            sum.map(|sum| self.kernel.nearest_to_estimate(crate::Estimate::exact(sum / points.len() as f64)));
        let centre = x
            .zip(y)
            .map(<[_; 2]>::from)
            .filter(|centre| centre.iter().all(|value| self.kernel.is_finite(value)));
        let centre = centre.as_ref().unwrap_or(&points[0]);
        let turns = points.windows(2).map(|ends| self.kernel.orientation(centre, &ends[0], &ends[1]));
        let mut turns = turns.filter(|&turn| turn != Orientation::Collinear);
        turns.next().filter(|&first| turns.all(|turn| turn == first))
    }

    /// Whether a piece touches a cell that is not covered; if so, it covers those that it holds.
    fn adds(&mut self, rings: &[InputRing], rows: Range<usize>, trusted: &Bits) -> bool {
        self.runs.clear();
        self.extents[rows.clone()].fill([usize::MAX, 0]);
        for ends in rings.iter().flat_map(|ring| self.input.points[ring.points.clone()].windows(2)) {
            let (a, b) = (self.place(&ends[0]), self.place(&ends[1]));
            let (a, b) = if a[1] <= b[1] { (a, b) } else { (b, a) };
            let slope = (b[0] - a[0]) / (b[1] - a[1]);
            let x_at = |y: f64| {
                if y <= a[1] {
                    a[0]
                } else if y >= b[1] {
                    b[0]
                } else {
                    a[0] + (y - a[1]) * slope
                }
            };
            for row in cells(a[1], b[1]) {
                let (from, to) = (x_at(row as f64 - SLACK), x_at(row as f64 + 1.0 + SLACK));
                let (columns, middle) = (cells(lesser(from, to), greater(from, to)), row as f64 + 0.5);
                let extent = &mut self.extents[row];
                *extent = [extent[0].min(columns.start), extent[1].max(columns.end)];
                self.runs.push((row, columns.start, columns.end, a[1] <= middle && middle < b[1]));
            }
        }
        if rows.into_iter().all(|row| self.covered.all(row, self.extents[row][0]..self.extents[row][1])) {
            return false;
        }
        // Between the runs, an odd number of crossings to the left means inside.
        self.runs.sort_unstable();
        let (mut inside, mut free_from, mut current) = (false, 0, usize::MAX);
        for &(row, start, end, crosses) in &self.runs {
            if std::mem::replace(&mut current, row) != row {
                free_from = 0;
            } else if inside {
                for (at, mask) in self.covered.masks(row, free_from..start) {
                    self.covered.words[at] |= mask & trusted.words[at];
                }
            }
            (inside, free_from) = (inside != crosses, free_from.max(end));
        }
        true
    }
}

/// The cells that a stretch touches once it is thickened.
#[inline]
fn cells(low: f64, high: f64) -> Range<usize> {
    (low - SLACK) as u32 as usize..(high + SLACK) as u32 as usize + 1
}
