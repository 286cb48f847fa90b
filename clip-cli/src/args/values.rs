//! The values of flags. Numbers stay exact until the kernel is known.

use clip_io::TextEncoding;
use polysweep::Ratio;

pub(super) type Parsed<T> = Result<T, &'static str>;

pub(super) fn number(text: &str) -> Parsed<Ratio> {
    let value = text.trim().parse::<Ratio>().ok().filter(|value| value.estimate().nearest().is_finite());
    value.ok_or("must be a finite decimal or fraction")
}

pub(super) fn not_negative(text: &str) -> Parsed<Ratio> {
    number(text).ok().filter(|value| value.sign().is_ge()).ok_or("must be finite and not negative")
}

pub(super) fn length(text: &str) -> Parsed<f64> {
    not_negative(text).map(|value| value.estimate().nearest())
}

pub(super) fn positive(text: &str) -> Parsed<f64> {
    let value = number(text).ok().map(|value| value.estimate().nearest());
    value.filter(|&value| value > 0.0).ok_or("must be finite and above zero")
}

/// A decimal means itself, unless it is how a power of two is printed.
pub(super) fn cell(text: &str) -> Parsed<Ratio> {
    let nearest = positive(text)?;
    let is_power_of_two =
        if nearest.is_normal() { nearest.to_bits() << 12 == 0 } else { nearest.to_bits().is_power_of_two() };
    Ratio::from_f64(nearest).filter(|_| is_power_of_two).map_or_else(|| number(text), Ok)
}

/// The lower left and the upper right corner of a box.
pub(super) fn corners(text: &str) -> Parsed<[[Ratio; 2]; 2]> {
    let values = text.split(',').map(number).collect::<Parsed<Vec<_>>>().ok();
    match values.and_then(|values| <[Ratio; 4]>::try_from(values).ok()) {
        Some([left, bottom, right, top]) if left <= right && bottom <= top => {
            Ok([[left, bottom], [right, top]])
        }
        _ => Err("must be four finite numbers, the lower left corner first"),
    }
}

pub(super) fn encoding(name: &str) -> Parsed<TextEncoding> {
    TextEncoding::from_name(name).ok_or("is no known encoding; try windows-1252")
}
