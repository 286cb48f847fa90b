//! The encodings of text that is not Unicode, by their names and by the numbers of DOS and Windows.

use std::borrow::Cow;

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

/// An encoding of text, for files that are not in Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextEncoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Web(&'static Encoding),
    /// The number of a code page.
    Dos(u16),
}

impl TextEncoding {
    /// The encoding with this name in the WHATWG's Encoding Standard, such as `windows-1251` or `shift_jis`, or the
    /// code page of DOS or Windows with this number, such as `cp850`, `OEM 437` or `1252`.
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase();
        let (prefix, number) = name.split_at(name.find(|letter: char| letter.is_ascii_digit()).unwrap_or(0));
        let is_page = ["", "cp", "ibm", "oem", "dos", "ansi", "win", "windows", "ms", "codepage"]
            .contains(&prefix.trim_end_matches([' ', '-', '_']));
        web(&name).or_else(|| web(&name.replace(['_', ' '], "-"))).or_else(|| {
            match number.strip_prefix("8859") {
                Some(part) => web(&format!("iso-8859-{}", part.trim_start_matches(['-', '_', ' ']))),
                None => Self::from_page(number.parse().ok().filter(|_| is_page)?),
            }
        })
    }

    pub(super) fn from_page(page: u16) -> Option<Self> {
        web(match page {
            708 => "iso-8859-6",
            932 => "shift_jis",
            936 => "gbk",
            949 | 51949 => "euc-kr",
            950 => "big5",
            10000 => "macintosh",
            10007 | 10017 => "x-mac-cyrillic",
            20127 => "ascii",
            20866 => "koi8-r",
            21866 => "koi8-u",
            20932 | 51932 => "euc-jp",
            54936 => "gb18030",
            65001 => "utf-8",
            874 | 1250..=1258 => return web(&format!("windows-{page}")),
            28591..=28606 => return web(&format!("iso-8859-{}", page - 28590)),
            _ => return DECODING_TABLE_CP_MAP.get(&page).map(|_| Self(Family::Dos(page))),
        })
    }

    pub(super) fn name(self) -> Cow<'static, str> {
        match self.0 {
            Family::Web(encoding) => encoding.name().into(),
            Family::Dos(page) => format!("code page {page}").into(),
        }
    }

    /// The text, and whether U+FFFD stands in it for bytes that mean nothing.
    pub(super) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self.0 {
            Family::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Family::Dos(page) => {
                let table = DECODING_TABLE_CP_MAP.get(&page);
                // The tables hold the upper half.
                let letter = |&byte: &u8| match (table, usize::from(byte).checked_sub(128)) {
                    (Some(TableType::Complete(letters)), Some(at)) => letters[at],
                    (Some(TableType::Incomplete(letters)), Some(at)) => letters[at].unwrap_or('\u{fffd}'),
                    _ => byte.into(),
                };
                let text: String = bytes.iter().map(letter).collect();
                let is_damaged = text.contains('\u{fffd}');
                (text.into(), is_damaged)
            }
        }
    }
}

fn web(label: &str) -> Option<TextEncoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).map(|encoding| TextEncoding(Family::Web(encoding)))
}
