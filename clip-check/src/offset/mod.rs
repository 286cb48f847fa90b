//! Judges offsets and Minkowski sums by their definition, as unions of convex pieces.
//!
//! `plan` draws a case in *model* coordinates of about ten units, and a `placement` takes it to a kernel's numbers and the
//! result back. `definition` and `sums` list the pieces, with angles where the library uses none, and `cover` compares.

mod convex;
mod cover;
mod definition;
mod placement;
mod plan;
mod sums;

use polysweep::fixed::types::U32F32;
use polysweep::offset::{Figure, Offset, minkowski_difference, minkowski_sum};
use polysweep::{Engine, ExactKernel, F32Kernel, F64Kernel, FixedKernel, Region, Shape};

use self::placement::Placement;
use self::plan::{Line, Plan, Rings, Work};
use crate::{Fault, Numbers, Outcome, Random, Subject, validate};

/// Judges one generated offset or Minkowski sum, and returns how many results that was.
///
/// # Errors
/// If the result is refused, invalid or wrong.
pub fn trial(subject: Subject, seed: u64) -> Result<u64, Fault> {
    let mut random = Random::new(seed);
    let mut plan = Plan::generate(&mut random);
    if subject == Subject::Exact {
        // An exact crossing has no place in the model, and an edge of a few last places would turn there.
        plan.polygons = Engine::new(F64Kernel::new()).repair(&plan.polygons)?.to_vec();
        // A sliver of a pattern could vanish there, though what it sweeps over is wide.
        if let Work::Sum(pattern) | Work::Difference(pattern) = &mut plan.work {
            *pattern = Engine::new(F64Kernel::new()).repair(&*pattern)?.to_vec();
        }
    }
    let placement = Placement::generate(subject, &mut random);
    let random = &mut random;
    let outcome = match subject {
        Subject::F64 => judge(F64Kernel::new(), &plan, &placement, random),
        Subject::F32 => judge(F32Kernel::new(), &plan, &placement, random),
        Subject::I32 => judge(FixedKernel::<i32>::new(), &plan, &placement, random),
        Subject::I64 => judge(FixedKernel::<i64>::new(), &plan, &placement, random),
        Subject::U32F32 => judge(FixedKernel::<U32F32>::new(), &plan, &placement, random),
        Subject::Decimal => {
            judge(FixedKernel::<i32>::with_unit("0.001".parse()?)?, &plan, &placement, random)
        }
        Subject::Exact => judge(ExactKernel::new(), &plan, &placement, random),
    };
    outcome.map(|()| 1).map_err(|fault| fault.during((placement, plan)))
}

fn judge<K: Numbers>(
    kernel: K,
    plan: &Plan,
    placement: &Placement,
    random: &mut Random,
) -> Result<(), Fault> {
    let engine = Engine::new(kernel).with_threads(1);
    let shape = |polygons: &[Rings], placement: &Placement| {
        let mut shape = Shape::new();
        for rings in polygons {
            shape
                .push_polygon(rings.iter().map(|ring| ring.iter().map(|&point| placement.write::<K>(point))));
        }
        shape
    };
    let model = |region: &Region<K::Scalar>, placement: &Placement| -> Vec<Rings> {
        let ring = |ring: &[[K::Scalar; 2]]| ring.iter().map(|point| placement.read::<K>(point)).collect();
        region.iter().map(|polygon| polygon.rings().map(ring).collect()).collect()
    };

    let given = shape(&plan.polygons, placement);
    // The pieces are defined by valid polygons, and a growing offset would add the spikes that a repair drops.
    let valid = engine.repair(&given)?;
    let (polygons, mut figure, mut lines) = (model(&valid, placement), Figure::new(), Vec::new());
    valid.iter().for_each(|polygon| figure.push_polygon(polygon.to_vec()));
    for line in &plan.lines {
        let points: Vec<_> = line.points.iter().map(|&point| placement.write::<K>(point)).collect();
        lines.push(Line {
            points: points.iter().map(|point| placement.read::<K>(point)).collect(),
            ..line.clone()
        });
        match &line.widths {
            Some(widths) => figure.push_tapered_line(points.into_iter().zip(widths.iter().copied())),
            None => figure.push_line(points),
        }
    }

    let (result, cover) = match &plan.work {
        Work::Offset(style) => {
            let offset = Offset::new().with_join(style.join).with_cap(style.cap).with_side(style.side);
            let offset =
                offset.with_mitre_limit(style.limit)?.with_flatness(placement.length(style.flatness))?;
            let result = offset.apply(&engine, &figure, placement.length(style.distance))?;
            (result, definition::offset(&polygons, &lines, style))
        }
        Work::Sum(pattern) | Work::Difference(pattern) => {
            let (is_sum, unshifted) = (matches!(plan.work, Work::Sum(_)), placement.at_zero());
            let pattern = engine.repair(&shape(pattern, &unshifted))?;
            let result = match is_sum {
                true => minkowski_sum(&engine, &figure, &pattern)?,
                false if pattern.is_empty() => return Ok(()),
                false => minkowski_difference(&engine, &given, &pattern)?,
            };
            (result, sums::cover(&polygons, &lines, &model(&pattern, &unshifted), is_sum)?)
        }
    };
    validate(&Outcome::of_region::<K>(&result))?;
    cover.check(&model(&result, placement), placement.rounding(cover.reach()), random)
}
