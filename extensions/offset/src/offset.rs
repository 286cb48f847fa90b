//! The options of an offset, and the operations on polygons, lines and points.

use clip_core::{Engine, Error, Kernel, Operand, Operation, Region};

use crate::bands::{bands_of, faces_of};
use crate::brush::Brush;
use crate::figure::Lent;
use crate::ground::{DRAWING, Groundwork, finish, from_floats, name_the_result, spread, tidying_step};
use crate::memory::{COPIES_AT_WORK, Size, check_batch, check_rows};
use crate::paths::Polylines;
use crate::room::with_room;
use crate::space::Space;
use crate::trace::MERGED_SHARE;
use crate::weld::{restore, rounding_reach};
use crate::{Cap, DEFAULT_MITRE_LIMIT, Join, Side, Stray, Subject};

/// The default flatness, as a share of the distance.
const DEFAULT_FLATNESS: f64 = 1e-3;

/// How to offset: the shapes of corners and ends, and how closely arcs are followed.
///
/// A positive distance grows polygons and buffers lines and points. A negative one shrinks polygons, and lines and
/// points vanish. Distances are in real units, so a fixed kernel's unit applies. Polygons are repaired first, and
/// their spikes, which have no area, grow as lines with round ends. The engine's least area, epsilon and dropping of
/// collinear vertices apply to the final result alone.
///
/// # Guarantee
/// 1. The result is valid.
/// 2. With round joins and caps, a point is in the result if its distance from the input, negative inside, is below the
///    distance less the tolerance. It is not if that is above the distance plus the tolerance.
/// 3. With others the same holds of the union of a band along each edge, a wedge at each outer corner and the caps.
/// 4. A vertex that is repeated, or at which the input goes straight on, changes nothing.
///
/// The tolerance is the flatness, plus 2⁻⁴⁴ of the largest coordinate of the input and the result, plus the kernel's
/// rounding of the result. In every kernel, directions and the choice of a corner's shape are computed in `f64`. Only the
/// sweep that unites the pieces decides exactly.
///
/// An offset of an offset has the errors of both, and they add up one way. [`Offset::at_distances`] avoids that.
///
/// # Errors
/// Each operation fails as those of its [`Engine`] do, and with [`Error::InvalidArgument`] on a distance that is not
/// finite, on arcs of more than [`MAX_ARC_VERTICES`](crate::MAX_ARC_VERTICES) or than fit in memory, or on a result
/// that the kernel cannot hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Offset {
    pub(crate) flatness: Option<f64>,
    pub(crate) join: Join,
    mitre_limit: f64,
    cap: Cap,
    side: Side,
    pub(crate) stray: Stray,
    pub(crate) margin: f64,
}

impl Default for Offset {
    fn default() -> Self {
        Self::new()
    }
}

impl Offset {
    /// Round joins and caps, on both sides of lines, at the default flatness.
    pub const fn new() -> Self {
        Self {
            flatness: None,
            join: Join::Round,
            mitre_limit: DEFAULT_MITRE_LIMIT,
            cap: Cap::Round,
            side: Side::Both,
            stray: Stray::Either,
            margin: 0.0,
        }
    }

    /// Sets how far the result may stray from the true offset.
    ///
    /// The default is a thousandth of the distance, which gives a circle 72 vertices, or a quarter of the step of a grid
    /// if that is more.
    ///
    /// # Errors
    /// If `flatness` is zero, negative or not finite.
    pub fn with_flatness(self, flatness: f64) -> Result<Self, Error> {
        if flatness.is_finite() && flatness > 0.0 {
            Ok(Self { flatness: Some(flatness), ..self })
        } else {
            Err(Error::invalid_argument("flatness", "must be finite and above zero"))
        }
    }

    /// Sets the shape of outer corners.
    #[must_use]
    pub const fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Sets how far a mitre may reach from its vertex, as a multiple of the distance.
    ///
    /// # Errors
    /// If `limit` is below one or not finite.
    pub fn with_mitre_limit(self, limit: f64) -> Result<Self, Error> {
        if limit.is_finite() && limit >= 1.0 {
            Ok(Self { mitre_limit: limit, ..self })
        } else {
            Err(Error::invalid_argument("mitre limit", "must be finite and at least one"))
        }
    }

    /// Sets the shape of the ends of lines, and of points.
    #[must_use]
    pub const fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets which sides of lines are buffered. With only one, points vanish, and so does what the line cuts off on its
    /// other side. It does not apply to polygons.
    #[must_use]
    pub const fn with_side(self, side: Side) -> Self {
        Self { side, ..self }
    }

    /// Sets the side of the true offset on which a result may lie, rounding included. It then strays to that side by at
    /// most the flatness and twice the rounding. So with [`Stray::Inside`] an opening lies within its region exactly, and
    /// with [`Stray::Outside`] a closing covers it; neither keeps the region's vertices.
    ///
    /// Flat ends and the line of a one-sided buffer stay where they are, and tapered lines are refused. The engine's least
    /// area and epsilon apply afterwards, to either side.
    ///
    /// ```
    /// # use {clip_core::Engine, clip_offset::*, kernel_f64::F64Kernel};
    /// let (engine, pad) = (Engine::new(F64Kernel::new()), [[0.0, 0.0], [6.0, 0.0], [6.0, 15.0], [0.0, 15.0]]);
    /// let clearance = Offset::new().with_flatness(0.02)?.with_stray(Stray::Outside).apply(&engine, &pad, 2.0)?;
    /// assert!(clearance.area() >= 90.0 + 84.0 + 4.0 * std::f64::consts::PI);
    /// # Ok::<(), clip_core::Error>(())
    /// ```
    #[must_use]
    pub const fn with_stray(self, stray: Stray) -> Self {
        Self { stray, ..self }
    }

    /// Keeps a result this much further to the side of its [stray](Offset::with_stray), for input that is itself only that
    /// close to the truth, as flattened curves are.
    ///
    /// It is for this workspace's own crates, and not part of the stable API.
    ///
    /// # Errors
    /// If `margin` is negative or not finite.
    #[doc(hidden)]
    pub fn with_stray_margin(self, margin: f64) -> Result<Self, Error> {
        if margin.is_finite() && margin >= 0.0 {
            Ok(Self { margin, ..self })
        } else {
            Err(Error::invalid_argument("margin", "must be finite and not negative"))
        }
    }

    /// The offset of a subject, as one region.
    pub fn apply<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
        distance: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        check_distance(distance)?;
        let region = match self.try_convex(engine, subject, distance)? {
            Some(region) => region,
            None => {
                self.untidied(engine, &Groundwork::for_offset(engine, subject, &[distance])?, distance)?
            }
        };
        finish(engine, region)
    }

    /// The offsets of one subject at several distances, in their order. Each is made from the subject itself, which is
    /// repaired once, so errors do not add up.
    pub fn at_distances<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
        distances: &[f64],
    ) -> Result<Vec<Region<K::Scalar>>, Error> {
        let ground = self.ground_for(engine, subject, distances, 1.0)?;
        let quiet = tidying_step(engine, 0.0, 0.0);
        let one = |_: &Engine<K>, &distance: &f64| finish(&quiet, self.untidied(&quiet, &ground, distance)?);
        spread(&engine.for_step(DRAWING[0], 1.0), distances, one)
    }

    /// What the offset at each distance adds to those at smaller ones, in the order of the distances.
    ///
    /// The bands are a coverage: they do not overlap, and have the same vertices along each border that they share. So a
    /// distance that is given again has an empty band.
    pub fn bands<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
        distances: &[f64],
    ) -> Result<Vec<Region<K::Scalar>>, Error> {
        let ground = self.ground_for(engine, subject, distances, COPIES_AT_WORK + 2.0)?;
        let mut order = Vec::from_iter(0..distances.len());
        clip_index::sort_by(&mut order, |&a, &b| distances[a].total_cmp(&distances[b]));
        let ascending = Vec::from_iter(order.iter().map(|&at| distances[at]));
        let (drawing, cutting) = (engine.for_step(DRAWING[0], 0.6), engine.for_step(0.6, DRAWING[1]));
        let faces = match &ground {
            Groundwork::Floats(paths) => {
                let offsets = spread(&drawing, &ascending, |engine, &distance| {
                    self.brush_on(engine.kernel(), paths, |&value| value, distance)?
                        .paint_floats(&Space::floats(engine), paths)
                })?;
                let faces = faces_of(&Space::floats(&cutting), offsets, &ascending, paths.widest())?;
                let floats = Space::floats(&cutting.for_step(1.0, 1.0)).engine;
                floats.convert_faces(&faces, engine.kernel()).map_err(name_the_result)?
            }
            Groundwork::Own(paths) => {
                let one = |engine: &Engine<K>, &distance: &f64| self.untidied(engine, &ground, distance);
                let offsets = spread(&drawing, &ascending, one)?;
                faces_of(&Space::own(&cutting, 0.0), offsets, &ascending, paths.widest())?
            }
        };
        let mut bands = Vec::from_iter(order.into_iter().zip(bands_of(engine, &faces, distances.len())?));
        clip_index::sort_by_number(&mut bands, |(at, _)| *at);
        engine.report(1.0).map(|()| bands.into_iter().map(|(_, band)| band).collect())
    }

    /// The ground for offsets at several distances, if memory has room for so many `copies` of them all.
    fn ground_for<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
        distances: &[f64],
        copies: f64,
    ) -> Result<Groundwork<K::Scalar>, Error> {
        distances.iter().copied().try_for_each(check_distance)?;
        let ground = Groundwork::for_offset(engine, subject, distances)?;
        let extent = ground.extent();
        let size = |&distance: &f64| Size::new(&self.brush_for(engine, extent.widest, distance), extent);
        let coarse = |row: usize, flatness: f64| {
            self.with_flatness(flatness)?.untidied(&engine.for_step(0.0, 0.0), &ground, distances[row])
        };
        check_rows(engine, &Vec::from_iter(distances.iter().map(size)), copies, &coarse).map(|()| ground)
    }

    /// The offset of each subject at its own distance, spread over the threads. The results are in the subjects' order,
    /// and one that fails does not stop the others. All fail if they would not fit in memory together.
    pub fn each<K: Kernel + Clone, T: Subject<Scalar = K::Scalar> + Sync>(
        &self,
        engine: &Engine<K>,
        subjects: impl IntoIterator<Item = (T, f64)>,
    ) -> Vec<Result<Region<K::Scalar>, Error>> {
        let subjects: Vec<(T, f64)> = subjects.into_iter().collect();
        let quiet = tidying_step(engine, 0.0, 0.0);
        let one = |_: &Engine<K>, (subject, distance): &(T, f64)| Ok(self.apply(&quiet, subject, *distance));
        check_batch(engine, subjects.len(), 1, |row| (*self, Lent(&subjects[row].0), subjects[row].1))
            .and_then(|()| spread(engine, &subjects, one))
            .unwrap_or_else(|error| vec![Err(error); subjects.len()])
    }

    /// Shrinks a region by `radius` and grows it again, which removes what is narrower than twice that. The result lies
    /// within the region, to within the tolerance, and keeps the region's own vertices where it changes nothing.
    ///
    /// # Errors
    /// Also if `radius` is negative.
    pub fn opening<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        region: &(impl Operand<Scalar = K::Scalar> + ?Sized),
        radius: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        check_radius(radius)?;
        self.there_and_back(engine, Groundwork::new(engine, region)?, -radius)
    }

    /// Grows a region by `radius` and shrinks it again, which fills gaps narrower than twice that. The result covers the
    /// region, to within the tolerance, and keeps the region's own vertices where it changes nothing.
    ///
    /// # Errors
    /// Also if `radius` is negative.
    pub fn closing<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        region: &(impl Operand<Scalar = K::Scalar> + ?Sized),
        radius: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        check_radius(radius)?;
        self.there_and_back(engine, Groundwork::new(engine, region)?, radius)
    }

    fn there_and_back<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        ground: Groundwork<K::Scalar>,
        distance: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        if self.stray != Stray::Either {
            return self.sided_there_and_back(engine, &ground, distance);
        }
        let brush = self.brush(distance, self.flatness_for(engine.kernel(), distance));
        let region = match &ground {
            Groundwork::Floats(paths) => {
                from_floats(engine, &round_trip(&Space::floats(engine), paths, brush)?)?
            }
            Groundwork::Own(paths) => {
                let space = Space::own(engine, distance);
                with_room(&space, paths, brush.reach(2.0), &|paths| round_trip(&space, paths, brush))?
            }
        };
        finish(engine, region)
    }

    pub(crate) fn untidied<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        ground: &Groundwork<K::Scalar>,
        distance: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        let drawing = engine.for_step(DRAWING[0], DRAWING[1]);
        match ground {
            Groundwork::Floats(paths) => from_floats(
                engine,
                &self
                    .brush_on(engine.kernel(), paths, |&value| value, distance)?
                    .paint_floats(&Space::floats(&drawing), paths)?,
            ),
            Groundwork::Own(paths) => {
                let brush =
                    self.brush_on(engine.kernel(), paths, |value| engine.kernel().to_f64(value), distance)?;
                let space = Space::own(&drawing, brush.distance);
                with_room(&space, paths, brush.reach(paths.widest()), &|paths| brush.paint(&space, paths))
            }
        }
    }

    fn brush_for(&self, engine: &Engine<impl Kernel>, widest: f64, distance: f64) -> Brush {
        self.brush(distance, self.flatness_for(engine.kernel(), distance * widest))
    }

    pub(crate) fn flatness_for(&self, kernel: &impl Kernel, distance: f64) -> f64 {
        let by_default = (DEFAULT_FLATNESS * distance.abs()).max(kernel.spacing(0.0) / 4.0);
        self.flatness.unwrap_or(by_default.max(f64::from_bits(1)))
    }

    pub(crate) fn brush(&self, distance: f64, flatness: f64) -> Brush {
        let Self { join, mitre_limit, cap, side, .. } = *self;
        Brush { distance, flatness, join, mitre_limit, caps: [cap; 2], side, doubt: 0.0, is_return: false }
    }
}

/// An offset and its reverse. Where that should give back the region's own boundary, the region mends what the flatness
/// has cost, and its vertices replace those that rounding has moved or added.
fn round_trip<W: Kernel + Clone>(
    space: &Space<W>,
    paths: &Polylines<W::Scalar>,
    brush: Brush,
) -> Result<Region<W::Scalar>, Error> {
    let step = |from, to| space.with_engine(space.engine.for_step(from, to));
    let halfway = Polylines::of_region(&brush.paint(&step(DRAWING[0], 0.45), paths)?);
    let back =
        Brush { distance: -brush.distance, is_return: true, ..brush }.paint(&step(0.45, 0.75), &halfway)?;
    let operation = if brush.distance > 0.0 { Operation::Union } else { Operation::Intersection };
    let own = paths.pool(&paths.paths, clip_core::FillRule::Positive);
    let mended = step(0.75, 0.85).engine.apply(operation, &back, &own)?;
    let radius = brush.distance.abs();
    let merged =
        if brush.join == Join::Round { 4.0 * MERGED_SHARE * brush.flatness.min(radius) } else { 0.0 };
    let reach = (rounding_reach(space, &paths.points, radius) + merged).min(radius / 4.0);
    restore(&step(0.85, DRAWING[1]), &mended, paths, reach)
}

pub(crate) fn check_distance(distance: f64) -> Result<(), Error> {
    if distance.is_finite() { Ok(()) } else { Err(Error::invalid_argument("distance", "must be finite")) }
}

pub(crate) fn check_radius(radius: f64) -> Result<(), Error> {
    let is_fine = radius.is_finite() && radius >= 0.0;
    if is_fine { Ok(()) } else { Err(Error::invalid_argument("radius", "must be finite and not negative")) }
}
