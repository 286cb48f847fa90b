//! The raw outline of an offset to the right of a loop: lines and arcs, with nothing flattened or fitted.
//!
//! The offset adds *pieces* to the region: a band along each segment, and a wedge at each outer corner. The outline is the
//! sum of their boundaries and the region's, so it winds around a point once for each that covers it.
//!
//! ```text
//!   outer corner: a wedge           inner corner: two spokes, by way of the vertex
//!
//!           |   :                      ------+---v
//!   --------v...:                            :   |
//!           :  .'                      ......:...|      or, where the bands are long,
//!   ........:.'                              :   |      just the point where their fronts cross
//! ```
//!
//! A band on the inside of a tight arc ends at the centre. What lies beyond that is nearer to one of the arc's ends.

use crate::circle::{Circle, Curve};
use crate::vector::Vector;
use crate::{Cap, Join, Segment, Vertex};

/// How one offset is drawn.
#[derive(Clone, Copy)]
pub(crate) struct BandTracer {
    /// Above zero.
    pub(crate) distance: f64,
    pub(crate) tolerance: f64,
    pub(crate) join: Join,
    pub(crate) mitre_limit: f64,
}

/// A segment of the loop, and the far side of its band.
pub(crate) struct Band {
    segment: Segment,
    curvature: f64,
    /// The headings at its start and its end.
    headings: [Vector; 2],
    /// The ends of its front.
    pub(crate) tips: [Vector; 2],
    /// The front's length over the segment's. It is not above zero if the band ends at the centre.
    stretch: f64,
    /// The length of the shorter of their chords.
    room: f64,
}

/// How the front of one band leads to that of the next.
enum BandJoint {
    Meeting(Vector),
    Spokes,
    /// A wedge that ends in one segment with this bulge: an arc or a bevel.
    Wedge(f64),
    /// A wedge that goes on along the tangents to these two points, which may be one.
    Mitre([Vector; 2]),
}

impl BandTracer {
    pub(crate) fn bands(&self, segments: impl Iterator<Item = Segment>) -> Vec<Band> {
        let mut bands = Vec::new();
        self.add_bands(segments, &mut bands);
        bands
    }

    /// Adds the bands of some segments.
    pub(crate) fn add_bands(&self, segments: impl Iterator<Item = Segment>, bands: &mut Vec<Band>) {
        segments.for_each(|segment| self.add_band(segment, bands));
    }

    fn add_band(&self, segment: Segment, bands: &mut Vec<Band>) {
        let (chord, t) = (segment.chord(), segment.bulge);
        if !segment.has_length() {
            return;
        }
        // The ends of a longer arc say little about its circle.
        if t.abs() > 1.5 {
            return segment.halves().into_iter().for_each(|half| self.add_band(half, bands));
        }
        let (length, axis) = (chord.length(), chord.unit());
        let (cos, sin) = ((1.0 - t * t) / (1.0 + t * t), 2.0 * t / (1.0 + t * t));
        let headings = [axis * cos - axis.left() * sin, axis * cos + axis.left() * sin];
        let tip = |point: [f64; 2], heading: Vector| Vector::from(point) - heading.left() * self.distance;
        let (curvature, tips) =
            (2.0 * sin / length, [tip(segment.from, headings[0]), tip(segment.to, headings[1])]);
        let stretch = 1.0 + curvature * self.distance;
        bands.push(Band {
            segment,
            curvature,
            headings,
            tips,
            stretch,
            room: length * stretch.clamp(0.0, 1.0),
        });
    }

    /// Draws the outline of a loop, or the right side of an open path up to the tip that its cap starts from. It returns
    /// how many corners have spokes much longer than their segments.
    pub(crate) fn trace(&self, bands: &[Band], is_closed: bool, out: &mut Vec<Vertex>) -> usize {
        let closing = || bands.last().filter(|_| is_closed).map(|last| self.corner(last, &bands[0]));
        let (mut before, mut crowded) = (closing(), 0);
        for (at, band) in bands.iter().enumerate() {
            let after = bands.get(at + 1).map(|next| self.corner(band, next)).or_else(closing);
            self.front(band, [before.as_ref(), after.as_ref()], out);
            crowded +=
                usize::from(matches!(after, Some(BandJoint::Spokes)) && self.distance > 4.0 * band.room);
            before = after;
        }
        crowded
    }

    /// Draws the end of a path, from the tip on its right up to that on its left.
    pub(crate) fn cap(&self, band: &Band, cap: Cap, out: &mut Vec<Vertex>) {
        let (tip, ahead) = (band.tips[1], band.headings[1] * self.distance);
        out.push(Vertex::at(tip, if cap == Cap::Round { 1.0 } else { 0.0 }));
        if cap == Cap::Square {
            out.extend([tip + ahead, tip + ahead + ahead.left() * 2.0].map(|point| Vertex::at(point, 0.0)));
        }
    }

    /// Draws one band, with the wedge at its end, as a loop of its own.
    pub(crate) fn trace_piece(&self, band: &Band, next: &Band, out: &mut Vec<Vertex>) {
        let wedge = self.wedge(band, next);
        self.front(band, [None, wedge.as_ref()], out);
        let tip = if wedge.is_some() { next.tips[0] } else { band.tips[1] };
        out.extend([Vertex::at(tip, 0.0), band.segment.reversed().start(), band.segment.from.into()]);
    }

    /// Draws the last band of an open path, with its cap, as a loop of its own.
    pub(crate) fn trace_last_piece(&self, band: &Band, cap: Cap, out: &mut Vec<Vertex>) {
        self.front(band, [None; 2], out);
        self.cap(band, cap, out);
        let tip = Vector::from(band.segment.to) + band.headings[1].left() * self.distance;
        out.extend([Vertex::at(tip, 0.0), band.segment.reversed().start(), band.segment.from.into()]);
    }

    /// Draws the front of a band and the corner after it, without their last point.
    fn front(&self, band: &Band, [before, after]: [Option<&BandJoint>; 2], out: &mut Vec<Vertex>) {
        let end = |corner: Option<&BandJoint>, tip: Vector| {
            if let Some(&BandJoint::Meeting(point)) = corner { point } else { tip }
        };
        let ([from, to], is_line) =
            ([end(before, band.tips[0]), end(after, band.tips[1])], band.curvature == 0.0);
        let is_at = |point: Vector, tip: Vector| point.is_within(self.tolerance / 16.0, tip);
        let mut add = |point: Vector, bulge: f64| out.push(Vertex::at(point, bulge));
        match before {
            // A line runs straight out of a mitre, and into one.
            Some(BandJoint::Mitre(_)) if is_line => {}
            _ if band.stretch <= 0.0 => [from]
                .into_iter()
                .chain(band.segment.centre().map(Vector::from))
                .for_each(|point| add(point, 0.0)),
            _ if is_line || (is_at(from, band.tips[0]) && is_at(to, band.tips[1])) => {
                add(from, band.segment.bulge)
            }
            _ => add(from, band.front_circle().bulge_between(from, to)),
        }
        match after {
            None | Some(BandJoint::Meeting(_)) => {}
            Some(BandJoint::Spokes) => {
                [to, band.segment.to.into()].into_iter().for_each(|point| add(point, 0.0))
            }
            Some(&BandJoint::Wedge(bulge)) => add(to, bulge),
            Some(&BandJoint::Mitre([first, second])) => {
                [to, first, second][usize::from(is_line)..].iter().for_each(|&point| add(point, 0.0))
            }
        }
    }

    fn corner(&self, a: &Band, b: &Band) -> BandJoint {
        self.meeting(a, b).map(BandJoint::Meeting).or_else(|| self.wedge(a, b)).unwrap_or(BandJoint::Spokes)
    }

    /// The one point at which two fronts can meet, if the corner needs neither a wedge nor spokes.
    fn meeting(&self, a: &Band, b: &Band) -> Option<Vector> {
        let (before, after) = (a.headings[1], b.headings[0]);
        let (sin, cos) = (before.cross(after), before.dot(after));
        let are_lines = a.curvature == 0.0 && b.curvature == 0.0;
        // How far the tangents of the fronts run on until they meet. It is negative at an inner corner.
        let reach = self.distance * sin / (1.0 + cos);
        let point = a.tips[1] + before * reach;
        if cos > 0.0 && reach.abs() <= self.tolerance / 16.0 {
            // A line keeps its own tip, and so stays level if it was.
            return Some(if a.curvature == 0.0 { a.tips[1] } else { b.tips[0] });
        }
        // Leaving out the spokes takes one winding from the kite between them, which both bands cover. No two kites
        // overlap in a band, since each keeps to its half.
        let has_room = cos > -1e-9 && self.distance * sin.abs() <= a.room.min(b.room) / 2.0;
        // A point that is `reach` along a tangent is off the circle by this, times its curvature.
        let bend = |band: &Band| (band.curvature / band.stretch).abs();
        let is_on_all =
            reach * reach / 2.0 * bend(a).max(bend(b)).max(1.0 / self.distance) <= self.tolerance / 4.0;
        (has_room && (is_on_all || (are_lines && sin < 0.0))).then_some(point)
    }

    /// The wedge from the tip of one band to that of the next, if the corner is an outer one.
    fn wedge(&self, a: &Band, b: &Band) -> Option<BandJoint> {
        let (before, after) = (a.headings[1], b.headings[0]);
        let (sin, cos, bend) = (before.cross(after), before.dot(after), a.curvature + b.curvature);
        // Where the loop doubles back within the tolerance, the headings do not tell a spike from a notch. A round wedge does
        // no harm in a notch, since it is all within the distance of the vertex.
        let shorter = a.segment.chord().length().min(b.segment.chord().length());
        let is_cusp = cos < 0.0 && (sin * sin / bend.abs()).min(sin.abs() * shorter) <= 8.0 * self.tolerance;
        let is_outer = match self.join {
            Join::Round => sin > 0.0 || is_cusp || cos < -0.99,
            _ if is_cusp => {
                let [short, long] = if a.segment.length() < b.segment.length() { [a, b] } else { [b, a] };
                Curve::new(long.segment).circle.power(short.segment.middle().into()) < 2.0 * self.tolerance
            }
            _ => sin > 0.0,
        };
        let (cos_half, sin_half) =
            (((before + after).length() / 2.0).copysign(sin), (before - after).length() / 2.0);
        let cut_off_at = |limit: f64| {
            let reach = self.distance * ((limit - 1.0) / sin_half + sin_half / (1.0 + cos_half));
            BandJoint::Mitre([a.tips[1] + before * reach, b.tips[0] - after * reach])
        };
        is_outer.then(|| match self.join {
            Join::Round => BandJoint::Wedge(sin_half / (1.0 + cos_half)),
            Join::Mitre | Join::MitreOrBevel if cos_half * self.mitre_limit >= 1.0 => {
                BandJoint::Mitre([a.tips[1] + before * (self.distance * sin_half / cos_half); 2])
            }
            Join::Mitre => cut_off_at(self.mitre_limit),
            Join::Square => cut_off_at(1.0),
            _ => BandJoint::Wedge(0.0),
        })
    }
}

impl Band {
    fn front_circle(&self) -> Circle {
        Curve::new(Segment::new(self.tips[0].into(), self.tips[1].into(), self.segment.bulge)).circle
    }
}
