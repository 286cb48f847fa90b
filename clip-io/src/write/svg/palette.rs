//! The colours of a picture, and the names of its sources.

use std::fmt;

use serde_json::Value;

use crate::write::legend::Legend;

/// The first sources get colours that stay apart when mixed.
const INKS: [u32; 8] = [0x6cc0f5, 0xf78fb3, 0xfadc64, 0x7fd6a4, 0xb89cf0, 0xf7a868, 0xa9c75a, 0x55c4cf];

/// Falls evenly in lightness, so that it reads in order also in grey.
const RAMP: [u32; 5] = [0xf6eba4, 0xa3d49c, 0x4aadaa, 0x2c73a3, 0x273878];

/// Successive multiples of this angle stay as far apart on the colour wheel as any can.
const GOLDEN_ANGLE: f64 = 137.507_764;

/// Red, green and blue, from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Colour([f64; 3]);

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0.map(|share| (share * 255.0).round() as u8);
        write!(f, "#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The file of a source and its number there, or the bare source if no layer has it.
fn numbered(legend: &Legend<'_>, source: usize) -> String {
    let before = &legend.files[..legend.files.partition_point(|file| file.1 <= source)];
    match before.last().filter(|_| source < legend.properties.len()) {
        Some((name, first)) => format!("{} #{}", file_name(name), source - first),
        None => format!("#{source}"),
    }
}

/// The first of several files is pale, as the ground that the others lie on.
fn colour(legend: &Legend<'_>, source: usize) -> Colour {
    let ground = legend.files.get(1).map_or(0, |second| second.1);
    let ground = if ground > 1 { ground } else { 0 };
    let is_ground = source < ground;
    match source.checked_sub(ground).and_then(|number| INKS.get(number)) {
        Some(&ink) => from_hex(ink),
        None if is_ground => from_wheel(source, 0.86, 0.5),
        None => from_wheel(source, 0.68, 0.6),
    }
}

/// The colour of one of any number of categories.
pub(super) fn category(number: usize) -> Colour {
    let further = || from_wheel(number, [0.56, 0.84, 0.68][number % 3], 0.42);
    INKS.get(number).map_or_else(further, |&ink| from_hex(ink))
}

/// The colour of one of `count` classes, from light to dark.
pub(super) fn class(number: usize, count: usize) -> Colour {
    let share = if count > 1 { number as f64 / (count - 1) as f64 } else { 0.5 };
    let place = share * (RAMP.len() - 1) as f64;
    let [below, above] = [place.floor(), place.ceil()].map(|at| from_hex(RAMP[at as usize]).0);
    Colour([0, 1, 2].map(|channel| below[channel] + (above[channel] - below[channel]) * place.fract()))
}

fn from_hex(rgb: u32) -> Colour {
    Colour([16, 8, 0].map(|shift| f64::from(rgb >> shift & 0xff) / 255.0))
}

fn from_wheel(number: usize, lightness: f64, saturation: f64) -> Colour {
    let hue = 205.0 + GOLDEN_ANGLE * number as f64;
    Colour([0.0, 8.0, 4.0].map(|channel| {
        let sector = (channel + hue / 30.0) % 12.0;
        lightness - saturation * (1.0 - lightness) * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0)
    }))
}

/// The sources' colours mixed as inks are, so that more of them are darker, but never black.
pub(super) fn mix(legend: &Legend<'_>, sources: &[usize]) -> Colour {
    let count = sources.len() as f64;
    let product = sources
        .iter()
        .map(|&source| colour(legend, source).0)
        .fold([0.0; 3], |sum, colour| [0, 1, 2].map(|channel| sum[channel] + colour[channel].ln()));
    Colour(product.map(|logarithm| (logarithm / count * (1.0 + 0.8 * count.ln()).min(3.5)).exp()))
}

/// What a source's properties call it, or else its file and its number there.
pub(super) fn name(legend: &Legend<'_>, source: usize) -> String {
    let properties = legend.properties_of(source).and_then(|json| serde_json::from_str::<Value>(json).ok());
    let members = properties.as_ref().and_then(Value::as_object);
    let named = ["name", "title", "label", "id"].iter().find_map(|wanted| {
        match members?.iter().find(|member| member.0.eq_ignore_ascii_case(wanted))?.1 {
            Value::String(text) if !text.trim().is_empty() => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        }
    });
    named.unwrap_or_else(|| numbered(legend, source))
}

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(std::path::is_separator).next().unwrap_or(path)
}
