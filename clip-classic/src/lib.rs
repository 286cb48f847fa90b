//! Four published clipping algorithms.
