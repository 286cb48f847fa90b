//! Set operations on Bézier regions.
