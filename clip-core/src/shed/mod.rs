//! Drops input that cannot change the result, before the sweep pays for it.
//!
//! A *pile* is many rings that overlap deeply. A ring is *buried* if the result is the same without it. *Pooled*
//! rings share one winding number.
//!
//! `window` cuts away what lies outside the box that holds the result, and `pile` drops buried rings. For that,
//! `crowding` says whether there are enough crossings for it to pay, `pieces` groups the rings into what can be dropped
//! as one, and `search` divides the plane into cells to find the pieces that matter. `borders` cancels the shared
//! borders that `twins` finds, and `paths` joins up what is left. `stars` pools rings, so that more cancel. Where the
//! rings cross deeply and yet all show, `bundle` unites them in stages. Of the borders that stay, `halves` keeps one copy.
//!
//! Rings are first looked at while they are on `loan` from the caller. Those that go then are never copied.
//! If there is nothing to shed, they may all `stay` there.
//!
//! These are three mechanisms because each rests on another fact: a box, an equality of points, and cover by other
//! rings. The search of cells could in principle find all three, but at tens of times the cost of a sweep's vertex, where
//! the other two cost a fraction of one. And it cannot settle a cell on a shared border, however small.
//!
//! Nothing is rounded, and every doubt is settled by keeping. Only the margins in `divider` and `stars` bear on the result.
//! Other constants say when a step is worth its time, and a probe overrides them to show that the result stays the same.

mod borders;
mod bundle;
mod cell;
mod choice;
mod crowding;
mod divider;
mod early;
mod halves;
mod loan;
mod paths;
mod pieces;
mod pile;
mod rule;
mod sample;
mod search;
mod stars;
mod stay;
mod twins;
mod window;

pub(crate) use self::bundle::unite_in_stages;
pub(crate) use self::early::shed_early;
pub(crate) use self::halves::halve_borders;
pub(crate) use self::loan::{StillLent, is_pile, shed_loan};
pub(crate) use self::pile::Pile;
use self::sample::{Population, Sightings};
use crate::base::settings::Settings;
use crate::input::fill::Part;
use crate::input::{Input, Twins, lend};
use crate::{Error, Kernel, Operation};

/// Fewer rings than this are never a pile.
const MANY_RINGS: usize = 24;
/// Fewer points than this are not searched for shared borders.
const MANY_POINTS: usize = 1024;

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

    /// Each source is a *group*, but those from this one on count as their union, and are one.
    fn last_group(self) -> usize {
        match self {
            Self::Any => 0,
            Self::FirstAlone | Self::SecondAlone => 1,
            Self::AtLeast(_) | Self::All | Self::Each | Self::WithinFirst => usize::MAX,
        }
    }

    /// Tells the group of a part.
    fn groups(self, source_of_part: &[u32]) -> impl Fn(Part) -> usize {
        move |part| (source_of_part[part.number()] as usize).min(self.last_group())
    }
}

/// What the sweep must know of shedding.
#[derive(Default)]
pub(crate) struct Shed {
    /// The sources that were left out, if the goal allows that.
    pub(crate) left_out: Vec<usize>,
    /// Whether what is left must be [united in stages](unite_in_stages).
    pub(crate) is_bundle: bool,
}

/// Drops what does not matter to `goal`.
#[inline(never)]
pub(crate) fn shed<K: Kernel>(
    kernel: &K,
    input: &mut Input<K::Scalar>,
    goal: Goal,
    settings: &Settings,
) -> Result<Shed, Error> {
    if !settings.sheds() {
        return Ok(Shed::default());
    }
    window::cut_away(kernel, input, goal, settings.probe.shed.is_some());
    let is_forced = settings.probe.shed.is_some();
    if (input.rings.len() < MANY_RINGS || input.twins == Twins::Cancelled) && !is_forced {
        return Ok(Shed::default());
    }
    // Lines cannot be united.
    let mut pile =
        Pile { seeks_bundles: goal != Goal::WithinFirst, ..Pile::new(kernel, goal, 0.0, settings) };
    let was_crowded = pile.drop_buried(input)?;
    if pile.has_bundle || (pile.seeks_bundles && settings.probe.stages) {
        return Ok(Shed { left_out: pile.left_out, is_bundle: true });
    }

    let seeks_twins = is_forced || (input.twins == Twins::Unknown && input.points.len() >= MANY_POINTS);
    let sightings =
        seeks_twins.then(|| Sightings::new(&Population::of_input(kernel, &input.points, &input.rings)));
    let group_of = goal.groups(&input.source_of_part);
    let has_twins =
        sightings.as_ref().is_some_and(|own| own.are_many(|a, b| group_of(a.part) == group_of(b.part)));
    drop(group_of);
    // What is kept of a pile still overlaps deeply, which is cheaper in one pool too.
    if was_crowded || has_twins {
        stars::pool_and_turn(kernel, input, goal);
    }
    if let Some(sightings) = sightings {
        settings.check()?;
        let (rings, group_of) = (lend(&input.points, &input.rings), goal.groups(&input.source_of_part));
        if is_forced || (has_twins && borders::may_pay(&sightings, &rings, &group_of, |_| false)) {
            let remains =
                borders::cancel(kernel, &rings, (&group_of, input.first_line), &sightings, settings)?;
            drop(group_of);
            ((input.points, input.rings), input.twins) = remains;
        } else {
            drop(group_of);
            input.twins = sightings.if_kept(false);
        }
    }
    Ok(Shed { left_out: pile.left_out, is_bundle: false })
}
