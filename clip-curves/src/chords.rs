//! The input as polygons for the sweep: every live edge becomes one chain of chords, shared by its curves.

use std::ops::Range;

use clip_core::Sink;
use kurbo::Point;

use crate::Error;
use crate::contact::{Clearance, Stop, resolve};
use crate::input::{Input, check_segments};
use crate::mesh::Mesh;
use crate::span::length;
use crate::trace::Trace;

/// A stop that aligns two edges can call for one on a third. Longer chains are left to the sweep.
const MOST_ALIGNMENTS: usize = 16;

/// In a thick bundle of curves those calls multiply, so aligning also ends at this many times the stops.
const MOST_GROWTH: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Density {
    /// As few chords as keep the edges apart, for a result that is turned back into curves.
    Sparse,
    /// Every chord within the flatness of its curve, and in the user's coordinates.
    Full,
}

/// A vertex of an edge's chain of chords.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) point: Point,
    pub(crate) edge: u32,
    pub(crate) t: f64,
}

pub(crate) struct Chords {
    pub(crate) mesh: Mesh,
    pub(crate) trace: Trace,
    /// The chains, edge after edge, each with both its ends.
    pub(crate) nodes: Vec<Node>,
    /// Where each edge's chain starts, and where the last one ends.
    starts: Vec<u32>,
}

impl Chords {
    pub(crate) fn new(input: &Input, max_crossings: u64, density: Density) -> Result<Self, Error> {
        let mut mesh = Mesh::new(input);
        let mut clearance = resolve(&mut mesh, max_crossings)?;
        if density == Density::Full {
            fill_in(&mesh, &mut clearance)?;
        }
        align(&mesh, &mut clearance)?;

        let mut nodes = Vec::with_capacity(2 * mesh.edges.len() + clearance.stops.len());
        let mut starts = Vec::with_capacity(mesh.edges.len() + 1);
        let mut stops = clearance.stops.iter().peekable();
        for (edge, shape) in (0..).zip(&mesh.edges) {
            starts.push(nodes.len() as u32);
            if shape.is_live() {
                nodes.push(Node { point: shape.span.curve.p0, edge, t: 0.0 });
                while let Some(&Stop { t, .. }) = stops.next_if(|stop| stop.edge == edge) {
                    nodes.push(Node { point: shape.span.polynomial().at(t), edge, t });
                }
                nodes.push(Node { point: shape.span.curve.p3, edge, t: 1.0 });
            }
        }
        starts.push(nodes.len() as u32);
        if density == Density::Full {
            nodes.iter_mut().for_each(|node| node.point = input.restore(node.point));
        }
        let chords = Self { trace: Trace::new(input, &mesh), mesh, nodes, starts };
        check_segments(chords.trace.links.iter().map(|link| chords.chain(link.edge).len() - 1).sum())?;
        Ok(chords)
    }

    fn chain(&self, edge: u32) -> &[Node] {
        &self.nodes[self.starts[edge as usize] as usize..self.starts[edge as usize + 1] as usize]
    }

    /// The operands for the sweep.
    pub(crate) fn sources<'a>(&'a self, input: &'a Input) -> Vec<Source<'a>> {
        input.sources.iter().map(|parts| Source { chords: self, input, parts: parts.clone() }).collect()
    }
}

/// Adds evenly spaced stops between those that there are, until every chord is within the flatness.
fn fill_in(mesh: &Mesh, clearance: &mut Clearance) -> Result<(), Error> {
    let tolerance = mesh.tolerance.flatness - mesh.tolerance.reach;
    let mut stops = clearance.stops.iter().peekable();
    let mut stretches = Vec::new();
    for (edge, shape) in (0..).zip(&mesh.edges).filter(|(_, edge)| edge.is_live()) {
        let mut from = 0.0;
        while from < 1.0 {
            let to = stops.next_if(|stop| stop.edge == edge).map_or(1.0, |stop| stop.t);
            let piece = shape.span.polynomial().between(from, to);
            let bends = [
                (piece.p2 - piece.p1) - (piece.p1 - piece.p0),
                (piece.p3 - piece.p2) - (piece.p2 - piece.p1),
            ];
            // A chord over 1/n of the piece strays by at most 1/8n² of the second derivative, 6 × the bend.
            let steps = (0.75 * length(bends[0]).max(length(bends[1])) / tolerance).sqrt().ceil();
            stretches.push((edge, from, to, steps as usize));
            from = to;
        }
    }
    check_segments(stretches.iter().map(|stretch| stretch.3).sum())?;
    for (edge, from, to, steps) in stretches {
        let stop = |step| Stop { edge, t: from + (to - from) * step as f64 / steps as f64 };
        clearance.stops.extend((1..steps).map(stop));
    }
    clearance.tidy(mesh)
}

fn align(mesh: &Mesh, clearance: &mut Clearance) -> Result<(), Error> {
    let (mut added, most_stops) = (Vec::new(), MOST_GROWTH * (clearance.stops.len() + 256));
    for _ in 0..MOST_ALIGNMENTS {
        clearance.strips.iter().for_each(|strip| strip.align(mesh, &clearance.stops, &mut added));
        if added.is_empty() || clearance.stops.len() + added.len() > most_stops {
            break;
        }
        clearance.stops.append(&mut added);
        clearance.tidy(mesh)?;
    }
    Ok(())
}

/// One flattened operand.
pub(crate) struct Source<'a> {
    chords: &'a Chords,
    input: &'a Input,
    parts: Range<usize>,
}

impl clip_core::Operand for Source<'_> {
    type Scalar = f64;

    fn write(&self, sink: &mut Sink<f64>) {
        let trace = &self.chords.trace;
        for part in &self.input.parts[self.parts.clone()] {
            sink.pool(part.rule);
            for ring in &trace.rings[part.rings.clone()] {
                sink.ring(trace.links[ring.clone()].iter().flat_map(|link| {
                    let chain = self.chords.chain(link.edge);
                    let last = chain.len() - 1;
                    let node = move |at: usize| chain[if link.is_reversed { last - at } else { at }].point;
                    (0..last).map(node).map(|point| [point.x, point.y])
                }));
            }
        }
    }
}
