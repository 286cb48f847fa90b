//! Divides an overlay into sweeps, so that each row comes from exactly one.
//!
//! A sweep takes from each layer either one crowded feature, or all the *plain* ones: those that are not crowded. With
//! the plain ones come the crowded ones as a mask, if what is left of another layer's features depends on them.
//!
//! The *main* sweep takes the plain features of every layer. Any other lies within the box of its crowded features,
//! and takes only what is near that.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use clip_core::{Engine, Error, Kernel};
use clip_index::Bounds;

use super::crowding::crowded;
use super::faces::Sources;
use super::rule::{Cover, Origins, Rule};
use super::{Overlay, mask};
use crate::Rows;
use crate::store::{EVERYWHERE, Sheet, Store, common};

/// What a sweep can take from one layer.
struct Layer {
    /// The rings of the plain features.
    plain: Sheet,
    /// Rings that cover what the other features do.
    mask: Sheet,
    /// The crowded features.
    crowded: Sheet,
}

struct Plan<'a, K: Kernel> {
    store: Store<'a, K>,
    rule: Rule,
    layers: Vec<Layer>,
    /// What lies further than this from a row cannot change it, through rounding or an epsilon.
    margin: f64,
    /// The crossings of all sweeps so far.
    crossings: AtomicU64,
}

/// The rows of some sweeps.
type Found<S> = (Rows<S>, Origins);

fn append<S>((rows, origins): &mut Found<S>, other: &mut Found<S>) {
    rows.append(&mut other.0);
    origins.append(&mut other.1);
}

/// The overlay of the store's layers.
pub(super) fn run<K: Kernel + Clone>(
    engine: &Engine<K>,
    store: Store<'_, K>,
    rule: Rule,
) -> Result<Overlay<Rows<K::Scalar>>, Error> {
    store.check()?;
    let plan = Plan::new(engine, store, rule)?;
    let crowded: Vec<Cover> = (0..plan.layers.len())
        .flat_map(|layer| plan.layers[layer].crowded.members.iter().map(move |&feature| (layer, feature)))
        .map(|(layer, feature)| plan.cover(layer, feature))
        .collect();
    let plain: usize = plan.layers.iter().map(|layer| layer.plain.members.len()).sum();
    let main_share = (plain + 1) as f64 / (plain + crowded.len() + 1) as f64;

    let Overlay { mut rows, mut origins } = plan.main_sweep(&engine.for_step(0.0, main_share))?;
    if !crowded.is_empty() {
        let fill = |engine: &Engine<K>, own: std::ops::Range<usize>, found: &mut Found<K::Scalar>| {
            crowded[own].iter().try_for_each(|&first| plan.sweep_from(engine, &mut vec![first], found))
        };
        let mut found = engine.for_step(main_share, 1.0).in_shares(crowded.len(), fill, append)?;
        append(&mut found, &mut (rows, origins));
        let order = found.1.order();
        (rows, origins) = (found.0.picked(order.iter().copied().map(Some)), found.1.picked(order));
    }
    let mut rows = rows.tidied(engine)?;
    if rows.iter().any(|row| row.is_empty()) {
        origins =
            origins.picked(rows.iter().enumerate().filter(|(_, row)| !row.is_empty()).map(|(at, _)| at));
        rows.drop_empty_rows();
    }
    Ok(Overlay { rows, origins })
}

impl<'a, K: Kernel + Clone> Plan<'a, K> {
    fn new(engine: &Engine<K>, mut store: Store<'a, K>, rule: Rule) -> Result<Self, Error> {
        let count = store.layer_count();
        let of_layer =
            |layer| if rule.names(layer) { crowded(engine, &store, layer) } else { Ok(Vec::new()) };
        let all_crowded: Vec<Vec<usize>> = (0..count).map(of_layer).collect::<Result<_, _>>()?;
        let crowded_layers = all_crowded.iter().filter(|crowded| !crowded.is_empty()).count();
        let mut layers = Vec::new();
        for (layer, crowded) in all_crowded.into_iter().enumerate() {
            let is_plain =
                |&ring: &usize| rule.names(layer) && crowded.binary_search(&store.ring(ring).source).is_err();
            let (plain, mut mask): (Vec<usize>, _) = store.rings_in(layer).into_iter().partition(is_plain);
            if rule.names(layer) && (rule.requires(layer) || count == 1) {
                mask.clear();
            } else if !mask.is_empty() && crowded_layers > usize::from(!crowded.is_empty()) {
                mask = mask::merged(engine, &mut store, mask)?;
            }
            let [plain, mask] = [plain, mask].map(|rings| Sheet::of_rings(&store, rings));
            layers.push(Layer { plain, mask, crowded: Sheet::of_features(&store, crowded) });
        }
        let all = layers.iter().flat_map(|own| [own.plain.bounds, own.mask.bounds, own.crowded.bounds]);
        let cell = engine.kernel().spacing(all.fold(Bounds::NOWHERE, Bounds::with).magnitude());
        // A border moves by at most 2ε and 64 cells, and so does a shortcut.
        let margin = 2.0 * (2.0 * mask::epsilon(engine.kernel()) + 64.0 * cell);
        Ok(Self { store, rule, layers, margin, crossings: AtomicU64::new(0) })
    }

    fn cover(&self, layer: usize, feature: usize) -> Cover {
        Cover { layer, feature: (feature - self.store.features_of(layer).start) as u32 }
    }

    fn rings_of(&self, cover: Cover) -> std::ops::Range<usize> {
        self.store.rings_of(self.store.features_of(cover.layer).start + cover.feature as usize)
    }

    fn main_sweep(&self, engine: &Engine<K>) -> Result<Overlay<Rows<K::Scalar>>, Error> {
        let required = (0..self.layers.len()).filter(|&layer| self.rule.requires(layer)).map(|layer| {
            if self.rule.names(layer) { &self.layers[layer].plain } else { &self.layers[layer].mask }
        });
        let named = self.layers.iter().fold(Bounds::NOWHERE, |all, layer| all.with(layer.plain.bounds));
        let boxes = required.clone().map(|sheet| sheet.bounds).chain([named]);
        let window = boxes.fold(EVERYWHERE, |window, own| common(window, own.widened(self.margin)));
        // Every row is near a ring of this sheet. That rules out rings of any sheet with more, at little cost.
        let guide = required.min_by_key(|sheet| sheet.members.len());
        let near = |sheet: &Sheet| -> Vec<usize> {
            let guide = guide.filter(|guide| guide.members.len() < sheet.members.len());
            let is_near = |&ring: &usize| {
                let bounds = self.store.bounds([ring]);
                !window.misses(bounds)
                    && guide.is_none_or(|guide| guide.any(&bounds.widened(self.margin), |_| true))
            };
            sheet.members.iter().copied().filter(is_near).collect()
        };
        let mut sources = Sources::default();
        for (layer, own) in self.layers.iter().enumerate() {
            sources.add_features(&self.store, layer, &near(&own.plain));
            sources.add_mask(layer, &near(&own.mask));
        }
        let found = sources.sweep(engine, &self.store, self.rule, window, &[])?;
        self.count_crossings(engine, &found.rows).map(|()| found)
    }

    /// Adds the rows whose first crowded features are the `chosen` ones.
    fn sweep_from(
        &self,
        engine: &Engine<K>,
        chosen: &mut Vec<Cover>,
        found: &mut Found<K::Scalar>,
    ) -> Result<(), Error> {
        let boxes = chosen.iter().map(|&cover| self.store.bounds(self.rings_of(cover)));
        let window = boxes.fold(EVERYWHERE, |window, own| common(window, own.widened(self.margin)));
        if let Some(sources) = self.sources_near(chosen, window) {
            let Overlay { rows, origins } = sources.sweep(engine, &self.store, self.rule, window, chosen)?;
            self.count_crossings(engine, &rows)?;
            append(found, &mut (rows, origins));
        }
        let mut others = Vec::new();
        let next =
            chosen.last().filter(|_| self.rule.pairs()).map_or(self.layers.len(), |last| last.layer + 1);
        for layer in next..self.layers.len() {
            self.layers[layer].crowded.near(&window, &mut others);
            for &feature in &others {
                chosen.push(self.cover(layer, feature));
                self.sweep_from(engine, chosen, found)?;
                chosen.pop();
            }
        }
        engine.report(0.0)
    }

    /// The sources of the sweep for some crowded features, or `None` if it plainly gives no row.
    fn sources_near(&self, chosen: &[Cover], window: Bounds) -> Option<Sources> {
        let (mut sources, mut rings, mut chosen) = (Sources::default(), Vec::new(), chosen.iter().peekable());
        for (layer, own) in self.layers.iter().enumerate() {
            if let Some(&cover) = chosen.next_if(|cover| cover.layer == layer) {
                sources.add_features(&self.store, layer, &Vec::from_iter(self.rings_of(cover)));
                continue;
            }
            own.plain.near(&window, &mut rings);
            let has_plain = !rings.is_empty();
            sources.add_features(&self.store, layer, &rings);
            own.mask.near(&window, &mut rings);
            if self.rule.requires(layer) && !has_plain && rings.is_empty() {
                return None;
            }
            sources.add_mask(layer, &rings);
        }
        Some(sources)
    }

    fn count_crossings(&self, engine: &Engine<K>, rows: &Rows<K::Scalar>) -> Result<(), Error> {
        let (all, limit) = (self.crossings.fetch_add(rows.crossings(), Relaxed), engine.max_crossings());
        if all + rows.crossings() > limit { Err(Error::too_many_crossings(limit)) } else { Ok(()) }
    }
}
