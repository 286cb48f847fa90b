//! What an output says about the layers that it was made from.

use crate::crs::Crs;
use crate::drawing::Page;
use crate::layer::{Feature, Layer};

/// The layers' features are the *sources*, numbered from 0 across the layers.
#[derive(Clone, Debug, Default)]
pub(super) struct Legend<'a> {
    /// The first coordinate system that a layer names.
    pub(super) crs: Option<&'a Crs>,
    /// The page of the first layer that is a drawing.
    pub(super) page: Option<&'a Page>,
    /// Each layer's name, and the number of its first source.
    pub(super) files: Vec<(&'a str, usize)>,
    /// The properties of each source, as JSON.
    pub(super) properties: Vec<Option<&'a str>>,
    pub(super) source_of_line: Vec<usize>,
}

impl<'a> Legend<'a> {
    pub(super) fn add<N>(&mut self, layer: &'a Layer<N>) {
        let first = self.properties.len();
        self.crs = self.crs.or(layer.crs());
        self.page = self.page.or(layer.page.as_ref());
        self.files.push((layer.name(), first));
        self.properties.extend(layer.features().map(Feature::properties_json));
        self.source_of_line.extend(layer.feature_of_line.iter().map(|feature| first + feature));
    }

    pub(super) fn properties_of(&self, source: usize) -> Option<&'a str> {
        *self.properties.get(source)?
    }
}
