//! How the rows of a result get their columns. It is drawn up before the work, so a wrong name fails at once.

use std::borrow::Cow;

use clip_io::{Feature, Geometry, GeometryType, Layer, Table};
use polysweep::layers::How;
use polysweep::{Region, Shape};

use crate::args::Command;
use crate::columns::{Distances, Grouping, Join};
use crate::failure::Failure;
use crate::operands::Layout;
use crate::records::Records;

/// A warning names no more features than this.
const MOST_NAMED: usize = 10;

pub(crate) enum Ledger {
    /// Each feature of the first layer keeps its row. Those that are listed are expected to keep some area.
    Kept(Vec<usize>),
    /// A row has the columns of the features that it is a piece of. An empty one is left out.
    Pieces(Join),
    Groups(Table),
    /// With each row goes its feature, unless that has no geometry.
    Offsets(Table, Vec<Option<usize>>),
}

/// The rows of a result, ready to be written.
pub(crate) struct Entries<'a, S> {
    pub(crate) table: Cow<'a, Table>,
    pub(crate) geometries: Vec<Geometry<'a, S>>,
    /// The features that have lost all their area.
    lost: Vec<usize>,
}

impl Ledger {
    /// Also notes in `layout` what the task must know of the columns.
    pub(crate) fn new<N>(
        command: &Command,
        layers: &[Layer<N>],
        layout: &mut Layout,
    ) -> Result<Self, Failure> {
        let first = &layers[0];
        Ok(match command {
            Command::Overlay(overlay) => {
                let sides = if How::from(overlay.how) == How::Difference { &layers[..1] } else { layers };
                Self::Pieces(Join::new(sides, &overlay.apportion)?)
            }
            Command::Dissolve(dissolve) => {
                let Grouping { group_of_feature, table } = Grouping::new(first, &dissolve.by, &dissolve.agg)?;
                layout.group_of_feature = group_of_feature;
                Self::Groups(table)
            }
            Command::Clip { keep_empty: false, .. } => Self::Pieces(Join::new(&layers[..1], &[])?),
            Command::Repair(_) | Command::Clean(_) | Command::Simplify { .. } => {
                let has_area = |shapes: &[Shape<N>]| {
                    first.is_drawing() || shapes.iter().any(|shape| shape.vertex_count() > 0)
                };
                Self::Kept(
                    first
                        .features()
                        .filter(|feature| has_area(feature.shapes()))
                        .map(Feature::index)
                        .collect(),
                )
            }
            Command::Offset(offset) => {
                let Distances { table, distances, features } = Distances::new(first, offset)?;
                layout.distances = distances;
                Self::Offsets(table, features)
            }
            _ => Self::Kept(Vec::new()),
        })
    }

    /// A table with the result's columns. Only that of pieces lacks its rows.
    pub(crate) fn heading<'a, N>(&'a self, layers: &'a [Layer<N>]) -> Cow<'a, Table> {
        match self {
            Self::Kept(_) => Cow::Borrowed(layers[0].table()),
            Self::Pieces(join) => Cow::Owned(join.empty_table(layers)),
            Self::Groups(table) | Self::Offsets(table, _) => Cow::Borrowed(table),
        }
    }

    pub(crate) fn of_records<'a, N, S>(
        &'a self,
        layers: &'a [Layer<N>],
        records: &'a Records<S>,
    ) -> Entries<'a, S> {
        let mut entries = Entries { table: self.heading(layers), geometries: Vec::new(), lost: Vec::new() };
        for row in 0..records.len() {
            let kind = match self {
                Self::Kept(_) => kind_of(&layers[0], row),
                Self::Pieces(_) => None,
                Self::Groups(_) | Self::Offsets(..) => Some(GeometryType::Polygon),
            };
            let geometry = records.geometry(row, kind);
            match self {
                Self::Pieces(_) if geometry.is_empty() => continue,
                Self::Pieces(join) => {
                    join.push_row(entries.table.to_mut(), layers, |layer| records.origin(row, layer))
                }
                Self::Kept(expected) if geometry.polygons().len() == 0 => {
                    entries.lost.extend(expected.binary_search(&row).map(|_| row));
                }
                _ => {}
            }
            entries.geometries.push(geometry);
        }
        entries
    }

    pub(crate) fn of_offsets<'a, N, S>(
        &'a self,
        layers: &'a [Layer<N>],
        regions: &'a [Region<S>],
    ) -> Entries<'a, S> {
        let features = if let Self::Offsets(_, features) = self { &features[..] } else { &[] };
        let rows = || regions.iter().zip(features);
        let geometry = |(region, feature): (&'a Region<S>, &Option<usize>)| {
            feature
                .map_or_else(Geometry::null, |_| Geometry::empty(GeometryType::Polygon).with_polygons(region))
        };
        let mut lost: Vec<_> =
            rows().filter_map(|(region, feature)| feature.filter(|_| region.is_empty())).collect();
        lost.dedup();
        Entries { table: self.heading(layers), geometries: rows().map(geometry).collect(), lost }
    }
}

fn kind_of<N>(layer: &Layer<N>, feature: usize) -> Option<GeometryType> {
    layer.feature(feature)?.geometry().kind()
}

impl<S> Entries<'_, S> {
    /// A warning, if any feature has lost all its area.
    pub(crate) fn losses(&self, file: &str) -> Option<String> {
        let named = self.lost.iter().take(MOST_NAMED).map(ToString::to_string).collect::<Vec<_>>().join(", ");
        Some(match self.lost.len() {
            0 => return None,
            1 => format!("{file}: feature {named} has no area left, and keeps its row"),
            ..=MOST_NAMED => format!("{file}: features {named} have no area left, and keep their rows"),
            count => format!(
                "{file}: features {named} and {} more have no area left, and keep their rows",
                count - MOST_NAMED
            ),
        })
    }
}
