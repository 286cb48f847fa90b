//! Finds shared borders. Two edges that join the same points in opposite directions are *twins*.

use std::cmp::Ordering;

use crate::kernel::shadow_of;
use crate::{Error, Kernel, Segment};

/// An edge that finds no room in so many slots is not added, so that copies cannot clog the table.
const MOST_PROBES: usize = 24;

/// A hash that is the same for an edge and its twin.
#[inline]
pub(crate) fn edge_key<K: Kernel>(kernel: &K, [from, to]: Segment<'_, K::Scalar>) -> u64 {
    key_of_shadows([shadow_of(kernel, from), shadow_of(kernel, to)])
}

#[inline]
pub(crate) fn key_of_shadows([[a, b], [c, d]]: [[f64; 2]; 2]) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    // Few other edges have the same middle. Adding zero makes the two zeros one.
    let (x, y) = ((a + c + 0.0).to_bits(), (b + d + 0.0).to_bits());
    let mixed = (x ^ x >> 32).wrapping_mul(ODD) ^ y;
    (mixed ^ mixed >> 32).wrapping_mul(ODD)
}

/// The numbers of some edges, under their keys.
#[derive(Default)]
pub(crate) struct EdgeTable {
    /// Each has one more than an edge's number in its `number_bits` and some of the key in the rest, or is zero.
    slots: Vec<u32>,
    number_bits: u32,
}

/// What a search of an [`EdgeTable`] came to.
pub(crate) enum Probed {
    Found(usize),
    Absent,
    NoRoom,
}

impl EdgeTable {
    /// Empties it, with so many slots for edges whose numbers are below `limit`.
    pub(crate) fn reset(&mut self, slots: usize, limit: usize) {
        self.slots.clear();
        self.slots.resize(slots + MOST_PROBES, 0);
        self.number_bits = ((limit + 1).next_power_of_two() - 1) as u32;
    }

    /// Looks for an edge that `is_sought`. If there is none, it adds the `new` one.
    #[inline(always)]
    pub(crate) fn probe(
        &mut self,
        key: u64,
        new: Option<usize>,
        is_sought: impl Fn(usize) -> bool,
    ) -> Probed {
        let first = (((key >> 32) * (self.slots.len() - MOST_PROBES) as u64) >> 32) as usize;
        let tag = key as u32 & !self.number_bits;
        for slot in &mut self.slots[first..first + MOST_PROBES] {
            if *slot == 0 {
                *slot = new.map_or(0, |edge| tag | (edge as u32 + 1));
                return Probed::Absent;
            }
            let edge = (*slot & self.number_bits) as usize - 1;
            if *slot & !self.number_bits == tag && is_sought(edge) {
                return Probed::Found(edge);
            }
        }
        Probed::NoRoom
    }
}

/// For each of the `wanted` edges, the tag of its last twin among the `others`. Of equal edges, only one gets it.
///
/// # Errors
/// The first that `check` gives, which is asked now and then.
pub fn tags_of_twins<'a, K: Kernel<Scalar: 'a>, T: Copy>(
    kernel: &K,
    wanted: impl Iterator<Item = Segment<'a, K::Scalar>>,
    others: impl Iterator<Item = (Segment<'a, K::Scalar>, T)>,
    check: &dyn Fn() -> Result<(), Error>,
) -> Result<Vec<Option<T>>, Error> {
    let twins = Vec::from_iter(wanted.map(|[a, b]| [b, a]));
    let (mut table, mut tags, mut crowded_out) = (EdgeTable::default(), vec![None; twins.len()], Vec::new());
    table.reset(2 * twins.len(), twins.len());
    for (at, &twin) in twins.iter().enumerate() {
        if let Probed::NoRoom = table.probe(edge_key(kernel, twin), Some(at), |other| twins[other] == twin) {
            crowded_out.push(at);
        }
    }
    let order = |at: usize, edge| twins[at].partial_cmp(&edge).unwrap_or(Ordering::Equal);
    clip_index::sort_by(&mut crowded_out, |&a, &b| order(a, twins[b]));
    for (edge, tag) in others.take_while(|_| !twins.is_empty()) {
        check()?;
        let found = match table.probe(edge_key(kernel, edge), None, |at| twins[at] == edge) {
            Probed::Found(at) => Some(at),
            Probed::Absent => None,
            Probed::NoRoom => {
                crowded_out.binary_search_by(|&at| order(at, edge)).ok().map(|at| crowded_out[at])
            }
        };
        found.into_iter().for_each(|at| tags[at] = Some(tag));
    }
    Ok(tags)
}
