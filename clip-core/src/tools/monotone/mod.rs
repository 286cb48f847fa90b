//! Divides a result into y-monotone sections, by one sweep of each polygon.
//!
//! A valid polygon has no crossing and shares no border with itself, so its sweep makes no vertex and rounds
//! nothing. `diagonals` watches that sweep, and `list` holds what it finds.

mod diagonals;
mod list;

use diagonals::Diagonals;
pub use list::{Section, SectionIter, Sections};

use crate::edges::Edges;
use crate::input::Input;
use crate::polygons::Polygons;
use crate::sections::Outline;
use crate::sweep::scratch::Scratch;
use crate::sweep::{RoundingWatch, sweep};
use crate::{Engine, Error, Faces, Kernel, Point, Region};

impl<K: Kernel> Engine<K> {
    /// Divides a region into y-monotone [`Sections`], in O(n log n) time.
    ///
    /// # Errors
    /// If one polygon is beyond the limit on vertices.
    pub fn sections(&self, region: &Region<K::Scalar>) -> Result<Sections, Error> {
        self.divide(&region.polygons)
    }

    /// [`Engine::sections`] for faces. Each section is part of one face, and has that face's sources.
    ///
    /// # Errors
    /// If one face is beyond the limit on vertices.
    pub fn face_sections(&self, faces: &Faces<K::Scalar>) -> Result<Sections, Error> {
        self.divide(&faces.polygons)
    }

    fn divide(&self, polygons: &Polygons<K::Scalar>) -> Result<Sections, Error> {
        // Each sweep would report that it has done the whole job, so it is given no share of it.
        let settings = self.settings.for_step(0.0, 0.0);
        let (mut input, mut memory, mut outline) = (Input::new(), Scratch::default(), Outline::default());
        let (mut sections, mut origins) = (Sections::default(), Vec::new());
        for polygon in 0..polygons.len() {
            self.settings.report(polygon as f64 / polygons.len() as f64)?;
            input.clear();
            input.add(&polygons.polygon(polygon));
            input.check(&self.kernel)?;
            let (chains, buffers) = memory.get();
            let edges = Edges::new(&self.kernel, &mut input, chains);
            find_origins(polygons, polygon, edges.vertices.array, &mut origins);
            let mut diagonals = Diagonals::new(edges.vertices.array, &origins, polygon, sections);
            sweep(edges, &mut diagonals, RoundingWatch::NOTHING, &settings, buffers, &mut outline)?;
            sections = diagonals.finished;
        }
        self.settings.report(1.0).map(|()| sections)
    }
}

/// Lists where each of a polygon's `swept` points is in `polygons`. For the sweep, each ring has been turned to
/// start at a peak, and closed by a copy of that point.
fn find_origins<S: PartialEq>(
    polygons: &Polygons<S>,
    polygon: usize,
    swept: &[Point<S>],
    origins: &mut Vec<usize>,
) {
    origins.clear();
    for ring in polygons.rings_of(polygon).map(|ring| polygons.points_of_ring(ring)) {
        let peak = ring.clone().find(|&at| polygons.points[at] == swept[origins.len()]).unwrap_or(ring.start);
        origins.extend((peak..ring.end).chain(ring.start..=peak));
    }
}
