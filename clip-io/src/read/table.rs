//! CSV and its kin: one row a feature, with a column of WKT, WKB in hex or GeoJSON.
//!
//! The separator, the column and the header are found from the first row that holds a geometry, so titles
//! above the header do no harm. Every other cell is a property, and stays text.

use csv::{ReaderBuilder, StringRecord};

use super::builder::Builder;
use super::fault::Fault;
use super::scanner::Scanner;
use super::{geojson, wkb, wkt};
use crate::error::{ErrorKind, FilePlace};
use crate::number::FileNumber;
use crate::warning::{WarningKind, counted};

const SEPARATORS: [u8; 4] = *b",;\t|";

/// What tools call the main geometry, for tables that have several.
const USUAL_NAMES: [&str; 5] = ["wkt", "geometry", "geom", "the_geom", "wkb_geometry"];

/// How the rows of a table are laid out.
pub(super) struct Layout {
    separator: u8,
    /// The first row that holds a geometry, and how many rows precede it.
    sample: StringRecord,
    rows_before: usize,
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    let mut reader = ReaderBuilder::new();
    reader.has_headers(false).flexible(true).delimiter(separator);
    // Nothing can fail: the text is in memory and in UTF-8, and rows may have any length.
    reader.from_reader(text.as_bytes()).into_records().flatten()
}

/// A cell without the spaces and quotes that remain where a space follows the separator.
fn bare(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}

fn is_null(cell: &str) -> bool {
    ["", "null", "\\N", "NA", "N/A", "None", "nan"].iter().any(|null| bare(cell).eq_ignore_ascii_case(null))
}

fn opens_geometry(cell: &str) -> bool {
    wkt::opens_geometry(cell) || (cell.starts_with('{') && cell.contains("\"coordinates\""))
}

/// Whether the text holds a geometry or the wreck of one, which must never pass for a title.
pub(super) fn has_geometry(text: &str) -> bool {
    let opens_point = |(at, _)| {
        let mut scanner = Scanner::new(text, at + 1);
        scanner.number::<f64>().and_then(|_| scanner.number::<f64>()).is_ok()
    };
    let is_hex = bare(text).len() > 40 && bare(text).bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hex || opens_geometry(bare(text)) || text.match_indices('(').any(opens_point)
}

/// Whether the row was split at the semicolon of `SRID=…;`.
fn splits_srid(row: &StringRecord) -> bool {
    let srid = |cell: &str| {
        cell.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_ascii_uppercase().ends_with("SRID=")
    };
    row.iter().zip(row.iter().skip(1)).any(|(before, cell)| srid(before) && is_geometry(cell))
}

/// Whether the cell is one whole geometry, as far as its two ends tell.
fn is_geometry(cell: &str) -> bool {
    let cell = bare(cell);
    let count = |bracket| cell.bytes().filter(|&byte| byte == bracket).count();
    let ends_well = || match cell.bytes().last() {
        Some(b')') => count(b'(') == count(b')'),
        Some(b'}') => cell.starts_with('{'),
        _ if wkb::is_hex(cell) => cell.bytes().skip(3).all(|byte| byte.is_ascii_hexdigit()),
        _ => cell.rsplit(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("EMPTY")),
    };
    opens_geometry(cell) && ends_well()
}

impl Layout {
    /// The separator that finds a geometry soonest and, among those, the most cells beside it.
    pub(super) fn of(text: &str) -> Option<Self> {
        let mut best: Option<Self> = None;
        for separator in SEPARATORS {
            let last_line = best.as_ref().map_or(u64::MAX, |best| line_of(&best.sample));
            let mut near = rows(text, separator).take_while(|row| line_of(row) <= last_line).enumerate();
            if let Some((rows_before, sample)) = near.find(|(_, row)| row.iter().any(is_geometry))
                && !splits_srid(&sample)
                && best.as_ref().is_none_or(|best| {
                    line_of(&sample) < last_line || sample.len() > best.sample.len() || best.sample.len() == 1
                })
            {
                best = Some(Self { separator, sample, rows_before });
            }
        }
        best
    }

    /// Whether the first row has more than geometries, which a file of plain WKT has not.
    pub(super) fn opens_with_properties(&self) -> bool {
        self.rows_before == 0 && self.sample.iter().any(|cell| !is_null(cell) && !opens_geometry(bare(cell)))
    }

    /// The header and the number of rows up to and with it. It is the last row above the first geometry
    /// to have a name over that geometry; failing that, the table has no header.
    fn header(&self, text: &str) -> Option<(usize, StringRecord)> {
        let column = self.sample.iter().position(is_geometry)?;
        let is_name = |cell: &str| !is_null(cell) && !is_rule(cell) && !has_geometry(cell);
        let is_header = |row: &StringRecord| {
            row.get(column).is_some_and(is_name) && (row.len() > 1 || self.sample.len() == 1)
        };
        (1..).zip(rows(text, self.separator).take(self.rows_before)).filter(|(_, row)| is_header(row)).last()
    }

    fn column(&self, names: &[String], wanted: Option<&str>) -> Result<usize, Fault> {
        let named = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        if let Some(wanted) = wanted {
            return named(wanted).ok_or_else(|| Fault::new(format!("has no column '{wanted}'")));
        }
        let cell = |column| self.sample.get(column).unwrap_or_default();
        let usual =
            USUAL_NAMES.into_iter().filter_map(named).find(|&at| is_null(cell(at)) || is_geometry(cell(at)));
        let found: Vec<_> = (0..self.sample.len()).filter(|&column| is_geometry(cell(column))).collect();
        match (usual, &found[..]) {
            (Some(column), _) | (None, &[column]) => Ok(column),
            _ => {
                let list: Vec<_> = found.iter().map(|&column| names[column].as_str()).collect();
                let fault = Fault::new(format!("has geometries in '{}'", list.join("' and '")));
                Err(fault.of_kind(ErrorKind::AmbiguousColumn))
            }
        }
    }
}

fn line_of(row: &StringRecord) -> u64 {
    row.position().map_or(0, csv::Position::line)
}

/// Whether the cell only underlines a header, as in `psql`'s tables and Markdown's.
fn is_rule(cell: &str) -> bool {
    cell.contains("---") && cell.bytes().all(|byte| b"-+:= ".contains(&byte))
}

/// Whether the row is blank, a rule, or the count that ends `psql`'s tables.
fn is_furniture(row: &StringRecord) -> bool {
    let is_count =
        |cell: &str| cell.starts_with('(') && (cell.ends_with(" rows)") || cell.ends_with(" row)"));
    row.iter().all(|cell| cell.trim().is_empty() || is_rule(cell) || is_count(cell))
}

/// A different name for each column, since JSON cannot repeat one.
fn column_names(header: &StringRecord, columns: usize) -> Vec<String> {
    let mut taken = std::collections::HashSet::new();
    let name = |column: usize| match header.get(column).map(bare).unwrap_or_default() {
        "" => format!("field_{}", column + 1),
        name if taken.insert(name) => name.to_owned(),
        name => format!("{name}_{}", column + 1),
    };
    (0..columns.max(header.len())).map(name).collect()
}

pub(super) fn read<N: FileNumber>(
    text: &str,
    layout: &Layout,
    column: Option<&str>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let (header_end, header) = layout.header(text).unwrap_or_default();
    let names = column_names(&header, layout.sample.len());
    let column = layout.column(&names, column)?;
    let mut notes = 0;
    for (number, row) in rows(text, layout.separator).enumerate().filter(|(_, row)| !is_furniture(row)) {
        // The reader counts a row from the blank lines before it.
        let place = || {
            let start = row.position().map_or(0, |position| position.byte() as usize);
            let blank = text.as_bytes()[start..].iter().take_while(|byte| b"\r\n".contains(byte));
            let line = line_of(&row) as usize + blank.filter(|&&byte| byte == b'\n').count();
            FilePlace::Cell { line, column: names[column].clone() }
        };
        let cell = row.get(column).map(bare);
        let is_note = number < header_end || (row.len() == 1 && names.len() > 1) || row[0].starts_with('#');
        if is_note && !row.iter().any(has_geometry) {
            notes += usize::from(number >= header_end);
            continue;
        }
        builder.begin_feature();
        match cell {
            None if row.iter().any(has_geometry) => Err(Fault::new("the row has too few cells")),
            Some(cell) if cell.starts_with('{') => geojson::read_one(cell, builder),
            Some(cell) if !is_null(cell) => wkt::read_one(cell, builder),
            _ if row.iter().any(has_geometry) && row.len() != layout.sample.len() => {
                Err(Fault::new("the geometry is in another column"))
            }
            _ => {
                builder.no_geometry();
                Ok(())
            }
        }
        .map_err(|fault| fault.within(place()))?;
        let cells = names.iter().zip(&row).enumerate().filter(|(at, _)| *at != column);
        let cells = cells
            .filter(|(at, (_, cell))| header.get(*at).is_some_and(|name| !is_null(name)) || !is_null(cell));
        builder.set_fields(cells.map(|(_, (name, cell))| (name.as_str(), bare(cell).into())));
    }
    if notes > 0 {
        builder
            .warn(WarningKind::LeftOut, format!("skipped {} of text among the rows", counted(notes, "line")));
    }
    Ok(())
}
