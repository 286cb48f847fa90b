//! Follows the rings from stop to stop, and puts those in the sweep's order: each starts at its lowest point, and
//! polygons and holes come in the order of theirs.

use std::cmp::Ordering;
use std::ops::Range;

use super::corners::read_stop;
use super::sketch::{Circuit, ShadowEdge, Sketch, encloses, turns_left};
use crate::kernel::compare;
use crate::polygons::Polygons;
use crate::{Operation, Point};

/// Which stretches of each operand's boundary a walk takes, and in which direction.
#[derive(Clone, Copy)]
struct Course {
    /// Whether it takes those that the other operand covers.
    is_covered: [bool; 2],
    /// Whether it has the operand on its left.
    is_forward: [bool; 2],
}

impl Course {
    const BOTH: Self = Self { is_covered: [true, true], is_forward: [true, true] };
    const EITHER: Self = Self { is_covered: [false, false], is_forward: [true, true] };
    const FIRST_ALONE: Self = Self { is_covered: [false, true], is_forward: [true, false] };
    const SECOND_ALONE: Self = Self { is_covered: [true, false], is_forward: [false, true] };

    /// Whether it follows a ring in the direction in which that was given.
    #[inline(always)]
    fn runs_as_given(&self, ring: &Circuit) -> bool {
        ring.has_inside_on_left == self.is_forward[ring.operand]
    }

    fn of(operation: Operation) -> &'static [Self] {
        match operation {
            Operation::Union => &[Self::EITHER],
            Operation::Intersection => &[Self::BOTH],
            Operation::Difference => &[Self::FIRST_ALONE],
            Operation::Xor => &[Self::FIRST_ALONE, Self::SECOND_ALONE],
        }
    }
}

/// A ring of the result.
#[derive(Debug)]
struct Walk {
    /// Its stretch of the path, and the place of its lowest node there.
    nodes: Range<usize>,
    lowest: usize,
    is_shell: bool,
    course: usize,
    /// The place of its polygon's shell among the rings, in the sweep's order.
    shell: usize,
}

#[derive(Debug, Default)]
pub(super) struct Walks {
    /// The nodes of all rings.
    path: Vec<u32>,
    rings: Vec<Walk>,
    /// For each crossing, whether the present course has passed it.
    passed: Vec<bool>,
    /// The shells so far, of each course.
    shells: [Vec<usize>; 2],
}

/// The sweep's order of two nodes whose shadows are level.
type Tie<'a> = &'a dyn Fn(usize, usize) -> Ordering;

impl Walks {
    /// Finds the rings of the result, in order.
    pub(super) fn trace(&mut self, sketch: &Sketch, operation: Operation, tie: Tie<'_>) -> Option<()> {
        self.path.clear();
        self.rings.clear();
        for (number, course) in Course::of(operation).iter().enumerate() {
            self.passed.clear();
            self.passed.resize(sketch.crossings.len(), false);
            for (at, pair) in sketch.crossings.iter().enumerate() {
                let [own, other] = [0, 1].map(|operand| &sketch.rings[usize::from(pair.rings[operand])]);
                // The second edge points left where the first goes over to its right.
                let enters = pair.turns_left != other.has_inside_on_left;
                if !self.passed[at] && (enters == course.runs_as_given(own)) == course.is_covered[0] {
                    let first = self.path.len();
                    self.walk(sketch, at, course);
                    self.end_ring(sketch, first, (number, course), tie)?;
                }
            }
            for ring in sketch.rings.iter().filter(|ring| ring.stops.is_empty()) {
                if ring.is_covered == course.is_covered[ring.operand] {
                    let first = self.path.len();
                    self.pass(ring.edges.clone(), course.runs_as_given(ring));
                    self.end_ring(sketch, first, (number, course), tie)?;
                }
            }
        }
        let lowest = |ring: &Walk| self.path[ring.lowest] as usize;
        clip_index::sort_by(&mut self.rings, |a, b| order(sketch, [lowest(a), lowest(b)], tie));
        self.find_shells(sketch)
    }

    /// Goes round from a crossing along the first operand, and changes over to the other at each crossing.
    #[inline]
    fn walk(&mut self, sketch: &Sketch, start: usize, course: &Course) {
        let (mut crossing, mut operand) = (start, 0);
        while !std::mem::replace(&mut self.passed[crossing], true) {
            self.path.push((sketch.first_crossing + crossing) as u32);
            let pair = &sketch.crossings[crossing];
            let (ring, place) =
                (&sketch.rings[usize::from(pair.rings[operand])], pair.stops[operand] as usize);
            let (as_given, Range { start: first, end }) = (course.runs_as_given(ring), ring.stops.clone());
            let (wraps, next) = match as_given {
                true if place + 1 == end => (true, first),
                true => (false, place + 1),
                false if place == first => (true, end - 1),
                false => (false, place - 1),
            };
            let (edge, next) = read_stop(sketch.stops[next]);
            // Each edge's number is that of the vertex before it, so these are the vertices just after the two stops.
            let (from, to) = (usize::from(pair.edges[operand]) + 1, edge + 1);
            match (as_given, wraps) {
                (true, false) => self.pass(from..to, true),
                (false, false) => self.pass(to..from, false),
                (true, true) => [from..ring.edges.end, ring.edges.start..to]
                    .into_iter()
                    .for_each(|own| self.pass(own, true)),
                (false, true) => [ring.edges.start..from, to..ring.edges.end]
                    .into_iter()
                    .for_each(|own| self.pass(own, false)),
            }
            (crossing, operand) = (next, 1 - operand);
        }
    }

    /// Adds some vertices in a row, upwards or downwards.
    #[inline(always)]
    fn pass(&mut self, vertices: Range<usize>, ascend: bool) {
        let (first, step) =
            if ascend { (vertices.start, 1) } else { (vertices.end.wrapping_sub(1), usize::MAX) };
        self.path
            .extend((0..vertices.len()).map(|count| first.wrapping_add(count.wrapping_mul(step)) as u32));
    }

    /// Makes a ring of the path from `first` on.
    fn end_ring(
        &mut self,
        sketch: &Sketch,
        first: usize,
        (number, course): (usize, &Course),
        tie: Tie<'_>,
    ) -> Option<()> {
        let (nodes, own) = (first..self.path.len(), &self.path[first..]);
        let (mut lowest, mut node) = (0, *own.first()?);
        let mut height = sketch.nodes[node as usize][1];
        for (at, &other) in own.iter().enumerate().skip(1) {
            let its = sketch.nodes[other as usize][1];
            if its < height || (its == height && order(sketch, [other as usize, node as usize], tie).is_lt())
            {
                (lowest, node, height) = (at, other, its);
            }
        }
        let before = if lowest == 0 { own.len() } else { lowest } - 1;
        let after = if lowest + 1 == own.len() { 0 } else { lowest + 1 };
        let at = |place: usize| sketch.nodes[own[place] as usize];
        let is_shell = match sketch.crossing_at(node as usize) {
            // At a crossing, only a union turns right.
            Some(_) => course.is_covered != [false; 2],
            None => turns_left([at(before), at(lowest), at(after)])?,
        };
        self.rings.push(Walk { nodes, lowest: first + lowest, is_shell, course: number, shell: 0 });
        Some(())
    }

    /// Puts each hole after its shell. Of the shells around a hole, the innermost has the highest bottom.
    fn find_shells(&mut self, sketch: &Sketch) -> Option<()> {
        if self.rings.iter().all(|ring| ring.is_shell) {
            return Some(());
        }
        let at = |place: usize| sketch.nodes[self.path[place] as usize];
        let shells = &mut self.shells;
        shells.iter_mut().for_each(Vec::clear);
        for own in 0..self.rings.len() {
            let (ring, point) = (&self.rings[own], at(self.rings[own].lowest));
            let is_around = |shell: &Walk| {
                let next =
                    |place: usize| if place + 1 == shell.nodes.end { shell.nodes.start } else { place + 1 };
                let edge = |place: usize| ShadowEdge::new(at(place), at(next(place)));
                encloses(shell.nodes.clone().map(edge), point)
            };
            if ring.is_shell {
                shells[ring.course].push(own);
            }
            let (&outermost, inner) = shells[ring.course].split_first()?;
            let is_own = |&&shell: &&usize| shell == own || is_around(&self.rings[shell]);
            self.rings[own].shell = *inner.iter().rev().find(is_own).unwrap_or(&outermost);
        }
        clip_index::sort_by_number(&mut self.rings, |ring| ring.shell);
        Some(())
    }

    /// The lowest node of each polygon.
    pub(super) fn lowest_nodes(&self) -> impl Iterator<Item = usize> {
        self.rings.iter().filter(|ring| ring.is_shell).map(|ring| self.path[ring.lowest] as usize)
    }

    /// Adds the rings to `polygons`. `points` are those that the nodes stand for.
    #[inline]
    pub(super) fn write<S: Clone>(&self, points: &[Point<S>], polygons: &mut Polygons<S>) {
        polygons.points.reserve(self.path.len());
        for (at, Walk { nodes, lowest, .. }) in self.rings.iter().enumerate() {
            let point = |&node: &u32| points[node as usize].clone();
            polygons.points.extend(self.path[*lowest..nodes.end].iter().map(point));
            polygons.points.extend(self.path[nodes.start..*lowest].iter().map(point));
            polygons.end_ring();
            if self.rings.get(at + 1).is_none_or(|next| next.is_shell) {
                polygons.end_polygon();
            }
        }
    }
}

/// The sweep's order of two nodes. Rounding keeps order, so only level shadows leave it open.
#[inline(always)]
fn order(sketch: &Sketch, [a, b]: [usize; 2], tie: Tie<'_>) -> Ordering {
    let ([x, y], [other_x, other_y]) = (sketch.nodes[a], sketch.nodes[b]);
    if y != other_y {
        if y < other_y { Ordering::Less } else { Ordering::Greater }
    } else if sketch.lossless && a.max(b) < sketch.first_crossing {
        compare(&x, &other_x)
    } else {
        tie(a, b)
    }
}
