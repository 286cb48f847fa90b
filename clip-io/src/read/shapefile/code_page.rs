//! The encoding of a `.dbf`: the one that the user names, or else the `.cpg`, or else the header's language driver.

use std::borrow::Cow;

use crate::read::encoding::TextEncoding;
use crate::read::text;

/// The code page of a language driver of dBASE or FoxPro.
fn page_of(driver: u8) -> Option<u16> {
    Some(match driver {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => 437,
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => 850,
        0x03 | 0x57..=0x59 => 1252,
        0x04 => 10000,
        0x08 | 0x17 | 0x66 => 865,
        0x13 | 0x7b => 932,
        0x1c | 0x6c => 863,
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => 852,
        0x24 => 860,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x67 => 861,
        0x68 => 895,
        0x69 => 620,
        0x6a | 0x86 => 737,
        0x6b | 0x88 => 857,
        0x7d => 1255,
        0x7e => 1256,
        0x96 => 10007,
        0x97 => 10029,
        0x98 => 10006,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}

/// Turns cells into text, and remembers whether it had to guess.
pub(super) struct Decoder {
    encoding: Option<TextEncoding>,
    /// What the file declared, if that is not known.
    unknown: Option<String>,
    is_doubtful: bool,
}

impl Decoder {
    pub(super) fn new(named: Option<TextEncoding>, label: Option<&str>, driver: u8) -> Self {
        let driver = label.and_then(|label| label.strip_prefix("LDID/")?.parse().ok()).unwrap_or(driver);
        let declared = label.and_then(TextEncoding::from_name);
        let encoding = named.or(declared).or_else(|| TextEncoding::from_page(page_of(driver)?));
        let unknown = label
            .map(|label| format!("'{label:.40}'"))
            .or(page_of(driver).map(|page| format!("code page {page}")));
        Self { encoding, unknown: unknown.filter(|_| encoding.is_none()), is_doubtful: false }
    }

    /// The text, without the spaces or zeros that pad it.
    pub(super) fn text<'a>(&mut self, bytes: &'a [u8]) -> Cow<'a, str> {
        let bytes =
            &bytes[..bytes.iter().rposition(|byte| !b" \0".contains(byte)).map_or(0, |last| last + 1)];
        let (text, is_doubtful) = match self.encoding {
            Some(encoding) => encoding.decode(bytes),
            None => std::str::from_utf8(bytes)
                .map_or_else(|_| (text::guess(bytes).into(), true), |text| (text.into(), false)),
        };
        self.is_doubtful |= is_doubtful;
        text
    }

    /// What to warn of, if any text may be wrong.
    pub(super) fn doubt(&self) -> Option<String> {
        self.is_doubtful.then(|| match (self.encoding, &self.unknown) {
            (Some(encoding), _) => {
                format!("its .dbf has bytes that are not {}, which were read as U+FFFD", encoding.name())
            }
            (_, Some(unknown)) => {
                format!("its .dbf is in {unknown}, which is not known, and {}", text::GUESSED)
            }
            _ => format!("its .dbf {}", text::GUESSED),
        })
    }
}
