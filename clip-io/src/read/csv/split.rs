//! Splits delimited text into rows and cells.
//!
//! It follows RFC 4180, and keeps what the usual readers lose: whether a cell was quoted. A quote that no proper
//! closing quote answers is a letter like any other, so it swallows nothing.

use std::borrow::Cow;

#[derive(Clone, Default)]
pub(super) struct Field<'a> {
    /// Without the quotes and the spaces around them, or if it has no quotes, without the spaces around it.
    pub(super) text: Cow<'a, str>,
    pub(super) is_quoted: bool,
}

#[derive(Clone, Default)]
pub(super) struct CsvRow<'a> {
    /// Its offset in the text.
    pub(super) start: usize,
    pub(super) fields: Vec<Field<'a>>,
}

impl CsvRow<'_> {
    pub(super) fn len(&self) -> usize {
        self.fields.len()
    }

    pub(super) fn get(&self, column: usize) -> Option<&str> {
        self.fields.get(column).map(|field| &*field.text)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        self.fields.iter().map(|field| &*field.text)
    }
}

/// The rows that are not empty.
pub(super) fn rows(text: &str, separator: char) -> impl Iterator<Item = CsvRow<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(['\r', '\n']);
        let mut row = Some(CsvRow { start: text.len() - rest.len(), fields: Vec::new() })
            .filter(|_| !rest.is_empty())?;
        loop {
            let (field, after) = quoted(rest, separator).unwrap_or_else(|| plain(rest, separator));
            row.fields.push(field);
            rest = after.strip_prefix(separator).unwrap_or(after);
            if rest.len() == after.len() {
                return Some(row);
            }
        }
    })
}

fn plain(text: &str, separator: char) -> (Field<'_>, &str) {
    let end = text.bytes().position(|byte| byte == separator as u8 || byte == b'\n' || byte == b'\r');
    let (cell, rest) = text.split_at(end.unwrap_or(text.len()));
    (Field { text: cell.trim().into(), is_quoted: false }, rest)
}

fn quoted(text: &str, separator: char) -> Option<(Field<'_>, &str)> {
    let is_padding = |letter| letter != separator && matches!(letter, ' ' | '\t' | '\u{a0}');
    let inner = text.trim_start_matches(is_padding).strip_prefix('"')?;
    let first = inner.find('"')?;
    let mut end = first;
    while inner[end + 1..].starts_with('"') {
        end += 2 + inner[end + 2..].find('"')?;
    }
    let (cell, rest) = (&inner[..end], inner[end + 1..].trim_start_matches(is_padding));
    let text = || if end == first { cell.into() } else { cell.replace("\"\"", "\"").into() };
    (rest.is_empty() || rest.starts_with([separator, '\r', '\n']))
        .then(|| (Field { text: text(), is_quoted: true }, rest))
}
