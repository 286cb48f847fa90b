//! Unites tangled paths in stages, so that what is buried is gone before it can cross much.
//!
//! Thousands of long strokes cross millions of times, and yet each shows in their union, so none can be shed. Each half
//! of such paths is united first, and so on down to those that are not tangled. The operation then runs on the result,
//! so what touches is still settled there, at its own tolerance.
//!
//! Lines alone go straight to the polygon engine. That has stages of its own, but exact ones, which take several times as
//! long. Here a rounding at each stage does no harm, since it is far below the noise that curves allow for. Stages with
//! curves work to a small share of the flatness, since their errors add up.

use std::ops::Range;

use clip_core::{Pooled, Region as Polygons};
use clip_index::joined_operands;
use kurbo::{BezPath, ParamCurve, PathEl, PathSeg};

use crate::input::{CurveInput, FINEST};
use crate::shed::is_tangled;
use crate::watch::Watch;
use crate::{Engine, Error, FillRule, Operation, Shape};

/// The share of the flatness that all stages together may take. Snapping and chords leave a sixteenth.
const SHARE: f64 = 1.0 / 32.0;

impl Engine {
    /// Replaces the tangled paths that `operation` unites by their union. Returns how many crossings that met.
    pub(crate) fn untangle(
        &self,
        input: &mut CurveInput,
        operation: Operation,
        watch: &Watch,
    ) -> Result<u64, Error> {
        if self.is_stage || !is_tangled(&input.curves) {
            return Ok(0);
        }
        let groups = joined_operands(&input.sources, |a, b| operation.keeps(a, b));
        let flatness = SHARE * input.tolerance.flatness / f64::from(input.parts.len().ilog2() + 1);
        let sweep = watch.follow(&self.sweep, [0.0; 2]);
        let engine =
            Self { monitor: sweep.monitor().cloned(), sweep, flatness: Some(flatness), is_stage: true };
        let mut stages = Untangler { input, engine, crossings: 0 };
        let sources = groups.into_iter().map(|parts| stages.unite(parts)).collect::<Result<Vec<_>, _>>()?;
        let crossings = stages.crossings;
        input.replace(&sources, watch).map(|()| crossings)
    }
}

/// Its methods take a range of the input's paths.
struct Untangler<'a> {
    input: &'a CurveInput,
    engine: Engine,
    crossings: u64,
}

impl Untangler<'_> {
    /// Paths that cover the same, and cross little unless one does so by itself.
    fn unite(&mut self, parts: Range<usize>) -> Result<Shape, Error> {
        let (input, mut shape) = (self.input, Shape::new());
        let curves = input.curves_of(parts.clone());
        let can_be_finer = self.engine.flatness >= Some(FINEST * input.tolerance.noise);
        if is_tangled(curves) && curves.iter().all(|curve| matches!(curve, PathSeg::Line(_))) {
            for polygon in &self.unite_lines(parts)? {
                let elements = polygon.rings().flat_map(|ring| {
                    let lines = ring.iter().map(|&[x, y]| PathEl::LineTo((x, y).into()));
                    std::iter::once(PathEl::MoveTo((ring[0][0], ring[0][1]).into())).chain(lines.skip(1))
                });
                shape.push(&elements.collect::<BezPath>(), FillRule::Positive);
            }
        } else if let Some(halves) = self.halves(&parts).filter(|_| can_be_finer) {
            for half in halves {
                let paths = self.unite(half)?;
                let region = self.engine.repair(&paths)?;
                self.crossings += region.crossings();
                shape.push(&region.to_path(), FillRule::Positive);
            }
        } else {
            for part in &input.parts[parts] {
                let rings = input.rings[part.rings.clone()].iter().map(|ring| &input.curves[ring.clone()]);
                let elements = rings.flat_map(|ring| {
                    std::iter::once(PathEl::MoveTo(ring[0].start()))
                        .chain(ring.iter().map(PathSeg::as_path_el))
                });
                shape.push(&elements.collect::<BezPath>(), part.rule);
            }
        }
        Ok(shape)
    }

    fn unite_lines(&mut self, parts: Range<usize>) -> Result<Polygons<f64>, Error> {
        let united = if let Some([first, second]) = self.halves(&parts) {
            let halves = [self.unite_lines(first)?, self.unite_lines(second)?];
            self.engine.sweep.repair(&Pooled::new(&halves[..], FillRule::Positive))?
        } else {
            let input = self.input;
            let points = |ring: &Range<usize>| {
                Vec::from_iter(input.curves[ring.clone()].iter().map(|line| [line.start().x, line.start().y]))
            };
            let parts = &input.parts[parts];
            let rings = Vec::from_iter(
                parts.iter().map(|part| Vec::from_iter(input.rings[part.rings.clone()].iter().map(points))),
            );
            let pools = rings.iter().zip(parts).map(|(rings, part)| Pooled::new(rings, part.rule));
            self.engine.sweep.apply_all(Operation::Union, pools)?
        };
        self.crossings += united.crossings();
        Ok(united)
    }

    /// The two halves of several paths, if they are tangled.
    fn halves(&self, parts: &Range<usize>) -> Option<[Range<usize>; 2]> {
        let middle = parts.start.midpoint(parts.end);
        (parts.len() > 1 && is_tangled(self.input.curves_of(parts.clone())))
            .then_some([parts.start..middle, middle..parts.end])
    }
}
