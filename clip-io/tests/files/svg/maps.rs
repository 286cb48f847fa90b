//! Features drawn as a map, and coloured by a column.

use clip_io::{Column, ColumnType, Format, Geometry, Output, Role, Table, Value};

use super::{drawing, found, read, reader};
use crate::support::{layer, text};

const TRIANGLE: [[f64; 2]; 3] = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];

fn table(name: &str, kind: ColumnType, values: impl IntoIterator<Item = Value>) -> Table {
    let mut table = Table::new([Column::new(name, kind)]);
    values.into_iter().for_each(|value| table.push_row([value]));
    table
}

fn triangles(table: &Table) -> Output<'_> {
    Output::features(table, (0..table.len()).map(|_| Geometry::null().with_rings([&TRIANGLE[..]])))
}

/// The legend's rows after its title, and the row whose colour each feature has.
fn colored(kind: ColumnType, values: impl IntoIterator<Item = Value>) -> (Vec<String>, Vec<Option<usize>>) {
    let table = table("v", kind, values);
    let svg = text(&triangles(&table).with_color_by("v"), Format::Svg);
    let swatches = found(&svg, "rect", "fill").split_off(1);
    let row = |fill: &String| swatches.iter().position(|swatch| swatch == fill);
    (found(&svg, "text", "").split_off(1), found(&svg, "path", "fill").iter().map(row).collect())
}

#[test]
fn text_is_coloured_by_category_and_null_apart() {
    let (names, rows) =
        colored(ColumnType::Text, [Some("b"), None, Some("a"), Some("b"), Some("")].map(Value::from));
    assert_eq!(names, ["“”", "a", "b", "no value"]);
    assert_eq!(rows, [2, 3, 1, 2, 0].map(Some));
}

#[test]
fn of_very_many_categories_the_most_frequent_are_listed() {
    let (names, rows) = colored(ColumnType::Text, (0..500).chain([499]).map(|at| format!("{at:03}").into()));
    assert_eq!(names[28..], ["028", "499", "and 470 more"]);
    assert_eq!(rows[..29], Vec::from_iter((0..29).map(Some)));
}

#[test]
fn numbers_fall_into_classes_between_round_numbers() {
    let (names, rows) = colored(ColumnType::Int32, (0..700).map(Value::from));
    assert_eq!([&names[0], &names[1], &names[6]], ["under 100", "100 – 200", "600 and over"]);
    assert_eq!(rows, Vec::from_iter((0..700).map(|value| Some(value / 100))));
}

#[test]
fn many_numbers_in_text_are_numbers() {
    let spelled = (0..700).map(|value| value.to_string().into()).chain(["".into()]);
    let numbers = (0..700).map(Value::from).chain([Value::Null]);
    assert_eq!(colored(ColumnType::Text, spelled), colored(ColumnType::Int32, numbers));
}

#[test]
fn few_tied_and_extreme_numbers_keep_their_order() {
    let (names, _) = colored(ColumnType::Float64, [2.5, -0.0, 0.0, f64::NAN, f64::MAX].map(Value::from));
    assert_eq!(names, ["0", "2.5", "1.7976931348623157e308", "no value"]);
    let (names, rows) = colored(ColumnType::Int32, (-900..100).map(|value| value.max(0).into()));
    assert!(names[0] == "0" && names.len() == 7 && rows.is_sorted() && rows[900] < rows[901], "{names:?}");
    let (names, rows) = colored(ColumnType::Int32, (0..1000).map(|value| value.min(99).into()));
    assert!(names.len() == 7 && rows.is_sorted() && rows[90] < rows[99], "{names:?}");
    assert_eq!(colored(ColumnType::Float64, [Value::Null]).0, ["no value"]);
}

#[test]
fn an_unknown_column_is_refused_before_anything_is_written() {
    let (table, mut out) = (table("v", ColumnType::Text, ["a".into()]), Vec::new());
    let error = triangles(&table).with_color_by("w").write(Format::Svg, &mut out).unwrap_err();
    assert!(error.to_string().ends_with("only: v") && out.is_empty());
}

#[test]
fn hostile_and_long_text_stays_short_text() {
    let hostile = "</title><a b=\"&\u{0}\u{ffff}";
    let table = table(hostile, ColumnType::Text, [hostile.into(), "é".repeat(9999).into()]);
    let svg = text(&triangles(&table).with_color_by(hostile), Format::Svg);
    assert_eq!(found(&svg, "title", "")[0], "</title><a b=\"&  : </title><a b=\"&  ");
    assert!(found(&svg, "a", "b").is_empty() && svg.len() < 2000);
}

#[test]
fn a_cell_cannot_become_a_link_or_an_attribute() {
    let page = read(&reader(), &drawing(r#"<R fill="teal"/>"#));
    let table =
        table("fill", ColumnType::Text, ["url(a.svg#b)".into(), "url(a.svg#b) red".into(), "\" x=\"".into()]);
    let svg = text(&triangles(&table).with_layers([&page]), Format::Svg);
    assert_eq!(found(&svg, "path", "fill"), ["teal", "red", "teal"]);
}

#[test]
fn lines_lie_over_polygons_and_points_over_both() {
    let csv = "name;size;wkt\nwell;1;POINT (1 1)\nroad;;LINESTRING (0 0, 4 4)\nwood;3;POLYGON ((0 0, 4 0, 0 4, 0 0))";
    let svg = text(&Output::layer(&layer(Role::Features, csv)).with_color_by("name"), Format::Svg);
    assert_eq!(found(&svg, "title", ""), ["name: wood\nsize: 3", "name: road", "name: well\nsize: 1"]);
    assert_eq!(found(&svg, "path", "d"), ["M20 780L780 780L20 20Z", "M20 780L780 20"]);
    assert_eq!([found(&svg, "circle", "cx"), found(&svg, "circle", "cy")], [["210.0"], ["590.0"]]);
}

#[test]
fn ids_that_floats_cannot_tell_apart_each_get_a_colour() {
    let (legend, rows) = colored(ColumnType::Int64, [1, 2].map(|last| Value::Int((1 << 60) + last)));
    assert_eq!(legend, ["1152921504606846977", "1152921504606846978"]);
    assert_eq!(rows, [Some(0), Some(1)]);
}
