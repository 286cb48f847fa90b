//! Lengths that may have a unit, such as `5km`. Such a length is read as metres, and a bare number as itself.

use clap::ArgMatches;
use polysweep::Ratio;

use super::values::{self, Parsed};

/// Each unit, and its metres.
const UNITS: [(&str, &str); 8] = [
    ("mm", "0.001"),
    ("cm", "0.01"),
    ("m", "1"),
    ("km", "1000"),
    ("ft", "0.3048"),
    ("yd", "0.9144"),
    ("mi", "1609.344"),
    ("nmi", "1852"),
];

const UNKNOWN: &str = "has no known unit; there are mm, cm, m, km, ft, yd, mi and nmi";

fn size_of(unit: &str) -> Parsed<Ratio> {
    let known = UNITS.iter().find(|known| known.0.eq_ignore_ascii_case(unit.trim()));
    values::number(known.ok_or(UNKNOWN)?.1)
}

/// The number and the letters after it. A word alone, such as `inf`, is a bad number.
fn split(text: &str) -> (&str, &str) {
    let number = text.trim_end().trim_end_matches(char::is_alphabetic);
    if number.contains(char::is_numeric) { (number, &text.trim_end()[number.len()..]) } else { (text, "") }
}

fn read(text: &str, number: fn(&str) -> Parsed<Ratio>) -> Parsed<Ratio> {
    match split(text) {
        (text, "") => number(text),
        (text, unit) => Some(number(text)? * size_of(unit)?)
            .filter(|metres| metres.estimate().nearest().is_finite())
            .ok_or("must be finite"),
    }
}

pub(super) fn unit(name: &str) -> Parsed<f64> {
    size_of(name).map(|metres| metres.estimate().nearest())
}

pub(super) fn distance(text: &str) -> Parsed<f64> {
    read(text, values::number).map(|value| value.estimate().nearest())
}

pub(super) fn not_negative(text: &str) -> Parsed<Ratio> {
    read(text, values::not_negative)
}

pub(super) fn length(text: &str) -> Parsed<f64> {
    not_negative(text).map(|value| value.estimate().nearest())
}

pub(super) fn positive(text: &str) -> Parsed<f64> {
    let value = read(text, |text| values::positive(text).and_then(|_| values::number(text)))?;
    Some(value.estimate().nearest()).filter(|&value| value > 0.0).ok_or("must be finite and above zero")
}

/// For each value of a flag, whether it has a unit. Zero is the same in all units, so it is left out if it has none.
pub(crate) fn have_units(typed: &ArgMatches, flag: &str) -> Vec<bool> {
    let own = typed.subcommand().map_or(typed, |(_, own)| own);
    let texts = own.try_get_raw(flag).ok().flatten().into_iter().flatten().filter_map(|text| text.to_str());
    texts
        .map(split)
        .filter(|&(number, unit)| !unit.is_empty() || distance(number) != Ok(0.0))
        .map(|(_, unit)| !unit.is_empty())
        .collect()
}
