//! Keeps the error of an offset to one side.
//!
//! An offset strays both ways by at most its tolerance. So one that is moved by that tolerance strays one way, by at most
//! twice as much. It is made at half the flatness, which keeps the whole within the flatness.

use clip_core::{Engine, Error, Kernel, Operation, Region};

use crate::brush::Brush;
use crate::ground::{Groundwork, finish, is_grid};
use crate::paths::{PathForm, Polylines};
use crate::{Cap, Join, Offset};

/// The share of the largest coordinate for an offset's own 2⁻⁴⁴, and for conversions to and from `f64` at 2⁻⁴⁶ each.
const ARITHMETIC: f64 = 1.0 / (1_u64 << 43) as f64;

/// A grid moves a boundary by 0.71 cells at each of at most four roundings: that of the input, of its repair, of the
/// result, and of the cut that ends an opening or a closing.
const CELLS: f64 = 3.0;

/// Floating point moves one by 128 last places, at each of the last three.
const LAST_PLACES: f64 = 384.0;

/// The side of the true offset on which the boundary of a result may lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stray {
    /// Either side, which is the closest.
    #[default]
    Either,
    /// The result covers the true offset. It grows by no less than the distance, and shrinks by no more.
    Outside,
    /// The result lies within the true offset. It grows by no more than the distance, and shrinks by no less.
    Inside,
}

impl Stray {
    /// The distance at which an offset that errs both ways by `error` keeps to this side. It never passes zero, since an
    /// offset by nothing is on the right side of one that shrinks or grows.
    ///
    /// It is for this workspace's own crates, and not part of the stable API.
    #[doc(hidden)]
    pub fn shifted(self, distance: f64, error: f64) -> f64 {
        let shifted = match self {
            Self::Either => distance,
            Self::Outside => distance + error,
            Self::Inside => distance - error,
        };
        if distance != 0.0 && (shifted > 0.0) == (distance > 0.0) { shifted } else { 0.0 }
    }
}

impl Offset {
    /// The brush that keeps to this offset's side, where rounding errs by `rounding`.
    pub(crate) fn sided(&self, brush: Brush, is_round: bool, rounding: f64) -> Brush {
        if self.stray == Stray::Either {
            return brush;
        }
        let flatness = if is_round { (brush.flatness / 2.0).max(f64::from_bits(1)) } else { brush.flatness };
        let error = self.margin + rounding + if is_round { flatness } else { 0.0 };
        Brush { distance: self.stray.shifted(brush.distance, error), flatness, ..brush }
    }

    /// The brush for some paths, whose coordinates become `f64`s by `float`.
    pub(crate) fn brush_on<S>(
        &self,
        kernel: &impl Kernel,
        paths: &Polylines<S>,
        float: impl Fn(&S) -> f64,
        distance: f64,
    ) -> Result<Brush, Error> {
        let brush = self.brush(distance, self.flatness_for(kernel, distance * paths.widest()));
        if self.stray == Stray::Either {
            return Ok(brush);
        }
        if paths.paths.iter().any(|path| !path.widths.is_empty()) {
            return Err(Error::invalid_argument("stray", "must be either side for a tapered line"));
        }
        let has_round_ends =
            |kind: PathForm| kind == PathForm::Collapsed || (!kind.is_ring() && brush.caps[0] == Cap::Round);
        let is_round = self.join == Join::Round || paths.paths.iter().any(|path| has_round_ends(path.kind));
        let largest =
            paths.points.as_flattened().iter().fold(0.0, |most: f64, value| most.max(float(value).abs()));
        let reach =
            if matches!(self.join, Join::Mitre | Join::MitreOrBevel) { brush.mitre_limit } else { 1.0 };
        let largest = (largest + 2.0 * reach * distance.abs()).min(f64::MAX);
        let steps = if is_grid(kernel) { CELLS } else { LAST_PLACES };
        Ok(self.sided(brush, is_round, ARITHMETIC * largest + steps * kernel.spacing(largest)))
    }

    /// An opening or a closing whose two offsets each keep to the side. Neither gets the region's vertices back, which
    /// would round them to either side.
    pub(crate) fn sided_there_and_back<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        ground: &Groundwork<K::Scalar>,
        distance: f64,
    ) -> Result<Region<K::Scalar>, Error> {
        let step = |from, to| engine.for_step(from, to).without_epsilon();
        let halfway = Groundwork::new(&step(0.4, 0.4), &self.untidied(&step(0.0, 0.4), ground, distance)?)?;
        let back = self.untidied(&step(0.4, 0.8), &halfway, -distance)?;
        if self.join == Join::Round || distance == 0.0 {
            return finish(engine, back);
        }
        // Other joins may cross the region's boundary. They are cut at a hair's breadth from it, on the chosen side.
        let hair = f64::MIN_POSITIVE.copysign(if self.stray == Stray::Outside { 1.0 } else { -1.0 });
        let limit = self.with_join(Join::Mitre).untidied(&step(0.8, 0.9), ground, hair)?;
        let operation = if distance > 0.0 { Operation::Union } else { Operation::Intersection };
        finish(engine, step(0.9, 0.95).apply(operation, &back, &limit)?)
    }
}
