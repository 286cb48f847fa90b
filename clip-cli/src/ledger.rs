//! How the rows of a result get their columns. It is drawn up before the work, so a wrong name fails at once.

use std::borrow::Cow;

use clip_io::{Geometry, GeometryType, Layer, Table};
use polysweep::layers::How;

use crate::args::Command;
use crate::columns::{Grouping, Join};
use crate::failure::Failure;
use crate::operands::Layout;
use crate::records::Records;

pub(crate) enum Ledger {
    /// Each feature of the first layer keeps its row.
    Kept,
    /// A row has the columns of the features that it is a piece of. An empty one is left out.
    Pieces(Join),
    Groups(Table),
}

/// The rows of a result, ready to be written.
pub(crate) struct Entries<'a, S> {
    pub(crate) table: Cow<'a, Table>,
    pub(crate) geometries: Vec<Geometry<'a, S>>,
}

impl Ledger {
    /// Also notes in `layout` what the task must know of the columns.
    pub(crate) fn new<N>(
        command: &Command,
        layers: &[Layer<N>],
        layout: &mut Layout,
    ) -> Result<Self, Failure> {
        Ok(match command {
            Command::Overlay(overlay) => {
                let sides = if How::from(overlay.how) == How::Difference { &layers[..1] } else { layers };
                Self::Pieces(Join::new(sides, &overlay.apportion)?)
            }
            Command::Dissolve(dissolve) => {
                let Grouping { group_of_feature, table } =
                    Grouping::new(&layers[0], &dissolve.by, &dissolve.agg)?;
                layout.group_of_feature = group_of_feature;
                Self::Groups(table)
            }
            Command::Clip { keep_empty: false, .. } => Self::Pieces(Join::new(&layers[..1], &[])?),
            _ => Self::Kept,
        })
    }

    /// A table with the result's columns.
    pub(crate) fn heading<'a, N>(&'a self, layers: &'a [Layer<N>]) -> Cow<'a, Table> {
        match self {
            Self::Kept => Cow::Borrowed(layers[0].table()),
            Self::Pieces(join) => Cow::Owned(join.empty_table(layers)),
            Self::Groups(table) => Cow::Borrowed(table),
        }
    }

    pub(crate) fn entries<'a, N, S>(
        &'a self,
        layers: &'a [Layer<N>],
        records: &'a Records<S>,
    ) -> Entries<'a, S> {
        let (mut table, rows) = (self.heading(layers), 0..records.len());
        let geometries = match self {
            Self::Kept => layers[0]
                .features()
                .map(|feature| records.geometry(feature.index(), feature.geometry().kind()))
                .collect(),
            Self::Groups(_) => rows.map(|row| records.geometry(row, Some(GeometryType::Polygon))).collect(),
            Self::Pieces(join) => {
                let mut geometries = Vec::with_capacity(rows.len());
                for (row, geometry) in rows.map(|row| (row, records.geometry(row, None))) {
                    if !geometry.is_empty() {
                        let origin = |layer: usize| {
                            records.origins.as_ref().map_or(Some((row, 1.0)), |lists| lists[layer][row])
                        };
                        join.push_row(table.to_mut(), layers, origin);
                        geometries.push(geometry);
                    }
                }
                geometries
            }
        };
        Entries { table, geometries }
    }
}
