//! The columns of a binary table as they are written: with names that differ, and the ids among them.

use std::borrow::Cow;
use std::collections::HashSet;

use super::sheet::Sheet;
use crate::number::FileNumber;
use crate::table::{Cell, ColumnType, Value, value_in};
use crate::warning::WarningKind;

pub(super) struct Field {
    pub(super) name: String,
    pub(super) kind: ColumnType,
    /// The column of the sheet, unless it holds the ids.
    column: Option<usize>,
}

impl Field {
    pub(super) fn is_id(&self) -> bool {
        self.column.is_none()
    }

    /// Its value for a feature with this row and this id. It is null or of the field's type.
    pub(super) fn value<'a>(&self, row: &'a [Cell], id: &'a Value) -> Cow<'a, Value> {
        match (self.column, id) {
            (Some(column), _) => Cow::Borrowed(value_in(row, column)),
            (None, Value::Null | Value::Text(_)) => Cow::Borrowed(id),
            (None, _) if self.kind == ColumnType::Text => Cow::Owned(id.to_string().into()),
            (None, _) => Cow::Borrowed(id),
        }
    }
}

/// Whether the ids say more than a GeoPackage's keys do when they count its rows from 1.
#[cfg(any(feature = "flatgeobuf", feature = "geoparquet"))]
pub(super) fn has_telling_ids<N: FileNumber>(sheet: &Sheet<'_, N>) -> bool {
    let counts_rows = || (0..sheet.len()).all(|at| *sheet.id(at) == Value::Int(at as i64 + 1));
    sheet.has_ids() && !(sheet.id_name() == Some("fid") && counts_rows())
}

/// Hands out names, each once.
pub(super) struct Names {
    taken: HashSet<String>,
    /// Whether two names must differ in more than the case of ASCII letters, as in SQL.
    ignores_case: bool,
}

impl Names {
    pub(super) fn new(ignores_case: bool) -> Self {
        Self { taken: HashSet::new(), ignores_case }
    }

    fn try_take(&mut self, name: &str) -> bool {
        let key = if self.ignores_case { name.to_ascii_lowercase() } else { name.into() };
        !name.is_empty() && !name.contains('\0') && self.taken.insert(key)
    }

    /// This name, or one like it if it is taken or not fit to be a name.
    pub(super) fn take(&mut self, wanted: &str) -> String {
        let stem = if wanted.is_empty() { "field".into() } else { wanted.replace('\0', "_") };
        let (mut name, mut suffix) = (stem.clone(), 0);
        while !self.try_take(&name) {
            suffix += 1;
            name = format!("{stem}_{suffix}");
        }
        name
    }

    /// A field for each column, after one for the ids if they are wanted. The columns have first choice of names.
    pub(super) fn fields<N: FileNumber>(&mut self, sheet: &Sheet<'_, N>, with_ids: bool) -> Vec<Field> {
        let keeps_name: Vec<_> = sheet.columns().iter().map(|column| self.try_take(column.name())).collect();
        let mut fields = Vec::new();
        for (number, (column, keeps_name)) in sheet.columns().iter().zip(keeps_name).enumerate() {
            let name = if keeps_name { column.name().into() } else { self.take(column.name()) };
            if !keeps_name {
                let old = column.name().escape_debug();
                sheet.warn(WarningKind::Changed, format!("the column '{old}' is written as '{name}'"));
            }
            fields.push(Field { name, kind: column.kind(), column: Some(number) });
        }
        if with_ids {
            let are_integers = (0..sheet.len()).all(|at| matches!(sheet.id(at), Value::Null | Value::Int(_)));
            let kind = if are_integers { ColumnType::Int64 } else { ColumnType::Text };
            fields.insert(0, Field { name: self.take(sheet.id_name().unwrap_or("id")), kind, column: None });
        }
        fields
    }
}
