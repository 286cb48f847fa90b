//! SVG as input, and curves as output.

use std::f64::consts::PI;

use serde_json::json;

use crate::support::Folder;

fn drawing(content: &str) -> String {
    let spaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    format!(r#"<svg {spaces} viewBox="-20 -20 40 40">{content}</svg>"#)
}

fn circles() -> Folder {
    Folder::new()
        .with("p.svg", drawing(r#"<circle r="1"/>"#))
        .with("q.svg", drawing(r#"<circle cx="1" r="1"/>"#))
}

#[test]
fn every_shape_and_path_command_has_its_area() {
    for (content, area) in [
        (r#"<rect x="1" width="4" height="10%"/>"#, 16.0),
        (r#"<rect width="4" height="3pt" rx="1"/>"#, 12.0 + PI),
        (r#"<ellipse rx="2" ry="1"/>"#, 2.0 * PI),
        (r#"<polygon points="0,0 4,0 4,4"/><polyline points="5 0 7 0 7 2"/>"#, 10.0),
        (r#"<path d="m1 1h2v2H1V1zl-1 0 0-1 1 0"/>"#, 5.0),
        (r#"<path d="M0 0Q1 3 2 0T4 0t2 0"/>"#, 6.0),
        (r#"<path d="M0 0C0 1 1 1 1 0s1-1 1 0"/>"#, 1.2),
        (r#"<path d="M-1 0A1 1 0 001 0a.5.5 0 00-2 0"/>"#, PI),
        (r#"<path transform="scale(1e6)" d="M0 0a1e-6 1e-6 0 0 0 2e-6 0"/>"#, PI / 2.0),
    ] {
        let found = Folder::new().with("c.svg", drawing(content)).area("union c.svg --flatness 1e-6");
        assert!((found - area).abs() < 2e-5, "{content}: {found}");
    }
}

#[test]
fn groups_copies_and_viewports_move_their_shapes() {
    for content in [
        r#"<g transform="translate(4 1)"><rect transform="rotate(90) scale(2)" width="1" height="1"/></g>"#,
        r##"<defs><rect id="r" width="2" height="2"/></defs><use xlink:href="#r" x="2" y="1"/>"##,
        r##"<symbol id="s" viewBox="0 0 1 1"><rect width="1" height="1"/></symbol><use href="#s" x="1" y="1" width="4" height="2"/>"##,
        r#"<rect x="2" y="1" width="2" height="2"/><circle r="9" display="none"/><circle r="9" fill="none"/>"#,
    ] {
        let run = Folder::new().with("c.svg", drawing(content)).run("union c.svg --to wkt");
        assert_eq!(run.text(), "MULTIPOLYGON (((2 1,4 1,4 3,2 3,2 1)))", "{content}");
    }
}

#[test]
fn the_fill_rule_comes_from_attributes_groups_and_styles() {
    for (before, attribute, area) in [
        ("<g>", "", 16.0),
        (r#"<g fill-rule="evenodd">"#, "", 12.0),
        ("<g>", r#"fill-rule="nonzero" style="fill-rule: evenodd""#, 12.0),
        ("<style>g > .frame { fill-rule: evenodd }</style><g>", r#"class="frame""#, 12.0),
    ] {
        let content = format!(r#"{before}<path {attribute} d="M0 0H4V4H0Z M1 1H3V3H1Z"/></g>"#);
        assert_eq!(Folder::new().with("c.svg", drawing(&content)).area("union c.svg"), area, "{content}");
    }
}

#[test]
fn what_is_not_honoured_is_named() {
    let content = r#"<text>Hi</text><rect width="1" height="1" stroke="red" clip-path="url(#c)"/>"#;
    Folder::new()
        .with("c.svg", drawing(content))
        .warned("union c.svg", "ignored 1 clip path, 1 stroke, 1 text element");
}

#[test]
fn a_lens_is_a_few_curves_and_stays_so_when_fed_in_again() {
    let folder = circles();
    folder.output("intersection p.svg q.svg -o lens.svg");
    let curves = |svg: &str| svg.split(" d=").nth(1).unwrap().matches(['C', 'Q', 'L']).count();
    assert_eq!(curves(&folder.read("lens.svg")), 8);
    assert_eq!(curves(&folder.output("intersection lens.svg q.svg")), 8);
    assert!((folder.area("union lens.svg") - (2.0 * PI / 3.0 - 0.75_f64.sqrt())).abs() < 1e-3);
}

#[test]
fn flatness_bounds_how_far_the_lines_stray() {
    let folder = circles();
    for flatness in [1e-2, 1e-7] {
        let lost = PI - folder.area(&format!("union p.svg --flatness {flatness}"));
        assert!(lost > 0.0 && lost < 2.0 * PI * flatness, "{flatness}: {lost}");
    }
}

#[test]
fn each_filled_shape_is_a_source_and_the_legend_is_not_read_back() {
    let folder = circles();
    assert_eq!(folder.column("faces p.svg q.svg --min-count 2", "sources"), json!([[0, 1]]));
    folder.output("faces p.svg q.svg -o venn.svg");
    assert_eq!(folder.features("faces venn.svg").len(), 3);
}

#[test]
fn drawings_work_with_polygons_and_with_the_other_commands() {
    let folder = circles().with("line.svg", drawing(r#"<line x1="-5" y1="1" x2="5" y2="1"/>"#));
    assert!((folder.area("intersection a.wkt p.svg") - PI / 4.0).abs() < 1e-3);
    assert_eq!(folder.output("locate p.svg 0.7 0.7"), "inside");
    assert_eq!(folder.output("clip-lines line.svg a.wkt --to wkt"), "MULTILINESTRING ((0 1,4 1))");
    folder.warned("union p.svg --epsilon 1e-9", "curves became lines");
}

#[test]
fn a_broken_drawing_is_refused_with_its_place() {
    for (content, cause) in [
        ("\n<path d=\"M0 0L1\"/>", "line 2, column 7: 'd' of <path> is broken"),
        (r#"<polygon points="0 0 1"/>"#, "'points' of <polygon>"),
        (r#"<circle r="-1"/>"#, "'r' of <circle> is negative"),
        (r#"<circle r="1e300" transform="scale(1e300)"/>"#, "not finite"),
        (r##"<g id="g"><use href="#g"/></g>"##, "nested more than"),
        ("<g>", "not well-formed"),
    ] {
        Folder::new().with("c.svg", drawing(content)).refuses("union c.svg", 1, cause);
    }
}

#[test]
fn a_pile_of_circles_is_not_paid_for_by_its_crossings() {
    let circle = |at: u32| format!(r#"<circle cx="{}" cy="{}" r="9"/>"#, at % 20, at / 20);
    let folder = Folder::new().with("pile.svg", drawing(&(0..400).map(circle).collect::<String>()));
    // The circles cross over 100,000 times. With an epsilon they are flattened before the union.
    for option in ["", "--epsilon 1e-9"] {
        let area = folder.area(&format!("union pile.svg --max-crossings 30000 {option}"));
        assert!((area - (19.0 * 19.0 + 4.0 * 19.0 * 9.0 + 81.0 * PI)).abs() < 1.0, "{option}: {area}");
    }
}

#[test]
fn lines_of_a_drawing_name_their_features() {
    let svg = r#"<svg><path d="M9 9H12"/><path id="road" d="M-1 2H9"/></svg>"#;
    let features = Folder::new().with("c.svg", svg).features("clip-lines c.svg a.wkt");
    let expected = serde_json::json!({"sources": [1], "source_properties": [{"id": "road"}], "line": 1});
    assert_eq!((features.len(), &features[0]["properties"]), (1, &expected));
}

#[test]
fn drawings_in_different_units_meet_at_their_true_sizes() {
    let page = |size: &str, view: u32| {
        format!(
            r#"<svg width="{size}" height="{size}" viewBox="0 0 {view} {view}"><rect width="10" height="10"/></svg>"#
        )
    };
    let folder = Folder::new().with("mm.svg", page("100mm", 100)).with("cm.svg", page("10cm", 10));
    assert!((folder.area("difference cm.svg mm.svg") - 99.0).abs() < 1e-9);
    assert!(folder.output("union mm.svg cm.svg").contains(r#"width="100mm""#));
}

#[test]
fn each_warning_about_a_drawing_names_a_flag_that_helps() {
    let white = r#"<rect x="-20" y="-20" width="40" height="40" fill="white"/><rect width="2" height="2"/>"#;
    let line = r#"<rect width="2" height="2" fill="none" stroke="red"/>"#;
    let bar = r#"<path d="M0 0h2" fill="none" stroke="red" stroke-width="2"/>"#;
    for (content, flag) in [(white, "--no-background"), (line, "--outlines"), (bar, "--strokes")] {
        let folder = Folder::new().with("c.svg", drawing(content));
        folder.warned("union c.svg", flag);
        assert_eq!(folder.area(&format!("union c.svg {flag}")), 4.0);
    }
}

#[test]
fn dissolving_by_fill_keeps_colours_and_curves() {
    let content =
        r##"<circle r="1" fill="red"/><circle cx="5" r="1" fill="blue"/><circle cx="1" r="1" fill="#f00"/>"##;
    let folder = Folder::new().with("c.svg", drawing(content));
    folder.warned("union c.svg", "dissolve --by fill");
    let svg = folder.output("dissolve c.svg --by fill");
    let document = roxmltree::Document::parse(&svg).unwrap();
    let paths: Vec<_> = document.descendants().filter(|node| node.has_tag_name("path")).collect();
    assert_eq!(Vec::from_iter(paths.iter().filter_map(|path| path.attribute("fill"))), ["red", "blue"]);
    assert!(paths.iter().all(|path| path.attribute("d").unwrap().contains('C')));
}
