//! The WebAssembly module inside the npm package.
//!
//! A request is the engine's options, the sources, the command and the command's own arguments.

mod shelf;
mod shells;

use polysweep::mesh::Mesher;
use polysweep::offset::{Cap, Figure, Join, Offset, Side, Stray};
use polysweep::{Engine, Error, F64Kernel, Operation, Point, Region, Shape, layers};
use wire::{Reply, Request, Source};

/// See [`wire::serve`].
#[allow(unsafe_code, reason = "an exported name counts as unsafe")]
#[unsafe(no_mangle)]
pub extern "C" fn run(length: usize) -> isize {
    wire::serve(length, answer)
}

/// In the order of `COMMANDS` in `web/src/operations.ts`.
#[derive(Clone, Copy)]
enum Opcode {
    Apply(Operation),
    Faces,
    Offset,
    Triangulate,
    Simplify,
    /// Gives the polygons of a source as they are.
    Copy,
    /// Only puts sources on the shelf.
    Prepare,
}

fn answer(mut request: Request<'_>, reply: &mut Reply) -> Result<(), Error> {
    use Operation::{Difference, Intersection, Union, Xor};

    let engine = Engine::new(F64Kernel::with_epsilon(request.number())?)
        .with_min_area(request.number())?
        .with_collinear_dropped(request.flag());
    let engine =
        request.optional().into_iter().fold(engine, |engine, limit| engine.with_max_crossings(limit as u64));
    let fill = request.fill();
    let subtracts_holes = request.flag();
    let mut sources = request.sources(fill);

    let mut repaired = Reply::default();
    if subtracts_holes {
        for source in &sources {
            repaired.polygons(&shells::less_holes(&engine, source)?);
        }
        let mut repaired = repaired.as_request();
        sources.iter_mut().for_each(|source| source.polygons = repaired.polygons());
    }

    let [a, b, c, d] = [Union, Intersection, Difference, Xor].map(Opcode::Apply);
    match request.choice([
        a,
        b,
        c,
        d,
        Opcode::Faces,
        Opcode::Offset,
        Opcode::Triangulate,
        Opcode::Simplify,
        Opcode::Copy,
        Opcode::Prepare,
    ]) {
        Opcode::Apply(operation) => {
            reply.polygons(&shelf::with_operands(&engine, &sources, request, |operands| {
                engine.apply_all(operation, operands)
            })?);
        }
        Opcode::Prepare => shelf::with_operands(&engine, &sources, request, |_| Ok(()))?,
        Opcode::Copy => {
            let mut polygons = sources[0].polygons;
            reply.list(0..polygons.count(), |reply, _| reply.list(polygons.runs().map(open), Reply::points));
        }
        Opcode::Faces => reply.list(&engine.faces(&sources)?, |reply, face| {
            reply.indices(face.sources().iter());
            reply.polygon(face.polygon());
        }),
        Opcode::Offset => reply.polygons(&offset(&engine, sources[0], request)?),
        Opcode::Triangulate => {
            let mesh = Mesher::new(&engine).with_delaunay(request.flag()).triangulate(&sources[0])?;
            reply.points(mesh.vertices());
            reply.indices(mesh.indices().iter().map(|&index| index as usize));
        }
        Opcode::Simplify => {
            let rows = layers::simplify(&engine, &sources, request.number())?;
            reply.list(rows.iter(), |reply, row| reply.polygons(row.polygons()));
        }
    }
    Ok(())
}

/// A ring without the point that closes it, if it has one.
fn open(ring: &[Point<f64>]) -> &[Point<f64>] {
    match ring {
        [first, .., last] if first == last => &ring[..ring.len() - 1],
        _ => ring,
    }
}

fn offset(
    engine: &Engine<F64Kernel>,
    source: Source<'_>,
    mut arguments: Request<'_>,
) -> Result<Region<f64>, Error> {
    let Source { mut polygons, mut paths, fill } = source;
    let mut figure = Figure::from(fill.into_iter().fold(Shape::new(), Shape::with_fill));
    for _ in 0..polygons.count() {
        figure.push_polygon(polygons.runs().map(|ring| ring.iter().copied()));
    }
    for path in paths.runs() {
        match path {
            [point] => figure.push_point(*point),
            line => figure.push_line(line.iter().copied()),
        }
    }
    let style = Offset::new()
        .with_join(arguments.choice([
            Join::Round,
            Join::Mitre,
            Join::MitreOrBevel,
            Join::Bevel,
            Join::Square,
        ]))
        .with_cap(arguments.choice([Cap::Round, Cap::Flat, Cap::Square]))
        .with_side(arguments.choice([Side::Both, Side::Left, Side::Right]))
        .with_stray(arguments.choice([Stray::Either, Stray::Outside, Stray::Inside]));
    let style = arguments.optional().into_iter().try_fold(style, Offset::with_mitre_limit)?;
    let style = arguments.optional().into_iter().try_fold(style, Offset::with_flatness)?;
    style.apply(engine, &figure, arguments.number())
}
