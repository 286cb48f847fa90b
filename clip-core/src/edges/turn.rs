//! Makes a ring start at a peak, so that no chain runs past its end.

use crate::Point;
use crate::kernel::precedes;

/// The first point of an open ring at which it stops rising, but for the very first.
#[inline]
pub(super) fn first_peak<S: PartialOrd>(ring: &[Point<S>]) -> usize {
    let rises = |at: usize| precedes(&ring[at], ring.get(at + 1).unwrap_or(&ring[0]));
    (1..ring.len()).find(|&at| rises(at - 1) && !rises(at)).unwrap_or(0)
}

/// Drops the repeats from a closed ring and turns it to start at a peak. Returns its number of edges.
#[inline]
pub(super) fn start_at_peak<S: Clone + PartialOrd>(ring: &mut [Point<S>]) -> usize {
    let mut length = ring.windows(2).position(|pair| pair[0] == pair[1]).unwrap_or(ring.len() - 1);
    for at in length + 1..ring.len() {
        if ring[at] != ring[length] {
            length += 1;
            ring.swap(length, at);
        }
    }
    if length >= 2 {
        let peak = first_peak(&ring[..length]);
        // Three reversals turn a ring sooner than `rotate_left`, if it is short.
        ring[..peak].reverse();
        ring[peak..length].reverse();
        ring[..length].reverse();
        ring[length] = ring[0].clone();
    }
    length
}
