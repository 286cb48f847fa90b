//! The operations as methods of the `geo-types`.
//!
//! The trait has a module of its own so that `use polysweep::*` does not bring it in: its methods have the names
//! of those in `geo`'s `BooleanOps`.

use geo_types::{CoordNum, Geometry, GeometryCollection, MultiPolygon, Polygon, Rect, Triangle};

use crate::{Error, Operand, Plain};

macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        fn $name(&self, other: &(impl Operand<Scalar = T> + ?Sized)) -> Result<MultiPolygon<T::Float>, Error> {
            crate::$name(self, other).map(MultiPolygon::from)
        }
    )*};
}

/// The free functions as methods, with a `MultiPolygon` as the result. The other side may be any operand.
///
/// ```
/// use geo_types::Rect;
/// use polysweep::geo_ext::SetOps;
///
/// let (a, b) = (Rect::new((0.0, 0.0), (2.0, 2.0)), Rect::new((1.0, 1.0), (3.0, 3.0)));
/// assert_eq!(a.union(&b)?.difference(&a.intersection(&b)?)?, a.xor(&b)?);
/// # Ok::<(), polysweep::Error>(())
/// ```
///
/// # Errors
/// As the operations of an [`Engine`](crate::Engine).
pub trait SetOps<T: Plain<Float: CoordNum>>: Operand<Scalar = T> + sealed::Sealed {
    methods! {
        /// What this or `other` covers.
        union,
        /// What both this and `other` cover.
        intersection,
        /// What this covers and `other` does not.
        difference,
        /// What exactly one of this and `other` covers.
        xor
    }

    /// What this covers, as valid polygons.
    fn repair(&self) -> Result<MultiPolygon<T::Float>, Error> {
        crate::repair(self).map(MultiPolygon::from)
    }
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! geometries {
    ($($geometry:ident),*) => {$(
        impl<T: CoordNum> sealed::Sealed for $geometry<T> {}
        impl<T: CoordNum + Plain<Float: CoordNum>> SetOps<T> for $geometry<T> {}
    )*};
}
geometries!(Polygon, MultiPolygon, Rect, Triangle, Geometry, GeometryCollection);
