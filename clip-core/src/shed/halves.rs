//! Halves the shared borders that cannot be cancelled, as between the districts whose faces are wanted.
//!
//! Of two twins, the sweep gets only the one in the earlier ring, with the parts on both its sides. No point is moved or
//! copied for that.
//!
//! ```text
//!   +--<--++--<--+        +--<--+--<--+
//!   v  a  ^v  b  ^   =>   v    a^b    ^
//!   +-->--++-->--+        +-->--+-->--+
//! ```

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::crowding::crowding;
use super::sample::{Population, Sightings};
use super::twins::TwinSearch;
use super::{Goal, MANY_POINTS};
use crate::base::settings::Settings;
use crate::edges::{Roles, fits_borders};
use crate::input::{Input, Twins, lend};
use crate::{Error, Kernel, Point};

/// What each edge of the input is to the sweep, if its borders are to be halved. The rings are among `points`.
#[inline(never)]
pub(crate) fn halve_borders<K: Kernel>(
    kernel: &K,
    input: &Input<K::Scalar>,
    points: &[Point<K::Scalar>],
    settings: &Settings,
) -> Result<Option<Roles>, Error> {
    let Twins::Shared { heights } = input.twins else { return Ok(None) };
    if !fits_borders(input.source_of_part.len(), points.len()) {
        return Ok(None);
    }
    let (rings, edges) = lend(points, &input.rings);
    let roles = Vec::from_iter(points.iter().map(|_| AtomicU32::new(Roles::OWN)));
    let on_border = |[a, b]: [usize; 2], [first, second]: [Range<usize>; 2]| {
        let set = |ring: usize, edges: Range<usize>, role: u32| {
            roles[input.rings[ring].points.start..][edges].iter().for_each(|own| own.store(role, Relaxed))
        };
        set(a, first, if a < b { Roles::towards(rings[b].part) } else { Roles::LEFT_OUT });
        set(b, second, if a < b { Roles::LEFT_OUT } else { Roles::towards(rings[a].part) });
    };
    let mut search = TwinSearch::new(kernel, &rings, edges, true);
    search.on_border = Some(&on_border);
    search.run(heights, settings.shares(edges), settings)?;
    Ok(Some(Roles(roles.into_iter().map(AtomicU32::into_inner).collect())))
}

/// Whether the faces of some rings are best swept where the rings are, which is among `points`. They are if they are
/// many, and shedding would find nothing to drop. It also tells the input about its twins.
#[inline(never)]
pub(crate) fn may_stay<K: Kernel>(
    kernel: &K,
    input: &mut Input<K::Scalar>,
    points: &[Point<K::Scalar>],
    settings: &Settings,
) -> bool {
    let (rings, edges) = lend(points, &input.rings);
    let is_forced = settings.forces_loans();
    if !settings.sheds()
        || kernel.epsilon().is_some()
        || !(is_forced || edges >= MANY_POINTS.max(points.len() / 3))
    {
        return false;
    }
    let (population, group_of) =
        (Population::of_lent(kernel, &rings), Goal::Each.groups(&input.source_of_part));
    let sightings = Sightings::new(&population);
    let stays = is_forced
        || (!sightings.are_many(|a, b| group_of(a.part) == group_of(b.part))
            && crowding(&population).is_none());
    drop(group_of);
    input.twins = sightings.if_kept(is_forced);
    stays
}
