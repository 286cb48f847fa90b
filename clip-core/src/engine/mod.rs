//! The operations, bound to a kernel and its limits.

mod in_place;
mod jobs;
pub(crate) mod polygon_list;
#[cfg(feature = "unstable-record")]
mod record;
pub(crate) mod workspace;

use crate::base::settings::{MOST_CROSSINGS, Settings};
use crate::labels::Class;
use crate::pipeline::Pipeline;
use crate::polygons::area::{area, exact_area};
use crate::rounding::{convert, convert_points};
use crate::shed::Goal;
use crate::{Error, Faces, Kernel, Monitor, Operand, Operation, Polygon, Ratio, Region, Shape, Sources};

/// Runs set operations in the numbers of one [`Kernel`].
///
/// An engine holds no state between calls, so threads can share one. Every operation accepts any finite
/// input, valid or not, and gives a valid result.
///
/// # Errors
/// Each operation fails on a coordinate that is not finite, or beyond the limits on
/// [vertices](crate::MAX_VERTICES) and [crossings](Engine::with_max_crossings).
#[derive(Clone, Debug, Default)]
pub struct Engine<K> {
    pub(crate) kernel: K,
    pub(crate) settings: Settings,
}

impl<K: Kernel> Engine<K> {
    /// An engine with the default limits.
    pub fn new(kernel: K) -> Self {
        Self { kernel, settings: Settings::default() }
    }

    /// Refuses input whose edges cross more often than this, before it can exhaust the memory.
    ///
    /// The default is [`DEFAULT_MAX_CROSSINGS`](crate::DEFAULT_MAX_CROSSINGS), and a limit above
    /// 500 million counts as that.
    #[must_use]
    pub fn with_max_crossings(mut self, limit: u64) -> Self {
        self.settings.max_crossings = limit.min(MOST_CROSSINGS);
        self
    }

    /// Uses at most this many threads: the calling one, and others up to the size of the current `rayon` pool.
    /// Zero, the default, means as many as the pool has. Threads that are busy, or cannot start, are done without.
    ///
    /// The result is the same for any number. Without the feature `parallel` there is one.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.settings.threads = if threads == 0 { usize::MAX } else { threads };
        self
    }

    /// Reports progress to `monitor`, and stops with [`Error::Cancelled`] once that is cancelled.
    #[must_use]
    pub fn with_monitor(mut self, monitor: Monitor) -> Self {
        self.settings.monitor = Some(monitor);
        self
    }

    /// Drops the polygons and faces of results whose area, less their holes, is under `area`. What counts is the
    /// exact area at its nearest `f64`.
    ///
    /// # Errors
    /// If `area` is negative or not finite.
    pub fn with_min_area(mut self, area: f64) -> Result<Self, Error> {
        if !(area.is_finite() && area >= 0.0) {
            return Err(Error::invalid_argument("least area", "must be finite and not negative"));
        }
        self.settings.min_area = area;
        Ok(self)
    }

    /// Drops the vertices of results at which a boundary goes exactly straight on and meets no other.
    #[must_use]
    pub fn with_collinear_dropped(mut self, dropped: bool) -> Self {
        self.settings.drops_collinear = dropped;
        self
    }

    /// Runs the *plain* sweep, in which every decision is a call to the kernel. It has no filter, takes each event in
    /// the one general way, sheds no input, and sweeps on one thread.
    ///
    /// It is the reference that every shortcut is tested against, and shows what a kernel itself costs. It is several
    /// times as slow, and meets the crossings that shedding would spare it. The result has the same bits, but for the
    /// sign of a zero, and the vertices of a buried or cancelled edge that lies along a boundary: only this sweep
    /// is sure to keep them.
    #[must_use]
    pub fn with_plain_sweep(mut self, plain: bool) -> Self {
        self.settings.is_plain = plain;
        self
    }

    #[cfg(feature = "unstable-probe")]
    #[doc(hidden)]
    #[must_use]
    pub fn with_probe(mut self, probe: crate::Probe) -> Self {
        self.settings.probe = probe;
        self.with_plain_sweep(probe.plain)
    }

    /// The kernel.
    pub fn kernel(&self) -> &K {
        &self.kernel
    }

    /// The monitor given to [`Engine::with_monitor`], if any.
    pub fn monitor(&self) -> Option<&Monitor> {
        self.settings.monitor.as_ref()
    }

    pub(crate) fn pipeline(&self) -> Pipeline<'_, K> {
        Pipeline::new(&self.kernel, &self.settings).without_unit()
    }

    /// What `a` or `b` covers.
    pub fn union<A, B>(&self, a: &A, b: &B) -> Result<Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.apply(Operation::Union, a, b)
    }

    /// What both `a` and `b` cover.
    pub fn intersection<A, B>(&self, a: &A, b: &B) -> Result<Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.apply(Operation::Intersection, a, b)
    }

    /// What `a` covers and `b` does not.
    pub fn difference<A, B>(&self, a: &A, b: &B) -> Result<Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.apply(Operation::Difference, a, b)
    }

    /// What exactly one of `a` and `b` covers.
    pub fn xor<A, B>(&self, a: &A, b: &B) -> Result<Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.apply(Operation::Xor, a, b)
    }

    /// An operation on two operands.
    pub fn apply<A, B>(&self, operation: Operation, a: &A, b: &B) -> Result<Region<K::Scalar>, Error>
    where
        A: Operand<Scalar = K::Scalar> + ?Sized,
        B: Operand<Scalar = K::Scalar> + ?Sized,
    {
        self.pipeline().apply_to(operation, &[&a as &dyn Operand<Scalar = _>, &b])
    }

    /// An operation on any number of operands, in one sweep and with one rounding. None give the empty
    /// region.
    pub fn apply_all(
        &self,
        operation: Operation,
        operands: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<Region<K::Scalar>, Error> {
        let mut pipeline = self.pipeline();
        // Operands that own their points may be made one by one, and need not all be held at once.
        if Goal::of(operation).deciding(1).is_some() || !owns_memory(&operands) {
            return pipeline.apply_to(operation, &Vec::from_iter(operands));
        }
        pipeline.input.add_all(operands);
        pipeline.apply(operation)
    }

    /// What one shape covers, as a valid region: overlaps dissolve, and self-crossing rings come apart.
    pub fn repair<A: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        shape: &A,
    ) -> Result<Region<K::Scalar>, Error> {
        self.apply_all(Operation::Union, [shape])
    }

    /// The faces into which the sources cut the plane, each with the sources that cover it.
    pub fn faces(
        &self,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<Faces<K::Scalar>, Error> {
        let mut pipeline = self.pipeline();
        if !owns_memory(&sources) {
            return pipeline.faces_of(&Vec::from_iter(sources));
        }
        pipeline.input.add_all(sources);
        pipeline.faces(None)
    }

    /// What at least `count` of the sources cover. A count of zero is taken as one.
    pub fn at_least(
        &self,
        count: usize,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<Region<K::Scalar>, Error> {
        let mut pipeline = self.pipeline();
        pipeline.input.add_all(sources);
        pipeline.at_least(count)
    }

    /// The union of the faces whose sources pass `keep`.
    ///
    /// Any border between two sources may matter to `keep`, so all their crossings are paid for.
    /// [`Engine::at_least`] and [`Engine::apply_all`] can skip the buried ones.
    ///
    /// `keep` is asked in no fixed order, and must always give one answer for one set. It is never asked
    /// about the empty set: what nothing covers is not kept.
    pub fn select(
        &self,
        sources: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
        keep: impl Fn(Sources<'_>) -> bool + Sync,
    ) -> Result<Region<K::Scalar>, Error> {
        let mut pipeline = self.pipeline();
        pipeline.input.add_all(sources);
        pipeline.select(&keep)
    }

    /// A region of this engine in the numbers of another kernel, where it is valid too.
    ///
    /// # Errors
    /// If a coordinate is out of that kernel's range.
    pub fn convert<T: Kernel>(&self, region: &Region<K::Scalar>, to: &T) -> Result<Region<T::Scalar>, Error> {
        let classes = vec![Class::SOLID; region.len()];
        let (polygons, fragility) = (&region.polygons, region.fragility.as_ref());
        let (outline, rounding) = convert(&self.kernel, to, polygons, &classes, fragility, &self.settings)?;
        Ok(Region {
            polygons: outline.polygons,
            rounding: rounding.max(region.rounding),
            crossings: region.crossings,
            fragility: None,
        })
    }

    /// [`Engine::convert`] for faces, which still match edge for edge. One thinner than a cell may vanish.
    pub fn convert_faces<T: Kernel>(
        &self,
        faces: &Faces<K::Scalar>,
        to: &T,
    ) -> Result<Faces<T::Scalar>, Error> {
        let classes = if faces.are_pieces { &Class::distinct(faces.len()) } else { &faces.classes };
        let (polygons, fragility) = (&faces.polygons, faces.fragility.as_ref());
        let (outline, rounding) = convert(&self.kernel, to, polygons, classes, fragility, &self.settings)?;
        let converted = Faces {
            polygons: outline.polygons,
            classes: outline.classes,
            sets: faces.sets.clone(),
            are_pieces: false,
            rounding: rounding.max(faces.rounding),
            crossings: faces.crossings,
            fragility: None,
            neighbours: std::sync::OnceLock::new(),
        };
        Ok(if faces.are_pieces { converted.into_pieces() } else { converted })
    }

    /// A shape with each vertex at its nearest point in another kernel, to be an operand there.
    ///
    /// # Errors
    /// If a coordinate is not finite, or out of that kernel's range.
    pub fn convert_shape<T: Kernel>(
        &self,
        shape: &Shape<K::Scalar>,
        to: &T,
    ) -> Result<Shape<T::Scalar>, Error> {
        let polygons = &shape.polygons;
        Ok(shape.with_points(convert_points(&self.kernel, to, polygons, &self.settings)?))
    }

    /// The area of some polygons, such as `&region` or `[face.polygon()]`, in floating point.
    ///
    /// It serves every kernel, and applies a fixed kernel's unit: with a unit of 0.001, a square of side 2000 has
    /// an area of 4.
    pub fn area<'a>(&self, polygons: impl IntoIterator<Item = Polygon<'a, K::Scalar>>) -> f64
    where
        K::Scalar: 'a,
    {
        polygons.into_iter().flat_map(Polygon::rings).fold(0.0, |sum, ring| sum + area(&self.kernel, ring))
    }

    /// [`Engine::area`] with no rounding.
    pub fn exact_area<'a>(&self, polygons: impl IntoIterator<Item = Polygon<'a, K::Scalar>>) -> Ratio
    where
        K::Scalar: 'a,
    {
        exact_area(&self.kernel, polygons.into_iter().flat_map(Polygon::rings))
    }
}

fn owns_memory<I: IntoIterator>(_items: &I) -> bool {
    std::mem::needs_drop::<I::Item>()
}
