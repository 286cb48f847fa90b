//! One sweep of an overlay: from sources to faces, and from faces to rows.

use clip_core::{Engine, Error, Kernel};
use clip_index::Bounds;

use super::Overlay;
use super::rule::{Cover, NONE, Origins, Rule};
use crate::Rows;
use crate::join::join;
use crate::rows::span;
use crate::store::Store;

/// The sources of one sweep, by layer.
#[derive(Default)]
pub(super) struct Sources {
    covers: Vec<Cover>,
    rings: Vec<usize>,
    /// Where each source ends among the rings.
    ends: Vec<usize>,
}

impl Sources {
    /// Adds a source for each feature that has some of the rings.
    pub(super) fn add_features<K: Kernel>(&mut self, store: &Store<'_, K>, layer: usize, rings: &[usize]) {
        let first = store.features_of(layer).start;
        for own in rings.chunk_by(|&a, &b| store.ring(a).source == store.ring(b).source) {
            self.add(Cover { layer, feature: (store.ring(own[0]).source - first) as u32 }, own);
        }
    }

    /// Adds one source for all the rings, which gives no rows of its own.
    pub(super) fn add_mask(&mut self, layer: usize, rings: &[usize]) {
        self.add(Cover { layer, feature: NONE }, rings);
    }

    fn add(&mut self, cover: Cover, rings: &[usize]) {
        if !rings.is_empty() {
            self.covers.push(cover);
            self.rings.extend_from_slice(rings);
            self.ends.push(self.rings.len());
        }
    }

    /// The rows that have a feature of each of the `required` layers, in order. They must all lie within `window`.
    pub(super) fn sweep<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        store: &Store<'_, K>,
        rule: Rule,
        window: Bounds,
        required: &[Cover],
    ) -> Result<Overlay<Rows<K::Scalar>>, Error> {
        let operand = |source| store.operand(self.rings[span(&self.ends, source)].iter().copied(), window);
        let faces = engine.for_step(0.0, 0.85).faces((0..self.ends.len()).map(operand))?;

        // A claim is that of one row to one face.
        let (mut claims, mut claimed) = (Origins::new(store.layer_count()), Vec::new());
        let (mut covers, mut origin) = (Vec::new(), vec![NONE; store.layer_count()]);
        for face in &faces {
            engine.report(0.0)?;
            covers.clear();
            covers.extend(face.sources().iter().map(|source| self.covers[source]));
            rule.origins(&covers, &mut origin, &mut |origin| {
                if required.iter().all(|cover| origin[cover.layer] != NONE) {
                    claims.push(origin);
                    claimed.push(face);
                }
            });
        }
        let order = claims.order();
        let by_row: Vec<&[usize]> = order.chunk_by(|&a, &b| claims.get(a) == claims.get(b)).collect();
        let faces_of = |row: usize| by_row[row].iter().map(|&claim| claimed[claim]);
        let mut rows = join(&engine.for_step(0.85, 1.0), by_row.len(), faces_of)?;
        rows.note(faces.rounding(), faces.crossings());
        Ok(Overlay { rows, origins: claims.picked(by_row.iter().map(|own| own[0])) })
    }
}
