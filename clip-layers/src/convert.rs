//! Takes rows to the numbers of another kernel.
//!
//! A coverage is rounded as a whole, like the faces of one sweep, so that neighbours are bent alike and none comes to
//! overlap another. Rows that overlap already are rounded one by one.

use clip_core::{Engine, Error, Kernel, Place, Point};

use crate::Rows;

/// The nearest point in another kernel, unless that is out of range.
pub(crate) fn nearest<K: Kernel, T: Kernel>(
    from: &K,
    to: &T,
    [x, y]: &Point<K::Scalar>,
) -> Option<Point<T::Scalar>> {
    let nearest = |value| {
        to.nearest_to_estimate(from.estimate(value)).or_else(|| to.nearest(&from.exact(value).into()))
    };
    Some([nearest(x)?, nearest(y)?])
}

impl<S: Clone + Send + Sync> Rows<S> {
    /// The rows of `engine` in the numbers of another kernel. Each is valid there too, and a coverage stays one.
    ///
    /// Every row keeps its place. One that is thinner than a cell of that kernel may become [empty](crate::Row::is_empty).
    ///
    /// # Errors
    /// If a coordinate is out of that kernel's range. The row is the error's source.
    pub fn convert<K: Kernel<Scalar = S> + Clone, T: Kernel>(
        &self,
        engine: &Engine<K>,
        to: &T,
    ) -> Result<Rows<T::Scalar>, Error> {
        let mut converted = match self.unmoved(engine, to)? {
            Some(rows) => rows,
            None => self.rounded(&engine.for_step(0.1, 1.0).without_epsilon(), to)?,
        };
        converted.note(self.rounding(), self.crossings());
        engine.report(1.0).map(|()| converted)
    }

    /// The same rows, if the other kernel plainly has all their points.
    fn unmoved<K: Kernel<Scalar = S>, T: Kernel>(
        &self,
        engine: &Engine<K>,
        to: &T,
    ) -> Result<Option<Rows<T::Scalar>>, Error> {
        let (from, rounds) = (engine.kernel(), to.spacing(0.0) != 0.0);
        let is_same = |old: &S, new: &T::Scalar| {
            let (old, new) = (from.estimate(old), to.estimate(new));
            !rounds || (old.is_exact() && new.is_exact() && old.nearest() == new.nearest())
        };
        let (mut rows, mut is_unmoved) = (Rows::default(), true);
        for (source, row) in self.iter().enumerate() {
            engine.report(0.1 * source as f64 / self.len() as f64)?;
            let mut place = Place::default();
            place.source = source;
            for polygon in row.polygons() {
                let mut rings = Vec::new();
                for ring in polygon.rings() {
                    let mut points = Vec::with_capacity(ring.len());
                    for old in ring {
                        place.vertex = points.len();
                        let new = nearest(from, to, old).ok_or_else(|| Error::out_of_range(place))?;
                        is_unmoved = is_unmoved && is_same(&old[0], &new[0]) && is_same(&old[1], &new[1]);
                        points.push(new);
                    }
                    rings.push(points);
                    place.ring += 1;
                }
                if is_unmoved {
                    rows.push_rings(rings);
                }
            }
            rows.end_row();
        }
        Ok(is_unmoved.then_some(rows))
    }

    fn rounded<K: Kernel<Scalar = S> + Clone, T: Kernel>(
        &self,
        engine: &Engine<K>,
        to: &T,
    ) -> Result<Rows<T::Scalar>, Error> {
        let faces = match engine.for_step(0.0, 0.5).with_max_crossings(0).faces(self.iter()) {
            Ok(faces) if faces.iter().all(|face| face.sources().len() == 1) => faces,
            Ok(_) | Err(Error::TooManyCrossings { .. }) => return self.rounded_one_by_one(engine, to),
            Err(error) => return Err(error),
        };
        let faces = engine.for_step(0.5, 1.0).convert_faces(&faces, to)?;
        let mut by_row: Vec<_> = faces.iter().map(|face| (face.sources().iter().next(), face)).collect();
        by_row.sort_by_key(|&(row, _)| row);
        let (mut rows, mut rest) = (Rows::default(), by_row.into_iter().peekable());
        for row in 0..self.len() {
            let own = std::iter::from_fn(|| rest.next_if(|&(source, _)| source == Some(row)));
            rows.push_row(own.map(|(_, face)| face.polygon()));
        }
        rows.note(faces.rounding(), 0);
        Ok(rows)
    }

    fn rounded_one_by_one<K: Kernel<Scalar = S> + Clone, T: Kernel>(
        &self,
        engine: &Engine<K>,
        to: &T,
    ) -> Result<Rows<T::Scalar>, Error> {
        let fill = |engine: &Engine<K>, own: std::ops::Range<usize>, rows: &mut Rows<T::Scalar>| {
            for row in own.filter_map(|index| self.get(index)) {
                rows.push_region(&engine.convert(&engine.repair(&row)?, to)?);
            }
            Ok(())
        };
        engine.for_step(0.5, 1.0).in_shares(self.len(), fill, Rows::append)
    }
}
