//! Takes figures from one map to another, whose projection is the caller's.
//!
//! Vertices move, and edges stay straight, where their true image would be a curve. That changes how things lie only if a
//! vertex is between the curve and its chord. So such an edge gets a vertex there, the same in all rings that share it.
//!
//! ```text
//!        _.--""--._              _.-o-._
//!      .'    v     `.          .'   v   `.
//!     a--------------b        a           b
//! ```

use std::fmt;
use std::ops::Range;

use clip_core::Error;
use clip_index::{Bounds, BoxTree, Corridor, reach_for};

use crate::seam::{Way, short_step};
use crate::{Engine, GeoFigure, Point, between};

/// Near enough for telling long edges from short ones, and how far they bend.
const METRES_PER_DEGREE: f64 = 111_195.0;

/// An edge of fewer metres is taken to bend by less than the share [`SHORT_BEND`] of its length.
const SHORT: f64 = 1000.0;
const SHORT_BEND: f64 = 0.01;

/// In metres. Projections themselves are not much finer.
const FINEST_FLATNESS: f64 = 1e-4;

/// How often an edge is divided at most. Each time its bend falls to a quarter or less.
const MOST_DIVISIONS: u32 = 16;

/// Vertices that are added may be in the way of other edges in turn. They are looked at this often.
const ROUNDS: usize = 4;

/// The way from one map to another.
///
/// Polygons that were valid, or a coverage, keep their places among each other. On a map in degrees they are
/// [cut at ±180°](GeoFigure::cut_at_antimeridian), and so need a repair.
#[derive(Clone, Copy)]
pub struct Reprojection<'a> {
    project: &'a (dyn Fn(Point) -> Option<Point> + Sync),
    units: [Option<f64>; 2],
    flatness: Option<f64>,
}

/// What a [`Reprojection`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reprojected {
    /// The figures, in their order.
    pub figures: Vec<GeoFigure>,
    /// About how many metres an edge is from its true image, at most. Edges under a kilometre may be left out of this.
    pub bend: f64,
}

/// Why a [`Reprojection`] gave no result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ReprojectionError {
    /// The projection has no place for a point.
    #[non_exhaustive]
    Outside {
        /// The number of the figure.
        figure: usize,
        /// The point, on the first map.
        point: [f64; 2],
    },
    /// An edge leaves the second map at one side, and comes back at another.
    #[non_exhaustive]
    Torn {
        /// The number of the figure.
        figure: usize,
        /// Where it does, on the first map.
        point: [f64; 2],
    },
    /// The job was cancelled.
    Engine(Error),
}

impl fmt::Display for ReprojectionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Outside { point: [x, y], .. } => write!(f, "({x:?} {y:?}) has no place on the other map"),
            Self::Torn { point: [x, y], .. } => {
                write!(f, "it crosses the edge of the other map at ({x:.3} {y:.3})")
            }
            Self::Engine(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ReprojectionError {}

/// A vertex on both maps.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Pin {
    from: Point,
    to: Point,
}

/// A ring, a line or a point.
struct MappedPath {
    figure: usize,
    is_ring: bool,
    pins: Vec<Pin>,
    /// Those that the last step added.
    added: Vec<Pin>,
    bend: f64,
}

type Attempt<T> = Result<T, ReprojectionError>;

/// Lists the pins to put between the ends of an edge of a figure, and gives the bend that is left.
type Divide<'a> = &'a (dyn Fn(usize, [Pin; 2], &mut Vec<Pin>) -> Attempt<f64> + Sync);

impl MappedPath {
    /// Each edge is taken from its lesser end, so that the rings on both sides of it get the same vertices.
    fn divided(&self, divide: Divide<'_>) -> Attempt<Self> {
        let (mut pins, mut added, mut bend) = (Vec::with_capacity(self.pins.len()), Vec::new(), 0.0_f64);
        for (at, &a) in self.pins.iter().enumerate() {
            pins.push(a);
            let Some(&b) = self.pins.get(at + 1).or(self.pins.first().filter(|_| self.is_ring)) else {
                break;
            };
            let start = pins.len();
            bend = bend.max(divide(self.figure, if a < b { [a, b] } else { [b, a] }, &mut pins)?);
            if a >= b {
                pins[start..].reverse();
            }
            added.extend(&pins[start..]);
        }
        Ok(Self { pins, added, bend: bend.max(self.bend), ..*self })
    }
}

impl<'a> Reprojection<'a> {
    /// `project` gives a point's place on the second map, if it has one. `units` has the metres in the unit of each map,
    /// or `None` for degrees of longitude and latitude.
    pub fn new(project: &'a (dyn Fn([f64; 2]) -> Option<[f64; 2]> + Sync), units: [Option<f64>; 2]) -> Self {
        Self { project, units, flatness: None }
    }

    /// Adds vertices until each edge is within so many metres of its true image, or a tenth of a millimetre.
    #[must_use]
    pub fn with_flatness(self, metres: f64) -> Self {
        Self { flatness: Some(metres.max(FINEST_FLATNESS)), ..self }
    }

    /// The figures on the second map.
    ///
    /// # Errors
    /// At the first figure that does not fit on it in one piece.
    pub fn apply(&self, engine: &Engine, figures: &[GeoFigure]) -> Result<Reprojected, ReprojectionError> {
        let mut paths = Vec::new();
        for (number, figure) in figures.iter().enumerate() {
            paths.extend(figure.polygons.polygons().flatten().map(|ring| (number, true, ring)));
            let others = figure.lines.iter().map(Vec::as_slice).chain(figure.points.chunks(1));
            paths.extend(others.map(|path| (number, false, path)));
        }
        let mut tracks = each_of(engine, paths.len(), &|at| {
            let (figure, is_ring, path) = paths[at];
            let pins = path.iter().map(|&point| self.pin(figure, point)).collect::<Attempt<_>>()?;
            let track = MappedPath { figure, is_ring, pins, added: Vec::new(), bend: 0.0 };
            track.divided(&|figure, edge, pins| self.follow(figure, edge, MOST_DIVISIONS, pins))
        })?;

        for round in 0..ROUNDS {
            let rings = tracks.iter().filter(|track| track.is_ring);
            let mut pins = Vec::from_iter(
                rings.flat_map(|own| if round == 0 { &own.pins } else { &own.added }).copied(),
            );
            if pins.is_empty() {
                break;
            }
            pins.sort_unstable_by(|a, b| {
                a.from[0].total_cmp(&b.from[0]).then(a.from[1].total_cmp(&b.from[1]))
            });
            pins.dedup();
            let obstacles = (&pins[..], &BoxTree::new(pins.iter().map(|pin| Bounds::at(pin.to))));
            tracks = each_of(engine, tracks.len(), &|at| {
                let divisions = if tracks[at].is_ring { MOST_DIVISIONS } else { 0 };
                tracks[at].divided(&|figure, edge, pins| {
                    self.pass(figure, edge, obstacles, divisions, pins).map(|()| 0.0)
                })
            })?;
        }

        let bend = tracks.iter().fold(0.0, |most: f64, track| most.max(track.bend));
        let mut tracks = tracks.into_iter().map(|track| Vec::from_iter(track.pins.iter().map(|pin| pin.to)));
        let rebuilt = |given: &GeoFigure| {
            let mut figure = GeoFigure::from(given.empty_shape());
            given
                .polygons
                .polygons()
                .for_each(|rings| figure.polygons.push_polygon(tracks.by_ref().take(rings.len())));
            figure.lines.extend(tracks.by_ref().take(given.lines.len()));
            figure.points.extend(tracks.by_ref().take(given.points.len()).flatten());
            if self.ends_in_degrees() { figure.cut(Way::Short) } else { figure }
        };
        Ok(Reprojected { figures: figures.iter().map(rebuilt).collect(), bend })
    }

    fn ends_in_degrees(&self) -> bool {
        self.units[1].is_none()
    }

    fn pin(&self, figure: usize, from: Point) -> Attempt<Pin> {
        let to = (self.project)(from).filter(|to| to.iter().all(|value| value.is_finite()));
        to.map(|to| Pin { from, to }).ok_or(ReprojectionError::Outside { figure, point: from })
    }

    /// An edge's ends, with two pins evenly between them. One would miss a bend like an S.
    fn thirds(&self, figure: usize, [a, b]: [Pin; 2]) -> Attempt<[Pin; 4]> {
        let at = |share| self.pin(figure, between(a.from, b.from, share));
        Ok([a, at(1.0 / 3.0)?, at(2.0 / 3.0)?, b])
    }

    /// The way from one point of the second map to another, in its units.
    fn step(&self, a: Point, b: Point) -> Point {
        [if self.ends_in_degrees() { short_step(a[0], b[0]) } else { b[0] - a[0] }, b[1] - a[1]]
    }

    fn is_short(&self, [a, b]: [Pin; 2]) -> bool {
        let steps = [[b.from[0] - a.from[0], b.from[1] - a.from[1]], self.step(a.to, b.to)];
        let is_short = |([x, y], unit): (Point, Option<f64>)| {
            (x.abs() + y.abs()) * unit.unwrap_or(METRES_PER_DEGREE) < SHORT
        };
        steps.into_iter().zip(self.units).all(is_short)
    }

    /// How far the inner pins are from the chord, if a unit on each axis is as long as `scale` says.
    fn stray(&self, [a, first, second, b]: [Pin; 4], scale: Point) -> f64 {
        let scaled = |pin: Pin| [0, 1].map(|axis| self.step(a.to, pin.to)[axis] * scale[axis]);
        let chord = scaled(b);
        let away = |point: Point| {
            let [x, y] = between([0.0; 2], chord, along(point, chord).clamp(0.0, 1.0));
            (point[0] - x).hypot(point[1] - y)
        };
        // A parabola is at eight ninths of its height there.
        1.125 * away(scaled(first)).max(away(scaled(second)))
    }

    /// Divides an edge that bends by more than the flatness, or of which it would be unclear which way round it goes.
    fn follow(&self, figure: usize, edge: [Pin; 2], divisions: u32, pins: &mut Vec<Pin>) -> Attempt<f64> {
        if self.is_short(edge) && self.flatness.is_none() {
            return Ok(0.0);
        }
        let thirds = self.thirds(figure, edge)?;
        let (scale, goes_round) = if let Some(unit) = self.units[1] {
            self.check_in_one_piece(figure, thirds)?;
            ([unit; 2], false)
        } else {
            let widest = thirds.iter().map(|pin| pin.to[1].to_radians().cos()).fold(0.0, f64::max);
            let eastwards: f64 = thirds.windows(2).map(|ends| self.step(ends[0].to, ends[1].to)[0]).sum();
            ([widest * METRES_PER_DEGREE, METRES_PER_DEGREE], eastwards.abs() > 179.0)
        };
        let bend = self.stray(thirds, scale);
        if divisions == 0 || !(goes_round || self.flatness.is_some_and(|flatness| bend > flatness)) {
            return Ok(bend);
        }
        let mut bend = 0.0_f64;
        for (at, ends) in thirds.windows(2).enumerate() {
            pins.extend((at > 0).then_some(ends[0]));
            bend = bend.max(self.follow(figure, [ends[0], ends[1]], divisions - 1, pins)?);
        }
        Ok(bend)
    }

    /// Where the image of an edge jumps, one third stays longer than the rest however closely one looks.
    fn check_in_one_piece(&self, figure: usize, mut thirds: [Pin; 4]) -> Attempt<()> {
        for _ in 0..MOST_DIVISIONS {
            let lengths =
                [0, 1, 2].map(|at| self.step(thirds[at].to, thirds[at + 1].to)).map(|[x, y]| x.hypot(y));
            let whole: f64 = lengths.iter().sum();
            match lengths.iter().position(|&length| length > whole / 2.0) {
                Some(at) if whole * self.units[1].unwrap_or(1.0) > SHORT => {
                    thirds = self.thirds(figure, [thirds[at], thirds[at + 1]])?;
                }
                _ => return Ok(()),
            }
        }
        Err(ReprojectionError::Torn { figure, point: thirds[0].from })
    }

    /// Divides an edge until it passes each obstacle on the side that its true image does.
    fn pass(
        &self,
        figure: usize,
        [a, b]: [Pin; 2],
        obstacles: (&[Pin], &BoxTree),
        divisions: u32,
        pins: &mut Vec<Pin>,
    ) -> Attempt<()> {
        let chord = [b.to[0] - a.to[0], b.to[1] - a.to[1]];
        if divisions == 0 || a.to == b.to || self.step(a.to, b.to) != chord {
            return Ok(());
        }
        let (length, run) = (chord[0].hypot(chord[1]), [b.from[0] - a.from[0], b.from[1] - a.from[1]]);
        let foot = |pin: &Pin| along([pin.from[0] - a.from[0], pin.from[1] - a.from[1]], run);
        // The obstacle nearest to the middle, of those within twice a parabola of this height on either side.
        let in_the_way = |height: f64| {
            let (mut best, noise) =
                (None::<(f64, usize)>, reach_for(0.0, Bounds::around([a.to, b.to]).magnitude()));
            let reach = 2.0 * height + 2.0 * noise;
            obstacles.1.search(&Corridor::new([a.to, b.to], reach, reach), |at| {
                let pin = &obstacles.0[at];
                let (t, [x, y]) = (foot(pin), [pin.to[0] - a.to[0], pin.to[1] - a.to[1]]);
                let is_near =
                    (x * chord[1] - y * chord[0]).abs() / length <= 8.0 * t * (1.0 - t) * height + noise;
                let own = ((t - 0.5).abs(), at);
                if 0.0 < t && t < 1.0 && pin.from != b.from && is_near && best.is_none_or(|best| own < best) {
                    best = Some(own);
                }
            });
            best.map(|(_, at)| obstacles.0[at])
        };
        if self.is_short([a, b]) && in_the_way(SHORT_BEND * length).is_none() {
            return Ok(());
        }
        let Some(obstacle) = in_the_way(self.stray(self.thirds(figure, [a, b])?, [1.0; 2])) else {
            return Ok(());
        };
        // One that lies on the edge becomes a vertex of it.
        let nearest = between(a.from, b.from, foot(&obstacle));
        let gap = (nearest[0] - obstacle.from[0]).hypot(nearest[1] - obstacle.from[1]);
        let is_on_edge = gap <= reach_for(0.0, Bounds::around([a.from, b.from]).magnitude());
        let middle = if is_on_edge { obstacle } else { self.pin(figure, nearest)? };
        self.pass(figure, [a, middle], obstacles, divisions - 1, pins)?;
        pins.push(middle);
        self.pass(figure, [middle, b], obstacles, divisions - 1, pins)
    }
}

/// The share of `direction` that is nearest to `point`.
fn along(point: Point, direction: Point) -> f64 {
    let squared = direction[0] * direction[0] + direction[1] * direction[1];
    if squared > 0.0 { (point[0] * direction[0] + point[1] * direction[1]) / squared } else { 0.0 }
}

/// So many tracks, made on the engine's threads, or the failure of the first that has one.
fn each_of(
    engine: &Engine,
    count: usize,
    make: &(dyn Fn(usize) -> Attempt<MappedPath> + Sync),
) -> Attempt<Vec<MappedPath>> {
    let fill = |_: &Engine, range: Range<usize>, tracks: &mut Vec<_>| {
        tracks.extend(range.map(make));
        Ok(())
    };
    engine.in_shares(count, fill, Vec::append).map_err(ReprojectionError::Engine)?.into_iter().collect()
}
