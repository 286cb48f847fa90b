//! Carries heights and measures (Z and M) from the input of an operation to its result.
//!
//! Operations know nothing of them. They are worked out afterwards, from where the result lies on the input.

use std::sync::OnceLock;

use clip_index::{Bounds, EdgeTree, Run, greater};

use crate::plane::Xy;

/// A point is taken to lie on an edge if it is within this share of their largest coordinate, as rounding may leave it.
const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// So many edges are sooner looked at one by one than indexed.
const FEW_EDGES: usize = 16;

/// The Z and M of some input: its rings, lines and points, with two values at each vertex. NaN stands for none.
///
/// [`Heights::carry`] gives the values of a result by these rules, for Z and for M alike:
///
/// 1. A vertex of the input keeps its value.
/// 2. A new vertex takes the value that the edge which the result follows has there, by linear interpolation. Where the
///    result turns from one edge onto another, or is just their crossing, it takes the mean.
/// 3. A vertex that is on no edge with values, such as the corner of a flat mask, is interpolated between its neighbours
///    in the result. If none of those has a value, it takes the mean of the input.
///
/// ```
/// use clip_layers::Heights;
///
/// let mut road = Heights::new();
/// road.push([([0.0, 0.0], [10.0, 0.0]), ([4.0, 0.0], [30.0, 100.0])]);
/// assert_eq!(Heights::carry(&[&road], &[[1.0, 0.0], [4.0, 0.0]], 0.0), [[15.0, 25.0], [30.0, 100.0]]);
/// ```
#[derive(Default)]
pub struct Heights {
    points: Vec<Xy>,
    values: Vec<[f64; 2]>,
    /// Whether an edge starts at each point. A point that stands alone is an edge of no length.
    starts_edge: Vec<bool>,
    /// For Z and for M, the sum of the values and their number.
    totals: [[f64; 2]; 2],
    tree: OnceLock<EdgeTree>,
}

impl std::fmt::Debug for Heights {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.points.iter().zip(&self.values)).finish()
    }
}

/// The value that an edge has at a point near it.
#[derive(Clone, Copy)]
struct Reading {
    value: f64,
    /// How far the point is from the edge, or from the end that it stands for.
    gap: f64,
    is_vertex: bool,
}

/// An edge, by its source and the point that it starts at.
type SourceEdge = (usize, usize);

impl Heights {
    /// No input.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a line, a ring with the point that closes it, or one point. Each vertex is its x and y, and its Z and M.
    pub fn push(&mut self, path: impl IntoIterator<Item = ([f64; 2], [f64; 2])>) {
        let first = self.points.len();
        for (point, values) in path {
            self.points.push(point);
            self.values.push(values);
            for (total, value) in self.totals.iter_mut().zip(values).filter(|own| !own.1.is_nan()) {
                *total = [total[0] + value, total[1] + 1.0];
            }
        }
        if self.points.len() == first + 1 {
            self.points.push(self.points[first]);
            self.values.push(self.values[first]);
        }
        self.starts_edge.extend((first..self.points.len()).map(|at| at + 1 < self.points.len()));
        self.tree.take();
    }

    /// Whether any vertex has a Z, and whether any has an M.
    pub fn has_values(&self) -> [bool; 2] {
        self.totals.map(|[_, count]| count > 0.0)
    }

    /// The Z and M at each point of a path of a result: a line, a ring with the point that closes it, or one point.
    ///
    /// The earlier `sources` come first where several fit as well. `reach` is how far a grid or an epsilon may have
    /// moved a vertex; the rounding of `f64` is allowed for. A value is NaN only if no source has any.
    pub fn carry(sources: &[&Self], path: &[[f64; 2]], reach: f64) -> Vec<[f64; 2]> {
        let [z, m] = [0, 1].map(|channel| {
            let [sum, count] = sources.iter().fold([0.0; 2], |[sum, count], own| {
                [sum + own.totals[channel][0], count + own.totals[channel][1]]
            });
            if count == 0.0 {
                vec![f64::NAN; path.len()]
            } else {
                HeightSearch { sources, channel, reach }.along(path, sum / count)
            }
        });
        z.into_iter().zip(m).map(<[f64; 2]>::from).collect()
    }

    /// Visits the edges that may come within `reach` of a point.
    fn edges_near(&self, point: Xy, reach: f64, visit: &mut dyn FnMut(usize)) {
        let edges = (0..self.points.len()).filter(|&at| self.starts_edge[at]);
        if self.points.len() <= FEW_EDGES {
            return edges.for_each(visit);
        }
        let points = |at: u32| self.points[at as usize];
        let tree = self.tree.get_or_init(|| {
            let paths = self.starts_edge.split_inclusive(|starts| !starts);
            let runs =
                paths.scan(0, |first, path| Some(std::mem::replace(first, *first + path.len())..*first - 1));
            EdgeTree::new(&points, runs.map(Run::starting_at))
        });
        let window = Bounds::at(point).widened(reach + ROUNDING * Bounds::at(point).magnitude());
        tree.any(&points, &window, &mut |[edge, _]| {
            visit(edge as usize);
            false
        });
    }
}

/// The search for one of the two values.
struct HeightSearch<'a> {
    sources: &'a [&'a Heights],
    channel: usize,
    reach: f64,
}

impl HeightSearch<'_> {
    fn along(&self, path: &[Xy], mean: f64) -> Vec<f64> {
        // For each edge of the path, the readings at its ends, on the edge of the input that it follows.
        let mut last = None;
        let followed = Vec::from_iter(path.windows(2).map(|ends| {
            let found = self.followed([ends[0], ends[1]], last);
            last = found.map(|own| own.0);
            found.map(|own| own.1)
        }));
        let is_closed = path.len() > 2 && path.first() == path.last();
        let mut values = Vec::from_iter(path.iter().enumerate().map(|(at, &point)| {
            let edge = |at: Option<usize>, end: usize| Some((*followed.get(at?)?)?[end]);
            let (mut before, mut after) = (edge(at.checked_sub(1), 1), edge(Some(at), 0));
            // A loop of the input may start and end with different values, but a new one does not.
            let [start, end] = [edge(Some(0), 0), edge(followed.len().checked_sub(1), 1)];
            let is_given_loop =
                || start.is_some_and(|own| own.is_vertex) && end.is_some_and(|own| own.is_vertex);
            if is_closed && (at == 0 || at + 1 == path.len()) && !is_given_loop() {
                (before, after) = (end, start);
            }
            if before.is_some() || after.is_some() {
                return blend(before.into_iter().chain(after));
            }
            let mut near = Vec::new();
            self.search(point, &mut |edge| near.extend(self.read(edge, point, 0).map(|own| (edge, own))));
            near.sort_by(|a, b| a.1.gap.total_cmp(&b.1.gap).then(a.0.cmp(&b.0)));
            // Where a simplified loop ends, it has the value of the end.
            let last = near
                .iter()
                .rfind(|own| own.1.is_vertex && own.1.gap == 0.0)
                .filter(|_| is_closed && at + 1 == path.len());
            last.map_or_else(|| blend(near.iter().map(|own| own.1)), |own| own.1.value)
        }));
        fill_gaps(path, is_closed, &mut values, mean);
        values
    }

    /// The edge that best fits both ends. The one after the `last` comes first, so a line that retraces itself is followed.
    fn followed(&self, ends: [Xy; 2], last: Option<SourceEdge>) -> Option<(SourceEdge, [Reading; 2])> {
        let fit = |edge| Some((edge, [self.read(edge, ends[0], 0)?, self.read(edge, ends[1], 1)?]));
        let gap = |own: &(SourceEdge, [Reading; 2])| own.1[0].gap + own.1[1].gap;
        let next = last
            .map(|(source, at)| (source, at + 1))
            .filter(|&(source, at)| self.sources[source].starts_edge[at]);
        if let Some(found) = next.and_then(fit).filter(|own| gap(own) == 0.0) {
            return Some(found);
        }
        let mut best = None;
        self.search(ends[0], &mut |edge| {
            let is_better =
                |own: &_| best.as_ref().is_none_or(|best| (gap(own), own.0) < (gap(best), best.0));
            best = fit(edge).filter(is_better).or(best);
        });
        best
    }

    fn search(&self, point: Xy, visit: &mut dyn FnMut(SourceEdge)) {
        for (source, own) in self.sources.iter().enumerate().filter(|own| own.1.totals[self.channel][1] > 0.0)
        {
            own.edges_near(point, self.reach, &mut |edge| visit((source, edge)));
        }
    }

    /// An edge of no length, such as a step straight up, is read at the `wanted` end.
    fn read(&self, (source, at): SourceEdge, point: Xy, wanted: usize) -> Option<Reading> {
        let Heights { points, values, .. } = self.sources[source];
        let (ends, values) =
            ([points[at], points[at + 1]], [values[at][self.channel], values[at + 1][self.channel]]);
        let reach = self.reach + ROUNDING * Bounds::around(ends).magnitude();
        let offsets = ends.map(|end| [point[0] - end[0], point[1] - end[1]]);
        let gaps = offsets.map(|[x, y]| greater(x.abs(), y.abs()));
        let end = if gaps[0] == gaps[1] { wanted } else { usize::from(gaps[1] < gaps[0]) };
        let reading = if gaps[end] <= reach {
            Reading { value: values[end], gap: gaps[end], is_vertex: true }
        } else {
            let step = [ends[1][0] - ends[0][0], ends[1][1] - ends[0][1]];
            let longer = greater(step[0].abs(), step[1].abs());
            let ([dx, dy], [x, y]) = (step.map(|own| own / longer), offsets[0]);
            let (share, gap) = (
                (x * dx + y * dy) / (step[0] * dx + step[1] * dy),
                (x * dy - y * dx).abs() / (dx.abs() + dy.abs()),
            );
            let value = values[0] + share * (values[1] - values[0]);
            ((0.0..=1.0).contains(&share) && gap <= reach).then_some(Reading {
                value,
                gap,
                is_vertex: false,
            })?
        };
        Some(reading).filter(|own| !own.value.is_nan())
    }
}

/// The value of the first reading at a vertex, or else the mean of all. With none it is NaN.
fn blend(readings: impl Iterator<Item = Reading> + Clone) -> f64 {
    let mean = || readings.clone().map(|own| own.value).sum::<f64>() / readings.clone().count() as f64;
    readings.clone().find(|own| own.is_vertex).map_or_else(mean, |own| own.value)
}

/// Interpolates the values that are NaN by the distance along the path, or gives them the `mean` if all are.
fn fill_gaps(path: &[Xy], is_closed: bool, values: &mut [f64], mean: f64) {
    let known = Vec::from_iter((0..path.len()).filter(|&at| !values[at].is_nan()));
    let (Some(&first), Some(&last)) = (known.first(), known.last()) else { return values.fill(mean) };
    let mut fill = |stretch: Vec<usize>| {
        let step =
            |ends: &[usize]| (path[ends[1]][0] - path[ends[0]][0]).hypot(path[ends[1]][1] - path[ends[0]][1]);
        let (length, mut gone) = (stretch.windows(2).map(step).sum::<f64>(), 0.0);
        let (from, to) = (values[stretch[0]], values[stretch[stretch.len() - 1]]);
        for ends in stretch[..stretch.len() - 1].windows(2) {
            gone += step(ends);
            values[ends[1]] = from + (to - from) * if gone > 0.0 { gone / length } else { 0.0 };
        }
    };
    known.windows(2).filter(|own| own[1] > own[0] + 1).for_each(|own| fill((own[0]..=own[1]).collect()));
    if is_closed {
        fill((last..path.len()).chain(0..=first).collect());
    } else {
        let (start, end) = (values[first], values[last]);
        values[..first].fill(start);
        values[last..].fill(end);
    }
}
