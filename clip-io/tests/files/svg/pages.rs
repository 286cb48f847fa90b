//! Units and sizes, on the way in and out.

use clip_io::{Format, Layer, Output, WarningKind, align_drawings};

use super::{extent, found, on_page, read, reader, warnings, written};
use crate::support::{area, text};

const MILLIMETRES: &str = r#"width="100mm" height="100mm" viewBox="0 0 100 100""#;
const STRETCHED: &str = r#"width="200mm" height="100mm" viewBox="0 0 100 100" preserveAspectRatio="none""#;

fn aligned(first: &str, second: &str) -> Layer {
    let mut layers = [first, second].map(|text| read(&reader(), text));
    align_drawings(&mut layers).unwrap();
    // A second time changes nothing.
    align_drawings(&mut layers).unwrap();
    layers[1].clone()
}

fn root(svg: &str) -> [String; 4] {
    ["viewBox", "width", "height", "preserveAspectRatio"].map(|name| found(svg, "svg", name).concat())
}

#[test]
fn a_page_that_holds_the_result_is_kept() {
    let svg = written(&read(&reader(), &on_page(STRETCHED, "<R/>")));
    assert_eq!(root(&svg), ["0.0 0.0 100.0 100.0", "200mm", "100mm", "none"]);
}

#[test]
fn a_page_that_grows_keeps_its_unit() {
    let svg = written(&read(&reader(), &on_page(MILLIMETRES, r#"<rect x="34" width="76" height="9"/>"#)));
    assert_eq!(root(&svg), ["0.0 0.0 112.0 100.0", "112mm", "100mm", ""]);
    let svg = written(&read(&reader(), &on_page(STRETCHED, r#"<rect x="34" width="76" height="9"/>"#)));
    assert_eq!(root(&svg), ["0.0 0.0 112.0 100.0", "224mm", "100mm", "none"]);
    let page = r#"style="width:2in;height:1in" viewBox="0 0 40 40""#;
    let svg = written(&read(&reader(), &on_page(page, r#"<rect width="76" height="9"/>"#)));
    assert_eq!(root(&svg), ["-20.0 0.0 98.0 40.0", "2.45in", "1in", ""]);
}

#[test]
fn a_legend_does_not_change_the_unit() {
    let layer = read(&reader(), &on_page(MILLIMETRES, "<R/>"));
    let faces = polysweep::curves::faces(layer.curved_shapes(None)).unwrap();
    let svg = text(&Output::curved_faces(&faces).with_layers([&layer]), Format::Svg);
    assert_eq!(root(&svg), ["0.0 0.0 123.75 100.0", "123.75mm", "100mm", ""]);
}

#[test]
fn a_page_of_no_size_is_given_none() {
    let svg = written(&read(&reader(), &on_page(r#"viewBox="0 0 5 5""#, "<R/>")));
    assert_eq!(root(&svg)[1..], ["", "", ""]);
}

#[test]
fn later_drawings_come_into_the_units_of_the_first() {
    for (page, expected) in [
        (r#"width="100mm" height="100mm" viewBox="0 0 283.465 283.465""#, [0.0, 0.0, 3.5, 3.5, 12.4]),
        (r#"width="10cm" viewBox="0 0 50 50""#, [0.0, 0.0, 20.0, 20.0, 400.0]),
        (r#"width="1in" height="72pt" viewBox="0 0 10 10""#, [0.0, 0.0, 25.4, 25.4, 645.2]),
        ("", [0.0, 0.0, 2.6, 2.6, 7.0]),
        (STRETCHED, [0.0, 0.0, 20.0, 10.0, 200.0]),
        // The pages' corners meet, and the view is in the middle of a page that is too wide.
        (r#"width="40mm" height="40mm" viewBox="-5 -10 20 20""#, [10.0, 20.0, 30.0, 40.0, 400.0]),
        (r#"width="60mm" height="20mm" viewBox="0 0 10 10""#, [20.0, 0.0, 40.0, 20.0, 400.0]),
        // In the same unit, a view is only a crop.
        (r#"width="20.00001mm" height="20.00001mm" viewBox="-5 -10 20 20""#, [0.0, 0.0, 10.0, 10.0, 100.0]),
    ] {
        let layer = aligned(&on_page(MILLIMETRES, ""), &on_page(page, "<R/>"));
        assert_eq!((extent(&layer), warnings(&layer)), (expected, vec![]), "{page}");
    }
}

#[test]
fn a_result_that_is_fed_back_lies_where_its_input_did() {
    let grown = written(&read(&reader(), &on_page(MILLIMETRES, r#"<R x="-30" y="-40"/>"#)));
    let again = written(&read(&reader(), &grown));
    let layer = aligned(&again, &on_page(r#"width="10cm" viewBox="0 0 50 50""#, "<R/>"));
    assert_eq!(extent(&layer), [0.0, 0.0, 20.0, 20.0, 400.0]);
}

#[test]
fn a_drawing_of_no_size_stays_with_a_warning() {
    let layer = aligned(&on_page(MILLIMETRES, ""), &on_page(r#"width="100%" viewBox="0 0 9 9""#, "<R/>"));
    assert_eq!(extent(&layer)[4], 100.0);
    assert!(matches!(warnings(&layer)[..], [(WarningKind::GuessedUnits, _)]));
}

#[test]
fn flattened_drawings_are_aligned_too() {
    let pages = [MILLIMETRES, STRETCHED];
    let mut layers = pages.map(|page| read(&reader().with_curves_kept(false), &on_page(page, "<R/>")));
    align_drawings(&mut layers).unwrap();
    assert_eq!(layers.each_ref().map(area), [100.0, 200.0]);
}

#[test]
fn a_coordinate_that_overflows_in_the_first_units_is_an_error() {
    let pages = [r#"width="1" viewBox="0 0 1e200 1e200""#, r#"width="1e200" viewBox="0 0 1 1""#];
    let mut layers = pages.map(|page| read(&reader(), &on_page(page, "<R/>")));
    assert!(align_drawings(&mut layers).unwrap_err().to_string().contains("not finite"));
}
