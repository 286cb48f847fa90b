//! GeoParquet 1.1, with geometry as WKB and pages in snappy: what every reader of it takes.
//!
//! ```text
//! column ─► for each row group:  leaf ─► stored ─► the crate's pages, or categories ─► notes
//! ```

mod categories;
mod column;
mod group;
mod leaf;
mod notes;
mod stored;

use std::io::{self, Write};
use std::sync::Arc;

use parquet::basic::{Compression, Type as Physical};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::{ColumnPath, Type};

use self::column::{FormerType, SeenValues, TypedColumn};
use self::group::{NumberedColumn, RowGroup};
use self::notes::SeenGeometry;
use super::fields::{NamedColumn, free_name};
use super::flat::Flat;
use super::sheet::Sheet;
use crate::declared::{ARROW_KEY, ColumnOrigin, DataFrame, GEO_KEY, Meaning, PANDAS_KEY, UNNAMED_INDEX};
use crate::marks::ID_KEY;
use crate::number::FileNumber;
use crate::table::Column;
use crate::warning::WarningKind;

pub(super) fn write<N: FileNumber>(sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let first_frame = || sheet.columns().iter().find_map(|column| Some(&column.origin.get()?.frame));
    let frame = sheet.table().and_then(|table| table.frame.get()).or_else(first_frame);
    let index_ids = frame.and_then(|frame| ids_as_index(sheet, frame));
    let ids_are_index = index_ids.is_some();
    let ids =
        index_ids.map_or_else(|| Flat::id_column(sheet), |column| sheet.column_for_ids(column).map(Some))?;
    let flat = Flat::with(sheet, ids, was_json)?;
    let fields = NamedColumn::all_of(&flat, str::to_owned);
    let geometry_name = free_name(frame.map_or("geometry", |frame| &frame.geometry), &fields);
    let mut placed = columns(&flat, &fields)?;
    let index = frame.map_or(&[][..], |frame| index_of(frame, &flat, &placed));

    // The geometry has the place that it had, and pandas has its index last.
    let follows = |column: &Column| column.origin.get().is_some_and(|origin| origin.follows_geometry);
    let place = flat.columns().skip(ids_are_index.into()).take_while(|column| !follows(column)).count();
    placed.rotate_left(ids_are_index.into());
    placed.insert(place, (None, TypedColumn::plain(&geometry_name, Physical::BYTE_ARRAY, None)?));

    let columns: Vec<_> = placed.iter().map(|(_, column)| column).collect();
    let mut writer = start(&columns, &geometry_name)?;
    let (mut group, mut seen, mut left) = (RowGroup::default(), SeenGeometry::default(), sheet.len());
    sheet.for_each_feature(&mut |id, row, geometry| {
        seen.add(geometry);
        group.push(id, row, geometry)?;
        left -= 1;
        if group.is_full() || left == 0 {
            std::mem::take(&mut group).write(&flat, &placed, &mut writer)?;
            // The crate wants a stream that can be sent to another thread, so it gets a buffer.
            out.write_all(&std::mem::take(writer.inner_mut()))?;
        }
        Ok(())
    })?;
    let mut notes = vec![(GEO_KEY, notes::geo(sheet, &geometry_name, &columns, &seen))];
    let ids = fields.iter().find(|field| field.is_id && !ids_are_index);
    notes.extend(ids.map(|ids| (ID_KEY, ids.name.clone())));
    notes.extend(notes::pandas(&columns, index).map(|note| (PANDAS_KEY, note)));
    notes.extend(notes::arrow(&columns, &notes).map(|note| (ARROW_KEY, note)));
    notes
        .into_iter()
        .for_each(|(key, note)| writer.append_key_value_metadata(KeyValue::new(key.into(), note)));
    out.write_all(&writer.into_inner()?)?;
    out.flush()
}

/// Whether it was declared as JSON, so that its strings have always had their quotes.
fn was_json(column: &Column) -> bool {
    let node = column.origin.get().map(|origin| &origin.declared.node);
    node.is_some_and(|node| node.is_primitive() && Meaning::of(node) == Meaning::Json)
}

/// The column of ids, if they were pandas' index and can be so again.
fn ids_as_index<N: FileNumber>(sheet: &Sheet<'_, N>, frame: &Arc<DataFrame>) -> Option<Column> {
    let is_free = sheet.columns().iter().all(|column| column.name() != UNNAMED_INDEX);
    let declared = frame.ids.clone().filter(|_| is_free && sheet.has_ids() && sheet.id_name().is_none())?;
    let mut column = Column::new(UNNAMED_INDEX, Meaning::of(&declared.node).column_type());
    column.origin.set(ColumnOrigin { declared, follows_geometry: true, frame: frame.clone() });
    Some(column)
}

/// The names of the columns that are pandas' index. It stays one only if it is whole, and no other file has joined.
fn index_of<'a, N: FileNumber>(
    frame: &'a Arc<DataFrame>,
    flat: &Flat<'_, N>,
    placed: &[NumberedColumn],
) -> &'a [String] {
    let mut origins = flat.columns().filter_map(|column| column.origin.get());
    let is_kept = |name: &String| {
        placed.iter().any(|(_, column)| column.field.name == *name && column.declared.pandas.is_some())
    };
    let stays = origins.all(|origin| Arc::ptr_eq(&origin.frame, frame)) && frame.index.iter().all(is_kept);
    if stays { &frame.index } else { &[] }
}

/// Chooses the types. It goes through the rows at most twice, whatever the number of columns.
fn columns<N: FileNumber>(flat: &Flat<'_, N>, fields: &[NamedColumn]) -> io::Result<Vec<NumberedColumn>> {
    let columns = || flat.columns().zip(fields).enumerate();
    let watched = columns().filter(|(_, (column, field))| SeenValues::matter(column, field.kind));
    let (watched, mut seen) =
        (Vec::from_iter(watched.map(|(at, _)| at)), vec![SeenValues::default(); fields.len()]);
    if !watched.is_empty() {
        flat.sheet
            .for_each_row(|id, row| watched.iter().for_each(|&at| seen[at].add(&flat.value(id, row, at))))?;
    }
    let mut former = Vec::from_iter(columns().map(|(at, (column, field))| {
        FormerType::new(&column.origin.get()?.declared, &field.name, field.kind, seen[at])
    }));
    if former.iter().any(Option::is_some) {
        flat.sheet.for_each_row(|id, row| {
            for (at, former) in former.iter_mut().enumerate() {
                former.take_if(|former| !former.admits(&flat.value(id, row, at)));
            }
        })?;
    }
    let typed = |(at, (column, NamedColumn { name, kind, .. })): (usize, (&Column, &NamedColumn))| {
        let warn = |text: &str| flat.sheet.warn(WarningKind::Changed, format!("the column '{name}' {text}"));
        if let Some(former) = former[at].take() {
            return Ok((Some(at), former.typed));
        } else if column.origin.get().is_some() {
            warn("cannot be written in the type that it had in Parquet, so it gets another");
        }
        Ok((Some(at), TypedColumn::of_kind(name, *kind, seen[at], warn)?))
    };
    columns().map(typed).collect()
}

fn start(
    columns: &[&TypedColumn],
    geometry_name: &str,
) -> Result<SerializedFileWriter<Vec<u8>>, ParquetError> {
    let nodes = columns.iter().map(|column| column.declared.node.clone());
    let schema = Type::group_type_builder("schema").with_fields(nodes.collect()).build()?;
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::Chunk);
    let is_geometry =
        |column: &&&TypedColumn| column.field.name == geometry_name || column.declared.geo.is_some();
    for column in columns.iter().filter(is_geometry) {
        let path = ColumnPath::new(vec![column.field.name.clone()]);
        properties = properties
            .set_column_statistics_enabled(path.clone(), EnabledStatistics::None)
            .set_column_dictionary_enabled(path, false);
    }
    SerializedFileWriter::new(Vec::new(), schema.into(), properties.build().into())
}
