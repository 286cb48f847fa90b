//! Curves, kept or flattened.

use std::f64::consts::PI;

use clip_io::{ErrorKind, Flattener, Format, Layer, Output, Reader, Role};
use polysweep::{Monitor, curves};

use crate::support::{area, layer, text};

const DISC: &str = r#"<svg><circle r="1"/></svg>"#;

fn kept(role: Role) -> [Layer; 1] {
    [Reader::new().with_role(role).with_curves_kept(true).read_bytes("disc.svg", DISC).unwrap()]
}

#[test]
fn a_drawing_is_flattened_as_it_is_read() {
    assert!((area(&layer(Role::Sources, DISC)) - PI).abs() < 1e-3);
    assert!(layer(Role::Lines, DISC).features().next().unwrap().lines()[0].len() > 100);
}

#[test]
fn kept_curves_are_written_to_svg_and_to_nothing_else() {
    let region = curves::repair(&kept(Role::Operand)[0].curved_shapes(None)[0]).unwrap();
    let output = Output::curved_region(&region);
    let svg = text(&output, Format::Svg);
    assert!(svg.contains('C') && (area(&layer(Role::Operand, svg)) - PI).abs() < 1e-3);
    assert!(output.write(Format::Wkt, std::io::sink()).is_err());
}

#[test]
fn flattening_twice_changes_nothing() {
    let mut layers = kept(Role::Lines);
    assert!(Flattener::new().flatten(&mut layers).unwrap());
    assert!(!Flattener::new().flatten(&mut layers).unwrap());
    assert_eq!(layers[0].lines(), layer(Role::Lines, DISC).lines());
}

#[test]
fn a_bad_flatness_and_a_cancelled_monitor_are_told_apart() {
    let kind = |flattener: Flattener, role| flattener.flatten(&mut kept(role)).unwrap_err().kind();
    for flatness in [0.0, f64::NAN, f64::INFINITY, 1e-30] {
        assert_eq!(kind(Flattener::new().with_flatness(flatness), Role::Lines), ErrorKind::Flatness);
    }
    let monitor = Monitor::new();
    monitor.cancel();
    assert_eq!(kind(Flattener::new().with_monitor(monitor), Role::Operand), ErrorKind::Cancelled);
}
