//! Finds a table's separator, header and column of geometry, from the first row that holds a geometry. So titles
//! above the header do no harm.

use super::points::PointColumns;
use super::split::{CsvRow, rows};
use crate::error::ErrorKind;
use crate::layer::Role;
use crate::read::fault::Fault;
use crate::read::kind::Kind;
use crate::read::scanner::Scanner;
use crate::read::{wkb, wkt};
use crate::spreadsheet::means_missing as is_null;

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

/// What tools call the main geometry, for tables that have several.
const USUAL_NAMES: [&str; 5] = ["wkt", "geometry", "geom", "the_geom", "wkb_geometry"];

/// The rows in which a column must show what type of geometry it has.
const SAMPLE_ROWS: usize = 1000;

/// The rows among which the header of a table of points must be.
const HEADER_ROWS: usize = 20;

/// How the rows of a table are laid out.
pub(in crate::read) struct Layout<'a> {
    text: &'a str,
    separator: char,
    /// The first row that holds a geometry, and how many rows precede it.
    pub(super) sample: CsvRow<'a>,
    rows_before: usize,
    /// If two columns hold points, in place of a column of geometry. The sample is then the header.
    pub(super) points: Option<PointColumns>,
}

pub(super) fn is_usual(name: &str) -> bool {
    USUAL_NAMES.iter().any(|usual| name.trim().eq_ignore_ascii_case(usual))
}

fn opens_geometry(cell: &str) -> bool {
    wkt::opens_geometry(cell) || (cell.starts_with('{') && cell.contains("\"coordinates\""))
}

/// Whether the text holds a geometry or the wreck of one, which must never pass for a title.
pub(in crate::read) fn has_geometry(text: &str) -> bool {
    let opens_point = |(at, _)| {
        let mut scanner = Scanner::new(text, at + 1);
        scanner.number::<f64>().and_then(|_| scanner.number::<f64>()).is_ok()
    };
    let bare = text.trim().trim_matches('"');
    let is_hex = bare.len() > 40 && bare.bytes().all(|byte| byte.is_ascii_hexdigit());
    is_hex || opens_geometry(bare) || text.match_indices('(').any(opens_point)
}

/// Whether the row was split at the semicolon of `SRID=…;`.
fn splits_srid(row: &CsvRow<'_>) -> bool {
    let srid = |cell: &str| {
        cell.trim_end_matches(|letter: char| letter.is_ascii_digit()).to_ascii_uppercase().ends_with("SRID=")
    };
    row.iter().zip(row.iter().skip(1)).any(|(before, cell)| srid(before) && is_geometry(cell))
}

/// Whether the cell is one whole geometry, as far as its two ends tell.
pub(super) fn is_geometry(cell: &str) -> bool {
    let cell = cell.trim();
    let count = |bracket| cell.bytes().filter(|&byte| byte == bracket).count();
    let ends_well = || match cell.bytes().last() {
        Some(b')') => count(b'(') == count(b')'),
        Some(b'}') => cell.starts_with('{'),
        _ if wkb::is_hex(cell) => cell.bytes().skip(3).all(|byte| byte.is_ascii_hexdigit()),
        _ => cell.rsplit(' ').next().is_some_and(|word| word.eq_ignore_ascii_case("EMPTY")),
    };
    opens_geometry(cell) && ends_well()
}

/// Whether a geometry is of a type that a role takes.
fn is_of_use(cell: &str, role: Role) -> bool {
    let wants_lines = role == Role::Lines;
    let in_json = || cell.split('"').find_map(Kind::named);
    match wkt::kind_of(cell.trim()).or_else(in_json) {
        _ if role == Role::Features => true,
        Some(Kind::Point | Kind::MultiPoint) => false,
        Some(Kind::Line | Kind::MultiLine) => wants_lines,
        Some(Kind::Polygon | Kind::MultiPolygon) => !wants_lines,
        _ => true,
    }
}

/// Whether the cell only underlines a header, as in `psql`'s tables and Markdown's.
pub(super) fn is_rule(cell: &str) -> bool {
    cell.bytes().all(|byte| b"-+:= ".contains(&byte)) && cell.contains("---")
}

impl<'a> Layout<'a> {
    /// The separator that finds a geometry soonest and, among those, the most cells beside it.
    pub(in crate::read) fn of(text: &'a str) -> Option<Self> {
        let mut best: Option<Self> = None;
        // A table that opens as we write one has its header first, whatever the other columns are called.
        let is_sample = |(at, row): &(usize, CsvRow<'_>)| {
            row.iter().any(is_geometry) && (*at, row.get(0)) != (0, Some("WKT"))
        };
        for separator in SEPARATORS {
            let last_start = best.as_ref().map_or(usize::MAX, |best| best.sample.start);
            let mut near = rows(text, separator).take_while(|row| row.start <= last_start).enumerate();
            if let Some((rows_before, sample)) = near.find(is_sample)
                && !splits_srid(&sample)
                && best.as_ref().is_none_or(|best| {
                    sample.start < last_start || sample.len() > best.sample.len() || best.sample.len() == 1
                })
            {
                best = Some(Self { text, separator, sample, rows_before, points: None });
            }
        }
        best
    }

    /// That of a table whose first row is its header, and names the column of geometry as usual.
    pub(in crate::read) fn of_header(text: &'a str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let header = rows(text, separator).next().filter(|row| row.iter().any(is_usual))?;
            let blank = CsvRow { start: text.len(), fields: vec![Default::default(); header.len()] };
            Some(Self { text, separator, sample: blank, rows_before: 1, points: None })
        })
    }

    /// That of a table with a point in each row: in the two columns that are `wanted`, or else in two with usual names.
    pub(in crate::read) fn of_points(text: &'a str, wanted: Option<&str>) -> Option<Self> {
        let columns = |row: &CsvRow<'_>| match wanted {
            Some(wanted) => PointColumns::named(row, wanted),
            None => PointColumns::usual(row).filter(|_| !row.iter().any(is_usual)),
        };
        let layouts = SEPARATORS.into_iter().filter_map(|separator| {
            rows(text, separator).take(HEADER_ROWS).enumerate().find_map(|(rows_before, sample)| {
                Some(Self { text, separator, points: Some(columns(&sample)?), sample, rows_before })
            })
        });
        layouts.min_by_key(|layout| layout.sample.start)
    }

    /// Whether no row has more cells than the header, as where the commas of a geometry lack their quotes.
    pub(in crate::read) fn is_even(&self) -> bool {
        self.rows().all(|row| row.len() <= self.sample.len())
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = CsvRow<'a>> + use<'a> {
        rows(self.text, self.separator)
    }

    pub(super) fn separator(&self) -> char {
        self.separator
    }

    /// Whether the first row has more than geometries, which a file of plain WKT has not.
    pub(in crate::read) fn opens_with_properties(&self) -> bool {
        self.rows_before == 0 && self.sample.iter().any(|cell| !is_null(cell) && !opens_geometry(cell.trim()))
    }

    /// Whether there is a header with a cell for each of several columns.
    pub(in crate::read) fn has_full_header(&self) -> bool {
        self.header(None).is_some_and(|(_, header)| header.len() > 1 && header.len() == self.sample.len())
    }

    /// The header and the number of rows up to and with it. Without any, the table has none.
    ///
    /// It is one of the rows above the first geometry that have a name in that column: titles, the header, and rows
    /// whose geometry is bad. The name that is `wanted` decides, and then one that speaks of geometry. Otherwise it is
    /// the first that does not look like a title, so that a bad row is refused and not lost.
    pub(super) fn header(&self, wanted: Option<&str>) -> Option<(usize, CsvRow<'a>)> {
        if self.points.is_some() {
            return Some((self.rows_before + 1, self.sample.clone()));
        }
        let Some(column) = self.sample.iter().position(is_geometry) else {
            return Some((1, self.rows().next()?));
        };
        let is_name = |cell: &str| !is_null(cell) && !is_rule(cell) && !has_geometry(cell);
        let is_header = |row: &CsvRow<'_>| {
            row.get(column).is_some_and(is_name) && (row.len() > 1 || self.sample.len() == 1)
        };
        let likeness = |number: usize, row: &CsvRow<'_>| {
            let name = row.get(column).unwrap_or_default().to_ascii_lowercase();
            let is_wanted =
                wanted.is_some_and(|wanted| row.iter().any(|cell| cell.eq_ignore_ascii_case(wanted)));
            let speaks = ["geom", "wkt", "wkb", "shape"].iter().any(|word| name.starts_with(word))
                && !name.contains(' ');
            // Of the rows that may be a header the first is, and of titles the last.
            let place = if self.is_like_title(number, row, &name) { number } else { usize::MAX - number };
            (is_wanted, row.iter().any(is_usual) && row.len() >= self.sample.len(), speaks, place)
        };
        let candidates = (1..).zip(self.rows().take(self.rows_before)).filter(|(_, row)| is_header(row));
        candidates.max_by_key(|(number, row)| likeness(*number, row))
    }

    /// Whether a row is narrow, is a label with its value, has a year or a date where the geometry's `name` would be, or
    /// opens the file and stands apart.
    fn is_like_title(&self, number: usize, row: &CsvRow<'_>, name: &str) -> bool {
        let stands_apart =
            || self.text[row.start..].lines().nth(1).is_some_and(|next| next.trim().is_empty());
        !self.is_as_wide(row)
            || row.get(row.len() - 1) == Some("")
            || row.get(0).is_some_and(|first| first.ends_with(':'))
            || (name.len() >= 4 && name.starts_with(|first: char| first.is_ascii_digit()))
            || (number == 1 && stands_apart())
    }

    /// Whether a row has as many cells as the table has several columns, and is no comment.
    pub(super) fn is_as_wide(&self, row: &CsvRow<'_>) -> bool {
        let is_comment = row.get(0).is_some_and(|cell| cell.starts_with("# "));
        row.len() == self.sample.len() && row.len() > 1 && !is_comment
    }

    /// The column of geometry: the one that is wanted, the only one, or the one with a usual name. That last gives way
    /// if the role has no use for its geometries, and another column has some that it can use.
    pub(super) fn column(&self, names: &[String], wanted: Option<&str>, role: Role) -> Result<usize, Fault> {
        let named = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        if let Some(wanted) = wanted {
            return named(wanted).ok_or_else(|| Fault::new(format!("has no column '{wanted}'")));
        }
        let cell = |column| self.sample.get(column).unwrap_or_default();
        let usual =
            USUAL_NAMES.into_iter().filter_map(named).find(|&at| is_null(cell(at)) || is_geometry(cell(at)));
        let mut found: Vec<_> = (0..self.sample.len()).filter(|&column| is_geometry(cell(column))).collect();
        if let Some(usual) = usual {
            let mut fits = vec![false; names.len()];
            for row in self.rows().skip(self.rows_before).take(SAMPLE_ROWS) {
                let cells = fits.iter_mut().zip(row.iter());
                cells.for_each(|(fits, cell)| *fits = *fits || (is_geometry(cell) && is_of_use(cell, role)));
                if fits[usual] {
                    return Ok(usual);
                }
            }
            found = (0..names.len()).filter(|&column| fits[column]).collect();
            found.extend(found.is_empty().then_some(usual));
        }
        if let [column] = found[..] {
            return Ok(column);
        }
        let list: Vec<_> = found.iter().map(|&column| names[column].as_str()).collect();
        Err(Fault::new(format!("has geometries in '{}'", list.join("' and '")))
            .of_kind(ErrorKind::AmbiguousColumn))
    }
}
