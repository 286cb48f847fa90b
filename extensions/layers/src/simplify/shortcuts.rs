//! Chooses the vertices to drop.
//!
//! A *shortcut* replaces a stretch of a border by its chord. It is taken only if all vertices that the stretch ever had
//! are within the tolerance of the chord, and no vertex that is left lies in what it [sweeps over](super::swept).
//! So after each one, every feature is valid and every pair of neighbours still matches.
//!
//! Each border is first split as Douglas and Peucker do. Then single vertices are dropped, in rounds: those that were
//! kept for an obstacle that has since gone, and those that later splits have made needless.

use clip_core::{Error, Kernel};
use rustc_hash::{FxHashMap, FxHashSet};

use super::borders::{Borders, PointId, pair};
use super::distance::VertexGauge;
use super::obstacles::{Obstacles, tangles};
use super::swept::{SweptArea, band};

/// A split is *lopsided* if it leaves less than one part in so many on a side.
const LOPSIDED: usize = 8;
/// After so many lopsided splits, the rest of a stretch is split in its middle half. Otherwise a spiral or a zigzag
/// would lose one turn with each scan of all of it.
const MOST_LOPSIDED: u32 = 12;
/// The most rounds of dropping single vertices. Each can halve a border, and on maps the third finds hardly any.
const ROUNDS: usize = 8;
/// A shortcut is refused if the search for an obstacle takes more steps than this for each vertex of the stretch, and
/// [`LEAST_STEPS`] more. That bounds the cost where very many borders are within the tolerance of each other.
const STEPS_PER_VERTEX: usize = 64;
const LEAST_STEPS: usize = 4096;
/// A search that comes across more dropped vertices than this takes them out of the index. Otherwise each of many
/// contours that run close together would wade through those of all before it.
const FEW_DROPPED: usize = 8;
/// The share of the work that is typically done when the rounds begin.
const ROUNDS_BEGIN: f64 = 0.8;

/// Whether each vertex stays. `report` is told the share of the work that is done.
pub(super) fn choose<K: Kernel>(
    gauge: &VertexGauge<'_, K>,
    borders: &Borders<'_, K::Scalar>,
    report: &dyn Fn(f64) -> Result<(), Error>,
) -> Result<Vec<bool>, Error> {
    let check = &|| report(0.0);
    let (tangles, is_kept) = (tangles(gauge, borders, check)?, vec![true; borders.points.len()]);
    let mut positions = vec![u32::MAX; is_kept.len()];
    (0..).zip(&borders.path).for_each(|(position, &vertex)| positions[vertex as usize] = position);
    let single_edges =
        borders.list.iter().map(|border| borders.vertices(border)).filter(|ends| ends.len() == 2);
    let mut chooser = Chooser {
        gauge,
        borders,
        report,
        obstacles: Obstacles::new(gauge, borders, &tangles, &is_kept, check)?,
        tangles,
        positions,
        pins: FxHashMap::default(),
        is_needed: vec![false; is_kept.len()],
        is_kept,
        edges_left: borders.list.iter().map(|border| border.range.len() - 1).collect(),
        joined: single_edges.map(|ends| pair(ends[0], ends[1])).collect(),
    };
    chooser.pin_touches()?;
    (0..borders.list.len()).try_for_each(|border| chooser.split(border))?;
    if chooser.is_kept.iter().filter(|&&is_kept| is_kept).count() < chooser.is_kept.len() / 2 {
        chooser.obstacles = Obstacles::new(gauge, borders, &chooser.tangles, &chooser.is_kept, check)?;
    }
    for round in 0..ROUNDS {
        let mut has_dropped = false;
        for border in 0..borders.list.len() {
            has_dropped |= chooser.thin(border)?;
        }
        report(ROUNDS_BEGIN + (1.0 - ROUNDS_BEGIN) * (round + 1) as f64 / ROUNDS as f64)?;
        if !has_dropped {
            break;
        }
    }
    Ok(chooser.is_kept)
}

struct Chooser<'a, K: Kernel> {
    gauge: &'a VertexGauge<'a, K>,
    borders: &'a Borders<'a, K::Scalar>,
    report: &'a dyn Fn(f64) -> Result<(), Error>,
    obstacles: Obstacles,
    /// For each border, its feature if it is tangled.
    tangles: Vec<Option<usize>>,
    /// For each vertex, a position in the borders' path that has it. An inner vertex has only one.
    positions: Vec<u32>,
    /// The vertices that stay because they lie inside edges, with those edges. They block any shortcut past those.
    pins: FxHashMap<PointId, Vec<[PointId; 2]>>,
    /// For each vertex, whether the chord between its present neighbours is known to be beyond the tolerance.
    is_needed: Vec<bool>,
    is_kept: Vec<bool>,
    /// For each border, how many edges it has now.
    edges_left: Vec<usize>,
    /// The ends of the borders that are a single edge.
    joined: FxHashSet<[PointId; 2]>,
}

impl<K: Kernel> Chooser<'_, K> {
    /// Pins the vertices that lie inside an edge. There, rings touch or neighbours meet without matching.
    fn pin_touches(&mut self) -> Result<(), Error> {
        let list = &self.borders.list;
        let has_several = list.iter().any(|border| border.only_feature != list[0].only_feature);
        for (border, &tangle) in list.iter().zip(&self.tangles) {
            let may_have_neighbours = has_several && border.only_feature.is_some() && tangle.is_none();
            if !(border.has_siblings || may_have_neighbours) {
                continue;
            }
            for edge in self.borders.vertices(border).windows(2).map(|ends| [ends[0], ends[1]]) {
                (self.report)(0.0)?;
                self.obstacles.any(&band(self.gauge, &edge), tangle, |vertex| {
                    if !edge.contains(&vertex) && self.gauge.is_on(edge, vertex) {
                        self.pins.entry(vertex).or_default().push(edge);
                    }
                    false
                });
            }
        }
        Ok(())
    }

    /// Splits a border at its furthest vertices, until each stretch has a shortcut or is one edge.
    fn split(&mut self, border: usize) -> Result<(), Error> {
        let (path, range) = (&self.borders.path, self.borders.list[border].range.clone());
        let is_stop =
            |&at: &usize| at == range.start || at + 1 == range.end || self.pins.contains_key(&path[at]);
        let stops: Vec<usize> = range.clone().filter(is_stop).collect();
        let mut stretches: Vec<_> = stops.windows(2).rev().map(|ends| (ends[0], ends[1], 0)).collect();
        while let Some((from, to, lopsided)) = stretches.pop() {
            let (chord, inner) = ([path[from], path[to]], &path[from + 1..to]);
            if inner.is_empty() {
                continue;
            }
            (self.report)(ROUNDS_BEGIN * from as f64 / path.len() as f64)?;
            let furthest = self.gauge.furthest(chord, inner);
            if self.gauge.are_within(chord, inner, furthest)
                && self.try_shortcut(border, [from, to], &path[from..=to])
            {
                continue;
            }
            let mut at = furthest.at;
            let is_lopsided = at.min(inner.len() - 1 - at) < inner.len() / LOPSIDED;
            if is_lopsided && lopsided >= MOST_LOPSIDED {
                let quarter = inner.len() / 4;
                at = quarter + self.gauge.furthest(chord, &inner[quarter..inner.len() - quarter]).at;
            }
            let (middle, lopsided) = (from + 1 + at, lopsided + u32::from(is_lopsided));
            stretches.extend([(middle, to, lopsided), (from, middle, lopsided)]);
        }
        Ok(())
    }

    /// Drops the single vertices of a border that it can, though never two in a row. Says whether there were any.
    fn thin(&mut self, border: usize) -> Result<bool, Error> {
        let (path, range) = (&self.borders.path, self.borders.list[border].range.clone());
        let kept: Vec<usize> = range.filter(|&at| self.is_kept[path[at] as usize]).collect();
        let mut has_dropped = false;
        for around in kept.windows(3) {
            let (from, to, left) = (around[0], around[2], [0, 1, 2].map(|at| path[around[at]]));
            let vertex = left[1] as usize;
            if self.is_needed[vertex] || self.pins.contains_key(&left[1]) || !self.is_kept[left[0] as usize] {
                continue;
            }
            (self.report)(ROUNDS_BEGIN)?;
            let (chord, inner) = ([left[0], left[2]], &path[from + 1..to]);
            self.is_needed[vertex] = !self.gauge.are_within(chord, inner, self.gauge.furthest(chord, inner));
            has_dropped |= !self.is_needed[vertex] && self.try_shortcut(border, [from, to], &left);
        }
        Ok(has_dropped)
    }

    /// Takes the shortcut between two positions, unless that would change how things lie. `left` are the vertices that
    /// the stretch still has, with its ends.
    fn try_shortcut(&mut self, border: usize, [from, to]: [usize; 2], left: &[PointId]) -> bool {
        let (all, inner) = (self.borders.vertices(&self.borders.list[border]), &left[1..left.len() - 1]);
        let (ends, edges) = (pair(left[0], left[left.len() - 1]), self.edges_left[border] - inner.len());
        let is_closed = all.first() == all.last();
        let closes_a_ring_up = if is_closed { edges < 3 } else { edges == 1 && self.joined.contains(&ends) };
        let runs_along_an_edge = [0, 1].into_iter().any(|end| {
            self.pins.get(&ends[end]).into_iter().flatten().any(|&edge| self.gauge.is_on(edge, ends[1 - end]))
        });
        if closes_a_ring_up || runs_along_an_edge {
            return false;
        }
        let swept = SweptArea::new(self.gauge, left, LEAST_STEPS + STEPS_PER_VERTEX * (to - from));
        let (tangle, mut dropped) = (self.tangles[border], Vec::new());
        let is_blocked = self.obstacles.any(&swept, tangle, |vertex| {
            let is_own = (from + 1..to).contains(&(self.positions[vertex as usize] as usize))
                || ends.contains(&vertex);
            let is_kept = self.is_kept[vertex as usize];
            dropped.extend((!is_own && !is_kept).then_some(vertex));
            !swept.take_step() || (!is_own && is_kept && swept.holds(vertex))
        });
        if dropped.len() > FEW_DROPPED {
            dropped
                .into_iter()
                .for_each(|vertex| self.obstacles.remove(vertex, self.gauge.shadow(vertex), tangle));
        }
        if is_blocked {
            return false;
        }
        inner.iter().for_each(|&vertex| self.is_kept[vertex as usize] = false);
        ends.iter().for_each(|&vertex| self.is_needed[vertex as usize] = false);
        self.edges_left[border] = edges;
        self.joined.extend((edges == 1).then_some(ends));
        true
    }
}
