//! What is wrong in a file, and where.

use crate::failure::Failure;
use crate::number::{BadNumber, continues_number};

/// How deep collections, groups and properties may lie within each other.
pub(crate) const MAX_NESTING: usize = 100;

#[derive(Debug)]
pub(crate) struct Fault {
    /// Counted in bytes from the start of what the reader was given.
    offset: Option<usize>,
    cause: String,
}

impl Fault {
    pub(crate) fn new(cause: impl ToString) -> Self {
        Self { offset: None, cause: cause.to_string() }
    }

    #[cold]
    pub(crate) fn at(offset: usize, cause: impl ToString) -> Self {
        Self { offset: Some(offset), cause: cause.to_string() }
    }

    #[cold]
    pub(crate) fn too_deep(offset: usize) -> Self {
        Self::at(offset, format!("nested more than {MAX_NESTING} levels deep"))
    }

    #[cold]
    pub(crate) fn expected(what: &str, text: &str, offset: usize) -> Self {
        Self::at(offset, format!("expected {what}, found {}", token_at(text, offset)))
    }

    #[cold]
    pub(crate) fn number(bad: BadNumber, text: &str, offset: usize) -> Self {
        let token = token_at(text, offset);
        match bad {
            BadNumber::Malformed => Self::expected("a number", text, offset),
            BadNumber::NotFinite => {
                Self::at(offset, format!("the coordinate {token} is not a finite number"))
            }
            BadNumber::TooLong => Self::at(offset, format!("the number {token} has too many digits")),
        }
    }

    /// The fault of a piece that starts at `start`, as a fault of the whole.
    pub(crate) fn shifted(self, start: usize) -> Self {
        Self { offset: Some(start + self.offset.unwrap_or(0)), ..self }
    }

    /// The same fault, with its place given in words.
    pub(crate) fn within(self, place: impl std::fmt::Display) -> Self {
        Self::new(format!("{place}: {}", self.cause))
    }

    /// Turns the offset into a line and a column of `text`.
    pub(crate) fn in_text(self, text: &str) -> Self {
        let Some(offset) = self.offset else { return self };
        let before = &text.as_bytes()[..offset.min(text.len())];
        let mut lines = before.rsplit(|&byte| byte == b'\n');
        let column = String::from_utf8_lossy(lines.next().unwrap_or_default()).chars().count() + 1;
        self.within(format_args!("line {}, column {column}", lines.count() + 1))
    }

    pub(crate) fn in_file(self, name: &str) -> Failure {
        match self.offset {
            Some(offset) => Failure::in_file(name, format_args!("byte {offset}: {}", self.cause)),
            None => Failure::in_file(name, self.cause),
        }
    }
}

/// The word, number or sign at `offset`, quoted and cut short.
fn token_at(text: &str, offset: usize) -> String {
    let rest = text.get(offset..).unwrap_or_default();
    let length = rest.bytes().take(32).take_while(|&byte| continues_number(byte)).count();
    match rest.chars().next() {
        None => "the end of the text".into(),
        Some(letter) if length == 0 && !letter.is_ascii_graphic() => {
            format!("the character U+{:04X}", u32::from(letter))
        }
        Some(letter) if length == 0 => format!("'{letter}'"),
        Some(_) => format!("'{}'", &rest[..length]),
    }
}
