//! Finds the pairs of features whose intersection has a line or a point that bounds none of its area. GeoPandas warns
//! when it drops those, or returns them on request, so a stand-in for it must know of them.
//!
//! Such a *contact* always has a vertex of one feature exactly on the boundary of the other. Most layers have no such
//! vertex, and one pass shows that. Otherwise the features concerned are repaired, which puts each one's inside on the
//! left of its edges, and the edges that leave each such point are walked round.
//!
//! ```text
//!    \ a /          a │ b          a │ ab /
//!     \ /             │              │   /  b
//!      •              •              • ─────
//!     / \             │
//!    / b \          a │ b
//!   a point         a line         no contact: a sector is in both
//! ```

use std::cmp::Ordering;
use std::collections::BTreeSet;

use clip_index::{Bounds, BoxTree};
use polysweep::{Engine, Error, F64Kernel, Kernel, Monitor, Orientation, Shape};

type Point = polysweep::Point<f64>;
type Edge = [Point; 2];

/// So many edges in a row share a box.
const EDGES_PER_RUN: usize = 8;

/// The pairs that have a contact, as rows of the two layers, ascending. Rings must be closed and finite.
pub(crate) fn contacts(
    engine: &Engine<F64Kernel>,
    monitor: &Monitor,
    layers: [&[Shape<f64>]; 2],
) -> Result<BTreeSet<[usize; 2]>, Error> {
    let mut is_concerned = layers.map(|layer| vec![false; layer.len()]);
    meetings(layers, monitor, |rows, _, _| {
        [0, 1].into_iter().for_each(|side| is_concerned[side][rows[side]] = true)
    })?;
    let [first, second] = [0, 1].map(|side| {
        let shapes = layers[side].iter().zip(&is_concerned[side]);
        let repair =
            |(shape, &is_concerned)| if is_concerned { repaired(engine, shape) } else { Ok(Shape::new()) };
        shapes.map(repair).collect::<Result<Vec<_>, _>>()
    });

    let (mut found, mut rays) = (BTreeSet::new(), Vec::<Ray>::new());
    meetings([&first?, &second?], monitor, |rows, at, edges| {
        if rays.first().is_some_and(|ray| ray.rows[0] != rows[0]) {
            judge(&mut rays, &mut found);
        }
        for (side, [start, end]) in edges.into_iter().enumerate() {
            let both_ways = [(end, true), (start, false)].into_iter().filter(|&(to, _)| to != at);
            rays.extend(both_ways.map(|(to, opens)| Ray { rows, at, to, side, opens }));
        }
    })?;
    judge(&mut rays, &mut found);
    Ok(found)
}

fn repaired(engine: &Engine<F64Kernel>, shape: &Shape<f64>) -> Result<Shape<f64>, Error> {
    let mut closed = Shape::new();
    for polygon in &engine.repair(shape)? {
        closed.push_polygon(polygon.rings().map(|ring| ring.iter().chain(&ring[..1]).copied()));
    }
    Ok(closed)
}

/// The rings of a layer in runs of edges, each with its row.
fn runs(layer: &[Shape<f64>]) -> impl Iterator<Item = (usize, &[Point])> {
    let rings = layer
        .iter()
        .enumerate()
        .flat_map(|(row, shape)| shape.polygons().flatten().map(move |ring| (row, ring)));
    rings.flat_map(|(row, ring)| {
        let starts = (0..ring.len().saturating_sub(1)).step_by(EDGES_PER_RUN);
        starts.map(move |start| (row, &ring[start..ring.len().min(start + EDGES_PER_RUN + 1)]))
    })
}

fn bounds(points: &[Point]) -> Bounds {
    Bounds::around(points.iter().copied())
}

/// Visits each end of an edge that lies on an edge of the other layer, in the order of the first layer's rows.
fn meetings(
    [first, second]: [&[Shape<f64>]; 2],
    monitor: &Monitor,
    mut visit: impl FnMut([usize; 2], Point, [Edge; 2]),
) -> Result<(), Error> {
    let check = || if monitor.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) };
    let window = runs(first).fold(Bounds::NOWHERE, |all, (_, run)| all.with(bounds(run)));
    let others: Vec<_> = runs(second).filter(|(_, run)| !bounds(run).misses(window)).collect();
    let tree = BoxTree::try_new(others.iter().map(|(_, run)| bounds(run)), &check)?;
    for (row, run) in runs(first) {
        check()?;
        let around = bounds(run);
        tree.search(&around, |index| {
            let (other_row, other_run) = others[index];
            for other in other_run.windows(2).filter(|other| !bounds(other).misses(around)) {
                let around_other = bounds(other);
                for own in run.windows(2).filter(|own| !bounds(own).misses(around_other)) {
                    let edges @ [own, other] = [[own[0], own[1]], [other[0], other[1]]];
                    let own_ends = own.into_iter().filter(|&end| lies_on(end, other));
                    let other_ends =
                        other.into_iter().filter(|&end| !own.contains(&end) && lies_on(end, own));
                    own_ends.chain(other_ends).for_each(|at| visit([row, other_row], at, edges));
                }
            }
        });
    }
    Ok(())
}

fn lies_on(point: Point, edge: Edge) -> bool {
    edge.contains(&point)
        || !bounds(&edge).misses(Bounds::at(point))
            && F64Kernel::new().orientation(&edge[0], &edge[1], &point) == Orientation::Collinear
}

/// A stretch of one feature's boundary that leaves a point on both.
struct Ray {
    rows: [usize; 2],
    at: Point,
    to: Point,
    /// The layer of the feature.
    side: usize,
    /// Whether the feature lies counter-clockwise from the ray.
    opens: bool,
}

impl Ray {
    /// Orders the rays of one point counter-clockwise.
    fn by_direction(&self, other: &Self) -> Ordering {
        let half = |ray: &Self| ray.to < ray.at;
        half(self).cmp(&half(other)).then_with(|| match self.to == other.to {
            true => Ordering::Equal,
            false => F64Kernel::new().orientation(&self.at, &other.to, &self.to).sign(),
        })
    }

    fn by_place(&self, other: &Self) -> Ordering {
        (self.rows, self.at).partial_cmp(&(other.rows, other.at)).unwrap_or(Ordering::Equal)
    }
}

/// Takes all the rays of some pairs, and notes which have a contact.
fn judge(rays: &mut Vec<Ray>, found: &mut BTreeSet<[usize; 2]>) {
    rays.sort_by(|a, b| a.by_place(b).then_with(|| a.by_direction(b)));
    for pair in rays.chunk_by(|a, b| a.rows == b.rows) {
        if pair.chunk_by(|a, b| a.at == b.at).any(is_contact) {
            found.insert(pair[0].rows);
        }
    }
    rays.clear();
}

/// Whether the rays round one point show a contact.
fn is_contact(rays: &[Ray]) -> bool {
    let (mut is_inside, mut shares_area) = ([false; 2], false);
    // One turn tells which features the walk starts in.
    rays.iter().for_each(|ray| is_inside[ray.side] = ray.opens);
    for alike in rays.chunk_by(|a, b| a.by_direction(b).is_eq()) {
        if alike.iter().any(|ray| ray.opens != alike[0].opens) {
            return true;
        }
        alike.iter().for_each(|ray| is_inside[ray.side] = ray.opens);
        shares_area |= is_inside == [true; 2];
    }
    !shares_area
}
