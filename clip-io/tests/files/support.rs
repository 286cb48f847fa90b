//! Short ways from text to a layer, and from an output to text.

use clip_io::{FileNumber, Format, Layer, Output, Reader, Role};

/// Two squares of area 16 that share 4, with names.
pub(crate) const LAND: &str = "name;wkt
wood;POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))
marsh;POLYGON ((2 2, 6 2, 6 6, 2 6, 2 2))";

#[track_caller]
pub(crate) fn layer(role: Role, bytes: impl Into<Vec<u8>>) -> Layer {
    Reader::new().with_role(role).read_bytes("land", bytes).unwrap()
}

#[track_caller]
pub(crate) fn text<N: FileNumber>(output: &Output<'_, N>, format: Format) -> String {
    let mut bytes = Vec::new();
    output.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The area of the layer's first shape.
pub(crate) fn area(layer: &Layer) -> f64 {
    polysweep::repair(&layer.shapes()[0]).unwrap().area()
}
