//! CSV and its kin: one row a feature, with a column of WKT, WKB in hex or GeoJSON, or two columns of coordinates.
//!
//! Every other cell is text, unless a `.csvt` beside the file gives the columns' types. A `.prj` gives the
//! coordinate system.

mod layout;
mod points;
mod split;

pub(super) use self::layout::{Layout, has_geometry};
use self::layout::{is_geometry, is_rule, is_usual};
use self::split::{CsvRow, Field, rows};
use super::builder::Builder;
use super::fault::Fault;
use super::hints::Hints;
use super::{beside, geojson, wkt};
use crate::crs::Crs;
use crate::error::FilePlace;
use crate::format::Format;
use crate::layer::Role;
use crate::number::FileNumber;
use crate::spreadsheet::{self, GEOMETRY_TYPE, ID_NAMES, means_missing as is_null};
use crate::table::{ColumnType, Date, DateTime, Time, Value};
use crate::warning::{WarningKind, counted};

/// What the columns of a table are.
struct Columns {
    names: Vec<String>,
    /// Whether the header names each.
    is_named: Vec<bool>,
    /// Those of the `.csvt`, if there is one that fits.
    types: Option<Vec<ColumnType>>,
    /// For points, that of their x.
    geometry: usize,
    id: Option<usize>,
}

/// The entries of the `.csvt`.
pub(super) fn declared_types(hints: &Hints<'_>) -> Result<Vec<String>, Fault> {
    let text =
        if ["csv", "tsv"].contains(&hints.extension) { beside::words(hints.beside, "csvt")? } else { None };
    let entries = |text: &str| Some(rows(text, ',').next()?.iter().map(String::from).collect());
    Ok(text.as_deref().and_then(entries).unwrap_or_default())
}

/// A different name for each column, since JSON cannot repeat one.
fn column_names(header: &CsvRow<'_>, columns: usize, is_guarded: bool) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let name = |column: usize| match header.get(column).unwrap_or_default() {
        "" => format!("field_{}", column + 1),
        name if !taken.insert(name) => format!("{name}_{}", column + 1),
        name if is_guarded => spreadsheet::unguarded(name).to_owned(),
        name => name.to_owned(),
    };
    (0..columns.max(header.len())).map(name).collect()
}

impl Columns {
    fn new(
        layout: &Layout<'_>,
        header: &CsvRow<'_>,
        declared: &[String],
        hints: &Hints<'_>,
        role: Role,
    ) -> Result<Self, Fault> {
        let is_typed = !declared.is_empty() && declared.len() == header.len();
        let names = column_names(header, layout.sample.len(), is_typed);
        let stated =
            declared.iter().position(|entry| entry.eq_ignore_ascii_case(GEOMETRY_TYPE)).filter(|_| is_typed);
        let geometry =
            match layout.points.map(|own| own.columns[0]).or(stated.filter(|_| hints.column.is_none())) {
                Some(column) => column,
                None => layout.column(&names, hints.column, role)?,
            };
        Ok(Self {
            is_named: (0..names.len())
                .map(|at| header.get(at).is_some_and(|name| !name.is_empty()))
                .collect(),
            types: is_typed.then(|| declared.iter().map(|entry| spreadsheet::type_named(entry)).collect()),
            id: (stated == Some(1) && geometry == 1 && ID_NAMES.contains(&&*names[0])).then_some(0),
            geometry,
            names,
        })
    }

    fn kind(&self, column: usize) -> ColumnType {
        self.types.as_ref().and_then(|types| types.get(column).copied()).unwrap_or(ColumnType::Text)
    }

    /// A cell that is not of its column's type stays text.
    fn value(&self, column: usize, field: &Field<'_>) -> Value {
        let text = if self.types.is_some() { spreadsheet::unguarded(&field.text) } else { &field.text };
        let value = match self.kind(column) {
            ColumnType::Text if field.is_quoted => None,
            _ if text.is_empty() => Some(Value::Null),
            ColumnType::Bool => {
                let is_among = |words: [&str; 5]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
                let is_true = is_among(["true", "1", "t", "yes", "y"]);
                (is_true || is_among(["false", "0", "f", "no", "n"])).then_some(is_true.into())
            }
            kind if kind.is_number() => {
                let whole = text.parse::<i64>().ok().filter(|_| kind.is_integer()).map(Value::from);
                whole
                    .or_else(|| text.parse::<f64>().ok().map(Value::from))
                    .or(is_null(text).then_some(Value::Null))
            }
            ColumnType::Date => Date::parse(text).map(Value::from),
            ColumnType::Time => Time::parse(text).map(Value::from),
            ColumnType::DateTime => DateTime::parse(text).map(Value::from),
            ColumnType::Json => Value::from_json(text),
            ColumnType::Binary => {
                let is_hex = text.len() % 2 == 0 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
                is_hex.then(|| super::wkb::from_hex(text.as_bytes()).into())
            }
            _ => None,
        };
        value.unwrap_or_else(|| text.into())
    }

    /// Whether a row is a line of text among the features.
    fn is_note(&self, row: &CsvRow<'_>) -> bool {
        let lacks_geometry = row.len() == self.names.len() && row.get(self.geometry).is_some_and(is_null);
        let is_comment = row.get(0).is_some_and(|cell| cell.starts_with('#')) && !lacks_geometry;
        is_comment || (row.len() == 1 && self.names.len() > 1)
    }
}

/// Whether the row is blank, a rule, or the count that ends `psql`'s tables.
fn is_furniture(row: &CsvRow<'_>) -> bool {
    let is_count =
        |cell: &str| cell.starts_with('(') && (cell.ends_with(" rows)") || cell.ends_with(" row)"));
    row.iter().all(|cell| cell.trim().is_empty() || is_rule(cell) || is_count(cell))
}

/// A cell whose quote was left open, and which ran on over later rows to another quote.
fn swallower(row: &CsvRow<'_>, columns: &Columns, separator: char) -> Option<usize> {
    let is_feature = |row: CsvRow<'_>| row.len() > 1 && row.get(columns.geometry).is_some_and(is_geometry);
    let swallows = |cell: &str| cell.contains('\n') && rows(cell, separator).any(is_feature);
    row.iter().enumerate().position(|(at, cell)| at != columns.geometry && swallows(cell))
}

pub(super) fn read<N: FileNumber>(
    text: &str,
    layout: &Layout<'_>,
    declared: &[String],
    hints: &Hints<'_>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let (header_end, header) = layout.header(hints.column).unwrap_or_default();
    let columns = Columns::new(layout, &header, declared, hints, builder.layer.role)?;
    builder.layer.format = if layout.separator() == '\t' { Format::Tsv } else { Format::Csv };
    let chosen = &columns.names[columns.geometry];
    if hints.column.is_none()
        && !is_usual(chosen)
        && let Some(usual) = columns.names.iter().find(|name| is_usual(name))
    {
        builder.warn(
            WarningKind::GuessedColumn,
            format!("took the geometry from '{chosen}', as '{usual}' has none of use"),
        );
    }
    if let Some([x, y]) = layout.points.filter(|own| own.is_guess).map(|own| own.columns) {
        let (x, y) = (&columns.names[x], &columns.names[y]);
        builder.warn(
            WarningKind::GuessedColumn,
            format!("took the points from '{x},{y}', of several such pairs"),
        );
    }
    if !declared.is_empty() && columns.types.is_none() {
        builder.warn(WarningKind::LeftOut, "ignored its .csvt, which has another number of columns");
    }
    if columns.types.is_some() {
        builder.may_be_empty();
    }
    let (is_table, is_typed) = (builder.layer.role == Role::Features, columns.types.is_some());
    let is_property =
        |at: usize| (at != columns.geometry || layout.points.is_some()) && Some(at) != columns.id;
    let is_feature = |row: &CsvRow<'_>| {
        layout.points.map_or_else(|| row.iter().any(has_geometry), |points| points.are_in(row))
    };
    let mut numbers: Vec<_> = (0..columns.names.len())
        .map(|at| {
            (is_property(at) && columns.is_named[at])
                .then(|| builder.add_column(&columns.names[at], columns.kind(at)))
        })
        .collect();
    columns.id.into_iter().for_each(|at| builder.set_id_name(&columns.names[at]));
    let (mut notes, mut above, mut surplus, mut cells) = (0, 0, 0, Vec::new());
    for (number, row) in layout.rows().enumerate().filter(|(_, row)| is_typed || !is_furniture(row)) {
        let place = |column: usize| {
            let line = 1 + text[..row.start].bytes().filter(|&byte| byte == b'\n').count();
            FilePlace::Cell { line, column: columns.names.get(column).cloned().unwrap_or_default() }
        };
        let is_surely_header = number + 1 == header_end && is_usual(&columns.names[columns.geometry]);
        if is_surely_header || ((number < header_end || columns.is_note(&row)) && !is_feature(&row)) {
            notes += usize::from(number >= header_end);
            // A title fills one cell, or has fewer than the table.
            let is_full = layout.is_as_wide(&row) && row.iter().all(|cell| !cell.is_empty());
            above += usize::from(number + 1 < header_end && is_full);
            continue;
        }
        if let Some(column) = swallower(&row, &columns, layout.separator()).filter(|_| !is_typed) {
            return Err(
                Fault::new("its opening quote is not closed before the next feature").within(place(column))
            );
        }
        builder.begin_feature()?;
        let read = match layout.points {
            Some(points) => points.read(&row, columns.names.len(), builder),
            None => {
                geometry(&row, columns.geometry, layout, builder).map_err(|fault| (columns.geometry, fault))
            }
        };
        read.map_err(|(column, fault)| fault.within(place(column)))?;
        if !builder.wants_properties() {
            continue;
        }
        surplus += row.iter().skip(numbers.len()).filter(|cell| !is_null(cell)).count();
        for (at, (number, field)) in numbers.iter_mut().zip(&row.fields).enumerate() {
            // A column without a name counts from its first value on.
            if is_property(at) && (columns.is_named[at] || !is_null(&field.text)) {
                let number =
                    *number.get_or_insert_with(|| builder.add_column(&columns.names[at], columns.kind(at)));
                cells.push((
                    number,
                    if is_table || is_typed { columns.value(at, field) } else { (*field.text).into() },
                ));
            }
        }
        builder.set_row(cells.drain(..));
        columns.id.into_iter().for_each(|at| builder.set_id(columns.value(at, &row.fields[at])));
    }
    for (count, noun, rest) in [
        (notes, "line", "of text among the rows"),
        (above, "full row", "above the header"),
        (surplus, "cell", "beyond the last column"),
    ] {
        if count > 0 {
            builder.warn(WarningKind::LeftOut, format!("skipped {} {rest}", counted(count, noun)));
        }
    }
    if builder.layer.crs.is_none() && ["csv", "tsv"].contains(&hints.extension) {
        builder.set_crs(beside::crs(hints.beside)?);
    }
    if builder.layer.crs.is_none() && layout.points.is_some_and(|own| own.are_degrees) {
        builder.layer.implied_crs = Crs::from_epsg(4326);
    }
    Ok(())
}

fn geometry<N: FileNumber>(
    row: &CsvRow<'_>,
    column: usize,
    layout: &Layout<'_>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    match row.get(column).map(str::trim) {
        None if row.iter().any(has_geometry) => Err(Fault::new("the row has too few cells")),
        Some(cell) if cell.starts_with('{') => geojson::read_one(cell, builder),
        Some(cell) if cell.starts_with('"') => Err(Fault::new("its opening quote is not closed")),
        Some(cell) if !is_null(cell) => wkt::read_one(cell, builder),
        _ if row.iter().any(has_geometry) && row.len() != layout.sample.len() => {
            Err(Fault::new("the geometry is in another column"))
        }
        _ => {
            builder.no_geometry();
            Ok(())
        }
    }
}
