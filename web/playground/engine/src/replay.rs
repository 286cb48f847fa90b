//! Records the plain sweep of a job. `web/playground/src/worker/module.ts` reads the events.

use clip_core::{RecordedEvent, RecordedInterval};
use polysweep::{Engine, F64Kernel, Kernel, Operation, Orientation, Sources};
use wire::{Reply, Request};

use crate::job::{Exercise, Job};
use crate::{Answer, solve};

/// Gives each event, with the sweep line above it.
pub(crate) fn record(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let job = Job::read(&mut request)?;
    let mut sources = job.sources();
    // All kernels answer exactly, so the sweep of a grid's points is the same in `f64`. Only the rounding after it differs.
    if let Some(grid) = &job.grid {
        let engine = Engine::new(grid.clone());
        let on_grid = solve::onto(grid, &sources)?;
        let back = on_grid.iter().map(|shape| engine.convert_shape(shape, &F64Kernel::new()));
        sources = back.collect::<Result<_, _>>()?;
    }
    let count = sources.len();
    let keep = |set: Sources<'_>| match job.task {
        Exercise::Apply(Operation::Intersection) => set.len() == count,
        Exercise::Apply(Operation::Difference) => set.len() == 1 && set.contains(0),
        Exercise::Apply(Operation::Xor) => set.len() % 2 == 1,
        _ => true,
    };
    let engine = Engine::new(F64Kernel::new()).with_max_crossings(job.max_crossings);
    let events =
        engine.record(&sources, if matches!(job.task, Exercise::Faces) { None } else { Some(&keep) })?;
    let mut below: &[RecordedInterval] = &[];
    reply.list(&events, |reply, event| {
        write_event(reply, event, goes_straight_on(event, below));
        below = &event.intervals;
    });
    Ok(())
}

/// Whether one boundary arrives and one leaves, along the same line.
fn goes_straight_on(event: &RecordedEvent, below: &[RecordedInterval]) -> bool {
    let boundaries = |line: &[RecordedInterval], count: usize| {
        let here = line[event.staying..][..count].iter();
        Vec::from_iter(here.filter(|interval| interval.is_boundary).map(|interval| interval.wall))
    };
    match (&boundaries(below, event.arriving)[..], &boundaries(&event.intervals, event.leaving)[..]) {
        ([[bottom, top]], [[_, next]]) => {
            F64Kernel::new().orientation(bottom, top, next) == Orientation::Collinear
        }
        _ => false,
    }
}

fn write_event(reply: &mut Reply, event: &RecordedEvent, is_straight: bool) {
    let numbers = |reply: &mut Reply, all: &[f64]| all.iter().for_each(|&number| reply.number(number));
    numbers(reply, &event.at);
    numbers(reply, &[event.is_crossing, is_straight].map(f64::from));
    numbers(reply, &[event.staying, event.arriving, event.leaving, event.passing].map(|count| count as f64));
    reply.list(&event.questions, |reply, question| {
        reply.text(question.method);
        reply.list(&question.edges, |reply, edge| numbers(reply, edge.as_flattened()));
        reply.list(question.point, |reply, point| numbers(reply, &point));
        reply.text(&question.answer);
    });
    reply.list(&event.intervals, |reply, interval| {
        numbers(reply, interval.wall.as_flattened());
        reply.indices(interval.sources.iter().copied());
        numbers(reply, &[interval.is_boundary, interval.is_kept, interval.awaits_crossing].map(f64::from));
    });
}
