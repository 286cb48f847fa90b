//! Operations on layers of mixed geometry. Each has the areas of all rows made as ever, and then completes the rows.

use std::collections::VecDeque;
use std::sync::OnceLock;

use clip_core::{Engine, Error, Kernel, Operation, Point};
use clip_index::{Bounds, Query, Stroke, sort_by_number};

use super::convert::is_point;
use super::side::MixedSide;
use super::touches::suspect_pairs;
use super::{Mixed, check, complete, each_row};
use crate::overlay::rule::{FeatureNumber, NONE, Origins};
use crate::simplify::simplify_with_lines;
use crate::store::shadow;
use crate::{How, Overlay, Rows};

/// The share of the work that is taken to be done once the areas are.
pub(super) const AREAS_DONE: f64 = 0.5;

/// The features of one layer, each indexed when that is first needed.
pub(super) struct LazySides<'a, K: Kernel> {
    engine: &'a Engine<K>,
    features: &'a [Mixed<K::Scalar>],
    sides: Vec<OnceLock<Box<MixedSide<'a, K>>>>,
}

impl<'a, K: Kernel + Clone> LazySides<'a, K> {
    pub(super) fn new(engine: &'a Engine<K>, features: &'a [Mixed<K::Scalar>]) -> Self {
        Self { engine, features, sides: features.iter().map(|_| OnceLock::new()).collect() }
    }

    pub(super) fn get(&self, feature: usize) -> Result<&MixedSide<'a, K>, Error> {
        if let Some(side) = self.sides[feature].get() {
            return Ok(side);
        }
        let side = MixedSide::united(self.engine, &mut [&self.features[feature]].into_iter())?;
        Ok(self.sides[feature].get_or_init(|| Box::new(side)))
    }
}

/// One row, which is empty if there is no such row.
pub(super) fn area_of<S: Clone>(rows: &Rows<S>, row: usize) -> Mixed<S> {
    Mixed::of_polygons(rows.get(row).into_iter().flat_map(|row| row.polygons()), rows.rounding())
}

/// [`overlay`](crate::overlay()) for two layers of any geometry, with results of every dimension.
///
/// A pair of features has a row if they have any point in common, so areas that only touch have one too.
///
/// # Errors
/// As [`overlay`](crate::overlay()). The limit on crossings holds for the lines of each row by themselves.
pub fn overlay<K: Kernel + Clone>(
    engine: &Engine<K>,
    layers: [&[Mixed<K::Scalar>]; 2],
    how: How,
) -> Result<Overlay<Vec<Mixed<K::Scalar>>>, Error> {
    check(engine.kernel(), layers.into_iter().flatten())?;
    let areas = layers.map(|layer| layer.iter().map(Mixed::area));
    complete_overlay(engine, layers, how, &crate::overlay(engine, areas, how)?)
}

pub(super) fn complete_overlay<K: Kernel + Clone>(
    engine: &Engine<K>,
    layers: [&[Mixed<K::Scalar>]; 2],
    how: How,
    areas: &Overlay<Rows<K::Scalar>>,
) -> Result<Overlay<Vec<Mixed<K::Scalar>>>, Error> {
    let engine = &engine.for_step(AREAS_DONE, 1.0);
    // Each origin, with its row among the areas or else with none. The latter may have lines or points.
    let mut found = Vec::from_iter(
        (0..areas.len()).map(|row| ([0, 1].map(|layer| areas.origins.get(row)[layer]), Some(row))),
    );
    if how.has_pairs() {
        found.extend(
            meeting(engine, layers)?.into_iter().map(|pair| (pair.map(|own| own as FeatureNumber), None)),
        );
    }
    let mut rests = [None, None];
    for layer in
        (0..2).filter(|&layer| how.has_remainders_of(layer) && layers[layer].iter().any(Mixed::has_paths))
    {
        let own = (0..).zip(layers[layer]).filter(|(_, own)| own.has_paths());
        found.extend(
            own.map(|(feature, _)| (if layer == 0 { [feature, NONE] } else { [NONE, feature] }, None)),
        );
        rests[layer] = Some(MixedSide::united(engine, &mut layers[1 - layer].iter())?);
    }
    found.sort_unstable();
    let (mut origins, same) = (Origins::new(2), Vec::from_iter(found.chunk_by(|a, b| a.0 == b.0)));
    same.iter().for_each(|own| origins.push(&own[0].0));

    let (order, sides) = (origins.order(), layers.map(|layer| LazySides::new(engine, layer)));
    let mut rows = each_row(engine, order.len(), &|engine, row| {
        let own = same[order[row]];
        let area = area_of(&areas.rows, own[own.len() - 1].1.unwrap_or(usize::MAX));
        let ([first, second], None) = own[0] else { return Ok(area) };
        let (layer, feature) = if first == NONE { (1, second) } else { (0, first) };
        let (operation, other) = match &rests[layer] {
            Some(rest) if first == NONE || second == NONE => (Operation::Difference, rest),
            _ => (Operation::Intersection, sides[1].get(second as usize)?),
        };
        complete(engine, operation, [sides[layer].get(feature as usize)?, other], area)
    })?;
    let origins =
        origins.picked(order.into_iter().zip(&rows).filter(|(_, row)| !row.is_empty()).map(|(at, _)| at));
    rows.retain(|row| !row.is_empty());
    Ok(Overlay { rows, origins })
}

/// The pairs of features whose intersection may have a line or a point. Some are listed several times.
fn meeting<K: Kernel + Clone>(
    engine: &Engine<K>,
    layers: [&[Mixed<K::Scalar>]; 2],
) -> Result<Vec<[usize; 2]>, Error> {
    let (kernel, mut pairs) = (engine.kernel(), suspect_pairs(engine, layers)?);
    for layer in (0..2).filter(|&layer| layers[layer].iter().any(Mixed::has_paths)) {
        let (others, mut rings, mut near) =
            (MixedSide::apart(kernel, &mut layers[1 - layer].iter()), Vec::new(), Vec::new());
        for (feature, own) in layers[layer].iter().enumerate() {
            engine.report(0.0)?;
            let mut search = |ends: [&Point<K::Scalar>; 2]| {
                let shadows = ends.map(|end| shadow(kernel, end));
                match ends[0] == ends[1] {
                    true => features_near(&others, &Bounds::around(shadows), &mut rings, &mut near),
                    false => features_near(&others, &Stroke::new(shadows, 0.0), &mut rings, &mut near),
                }
            };
            own.lines.iter().flat_map(|line| line.windows(2)).for_each(|ends| search([&ends[0], &ends[1]]));
            own.lines
                .iter()
                .filter(|line| line.len() == 1)
                .flatten()
                .chain(&own.points)
                .for_each(|own| search([own; 2]));
            near.sort_unstable();
            near.dedup();
            pairs.extend(
                near.drain(..).map(|other| if layer == 0 { [feature, other] } else { [other, feature] }),
            );
        }
    }
    Ok(pairs)
}

fn features_near<K: Kernel>(
    side: &MixedSide<'_, K>,
    query: &impl Query,
    rings: &mut Vec<usize>,
    found: &mut Vec<usize>,
) {
    side.rings_near(query, rings);
    found.extend(rings.iter().map(|&ring| side.store.ring(ring).source));
    side.edges_near(query, &mut |edge| found.push(side.feature_of(edge)));
    side.points_near(query, &mut |_, feature| found.push(feature));
}

/// [`clip`](crate::clip()) for any geometry: a row for each feature, with all that it has in common with the mask.
///
/// # Errors
/// As [`overlay`].
pub fn clip<K: Kernel + Clone>(
    engine: &Engine<K>,
    features: &[Mixed<K::Scalar>],
    mask: &[Mixed<K::Scalar>],
) -> Result<Vec<Mixed<K::Scalar>>, Error> {
    complete_clip(engine, [features, mask], &|[own, mask]| {
        crate::clip(engine, own.iter().map(Mixed::area), mask.iter().map(Mixed::area))
    })
}

type ClipAreas<'a, S> = &'a dyn Fn([&[Mixed<S>]; 2]) -> Result<Rows<S>, Error>;

pub(super) fn complete_clip<K: Kernel + Clone>(
    engine: &Engine<K>,
    layers @ [features, mask]: [&[Mixed<K::Scalar>]; 2],
    clip_areas: ClipAreas<'_, K::Scalar>,
) -> Result<Vec<Mixed<K::Scalar>>, Error> {
    check(engine.kernel(), layers.into_iter().flatten())?;
    let (mut areas, mut may_meet) =
        (Rows::default(), vec![mask.iter().any(Mixed::has_paths); features.len()]);
    if features.iter().any(Mixed::has_area) {
        areas = clip_areas(layers)?;
        // What only touches the union of the mask only touches one of its features.
        suspect_pairs(engine, layers)?.into_iter().for_each(|[feature, _]| may_meet[feature] = true);
    }
    features.iter().zip(&mut may_meet).for_each(|(own, may_meet)| *may_meet |= own.has_paths());
    let mask = MixedSide::united(engine, &mut (if may_meet.contains(&true) { mask } else { &[] }).iter())?;
    each_row(&engine.for_step(AREAS_DONE, 1.0), features.len(), &|engine, row| match may_meet[row] {
        true => {
            let own = MixedSide::united(engine, &mut [&features[row]].into_iter())?;
            complete(engine, Operation::Intersection, [&own, &mask], area_of(&areas, row))
        }
        false => Ok(area_of(&areas, row)),
    })
}

/// [`dissolve`](crate::dissolve()) for any geometry: the union of each group. Its lines end wherever they meet.
///
/// # Errors
/// As [`dissolve`](crate::dissolve()).
pub fn dissolve<K: Kernel + Clone>(
    engine: &Engine<K>,
    features: &[Mixed<K::Scalar>],
    groups: &[usize],
) -> Result<Vec<Mixed<K::Scalar>>, Error> {
    check(engine.kernel(), features)?;
    let areas = crate::dissolve(engine, features.iter().map(Mixed::area), groups)?;
    let mut by_group = Vec::from_iter(0..features.len());
    sort_by_number(&mut by_group, |&feature| groups[feature]);
    each_row(&engine.for_step(AREAS_DONE, 1.0), areas.len(), &|engine, group| {
        let [from, to] = [group, group + 1].map(|end| by_group.partition_point(|&own| groups[own] < end));
        let mut members = by_group[from..to].iter().map(|&own| &features[own]);
        if !members.clone().any(Mixed::has_paths) {
            return Ok(area_of(&areas, group));
        }
        let sides = [
            MixedSide::united(engine, &mut members)?,
            MixedSide::apart(engine.kernel(), &mut [].into_iter()),
        ];
        complete(engine, Operation::Union, sides.each_ref(), area_of(&areas, group))
    })
}

/// [`simplify`](crate::simplify()) for any geometry. Points stay as they are.
///
/// A line keeps its ends, only loses vertices, and stays within `tolerance` of what it was. Lines and borders that share
/// vertices or a stretch still do, and none comes to cross another that it did not cross before.
///
/// # Errors
/// As [`simplify`](crate::simplify()).
pub fn simplify<K: Kernel + Clone>(
    engine: &Engine<K>,
    features: &[Mixed<K::Scalar>],
    tolerance: f64,
) -> Result<Vec<Mixed<K::Scalar>>, Error> {
    check(engine.kernel(), features)?;
    let mut lines = Vec::from_iter(features.iter().flat_map(|own| &own.lines).cloned());
    // A line that never leaves its first point stays as it is.
    let mut long = Vec::from_iter(lines.iter_mut().filter(|line| !is_point(line)));
    long.iter_mut().for_each(|line| line.dedup());
    let (given, mut stays) = (Vec::from_iter(long.iter().map(|line| &line[..])), VecDeque::new());
    let areas = features.iter().map(Mixed::area);
    let areas = simplify_with_lines(engine, areas, &given, &mut |own| stays.push_back(own), tolerance)?;
    long.into_iter().for_each(|line| line.retain(|_| stays.pop_front() == Some(true)));
    let mut lines = lines.into_iter();
    let row = |(row, own): (usize, &Mixed<_>)| {
        area_of(&areas, row)
            .with_lines(lines.by_ref().take(own.lines.len()))
            .with_points(own.points.iter().cloned())
    };
    Ok(features.iter().enumerate().map(row).collect())
}
