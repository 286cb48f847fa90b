//! The pieces of one cell whose sleeves overlap, found by sorting them across the longest.

use kurbo::Vec2;

use super::Clipping;

#[derive(Default)]
pub(super) struct SortedExtents {
    /// Each piece's extent and position, by where the extent begins.
    sorted: Vec<([f64; 2], usize)>,
}

impl SortedExtents {
    pub(super) fn sort(&mut self, pieces: &[Clipping]) {
        let sleeves = || pieces.iter().map(|piece| &piece.sleeve);
        let longest = sleeves().reduce(|a, b| if b.half_length > a.half_length { b } else { a });
        let across = longest.map_or(Vec2::ZERO, |sleeve| sleeve.axis.turn_90());
        self.sort_by_extents(sleeves().map(|sleeve| sleeve.extent(across)));
    }

    /// Sorts by any measure in which pieces must overlap to meet.
    pub(super) fn sort_by_extents(&mut self, extents: impl Iterator<Item = [f64; 2]>) {
        self.sorted.clear();
        self.sorted.extend(extents.zip(0..));
        self.sorted.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    }

    /// How many pairs of extents overlap.
    pub(super) fn count(&self) -> usize {
        let later = |(rank, &([_, end], _)): (usize, &([f64; 2], usize))| {
            self.sorted[rank + 1..].partition_point(|([start, _], _)| *start <= end)
        };
        self.sorted.iter().enumerate().map(later).sum()
    }

    /// Adds the pairs of the piece at `rank` in the sorted order with the later pieces of other curves.
    /// Returns how many pieces it tried.
    pub(super) fn find(&self, pieces: &[Clipping], rank: usize, pairs: &mut Vec<[usize; 2]>) -> usize {
        let (([_, end], a), mut tried) = (self.sorted[rank], 0);
        for &(_, b) in self.sorted[rank + 1..].iter().take_while(|([start, _], _)| *start <= end) {
            tried += 1;
            if pieces[a].sleeve.overlaps(&pieces[b].sleeve) && pieces[a].curve != pieces[b].curve {
                pairs.push([a, b]);
            }
        }
        tried
    }
}
