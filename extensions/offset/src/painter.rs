//! Draws the raw outline of some paths with a brush: which circuits each kind of path has, and which can be left out.

use clip_core::{Error, FillRule, Kernel, Point};

use crate::brush::Brush;
use crate::circuit::{FrontCircuit, LineSides};
use crate::dots::{MANY_DOTS, gather};
use crate::fans::draw_fans;
use crate::notches::fill_notches;
use crate::outline::{Back, Front, RawOutline};
use crate::paths::{PathForm, Polyline, Polylines};
use crate::space::Space;
use crate::trace::{FrontTracer, Shifted};
use crate::{Cap, Join, Side};

/// In a crowd, a line with round joins and caps is cut into lines of so many edges.
const EDGES_PER_CUT: usize = 24;

impl Brush {
    /// `None` if the arcs need more than the tracer's allowance.
    pub(crate) fn draw<W: Kernel>(
        &self,
        space: &Space<W>,
        tracer: FrontTracer<'_>,
        paths: &Polylines<W::Scalar>,
        is_crowded: bool,
    ) -> Result<Option<RawOutline<W::Scalar>>, Error> {
        let shrinks = self.distance < 0.0;
        let is_disc =
            |path: &Polyline| path.points.len() == 1 && path.widths.is_empty() && self.draws_discs();
        let dots: Vec<usize> =
            paths.paths.iter().filter(|path| is_disc(path)).map(|path| path.points.start).collect();
        let gathers = dots.len() >= MANY_DOTS;
        let fill = if shrinks { FillRule::Negative } else { FillRule::Positive };
        let (mut outline, sites) = (RawOutline::new(fill, is_crowded), (space, &paths.points[..]));
        let mut painter = PathPainter {
            brush: self,
            circuit: FrontCircuit::new(&sites, &paths.is_smooth, self.distance.abs()),
            tracer,
            fronts: Default::default(),
            is_crowded,
            add: &mut |front, back| outline.add(front, back, placing(space, &paths.points)),
        };
        let mut polygon_vanishes = false;
        for path in &paths.paths {
            let vanishes = || self.covers_all_within(space, &paths.points[path.points.clone()]);
            if path.kind == PathForm::Shell {
                polygon_vanishes = shrinks && vanishes();
            }
            match path.kind {
                _ if painter.tracer.is_spent() => return Ok(None),
                PathForm::Shell | PathForm::Hole if polygon_vanishes => {}
                PathForm::Hole if !shrinks && vanishes() => {}
                PathForm::Shell | PathForm::Hole => painter.ring(path)?,
                PathForm::Shore => painter.cluster(path, path.points.clone())?,
                _ if gathers && is_disc(path) => {}
                _ if self.distance > 0.0 => painter.line(path)?,
                _ => {}
            }
        }
        let round = Self { join: Join::Round, ..*self };
        if gathers {
            painter.tracer.brush = &round;
            let hulls = gather(space, paths, &dots, self.distance, self.flatness);
            hulls.iter().try_for_each(|hull| painter.cluster(&Polyline::EVEN, hull.iter().copied()))?;
        }
        let is_whole = !painter.tracer.is_spent();
        Ok(is_whole.then_some(outline))
    }

    fn draws_discs(&self) -> bool {
        self.distance > 0.0 && self.caps == [Cap::Round; 2] && self.side == Side::Both
    }

    /// Whether a ring is so narrow that nothing is left of its inside. Only a bevel covers less than an arc.
    fn covers_all_within<W: Kernel>(&self, space: &Space<W>, ring: &[Point<W::Scalar>]) -> bool {
        matches!(self.join, Join::Round | Join::Mitre | Join::Square) && {
            let bounds = space.bounds(ring);
            bounds.size(0).min(bounds.size(1)) / 2.0 + bounds.magnitude() * f64::EPSILON < self.distance.abs()
        }
    }
}

/// Gives the points of fronts their coordinates.
pub(crate) fn placing<W: Kernel>(
    space: &Space<W>,
    sites: &[Point<W::Scalar>],
) -> impl Fn(&Shifted) -> Result<Point<W::Scalar>, Error> {
    #[inline(always)]
    |&Shifted(site, by)| space.check().and_then(|()| space.shift(&sites[site], by))
}

/// Adds a front to the outline.
type AddFront<'a> = &'a mut dyn FnMut(&Front<Shifted>, Back<'_, Shifted>) -> Result<(), Error>;

/// Draws one path after another, in the same memory.
struct PathPainter<'a> {
    brush: &'a Brush,
    circuit: FrontCircuit<'a>,
    tracer: FrontTracer<'a>,
    fronts: [Front<Shifted>; 2],
    is_crowded: bool,
    add: AddFront<'a>,
}

impl PathPainter<'_> {
    /// To shrink a polygon is to grow what is outside it, whose rings run the other way.
    fn ring(&mut self, path: &Polyline) -> Result<(), Error> {
        self.circuit.load(path, path.points.clone(), self.brush.join == Join::Round);
        self.circuit.go_round(self.brush.distance < 0.0, true);
        self.add_front(Back::Region(self.brush.distance.abs()))
    }

    fn cluster(&mut self, path: &Polyline, ring: impl Iterator<Item = usize>) -> Result<(), Error> {
        self.circuit.load(path, ring, true);
        if !self.circuit.go_round(false, true) {
            self.circuit.go_out_and_back(PathForm::LINE, [Cap::Round; 2], LineSides::BOTH);
        }
        self.add_front(Back::Whole)
    }

    fn line(&mut self, path: &Polyline) -> Result<(), Error> {
        let Brush { join, caps, side, .. } = *self.brush;
        let has_no_sharp_end = path.kind == PathForm::Closed || caps == [Cap::Round; 2];
        let is_round = join == Join::Round && side == Side::Both && has_no_sharp_end;
        if path.kind == PathForm::Collapsed || (is_round && (self.is_crowded || !path.widths.is_empty())) {
            return self.round_line_in_parts(path);
        }
        let sides = LineSides { left: side != Side::Right, right: side != Side::Left };
        let load = |circuit: &mut FrontCircuit<'_>| {
            circuit.load(path, path.points.clone(), is_round);
            circuit.is_one_sided = side != Side::Both;
        };
        load(&mut self.circuit);
        if path.kind == PathForm::Closed && self.circuit.go_round(false, sides.right) {
            self.trace(0, true)?;
            load(&mut self.circuit);
            self.circuit.go_round(true, sides.left);
            self.trace(1, true)?;
            if !self.tracer.is_spent() {
                (self.add)(&self.fronts[0], Back::Front(&self.fronts[1]))?;
            }
        } else if self.circuit.go_out_and_back(path.kind, caps, sides) {
            self.add_front(Back::Itself)?;
        }
        Ok(())
    }

    /// The buffer of such a line is the union of those of its parts. An edge is left out if the disc at one end of it
    /// holds that at the other.
    fn round_line_in_parts(&mut self, path: &Polyline) -> Result<(), Error> {
        let repeats_start = path.kind == PathForm::Closed && path.widths.is_empty();
        let count = path.points.len() + usize::from(repeats_start);
        let index = |at: usize| path.points.start + at % path.points.len();
        let mut start = 0;
        for end in 0..count {
            let is_broken = end + 1 == count || self.circuit.is_swallowed(path, [index(end), index(end + 1)]);
            if is_broken || (self.is_crowded && end - start == EDGES_PER_CUT) {
                self.circuit.load(path, (start..=end).map(index), true);
                self.circuit.go_out_and_back(PathForm::LINE, [Cap::Round; 2], LineSides::BOTH);
                self.add_front(Back::Whole)?;
                start = end + usize::from(is_broken);
            }
        }
        Ok(())
    }

    fn add_front(&mut self, back: Back<'_, Shifted>) -> Result<(), Error> {
        self.trace(0, !matches!(back, Back::Region(_)))?;
        if self.tracer.is_spent() { Ok(()) } else { (self.add)(&self.fronts[0], back) }
    }

    fn trace(&mut self, front: usize, is_line: bool) -> Result<(), Error> {
        fill_notches(&mut self.circuit, self.brush);
        if !self.circuit.is_smooth.is_empty() && !self.circuit.is_one_sided {
            draw_fans(&mut self.circuit, is_line, &mut self.tracer, &mut |ring| {
                (self.add)(ring, Back::Whole)
            })?;
        }
        self.tracer.trace(&self.circuit, &mut self.fronts[front])
    }
}
