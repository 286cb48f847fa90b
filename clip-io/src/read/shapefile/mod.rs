//! Shapefiles: the `.shp`, with the `.shx`, `.dbf`, `.cpg` and `.prj` that lie beside it.

mod dbf;
mod rings;

use std::io::{self, Cursor};
use std::path::Path;

use encoding_rs::Encoding;
use shapefile::record::traits::{HasM, HasXY};
use shapefile::{NO_DATA, Shape, ShapeReader};

use self::dbf::DbfTable;
use self::rings::PointList;
use super::builder::Builder;
use super::fault::Fault;
use super::text;
use crate::crs::Crs;
use crate::error::{ErrorKind, FilePlace};
use crate::number::FileNumber;
use crate::warning::WarningKind;

pub(super) const MAGIC: [u8; 4] = 9994_u32.to_be_bytes();

pub(super) fn read<N: FileNumber>(
    bytes: &[u8],
    path: Option<&Path>,
    encoding: Option<&'static Encoding>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let words = |extension| beside(path, extension)?.map(|bytes| text::decode(bytes, encoding)).transpose();
    let definition = words("prj")?.filter(|(text, _)| !text.trim().is_empty());
    builder.set_crs(definition.map(|(text, _)| Crs::from_name(&text)));
    builder.may_be_empty();
    let declared = words("cpg")?.and_then(|(label, _)| dbf::encoding_named(&label));
    let dbf = beside(path, "dbf")?;
    let mut table = dbf.as_deref().map(|bytes| DbfTable::new(bytes, encoding.or(declared))).transpose()?;
    if table.is_none() && builder.wants_properties() {
        builder.warn(WarningKind::Missing, "has no .dbf beside it, so its features have no properties");
    }

    // An edited file keeps its order in the index, and may have dead space between its records.
    let index = beside(path, "shx")?;
    let mut reader = match &index {
        Some(index) => ShapeReader::with_shx(Cursor::new(bytes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(bytes)),
    }
    .map_err(|error| fault(&error).within(FilePlace::Header))?;
    let records: Box<dyn Iterator<Item = _>> = match index {
        Some(_) => Box::new((0..).map_while(|number| reader.read_nth_shape(number))),
        None => Box::new(reader.iter_shapes()),
    };
    let mut count = 0;
    for shape in records {
        let row = table.as_ref().map(|table| table.row(count)).transpose()?;
        count += 1;
        if row.is_some_and(dbf::is_deleted) {
            continue;
        }
        builder.begin_feature();
        let read = shape.map_err(|error| fault(&error)).and_then(|shape| record(&shape, builder));
        read.map_err(|fault| fault.within(FilePlace::Record(count)))?;
        if let Some((table, row)) = table.as_mut().zip(row) {
            builder.set_fields(table.fields(row));
        }
    }
    table.map_or(Ok(()), |table| table.finish(count, builder))
}

/// The file of the same name with another extension, if there is one.
fn beside(path: Option<&Path>, extension: &str) -> Result<Option<Vec<u8>>, Fault> {
    let Some(path) = path else { return Ok(None) };
    for extension in [extension.to_owned(), extension.to_ascii_uppercase()] {
        match std::fs::read(path.with_extension(&extension)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => {
                return Err(
                    Fault::new(format!("its .{extension}: {error}")).of_kind(ErrorKind::Io(error.kind()))
                );
            }
            Ok(bytes) => return Ok(Some(bytes)),
        }
    }
    Ok(None)
}

fn fault(error: &shapefile::Error) -> Fault {
    match error {
        shapefile::Error::IoError(_) => Fault::new("the file ends too early"),
        other => Fault::new(other),
    }
}

fn record<N: FileNumber>(shape: &Shape, builder: &mut Builder<N>) -> Result<(), Fault> {
    match shape {
        Shape::NullShape => builder.no_geometry(),
        Shape::Point(_) | Shape::PointM(_) | Shape::PointZ(_) => builder.skip_points(1),
        Shape::Multipoint(shape) => builder.skip_points(shape.points().len()),
        Shape::MultipointM(shape) => builder.skip_points(shape.points().len()),
        Shape::MultipointZ(shape) => builder.skip_points(shape.points().len()),
        Shape::Polyline(shape) => lines(&plane(shape.parts()), builder)?,
        Shape::PolylineM(shape) => lines(&measured(shape.parts(), false, builder), builder)?,
        Shape::PolylineZ(shape) => lines(&measured(shape.parts(), true, builder), builder)?,
        Shape::Polygon(shape) => polygons(&plane(shape.rings()), builder)?,
        Shape::PolygonM(shape) => polygons(&measured(shape.rings(), false, builder), builder)?,
        Shape::PolygonZ(shape) => polygons(&measured(shape.rings(), true, builder), builder)?,
        Shape::Multipatch(_) => {
            return Err(Fault::new("multipatches are not read; `ogr2ogr -nlt MULTIPOLYGON` converts them"));
        }
    }
    Ok(())
}

fn plane<P: HasXY>(parts: &[impl AsRef<[P]>]) -> Vec<PointList> {
    parts.iter().map(|part| part.as_ref().iter().map(|point| [point.x(), point.y()]).collect()).collect()
}

/// [`plane`] for points that have more, which is counted as dropped.
fn measured<P: HasXY + HasM, N: FileNumber>(
    parts: &[impl AsRef<[P]>],
    has_z: bool,
    builder: &mut Builder<N>,
) -> Vec<PointList> {
    parts.iter().flat_map(AsRef::as_ref).for_each(|point| builder.drop_extras(1, has_z, point.m() > NO_DATA));
    plane(parts)
}

fn lines<N: FileNumber>(parts: &[PointList], builder: &mut Builder<N>) -> Result<(), Fault> {
    for part in parts {
        part.iter().try_for_each(|&point| builder.push_f64(point))?;
        builder.end_line();
    }
    Ok(())
}

fn polygons<N: FileNumber>(parts: &[PointList], builder: &mut Builder<N>) -> Result<(), Fault> {
    for polygon in rings::polygons(parts).map_err(Fault::new)? {
        for ring in polygon {
            parts[ring].iter().try_for_each(|&point| builder.push_f64(point))?;
            builder.end_ring();
        }
        builder.end_polygon();
    }
    Ok(())
}
