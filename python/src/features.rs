//! The rows of a [`FlatRows`](crate::ragged::FlatRows) in a kernel's numbers, still in flat arrays.

use std::borrow::Cow;
use std::ops::Range;

use polysweep::layers::Rows;
use polysweep::{FillRule, Operand, Point, Sink};

/// Each list of starts has one more entry, at which the last item ends.
pub(crate) struct ReadRows<'a, S: Clone> {
    pub(crate) points: Cow<'a, [Point<S>]>,
    /// Where each ring starts among the points.
    pub(crate) ring_starts: Vec<usize>,
    /// Where each polygon starts among the rings.
    pub(crate) polygon_starts: Vec<usize>,
    /// Where each row starts among the polygons.
    pub(crate) row_starts: Vec<usize>,
    /// The rule under which all rings of a row are read together, if any.
    pub(crate) fill: Option<FillRule>,
}

fn span(starts: &[usize], index: usize) -> Range<usize> {
    starts[index]..starts[index + 1]
}

impl<S: Clone> ReadRows<'_, S> {
    pub(crate) fn len(&self) -> usize {
        self.row_starts.len() - 1
    }

    pub(crate) fn get(&self, row: usize) -> ReadRow<'_, S> {
        ReadRow { layer: self, polygons: span(&self.row_starts, row) }
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = ReadRow<'_, S>> {
        (0..self.len()).map(|row| self.get(row))
    }

    /// The most points that a row has.
    pub(crate) fn largest(&self) -> usize {
        let start = |polygon: usize| self.ring_starts[self.polygon_starts[polygon]];
        self.row_starts.windows(2).map(|row| start(row[1]) - start(row[0])).max().unwrap_or(0)
    }

    /// The row that has a point, its ring within that row, and its place in that ring.
    pub(crate) fn place_of(&self, point: usize) -> [usize; 3] {
        let holding = |starts: &[usize], item: usize| starts.partition_point(|&start| start <= item) - 1;
        let ring = holding(&self.ring_starts, point);
        let row = holding(&self.row_starts, holding(&self.polygon_starts, ring));
        [row, ring - self.polygon_starts[self.row_starts[row]], point - self.ring_starts[ring]]
    }
}

impl<S: Clone> From<&Rows<S>> for ReadRows<'_, S> {
    fn from(rows: &Rows<S>) -> Self {
        Self {
            points: Cow::Owned(rows.points().to_vec()),
            ring_starts: rows.ring_offsets().collect(),
            polygon_starts: rows.polygon_offsets().collect(),
            row_starts: rows.row_offsets().collect(),
            fill: None,
        }
    }
}

/// One row of a layer.
pub(crate) struct ReadRow<'a, S: Clone> {
    layer: &'a ReadRows<'a, S>,
    polygons: Range<usize>,
}

impl<'a, S: Clone> ReadRow<'a, S> {
    /// The rings of each polygon.
    pub(crate) fn polygons(
        &self,
    ) -> impl ExactSizeIterator<Item = impl Iterator<Item = &'a [Point<S>]> + use<'a, S>> + use<'a, S> {
        let ReadRows { points, ring_starts, polygon_starts, .. } = self.layer;
        let ring = |ring| &points[span(ring_starts, ring)];
        self.polygons.clone().map(move |polygon| span(polygon_starts, polygon).map(ring))
    }
}

impl<S: Clone + PartialEq + Send + Sync> Operand for ReadRow<'_, S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        self.layer.fill.into_iter().for_each(|rule| sink.pool(rule));
        for rings in self.polygons() {
            if self.layer.fill.is_none() {
                sink.polygon();
            }
            for ring in rings {
                // The engine closes each ring, and would have to remove the repeat.
                let is_closed = matches!(ring, [first, .., last] if first == last);
                sink.ring(ring[..ring.len() - usize::from(is_closed)].iter().cloned());
            }
        }
    }
}
