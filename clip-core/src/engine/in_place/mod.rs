//! Prepares an operand, and changes it in place.
//!
//! Outside the boxes of a tool's rings, a union, a difference or a xor leaves the region as it is. So:
//!
//! 1. `cut` sweeps the tool with an excerpt of the region around each such box, and reads the exact new edges off the result.
//! 2. `patch` rounds those edges, with whatever is near enough to be upset by that.
//! 3. Only then, when nothing can fail any more, the old runs of the perimeter give way to the new.
//!
//! The edges are those that the operation on the whole region gives. Where a step cannot show that, the whole is swept.

mod cut;
mod patch;

use self::patch::NewEdges;
use crate::input::Input;
use crate::input::prepared::perimeter::Perimeter;
use crate::input::prepared::{Given, Prepared};
use crate::input::twins::tags_of_twins;
use crate::pipeline::Pipeline;
use crate::rounding::fragile_places;
use crate::{Engine, Error, Kernel, Operand, Operation, Place, Region};

type Outlined<S> = (Region<S>, Perimeter<S>);

impl<K: Kernel> Engine<K> {
    /// Repairs and indexes an operand, for many operations that each meet a small part of it.
    ///
    /// # Errors
    /// As [`Engine::repair`].
    pub fn prepare<A: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        operand: &A,
    ) -> Result<Prepared<K::Scalar>, Error> {
        self.prepare_any(&operand)
    }

    /// Makes `region` the result of an operation between it and a `tool`, as [`Engine::apply`] gives it.
    ///
    /// The time follows the tool, and what the region has within the boxes of the tool's rings. With an epsilon, a least
    /// area or collinear vertices dropped, it is that of the whole operation.
    ///
    /// # Errors
    /// As any operation. The region is then as it was.
    pub fn apply_in_place<B: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        operation: Operation,
        region: &mut Prepared<K::Scalar>,
        tool: &B,
    ) -> Result<(), Error> {
        self.change(operation, region, &tool)
    }

    #[inline(never)]
    fn prepare_any(&self, operand: &dyn Operand<Scalar = K::Scalar>) -> Result<Prepared<K::Scalar>, Error> {
        let (kernel, mut input) = (&self.kernel, Input::new());
        let (region, perimeter) = self.perimeter_of(Operation::Union, &[operand])?;
        input.add(operand);
        let mut given = Given::new(kernel, operand, input);
        let input = &given.rings.input;
        let edges = input.rings.iter().flat_map(|ring| input.points[ring.points.clone()].windows(2));
        let edges = edges.filter(|ends| ends[0] != ends[1]).map(|ends| [&ends[0], &ends[1]]);
        let own = region.polygons.edges().map(|ends| ends.map(|end| &region.polygons.points[end]));
        given.is_perimeter = edges.clone().count() == region.vertex_count() && {
            let both_ways = edges.flat_map(|[a, b]| [([a, b], ()), ([b, a], ())]);
            !tags_of_twins(kernel, own, both_ways, &|| self.settings.check())?.contains(&None)
        };
        Ok(Prepared::new(kernel, Some(given), perimeter))
    }

    /// The result of an operation, and its perimeter.
    #[inline(never)]
    pub(crate) fn perimeter_of(
        &self,
        operation: Operation,
        operands: &[&dyn Operand<Scalar = K::Scalar>],
    ) -> Result<Outlined<K::Scalar>, Error> {
        let (kernel, mut pipeline) = (&self.kernel, Pipeline::new(&self.kernel, &self.settings));
        let region = pipeline.apply_to(operation, operands)?;
        let is_fragile =
            fragile_places(kernel, &pipeline.outline.close_calls, pipeline.reach, &self.settings)?;
        let (mut perimeter, mut path) = (Perimeter::default(), Vec::new());
        for ring in region.iter().flat_map(|polygon| polygon.rings()) {
            self.settings.check()?;
            path.clear();
            path.extend(ring.iter().chain(&ring[..1]).cloned());
            perimeter.add(kernel, &path, &is_fragile);
        }
        perimeter.set.tidy();
        Ok((region, perimeter))
    }

    #[inline(never)]
    fn change(
        &self,
        operation: Operation,
        region: &mut Prepared<K::Scalar>,
        tool: &dyn Operand<Scalar = K::Scalar>,
    ) -> Result<(), Error> {
        // An intersection is within the tool's box, so the whole of it costs no more.
        let is_local = operation != Operation::Intersection && self.may_use_perimeter_of(region);
        match if is_local { self.patch(operation, &region.perimeter, tool)? } else { None } {
            Some(patch) => {
                patch.apply(&self.kernel, &mut region.perimeter);
                region.given = None;
                region.take_sample(&self.kernel);
            }
            None => {
                *region =
                    Prepared::new(&self.kernel, None, self.perimeter_of(operation, &[&*region, tool])?.1)
            }
        }
        Ok(())
    }

    /// Whether a region's perimeter is just what this engine would make of the region, and may be searched in its place.
    pub(crate) fn may_use_perimeter_of(&self, region: &Prepared<K::Scalar>) -> bool {
        self.keeps_valid_input()
            && self.settings.sheds()
            && region.is_indexed_for(&self.kernel)
            && region.given.as_ref().is_none_or(|given| given.is_perimeter)
    }

    /// What an operation changes of a perimeter, or `None` if it takes a sweep of the whole to tell.
    fn patch(
        &self,
        operation: Operation,
        perimeter: &Perimeter<K::Scalar>,
        tool: &dyn Operand<Scalar = K::Scalar>,
    ) -> Result<Option<NewEdges<K::Scalar>>, Error> {
        let (settings, mut input) = (self.settings.for_step(0.0, 0.0), Input::new());
        input.add(tool);
        input.check(&self.kernel).map_err(|error| match error {
            Error::NotFinite { place } => Error::NotFinite { place: Place { source: 1, ..place } },
            other => other,
        })?;
        let pipeline = Pipeline::new(&self.kernel, &settings);
        let Some(mut patch) = cut::cut(pipeline, operation, perimeter, &input)? else { return Ok(None) };
        if !patch.round(&self.kernel, perimeter, &settings)? {
            return Ok(None);
        }
        self.settings.report(1.0).map(|()| Some(patch))
    }
}
