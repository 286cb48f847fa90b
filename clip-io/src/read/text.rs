//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::encoding::TextEncoding;
use super::fault::Fault;

/// What is said when [`decode`] had to guess.
pub(super) const GUESSED: &str = "has bytes that are not UTF-8, which were read as Windows-1252";

/// The text, and whether its encoding is a guess.
///
/// What the bytes say of themselves comes first: a byte-order mark, the zeros of UTF-16, or being UTF-8.
/// Otherwise they are in `legacy`.
pub(super) fn decode(bytes: Vec<u8>, legacy: Option<TextEncoding>) -> Result<(String, bool), Fault> {
    let strictly = |encoding: &'static Encoding, bytes: &[u8]| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        text.map(String::from).ok_or_else(|| Fault::new(format!("is not valid {}", encoding.name())))
    };
    let (mut text, guessed) = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Fault::new("is in UTF-32, which is not read; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0xff, 0, ..] => (strictly(UTF_16LE, &bytes)?, false),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0xff, ..] => (strictly(UTF_16BE, &bytes)?, false),
        _ => match String::from_utf8(bytes) {
            Ok(text) => (text, false),
            Err(error) if error.as_bytes().starts_with("\u{feff}".as_bytes()) => {
                let cause = "is marked as UTF-8, but this byte is not";
                return Err(Fault::at(error.utf8_error().valid_up_to(), cause));
            }
            Err(error) => match legacy {
                Some(legacy) => match legacy.decode(error.as_bytes()) {
                    (text, false) => (text.into_owned(), false),
                    _ => return Err(Fault::new(format!("is not valid {}", legacy.name()))),
                },
                None => (guess(error.as_bytes()), true),
            },
        },
    };
    // DOS ends a file with Ctrl-Z, and some programs pad one with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    if text.contains('\r') && !text.contains('\n') {
        text = text.replace('\r', "\n");
    }
    Ok((text, guessed))
}

/// UTF-8 where the bytes are that, which other encodings seldom are by chance, and Windows-1252 elsewhere.
pub(super) fn guess(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0])
        .collect()
}

/// Whether a character only separates others. A byte-order mark does, where files were joined.
pub(super) fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || matches!(letter, '\u{feff}' | '\u{200b}' | '\u{1e}')
}
