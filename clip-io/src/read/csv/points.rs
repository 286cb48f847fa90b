//! Points from two columns of a table: longitude and latitude, or x and y.

use super::split::CsvRow;
use crate::number::FileNumber;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::kind::Kind;
use crate::spreadsheet::means_missing;

/// The words for x and for y, the better first, and whether they mean degrees.
const WORDS: [([&[&str]; 2], bool); 3] = [
    ([&["longitude", "lon", "lng", "long"], &["latitude", "lat"]], true),
    ([&["x"], &["y"]], false),
    ([&["easting"], &["northing"]], false),
];

/// The columns that hold a table's points.
#[derive(Clone, Copy)]
pub(super) struct PointColumns {
    pub(super) columns: [usize; 2],
    pub(super) are_degrees: bool,
    /// Whether another pair has as good a claim.
    pub(super) is_guess: bool,
}

/// The words of a name such as `stop_lon` or `decimalLongitude`, in small letters.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for letter in name.chars() {
        let starts_word = letter.is_uppercase() && spaced.ends_with(char::is_lowercase);
        spaced.extend(starts_word.then_some(' ').into_iter().chain([letter]));
    }
    spaced
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

/// What is left of a name without the word for an axis, if it has one of them.
fn stem(name: &str, axis: &[&str]) -> Option<Vec<String>> {
    let mut words = words(name);
    words.remove(words.iter().position(|word| axis.contains(&&**word))?);
    Some(words)
}

impl PointColumns {
    /// Those of a header whose names differ only in the word for the axis. The shortest names are preferred.
    pub(super) fn usual(header: &CsvRow<'_>) -> Option<Self> {
        let names = || header.iter().enumerate().filter(|(_, name)| name.len() < 100);
        WORDS.into_iter().find_map(|(axes, are_degrees)| {
            let [xs, ys] = axes
                .map(|axis| Vec::from_iter(names().filter_map(|(at, name)| Some((stem(name, axis)?, at)))));
            let ys: std::collections::HashMap<_, _> = ys.into_iter().rev().collect();
            let pairs = xs.iter().filter_map(|(own, x)| Some((own.len(), [*x, *ys.get(own)?])));
            let pairs = Vec::from_iter(pairs.filter(|(_, [x, y])| x != y));
            let &(length, columns) = pairs.iter().min()?;
            Some(Self { columns, are_degrees, is_guess: length > 0 && pairs.len() > 1 })
        })
    }

    /// Those that `wanted` names, as `X,Y`.
    pub(super) fn named(header: &CsvRow<'_>, wanted: &str) -> Option<Self> {
        let find = |name: &str| header.iter().position(|own| own.eq_ignore_ascii_case(name.trim()));
        let (x, y) = wanted.split_once(',').filter(|_| find(wanted).is_none())?;
        let are_degrees = WORDS[0].0.iter().any(|axis| stem(x, axis).is_some());
        Some(Self { columns: [find(x)?, find(y)?], are_degrees, is_guess: false })
    }

    /// Whether a row has two numbers there.
    pub(super) fn are_in(self, row: &CsvRow<'_>) -> bool {
        self.columns.iter().all(|&column| row.get(column).and_then(number::<f64>).is_some())
    }

    /// Reads the point in a row of a table with so many columns. A fault comes with its column.
    pub(super) fn read<N: FileNumber>(
        self,
        row: &CsvRow<'_>,
        count: usize,
        builder: &mut Builder<N>,
    ) -> Result<(), (usize, Fault)> {
        let cell = |column: usize| row.get(column).unwrap_or_default().trim();
        if !row.iter().skip(count).all(means_missing) {
            let cause = "the row has more cells than the header; a decimal comma needs double quotes";
            return Err((self.columns[0], Fault::new(cause)));
        }
        if self.columns.iter().all(|&column| means_missing(cell(column))) {
            builder.no_geometry();
            return Ok(());
        }
        let [x, y] = self.columns.map(|column| {
            let fault = || (column, Fault::new(format!("expected a number, found '{:.40}'", cell(column))));
            number::<N>(cell(column)).ok_or_else(fault)
        });
        let point = [x?, y?];
        if self.are_degrees && point[1].to_f64().abs() > 90.0 {
            let cause =
                format!("the latitude {:.40} is beyond ±90°; are the axes swapped?", cell(self.columns[1]));
            return Err((self.columns[1], Fault::new(cause)));
        }
        builder.set_kind(Kind::Point);
        builder.push(point).map_err(|fault| (self.columns[0], fault))?;
        builder.end_points();
        Ok(())
    }
}

/// A cell's number, which may have a decimal comma.
fn number<N: FileNumber>(cell: &str) -> Option<N> {
    let text = cell.trim().replacen(',', ".", 1);
    N::scan(text.as_bytes()).ok().filter(|&(_, length)| length == text.len()).map(|(value, _)| value)
}
