//! Well-known binary, little-endian: one geometry as bytes, or one a line in hex as PostGIS prints it.

use std::io::{self, BufWriter, Write};

use polysweep::Point;

use super::output::Output;
use crate::format::HAS_SRID;
use crate::geometry::{Geometry, GeometryType};
use crate::number::FileNumber;

/// Readers expect one geometry in a file, so several are wrapped in one.
pub(super) fn write<N: FileNumber>(output: &Output<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let mut encoder = Encoder { out: BufWriter::new(out), is_hex: false, srid: None };
    if let count @ 2.. = output.geometries().len() {
        // Faces share edges, which the polygons of a multipolygon must not.
        encoder.header(GeometryType::GeometryCollection)?;
        encoder.count(count)?;
    }
    output.geometries().try_for_each(|geometry| encoder.geometry(&geometry))?;
    encoder.out.flush()
}

pub(super) fn write_hex<N: FileNumber>(
    output: &Output<'_, N>,
    srid: Option<u32>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut encoder = Encoder { out: BufWriter::new(out), is_hex: true, srid };
    for geometry in output.geometries() {
        encoder.srid = srid;
        encoder.geometry(&geometry)?;
        encoder.out.write_all(b"\n")?;
    }
    encoder.out.flush()
}

/// Appends one geometry. WKB has no null, so that is an empty collection.
pub(super) fn encode<N: FileNumber>(geometry: &Geometry<'_, N>, out: &mut Vec<u8>) -> io::Result<()> {
    Encoder { out, is_hex: false, srid: None }.geometry(geometry)
}

struct Encoder<W> {
    out: W,
    is_hex: bool,
    /// For the next header alone: the members of a geometry have none.
    srid: Option<u32>,
}

impl<W: Write> Encoder<W> {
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

    fn header(&mut self, kind: GeometryType) -> io::Result<()> {
        self.put([1])?;
        let srid = self.srid.take();
        self.put((kind as u32 | srid.map_or(0, |_| HAS_SRID)).to_le_bytes())?;
        srid.map_or(Ok(()), |code| self.put(code.to_le_bytes()))
    }

    fn geometry<N: FileNumber>(&mut self, geometry: &Geometry<'_, N>) -> io::Result<()> {
        let kind = geometry.kind().unwrap_or(GeometryType::GeometryCollection);
        self.header(kind)?;
        match (kind, geometry.points(), geometry.lines(), geometry.polygons().next()) {
            (GeometryType::Point, [point], ..) => self.points(std::slice::from_ref(*point)),
            (GeometryType::Point, ..) => self.points(&[[f64::NAN; 2]]),
            (GeometryType::LineString, _, [line], _) => {
                self.count(line.len()).and_then(|()| self.points(line))
            }
            (GeometryType::Polygon, .., Some(rings)) => {
                self.count(rings.len())?;
                rings.iter().try_for_each(|ring| {
                    self.count(ring.len() + 1)?;
                    self.points(ring)?;
                    self.points(&ring[..1])
                })
            }
            (_, points, lines, _) => {
                self.count(geometry.polygons().len() + lines.len() + points.len())?;
                geometry.members().try_for_each(|member| self.geometry(&member))
            }
        }
    }

    fn points<N: FileNumber>(&mut self, points: &[Point<N>]) -> io::Result<()> {
        points.as_flattened().iter().try_for_each(|value| self.put(value.to_f64().to_le_bytes()))
    }
}
