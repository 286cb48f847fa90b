//! Geometry of any dimension, with its Z and M, as it travels between shapely and Rust. `_mixed.py` is the other side.
//!
//! This is only the WKB that shapely writes for us: little-endian, with flags for Z, M and the SRID.

use polysweep::layers::Heights;
use polysweep::layers::mixed::Mixed;
use polysweep::{Error, Place, Point, Region, Shape};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::failure::{CallError, CallResult};

const CHANNEL_FLAGS: [u32; 2] = [1 << 31, 1 << 30];
const SRID_FLAG: u32 = 1 << 29;
/// The types of one part are its dimension plus one, and those of several are three more.
const MULTI: u32 = 3;
const COLLECTION: u32 = 7;

/// What a geometry says of itself, even if it is empty.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct WkbHeader {
    /// The highest of its types. An empty collection has none.
    pub(crate) dimension: Option<usize>,
    /// Whether it has Z, and M.
    pub(crate) channels: [bool; 2],
    pub(crate) srid: Option<u32>,
}

/// The geometries of one argument. A missing one is `None`.
#[derive(FromPyObject)]
pub(crate) struct Packed(pub(crate) String, pub(crate) Vec<Option<PyBackedBytes>>);

/// The same, read.
pub(crate) struct Geometries {
    /// What errors call the argument.
    pub(crate) name: String,
    pub(crate) rows: Vec<Mixed<f64>>,
    pub(crate) headers: Vec<WkbHeader>,
}

impl Packed {
    /// About how many vertices it has.
    pub(crate) fn size(&self) -> usize {
        self.1.iter().flatten().map(|bytes| bytes.len()).sum::<usize>() / size_of::<Point<f64>>()
    }

    /// One row, whose Z and M go to `heights`.
    pub(crate) fn row(
        &self,
        row: usize,
        heights: Option<&mut Heights>,
    ) -> CallResult<(Mixed<f64>, WkbHeader)> {
        let bytes = self.1.get(row).and_then(Option::as_deref).unwrap_or_default();
        read(bytes, heights).map_err(|failure| CallError::in_row(failure, &self.0, row))
    }

    pub(crate) fn read(&self) -> CallResult<Geometries> {
        let (rows, headers) = (0..self.1.len()).map(|row| self.row(row, None)).collect::<CallResult<_>>()?;
        Ok(Geometries { name: self.0.clone(), rows, headers })
    }
}

/// The largest coordinate.
pub(crate) fn magnitude(layers: &[&Geometries]) -> f64 {
    let of_row = |row: &Mixed<f64>| {
        let paths = row.area().polygons().flatten().chain(row.lines().iter().map(Vec::as_slice));
        paths.flatten().chain(row.points()).flatten().fold(0.0, |most: f64, value| most.max(value.abs()))
    };
    layers.iter().flat_map(|layer| &layer.rows).map(of_row).fold(0.0, f64::max)
}

struct WkbCursor<'a> {
    rest: &'a [u8],
    heights: Option<&'a mut Heights>,
    /// How many rings, lines and points have been read.
    paths: usize,
}

impl<'a> WkbCursor<'a> {
    fn take(&mut self, count: usize) -> CallResult<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(|| CallError::internal("a geometry is cut short"))
    }

    fn number(&mut self) -> CallResult<u32> {
        Ok(u32::from_le_bytes(self.take(4)?.as_chunks().0[0]))
    }

    /// So many vertices. A point that `may_be_empty` is so if it is all NaN.
    fn path(
        &mut self,
        count: u32,
        [has_z, has_m]: [bool; 2],
        may_be_empty: bool,
    ) -> CallResult<Vec<Point<f64>>> {
        let width = 2 + usize::from(has_z) + usize::from(has_m);
        let vertices = self.take(8 * width * count as usize)?.as_chunks::<8>().0.chunks(width);
        let place = |vertex: &[[u8; 8]]| [vertex[0], vertex[1]].map(f64::from_le_bytes);
        let points = Vec::from_iter(vertices.clone().map(place));
        if let Some(vertex) = points.iter().position(|[x, y]| !(x.is_finite() && y.is_finite())) {
            if may_be_empty && points[0].iter().all(|value| value.is_nan()) {
                return Ok(Vec::new());
            }
            let mut at = Place::default();
            (at.ring, at.vertex) = (self.paths, vertex);
            return Err(Error::not_finite(at).into());
        }
        self.paths += 1;
        if let Some(heights) = self.heights.as_mut().filter(|_| has_z || has_m) {
            let value = |has: bool, bytes: [u8; 8]| if has { f64::from_le_bytes(bytes) } else { f64::NAN };
            heights
                .push(vertices.map(|own| (place(own), [value(has_z, own[2]), value(has_m, own[width - 1])])));
        }
        Ok(points)
    }
}

/// The members of a collection follow its count, so the parts can be read one after another however they nest.
pub(crate) fn read<'a>(
    bytes: &'a [u8],
    heights: Option<&'a mut Heights>,
) -> CallResult<(Mixed<f64>, WkbHeader)> {
    let (mut cursor, mut header) = (WkbCursor { rest: bytes, heights, paths: 0 }, WkbHeader::default());
    let (mut area, mut lines, mut points) = (Shape::new(), Vec::new(), Vec::new());
    while !cursor.rest.is_empty() {
        let (_, code) = (cursor.take(1)?, cursor.number()?);
        let (kind, channels) = (code & 0xffff, CHANNEL_FLAGS.map(|flag| code & flag != 0));
        header.srid = header.srid.or((code & SRID_FLAG != 0).then(|| cursor.number()).transpose()?);
        header.channels = [0, 1].map(|at| header.channels[at] || channels[at]);
        header.dimension =
            header.dimension.max((1..COLLECTION).contains(&kind).then(|| (kind as usize - 1) % 3));
        let count = if kind == 1 { 1 } else { cursor.number()? };
        match kind {
            1 => points.extend(cursor.path(count, channels, true)?),
            2 => lines.push(cursor.path(count, channels, false)?),
            3 => {
                let mut rings = Vec::new();
                for _ in 0..count {
                    let mut ring = cursor.number().and_then(|count| cursor.path(count, channels, false))?;
                    rings.extend(ring.pop().map(|_| ring));
                }
                (!rings.is_empty()).then(|| area.push_polygon(rings));
            }
            4..=COLLECTION => {}
            _ => return Err(CallError::new("GeometryTypeError", "curved geometry is not taken")),
        }
    }
    Ok((Mixed::from(area).with_lines(lines).with_points(points), header))
}

pub(crate) fn has_paths(mixed: &Mixed<f64>) -> bool {
    !(mixed.lines().is_empty() && mixed.points().is_empty())
}

/// A polygon, which may be empty, or a multipolygon of several.
pub(crate) fn write_region(region: &Region<f64>, srid: Option<u32>) -> Vec<u8> {
    let mut area = Shape::new();
    region.iter().for_each(|own| area.push_polygon(own.rings().map(|ring| ring.iter().copied())));
    write(&area.into(), WkbHeader { dimension: Some(2), channels: [false; 2], srid }, None)
}

/// Gives the Z and M at each point of a path.
pub(crate) type Lift<'a> = &'a dyn Fn(&[Point<f64>]) -> Vec<[f64; 2]>;

/// The geometry in the simplest type that holds it. If it is empty, that is the header's.
pub(crate) fn write(mixed: &Mixed<f64>, header: WkbHeader, lift: Option<Lift<'_>>) -> Vec<u8> {
    let counts = [mixed.points().len(), mixed.lines().len(), mixed.area().polygons().len()];
    let mut writer = Writer { bytes: Vec::with_capacity(64 + 24 * mixed.vertex_count()), header, lift };
    let total = counts.iter().sum::<usize>();
    match (mixed.dimension(), header.dimension) {
        (None, Some(0)) => {
            writer.start(1).floats(&[f64::NAN; 4][..2 + header.channels.iter().filter(|&&has| has).count()])
        }
        (None, dimension) => writer.start(dimension.map_or(COLLECTION, |own| own as u32 + 1)).count(0),
        _ if total == 1 => {}
        (Some(own), _) => {
            writer.start(if counts[own] == total { own as u32 + 1 + MULTI } else { COLLECTION }).count(total)
        }
    }
    for rings in mixed.area().polygons() {
        writer.start(3).count(rings.len());
        for ring in rings {
            writer.count(ring.len() + 1);
            writer.path(&[ring, &ring[..1]].concat());
        }
    }
    for line in mixed.lines() {
        writer.start(2).count(line.len());
        writer.path(line);
    }
    mixed.points().iter().for_each(|point| writer.start(1).path(&[*point]));
    writer.bytes
}

struct Writer<'a> {
    bytes: Vec<u8>,
    header: WkbHeader,
    lift: Option<Lift<'a>>,
}

impl Writer<'_> {
    /// Begins a geometry. The first has the SRID.
    fn start(&mut self, kind: u32) -> &mut Self {
        let flags = CHANNEL_FLAGS.into_iter().zip(self.header.channels).filter(|own| own.1).map(|own| own.0);
        let srid = self.header.srid.take();
        self.bytes.push(1);
        self.bytes.extend((kind + flags.sum::<u32>() + srid.map_or(0, |_| SRID_FLAG)).to_le_bytes());
        self.bytes.extend(srid.into_iter().flat_map(u32::to_le_bytes));
        self
    }

    fn count(&mut self, count: usize) {
        self.bytes.extend((count as u32).to_le_bytes());
    }

    fn floats(&mut self, values: &[f64]) {
        values.iter().for_each(|value| self.bytes.extend_from_slice(&value.to_le_bytes()));
    }

    fn path(&mut self, points: &[Point<f64>]) {
        let Some(lift) = self.lift else { return self.floats(points.as_flattened()) };
        for (point, values) in points.iter().zip(lift(points)) {
            self.floats(point);
            for (value, _) in values.into_iter().zip(self.header.channels).filter(|own| own.1) {
                self.floats(&[value]);
            }
        }
    }
}
