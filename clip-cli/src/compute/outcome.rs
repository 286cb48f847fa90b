//! What a task gives.

use kurbo::BezPath;
use polysweep::{Engine, Error, Faces, Flaw, Kernel, Point, Provenance, Region, Rounding, Shape};

use crate::args::Options;

pub(crate) enum Product<S> {
    Region(Region<S>),
    Faces(Faces<S>),
    /// Faces that have no sources to tell them apart.
    Pieces(Faces<S>),
    Tree(Vec<Ring<S>>),
    /// Each with the number of the line that it is part of.
    Lines(Vec<(usize, Vec<Point<S>>)>),
    /// Outlines for SVG, each with its sources if it is a face.
    Curves(Vec<(BezPath, Vec<usize>)>),
    Answer(&'static str),
    /// For each shape, what is wrong with it.
    Flaws(Vec<Option<Flaw>>),
}

/// One ring of a tree. It runs counter-clockwise even if it is a hole, to be a polygon's shell.
pub(crate) struct Ring<S> {
    pub(crate) points: Vec<Point<S>>,
    pub(crate) depth: usize,
    pub(crate) parent: Option<usize>,
}

pub(crate) struct Outcome<S> {
    pub(crate) product: Product<S>,
    pub(crate) provenance: Option<Provenance>,
    pub(crate) warning: Option<String>,
    pub(crate) crossings: u64,
    pub(crate) vertices: usize,
    /// Absent where the product is not made of polygons.
    pub(crate) rounding: Option<Rounding>,
}

impl<S> From<Product<S>> for Outcome<S> {
    fn from(product: Product<S>) -> Self {
        let (crossings, vertices, rounding) = match &product {
            Product::Region(region) => (region.crossings(), region.vertex_count(), Some(region.rounding())),
            Product::Faces(faces) | Product::Pieces(faces) => {
                (faces.crossings(), faces.vertex_count(), Some(faces.rounding()))
            }
            Product::Lines(lines) => (0, lines.iter().map(|line| line.1.len()).sum(), None),
            Product::Curves(paths) => (0, paths.iter().map(|path| path.0.segments().count()).sum(), None),
            Product::Tree(_) | Product::Answer(_) | Product::Flaws(_) => (0, 0, None),
        };
        Self { product, provenance: None, warning: None, crossings, vertices, rounding }
    }
}

impl<S: Clone + Send + Sync> Outcome<S> {
    /// Adds the tree or the provenance, if either is wanted. Rounding can change rings, so this comes last.
    pub(super) fn described<K: Kernel<Scalar = S>>(
        mut self,
        engine: &Engine<K>,
        sources: &[Shape<S>],
        options: &Options,
    ) -> Result<Self, Error> {
        match &self.product {
            Product::Region(region) if options.tree => {
                let tree = engine.tree(region);
                let rings = tree.iter().map(|node| {
                    let mut points = node.ring().to_vec();
                    if node.is_hole() {
                        points[1..].reverse();
                    }
                    Ring { points, depth: node.depth(), parent: node.parent().map(|parent| parent.index()) }
                });
                self.product = Product::Tree(rings.collect());
            }
            Product::Region(region) if options.provenance => {
                self.provenance = Some(engine.provenance(region.iter(), sources)?);
            }
            Product::Faces(faces) if options.provenance => {
                self.provenance = Some(engine.provenance(faces.iter().map(|face| face.polygon()), sources)?);
            }
            _ => {}
        }
        Ok(self)
    }
}
