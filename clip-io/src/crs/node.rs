//! The syntax that all dialects of well-known text for coordinate systems share: `KEYWORD["text", 1.5, CHILD[…]]`.

use serde_json::{Value, json};

/// Real definitions lie ten deep at most.
const MAX_DEPTH: usize = 20;

pub(super) struct WktNode<'a> {
    keyword: &'a str,
    /// Its texts, numbers and bare words. A quote within a text is still doubled.
    values: Vec<&'a str>,
    children: Vec<Self>,
}

impl<'a> WktNode<'a> {
    /// The node that the text opens with. Esri puts a vertical system after it, which becomes its last child.
    pub(super) fn parse(mut text: &'a str) -> Option<Self> {
        let mut node = Self::body(word(&mut text), &mut text, 0)?;
        text = text.trim_start().trim_start_matches(',');
        node.children.extend(Self::body(word(&mut text), &mut text, 0));
        Some(node)
    }

    fn body(keyword: &'a str, rest: &mut &'a str, depth: usize) -> Option<Self> {
        *rest = rest.strip_prefix(['[', '(']).filter(|_| depth < MAX_DEPTH && !keyword.is_empty())?;
        let mut node = Self { keyword, values: Vec::new(), children: Vec::new() };
        loop {
            if let Some(text) = rest.trim_start().strip_prefix('"') {
                let mut end = text.find('"')?;
                while text[end + 1..].starts_with('"') {
                    end += 2 + text[end + 2..].find('"')?;
                }
                node.values.push(&text[..end]);
                *rest = &text[end + 1..];
            } else {
                match word(rest) {
                    keyword if rest.starts_with(['[', '(']) => {
                        node.children.push(Self::body(keyword, rest, depth + 1)?)
                    }
                    value => node.values.push(value),
                }
            }
            let (sign, after) = rest.trim_start().split_at_checked(1)?;
            *rest = after;
            if sign != "," {
                return matches!(sign, "]" | ")").then_some(node);
            }
        }
    }

    /// Whether its keyword is one of these, which spaces part.
    pub(super) fn is(&self, keywords: &str) -> bool {
        keywords.split(' ').any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    pub(super) fn all(&self, keywords: &'static str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(keywords))
    }

    pub(super) fn child(&self, keywords: &'static str) -> Option<&Self> {
        self.all(keywords).next()
    }

    pub(super) fn children(&self) -> &[Self] {
        &self.children
    }

    /// Its identifier as PROJJSON has it, or null.
    pub(super) fn id(&self) -> Value {
        let Some(id) = self.child("AUTHORITY ID") else { return Value::Null };
        let part = |at: usize| {
            let text = id.values.get(at).map(|_| id.text(at));
            text.as_ref().and_then(|text| text.parse::<i32>().ok()).map_or(json!(text), Value::from)
        };
        super::projjson::tidy(json!({"authority": id.text(0), "code": part(1), "version": part(2)}))
    }

    pub(super) fn text(&self, at: usize) -> String {
        self.values.get(at).unwrap_or(&"").replace("\"\"", "\"")
    }

    pub(super) fn number(&self, at: usize) -> Option<f64> {
        self.values.get(at)?.parse().ok().filter(|number: &f64| number.is_finite())
    }
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// Takes what precedes the next bracket or comma.
fn word<'a>(rest: &mut &'a str) -> &'a str {
    let (word, after) = rest.split_at(rest.find(['[', ']', '(', ')', ',', '"']).unwrap_or(rest.len()));
    *rest = after;
    word.trim()
}
