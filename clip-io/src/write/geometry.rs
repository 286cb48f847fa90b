//! The geometry of one feature that is written.

use std::io;

use polysweep::{Point, Polygon, Region};

use super::printer::Printer;
use crate::number::FileNumber;

pub(super) enum Geometry<'a, N> {
    Region(&'a Region<N>),
    Polygon(Polygon<'a, N>),
    Ring(&'a [Point<N>]),
    Line(&'a [Point<N>]),
    Lines(&'a [(usize, &'a [Point<N>])]),
}

impl<'a, N: FileNumber> Geometry<'a, N> {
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
            Self::Lines(lines) => printer.list(lines.iter(), |printer, line| printer.line(line.1)),
        }
    }

    /// The rings, or the lines.
    pub(super) fn runs(self) -> Box<dyn Iterator<Item = &'a [Point<N>]> + 'a> {
        match self {
            Self::Region(region) => Box::new(region.iter().flat_map(Polygon::rings)),
            Self::Polygon(polygon) => Box::new(polygon.rings()),
            Self::Ring(points) | Self::Line(points) => Box::new(std::iter::once(points)),
            Self::Lines(lines) => Box::new(lines.iter().map(|line| line.1)),
        }
    }
}
