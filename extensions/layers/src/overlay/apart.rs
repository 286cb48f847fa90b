//! The sweeps for the features that are set apart.
//!
//! Such a sweep takes from each layer either one of those features, or the plain ones and the mask. Its rows lie within
//! the boxes of the *chosen* features, so it takes only what is near those.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use clip_core::{Engine, Error, Kernel, Operation};
use clip_index::Bounds;

use super::Overlay;
use super::faces::Lineup;
use super::footprint::Footprint;
use super::mask::{self, Mask};
use super::plan::{split, window};
use super::rule::{How, LayerFeature, RowRule};
use crate::Rows;
use crate::store::{Store, Subset};

/// What a sweep can take from one layer.
struct Offer {
    /// The rings of the plain features.
    plain: Subset,
    /// Covers what the other features do.
    mask: Mask,
    /// The features that are set apart.
    apart: Subset,
}

pub(super) struct Apart<'a, K: Kernel> {
    store: &'a Store<'a, K>,
    rule: RowRule,
    features: &'a [LayerFeature],
    layers: Vec<Offer>,
    margin: f64,
    /// The crossings of all sweeps so far.
    crossings: AtomicU64,
}

impl<'a, K: Kernel + Clone> Apart<'a, K> {
    /// `features` are in ascending order.
    pub(super) fn new<'k: 'a>(
        engine: &Engine<K>,
        store: &'a mut Store<'k, K>,
        rule: RowRule,
        features: &'a [LayerFeature],
    ) -> Result<Self, Error> {
        let (margin, mut layers) = (mask::margin(store), Vec::new());
        for layer in 0..store.layer_count() {
            let own: Vec<_> =
                features.iter().filter(|own| own.layer == layer).map(|own| own.in_store(store)).collect();
            // Only the sweeps for the features of other layers take anything else from this one.
            let [plain, mask] = if own.len() < features.len() {
                split(store, rule, layer, features)
            } else {
                Default::default()
            };
            let mask = Mask::new(engine, store, mask)?;
            layers.push(Offer {
                plain: Subset::of_rings(store, plain),
                mask,
                apart: Subset::of_features(store, own),
            });
        }
        Ok(Self { store, rule, features, layers, margin, crossings: AtomicU64::new(0) })
    }

    /// All rows that have a feature that is set apart, in no order. So many crossings have been met before.
    pub(super) fn sweep_all(
        &self,
        engine: &Engine<K>,
        crossings: u64,
    ) -> Result<Overlay<Rows<K::Scalar>>, Error> {
        self.crossings.store(crossings, Relaxed);
        let fill = |engine: &Engine<K>, own: Range<usize>, found: &mut Overlay<Rows<K::Scalar>>| {
            self.features[own].iter().try_for_each(|&first| self.sweep_from(engine, &mut vec![first], found))
        };
        engine.in_shares(self.features.len(), fill, Overlay::append)
    }

    /// Adds the rows in which the `chosen` features are the first that are set apart.
    fn sweep_from(
        &self,
        engine: &Engine<K>,
        chosen: &mut Vec<LayerFeature>,
        found: &mut Overlay<Rows<K::Scalar>>,
    ) -> Result<(), Error> {
        let (window, last) = (self.window(chosen), chosen[chosen.len() - 1]);
        if let Some(sources) = self.sources(chosen, window) {
            let mut own = match self.operation() {
                Some(operation) => sources.apply(engine, operation, last)?,
                None => sources.claims(engine, &sources.faces(engine)?, self.rule, chosen)?.rows(
                    engine,
                    (&[], Overlay::default()),
                    |_| Rows::default(),
                )?,
            };
            let crossings = own.rows.crossings();
            if self.crossings.fetch_add(crossings, Relaxed) + crossings > engine.max_crossings() {
                return Err(Error::too_many_crossings(engine.max_crossings()));
            }
            found.append(&mut own);
        }
        let mut others = Vec::new();
        for layer in (last.layer + 1..self.layers.len()).filter(|_| self.rule.pairs()) {
            self.near(&self.layers[layer].apart, last, window, &mut others);
            for &feature in &others {
                chosen.push(LayerFeature::of(self.store, layer, feature));
                self.sweep_from(engine, chosen, found)?;
                chosen.pop();
            }
        }
        engine.report(0.0)
    }

    fn window(&self, chosen: &[LayerFeature]) -> Bounds {
        window(chosen.iter().map(|&feature| self.store.bounds_of(feature.in_store(self.store))), self.margin)
    }

    /// Lists the members of a subset that may matter to what a feature has within the window.
    fn near(&self, subset: &Subset, feature: LayerFeature, window: Bounds, found: &mut Vec<usize>) {
        Footprint::new(self.store, feature.in_store(self.store), window, self.margin).search(subset, found);
    }

    /// The operation between a feature and the other layers that gives its one row, if the rule is that simple.
    fn operation(&self) -> Option<Operation> {
        match self.rule {
            RowRule::Clip => Some(Operation::Intersection),
            RowRule::Overlay(How::Difference) => Some(Operation::Difference),
            RowRule::Overlay(How::SymmetricDifference) if self.layers.len() <= 2 => {
                Some(Operation::Difference)
            }
            RowRule::Overlay(_) => None,
        }
    }

    /// The sources of the sweep for some features, or `None` if it plainly gives no row.
    fn sources(&self, chosen: &[LayerFeature], window: Bounds) -> Option<Lineup<'a, K>> {
        let sources = self.sources_with(chosen, window, Mask::outline)?;
        let is_sound = |(layer, own): (usize, &Offer)| {
            chosen.iter().any(|feature| feature.layer == layer)
                || own.mask.outline_serves(self.store, sources.rings_beside(layer), window, self.margin)
        };
        if self.layers.iter().enumerate().all(is_sound) {
            return Some(sources);
        }
        self.sources_with(chosen, window, Mask::rings)
    }

    fn sources_with(
        &self,
        chosen: &[LayerFeature],
        window: Bounds,
        mask: fn(&Mask) -> &Subset,
    ) -> Option<Lineup<'a, K>> {
        let (mut sources, first, mut chosen) =
            (Lineup::new(self.store, window), chosen[0], chosen.iter().peekable());
        let (mut plain, mut masking) = (Vec::new(), Vec::new());
        for (layer, own) in self.layers.iter().enumerate() {
            if let Some(&feature) = chosen.next_if(|feature| feature.layer == layer) {
                self.store.rings_near(feature.in_store(self.store), window, &mut plain);
                sources.add_features(layer, &plain);
                continue;
            }
            self.near(&own.plain, first, window, &mut plain);
            self.near(mask(&own.mask), first, window, &mut masking);
            if self.rule.requires(layer) && plain.is_empty() && masking.is_empty() {
                return None;
            }
            sources.add_features(layer, &plain);
            sources.add_mask(layer, &masking);
        }
        Some(sources)
    }
}
