//! SVG: each filled shape is a feature, in the user units of the outermost `svg` element, with y down.
//!
//! Everything stays in `f64`. Whatever would change the picture but is not honoured gets a warning.

mod limits;
mod outline;
mod style;

use std::collections::{BTreeMap, HashMap};

use kurbo::{Affine, Rect, Size, Vec2};
use polysweep::FillRule;
use roxmltree::{Document, Node, ParsingOptions};
use simplecss::StyleSheet;
use svgtypes::{Align, AspectRatio, Transform, ViewBox};

use self::outline::{Measures, bad_attribute};
use self::style::Style;
use super::builder::Builder;
use super::fault::{Fault, MAX_NESTING};
use crate::drawing::{FURNITURE, Figure, Page};
use crate::number::FileNumber;
use crate::warning::{WarningKind, counted};

const SVG: &str = "http://www.w3.org/2000/svg";

/// The most elements and segments that `use` may add; a few lines must not ask for gigabytes.
const MAX_COPIES: usize = 2_000_000;

/// Properties that are not honoured, and what the warning calls each.
const IGNORED: [(&str, &str); 8] = [
    ("clip-path", "clip path"),
    ("mask", "mask"),
    ("filter", "filter"),
    ("marker", "marker"),
    ("marker-start", "marker"),
    ("marker-mid", "marker"),
    ("marker-end", "marker"),
    ("transform-origin", "transform origin"),
];

pub(super) fn read<N: FileNumber>(text: &str, builder: &mut Builder<N>) -> Result<(), Fault> {
    limits::check(text)?;
    let start = text.len() - text.trim_start().len();
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).or_else(|error| match error {
        // A blank line above the declaration is common, and harmless.
        roxmltree::Error::UnexpectedDeclaration(_) if start > 0 => Document::parse_with_options(
            &text[start..],
            ParsingOptions { allow_dtd: true, ..Default::default() },
        ),
        error => Err(error),
    });
    let document = document.map_err(|error| Fault::new(format!("is not well-formed XML: {error}")))?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        let cause =
            format!("is XML, but <{:.40}> is not SVG; ogr2ogr converts KML and GML", root.tag_name().name());
        return Err(Fault::new(cause));
    }
    let measures = Measures { node: root, viewport: None };
    let size = measures.length("width").ok().flatten().zip(measures.length("height").ok().flatten());
    let view = view_box(root)?.or(size.map(|size| Size::from(size).to_rect()));
    let [width, height] = ["width", "height"].map(|name| root.attribute(name).map(String::from));
    builder.layer.page = Some(Page { view, width, height, fill: None });
    builder.layer.figures = Some(Vec::new());

    let mut reader = ElementReader {
        sheet: style::sheet(&document),
        ids: document.descendants().rev().filter_map(|node| Some((node.attribute("id")?, node))).collect(),
        ignored: BTreeMap::new(),
        copies: 0,
        builder,
    };
    let viewport = view.map(|view| view.size());
    let walked = reader.element(root, Inherited { viewport, ..Inherited::ROOT });
    walked.map_err(|fault| fault.in_text(document.input_text()))?;
    let ignored: Vec<_> = reader.ignored.iter().map(|(what, &count)| counted(count, what)).collect();
    if !ignored.is_empty() {
        builder.warn(WarningKind::LeftOut, format!("ignored {}", ignored.join(", ")));
    }
    Ok(())
}

fn view_box(node: Node<'_, '_>) -> Result<Option<Rect>, Fault> {
    let view = node.attribute("viewBox").map(str::parse::<ViewBox>).transpose();
    let view = view.map_err(|_| bad_attribute(node, "viewBox", "is not a corner and a positive size"))?;
    Ok(view.map(|view| Rect::from_origin_size((view.x, view.y), (view.w, view.h))))
}

/// What an element takes over from those around it.
#[derive(Clone, Copy)]
struct Inherited<'a> {
    transform: Affine,
    viewport: Option<Size>,
    fill: &'a str,
    rule: FillRule,
    is_stroked: bool,
    is_visible: bool,
    depth: usize,
    is_copy: bool,
    /// The `use` that refers to this very element.
    user: Option<Node<'a, 'a>>,
}

impl Inherited<'_> {
    const ROOT: Self = Self {
        transform: Affine::IDENTITY,
        viewport: None,
        fill: "black",
        rule: FillRule::NonZero,
        is_stroked: false,
        is_visible: true,
        depth: 0,
        is_copy: false,
        user: None,
    };
}

struct ElementReader<'a, N> {
    sheet: StyleSheet<'a>,
    ids: HashMap<&'a str, Node<'a, 'a>>,
    ignored: BTreeMap<&'static str, usize>,
    copies: usize,
    builder: &'a mut Builder<N>,
}

impl<'a, N: FileNumber> ElementReader<'a, N> {
    fn ignore(&mut self, what: &'static str) {
        *self.ignored.entry(what).or_default() += 1;
    }

    fn element(&mut self, node: Node<'a, 'a>, outer: Inherited<'a>) -> Result<(), Fault> {
        self.copies += usize::from(outer.is_copy);
        if outer.depth > MAX_NESTING {
            return Err(Fault::too_deep(node.range().start));
        } else if self.copies > MAX_COPIES {
            return Err(Fault::at(node.range().start, format!("<use> copies more than {MAX_COPIES} pieces")));
        }
        let is_foreign = !node.is_element() || node.tag_name().namespace().is_some_and(|space| space != SVG);
        let style = Style::of(node, &self.sheet);
        if is_foreign || style.has("display") == Some(false) || node.attribute("class") == Some(FURNITURE) {
            return Ok(());
        }
        let mut inner = self.inherit(node, &style, outer)?;
        let measures = Measures { node, viewport: outer.viewport };
        match node.tag_name().name() {
            "svg" if outer.depth == 0 => {}
            "symbol" if outer.user.is_none() => return Ok(()),
            "svg" | "symbol" => {
                self.ignore("inner viewport's clip");
                enter_viewport(measures, outer.user, &mut inner)?;
            }
            "g" | "a" => {}
            "switch" => {
                let is_plain = |child: &Node<'_, '_>| {
                    child.is_element()
                        && !["requiredExtensions", "systemLanguage"]
                            .iter()
                            .any(|&test| child.has_attribute(test))
                };
                return node.children().find(is_plain).map_or(Ok(()), |child| self.element(child, inner));
            }
            "use" => return self.copy(measures, inner),
            name => return self.leaf(name, measures, inner),
        }
        node.children().try_for_each(|child| self.element(child, inner))
    }

    fn inherit(
        &mut self,
        node: Node<'a, 'a>,
        style: &Style<'a>,
        outer: Inherited<'a>,
    ) -> Result<Inherited<'a>, Fault> {
        for (_, what) in IGNORED.into_iter().filter(|(name, _)| style.has(name) == Some(true)) {
            self.ignore(what);
        }
        let transform = style.get("transform").filter(|text| *text != "none").unwrap_or_default();
        let Transform { a, b, c, d, e, f } = transform
            .parse()
            .map_err(|error| bad_attribute(node, "transform", &format!("is broken: {error}")))?;
        // A right angle's cosine comes out as 6e-17, which would leave slivers along upright edges.
        let exact = |value: f64, beside: f64| if value.abs() < 1e-15 * beside.abs() { 0.0 } else { value };
        let own = if transform.contains("rotate") {
            [exact(a, b), exact(b, a), exact(c, d), exact(d, c), e, f]
        } else {
            [a, b, c, d, e, f]
        };
        Ok(Inherited {
            transform: outer.transform * Affine::new(own),
            fill: style.get("fill").unwrap_or(outer.fill),
            rule: match style.get("fill-rule").map(str::to_ascii_lowercase).as_deref() {
                None => outer.rule,
                Some("evenodd") => FillRule::EvenOdd,
                Some("nonzero") => FillRule::NonZero,
                Some(_) => return Err(bad_attribute(node, "fill-rule", "is neither nonzero nor evenodd")),
            },
            is_stroked: style.has("stroke").unwrap_or(outer.is_stroked),
            is_visible: style.get("visibility").map_or(outer.is_visible, |value| value == "visible"),
            depth: outer.depth + 1,
            user: None,
            ..outer
        })
    }

    fn copy(&mut self, measures: Measures<'a>, inner: Inherited<'a>) -> Result<(), Fault> {
        let link = measures.node.attributes().find(|attribute| attribute.name() == "href");
        let Some(&target) = link.and_then(|link| self.ids.get(link.value().trim().strip_prefix('#')?)) else {
            self.ignore("<use> of missing content");
            return Ok(());
        };
        let transform = inner.transform * Affine::translate(measures.point("x", "y")?.to_vec2());
        self.element(target, Inherited { transform, is_copy: true, user: Some(measures.node), ..inner })
    }

    fn leaf(&mut self, name: &str, measures: Measures<'a>, inherited: Inherited<'a>) -> Result<(), Fault> {
        match name {
            "text" | "flowRoot" => self.ignore("text element"),
            "image" => self.ignore("image"),
            "foreignObject" => self.ignore("foreign object"),
            _ => {}
        }
        let Some(steps) = measures.outline()?.filter(|_| inherited.is_visible) else { return Ok(()) };
        self.copies += steps.len() * usize::from(inherited.is_copy);
        let is_filled = name != "line"
            && !["none", "transparent"].iter().any(|none| inherited.fill.eq_ignore_ascii_case(none));
        if !self.builder.wants_lines() {
            if inherited.is_stroked {
                self.ignore("stroke");
            }
            if !is_filled {
                self.ignore("unfilled shape");
                return Ok(());
            }
        }
        let figure = Figure { steps, transform: inherited.transform, rule: inherited.rule };
        if !figure.path(f64::INFINITY).is_finite() {
            return Err(Fault::at(
                measures.node.range().start,
                format!("a coordinate of <{name}> is not finite"),
            ));
        }
        if let Some(page) = &mut self.builder.layer.page {
            page.fill.get_or_insert_with(|| inherited.fill.into());
        }
        self.builder.begin_feature();
        self.builder.set_fields(measures.node.attribute("id").map(|id| ("id", id.into())).into_iter());
        self.builder.layer.figures.get_or_insert_default().push(figure);
        Ok(())
    }
}

/// Fits the `viewBox` of an inner `svg` or a `symbol` into its place.
fn enter_viewport(
    measures: Measures<'_>,
    user: Option<Node<'_, '_>>,
    inner: &mut Inherited<'_>,
) -> Result<(), Fault> {
    let extent = |name, whole: fn(Size) -> f64| {
        let given = user.map(|node| Measures { node, ..measures }.extent(name)).transpose()?.flatten();
        Ok(given.or(measures.extent(name)?).or(measures.viewport.map(whole)))
    };
    let size = extent("width", |size| size.width)?.zip(extent("height", |size| size.height)?).map(Size::from);
    inner.transform *= Affine::translate(measures.point("x", "y")?.to_vec2());
    inner.viewport = size;
    let Some(view) = view_box(measures.node)? else { return Ok(()) };
    let size = size.unwrap_or(view.size());
    let aspect = measures.node.attribute("preserveAspectRatio").unwrap_or("xMidYMid").parse::<AspectRatio>();
    let aspect = aspect.map_err(|_| bad_attribute(measures.node, "preserveAspectRatio", "is broken"))?;
    let (x, y) = (size.width / view.width(), size.height / view.height());
    let scale = match aspect.align {
        Align::None => Vec2::new(x, y),
        _ => Vec2::splat(if aspect.slice { x.max(y) } else { x.min(y) }),
    };
    let [across, down] = match aspect.align {
        Align::None | Align::XMinYMin => [0.0, 0.0],
        Align::XMidYMin => [0.5, 0.0],
        Align::XMaxYMin => [1.0, 0.0],
        Align::XMinYMid => [0.0, 0.5],
        Align::XMidYMid => [0.5, 0.5],
        Align::XMaxYMid => [1.0, 0.5],
        Align::XMinYMax => [0.0, 1.0],
        Align::XMidYMax => [0.5, 1.0],
        Align::XMaxYMax => [1.0, 1.0],
    };
    let left = across * (size.width - view.width() * scale.x) - view.x0 * scale.x;
    let top = down * (size.height - view.height() * scale.y) - view.y0 * scale.y;
    inner.transform *= Affine::new([scale.x, 0.0, 0.0, scale.y, left, top]);
    inner.viewport = Some(view.size());
    Ok(())
}
