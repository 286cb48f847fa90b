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
use super::sketch::{GapSketch, Lines};
use super::width::needed_pieces;
use crate::Check;
use crate::plane::{Xy, distance};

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
    gap: &GapSketch,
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

    // Sets of narrow pieces grow by taking down the shortest bridges first. So a crack is found even if it leads into
    // something that is narrow too, but no crack.
    let (mut sets, mut bridges) = (Vec::from_iter(rims.iter().map(Set::of_piece)), Vec::new());
    for piece in (0..rims.len()).filter(|&piece| is_narrow[piece]) {
        bridges.extend(contest.borders(piece).iter().filter_map(|&(beside, length)| match beside {
            Beside::Piece(other) if piece < other && is_narrow[other] => Some((length, [piece, other])),
            _ => None,
        }));
    }
    clip_index::sort_by(&mut bridges, |a, b| a.0.total_cmp(&b.0));
    let (mut members, mut latest) = (UnionFind::new(rims.len()), Vec::from_iter(0..rims.len()));
    for (length, [a, b]) in bridges {
        let [one, other] = [a, b].map(|piece| latest[members.root(piece)]);
        let both = if members.join(a, b) { sets[one].with(sets[other]) } else { sets[one] };
        latest[members.root(a)] = sets.len();
        (sets[one].grows_into, sets[other].grows_into) = (Some(sets.len()), Some(sets.len()));
        sets.push(Set { mouths: both.mouths - 2.0 * length, ..both });
    }
    let mut is_in_a_crack = vec![false; sets.len()];
    for (at, set) in sets.iter().enumerate().rev() {
        is_in_a_crack[at] = set.is_crack() || set.grows_into.is_some_and(|larger| is_in_a_crack[larger]);
    }
    Ok(is_narrow
        .into_iter()
        .zip(is_in_a_crack)
        .map(|(is_narrow, is_in_a_crack)| is_narrow && is_in_a_crack)
        .collect())
}

/// Some connected pieces.
#[derive(Clone, Copy)]
struct Set {
    banks: f64,
    mouths: f64,
    /// The lowest and the highest feature on its banks.
    features: [usize; 2],
    grows_into: Option<usize>,
}

impl Set {
    const EMPTY: Self = Self { banks: 0.0, mouths: 0.0, features: [usize::MAX, 0], grows_into: None };

    fn of_piece(rim: &Rim) -> Self {
        let edges = rim.iter().map(|&([a, b], beside)| match beside {
            Some(Beside::Feature(feature)) => {
                Self { banks: distance(a, b), features: [feature; 2], ..Self::EMPTY }
            }
            _ => Self { mouths: distance(a, b), ..Self::EMPTY },
        });
        edges.fold(Self::EMPTY, Self::with)
    }

    fn with(self, other: Self) -> Self {
        let features = [self.features[0].min(other.features[0]), self.features[1].max(other.features[1])];
        Self {
            banks: self.banks + other.banks,
            mouths: self.mouths + other.mouths,
            features,
            grows_into: None,
        }
    }

    fn is_crack(&self) -> bool {
        self.features[0] < self.features[1] && self.banks > BANKS_PER_MOUTH * self.mouths
    }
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
