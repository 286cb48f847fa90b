//! Says in constant time whether a box may meet any of some others. It errs towards yes.
//!
//! A grid lies over the boxes, and a cell is *taken* if one of them reaches into it. Sums over the cells below and left
//! of each corner give the number that are taken in any block.

use std::ops::Range;

use crate::{Bounds, greater, lesser};

/// The most cells on each axis. Their sums then stay in a core's own cache.
const MOST_CELLS: usize = 256;
/// The same for a raster that many more boxes are tried against than fit a cache themselves.
const MOST_CELLS_BEYOND: usize = 1024;

/// Where some boxes are, roughly.
pub struct Raster {
    /// No box reaches beyond this.
    bounds: Bounds,
    /// The grid's lower left corner. The outermost cells have no outer side.
    origin: [f64; 2],
    /// The cells on each axis, and in each unit of length.
    side: usize,
    scale: [f64; 2],
    /// For each corner, row by row, the cells below and left of it that are taken.
    sums: Vec<i32>,
}

/// Shows each of some paths to a visitor.
type EachPath<'a> = &'a dyn Fn(&mut dyn FnMut(&[[f64; 2]]));

impl Raster {
    /// A raster that is as fine as about so many `queries` repay.
    pub fn new(boxes: &[Bounds], queries: usize) -> Self {
        let bounds = boxes.iter().copied().fold(Bounds::NOWHERE, Bounds::with);
        let mut raster = Self::empty(bounds, queries.isqrt().clamp(1, MOST_CELLS));
        boxes.iter().for_each(|&own| raster.add(raster.block(own)));
        add_up(&mut raster.sums, raster.side);
        raster.sums.iter_mut().for_each(|count| *count = i32::from(*count > 0));
        add_up(&mut raster.sums, raster.side);
        raster
    }

    /// A raster of about so many `cells`, of all that is not well inside a region and within `extent`. The region is
    /// where the winding number of some paths, which join up into rings, `is_inside`.
    ///
    /// A cell that no edge's box reaches into has one winding number. That is the sum over the edges to its left that
    /// come down from its row or above to a lower one.
    pub fn beyond(extent: Bounds, cells: usize, paths: EachPath<'_>, is_inside: fn(i32) -> bool) -> Self {
        let side = cells.isqrt().clamp(1, MOST_CELLS_BEYOND);
        let (mut raster, row) = (Self { bounds: Bounds::EVERYWHERE, ..Self::empty(extent, side) }, side + 2);
        let mut windings = raster.sums.clone();
        paths(&mut |path| {
            let mut last = None;
            for &[x, y] in path {
                let [c, d] = [raster.cell(x, 0), raster.cell(y, 1)];
                // Short edges come many to a cell.
                if last != Some([c, d]) {
                    let [a, b] = last.replace([c, d]).unwrap_or([c, d]);
                    raster.add([a.min(c)..a.max(c) + 1, b.min(d)..b.max(d) + 1]);
                    windings[(d + 2) * row + a + 1] += 1;
                    windings[(b + 2) * row + a + 1] -= 1;
                }
            }
        });
        add_up(&mut raster.sums, side);
        add_up(&mut windings, side);
        for (y, (counts, windings)) in
            raster.sums.chunks_mut(row).zip(windings.chunks(row)).enumerate().skip(1)
        {
            for (x, (count, &winding)) in counts.iter_mut().zip(windings).enumerate().skip(1) {
                let is_outermost = x.min(y) == 1 || x.max(y) >= side;
                *count = i32::from(is_outermost || *count > 0 || !is_inside(winding));
            }
        }
        add_up(&mut raster.sums, side);
        raster
    }

    fn empty(bounds: Bounds, side: usize) -> Self {
        let scale = [0, 1].map(|axis| side as f64 / bounds.size(axis));
        let scale = scale.map(|scale| if scale.is_normal() { scale } else { 0.0 });
        Self { bounds, origin: bounds.low, side, scale, sums: vec![0; (side + 2) * (side + 2)] }
    }

    /// Counts a block of cells. Cell (x, y) is kept at the corner (x + 1, y + 1), as the change from its neighbours.
    #[inline]
    fn add(&mut self, block: [Range<usize>; 2]) {
        for (corner, sign) in self.corners(block) {
            self.sums[corner + self.side + 3] += sign;
        }
    }

    /// Whether the box may meet one of the raster's.
    #[inline]
    pub fn may_meet(&self, bounds: Bounds) -> bool {
        !self.bounds.misses(bounds) && self.taken(self.block(bounds)) > 0
    }

    /// Whether a box reaches only into cells that are taken.
    #[inline]
    pub fn is_full(&self, bounds: Bounds) -> bool {
        let [x, y] = self.block(bounds);
        x.len() * y.len() == self.taken([x, y]) as usize
    }

    #[inline]
    fn taken(&self, block: [Range<usize>; 2]) -> i32 {
        self.corners(block).into_iter().map(|(corner, sign)| sign * self.sums[corner]).sum()
    }

    /// The columns and the rows that a box reaches into.
    #[inline]
    fn block(&self, bounds: Bounds) -> [Range<usize>; 2] {
        [self.cells(bounds, 0), self.cells(bounds, 1)]
    }

    /// The corners of a block of cells, each with its sign in a sum over that block.
    #[inline]
    fn corners(&self, [x, y]: [Range<usize>; 2]) -> [(usize, i32); 4] {
        let row = self.side + 2;
        [
            (y.start * row + x.start, 1),
            (y.start * row + x.end, -1),
            (y.end * row + x.start, -1),
            (y.end * row + x.end, 1),
        ]
    }

    /// Boxes that meet have a cell in common. A NaN reaches to the end.
    #[inline]
    fn cells(&self, Bounds { low, high }: Bounds, axis: usize) -> Range<usize> {
        let start = self.cell(low[axis], axis);
        start..self.cell(lesser(high[axis], f64::INFINITY), axis).max(start) + 1
    }

    /// The column or the row of a coordinate. Each step of this keeps order.
    #[inline]
    fn cell(&self, value: f64, axis: usize) -> usize {
        let place = greater((value - self.origin[axis]) * self.scale[axis], 0.0);
        lesser(place, (self.side as i32 - 1).into()) as i32 as usize
    }
}

/// Makes each value of a grid the sum of all that are not above it or to its right.
fn add_up(values: &mut [i32], side: usize) {
    let mut rows = values.chunks_mut(side + 2);
    let Some(mut below) = rows.next() else { return };
    for row in rows {
        let mut along = 0;
        for (value, below) in row.iter_mut().zip(&*below) {
            along += *value;
            *value = along + below;
        }
        below = row;
    }
}

#[cfg(test)]
mod tests {
    use super::{Bounds, Raster};

    #[test]
    fn only_what_is_well_inside_a_frame_is_not_beyond_it() {
        let square = |low: f64, high: f64| [[low, low], [high, low], [high, high], [low, high], [low, low]];
        let edges = |add: &mut dyn FnMut(&[[f64; 2]])| {
            add(&square(1.0, 9.0));
            square(4.0, 6.0).windows(2).for_each(|ends| add(&[ends[1], ends[0]]));
        };
        let raster =
            Raster::beyond(Bounds::at([5.0; 2]).widened(5.0), 10_000, &edges, |winding| winding == 1);
        let along = [-3f64, 0.5, 1.0, 2.5, 4.0, 5.0, 6.0, 7.5, 9.0, 9.5, 30.0];
        for [x, y] in along.into_iter().flat_map(|x| along.map(|y| [x, y])) {
            let from_middle = f64::max((x - 5.0).abs(), (y - 5.0).abs());
            assert_eq!(raster.may_meet(Bounds::at([x, y])), from_middle != 2.5, "{x} {y}");
        }
    }

    #[test]
    fn a_box_that_meets_one_is_never_ruled_out_and_a_distant_one_is() {
        let square =
            |at: usize| Bounds::at([(at * 7 % 23) as f64, (at * 5 % 19) as f64]).widened((at % 3) as f64);
        for count in 0..12 {
            let boxes: Vec<Bounds> = (0..count).map(square).collect();
            let (fine, coarse) = (Raster::new(&boxes, 10_000), Raster::new(&boxes, count));
            for query in (0..500).map(square) {
                let meets = boxes.iter().any(|own| !own.misses(query));
                assert_eq!(fine.may_meet(query), meets);
                assert!(coarse.may_meet(query) || !meets);
            }
        }
        let endless = [Bounds { low: [f64::NEG_INFINITY, 0.0], high: [0.0, f64::INFINITY] }];
        assert!(Raster::new(&endless, 100).may_meet(Bounds::at([-1.0, 1.0])));
    }
}
