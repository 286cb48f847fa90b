//! The attributes of a layer: typed columns, a row for each feature, and the features' ids.
//!
//! Every value is null or of its column's type. A row stores only the cells that it was given, so a file whose
//! features all have other keys costs no more than its size.

#[cfg(feature = "geoparquet")]
mod aside;
mod column;
mod kind;
#[cfg(feature = "geoparquet")]
mod parquet_types;
mod time;
mod value;

pub use self::column::Column;
pub use self::kind::ColumnType;
pub use self::time::{Date, DateTime, Time};
pub use self::value::Value;
#[cfg(feature = "geoparquet")]
pub(crate) use self::value::bytes_of_hex;
pub(crate) use self::value::push_json_text;

/// A value, after the number of its column.
pub type Cell = (usize, Value);

/// Typed columns, and a row and an id for each feature.
///
/// ```
/// use clip_io::{Column, ColumnType, Table, Value};
///
/// let mut table = Table::new([Column::new("name", ColumnType::Text), Column::new("trees", ColumnType::Int32)]);
/// table.push_row(["wood".into(), 1200.into()]);
/// table.push_row(["marsh".into(), Value::Null]);
/// assert_eq!(table.value(0, 1), &Value::Int(1200));
/// assert_eq!((table.len(), table.column_named("trees")), (2, Some(1)));
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    columns: Vec<Column>,
    /// Row after row, each in the order of the columns.
    cells: Vec<Cell>,
    row_ends: Vec<usize>,
    /// It ends with the last row that has an id.
    ids: Vec<Value>,
    id_name: Option<String>,
    /// What its file of Parquet had besides the columns, each of which knows it too.
    #[cfg(feature = "geoparquet")]
    pub(crate) frame: aside::Aside<crate::declared::DataFrame>,
}

impl Table {
    /// A table with no rows. Its columns should have different names.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        Self { columns: columns.into_iter().collect(), ..Self::default() }
    }

    /// The columns, which are numbered from 0.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The number of the first column with exactly this name.
    pub fn column_named(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name() == name)
    }

    /// Adds a column, which is null in the rows so far, and gives its number.
    pub fn push_column(&mut self, column: Column) -> usize {
        self.columns.push(column);
        self.columns.len() - 1
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.row_ends.len()
    }

    /// Whether there is no row.
    pub fn is_empty(&self) -> bool {
        self.row_ends.is_empty()
    }

    /// The cells that a row was given, in the order of the columns. Its other columns are null.
    pub fn row(&self, row: usize) -> &[Cell] {
        let Some(&end) = self.row_ends.get(row) else { return &[] };
        &self.cells[row.checked_sub(1).map_or(0, |before| self.row_ends[before])..end]
    }

    /// The value of one cell. It is null outside the table.
    pub fn value(&self, row: usize, column: usize) -> &Value {
        value_in(self.row(row), column)
    }

    /// Adds a row with a value for each column in turn. See [`Table::push_cells`].
    pub fn push_row(&mut self, values: impl IntoIterator<Item = Value>) {
        self.push_cells(values.into_iter().enumerate());
    }

    /// Adds a row with these cells, in any order. Of two for one column the last counts, and one for no column is
    /// left out. GeoJSON has a member for each cell, null or not, and none for the other columns.
    ///
    /// No value is cut to fit: a column that cannot hold one is [widened](ColumnType::common).
    pub fn push_cells(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let start = self.cells.len();
        self.push_unsettled(cells);
        self.settle(start);
    }

    /// A feature's id: an integer or text, or null if it has none.
    pub fn id(&self, row: usize) -> &Value {
        self.ids.get(row).unwrap_or(&Value::Null)
    }

    /// Whether any feature has an id.
    pub fn has_ids(&self) -> bool {
        !self.ids.is_empty()
    }

    /// Gives the last row an id, unless that is null.
    pub fn set_last_id(&mut self, id: Value) {
        if !id.is_null() && !self.is_empty() {
            self.ids.resize(self.len() - 1, Value::Null);
            self.ids.push(id);
        }
    }

    /// What the file called its ids, if it keeps them in a column, as a GeoPackage does. It is not among the
    /// [columns](Table::columns).
    pub fn id_name(&self) -> Option<&str> {
        self.id_name.as_deref()
    }

    /// Whether the ids are a key that a format had to have, such as `fid`, and only count the rows from 1.
    pub fn ids_only_count_rows(&self) -> bool {
        let is_automatic = |name: &str| {
            let name = name.trim_end_matches(|last: char| last == '_' || last.is_ascii_digit());
            ["fid", "ogc_fid", "objectid", "__index_level"]
                .iter()
                .any(|usual| name.eq_ignore_ascii_case(usual))
        };
        self.id_name().is_some_and(is_automatic)
            && (0..self.len()).all(|row| *self.id(row) == Value::Int(row as i64 + 1))
    }

    /// Names the ids, for formats that keep them in a column.
    pub fn set_id_name(&mut self, name: impl Into<String>) {
        self.id_name = Some(name.into());
    }

    /// Adds a row whose values may not fit their columns until [`Table::settle`].
    pub(crate) fn push_unsettled(&mut self, cells: impl IntoIterator<Item = Cell>) {
        let (start, count) = (self.cells.len(), self.columns.len());
        self.cells.extend(cells.into_iter().filter(|cell| cell.0 < count));
        self.end_row(start);
    }

    /// Makes a row of the cells from `start` on. Of several in one column, the last counts.
    fn end_row(&mut self, start: usize) {
        if !self.cells[start..].is_sorted_by(|a, b| a.0 < b.0) {
            let mut row = self.cells.split_off(start);
            row.reverse();
            clip_index::sort_by_number(&mut row, |cell| cell.0);
            row.dedup_by_key(|cell| cell.0);
            self.cells.append(&mut row);
        }
        self.row_ends.push(self.cells.len());
    }

    /// Gives the last row, which has no cells yet, these.
    pub(crate) fn fill_last_row(&mut self, cells: impl IntoIterator<Item = Cell>) {
        if self.row_ends.pop().is_some() {
            self.push_unsettled(cells);
        }
    }

    /// Removes the last row and its id. Its values still count for the types of the columns.
    pub(crate) fn pop_row(&mut self) {
        self.row_ends.pop();
        let start = self.row_ends.last().copied().unwrap_or(0);
        self.admit_rows(start);
        self.cells.truncate(start);
        self.ids.truncate(self.len());
        while self.ids.pop_if(|id| id.is_null()).is_some() {}
    }

    /// Leaves the columns, and what is known of the ids besides their values.
    pub(crate) fn clear_rows(&mut self) {
        (self.cells, self.row_ends, self.ids) = Default::default();
    }

    /// Widens the columns to hold these cells, and says whether earlier values must follow.
    pub(crate) fn admit(&mut self, cells: &[Cell]) -> bool {
        admit(&mut self.columns, cells)
    }

    /// [`Table::admit`] for its own cells from `start` on.
    pub(crate) fn admit_rows(&mut self, start: usize) -> bool {
        admit(&mut self.columns, &self.cells[start..])
    }

    /// Turns the values of cells that have been admitted into those of their columns' types.
    pub(crate) fn fit(&self, cells: &mut [Cell]) {
        fit(&self.columns, cells);
    }

    /// Makes the cells from `start` on fit their columns, and all cells if that widens a column.
    pub(crate) fn settle(&mut self, start: usize) {
        let has_widened = self.admit_rows(start);
        if has_widened {
            // A column that has turned to floats may have an earlier integer that no float holds.
            self.admit_rows(0);
        }
        fit(&self.columns, &mut self.cells[if has_widened { 0 } else { start }..]);
    }
}

fn admit(columns: &mut [Column], cells: &[Cell]) -> bool {
    cells.iter().fold(false, |has_widened, (column, value)| has_widened | columns[*column].admit(value))
}

fn fit(columns: &[Column], cells: &mut [Cell]) {
    cells.iter_mut().for_each(|(column, value)| value.convert(columns[*column].kind()));
}

/// The value that a row has for a column.
pub(crate) fn value_in(row: &[Cell], column: usize) -> &Value {
    match row.get(column) {
        Some((found, value)) if *found == column => value,
        _ => row.binary_search_by_key(&column, |cell| cell.0).map_or(&Value::Null, |at| &row[at].1),
    }
}
