//! A shortcut for growing one small convex polygon, which needs no sweep.
//!
//! An offset has two sweeps: one repairs the input, and one resolves the raw outline. Neither changes a ring that is
//! strictly convex, and the engine can show that exactly. The outline is drawn as ever, so the result has the same bits.

use clip_core::{Engine, Error, Estimate, Kernel, Point, Region, Rings};
use kernel_f64::F64Kernel;

use crate::brush::undrafted_allowance;
use crate::ground::{is_finer_than_floats, name_the_result};
use crate::outline::RawOutline;
use crate::paths::{PathForm, Polylines};
use crate::space::Space;
use crate::straight::straightened;
use crate::trace::{ArcDetail, FrontTracer};
use crate::{Offset, Subject};

/// With so many vertices and the arcs that they are allowed, an offset needs no look at the monitor or the memory.
const MOST_VERTICES: usize = 4096;

impl Offset {
    /// The untidied offset of a subject, unless that or its raw outline is not one strictly convex ring.
    pub(crate) fn try_convex<K: Kernel>(
        &self,
        engine: &Engine<K>,
        subject: &(impl Subject<Scalar = K::Scalar> + ?Sized),
        distance: f64,
    ) -> Result<Option<Region<K::Scalar>>, Error> {
        let has_lines = subject.figure().is_some_and(|figure| !figure.lines.paths.is_empty());
        if distance <= 0.0 || has_lines {
            return Ok(None);
        }
        let mut rings = Rings::default();
        rings.push(&subject.polygons());
        let Some(shell) = convex_shell(engine, &rings)? else { return Ok(None) };
        let brush = self.brush_on(engine.kernel(), &shell, |&value| value, distance)?;
        let floats = Space::floats(&Engine::new(F64Kernel::new()));
        // What turns in the kernel's numbers may be straight in `f64`.
        let shell = straightened(floats.kernel(), &shell);
        let allowance = undrafted_allowance(shell.points.len());
        let tracer = FrontTracer::new(&brush, ArcDetail::default()).with_allowance(allowance);
        // A side to stray to can leave nothing of the distance.
        let outline = if brush.distance > 0.0 { brush.draw(&floats, tracer, &shell, false)? } else { None };
        let Some(RawOutline { rings: Polylines { points, .. }, fill, .. }) = outline else { return Ok(None) };
        if has_cells_of_floats(engine.kernel()) {
            let points = exactly_in(engine.kernel(), points);
            return Ok(points.and_then(|points| engine.region_if_convex(points, fill)));
        }
        let convert = |region| floats.engine.convert(&region, engine.kernel()).map_err(name_the_result);
        floats.engine.region_if_convex(points, fill).map(convert).transpose()
    }
}

/// Whether a result is likely to need no rounding on its way from `f64`s to a kernel.
fn has_cells_of_floats(kernel: &impl Kernel) -> bool {
    [0.0, 1.0].into_iter().all(|size| kernel.spacing(size) == F64Kernel::new().spacing(size))
}

/// Some points in a kernel's numbers, if it has them all.
fn exactly_in<K: Kernel>(kernel: &K, points: Vec<Point<f64>>) -> Option<Vec<Point<K::Scalar>>> {
    let own = |value: f64| {
        let is_same = |own: &K::Scalar| kernel.estimate(own).is_exact() && kernel.to_f64(own) == value;
        kernel.nearest_to_estimate(Estimate::exact(value)).filter(is_same)
    };
    points.into_iter().map(|[x, y]| Some([own(x)?, own(y)?])).collect()
}

/// The repair of some rings in `f64`s, if they are one that is small and strictly convex, and those are fine enough.
fn convex_shell<K: Kernel>(
    engine: &Engine<K>,
    rings: &Rings<K::Scalar>,
) -> Result<Option<Polylines<f64>>, Error> {
    let is_small = rings.len() == 1 && rings.points().len() <= MOST_VERTICES;
    let (kernel, Some(ring)) = (engine.kernel(), rings.get(0).filter(|_| is_small)) else { return Ok(None) };
    rings.check(kernel)?;
    let given = &rings.points()[ring.range];
    let is_closed = given.first() == given.last();
    let mut points = given[..given.len() - usize::from(is_closed)].to_vec();
    if !engine.repair_if_convex(&mut points, ring.fill) || is_finer_than_floats(kernel, &points) {
        return Ok(None);
    }
    let points = points.into_iter().map(|point| point.map(|value| kernel.to_f64(&value))).collect();
    let mut shell = Polylines { points, ..Polylines::default() };
    shell.end(PathForm::Shell, Vec::new());
    Ok(Some(shell))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use clip_core::{FillRule, Pooled};
    use kernel_f64::F32Kernel;
    use kernel_fixed::FixedKernel;

    use super::*;
    use crate::{Join, Stray};

    /// Numbers from 0 to 1, by Knuth's linear congruential generator.
    fn lots(mut state: u64) -> impl FnMut() -> f64 {
        move || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (state >> 11) as f64 / (1_u64 << 53) as f64
        }
    }

    fn pick<T: Copy>(lot: &mut impl FnMut() -> f64, choices: &[T]) -> T {
        choices[(lot() * choices.len() as f64) as usize]
    }

    /// Points round an ellipse. Some such rings are closed, dented, nearly straight, or go round twice.
    fn ring(lot: &mut impl FnMut() -> f64) -> Vec<[f64; 2]> {
        let (count, rounds) = (3 + (lot() * 12.0) as u32, pick(lot, &[1.0, 1.0, 1.0, -1.0, -1.0, 2.0]));
        let (middle, height) = (pick(lot, &[0.0, 1e3, -1e6]), pick(lot, &[1e3, 1e3, 30.0, 1e-9]));
        let (start, jitter) = (pick(lot, &[0.0, 1.0, 4.0]), pick(lot, &[0.0, 0.9]));
        let mut ring = Vec::from_iter((0..count).map(|at| {
            let angle = start + rounds * TAU * (f64::from(at) + jitter * lot()) / f64::from(count);
            [middle + 1e3 * angle.cos(), middle + height * angle.sin()]
        }));
        match pick(lot, &[0, 0, 0, 0, 1, 2, 3, 4]) {
            1 => ring.push(ring[0]),
            2 => ring.insert(1, ring[1]),
            3 => ring.insert(1, [0, 1].map(|axis| ring[0][axis].midpoint(ring[1][axis]))),
            4 => ring[1] = [middle; 2],
            _ => {}
        }
        ring
    }

    fn compare_with_the_plain_way<K: Kernel<Scalar: std::fmt::Debug> + Clone>(
        kernel: K,
        number: impl Fn(f64) -> K::Scalar,
    ) {
        let (engine, mut taken) = (Engine::new(kernel), 0);
        let plain = engine.clone().with_plain_sweep(true);
        for seed in 0..300 {
            let lot = &mut lots(seed * 7919);
            let points = Vec::from_iter(ring(lot).into_iter().map(|[x, y]| (number(x), number(y))));
            let fill = pick(lot, &[FillRule::EvenOdd, FillRule::NonZero, FillRule::Positive]);
            let (subject, distance) = (Pooled::new(&points, fill), pick(lot, &[1e-11, 0.4, 25.0, 3e4]));
            let offset = Offset::new()
                .with_join(pick(lot, &[Join::Round, Join::Round, Join::Mitre, Join::Bevel, Join::Square]))
                .with_stray(pick(lot, &[Stray::Either, Stray::Either, Stray::Outside, Stray::Inside]))
                .with_flatness(f64::max(distance, 25.0) * pick(lot, &[0.3, 5e-3, 1e-3, 2e-5]))
                .unwrap();
            let [found, expected] = [&engine, &plain].map(|engine| {
                let region = offset.apply(engine, &subject, distance).unwrap();
                format!("{region:?} {:?} {}", region.rounding(), region.crossings())
            });
            assert_eq!(found, expected, "seed {seed}");
            assert!(offset.try_convex(&plain, &subject, distance).unwrap().is_none());
            taken += usize::from(offset.try_convex(&engine, &subject, distance).unwrap().is_some());
        }
        assert!((40..260).contains(&taken), "{taken} took the shortcut");
    }

    #[test]
    fn shortcut_has_the_bits_of_the_plain_way() {
        compare_with_the_plain_way(F64Kernel::new(), |value| value);
        compare_with_the_plain_way(F32Kernel::new(), |value| value as f32);
        let tenths = FixedKernel::<i32>::with_unit("0.1".parse().unwrap()).unwrap();
        compare_with_the_plain_way(tenths, |value| (10.0 * value) as i32);
    }
}
