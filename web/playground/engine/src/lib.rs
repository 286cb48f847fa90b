//! What the playground needs beyond the npm package: files, a grid, and the sweep's events.
//!
//! `web/playground/src/extras.ts` writes the requests. Each is a command, and then that command's arguments.

mod grid;

use std::error::Error;

use clip_io::{Layer, Reader};
use polysweep::{Engine, F64Kernel, FixedKernel, Kernel, Operand, Operation, Sources};
use wire::{Reply, Request};

type Answer = Result<(), Box<dyn Error>>;

/// See [`wire::serve`].
#[allow(unsafe_code, reason = "an exported name counts as unsafe")]
#[unsafe(no_mangle)]
pub extern "C" fn run(length: usize) -> isize {
    wire::serve(length, |mut request, reply| {
        request.choice([read, grid::solve, grid::offset, record])(request, reply)
    })
}

/// Reads a file: whether y points down, the warnings, and each feature's properties and polygons.
fn read(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let name = String::from_utf8(request.bytes())?;
    let layer: Layer = Reader::new().read_bytes(&name, request.bytes())?;
    let engine = Engine::new(F64Kernel::default());
    reply.number(layer.is_drawing());
    reply.list(layer.warnings(), |reply, warning| reply.text(&warning.to_string()));
    reply.number(layer.features().len() as f64);
    for feature in layer.features() {
        reply.text(feature.properties_json().unwrap_or("{}"));
        match &feature.shapes()[0] {
            // The page knows no fill rules, so a drawing's shape comes as what it paints.
            shape if shape.fill().is_some() => reply.polygons(&engine.repair(shape)?),
            shape => reply.list(shape.polygons(), |reply, rings| reply.list(rings, Reply::points)),
        }
    }
    Ok(())
}

/// One of the four operations, or none for the faces.
fn operation(request: &mut Request<'_>) -> Option<Operation> {
    use Operation::{Difference, Intersection, Union, Xor};
    request.choice([Some(Union), Some(Intersection), Some(Difference), Some(Xor), None])
}

/// Sweeps in `f64` or on the grid, and gives each event with the sweep line above it.
fn record(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let (operation, max_crossings, is_on_grid) = (operation(&mut request), request.count(), request.flag());
    if is_on_grid {
        write_events(FixedKernel::new(), &grid::shapes(&mut request), operation, max_crossings, reply)
    } else {
        write_events(F64Kernel::default(), &request.sources(None), operation, max_crossings, reply)
    }
}

fn write_events<K: Kernel>(
    kernel: K,
    sources: &[impl Operand<Scalar = K::Scalar>],
    operation: Option<Operation>,
    max_crossings: usize,
    reply: &mut Reply,
) -> Answer {
    let count = sources.len();
    let keep = |set: Sources<'_>| match operation {
        Some(Operation::Intersection) => set.len() == count,
        Some(Operation::Difference) => set.len() == 1 && set.contains(0),
        Some(Operation::Xor) => set.len() % 2 == 1,
        _ => true,
    };
    let engine = Engine::new(kernel).with_max_crossings(max_crossings as u64);
    let events = engine.record(sources, if operation.is_some() { Some(&keep) } else { None })?;
    reply.list(events, |reply, event| {
        event.at.into_iter().for_each(|coordinate| reply.number(coordinate));
        reply.number(event.is_crossing);
        reply.list(event.intervals, |reply, interval| {
            interval.wall.as_flattened().iter().for_each(|&coordinate| reply.number(coordinate));
            reply.indices(interval.sources);
            reply.number(interval.is_boundary);
            reply.number(interval.is_kept);
            reply.number(interval.awaits_crossing);
        });
    });
    Ok(())
}
