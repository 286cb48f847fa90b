//! `NaN` and `Infinity`, which JSON lacks, but Python and GDAL write.

use crate::json::structure;
use crate::number::BadNumber;
use crate::read::fault::Fault;

const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// A text with `null` for each of those words.
pub(super) struct Mended {
    pub(super) text: String,
    /// Where each word was, and where its `null` is.
    places: Vec<[usize; 2]>,
    pub(super) infinities: usize,
}

fn word_at(text: &str, at: usize) -> Option<&'static str> {
    WORDS.into_iter().find(|word| text.as_bytes()[at..].starts_with(word.as_bytes()))
}

impl Mended {
    /// None if there is nothing to mend.
    pub(super) fn new(original: &str) -> Option<Self> {
        if !original.contains(WORDS[0]) && !original.contains(WORDS[1]) {
            return None;
        }
        let (mut mended, mut done) = (Self { text: String::new(), places: Vec::new(), infinities: 0 }, 0);
        for (at, (byte, is_outside)) in structure(original).enumerate() {
            if let (b'N' | b'I' | b'-', true) = (byte, is_outside && at >= done)
                && let Some(word) = word_at(original, at)
            {
                mended.text.push_str(&original[done..at]);
                mended.places.push([at, mended.text.len()]);
                mended.text.push_str("null");
                mended.infinities += usize::from(word != WORDS[0]);
                done = at + word.len();
            }
        }
        (done > 0).then(|| Self { text: mended.text + &original[done..], ..mended })
    }

    /// A fault of the mended text, as one of the original.
    pub(super) fn fault(&self, fault: Fault, original: &str) -> Fault {
        let Some(offset) = fault.offset() else { return fault };
        match self.places.iter().rfind(|place| place[1] <= offset) {
            None => fault,
            Some(&[was, is]) if is == offset => Fault::number(BadNumber::NotFinite, original, was),
            Some(&[was, is]) => {
                let end = was + word_at(original, was).map_or(0, str::len);
                fault.within(crate::error::FilePlace::Byte(end + (offset - is).saturating_sub("null".len())))
            }
        }
    }
}
