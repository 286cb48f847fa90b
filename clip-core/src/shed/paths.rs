//! Joins what is left of some rings into new ones.
//!
//! In each part, as many paths end at a point as start there. Any of them may follow any other, since winding numbers
//! depend only on the edges. So the starts and the ends are sorted alike, and matched in order.

use clip_index::{Keyed, sort_keys};

use super::borders::Remains;
use crate::input::fill::Part;
use crate::input::twins::edge_key;
use crate::input::{InputRing, LentRing};
use crate::kernel::sweep_order;
use crate::{Kernel, Segment};

/// A way from one point of a ring to another: along the ring, or straight.
#[derive(Clone, Copy)]
pub(super) struct Path {
    pub(super) ring: u32,
    part: Part,
    from: u32,
    pub(super) to: u32,
    pub(super) is_chord: bool,
}

impl Path {
    pub(super) fn new(ring: usize, part: Part, [from, to]: [usize; 2], is_chord: bool) -> Self {
        Self { ring: ring as u32, part, from: from as u32, to: to as u32, is_chord }
    }

    /// Its first point and its last.
    pub(super) fn ends<'a, S>(&self, rings: &[LentRing<'a, S>]) -> Segment<'a, S> {
        let ring = &rings[self.ring as usize];
        [ring.point(self.from as usize), ring.point(self.to as usize)]
    }

    /// The points that it takes from its ring, without the last.
    fn points(&self) -> std::ops::Range<usize> {
        let end = if self.is_chord { self.from + 1 } else { self.to };
        self.from as usize..end as usize
    }
}

/// The new rings are in the order of their parts.
pub(super) fn join_paths<K: Kernel>(
    kernel: &K,
    rings: &[LentRing<'_, K::Scalar>],
    mut paths: Vec<Path>,
) -> Remains<K::Scalar> {
    if !paths.is_sorted_by_key(|path| path.part) {
        clip_index::sort_by_number(&mut paths, |path| path.part.number());
    }
    let end = |path: usize, which: usize| paths[path].ends(rings)[which];
    // A path that is a ring by itself follows itself.
    let mut next = Vec::from_iter((0..paths.len() as u32).map(Some));
    let mut open = [Vec::with_capacity(paths.len()), Vec::with_capacity(paths.len())];
    for (number, path) in paths.iter().enumerate().filter(|&(path, _)| end(path, 0) != end(path, 1)) {
        for (which, open) in open.iter_mut().enumerate() {
            let key = (edge_key(kernel, [end(number, which); 2]) >> 32) as u32;
            open.push(Keyed::new(key.wrapping_add(path.part.0.wrapping_mul(0x9e37_79b9)), number as u32));
        }
    }
    let mut scratch = Vec::new();
    for (which, open) in open.iter_mut().enumerate() {
        sort_keys(open, &mut scratch);
        for alike in open.chunk_by_mut(|a, b| a.ties_with(*b)).filter(|alike| alike.len() > 1) {
            clip_index::sort_by(alike, |a, b| {
                let (a, b) = (a.number() as usize, b.number() as usize);
                paths[a].part.cmp(&paths[b].part).then_with(|| sweep_order(end(a, which), end(b, which)))
            });
        }
    }
    open[1]
        .iter()
        .zip(&open[0])
        .for_each(|(before, after)| next[before.number() as usize] = Some(after.number()));
    drop((open, scratch));

    let mut points = Vec::with_capacity(paths.iter().map(|path| path.points().len() + 1).sum());
    let mut new = Vec::new();
    for (first, Path { part, .. }) in paths.iter().enumerate() {
        let (start, mut path) = (points.len(), first);
        while let Some(after) = next[path].take() {
            let (own, ring) = (paths[path].points(), &rings[paths[path].ring as usize]);
            // A chord may start at the end of its ring.
            points.extend_from_slice(ring.points.get(own).unwrap_or(&ring.points[..1]));
            path = after as usize;
        }
        if let Some(first) = points.get(start).cloned() {
            points.push(first);
            new.push(InputRing { points: start..points.len(), part: *part, number: 0 });
        }
    }
    (points, new)
}
