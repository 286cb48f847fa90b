//! The colours of a drawing, as far as an output keeps them.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::layer::Layer;
use crate::warning::{Warning, WarningKind};

/// The columns of a drawing's table that say how a feature is painted.
pub(crate) mod column {
    pub(crate) const FILL: &str = "fill";
    pub(crate) const OPACITY: &str = "opacity";
    pub(crate) const STROKE: &str = "stroke";
    pub(crate) const STROKE_WIDTH: &str = "stroke_width";
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Ink {
    /// The same for every spelling of a colour: `#rrggbb`, or `url(#id) #rrggbb` for a gradient and its mean.
    pub(crate) name: Arc<str>,
    /// One colour, for SVG: as the drawing spelled it, if that was a word or in hex.
    pub(crate) spelling: Arc<str>,
    pub(crate) opacity: f64,
}

impl Ink {
    pub(crate) fn named(name: &str) -> Self {
        let name: Arc<str> = name.into();
        Self { spelling: name.clone(), name, opacity: 1.0 }
    }

    pub(crate) fn black() -> Self {
        Self { spelling: "black".into(), ..Self::named("#000000") }
    }

    pub(crate) fn faded(self, opacity: f64) -> Self {
        Self { opacity: self.opacity * opacity, ..self }
    }
}

/// How a region is painted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Look {
    pub(crate) fill: Option<Ink>,
    /// With its width. Only outlines have one.
    pub(crate) stroke: Option<(Ink, f64)>,
}

impl Look {
    /// The fill, or else the stroke.
    pub(crate) fn main_ink(&self) -> Option<&Ink> {
        self.fill.as_ref().or(self.stroke.as_ref().map(|stroke| &stroke.0))
    }
}

/// The warning to give when the shapes of these layers become one region in SVG, if that loses colours. The region
/// is painted like the first shape.
///
/// Leave out the layers that only take away, as the later ones of a difference or an intersection do.
pub fn merged_colors<'a, N: 'a>(layers: impl IntoIterator<Item = &'a Layer<N>>) -> Option<Warning> {
    let pages: Vec<_> = layers.into_iter().filter_map(|layer| layer.page.as_ref()).collect();
    let names: BTreeSet<_> = pages.iter().flat_map(|page| page.spellings.keys()).collect();
    let kept = pages.first()?.look.main_ink().map_or("black", |ink| &ink.spelling);
    let (kind, text) = match names.len() {
        2.. => (WarningKind::MergedColors, format!("{} colours are merged into {kept}", names.len())),
        _ if names.first()?.starts_with("url(") => {
            (WarningKind::Changed, format!("a gradient or pattern is written as {kept}"))
        }
        _ => return None,
    };
    Some(Warning { kind, text })
}
