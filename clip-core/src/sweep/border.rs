//! The status at the borders of a slab.
//!
//! Decisions are exact, so a slab clips nothing: it sorts the edges that enter it as the slab below
//! leaves them, and carries on.

use std::cmp::Ordering;

use super::Sweep;
use super::handler::Leaving;
use super::status::{FIRST, Wall};
use crate::Kernel;
use crate::edges::{Edge, Edges};
use crate::index::VertexId;

impl<K: Kernel> Edges<'_, K> {
    /// The order from left to right, just before `border`, of two edges that reach it from below.
    fn compare_entering(&self, a: Edge, b: Edge, border: VertexId) -> Ordering {
        if self.compare(a.bottom(), b.bottom()).is_gt() {
            return self.compare_entering(b, a, border).reverse();
        }
        let at_first = self.side(a, b.bottom());
        if at_first.is_eq() {
            return self.compare_leaving(a, b);
        }
        let [left, right] = if at_first.is_lt() { [a, b] } else { [b, a] };
        let has_crossed = self.will_cross(left, right) && {
            let crossing = self.crossing([left, right]);
            self.kernel.compare_crossing_to_point(&crossing, self.point(border)).is_lt()
        };
        if has_crossed { at_first.reverse() } else { at_first }
    }
}

impl<K: Kernel> Sweep<'_, K> {
    pub(super) fn enter(&mut self, number: usize) {
        let Some(border) = self.slab.borders[0] else { return };
        let (edges, height, resolution) = (self.edges, self.edges.place(border)[1], self.resolution);
        // What happened just below is not known here.
        self.slab.fragile.note(height);

        // A wall's x at the border is off by a few units of the largest coordinate, times its run per rise.
        let span = |wall: &Wall| {
            let [dx, dy] = wall.shadow.step();
            let x = wall.shadow.bottom[0] + (height - wall.shadow.bottom[1]) / dy * dx;
            let error = resolution * (1.0 + dx.abs() / dy);
            [x - error, x + error]
        };
        let entering = self.slab.entering.iter().map(|&edge| Leaving { wall: self.wall(edge), passes: true });
        let mut walls: Vec<Leaving> = entering.collect();
        self.sort_and_merge(&mut walls, |a, b| match (span(&a.wall), span(&b.wall)) {
            (a, b) if a[1] < b[0] => Ordering::Less,
            (a, b) if b[1] < a[0] => Ordering::Greater,
            _ => edges.compare_entering(a.wall.edge, b.wall.edge, border),
        });

        let mut left = FIRST;
        for Leaving { wall, .. } in walls {
            let id = self.slab.status.insert_after(left);
            let interval = &mut self.slab.status.intervals[id];
            interval.label = self.labeller.across(&mut self.forest, interval.label, wall.change, 1);
            let class = self.labeller.class(&self.forest, interval.label);
            let (ends, side) = self.slab.sections.enter(number, interval.side, class);
            (interval.wall, interval.ends, interval.side) = (wall, ends, side);
            self.slab.interval_of[wall.edge.chain] = id;
            self.queue_crossing(left);
            left = id;
        }
    }

    pub(super) fn leave(&mut self) {
        let status = &self.slab.status;
        for interval in status.walled() {
            self.slab.sections.leave(status.intervals[interval.left].side, interval.ends, interval.side);
        }
    }
}
