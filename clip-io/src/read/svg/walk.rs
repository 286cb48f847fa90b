//! The walk over the elements that a viewer would draw. It gives the shapes, in the order of painting.

use std::rc::Rc;

use kurbo::{Affine, Rect, Shape as _, Size};
use roxmltree::Node;

use super::color::Links;
use super::css::{ElementStyle, StyleSheet, Token, Variables, keyword};
use super::painting::SvgPaint;
use super::quantity::{LengthBasis, Measures};
use super::transform::{self, Reference};
use super::visibility::{self, IGNORED_ELEMENTS, is_displayed, is_drawn};
use super::{outline, viewport};
use crate::drawing::{DrawnShape, Page};
use crate::read::fault::{Fault, MAX_NESTING};

const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";

/// The most elements and segments that `use` may add; a few lines must not ask for gigabytes.
const MAX_COPIES: usize = 2_000_000;

/// A shape that has a place in the drawing, even if nothing of it shows.
pub(super) struct Drawn<'a> {
    pub(super) node: Node<'a, 'a>,
    pub(super) figure: DrawnShape,
    pub(super) painting: SvgPaint,
    /// That of the element and of all those around it.
    pub(super) opacity: f64,
    /// The name of the nearest group that has one.
    pub(super) group: Option<&'a str>,
    /// Whether its stroke is drawn on the page, after all transforms.
    pub(super) has_fixed_stroke: bool,
    pub(super) is_copy: bool,
}

/// What an element takes over from those around it.
#[derive(Clone)]
struct Inherited<'a> {
    transform: Affine,
    ruler: LengthBasis<'a>,
    variables: Rc<Variables<'a>>,
    painting: SvgPaint,
    opacity: f64,
    group: Option<&'a str>,
    depth: usize,
    is_copy: bool,
    /// The width and height of the `use` that refers to this very element.
    use_size: Option<[Option<f64>; 2]>,
}

struct ElementWalk<'a> {
    sheet: &'a StyleSheet<'a>,
    links: Links<'a>,
    initial: SvgPaint,
    wants_strokes: bool,
    copies: usize,
    page: Page,
    drawn: Vec<Drawn<'a>>,
}

pub(super) fn walk<'a>(
    root: Node<'a, 'a>,
    sheet: &'a StyleSheet<'a>,
    wants_strokes: bool,
) -> Result<(Page, Vec<Drawn<'a>>), Fault> {
    let (style, mut ruler) = (ElementStyle::of(root, sheet, &Rc::default()), LengthBasis::new(sheet.log));
    let page = viewport::page(Measures { style: &style, ruler: ruler.within(&style) })?;
    let unit = page.unit.unwrap_or((1.0, 1.0).into());
    ruler.viewport = page.view.map(|view| view.size());
    ruler.window = page.sheet.map(|sheet| Size::new(sheet.width() * unit.x, sheet.height() * unit.y));
    let outermost = Inherited {
        transform: Affine::IDENTITY,
        ruler,
        variables: Rc::default(),
        painting: SvgPaint::initial(),
        opacity: if page.sheet.is_some_and(|sheet| sheet.is_zero_area()) { 0.0 } else { 1.0 },
        group: None,
        depth: 0,
        is_copy: false,
        use_size: None,
    };
    let (links, initial) = (Links::new(root, sheet), SvgPaint::initial());
    let mut walk = ElementWalk { sheet, links, initial, wants_strokes, copies: 0, page, drawn: Vec::new() };
    walk.element(root, &outermost)?;
    sheet.log.check(root.range().start)?;
    Ok((walk.page, walk.drawn))
}

impl<'a> ElementWalk<'a> {
    fn element(&mut self, node: Node<'a, 'a>, outer: &Inherited<'a>) -> Result<(), Fault> {
        self.copies += usize::from(outer.is_copy);
        if outer.depth > MAX_NESTING {
            return Err(Fault::too_deep(node.range().start));
        } else if self.copies > MAX_COPIES {
            return Err(Fault::at(node.range().start, format!("<use> copies more than {MAX_COPIES} pieces")));
        }
        if !is_drawn(node, self.sheet.log) || node.has_tag_name("symbol") && outer.use_size.is_none() {
            return Ok(());
        }
        let style = ElementStyle::of(node, self.sheet, &outer.variables);
        self.sheet.log.check(node.range().start)?;
        if !is_displayed(&style) {
            return Ok(());
        }
        let mut inner = self.inherit(&style, outer);
        let measures = Measures { style: &style, ruler: inner.ruler };
        let reference = if outer.depth == 0 { Reference::Viewport } else { Reference::of(&style) };
        inner.transform = match reference {
            _ if outer.depth == 0 => self.page_transform(measures)?,
            Reference::Viewport => {
                outer.transform * transform::of(measures, inner.ruler.viewport.map(Size::to_rect))?
            }
            // The box is that of the content, so the content is read first and moved afterwards.
            Reference::Fill | Reference::Stroke => Affine::IDENTITY,
        };
        let first = self.drawn.len();
        self.content(measures, outer, inner)?;
        if reference != Reference::Viewport {
            let bounds = self.bounds(first, reference);
            let transform = outer.transform * transform::of(measures, Some(bounds))?;
            self.drawn[first..]
                .iter_mut()
                .for_each(|drawn| drawn.figure.transform = transform * drawn.figure.transform);
        }
        Ok(())
    }

    fn inherit(&self, style: &ElementStyle<'a>, outer: &Inherited<'a>) -> Inherited<'a> {
        let (node, ruler) = (style.node, outer.ruler.within(style));
        let painting =
            outer.painting.within(&self.initial, Measures { style, ruler }, &self.links, self.wants_strokes);
        let opacity = visibility::opacity_of(style, outer.opacity, &self.links);
        let name = || node.attribute((INKSCAPE, "label")).or(node.attribute("id"));
        let group = node.has_tag_name("g").then(name).flatten().or(outer.group);
        let (variables, depth) = (style.variables.clone(), outer.depth + 1);
        Inherited { ruler, variables, painting, opacity, group, depth, use_size: None, ..*outer }
    }

    /// The transform of the outermost element, which moves the page and so is in its pixels.
    fn page_transform(&self, measures: Measures<'_, '_>) -> Result<Affine, Fault> {
        let own = transform::of(measures, measures.ruler.window.map(Size::to_rect))?;
        let unit = self.page.unit.unwrap_or((1.0, 1.0).into());
        let corner = self.page.sheet.unwrap_or_default().origin().to_vec2();
        let to_pixels = Affine::scale_non_uniform(unit.x, unit.y) * Affine::translate(-corner);
        Ok(if own == Affine::IDENTITY { own } else { to_pixels.inverse() * own * to_pixels })
    }

    fn content(
        &mut self,
        measures: Measures<'_, 'a>,
        outer: &Inherited<'a>,
        mut inner: Inherited<'a>,
    ) -> Result<(), Fault> {
        let (style, node) = (measures.style, measures.style.node);
        match node.tag_name().name() {
            "svg" | "symbol" if outer.depth > 0 => {
                let entered = viewport::enter(measures, outer.use_size.unwrap_or_default())?;
                let Some((transform, size)) = entered else { return Ok(()) };
                (inner.transform, inner.ruler.viewport) = (inner.transform * transform, size);
                let shows_all =
                    |value: &[Token<'_>]| Some(keyword(value, &[("visible", ()), ("auto", ())]).is_some());
                if inner.opacity > 0.0 && style.own("overflow", shows_all) != Some(true) {
                    style.log.ignore("inner viewport's clip");
                }
            }
            "svg" | "g" | "a" => {}
            "switch" => {
                let chosen = node.children().find(|&child| style.log.spend(1) && is_drawn(child, style.log));
                return chosen.map_or(Ok(()), |child| self.element(child, &inner));
            }
            "use" => return self.copy(measures, inner),
            _ => return self.leaf(measures, inner),
        }
        node.children().try_for_each(|child| self.element(child, &inner))
    }

    fn copy(&mut self, measures: Measures<'_, 'a>, inner: Inherited<'a>) -> Result<(), Fault> {
        let Some(target) = self.links.target_of(measures.style.node) else {
            self.sheet.log.ignore("<use> of missing content");
            return Ok(());
        };
        let transform = inner.transform * Affine::translate(measures.point("x", "y")?.to_vec2());
        let has_viewport = matches!(target.tag_name().name(), "svg" | "symbol");
        let size =
            if has_viewport { [measures.length("width")?, measures.length("height")?] } else { [None; 2] };
        self.element(target, &Inherited { transform, is_copy: true, use_size: Some(size), ..inner })
    }

    fn leaf(&mut self, measures: Measures<'_, 'a>, inner: Inherited<'a>) -> Result<(), Fault> {
        let (style, node) = (measures.style, measures.style.node);
        let Inherited { transform, painting, opacity, group, .. } = inner;
        if let Some((_, what)) = IGNORED_ELEMENTS.iter().find(|ignored| node.has_tag_name(ignored.0)) {
            if opacity > 0.0 && painting.is_visible {
                style.log.ignore(what);
            }
            return Ok(());
        }
        let figure = DrawnShape { steps: outline::of(measures)?, transform, rule: painting.rule };
        // A style sheet can give one long outline to many elements.
        self.copies += figure.steps.len() * usize::from(inner.is_copy || style.is_declared("d"));
        // Each feature gets its own copy of these names.
        let inks = [painting.fill(), painting.stroke()].into_iter().flatten();
        style.log.spend(group.map_or(0, str::len) + inks.map(|ink| ink.name.len()).sum::<usize>());
        let effects = [("none", false), ("non-scaling-stroke", true)];
        let has_fixed_stroke = style.own("vector-effect", |value| keyword(value, &effects)) == Some(true);
        self.drawn.push(Drawn {
            node,
            figure,
            painting,
            opacity,
            group,
            has_fixed_stroke,
            is_copy: inner.is_copy,
        });
        Ok(())
    }

    /// The box around the shapes from `first` on.
    fn bounds(&self, first: usize, reference: Reference) -> Rect {
        let own = |drawn: &Drawn<'_>| {
            let is_stroked = reference == Reference::Stroke && drawn.painting.stroke().is_some();
            let margin = if is_stroked { drawn.painting.width * drawn.figure.scale() / 2.0 } else { 0.0 };
            drawn.figure.path(f64::INFINITY).bounding_box().inflate(margin, margin)
        };
        let paid = self.drawn[first..]
            .iter()
            .take_while(|drawn| self.sheet.log.spend(8 * drawn.figure.steps.len() + 1));
        paid.filter(|drawn| !drawn.figure.steps.is_empty())
            .map(own)
            .reduce(|all, one| all.union(one))
            .unwrap_or_default()
    }
}
