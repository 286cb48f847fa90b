//! The grammar of selectors, and their specificity (Selectors Level 4, and `&` of CSS Nesting).

use std::collections::HashMap;
use std::rc::Rc;

use super::tokens::{Token, listed, trimmed, without_spaces};

/// States that no element of a picture at rest is in.
const STATES: [&str; 9] =
    ["hover", "active", "focus", "focus-within", "focus-visible", "visited", "target", "checked", "disabled"];

/// Pseudo-elements that may be spelled with one colon.
const OLD_PSEUDO_ELEMENTS: [&str; 4] = ["before", "after", "first-line", "first-letter"];

/// Selectors, of which an element must match one.
pub(super) type List = Rc<[Rc<Selector>]>;

/// The numbers of ids, of classes and the like, and of element names.
pub(super) type Specificity = [u32; 3];

const ID: Specificity = [1, 0, 0];
const CLASS: Specificity = [0, 1, 0];
const NAME: Specificity = [0, 0, 1];

#[derive(Default)]
pub(super) struct Selector {
    /// From left to right. The last is about the element itself.
    pub(super) compounds: Vec<Compound>,
    pub(super) specificity: Specificity,
}

/// Tests of one element, and how the element of the compound before is related to it.
pub(super) struct Compound {
    pub(super) before: Relative,
    pub(super) tests: Vec<Test>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relative {
    Ancestor,
    Parent,
    PreviousSibling,
    EarlierSibling,
}

pub(super) enum Test {
    Name(String),
    Namespace(String),
    Attribute(AttributeTest),
    /// The element's place among its siblings, from 1, is `first` plus some multiple of `step`.
    Place {
        step: i64,
        first: i64,
        from_end: bool,
        among: Siblings,
    },
    Root,
    Empty,
    Language(String),
    Any(List),
    Not(List),
    Has(List),
    /// The element of the `:has()` around this selector.
    Anchor,
    Never,
}

pub(super) enum Siblings {
    All,
    OfType,
    Matching(List),
}

pub(super) struct AttributeTest {
    /// `*` stands for any.
    pub(super) namespace: Option<String>,
    pub(super) name: String,
    /// The sign before `=`, or that sign itself, and the value. Without them the attribute need only be there.
    pub(super) wanted: Option<(char, String)>,
    pub(super) ignores_case: bool,
}

/// What a selector may refer to.
#[derive(Clone, Copy)]
pub(super) struct Grammar<'g> {
    pub(super) namespaces: &'g HashMap<String, String>,
    /// The selectors of the rule that this one is nested in, and the [`greatest`] specificity among them.
    pub(super) parent: Option<(&'g List, Specificity)>,
}

impl Grammar<'_> {
    /// The selectors of a rule, or `None` if one of them is not understood.
    pub(super) fn rule(self, tokens: &[Token<'_>]) -> Option<List> {
        let selector = |tokens: &[Token<'_>]| {
            let is_relative = !mentions_parent(tokens) || tokens.first().and_then(relative).is_some();
            self.selector(tokens, self.parent.filter(|_| is_relative).map(any_of))
        };
        listed(tokens).map(selector).collect()
    }

    fn list(self, tokens: &[Token<'_>]) -> Option<List> {
        listed(tokens).map(|tokens| self.selector(tokens, None)).collect()
    }

    /// `start` is the test of an element that the selector is relative to.
    fn selector(self, mut tokens: &[Token<'_>], start: Option<(Test, Specificity)>) -> Option<Rc<Selector>> {
        let mut selector = Selector::default();
        if let Some((test, specificity)) = start {
            let compounds = vec![Compound { before: Relative::Ancestor, tests: vec![test] }];
            selector = Selector { compounds, specificity };
        }
        loop {
            let sign = tokens.first().and_then(relative).filter(|_| !selector.compounds.is_empty());
            tokens = trimmed(&tokens[usize::from(sign.is_some())..]);
            let is_end = |token: &Token<'_>| matches!(token, Token::Space) || relative(token).is_some();
            let (own, rest) = tokens.split_at(tokens.iter().position(is_end).unwrap_or(tokens.len()));
            let tests = self.compound(own, &mut selector.specificity)?;
            selector.compounds.push(Compound { before: sign.unwrap_or(Relative::Ancestor), tests });
            tokens = trimmed(rest);
            if tokens.is_empty() {
                return Some(Rc::new(selector));
            }
        }
    }

    fn compound(self, mut tokens: &[Token<'_>], specificity: &mut Specificity) -> Option<Vec<Test>> {
        use Token::{Block, Call, Hash, Sign, Word};
        tokens.first()?;
        let mut tests = Vec::new();
        while !tokens.is_empty() {
            let ((test, weight), used) = match tokens {
                [Word(prefix), Sign('|'), ..] => {
                    ((Test::Namespace(self.namespaces.get(&**prefix)?.clone()), [0; 3]), 2)
                }
                [Sign('*'), Sign('|'), rest @ ..] | [Sign('*'), rest @ ..] => {
                    tokens = rest;
                    continue;
                }
                [Word(name), ..] => ((Test::Name(name.to_string()), NAME), 1),
                [Hash(id), ..] => ((plain_attribute("id", '=', id), ID), 1),
                [Sign('.'), Word(class), ..] => ((plain_attribute("class", '~', class), CLASS), 2),
                [Block('[', inner), ..] => ((self.attribute(&without_spaces(inner))?, CLASS), 1),
                [Sign('&'), ..] => (self.parent.map_or((Test::Root, [0; 3]), any_of), 1),
                [Sign(':'), Sign(':'), Word(_) | Call(..), ..] => ((Test::Never, NAME), 3),
                [Sign(':'), Word(name), ..] => {
                    ((pseudo_class(&name.to_ascii_lowercase(), &mut tests)?, CLASS), 2)
                }
                [Sign(':'), Call(name, inner), ..] => (self.function(name, trimmed(inner))?, 2),
                _ => return None,
            };
            tests.push(test);
            *specificity = sum(*specificity, weight);
            tokens = &tokens[used..];
        }
        Some(tests)
    }

    fn attribute(self, tokens: &[Token<'_>]) -> Option<Test> {
        use Token::{Quoted, Sign, Word};
        let (namespace, name, rest) = match tokens {
            [Sign('*'), Sign('|'), Word(name), rest @ ..] => (Some("*".to_owned()), name, rest),
            [Word(prefix), Sign('|'), Word(name), rest @ ..] => {
                (Some(self.namespaces.get(&**prefix)?.clone()), name, rest)
            }
            [Sign('|'), Word(name), rest @ ..] | [Word(name), rest @ ..] => (None, name, rest),
            _ => return None,
        };
        let (wanted, flags) = match rest {
            [] => (None, rest),
            [Sign(sign @ '='), Word(text) | Quoted(text), flags @ ..]
            | [
                Sign(sign @ ('~' | '|' | '^' | '$' | '*')),
                Sign('='),
                Word(text) | Quoted(text),
                flags @ ..,
            ] => (Some((*sign, text.to_string())), flags),
            _ => return None,
        };
        let ignores_case = !flags.is_empty() && super::keyword(flags, &[("i", true), ("s", false)])?;
        Some(Test::Attribute(AttributeTest { namespace, name: name.to_string(), wanted, ignores_case }))
    }

    fn function(self, name: &str, inner: &[Token<'_>]) -> Option<(Test, Specificity)> {
        // These two pass over what they do not understand.
        let forgiving = || listed(inner).filter_map(|tokens| self.selector(tokens, None)).collect();
        let weighed = |test: fn(List) -> Test, list: List| (test(list.clone()), greatest(&list));
        Some(match (name, inner) {
            ("is", _) => weighed(Test::Any, forgiving()),
            ("where", _) => (Test::Any(forgiving()), [0; 3]),
            ("not", _) => weighed(Test::Not, self.list(inner)?),
            ("has", _) => {
                let list = listed(inner).map(|tokens| self.selector(tokens, Some((Test::Anchor, [0; 3]))));
                weighed(Test::Has, list.collect::<Option<_>>()?)
            }
            ("lang", [Token::Word(tag) | Token::Quoted(tag)]) => {
                (Test::Language(tag.to_ascii_lowercase()), CLASS)
            }
            (_, [Token::Number(step, _), Token::Number(first, _), rest @ ..]) => {
                let (among, weight) = match (name, trimmed(rest)) {
                    ("nth-of-type" | "nth-last-of-type", []) => (Siblings::OfType, CLASS),
                    ("nth-child" | "nth-last-child", []) => (Siblings::All, CLASS),
                    ("nth-child" | "nth-last-child", [of, list @ ..]) if of.is_word("of") => {
                        let list = self.list(list)?;
                        (Siblings::Matching(list.clone()), sum(CLASS, greatest(&list)))
                    }
                    _ => return None,
                };
                let from_end = name.contains("last");
                (Test::Place { step: *step as i64, first: *first as i64, from_end, among }, weight)
            }
            _ => return None,
        })
    }
}

/// The test of a pseudo-class. If it takes two, the other goes to `tests`.
fn pseudo_class(name: &str, tests: &mut Vec<Test>) -> Option<Test> {
    let outermost = |from_end| {
        let among = if name.ends_with("type") { Siblings::OfType } else { Siblings::All };
        Test::Place { step: 0, first: 1, from_end, among }
    };
    Some(match name {
        "first-child" | "first-of-type" => outermost(false),
        "last-child" | "last-of-type" => outermost(true),
        "only-child" | "only-of-type" => {
            tests.push(outermost(false));
            outermost(true)
        }
        "root" | "scope" => Test::Root,
        "empty" => Test::Empty,
        "link" | "any-link" => {
            let (namespace, name) = (Some("*".into()), "href".into());
            tests.push(Test::Name("a".into()));
            Test::Attribute(AttributeTest { namespace, name, wanted: None, ignores_case: false })
        }
        _ if STATES.contains(&name) || OLD_PSEUDO_ELEMENTS.contains(&name) => Test::Never,
        _ => return None,
    })
}

fn relative(token: &Token<'_>) -> Option<Relative> {
    match token {
        Token::Sign('>') => Some(Relative::Parent),
        Token::Sign('+') => Some(Relative::PreviousSibling),
        Token::Sign('~') => Some(Relative::EarlierSibling),
        _ => None,
    }
}

fn mentions_parent(tokens: &[Token<'_>]) -> bool {
    tokens.iter().any(|token| match token {
        Token::Call(_, inner) => mentions_parent(inner),
        _ => token.is_sign('&'),
    })
}

fn plain_attribute(name: &str, sign: char, text: &str) -> Test {
    let wanted = Some((sign, text.into()));
    Test::Attribute(AttributeTest { namespace: None, name: name.into(), wanted, ignores_case: false })
}

fn any_of((list, specificity): (&List, Specificity)) -> (Test, Specificity) {
    (Test::Any(list.clone()), specificity)
}

pub(super) fn greatest(list: &List) -> Specificity {
    list.iter().map(|selector| selector.specificity).max().unwrap_or_default()
}

fn sum(one: Specificity, other: Specificity) -> Specificity {
    [0, 1, 2].map(|at| one[at].saturating_add(other[at]))
}
