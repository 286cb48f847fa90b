//! Turns the sweep's rings of chords back into whole lines and arcs.
//!
//! Each chord must be an edge of the net, which verifies that the sweep found no crossing. Edges in a row become one
//! segment if they have one carrier or lie on one circle, unless another boundary meets them there.

use clip_index::{Bounds, BoxTree};
use rustc_hash::FxHashMap;

use crate::circle::{Circle, Curve, short_bulge};
use crate::input::ArcInput;
use crate::locator::LoopLocator;
use crate::net::ArcNet;
use crate::operand::Loops;
use crate::vector::Vector;
use crate::{Error, Polygon, Segment, Vertex, loop_segments};

/// The ends of an arc with this bulge are a 250th of its radius apart.
const WIDEST_BULGE: f64 = 1000.0;

/// An edge as a ring passes it.
#[derive(Clone, Copy)]
struct PassedEdge {
    from: Vector,
    to: Vector,
    curvature: f64,
    carrier: u32,
    /// Whether another boundary meets it at its start.
    is_junction: bool,
}

/// The loops of a result.
pub(crate) struct Rejoined<'a> {
    input: &'a ArcInput,
    loops: Loops,
    /// For each loop, the one that is its shell. A lone hole has none yet.
    shells: Vec<Option<usize>>,
    steps: Vec<PassedEdge>,
}

impl<'a> Rejoined<'a> {
    pub(crate) fn new<'b>(
        net: &ArcNet<'a>,
        polygons: impl Iterator<Item = clip_core::Polygon<'b, f64>> + Clone,
    ) -> Result<Self, Error> {
        let input = net.input;
        let shells = Vec::with_capacity(input.loops.len());
        let mut boundary = Self { input, loops: Loops::default(), shells, steps: Vec::new() };
        boundary.loops.vertices.reserve(input.curves.len());
        let edges = Vec::from_iter(net.live_edges());
        let key = |from: Vector, to: Vector| [from.key().min(to.key()), from.key().max(to.key())];
        let ends = |at: usize| edges[at].ends.map(|vertex| net.point(vertex));
        let by_ends = FxHashMap::from_iter((0..edges.len()).map(|at| (key(ends(at)[0], ends(at)[1]), at)));

        let (mut passed, mut is_used, mut degrees) =
            (Vec::new(), vec![false; edges.len()], vec![0_u32; net.vertex_count()]);
        for ring in polygons.clone().flat_map(clip_core::Polygon::rings) {
            for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                let &at = by_ends.get(&key(from.into(), to.into())).ok_or(Error::Unsettled)?;
                passed.push((at, ends(at)[0] != from.into()));
                if !std::mem::replace(&mut is_used[at], true) {
                    edges[at].ends.iter().for_each(|&vertex| degrees[vertex as usize] += 1);
                }
            }
        }
        let mut steps = passed.into_iter().map(|(at, is_backwards)| {
            let (edge, start) = (edges[at], usize::from(is_backwards));
            PassedEdge {
                from: ends(at)[start],
                to: ends(at)[1 - start],
                curvature: if is_backwards { -edge.curvature } else { edge.curvature },
                carrier: edge.carrier,
                is_junction: degrees[edge.ends[start] as usize] > 2,
            }
        });
        for polygon in polygons {
            let shell = boundary.loops.len();
            polygon.rings().for_each(|ring| boundary.add_loop(steps.by_ref().take(ring.len()), Some(shell)));
        }
        Ok(boundary)
    }

    /// Adds an input loop that the sweep has not seen.
    pub(crate) fn add_lone(&mut self, ring: usize, is_hole: bool, is_reversed: bool) {
        let input = self.input;
        let step = |carrier: usize| {
            let Curve { from, to, circle, .. } = input.curves[carrier];
            let (from, to, way) = if is_reversed { (to, from, -1.0) } else { (from, to, 1.0) };
            PassedEdge {
                from,
                to,
                curvature: way * circle.curvature,
                carrier: carrier as u32,
                is_junction: false,
            }
        };
        let (carriers, shell) = (input.loops[ring].curves.clone(), (!is_hole).then_some(self.loops.len()));
        if is_reversed {
            self.add_loop(carriers.rev().map(step), shell)
        } else {
            self.add_loop(carriers.map(step), shell)
        }
    }

    fn add_loop(&mut self, ring: impl Iterator<Item = PassedEdge>, shell: Option<usize>) {
        let (mut steps, input, first) =
            (std::mem::take(&mut self.steps), self.input, self.loops.vertices.len());
        steps.clear();
        steps.extend(ring);
        let circle = |step: &PassedEdge| &input.curves[step.carrier as usize].circle;
        let goes_on = |a: &PassedEdge, b: &PassedEdge| {
            let is_one_arc =
                || a.curvature * b.curvature > 0.0 && circle(a).coincides(circle(b), input.tolerance);
            !b.is_junction && (a.carrier == b.carrier || is_one_arc())
        };
        let count = steps.len();
        let corner = (0..count).find(|&at| !goes_on(&steps[(at + count - 1) % count], &steps[at]));
        // A whole circle keeps the vertices of its first carrier.
        let given = || {
            let from = input.curves[steps.iter().map(|step| step.carrier).min()? as usize].from;
            steps.iter().position(|step| step.from == from)
        };
        let start = corner.or_else(given).unwrap_or(0);
        steps.rotate_left(start);
        steps.chunk_by(goes_on).for_each(|run| self.add_run(run));

        let vertices = &mut self.loops.vertices[first..];
        let lowest = (0..vertices.len()).min_by(|&a, &b| by_height(&vertices[a], &vertices[b])).unwrap_or(0);
        vertices.rotate_left(lowest);
        self.loops.close();
        self.shells.push(shell);
        self.steps = steps;
    }

    /// Adds steps that lie on one line or circle. The bulge depends on the ends and the carrier alone, so that two
    /// neighbouring faces get the same.
    fn add_run(&mut self, run: &[PassedEdge]) {
        let Some(step) = run.iter().min_by_key(|step| step.carrier) else { return };
        let (from, to, curve) =
            (run[0].from, run[run.len() - 1].to, &self.input.curves[step.carrier as usize]);
        let tolerance = self.input.tolerance;
        let mut add = |point: Vector, bulge: f64| self.loops.vertices.push(Vertex::at(point, bulge));
        if step.curvature == 0.0 {
            return add(from, 0.0);
        }
        let (way, is_backwards) = (step.curvature.signum(), step.curvature * curve.bulge < 0.0);
        let circle: Circle = if is_backwards { curve.circle.reversed() } else { curve.circle };
        if [from, to] == if is_backwards { [curve.to, curve.from] } else { [curve.from, curve.to] } {
            return add(from, way * curve.bulge.abs());
        }
        if from == to {
            let other_end =
                [[curve.from, curve.to], [curve.to, curve.from]].into_iter().find(|ends| ends[0] == from);
            let given = other_end.filter(|_| curve.bulge.abs() == 1.0);
            add(from, way);
            return add(given.map_or_else(|| circle.centre() * 2.0 - from, |ends| ends[1]), way);
        }
        // A short chord does not tell a short arc from nearly a whole circle, but the steps do.
        let length = (to - from).length();
        let is_short = length * step.curvature.abs() < 1.0
            && run.iter().map(|step| (step.to - step.from).length() * step.curvature.abs()).sum::<f64>()
                < 3.0;
        let bulge =
            if is_short { short_bulge(step.curvature, length) } else { circle.bulge_between(from, to) };
        let centre = Segment::new(from.into(), to.into(), bulge).centre().map(Vector::from);
        let is_true = || centre.is_some_and(|centre| centre.is_within(4.0 * tolerance, circle.centre()));
        if is_short || (bulge.abs() <= WIDEST_BULGE && is_true()) {
            return add(from, bulge);
        }
        // Its ends are too close to fix its circle, so it takes a vertex in the middle.
        let heading =
            if bulge.abs() > 2.0 { -(circle.heading_at(from) + circle.heading_at(to)) } else { to - from };
        let middle = circle.centre() - heading.unit().left() * (1.0 / circle.curvature);
        add(from, circle.bulge_between(from, middle));
        add(middle, circle.bulge_between(middle, to));
    }

    /// The polygons, in the order of their shells.
    pub(crate) fn into_polygons(mut self) -> Result<Vec<Polygon>, Error> {
        if self.shells.contains(&None) {
            self.find_shells();
        }
        let shells = self.shells.iter().map(|shell| shell.ok_or(Error::Unsettled));
        let mut order =
            shells.zip(0..).map(|(shell, ring)| Ok((shell?, ring))).collect::<Result<Vec<_>, Error>>()?;
        let loops = &self.loops;
        order.sort_unstable_by(|&(a, one), &(b, other)| {
            (a, one != a).cmp(&(b, other != b)).then_with(|| by_start(loops.get(one), loops.get(other)))
        });
        let polygon = |rings: &[(usize, usize)]| {
            let mut own = Loops::default();
            own.vertices.reserve(rings.iter().map(|&(_, ring)| loops.range(ring).len()).sum());
            rings.iter().for_each(|&(_, ring)| own.push(loops.get(ring)));
            Polygon { loops: own }
        };
        Ok(order.chunk_by(|a, b| a.0 == b.0).map(polygon).collect())
    }

    /// Gives each lone hole the innermost shell around it.
    fn find_shells(&mut self) {
        let shells = Vec::from_iter((0..self.shells.len()).filter(|&ring| self.shells[ring] == Some(ring)));
        if let [only] = shells[..] {
            return self.shells.fill(Some(only));
        }
        let curves =
            shells.iter().map(|&ring| Vec::from_iter(loop_segments(self.loops.get(ring)).map(Curve::new)));
        let curves = Vec::from_iter(curves);
        let locators = Vec::from_iter(curves.iter().map(|curves| LoopLocator::new(curves)));
        let bounds =
            |curves: &Vec<Curve>| curves.iter().fold(Bounds::NOWHERE, |all, curve| all.with(curve.bounds));
        let sizes = Vec::from_iter(curves.iter().map(bounds).map(|bounds| bounds.size(0) + bounds.size(1)));
        let tree = BoxTree::new(curves.iter().map(bounds));
        for (ring, shell) in self.shells.iter_mut().enumerate().filter(|(_, shell)| shell.is_none()) {
            let (point, mut least) = (self.loops.get(ring)[0].place(), f64::INFINITY);
            tree.search(&Bounds::at(point.into()), |at| {
                if sizes[at] < least && locators[at].winding(point) != 0 {
                    (least, *shell) = (sizes[at], Some(shells[at]));
                }
            });
        }
    }
}

fn by_height(a: &Vertex, b: &Vertex) -> std::cmp::Ordering {
    a.y.total_cmp(&b.y).then(a.x.total_cmp(&b.x))
}

/// The order of loops in a result.
pub(crate) fn by_start(a: &[Vertex], b: &[Vertex]) -> std::cmp::Ordering {
    let mut orders = a.iter().zip(b).map(|(a, b)| by_height(a, b).then(a.bulge.total_cmp(&b.bulge)));
    orders.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
}
