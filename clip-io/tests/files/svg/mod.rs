//! Drawings and pictures.

mod curves;
mod hostile;
mod maps;
mod pages;
mod paint;
mod pictures;

use clip_io::{Format, Layer, Output, Reader, Role, WarningKind};
use kurbo::Shape as _;
use polysweep::curves::Region;

/// A drawing on a page of 100 by 100 pixels, in which `<R` stands for a square of 10.
fn drawing(content: &str) -> String {
    on_page(r#"viewBox="0 0 100 100" width="100" height="100""#, content)
}

fn on_page(page: &str, content: &str) -> String {
    let content = content.replace("<R", r#"<rect width="10" height="10""#);
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {page}>{content}</svg>"#)
}

fn reader() -> Reader {
    Reader::new().with_role(Role::Operand).with_curves_kept(true)
}

#[track_caller]
fn read(reader: &Reader, text: &str) -> Layer {
    reader.read_bytes("a.svg", text).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn region(layer: &Layer) -> Region {
    polysweep::curves::repair(&layer.curved_shapes(None)[0]).unwrap()
}

/// The box and the area of a layer's first shape, to one decimal.
fn extent(layer: &Layer) -> [f64; 5] {
    let region = region(layer);
    let bounds = region.to_path().bounding_box();
    [bounds.x0, bounds.y0, bounds.x1, bounds.y1, region.area()].map(|value| (value * 10.0).round() / 10.0)
}

/// The picture of a layer's first shape.
fn written(layer: &Layer) -> String {
    crate::support::text(&Output::curved_region(&region(layer)).with_layers([layer]), Format::Svg)
}

fn warnings(layer: &Layer) -> Vec<(WarningKind, String)> {
    layer.warnings().iter().map(|warning| (warning.kind(), warning.to_string())).collect()
}

/// An attribute of each element of this name, or its text if `attribute` is empty.
fn found(svg: &str, element: &str, attribute: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let elements = document.descendants().filter(|node| node.has_tag_name(element));
    let values = elements
        .filter_map(|node| if attribute.is_empty() { node.text() } else { node.attribute(attribute) });
    values.map(String::from).collect()
}
