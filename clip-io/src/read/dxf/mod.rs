//! DXF: each outermost loop of the model space is a feature, with the loops within it as holes.
//!
//! ```text
//! pairs: codes and values ──► walk: blocks and layers ──► entities: paths of lines and arcs ──► joining ──► nesting
//! ```
//!
//! Ellipses and splines become arcs in `curves`. The `dxf` crate is not used: it has no hatches.

mod curves;
mod entities;
mod frame;
mod hatch;
mod joining;
mod pairs;
mod walk;

use clip_index::{Bounds, BoxTree};
use polysweep::Operation;
use polysweep::arcs::{self, Vertex, path_segments};

pub(super) use self::pairs::{as_text, is_binary, opens};

use self::joining::{DrawnPath, LoopJoiner};
use super::builder::Builder;
use super::fault::Fault;
use super::hints::Hints;
use crate::format::Format;
use crate::layer::Role;
use crate::number::FileNumber;
use crate::table::{ColumnType, Value};
use crate::warning::{WarningKind, counted};

/// Loose ends this close are joined, as a share of the drawing's diagonal.
const DEFAULT_GAP: f64 = 1e-5;

/// The parts of one feature. Each ring ends where it starts.
struct FeatureParts {
    layer: usize,
    polygons: Vec<Vec<Vec<Vertex>>>,
    line: Option<Vec<Vertex>>,
}

/// All that a file gives a layer.
struct DxfContent {
    layers: Vec<String>,
    unit: Option<f64>,
    parts: Vec<FeatureParts>,
    warnings: Vec<(WarningKind, String)>,
}

pub(super) fn read<N: FileNumber>(
    text: &str,
    hints: &Hints<'_>,
    builder: &mut Builder<N>,
) -> Result<(), Fault> {
    let content = content(text, hints, builder.layer.role == Role::Lines, builder.layer.fill.is_some())?;
    let layer = &mut builder.layer;
    (layer.format, layer.unit, layer.file_has_layers) = (Format::Dxf, content.unit, true);
    layer.layer_name = hints.layer.filter(|names| !names.contains(',')).map(String::from);
    let column = builder.add_column("layer", ColumnType::Text);
    for part in &content.parts {
        builder.begin_feature()?;
        builder.set_row([(column, Value::from(&*content.layers[part.layer]))]);
        for rings in &part.polygons {
            rings.iter().try_for_each(|ring| builder.push_path(ring).map(|()| builder.end_ring()))?;
            builder.end_polygon();
        }
        part.line.iter().try_for_each(|line| builder.push_path(line).map(|()| builder.end_line()))?;
    }
    content.warnings.into_iter().for_each(|(kind, text)| builder.warn(kind, text));
    Ok(())
}

/// With `is_pooled`, the caller has a fill rule, and the loops are not nested.
fn content(text: &str, hints: &Hints<'_>, wants_lines: bool, is_pooled: bool) -> Result<DxfContent, Fault> {
    let drawing = walk::walk(&pairs::parse(text)?, hints.layer, hints.drawing.flatness)?;
    let mut content = DxfContent {
        layers: drawing.layers,
        unit: drawing.unit,
        parts: Vec::new(),
        warnings: drawing.warnings,
    };
    let strokes = drawing.strokes.iter().chain(drawing.hatches.iter().flatten());
    let bounds = strokes.fold(Bounds::NOWHERE, |all, stroke| all.with(bounds_of(&stroke.path)));
    if bounds.magnitude() > 1e100 {
        return Err(Fault::new("reaches beyond 1e100"));
    }
    let usual = DEFAULT_GAP * bounds.size(0).hypot(bounds.size(1));
    let (mut joiner, mut open) = (LoopJoiner::new(hints.drawing.gap.unwrap_or(usual), bounds), Vec::new());
    let mut repeats = 0;
    // A hatch says by itself what it fills.
    let groups =
        [(drawing.strokes, false)].into_iter().chain(drawing.hatches.into_iter().map(|hatch| (hatch, true)));
    for (strokes, is_hatch) in groups {
        let (loops, mut rest) = joiner.join(strokes);
        open.append(&mut rest);
        if wants_lines {
            open.extend(loops);
            continue;
        }
        let rings = || loops.iter().map(|stroke| &stroke.path);
        let nested = match is_pooled {
            true => Vec::from_iter((!loops.is_empty()).then(|| Vec::from_iter(0..loops.len()))),
            false => arcs::Engine::new().nest(rings()).map_err(Fault::new)?,
        };
        repeats += loops.len() - nested.iter().map(Vec::len).sum::<usize>();
        for (at, numbers) in nested.iter().enumerate() {
            let rings = Vec::from_iter(numbers.iter().map(|&ring| loops[ring].path.clone()));
            let polygons = if is_pooled { vec![rings] } else { without_holes(rings).map_err(Fault::new)? };
            match content.parts.last_mut() {
                Some(part) if is_hatch && at > 0 => part.polygons.extend(polygons),
                _ => {
                    content.parts.push(FeatureParts { layer: loops[numbers[0]].layer, polygons, line: None })
                }
            }
        }
    }
    if repeats + joiner.repeats > 0 {
        let count = counted(repeats + joiner.repeats, "outline");
        content.warnings.push((WarningKind::LeftOut, format!("left out {count} drawn twice")));
    }
    content.warnings.extend(joiner.remark().map(|text| (WarningKind::OpenRing, text)));
    content
        .warnings
        .extend(joining::report(&open).filter(|_| !wants_lines).map(|text| (WarningKind::Gap, text)));
    let line = |DrawnPath { layer, path }| FeatureParts { layer, polygons: Vec::new(), line: Some(path) };
    content.parts.extend(open.into_iter().map(line));
    Ok(content)
}

fn bounds_of(path: &[Vertex]) -> Bounds {
    let boxes = path_segments(path).map(arcs::Segment::bounds);
    boxes.fold(Bounds::NOWHERE, |all, [left, bottom, right, top]| {
        all.with(Bounds { low: [left, bottom], high: [right, top] })
    })
}

/// The first ring less the others. Where holes overlap, a polygon's even-odd rule would fill them again.
fn without_holes(rings: Vec<Vec<Vertex>>) -> Result<Vec<Vec<Vec<Vertex>>>, arcs::Error> {
    let boxes = Vec::from_iter(rings[1..].iter().map(|ring| bounds_of(ring)));
    let tree = BoxTree::new(boxes.iter().copied());
    if !boxes.iter().enumerate().any(|(at, bounds)| tree.any(bounds, |other| other != at)) {
        return Ok(vec![rings]);
    }
    let region = arcs::Engine::new().apply_all(Operation::Difference, &rings)?;
    let closed = |ring: &[Vertex]| ring.iter().chain(ring.first()).copied().collect();
    Ok(region.polygons().iter().map(|polygon| polygon.loops().map(closed).collect()).collect())
}
