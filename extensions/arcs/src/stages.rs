//! Unites a pile of parts in stages, so that what is buried is gone before it can cross much.
//!
//! Each half of a pile is united first, and so on down. An arc stays on its circle through every stage, so only the
//! snapping of each adds up.

use std::ops::Range;

use clip_index::{Bounds, joined_operands};

use crate::input::{ArcInput, InputPart};
use crate::lone::{CLEARANCE, winding_if_simple};
use crate::{Engine, Error, FillRule, Operation, Shape};

/// Parts are a pile if the box of each meets more than so many others, in the mean.
const DEEP: usize = 12;

/// So many parts are asked.
const SAMPLES: usize = 16;

/// Makes each loop a part of its own where a part is plainly the union of many: all are simple, and all count.
pub(crate) fn split_pools(input: &mut ArcInput) {
    let is_union = |part: &InputPart| {
        let winding = |ring: usize| winding_if_simple(input.curves_of(ring), CLEARANCE * input.tolerance);
        let first = part.loops.clone().nth(DEEP).and_then(winding).filter(|&first| part.rule.fills(first));
        part.rule != FillRule::EvenOdd
            && first.is_some()
            && part.loops.clone().all(|ring| winding(ring) == first)
    };
    if !input.parts.iter().any(is_union) {
        return;
    }
    let mut parts = Vec::new();
    for part in &input.parts {
        let InputPart { ref loops, source, rule } = *part;
        match is_union(part) {
            true => parts.extend(loops.clone().map(|ring| InputPart { loops: ring..ring + 1, source, rule })),
            false => parts.push(InputPart { loops: loops.clone(), source, rule }),
        }
    }
    for (at, part) in parts.iter().enumerate() {
        input.loops[part.loops.clone()].iter_mut().for_each(|ring| ring.part = at);
    }
    let count_below = |source: usize| parts.partition_point(|part| part.source < source);
    input.sources =
        (0..input.sources.len()).map(|source| count_below(source)..count_below(source + 1)).collect();
    input.parts = parts;
}

/// The sources with their piles united, and how many crossings that met. It is `None` if there is no pile.
pub(crate) fn unpiled(
    engine: &Engine,
    input: &ArcInput,
    operation: Operation,
) -> Result<Option<(Vec<Shape>, u64)>, Error> {
    if input.parts.len() <= DEEP {
        return Ok(None);
    }
    let groups = joined_operands(&input.sources, |a, b| operation.keeps(a, b));
    let bounds = |loops: Range<usize>| {
        input.loops[loops].iter().fold(Bounds::NOWHERE, |all, ring| all.with(ring.bounds))
    };
    let boxes = Vec::from_iter(input.parts.iter().map(|part| bounds(part.loops.clone())));
    let mut stages = Unpiler { engine: engine.for_stage(), input, boxes, crossings: 0 };
    if !groups.iter().any(|parts| stages.is_pile(parts)) {
        return Ok(None);
    }
    let sources = groups.into_iter().map(|parts| stages.thinned(parts)).collect::<Result<_, _>>()?;
    Ok(Some((sources, stages.crossings)))
}

struct Unpiler<'a> {
    engine: Engine,
    input: &'a ArcInput,
    boxes: Vec<Bounds>,
    crossings: u64,
}

impl Unpiler<'_> {
    fn is_pile(&self, parts: &Range<usize>) -> bool {
        let boxes = &self.boxes[parts.clone()];
        let met = |sample: usize| {
            boxes.iter().filter(|other| !other.misses(boxes[sample * boxes.len() / SAMPLES])).count()
        };
        (0..SAMPLES).map(met).sum::<usize>() > DEEP * SAMPLES
    }

    /// Parts that cover the same, and are no pile.
    fn thinned(&mut self, parts: Range<usize>) -> Result<Shape, Error> {
        let mut shape = Shape::new();
        if self.is_pile(&parts) {
            let middle = parts.start.midpoint(parts.end);
            for half in [parts.start..middle, middle..parts.end] {
                let half = ArcInput::gather(&[&self.thinned(half)?], self.input.tolerance)?;
                let united = self.engine.in_one_sweep(&half, Operation::Union)?;
                self.crossings += united.crossings;
                self.engine.check_crossings(self.crossings)?;
                shape.push_operand(&united);
            }
        } else {
            for part in &self.input.parts[parts] {
                let vertices = |ring| {
                    Vec::from_iter(self.input.curves_of(ring).iter().map(|curve| curve.segment().start()))
                };
                shape.push(part.loops.clone().map(vertices), part.rule);
            }
        }
        Ok(shape)
    }
}
