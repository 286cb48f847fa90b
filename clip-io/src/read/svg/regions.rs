//! Which of the shapes that are drawn become features: fills, and on request closed outlines and strokes.

use clip_index::Bounds;
use kurbo::{Affine, BezPath, PathEl, Rect, Shape as _};
use polysweep::FillRule;
use roxmltree::Node;

use super::log::Log;
use super::visibility::IGNORED_ELEMENTS;
use super::walk::Drawn;
use super::{Wishes, stroke};
use crate::drawing::{DrawnShape, FigureStep, Look, Page, column};
use crate::layer::Role;
use crate::number::FileNumber;
use crate::read::builder::Builder;
use crate::read::fault::Fault;
use crate::table::{ColumnType, Value};
use crate::warning::{WarningKind, counted};

/// An outline is closed if its ends are within this share of its size: relative steps add up their rounding.
const CLOSING_GAP: f64 = 1e-4;

/// A background may fall short of each side of the page by this share, and of its own box by five times that.
const BACKGROUND_SLACK: f64 = 0.01;

/// The last two are only there for outlines.
const COLUMNS: [(&str, ColumnType); 7] = [
    ("id", ColumnType::Text),
    ("class", ColumnType::Text),
    ("group", ColumnType::Text),
    (column::FILL, ColumnType::Text),
    (column::OPACITY, ColumnType::Float64),
    (column::STROKE, ColumnType::Text),
    (column::STROKE_WIDTH, ColumnType::Float64),
];

/// One feature.
struct DrawnFeature<'a> {
    node: Node<'a, 'a>,
    group: Option<&'a str>,
    figure: DrawnShape,
    look: Look,
}

struct RegionChooser<'c, 'a> {
    wishes: Wishes,
    page: &'c Page,
    log: &'c Log,
    strokes: stroke::Stroker<'c>,
    /// Closed outlines that are left out.
    unfilled: usize,
    pieces: Vec<DrawnFeature<'a>>,
}

pub(super) fn add<N: FileNumber>(
    mut page: Page,
    mut drawn: Vec<Drawn<'_>>,
    wishes: Wishes,
    log: &Log,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    drawn.retain(|drawn| {
        drawn.painting.is_visible && drawn.opacity > 0.0 && !is_singular(drawn.figure.transform)
    });
    if !builder.wants_lines() {
        let is_background = backgrounds(&drawn, &page, log);
        let count = is_background.iter().filter(|&&is| is).count();
        if wishes.drops_background {
            drawn =
                drawn.into_iter().zip(is_background).filter(|(_, is)| !is).map(|(drawn, _)| drawn).collect();
        } else if count > 0 && builder.layer.fill != Some(FillRule::EvenOdd) {
            let text = format!(
                "has {}, which hides the other shapes in a union",
                counted(count, "background rectangle")
            );
            builder.warn(WarningKind::Background, text);
        }
    }
    let strokes = stroke::Stroker::new(&page, wishes.stroke_flatness, log);
    let mut chooser = RegionChooser { wishes, page: &page, log, strokes, unfilled: 0, pieces: Vec::new() };
    for shape in drawn {
        check_finite(shape.node, &shape.figure)?;
        if builder.wants_lines() {
            let look = Look { fill: shape.painting.fill(), stroke: None };
            chooser.pieces.push(DrawnFeature {
                node: shape.node,
                group: shape.group,
                figure: shape.figure,
                look,
            });
        } else {
            chooser.choose(shape)?;
        }
    }
    let RegionChooser { unfilled, pieces, .. } = chooser;
    if let Some(ignored) = log.ignored() {
        let kind = if log.has_ignored("stroke") { WarningKind::Strokes } else { WarningKind::LeftOut };
        builder.warn(kind, format!("ignored {ignored}"));
    }
    if unfilled > 0 {
        builder.warn(WarningKind::Unfilled, format!("ignored {}", counted(unfilled, "unfilled shape")));
    }
    for look in pieces.iter().filter(|piece| !is_flat(&piece.figure)).map(|piece| &piece.look).rev() {
        page.spellings.extend(look.main_ink().map(|ink| (ink.name.clone(), ink.spelling.clone())));
        page.look = look.clone();
    }
    builder.layer.page = Some(page);
    add_features(pieces, wishes, builder)
}

fn add_features<N: FileNumber>(
    pieces: Vec<DrawnFeature<'_>>,
    wishes: Wishes,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let count = match builder.layer.role {
        Role::Features if wishes.outlines && !wishes.strokes => COLUMNS.len(),
        Role::Features => COLUMNS.len() - 2,
        _ => 1,
    };
    for (name, kind) in COLUMNS.into_iter().take(if builder.wants_properties() { count } else { 0 }) {
        builder.add_column(name, kind);
    }
    let figures = pieces.into_iter().map(|DrawnFeature { node, group, figure, look }| {
        let value = |column| match column {
            0 => node.attribute("id").into(),
            1 => node.attribute("class").into(),
            2 => group.into(),
            3 => look.fill.as_ref().map_or(Value::Null, |ink| Value::Text(ink.name.clone())),
            4 => look.main_ink().map(|ink| ink.opacity).into(),
            5 => look.stroke.as_ref().map_or(Value::Null, |stroke| Value::Text(stroke.0.name.clone())),
            _ => look.stroke.as_ref().map(|stroke| stroke.1).into(),
        };
        builder.begin_feature()?;
        let bounds = builder.selection.bounds.map(|_| figure.path(f64::INFINITY).bounding_box());
        let bounds =
            bounds.map_or(Bounds::NOWHERE, |own| Bounds::around([[own.x0, own.y0], [own.x1, own.y1]]));
        builder.cover(bounds);
        let cells = (0..count).map(|column| (column, value(column)));
        builder.set_row(cells.filter(|cell| count > 1 || !cell.1.is_null()));
        Ok((!builder.selection.misses(bounds)).then_some(figure))
    });
    builder.layer.figures = Some(figures.filter_map(Result::transpose).collect::<Result<_, Fault>>()?);
    Ok(())
}

impl<'a> RegionChooser<'_, 'a> {
    fn choose(&mut self, shape: Drawn<'a>) -> Result<(), Fault> {
        let Wishes { outlines, strokes, .. } = self.wishes;
        let piece = |figure, fill, stroke| DrawnFeature {
            node: shape.node,
            group: shape.group,
            figure,
            look: Look { fill, stroke },
        };
        let [fill, stroke] =
            [shape.painting.fill(), shape.painting.stroke()].map(|ink| Some(ink?.faded(shape.opacity)));
        let fill = fill.filter(|_| !(shape.node.has_tag_name("line") || outlines && is_flat(&shape.figure)));
        let stroke = stroke.filter(|_| !shape.figure.steps.is_empty());
        let painted = match &stroke {
            Some(ink) if strokes => Some(piece(self.strokes.region(&shape)?, Some(ink.clone()), None)),
            _ => None,
        };
        painted.iter().try_for_each(|painted| check_finite(shape.node, &painted.figure))?;
        let (mut figure, mut has_area) = (shape.figure, fill.is_some());
        if fill.is_none() && (stroke.is_some() || outlines) {
            let open = keep_closed(&mut figure);
            let is_closed = !figure.steps.is_empty();
            has_area = is_closed && outlines && stroke.is_some();
            self.unfilled += usize::from(is_closed && !outlines && !strokes);
            if outlines && stroke.is_none() && is_closed {
                self.log.ignore("unpainted outline");
            } else if outlines && stroke.is_some() && open > 0 && !strokes {
                self.log.ignore("open outline");
            }
        }
        if stroke.is_some() && !outlines && !strokes {
            self.log.ignore("stroke");
        }
        let unit = self.page.unit.map_or(1.0, |unit| (unit.x * unit.y).sqrt());
        let width = shape.painting.width * if shape.has_fixed_stroke { 1.0 / unit } else { figure.scale() };
        let region = has_area.then(|| match stroke {
            Some(ink) if strokes => piece(figure, fill.or(Some(ink)), None),
            Some(ink) if outlines => piece(figure, fill, Some((ink, width.min(f64::MAX)))),
            _ => piece(figure, fill, None),
        });
        let order = if shape.painting.pen.is_under_fill { [painted, region] } else { [region, painted] };
        self.pieces.extend(order.into_iter().flatten());
        Ok(())
    }
}

fn check_finite(node: Node<'_, '_>, figure: &DrawnShape) -> Result<(), Fault> {
    let fault = || {
        Fault::at(node.range().start, format!("a coordinate of <{}> is not finite", node.tag_name().name()))
    };
    figure.path(f64::INFINITY).is_finite().then_some(()).ok_or_else(fault)
}

/// Whether it presses the plane into a line. Nothing of an element is drawn then.
fn is_singular(transform: Affine) -> bool {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let largest = [a, b, c, d].map(f64::abs).into_iter().fold(0.0, f64::max);
    largest == 0.0 || (a / largest) * (d / largest) == (b / largest) * (c / largest)
}

/// Whether it is nothing but separate straight lines, whose fill paints nothing.
fn is_flat(figure: &DrawnShape) -> bool {
    figure.steps.split(is_move).all(|steps| {
        matches!(steps, [] | [FigureStep::Element(PathEl::LineTo(_) | PathEl::ClosePath)])
            || matches!(
                steps,
                [FigureStep::Element(PathEl::LineTo(_)), FigureStep::Element(PathEl::ClosePath)]
            )
    })
}

fn is_move(step: &FigureStep) -> bool {
    matches!(step, FigureStep::Element(PathEl::MoveTo(_)))
}

/// Takes the open subpaths out of a figure, and says how many there were.
fn keep_closed(figure: &mut DrawnShape) -> usize {
    let (steps, mut open) = (std::mem::take(&mut figure.steps), 0);
    for subpath in steps.chunk_by(|_, next| !is_move(next)).filter(|subpath| subpath.len() > 1) {
        let own = DrawnShape { steps: subpath.to_vec(), ..*figure };
        let path = own.path(f64::INFINITY);
        let [start, end] =
            [path.elements().first(), path.elements().last()].map(|element| element?.end_point());
        let gap = start.zip(end).map_or(0.0, |(start, end)| start.distance(end));
        if gap <= CLOSING_GAP * path.control_box().size().max_side() && !is_flat(&own) {
            figure.steps.extend(subpath);
        } else {
            open += 1;
        }
    }
    open
}

/// For each shape, whether it is a background: a filled rectangle that covers the page, or a white one that comes
/// first and holds all the others. It takes something else to be the background of.
fn backgrounds(drawn: &[Drawn<'_>], page: &Page, log: &Log) -> Vec<bool> {
    let is_painted = |shape: &Drawn<'_>| {
        !shape.figure.steps.is_empty()
            && (shape.painting.fill().is_some() || shape.painting.stroke().is_some())
    };
    let first = drawn.iter().position(is_painted);
    let covers =
        |own: Rect, other: Rect| own.contains_rect(other.inset(-BACKGROUND_SLACK * other.size().min_side()));
    let is_background = |(at, shape): (usize, &Drawn<'_>)| {
        let is_small = shape.figure.steps.len() <= 12
            && shape.figure.steps.iter().filter(|step| is_move(step)).count() == 1;
        let Some(ink) = shape.painting.fill().filter(|_| is_small) else { return false };
        let Some(own) = rectangle(shape.figure.path(f64::INFINITY)) else { return false };
        let mut others = drawn[at + 1..].iter().filter(|other| is_painted(other));
        [page.view, page.sheet].into_iter().flatten().any(|page| covers(own, page))
            || Some(at) == first
                && &*ink.name == "#ffffff"
                && others.all(|other| covers(own, other.figure.path(f64::INFINITY).bounding_box()))
    };
    let verdicts: Vec<_> = drawn.iter().enumerate().map(is_background).collect();
    let has_more =
        drawn.iter().zip(&verdicts).any(|(shape, is_background)| !is_background && is_painted(shape))
            || IGNORED_ELEMENTS.iter().any(|ignored| log.has_ignored(ignored.1));
    if has_more { verdicts } else { vec![false; drawn.len()] }
}

/// The box of an outline that all but fills it.
fn rectangle(mut outline: BezPath) -> Option<Rect> {
    outline.close_path();
    let bounds = outline.bounding_box();
    (bounds.area() > 0.0 && outline.area().abs() >= (1.0 - 5.0 * BACKGROUND_SLACK) * bounds.area())
        .then_some(bounds)
}
