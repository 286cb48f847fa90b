//! Words what there is to say about the files, with the flag that would help.

use clip_io::{Crs, Layer, Warning, WarningKind};

pub(crate) fn worded(file: &str, warning: &Warning) -> String {
    let advice = match warning.kind() {
        WarningKind::GuessedEncoding => "; --encoding names another encoding",
        _ => "",
    };
    format!("{file}: {warning}{advice}")
}

/// Each layer's own warnings, and then one for each coordinate system that differs from the first.
pub(crate) fn of_layers<N>(layers: &[Layer<N>]) -> Vec<String> {
    let own =
        layers.iter().flat_map(|layer| layer.warnings().iter().map(|warning| worded(layer.name(), warning)));
    let mut lines: Vec<_> = own.collect();
    let mut systems = layers.iter().filter_map(|layer| Some((layer, layer.crs().or(layer.implied_crs())?)));
    if let Some((first_layer, first)) = systems.next() {
        let (first_name, first_words) = (first_layer.name(), described(first_layer, first));
        lines.extend(systems.filter(|(_, crs)| !crs.is_same(first)).map(|(layer, crs)| {
            let (name, words) = (layer.name(), described(layer, crs));
            format!("{name}: its coordinate system, {words}, differs from {first_words} of {first_name}; nothing is reprojected")
        }));
    }
    lines
}

fn described<N>(layer: &Layer<N>, crs: &Crs) -> String {
    match layer.crs() {
        Some(_) => crs.to_string(),
        None => format!("{crs} (GeoJSON with no \"crs\" is WGS 84)"),
    }
}
