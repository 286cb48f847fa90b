//! Halves the shared borders that cannot be cancelled, as between the districts whose faces are wanted.
//!
//! Of two twins, the sweep gets only the one that comes first, with the parts on both its sides. No point is moved or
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

use super::twins::TwinSearch;
use crate::base::settings::Settings;
use crate::edges::{InPlace, Roles};
use crate::input::{Input, Twins};
use crate::{Error, Kernel, MAX_VERTICES};

/// What each edge of the input's `lent` rings is to the sweep, if its borders are to be halved.
#[inline(never)]
pub(crate) fn halve_borders<K: Kernel>(
    kernel: &K,
    input: &Input<K::Scalar>,
    lent: &InPlace<'_, K::Scalar>,
    settings: &Settings,
) -> Result<Option<Roles>, Error> {
    let (rings, edges) = (&lent.rings, lent.limit());
    let Twins::Shared { heights } = input.twins else { return Ok(None) };
    // Each border is numbered like a part, after the true ones.
    if input.source_of_part.len() + edges > MAX_VERTICES {
        return Ok(None);
    }
    let roles = Vec::from_iter((0..edges).map(|_| AtomicU32::new(Roles::OWN)));
    let on_border = |[a, b]: [usize; 2], [first, second]: [Range<usize>; 2]| {
        let set = |ring: usize, edges: Range<usize>, role: u32| {
            roles[rings[ring].first as usize..][edges].iter().for_each(|own| own.store(role, Relaxed))
        };
        set(a, first, if a < b { Roles::towards(rings[b].part) } else { Roles::LEFT_OUT });
        set(b, second, if a < b { Roles::LEFT_OUT } else { Roles::towards(rings[a].part) });
    };
    let mut search = TwinSearch::new(kernel, rings, edges, true);
    search.on_border = Some(&on_border);
    search.run(heights, settings.shares(edges), settings)?;
    Ok(Some(Roles(roles.into_iter().map(AtomicU32::into_inner).collect())))
}
