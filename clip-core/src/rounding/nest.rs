//! Makes polygons of simple rings that do not cross, in the sweep's order.
//!
//! Each ring starts at its lowest point, and shells and holes come in the order of those. A hole belongs to the shell
//! that it was walked with, or else to the innermost one of its class around it.

use std::cmp::Ordering;
use std::ops::Range;

use clip_index::Bounds;

use crate::kernel::{precedes, shadow_of, sweep_order};
use crate::labels::Class;
use crate::sections::Outline;
use crate::{Kernel, Orientation, Point, Segment};

/// The search for shells gives up after so many looks at a box or an edge for each point.
const LOOKS_PER_POINT: usize = 16;

/// A ring, with its face on the left.
struct FoundRing {
    points: Range<usize>,
    bounds: Bounds,
    class: Class,
    /// The rings of one walk are of one face.
    walk: usize,
    is_shell: bool,
}

pub(super) struct Nest<'a, K: Kernel> {
    kernel: &'a K,
    points: Vec<&'a Point<K::Scalar>>,
    rings: Vec<FoundRing>,
}

impl<'a, K: Kernel> Nest<'a, K> {
    pub(super) fn new(kernel: &'a K, points: usize) -> Self {
        Self { kernel, points: Vec::with_capacity(points), rings: Vec::new() }
    }

    /// Adds a ring. Gives up on one that has no area.
    pub(super) fn add(
        &mut self,
        walk: usize,
        class: Class,
        ring: &mut dyn Iterator<Item = &'a Point<K::Scalar>>,
    ) -> Option<()> {
        let start = self.points.len();
        self.points.extend(ring);
        let own = &mut self.points[start..];
        let lowest = (0..own.len()).reduce(|a, b| if precedes(own[b], own[a]) { b } else { a })?;
        own.rotate_left(lowest);
        let [first, second, .., last] = *own else { return None };
        let turn = Some(self.kernel.orientation(first, second, last))
            .filter(|&turn| turn != Orientation::Collinear)?;
        let bounds = Bounds::around(own.iter().map(|point| shadow_of(self.kernel, point)));
        self.rings.push(FoundRing {
            points: start..self.points.len(),
            bounds,
            class,
            walk,
            is_shell: turn == Orientation::CounterClockwise,
        });
        Some(())
    }

    /// `spokes` are the edges at each point that several rings of one class pass, from that point.
    pub(super) fn finish(mut self, spokes: &[Segment<'_, K::Scalar>]) -> Option<Outline<K::Scalar>> {
        let (mut rings, mut looks) = (std::mem::take(&mut self.rings), LOOKS_PER_POINT * self.points.len());
        let arrival = |ring: &FoundRing| [self.points[ring.points.start], self.points[ring.points.end - 1]];
        clip_index::sort_by(&mut rings, |a, b| {
            let ([own, before], [other, its]) = (arrival(a), arrival(b));
            sweep_order(own, other).then_with(|| turning_order(self.kernel, own, [before, its]))
        });
        let is_one_class = rings.iter().all(|ring| ring.class == rings[0].class);
        // At a point that no boundary comes up to, the sweep starts with a hole that has the rightmost edge.
        for level in rings.chunk_by_mut(|a, b| arrival(a)[0] == arrival(b)[0]) {
            // That only bears on the order of two holes. The edges of other classes, which are not known, have a say in it.
            if level.iter().filter(|ring| !ring.is_shell).count() < 2 {
                continue;
            }
            is_one_class.then_some(())?;
            let [.., last @ FoundRing { is_shell: false, .. }] = level else { continue };
            let [point, tip] = arrival(last);
            looks = looks.checked_sub(spokes.len())?;
            if spokes.iter().all(|&[knot, other]| {
                knot != point || turning_order(self.kernel, point, [other, tip]).is_le()
            }) {
                level.rotate_right(1);
            }
        }

        let shells = Vec::from_iter((0..rings.len()).filter(|&ring| rings[ring].is_shell));
        let shell_of_walk =
            rustc_hash::FxHashMap::from_iter(shells.iter().map(|&shell| (rings[shell].walk, shell)));
        let mut order = Vec::with_capacity(rings.len());
        for (at, ring) in rings.iter().enumerate() {
            let shell = shell_of_walk.get(&ring.walk).copied().or_else(|| {
                let lower = &shells[..shells.partition_point(|&shell| shell < at)];
                looks = looks.checked_sub(lower.len())?;
                let may_hold = |&shell: &usize| {
                    rings[shell].class == ring.class && rings[shell].bounds.holds(ring.bounds)
                };
                let (outermost, mut inner) =
                    (lower.iter().copied().find(may_hold)?, lower.iter().rev().copied().filter(may_hold));
                loop {
                    let shell = inner.next()?;
                    looks =
                        looks.checked_sub(if shell == outermost { 0 } else { rings[shell].points.len() })?;
                    if shell == outermost || self.encloses(&rings[shell], arrival(ring)[0]) {
                        return Some(shell);
                    }
                }
            });
            order.push((shell?, ring));
        }
        clip_index::sort_by_number(&mut order, |&(shell, ring)| 2 * shell + usize::from(!ring.is_shell));

        let mut outline = Outline::default();
        outline.polygons.points.reserve(self.points.len());
        for polygon in order.chunk_by(|a, b| a.0 == b.0) {
            outline.polygons.push(
                polygon.iter().map(|(_, ring)| self.points[ring.points.clone()].iter().copied().cloned()),
            );
            outline.classes.push(polygon[0].1.class);
        }
        Some(outline)
    }

    /// Whether a point is inside a ring, and is not one of its own. It is on none of its edges.
    fn encloses(&self, ring: &FoundRing, point: &Point<K::Scalar>) -> bool {
        let own = &self.points[ring.points.clone()];
        let passes_on_the_right = |&(&from, &to): &(&&Point<K::Scalar>, &&Point<K::Scalar>)| {
            let rises = to[1] > point[1];
            (from[1] > point[1]) != rises
                && (self.kernel.orientation(from, to, point) == Orientation::CounterClockwise) == rises
        };
        !own.contains(&point)
            && own.iter().zip(own.iter().cycle().skip(1)).filter(passes_on_the_right).count() % 2 == 1
    }
}

/// The clockwise order of two edges from a point, starting with those that rise from left to right.
pub(super) fn turning_order<K: Kernel>(
    kernel: &K,
    from: &Point<K::Scalar>,
    [a, b]: [&Point<K::Scalar>; 2],
) -> Ordering {
    precedes(a, from).cmp(&precedes(b, from)).then_with(|| kernel.orientation(from, a, b).sign())
}
