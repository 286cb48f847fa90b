//! A result as the writers see it: a list of features, each a geometry with properties.

use std::fmt::Write;
use std::io;

use polysweep::{Point, Polygon, Region};

use super::printer::Printer;
use crate::compute::Outcome;
use crate::crs::Crs;
use crate::number::Number;

/// What the output says about the input.
#[derive(Default)]
pub(crate) struct Legend {
    pub(crate) crs: Option<Crs>,
    /// The properties of each source, as JSON.
    pub(crate) properties: Vec<Option<Box<str>>>,
}

pub(super) enum Geometry<'a, N> {
    Region(&'a Region<N>),
    Polygon(Polygon<'a, N>),
    Line(&'a [Point<N>]),
}

impl<'a, N: Number> Geometry<'a, N> {
    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Region(_) => "MultiPolygon",
            Self::Polygon(_) => "Polygon",
            Self::Line(_) => "LineString",
        }
    }

    /// Prints the points in their brackets.
    pub(super) fn print(self, printer: &mut Printer<'a, '_, N>) -> io::Result<()> {
        match self {
            Self::Region(region) => {
                printer.list(region.iter(), |printer, part| printer.polygon(part.rings()))
            }
            Self::Polygon(polygon) => printer.polygon(polygon.rings()),
            Self::Line(points) => printer.line(points),
        }
    }
}

pub(crate) struct Sheet<'a, N> {
    pub(crate) outcome: &'a Outcome<N>,
    pub(crate) legend: &'a Legend,
    /// Whether threads may help to write it.
    pub(crate) parallel: bool,
}

impl<'a, N: Number> Sheet<'a, N> {
    pub(super) fn len(&self) -> usize {
        match self.outcome {
            Outcome::Region(region) => usize::from(!region.is_empty()),
            Outcome::Faces(faces) => faces.len(),
        }
    }

    pub(super) fn has_lines(&self) -> bool {
        false
    }

    pub(super) fn geometries(&self) -> Box<dyn Iterator<Item = Geometry<'a, N>> + 'a> {
        match self.outcome {
            Outcome::Region(region) => Box::new((0..self.len()).map(|_| Geometry::Region(region))),
            Outcome::Faces(faces) => Box::new(faces.iter().map(|face| Geometry::Polygon(face.polygon()))),
        }
    }

    /// Appends the members of a feature's properties, as JSON.
    pub(super) fn properties(&self, feature: usize, json: &mut String) {
        if let Outcome::Faces(faces) = self.outcome
            && let Some(face) = faces.get(feature)
        {
            let _ = write!(json, "\"sources\":{:?}", face.sources().to_vec());
        }
    }
}
