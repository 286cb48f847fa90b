//! The features of all layers of a job, on top of the prepared input of `clip-core`.

use std::ops::Range;

use clip_core::unstable::{IndexedRing, IndexedRings, list_in_place_of};
use clip_core::{Engine, Error, Kernel, Operand, Point, Segment, Sink};
use clip_index::{Bounds, Query};
use rustc_hash::FxHashMap;

use crate::Rows;
use crate::area_tree::AreaTree;

/// The rings of a feature with more than this many are indexed.
const FEW_RINGS: usize = 16;

/// The nearest `f64`s to a point. They keep order, so what is strictly beyond a box of them is truly beyond it.
#[inline]
pub(crate) fn shadow<K: Kernel>(kernel: &K, [x, y]: &Point<K::Scalar>) -> [f64; 2] {
    [kernel.to_f64(x), kernel.to_f64(y)]
}

/// Whether a point is on an edge, or at one of its ends.
pub(crate) fn lies_on<K: Kernel>(
    kernel: &K,
    point: &Point<K::Scalar>,
    [a, b]: Segment<'_, K::Scalar>,
) -> bool {
    let is_between = |axis: usize| {
        (a[axis] <= point[axis] || b[axis] <= point[axis])
            && (point[axis] <= a[axis] || point[axis] <= b[axis])
    };
    is_between(0)
        && is_between(1)
        && (point == a || point == b || kernel.orientation(a, b, point).sign().is_eq())
}

/// Features, numbered on through their layers, and their rings, numbered on through the features.
pub(crate) struct Store<'k, K: Kernel> {
    pub(crate) kernel: &'k K,
    rings: IndexedRings<K::Scalar>,
    /// Where each feature ends among the rings, and each layer among the features.
    feature_ends: Vec<usize>,
    layer_ends: Vec<usize>,
    /// The rings of each feature that has many, so that no row pays for all of them.
    many_rings: FxHashMap<usize, Subset>,
}

impl<'k, K: Kernel> Store<'k, K> {
    /// Reads some layers, and refuses what no operation takes.
    pub(crate) fn of(
        engine: &'k Engine<K>,
        layers: impl IntoIterator<Item: IntoIterator<Item: Operand<Scalar = K::Scalar>>>,
    ) -> Result<Self, Error> {
        let mut store = Self::new(engine.kernel());
        layers.into_iter().try_for_each(|features| store.push_layer(engine, features))?;
        store.check().map(|()| store)
    }

    pub(crate) fn new(kernel: &'k K) -> Self {
        let (rings, feature_ends, layer_ends, many_rings) = Default::default();
        Self { kernel, rings, feature_ends, layer_ends, many_rings }
    }

    /// Adds a feature that belongs to no layer yet, and returns its rings.
    pub(crate) fn push(&mut self, feature: &impl Operand<Scalar = K::Scalar>) -> Range<usize> {
        let rings = self.rings.push(self.kernel, feature);
        if rings.len() > FEW_RINGS {
            let subset = Subset::of_rings(self, rings.clone().collect());
            self.many_rings.insert(self.feature_ends.len(), subset);
        }
        self.feature_ends.push(rings.end);
        rings
    }

    pub(crate) fn push_layer(
        &mut self,
        engine: &Engine<K>,
        features: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    ) -> Result<(), Error> {
        for feature in features {
            engine.report(0.0)?;
            self.push(&feature);
        }
        self.layer_ends.push(self.feature_ends.len());
        Ok(())
    }

    /// Refuses what no operation takes.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.rings.check(self.kernel)
    }

    pub(crate) fn layer_count(&self) -> usize {
        self.layer_ends.len()
    }

    pub(crate) fn feature_count(&self) -> usize {
        self.feature_ends.len()
    }

    /// The largest coordinate.
    pub(crate) fn magnitude(&self) -> f64 {
        self.bounds(0..self.rings.boxes().len()).magnitude()
    }

    pub(crate) fn features_of(&self, layer: usize) -> Range<usize> {
        crate::rows::span(&self.layer_ends, layer)
    }

    pub(crate) fn rings_of(&self, feature: usize) -> Range<usize> {
        crate::rows::span(&self.feature_ends, feature)
    }

    pub(crate) fn rings_in(&self, layer: usize) -> Vec<usize> {
        self.features_of(layer).flat_map(|feature| self.rings_of(feature)).collect()
    }

    #[inline]
    pub(crate) fn ring(&self, ring: usize) -> IndexedRing<'_, K::Scalar> {
        self.rings.ring(ring)
    }

    /// The box around some rings.
    #[inline]
    pub(crate) fn bounds(&self, rings: impl IntoIterator<Item = usize>) -> Bounds {
        rings.into_iter().fold(Bounds::NOWHERE, |all, ring| all.with(self.rings.boxes()[ring]))
    }

    /// The box of a feature.
    pub(crate) fn bounds_of(&self, feature: usize) -> Bounds {
        let rings = self.rings_of(feature);
        if rings.len() > FEW_RINGS { self.many_rings[&feature].bounds } else { self.bounds(rings) }
    }

    /// Lists the rings of a feature that may matter within a window, in ascending order.
    pub(crate) fn rings_near(&self, feature: usize, window: Bounds, found: &mut Vec<usize>) {
        let rings = self.rings_of(feature);
        if rings.len() > FEW_RINGS {
            return self.many_rings[&feature].near(self, &window, found);
        }
        found.clear();
        found.extend(rings.filter(|&ring| !window.misses(self.bounds([ring]))));
    }

    pub(crate) fn vertex_count(&self, feature: usize) -> usize {
        self.rings_of(feature).map(|ring| self.ring(ring).points.len() - 1).sum()
    }

    /// Some rings, in ascending order, as an operand that is true to them within `window`.
    pub(crate) fn operand<'a>(
        &'a self,
        rings: impl Iterator<Item = usize> + Clone + 'a,
        window: Bounds,
    ) -> impl Operand<Scalar = K::Scalar> + 'a {
        Excerpt { store: self, rings, window }
    }

    /// Some whole rings, in ascending order, as an operand that need not be copied.
    pub(crate) fn whole<'a>(&'a self, rings: &'a [usize]) -> impl Operand<Scalar = K::Scalar> + 'a {
        self.rings.whole(rings)
    }

    /// No rows yet, with room for so many points in the memory of the store's own.
    pub(crate) fn into_rows(self, room: usize) -> Rows<K::Scalar> {
        Rows::in_memory_of(list_in_place_of(self.rings, room))
    }

    /// A whole feature.
    pub(crate) fn feature(&self, feature: usize) -> impl Operand<Scalar = K::Scalar> {
        self.operand(self.rings_of(feature), Bounds::EVERYWHERE)
    }

    /// Goes round a ring in runs, each with both its ends, and says whether the query may meet the run.
    #[inline]
    pub(crate) fn runs<'a>(
        &'a self,
        ring: usize,
        query: &impl Query,
        visit: &mut impl FnMut(&'a [Point<K::Scalar>], bool),
    ) {
        let points = self.ring(ring).points;
        self.rings.runs(self.kernel, ring, query, &mut |run, _, is_met| {
            visit(&points[run.start..=run.end], is_met)
        });
    }

    /// Visits the runs of a ring that the query may meet, each with both its ends and the number of its first edge.
    #[inline]
    pub(crate) fn runs_near<'a>(
        &'a self,
        ring: usize,
        query: &impl Query,
        visit: &mut impl FnMut(usize, &'a [Point<K::Scalar>]),
    ) {
        let points = self.ring(ring).points;
        self.rings.runs(self.kernel, ring, query, &mut |run, _, is_met| {
            if is_met {
                visit(run.start, &points[run.start..=run.end]);
            }
        });
    }

    /// Visits the edges of a ring, with chords for the runs that miss the window.
    #[inline]
    pub(crate) fn edges_around<'a>(
        &'a self,
        ring: usize,
        window: &Bounds,
        mut visit: impl FnMut(Segment<'a, K::Scalar>),
    ) {
        self.runs(ring, window, &mut |run, is_met| {
            if is_met {
                run.windows(2).for_each(|ends| visit([&ends[0], &ends[1]]));
            } else {
                visit([&run[0], &run[run.len() - 1]]);
            }
        });
    }

    /// Whether `test` holds for one of the edges of a ring that the query may meet.
    pub(crate) fn any_edge(
        &self,
        ring: usize,
        query: &impl Query,
        mut test: impl FnMut(&[Point<K::Scalar>]) -> bool,
    ) -> bool {
        let mut is_found = false;
        self.runs(ring, query, &mut |run, is_met| {
            is_found = is_found || (is_met && run.windows(2).any(&mut test))
        });
        is_found
    }
}

struct Excerpt<'a, K: Kernel, I> {
    store: &'a Store<'a, K>,
    rings: I,
    window: Bounds,
}

impl<K: Kernel, I: Iterator<Item = usize> + Clone> Operand for Excerpt<'_, K, I> {
    type Scalar = K::Scalar;

    fn write(&self, sink: &mut Sink<K::Scalar>) {
        self.store.rings.write_within(self.store.kernel, self.window, self.rings.clone(), sink);
    }
}

/// Some rings of a store, or some of its features, to be searched by place.
pub(crate) struct Subset {
    /// In ascending order.
    pub(crate) members: Vec<usize>,
    are_features: bool,
    pub(crate) bounds: Bounds,
    pub(crate) areas: AreaTree,
}

impl Subset {
    pub(crate) fn of_rings<K: Kernel>(store: &Store<'_, K>, rings: Vec<usize>) -> Self {
        Self::new(rings.iter().map(|&ring| store.rings.boxes()[ring]).collect(), rings, false)
    }

    pub(crate) fn of_features<K: Kernel>(store: &Store<'_, K>, features: Vec<usize>) -> Self {
        Self::new(features.iter().map(|&feature| store.bounds_of(feature)).collect(), features, true)
    }

    fn new(boxes: Vec<Bounds>, members: Vec<usize>, are_features: bool) -> Self {
        let bounds = boxes.iter().copied().fold(Bounds::NOWHERE, Bounds::with);
        Self { members, are_features, bounds, areas: AreaTree::new(boxes) }
    }

    /// How many of the boxes meet a window, counted up to `limit`.
    pub(crate) fn count(&self, window: Bounds, limit: usize) -> usize {
        let mut count = 0;
        self.areas.upright().any(&window, |_| {
            count += 1;
            count >= limit
        });
        count
    }

    /// Lists the members whose boxes meet a window, in ascending order, if they are few. Says whether they are.
    pub(crate) fn few(&self, window: Bounds, found: &mut Vec<usize>) -> bool {
        let are_few = self.areas.few(&window, found);
        found.iter_mut().for_each(|at| *at = self.members[*at]);
        are_few
    }

    /// Lists the members that have an edge or wind around a point where the query may be, in ascending order.
    #[inline]
    pub(crate) fn near<K: Kernel>(&self, store: &Store<'_, K>, query: &impl Query, found: &mut Vec<usize>) {
        self.areas.near(query, &|at| self.shadows(store, self.members[at]), usize::MAX, found);
        found.iter_mut().for_each(|at| *at = self.members[*at]);
    }

    fn shadows<K: Kernel>(&self, store: &Store<'_, K>, member: usize) -> Vec<Vec<[f64; 2]>> {
        let rings = if self.are_features { store.rings_of(member) } else { member..member + 1 };
        rings
            .map(|ring| store.ring(ring).points.iter().map(|point| shadow(store.kernel, point)).collect())
            .collect()
    }
}
