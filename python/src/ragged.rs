//! Polygons as flat arrays, which is how they travel between Python and Rust. `_ragged.py` is the other side.
//!
//! Arrays are plain bytes in the machine's order. Those that come in cannot change, so they are read without the GIL.

use std::borrow::Cow;

use polysweep::layers::Rows;
use polysweep::{Error, FillRule, Place, Point, Polygon};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;

use crate::failure::{CallError, CallResult};
use crate::features::ReadRows;
use crate::options::Numbers;
use crate::points::ResultPoints;
use crate::prepared::HeldRegion;

/// Counts or positions from Python, as 64-bit integers.
pub(crate) fn integers(bytes: &[u8]) -> impl ExactSizeIterator<Item = usize> {
    bytes.as_chunks().0.iter().map(|&number| u64::from_ne_bytes(number) as usize)
}

/// Floats from Python.
pub(crate) fn floats(bytes: &[u8]) -> impl ExactSizeIterator<Item = f64> {
    bytes.as_chunks().0.iter().map(|&number| f64::from_ne_bytes(number))
}

/// The geometries of one argument. Rings are closed.
#[derive(FromPyObject)]
pub(crate) struct FlatRows {
    /// What errors call the argument.
    pub(crate) name: String,
    points: PyBackedBytes,
    points_per_ring: PyBackedBytes,
    rings_per_polygon: PyBackedBytes,
    polygons_per_row: PyBackedBytes,
    /// The rule under which all rings of a row are read together, if any.
    fill: Option<String>,
    /// The rows that are prepared. They have no polygons here.
    pub(crate) held: Vec<(usize, Py<HeldRegion>)>,
}

const POINT_BYTES: usize = size_of::<Point<f64>>();

impl FlatRows {
    pub(crate) fn vertex_count(&self) -> usize {
        self.points.len() / POINT_BYTES
    }

    /// The largest coordinate, by magnitude.
    pub(crate) fn magnitude(&self) -> f64 {
        floats(&self.points).fold(0.0, |most, value| most.max(value.abs()))
    }

    /// The rows in the numbers of a kernel.
    pub(crate) fn read<K: Numbers>(&self, kernel: &K) -> CallResult<ReadRows<'_, K::Scalar>> {
        let starts = |counts: &[u8]| {
            let mut end = 0;
            let ends = integers(counts).map(|count| {
                end += count;
                end
            });
            Vec::from_iter([0].into_iter().chain(ends))
        };
        let layer = ReadRows {
            points: Cow::Borrowed(&[]),
            ring_starts: starts(&self.points_per_ring),
            polygon_starts: starts(&self.rings_per_polygon),
            row_starts: starts(&self.polygons_per_row),
            fill: self.fill.as_deref().map(fill_rule).transpose()?,
        };
        if let Some(points) = K::as_given(&self.points) {
            return Ok(ReadRows { points: Cow::Borrowed(points), ..layer });
        }
        let mut points = Vec::with_capacity(self.vertex_count());
        for point in self.points.as_chunks::<8>().0.as_chunks().0 {
            let &[x, y] = point;
            let convert = |bytes| kernel.nearest_to_f64(f64::from_ne_bytes(bytes));
            let (Some(x), Some(y)) = (convert(x), convert(y)) else {
                let mut place = Place::default();
                [place.source, place.ring, place.vertex] = layer.place_of(points.len());
                return Err(CallError::in_row(Error::out_of_range(place), &self.name, place.source));
            };
            points.push([x, y]);
        }
        Ok(ReadRows { points: Cow::Owned(points), ..layer })
    }
}

fn fill_rule(name: &str) -> CallResult<FillRule> {
    match name {
        "even-odd" => Ok(FillRule::EvenOdd),
        "non-zero" => Ok(FillRule::NonZero),
        "positive" => Ok(FillRule::Positive),
        "negative" => Ok(FillRule::Negative),
        _ => Err(CallError::argument(format!(
            "fill must be 'even-odd', 'non-zero', 'positive' or 'negative', not '{name}'"
        ))),
    }
}

/// An array on its way to Python, where it is a `bytearray`.
#[derive(Default)]
pub(crate) struct Array(Vec<u8>);

impl Array {
    /// An empty array for so many integers, if there is the memory.
    pub(crate) fn with_room(integers: usize) -> Option<Self> {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(integers.checked_mul(size_of::<u64>())?).ok()?;
        Some(Self(bytes))
    }

    pub(crate) fn push(&mut self, integer: usize) {
        self.0.extend((integer as u64).to_ne_bytes());
    }

    pub(crate) fn push_narrow(&mut self, integer: u32) {
        self.0.extend(integer.to_ne_bytes());
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0);
    }

    pub(crate) fn push_flag(&mut self, flag: bool) {
        self.0.push(flag.into());
    }

    pub(crate) fn push_floats(&mut self, values: impl IntoIterator<Item = f64>) {
        values.into_iter().for_each(|value| self.0.extend_from_slice(&value.to_ne_bytes()));
    }

    pub(crate) fn push_points(&mut self, points: &[Point<f64>]) {
        self.push_floats(points.as_flattened().iter().copied());
    }
}

impl FromIterator<usize> for Array {
    fn from_iter<I: IntoIterator<Item = usize>>(integers: I) -> Self {
        let mut array = Self::default();
        integers.into_iter().for_each(|integer| array.push(integer));
        array
    }
}

impl<'py> IntoPyObject<'py> for Array {
    type Target = PyByteArray;
    type Output = Bound<'py, PyByteArray>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        // Unlike `new`, this raises if there is no memory.
        PyByteArray::new_with(py, self.0.len(), |bytes| {
            bytes.copy_from_slice(&self.0);
            Ok(())
        })
    }
}

/// Polygons with closed rings: the points, the points per ring, and the rings per polygon.
#[derive(Default, IntoPyObject)]
struct FlatPolygons(ResultPoints, Array, Array);

/// Results, one for each row. shapely makes one type of geometry at a time, hence the two lists of polygons.
#[derive(Default, IntoPyObject)]
pub(crate) struct Regions {
    polygons_per_row: Array,
    /// Those of the rows that have just one.
    lone: FlatPolygons,
    grouped: FlatPolygons,
}

impl Regions {
    pub(crate) fn push<'a>(&mut self, row: impl ExactSizeIterator<Item = Polygon<'a, f64>>) {
        self.polygons_per_row.push(row.len());
        let FlatPolygons(ResultPoints { open: points, .. }, points_per_ring, rings_per_polygon) =
            if row.len() == 1 { &mut self.lone } else { &mut self.grouped };
        for polygon in row {
            rings_per_polygon.push(polygon.rings().len());
            for ring in polygon.rings() {
                points_per_ring.push(ring.len() + 1);
                points.extend_from_slice(ring);
                points.push(ring[0]);
            }
        }
    }

    /// Moves all rows of `other` to the end.
    pub(crate) fn append(&mut self, other: &mut Self) {
        self.polygons_per_row.append(&mut other.polygons_per_row);
        for (own, other) in [(&mut self.lone, &mut other.lone), (&mut self.grouped, &mut other.grouped)] {
            own.0.append(&mut other.0);
            own.1.append(&mut other.1);
            own.2.append(&mut other.2);
        }
    }
}

impl From<&Rows<f64>> for Regions {
    fn from(rows: &Rows<f64>) -> Self {
        let mut all = Self::default();
        all.lone.0.open.reserve(rows.vertex_count() + rows.len());
        rows.iter().for_each(|row| all.push(row.polygons()));
        all
    }
}
