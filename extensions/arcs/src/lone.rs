//! The shortcut for *lone* loops, such as the holes and slots of a plate.
//!
//! A loop is lone if it is plainly simple, and no other enters its box. The rest of the result is then the same without
//! it, and the winding numbers at one of its points say whether it is a shell, a hole or nothing.

use clip_index::BoxTree;

use crate::Operation;
use crate::circle::Curve;
use crate::input::ArcInput;
use crate::locator::LoopLocator;

/// A lone loop stays so many tolerances clear of the others and of itself, which is more than snapping moves anything.
pub(crate) const CLEARANCE: f64 = 64.0;

/// What becomes of an input loop.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LoopFate {
    Swept,
    Dropped,
    Kept { is_hole: bool, is_reversed: bool },
}

pub(crate) fn fates(input: &ArcInput, operation: Operation) -> Vec<LoopFate> {
    let margin = CLEARANCE * input.tolerance;
    let tree = BoxTree::new(input.loops.iter().map(|ring| ring.bounds));
    let locators = Vec::from_iter((0..input.loops.len()).map(|ring| LoopLocator::new(input.curves_of(ring))));
    let mut windings = Vec::new();
    let fate = |ring: usize| {
        let Some(own) = winding_if_simple(input.curves_of(ring), margin) else { return LoopFate::Swept };
        let (window, point) = (input.loops[ring].bounds.widened(margin), input.curves_of(ring)[0].from);
        windings.clear();
        let is_touched = tree.any(&window, |other| {
            if other != ring && input.loops[other].bounds.holds(window) {
                windings.push((input.loops[other].part, locators[other].winding(point)));
            }
            other != ring && locators[other].may_enter(window)
        });
        if is_touched {
            return LoopFate::Swept;
        }
        let outside = is_kept(input, operation, &mut windings);
        windings.push((input.loops[ring].part, own));
        match is_kept(input, operation, &mut windings) {
            inside if inside == outside => LoopFate::Dropped,
            inside => LoopFate::Kept { is_hole: outside, is_reversed: inside != (own > 0) },
        }
    };
    (0..input.loops.len()).map(fate).collect()
}

/// Whether the result covers a point around which these parts wind so often.
fn is_kept(input: &ArcInput, operation: Operation, windings: &mut [(usize, i32)]) -> bool {
    clip_index::sort_by_number(windings, |&(part, _)| part);
    let (mut count, mut has_first, mut last) = (0, false, None);
    for shares in windings.chunk_by(|a, b| a.0 == b.0) {
        let part = &input.parts[shares[0].0];
        if part.rule.fills(shares.iter().map(|share| share.1).sum())
            && last.replace(part.source) != Some(part.source)
        {
            (count, has_first) = (count + 1, has_first || part.source == 0);
        }
    }
    match operation {
        Operation::Intersection => count == input.sources.len(),
        Operation::Difference => has_first && count == 1,
        Operation::Xor => count % 2 == 1,
        _ => count > 0,
    }
}

/// The winding number within a loop whose chords are convex, and whose arcs bulge outwards by at most half a circle.
/// Each arc then stays in a strip of its own, at right angles to its chord.
pub(crate) fn winding_if_simple(curves: &[Curve], margin: f64) -> Option<i32> {
    let (way, is_simple) = match curves {
        [] | [_] => return None,
        [a, b] => (a.bulge + b.bulge, a.height() + b.height() > margin),
        [first, second, ..] => {
            let way = first.circle.axis.cross(second.circle.axis);
            let corners = curves.iter().zip(curves.iter().cycle().skip(1));
            let is_corner = |(a, b): (&Curve, &Curve)| {
                a.circle.axis.cross(b.circle.axis) * way.signum() * a.length.min(b.length) > margin
            };
            let valleys =
                corners.clone().filter(|(a, b)| a.circle.axis.y < 0.0 && b.circle.axis.y >= 0.0).count();
            (way, valleys == 1 && corners.clone().all(is_corner))
        }
    };
    let is_outward =
        |curve: &Curve| (0.0..=1.0).contains(&(curve.bulge * way.signum())) && curve.length > margin;
    (is_simple && curves.iter().all(is_outward)).then_some(way.signum() as i32)
}
