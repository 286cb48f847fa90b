//! Colours, backgrounds, outlines, and a drawing's table.

use clip_io::{Format, Layer, Output, Role, WarningKind, merged_colors};
use polysweep::{FillRule, curves};

use super::{drawing, extent, found, read, reader, warnings, written};
use crate::support::text;

const HAIRLINE: &str = r#"<g fill="none" stroke="red" stroke-width="0.01">"#;

fn column(layer: &Layer, name: &str) -> Vec<String> {
    let (table, column) = (layer.table(), layer.table().column_named(name).unwrap());
    (0..table.len()).map(|row| table.value(row, column).to_string()).collect()
}

#[test]
fn a_background_is_named_and_can_be_dropped() {
    for background in [
        r##"<rect width="100" height="100" fill="#fff"/>"##,
        r#"<rect width="100%" height="100%" rx="5" fill="navy"/>"#,
        r#"<path d="M-1 -1H101V101H-1" fill="white" stroke="red"/>"#,
        r#"<rect width="40" height="40" fill="white"/>"#,
    ] {
        let text = drawing(&format!("{background}<R/>"));
        assert_eq!(warnings(&read(&reader(), &text))[0].0, WarningKind::Background, "{background}");
        let layer = read(&reader().with_background_dropped(true), &text);
        assert_eq!((extent(&layer)[4], warnings(&layer)), (100.0, vec![]), "{background}");
    }
}

#[test]
fn a_plate_is_no_background() {
    for content in [
        r#"<rect width="100" height="100"/>"#,
        r#"<rect width="40" height="40" fill="red"/><R/>"#,
        r#"<circle cx="50" cy="50" r="50" fill="white"/><R/>"#,
        r#"<path d="M0 0H100V100H0Z M1 1V9H9V1Z"/><R/>"#,
    ] {
        assert_eq!(warnings(&read(&reader(), &drawing(content))), [], "{content}");
    }
}

#[test]
fn hairlines_are_regions_on_request_and_keep_their_stroke() {
    let text = drawing(&format!(r#"{HAIRLINE}<R transform="scale(2)"/></g>"#));
    let kinds: Vec<_> = warnings(&read(&reader(), &text)).into_iter().map(|warning| warning.0).collect();
    assert_eq!(kinds, [WarningKind::Strokes, WarningKind::Unfilled]);
    let layer = read(&reader().with_outlines(true), &text);
    assert_eq!((extent(&layer)[4], warnings(&layer)), (400.0, vec![]));
    let svg = written(&layer);
    assert!(svg.contains(r#"fill="none" stroke="red" stroke-width="0.02""#), "{svg}");
    assert_eq!(written(&read(&reader().with_outlines(true), &svg)), svg);
}

#[test]
fn only_closed_outlines_that_show_are_regions() {
    let shapes =
        r#"<path d="M0 0h10v10h-10v-9.9999 M20 0h9v9"/><R x="40" stroke="none"/><R x="60" opacity="0"/>"#;
    let layer = read(&reader().with_outlines(true), &drawing(&format!("{HAIRLINE}{shapes}</g>")));
    assert_eq!(extent(&layer), [0.0, 0.0, 10.0, 10.0, 100.0]);
    assert_eq!(warnings(&layer)[0].1, "ignored 1 open outline, 1 unpainted outline");
}

#[test]
fn an_outline_within_another_is_a_hole_under_the_even_odd_rule() {
    let text = drawing(&format!(r#"{HAIRLINE}<R transform="scale(3)"/><R x="5" y="5"/></g>"#));
    assert_eq!(extent(&read(&reader().with_outlines(true).with_fill(FillRule::EvenOdd), &text))[4], 800.0);
}

#[test]
fn a_stroke_is_as_fine_as_is_asked_and_each_copy_has_its_own_width() {
    let ring = r##"<defs><circle id="c" r="20"/></defs><g fill="none" stroke="red">
        <use href="#c" stroke-width="2"/><use href="#c" x="50" stroke-width="2"/><use href="#c" y="50" stroke-width="4"/></g>"##;
    let layer = read(&reader().with_strokes(true).with_stroke_flatness(1e-5), &drawing(ring));
    let area = super::region(&layer).area();
    assert!((area - 320.0 * std::f64::consts::PI).abs() < 1e-3, "{area}");
}

#[test]
fn merging_colours_gets_a_warning() {
    let warning = |contents: [&str; 2]| {
        merged_colors(&contents.map(|content| read(&reader(), &drawing(content))))
            .map(|found| found.to_string())
    };
    assert_eq!(
        warning([r#"<R fill="red"/>"#, r#"<R fill="blue"/>"#]).unwrap(),
        "2 colours are merged into red"
    );
    assert_eq!(warning([r#"<R fill="red"/><path d="M0 0L9 9"/>"#, r##"<R fill="#F00"/>"##]), None);
}

#[test]
fn a_colour_has_one_spelling_in_the_table() {
    let spellings =
        ["RED", "#f00", "rgb(100%,0%,0%)", "hsl(1turn 100% 50%)", "#ff000080", "currentColor", "url(#one)"];
    let shapes: String = spellings.iter().map(|fill| format!(r#"<R fill="{fill}" color="red"/>"#)).collect();
    let swatch = r#"<linearGradient id="one"><stop stop-color="red"/></linearGradient>"#;
    let layer = read(&reader().with_role(Role::Features), &drawing(&format!("{swatch}{shapes}")));
    assert_eq!(column(&layer, "fill"), ["#ff0000"; 7]);
}

#[test]
fn features_have_rows_and_are_written_in_their_own_paint() {
    let content = r#"<linearGradient id="g"><stop/><stop stop-color="lime"/></linearGradient>
        <g id="top" opacity="0.5"><circle id="a" class="b c" r="5" fill="red" stroke="blue"/></g><R fill="url(#g)"/>"#;
    let layer = read(&reader().with_role(Role::Features).with_strokes(true), &drawing(content));
    assert_eq!(column(&layer, "fill"), ["#ff0000", "#0000ff", "url(#g) #008000"]);
    assert_eq!(column(&layer, "opacity"), ["0.5", "0.5", "1.0"]);
    assert_eq!(["id", "class", "group"].map(|name| column(&layer, name).remove(0)), ["a", "b c", "top"]);

    let regions: Vec<_> =
        layer.curved_shapes(None).iter().map(|shape| curves::repair(shape).unwrap()).collect();
    let svg = text(&Output::curved_features(layer.table(), &regions).with_layers([&layer]), Format::Svg);
    assert_eq!(found(&svg, "path", "fill"), ["red", "blue", "#008000"]);
    assert_eq!(found(&svg, "path", "fill-opacity"), ["0.5", "0.5"]);
    assert!(found(&svg, "path", "d")[0].starts_with("M5 0C"), "{svg}");
    assert!(Output::curved_features(layer.table(), &regions[1..]).write(Format::Svg, Vec::new()).is_err());
}

#[test]
fn flattened_outlines_are_written_in_their_own_strokes() {
    let reader = reader().with_role(Role::Features).with_curves_kept(false).with_outlines(true);
    let layer = read(&reader, &drawing(&format!(r#"{HAIRLINE}<R/><R x="20" stroke="blue"/></g>"#)));
    let svg = text(&Output::layer(&layer), Format::Svg);
    assert_eq!(found(&svg, "path", "stroke"), ["red", "blue"]);
    assert_eq!(found(&svg, "path", "fill"), ["none"; 2]);
    assert_eq!(found(&svg, "path", "d")[0], "M0 0L10 0L10 10L0 10Z");
}
