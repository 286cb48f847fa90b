//! A coarse picture of what some rings certainly cover: the cells that are strictly inside them.

use std::ops::Range;

use crate::kernel::shadow::{greater, lesser, resolution};
use crate::spatial::Bounds;

/// Edges are thickened by this share of a cell, far more than the arithmetic on them can err.
const SLACK: f64 = 1.0 / 256.0;

/// The cells that a stretch touches once it is thickened.
#[inline]
fn cells(low: f64, high: f64) -> Range<usize> {
    (low - SLACK) as u32 as usize..(high + SLACK) as u32 as usize + 1
}

/// One bit for each cell, row by row.
#[derive(Clone)]
pub(super) struct Bits {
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
    fn all(&self, row: usize, columns: Range<usize>) -> bool {
        self.masks(row, columns).all(|(at, mask)| self.words[at] & mask == mask)
    }
}

/// Where an edge touches a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    start: u16,
    end: u16,
    /// Whether the edge crosses the middle of the row.
    crosses: bool,
}

pub(super) struct Raster {
    origin: [f64; 2],
    scale: [f64; 2],
    pub(super) covered: Bits,
    /// The cells in which covering counts.
    trusted: Bits,
    /// The runs of the piece that was last traced, by row, and the rows that it has.
    runs: Vec<Vec<Run>>,
    rows: Range<usize>,
}

impl Raster {
    /// A raster of about `size` cells each way, unless they would be too fine for the coordinates.
    pub(super) fn new(bounds: Bounds, size: f64) -> Option<Self> {
        let scale = [0, 1].map(|axis| size / bounds.size(axis));
        let error = resolution(bounds.magnitude());
        (size >= 2.0 && scale.iter().all(|scale| error * scale < SLACK / 4.0)).then(|| {
            let size = size as usize + 3;
            let bits =
                |word| Bits { words: vec![word; size * size.div_ceil(64)], words_per_row: size.div_ceil(64) };
            Self {
                origin: bounds.low,
                scale,
                covered: bits(0),
                trusted: bits(u64::MAX),
                runs: vec![Vec::new(); size],
                rows: 0..0,
            }
        })
    }

    /// A point in cells, with an empty one all around the bounds.
    #[inline]
    fn place(&self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| (point[axis] - self.origin[axis]) * self.scale[axis] + 1.0)
    }

    fn span(&self, bounds: Bounds) -> [Range<usize>; 2] {
        let (low, high) = (self.place(bounds.low), self.place(bounds.high));
        [0, 1].map(|axis| cells(low[axis], high[axis]))
    }

    pub(super) fn distrust(&mut self, bounds: Bounds) {
        let [columns, rows] = self.span(bounds);
        for row in rows {
            self.trusted.masks(row, columns.clone()).for_each(|(at, mask)| self.trusted.words[at] &= !mask);
        }
    }

    /// Forgets what is covered, and returns it.
    pub(super) fn restart(&mut self) -> Bits {
        let empty = Bits { words: vec![0; self.covered.words.len()], ..self.covered };
        std::mem::replace(&mut self.covered, empty)
    }

    pub(super) fn covers_box(&self, bounds: Bounds) -> bool {
        let [columns, mut rows] = self.span(bounds);
        rows.all(|row| self.covered.all(row, columns.clone()))
    }

    /// Finds the cells that the edges of a piece touch.
    pub(super) fn trace(&mut self, bounds: Bounds, edges: impl Iterator<Item = [[f64; 2]; 2]>) {
        [_, self.rows] = self.span(bounds);
        self.runs[self.rows.clone()].iter_mut().for_each(Vec::clear);
        for [a, b] in edges {
            let (a, b) = (self.place(a), self.place(b));
            let (a, b) = if a[1] <= b[1] { (a, b) } else { (b, a) };
            let slope = (b[0] - a[0]) / (b[1] - a[1]);
            let x_at = |y: f64| match y {
                _ if y <= a[1] => a[0],
                _ if y >= b[1] => b[0],
                _ => a[0] + (y - a[1]) * slope,
            };
            for row in cells(a[1], b[1]) {
                let floor = f64::from(row as u32);
                let (from, to) = (x_at(floor - SLACK), x_at(floor + 1.0 + SLACK));
                let (columns, middle) = (cells(lesser(from, to), greater(from, to)), floor + 0.5);
                let crosses = (a[1] <= middle) & (middle < b[1]);
                self.runs[row].push(Run { start: columns.start as u16, end: columns.end as u16, crosses });
            }
        }
    }

    /// Whether `bits` has every cell between the leftmost and rightmost runs of the traced piece.
    pub(super) fn is_traced_within(&self, bits: &Bits) -> bool {
        self.rows.clone().all(|row| {
            let extent = |(start, end): (u16, u16), run: &Run| (start.min(run.start), end.max(run.end));
            let (start, end) = self.runs[row].iter().fold((u16::MAX, 0), extent);
            bits.all(row, start.into()..end.into())
        })
    }

    /// Covers the cells between the runs that have an odd number of crossings to their left.
    pub(super) fn cover_traced(&mut self) {
        for row in self.rows.clone() {
            self.runs[row].sort_unstable();
            let (mut inside, mut free_from) = (false, 0);
            for run in &self.runs[row] {
                for (at, mask) in
                    self.covered.masks(row, free_from..if inside { run.start.into() } else { 0 })
                {
                    self.covered.words[at] |= mask & self.trusted.words[at];
                }
                (inside, free_from) = (inside != run.crosses, free_from.max(run.end.into()));
            }
        }
    }
}
