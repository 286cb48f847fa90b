//! FlatGeobuf. The `flatgeobuf` crate verifies each table; the lengths and counts between and within the
//! tables are checked here, since its own reader trusts them.

use ::flatgeobuf::{
    ColumnType, Feature, Geometry, GeometryType, Header, size_prefixed_root_as_feature,
    size_prefixed_root_as_header,
};
use serde_json::Value;

use super::builder::Builder;
use super::fault::Fault;
use super::kind::{CURVED, Kind};
use crate::crs::Crs;
use crate::error::FilePlace;
use crate::number::FileNumber;

/// The signature, up to and with the major version.
pub(super) const MAGIC: &[u8] = b"fgb\x03";
const SIGNATURE_LENGTH: usize = 8;

/// A node of the index is a box and an offset.
const NODE_LENGTH: u64 = 40;

fn cut_short() -> Fault {
    Fault::new("the file ends too early")
}

fn damaged(cause: impl ToString) -> Fault {
    Fault::new(format!("is damaged: {}", cause.to_string().lines().next().unwrap_or_default()))
}

pub(super) fn read<N: FileNumber>(bytes: &[u8], builder: &mut Builder<N>) -> Result<(), Fault> {
    let mut rest = bytes.get(SIGNATURE_LENGTH..).unwrap_or_default();
    let header = size_prefixed_root_as_header(next_table(&mut rest)?);
    let header = header.map_err(|error| damaged(error).within(FilePlace::Header))?;
    builder.set_crs(crs(&header));
    builder.may_be_empty();
    index_length(&header).and_then(|length| rest.split_off(..length)).ok_or_else(cut_short)?;
    let mut count = 0;
    while !rest.is_empty() || count < header.features_count() {
        builder.begin_feature();
        next_table(&mut rest)
            .and_then(|table| size_prefixed_root_as_feature(table).map_err(damaged))
            .and_then(|table| feature(&table, &header, builder))
            .map_err(|fault| fault.within(FilePlace::Feature(count as usize)))?;
        count += 1;
    }
    Ok(())
}

/// A table, with the length that precedes it.
fn next_table<'a>(rest: &mut &'a [u8]) -> Result<&'a [u8], Fault> {
    let length = rest.first_chunk().map(|&bytes| (u32::from_le_bytes(bytes) as usize).saturating_add(4));
    length.and_then(|length| rest.split_off(..length)).ok_or_else(cut_short)
}

fn index_length(header: &Header<'_>) -> Option<usize> {
    let (mut level, fan) = (header.features_count(), u64::from(header.index_node_size()));
    let mut nodes = if fan == 0 { 0 } else { level };
    while nodes > 0 {
        level = level.div_ceil(fan.max(2));
        nodes = nodes.checked_add(level)?;
        if level == 1 {
            break;
        }
    }
    nodes.checked_mul(NODE_LENGTH)?.try_into().ok()
}

fn crs(header: &Header<'_>) -> Option<Crs> {
    let crs = header.crs()?;
    let is_epsg = crs.org().is_none_or(|authority| authority.eq_ignore_ascii_case("EPSG"));
    Crs::from_code(crs.code().into()).filter(|_| is_epsg).or_else(|| crs.wkt().map(Crs::from_name))
}

fn feature<N: FileNumber>(
    feature: &Feature<'_>,
    header: &Header<'_>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    match feature.geometry() {
        Some(table) => geometry(&table, header.geometry_type(), builder)?,
        None => builder.no_geometry(),
    }
    if let Some(columns) = feature.columns().or(header.columns()).filter(|_| builder.wants_properties()) {
        let mut rest = feature.properties().map(|properties| properties.bytes()).unwrap_or_default();
        let mut fields = Vec::new();
        while let Some(number) = take(&mut rest).map(u16::from_le_bytes).map(usize::from) {
            let column = (number < columns.len()).then(|| columns.get(number));
            let field = column.and_then(|column| Some((column.name(), value(column.type_(), &mut rest)?)));
            fields.push(field.ok_or_else(|| damaged("a property does not fit its column"))?);
        }
        let typed = |value: Value| crate::Value::from_json(&value.to_string()).into();
        builder.set_fields(fields.into_iter().map(|(name, value)| (name, typed(value))));
    }
    Ok(())
}

/// The verifier has limited how deep parts nest. `implied` is the type of a geometry that states none.
fn geometry<N: FileNumber>(
    table: &Geometry<'_>,
    implied: GeometryType,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let stated = if table.type_() == GeometryType::Unknown { implied } else { table.type_() };
    let kind = Kind::numbered(stated.0.into()).ok_or_else(|| damaged("a geometry has no known type"))?;
    if kind == Kind::Curved {
        return Err(Fault::new(CURVED));
    }
    if let Some(parts) = table.parts() {
        let implied = if kind == Kind::MultiPolygon { GeometryType::Polygon } else { GeometryType::Unknown };
        return parts.iter().try_for_each(|part| {
            if kind == Kind::Collection {
                builder.begin_member();
            }
            geometry(&part, implied, builder)
        });
    }
    let Some(values) = table.xy() else { return Ok(()) };
    let points = values.len() / 2;
    builder.drop_extras(points, table.z().is_some(), table.m().is_some());
    let ends = table.ends().filter(|ends| !ends.is_empty());
    let ends = ends.map_or_else(|| vec![points], |ends| ends.iter().map(|end| end as usize).collect());
    if !ends.is_sorted() || ends.last().map(|last| 2 * last) != Some(values.len()) {
        return Err(damaged("the parts of a geometry do not add up to its points"));
    }
    for (&start, &end) in std::iter::once(&0).chain(&ends).zip(&ends) {
        (start..end).try_for_each(|at| builder.push_f64([values.get(2 * at), values.get(2 * at + 1)]))?;
        match kind {
            Kind::Point | Kind::MultiPoint => builder.end_points(),
            Kind::Line | Kind::MultiLine => builder.end_line(),
            _ => builder.end_ring(),
        }
        // The rings of a TIN are triangles, each of its own.
        if kind != Kind::Polygon {
            builder.end_polygon();
        }
    }
    builder.end_polygon();
    Ok(())
}

fn take<const LENGTH: usize>(rest: &mut &[u8]) -> Option<[u8; LENGTH]> {
    rest.split_off(..LENGTH)?.try_into().ok()
}

fn value(kind: ColumnType, rest: &mut &[u8]) -> Option<Value> {
    Some(match kind {
        ColumnType::Bool => (take(rest)? != [0]).into(),
        ColumnType::Byte => i8::from_le_bytes(take(rest)?).into(),
        ColumnType::UByte => u8::from_le_bytes(take(rest)?).into(),
        ColumnType::Short => i16::from_le_bytes(take(rest)?).into(),
        ColumnType::UShort => u16::from_le_bytes(take(rest)?).into(),
        ColumnType::Int => i32::from_le_bytes(take(rest)?).into(),
        ColumnType::UInt => u32::from_le_bytes(take(rest)?).into(),
        ColumnType::Long => i64::from_le_bytes(take(rest)?).into(),
        ColumnType::ULong => u64::from_le_bytes(take(rest)?).into(),
        ColumnType::Float => f32::from_le_bytes(take(rest)?).to_string().parse::<f64>().ok()?.into(),
        ColumnType::Double => f64::from_le_bytes(take(rest)?).into(),
        _ => {
            let length = u32::from_le_bytes(take(rest)?) as usize;
            let bytes = rest.split_off(..length)?;
            let text = || Value::from(String::from_utf8_lossy(bytes));
            match kind {
                ColumnType::Binary => {
                    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>().into()
                }
                ColumnType::Json => serde_json::from_slice(bytes).unwrap_or_else(|_| text()),
                _ => text(),
            }
        }
    })
}
