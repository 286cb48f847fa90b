//! Says whether polygons are valid by the OGC's rules and, if not, what is wrong and where.
//!
//! One sweep looks at the rings around every event, and at the rings that cover every interval.

use std::fmt;

use crate::index::{EdgeId, Id};
use crate::input::{Input, InputRing};
use crate::kernel::shadow_of;
use crate::labels::{Class, Forest, Label, Labeller, Meeting, Part};
use crate::{Engine, Error, FillRule, Kernel, Operand, Place};

/// A way to be invalid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FlawKind {
    /// A coordinate is NaN or infinite.
    NotFinite,
    /// A ring has fewer than three different points.
    TooFewPoints,
    /// A ring crosses, touches or runs along itself.
    SelfIntersection,
    /// Two rings cross.
    RingsCross,
    /// Two rings share a stretch of boundary.
    RingsOverlap,
    /// A hole is outside its shell.
    HoleOutsideShell,
    /// A hole is inside another of the same polygon.
    NestedHoles,
    /// A polygon is inside another.
    NestedPolygons,
    /// Rings that touch cut a polygon's interior in two.
    DisconnectedInterior,
}

impl fmt::Display for FlawKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotFinite => "a coordinate is NaN or infinite",
            Self::TooFewPoints => "a ring has fewer than three different points",
            Self::SelfIntersection => "a ring meets itself",
            Self::RingsCross => "two rings cross",
            Self::RingsOverlap => "two rings share an edge",
            Self::HoleOutsideShell => "a hole is outside its shell",
            Self::NestedHoles => "a hole is inside another hole",
            Self::NestedPolygons => "a polygon is inside another polygon",
            Self::DisconnectedInterior => "touching rings cut the interior in two",
        })
    }
}

/// What makes some polygons invalid, from [`Engine::find_flaw`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Flaw {
    /// What is wrong.
    pub kind: FlawKind,
    /// Where it is, to the nearest `f64`.
    pub point: [f64; 2],
    /// The vertex there, or the start of an edge through the point.
    pub place: Place,
    /// The same for the other edge or ring, if two meet there.
    pub other: Option<Place>,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { kind, point: [x, y], place, other } = self;
        write!(f, "{kind} at ({x:?} {y:?}): ring {}, vertex {}", place.ring, place.vertex)?;
        other.map_or(Ok(()), |other| write!(f, " and ring {}, vertex {}", other.ring, other.vertex))
    }
}

#[derive(Clone, Copy)]
struct Finding {
    kind: FlawKind,
    point: [f64; 2],
    edges: (EdgeId, Option<EdgeId>),
}

/// Each ring is a part. A label holds the rings around an interval, and the polygons that cover it.
#[derive(Clone)]
struct Inspector<'a> {
    rings: &'a [InputRing],
    /// The first ring of each ring's polygon.
    shell_of: &'a [usize],
    /// A union-find forest of the rings of one polygon that touch.
    touching: Vec<usize>,
    /// A fault of nesting that the current event opens, and the ring that it lies along.
    pending: Option<(FlawKind, usize)>,
    finding: Option<Finding>,
    /// Rings that meet wrongly also nest wrongly, so the sweep goes on until it finds such a cause.
    is_final: bool,
}

impl Inspector<'_> {
    fn ring_of(&self, edge: EdgeId) -> usize {
        self.rings.partition_point(|ring| ring.points.end <= edge.index())
    }

    /// Whether a ring's polygon covers an interval inside `rings`, or how its holes are at fault.
    fn is_covered(
        &self,
        forest: &Forest,
        rings: crate::labels::Tally,
        shell: usize,
    ) -> Result<bool, FlawKind> {
        let own_from = |from| forest.first_covering(rings, from).filter(|&ring| self.shell_of[ring] == shell);
        match (own_from(shell), own_from(shell + 1)) {
            (first, None) => Ok(first.is_some()),
            (first, Some(_)) if first != Some(shell) => Err(FlawKind::HoleOutsideShell),
            (_, Some(hole)) => own_from(hole + 1).map_or(Ok(false), |_| Err(FlawKind::NestedHoles)),
        }
    }

    fn root(&mut self, mut ring: usize) -> usize {
        while self.touching[ring] != ring {
            self.touching[ring] = self.touching[self.touching[ring]];
            ring = self.touching[ring];
        }
        ring
    }

    /// Two edges that meet wrongly at the event. `rays` are all edges there, in clockwise order.
    fn wrong_meeting(&self, rays: &[(usize, EdgeId)], by_ring: &[(usize, EdgeId)]) -> Option<[EdgeId; 2]> {
        if let Some(same) = by_ring.chunk_by(|a, b| a.0 == b.0).find(|same| same.len() > 2) {
            return Some([same[0].1, same[same.len() - 1].1]);
        }
        // Rings that only touch nest like brackets.
        let mut open: Vec<(usize, EdgeId)> = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        rays.iter().find_map(|&(ring, edge)| {
            if seen.insert(ring) {
                open.push((ring, edge));
                return None;
            }
            open.pop().filter(|innermost| innermost.0 != ring).map(|innermost| [innermost.1, edge])
        })
    }
}

impl Labeller for Inspector<'_> {
    fn shared_tallies(&self) -> usize {
        2
    }

    fn observes(&self) -> bool {
        true
    }

    fn wind(&mut self, forest: &mut Forest, [rings, polygons]: Label, part: Part, winding: i32) -> Label {
        let (changed, shell) = (forest.add(rings, part, winding), self.shell_of[part.number()]);
        let [before, after] = [rings, changed].map(|rings| self.is_covered(forest, rings, shell));
        let toggles = (before == Ok(true)) != (after == Ok(true));
        let polygons =
            if toggles { forest.add(polygons, Part::new(shell, FillRule::EvenOdd), 1) } else { polygons };
        let fault = after.err().or((polygons.covering() > 1).then_some(FlawKind::NestedPolygons));
        self.pending = self.pending.or(fault.map(|kind| (kind, part.number())));
        [changed, polygons]
    }

    fn class(&mut self, _: &Forest, _: Label) -> Class {
        Class::VOID
    }

    fn observe(&mut self, meeting: &Meeting<'_>) {
        let rays: Vec<(usize, EdgeId)> =
            meeting.rays.iter().map(|&edge| (self.ring_of(edge), edge)).collect();
        let finding = |kind, edges| Some(Finding { kind, point: meeting.place, edges });
        let mut by_ring = rays.clone();
        by_ring.sort_unstable();
        let overlap = meeting.overlap.map(|edges| (FlawKind::RingsOverlap, edges));
        let crossing = || {
            (rays.len() > 2)
                .then(|| self.wrong_meeting(&rays, &by_ring).map(|edges| (FlawKind::RingsCross, edges)))?
        };
        if let Some((kind, [a, b])) = overlap.or_else(crossing) {
            let kind = if self.ring_of(a) == self.ring_of(b) { FlawKind::SelfIntersection } else { kind };
            (self.finding, self.is_final) = (finding(kind, (a.min(b), Some(a.max(b)))), true);
            return;
        }
        if let Some((kind, ring)) = self.pending.take() {
            let edge = rays.iter().find(|ray| ray.0 == ring);
            self.finding = self.finding.or(edge.and_then(|ray| finding(kind, (ray.1, None))));
        }
        // The interior is connected unless the touching rings of a polygon form a cycle.
        by_ring.dedup_by_key(|ray| ray.0);
        for pair in by_ring.windows(2).filter(|pair| self.shell_of[pair[0].0] == self.shell_of[pair[1].0]) {
            let (a, b) = (self.root(pair[0].0), self.root(pair[1].0));
            if a == b {
                self.finding =
                    self.finding.or(finding(FlawKind::DisconnectedInterior, (pair[0].1, Some(pair[1].1))));
            }
            self.touching[a] = b;
        }
    }

    fn is_done(&self) -> bool {
        self.is_final
    }
}

impl<K: Kernel> Engine<K> {
    /// What keeps `operand` from being a valid multipolygon by the OGC's rules, or `None` if it is one.
    ///
    /// The first ring of each polygon is its shell and the others are holes. Rings may be open or closed,
    /// may repeat a point and may run either way; a fill rule and an epsilon play no part. The check is
    /// exact, and takes O(n log n) time.
    ///
    /// # Errors
    /// Beyond the limit on vertices.
    pub fn find_flaw<A: Operand<Scalar = K::Scalar> + ?Sized>(
        &self,
        operand: &A,
    ) -> Result<Option<Flaw>, Error> {
        let mut given = Input::new().without_pools();
        given.add(operand);
        let flaw_at = |kind, ring: &InputRing, vertex: usize| {
            let point = shadow_of(&self.kernel, &given.given(ring)[vertex]);
            Flaw { kind, point, place: given.place(ring, vertex), other: None }
        };
        match given.check(&self.kernel) {
            Err(Error::NotFinite { place }) => {
                let ring = given.rings.iter().find(|ring| ring.number as usize == place.ring);
                return Ok(ring.map(|ring| flaw_at(FlawKind::NotFinite, ring, place.vertex)));
            }
            outcome => outcome?,
        }
        let steps = |ring: &InputRing| {
            given.points[ring.points.clone()].windows(2).filter(|ends| ends[0] != ends[1]).count()
        };
        if let Some(ring) = given.rings.iter().find(|ring| steps(ring) < 3) {
            return Ok(Some(flaw_at(FlawKind::TooFewPoints, ring, 0)));
        }

        let mut shell_of = Vec::new();
        for polygon in given.rings.chunk_by(|a, b| a.part == b.part) {
            shell_of.extend(std::iter::repeat_n(shell_of.len(), polygon.len()));
        }
        let settings = self.settings.without_limit();
        let mut pipeline = crate::pipeline::Pipeline::new(&self.kernel, &settings);
        pipeline.input = given.map(Clone::clone);
        for (number, ring) in pipeline.input.rings.iter_mut().enumerate() {
            ring.part = Part::new(number, FillRule::EvenOdd);
        }
        let touching = (0..shell_of.len()).collect();
        let (rings, shell_of) = (&given.rings[..], &shell_of[..]);
        let mut inspector =
            Inspector { rings, shell_of, touching, pending: None, finding: None, is_final: false };
        pipeline.inspect(&mut inspector)?;

        // The sweep has turned each ring and dropped its repeats, so an edge is found again by its ends.
        let place = |edge: EdgeId, point: [f64; 2]| {
            let (ring, ends) = (&rings[inspector.ring_of(edge)], &pipeline.input.points[edge.index()..][..2]);
            let start =
                given.points[ring.points.clone()].windows(2).position(|other| other == ends).unwrap_or(0);
            let at_end = shadow_of(&self.kernel, &ends[1]) == point;
            let mut vertex = (start + usize::from(at_end)) % given.given(ring).len();
            if given.given(ring)[vertex] == given.given(ring)[0] && vertex + 1 == given.given(ring).len() {
                vertex = 0;
            }
            given.place(ring, vertex)
        };
        Ok(inspector.finding.map(|Finding { kind, point, edges }| {
            let (first, second) = (place(edges.0, point), edges.1.map(|edge| place(edge, point)));
            let is_swapped =
                second.is_some_and(|second| (second.ring, second.vertex) < (first.ring, first.vertex));
            let (place, other) =
                if is_swapped { (second.unwrap_or(first), Some(first)) } else { (first, second) };
            Flaw { kind, point, place, other }
        }))
    }
}
