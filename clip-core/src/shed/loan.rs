//! Sheds what it can while the rings are still the caller's, so that only the rest is copied. If it can shed nothing,
//! they may stay where they are.

use clip_index::Bounds;

use super::crowding::crowding;
use super::sample::{Population, Sightings};
use super::stars::{Star, pool_stars};
use super::stay::let_stay;
use super::window::is_small;
use super::{Goal, MANY_POINTS, MANY_RINGS, borders};
use crate::base::settings::Settings;
use crate::edges::{InPlace, can_number};
use crate::input::{LentRing, Loan, Twins, renumber};
use crate::kernel::{are_finite, shadow_of};
use crate::{Error, Kernel, Orientation, parallel};

/// A ring of a map that has more points than this is seldom a star.
const LONGEST_STAR: usize = 64;

/// The rings that are still on loan, and have been checked. `None` if what matters of them is in the input.
pub(crate) type StillLent<'a, S> = Option<InPlace<'a, S>>;

/// Ends a loan and fills its input, unless its rings `may_stay` and there is nothing to shed. Input that is to be refused
/// is copied with its fault, and with the numbers of its rings.
#[inline(never)]
pub(crate) fn shed_loan<'a, K: Kernel>(
    kernel: &K,
    mut loan: Loan<'a, '_, K::Scalar>,
    (goal, may_stay): (Goal, bool),
    settings: &Settings,
) -> Result<StillLent<'a, K::Scalar>, Error> {
    settings.check()?;
    let (is_forced, must_stay) = (settings.forces_loans(), may_stay && settings.probe.stays);
    // An epsilon can carry a border from anywhere to anywhere.
    let may_shed = settings.sheds() && kernel.epsilon().is_none();
    let is_worthwhile = is_forced || must_stay || loan.points >= MANY_POINTS;
    if may_shed && is_worthwhile && can_number(loan.rings.len(), loan.points.max(loan.input.sources)) {
        if is_forced || loan.rings.len() >= MANY_RINGS {
            drop_distant(kernel, &mut loan, goal, is_forced);
            if must_stay {
                loan.input.twins =
                    Sightings::new(&Population::of_lent(kernel, &loan.rings)).if_kept(is_forced);
            } else if cancel_borders(kernel, &mut loan, goal, settings, is_forced)? {
                return Ok(None);
            }
        }
        if may_stay && let_stay(kernel, &mut loan, goal, settings) {
            return Ok(Some(InPlace::new(loan.rings, loan.array)));
        }
    }
    loan.copy();
    Ok(None)
}

/// Empties the rings that miss the box of a small source which must cover all of the result.
fn drop_distant<K: Kernel>(kernel: &K, loan: &mut Loan<'_, '_, K::Scalar>, goal: Goal, is_forced: bool) {
    let Some(deciding) = goal.deciding(loan.input.sources) else { return };
    let bounds = |ring: &LentRing<'_, K::Scalar>| match are_finite(kernel, ring.points) {
        true => Bounds::around(ring.points.iter().map(|point| shadow_of(kernel, point))),
        false => Bounds::EVERYWHERE,
    };
    let boxes = deciding
        .filter(|&source| is_forced || is_small(loan, source))
        .map(|source| loan.rings_of(source).iter().map(bounds).fold(Bounds::NOWHERE, Bounds::with));
    let Some(window) = boxes.reduce(Bounds::common) else { return };
    let count = parallel::shares(loan.points, loan.input.threads);
    let share = loan.rings.len().div_ceil(count).max(1);
    parallel::map(count, loan.rings.chunks_mut(share), |rings| {
        rings
            .iter_mut()
            .filter(|ring| window.misses(bounds(ring)) && are_finite(kernel, ring.points))
            .for_each(|ring| ring.points = &[]);
    });
    loan.points = renumber(&mut loan.rings);
}

/// Fills the input with the rings less their shared borders, if that pays and can be done without changing a ring.
fn cancel_borders<K: Kernel>(
    kernel: &K,
    Loan { input, rings, points, .. }: &mut Loan<'_, '_, K::Scalar>,
    goal: Goal,
    settings: &Settings,
    is_forced: bool,
) -> Result<bool, Error> {
    let (population, group_of) = (Population::of_lent(kernel, rings), goal.groups(&input.source_of_part));
    let sightings = Sightings::new(&population);
    let has_twins = is_forced || sightings.are_many(|a, b| group_of(a.part) == group_of(b.part));
    input.twins = if has_twins { Twins::Unknown } else { sightings.if_kept(false) };
    let way = |ring: usize| {
        let points = Some(rings[ring].points).filter(|points| are_finite(kernel, points))?;
        Star::of(kernel, points).map(|star| star.way)
    };
    let must_turn = || sightings.are_many(|a, b| a.ends == b.ends && way(a.ring) != way(b.ring));
    // A pile is shed first, while its rings are still apart, and only a copy can be reversed.
    if !has_twins || (!is_forced && (must_turn() || crowding(&population).is_some())) {
        return Ok(false);
    }
    drop(population);
    let pools = sightings.are_many(|a, b| a.part != b.part && group_of(a.part) == group_of(b.part));
    // In a union, borders cancel between long rings even if those are not pooled.
    let longest = if borders::may_have_heartland(rings, &group_of) { LONGEST_STAR } else { usize::MAX };
    let shares = parallel::in_parts(rings.len(), settings.shares(*points), |own| {
        let mut stars = Vec::with_capacity(if pools { own.len() } else { 0 });
        // Each few rings are checked and then looked at, while they are in the cache.
        for some in rings[own].chunks(MANY_RINGS) {
            settings.check().ok()?;
            some.iter().all(|ring| are_finite(kernel, ring.points)).then_some(())?;
            let star = |ring: &LentRing<'_, K::Scalar>| {
                Star::of(kernel, if ring.points.len() <= longest { ring.points } else { &[] })
            };
            if pools {
                stars.extend(some.iter().map(star));
            }
        }
        Some(stars)
    });
    settings.check()?;
    let Some(stars) = shares.into_iter().collect::<Option<Vec<_>>>() else { return Ok(false) };
    let stars = stars.concat();
    if !is_forced
        && !borders::may_pay(&sightings, rings, &group_of, |ring| {
            stars.get(ring).is_some_and(Option::is_some)
        })
    {
        return Ok(false);
    }
    if pools {
        let ways = [Orientation::CounterClockwise, Orientation::Clockwise];
        let [left, right] = ways.map(|way| stars.iter().flatten().filter(|star| star.way == way).count());
        pool_stars(rings, &stars, &group_of, |_, way| way == ways[usize::from(right > left)]);
    }
    let remains = borders::cancel(kernel, rings, (&group_of, input.first_line), &sightings, settings)?;
    drop(group_of);
    ((input.points, input.rings), input.twins) = remains;
    Ok(true)
}

/// Whether some rings seem to be a pile.
pub(crate) fn is_pile<K: Kernel>(kernel: &K, mut rings: Vec<LentRing<'_, K::Scalar>>) -> bool {
    renumber(&mut rings);
    rings.len() >= MANY_RINGS && crowding(&Population::of_lent(kernel, &rings)).is_some()
}
