//! Polygons as flat arrays, which is how they travel between Python and Rust. `_ragged.py` is the other side.
//!
//! Arrays are plain bytes in the machine's order. Those that come in cannot change, so they are read without the GIL.

use polysweep::layers::Rows;
use polysweep::{FillRule, Point, Polygon, Rounding, Shape};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;

use crate::failure::{Failure, Outcome};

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
pub(crate) struct Column {
    /// What errors call the argument.
    pub(crate) name: String,
    points: PyBackedBytes,
    points_per_ring: PyBackedBytes,
    rings_per_polygon: PyBackedBytes,
    polygons_per_row: PyBackedBytes,
    /// The rule under which all rings of a row are read together, if any.
    fill: Option<String>,
}

const POINT_BYTES: usize = size_of::<Point<f64>>();

impl Column {
    pub(crate) fn vertex_count(&self) -> usize {
        self.points.len() / POINT_BYTES
    }

    /// The largest coordinate, by magnitude.
    pub(crate) fn magnitude(&self) -> f64 {
        floats(&self.points).fold(0.0, |most, value| most.max(value.abs()))
    }

    pub(crate) fn shapes(&self) -> Outcome<Vec<Shape<f64>>> {
        let blank = match self.fill.as_deref() {
            None => Shape::new(),
            Some("even-odd") => Shape::new().with_fill(FillRule::EvenOdd),
            Some("non-zero") => Shape::new().with_fill(FillRule::NonZero),
            Some("positive") => Shape::new().with_fill(FillRule::Positive),
            Some("negative") => Shape::new().with_fill(FillRule::Negative),
            Some(other) => {
                let rules = "'even-odd', 'non-zero', 'positive' or 'negative'";
                return Err(Failure::argument(format!("fill must be {rules}, not '{other}'")));
            }
        };
        let point =
            |bytes: &[u8; POINT_BYTES]| [0, 1].map(|axis| f64::from_ne_bytes(bytes.as_chunks().0[axis]));
        let mut unread = self.points.as_chunks().0;
        let mut rings = integers(&self.points_per_ring)
            .map(|count| unread.split_off(..count).unwrap_or_default().iter().map(point));
        let mut polygons = integers(&self.rings_per_polygon);
        let shapes = integers(&self.polygons_per_row).map(|count| {
            let mut shape = blank.clone();
            polygons.by_ref().take(count).for_each(|count| shape.push_polygon(rings.by_ref().take(count)));
            shape
        });
        Ok(shapes.collect())
    }
}

/// An array on its way to Python, where it is a `bytearray`.
#[derive(Default)]
pub(crate) struct Array(Vec<u8>);

impl Array {
    pub(crate) fn push(&mut self, integer: usize) {
        self.0.extend((integer as u64).to_ne_bytes());
    }

    pub(crate) fn push_narrow(&mut self, integer: u32) {
        self.0.extend(integer.to_ne_bytes());
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        self.0.append(&mut other.0);
    }

    pub(crate) fn push_points(&mut self, points: &[Point<f64>]) {
        self.0.extend(points.as_flattened().iter().flat_map(|value| value.to_ne_bytes()));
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
struct Polygons(Array, Array, Array);

/// Results, one for each row. shapely makes one type of geometry at a time, hence the two lists of polygons.
#[derive(Default, IntoPyObject)]
pub(crate) struct Regions {
    polygons_per_row: Array,
    /// Those of the rows that have just one.
    lone: Polygons,
    grouped: Polygons,
    pub(crate) is_rounded: bool,
}

impl Regions {
    pub(crate) fn push<'a>(&mut self, row: impl ExactSizeIterator<Item = Polygon<'a, f64>>) {
        self.polygons_per_row.push(row.len());
        let Polygons(points, points_per_ring, rings_per_polygon) =
            if row.len() == 1 { &mut self.lone } else { &mut self.grouped };
        for polygon in row {
            rings_per_polygon.push(polygon.rings().len());
            for ring in polygon.rings() {
                points_per_ring.push(ring.len() + 1);
                points.push_points(ring);
                points.push_points(&ring[..1]);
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
        self.is_rounded |= std::mem::take(&mut other.is_rounded);
    }
}

impl From<&Rows<f64>> for Regions {
    fn from(rows: &Rows<f64>) -> Self {
        let mut all = Self { is_rounded: rows.rounding() != Rounding::Exact, ..Self::default() };
        rows.iter().for_each(|row| all.push(row.polygons()));
        all
    }
}
