//! The builder of a layer, which every format's reader fills.

use std::collections::HashMap;

use clip_index::Bounds;
use polysweep::{Point, Shape};

use super::allowance::{Allowance, FEATURE_COST, POINT_COST};
use super::fault::Fault;
use super::heights::{OpenValues, RunKind};
use super::kind::Kind;
use super::selection::WantedPart;
use crate::crs::Crs;
use crate::layer::{Layer, Role, Stated};
use crate::number::FileNumber;
use crate::spool::{FeatureRecorder, Spooling};
use crate::warning::{DROPPED_AXES, Warning, WarningKind, counted};

/// What the features so far have had that the layer does not keep.
#[derive(Clone, Copy, Default)]
struct Omissions {
    /// Points, lines and polygons that the role has no use for.
    skipped: [usize; 3],
    /// Features without geometry.
    nulls: usize,
    /// Points that had a Z, and points that had an M.
    dropped: [usize; 2],
    open_rings: usize,
}

/// The box around a feature's points so far, and how things stood before it.
struct OpenFeature {
    bounds: Bounds,
    shapes: usize,
    lines: usize,
    points: usize,
    omissions: Omissions,
    size: u64,
}

/// Where the features go once the layer has grown too large.
struct Overflow {
    spooling: Spooling,
    recorder: Option<FeatureRecorder>,
}

/// Once a layer is being spooled, its features are moved out whenever they take this much.
const SPOOLED_SIZE: usize = 1 << 20;

/// Takes points, and is then told what they were.
pub(super) struct Builder<N> {
    pub(super) layer: Layer<N>,
    /// The number of each column that the reader has declared, and for each of those its place in the layer's table.
    pub(super) column_numbers: HashMap<String, usize>,
    pub(super) column_places: Vec<Option<usize>>,
    pub(super) selection: WantedPart,
    /// The number in its file of the feature that comes next.
    pub(super) next_number: usize,
    /// The feature that is being read, if it may yet turn out not to be wanted.
    open: Option<OpenFeature>,
    overflow: Option<Overflow>,
    /// The points of the polygon or line that is being read, and where its rings end.
    pub(super) points: Vec<Point<N>>,
    pub(super) ring_ends: Vec<usize>,
    /// The number of each of those points at which an arc starts, and its bulge.
    pub(super) bulges: Vec<(usize, f64)>,
    pub(super) arc_flatness: Option<f64>,
    /// The Z and M of the feature, if those are kept.
    pub(super) values: Option<Box<OpenValues>>,
    omissions: Omissions,
    has_mixed_crs: bool,
    has_collection: bool,
    may_be_empty: bool,
    /// About how many bytes the features that the layer holds now take, with their text.
    pub(super) size: u64,
    /// About how many bytes all features have taken, and how many they may if their file was packed.
    pub(super) cost: u64,
    allowance: Option<Allowance>,
}

impl<N: FileNumber> Builder<N> {
    pub(super) fn new(layer: Layer<N>) -> Self {
        let mut builder = Self {
            layer,
            column_numbers: HashMap::new(),
            column_places: Vec::new(),
            selection: WantedPart::default(),
            next_number: 0,
            open: None,
            overflow: None,
            points: Vec::new(),
            ring_ends: Vec::new(),
            values: None,
            bulges: Vec::new(),
            arc_flatness: None,
            omissions: Omissions::default(),
            has_mixed_crs: false,
            has_collection: false,
            may_be_empty: false,
            size: 0,
            cost: 0,
            allowance: None,
        };
        if builder.layer.role == Role::Operand {
            builder.begin_shape();
        }
        builder
    }

    /// Makes features and points fail once the layer would take more than is left of this.
    pub(super) fn limit_to(&mut self, allowance: Allowance) {
        self.allowance = Some(allowance);
    }

    /// Lets the features of a GeoPackage, GeoParquet or FlatGeobuf go to a spool. Other formats are held whole anyway.
    pub(super) fn allow_spooling(&mut self, spooling: &Spooling) {
        self.overflow = Some(Overflow { spooling: spooling.clone(), recorder: None });
    }

    #[inline]
    fn pay(&mut self, bytes: u64) -> Result<(), Fault> {
        self.cost += bytes;
        self.size += bytes;
        self.allowance.as_ref().map_or(Ok(()), |allowance| allowance.check(self.cost))
    }

    fn begin_shape(&mut self) {
        self.layer.shapes.push(self.layer.fill.map_or_else(Shape::new, |rule| Shape::new().with_fill(rule)));
        if self.layer.role == Role::Geometries {
            self.layer.feature_of_shape.push(self.layer.feature_count - 1);
        }
    }

    /// Starts a feature. Each counts, even without a polygon, so that sources keep their file's numbering.
    pub(super) fn begin_feature(&mut self) -> Result<(), Fault> {
        self.end_feature();
        self.make_room()?;
        let Layer { shapes, lines, points, role, .. } = &self.layer;
        let (shapes, lines, points, role) = (shapes.len(), lines.len(), points.len(), *role);
        let (bounds, omissions, size) = (Bounds::NOWHERE, self.omissions, self.size);
        self.open =
            self.selection.bounds.map(|_| OpenFeature { bounds, shapes, lines, points, omissions, size });
        if role != Role::Operand && (self.open.is_some() || self.overflow.is_some()) {
            self.layer.numbers.push(self.next_number);
        }
        self.pay(FEATURE_COST)?;
        self.next_number += 1;
        self.layer.feature_count += 1;
        // A feature's polygons join an operand once it is known to be wanted.
        if role != Role::Lines && (role != Role::Operand || self.open.is_some()) {
            self.begin_shape();
        }
        if self.wants_properties() {
            self.layer.table.push_unsettled([]);
        }
        match self.layer.role {
            Role::Features => self.layer.stated.push(Stated::Nothing),
            Role::Sources | Role::Lines => self.layer.properties.push(None),
            _ => {}
        }
        Ok(())
    }

    /// Takes the last feature back if it is outside the box that was asked for.
    fn end_feature(&mut self) {
        if let Some(values) = self.values.as_mut().map(|own| own.take())
            && self.open.as_ref().is_none_or(|open| !self.selection.misses(open.bounds))
        {
            self.keep_values(values);
        }
        let (Some(open), layer) = (self.open.take(), &mut self.layer) else { return };
        if !self.selection.keeps(open.bounds) {
            layer.feature_count -= 1;
            layer.shapes.truncate(open.shapes);
            layer.feature_of_shape.truncate(open.shapes);
            layer.lines.truncate(open.lines);
            layer.feature_of_line.truncate(open.lines);
            while layer.arcs.polygons.pop_if(|part| part.shape >= open.shapes).is_some() {}
            while layer.arcs.lines.pop_if(|part| part.position >= open.lines).is_some() {}
            layer.points.truncate(open.points);
            layer.feature_of_point.truncate(open.points);
            layer.numbers.pop();
            layer.stated.pop();
            layer.properties.pop();
            layer.table.pop_row();
            (self.omissions, self.size) = (open.omissions, open.size);
        } else if let (Role::Operand, [all, own]) = (layer.role, &mut layer.shapes[..]) {
            for part in layer.arcs.polygons.iter_mut().rev().take_while(|part| part.shape == 1) {
                (part.shape, part.position) = (0, all.polygons().len() + part.position);
            }
            own.polygons().for_each(|rings| all.push_polygon(rings.map(|ring| ring.iter().cloned())));
            layer.shapes.pop();
        }
    }

    /// An operand is one feature, so it keeps even the values that are all NaN until it is complete.
    fn keep_values(&mut self, values: Vec<[f64; 2]>) {
        let layer = &mut self.layer;
        if layer.role == Role::Operand || values.as_flattened().iter().any(|own| !own.is_nan()) {
            let feature = layer.features().len() - 1;
            layer.zm.resize(feature + 1, Vec::new());
            layer.zm[feature].extend(values);
        }
    }

    /// Moves the features to the spool, if they may go there and have grown too many.
    fn make_room(&mut self) -> Result<(), Fault> {
        let Some(Overflow { spooling, recorder }) = &mut self.overflow else { return Ok(()) };
        let limit = spooling.batch_size().min(if recorder.is_some() { SPOOLED_SIZE } else { usize::MAX });
        if self.size > limit as u64 && self.layer.format.is_container() && self.layer.role == Role::Features {
            self.size = 0;
            let recorder = recorder.get_or_insert_with(|| FeatureRecorder::new(spooling));
            let drained =
                self.layer.flatten_arcs(self.arc_flatness).and_then(|()| recorder.drain(&mut self.layer));
            drained.map_err(|error| Fault::new(&error).of_kind(error.kind()))?;
        }
        Ok(())
    }

    /// Notes that the feature covers this box, for a format whose points do not come through [`Builder::push`].
    #[inline]
    pub(super) fn cover(&mut self, bounds: Bounds) {
        if let Some(open) = &mut self.open {
            open.bounds = open.bounds.with(bounds);
        }
    }

    /// Notes the type of the feature's geometry. Only the first counts, so that members may be given too.
    pub(super) fn set_kind(&mut self, kind: Kind) {
        self.has_collection |= kind == Kind::Collection;
        self.state(kind.written().map_or(Stated::Nothing, Stated::Type));
    }

    fn state(&mut self, stated: Stated) {
        if let Some(last @ Stated::Nothing) = self.layer.stated.last_mut() {
            *last = stated;
        }
    }

    /// Starts a member of a collection.
    pub(super) fn begin_member(&mut self) {
        if self.layer.role == Role::Geometries {
            self.cost += FEATURE_COST;
            self.begin_shape();
        }
    }

    pub(super) fn wants_lines(&self) -> bool {
        self.layer.role == Role::Lines
    }

    pub(super) fn set_crs(&mut self, crs: Option<Crs>) {
        match (&self.layer.crs, crs) {
            (None, crs) => self.layer.crs = crs,
            (Some(first), Some(other)) if !self.has_mixed_crs && !first.is_same(&other) => {
                self.has_mixed_crs = true;
                self.warn(
                    WarningKind::MixedCrs,
                    format!("mixes the coordinate systems {first} and {other}; nothing is reprojected"),
                );
            }
            _ => {}
        }
    }

    /// Notes the date at which the coordinates hold in a system that moves with the ground, if the file gives one.
    #[cfg(any(feature = "geopackage", feature = "geoparquet"))]
    pub(super) fn drop_epoch(&mut self, epoch: Option<impl std::fmt::Display>) {
        if let Some(epoch) = epoch {
            self.warn(WarningKind::LeftOut, format!("dropped the epoch of its coordinates, {epoch}"));
        }
    }

    pub(super) fn warn(&mut self, kind: WarningKind, text: impl Into<String>) {
        self.layer.warnings.push(Warning { kind, text: text.into() });
    }

    /// Notes that the file lists its features, so that having none is no surprise.
    pub(super) fn may_be_empty(&mut self) {
        self.may_be_empty = true;
    }

    pub(super) fn no_geometry(&mut self) {
        self.omissions.nulls += usize::from(self.layer.role != Role::Features);
        self.state(Stated::Null);
    }

    #[inline]
    pub(super) fn push(&mut self, point: Point<N>) -> Result<(), Fault> {
        if self.open.is_some() {
            self.cover(Bounds::at([point[0].to_f64(), point[1].to_f64()]));
        }
        self.pay(POINT_COST).map(|()| self.points.push(point))
    }

    pub(super) fn push_f64(&mut self, [x, y]: [f64; 2]) -> Result<(), Fault> {
        let point = N::from_f64(x).zip(N::from_f64(y));
        self.push(point.ok_or_else(|| Fault::new(format!("the point ({x:?} {y:?}) is not finite")))?.into())
    }

    #[inline]
    pub(super) fn push_vertex(&mut self, point: [f64; 2], extras: [Option<f64>; 2]) -> Result<(), Fault> {
        self.push_f64(point).and_then(|()| self.add_extras(extras))
    }

    /// Gives the last point the further coordinates that it has, or notes that they are dropped.
    #[inline]
    pub(super) fn add_extras(&mut self, extras: [Option<f64>; 2]) -> Result<(), Fault> {
        if extras == [None; 2] { Ok(()) } else { self.keep_or_drop(extras) }
    }

    fn keep_or_drop(&mut self, extras: [Option<f64>; 2]) -> Result<(), Fault> {
        let at = self.run_length().saturating_sub(1);
        let Some(values) = &mut self.values else {
            (0..2).for_each(|axis| self.omissions.dropped[axis] += usize::from(extras[axis].is_some()));
            return Ok(());
        };
        if extras.into_iter().flatten().any(f64::is_infinite) {
            return Err(Fault::new("a Z or an M is infinite"));
        }
        values.set(at, extras.map(|own| own.unwrap_or(f64::NAN)));
        self.pay(POINT_COST)
    }

    /// The number of points in the ring or line that is being read.
    pub(super) fn run_length(&self) -> usize {
        self.points.len() - self.ring_ends.last().copied().unwrap_or(0)
    }

    fn end_values(&mut self, kind: RunKind, is_kept: bool, is_open: bool) {
        let count = self.run_length();
        self.values.iter_mut().for_each(|values| values.end_run(is_kept.then_some(kind), count, is_open));
    }

    /// The number of points since the last polygon or line.
    pub(super) fn point_count(&self) -> usize {
        self.points.len()
    }

    /// Joins the points from `start` on to those before, which end with the same point.
    pub(super) fn join_at(&mut self, start: usize) {
        let is_first = start == self.ring_ends.last().copied().unwrap_or(0);
        if !is_first && self.points.get(start) == self.points.get(start - 1) {
            let at = start - (self.points.len() - self.run_length());
            self.values.iter_mut().for_each(|values| values.remove(at));
            self.points.remove(start);
            self.bulges.iter_mut().rev().take_while(|bulge| bulge.0 >= start).for_each(|bulge| bulge.0 -= 1);
        }
    }

    pub(super) fn end_ring(&mut self) {
        let start = self.ring_ends.last().copied().unwrap_or(0);
        let is_closed = matches!(&self.points[start..], [first, .., last] if first == last);
        self.end_values(RunKind::Ring, !self.layer.shapes.is_empty(), !is_closed);
        if is_closed {
            self.points.pop();
        } else {
            self.omissions.open_rings += usize::from(self.points.len() > start);
        }
        self.ring_ends.push(self.points.len());
    }

    pub(super) fn end_polygon(&mut self) {
        if !self.bulges.is_empty() {
            self.keep_arcs(false, !self.layer.shapes.is_empty());
        }
        let starts = std::iter::once(&0).chain(&self.ring_ends);
        let rings = starts.zip(&self.ring_ends).map(|(&start, &end)| self.points[start..end].iter().cloned());
        match self.layer.shapes.last_mut() {
            _ if self.points.is_empty() => {}
            Some(shape) => shape.push_polygon(rings),
            None => self.omissions.skipped[2] += 1,
        }
        self.points.clear();
        self.ring_ends.clear();
    }

    pub(super) fn end_line(&mut self) {
        let is_kept = matches!(self.layer.role, Role::Lines | Role::Features);
        self.end_values(RunKind::Line, is_kept, false);
        if !self.bulges.is_empty() {
            self.keep_arcs(true, is_kept);
        }
        if is_kept && !self.points.is_empty() {
            self.layer.lines.push(self.points.clone());
            self.layer.feature_of_line.push(self.layer.feature_count - 1);
        } else {
            self.omissions.skipped[1] += usize::from(!self.points.is_empty());
        }
        self.points.clear();
    }

    pub(super) fn end_points(&mut self) {
        self.end_values(RunKind::Points, self.layer.role == Role::Features, false);
        if self.layer.role == Role::Features {
            self.layer.points.append(&mut self.points);
            self.layer.feature_of_point.resize(self.layer.points.len(), self.layer.feature_count - 1);
        }
        self.omissions.skipped[0] += self.points.len();
        self.points.clear();
    }

    /// The layer and, if it has overflowed, the features that come before those that it still holds.
    pub(super) fn finish(mut self) -> (Layer<N>, Option<FeatureRecorder>) {
        self.end_feature();
        self.layer.zm.retain(|values| {
            self.layer.role != Role::Operand || values.as_flattened().iter().any(|own| !own.is_nan())
        });
        let recorder = self.overflow.take().and_then(|overflow| overflow.recorder);
        if recorder.is_none() {
            self.layer.table.settle(0);
        }
        let kinds = self
            .omissions
            .skipped
            .into_iter()
            .zip(["point", "line", "polygon"])
            .filter(|(count, _)| *count > 0);
        let skipped: Vec<_> = kinds.map(|(count, kind)| counted(count, kind)).collect();
        if !skipped.is_empty() {
            let wanted = if self.layer.role == Role::Lines { "lines" } else { "polygons" };
            self.warn(
                WarningKind::LeftOut,
                format!("skipped {}; only {wanted} are used", skipped.join(" and ")),
            );
        }
        if self.omissions.open_rings > 0 && self.layer.role == Role::Geometries {
            self.warn(
                WarningKind::OpenRing,
                format!(
                    "closed {}, which stricter readers refuse",
                    counted(self.omissions.open_rings, "open ring")
                ),
            );
        }
        let is_lone =
            self.has_collection && self.layer.role == Role::Sources && self.layer.feature_count == 1;
        let count = self.layer.shapes.first().filter(|_| is_lone).map_or(0, |only| only.polygons().len());
        if count > 1 {
            self.warn(
                WarningKind::Changed,
                format!("is one collection, so its {count} polygons are one source"),
            );
        }
        if self.omissions.nulls > 0 {
            self.warn(
                WarningKind::LeftOut,
                format!("skipped {} without geometry", counted(self.omissions.nulls, "feature")),
            );
        }
        for (count, axis) in
            self.omissions.dropped.into_iter().zip(DROPPED_AXES).filter(|(count, _)| *count > 0)
        {
            self.warn(WarningKind::LeftOut, format!("{axis} {}", counted(count, "point")));
        }
        if self.selection.nowhere > 0 {
            let count = counted(self.selection.nowhere, "feature");
            self.warn(WarningKind::LeftOut, format!("left out {count} with no geometry"));
        }
        if self.next_number == 0 && !self.may_be_empty && self.layer.warnings.is_empty() {
            self.warn(WarningKind::Missing, "holds no geometry");
        }
        (self.layer, recorder)
    }
}
