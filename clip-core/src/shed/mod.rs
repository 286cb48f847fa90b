//! Drops input that cannot change the result, before the sweep pays for it.
//!
//! `window` cuts away what lies outside the box that holds the result. The rest of this folder drops buried
//! rings: `crowding` says whether there are enough crossings for that to pay, `pieces` groups the rings into what
//! can be dropped as one, and `cells` divides the plane, along the lines of `divider`, to find the pieces that matter.
//!
//! Nothing is rounded, and every doubt is settled by keeping.

mod cells;
mod crowding;
mod divider;
mod needed;
mod pieces;
mod window;

use std::ops::Range;

pub use self::needed::Needed;
use self::pieces::Pieces;
use crate::input::{Input, InputRing};
use crate::settings::Settings;
use crate::{Error, Kernel, Operation};

/// Fewer rings than this are never a pile.
const MANY_RINGS: usize = 24;
/// Looking for buried rings pays from this many crossings for each edge.
const CROWDED: f64 = 3.0;

/// What an operation wants to know about its sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Where any of them covers.
    Any,
    /// Where at least so many cover.
    AtLeast(usize),
    /// Where all cover. Of more than two, one that covers all of the result may be left out.
    All,
    /// Where the first covers and no other does.
    FirstAlone,
    /// Where the second of two covers and the first does not.
    SecondAlone,
    /// What each of them covers.
    Each,
    /// What each of them covers of the first.
    WithinFirst,
}

impl Goal {
    pub(crate) fn of(operation: Operation) -> Self {
        match operation {
            Operation::Union => Self::Any,
            Operation::Intersection => Self::All,
            Operation::Difference => Self::FirstAlone,
            Operation::Xor => Self::Each,
        }
    }
}

/// Drops what does not matter to `goal`. Returns the sources that were left out, if the goal allows that.
#[inline]
pub(crate) fn shed<K: Kernel>(
    kernel: &K,
    input: &mut Input<K::Scalar>,
    goal: Goal,
    settings: &Settings,
) -> Result<Vec<usize>, Error> {
    if settings.probe.shed == Some(false) {
        return Ok(Vec::new());
    }
    window::cut_away(kernel, input, goal, settings.probe.shed.is_some());
    if input.rings.len() < MANY_RINGS && settings.probe.shed.is_none() {
        return Ok(Vec::new());
    }
    let mut shedder = Shedder { kernel, goal, margin: 0.0, settings, left_out: Vec::new() };
    if shedder.drop_buried(input)? {
        pieces::pool_stars(kernel, input);
    }
    Ok(shedder.left_out)
}

struct Shedder<'a, K> {
    kernel: &'a K,
    goal: Goal,
    /// How far the true boundaries may be from the rings.
    margin: f64,
    settings: &'a Settings,
    /// The sources that are taken to cover everything.
    left_out: Vec<usize>,
}

impl<K: Kernel> Shedder<'_, K> {
    /// Returns whether any rings were crowded.
    fn drop_buried(&mut self, input: &mut Input<K::Scalar>) -> Result<bool, Error> {
        let mut was_crowded = false;
        loop {
            let (mut is_buried, mut first, before) = (Vec::new(), 0, input.points.len());
            let goes_by_source = matches!(self.goal, Goal::Each | Goal::WithinFirst);
            let together = |a: &InputRing, b: &InputRing| input.source_of(a) == input.source_of(b);
            while let Some(ring) = input.rings.get(first) {
                let rest = &input.rings[first..];
                let count = if goes_by_source {
                    rest.iter().take_while(|other| together(ring, other)).count()
                } else {
                    rest.len()
                };
                self.mark_buried(input, first..first + count, &mut is_buried)?;
                first += count;
            }
            if is_buried.is_empty() {
                return Ok(was_crowded);
            }
            was_crowded = true;
            input.retain(|ring, points, kept| kept.extend((!is_buried[ring]).then_some(0..points.len())));
            // Pieces are kept as they are met, and some prove to be buried by later ones.
            if 2 * input.points.len() >= before {
                return Ok(true);
            }
        }
    }

    /// Marks the buried ones among some rings. `is_buried` stays empty until any are crowded.
    fn mark_buried(
        &mut self,
        input: &Input<K::Scalar>,
        rings: Range<usize>,
        is_buried: &mut Vec<bool>,
    ) -> Result<(), Error> {
        let crowding = match &input.rings[rings.clone()] {
            _ if input.rings[rings.start].part.number() >= input.first_line => return Ok(()),
            _ if self.settings.probe.shed.is_some() => CROWDED,
            few if few.len() < MANY_RINGS => return Ok(()),
            many => crowding::crossings_per_edge(self.kernel, &input.points, many),
        };
        if crowding < CROWDED {
            return Ok(());
        }
        is_buried.resize(input.rings.len(), false);
        let sources = input.sources - self.left_out.len();
        let rule = match self.goal {
            Goal::Any | Goal::Each | Goal::WithinFirst => cells::Rule::ANY,
            Goal::AtLeast(count) => cells::Rule::at_least(count, sources),
            Goal::All => {
                cells::Rule { may_leave_out: input.sources > 2, ..cells::Rule::at_least(sources, sources) }
            }
            Goal::FirstAlone => cells::Rule::without(1),
            Goal::SecondAlone => cells::Rule::without(0),
        };
        let last_group = match self.goal {
            Goal::AtLeast(_) | Goal::All => usize::MAX,
            _ => rule.groups - 1,
        };
        let pieces = Pieces::new(self.kernel, input, rings, last_group, self.margin, self.settings)?;
        let Some(verdict) = cells::search(pieces, rule, crowding, self.settings)? else { return Ok(()) };
        verdict.buried.into_iter().for_each(|rings| is_buried[rings].fill(true));
        self.left_out.extend(verdict.left_out);
        Ok(())
    }
}
