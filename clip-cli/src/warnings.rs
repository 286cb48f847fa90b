//! Words what there is to say about the files, with the flag that would help.

use clip_io::{Crs, Layer, Warning, WarningKind};

use crate::failure::Failure;
use crate::operands::has_paths;
use crate::task::{LayerTask, Task};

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

/// A line for each layer whose lines and points the task has no use for. An overlay that would be left with nothing
/// of its first layer is refused.
pub(crate) fn of_unused_paths<N>(task: &Task, layers: &[Layer<N>]) -> Result<Vec<String>, Failure> {
    let Task::Layers(kind) = task else { return Ok(Vec::new()) };
    let first = &layers[0];
    let has_polygons = first.shapes().iter().any(|shape| shape.vertex_count() > 0);
    if matches!(kind, LayerTask::Overlay { .. }) && !task.takes_paths() && has_paths(first) && !has_polygons {
        let modes = "intersection, identity or difference";
        return Err(Failure::Usage(format!(
            "{}: holds lines or points, which need --how {modes}",
            first.name()
        )));
    }
    let unused = layers.iter().skip(task.takes_paths().into()).filter(|layer| has_paths(layer));
    let line = |layer: &Layer<N>| {
        let kinds = [(layer.points().len(), "point"), (layer.lines().len(), "line")].into_iter();
        let skipped: Vec<_> =
            kinds.filter(|kind| kind.0 > 0).map(|(count, noun)| counted(count, noun)).collect();
        format!("{}: skipped {}; only polygons are used", layer.name(), skipped.join(" and "))
    };
    Ok(unused.map(line).collect())
}

/// "1 point", "2 points".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
