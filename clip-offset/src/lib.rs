//! Offsets, strokes and Minkowski sums, on top of Polysweep's sweep.
