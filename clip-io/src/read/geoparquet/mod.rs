//! GeoParquet. The `parquet` crate decodes the stored columns, and the rows are put together here.
//!
//! ```text
//! footer ─► metadata ─► for each row group:  pages ─► leaf ─► field ─► meaning    a cell
//!                                                                  └─► geometry   the geometry
//! ```

mod field;
mod footer;
mod geometry;
mod leaf;
mod library;
mod meaning;
mod metadata;
mod pages;
mod varint;

use bytes::Bytes;
use parquet::file::metadata::{ColumnChunkMetaData, RowGroupMetaData};

use self::field::Field;
use self::geometry::Encoding;
use self::leaf::Leaf;
use self::metadata::{Metadata, Numbering, PANDAS_INDEX};
use super::allowance::{Allowance, FEATURE_COST};
use super::builder::Builder;
use super::fault::Fault;
use crate::error::FilePlace;
use crate::number::FileNumber;
use crate::table::ColumnType;
use crate::warning::WarningKind;

/// The most stored columns that are read side by side. Each has buffers of its own.
const MAX_LEAVES: usize = 20_000;

/// A column of the table that is read.
struct Wanted {
    field: Field,
    /// The number of its first leaf among all of the file.
    first_leaf: usize,
    purpose: Purpose,
}

#[derive(Clone, Copy)]
enum Purpose {
    Geometry(Encoding),
    Id,
    /// With its number in the layer.
    Property(usize),
}

/// `column` names the column of geometry, if it is not the file's first choice.
pub(super) fn read<N: FileNumber>(
    bytes: Vec<u8>,
    column: Option<&str>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let file = Bytes::from(bytes);
    let footer = footer::read(&file)?;
    let metadata = Metadata::read(footer.file_metadata(), column)?;
    builder.set_crs(metadata.crs.clone());
    builder.may_be_empty();
    if metadata.has_curved_edges {
        builder.warn(WarningKind::LeftOut, "its edges follow the globe, and are read as straight lines");
    }
    let fields = footer.file_metadata().schema().get_fields().iter().filter_map(|node| Field::column(node));
    let wanted = choose(fields, &metadata, builder)?;
    let numbering = metadata.numbering.as_ref().map(|range| {
        let column = range.name.as_ref().map(|name| builder.add_column(name, ColumnType::Int64));
        (column.map_or(Purpose::Id, Purpose::Property), range)
    });
    let allowance = Allowance::for_file_of(file.len() as u64);
    let costs = footer.row_groups().iter().map(|group| declared_cost(group, &wanted));
    allowance.check(costs.fold(0, u64::saturating_add))?;
    footer
        .row_groups()
        .iter()
        .try_for_each(|group| read_rows(&file, group, &wanted, numbering, &allowance, builder))
}

fn choose<N: FileNumber>(
    fields: impl Iterator<Item = Field>,
    metadata: &Metadata,
    builder: &mut Builder<N>,
) -> Result<Vec<Wanted>, Fault> {
    let (mut wanted, mut leaf_count, mut has_geometry) = (Vec::new(), 0, false);
    for field in fields {
        let (first_leaf, kind) = (leaf_count, field.column_type());
        leaf_count += field.leaves.len();
        let purpose = if field.name == metadata.geometry && !std::mem::replace(&mut has_geometry, true) {
            Purpose::Geometry(metadata.encoding)
        } else if !builder.wants_properties() || metadata.boxes.contains(&field.name) {
            continue;
        } else if field.name == metadata.id
            && (field.name != PANDAS_INDEX || kind.is_integer() || kind == ColumnType::Text)
        {
            if field.name != PANDAS_INDEX {
                builder.set_id_name(&field.name);
            }
            Purpose::Id
        } else {
            Purpose::Property(builder.add_column(&field.name, kind))
        };
        wanted.push(Wanted { field, first_leaf, purpose });
    }
    if wanted.iter().map(|column| column.field.leaves.len()).sum::<usize>() > MAX_LEAVES {
        return Err(Fault::new(format!("has more than {MAX_LEAVES} columns, which is the limit")));
    }
    if has_geometry { Ok(wanted) } else { Err(Fault::damaged("its column of geometry stores nothing")) }
}

impl Wanted {
    fn chunks<'a>(&self, group: &'a RowGroupMetaData) -> impl Iterator<Item = &'a ColumnChunkMetaData> {
        group.columns().iter().skip(self.first_leaf).take(self.field.leaves.len())
    }

    fn open(
        &self,
        file: &Bytes,
        group: &RowGroupMetaData,
        allowance: &Allowance,
    ) -> Result<Vec<Leaf>, Fault> {
        let leaves: Vec<_> =
            self.chunks(group).map(|chunk| Leaf::new(file, chunk, allowance)).collect::<Result<_, _>>()?;
        if leaves.len() == self.field.leaves.len() { Ok(leaves) } else { Err(leaf::out_of_step()) }
    }

    fn blame(&self, fault: Fault, feature: usize) -> Fault {
        fault.about(&format!("column '{}'", self.field.name)).within(FilePlace::Feature(feature))
    }
}

/// What a row group will cost if the footer is true, so that too much is refused before any work.
fn declared_cost(group: &RowGroupMetaData, wanted: &[Wanted]) -> u64 {
    let cost = |count: i64, each: u64| count.unsigned_abs().saturating_mul(each);
    let chunks = wanted.iter().flat_map(|column| column.chunks(group));
    let costs = chunks.flat_map(|chunk| {
        [
            cost(chunk.num_values(), pages::value_cost(chunk.column_descr())),
            cost(chunk.uncompressed_size(), 1),
        ]
    });
    costs.fold(cost(group.num_rows(), FEATURE_COST), u64::saturating_add)
}

fn read_rows<N: FileNumber>(
    file: &Bytes,
    group: &RowGroupMetaData,
    wanted: &[Wanted],
    numbering: Option<(Purpose, &Numbering)>,
    allowance: &Allowance,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let (first, count) = (builder.layer.feature_count, group.num_rows().unsigned_abs());
    allowance.spend(count.saturating_mul(FEATURE_COST))?;
    let open =
        |column: &Wanted| column.open(file, group, allowance).map_err(|fault| column.blame(fault, first));
    let mut leaves: Vec<_> = wanted.iter().map(open).collect::<Result<_, _>>()?;
    let mut cells = Vec::new();
    for (feature, _) in (first..).zip(0..count) {
        builder.begin_feature()?;
        for (column, leaves) in wanted.iter().zip(&mut leaves) {
            let field = &column.field;
            let taken = leaves.iter_mut().try_for_each(Leaf::begin_row).and_then(|()| match column.purpose {
                Purpose::Geometry(encoding) => encoding.take(field, leaves, allowance, builder),
                Purpose::Id => field.take(leaves, allowance).map(|id| builder.set_id(id)),
                Purpose::Property(number) => {
                    field.take(leaves, allowance).map(|value| cells.push((number, value)))
                }
            });
            taken.map_err(|fault| column.blame(fault, feature))?;
        }
        match numbering {
            Some((Purpose::Property(number), range)) => cells.push((number, range.at(feature))),
            Some((_, range)) => builder.set_id(range.at(feature)),
            None => {}
        }
        allowance.spend_on_row(&mut cells)?;
        builder.set_row(cells.drain(..));
    }
    Ok(())
}
