//! The conditions of `@media` and `@supports`, for a light screen of no known size.
//!
//! Each answer is `None` if it depends on more than that.

use super::tokens::{Token, keyword, listed};

/// Whether a list of media queries holds.
pub(super) fn media(queries: &[Token<'_>]) -> Option<bool> {
    if queries.is_empty() {
        Some(true)
    } else {
        joined(listed(queries).map(|query| holds(query, feature)), true)
    }
}

/// Whether a browser would support what `@supports` asks about: any declaration that is not one vendor's own.
pub(super) fn supports(condition: &[Token<'_>]) -> Option<bool> {
    holds(condition, |name, _| (!name.starts_with('-') || name.starts_with("--")).then_some(true))
}

fn feature(name: &str, value: &[Token<'_>]) -> Option<bool> {
    match name {
        "prefers-color-scheme" => keyword(value, &[("light", true), ("dark", false)]),
        "prefers-reduced-motion" | "prefers-contrast" | "forced-colors" => {
            Some(keyword(value, &[("no-preference", ()), ("none", ())]).is_some())
        }
        _ => None,
    }
}

/// `test` answers for `(name: value)`.
fn holds(condition: &[Token<'_>], test: fn(&str, &[Token<'_>]) -> Option<bool>) -> Option<bool> {
    let (is_negated, terms) = match condition {
        [Token::Word(name), Token::Sign(':'), value @ ..] => return test(&name.to_ascii_lowercase(), value),
        [first, rest @ ..] if first.is_word("not") || first.is_word("only") => (first.is_word("not"), rest),
        _ => (false, condition),
    };
    let term = |term: &[Token<'_>]| match term {
        [Token::Block('(', inner)] if matches!(inner[..], [Token::Word(_)]) => None,
        [Token::Block('(', inner)] => holds(inner, test),
        [medium @ Token::Word(_)] => Some(medium.is_word("all") || medium.is_word("screen")),
        _ => None,
    };
    let is_any = terms.iter().any(|token| token.is_word("or"));
    let terms = terms.split(|token| token.is_word(if is_any { "or" } else { "and" }));
    joined(terms.map(term), is_any).map(|answer| answer != is_negated)
}

/// One answer that is `deciding` decides; otherwise all must be known.
fn joined(answers: impl Iterator<Item = Option<bool>>, deciding: bool) -> Option<bool> {
    let answers: Vec<_> = answers.collect();
    if answers.contains(&Some(deciding)) {
        Some(deciding)
    } else {
        (!answers.contains(&None)).then_some(!deciding)
    }
}
