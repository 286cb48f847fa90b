//! What a drawing covers is what a viewer paints. The cases are in `pictures.txt`.

use clip_io::WarningKind;

use super::{drawing, extent, on_page, read, reader, warnings};

/// Each case's topic, its box and area, and its content.
pub(super) fn cases() -> impl Iterator<Item = (&'static str, [f64; 5], &'static str)> {
    include_str!("pictures.txt").split("\n# ").skip(1).flat_map(|section| {
        let (topic, lines) = section.split_once('\n').unwrap();
        lines.lines().map(move |line| {
            let (expected, content) = line.split_once(" | ").unwrap();
            let expected = expected.replace("none", "0 0 0 0 0").replace("square", "0 0 10 10 100");
            let numbers: Vec<f64> = expected.split(' ').map(|number| number.parse().unwrap()).collect();
            (topic.trim(), numbers.try_into().unwrap(), content)
        })
    })
}

#[track_caller]
fn check(topic: &str) {
    let cases: Vec<_> = cases().filter(|case| case.0 == topic).collect();
    let wrong = cases.iter().filter_map(|&(_, expected, content)| {
        let found = extent(&read(&reader().with_strokes(true), &drawing(content)));
        (found != expected).then(|| format!("{found:?}, not {expected:?}: {content}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(!cases.is_empty() && wrong.is_empty(), "{wrong}");
}

#[test]
fn what_is_invisible_covers_nothing() {
    check("invisible");
}

#[test]
fn lengths_take_every_unit() {
    check("units");
}

#[test]
fn selectors_choose_their_elements() {
    check("selectors");
}

#[test]
fn the_strongest_valid_declaration_wins() {
    check("cascade");
}

#[test]
fn custom_properties_are_inherited_and_substituted() {
    check("variables");
}

#[test]
fn css_transforms_turn_about_their_origin_in_their_box() {
    check("transforms");
}

#[test]
fn geometry_properties_override_attributes() {
    check("geometry");
}

#[test]
fn a_stroke_is_the_region_that_it_paints() {
    check("strokes");
}

#[test]
fn numbers_in_css_keep_all_their_digits() {
    let layer = read(&reader().with_curves_kept(false), &drawing(r#"<R style="x:16777217.125px"/>"#));
    assert!(layer.shapes()[0].polygons().flatten().flatten().any(|point| point[0] == 16_777_217.125));
}

#[test]
fn the_outermost_element_is_transformed_on_the_page() {
    let page =
        r#"viewBox="0 0 50 50" width="100" height="100" style="transform:scaleY(-1) translateX(10px)""#;
    assert_eq!(extent(&read(&reader(), &on_page(page, "<R/>"))), [5.0, 40.0, 15.0, 50.0, 100.0]);
}

#[test]
fn what_is_not_honoured_is_named() {
    for (content, named) in [
        (r#"<text style="transform:translateX(3px)">a</text><text opacity="0">b</text>"#, "1 text element"),
        ("<style>@import 'a.css';@container (width>1px){}</style>", "1 @container rule, 1 @import rule"),
        ("<style>@media (min-width:9px){}a:bogus{}</style>", "1 @media rule, 1 unreadable CSS selector"),
        (
            r#"<R style="transform:rotateX(9deg);fill:12"/>"#,
            "1 unreadable 'fill' value, 1 unreadable 'transform' value",
        ),
        (r#"<R style="animation:a 1s"><set/></rect><script>a</script>"#, "2 animations, 1 script"),
        (r#"<R fill="url(other.svg#g)"/><R x="1ex"/>"#, "1 font metric, 1 missing paint server"),
        (
            r#"<pattern id="p" width="1" height="1"><R/></pattern><R fill="url(#p)" x="1lh"/>"#,
            "1 font metric, 1 pattern tile",
        ),
        (r#"<R style="content-visibility:hidden"/>"#, "1 'content-visibility' declaration"),
        (r#"<R style="clip-path:circle(5px);x:inherit"/>"#, "1 clip path, 1 inherited 'x' value"),
    ] {
        let layer = read(&reader(), &drawing(&format!("<R/>{content}")));
        assert_eq!(warnings(&layer), [(WarningKind::LeftOut, format!("ignored {named}"))]);
    }
}

#[test]
fn what_editors_write_gets_no_warning() {
    let style = "fill:#ff0000;fill-opacity:1;fill-rule:evenodd;stroke:none;stroke-width:0.26px;stroke-dasharray:none;\
        marker:none;display:inline;overflow:visible;font-size:medium;font-family:'A B';-inkscape-stroke:none;\
        color:#000;enable-background:accumulate;paint-order:markers fill stroke;vector-effect:none;";
    let layer = read(&reader().with_strokes(true), &drawing(&format!(r#"<script/><R style="{style}"/>"#)));
    assert_eq!(warnings(&layer), []);
}
