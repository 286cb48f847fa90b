//! Triangles and convex pieces, on top of Polysweep's sweep.
