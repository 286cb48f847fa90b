//! One operation from end to end: input → shed → edges → sweep → sections → rounding → results.
//!
//! It begins in `intake`, which reads the operands.

mod intake;

use std::sync::{Arc, OnceLock};

use crate::base::settings::Settings;
use crate::direct::{Solved, try_direct};
use crate::edges::{Edges, InPlace, Roles, can_number};
use crate::input::epsilon::merge_close_borders;
use crate::input::{Input, Twins};
use crate::kernel::rational::Rational;
use crate::labels::{Boolean, BySources, Forest, Labeller, Selection};
use crate::results::tidy::{drop_added_collinear, tidy};
use crate::rounding::{Fragility, Scale, round_outline, settle};
use crate::sections::Outline;
use crate::shed::{Goal, Shed, StillLent, halve_borders, shed, shed_early, unite_in_stages};
use crate::sweep::scratch::Scratch;
use crate::sweep::{Buffers, RoundingWatch, sweep};
use crate::{Error, Faces, Kernel, Operation, Region, Rounding, Sources};

/// The shares of an operation that are typically done when its sweep starts and ends.
const SWEEP_STARTS: f64 = 0.05;
const SWEEP_ENDS: f64 = 0.9;

/// A change to the exact result, before it is rounded.
type Adjust<'a, K> =
    &'a mut dyn FnMut(&mut Outline<<K as Kernel>::Scalar>, &Edges<'_, K>) -> Result<(), Error>;

/// An operation's input, and the memory of every stage.
pub(crate) struct Pipeline<'a, K: Kernel> {
    pub(crate) kernel: &'a K,
    /// The kernel with its unit, in which the least area and the boxes of prepared operands are given.
    real: &'a K,
    pub(crate) settings: &'a Settings,
    pub(crate) input: Input<K::Scalar>,
    memory: Scratch,
    pub(crate) outline: Outline<K::Scalar>,
    /// How close a vertex and an edge had to be for the last sweep to note them.
    pub(crate) reach: f64,
    /// What the input has been prepared for, if it is to be united in stages.
    pub(crate) bundled: Option<Goal>,
    fragility: Option<Fragility>,
    /// Whether a result's spare room will be of use again.
    is_reused: bool,
}

impl<'a, K: Kernel> Pipeline<'a, K> {
    pub(crate) fn new(kernel: &'a K, settings: &'a Settings) -> Self {
        Self {
            kernel,
            real: kernel,
            settings,
            input: Input::new().with_threads(settings.threads),
            memory: Scratch::default(),
            outline: Outline::default(),
            reach: 0.0,
            bundled: None,
            fragility: None,
            is_reused: false,
        }
    }

    /// Works [without the kernel's unit](Kernel::without_unit). That is for callers who read only scalars off the result,
    /// and no shadow or distance.
    pub(crate) fn without_unit(self) -> Self {
        Self { kernel: self.kernel.without_unit(), ..self }
    }

    /// Takes over the memory of a result that is no longer wanted.
    pub(crate) fn recycle(&mut self, region: Region<K::Scalar>) {
        (self.outline.polygons, self.is_reused) = (region.polygons, true);
    }

    /// An operation on the input, and on the clusters that have been `solved` and taken out of it. Only one between two
    /// may have rings that are still `lent`.
    #[inline(never)]
    fn apply_to_rest(
        &mut self,
        operation: Operation,
        solved: Option<Solved<K::Scalar>>,
        lent: StillLent<'_, K::Scalar>,
    ) -> Result<Region<K::Scalar>, Error> {
        match (operation, self.input.sources) {
            (_, sources) if is_between_two(operation, sources) => {
                if lent.is_none() {
                    self.prepare(Goal::of(operation))?;
                }
                let mut labeller = Boolean::new(operation, &self.input.source_of_part);
                let rounding = match solved {
                    Some(solved) => self.run_beside(&mut labeller, solved, lent)?,
                    None if lent.is_some() => self.run(&mut labeller, lent)?,
                    None => match self.run_direct(operation)? {
                        Some(rounding) => rounding,
                        None => self.run(&mut labeller, None)?,
                    },
                };
                Ok(self.region(rounding))
            }
            (Operation::Intersection, sources) => {
                let needed = sources - self.prepare(Goal::All)?.len();
                self.select_prepared(&|set: Sources<'_>| set.len() == needed)
            }
            _ => self.select(&|set: Sources<'_>| set.len() % 2 == 1),
        }
    }

    pub(crate) fn at_least(&mut self, count: usize) -> Result<Region<K::Scalar>, Error> {
        match count {
            ..=1 => self.apply(Operation::Union),
            _ if count == self.input.sources => self.apply(Operation::Intersection),
            _ => {
                self.prepare(Goal::AtLeast(count))?;
                self.select_prepared(&|set: Sources<'_>| set.len() >= count)
            }
        }
    }

    pub(crate) fn select(&mut self, selection: Selection<'_>) -> Result<Region<K::Scalar>, Error> {
        self.prepare(Goal::Each)?;
        self.select_prepared(selection)
    }

    fn select_prepared(&mut self, selection: Selection<'_>) -> Result<Region<K::Scalar>, Error> {
        let source_of_part = self.input.source_of_part.clone();
        let rounding = self.run(&mut BySources::new(&source_of_part, Some(selection)), None)?;
        Ok(self.region(rounding))
    }

    #[inline(never)]
    pub(crate) fn faces(&mut self, lent: StillLent<'_, K::Scalar>) -> Result<Faces<K::Scalar>, Error> {
        if lent.is_none() {
            self.prepare(Goal::Each)?;
        }
        let source_of_part = self.input.source_of_part.clone();
        let mut labeller = BySources::new(&source_of_part, None);
        let rounding = self.run(&mut labeller, lent)?;
        labeller.sets.stop_interning();
        Ok(self.take_faces(Arc::new(labeller.sets), rounding))
    }

    /// Readies the input for the sweep. Returns the sources that `goal` could do without.
    #[inline(never)]
    pub(crate) fn prepare(&mut self, goal: Goal) -> Result<Vec<usize>, Error> {
        self.settings.check()?;
        self.input.check(self.kernel)?;
        shed_early(self.kernel, &mut self.input, goal, self.settings)?;
        merge_close_borders(self.kernel, &mut self.input, self.settings)?;
        let Shed { left_out, is_bundle } = shed(self.kernel, &mut self.input, goal, self.settings)?;
        self.bundled = is_bundle.then_some(goal);
        self.settings.report(SWEEP_STARTS).map(|()| left_out)
    }

    /// Takes the direct path past the sweep, if the input is small and clear.
    fn run_direct(&mut self, operation: Operation) -> Result<Option<Rounding>, Error> {
        let Some(scale) =
            try_direct(self.kernel, operation, &mut self.input, self.settings, &mut self.outline)
        else {
            return Ok(None);
        };
        self.finish(scale.watch(false))?;
        Ok(Some(if self.outline.moved { Rounding::Nearest } else { Rounding::Exact }))
    }

    fn run(
        &mut self,
        labeller: &mut dyn Labeller,
        lent: StillLent<'_, K::Scalar>,
    ) -> Result<Rounding, Error> {
        match (lent, self.bundled, self.input.twins) {
            (Some(lent), ..) => self.run_on_loan(labeller, &lent),
            (None, Some(goal), _) => self.run_in_stages(labeller, goal),
            (None, None, Twins::Shared { .. })
                if can_number(self.input.rings.len(), self.input.points.len()) =>
            {
                let mut points = std::mem::take(&mut self.input.points);
                self.run_on_loan(labeller, &InPlace::of_copies(&mut points, &self.input.rings))
            }
            (None, None, _) => self.sweep_and_round(labeller, None, 0.0, None),
        }
    }

    /// Sweeps rings where they are, and each border that they share only once.
    fn run_on_loan(
        &mut self,
        labeller: &mut dyn Labeller,
        lent: &InPlace<'_, K::Scalar>,
    ) -> Result<Rounding, Error> {
        let roles = halve_borders(self.kernel, &self.input, lent, self.settings)?;
        self.sweep_and_round(labeller, Some((lent, roles)), 0.0, None)
    }

    /// Unites a bundle in numbers that never round, sweeps that, and then rounds once.
    fn run_in_stages(&mut self, labeller: &mut dyn Labeller, goal: Goal) -> Result<Rounding, Error> {
        let (mut united, crossings) = unite_in_stages(self.kernel, &self.input, goal, self.settings)?;
        let (mut exact, (chains, buffers)) = (Outline::default(), self.memory.get());
        let edges = Edges::new(&Rational::EXACT, &mut united, chains);
        let watch = Scale::new(self.kernel, edges.magnitude).watch(true);
        sweep(
            edges,
            labeller,
            watch,
            &self.settings.for_step(SWEEP_STARTS, SWEEP_ENDS),
            buffers,
            &mut exact,
        )?;
        exact.crossings += crossings;
        drop_added_collinear(self.kernel, &self.input, &mut exact, self.settings)?;
        let settings = self.settings.for_step(SWEEP_ENDS, 1.0);
        let rounding;
        (self.outline, rounding) = round_outline(&Rational::EXACT, self.kernel, exact, &edges, &settings)?;
        self.finish(watch).map(|()| rounding)
    }

    /// Sweeps what is left beside some clusters, and rounds it all as one result.
    fn run_beside(
        &mut self,
        labeller: &mut dyn Labeller,
        solved: Solved<K::Scalar>,
        lent: StillLent<'_, K::Scalar>,
    ) -> Result<Rounding, Error> {
        let (magnitude, limit, mut solved) = (solved.magnitude, self.settings.max_crossings, Some(solved));
        let mut merge = |outline: &mut Outline<K::Scalar>, edges: &Edges<'_, K>| {
            solved.take().into_iter().for_each(|solved| solved.merge_into(outline, edges));
            if outline.crossings > limit {
                Err(Error::TooManyCrossings { limit, are_bends: false })
            } else {
                Ok(())
            }
        };
        self.sweep_and_round(labeller, lent.as_ref().map(|lent| (lent, None)), magnitude, Some(&mut merge))
    }

    /// Sweeps the input or its `lent` rings, lets `adjust` change the outline, and rounds. The outline says where each vertex
    /// came from if there is an `adjust`, or if the labeller looks at every event. An `adjust` that adds polygons may reach
    /// out to `magnitude`.
    #[inline(never)]
    pub(crate) fn sweep_and_round(
        &mut self,
        labeller: &mut dyn Labeller,
        lent: Option<(&InPlace<'_, K::Scalar>, Option<Roles>)>,
        magnitude: f64,
        adjust: Option<Adjust<'_, K>>,
    ) -> Result<Rounding, Error> {
        let (chains, buffers) = self.memory.get();
        let edges = match lent {
            Some((lent, roles)) => Edges::of_loan(self.kernel, &self.input, lent, roles, chains),
            None => Edges::new(self.kernel, &mut self.input, chains),
        };
        let watch = Scale::new(self.kernel, magnitude.max(edges.magnitude))
            .watch(labeller.observes() || adjust.is_some());
        sweep(
            edges,
            labeller,
            watch,
            &self.settings.for_step(SWEEP_STARTS, SWEEP_ENDS),
            buffers,
            &mut self.outline,
        )?;
        if !self.is_reused && !self.outline.marks.is_empty() {
            // Rounding may sweep again, and the two sweeps need not hold their memory at once.
            *buffers = Buffers::default();
        }
        adjust.map_or(Ok(()), |adjust| adjust(&mut self.outline, &edges))?;
        let rounding =
            settle(self.kernel, &mut self.outline, &edges, &self.settings.for_step(SWEEP_ENDS, 1.0))?;
        self.finish(watch).map(|()| rounding)
    }

    fn finish(&mut self, watch: RoundingWatch) -> Result<(), Error> {
        (self.fragility, self.reach) = (Fragility::take(self.kernel, watch, &mut self.outline), watch.reach);
        tidy(self.real, &mut self.outline, self.settings)?;
        self.settings.report(1.0)
    }

    /// Sweeps, and leaves the outline as it is before rounding, with its marks. `magnitude` is that of the whole result.
    pub(crate) fn sweep_marked(&mut self, labeller: &mut dyn Labeller, magnitude: f64) -> Result<(), Error> {
        let (chains, buffers) = self.memory.get();
        let edges = Edges::new(self.kernel, &mut self.input, chains);
        let watch = Scale::new(self.kernel, magnitude.max(edges.magnitude)).watch(true);
        sweep(edges, labeller, watch, self.settings, buffers, &mut self.outline)
    }

    /// Sweeps for a labeller that keeps nothing, and only looks.
    pub(crate) fn inspect(&mut self, labeller: &mut dyn Labeller) -> Result<(), Error> {
        let (chains, buffers) = self.memory.get();
        if let Some(goal) = self.bundled {
            let (mut united, _) = unite_in_stages(self.kernel, &self.input, goal, self.settings)?;
            let edges = Edges::new(&Rational::EXACT, &mut united, chains);
            sweep(edges, labeller, RoundingWatch::NOTHING, self.settings, buffers, &mut Outline::default())?;
        } else {
            let edges = Edges::new(self.kernel, &mut self.input, chains);
            sweep(edges, labeller, RoundingWatch::NOTHING, self.settings, buffers, &mut self.outline)?;
        }
        self.settings.report(1.0)
    }

    pub(crate) fn take_faces(&mut self, sets: Arc<Forest>, rounding: Rounding) -> Faces<K::Scalar> {
        self.outline.polygons.trim();
        let Outline { polygons, classes, crossings, .. } = std::mem::take(&mut self.outline);
        let (fragility, neighbours) = (self.fragility.take(), OnceLock::new());
        Faces { polygons, classes, sets, are_pieces: false, rounding, crossings, fragility, neighbours }
    }

    fn region(&mut self, rounding: Rounding) -> Region<K::Scalar> {
        if !self.is_reused {
            self.outline.polygons.trim();
        }
        Region {
            polygons: std::mem::take(&mut self.outline.polygons),
            rounding,
            crossings: self.outline.crossings,
            fragility: self.fragility.take(),
        }
    }
}

/// Whether an operation on so many sources is one between the first and the union of the rest.
fn is_between_two(operation: Operation, sources: usize) -> bool {
    !matches!((operation, sources), (Operation::Intersection, 0 | 1 | 3..) | (Operation::Xor, 3..))
}
