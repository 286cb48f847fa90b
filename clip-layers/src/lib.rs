//! Overlay, dissolve, cleaning and simplification of layers of features, on top of Polysweep's sweep.
