//! The input as a net of edges whose chords can stand for them.
//!
//! Each round examines the new edges against all, and then cuts and merges as `contact` asks. The net is *settled* when a
//! round asks for nothing. An edge keeps the curvature of its *carrier*, the input curve that it is a piece of, and one
//! that is replaced remembers by what.

use std::ops::Range;

use clip_core::Sink;
use clip_index::BoxTree;
use rustc_hash::FxHashMap;

use crate::circle::Curve;
use crate::contact::{Contact, ShortEdge, examine};
use crate::input::ArcInput;
use crate::vector::Vector;
use crate::{Engine, Error, Segment};

/// The most pieces into which an operation may cut its input. So many take about 3 GB.
pub const MAX_SEGMENTS: usize = 16_000_000;

/// An edge has at most this bulge: a little over a quarter of a circle.
const WIDEST: f64 = 0.42;

/// A round that refines an edge leaves at most 7/8 of it, and some 2⁻²⁰ of a circle has no lens to speak of. That takes
/// a hundred rounds at the very worst.
const MOST_ROUNDS: usize = 200;

/// The weight of a vertex of the input, which outweighs any number of crossings.
const GIVEN: u64 = 1 << 32;

#[derive(Clone)]
enum Successor {
    /// It is live.
    None,
    Twin(u32),
    Pieces(Range<u32>),
}

pub(crate) struct ArcEdge {
    pub(crate) ends: [u32; 2],
    pub(crate) curvature: f64,
    pub(crate) carrier: u32,
    successor: Successor,
}

#[derive(Clone, Copy)]
struct ArcVertex {
    point: Vector,
    /// The vertex that it has merged into, or itself.
    parent: u32,
    weight: u64,
}

/// A vertex at which an edge is to be cut.
struct EdgeCut {
    /// Its place among the live edges.
    live: u32,
    along: f64,
    vertex: u32,
}

pub(crate) struct ArcNet<'a> {
    pub(crate) input: &'a ArcInput,
    nodes: Vec<ArcVertex>,
    edges: Vec<ArcEdge>,
    /// The first edges of each input loop. There are none if it was set aside.
    loops: Vec<Range<u32>>,
    /// The live edges, each with its number. Those from `fresh` on have not been examined.
    live: Vec<(u32, ShortEdge)>,
    fresh: usize,
    pub(crate) crossings: u64,
}

impl<'a> ArcNet<'a> {
    /// The settled net of the loops that are wanted.
    pub(crate) fn new(
        input: &'a ArcInput,
        is_wanted: &dyn Fn(usize) -> bool,
        engine: &Engine,
    ) -> Result<Self, Error> {
        let wanted = (0..input.loops.len()).filter(|&ring| is_wanted(ring));
        let room = 2 * wanted.map(|ring| input.curves_of(ring).len()).sum::<usize>() + 16;
        let (nodes, edges, live) =
            (Vec::with_capacity(room), Vec::with_capacity(room), Vec::with_capacity(room));
        let loops = Vec::with_capacity(input.loops.len());
        let mut net = Self { input, nodes, edges, loops, live, fresh: 0, crossings: 0 };
        let (mut known, mut starts) =
            (FxHashMap::with_capacity_and_hasher(room, Default::default()), Vec::new());
        for (at, ring) in input.loops.iter().enumerate() {
            let first = net.edges.len() as u32;
            starts.clear();
            for carrier in ring.curves.clone().filter(|_| is_wanted(at)) {
                quarters(input.curves[carrier].segment(), &mut |point, is_given| {
                    let weight = if is_given { GIVEN } else { 1 };
                    starts.push((
                        *known.entry(point.key()).or_insert_with(|| net.add_node(point, weight)),
                        carrier,
                    ));
                });
            }
            for (&(from, carrier), &(to, _)) in starts.iter().zip(starts.iter().cycle().skip(1)) {
                net.add_edge([from, to], input.curves[carrier].circle.curvature, carrier as u32);
            }
            net.loops.push(first..net.edges.len() as u32);
            check_size(net.edges.len())?;
        }
        net.settle(engine).map(|()| net)
    }

    fn add_node(&mut self, point: Vector, weight: u64) -> u32 {
        let parent = self.nodes.len() as u32;
        self.nodes.push(ArcVertex { point, parent, weight });
        parent
    }

    fn add_edge(&mut self, ends: [u32; 2], curvature: f64, carrier: u32) {
        if ends[0] != ends[1] {
            let curve = Curve::short(self.point(ends[0]), self.point(ends[1]), curvature);
            self.live.push((self.edges.len() as u32, ShortEdge { curve, ends }));
            self.edges.push(ArcEdge { ends, curvature, carrier, successor: Successor::None });
        }
    }

    pub(crate) fn point(&self, vertex: u32) -> Vector {
        self.nodes[vertex as usize].point
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn live_edges(&self) -> impl ExactSizeIterator<Item = &ArcEdge> {
        self.live.iter().map(|&(edge, _)| &self.edges[edge as usize])
    }

    fn is_live(&self, edge: u32) -> bool {
        matches!(self.edges[edge as usize].successor, Successor::None)
    }

    fn root(&self, mut vertex: u32) -> u32 {
        while self.nodes[vertex as usize].parent != vertex {
            vertex = self.nodes[vertex as usize].parent;
        }
        vertex
    }

    /// Merges two vertices if they are still close. The lighter one moves, so each moves at most log₂ n times.
    fn merge(&mut self, vertices: [u32; 2]) {
        let [a, b] = vertices.map(|vertex| self.root(vertex));
        if a != b && self.point(a).is_within(2.0 * self.input.tolerance, self.point(b)) {
            let rank = |vertex: u32| (self.nodes[vertex as usize].weight, !vertex);
            let (heavy, light) = if rank(a) > rank(b) { (a, b) } else { (b, a) };
            self.nodes[heavy as usize].weight += self.nodes[light as usize].weight;
            self.nodes[light as usize].parent = heavy;
        }
    }

    fn cut_at(&self, live: usize, vertex: u32) -> EdgeCut {
        let curve = &self.live[live].1.curve;
        EdgeCut { live: live as u32, along: (self.point(vertex) - curve.from).dot(curve.circle.axis), vertex }
    }

    fn settle(&mut self, engine: &Engine) -> Result<(), Error> {
        for _ in 0..MOST_ROUNDS {
            if self.fresh == self.live.len() {
                return Ok(());
            }
            let cuts = self.examine_fresh(engine)?;
            self.apply(cuts)?;
        }
        Err(Error::Unsettled)
    }

    /// Marks twins, merges vertices, and returns the cuts.
    fn examine_fresh(&mut self, engine: &Engine) -> Result<Vec<EdgeCut>, Error> {
        let (tolerance, fresh) = (self.input.tolerance, self.fresh);
        let tree = BoxTree::new(self.live[fresh..].iter().map(|(_, span)| span.curve.bounds));
        let (mut cuts, mut refinements, mut contacts) = (Vec::new(), Vec::new(), Vec::new());
        for at in 0..self.live.len() {
            let (edge, span) = &self.live[at];
            if at >= fresh {
                if span.curve.length <= 2.0 * tolerance {
                    contacts.push(([at; 2], Contact::Merge(span.ends)));
                }
                engine.check()?;
            }
            if self.is_live(*edge) {
                tree.search(&span.curve.bounds.widened(2.0 * tolerance), |other| {
                    let other = fresh + other;
                    if other > at && self.is_live(self.live[other].0) {
                        let spans = [span, &self.live[other].1];
                        examine(spans, tolerance, &mut |contact| contacts.push(([at, other], contact)));
                    }
                });
            }
            for (pair, contact) in contacts.drain(..) {
                match contact {
                    Contact::Twins => self.join_twins(pair),
                    Contact::Merge(vertices) => self.merge(vertices),
                    Contact::Touch(side, vertex) => cuts.push(self.cut_at(pair[side], vertex)),
                    Contact::Refine(side, u) => {
                        // Only the one nearest to the middle is taken in a round.
                        refinements.resize(self.live.len(), f64::INFINITY);
                        let best = &mut refinements[pair[side]];
                        *best = if u.abs() < best.abs() { u } else { *best };
                    }
                    Contact::Cross(point) => {
                        let vertex = self.add_node(point, 1);
                        cuts.extend(pair.map(|live| self.cut_at(live, vertex)));
                        self.crossings += 1;
                    }
                }
            }
            engine.check_crossings(self.crossings)?;
            check_size(self.edges.len() + cuts.len())?;
        }
        if !refinements.is_empty() {
            // An edge that is cut anyway may then need no more.
            cuts.iter().for_each(|cut| refinements[cut.live as usize] = f64::INFINITY);
            for (at, &u) in refinements.iter().enumerate().filter(|(_, u)| u.is_finite()) {
                let vertex = self.add_node(self.live[at].1.curve.circle.at(u), 1);
                cuts.push(self.cut_at(at, vertex));
            }
        }
        Ok(cuts)
    }

    /// Of two twins, that of the earlier carrier stays.
    fn join_twins(&mut self, pair: [usize; 2]) {
        let mut edges = pair.map(|at| self.live[at].0);
        for edge in &mut edges {
            while let Successor::Twin(twin) = self.edges[*edge as usize].successor {
                *edge = twin;
            }
        }
        edges.sort_by_key(|&edge| (self.edges[edge as usize].carrier, edge));
        if edges[0] != edges[1] {
            self.edges[edges[1] as usize].successor = Successor::Twin(edges[0]);
        }
    }

    /// Replaces each edge that is cut, or whose vertex has moved, by fresh ones.
    fn apply(&mut self, mut cuts: Vec<EdgeCut>) -> Result<(), Error> {
        cuts.sort_unstable_by(|a, b| {
            a.live.cmp(&b.live).then(a.along.total_cmp(&b.along)).then(a.vertex.cmp(&b.vertex))
        });
        // Where many edges cross in one point, this keeps their crossings from becoming many tiny edges.
        for pair in cuts.windows(2).filter(|pair| pair[0].live == pair[1].live) {
            self.merge([pair[0].vertex, pair[1].vertex]);
        }
        let (count, mut cuts, mut kept) = (self.live.len(), &cuts[..], 0);
        for at in 0..count {
            let own;
            (own, cuts) = cuts.split_at(cuts.iter().take_while(|cut| cut.live as usize == at).count());
            let id = self.live[at].0;
            let ArcEdge { ends, curvature, carrier, .. } = self.edges[id as usize];
            let roots = ends.map(|vertex| self.root(vertex));
            if self.is_live(id) && own.is_empty() && roots == ends {
                self.live.swap(kept, at);
                kept += 1;
            } else if self.is_live(id) {
                let (first, mut from) = (self.edges.len() as u32, roots[0]);
                for vertex in own.iter().map(|cut| cut.vertex).chain([ends[1]]) {
                    let to = self.root(vertex);
                    self.add_edge([std::mem::replace(&mut from, to), to], curvature, carrier);
                }
                self.edges[id as usize].successor = Successor::Pieces(first..self.edges.len() as u32);
            }
        }
        self.live.drain(kept..count);
        self.fresh = kept;
        check_size(self.edges.len())
    }

    /// Cuts every edge until it is within `flatness` of its chord.
    pub(crate) fn refine(&mut self, flatness: f64, engine: &Engine) -> Result<(), Error> {
        let flatness = flatness.max(self.input.tolerance);
        let points = |span: &ShortEdge| span.curve.segment().inner_points(flatness);
        check_size(self.live.iter().map(|(_, span)| points(span).len()).sum())?;
        let mut cuts = Vec::new();
        for at in 0..self.live.len() {
            for point in points(&self.live[at].1) {
                let vertex = self.add_node(point.into(), 1);
                cuts.push(self.cut_at(at, vertex));
            }
        }
        self.apply(cuts)?;
        self.settle(engine)
    }

    /// The operands for the sweep.
    pub(crate) fn chords(&self) -> impl Iterator<Item = ChordSource<'_>> {
        self.input.sources.iter().map(|parts| ChordSource { net: self, parts: parts.clone() })
    }
}

fn check_size(edges: usize) -> Result<(), Error> {
    if edges > MAX_SEGMENTS { Err(Error::TooManySegments { limit: MAX_SEGMENTS as u64 }) } else { Ok(()) }
}

/// Halves a segment until its pieces can be edges. It visits their starts, and says which is the segment's own.
fn quarters(segment: Segment, visit: &mut dyn FnMut(Vector, bool)) {
    if segment.bulge.abs() <= WIDEST {
        return visit(segment.from.into(), true);
    }
    let [first, second] = segment.halves();
    quarters(first, visit);
    quarters(second, &mut |point, _| visit(point, false));
}

/// One source, as the chords of the live edges that stand for its loops.
pub(crate) struct ChordSource<'a> {
    net: &'a ArcNet<'a>,
    parts: Range<usize>,
}

impl clip_core::Operand for ChordSource<'_> {
    type Scalar = f64;

    fn write(&self, sink: &mut Sink<f64>) {
        let net = self.net;
        // The edges still to be passed, last first, each with whether it is passed backwards.
        let mut pending: Vec<(u32, bool)> = Vec::new();
        for part in &net.input.parts[self.parts.clone()] {
            sink.pool(part.rule);
            for edges in net.loops[part.loops.clone()].iter().filter(|edges| !edges.is_empty()) {
                pending.extend(edges.clone().rev().map(|edge| (edge, false)));
                sink.ring(std::iter::from_fn(|| {
                    loop {
                        let (edge, is_backwards) = pending.pop()?;
                        let ArcEdge { ends, successor, .. } = &net.edges[edge as usize];
                        match successor.clone() {
                            Successor::None => {
                                return Some(<[f64; 2]>::from(net.point(ends[usize::from(is_backwards)])));
                            }
                            Successor::Twin(twin) => {
                                pending
                                    .push((twin, is_backwards != (net.edges[twin as usize].ends != *ends)));
                            }
                            Successor::Pieces(pieces) if is_backwards => {
                                pending.extend(pieces.map(|edge| (edge, true)))
                            }
                            Successor::Pieces(pieces) => {
                                pending.extend(pieces.rev().map(|edge| (edge, false)))
                            }
                        }
                    }
                }));
            }
        }
    }
}
