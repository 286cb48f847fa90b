//! Well-known binary, in the ISO and the PostGIS form, as bytes or in hex.
//!
//! No count in the file is trusted: nothing is reserved ahead, and nesting is limited.

use super::builder::Builder;
use super::fault::{Fault, MAX_NESTING};
use super::kind::{CIRCULAR_STRING, COMPOUND_CURVE, CURVE_POLYGON, Kind};
use crate::crs::Crs;
use crate::format::{HAS_M, HAS_SRID, HAS_Z};
use crate::number::FileNumber;

/// Reads geometries that follow one another, each a feature.
pub(super) fn read<N: FileNumber>(bytes: &[u8], builder: &mut Builder<N>) -> Result<(), Fault> {
    let mut cursor = GeometryCursor::new(bytes);
    while !bytes[cursor.at..].iter().all(u8::is_ascii_whitespace) {
        builder.begin_feature()?;
        cursor.geometry(builder, 0)?;
    }
    Ok(())
}

/// Reads the geometry that the bytes open with into the current feature.
pub(super) fn read_one<N: FileNumber>(bytes: &[u8], builder: &mut Builder<N>) -> Result<(), Fault> {
    GeometryCursor::new(bytes).geometry(builder, 0)
}

/// Whether the bytes open with a byte order and a type.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    GeometryCursor::new(bytes).header().is_ok()
}

/// Whether the text opens with a geometry in hex.
pub(super) fn is_hex(text: &str) -> bool {
    kind_of_hex(text).is_some()
}

/// The type of the geometry in hex that the text opens with.
pub(super) fn kind_of_hex(text: &str) -> Option<Kind> {
    let digits = &text.as_bytes()[prefix_length(text)..];
    // The shortest geometry is an empty one, of nine bytes.
    let head = digits.get(..18).filter(|head| head.iter().all(u8::is_ascii_hexdigit));
    Some(GeometryCursor::new(&from_hex(head?)).header().ok()?.kind)
}

/// Reads the geometry that the text opens with into the current feature, and gives its length.
pub(super) fn read_hex<N: FileNumber>(text: &str, builder: &mut Builder<N>) -> Result<usize, Fault> {
    let start = prefix_length(text);
    let length = text[start..].bytes().take_while(u8::is_ascii_hexdigit).count();
    let bytes = from_hex(&text.as_bytes()[start..start + length]);
    let mut cursor = GeometryCursor::new(&bytes);
    let read = cursor.geometry(builder, 0);
    let end = start + 2 * cursor.at;
    read.map_err(|fault| fault.about("WKB in hex").shifted(end))?;
    if end == start + length { Ok(end) } else { Err(Fault::at(end, "digits follow the end of the geometry")) }
}

/// Databases write `\x` or `0x` before the digits.
fn prefix_length(text: &str) -> usize {
    ["\\\\x", "\\x", "0x"].iter().find(|prefix| text.starts_with(**prefix)).map_or(0, |prefix| prefix.len())
}

pub(super) fn from_hex(digits: &[u8]) -> Vec<u8> {
    let value = |digit: u8| (digit & 0xf) + 9 * (digit >> 6);
    digits.chunks_exact(2).map(|pair| value(pair[0]) << 4 | value(pair[1])).collect()
}

struct GeometryHeader {
    kind: Kind,
    /// That of its type in two dimensions.
    number: u32,
    z: bool,
    m: bool,
    has_srid: bool,
}

struct GeometryCursor<'a> {
    bytes: &'a [u8],
    at: usize,
    is_big_endian: bool,
}

impl<'a> GeometryCursor<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, is_big_endian: false }
    }

    /// The next bytes, least significant first.
    #[inline]
    fn take<const LENGTH: usize>(&mut self) -> Result<[u8; LENGTH], Fault> {
        let Some(&(mut bytes)) = self.bytes[self.at..].first_chunk::<LENGTH>() else {
            return Err(Fault::at(self.at, "the data ends inside a geometry"));
        };
        self.at += LENGTH;
        if self.is_big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }

    fn count(&mut self) -> Result<u32, Fault> {
        self.take().map(u32::from_le_bytes)
    }

    fn header(&mut self) -> Result<GeometryHeader, Fault> {
        let start = self.at;
        self.is_big_endian = match self.take()? {
            [order @ (0 | 1)] => order == 0,
            [other] => {
                return Err(Fault::at(start, format!("expected a byte order (0 or 1), found {other}")));
            }
        };
        let word = self.count()?;
        let number = word & !(HAS_Z | HAS_M | HAS_SRID);
        let kind = Kind::numbered(number % 1000).filter(|_| number < 4000);
        Ok(GeometryHeader {
            kind: kind.ok_or_else(|| Fault::at(start + 1, format!("{number} is no geometry type")))?,
            number: number % 1000,
            z: word & HAS_Z != 0 || matches!(number / 1000, 1 | 3),
            m: word & HAS_M != 0 || number / 1000 >= 2,
            has_srid: word & HAS_SRID != 0,
        })
    }

    fn geometry<N: FileNumber>(&mut self, builder: &mut Builder<N>, depth: usize) -> Result<(), Fault> {
        let start = self.at;
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(start));
        }
        let header = self.header()?;
        if header.has_srid {
            builder.set_crs(Crs::from_code(i32::from_le_bytes(self.take()?).into()));
        }
        builder.set_kind(header.kind);
        match header.kind {
            Kind::Point => {
                // An empty point is written as NaN.
                let (point, extras) = self.point(&header)?;
                if !point.iter().all(|value| value.is_nan()) {
                    builder.push_vertex(point, extras).map_err(|fault| fault.shifted(start))?;
                    builder.end_points();
                }
            }
            Kind::Line => self.points(&header, builder).map(|()| builder.end_line())?,
            Kind::Polygon => {
                for _ in 0..self.count()? {
                    self.points(&header, builder)?;
                    builder.end_ring();
                }
                builder.end_polygon();
            }
            Kind::Curved if header.number == COMPOUND_CURVE => {
                builder.set_kind(Kind::Line);
                self.pieces(builder).map(|()| builder.end_line())?;
            }
            Kind::Curved if header.number == CURVE_POLYGON => {
                builder.set_kind(Kind::Polygon);
                for _ in 0..self.count()? {
                    self.curve(true, builder).map(|()| builder.end_ring())?;
                }
                builder.end_polygon();
            }
            Kind::Curved => {
                builder.set_kind(Kind::Line);
                self.arcs(&header, builder).map(|()| builder.end_line())?;
            }
            kind => {
                for _ in 0..self.count()? {
                    if kind == Kind::Collection {
                        builder.begin_member();
                    }
                    self.geometry(builder, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    /// The pieces of a compound curve, as one run of points.
    fn pieces<N: FileNumber>(&mut self, builder: &mut Builder<N>) -> Result<(), Fault> {
        (0..self.count()?).try_for_each(|_| {
            let joint = builder.point_count();
            self.curve(false, builder).map(|()| builder.join_at(joint))
        })
    }

    fn curve<N: FileNumber>(&mut self, may_be_compound: bool, builder: &mut Builder<N>) -> Result<(), Fault> {
        let (start, header) = (self.at, self.header()?);
        match header.kind {
            Kind::Line if !header.has_srid => self.points(&header, builder),
            _ if header.number == COMPOUND_CURVE && may_be_compound => self.pieces(builder),
            _ if header.number == CIRCULAR_STRING && !header.has_srid => self.arcs(&header, builder),
            _ => Err(Fault::at(start, "expected a line within the curve")),
        }
    }

    fn arcs<N: FileNumber>(
        &mut self,
        header: &GeometryHeader,
        builder: &mut Builder<N>,
    ) -> Result<(), Fault> {
        let (start, first) = (self.at, builder.point_count());
        self.points(header, builder)?;
        builder.bend_from(first).map_err(|fault| fault.shifted(start))
    }

    fn points<N: FileNumber>(
        &mut self,
        header: &GeometryHeader,
        builder: &mut Builder<N>,
    ) -> Result<(), Fault> {
        for _ in 0..self.count()? {
            let (start, (point, extras)) = (self.at, self.point(header)?);
            builder.push_vertex(point, extras).map_err(|fault| fault.shifted(start))?;
        }
        Ok(())
    }

    /// A point, and its Z and M.
    #[inline]
    fn point(&mut self, header: &GeometryHeader) -> Result<([f64; 2], [Option<f64>; 2]), Fault> {
        let point = [self.take()?, self.take()?].map(f64::from_le_bytes);
        let mut extra = |is_there: bool| is_there.then(|| self.take().map(f64::from_le_bytes)).transpose();
        Ok((point, [extra(header.z)?, extra(header.m)?]))
    }
}
