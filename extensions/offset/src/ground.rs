//! Takes the input into the numbers that outlines are drawn in, and a result back out.
//!
//! Those numbers are `f64`s unless the kernel's are finer. So a coarse grid rounds once, at the end, and the engine's
//! least area, epsilon and dropping of collinear vertices touch nothing but the final result.

use std::borrow::Cow;

use clip_core::{Engine, Error, Kernel, Operand, Point, Region};
use kernel_f64::F64Kernel;

use crate::collapsed::find_collapsed;
use crate::figure::{Figure, Subject};
use crate::memory::Extent;
use crate::paths::{PathForm, Polylines};
use crate::space::{Space, out_of_range};
use crate::straight::{goes_there_and_back, straightened};

/// The shares of an operation at which its outline is begun and resolved.
pub(crate) const DRAWING: [f64; 2] = [0.15, 0.95];

/// Valid polygons, and lines and points with finite coordinates.
pub(crate) enum Groundwork<S> {
    Floats(Polylines<f64>),
    Own(Polylines<S>),
}

impl<S: Clone + Send + Sync> Groundwork<S> {
    pub(crate) fn new<K: Kernel<Scalar = S> + Clone>(
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = S> + ?Sized),
    ) -> Result<Self, Error> {
        Self::for_offset(engine, subject, &[0.0])
    }

    /// If an offset at one of the distances grows, the parts of polygons that have no area are kept too.
    pub(crate) fn for_offset<K: Kernel<Scalar = S> + Clone>(
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = S> + ?Sized),
        distances: &[f64],
    ) -> Result<Self, Error> {
        Self::of_parts(engine, &subject.polygons(), subject.figure(), distances)
    }

    fn of_parts<K: Kernel<Scalar = S> + Clone>(
        engine: &Engine<K>,
        polygons: &dyn Operand<Scalar = S>,
        figure: Option<&Figure<S>>,
        distances: &[f64],
    ) -> Result<Self, Error> {
        let (kernel, engine) = (engine.kernel(), engine.for_step(0.0, DRAWING[0]).without_epsilon());
        let mut lines = Cow::Owned(Polylines::default());
        if let Some(figure) = figure {
            figure.check(kernel)?;
            lines = Cow::Borrowed(&figure.lines);
            for (at, line) in figure.lines.paths.iter().enumerate() {
                if line.kind == PathForm::Closed && goes_there_and_back(kernel, figure.lines.of(line)) {
                    lines.to_mut().paths[at].kind = PathForm::LINE;
                }
            }
        }
        let region = engine.repair(polygons)?;
        if distances.iter().any(|&distance| distance > 0.0) {
            let add = |ends: [&Point<S>; 2]| lines.to_mut().push(PathForm::Collapsed, ends.map(Clone::clone));
            find_collapsed(&engine, &engine.rings([polygons])?, &region, add);
        }
        if is_finer_than_floats(kernel, region.points()) || is_finer_than_floats(kernel, &lines.points) {
            Ok(Self::Own(Polylines::new(&region, &lines, S::clone)))
        } else if is_grid(kernel) && !distances.contains(&0.0) {
            // What is straight on a decimal grid is not quite so in `f64`.
            let own = Polylines::new(&region, &lines, S::clone);
            Ok(Self::Floats(Polylines::new(&Region::default(), &straightened(kernel, &own), |value| {
                kernel.to_f64(value)
            })))
        } else {
            Ok(Self::Floats(Polylines::new(&region, &lines, |value| kernel.to_f64(value))))
        }
    }

    pub(crate) fn extent(&self) -> Extent {
        match self {
            Self::Floats(floats) => Extent::of(&floats.paths),
            Self::Own(own) => Extent::of(&own.paths),
        }
    }

    /// In the kernel's own numbers, from which any `f64`s here have come.
    pub(crate) fn into_own<K: Kernel<Scalar = S>>(self, kernel: &K) -> Result<Polylines<S>, Error> {
        match self {
            Self::Own(own) => Ok(own),
            Self::Floats(Polylines { points, paths, is_smooth }) => {
                let own = |value: f64| kernel.nearest(&clip_core::Ratio::from_f64(value)?);
                let points = points.iter().map(|&[x, y]| Some([own(x)?, own(y)?])).collect::<Option<_>>();
                Ok(Polylines { points: points.ok_or_else(out_of_range)?, paths, is_smooth })
            }
        }
    }
}

pub(crate) fn is_grid(kernel: &impl Kernel) -> bool {
    kernel.spacing(0.0) > 0.0 && kernel.spacing(0.0) == kernel.spacing(f64::MAX)
}

pub(crate) fn is_finer_than_floats<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>]) -> bool {
    let sizes = points.as_flattened().iter().map(|value| kernel.to_f64(value).abs());
    let magnitude = sizes.fold(0.0, clip_index::greater);
    kernel.spacing(magnitude) < F64Kernel::new().spacing(magnitude)
}

/// A region that was drawn in `f64`s, in the engine's numbers.
pub(crate) fn from_floats<K: Kernel>(
    engine: &Engine<K>,
    region: &Region<f64>,
) -> Result<Region<K::Scalar>, Error> {
    let floats = Space::floats(engine).engine.for_step(DRAWING[1], DRAWING[1]);
    floats.convert(region, engine.kernel()).map_err(name_the_result)
}

/// A coordinate that is out of range in a conversion is none of the input's.
pub(crate) fn name_the_result(error: Error) -> Error {
    if matches!(error, Error::OutOfRange { .. }) { out_of_range() } else { error }
}

/// Applies the engine's least area, epsilon and dropping of collinear vertices.
pub(crate) fn finish<K: Kernel + Clone>(
    engine: &Engine<K>,
    region: Region<K::Scalar>,
) -> Result<Region<K::Scalar>, Error> {
    if !engine.keeps_valid_input() {
        return tidying_step(engine, DRAWING[1], 1.0).repair(&region);
    }
    engine.report(1.0).map(|()| region)
}

/// [`Engine::for_step`], for a step whose result is final.
pub(crate) fn tidying_step<K: Kernel + Clone>(engine: &Engine<K>, from: f64, to: f64) -> Engine<K> {
    engine
        .monitor()
        .map(|monitor| monitor.part(from, to))
        .into_iter()
        .fold(engine.clone(), Engine::with_monitor)
}

/// What `job` makes of each item, on the engine's threads.
pub(crate) fn spread<K: Kernel + Clone, T: Sync, R: Send>(
    engine: &Engine<K>,
    items: &[T],
    job: impl Fn(&Engine<K>, &T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let fill = |engine: &Engine<K>, share: std::ops::Range<usize>, results: &mut Vec<R>| {
        items[share].iter().try_for_each(|item| job(engine, item).map(|result| results.push(result)))
    };
    engine.in_shares(items.len(), fill, Vec::append)
}
