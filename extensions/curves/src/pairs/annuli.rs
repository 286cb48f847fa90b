//! A fast path for arcs about one centre: they are told apart by their distances from it, with no halving.
//!
//! Each span lies in an *annulus*. Its chords cannot leave that outwards, and sag inwards only as far as they are
//! allowed to. Spans whose annuli are apart, with that sag, are as safe as those whose sleeves are.

use kurbo::Point;

use super::overlaps::SortedExtents;
use super::{Clipping, Visited};
use crate::span::Span;

/// The arcs are not about one centre if an annulus overlaps more later ones than this, on average.
const MOST_OVERLAPS: usize = 8;

/// A span's chords may sag by this share of the gap to the next annulus inwards.
const SAG: f64 = 0.9;

/// A span may always sag by this share of the median gap. One narrow gap is then left to its own pair.
const LEAST_SAG: f64 = 0.25;

/// Sorts the cell by distance from the centre of `arc`, and gives the sag that each piece is allowed.
/// `None` if that does not tell the pieces apart.
pub(super) fn sort(
    cell: &[Clipping],
    arc: &Clipping,
    subject: &impl Visited,
    into: &mut SortedExtents,
) -> Option<Vec<f64>> {
    let centre = centre_of(subject.span(arc)?.0)?;
    let annulus = |piece: &Clipping| {
        let (span, margin) = subject.span(piece)?;
        let [inner, outer] = distances(span, centre);
        // The distances are good to a few last places, which matters if the centre is far away.
        let margin = margin + 64.0 * f64::EPSILON * outer;
        Some([inner - margin, outer + margin])
    };
    let annuli: Vec<[f64; 2]> = cell.iter().map(annulus).collect::<Option<_>>()?;
    let mut outers: Vec<f64> = annuli.iter().map(|annulus| annulus[1]).collect();
    outers.sort_unstable_by(f64::total_cmp);
    let gap = |&[inner, _]: &[f64; 2]| {
        let within = &outers[..outers.partition_point(|&outer| outer < inner)];
        within.last().map(|outer| inner - outer)
    };
    let gaps: Vec<Option<f64>> = annuli.iter().map(gap).collect();
    let mut ranked: Vec<f64> = gaps.iter().map(|gap| gap.unwrap_or(0.0)).collect();
    let (_, &mut median, _) = ranked.select_nth_unstable_by(cell.len() / 2, f64::total_cmp);
    // The innermost have nothing to keep clear of.
    let sag = |gap: &Option<f64>| gap.map_or(f64::INFINITY, |gap| (SAG * gap).max(LEAST_SAG * median));
    let sags: Vec<f64> = gaps.iter().map(sag).collect();
    into.sort_by_extents(annuli.iter().zip(&sags).map(|(&[inner, outer], sag)| [inner - sag, outer]));
    (median > subject.span(arc)?.1 && into.count() <= MOST_OVERLAPS * cell.len()).then_some(sags)
}

/// The centre of the circle through a span's ends and middle, unless it is all but straight.
fn centre_of(span: &Span) -> Option<Point> {
    let middle = span.polynomial().at(0.5);
    let (a, b) = (span.curve.p0 - middle, span.curve.p3 - middle);
    let turn = a.cross(b);
    let is_bent = turn.abs() > 1e-6 * (a - b).hypot2();
    is_bent.then(|| middle + (a * b.hypot2() - b * a.hypot2()).turn_90() / (2.0 * turn))
}

/// Bounds on the distances of a span's points from the centre.
///
/// The squared distance is a polynomial of degree six, which lies between its Bernstein coefficients.
fn distances(span: &Span, centre: Point) -> [f64; 2] {
    let [a, b, c, d] = span.points().map(|point| point - centre);
    let coefficients = [
        a.dot(a),
        a.dot(b),
        (2.0 * a.dot(c) + 3.0 * b.dot(b)) / 5.0,
        (a.dot(d) + 9.0 * b.dot(c)) / 10.0,
        (2.0 * b.dot(d) + 3.0 * c.dot(c)) / 5.0,
        c.dot(d),
        d.dot(d),
    ];
    let most = coefficients.into_iter().fold(0.0, f64::max);
    let least = coefficients.into_iter().fold(most, f64::min) - 16.0 * f64::EPSILON * most;
    [least.max(0.0).sqrt(), most.sqrt()]
}
