//! Deals the vertices out to horizontal strips, so that sorting and sweeping work on a small part at a time.
//!
//! A strip runs from one input vertex up to, but without, another. A *slab* is some strips in a row, which
//! one thread sweeps without a break.

use std::ops::Range;

use clip_index::Keyed;

use super::plan::Plan;
use super::sort::KeyRuler;
use crate::base::index::{ChainId, EdgeId, VertexId};
use crate::base::settings::Settings;
use crate::edges::{Edge, Edges};
use crate::kernel::{shadow_of, sweep_order};
use crate::{Kernel, Point, parallel};

/// A low guess, so that few lists of cards have to grow. Growing costs a helper thread a system call each time.
const VERTICES_PER_CARD: usize = 6;

/// The default is one strip, which needs no lists.
#[derive(Default)]
pub(super) struct Strips {
    /// The first vertex of each strip but the lowest, and its height.
    borders: Vec<(VertexId, f64)>,
    /// One for each thread that dealt, in the order of the input.
    hands: Vec<Hand>,
    /// The number of events in a strip, roughly.
    events: f64,
    /// The number of edges that enter each strip.
    widths: Vec<usize>,
}

/// Where the vertices of one part of the input went.
struct Hand {
    /// The cards of each strip.
    cards: Vec<Vec<Card>>,
    /// The edges that cross a border, with the strips that they enter from below.
    spans: Vec<(EdgeId, Range<u16>)>,
    /// How many more edges enter each strip than the one below.
    widening: Vec<i32>,
}

/// The vertices in a range of indices, which may pass over several rings.
#[derive(Clone)]
struct Card {
    vertices: Range<u32>,
    /// The first of [`Edges::runs`] that may have any.
    ring: u32,
}

impl Strips {
    pub(super) fn new<K: Kernel>(edges: &Edges<'_, K>, plan: &Plan, settings: &Settings) -> Self {
        let borders = plan.borders.iter().map(|&vertex| (vertex, edges.shadow_at(vertex)[1])).collect();
        let strips = Self { borders, events: plan.events, ..Self::default() };
        let (length, count) = (edges.vertices.limit(), settings.shares(edges.swept));
        let deal = |own: Range<usize>| strips.deal(edges, own.start as u32..own.end as u32, plan.has_slabs);
        let (hands, mut width) = (parallel::in_parts(length, count, deal), 0);
        let widths = (0..=strips.count()).map(|strip| {
            width += hands.iter().map(|hand| hand.widening[strip]).sum::<i32>();
            width as usize
        });
        Self { widths: widths.collect(), hands, ..strips }
    }

    pub(super) fn count(&self) -> usize {
        self.borders.len() + 1
    }

    /// The first vertex of a strip, unless it is the lowest or is beyond the highest.
    pub(super) fn border(&self, strip: usize) -> Option<VertexId> {
        Some(self.borders.get(strip.checked_sub(1)?)?.0)
    }

    /// The heights of a strip's two borders, or of the `outermost` ones.
    #[inline]
    fn heights(&self, strip: usize, outermost: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|end| {
            self.borders.get((strip + end).wrapping_sub(1)).map_or(outermost[end], |border| border.1)
        })
    }

    #[inline]
    fn strip_of<K: Kernel>(&self, edges: &Edges<'_, K>, point: &Point<K::Scalar>) -> usize {
        let height = shadow_of(edges.kernel, point)[1];
        let below = self.borders.partition_point(|border| border.1 < height);
        match self.borders.get(below) {
            Some(border) if border.1 == height => {
                below
                    + self.borders[below..]
                        .partition_point(|border| sweep_order(edges.point(border.0), point).is_le())
            }
            _ => below,
        }
    }

    fn deal<K: Kernel>(&self, edges: &Edges<'_, K>, vertices: Range<u32>, has_slabs: bool) -> Hand {
        let room = || Vec::with_capacity(vertices.len() / self.count() / VERTICES_PER_CARD);
        let mut hand = Hand {
            cards: std::iter::repeat_with(room).take(self.count()).collect(),
            spans: Vec::new(),
            widening: vec![0; self.count() + 1],
        };
        let ring = edges.runs.partition_point(|run| run[1] <= vertices.start) as u32;
        let mut card = Card { vertices: vertices.clone(), ring };
        // A vertex is nearly always in the strip of the one before it, which two comparisons confirm.
        let everywhere = [f64::NEG_INFINITY, f64::INFINITY];
        let (mut strip, mut heights) = (0, self.heights(0, everywhere));
        for (ring, own) in (ring..).zip(card.clone().runs(edges)) {
            // The point before the first only tells where the edge to it comes from.
            let mut next = own.start - 1;
            for points in edges.vertices.run(next..own.end) {
                for point in points {
                    let (vertex, height) = (next, shadow_of(edges.kernel, point)[1]);
                    next += 1;
                    if heights[0] < height && height < heights[1] {
                        continue;
                    }
                    let previous = std::mem::replace(&mut strip, self.strip_of(edges, point));
                    if strip == previous {
                        continue;
                    }
                    heights = self.heights(strip, everywhere);
                    let new = Card { vertices: vertex.max(own.start)..vertices.end, ring };
                    card.vertices.end = new.vertices.start;
                    hand.cards[previous].push(std::mem::replace(&mut card, new));
                    if vertex >= own.start {
                        let [from, to] = [strip.min(previous) + 1, strip.max(previous) + 1];
                        hand.widening[from] += 1;
                        hand.widening[to] -= 1;
                        hand.spans.extend(has_slabs.then_some((EdgeId(vertex - 1), from as u16..to as u16)));
                    }
                }
            }
        }
        hand.cards[strip].push(card);
        hand
    }

    /// Lists the vertices of a strip under their keys, in the order of the input.
    pub(super) fn gather<K: Kernel>(&self, edges: &Edges<'_, K>, strip: usize, vertices: &mut Vec<Keyed>) {
        let [low, high] = self.heights(strip, edges.span(1));
        let ruler = KeyRuler::new(low, high);
        vertices.clear();
        vertices.reserve(edges.swept / self.count());
        let all = self.hands.is_empty().then_some(Card { vertices: 0..u32::MAX, ring: 0 });
        for card in self.hands.iter().flat_map(|hand| &hand.cards[strip]).chain(&all) {
            for run in card.clone().runs(edges) {
                let mut first = run.start;
                for points in edges.vertices.run(run) {
                    let keyed = |(at, point)| {
                        ruler.key(shadow_of(edges.kernel, point)[1], VertexId(first + at as u32))
                    };
                    vertices.extend(points.iter().enumerate().map(keyed));
                    first += points.len() as u32;
                }
            }
        }
    }

    /// The edges that start below a strip and reach into it.
    pub(super) fn entering<K: Kernel>(
        &self,
        edges: &Edges<'_, K>,
        strip: usize,
    ) -> impl Iterator<Item = Edge> {
        let spans = self.hands.iter().flat_map(|hand| &hand.spans);
        let entering = spans.filter(move |(_, entered)| entered.contains(&(strip as u16)));
        entering.map(|&(id, _)| edges.edge(id)).filter(|edge| edge.chain != ChainId::ABSENT)
    }

    /// What it costs to start a slab at a strip, in strips. An edge that enters is about two events: it is sorted,
    /// and then stitched.
    pub(super) fn cost_of_starting(&self, strip: usize) -> f64 {
        2.0 * self.widths[strip] as f64 / self.events
    }

    /// The most edges that enter any strip.
    pub(super) fn greatest_width(&self) -> usize {
        self.widths.iter().copied().max().unwrap_or(0)
    }
}

impl Card {
    /// Its vertices, ring by ring.
    #[inline]
    fn runs<'a, K: Kernel>(self, edges: &Edges<'a, K>) -> impl Iterator<Item = Range<u32>> + use<'a, K> {
        let Range { start, end } = self.vertices;
        let rings = edges.runs[self.ring as usize..].iter().take_while(move |run| run[0] < end);
        rings.map(move |run| run[0].max(start)..run[1].min(end)).filter(|run| !run.is_empty())
    }
}
