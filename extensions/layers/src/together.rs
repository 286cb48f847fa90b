//! Rounds features together, so that those that share a border still do.
//!
//! Rounding bends an edge through a vertex that is close by. If the feature beyond that edge is rounded by itself, it
//! does not follow, and the two overlap or part. The faces of one sweep are bent alike, and rows are joined from those.
//!
//! ```text
//!     A  \ /            A  \ /              A  \ /
//!   ______v______     ___.--v--.___       ___.--v--.___
//!                     -------------
//!     B                 B                   B
//!     as given          rounded alone       rounded together
//! ```

use clip_core::{Engine, Error, Faces, Kernel, Operand, Region, Rounding, Segment};

use crate::Rows;
use crate::join::{Makings, join};
use crate::overlay::crowding::crowded;
use crate::point_key::point_key;
use crate::store::Store;
use crate::twins::{edges, tags_of_twins};

/// A sweep of neighbours may bend their other borders in turn. After this many, all that have any neighbour are taken.
const LOCAL_ROUNDS: usize = 2;

/// Rows that have each had a sweep of their own.
pub(crate) struct Alone<S> {
    pub(crate) rows: Rows<S>,
    /// The features whose edges a grid may have bent.
    bent: Vec<usize>,
}

impl<S> Default for Alone<S> {
    fn default() -> Self {
        Self { rows: Rows::default(), bent: Vec::new() }
    }
}

impl<S: Clone + Send + Sync> Alone<S> {
    /// Adds the row of a feature.
    pub(crate) fn push<K: Kernel<Scalar = S>>(&mut self, kernel: &K, feature: usize, region: &Region<S>) {
        // In floating point a border bends by a last place, which is no reason to change a valid neighbour.
        let is_grid = kernel.spacing(0.0) == kernel.spacing(f64::MAX);
        self.bent.extend((is_grid && region.rounding() > Rounding::Exact).then_some(feature));
        self.rows.push_region(region);
    }

    pub(crate) fn append(&mut self, other: &mut Self) {
        self.rows.append(&mut other.rows);
        self.bent.append(&mut other.bent);
    }

    /// The rows of these features. Where a shared border was bent, those on both sides are made again, in one sweep.
    pub(crate) fn matched<K: Kernel<Scalar = S> + Clone>(
        self,
        engine: &Engine<K>,
        features: impl Iterator<Item: Operand<Scalar = S>>,
    ) -> Result<Rows<S>, Error> {
        let Self { mut rows, bent } = self;
        if bent.is_empty() {
            return Ok(rows);
        }
        let engine = engine.for_step(1.0, 1.0);
        let store = Store::of(&engine, [features])?;
        let (mut candidates, mut members) = (bent, Vec::new());
        for round in 0..=LOCAL_ROUNDS {
            let mut wanted = at_lost_borders(&engine, &store, &rows, &candidates)?;
            wanted.retain(|feature| members.binary_search(feature).is_err());
            if wanted.is_empty() {
                break;
            }
            members.extend(if round < LOCAL_ROUNDS { wanted } else { with_neighbours(&store) });
            members.sort_unstable();
            members.dedup();
            let crowded = crowded(&engine, &store, 0)?;
            candidates = members.iter().copied().filter(|own| crowded.binary_search(own).is_err()).collect();
            let faces = faces_of(&engine, &store, &candidates)?;
            rows = rows.replaced(&candidates, &rows_of(&engine, &faces, candidates.len())?);
        }
        Ok(rows)
    }
}

/// The faces of some features.
pub(crate) fn faces_of<K: Kernel>(
    engine: &Engine<K>,
    store: &Store<'_, K>,
    features: &[usize],
) -> Result<Faces<K::Scalar>, Error> {
    engine.faces(features.iter().map(|&feature| store.feature(feature)))
}

/// A row for each of the `count` sources of some faces.
pub(crate) fn rows_of<K: Kernel + Clone>(
    engine: &Engine<K>,
    faces: &Faces<K::Scalar>,
    count: usize,
) -> Result<Rows<K::Scalar>, Error> {
    let mut own = vec![Vec::new(); count];
    for face in faces {
        face.sources().iter().for_each(|source| own[source].push(face));
    }
    let mut rows =
        join(engine, (count, Rows::default()), |source| Makings::Faces(own[source].iter().copied()))?;
    rows.note(faces.rounding(), 0);
    Ok(rows)
}

/// The features that have an edge which another has too, in ascending order. Rarely it takes in one that has none.
pub(crate) fn with_neighbours<K: Kernel>(store: &Store<'_, K>) -> Vec<usize> {
    let mut keys = Vec::new();
    for feature in 0..store.feature_count() {
        let key = |ends: Segment<'_, K::Scalar>| ends.map(|end| point_key(store.kernel, end));
        keys.extend(edges_of(store, feature).map(key).map(|[a, b]| (a.wrapping_add(b), feature)));
    }
    keys.sort_unstable();
    let mut has_neighbour = vec![false; store.feature_count()];
    for pair in keys.windows(2).filter(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1) {
        pair.iter().for_each(|&(_, feature)| has_neighbour[feature] = true);
    }
    (0..store.feature_count()).filter(|&feature| has_neighbour[feature]).collect()
}

/// The features on both sides of each shared edge that the row of one of the `candidates` lacks.
fn at_lost_borders<K: Kernel>(
    engine: &Engine<K>,
    store: &Store<'_, K>,
    rows: &Rows<K::Scalar>,
    candidates: &[usize],
) -> Result<Vec<usize>, Error> {
    let (kernel, check) = (store.kernel, &|| engine.report(0.0));
    let mut lost = Vec::new();
    for &feature in candidates {
        let kept = rows.get(feature).into_iter().flat_map(|row| row.polygons()).flat_map(edges);
        let kept = kept.flat_map(both_ways).map(|edge| (edge, ()));
        let found = tags_of_twins(kernel, edges_of(store, feature), kept, check)?;
        let own = edges_of(store, feature).zip(found).filter(|(_, found)| found.is_none());
        lost.extend(own.map(|(edge, _)| (edge, feature)));
    }
    // Each search gives the last feature that has the edge. If two have it, one of the searches finds the other.
    let mut sides = Vec::new();
    for features in [Vec::from_iter(0..store.feature_count()), (0..store.feature_count()).rev().collect()] {
        let all = features.into_iter().flat_map(|feature| {
            edges_of(store, feature).flat_map(both_ways).map(move |edge| (edge, feature))
        });
        let found = tags_of_twins(kernel, lost.iter().map(|&(edge, _)| edge), all, check)?;
        let pairs = lost.iter().zip(found).filter_map(|(&(_, own), other)| Some([own, other?]));
        sides.extend(pairs.filter(|[own, other]| own != other).flatten());
    }
    Ok(sides)
}

fn edges_of<'a, K: Kernel>(
    store: &'a Store<'_, K>,
    feature: usize,
) -> impl Iterator<Item = Segment<'a, K::Scalar>> {
    let pairs = store.rings_of(feature).flat_map(|ring| store.ring(ring).points.windows(2));
    pairs.map(|ends| [&ends[0], &ends[1]]).filter(|[from, to]| from != to)
}

fn both_ways<S>([from, to]: Segment<'_, S>) -> [Segment<'_, S>; 2] {
    [[from, to], [to, from]]
}
