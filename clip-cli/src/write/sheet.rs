//! A result as the writers see it: a list of features, each a geometry that may have sources.

use std::io;

use kurbo::BezPath;
use polysweep::{Face, Point, Polygon, Region};

use super::Page;
use super::printer::Printer;
use crate::args::Options;
use crate::compute::{Outcome, Product};
use crate::crs::Crs;
use crate::number::Number;

/// What the output says about the input.
#[derive(Default)]
pub(crate) struct Legend {
    pub(crate) crs: Option<Crs>,
    /// The page of the first input that is a drawing.
    pub(crate) page: Option<Page>,
    /// Each file's name, and the number of its first source.
    pub(crate) files: Vec<(String, usize)>,
    /// The properties of each source, as JSON.
    pub(crate) properties: Vec<Option<Box<str>>>,
    pub(crate) source_of_line: Vec<usize>,
}

pub(super) enum Geometry<'a, N> {
    Region(&'a Region<N>),
    Polygon(Polygon<'a, N>),
    Ring(&'a [Point<N>]),
    Line(&'a [Point<N>]),
    Lines(&'a [(usize, Vec<Point<N>>)]),
}

impl<'a, N: Number> Geometry<'a, N> {
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Region(_) => "MultiPolygon",
            Self::Polygon(_) | Self::Ring(_) => "Polygon",
            Self::Line(_) => "LineString",
            Self::Lines(_) => "MultiLineString",
        }
    }

    /// Prints the points in their brackets.
    pub(super) fn print(self, printer: &mut Printer<'a, '_, N>) -> io::Result<()> {
        match self {
            Self::Region(region) => {
                printer.list(region.iter(), |printer, part| printer.polygon(part.rings()))
            }
            Self::Polygon(polygon) => printer.polygon(polygon.rings()),
            Self::Ring(points) => printer.polygon(std::iter::once(points)),
            Self::Line(points) => printer.line(points),
            Self::Lines(lines) => printer.list(lines.iter(), |printer, line| printer.line(&line.1)),
        }
    }

    /// The rings, or the lines.
    pub(super) fn runs(self) -> Box<dyn Iterator<Item = &'a [Point<N>]> + 'a> {
        match self {
            Self::Region(region) => Box::new(region.iter().flat_map(Polygon::rings)),
            Self::Polygon(polygon) => Box::new(polygon.rings()),
            Self::Ring(points) | Self::Line(points) => Box::new(std::iter::once(points)),
            Self::Lines(lines) => Box::new(lines.iter().map(|line| &line.1[..])),
        }
    }
}

pub(crate) struct Sheet<'a, N> {
    pub(super) outcome: &'a Outcome<N>,
    pub(super) legend: &'a Legend,
    pub(super) options: &'a Options,
    /// The faces that are written, in ascending order.
    pub(super) faces: Vec<Face<'a, N>>,
}

impl<'a, N: Number> Sheet<'a, N> {
    pub(crate) fn new(outcome: &'a Outcome<N>, legend: &'a Legend, options: &'a Options) -> Self {
        let least = options.min_count.unwrap_or(1) as usize;
        let faces = match &outcome.product {
            Product::Faces(faces) | Product::Pieces(faces) => {
                faces.iter().filter(|face| face.sources().len() >= least).collect()
            }
            _ => Vec::new(),
        };
        Self { outcome, legend, options, faces }
    }

    pub(super) fn threads(&self) -> u16 {
        self.options.threads
    }

    pub(super) fn has_lines(&self) -> bool {
        matches!(self.outcome.product, Product::Lines(_))
    }

    /// The geometry of each feature. An empty result has none.
    pub(super) fn features(&self) -> Box<dyn ExactSizeIterator<Item = Geometry<'a, N>> + '_> {
        match &self.outcome.product {
            Product::Region(region) => {
                Box::new((!region.is_empty()).then_some(Geometry::Region(region)).into_iter())
            }
            Product::Tree(rings) => Box::new(rings.iter().map(|ring| Geometry::Ring(&ring.points))),
            Product::Lines(lines) => Box::new(lines.iter().map(|line| Geometry::Line(&line.1))),
            _ => Box::new(self.faces.iter().map(|face| Geometry::Polygon(face.polygon()))),
        }
    }

    /// [`Sheet::features`] for formats without properties, where lines need not be told apart.
    pub(super) fn geometries(&self) -> Box<dyn ExactSizeIterator<Item = Geometry<'a, N>> + '_> {
        match &self.outcome.product {
            Product::Lines(lines) if !lines.is_empty() => Box::new(std::iter::once(Geometry::Lines(lines))),
            _ => self.features(),
        }
    }

    /// The features that are curved, which only SVG is given.
    pub(super) fn curves(&self) -> &'a [(BezPath, Vec<usize>)] {
        if let Product::Curves(paths) = &self.outcome.product { paths } else { &[] }
    }

    /// The sources that cover a feature, or that it is part of.
    pub(super) fn sources(&self, feature: usize) -> Vec<usize> {
        match &self.outcome.product {
            Product::Faces(_) => self.faces[feature].sources().to_vec(),
            Product::Curves(paths) => paths[feature].1.clone(),
            Product::Lines(lines) => vec![self.legend.source_of_line[lines[feature].0]],
            _ => Vec::new(),
        }
    }
}
