//! What can be an operand: our own shapes and results, and plain nestings of coordinates.

use super::{Loan, Sink};
use crate::{Point, Ratio};

/// Something that covers part of the plane.
///
/// Slices, arrays and vectors are operands, by how deep their points (`[x, y]`, `(x, y)` or any [`ToPoint`]) lie: a
/// list of points is a ring, a list of rings is a polygon under the even-odd rule, and a list of polygons is their
/// union. So is a list of this crate's own operands, such as [`Region`](crate::Region)s, [`Polygon`](crate::Polygon)s,
/// [`Shape`](crate::Shape)s or [`Face`](crate::Face)s, or of references to them.
///
/// ```
/// use clip_core::{Operand, Sink};
///
/// struct Window { min: [f64; 2], max: [f64; 2] }
///
/// impl Operand for Window {
///     type Scalar = f64;
///
///     fn write(&self, sink: &mut Sink<f64>) {
///         let ([left, bottom], [right, top]) = (self.min, self.max);
///         sink.polygon();
///         sink.ring([[left, bottom], [right, bottom], [right, top], [left, top]]);
///     }
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an operand",
    label = "expected a region, a shape, a polygon, a list of these, or nested lists of points",
    note = "a point is `[x, y]` or `(x, y)`; for a point type of your own, implement `polysweep::ToPoint`",
    note = "for another crate's points, use a `Shape`: `shape.push_ring(points.iter().map(|p| [p.x, p.y]))`",
    note = "in generic code, write points as `(x, y)`, or add the bound `K: Kernel<Scalar: Coordinate>`",
    note = "to unite a list of other operands, call `engine.apply_all(Operation::Union, &list)`"
)]
pub trait Operand {
    /// The type of a coordinate.
    type Scalar: Clone + Send + Sync;

    /// Gives the operand's rings to `sink`.
    fn write(&self, sink: &mut Sink<Self::Scalar>);

    /// Lets an operation read only the part of a [`Prepared`](crate::Prepared) that it needs.
    #[doc(hidden)]
    fn as_prepared(&self) -> Option<&crate::Prepared<Self::Scalar>> {
        None
    }

    /// Does what [`Operand::write`] does without copying a point, or gives `false`.
    #[doc(hidden)]
    fn lend_rings<'a>(&'a self, _loan: &mut Loan<'a, '_, Self::Scalar>) -> bool {
        false
    }
}

#[diagnostic::do_not_recommend]
impl<T: Operand + ?Sized> Operand for &T {
    type Scalar = T::Scalar;

    fn write(&self, sink: &mut Sink<T::Scalar>) {
        T::write(self, sink);
    }

    fn as_prepared(&self) -> Option<&crate::Prepared<T::Scalar>> {
        T::as_prepared(self)
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, T::Scalar>) -> bool {
        T::lend_rings(self, loan)
    }
}

/// A point type of your own. Lists of it are [`Operand`]s, as lists of `[x, y]` are.
///
/// ```
/// use clip_core::{Operand, ToPoint};
///
/// struct Pin { x: i64, y: i64, net: u32 }
///
/// impl ToPoint for Pin {
///     type Scalar = i64;
///
///     fn to_point(&self) -> [i64; 2] {
///         [self.x, self.y]
///     }
/// }
///
/// fn takes(_: &impl Operand<Scalar = i64>) {}
/// takes(&vec![Pin { x: 0, y: 0, net: 1 }, Pin { x: 4, y: 0, net: 1 }, Pin { x: 0, y: 4, net: 2 }]);
/// ```
///
/// Within another list, a ring of them is a vector, a slice, or an array of 3 to 32.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a point, so a list of it is not an operand",
    note = "for a point type of your own, implement `polysweep::ToPoint`",
    note = "for another crate's points, use a `Shape`: `shape.push_ring(points.iter().map(|p| [p.x, p.y]))`",
    note = "to unite a list of other operands, call `engine.apply_all(Operation::Union, &list)`"
)]
pub trait ToPoint {
    /// The type of a coordinate.
    type Scalar: Clone + Send + Sync;

    /// Its x and y.
    fn to_point(&self) -> Point<Self::Scalar>;
}

/// A number, so that pairs of it are points and lists of those are [`Operand`]s.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not known to be a coordinate",
    note = "in generic code, write points as `(x, y)`, or add the bound `K: Kernel<Scalar: Coordinate>`"
)]
pub trait Coordinate: Clone + Send + Sync {
    /// Its exact value, if it is finite.
    fn to_ratio(&self) -> Option<Ratio>;
}

macro_rules! coordinates {
    ($($number:ty),* => $convert:expr) => {$(
        impl Coordinate for $number {
            fn to_ratio(&self) -> Option<Ratio> {
                $convert((*self).into())
            }
        }
    )*};
}
coordinates!(f32, f64 => Ratio::from_f64);
coordinates!(i8, i16, i32, i64, u8, u16, u32, u64 => |whole: i128| Some(Ratio::from(whole)));

#[cfg(feature = "fixed")]
macro_rules! fixed_coordinates {
    ($($number:ident),*) => {$(
        impl<Frac: fixed::types::extra::Unsigned + Send + Sync> Coordinate for fixed::$number<Frac> {
            fn to_ratio(&self) -> Option<Ratio> {
                Some(Ratio::from(i128::from(self.to_bits())).times_power_of_two(-Frac::I16))
            }
        }
    )*};
}
#[cfg(feature = "fixed")]
fixed_coordinates!(FixedI32, FixedI64, FixedU32, FixedU64);

pub(super) mod sealed {
    use super::{Loan, Sink};

    /// An element of a list that is an operand: a point, a ring, a polygon or a region.
    #[diagnostic::on_unimplemented(
        message = "a list of `{Self}` is not an operand",
        note = "a point is `[x, y]` or `(x, y)`; for a point type of your own, implement `polysweep::ToPoint`",
        note = "in generic code, write points as `(x, y)`, or add the bound `K: Kernel<Scalar: Coordinate>`"
    )]
    pub trait Element: Sized {
        type Scalar: Clone + Send + Sync;

        /// Zero for a point, one for a ring, and so on.
        const DEPTH: usize;

        /// The rings and the points of a list.
        fn survey(list: &[Self]) -> (usize, usize);

        fn write_all(list: &[Self], sink: &mut Sink<Self::Scalar>);

        /// Only lists of `[x, y]`, and of our own operands, have their points in slices.
        fn lend_all<'a>(_list: &'a [Self], _loan: &mut Loan<'a, '_, Self::Scalar>) -> bool {
            false
        }
    }

    /// Spells `[T; N]` so that the compiler waits until it knows `T`. It would otherwise try ever deeper arrays for a
    /// point whose numbers are generic or not yet inferred, and report an overflow.
    pub trait Repeat<const N: usize> {
        type Array;
    }

    impl<T, const N: usize> Repeat<N> for T {
        type Array = [T; N];
    }
}
use sealed::{Element, Repeat};

impl<C: Coordinate> Element for [C; 2] {
    type Scalar = C;
    const DEPTH: usize = 0;

    #[inline]
    fn survey(list: &[Self]) -> (usize, usize) {
        (1, list.len())
    }

    #[inline]
    fn write_all(list: &[Self], sink: &mut Sink<C>) {
        sink.ring(list.iter().cloned());
    }

    #[inline]
    fn lend_all<'a>(list: &'a [Self], loan: &mut Loan<'a, '_, C>) -> bool {
        loan.ring(list);
        true
    }
}

impl<C: Clone + Send + Sync> Element for (C, C) {
    type Scalar = C;
    const DEPTH: usize = 0;

    #[inline]
    fn survey(list: &[Self]) -> (usize, usize) {
        (1, list.len())
    }

    #[inline]
    fn write_all(list: &[Self], sink: &mut Sink<C>) {
        sink.ring(list.iter().map(|(x, y)| [x.clone(), y.clone()]));
    }
}

impl<P: ToPoint> Element for P {
    type Scalar = P::Scalar;
    const DEPTH: usize = 0;

    #[inline]
    fn survey(list: &[Self]) -> (usize, usize) {
        (1, list.len())
    }

    #[inline]
    fn write_all(list: &[Self], sink: &mut Sink<P::Scalar>) {
        sink.ring(list.iter().map(P::to_point));
    }
}

/// Makes lists of `$item` elements in their turn. `[T; N]` for any `T` would clash with a point.
macro_rules! lists {
    ($(<$generic:ident $(: $bound:ident)? $(, const $length:ident)*> $list:ty => $item:ty;)*) => {$(
        impl<$generic $(: $bound)? $(, const $length: usize)*> Element for $list where $item: Element {
            type Scalar = <$item as Element>::Scalar;
            const DEPTH: usize = <$item>::DEPTH + 1;

            fn survey(lists: &[Self]) -> (usize, usize) {
                let each = lists.iter().map(|list| <$item>::survey(&list[..]));
                each.fold((0, 0), |all, own| (all.0 + own.0, all.1 + own.1))
            }

            fn write_all(lists: &[Self], sink: &mut Sink<Self::Scalar>) {
                for list in lists {
                    if Self::DEPTH == 2 {
                        sink.polygon();
                    }
                    <$item>::write_all(&list[..], sink);
                }
            }

            fn lend_all<'a>(lists: &'a [Self], loan: &mut Loan<'a, '_, Self::Scalar>) -> bool {
                lists.iter().all(|list| {
                    if Self::DEPTH == 2 {
                        loan.input.polygon();
                    }
                    <$item>::lend_all(&list[..], loan)
                })
            }
        }
    )*};
}

lists! {
    <T> Vec<T> => T;
    <T> &Vec<T> => T;
    <T> &[T] => T;
    <T, const M, const N> [[T; M]; N] => <T as Repeat<M>>::Array;
    <T, const N> [(T, T); N] => (T, T);
    <T, const N> [Vec<T>; N] => Vec<T>;
}

/// Arrays of a user's points are listed by length, since `[P; 2]` would clash with a point.
macro_rules! rings {
    ($($length:literal)*) => { lists! { $(<P: ToPoint> [P; $length] => P;)* } };
}
rings!(3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);

/// Makes a list of some operand, or of references to it, the union of its members. `$size` gives the rings and the
/// points of one member, as far as they are known without writing it.
macro_rules! unite_lists_of {
    ([$($generics:tt)*] $member:ty => $scalar:ty, |$own:pat_param| $size:expr) => {
        $crate::input::unite_lists_of!($member, [$($generics)*] $member => $scalar, |$own| $size);
        $crate::input::unite_lists_of!(&$member, [$($generics)*] $member => $scalar, |$own| $size);
    };
    ($element:ty, [$($generics:tt)*] $member:ty => $scalar:ty, |$own:pat_param| $size:expr) => {
        impl<$($generics)*> $crate::input::Element for $element {
            type Scalar = $scalar;
            const DEPTH: usize = 3;

            fn survey(list: &[Self]) -> (usize, usize) {
                let size = |$own: &$member| $size;
                list.iter().map(|member| size(member)).fold((0, 0), |all, own| (all.0 + own.0, all.1 + own.1))
            }

            fn write_all(list: &[Self], sink: &mut $crate::Sink<Self::Scalar>) {
                for member in list {
                    sink.polygon();
                    $crate::Operand::write(member, sink);
                }
            }

            fn lend_all<'l>(list: &'l [Self], loan: &mut $crate::input::Loan<'l, '_, Self::Scalar>) -> bool {
                list.iter().all(|member| {
                    loan.input.polygon();
                    $crate::Operand::lend_rings(member, loan)
                })
            }
        }
    };
}
pub(crate) use unite_lists_of;

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for [T] {
    type Scalar = T::Scalar;

    fn write(&self, sink: &mut Sink<T::Scalar>) {
        let (rings, points) = T::survey(self);
        sink.expect(rings, points);
        sink.polygon();
        T::write_all(self, sink);
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, T::Scalar>) -> bool {
        loan.input.polygon();
        T::lend_all(self, loan)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element, const N: usize> Operand for [T; N] {
    type Scalar = T::Scalar;

    fn write(&self, sink: &mut Sink<T::Scalar>) {
        self[..].write(sink);
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, T::Scalar>) -> bool {
        self[..].lend_rings(loan)
    }
}

#[diagnostic::do_not_recommend]
impl<T: Element> Operand for Vec<T> {
    type Scalar = T::Scalar;

    fn write(&self, sink: &mut Sink<T::Scalar>) {
        self[..].write(sink);
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, T::Scalar>) -> bool {
        self[..].lend_rings(loan)
    }
}
