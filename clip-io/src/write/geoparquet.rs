//! GeoParquet 1.1, with geometry as WKB and pages in snappy: what every reader of it takes.

use std::io::{self, Write};
use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::writer::{ColumnWriter, ColumnWriterImpl};
use parquet::data_type::{ByteArray, DataType};
use parquet::errors::ParquetError;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::{ColumnPath, Type};
use serde_json::json;

use super::fields::{Field, free_name};
use super::flat::Flat;
use super::save::unfit;
use super::sheet::Sheet;
use super::wkb;
use crate::crs::Crs;
use crate::geometry::box_around;
use crate::marks::ID_KEY;
use crate::number::FileNumber;
use crate::table::{ColumnType, Value};
use crate::warning::WarningKind;

/// A row group ends with this many rows, or once its geometry has this many bytes.
const GROUP_ROWS: usize = 1 << 16;
const GROUP_BYTES: usize = 64 << 20;

/// The size of a page is an `i32`.
const MAX_GROUP_BYTES: usize = 1 << 30;

pub(super) fn write<N: FileNumber>(sheet: &Sheet<'_, N>, out: &mut dyn Write) -> io::Result<()> {
    let flat = Flat::new(sheet);
    let fields = Field::all_of(&flat, str::to_owned);
    let geometry_name = free_name("geometry", &fields);
    let columns: Vec<_> =
        (0..).zip(fields).map(|(number, field)| Column::new(field, number, &flat)).collect();
    let mut writer = start(&columns, &geometry_name)?;
    let mut next = 0;
    while next < sheet.len() {
        sheet.check_cancelled()?;
        next = write_group(&flat, next, &columns, &mut writer)?;
        // The crate wants a stream that can be sent to another thread, so it gets a buffer.
        out.write_all(&std::mem::take(writer.inner_mut()))?;
    }
    writer.append_key_value_metadata(KeyValue::new("geo".into(), geo_metadata(sheet, &geometry_name)));
    if let Some(ids) = columns.iter().find(|column| column.field.is_id) {
        writer.append_key_value_metadata(KeyValue::new(ID_KEY.into(), ids.field.name.clone()));
    }
    out.write_all(&writer.into_inner()?)?;
    out.flush()
}

/// A field, and how it is stored.
struct Column {
    field: Field,
    physical: Physical,
    logical: Option<LogicalType>,
    /// The nanoseconds in the unit of its times.
    unit: i64,
}

impl Column {
    fn new<N: FileNumber>(field: Field, number: usize, flat: &Flat<'_, N>) -> Self {
        let (physical, logical) = match field.kind {
            ColumnType::Bool => (Physical::BOOLEAN, None),
            ColumnType::Int16 => (Physical::INT32, Some(LogicalType::integer(16, true))),
            ColumnType::Int32 => (Physical::INT32, None),
            ColumnType::Int64 => (Physical::INT64, None),
            ColumnType::Float32 => (Physical::FLOAT, None),
            ColumnType::Float64 => (Physical::DOUBLE, None),
            ColumnType::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
            ColumnType::Date => (Physical::INT32, Some(LogicalType::Date)),
            ColumnType::Binary => (Physical::BYTE_ARRAY, None),
            ColumnType::Json => (Physical::BYTE_ARRAY, Some(LogicalType::Json)),
            ColumnType::Time | ColumnType::DateTime => return Self::of_times(field, number, flat),
        };
        Self { field, physical, logical, unit: 1 }
    }

    /// Parquet has one unit for a column, and its moments are all in UTC or all on a local clock.
    fn of_times<N: FileNumber>(field: Field, number: usize, flat: &Flat<'_, N>) -> Self {
        let (sheet, mut times, mut offsets) = (flat.sheet, Vec::new(), Vec::new());
        for at in 0..sheet.len() {
            let row = sheet.row(at);
            let value = flat.value(at, &row, number);
            times.extend(nanoseconds(value));
            if let Value::DateTime(moment) = *value {
                offsets.push(moment.offset());
            }
        }
        let is_fine = times.iter().any(|time| time % 1000 != 0);
        let (unit, unit_name) = if is_fine { (1, TimeUnit::NANOS) } else { (1000, TimeUnit::MICROS) };
        let is_utc = offsets.iter().any(Option::is_some);
        let fits = times.iter().all(|time| i64::try_from(time / i128::from(unit)).is_ok());
        let warn = |text| sheet.warn(WarningKind::Changed, format!("the column '{}' {text}", field.name));
        if !fits || (is_utc && offsets.contains(&None)) {
            warn("is written as text, since no one type of Parquet holds all its times");
            return Self { field, physical: Physical::BYTE_ARRAY, logical: Some(LogicalType::String), unit };
        }
        if offsets.iter().flatten().any(|&offset| offset != 0) {
            warn("is written in UTC, since Parquet has no offsets");
        }
        let logical = match field.kind {
            ColumnType::Time => LogicalType::time(false, unit_name),
            _ => LogicalType::timestamp(is_utc, unit_name),
        };
        Self { field, physical: Physical::INT64, logical: Some(logical), unit }
    }

    fn integer(&self, value: &Value) -> Option<i64> {
        match value {
            Value::Int(whole) => Some(*whole),
            Value::Date(date) => Some(date.days().into()),
            _ => nanoseconds(value).map(|time| (time / i128::from(self.unit)) as i64),
        }
    }

    fn write(&self, values: &[&Value], writer: &mut ColumnWriter<'_>) -> Result<(), ParquetError> {
        let values = values.iter().copied();
        match writer {
            ColumnWriter::BoolColumnWriter(writer) => {
                put(writer, values.map(|value| (!value.is_null()).then(|| *value == Value::Bool(true))))
            }
            ColumnWriter::Int32ColumnWriter(writer) => {
                put(writer, values.map(|value| self.integer(value).map(|whole| whole as i32)))
            }
            ColumnWriter::Int64ColumnWriter(writer) => put(writer, values.map(|value| self.integer(value))),
            ColumnWriter::FloatColumnWriter(writer) => {
                put(writer, values.map(|value| value.as_f64().map(|number| number as f32)))
            }
            ColumnWriter::DoubleColumnWriter(writer) => put(writer, values.map(Value::as_f64)),
            ColumnWriter::ByteArrayColumnWriter(writer) => put(writer, values.map(byte_array)),
            _ => Err(ParquetError::General("no column is stored so".into())),
        }
    }
}

fn nanoseconds(value: &Value) -> Option<i128> {
    match value {
        Value::Time(time) => Some(time.nanoseconds().into()),
        Value::DateTime(moment) => Some(moment.nanoseconds()),
        _ => None,
    }
}

fn byte_array(value: &Value) -> Option<ByteArray> {
    Some(match value {
        Value::Null => return None,
        Value::Binary(bytes) => bytes.to_vec().into(),
        Value::Text(text) | Value::Json(text) => text.as_bytes().to_vec().into(),
        other => other.to_string().into_bytes().into(),
    })
}

fn put<T: DataType>(
    writer: &mut ColumnWriterImpl<'_, T>,
    values: impl Iterator<Item = Option<T::T>>,
) -> Result<(), ParquetError> {
    let mut is_present = Vec::new();
    let values: Vec<_> = values.inspect(|value| is_present.push(value.is_some().into())).flatten().collect();
    writer.write_batch(&values, Some(&is_present), None).map(drop)
}

fn start(columns: &[Column], geometry_name: &str) -> Result<SerializedFileWriter<Vec<u8>>, ParquetError> {
    let leaves = columns.iter().map(|column| (&*column.field.name, column.physical, column.logical.clone()));
    let leaves =
        leaves.chain([(geometry_name, Physical::BYTE_ARRAY, None)]).map(|(name, physical, logical)| {
            let leaf = Type::primitive_type_builder(name, physical).with_logical_type(logical);
            leaf.with_repetition(Repetition::OPTIONAL).build().map(Arc::new)
        });
    let schema = Type::group_type_builder("schema").with_fields(leaves.collect::<Result<_, _>>()?).build()?;
    let geometry = ColumnPath::new(vec![geometry_name.into()]);
    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_column_statistics_enabled(geometry.clone(), EnabledStatistics::None)
        .set_column_dictionary_enabled(geometry, false);
    SerializedFileWriter::new(Vec::new(), schema.into(), properties.build().into())
}

/// Writes the row group that starts with the feature `first`, and gives the feature that follows it.
fn write_group<N: FileNumber>(
    flat: &Flat<'_, N>,
    first: usize,
    columns: &[Column],
    writer: &mut SerializedFileWriter<Vec<u8>>,
) -> io::Result<usize> {
    let sheet = flat.sheet;
    let (mut blobs, mut rows, mut spans) = (Vec::new(), Vec::new(), Vec::new());
    for at in (first..sheet.len()).take(GROUP_ROWS) {
        let (geometry, start) = (sheet.geometry(at), blobs.len());
        if start >= GROUP_BYTES {
            break;
        } else if geometry.kind().is_some() {
            wkb::encode(&geometry, &mut blobs)?;
        }
        spans.push(start..blobs.len());
        rows.push((at, sheet.row(at)));
    }
    if blobs.len() > MAX_GROUP_BYTES {
        return Err(unfit("a geometry of GeoParquet holds 1 GiB at most"));
    }
    let (blobs, mut group, mut columns) =
        (Bytes::from(blobs), writer.next_row_group()?, columns.iter().enumerate());
    while let Some(mut chunk) = group.next_column()? {
        if let Some((number, column)) = columns.next() {
            let values: Vec<_> = rows.iter().map(|(at, row)| flat.value(*at, row, number)).collect();
            column.write(&values, chunk.untyped())?;
        } else if let ColumnWriter::ByteArrayColumnWriter(writer) = chunk.untyped() {
            put(
                writer,
                spans.iter().map(|span| (!span.is_empty()).then(|| blobs.slice(span.clone()).into())),
            )?;
        }
        chunk.close()?;
    }
    group.close()?;
    Ok(first + rows.len())
}

fn geo_metadata<N: FileNumber>(sheet: &Sheet<'_, N>, name: &str) -> String {
    let types: Vec<_> = sheet.geometry_types().into_iter().map(|kind| kind.name()).collect();
    let mut column = json!({"encoding": "WKB", "geometry_types": types});
    if let Some(bounds) = (0..sheet.len()).filter_map(|at| sheet.geometry(at).bounds()).reduce(box_around) {
        column["bbox"] = json!(bounds);
    }
    // Null says that the system is unknown. With no `crs` at all, it is longitude and latitude.
    match sheet.spelled_crs(Crs::to_projjson).and_then(|json| serde_json::from_str(&json).ok()) {
        Some(projjson) => column["crs"] = projjson,
        None if sheet.crs().is_some_and(|crs| crs.epsg() == Some(4326)) => {}
        None => {
            sheet.warn_of_lost_crs("GeoParquet");
            column["crs"] = json!(null);
        }
    }
    json!({"version": "1.1.0", "primary_column": name, "columns": {name: column}}).to_string()
}
