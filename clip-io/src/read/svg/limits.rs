//! What XML may ask of its parser, checked before the parser sees it.

use crate::read::fault::{Fault, MAX_NESTING};

/// The most bytes that a document's entities may expand to.
const MAX_EXPANSION: usize = 1 << 30;

/// How many references the parser follows within one entity.
const NESTED_REFERENCES: usize = 255;

/// Markup that opens no element, with the text that ends it.
const ASIDES: [(&str, &str); 3] = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")];

/// Refuses deep nesting and explosive entities. Whether the text is well-formed is for the parser to say.
pub(super) fn check(text: &str) -> Result<(), Fault> {
    let (mut at, mut depth, mut longest_entity, mut fan) = (0, 0_usize, 0, 1);
    while let Some(start) = text[at..].find('<').map(|found| at + found) {
        let rest = &text[start..];
        if let Some((_, end)) = ASIDES.iter().find(|aside| rest.starts_with(aside.0)) {
            at = start + rest.find(end).unwrap_or(rest.len());
            continue;
        }
        let tag = tag_of(rest);
        at = start + tag.len();
        if tag.starts_with("<!ENTITY") {
            longest_entity = longest_entity.max(tag.len());
            fan = if tag.contains('&') { NESTED_REFERENCES } else { fan };
        } else if tag.starts_with("</") {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with("<!") && !tag.ends_with('/') {
            depth += 1;
            if depth > MAX_NESTING {
                return Err(Fault::too_deep(start));
            }
        }
    }
    if text.matches('&').count().saturating_mul(longest_entity).saturating_mul(fan) > MAX_EXPANSION {
        return Err(Fault::new("its entities could expand to more than a gigabyte"));
    }
    Ok(())
}

/// The tag that `text` opens with, up to the next angle bracket outside quotes.
fn tag_of(text: &str) -> &str {
    let mut quote = None;
    let end = text.bytes().skip(1).position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && matches!(byte, b'<' | b'>')
    });
    end.map_or(text, |end| &text[..=end])
}
