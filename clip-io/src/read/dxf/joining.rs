//! Joins loose lines and arcs into loops, whatever their order and direction.
//!
//! Ends that meet become *nodes*, and the strokes the edges of a graph. Each face of that graph is a loop. So two parts
//! may share an edge, and a stroke that only leads up to a loop does not spoil it. Stroke n has the ends 2n and 2n + 1.

use std::collections::HashMap;

use clip_index::{Bounds, BoxTree, UnionFind};
use kurbo::{Point, Vec2};
use polysweep::arcs::{Vertex, path_segments, reversed_path};

use crate::warning::counted;

/// Ends this close, as a share of the largest coordinate, differ only by rounding.
const ROUNDING: f64 = 1e-12;

/// A warning gives the gaps of so many open outlines.
const MOST_GAPS: usize = 3;

/// A path of at least two vertices.
pub(super) struct DrawnPath {
    pub(super) layer: usize,
    pub(super) path: Vec<Vertex>,
}

impl DrawnPath {
    fn end(&self, which: usize) -> Point {
        let vertex = self.path[which % 2 * (self.path.len() - 1)];
        Point::new(vertex.x, vertex.y)
    }

    fn ends_in_arc(&self, which: usize) -> bool {
        self.path[which % 2 * (self.path.len() - 2)].bulge != 0.0
    }

    /// The angle at which it leaves an end. Tangent arcs are told apart by how they bend.
    fn bearing(&self, which: usize) -> f64 {
        let mut segments = path_segments(&self.path).filter(|segment| segment.from != segment.to);
        let first = if which.is_multiple_of(2) {
            segments.next()
        } else {
            segments.last().map(|last| last.reversed())
        };
        first.map_or(0.0, |first| {
            let chord = (first.to[1] - first.from[1]).atan2(first.to[0] - first.from[0]);
            (chord - first.angle() / 2.0 + 1e-6 * (first.angle() / first.length()).atan())
                .rem_euclid(std::f64::consts::TAU)
        })
    }

    /// The mean of the middles of its segments, which is the same from either end.
    fn middle(&self) -> Point {
        let sum = path_segments(&self.path)
            .map(|segment| segment.middle())
            .fold(Vec2::ZERO, |sum, [x, y]| sum + Vec2::new(x, y));
        (sum / (self.path.len() - 1) as f64).to_point()
    }
}

pub(super) struct LoopJoiner {
    gap: f64,
    rounding: f64,
    /// How many strokes were left out, as they repeat another.
    pub(super) repeats: usize,
    /// The width and the place of each gap that was closed.
    closed: Vec<(f64, Point)>,
}

/// Strokes, with the node of each end. A node has the number of the end that gives it its place.
struct EndGraph {
    strokes: Vec<DrawnPath>,
    nodes: Vec<usize>,
    /// For each stroke, whether it is still to be used.
    is_free: Vec<bool>,
}

impl LoopJoiner {
    /// `bounds` is the box around the drawing.
    pub(super) fn new(gap: f64, bounds: Bounds) -> Self {
        let rounding = ROUNDING * bounds.magnitude();
        Self { gap: gap.max(rounding), rounding, repeats: 0, closed: Vec::new() }
    }

    /// The loops, and the outlines that stay open. Strokes join those of their own layer first.
    pub(super) fn join(&mut self, strokes: Vec<DrawnPath>) -> (Vec<DrawnPath>, Vec<DrawnPath>) {
        let (mut loops, mut loose): (Vec<_>, Vec<_>) =
            strokes.into_iter().partition(|own| own.end(0) == own.end(1));
        clip_index::sort_by_number(&mut loose, |stroke| stroke.layer);
        let mut open = Vec::new();
        while let Some(last) = loose.last() {
            let own = loose.split_off(loose.partition_point(|stroke| stroke.layer < last.layer));
            open.extend(self.join_all(own, &mut loops));
        }
        if open.iter().any(|stroke| stroke.layer != open[0].layer) {
            open = self.join_all(open, &mut loops);
        }
        (loops, open)
    }

    /// Adds to `loops`, and returns what stays open.
    fn join_all(&mut self, strokes: Vec<DrawnPath>, loops: &mut Vec<DrawnPath>) -> Vec<DrawnPath> {
        let count = strokes.len();
        let mut graph = EndGraph { strokes, nodes: vec![usize::MAX; 2 * count], is_free: vec![true; count] };
        let tree = BoxTree::new((0..2 * count).map(|end| graph.around(end, 0.0)));
        // The end of a line is as it was typed, and that of an arc was computed.
        let (arcs, lines): (Vec<usize>, Vec<usize>) =
            (0..2 * count).partition(|&end| graph.strokes[end / 2].ends_in_arc(end));
        for end in lines.into_iter().chain(arcs) {
            if graph.nodes[end] == usize::MAX {
                tree.search(&graph.around(end, self.rounding), |other| {
                    graph.nodes[other] =
                        if graph.nodes[other] == usize::MAX { end } else { graph.nodes[other] };
                });
            }
        }
        self.repeats += graph.drop_repeats(self.rounding);
        self.close_gaps(&mut graph, &tree);
        self.repeats += graph.drop_repeats(self.gap);
        loops.extend(graph.take_faces());
        graph.chains()
    }

    /// Joins each node that has only one stroke to the nearest other, the closest first. The tree has the ends.
    fn close_gaps(&mut self, graph: &mut EndGraph, tree: &BoxTree) {
        let (stars, mut gaps) = (graph.stars(), Vec::new());
        for &end in stars.iter().filter(|star| star.len() == 1).flatten() {
            let (stroke, mut nearest) = (&graph.strokes[end / 2], None::<(f64, usize, usize)>);
            // A short stroke is no gap between its own ends.
            let is_short = stroke.middle().distance(stroke.end(0)) <= self.gap && stroke.path.len() == 2;
            tree.search(&graph.around(end, self.gap), |other| {
                let (width, node) = (graph.point(end).distance(graph.point(other)), graph.nodes[other]);
                let is_own = node == graph.nodes[end] || (is_short && node == graph.nodes[end ^ 1]);
                if graph.is_free[other / 2]
                    && !is_own
                    && width <= nearest.map_or(self.gap, |(least, ..)| least)
                {
                    nearest = Some((width, graph.nodes[end], node));
                }
            });
            gaps.extend(nearest);
        }
        clip_index::sort_by(&mut gaps, |a, b| a.0.total_cmp(&b.0));
        let (mut sets, mut is_joined) = (UnionFind::<usize>::new(stars.len()), vec![false; stars.len()]);
        for (width, loose, other) in gaps {
            if !is_joined[loose] && sets.join(loose, other) {
                (is_joined[loose], is_joined[other]) = (true, true);
                self.closed.push((width, graph.point(loose)));
            }
        }
        // An arc keeps its end, and so its circle.
        let mut leaders = Vec::from_iter(0..stars.len());
        for node in (0..stars.len()).filter(|&node| graph.strokes[node / 2].ends_in_arc(node)) {
            leaders[sets.root(node)] = node;
        }
        graph.nodes.iter_mut().for_each(|node| *node = leaders[sets.root(*node)]);
    }

    /// What there is to say of the gaps that were closed, if any is wider than a file's last digits.
    pub(super) fn remark(&self) -> Option<String> {
        let notable = || self.closed.iter().filter(|gap| gap.0 > 1e4 * self.rounding);
        let &(width, place) = notable().max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(format!(
            "closed {} of up to {}, the widest at {}",
            counted(notable().count(), "gap"),
            short(width, 2),
            shown(place)
        ))
    }
}

impl EndGraph {
    fn point(&self, end: usize) -> Point {
        self.strokes[end / 2].end(end)
    }

    fn around(&self, end: usize, reach: f64) -> Bounds {
        Bounds::at([self.point(end).x, self.point(end).y]).widened(reach)
    }

    /// The ends of the free strokes at each node.
    fn stars(&self) -> Vec<Vec<usize>> {
        let mut stars = vec![Vec::new(); self.nodes.len()];
        (0..self.nodes.len())
            .filter(|end| self.is_free[end / 2])
            .for_each(|end| stars[self.nodes[end]].push(end));
        stars
    }

    /// Drops the strokes that lie within `reach` of an earlier one, and counts them. Those that are only a node go too.
    fn drop_repeats(&mut self, reach: f64) -> usize {
        let (mut known, mut count) = (HashMap::<_, Vec<Point>>::new(), 0);
        for (at, stroke) in self.strokes.iter().enumerate() {
            let ([a, b], middle) = ([self.nodes[2 * at], self.nodes[2 * at + 1]], stroke.middle());
            self.is_free[at] &= a != b || stroke.path.len() > 2 || middle.distance(stroke.end(0)) > reach;
            if self.is_free[at] {
                let others = known.entry((a.min(b), a.max(b), stroke.path.len())).or_default();
                self.is_free[at] = others.iter().all(|other| other.distance(middle) > reach);
                others.extend(self.is_free[at].then_some(middle));
                count += usize::from(!self.is_free[at]);
            }
        }
        count
    }

    /// The path along some strokes, each given by the end that it starts from.
    fn stroke_along(&self, ends: &[usize]) -> DrawnPath {
        let mut path: Vec<Vertex> = Vec::new();
        for &end in ends {
            let own = &self.strokes[end / 2].path;
            let mut own = if end % 2 == 0 { own.clone() } else { reversed_path(own) };
            let last = own.len() - 1;
            for (at, end) in [(0, end), (last, end ^ 1)] {
                (own[at].x, own[at].y) = self.point(self.nodes[end]).into();
            }
            path.pop();
            path.append(&mut own);
        }
        DrawnPath { layer: self.strokes[ends[0] / 2].layer, path }
    }

    /// Goes round each face, and cuts that walk into simple cycles wherever it comes back to a node.
    fn cycles(&self) -> Vec<Vec<usize>> {
        let mut next = vec![None; self.nodes.len()];
        for mut star in self.stars() {
            let bearing = |end: usize| self.strokes[end / 2].bearing(end);
            if star.len() > 2 {
                clip_index::sort_by(&mut star, |&a, &b| bearing(a).total_cmp(&bearing(b)));
            }
            star.iter()
                .zip(star.iter().cycle().skip(1))
                .for_each(|(&leaving, &back)| next[back ^ 1] = Some(leaving));
        }
        let (mut cycles, mut walk, mut depth_of) = (Vec::new(), Vec::new(), vec![None; self.nodes.len()]);
        for mut end in 0..next.len() {
            while let Some(following) = next[end].take() {
                depth_of[self.nodes[end]] = Some(walk.len());
                walk.push(end);
                if let Some(depth) = depth_of[self.nodes[following]] {
                    walk[depth..].iter().for_each(|&end| depth_of[self.nodes[end]] = None);
                    cycles.push(walk.split_off(depth));
                }
                end = following;
            }
        }
        cycles.retain(|cycle| !matches!(cycle[..], [there, back] if there == back ^ 1));
        cycles
    }

    /// The loops around the faces. A cycle that runs clockwise is the outside of several, unless it is also passed the
    /// other way.
    fn take_faces(&mut self) -> Vec<DrawnPath> {
        let (cycles, mut cycle_of) = (self.cycles(), vec![usize::MAX; self.nodes.len()]);
        cycles.iter().enumerate().for_each(|(at, cycle)| cycle.iter().for_each(|&end| cycle_of[end] = at));
        let mut loops = Vec::new();
        for (at, cycle) in cycles.iter().enumerate() {
            let (twin, stroke) = (cycle_of[cycle[0] ^ 1], self.stroke_along(cycle));
            let has_twin = twin != usize::MAX && cycle.iter().all(|end| cycle_of[end ^ 1] == twin);
            if if has_twin { at < twin } else { is_counter_clockwise(&stroke) } {
                cycle.iter().for_each(|end| self.is_free[end / 2] = false);
                loops.push(stroke);
            }
        }
        loops
    }

    /// The free strokes, joined wherever just two meet.
    fn chains(&mut self) -> Vec<DrawnPath> {
        let (stars, mut chains) = (self.stars(), Vec::new());
        let starts =
            stars.iter().filter(|star| star.len() != 2).flatten().copied().chain((0..stars.len()).step_by(2));
        for start in starts {
            let (mut ends, mut next) = (Vec::new(), Some(start));
            while let Some(end) = next.filter(|end| std::mem::take(&mut self.is_free[end / 2])) {
                ends.push(end);
                next = if let [a, b] = stars[self.nodes[end ^ 1]][..] { Some(a ^ b ^ end ^ 1) } else { None };
            }
            chains.extend((!ends.is_empty()).then(|| self.stroke_along(&ends)));
        }
        chains
    }
}

fn is_counter_clockwise(stroke: &DrawnPath) -> bool {
    let arm = |[x, y]: [f64; 2]| Point::new(x, y) - stroke.end(0);
    let quarters =
        path_segments(&stroke.path).flat_map(|segment| segment.halves()).flat_map(|half| half.halves());
    quarters.map(|quarter| arm(quarter.from).cross(arm(quarter.to))).sum::<f64>() > 0.0
}

/// The warning about outlines that stay open: for the longest, the way from an end to the nearest other.
pub(super) fn report(open: &[DrawnPath]) -> Option<String> {
    let lengths =
        open.iter().map(|stroke| path_segments(&stroke.path).map(|segment| segment.length()).sum::<f64>());
    let mut longest = Vec::from_iter(lengths.enumerate());
    clip_index::sort_by(&mut longest, |a, b| b.1.total_cmp(&a.1));
    let (point, mut gaps) = (|end: usize| open[end / 2].end(end), Vec::new());
    for &(at, _) in longest.iter().take(MOST_GAPS) {
        let pairs = [2 * at, 2 * at + 1]
            .into_iter()
            .flat_map(|end| (0..2 * open.len()).map(move |other| [end.min(other), end.max(other)]));
        let widths = pairs.map(|[a, b]| (point(a).distance(point(b)), a, b)).filter(|gap| gap.0 > 0.0);
        let Some((width, a, b)) = widths.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
        let text = format!("a gap of {} from {} to {}", short(width, 2), shown(point(a)), shown(point(b)));
        gaps.extend((!gaps.contains(&text)).then_some(text));
    }
    let verb = if open.len() == 1 { "stays open, and is a line" } else { "stay open, and are lines" };
    (!open.is_empty()).then(|| format!("{} {verb}: {}", counted(open.len(), "outline"), gaps.join(", ")))
}

/// A number with so many digits after its first.
fn short(number: f64, digits: usize) -> f64 {
    format!("{number:.digits$e}").parse().unwrap_or(number)
}

fn shown(point: Point) -> String {
    format!("({} {})", short(point.x, 9), short(point.y, 9))
}
