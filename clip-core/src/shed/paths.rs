//! Joins what is left of some rings into new ones.
//!
//! In each part, as many paths end at a point as start there. Any of them may follow any other, since winding numbers
//! depend only on the edges. So the starts and the ends are sorted alike, and matched in order.

use super::borders::Remains;
use crate::Kernel;
use crate::input::fill::Part;
use crate::input::twins::edge_key;
use crate::input::{InputRing, LentRing};
use crate::kernel::sweep_order;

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
    let point = |path: &Path, at: usize| rings[path.ring as usize].point(at);
    let end =
        |path: usize, which: usize| point(&paths[path], [paths[path].from, paths[path].to][which] as usize);
    let mut next: Vec<Option<u32>> =
        (0..paths.len()).map(|path| (end(path, 0) == end(path, 1)).then_some(path as u32)).collect();
    let [starts, ends] = [0, 1].map(|which| {
        let key = |path: usize| {
            ((edge_key(kernel, [end(path, which); 2]) >> 32) as u32).wrapping_add(paths[path].part.0)
        };
        // Each path that is not a ring by itself, in the low half of a word that has its key in the high half.
        let open = (0..paths.len()).filter(|&path| next[path].is_none());
        let mut open = Vec::from_iter(open.map(|path| u64::from(key(path)) << 32 | path as u64));
        open.sort_unstable();
        for alike in open.chunk_by_mut(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
            clip_index::sort_by(alike, |&a, &b| {
                let (a, b) = (a as u32 as usize, b as u32 as usize);
                paths[a].part.cmp(&paths[b].part).then_with(|| sweep_order(end(a, which), end(b, which)))
            });
        }
        open
    });
    ends.into_iter()
        .zip(starts)
        .for_each(|(before, after)| next[before as u32 as usize] = Some(after as u32));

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
