//! Divides an overlay into sweeps, so that each row comes from exactly one.
//!
//! The *main* sweep gives the rows whose features are all *plain*: neither crowded, nor overlapped by more than
//! slivers. The others are set *apart*, and their rows come from sweeps of their own. Where what is left of another
//! layer's features depends on them, they take part in the main sweep as a mask.
//!
//! A row of the main sweep has a vertex wherever any border meets its own. Neighbours need those, but a feature that
//! merely lies across another should leave no trace in it. That is why overlapped features are set apart too.
//!
//! The main sweep reads the store's points where they are, and the rows are then written over those. So beside the faces,
//! an overlay needs one buffer of points.

use clip_core::{Engine, Error, Kernel};
use clip_index::{Bounds, Raster};

use super::apart::Apart;
use super::crowding::crowded;
use super::faces::Lineup;
use super::rule::{LayerFeature, RowRule};
use super::{Overlay, mask};
use crate::Rows;
use crate::store::{Store, Subset};

/// The overlay of the store's layers.
pub(super) fn run<K: Kernel + Clone>(
    engine: &Engine<K>,
    mut store: Store<'_, K>,
    rule: RowRule,
) -> Result<Overlay<Rows<K::Scalar>>, Error> {
    let mut apart = Vec::new();
    for layer in (0..store.layer_count()).filter(|&layer| rule.names(layer)) {
        apart.extend(
            crowded(engine, &store, layer)?.into_iter().map(|own| LayerFeature::of(&store, layer, own)),
        );
    }
    // Features that are set apart later have only the last of the progress.
    let main_share = 0.95 * (1.0 - apart.len() as f64 / store.feature_count().max(1) as f64);
    let sources = main_sources(&store, rule, &apart);
    let faces = sources.faces(&engine.for_step(0.0, 0.9 * main_share))?;
    let claims = sources.claims(&engine.for_step(0.9 * main_share, 0.9 * main_share), &faces, rule, &[])?;
    drop(sources);
    // An epsilon makes borders one only within a sweep.
    let overlapped = if engine.kernel().epsilon().is_none() { claims.overlapped(engine) } else { Vec::new() };
    apart.extend(&overlapped);
    clip_index::sort_by(&mut apart, Ord::cmp);

    let rows_start = 1.0 - 0.1 * main_share;
    let (rest, mut others) = (engine.for_step(0.9 * main_share, rows_start), Overlay::default());
    if !apart.is_empty() {
        others = Apart::new(&rest, &mut store, rule, &apart)?.sweep_all(&rest, faces.crossings())?;
    }
    claims
        .rows(&engine.for_step(rows_start, 1.0), (&overlapped, others), |room| store.into_rows(room))?
        .finished(engine)
}

/// The rings of a layer's plain features, and those that it has as a mask. `apart` is in ascending order.
pub(super) fn split<K: Kernel>(
    store: &Store<'_, K>,
    rule: RowRule,
    layer: usize,
    apart: &[LayerFeature],
) -> [Vec<usize>; 2] {
    let is_plain = |&ring: &usize| {
        rule.names(layer)
            && apart.binary_search(&LayerFeature::of(store, layer, store.ring(ring).source)).is_err()
    };
    let (plain, mask) = store.rings_in(layer).into_iter().partition(is_plain);
    // If every row has a feature of this layer, nothing depends on where the layer's other features are.
    let is_in_every_row = rule.names(layer) && (rule.requires(layer) || store.layer_count() == 1);
    [plain, if is_in_every_row { Vec::new() } else { mask }]
}

/// The box within which some boxes all come within `margin`.
pub(super) fn window(boxes: impl Iterator<Item = Bounds>, margin: f64) -> Bounds {
    boxes.fold(Bounds::EVERYWHERE, |window, own| window.common(own.widened(margin)))
}

fn main_sources<'a, K: Kernel + Clone>(
    store: &'a Store<'a, K>,
    rule: RowRule,
    apart: &[LayerFeature],
) -> Lineup<'a, K> {
    let layers: Vec<[Subset; 2]> = (0..store.layer_count())
        .map(|layer| split(store, rule, layer, apart).map(|rings| Subset::of_rings(store, rings)))
        .collect();
    let required = layers.iter().enumerate().filter(|&(layer, _)| rule.requires(layer));
    let required = required.map(|(layer, [plain, mask])| if rule.names(layer) { plain } else { mask });
    let all_plain = layers.iter().fold(Bounds::NOWHERE, |all, [plain, _]| all.with(plain.bounds));
    let margin = mask::margin(store);
    let window = window(required.clone().map(|subset| subset.bounds).chain([all_plain]), margin);

    // Every row is near a ring of this subset. That rules out rings of the others, at little cost.
    let guide = required.min_by_key(|subset| subset.members.len());
    let queries = layers.iter().flatten().map(|subset| subset.members.len()).sum();
    let guide = guide.map(|subset| Raster::new(&subset.areas.boxes, queries));
    let near = |subset: &Subset| -> Vec<usize> {
        let is_near = |&ring: &usize| {
            let bounds = store.bounds([ring]);
            !window.misses(bounds)
                && guide.as_ref().is_none_or(|guide| guide.may_meet(bounds.widened(margin)))
        };
        subset.members.iter().copied().filter(is_near).collect()
    };
    let mut sources = Lineup::new(store, window);
    for (layer, [plain, mask]) in layers.iter().enumerate() {
        sources.add_features(layer, &near(plain));
        sources.add_mask(layer, &near(mask));
    }
    sources
}
