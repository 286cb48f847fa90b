//! The status at the borders of a slab.
//!
//! Decisions are exact, so a slab clips nothing: it sorts the edges that enter it as the slab below
//! leaves them, and carries on.

use std::cmp::Ordering;

use super::Sweep;
use super::handler::Leaving;
use super::status::{FIRST, Wall};
use super::strips::Strips;
use crate::Kernel;
use crate::edges::{Edge, Edges};
use crate::index::{IntervalId, VertexId};
use crate::kernel::shadow::{greater, lesser};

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
    /// Starts the slab at a strip, whose first vertex is `border`.
    #[inline(never)]
    pub(super) fn enter(&mut self, border: VertexId, strips: &Strips, strip: usize) {
        let (edges, [x, height], resolution) = (self.edges, self.edges.place(border), self.resolution);

        let span = |edge: Edge| {
            let shadow = edges.shadow(edge);
            let [dx, dy] = shadow.step();
            if dy == 0.0 && edges.lossless {
                return [x; 2];
            }
            // This is off by a few units of the largest coordinate, times the run per rise. NaN is ignored.
            let middle = shadow.bottom[0] + (height - shadow.bottom[1]) / dy * dx;
            let error = resolution * (1.0 + dx.abs() / dy);
            [greater(middle - error, shadow.min_x()), lesser(middle + error, shadow.max_x())]
        };
        let mut entering: Vec<_> = strips.entering(&edges, strip).map(|edge| (span(edge), edge)).collect();
        entering.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]));

        // Only walls whose spans of x overlap need the exact order.
        let (mut left, mut walls, mut rest) = (FIRST, Vec::new(), &entering[..]);
        while let [([_, end], _), others @ ..] = rest {
            let mut end = *end;
            let overlaps = |(span, _): &&([f64; 2], Edge)| {
                let overlaps = span[0] <= end;
                end = greater(span[1], end);
                overlaps
            };
            let cluster;
            (cluster, rest) = rest.split_at(1 + others.iter().take_while(overlaps).count());
            walls.extend(cluster.iter().map(|&(_, edge)| Leaving { wall: self.wall(edge), passes: true }));
            self.sort_and_merge(&mut walls, |a, b| edges.compare_entering(a.wall.edge, b.wall.edge, border));
            for Leaving { wall, .. } in walls.drain(..) {
                left = self.append_wall(left, wall);
            }
        }
    }

    fn append_wall(&mut self, left: IntervalId, wall: Wall) -> IntervalId {
        let id = self.slab.status.insert_after(left);
        let interval = &mut self.slab.status.intervals[id];
        interval.label = self.labeller.across(&mut self.forest, interval.label, wall.change, 1);
        let class = self.labeller.class(&self.forest, interval.label);
        let (ends, side) = self.slab.sections.enter(interval.side, class);
        (interval.wall, interval.ends, interval.side) = (wall, ends, side);
        self.slab.interval_of[wall.edge.chain] = id;
        self.queue_crossing(left);
        id
    }

    pub(super) fn leave(&mut self, height: f64) {
        // The next slab will not know what happened just below it.
        if !self.slab.fragile.is_behind(height - self.reach) {
            self.slab.fragile.note(height);
        }
        let status = &self.slab.status;
        for interval in status.walled() {
            self.slab.sections.leave(status.intervals[interval.left].side, interval.ends, interval.side);
        }
    }
}
