//! Reads and writes files through the public API.

mod containers;
mod drawings;
mod meshes;
mod reading;
mod support;
mod writing;
