//! Well-known binary, little-endian: one geometry as bytes, or one a line in hex as PostGIS prints it.

use std::io::{self, BufWriter, Write};

use polysweep::Point;

use super::geometry::Geometry;
use super::output::Output;
use crate::format::HAS_SRID;
use crate::number::FileNumber;

const LINE: u32 = 2;
const POLYGON: u32 = 3;
const MULTI_LINE: u32 = 5;
const MULTI_POLYGON: u32 = 6;
const COLLECTION: u32 = 7;

/// Readers expect one geometry in a file, so several are wrapped in one.
pub(super) fn write<N: FileNumber>(output: &Output<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = Encoder { out: BufWriter::new(out), is_hex: false, srid: None };
    match output.geometries().len() {
        1 => {}
        0 if output.has_lines() => encoder.header(MULTI_LINE, 0)?,
        0 => encoder.header(MULTI_POLYGON, 0)?,
        // Faces share edges, which the polygons of a multipolygon must not.
        count => encoder.header(COLLECTION, count)?,
    }
    output.geometries().try_for_each(|geometry| encoder.geometry(geometry))?;
    encoder.out.flush()
}

pub(super) fn write_hex<N: FileNumber>(
    output: &Output<'_, N>,
    srid: Option<u32>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut encoder = Encoder { out: BufWriter::new(out), is_hex: true, srid };
    if output.geometries().len() == 0 {
        encoder.header(if output.has_lines() { MULTI_LINE } else { MULTI_POLYGON }, 0)?;
        encoder.out.write_all(b"\n")?;
    }
    for geometry in output.geometries() {
        encoder.srid = srid;
        encoder.geometry(geometry)?;
        encoder.out.write_all(b"\n")?;
    }
    encoder.out.flush()
}

struct Encoder<'a> {
    out: BufWriter<&'a mut dyn Write>,
    is_hex: bool,
    /// For the next header alone: the members of a geometry have none.
    srid: Option<u32>,
}

impl Encoder<'_> {
    #[inline]
    fn put<const LENGTH: usize>(&mut self, bytes: [u8; LENGTH]) -> io::Result<()> {
        if !self.is_hex {
            return self.out.write_all(&bytes);
        }
        let digits = |byte: u8| [byte >> 4, byte & 0xf].map(|digit| b"0123456789ABCDEF"[usize::from(digit)]);
        self.out.write_all(bytes.map(digits).as_flattened())
    }

    fn count(&mut self, count: usize) -> io::Result<()> {
        self.put(u32::try_from(count).map_err(io::Error::other)?.to_le_bytes())
    }

    fn header(&mut self, kind: u32, count: usize) -> io::Result<()> {
        self.put([1])?;
        let srid = self.srid.take();
        self.put((kind | srid.map_or(0, |_| HAS_SRID)).to_le_bytes())?;
        srid.map_or(Ok(()), |code| self.put(code.to_le_bytes()))?;
        self.count(count)
    }

    fn geometry<N: FileNumber>(&mut self, geometry: Geometry<'_, N>) -> io::Result<()> {
        match geometry {
            Geometry::Line(points) => self.header(LINE, points.len()).and_then(|()| self.points(points)),
            Geometry::Lines(lines) => {
                self.header(MULTI_LINE, lines.len())?;
                lines.iter().try_for_each(|line| self.geometry(Geometry::Line(line.1)))
            }
            Geometry::Ring(points) => self.polygon(std::iter::once(points)),
            Geometry::Polygon(polygon) => self.polygon(polygon.rings()),
            Geometry::Region(region) => {
                self.header(MULTI_POLYGON, region.len())?;
                region.iter().try_for_each(|polygon| self.polygon(polygon.rings()))
            }
        }
    }

    fn polygon<'a, N: FileNumber>(
        &mut self,
        mut rings: impl ExactSizeIterator<Item = &'a [Point<N>]>,
    ) -> io::Result<()> {
        self.header(POLYGON, rings.len())?;
        rings.try_for_each(|ring| {
            let closing = ring.get(..1).unwrap_or_default();
            self.count(ring.len() + closing.len())?;
            self.points(ring)?;
            self.points(closing)
        })
    }

    fn points<N: FileNumber>(&mut self, points: &[Point<N>]) -> io::Result<()> {
        points.as_flattened().iter().try_for_each(|value| self.put(value.to_f64().to_le_bytes()))
    }
}
