//! What a drawing has besides its features: figures with curves, inks, and a page of some size.

mod figure;
mod ink;
mod page;

pub(crate) use self::figure::{DrawnShape, FigureStep};
pub(crate) use self::ink::{Ink, Look, column};
pub(crate) use self::page::{BLANK_PAGE, Page, pixels_in};

/// The class of the background and the legend in SVG. They are not part of a result, and are not read back.
pub(crate) const FURNITURE: &str = "polysweep-legend";

/// The attribute in which a page that had to grow to the left or upwards keeps its first corner.
pub(crate) const CORNER: &str = "data-polysweep-corner";

#[cfg(doctest)]
#[doc = include_str!("../../../docs/drawings.md")]
struct DrawingsManual;
