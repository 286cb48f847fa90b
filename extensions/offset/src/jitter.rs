//! Replaces the jittery stretches of a line by the few points that show in its round buffer.
//!
//! Where a line turns to and fro within its distance, as a recorded track does, nearly all of its pieces are buried, and
//! they cross each other dozens of times. Such a stretch is taken as a *cloud*: its vertices, and more points along its
//! longer edges. The discs around those have an outline of arcs that never crosses itself. It belongs to the cloud's
//! *shore*: the points that a ball of the same radius touches as it rolls round the cloud.
//!
//! ```text
//!      .-~-.-~~-.-~-.      the arcs meet at the centres of that ball
//!
//!       a .  b .  c        the shore
//!      .  . .  . .  .
//! ```
//!
//! The discs are larger than the distance `r` by half the flatness `f`, so their chords are at least `r − f/2` from
//! their centres. The points are at most `l = 2·√(f·(r − 3f/4))` apart, so whatever is within `r − f` of the line is
//! within `√((r − f)² + l²/4) = r − f/2` of one of them.

use std::borrow::Cow;
use std::ops::Range;

use clip_core::{Error, Kernel};
use clip_index::Bounds;

use crate::brush::Brush;
use crate::dots::hull;
use crate::joins::{Turn, slack};
use crate::order::{compare, sort_keyed};
use crate::paths::{PathForm, Polyline, Polylines};
use crate::space::Space;
use crate::vector::Vector;
use crate::{Cap, Join, Side};

/// The widest that a cloud may be, in radii. The disc around each of its points then holds all of it.
const WIDEST: f64 = 0.9;

/// The most vertices of a cloud, which keeps it in the cache.
const MOST_VERTICES: usize = 4096;

/// The most points that the edges of a cloud may need, on average.
const POINTS_PER_EDGE: f64 = 64.0;

/// A stretch is judged by so many of its first edges.
const SAMPLE: usize = 32;

/// The edges that a cloud must have, and the radians by which they must turn to and fro, to pay for its circle of arcs.
const TO_START: (usize, f64) = (6, 4.0);

/// Less will do right after another cloud, since a piece of line between two would cost a circle too.
const TO_GO_ON: (usize, f64) = (3, 1.0);

/// The points of a cloud are rounded to this share of the flatness, so that the way from one to another is never in
/// doubt. The chords of an arc leave more than that to spare. A cell must be as much finer again.
const LATTICE: f64 = 1.0 / 256.0;

/// The paths, with a [`PathForm::Shore`] in place of each jittery stretch.
pub(crate) fn calmed<'a, W: Kernel>(
    space: &Space<W>,
    brush: &Brush,
    paths: &'a Polylines<W::Scalar>,
) -> Result<Cow<'a, Polylines<W::Scalar>>, Error> {
    let is_round = brush.distance > 0.0 && brush.join == Join::Round && brush.side == Side::Both;
    let (mut calm, mut is_changed) = (Polylines::default(), false);
    // Flattened curves do not jitter.
    for (number, path) in paths.paths.iter().enumerate().filter(|_| is_round && paths.is_smooth.is_empty()) {
        let (points, radius) = (paths.of(path), brush.distance);
        let step = |from: usize, to: usize| space.difference(&points[from], &points[to]) / radius;
        let cell = || space.kernel().spacing(space.bounds(points).magnitude() + radius);
        let may_jitter = points.len() > TO_START.0 && cell() < LATTICE * LATTICE * brush.flatness.min(radius);
        let shores = if may_jitter { shores_of(brush, path, &step, &|| space.check())? } else { Vec::new() };
        if !is_changed && !shores.is_empty() {
            (calm, is_changed) = (paths.only(paths.paths[..number].iter()), true);
        }
        // What is left of the line between its clouds has ends that those bury.
        let mut rest = 0;
        for (stretch, shore) in &shores {
            if rest < stretch.start {
                calm.push(PathForm::LINE, points[rest..=stretch.start].iter().cloned());
            }
            for spot in shore {
                calm.points.push(space.shift(&points[stretch.start], *spot * radius)?);
            }
            calm.end(PathForm::Shore, vec![growth(brush); shore.len()]);
            rest = stretch.end;
        }
        if is_changed && shores.is_empty() {
            calm.points.extend_from_slice(points);
            calm.end(path.kind, path.widths.clone());
        } else if is_changed && rest + 1 < points.len() {
            calm.push(PathForm::LINE, points[rest..].iter().cloned());
        }
    }
    Ok(if is_changed { Cow::Owned(calm) } else { Cow::Borrowed(paths) })
}

/// The radius of a cloud's discs, as a multiple of the distance.
fn growth(brush: &Brush) -> f64 {
    1.0 + slack(brush.flatness / brush.distance) / 2.0
}

/// Some edges of a line, and their shore as seen from their first vertex.
type StretchAndShore = (Range<usize>, Vec<Vector>);

/// The jittery stretches of a path. `step` leads from one of its vertices to another. All lengths are in radii.
fn shores_of(
    brush: &Brush,
    path: &Polyline,
    step: &dyn Fn(usize, usize) -> Vector,
    check: &dyn Fn() -> Result<(), Error>,
) -> Result<Vec<StretchAndShore>, Error> {
    let (last, slack) = (path.points.len() - 1, slack(brush.flatness / brush.distance));
    let spacing = 2.0 * (slack * (1.0 - 0.75 * slack)).sqrt();
    let has_flat_ends = match (path.kind, brush.caps) {
        (PathForm::Open(_) | PathForm::Closed, [Cap::Round, Cap::Round]) => false,
        (PathForm::Open(_), [Cap::Flat, Cap::Flat]) => true,
        _ => return Ok(Vec::new()),
    };
    let (mut shores, mut cloud, mut start) = (Vec::new(), Vec::new(), 0);
    while start < last && path.widths.is_empty() {
        check()?;
        let mut bounds = Bounds::NOWHERE;
        let fits = |spot: &Vector| {
            bounds = bounds.with(Bounds::at((*spot).into()));
            let diagonal = Vector::new(bounds.size(0), bounds.size(1));
            diagonal.dot(diagonal) <= WIDEST * WIDEST
        };
        cloud.clear();
        cloud.extend((start..=last).take(MOST_VERTICES).map(|at| step(start, at)).take_while(fits));
        let stretch = start..start + cloud.len().max(2) - 1;
        // A flat end leaves out some of the points to which it is the nearest. No disc may reach those.
        let is_clear = |end: usize| step(start, end).length() > 2.0 * growth(brush) + WIDEST;
        let goes_on = shores.last().is_some_and(|(before, _): &StretchAndShore| before.end == start);
        let (edges, wobble) = if goes_on { TO_GO_ON } else { TO_START };
        if cloud.len() > edges
            && jitters(&cloud, spacing, wobble)
            && (!has_flat_ends || (is_clear(0) && is_clear(last)))
            && fill_in(&mut cloud, spacing)
        {
            let round = |value: f64| (value / (LATTICE * slack)).round() * (LATTICE * slack);
            cloud.iter_mut().for_each(|spot| *spot = Vector::new(round(spot.x), round(spot.y)));
            shores.push((stretch.clone(), shore_of(&mut cloud, growth(brush), spacing)));
        }
        start = stretch.end;
    }
    Ok(shores)
}

/// Whether a line turns to and fro in a way that no bridge over a [notch](crate::notches) mends: it turns back, and so
/// makes loops, or its edges are nearly as long as a bridge.
fn jitters(line: &[Vector], spacing: f64, wobble: f64) -> bool {
    let mut legs = line.windows(2).take(SAMPLE).map(|ends| (ends[1] - ends[0]).polar());
    let Some((mut before, mut length)) = legs.next() else { return false };
    let (mut turns, mut reversals, mut count) = ([0.0; 2], 0, 1.0);
    for (after, more) in legs {
        let turn = Turn::new(before, after);
        turns[usize::from(turn.sin < 0.0)] += (after - before).length();
        reversals += usize::from(turn.cos < 0.0);
        (before, length, count) = (after, length + more, count + 1.0);
    }
    2.0 * turns[0].min(turns[1]) > wobble && (reversals > 2 || length > count * spacing / 3.0)
}

/// Adds points along the edges of a line, so that none are more than `spacing` apart. Says whether that was affordable.
fn fill_in(line: &mut Vec<Vector>, spacing: f64) -> bool {
    let most = POINTS_PER_EDGE * line.len() as f64;
    for at in 1..line.len() {
        let (start, step) = (line[at - 1], line[at] - line[at - 1]);
        let pieces = (step.length() / spacing).ceil();
        if pieces.is_nan() || line.len() as f64 + pieces > most {
            return false;
        }
        line.extend((1..pieces as usize).map(|piece| start + step * (piece as f64 / pieces)));
    }
    true
}

/// The shore of a cloud, counter-clockwise: its convex hull, with a bay in each side that is longer than the spacing.
fn shore_of(cloud: &mut Vec<Vector>, radius: f64, spacing: f64) -> Vec<Vector> {
    cloud.sort_unstable_by(|a, b| compare(&(a.x, a.y), &(b.x, b.y)));
    cloud.dedup();
    let mut corners = hull(cloud, |[a, b, c]| (b - a).cross(c - a) > 0.0);
    corners.dedup();
    // The centre of the ball that touches two points from their right.
    let centre = |from: Vector, to: Vector| {
        let (heading, length) = (to - from).polar();
        (from + to) / 2.0 + heading.right() * (radius * radius - length * length / 4.0).sqrt()
    };
    if let [only] = corners[..] {
        return vec![only];
    }
    let (mut shore, mut within) = (Vec::new(), Vec::new());
    for side in corners.windows(2) {
        let ([from, to], first) = ([side[0], side[1]], shore.len());
        shore.push(from);
        if (to - from).length() <= spacing {
            continue;
        }
        let (ball, along) = (centre(from, to), to - from);
        let is_in_ball =
            |spot: Vector| (spot - ball).dot(spot - ball) < radius * radius && !side.contains(&spot);
        within.clear();
        within.extend(
            (0..cloud.len()).filter(|&at| is_in_ball(cloud[at])).map(|at| (along.dot(cloud[at]), at)),
        );
        sort_keyed(&mut within);
        // A point is passed over if the ball would have to roll backwards from it.
        for next in within.iter().map(|&(_, at)| cloud[at]).chain([to]) {
            while let [.., before, point] = shore[first..]
                && along.dot(centre(point, next) - centre(before, point)) <= 0.0
            {
                shore.pop();
            }
            shore.push(next);
        }
        shore.pop();
    }
    shore
}
