//! Drawings that ask for too much, and drawings that are damaged.

use clip_io::{Format, Layer, Output, Role, align_drawings};

use super::{drawing, extent, pictures, read, reader};

#[track_caller]
fn refused(content: &str, cause: &str) {
    let error =
        reader().with_strokes(true).read_bytes::<f64>("a.svg", drawing(content)).map(drop).unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn variables_that_double_or_chain_without_end_are_refused() {
    let doubling = repeated(40, |at| format!("--v{}:var(--v{at}) var(--v{at});", at + 1));
    refused(&format!(r#"<R style="--v0:a;{doubling}"/>"#), "more work");
    let chain = repeated(5000, |at| format!("--v{at}:var(--v{});", at + 1));
    refused(&format!(r#"<R style="{chain}"/>"#), "more work");
    let deepening = repeated(5000, |at| format!("--v{}:f(var(--v{at}));", at + 1));
    refused(&format!(r#"<R style="--v0:a;{deepening}"/>"#), "more work");
}

#[test]
fn selectors_times_elements_are_bounded() {
    let rules = repeated(1000, |at| format!("[d*='{at}{}']{{fill:none}}", "x".repeat(400)));
    refused(&format!("<style>{rules}</style>{}", "<g d=''/>".repeat(2000)), "more work");
    refused(
        &format!("<style>{}g{{fill:none}}</style>{}", "g+".repeat(5000), "<g/>".repeat(200)),
        "more work",
    );
}

#[test]
fn a_class_for_each_shape_and_a_long_descent_are_cheap() {
    let rules = repeated(8000, |at| format!(".c{at}{{fill:none}}"));
    let shapes = repeated(8000, |at| format!("<g class='c{at}'/>"));
    let nest = format!("{}<R/>{}", "<g>".repeat(60), "</g>".repeat(60));
    let content = format!("<style>{rules}a {}rect{{fill:none}}</style>{shapes}{nest}", "g ".repeat(30));
    assert_eq!(extent(&read(&reader(), &drawing(&content)))[4], 100.0);
}

#[test]
fn copies_of_long_attributes_and_endless_dashes_are_refused() {
    let copies = "<use href='#a'/>".repeat(2000);
    refused(&format!("<g id='a' x='{}'/>{copies}", " ".repeat(100_000)), "more work");
    refused(r#"<R stroke="red" stroke-dasharray="1e-300"/>"#, "dashes");
}

#[test]
fn deep_brackets_are_an_unreadable_value() {
    let deep = "(".repeat(100_000);
    let layer = read(&reader(), &drawing(&format!(r#"<style>:is{deep}</style><R style="x:calc{deep}"/>"#)));
    assert_eq!(layer.warnings()[0].to_string(), "ignored 1 unreadable 'x' value");
}

#[test]
fn a_result_near_the_range_of_floats_is_written_whole_or_refused() {
    assert!(exercise(&drawing(r#"<circle r="20" fill="none" stroke="red" stroke-width="1e308"/>"#), 5));
    let layer = read(&reader(), &drawing(r#"<path d="M-1e308 0H1e308V1e308Z"/>"#));
    let region = super::region(&layer);
    assert!(Output::curved_region(&region).with_layers([&layer]).write(Format::Svg, Vec::new()).is_err());
}

/// Reads a drawing in some way. If it is not refused, it must be written as XML that is read again.
fn exercise(text: &str, way: usize) -> bool {
    let role = [Role::Features, Role::Operand, Role::Lines, Role::Sources][way % 4];
    let reader = reader().with_role(role).with_strokes(way & 4 > 0).with_outlines(way & 8 > 0);
    let Ok(layer) = reader.with_background_dropped(way & 16 > 0).read_bytes("a.svg", text) else {
        return false;
    };
    let mut layers: [Layer; 2] = [layer, read(&super::reader(), &drawing("<R/>"))];
    if align_drawings(&mut layers).is_err() {
        return false;
    }
    let regions: Vec<_> =
        layers[0].curved_shapes(None).iter().map(|shape| polysweep::curves::repair(shape).unwrap()).collect();
    let output = match regions.first() {
        Some(region) if role != Role::Features => Output::curved_region(region),
        _ if role != Role::Features => return true,
        _ => Output::curved_features(layers[0].table(), &regions),
    };
    let mut svg = Vec::new();
    if output.with_layers(&layers).write(Format::Svg, &mut svg).is_ok() {
        read(&super::reader(), &String::from_utf8(svg).unwrap());
    }
    true
}

/// `POLYSWEEP_MUTATIONS` sets how many cases are tried.
#[test]
fn mutated_drawings_are_read_or_refused() {
    let count = std::env::var("POLYSWEEP_MUTATIONS").map_or(3000, |count| count.parse().unwrap());
    let texts: Vec<_> = pictures::cases().map(|case| drawing(case.2)).collect();
    let numbers =
        ["0", "-1", "1e308", "-1e308", "1e-320", "1e150", "1e-150", "1e17", "2147483648", ".5", "1e-9"];
    let signs = [
        "(",
        ")",
        "{",
        "}",
        ";",
        ":",
        ",",
        "\\",
        "%",
        "é",
        " ",
        "&amp;",
        "!important",
        "var(--a)",
        "/*",
        "-",
    ];
    let mut state = 1_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % limit
    };
    let mut accepted = 0;
    for _ in 0..count {
        let mut text = texts[below(texts.len())].clone().into_bytes();
        for _ in 0..=below(4) {
            let (at, other) = (40 + below(text.len() - 40), texts[below(texts.len())].as_bytes());
            let digit = at + text[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
            let number = digit..digit + text[digit..].iter().take_while(|byte| byte.is_ascii_digit()).count();
            let (range, piece) = match below(8) {
                0 => (at..at + 1, &[][..]),
                1 => (at..at, signs[below(signs.len())].as_bytes()),
                2 => (at..at, &other[below(other.len() - 9)..][..below(9)]),
                3 => (
                    text.len() - 6..text.len(),
                    &other[other.iter().position(|&byte| byte == b'>').unwrap() + 1..],
                ),
                _ if number.is_empty() => continue,
                _ => (number, numbers[below(numbers.len())].as_bytes()),
            };
            text.splice(range, piece.iter().copied());
        }
        let (text, way) = (String::from_utf8_lossy(&text), below(32));
        let outcome = std::panic::catch_unwind(|| exercise(&text, way));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("way {way}: {text}")));
    }
    assert!(accepted > count / 4, "only {accepted} were read");
}
