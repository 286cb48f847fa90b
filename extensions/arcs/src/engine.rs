//! The operations, bound to a tolerance and to limits.

use clip_offset::DEFAULT_MITRE_LIMIT;
use kernel_f64::F64Kernel;

use crate::input::ArcInput;
use crate::lone::{LoopFate, fates};
use crate::net::ArcNet;
use crate::rejoin::{Rejoined, by_start};
use crate::stages::{split_pools, unpiled};
use crate::{Cap, Error, Faces, Join, Monitor, Operand, Operation, Region, Stray};

/// Runs set operations and offsets on lines and arcs. It holds no state between calls, so threads can share one.
///
/// # Guarantee
/// The *tolerance* is 2⁻⁴² of the largest coordinate, unless a larger one is [set](Engine::with_tolerance). Boundaries
/// that come within it of each other are first made to touch. From there on, every decision is exact.
///
/// 1. The loops of a result are closed, and cross neither themselves nor each other by more than the tolerance. Shells
///    run counter-clockwise and holes clockwise. Where loops touch, both have a vertex.
/// 2. A point is on the right side of the result unless it is within 16 tolerances of an input's boundary, or for an
///    offset of the true one. Only a crowd of n vertices, each within two tolerances of the next, can move further:
///    by 2 log₂ n tolerances.
/// 3. Each segment lies on the line or the circle of an input segment. Pieces of one line, and arcs of one circle,
///    come back as one segment unless another boundary meets them. A whole circle is two halves, and so is an arc
///    whose ends are too close to fix its circle.
/// 4. A segment that nothing cuts or continues comes back bit for bit, reversed if its loop is.
///
/// # Errors
/// Each operation fails on a number that is not finite or [out of range](Error::OutOfRange), beyond the limits on
/// [segments](crate::MAX_SEGMENTS) and [crossings](Engine::with_max_crossings), or when it is
/// [cancelled](Engine::with_monitor).
#[derive(Clone, Debug)]
pub struct Engine {
    pub(crate) sweep: clip_core::Engine<F64Kernel>,
    pub(crate) tolerance: f64,
    pub(crate) is_plain: bool,
    pub(crate) join: Join,
    pub(crate) mitre_limit: f64,
    pub(crate) cap: Cap,
    pub(crate) stray: Stray,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    /// An engine with the least tolerance, the default limits, and round joins and caps.
    pub fn new() -> Self {
        Self {
            sweep: clip_core::Engine::new(F64Kernel::new()),
            tolerance: 0.0,
            is_plain: false,
            join: Join::Round,
            mitre_limit: DEFAULT_MITRE_LIMIT,
            cap: Cap::Round,
            stray: Stray::Either,
        }
    }

    /// Makes boundaries touch that are this close, as those of a drawing with few digits were meant to.
    ///
    /// # Errors
    /// If `tolerance` is negative or not finite.
    pub fn with_tolerance(self, tolerance: f64) -> Result<Self, Error> {
        Error::unless(
            tolerance.is_finite() && tolerance >= 0.0,
            "tolerance",
            "must be finite and not negative",
        )?;
        Ok(Self { tolerance, ..self })
    }

    /// Refuses input whose segments cross more often than this. The default is that of the polygon engine.
    #[must_use]
    pub fn with_max_crossings(self, limit: u64) -> Self {
        Self { sweep: self.sweep.with_max_crossings(limit), ..self }
    }

    /// Lets the sweep use at most this many threads; zero, the default, means all. The result is the same for any number.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { sweep: self.sweep.with_threads(threads), ..self }
    }

    /// Takes no shortcut, and uses the [plain sweep](clip_core::Engine::with_plain_sweep). The result is the same, but for
    /// the rounding of its crossings.
    #[must_use]
    pub fn with_plain_sweep(self, is_plain: bool) -> Self {
        Self { sweep: self.sweep.with_plain_sweep(is_plain), is_plain, ..self }
    }

    /// Reports the sweep's progress to `monitor`, and stops with [`Error::Cancelled`] once that is cancelled.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { sweep: self.sweep.with_monitor(monitor), ..self }
    }

    /// What `a` or `b` covers.
    pub fn union(&self, a: &impl Operand, b: &impl Operand) -> Result<Region, Error> {
        self.region(Operation::Union, &[a, b])
    }

    /// What both `a` and `b` cover.
    pub fn intersection(&self, a: &impl Operand, b: &impl Operand) -> Result<Region, Error> {
        self.region(Operation::Intersection, &[a, b])
    }

    /// What `a` covers and `b` does not.
    pub fn difference(&self, a: &impl Operand, b: &impl Operand) -> Result<Region, Error> {
        self.region(Operation::Difference, &[a, b])
    }

    /// What exactly one of `a` and `b` covers.
    pub fn xor(&self, a: &impl Operand, b: &impl Operand) -> Result<Region, Error> {
        self.region(Operation::Xor, &[a, b])
    }

    /// An operation on any number of operands. None give the empty region.
    pub fn apply_all(
        &self,
        operation: Operation,
        operands: impl IntoIterator<Item: Operand>,
    ) -> Result<Region, Error> {
        lent(operands, |operands| self.region(operation, operands))
    }

    /// What one operand covers: overlaps dissolve, and loops that cross themselves come apart.
    pub fn repair(&self, shape: &impl Operand) -> Result<Region, Error> {
        self.region(Operation::Union, &[shape])
    }

    /// The faces into which the sources cut the plane, each with the sources that cover it.
    pub fn faces(&self, sources: impl IntoIterator<Item: Operand>) -> Result<Faces, Error> {
        self.faces_of(&lent(sources, |sources| self.gather(sources))?)
    }

    /// What an operand covers, as valid polygons with straight edges. Their vertices are on its boundary, and their edges
    /// within `flatness` of it. Loops that do not touch stay apart.
    ///
    /// # Errors
    /// Also if `flatness` is zero, negative or not finite.
    pub fn flatten(&self, shape: &impl Operand, flatness: f64) -> Result<clip_core::Region<f64>, Error> {
        self.flat_region(&self.gather(&[shape])?, flatness)
    }

    /// [`Engine::faces`] with straight edges, as [`Engine::flatten`] gives them. Neighbours have the same vertices.
    pub fn flat_faces(
        &self,
        sources: impl IntoIterator<Item: Operand>,
        flatness: f64,
    ) -> Result<clip_core::Faces<f64>, Error> {
        self.flat_faces_of(&lent(sources, |sources| self.gather(sources))?, flatness)
    }

    pub(crate) fn gather(&self, operands: &[&dyn Operand]) -> Result<ArcInput, Error> {
        ArcInput::gather(operands, self.tolerance)
    }

    pub(crate) fn region(&self, operation: Operation, operands: &[&dyn Operand]) -> Result<Region, Error> {
        if let [first, _, ..] = operands
            && let Some(region) = first.as_region().filter(|region| region.len() > 1)
            && !self.is_plain
            && self.tolerance == 0.0
        {
            return self.on_reached(operation, region, operands);
        }
        let mut input = self.gather(operands)?;
        if !self.is_plain {
            split_pools(&mut input);
        }
        let staged = if self.is_plain { None } else { unpiled(self, &input, operation)? };
        let Some((sources, crossings)) = staged else { return self.in_one_sweep(&input, operation) };
        let input = lent(sources, |sources| ArcInput::gather(sources, input.tolerance))?;
        let region = self.in_one_sweep(&input, operation)?;
        Ok(Region { crossings: crossings + region.crossings, ..region })
    }

    pub(crate) fn in_one_sweep(&self, input: &ArcInput, operation: Operation) -> Result<Region, Error> {
        let fates =
            if self.is_plain { vec![LoopFate::Swept; input.loops.len()] } else { fates(input, operation) };
        let net = ArcNet::new(input, &|ring| fates[ring] == LoopFate::Swept, self)?;
        let chords = self.sweep.apply_all(operation, net.chords())?;
        let mut boundary = Rejoined::new(&net, chords.iter())?;
        for (ring, &fate) in fates.iter().enumerate() {
            if let LoopFate::Kept { is_hole, is_reversed } = fate {
                boundary.add_lone(ring, is_hole, is_reversed);
            }
        }
        let mut polygons = boundary.into_polygons()?;
        clip_index::sort_by(&mut polygons, |a, b| by_start(a.shell(), b.shell()));
        Ok(Region { polygons, crossings: net.crossings })
    }

    fn faces_of(&self, input: &ArcInput) -> Result<Faces, Error> {
        let net = ArcNet::new(input, &|_| true, self)?;
        let labels = self.sweep.faces(net.chords())?;
        let polygons = Rejoined::new(&net, labels.iter().map(|face| face.polygon()))?.into_polygons()?;
        Ok(Faces { polygons, labels, crossings: net.crossings })
    }

    fn flat_region(&self, input: &ArcInput, flatness: f64) -> Result<clip_core::Region<f64>, Error> {
        Ok(self.sweep.apply_all(Operation::Union, self.flat_net(input, flatness)?.chords())?)
    }

    fn flat_faces_of(&self, input: &ArcInput, flatness: f64) -> Result<clip_core::Faces<f64>, Error> {
        Ok(self.sweep.faces(self.flat_net(input, flatness)?.chords())?)
    }

    fn flat_net<'a>(&self, input: &'a ArcInput, flatness: f64) -> Result<ArcNet<'a>, Error> {
        Error::unless(flatness.is_finite() && flatness > 0.0, "flatness", "must be finite and above zero")?;
        let mut net = ArcNet::new(input, &|_| true, self)?;
        net.refine(flatness, self).map(|()| net)
    }

    /// The same engine for a step before the last: it can be cancelled, but reports no progress.
    pub(crate) fn for_stage(&self) -> Self {
        Self { sweep: self.sweep.for_step(0.0, 0.0), ..*self }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.sweep.monitor().is_some_and(Monitor::is_cancelled) { Err(Error::Cancelled) } else { Ok(()) }
    }

    pub(crate) fn check_crossings(&self, crossings: u64) -> Result<(), Error> {
        let limit = self.sweep.max_crossings();
        if crossings > limit { Err(Error::TooManyCrossings { limit }) } else { Ok(()) }
    }
}

/// Lends operands of any type to code that is compiled once.
fn lent<T>(operands: impl IntoIterator<Item: Operand>, to: impl FnOnce(&[&dyn Operand]) -> T) -> T {
    let operands = Vec::from_iter(operands);
    to(&Vec::from_iter(operands.iter().map(|operand| operand as &dyn Operand)))
}
