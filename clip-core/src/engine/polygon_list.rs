//! Polygons that a caller puts together from several results.

use crate::input::IndexedRings;
use crate::polygons::Polygons;
use crate::polygons::area::is_under;
use crate::results::tidy::drop_collinear;
use crate::{Engine, Error, Kernel, Point, Polygon};

/// Polygons in flat arrays, which may overlap each other.
///
/// Whoever adds a polygon vouches that it is valid, as [`Polygon`] describes. Nothing checks that.
#[derive(Clone, Debug, PartialEq)]
pub struct PolygonList<S> {
    polygons: Polygons<S>,
}

impl<S> Default for PolygonList<S> {
    fn default() -> Self {
        Self { polygons: Polygons::default() }
    }
}

impl<S> PolygonList<S> {
    /// The number of polygons.
    pub fn len(&self) -> usize {
        self.polygons.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One polygon.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Polygon<'_, S>> {
        (index < self.len()).then(|| self.polygons.polygon(index))
    }

    /// Adds a polygon: its shell, and then its holes. One whose shell has no points is left out.
    #[inline]
    pub fn push(&mut self, rings: impl IntoIterator<Item: IntoIterator<Item = Point<S>>>) {
        let (mut rings, start) = (rings.into_iter(), self.polygons.points.len());
        let Some(shell) = rings.next() else { return };
        self.polygons.points.extend(shell);
        if self.polygons.points.len() > start {
            self.polygons.end_ring();
            self.polygons.push(rings);
        }
    }

    /// Moves all of `other` to the end.
    pub fn append(&mut self, other: &mut Self) {
        self.polygons.append(&mut other.polygons);
    }
}

crate::polygons::flat_views!(PolygonList);

/// An empty list with room for so many points, in the memory of a prepared input that has done its work.
pub fn list_in_place_of<S>(spent: IndexedRings<S>, room: usize) -> PolygonList<S> {
    let mut points = spent.input.points;
    points.clear();
    points.shrink_to(room);
    points.reserve_exact(room);
    PolygonList { polygons: Polygons { points, ..Polygons::default() } }
}

impl<K: Kernel> Engine<K> {
    /// Whether a polygon with these rings is under the [least area](Engine::with_min_area), so that a result would
    /// not have it. The rings must be as a [`Polygon`]'s are.
    pub fn is_under_min_area<'a>(&self, rings: impl Iterator<Item = &'a [Point<K::Scalar>]> + Clone) -> bool
    where
        K::Scalar: 'a,
    {
        self.settings.min_area > 0.0 && is_under(&self.kernel, rings, self.settings.min_area)
    }

    /// Applies the [least area](Engine::with_min_area) and [`Engine::with_collinear_dropped`] to a list, as to a
    /// result. Returns the former indices of the polygons that it dropped, in ascending order.
    ///
    /// # Errors
    /// If the job is cancelled.
    pub fn tidy(&self, list: &mut PolygonList<K::Scalar>) -> Result<Vec<usize>, Error> {
        let (settings, mut dropped) = (&self.settings, Vec::new());
        if settings.min_area > 0.0 {
            for (index, polygon) in list.polygons.iter().enumerate() {
                settings.check()?;
                dropped.extend(is_under(&self.kernel, polygon.rings(), settings.min_area).then_some(index));
            }
            let mut next = dropped.iter().peekable();
            list.polygons.retain(|index| next.next_if_eq(&&index).is_none());
        }
        if settings.drops_collinear {
            drop_collinear(&self.kernel, &mut list.polygons, settings)?;
        }
        Ok(dropped)
    }
}
