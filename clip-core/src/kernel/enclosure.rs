//! The point where two edges cross, in pairs of `f64`s and with a bound on the error.

use super::ball::{two_product, two_sum};
use super::shadow::{Shadow, UNDERFLOW};
use super::{Estimate, power_of_two};

/// A value of about 106 bits, whose second part is at most half a unit in the last place of the first.
type DoubleDouble = (f64, f64);

/// [`enclose`] for two edges of `f64`s, if neither is parallel to an axis and all is certain.
#[inline(never)]
pub(super) fn enclose_oblique([first, second]: [&Shadow; 2]) -> Option<[Estimate; 2]> {
    let is_oblique = |edge: &Shadow| (edge.bottom[0] != edge.top[0]) & (edge.bottom[1] != edge.top[1]);
    if !(is_oblique(first) & is_oblique(second)) {
        return None;
    }
    let [x, y] = enclose([lift(first.bottom), lift(first.top), lift(second.bottom), lift(second.top)]);
    Some([x.ok()?, y.ok()?])
}

/// Encloses the crossing of `ab` and `cd`, or gives a guess on an axis where it cannot [certify](Estimate::certified)
/// that.
#[inline(always)]
pub(super) fn enclose(ends: [[Estimate; 2]; 4]) -> [Result<Estimate, f64>; 2] {
    let exact = ends.as_flattened().iter().all(|value| value.is_exact());
    let certify =
        |[nearest, rest, error]: Approximation| Estimate::certified(nearest, rest, error).ok_or(nearest);
    let [x, y] = approximate(ends, exact);
    [certify(x), certify(y)]
}

/// Two `f64`s that add up to a coordinate, and how far off their sum may be.
type Approximation = [f64; 3];

/// The crossing of `ab` and `cd` as `a + t(b − a)`. `exact` says whether all four points are `f64`s.
///
/// Bounds are in units of u² = 2⁻¹⁰⁶. Overflow gives NaN, which certifies nothing.
#[inline(always)]
fn approximate([a, b, c, d]: [[Estimate; 2]; 4], exact: bool) -> [Approximation; 2] {
    let inputs = [a, b, c, d];
    let inputs = inputs.as_flattened();
    let step = |from: Estimate, to: Estimate| -> DoubleDouble {
        let (high, low) = two_sum(to.nearest(), -from.nearest());
        if exact { (high, low) } else { two_sum(high, low + (to.rest() - from.rest())) }
    };
    let vector = |from: [Estimate; 2], to: [Estimate; 2]| [step(from[0], to[0]), step(from[1], to[1])];
    let (ab, cd, ac) = (vector(a, b), vector(c, d), vector(a, c));

    // How far a step, or `a` itself, may be off, and what that does to a cross product.
    let (mut slip, mut inherited) = (0.0, UNDERFLOW);
    if !exact {
        slip = inputs.iter().map(|value| value.error() + value.nearest().abs() * power_of_two(-103)).sum();
        let lengths: f64 = [ab, cd, ac].as_flattened().iter().map(|step| step.0.abs()).sum();
        inherited += 2.0 * slip * (lengths + slip);
    }
    let ((above, above_error), (below, below_error)) = (cross(ac, cd), cross(ab, cd));

    // The true t is in [0, 1], so the quotient is off by at most both errors over the computed weight.
    // One Newton step comes within 32u² of that quotient.
    let inverse = 1.0 / below.0;
    let t = above.0 * inverse;
    let (product, carry) = two_product(t, below.0);
    let t_low = ((above.0 - product) - carry + above.1 - t * below.1) * inverse;
    let t_error = 2.0 * (above_error + below_error + 2.0 * inherited) * inverse.abs() + power_of_two(-99);

    let along = |start: Estimate, step: DoubleDouble| {
        let (product, carry) = two_product(t, step.0);
        let (high, low) = two_sum(start.nearest(), product);
        let low = low + (carry + t * step.1 + t_low * step.0);
        let (nearest, rest) = two_sum(high, if exact { low } else { low + start.rest() });
        let error = step.0.abs() * t_error + high.abs() * power_of_two(-103) + 2.0 * slip + UNDERFLOW;
        [nearest, rest, error]
    };
    [along(a[0], ab[0]), along(a[1], ab[1])]
}

/// A cross product and its error: the small terms are 4u of the products, and round to under 24u².
#[inline(always)]
fn cross([ax, ay]: [DoubleDouble; 2], [bx, by]: [DoubleDouble; 2]) -> (DoubleDouble, f64) {
    let ((left, left_carry), (right, right_carry)) = (two_product(ax.0, by.0), two_product(ay.0, bx.0));
    let (high, carry) = two_sum(left, -right);
    let mixed = (ax.0 * by.1 + ax.1 * by.0) - (ay.0 * bx.1 + ay.1 * bx.0);
    (
        two_sum(high, carry + (left_carry - right_carry) + mixed),
        (left.abs() + right.abs()) * power_of_two(-101),
    )
}

/// So many crossings fill the vectors of AVX2, or those of SSE2 and NEON twice.
pub(crate) const AT_ONCE: usize = 4;

/// One number of each of the crossings that are enclosed at once.
type Lanes = [f64; AT_ONCE];

/// Several pairs of edges of `f64`s.
pub(crate) type Pairs = [[[[f64; 2]; 2]; 2]; AT_ONCE];

/// The [`Approximation`]s of x and y for several crossings, and a one for each that [`enclose_oblique`] would give.
pub(super) struct Enclosures([[Lanes; 3]; 2], Lanes);

impl Enclosures {
    #[inline(always)]
    pub(super) fn get(&self, lane: usize) -> Option<[Estimate; 2]> {
        let estimate =
            |[nearest, rest, error]: &[Lanes; 3]| Estimate::trusted(nearest[lane], rest[lane], error[lane]);
        (self.1[lane] > 0.0).then(|| [estimate(&self.0[0]), estimate(&self.0[1])])
    }
}

/// [`enclose_oblique`] for several pairs of edges of `f64`s.
///
/// The compiler makes vector instructions of the loop. On x86, the program picks the widest when it runs. They round as
/// the plain ones do, so the bits are the same on every machine.
#[cfg_attr(target_arch = "x86_64", multiversion::multiversion(targets("x86_64+avx+avx2")))]
pub(super) fn enclose_at_once(pairs: &Pairs) -> Enclosures {
    let (mut all, mut certain) = ([[[0.0; AT_ONCE]; 3]; 2], [0.0; AT_ONCE]);
    for (lane, &[[a, b], [c, d]]) in pairs.iter().enumerate() {
        let [x, y] = approximate([lift(a), lift(b), lift(c), lift(d)], true);
        for part in 0..3 {
            (all[0][part][lane], all[1][part][lane]) = (x[part], y[part]);
        }
        let is_oblique = (a[0] != b[0]) & (a[1] != b[1]) & (c[0] != d[0]) & (c[1] != d[1]);
        let is_certain =
            is_oblique & Estimate::is_certain(x[0], x[1], x[2]) & Estimate::is_certain(y[0], y[1], y[2]);
        certain[lane] = if is_certain { 1.0 } else { 0.0 };
    }
    Enclosures(all, certain)
}

#[inline(always)]
fn lift([x, y]: [f64; 2]) -> [Estimate; 2] {
    [Estimate::exact(x), Estimate::exact(y)]
}
