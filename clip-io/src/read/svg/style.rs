//! An element's properties, from its attributes, the style sheets and its `style`, in rising priority.

use roxmltree::{Document, Node};
use simplecss::{AttributeOperator, DeclarationTokenizer, Element, PseudoClass, StyleSheet};

pub(super) fn sheet<'a>(document: &'a Document<'_>) -> StyleSheet<'a> {
    let mut sheet = StyleSheet::new();
    let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
    styles.filter_map(|node| node.text()).for_each(|text| sheet.parse_more(text));
    sheet
}

/// Names and values; of two with one name, the later counts.
pub(super) struct Style<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Style<'a> {
    pub(super) fn of(node: Node<'a, 'a>, sheet: &StyleSheet<'a>) -> Self {
        let matching = sheet.rules.iter().filter(|rule| rule.selector.matches(&Selectable(node)));
        let mut declared: Vec<_> = matching.flat_map(|rule| &rule.declarations).copied().collect();
        declared.extend(DeclarationTokenizer::from(node.attribute("style").unwrap_or_default()));
        declared.sort_by_key(|declaration| declaration.important);
        let attributes = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = attributes.map(|attribute| (attribute.name(), attribute.value()));
        Self(
            attributes
                .chain(declared.iter().map(|declaration| (declaration.name, declaration.value)))
                .collect(),
        )
    }

    /// The element's own value, which is `None` where it inherits one.
    pub(super) fn get(&self, name: &str) -> Option<&'a str> {
        self.0
            .iter()
            .rfind(|entry| entry.0 == name)
            .map(|entry| entry.1.trim())
            .filter(|value| *value != "inherit")
    }

    /// Whether the property is set to anything but `none`.
    pub(super) fn has(&self, name: &str) -> Option<bool> {
        self.get(name).map(|value| !value.eq_ignore_ascii_case("none"))
    }
}

struct Selectable<'a>(Node<'a, 'a>);

impl Element for Selectable<'_> {
    fn parent_element(&self) -> Option<Self> {
        self.0.parent_element().map(Self)
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.0.prev_sibling_element().map(Self)
    }

    fn has_local_name(&self, name: &str) -> bool {
        self.0.tag_name().name() == name
    }

    fn attribute_matches(&self, name: &str, operator: AttributeOperator<'_>) -> bool {
        self.0.attribute(name).is_some_and(|value| operator.matches(value))
    }

    fn pseudo_class_matches(&self, class: PseudoClass<'_>) -> bool {
        class == PseudoClass::FirstChild && self.prev_sibling_element().is_none()
    }
}
