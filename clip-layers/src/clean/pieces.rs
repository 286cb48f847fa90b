//! Finds the cracks among the pieces of a gap that is wide or open.
//!
//! ```text
//!      A    │  ╲          A *crack* is a connected set of narrow pieces between different features,
//!   ────────┘   ╲         whose banks are far longer than its *mouths* (╎). So a bay of one feature
//!     crack ╎    lake     is none, and nor is the corner where two features meet on a shore.
//!   ────────┐   ╱
//!      B    │  ╱
//! ```

use clip_core::Error;
use clip_index::UnionFind;

use super::contest::{Beside, Contest};
use super::sketch::{Lines, Sketch, Xy, distance};
use super::width::needed_pieces;
use crate::Check;

/// The banks of a crack are together more than so many times as long as its mouths. That holds for a wedge of under
/// 39°, and for a slit with two open ends that is three times as long as it is wide.
const BANKS_PER_MOUTH: f64 = 3.0;

/// The edges of a piece on the sketch, each with what is beside it.
pub(super) type Rim = Vec<([Xy; 2], Option<Beside>)>;

pub(super) fn contest_for(rims: &[Rim]) -> Contest {
    let mut contest = Contest::default();
    for rim in rims {
        contest.push(rim.iter().filter_map(|&([a, b], beside)| Some((beside?, distance(a, b)))));
    }
    contest
}

/// For each piece, whether it is part of a crack.
pub(super) fn cracks(
    gap: &Sketch,
    rims: &[Rim],
    contest: &Contest,
    check: Check<'_>,
) -> Result<Vec<bool>, Error> {
    let inner = Vec::from_iter((0..rims.len()).filter(|&piece| !is_outside(&rims[piece], gap.slack)));
    let lines = inner.iter().map(|&piece| Lines::new(rims[piece].iter().map(|edge| edge.0).collect()));
    let mut is_narrow = vec![false; rims.len()];
    for (&piece, is_needed) in inner.iter().zip(needed_pieces(gap, &Vec::from_iter(lines), check)?) {
        is_narrow[piece] = !is_needed;
    }

    let (narrow, mut sets) = ((0..rims.len()).filter(|&piece| is_narrow[piece]), UnionFind::new(rims.len()));
    for piece in narrow.clone() {
        for &(beside, _) in contest.borders(piece) {
            if let Beside::Piece(other) = beside
                && is_narrow[other]
            {
                sets.join(piece, other);
            }
        }
    }
    let mut shapes = vec![Banks::default(); rims.len()];
    for piece in narrow {
        let shape = &mut shapes[sets.root(piece)];
        for &([a, b], beside) in &rims[piece] {
            match beside {
                Some(Beside::Feature(feature)) => {
                    shape.length += distance(a, b);
                    shape.has_several |= *shape.feature.get_or_insert(feature) != feature;
                }
                Some(Beside::Piece(other)) if is_narrow[other] => {}
                _ => shape.mouths += distance(a, b),
            }
        }
    }
    let is_crack = |shape: &Banks| shape.has_several && shape.length > BANKS_PER_MOUTH * shape.mouths;
    Ok((0..rims.len()).map(|piece| is_crack(&shapes[sets.root(piece)])).collect())
}

/// What a set of narrow pieces lies between.
#[derive(Clone, Default)]
struct Banks {
    length: f64,
    mouths: f64,
    /// The first feature met, and whether there is another.
    feature: Option<usize>,
    has_several: bool,
}

/// Whether a piece ends at the box around the layer, other than with an edge that could be a bridge.
fn is_outside(rim: &Rim, slack: f64) -> bool {
    let feature_at = |end: usize, point: Xy| {
        rim.iter().find_map(|&(ends, beside)| match beside {
            Some(Beside::Feature(feature)) if ends[end] == point => Some(feature),
            _ => None,
        })
    };
    rim.iter().filter(|edge| edge.1.is_none()).any(|&([a, b], _)| {
        distance(a, b) >= 1.0 - slack || feature_at(1, a).zip(feature_at(0, b)).is_none_or(|(a, b)| a == b)
    })
}
