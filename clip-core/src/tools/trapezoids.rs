//! Point location among edges that meet only at their ends: the randomised trapezoidal map.
//!
//! It takes O(n log n) expected time to build and O(n) space, and a search is O(log n) expected. The
//! expectation is over a shuffle with a fixed seed, and answers do not depend on it.

use std::cmp::Ordering;

use super::arcs::{Arc, arcs};
use crate::kernel::sweep_order;
use crate::polygons::Polygons;
use crate::{Kernel, Point, Segment};

/// The plane between two heights and two arcs. `None` is unbounded.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Trapezoid {
    /// The points that set its bottom and top.
    pub(super) levels: [Option<u32>; 2],
    /// The arcs on its left and right.
    pub(super) walls: [Option<u32>; 2],
}

#[derive(Clone, Copy, Debug)]
enum Node {
    /// What is before a point, and what is after.
    Level(u32, [u32; 2]),
    /// What is left of an arc, and what is right.
    Wall(u32, [u32; 2]),
    Leaf(Trapezoid),
}

pub(super) enum Found {
    In(Trapezoid),
    /// On the boundary of this ring.
    On(usize),
}

pub(super) struct Trapezoids<'a, K: Kernel> {
    pub(super) kernel: &'a K,
    pub(super) polygons: &'a Polygons<K::Scalar>,
    pub(super) arcs: Vec<Arc>,
    nodes: Vec<Node>,
}

impl<'a, K: Kernel> Trapezoids<'a, K> {
    pub(super) fn new(kernel: &'a K, polygons: &'a Polygons<K::Scalar>) -> Self {
        let mut arcs = arcs(polygons);
        let mut state = 0x2545_f491_4f6c_dd1d_u64;
        for at in (1..arcs.len()).rev() {
            state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
            arcs.swap(at, (((state >> 32) * (at as u64 + 1)) >> 32) as usize);
        }
        let mut map = Self { kernel, polygons, arcs, nodes: vec![Node::Leaf(Trapezoid::default())] };
        (0..map.arcs.len() as u32).for_each(|arc| map.insert(arc));
        map
    }

    pub(super) fn point(&self, index: u32) -> &'a Point<K::Scalar> {
        &self.polygons.points[index as usize]
    }

    pub(super) fn segment(&self, arc: u32) -> Segment<'a, K::Scalar> {
        self.arcs[arc as usize].ends.map(|end| self.point(end))
    }

    /// `Less` if the point is left of the arc.
    fn side(&self, arc: u32, point: &Point<K::Scalar>) -> Ordering {
        let [bottom, top] = self.segment(arc);
        self.kernel.orientation(bottom, top, point).sign().reverse()
    }

    /// The ring whose face a trapezoid is part of.
    pub(super) fn ring_around(&self, trapezoid: Trapezoid) -> Option<usize> {
        self.arcs[trapezoid.walls[0]? as usize].rings[1].map(|ring| ring as usize)
    }

    /// Descends by the order of the sought place to each level and each wall, and stops at a tie.
    fn descend(
        &self,
        level: impl Fn(&Point<K::Scalar>) -> Ordering,
        wall: impl Fn(u32) -> Ordering,
    ) -> usize {
        let mut at = 0;
        loop {
            let (order, next) = match self.nodes[at] {
                Node::Level(point, next) => (level(self.point(point)), next),
                Node::Wall(arc, next) => (wall(arc), next),
                Node::Leaf(_) => return at,
            };
            if order.is_eq() {
                return at;
            }
            at = next[usize::from(order.is_gt())] as usize;
        }
    }

    fn found(&self, node: usize) -> Found {
        match self.nodes[node] {
            Node::Leaf(trapezoid) => Found::In(trapezoid),
            Node::Level(point, _) | Node::Wall(point, _) => {
                let on_level = matches!(self.nodes[node], Node::Level(..));
                let point = if on_level { point } else { self.arcs[point as usize].ends[0] };
                Found::On(self.polygons.ring_holding(point as usize).0)
            }
        }
    }

    pub(super) fn find(&self, point: &Point<K::Scalar>) -> Found {
        self.found(self.descend(|level| sweep_order(point, level), |arc| self.side(arc, point)))
    }

    /// The place just beyond `from` on the way to `to`. Along an arc, `along` picks a side or none.
    pub(super) fn find_beyond(&self, [from, to]: Segment<'_, K::Scalar>, along: Ordering) -> Found {
        let level = |level: &_| sweep_order(from, level).then_with(|| sweep_order(to, level));
        self.found(
            self.descend(level, |arc| self.side(arc, from).then_with(|| self.side(arc, to)).then(along)),
        )
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }

    fn close(&mut self, leaf: u32, top: u32) {
        if let Node::Leaf(trapezoid) = &mut self.nodes[leaf as usize] {
            trapezoid.levels[1] = Some(top);
        }
    }

    /// Splits each trapezoid that the arc passes. Each is found by a search of its own, so that trapezoids
    /// need not know their neighbours; there are O(1) of them on average.
    fn insert(&mut self, arc: u32) {
        let ([bottom, top], [low, high]) = (self.arcs[arc as usize].ends, self.segment(arc));
        let (mut level, mut sides): (u32, [Option<u32>; 2]) = (bottom, [None; 2]);
        loop {
            let after_level = |point: &_| sweep_order(self.point(level), point).then(Ordering::Greater);
            let at = self.descend(after_level, |other| {
                let other_bottom = self.segment(other)[0];
                match sweep_order(low, other_bottom) {
                    Ordering::Less => self.side(arc, other_bottom).reverse(),
                    Ordering::Equal => self.side(other, high),
                    Ordering::Greater => self.side(other, low),
                }
            });
            // Only edges that overlap tie, and a valid result has none.
            let Node::Leaf(old) = self.nodes[at] else { return };
            let halves = [0, 1].map(|side| {
                let mut walls = old.walls;
                walls[1 - side] = Some(arc);
                *sides[side].get_or_insert_with(|| {
                    self.add(Node::Leaf(Trapezoid { levels: [Some(level), None], walls }))
                })
            });
            let mut node = Node::Wall(arc, halves);
            let ceiling =
                old.levels[1].map_or(Ordering::Greater, |point| sweep_order(self.point(point), high));
            if ceiling.is_gt() {
                let above = Trapezoid { levels: [Some(top), old.levels[1]], ..old };
                node = Node::Level(top, [self.add(node), self.add(Node::Leaf(above))]);
            }
            if level == bottom && old.levels[0].is_none_or(|point| self.point(point) != low) {
                let below = Trapezoid { levels: [old.levels[0], Some(bottom)], ..old };
                node = Node::Level(bottom, [self.add(Node::Leaf(below)), self.add(node)]);
            }
            self.nodes[at] = node;
            let Some(next) = old.levels[1].filter(|_| ceiling.is_lt()) else {
                return halves.into_iter().for_each(|half| self.close(half, top));
            };
            // The level goes on only on the side of its point; on the other, the arc hides it.
            let side = usize::from(self.side(arc, self.point(next)).is_gt());
            self.close(halves[side], next);
            (level, sides[side]) = (next, None);
        }
    }
}
