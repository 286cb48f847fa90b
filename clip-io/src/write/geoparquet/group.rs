//! Gathers the features of one row group, and writes them column by column.

use std::io;
use std::ops::Range;

use bytes::Bytes;
use parquet::file::writer::SerializedFileWriter;

use super::categories;
use super::column::TypedColumn;
use super::leaf::LeafEntries;
use super::stored::Stored;
use crate::geometry::Geometry;
use crate::number::FileNumber;
use crate::table::{Cell, Value};
use crate::write::flat::Flat;
use crate::write::save::unfit;
use crate::write::wkb;

/// A row group ends with this many rows, or once its geometry or its cells take this many bytes.
const GROUP_ROWS: usize = 1 << 16;
const GROUP_BYTES: usize = 64 << 20;

/// Cells end no group with fewer rows, since the footer describes each column of each group.
const FEWEST_ROWS: usize = 1 << 10;

/// The size of a page is an `i32`.
const MAX_GROUP_BYTES: usize = 1 << 30;

/// A column of the file, after its number in the [`Flat`]. The geometry has none.
pub(super) type NumberedColumn = (Option<usize>, TypedColumn);

#[derive(Default)]
pub(super) struct RowGroup {
    /// Each feature's id, and its places in `cells` and in `blobs`.
    rows: Vec<(Value, Range<usize>, Range<usize>)>,
    /// Those that are not null.
    cells: Vec<Cell>,
    cell_bytes: usize,
    blobs: Vec<u8>,
}

impl RowGroup {
    pub(super) fn push<N: FileNumber>(
        &mut self,
        id: &Value,
        row: &[Cell],
        geometry: &Geometry<'_, N>,
    ) -> io::Result<()> {
        let (first_cell, first_byte) = (self.cells.len(), self.blobs.len());
        for cell in row.iter().filter(|cell| !cell.1.is_null()) {
            self.cell_bytes += size_of::<Cell>() + cell.1.held_bytes();
            self.cells.push(cell.clone());
        }
        if geometry.kind().is_some() {
            wkb::encode(geometry, [true, false], &mut self.blobs)?;
        }
        self.rows.push((id.clone(), first_cell..self.cells.len(), first_byte..self.blobs.len()));
        Ok(())
    }

    pub(super) fn is_full(&self) -> bool {
        self.rows.len() == GROUP_ROWS
            || self.blobs.len() >= GROUP_BYTES
            || (self.cell_bytes >= GROUP_BYTES && self.rows.len() >= FEWEST_ROWS)
    }

    pub(super) fn write<N: FileNumber>(
        self,
        flat: &Flat<'_, N>,
        columns: &[NumberedColumn],
        writer: &mut SerializedFileWriter<Vec<u8>>,
    ) -> io::Result<()> {
        let Self { rows, cells, blobs, .. } = self;
        if blobs.len() > MAX_GROUP_BYTES {
            return Err(unfit("a geometry of GeoParquet holds 1 GiB at most"));
        }
        let is_first = writer.flushed_row_groups().is_empty();
        let mut descriptions = writer.schema_descr().columns().to_vec().into_iter();
        let (blobs, mut group) = (Bytes::from(blobs), writer.next_row_group()?);
        for (number, TypedColumn { declared, field }) in columns {
            let mut leaves = LeafEntries::all_of(&declared.node);
            if let Some(number) = *number {
                let put = rows.iter().try_for_each(|(id, row, _)| {
                    field.put(&flat.value(id, &cells[row.clone()], number), &mut leaves)
                });
                put.ok_or_else(|| {
                    unfit(format!("a value is not of the type of its column '{}'", field.name))
                })?;
            } else {
                for (.., span) in &rows {
                    let blob = (!span.is_empty()).then(|| Stored::Bytes(blobs.slice(span.clone())));
                    leaves[0].push(blob.is_some().into(), 0, blob);
                }
            }
            for ((leaf, categories), description) in
                leaves.iter().zip(&declared.categories).zip(&mut descriptions)
            {
                if let Some(all) = categories {
                    // Readers unite the categories of all groups, so a long list is not repeated.
                    let listed = if is_first || all.len() <= GROUP_ROWS { &all[..] } else { &[] };
                    let (pages, description) = categories::chunk(leaf, listed, description)?;
                    group.append_column(&pages, description)?;
                } else if let Some(mut chunk) = group.next_column()? {
                    leaf.write(chunk.untyped())?;
                    chunk.close()?;
                }
            }
        }
        group.close()?;
        Ok(())
    }
}
