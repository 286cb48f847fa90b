//! CSS text as a tree of tokens. `cssparser` divides the text; numbers are read again, as it has only `f32`.

use std::fmt;

use cssparser::{CowRcStr, ParseError, Parser, Token as Raw};

/// What lies within more brackets than this is a [`Token::Bad`].
const DEEPEST_BRACKETS: u8 = 32;

#[derive(Clone, Debug)]
pub(crate) enum Token<'a> {
    Word(CowRcStr<'a>),
    /// `@name`.
    At(CowRcStr<'a>),
    /// `#name`.
    Hash(CowRcStr<'a>),
    Quoted(CowRcStr<'a>),
    Url(CowRcStr<'a>),
    /// A finite number and its unit, which may be `%` or empty.
    Number(f64, CowRcStr<'a>),
    Sign(char),
    Space,
    /// A function, with its name in lower case. The `An+B` of an `nth-` function is two numbers.
    Call(CowRcStr<'a>, Vec<Token<'a>>),
    /// An opening bracket, and what it holds.
    Block(char, Vec<Token<'a>>),
    Bad,
}

impl Token<'_> {
    pub(crate) fn is_word(&self, word: &str) -> bool {
        matches!(self, Self::Word(own) if own.eq_ignore_ascii_case(word))
    }

    pub(crate) fn is_sign(&self, sign: char) -> bool {
        matches!(self, Self::Sign(own) if *own == sign)
    }
}

/// Spells words, numbers and functions of them, which is all that a colour is made of.
impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Hash(digits) => write!(f, "#{digits}"),
            Self::Number(value, unit) => write!(f, "{value}{unit}"),
            Self::Sign(sign) => write!(f, "{sign}"),
            Self::Call(name, arguments) => {
                write!(f, "{name}({})", arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(" "))
            }
            _ => f.write_str("?"),
        }
    }
}

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut parser = Parser::new(text);
    parser.set_nested_block_limit(DEEPEST_BRACKETS);
    rest_of(&mut parser)
}

/// The tokens of a property's value, in which spaces mean nothing.
pub(crate) fn value(text: &str) -> Vec<Token<'_>> {
    without_spaces(&tokens(text))
}

pub(super) fn without_spaces<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let kept = tokens.iter().filter_map(|token| match token {
        Token::Space => None,
        Token::Call(name, inner) => Some(Token::Call(name.clone(), without_spaces(inner))),
        Token::Block(bracket, inner) => Some(Token::Block(*bracket, without_spaces(inner))),
        _ => Some(token.clone()),
    });
    kept.collect()
}

pub(super) fn trimmed<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    while let [Token::Space, rest @ ..] | [rest @ .., Token::Space] = tokens {
        tokens = rest;
    }
    tokens
}

/// The parts between commas.
pub(crate) fn listed<'t, 'a>(tokens: &'t [Token<'a>]) -> impl Iterator<Item = &'t [Token<'a>]> {
    tokens.split(|token| token.is_sign(',')).map(trimmed)
}

/// The meaning of a value that is one of these words.
pub(crate) fn keyword<T: Copy>(value: &[Token<'_>], meanings: &[(&str, T)]) -> Option<T> {
    let [token] = value else { return None };
    meanings.iter().find(|(word, _)| token.is_word(word)).map(|&(_, meaning)| meaning)
}

fn rest_of<'a>(parser: &mut Parser<'a>) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    loop {
        let start = parser.position();
        let Ok(raw) = parser.next_including_whitespace_and_comments().cloned() else { return tokens };
        let number = |unit| match fast_float2::parse_partial::<f64, _>(parser.slice_from(start)) {
            Ok((value, _)) if value.is_finite() => Token::Number(value, unit),
            _ => Token::Bad,
        };
        let token = match raw {
            Raw::Comment(_) | Raw::CDO | Raw::CDC => continue,
            Raw::WhiteSpace(_) => Token::Space,
            Raw::Ident(word) => Token::Word(word),
            Raw::AtKeyword(name) => Token::At(name),
            Raw::Hash(name) | Raw::IDHash(name) => Token::Hash(name),
            Raw::QuotedString(text) => Token::Quoted(text),
            Raw::UnquotedUrl(link) => Token::Url(link),
            Raw::Number { .. } => number("".into()),
            Raw::Percentage { .. } => number("%".into()),
            Raw::Dimension { unit, .. } => number(lower_case(unit)),
            Raw::Function(name) => call(lower_case(name), parser).unwrap_or(Token::Bad),
            Raw::ParenthesisBlock => block('(', parser),
            Raw::SquareBracketBlock => block('[', parser),
            Raw::CurlyBracketBlock => block('{', parser),
            _ if raw.is_parse_error() => Token::Bad,
            // Punctuation, of one sign or two.
            _ => {
                tokens.extend(parser.slice_from(start).chars().map(Token::Sign));
                continue;
            }
        };
        tokens.push(token);
    }
}

fn lower_case(name: CowRcStr<'_>) -> CowRcStr<'_> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name }
}

fn block<'a>(bracket: char, parser: &mut Parser<'a>) -> Token<'a> {
    let inner = parser.parse_nested_block(|parser| Ok::<_, ParseError<()>>(rest_of(parser)));
    inner.map_or(Token::Bad, |inner| Token::Block(bracket, inner))
}

fn call<'a>(name: CowRcStr<'a>, parser: &mut Parser<'a>) -> Result<Token<'a>, ParseError<()>> {
    parser.parse_nested_block(|parser| {
        let mut arguments = Vec::new();
        if name.starts_with("nth-") {
            let (step, first) = cssparser::parse_nth(parser)?;
            arguments.extend([step, first].map(|value| Token::Number(value.into(), "".into())));
        }
        arguments.append(&mut rest_of(parser));
        Ok(match trimmed(&arguments) {
            [Token::Quoted(link)] if name == "url" => Token::Url(link.clone()),
            _ => Token::Call(name, arguments),
        })
    })
}
