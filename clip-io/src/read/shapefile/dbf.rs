//! A shapefile's attributes: a dBASE table whose row n belongs to record n.
//!
//! Deleted rows keep their place, and numbers keep their digits.

use encoding_rs::Encoding;

use crate::number::FileNumber;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::read::text;
use crate::table::Value;
use crate::warning::WarningKind;

/// The length of the header's fixed part, and of each field's description.
const BLOCK: usize = 32;

struct Field {
    name: String,
    kind: u8,
    length: usize,
}

pub(super) struct DbfTable<'a> {
    fields: Vec<Field>,
    rows: &'a [u8],
    row_length: usize,
    count: usize,
    encoding: Option<&'static Encoding>,
    guessed: bool,
}

/// The encoding that a `.cpg` file names, such as `UTF-8`, `1252`, `ANSI 1251` or `88591`.
pub(super) fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim();
    let label = match label.trim_start_matches(|letter: char| !letter.is_ascii_digit()) {
        _ if Encoding::for_label(label.as_bytes()).is_some() => label.to_owned(),
        "65001" => "utf-8".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        "866" => "ibm866".into(),
        part if part.starts_with("8859") => format!("iso-8859-{}", part[4..].trim_start_matches(['-', '_'])),
        page => format!("windows-{page}"),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}

/// The encoding of the header's language driver.
fn encoding_of_driver(driver: u8) -> Option<&'static Encoding> {
    encoding_named(match driver {
        0x03 | 0x57..=0x59 => "1252",
        0x13 | 0x7b => "932",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

pub(super) fn is_deleted(row: &[u8]) -> bool {
    row[0] == b'*'
}

impl<'a> DbfTable<'a> {
    pub(super) fn new(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Result<Self, Fault> {
        let broken = || Fault::new("the header of its .dbf is damaged");
        let head = bytes.first_chunk::<BLOCK>().ok_or_else(broken)?;
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
        let (header, rows) = bytes.split_at_checked(number(&head[8..10])).ok_or_else(broken)?;
        let mut table = Self {
            fields: Vec::new(),
            rows,
            row_length: number(&head[10..12]),
            count: number(&head[4..8]),
            encoding: encoding.or_else(|| encoding_of_driver(head[29])),
            guessed: false,
        };
        for field in header.chunks_exact(BLOCK).skip(1).take_while(|field| field[0] != b'\r') {
            let name = table.text(field[..11].split(|&byte| byte == 0).next().unwrap_or_default());
            table.fields.push(Field { name, kind: field[11], length: field[16].into() });
        }
        // A row opens with the mark of deletion.
        let needed = 1 + table.fields.iter().map(|field| field.length).sum::<usize>();
        if needed <= table.row_length { Ok(table) } else { Err(broken()) }
    }

    pub(super) fn row(&self, number: usize) -> Result<&'a [u8], Fault> {
        let row = self.rows.chunks_exact(self.row_length).nth(number).filter(|_| number < self.count);
        row.ok_or_else(|| Fault::new(format!("its .dbf has no row for record {}", number + 1)))
    }

    /// The names and values of a row, which are decoded only if they are asked for.
    pub(super) fn fields(&mut self, row: &'a [u8]) -> impl Iterator<Item = (&str, Value)> {
        let (mut rest, encoding, guessed) = (&row[1..], self.encoding, &mut self.guessed);
        self.fields.iter().map(move |field| {
            let cell = rest.split_off(..field.length).unwrap_or_default();
            (field.name.as_str(), value(field.kind, cell, || decode(cell, encoding, guessed)))
        })
    }

    fn text(&mut self, bytes: &[u8]) -> String {
        decode(bytes, self.encoding, &mut self.guessed)
    }

    pub(super) fn finish<N: FileNumber>(self, records: usize, builder: &mut Builder<N>) -> Result<(), Fault> {
        if self.guessed {
            builder.warn(WarningKind::GuessedEncoding, format!("its .dbf {}", text::GUESSED));
        }
        if records < self.count {
            return Err(Fault::new(format!("has {records} records, but its .dbf has {} rows", self.count)));
        }
        Ok(())
    }
}

fn decode(bytes: &[u8], encoding: Option<&'static Encoding>, guessed: &mut bool) -> String {
    *guessed |= encoding.is_none() && std::str::from_utf8(bytes).is_err();
    let text = encoding
        .map_or_else(|| text::guess(bytes).into(), |encoding| encoding.decode_without_bom_handling(bytes).0);
    text.trim_end_matches([' ', '\0']).to_owned()
}

fn value(kind: u8, cell: &[u8], text: impl FnOnce() -> String) -> Value {
    if let (b'I', Ok(bytes)) = (kind, cell.try_into()) {
        return i32::from_le_bytes(bytes).into();
    }
    let text = text();
    match (kind, text.trim()) {
        (_, "") | (b'D', "00000000") => Value::Null,
        (b'N' | b'F', digits) if digits.starts_with('*') => Value::Null,
        (b'N' | b'F', digits) => {
            let number = digits.parse::<i64>().map(Value::from).or(digits.parse::<f64>().map(Value::from));
            number.unwrap_or_else(|_| digits.into())
        }
        (b'L', "T" | "t" | "Y" | "y") => true.into(),
        (b'L', "F" | "f" | "N" | "n") => false.into(),
        (b'L', _) => Value::Null,
        (b'D', date) if date.len() == 8 && date.is_ascii() => {
            format!("{}-{}-{}", &date[..4], &date[4..6], &date[6..]).into()
        }
        _ => text.into(),
    }
}
