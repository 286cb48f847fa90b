//! Other crates' types and traits, each behind its feature.

#[cfg(feature = "geo")]
mod geo;
#[cfg(feature = "serde")]
mod serde;
