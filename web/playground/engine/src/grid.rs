//! Operations in the fixed kernel. Coordinates come and go as whole numbers of cells, which fit 32 bits.

use polysweep::offset::{Join, Offset};
use polysweep::{Engine, FixedKernel, Polygon, Rounding, Shape};
use wire::{Reply, Request, Source};

use crate::{Answer, operation};

/// A list of sources.
pub(crate) fn shapes(request: &mut Request<'_>) -> Vec<Shape<i32>> {
    let shape = |Source { mut polygons, .. }| {
        let mut shape = Shape::new();
        for _ in 0..polygons.count() {
            shape
                .push_polygon(polygons.runs().map(|ring| ring.iter().map(|at| at.map(|cells| cells as i32))));
        }
        shape
    };
    request.sources(None).into_iter().map(shape).collect()
}

/// Gives whether edges were snapped, and the result's faces. Those of an operation have no sources.
pub(crate) fn solve(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let (operation, shapes) = (operation(&mut request), shapes(&mut request));
    let engine = Engine::new(FixedKernel::<i32>::new());
    if let Some(operation) = operation {
        let region = engine.apply_all(operation, &shapes)?;
        write(reply, region.rounding(), region.iter().map(|polygon| (Vec::new(), polygon)));
    } else {
        let faces = engine.faces(&shapes)?;
        write(reply, faces.rounding(), faces.iter().map(|face| (face.sources().to_vec(), face.polygon())));
    }
    Ok(())
}

/// As [`solve`], for the offset of one source.
pub(crate) fn offset(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let style = Offset::new().with_join(request.choice([Join::Round, Join::Mitre, Join::Bevel]));
    let (distance, shapes) = (request.number(), shapes(&mut request));
    let region = style.apply(&Engine::new(FixedKernel::<i32>::new()), &shapes[0], distance)?;
    write(reply, region.rounding(), region.iter().map(|polygon| (Vec::new(), polygon)));
    Ok(())
}

fn write<'a>(
    reply: &mut Reply,
    rounding: Rounding,
    faces: impl Iterator<Item = (Vec<usize>, Polygon<'a, i32>)>,
) {
    reply.number(rounding == Rounding::Snapped);
    reply.list(faces, |reply, (sources, polygon)| {
        reply.indices(sources);
        reply.list(polygon.rings(), |reply, ring| {
            reply.list(ring, |reply, point| point.iter().for_each(|&cells| reply.number(cells)));
        });
    });
}
