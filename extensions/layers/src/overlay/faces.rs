//! One sweep of an overlay: from sources to faces, and from faces to rows.

use clip_core::{Engine, Error, Face, Faces, Kernel, Operand, Operation};
use clip_index::Bounds;
use rustc_hash::FxHashMap;

use super::Overlay;
use super::rule::{LayerFeature, NONE, Origins, RowRule};
use crate::Rows;
use crate::join::{Makings, join};
use crate::rows::span;
use crate::store::Store;

/// An overlap is a sliver if it is less than this share of what a feature has in the rows.
const SLIVER: f64 = 0.01;
/// Rings are not cut down to the window if at most one in so many points is in a ring that reaches out of it.
const FEW_JUTTING: u64 = 16;

/// The sources of one sweep, by layer. Its rows must all lie within the `window`.
pub(super) struct Lineup<'a, K: Kernel> {
    store: &'a Store<'a, K>,
    window: Bounds,
    covers: Vec<LayerFeature>,
    rings: Vec<usize>,
    /// Where each source ends among the rings.
    ends: Vec<usize>,
}

impl<'a, K: Kernel + Clone> Lineup<'a, K> {
    pub(super) fn new(store: &'a Store<'a, K>, window: Bounds) -> Self {
        Self { store, window, covers: Vec::new(), rings: Vec::new(), ends: Vec::new() }
    }

    /// Adds a source for each feature that has some of the rings.
    pub(super) fn add_features(&mut self, layer: usize, rings: &[usize]) {
        let store = self.store;
        for own in rings.chunk_by(|&a, &b| store.ring(a).source == store.ring(b).source) {
            self.add(LayerFeature::of(store, layer, store.ring(own[0]).source), own);
        }
    }

    /// Adds one source for all the rings, which gives no rows of its own.
    pub(super) fn add_mask(&mut self, layer: usize, rings: &[usize]) {
        self.add(LayerFeature { layer, feature: NONE }, rings);
    }

    fn add(&mut self, cover: LayerFeature, rings: &[usize]) {
        if !rings.is_empty() {
            self.covers.push(cover);
            self.rings.extend_from_slice(rings);
            self.ends.push(self.rings.len());
        }
    }

    /// The rings of all layers but one.
    pub(super) fn rings_beside(&self, layer: usize) -> impl Iterator<Item = usize> {
        let others = (0..self.covers.len()).filter(move |&source| self.covers[source].layer != layer);
        others.flat_map(|source| &self.rings[span(&self.ends, source)]).copied()
    }

    fn operand(&self, source: usize) -> impl Operand<Scalar = K::Scalar> {
        self.store.operand(self.rings[span(&self.ends, source)].iter().copied(), self.window)
    }

    pub(super) fn faces(&self, engine: &Engine<K>) -> Result<Faces<K::Scalar>, Error> {
        let sources = 0..self.covers.len();
        if self.may_stay_whole(engine)? {
            return engine
                .faces(sources.map(|source| self.store.whole(&self.rings[span(&self.ends, source)])));
        }
        engine.faces(sources.map(|source| self.operand(source)))
    }

    /// Whether little is gained by cutting the rings down to the window, for which they must be copied.
    fn may_stay_whole(&self, engine: &Engine<K>) -> Result<bool, Error> {
        let (store, size) = (self.store, |&ring: &usize| self.store.ring(ring).points.len() as u64);
        let jutting = Vec::from_iter(
            self.rings.iter().copied().filter(|&ring| !self.window.holds(store.bounds([ring]))),
        );
        let points = jutting.iter().map(size).sum::<u64>();
        if points == 0 || FEW_JUTTING * points > self.rings.iter().map(size).sum::<u64>() {
            return Ok(points == 0);
        }
        // Only these can cross outside the window, but they may do so any number of times.
        let each = jutting.chunks(1).map(|ring| store.whole(ring));
        let (quiet, budget) =
            (engine.for_step(0.0, 0.0).without_epsilon(), points.min(engine.max_crossings() / 2));
        Ok(quiet.within_budget(budget, |engine| engine.faces(each))?.is_some())
    }

    /// The one row of an operation between a feature and all other sources. Unlike the faces, it sheds what is buried.
    pub(super) fn apply(
        &self,
        engine: &Engine<K>,
        operation: Operation,
        feature: LayerFeature,
    ) -> Result<Overlay<Rows<K::Scalar>>, Error> {
        let (first, others): (Vec<_>, Vec<_>) =
            (0..self.covers.len()).partition(|&at| self.covers[at] == feature);
        let region =
            engine.apply_all(operation, first.into_iter().chain(others).map(|at| self.operand(at)))?;
        let (mut rows, mut origins) = (Rows::default(), Origins::new(self.store.layer_count()));
        let mut origin = vec![NONE; origins.layers];
        origin[feature.layer] = feature.feature;
        rows.push_region(&region);
        origins.push(&origin);
        Ok(Overlay { rows, origins })
    }

    /// The claims of the rows that have a feature of each of the `required` layers. `faces` are those of these sources.
    pub(super) fn claims<'f>(
        &self,
        engine: &Engine<K>,
        faces: &'f Faces<K::Scalar>,
        rule: RowRule,
        required: &[LayerFeature],
    ) -> Result<Claims<'f, K::Scalar>, Error> {
        let mut origins = Origins::new(self.store.layer_count());
        let (mut covers, mut origin) = (Vec::new(), vec![NONE; origins.layers]);
        let (mut claimed, mut overlaps) = (Vec::new(), Vec::new());
        for face in faces {
            engine.report(0.0)?;
            covers.clear();
            covers.extend(face.sources().iter().map(|source| self.covers[source]));
            let before = claimed.len();
            rule.origins(&covers, &mut origin, &mut |origin| {
                if required.iter().all(|cover| origin[cover.layer] != NONE) {
                    origins.push(origin);
                    claimed.push(face);
                }
            });
            let shared = covers.chunk_by(|a, b| a.layer == b.layer).filter(|own| own.len() > 1).flatten();
            overlaps.extend(shared.filter(|_| claimed.len() > before).map(|&cover| (cover, face)));
        }
        Ok(Claims { all: faces, origins, faces: claimed, overlaps })
    }
}

/// Which faces the rows have. A *claim* is that of one row to one face.
pub(super) struct Claims<'f, S> {
    all: &'f Faces<S>,
    /// The row and the face of each claim.
    origins: Origins,
    faces: Vec<Face<'f, S>>,
    /// The claimed faces that a feature shares with another of its layer.
    overlaps: Vec<(LayerFeature, Face<'f, S>)>,
}

impl<S: Clone + Send + Sync> Claims<'_, S> {
    /// The features that others of their layer overlap by more than slivers, in ascending order.
    pub(super) fn overlapped<K: Kernel<Scalar = S>>(&self, engine: &Engine<K>) -> Vec<LayerFeature> {
        // How far each is beyond the area that slivers may have.
        let mut excess = FxHashMap::<LayerFeature, f64>::default();
        for &(cover, face) in self.overlaps.iter().filter(|(cover, _)| cover.feature != NONE) {
            *excess.entry(cover).or_default() += engine.area([face.polygon()]);
        }
        for (claim, face) in self.faces.iter().enumerate() {
            for (layer, &feature) in self.origins.get(claim).iter().enumerate() {
                if let Some(own) = excess.get_mut(&LayerFeature { layer, feature }) {
                    *own -= SLIVER * engine.area([face.polygon()]);
                }
            }
        }
        let mut found: Vec<LayerFeature> =
            excess.into_iter().filter(|&(_, own)| own > 0.0).map(|(cover, _)| cover).collect();
        clip_index::sort_by(&mut found, Ord::cmp);
        found
    }

    /// The rows in order, but for those of the features that are `left_out`, which are in ascending order. The `others`
    /// take their places among them. Each of those has a feature that is set apart, so no two rows have one origin.
    /// `room` gives empty rows with room for so many points.
    pub(super) fn rows<K: Kernel<Scalar = S> + Clone>(
        mut self,
        engine: &Engine<K>,
        (left_out, mut others): (&[LayerFeature], Overlay<Rows<S>>),
        room: impl FnOnce(usize) -> Rows<S>,
    ) -> Result<Overlay<Rows<S>>, Error> {
        self.origins.append(&mut others.origins);
        let Self { all, origins, faces, .. } = &self;
        let is_left_out =
            |(layer, &feature)| left_out.binary_search(&LayerFeature { layer, feature }).is_ok();
        let mut order = origins.order();
        order.retain(|&at| at >= faces.len() || !origins.get(at).iter().enumerate().any(is_left_out));
        let by_row: Vec<_> = order.chunk_by(|&a, &b| origins.get(a) == origins.get(b)).collect();
        let makings = |row: usize| {
            debug_assert!(by_row[row].len() == 1 || by_row[row].iter().all(|&claim| claim < faces.len()));
            let other = by_row[row][0].checked_sub(faces.len()).and_then(|other| others.rows.get(other));
            other.map_or(Makings::Faces(by_row[row].iter().map(|&claim| faces[claim])), Makings::Ready)
        };
        let points = faces.iter().flat_map(|face| face.polygon().rings()).map(<[_]>::len).sum::<usize>();
        let room = room(points.min(all.vertex_count()) + others.rows.vertex_count());
        let mut rows = join(engine, (by_row.len(), room), makings)?;
        rows.note(all.rounding().max(others.rows.rounding()), all.crossings() + others.rows.crossings());
        Ok(Overlay { rows, origins: origins.picked(by_row.iter().map(|own| own[0])) })
    }
}
