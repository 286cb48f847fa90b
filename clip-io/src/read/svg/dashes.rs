//! Cuts an outline into the dashes of its stroke.

use kurbo::{BezPath, ParamCurve, ParamCurveArclen, ParamCurveDeriv, PathEl, PathSeg, Point, Vec2};

/// Lengths along a curve are right to this share of its size.
const ACCURACY: f64 = 1e-9;

/// What a pen draws: runs that have a length, and dots that have only a direction, for their caps.
#[derive(Default)]
pub(super) struct Marks {
    pub(super) runs: BezPath,
    pub(super) dots: Vec<(Point, Vec2)>,
}

struct Subpath {
    start: Point,
    /// Each segment that has a length, with the distance at which it ends.
    segments: Vec<(PathSeg, f64)>,
    is_closed: bool,
}

pub(super) struct Course(Vec<Subpath>);

impl Course {
    pub(super) fn new(path: &BezPath) -> Self {
        let subpaths = path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
        let measured = |elements: &[PathEl]| {
            let start = elements.first()?.end_point()?;
            let mut distance = 0.0;
            let segments = kurbo::segments(elements.iter().copied())
                .filter(|&segment| size(segment) > 0.0)
                .map(|segment| {
                    distance += segment.arclen(size(segment) * ACCURACY);
                    (segment, distance)
                });
            Some(Subpath {
                start,
                segments: segments.collect(),
                is_closed: elements.last() == Some(&PathEl::ClosePath),
            })
        };
        Self(subpaths.filter(|elements| elements.len() > 1).filter_map(measured).collect())
    }

    pub(super) fn length(&self) -> f64 {
        self.0.iter().map(Subpath::length).sum()
    }

    /// `pattern` has the lengths of dashes and gaps in turn, and starts afresh in each subpath, `offset` into it.
    /// An empty one draws everything. `None` once more than `room` dashes and gaps have been passed.
    pub(super) fn marks(&self, pattern: &[f64], offset: f64, room: &mut usize) -> Option<Marks> {
        let (mut marks, period) = (Marks::default(), pattern.iter().sum::<f64>());
        for subpath in &self.0 {
            let length = subpath.length();
            let mut dashes = if period > 0.0 { Vec::new() } else { vec![[0.0, length]] };
            let mut at = -offset.rem_euclid(period);
            for pair in pattern.chunks(2).cycle().take_while(|_| period > 0.0) {
                if at > length || at == length && length > 0.0 {
                    break;
                }
                *room = room.checked_sub(1)?;
                dashes.extend(
                    (at + pair[0] > 0.0 || at == 0.0).then_some([at.max(0.0), length.min(at + pair[0])]),
                );
                at += pair[0] + pair[1];
            }
            subpath.draw(&dashes, &mut marks);
        }
        Some(marks)
    }
}

impl Subpath {
    fn length(&self) -> f64 {
        self.segments.last().map_or(0.0, |last| last.1)
    }

    fn draw(&self, dashes: &[[f64; 2]], marks: &mut Marks) {
        // In a closed subpath, a dash that reaches the end runs on into one that is at the start.
        let (onward, dashes) = match dashes {
            [first @ [0.0, end], rest @ ..]
                if self.is_closed
                    && *end > 0.0
                    && rest.last().is_some_and(|last| last[1] == self.length()) =>
            {
                (Some(*first), rest)
            }
            _ => (None, dashes),
        };
        for &[from, to] in dashes {
            let Some((segment, t)) = self.place(from) else {
                marks.dots.push((self.start, Vec2::new(1.0, 0.0)));
                continue;
            };
            let segment = self.segments[segment].0;
            if from == to {
                marks.dots.push((segment.eval(t), direction(segment, t)));
                continue;
            }
            marks.runs.move_to(if t == 0.0 { segment.start() } else { segment.eval(t) });
            self.follow([from, to], &mut marks.runs);
            if self.is_closed && [from, to] == [0.0, self.length()] {
                marks.runs.close_path();
            }
        }
        onward.into_iter().for_each(|dash| self.follow(dash, &mut marks.runs));
    }

    /// Draws on, from one distance to another.
    fn follow(&self, [from, to]: [f64; 2], runs: &mut BezPath) {
        let Some(((first, start), (last, end))) = self.place(from).zip(self.place(to)) else { return };
        for at in first..=last {
            let range = (if at == first { start } else { 0.0 })..(if at == last { end } else { 1.0 });
            let segment = self.segments[at].0;
            if !range.is_empty() {
                runs.push(if range == (0.0..1.0) { segment } else { segment.subsegment(range) }.as_path_el());
            }
        }
    }

    /// The segment and the parameter at a distance, if there is a segment.
    fn place(&self, distance: f64) -> Option<(usize, f64)> {
        let at = self.segments.partition_point(|segment| segment.1 <= distance);
        let Some(&(segment, _)) = self.segments.get(at) else { return Some((at.checked_sub(1)?, 1.0)) };
        let within = distance - at.checked_sub(1).map_or(0.0, |before| self.segments[before].1);
        Some((
            at,
            if within == 0.0 {
                0.0
            } else {
                segment.inv_arclen(within, size(segment) * ACCURACY).clamp(0.0, 1.0)
            },
        ))
    }
}

/// The furthest that a control point is from the start.
fn size(segment: PathSeg) -> f64 {
    let cubic = segment.to_cubic();
    [cubic.p1, cubic.p2, cubic.p3].map(|point| point.distance(cubic.p0)).into_iter().fold(0.0, f64::max)
}

/// The unit tangent. Where the curve stands still, its control points show the way.
fn direction(segment: PathSeg, t: f64) -> Vec2 {
    let cubic = segment.to_cubic();
    let ways = [cubic.deriv().eval(t).to_vec2(), cubic.p2 - cubic.p1, cubic.p3 - cubic.p0];
    ways.into_iter().map(Vec2::normalize).find(|way| way.is_finite()).unwrap_or(Vec2::new(1.0, 0.0))
}
