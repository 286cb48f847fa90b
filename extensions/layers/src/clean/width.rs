//! Tells narrow from wide. A gap is *wide* where it has room for the centre of a disc whose diameter is the gap width.
//!
//! Such a disc can be pushed until it touches a side. Its centre is then on a *track*: the line half a width in front of
//! that side, or the arc about a corner that juts into the gap.
//!
//! ```text
//!    ╌╌╌╌╌╌╌╌╌╌╌╌╮
//!    ────────┐    ╎  track
//!    feature │    ╎
//! ```
//!
//! So only the tracks are searched. A stretch of one is ruled out if a single side is too close to all of it, and is
//! otherwise halved. A disc that fits is always found. One that is too large by six times the slack never is.

use clip_core::Error;
use clip_index::{Bounds, Disc, Stroke};

use super::sketch::{GapSide, GapSketch, Lines};
use crate::Check;
use crate::area_tree::AreaTree;
use crate::plane::{Xy, cross, distance, dot, moved, step, unit};

/// Of the disc, on a sketch.
const RADIUS: f64 = 0.5;
/// A track that meets more pieces than this is first halved for all of them at once, up to so many times.
const FEW_PIECES: usize = 4;
const SHARED_HALVINGS: u32 = 6;
/// One that meets more than this, as near the point of many wedges, is halved into as many parts as there are pieces.
const MANY_PIECES: usize = 64;

/// Whether the gap is wide anywhere.
pub(super) fn is_wide(gap: &GapSketch, check: Check<'_>) -> Result<bool, Error> {
    let bounds = Bounds::around(gap.sides.iter().map(|side| side.ends[0]));
    if bounds.size(0).min(bounds.size(1)) < 2.0 * (RADIUS - gap.slack) {
        return Ok(false);
    }
    let walls = walls(gap);
    Ok(centres(gap, &[&walls], Some(&walls), check)?[0].is_some())
}

/// For each of some pieces of the gap, whether a disc needs it: the gap is wide in it, or it holds part of the disc of a
/// wide piece that has no room for one by itself. So a lake stays wide when the other pieces are filled.
pub(super) fn needed_pieces(gap: &GapSketch, pieces: &[Lines], check: Check<'_>) -> Result<Vec<bool>, Error> {
    let found = centres(gap, &Vec::from_iter(pieces), Some(&walls(gap)), check)?;
    let reaches = |piece: &Lines, centre: Xy| piece.has_one_near(&[centre], RADIUS - 2.0 * gap.slack);
    let discs = pieces.iter().zip(&found).filter_map(|(piece, &centre)| Some((piece, centre?)));
    let (tight, discs): (Vec<_>, Vec<_>) = discs.filter(|&(piece, centre)| reaches(piece, centre)).unzip();

    let mut is_needed = Vec::from_iter(found.iter().map(Option::is_some));
    let (tree, mut near) = (AreaTree::new(pieces.iter().map(|piece| piece.bounds).collect()), Vec::new());
    for (centre, other) in discs.into_iter().zip(centres(gap, &tight, None, check)?) {
        if other.is_none() {
            tree.near(&Disc::new(centre, RADIUS), &|at| pieces[at].rings(), usize::MAX, &mut near);
            near.iter().for_each(|&at| is_needed[at] |= reaches(&pieces[at], centre));
        }
    }
    Ok(is_needed)
}

/// For each piece, a point of a track in it that is clear of the `walls`, or else of the piece's own edges.
fn centres(
    gap: &GapSketch,
    pieces: &[&Lines],
    walls: Option<&Lines>,
    check: Check<'_>,
) -> Result<Vec<Option<Xy>>, Error> {
    let tree = AreaTree::new(pieces.iter().map(|piece| piece.bounds).collect());
    let (mut found, mut open) = (vec![None; pieces.len()], pieces.len());
    let (mut stretches, mut near) = (Vec::new(), Vec::new());
    for side in &gap.sides {
        if open == 0 {
            break;
        }
        check()?;
        tracks(gap, side, |track| stretches.push((track, 0)));
        while let Some((track, halvings)) = stretches.pop() {
            let most = match halvings {
                ..SHARED_HALVINGS => FEW_PIECES,
                _ if 1 << halvings < pieces.len() => MANY_PIECES,
                _ => usize::MAX,
            };
            let hull @ [start, _, end] = track.hull();
            let around = Stroke::new([start, end], bulge(hull) + gap.slack);
            if tree.near(&around, &|at| pieces[at].rings(), most, &mut near) {
                for &at in &near {
                    if found[at].is_none() {
                        found[at] = track.centre(walls.unwrap_or(pieces[at]), pieces[at], gap.slack);
                        open -= usize::from(found[at].is_some());
                    }
                }
            } else if !walls.is_some_and(|walls| walls.has_one_near(&hull, RADIUS - gap.slack)) {
                stretches.extend(track.halves().map(|half| (half, halvings + 1)));
            }
        }
    }
    Ok(found)
}

fn walls(gap: &GapSketch) -> Lines {
    Lines::new(gap.sides.iter().filter(|side| side.owner.is_some()).map(|side| side.ends).collect())
}

/// Visits the tracks of a side and of the corner at its end.
fn tracks(gap: &GapSketch, side: &GapSide, mut visit: impl FnMut(WidthTrack)) {
    let direction = |side: &GapSide| side.owner.and(side.direction());
    let left = |[x, y]: Xy| [-y, x];
    let Some(ahead) = direction(side) else { return };
    visit(WidthTrack::Line(side.ends.map(|end| moved(end, left(ahead), RADIUS))));
    let mut corner = |centre: Xy, before: Xy, after: Xy| {
        // A turn of half a circle may have come out a little to the left.
        let juts = cross(before, after) < if dot(before, after) < 0.0 { gap.slack } else { 0.0 };
        let middle = unit(moved(moved(left(before), left(after), 1.0), step(after, before), 1.0));
        if let Some(middle) = middle.filter(|_| juts) {
            visit(WidthTrack::Arc { centre, ends: [left(before), middle] });
            visit(WidthTrack::Arc { centre, ends: [middle, left(after)] });
        }
    };
    // Where no side goes on, the disc can go all round the end.
    let back = ahead.map(|value| -value);
    corner(side.ends[1], ahead, direction(&gap.sides[side.next]).unwrap_or(back));
    if direction(&gap.sides[side.previous]).is_none() {
        corner(side.ends[0], back, ahead);
    }
}

/// How far a track with this [hull](WidthTrack::hull) may be from its chord.
fn bulge([start, apex, end]: [Xy; 3]) -> f64 {
    distance(apex, moved(start, step(start, end), 0.5))
}

#[derive(Clone, Copy)]
enum WidthTrack {
    Line([Xy; 2]),
    /// At most a quarter of a circle, between two directions.
    Arc {
        centre: Xy,
        ends: [Xy; 2],
    },
}

impl WidthTrack {
    /// A triangle that holds it: its ends, and between them the point where its tangents there meet.
    fn hull(self) -> [Xy; 3] {
        match self {
            Self::Line([a, b]) => [a, moved(a, step(a, b), 0.5), b],
            Self::Arc { centre, ends: [a, b] } => {
                let apex = moved(centre, moved(a, b, 1.0), RADIUS / (1.0 + dot(a, b)));
                [moved(centre, a, RADIUS), apex, moved(centre, b, RADIUS)]
            }
        }
    }

    fn halves(self) -> [Self; 2] {
        match self {
            Self::Line([a, b]) => [[a, self.hull()[1]], [self.hull()[1], b]].map(Self::Line),
            Self::Arc { centre, ends: [a, b] } => {
                let middle = unit(moved(a, b, 1.0)).unwrap_or(a);
                [[a, middle], [middle, b]].map(|ends| Self::Arc { centre, ends })
            }
        }
    }

    /// A point of it that is in `piece`, and clear of the walls.
    fn centre(self, walls: &Lines, piece: &Lines, slack: f64) -> Option<Xy> {
        let hull @ [start, _, end] = self.hull();
        if piece.bounds.misses(Bounds::around(hull)) || walls.has_one_near(&hull, RADIUS - slack) {
            return None;
        }
        // A track can be clear of the walls and yet outside, beyond a sliver that is thinner than the slack.
        let halves = self.halves();
        let middle = halves[1].hull()[0];
        let is_inside = piece.enclose(middle);
        if is_inside && !walls.has_one_near(&[middle], RADIUS - 2.0 * slack) {
            return Some(middle);
        }
        if distance(start, end) <= slack
            || !(is_inside || piece.comes_near([start, end], bulge(hull) + slack))
        {
            return None;
        }
        halves.iter().find_map(|half| half.centre(walls, piece, slack))
    }
}
