//! The crossings that lie ahead.
//!
//! Two walls can only cross once they are neighbours, and their claim to do so lapses if they stop being that. In the
//! plain sweep, the kernel finds each crossing, which is *due* at once: it is ordered exactly among all others.
//!
//! The usual sweep puts that off: a crossing first waits under a cheap lower bound of its height.
//! When the sweep reaches that height, it is taken at once if nothing else is near. Otherwise it is *enclosed* in
//! tight bounds and becomes due, as few others are.

use clip_index::lesser;

use super::heap::{pop, push};
use super::sides::Sides;
use super::status::{Interval, Status, Wall};
use crate::base::index::{IntervalId, VertexId};
use crate::edges::{Edge, Edges};
use crate::{Crossing, Kernel};

/// The claim that an interval's walls cross. It lapses when the interval's ticket changes.
#[derive(Clone, Copy, Debug)]
struct Claim {
    interval: IntervalId,
    ticket: u32,
}

/// A heap of claims by the height that they are not below.
#[derive(Debug, Default)]
pub(super) struct Waiting {
    heap: Vec<(i64, Claim)>,
    /// The first height in the heap.
    floor: f64,
}

/// Turns the bits of `f64`s into integers in the same order, which compare in half the time, and back.
#[inline(always)]
fn reorder(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

impl Waiting {
    pub(super) fn capacity(&self) -> usize {
        self.heap.capacity()
    }

    #[inline]
    fn push(&mut self, floor: f64, claim: Claim) {
        self.floor = lesser(floor, self.floor);
        push(&mut self.heap, (reorder(floor.to_bits() as i64), claim), |a, b| a.0 < b.0);
    }

    /// A height that no waiting crossing is below.
    #[inline(always)]
    pub(super) fn floor(&self) -> f64 {
        self.floor
    }

    /// Takes a claim whose crossing may be as low as `height`.
    #[inline(always)]
    fn pop_up_to(&mut self, height: f64) -> Option<Claim> {
        if self.floor > height {
            return None;
        }
        let (_, claim) = pop(&mut self.heap, |a, b| a.0 < b.0)?;
        self.floor = self.heap.first().map_or(f64::INFINITY, |first| f64::from_bits(reorder(first.0) as u64));
        Some(claim)
    }
}

/// What comes next, of the crossings before some vertex. Each is that of an interval's two walls.
pub(super) enum Next<'a, S> {
    /// One that may be next. If that is not plain from its rough spot, it must be [enclosed](Queue::enclose).
    Rough(IntervalId),
    /// The one that is next.
    Exact(IntervalId, Crossing<'a, S>),
}

pub(super) struct Queue<'a, S> {
    pub(super) waiting: Waiting,
    /// A heap of the enclosed crossings, in their exact order.
    due: Vec<(Crossing<'a, S>, Claim)>,
}

impl<'a, S: Clone + PartialOrd> Queue<'a, S> {
    /// An empty queue in the memory of an earlier one.
    pub(super) fn new(mut waiting: Waiting) -> Self {
        waiting.heap.clear();
        waiting.floor = f64::INFINITY;
        Self { waiting, due: Vec::new() }
    }

    /// Whether no crossing can be as low as this.
    #[inline(always)]
    pub(super) fn is_clear_up_to(&self, height: f64) -> bool {
        self.due.is_empty() && self.waiting.floor > height
    }

    /// An interval has a new pair of walls: voids its old claim, and makes one if these cross.
    #[inline(always)]
    pub(super) fn renew<K: Kernel<Scalar = S>>(
        &mut self,
        id: IntervalId,
        status: &mut Status,
        sides: &Sides<'a, K>,
    ) {
        status[id].ticket = status[id].ticket.wrapping_add(1);
        let (interval, right) = (&status[id], &status[status[id].right].wall);
        if (interval.wall.shadow.max_x() >= right.shadow.min_x()) | sides.is_plain {
            self.claim(Claim { interval: id, ticket: interval.ticket }, [&interval.wall, right], sides);
        }
    }

    /// The same, with the interval and the wall on its right at hand.
    #[inline(always)]
    pub(super) fn renew_between<K: Kernel<Scalar = S>>(
        &mut self,
        id: IntervalId,
        interval: &mut Interval,
        right: &Wall,
        sides: &Sides<'a, K>,
    ) {
        interval.ticket = interval.ticket.wrapping_add(1);
        if interval.wall.shadow.max_x() >= right.shadow.min_x() {
            self.claim(Claim { interval: id, ticket: interval.ticket }, [&interval.wall, right], sides);
        }
    }

    #[inline]
    fn claim<K: Kernel<Scalar = S>>(
        &mut self,
        claim: Claim,
        [left, right]: [&Wall; 2],
        sides: &Sides<'a, K>,
    ) {
        if sides.is_plain {
            self.ask_kernel(claim, [left.edge, right.edge], &sides.edges);
        } else if sides.will_cross(left, right) {
            self.waiting.push(left.shadow.crossing_floor(&right.shadow, sides.resolution), claim);
        }
    }

    /// Queues the crossing of two neighbours, if they have one ahead. The outermost walls have no edge.
    #[cold]
    fn ask_kernel<K: Kernel<Scalar = S>>(
        &mut self,
        claim: Claim,
        [left, right]: [Edge; 2],
        edges: &Edges<'a, K>,
    ) {
        if left != Edge::NONE
            && right != Edge::NONE
            && let Some(crossing) = edges.crossing_ahead(left, right)
        {
            push(&mut self.due, (crossing, claim), |a, b| precedes(edges.kernel, &a.0, &b.0));
        }
    }

    /// Computes the crossing of an interval's walls closely, and orders it exactly among the others that are due.
    #[inline(never)]
    pub(super) fn enclose<K: Kernel<Scalar = S>>(
        &mut self,
        id: IntervalId,
        status: &Status,
        sides: &Sides<'a, K>,
    ) {
        let crossing = sides.crossing([&status[id].wall, &status[status[id].right].wall]);
        let claim = Claim { interval: id, ticket: status[id].ticket };
        push(&mut self.due, (crossing, claim), |a, b| precedes(sides.edges.kernel, &a.0, &b.0));
    }

    /// Takes the next crossing off the queue, unless all come after a vertex at this height.
    #[inline(always)]
    pub(super) fn next_before<K: Kernel<Scalar = S>>(
        &mut self,
        vertex: VertexId,
        height: f64,
        status: &Status,
        sides: &Sides<'a, K>,
    ) -> Option<Next<'a, S>> {
        let (kernel, holds) =
            (sides.edges.kernel, |claim: Claim| status[claim.interval].ticket == claim.ticket);
        loop {
            let Some((first, claim)) = self.due.first() else {
                match self.waiting.pop_up_to(height)? {
                    claim if holds(claim) => return Some(Next::Rough(claim.interval)),
                    _ => continue,
                }
            };
            // One that is still waiting may come before the first that is due.
            if let Some(rival) = self.waiting.pop_up_to(lesser(first.shadow()[1], height)) {
                if holds(rival) {
                    self.enclose(rival.interval, status, sides);
                }
            } else if holds(*claim)
                && kernel.compare_crossing_to_point(first, sides.edges.point(vertex)).is_ge()
            {
                return None;
            } else if let Some((crossing, claim)) =
                pop(&mut self.due, |a, b| precedes(kernel, &a.0, &b.0)).filter(|due| holds(due.1))
            {
                return Some(Next::Exact(claim.interval, crossing));
            }
        }
    }

    #[cfg(any(feature = "unstable-probe", feature = "unstable-record"))]
    pub(super) fn has(&self, interval: IntervalId, ticket: u32) -> bool {
        let mut claims =
            self.waiting.heap.iter().map(|item| item.1).chain(self.due.iter().map(|item| item.1));
        claims.any(|claim| (claim.interval, claim.ticket) == (interval, ticket))
    }
}

#[inline(never)]
fn precedes<K: Kernel>(kernel: &K, a: &Crossing<'_, K::Scalar>, b: &Crossing<'_, K::Scalar>) -> bool {
    kernel.compare_crossings(a, b).is_lt()
}
