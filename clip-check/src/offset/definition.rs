//! The convex pieces of an offset, straight from the manual.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use polysweep::offset::{Cap, Join, Side};

use super::convex::{HalfPlane, Piece, Point, at_angle, heading, is_inside, length, mix};
use super::cover::Cover;
use super::plan::{Line, Rings, Style};

/// The share of the flatness by which the arcs here fall short.
const FINENESS: f64 = 1.0 / 16.0;

/// A vertex, and the distance there.
type Stop = (Point, f64);

pub(super) fn offset(polygons: &[Rings], lines: &[Line], style: &Style) -> Cover {
    let (radius, shrinks) = (style.distance.abs(), style.distance < 0.0);
    let pieces = |is_must: bool| {
        let mut pieces = Pieces { all: Vec::new(), style: *style, is_must };
        for polygon in polygons {
            for (number, ring) in polygon.iter().enumerate() {
                let mut stops: Vec<Stop> = ring.iter().map(|&point| (point, radius)).collect();
                if shrinks {
                    stops.reverse();
                }
                // What vanishes takes its mitres with it.
                let [low, high] =
                    Piece::new(if shrinks { &polygon[0] } else { ring }.clone(), Vec::new()).bounds;
                let is_narrow =
                    (shrinks || number > 0) && (high[0] - low[0]).min(high[1] - low[1]) <= 2.001 * radius;
                let may_vanish = is_must && is_narrow && matches!(style.join, Join::Mitre | Join::Square);
                pieces.style.join = if may_vanish { Join::Round } else { style.join };
                pieces.side(
                    &stops,
                    true,
                    true,
                    if style.join == Join::Round { pieces.shortfall() } else { 0.0 },
                );
            }
        }
        pieces.style.join = style.join;
        lines.iter().filter(|_| !shrinks).for_each(|line| pieces.line(line));
        pieces.all
    };
    let has_arcs = style.join == Join::Round || (style.cap == Cap::Round && !lines.is_empty());
    let rings = polygons.concat();
    let one_sided = lines.iter().filter(|_| style.side != Side::Both && !shrinks);
    Cover {
        backs: one_sided.flat_map(|line| line.points.windows(2).map(|ends| [ends[0], ends[1]])).collect(),
        must: pieces(true),
        may: pieces(false),
        base: Box::new(move |point| is_inside(&rings, point) != shrinks),
        is_inverted: shrinks,
        flatness: if has_arcs { style.flatness * (1.0 + FINENESS) } else { 0.0 },
    }
}

struct Pieces {
    all: Vec<Piece>,
    style: Style,
    /// Whether a doubt is settled by leaving out.
    is_must: bool,
}

impl Pieces {
    fn line(&mut self, line: &Line) {
        let Style { distance, join, cap, side, .. } = self.style;
        let radius = |at: usize| line.widths.as_ref().map_or(1.0, |widths| widths[at]) * distance;
        let mut stops: Vec<Stop> =
            line.points.iter().enumerate().map(|(at, &point)| (point, radius(at))).collect();
        let has_length = line.points.iter().any(|point| *point != line.points[0]);
        let is_closed = has_length && stops.len() >= 4 && line.points.first() == line.points.last();
        if join == Join::Round && side == Side::Both && (is_closed || cap == Cap::Round) {
            for at in 0..stops.len() {
                // A disc that is smaller than the shortfall covers nothing, not even its centre.
                let ends = [stops[at.saturating_sub(1)], stops[at]];
                let [small, large] = if ends[0].1 <= ends[1].1 { ends } else { [ends[1], ends[0]] };
                if large.1 < self.shortfall() {
                    continue;
                }
                let lack = self.shortfall() - small.1;
                let share = if lack > 0.0 { lack / (large.1 - small.1) } else { 0.0 };
                let small = (mix([small.0, large.0], share), small.1);
                let discs = [small, large].map(|stop| self.arc(stop, 0.0, TAU));
                self.all.push(Piece::around(discs.concat()));
            }
            return;
        }
        stops.dedup_by(|next, kept| {
            kept.1 = if next.0 == kept.0 { kept.1.max(next.1) } else { kept.1 };
            next.0 == kept.0
        });
        if let Some((_, radius)) = stops.pop_if(|_| is_closed) {
            stops[0].1 = stops[0].1.max(radius);
        }
        for (other_side, way) in [(Side::Left, 0.0), (Side::Right, PI)] {
            if side != other_side {
                self.side(&stops, is_closed, side == Side::Both, 0.0);
            }
            if side == Side::Both && !is_closed {
                let ahead =
                    if let [.., before, last] = stops[..] { heading([before.0, last.0]) } else { way };
                self.cap(stops[stops.len() - 1], ahead);
            }
            stops.reverse();
        }
    }

    /// By how much what is round may be smaller than it should.
    fn shortfall(&self) -> f64 {
        if self.is_must { self.style.flatness } else { 0.0 }
    }

    /// The wedges on the right of a path, and the bands, which are narrower by `shortfall`.
    fn side(&mut self, stops: &[Stop], is_closed: bool, has_back: bool, shortfall: f64) {
        let count = stops.len();
        let edge = |at: usize| [stops[at % count].0, stops[(at + 1) % count].0];
        // The turn at each vertex, unless the path ends there.
        let turn = |at: usize| {
            let [[a, b], [_, c]] = [edge(at + count - 1), edge(at)];
            let (u, v) = ([b[0] - a[0], b[1] - a[1]], [c[0] - b[0], c[1] - b[1]]);
            let angle = (u[0] * v[1] - u[1] * v[0] + 0.0).atan2(u[0] * v[0] + u[1] * v[1]);
            (is_closed || !(at == 0 || at + 1 == count)).then_some(angle)
        };
        let is_even =
            |at: usize| [at + count - 1, at + 1].iter().all(|next| stops[next % count].1 == stops[at].1);
        for at in 0..count - usize::from(!is_closed) {
            let (ahead, ends) = (heading(edge(at)), [at, (at + 1) % count]);
            let [(start, first), (end, second)] = ends.map(|end| (stops[end].0, stops[end].1 - shortfall));
            let tips = [at_angle(start, first, ahead - FRAC_PI_2), at_angle(end, second, ahead - FRAC_PI_2)];
            // A bevel at the tip of a needle has no area to join a band to.
            let widest =
                if matches!(self.style.join, Join::Bevel | Join::MitreOrBevel) { PI - 2e-3 } else { TAU };
            let is_seam = |end: usize| {
                turn(end)
                    .map_or(has_back && self.style.cap != Cap::Flat, |turn| (-1e-9..widest).contains(&turn))
            };
            let sides = vec![
                HalfPlane::new(start, ahead - FRAC_PI_2, is_seam(ends[0]) && first > 0.0),
                HalfPlane::new(tips[0], ahead - (second - first).atan2(length(edge(at))), false),
                HalfPlane::new(end, ahead + FRAC_PI_2, is_seam(ends[1]) && second > 0.0),
                HalfPlane::new(end, ahead + PI, has_back),
            ];
            let mut band = Piece::new(vec![start, tips[0], tips[1], end], sides);
            // At a sharp inner turn where the shifted edges cross, a band does not pass through the other edge.
            for (end, other) in [(ends[0], at + count - 1), (ends[1], at + 1)] {
                let room =
                    length(edge(at)).min(length(edge(other))) * if self.is_must { 1.0001 } else { 0.9999 };
                let fits = |turn: f64| turn < -FRAC_PI_2 && 2.0 * stops[end].1 * (-turn / 2.0).tan() <= room;
                if turn(end).is_some_and(fits) && is_even(end) && (self.is_must || !has_back) {
                    band = band.cut(HalfPlane::new(stops[end].0, heading(edge(other)) + PI, false));
                }
            }
            self.all.push(band);
            match turn(ends[1]) {
                Some(turn) if turn > 0.0 => self.wedge(stops[ends[1]], ahead, turn),
                // Within rounding of doubling back, either side may be the outer one.
                Some(turn) if turn < 2e-3 - PI && !self.is_must => {
                    self.wedge(stops[ends[1]], ahead, turn + TAU)
                }
                _ => {}
            }
        }
    }

    fn wedge(&mut self, stop @ (vertex, radius): Stop, ahead: f64, turn: f64) {
        let (from, half) = (ahead - FRAC_PI_2, turn / 2.0);
        let is_within_limit = self.style.limit * half.cos() >= if self.is_must { 1.0001 } else { 0.9999 };
        let reach = match self.style.join {
            Join::Round => return self.sector(stop, from, turn),
            Join::Mitre => self.style.limit,
            Join::MitreOrBevel if is_within_limit => 2.0 * self.style.limit,
            Join::Square => 1.0,
            _ => half.cos().max(0.0),
        };
        let [start, end] = [from, from + turn].map(|angle| at_angle(vertex, radius, angle));
        let far = (radius * half.tan().abs()).min(radius * (2.0 * reach + 2.0));
        let corners =
            vec![vertex, start, at_angle(start, far, ahead), at_angle(end, -far, ahead + turn), end];
        let fronts = [HalfPlane::new(start, ahead, false), HalfPlane::new(end, ahead + turn, false)];
        let wedge = Piece::new(corners, [fronts, spokes(vertex, from, turn)].concat());
        self.all.push(wedge.cut(HalfPlane::new(
            at_angle(vertex, radius * reach, from + half),
            ahead + half,
            false,
        )));
    }

    fn cap(&mut self, stop: Stop, ahead: f64) {
        match self.style.cap {
            Cap::Round => self.sector(stop, ahead - FRAC_PI_2, PI),
            Cap::Square => {
                let style = self.style;
                self.style.join = Join::Square;
                self.wedge(stop, ahead, PI);
                self.style = style;
            }
            _ => {}
        }
    }

    fn sector(&mut self, stop: Stop, from: f64, turn: f64) {
        let arc = self.arc(stop, from, turn);
        let step = turn / (arc.len() - 1) as f64;
        let chord = |at: usize| HalfPlane::new(arc[at], from + FRAC_PI_2 + step * (at as f64 + 0.5), false);
        let sides = (0..arc.len() - 1).map(chord).chain(spokes(stop.0, from, turn)).collect();
        self.all.push(Piece::new([vec![stop.0], arc].concat(), sides));
    }

    fn arc(&self, (centre, radius): Stop, from: f64, turn: f64) -> Vec<Point> {
        let radius = (radius - self.shortfall()).max(0.0);
        let step = 2.0 * (1.0 - (FINENESS * self.style.flatness / radius).min(0.1)).acos();
        let count = (turn / step).ceil().max(1.0);
        (0..=count as usize).map(|at| at_angle(centre, radius, from + turn * at as f64 / count)).collect()
    }
}

/// The two sides that a wedge shares with its bands.
fn spokes(vertex: Point, from: f64, turn: f64) -> [HalfPlane; 2] {
    [HalfPlane::new(vertex, from, true), HalfPlane::new(vertex, from + turn + PI, true)]
}
