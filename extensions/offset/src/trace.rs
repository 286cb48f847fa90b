//! Draws the *front* of a circuit: its edges shifted to the right, and joined at the corners.
//!
//! The invariant is that the area between a circuit and its front falls into pieces that all wind counter-clockwise: a
//! *band* along each edge, and a *wedge* at each outer turn. At an inner turn two bands overlap. If both are long enough
//! they are *trimmed* to where their fronts cross. If not, the front goes through the vertex, along two *spokes*.
//!
//! ```text
//!         trimmed                    with spokes
//!     --------------v            --------------v
//!                 / |                      .---|
//!     ..........+   |            ..........:...'
//!               :   |                      :
//! ```

use std::cell::Cell;
use std::f64::consts::FRAC_PI_2;

use clip_core::Error;

use crate::brush::Brush;
use crate::circuit::{CircuitLeg, CircuitStation, FrontCircuit, Sites, StationRole};
use crate::draft::{DRAFT_STEPS, DraftBoundary};
use crate::joins::{Turn, slack, widest_step, within_arc};
use crate::outline::Front;
use crate::vector::Vector;
use crate::{Cap, Join, MAX_ARC_VERTICES};

/// Points of a front that are fewer cells apart than this are one. Rounding could swap them, and the piece between them
/// would then wind the wrong way and leave a crack.
const GRAIN: f64 = 4.0;

/// What `f64` may do to a direction, in radians.
const HEADING_ERROR: f64 = 8.0 * f64::EPSILON;

/// The share of the flatness by which a trimmed corner may fall short.
const SHALLOW_SHARE: f64 = 0.99;

/// The share of the flatness within which points are one at such a corner.
pub(crate) const MERGED_SHARE: f64 = (1.0 - SHALLOW_SHARE) / 2.0;

/// The points that are drawn between two looks at the monitor.
const POINTS_PER_CHECK: usize = 1024;

/// How finely arcs are drawn.
#[derive(Clone, Copy, Default)]
pub(crate) struct ArcDetail<'a> {
    /// What one of these buries is drawn only a little more finely than it was there.
    pub(crate) drafts: &'a [DraftBoundary],
    /// Whether the rest is drawn for the next draft, and not to the flatness.
    pub(crate) is_draft: bool,
}

/// A point of a front before it is rounded: one of the [`Sites`], and a displacement.
#[derive(Clone, Copy)]
pub(crate) struct Shifted(pub(crate) usize, pub(crate) Vector);

pub(crate) struct FrontTracer<'a> {
    pub(crate) brush: &'a Brush,
    arcs: ArcDetail<'a>,
    /// How many more vertices the arcs may have, where they are not buried.
    allowance: f64,
    /// In a rehearsal nothing is drawn. It only counts the vertices of the arcs here.
    rehearsal: Option<&'a Cell<f64>>,
    /// The last radius that had an arc, and the widest step for it.
    step: (f64, f64),
}

pub(crate) fn too_many_vertices() -> Error {
    Error::invalid_argument("flatness", "is so fine that the arcs would need more than 50 million vertices")
}

impl<'a> FrontTracer<'a> {
    pub(crate) fn new(brush: &'a Brush, arcs: ArcDetail<'a>) -> Self {
        Self { brush, arcs, allowance: MAX_ARC_VERTICES as f64, rehearsal: None, step: (f64::NAN, 0.0) }
    }

    pub(crate) fn with_allowance(self, allowance: f64) -> Self {
        Self { allowance: allowance.min(self.allowance), ..self }
    }

    pub(crate) fn rehearsing(self, count: &'a Cell<f64>) -> Self {
        Self { rehearsal: Some(count), ..self }
    }

    /// The widest angle of a chord at this radius.
    #[inline]
    pub(crate) fn step_for(&mut self, radius: f64) -> f64 {
        if self.step.0 != radius {
            self.step = (radius, widest_step(self.brush.flatness / radius));
        }
        self.step.1
    }

    /// Counts the chords of an arc, and says whether they are to be drawn.
    #[inline]
    pub(crate) fn admit(&mut self, pieces: f64) -> bool {
        self.allowance -= pieces.max(1.0);
        !self.is_spent() && self.rehearsal.inspect(|count| count.set(count.get() + pieces)).is_none()
    }

    /// Whether the arcs have needed more than the allowance. What is drawn from then on is unfinished, and of no use.
    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.allowance < 0.0
    }

    pub(crate) fn trace(
        &mut self,
        circuit: &FrontCircuit<'_>,
        front: &mut Front<Shifted>,
    ) -> Result<(), Error> {
        circuit.sites.check()?;
        front.clear(circuit.stations.len());
        let (stations, count) = (&circuit.stations, circuit.stations.len());
        let mut before = &stations[count - 1];
        let mut nib = Nib::new(self, circuit.sites, front);
        // How much trimming has taken off the front before the first station, and after the previous one.
        let (mut first_cut, mut cut, mut first_grain) = (0.0, 0.0, 0.0);
        for (at, station) in stations.iter().enumerate() {
            if nib.tracer.is_spent() {
                return Ok(());
            }
            nib.go_to(station.point, station.radius, before.leg.heading * before.leg.length);
            let first = nib.front.len();
            cut =
                nib.corner(circuit, before, station, [cut, if at + 1 == count { first_cut } else { 0.0 }])?;
            nib.front.add_rib(Shifted(station.point, Vector::ZERO), first, station.leg.length, nib.cell);
            if station.leg.tapers && !circuit.is_round {
                nib.step(&station.leg, stations[(at + 1) % count].radius)?;
            }
            if at == 0 {
                (first_cut, first_grain) = (cut, nib.grain);
            }
            before = station;
        }
        // The last point and the first are neighbours too.
        let gap = nib.first + before.leg.heading * before.leg.length - nib.last;
        if nib.front.len() > 1 && [gap.x, gap.y].iter().all(|gap| gap.abs() < nib.grain.min(first_grain)) {
            nib.front.close_early();
        }
        Ok(())
    }
}

/// Draws around one vertex after another. Its *spots* are relative to that vertex, in units of the radius.
struct Nib<'t, 'a> {
    tracer: &'t mut FrontTracer<'a>,
    sites: &'t dyn Sites,
    front: &'t mut Front<Shifted>,
    vertex: usize,
    radius: f64,
    cell: f64,
    grain: f64,
    /// From the first vertex to the first point of the front.
    first: Vector,
    /// From the vertex to the last point of the front.
    last: Vector,
}

impl<'t, 'a> Nib<'t, 'a> {
    fn new(tracer: &'t mut FrontTracer<'a>, sites: &'t dyn Sites, front: &'t mut Front<Shifted>) -> Self {
        let last = Vector::new(f64::NAN, f64::NAN);
        Self { tracer, sites, front, vertex: 0, radius: 0.0, cell: 0.0, grain: 0.0, first: last, last }
    }

    #[inline]
    fn go_to(&mut self, vertex: usize, radius: f64, step: Vector) {
        (self.vertex, self.radius, self.last) = (vertex, radius, self.last - step);
        self.cell = self.sites.cell(vertex, radius);
        self.grain = (GRAIN * self.cell).max(HEADING_ERROR * radius).min(radius / 4.0);
    }

    #[inline]
    fn is_at(&self, spot: Vector) -> bool {
        let gap = spot * self.radius - self.last;
        gap.x.abs() < self.grain && gap.y.abs() < self.grain
    }

    #[inline(always)]
    fn put(&mut self, spot: Vector) -> Result<(), Error> {
        if self.is_at(spot) || self.tracer.rehearsal.is_some() {
            return Ok(());
        }
        self.last = spot * self.radius;
        if self.front.len() == 0 {
            self.first = self.last;
        }
        self.front.push(Shifted(self.vertex, self.last));
        if self.front.len().is_multiple_of(POINTS_PER_CHECK) { self.sites.check() } else { Ok(()) }
    }

    #[inline]
    fn put_all<const N: usize>(&mut self, spots: [Vector; N]) -> Result<(), Error> {
        spots.into_iter().try_for_each(|spot| self.put(spot))
    }

    /// Draws one corner, given what is already trimmed off the far ends of its edges. Returns what it trims off them.
    #[inline]
    fn corner(
        &mut self,
        circuit: &FrontCircuit<'_>,
        previous: &CircuitStation,
        station: &CircuitStation,
        cuts: [f64; 2],
    ) -> Result<f64, Error> {
        let (before, after) = (&previous.leg, &station.leg);
        let ((from, from_length), (to, to_length)) = (before.front(), after.front());
        let (turn, shorter) = (Turn::new(from, to), from_length.min(to_length));
        let [start, end] = turn.tips();
        // Only such fronts are tangent to the circle around the vertex, as mitres and trims take for granted.
        let is_tangent = circuit.is_round || !(before.tapers || after.tapers);
        if circuit.is_shore {
            self.scallop(before, after)?;
        } else if before.is_bare || after.is_bare || self.radius == 0.0 {
            self.grain = 0.0;
            let spots =
                [(!before.is_bare).then_some(start), Some(Vector::ZERO), (!after.is_bare).then_some(end)];
            spots.into_iter().flatten().try_for_each(|spot| self.put(spot))?;
        } else if circuit.is_tapered
            && circuit.is_round
            && (before.heading.dot(after.heading) < 0.0 || before.lean.abs() + after.lean.abs() > 1.0)
        {
            // The fronts may turn left by more than half a turn. If they turn right, the arc does no harm.
            self.arc(start, turn.angle(), end)?;
        } else if let StationRole::End(cap) = station.role
            && (to == -from || !circuit.is_round)
        {
            // A bridge over a notch makes an end an ordinary corner.
            self.cap(cap, from, is_tangent, shorter)?;
        } else if turn.sin >= 0.0 || self.doubles_back(&turn, shorter) {
            let join = if station.role == StationRole::Smooth { Join::Round } else { self.tracer.brush.join };
            self.join(join, &turn, is_tangent)?;
        } else {
            let room = (from_length - cuts[0]).min(to_length - cuts[1]);
            // At a sharp turn each band reaches across the other edge, where a bare side has no band to cover it.
            let may_trim = is_tangent && !(circuit.is_one_sided && turn.cos < 0.0);
            if let Some(depth) = self.depth_of_trim(circuit, &turn, shorter, room).filter(|_| may_trim) {
                self.put(turn.meeting_point() * depth)?;
                return Ok(turn.tan_half() * depth * self.radius);
            }
            self.spokes(&turn, station.role == StationRole::Smooth && !circuit.is_round)?;
        }
        Ok(0.0)
    }

    /// Draws the arc from where the circle around the vertex meets the one before it, to where it meets the next.
    fn scallop(&mut self, before: &CircuitLeg, after: &CircuitLeg) -> Result<(), Error> {
        let tangent = |leg: &CircuitLeg, way: f64| {
            let sin = (leg.length / self.radius / 2.0).min(1.0);
            leg.heading.turned((way * sin, (1.0 - sin * sin).sqrt()))
        };
        let turn = Turn::new(tangent(before, -1.0), tangent(after, 1.0));
        // Each meeting point is computed from both circles, and must be drawn once.
        self.grain =
            self.grain.max(MERGED_SHARE * slack(self.tracer.brush.flatness / self.radius) * self.radius);
        let [start, end] = turn.tips();
        if turn.sin >= 0.0 || turn.cos < 0.0 {
            self.arc(start, turn.angle(), end)
        } else {
            self.spokes(&turn, false)
        }
    }

    /// Changes to another radius along an edge that is too short to keep its tips in order when they are rounded.
    ///
    /// Its band could twist, and cut a crack into other pieces. Two thin wedges that overlap take its place.
    fn step(&mut self, leg: &CircuitLeg, next_radius: f64) -> Result<(), Error> {
        let grain = (GRAIN * self.cell).max(HEADING_ERROR * self.radius.max(next_radius));
        if leg.length >= grain || leg.is_bare || self.radius.min(next_radius) <= grain {
            return Ok(());
        }
        // Three grains are clear of any tip that has been merged with the point before it.
        let (side, lap) = (leg.heading.right(), leg.heading * (3.0 * grain / self.radius));
        self.put_all([side + lap, Vector::ZERO, side * (next_radius / self.radius) - lap])
    }

    /// Whether a turn to the right is so nearly half a turn that it may really be one to the left, at a needle's tip.
    #[inline]
    fn doubles_back(&self, turn: &Turn, shorter: f64) -> bool {
        turn.cos < 0.0
            && -turn.sin <= HEADING_ERROR + self.tracer.brush.doubt + (2.0 * self.cell / shorter).min(1e-3)
    }

    /// At what share of the radius the bands at an inner turn can be trimmed, if at any.
    ///
    /// What is cut off one band must be covered by the other. It is, if no more than half of either front goes. For a
    /// round offset it is enough that neither front is turned round, and they may meet within the flatness of the radius.
    #[inline]
    fn depth_of_trim(
        &mut self,
        circuit: &FrontCircuit<'_>,
        turn: &Turn,
        shorter: f64,
        room: f64,
    ) -> Option<f64> {
        let (cut, half) = (turn.tan_half() * self.radius, room.min(shorter / 2.0));
        if cut <= half || !circuit.is_round {
            return (cut <= half).then_some(1.0);
        }
        let slack = slack(self.tracer.brush.flatness / self.radius);
        // Between the chords of an arc, that point is the arc's centre. Any other would be beside the way back.
        let is_centre = || (half / cut * turn.meeting_point().length() - 1.0).abs() <= MERGED_SHARE * slack;
        if half / cut >= 1.0 - SHALLOW_SHARE * slack && (!self.tracer.brush.is_return || is_centre()) {
            self.grain = self.grain.max(MERGED_SHARE * slack * self.radius);
            return Some(half / cut);
        }
        (cut <= room).then_some(1.0)
    }

    /// The normal of a curve also `sweeps` the wedge between the spokes.
    #[inline]
    fn spokes(&mut self, turn: &Turn, sweeps: bool) -> Result<(), Error> {
        let [start, end] = turn.tips();
        self.put(start)?;
        if self.is_at(end) {
            return Ok(());
        }
        self.put(Vector::ZERO)?;
        if sweeps {
            self.arc(end, Turn::new(turn.after, turn.before).angle(), start)?;
            self.put(Vector::ZERO)?;
        }
        self.put(end)
    }

    #[inline]
    fn join(&mut self, join: Join, turn: &Turn, is_tangent: bool) -> Result<(), Error> {
        let ([start, end], brush) = (turn.tips(), self.tracer.brush);
        let limit = match join {
            Join::Round => 1.0 + slack(brush.flatness / self.radius),
            Join::Mitre | Join::MitreOrBevel => brush.mitre_limit,
            Join::Bevel | Join::Square => 1.0,
        };
        if !is_tangent {
            self.put(start)?;
        }
        match join {
            _ if turn.meets_within(limit) => self.put(turn.meeting_point())?,
            Join::Round => self.arc(start, turn.angle(), end)?,
            Join::Mitre | Join::Square => self.put_all(turn.cut_mitre(limit))?,
            _ if turn.cos < 0.0 && turn.sin < HEADING_ERROR => self.put_all([start, Vector::ZERO, end])?,
            Join::Bevel | Join::MitreOrBevel => self.put_all([start, end])?,
        }
        if is_tangent { Ok(()) } else { self.put(end) }
    }

    fn cap(&mut self, cap: Cap, ahead: Vector, is_tangent: bool, length: f64) -> Result<(), Error> {
        let side = ahead.right();
        match cap {
            Cap::Round => self.arc(side, FRAC_PI_2, ahead).and_then(|()| self.arc(ahead, FRAC_PI_2, -side)),
            Cap::Square if is_tangent => self.put_all([side + ahead, ahead - side]),
            Cap::Square => self.put_all([side, side + ahead, ahead - side, -side]),
            // Rounding could put the vertex beyond a straight line between the tips.
            Cap::Flat if length < self.grain => self.put_all([side, Vector::ZERO, -side]),
            Cap::Flat => self.put_all([side, -side]),
        }
    }

    #[inline]
    fn arc(&mut self, start: Vector, angle: f64, end: Vector) -> Result<(), Error> {
        self.drafted_arc(0, start, angle, end)
    }

    /// Draws an arc that none of the drafts before this `level` buries.
    fn drafted_arc(&mut self, level: usize, start: Vector, angle: f64, end: Vector) -> Result<(), Error> {
        let (ArcDetail { drafts, is_draft }, step) = (self.tracer.arcs, self.tracer.step_for(self.radius));
        if angle <= 2.0 * step || (level == drafts.len() && !is_draft) {
            return self.chords(start, angle, (angle / step).ceil(), end);
        }
        let (parts, mut from) = ((angle / DRAFT_STEPS[level]).ceil(), start);
        let Some(draft) = drafts.get(level) else { return self.chords(start, angle, parts, end) };
        for to in within_arc(start, angle, parts as usize).chain([end]) {
            if draft.buries(self.sites.shadow(self.vertex), self.radius, [from, to]) {
                // Two chords cover the draft's one with room to spare, so rounding opens no crack.
                self.put_all([from, (from + to).polar().0, to])?;
            } else {
                self.drafted_arc(level + 1, from, angle / parts, to)?;
            }
            from = to;
        }
        Ok(())
    }

    #[inline]
    fn chords(&mut self, start: Vector, angle: f64, pieces: f64, end: Vector) -> Result<(), Error> {
        if !self.tracer.admit(pieces) {
            return Ok(());
        }
        self.put(start)?;
        within_arc(start, angle, pieces as usize).try_for_each(|spot| self.put(spot))?;
        self.put(end)
    }
}
