//! Reads an operation's operands into its input, but for what need not be swept.
//!
//! Rings are borrowed where their layout allows. Small clusters are solved on the spot, and shedding drops what it can.
//! Only the rest is copied, and large input that is left whole is not copied at all.

use clip_index::Bounds;

use super::{Pipeline, is_between_two};
use crate::base::settings::Settings;
use crate::direct::{RingList, Solved, solve_clusters};
use crate::input::{Loan, renumber};
use crate::kernel::shadow_of;
use crate::shed::{Goal, StillLent, is_pile, shed_loan};
use crate::{Error, Faces, Kernel, Operand, Operation, Region};

impl<K: Kernel> Pipeline<'_, K> {
    /// Reads the operands into the empty input, without what is quickly seen not to matter to the goal.
    #[inline]
    pub(crate) fn add_for<A: Operand<Scalar = K::Scalar>>(
        &mut self,
        goal: Goal,
        operands: &[A],
    ) -> Result<(), Error> {
        match Loan::of(&mut self.input, operands) {
            Some(loan) => drop(shed_loan(self.kernel, loan, (goal, false), self.settings)?),
            None => self.write_for(goal, operands.len(), &|at| &operands[at]),
        }
        Ok(())
    }

    /// The same for operands that must be copied. Of those that are prepared, it reads only what the goal's window needs.
    #[inline(never)]
    fn write_for<'o>(
        &mut self,
        goal: Goal,
        count: usize,
        operand: &dyn Fn(usize) -> &'o dyn Operand<Scalar = K::Scalar>,
    ) where
        K::Scalar: 'o,
    {
        let kernel = self.real;
        let prepared =
            |at: usize| operand(at).as_prepared().filter(|prepared| prepared.is_indexed_for(kernel));
        // An epsilon can carry a border from anywhere into the window.
        let may_cut = (0..count).any(|at| operand(at).as_prepared().is_some())
            && self.settings.sheds()
            && kernel.epsilon().is_none();
        let bounds = |at: usize| {
            prepared(at).map(|prepared| prepared.bounds()).or_else(|| {
                self.input.add(operand(at));
                let shadows = self.input.points.iter().map(|point| shadow_of(kernel, point));
                let bounds = self.input.check(kernel).ok().map(|()| Bounds::around(shadows));
                self.input.clear();
                bounds
            })
        };
        let deciding = goal.deciding(count).filter(|_| may_cut);
        let window = deciding
            .and_then(|own| own.map(bounds).try_fold(Bounds::EVERYWHERE, |all, own| Some(all.common(own?))));
        for at in 0..count {
            self.input.begin_source();
            match window
                .and_then(|window| prepared(at).filter(|own| !window.holds(own.bounds())).zip(Some(window)))
            {
                Some((prepared, window)) => prepared.write_within(kernel, window, &mut self.input),
                None => operand(at).write(&mut self.input),
            }
        }
    }

    /// An operation on operands that have yet to be read. For the plain sweep, ending the loan only copies the rings.
    #[inline]
    pub(crate) fn apply_to<A: Operand<Scalar = K::Scalar>>(
        &mut self,
        operation: Operation,
        operands: &[A],
    ) -> Result<Region<K::Scalar>, Error> {
        let Some(loan) = Loan::of(&mut self.input, operands) else {
            self.write_for(Goal::of(operation), operands.len(), &|at| &operands[at]);
            return self.apply(operation);
        };
        let (solved, lent) = end_loan(self.kernel, operation, loan, self.settings)?;
        self.apply_to_rest(operation, solved, lent)
    }

    /// The faces of sources that have yet to be read.
    #[inline]
    pub(crate) fn faces_of<A: Operand<Scalar = K::Scalar>>(
        &mut self,
        sources: &[A],
    ) -> Result<Faces<K::Scalar>, Error> {
        let Some(loan) = Loan::of(&mut self.input, sources) else {
            self.input.add_all(sources);
            return self.faces(None);
        };
        let lent = shed_loan(self.kernel, loan, (Goal::Each, true), self.settings)?;
        self.faces(lent)
    }

    /// An operation on the input.
    #[inline(never)]
    pub(crate) fn apply(&mut self, operation: Operation) -> Result<Region<K::Scalar>, Error> {
        let input = &self.input;
        let (count, points, source_of_part) = (input.rings.len(), input.points.len(), &input.source_of_part);
        let rings = RingList { ring: &|ring| input.lent_ring(ring), count, points, source_of_part };
        let solved = set_aside(self.kernel, operation, input.sources, &rings, self.settings).map(
            |(solved, is_done)| {
                self.input
                    .retain(|ring, points, kept| kept.extend((!is_done[ring]).then_some(0..points.len())));
                solved
            },
        );
        self.apply_to_rest(operation, solved, None)
    }
}

type Ended<'a, S> = (Option<Solved<S>>, StillLent<'a, S>);

/// Solves the clusters among some borrowed rings, and puts what matters of the rest in the input, unless that may stay.
#[inline(never)]
fn end_loan<'a, K: Kernel>(
    kernel: &K,
    operation: Operation,
    mut loan: Loan<'a, '_, K::Scalar>,
    settings: &Settings,
) -> Result<Ended<'a, K::Scalar>, Error> {
    let (lent, input) = (&loan.rings, &*loan.input);
    let rings = RingList {
        ring: &|ring| lent[ring],
        count: lent.len(),
        points: loan.points,
        source_of_part: &input.source_of_part,
    };
    let solved = set_aside(kernel, operation, input.sources, &rings, settings).map(|(solved, is_done)| {
        let mut is_done = is_done.into_iter();
        loan.rings.retain(|_| is_done.next() == Some(false));
        loan.points = renumber(&mut loan.rings);
        solved
    });
    let may_stay = is_between_two(operation, loan.input.sources);
    shed_loan(kernel, loan, (Goal::of(operation), may_stay), settings).map(|lent| (solved, lent))
}

/// [`solve_clusters`], unless what is left is a pile. That may have to be united in stages, which makes a result of its
/// own.
#[inline]
fn set_aside<K: Kernel>(
    kernel: &K,
    operation: Operation,
    sources: usize,
    rings: &RingList<'_, K::Scalar>,
    settings: &Settings,
) -> Option<(Solved<K::Scalar>, Vec<bool>)> {
    let solved =
        is_between_two(operation, sources).then(|| solve_clusters(kernel, operation, rings, settings))?;
    solved.filter(|(_, is_done)| {
        !is_pile(kernel, (0..rings.count).filter(|&ring| !is_done[ring]).map(rings.ring).collect())
    })
}
