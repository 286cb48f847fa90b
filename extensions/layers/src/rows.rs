//! The result of an operation on layers: a valid multipolygon for each row, all in one set of flat arrays.

use std::fmt;
use std::ops::Range;

use clip_core::{
    Engine, Error, FillRule, Kernel, Operand, Point, Polygon, PolygonList, Region, Rounding, Sink,
};

/// A valid multipolygon for each row of a table. A row may be empty, and rows may overlap each other.
///
/// Two are equal if they list the same vertices in the same order.
#[derive(Clone)]
pub struct Rows<S> {
    polygons: PolygonList<S>,
    /// Where each row ends among the polygons.
    ends: Vec<usize>,
    rounding: Rounding,
    crossings: u64,
}

/// No rows.
impl<S> Default for Rows<S> {
    fn default() -> Self {
        Self { polygons: PolygonList::default(), ends: Vec::new(), rounding: Rounding::Exact, crossings: 0 }
    }
}

/// The range of item `index`, in a list of ends.
#[inline]
pub(crate) fn span(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

/// Zero, and then each of the ends.
pub(crate) fn offsets(ends: &[usize]) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..ends.len() + 1).map(|index| index.checked_sub(1).map_or(0, |before| ends[before]))
}

impl<S> Rows<S> {
    /// No rows, in an empty list.
    pub(crate) fn in_memory_of(polygons: PolygonList<S>) -> Self {
        Self { polygons, ..Self::default() }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// One row.
    pub fn get(&self, index: usize) -> Option<Row<'_, S>> {
        (index < self.len()).then_some(Row { rows: self, index })
    }

    /// The rows. As operands, they are the features of a layer again.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Row<'_, S>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| Row { rows: self, index })
    }

    /// The number of points in all rings.
    pub fn vertex_count(&self) -> usize {
        self.points().len()
    }

    /// How far rounding went, at the most.
    pub fn rounding(&self) -> Rounding {
        self.rounding
    }

    /// How many crossings the sweeps met, as in [`Region::crossings`].
    pub fn crossings(&self) -> u64 {
        self.crossings
    }

    /// The points of all rings, one open ring after another.
    pub fn points(&self) -> &[Point<S>] {
        self.polygons.points()
    }

    /// Where each ring starts among the [points](Self::points), and then where the last one ends.
    pub fn ring_offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.polygons.ring_offsets()
    }

    /// Where each polygon starts among the rings, which is at its shell, and then where the last one ends.
    pub fn polygon_offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.polygons.polygon_offsets()
    }

    /// Where each row starts among the polygons, and then where the last one ends.
    pub fn row_offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        offsets(&self.ends)
    }

    /// Adds a valid polygon to the row that is being built. It may meet the others of that row only at points.
    #[inline]
    pub(crate) fn push_rings(&mut self, rings: impl IntoIterator<Item: IntoIterator<Item = Point<S>>>) {
        self.polygons.push(rings);
    }

    pub(crate) fn end_row(&mut self) {
        self.ends.push(self.polygons.len());
    }

    /// Takes note of a sweep that went into the rows.
    pub(crate) fn note(&mut self, rounding: Rounding, crossings: u64) {
        (self.rounding, self.crossings) = (self.rounding.max(rounding), self.crossings + crossings);
    }

    /// Moves all rows of `other` to the end.
    pub(crate) fn append(&mut self, other: &mut Self) {
        let before = self.polygons.len();
        self.polygons.append(&mut other.polygons);
        self.ends.extend(other.ends.drain(..).map(|end| before + end));
        self.note(std::mem::take(&mut other.rounding), std::mem::take(&mut other.crossings));
    }

    /// The last step of every operation: applies the engine's least area and its choice on collinear vertices.
    pub(crate) fn tidied<K: Kernel<Scalar = S>>(mut self, engine: &Engine<K>) -> Result<Self, Error> {
        let dropped = engine.tidy(&mut self.polygons)?;
        self.ends.iter_mut().for_each(|end| *end -= dropped.partition_point(|polygon| polygon < end));
        engine.report(1.0).map(|()| self)
    }

    pub(crate) fn drop_empty_rows(&mut self) {
        let mut before = 0;
        self.ends.retain(|&end| std::mem::replace(&mut before, end) != end);
    }
}

impl<S: Clone> Rows<S> {
    /// Adds a row of polygons that meet only at points.
    #[inline]
    pub(crate) fn push_row<'a>(&mut self, polygons: impl IntoIterator<Item = Polygon<'a, S>>)
    where
        S: 'a,
    {
        for polygon in polygons {
            self.push_rings(polygon.rings().map(|ring| ring.iter().cloned()));
        }
        self.end_row();
    }

    /// Adds the result of an operation as a row.
    pub(crate) fn push_region(&mut self, region: &Region<S>) {
        self.push_row(region);
        self.note(region.rounding(), region.crossings());
    }

    /// The rows with these indices.
    pub(crate) fn picked(&self, indices: &[usize]) -> Self {
        let mut picked = Self::default();
        indices.iter().for_each(|&index| picked.push_row(Row { rows: self, index }.polygons()));
        picked.note(self.rounding, self.crossings);
        picked
    }

    /// The same rows, but for those with these ascending indices, which are the `others` in turn.
    pub(crate) fn replaced(&self, indices: &[usize], others: &Self) -> Self {
        let mut all = Self::default();
        for index in 0..self.len() {
            let other = indices.binary_search(&index).map(|index| Row { rows: others, index });
            all.push_row(other.unwrap_or(Row { rows: self, index }).polygons());
        }
        all.note(self.rounding.max(others.rounding), self.crossings + others.crossings);
        all
    }

    /// Puts in empty rows, so that the rows get these ascending indices and there are `count` in all.
    pub(crate) fn spread(&mut self, indices: impl IntoIterator<Item = usize>, count: usize) {
        let (ends, mut before) = (std::mem::take(&mut self.ends), 0);
        for (index, end) in indices.into_iter().zip(ends) {
            self.ends.resize(index, std::mem::replace(&mut before, end));
            self.ends.push(end);
        }
        self.ends.resize(count, before);
    }
}

impl<S: PartialEq> PartialEq for Rows<S> {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.polygons == other.polygons
    }
}

impl<S: fmt::Debug> fmt::Debug for Rows<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// One of some [`Rows`]: a valid multipolygon, and an operand in its turn.
pub struct Row<'a, S> {
    rows: &'a Rows<S>,
    index: usize,
}

impl<S> Clone for Row<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Row<'_, S> {}

impl<'a, S> Row<'a, S> {
    /// The number of polygons.
    pub fn len(self) -> usize {
        span(&self.rows.ends, self.index).len()
    }

    /// Whether the row covers nothing.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The polygons.
    pub fn polygons(self) -> impl ExactSizeIterator<Item = Polygon<'a, S>> + Clone {
        let polygon = move |at| self.rows.polygons.get(at).expect("the rows end within the polygons");
        span(&self.rows.ends, self.index).map(polygon)
    }

    /// The polygons as plain vectors: each a shell and then its holes.
    pub fn to_vec(self) -> Vec<Vec<Vec<Point<S>>>>
    where
        S: Clone,
    {
        self.polygons().map(Polygon::to_vec).collect()
    }
}

impl<S: fmt::Debug> fmt::Debug for Row<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.polygons()).finish()
    }
}

impl<S: Clone + Send + Sync> Operand for Row<'_, S> {
    type Scalar = S;

    /// Valid polygons wind once around what they cover, so they need not be told apart.
    fn write(&self, sink: &mut Sink<S>) {
        sink.pool(FillRule::Positive);
        self.polygons().flat_map(Polygon::rings).for_each(|ring| sink.ring(ring.iter().cloned()));
    }
}
