//! Fill rules, and the parts of the input that each have one.
//!
//! A *part* is a set of rings with one winding number and one fill rule: a polygon, or all rings of a pooled shape.

/// Which winding numbers are inside. A counter-clockwise ring, with y up, winds +1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum FillRule {
    /// Odd numbers, so the direction of a ring does not matter.
    #[default]
    EvenOdd,
    /// Numbers above zero.
    Positive,
    /// Numbers below zero.
    Negative,
    /// All numbers but zero.
    NonZero,
}

impl FillRule {
    /// Whether a point with this winding number is inside.
    #[inline]
    pub fn fills(self, winding: i32) -> bool {
        let part = Part::new(0, self);
        part.fills(part.reduce(winding))
    }
}

/// A part's number, with its fill rule in the two lowest bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Part(pub(crate) u32);

const EVEN_ODD: u32 = 0;
const POSITIVE: u32 = 1;
const NEGATIVE: u32 = 2;
const NON_ZERO: u32 = 3;

impl Part {
    #[inline]
    pub(crate) fn new(number: usize, rule: FillRule) -> Self {
        let rule = match rule {
            FillRule::EvenOdd => EVEN_ODD,
            FillRule::Positive => POSITIVE,
            FillRule::Negative => NEGATIVE,
            FillRule::NonZero => NON_ZERO,
        };
        Self((number as u32) << 2 | rule)
    }

    #[inline(always)]
    pub(crate) fn number(self) -> usize {
        (self.0 >> 2) as usize
    }

    pub(crate) fn rule(self) -> FillRule {
        [FillRule::EvenOdd, FillRule::Positive, FillRule::Negative, FillRule::NonZero][self.0 as usize & 3]
    }

    /// Under even-odd only the parity is kept, so that a part which does not cover is absent.
    #[inline(always)]
    pub(crate) fn reduce(self, winding: i32) -> i32 {
        winding & if self.0 & 3 == EVEN_ODD { 1 } else { -1 }
    }

    #[inline(always)]
    pub(crate) fn fills(self, winding: i32) -> bool {
        // One bit for each rule and sign.
        const FILLING: u32 =
            1 << EVEN_ODD | 1 << POSITIVE | 1 << NON_ZERO | (1 << NEGATIVE | 1 << NON_ZERO) << 4;
        (winding != 0) & (FILLING >> (self.0 & 3 | u32::from(winding < 0) << 2) & 1 == 1)
    }
}
