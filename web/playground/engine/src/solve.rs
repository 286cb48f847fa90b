//! Does a job in `f64`, on the grid or with curves, and finds out what the grid has cost.

use polysweep::{Engine, F64Kernel, Faces, FixedKernel, Kernel, Polygon, Region, Rounding, Shape, curves};
use wire::{Reply, Request};

use crate::Answer;
use crate::job::{Exercise, Job};

/// A result, in polygons or in curves.
pub(crate) enum Solution<R, F> {
    Region(R),
    Faces(F),
}

type Straight<S = f64> = Solution<Region<S>, Faces<S>>;
type Curved = Solution<curves::Region, curves::Faces>;

/// Gives the result's polygons, the sources of each if they are faces, and whether edges were snapped. On the grid,
/// it goes on with how many features have vanished, and the counts of polygons and holes in `f64`, if that has a result.
pub(crate) fn show(mut request: Request<'_>, reply: &mut Reply) -> Answer {
    let job = Job::read(&mut request)?;
    let product = in_polygons(&job)?;
    reply.polygons(product.polygons());
    let (faces, rounding) = match &product {
        Solution::Region(region) => (None, region.rounding()),
        Solution::Faces(faces) => (Some(faces), faces.rounding()),
    };
    reply.list(faces.into_iter().flatten(), |reply, face| reply.indices(face.sources().iter()));
    reply.number(rounding >= Rounding::Snapped);
    if let Some(grid) = &job.grid {
        reply.number(vanished(&job, grid, faces)? as f64);
        reply.list(compute(&job, F64Kernel::new(), &job.sources()).ok(), |reply, fine| {
            let polygons = fine.polygons();
            reply.number(polygons.len() as f64);
            reply.number(polygons.iter().map(|polygon| polygon.rings().len() - 1).sum::<usize>() as f64);
        });
    }
    Ok(())
}

impl Straight {
    fn polygons(&self) -> Vec<Polygon<'_, f64>> {
        match self {
            Self::Region(region) => region.iter().collect(),
            Self::Faces(faces) => faces.iter().map(|face| face.polygon()).collect(),
        }
    }
}

pub(crate) fn in_polygons(job: &Job) -> Answer<Straight> {
    if job.is_curved() {
        return Ok(match in_curves(job)? {
            Solution::Region(region) => Solution::Region(region.flatten()?),
            Solution::Faces(faces) => Solution::Faces(faces.flatten()?),
        });
    }
    let Some(grid) = &job.grid else { return compute(job, F64Kernel::new(), &job.sources()) };
    let (engine, back) = (Engine::new(grid.clone()), F64Kernel::new());
    Ok(match compute(job, grid.clone(), &onto(grid, &job.sources())?)? {
        Solution::Region(region) => Solution::Region(engine.convert(&region, &back)?),
        Solution::Faces(faces) => Solution::Faces(engine.convert_faces(&faces, &back)?),
    })
}

pub(crate) fn in_curves(job: &Job) -> Answer<Curved> {
    let (engine, sources) =
        (curves::Engine::new().with_max_crossings(job.max_crossings), job.curved_sources());
    Ok(match job.task {
        Exercise::Apply(operation) => Solution::Region(engine.apply_all(operation, &sources)?),
        Exercise::Faces => Solution::Faces(engine.faces(&sources)?),
        Exercise::Offset(style, distance) => {
            Solution::Region(style.apply_to_curves(&engine, &sources[0], distance)?)
        }
    })
}

fn compute<K: Kernel + Clone>(
    job: &Job,
    kernel: K,
    sources: &[Shape<K::Scalar>],
) -> Answer<Straight<K::Scalar>> {
    let engine = Engine::new(kernel).with_max_crossings(job.max_crossings);
    Ok(match job.task {
        Exercise::Apply(operation) => Solution::Region(engine.apply_all(operation, sources)?),
        Exercise::Faces => Solution::Faces(engine.faces(sources)?),
        Exercise::Offset(style, distance) => Solution::Region(style.apply(&engine, &sources[0], distance)?),
    })
}

/// The shapes with each vertex at its nearest point of the grid.
pub(crate) fn onto<'a>(
    grid: &FixedKernel<i64>,
    shapes: impl IntoIterator<Item = &'a Shape<f64>>,
) -> Answer<Vec<Shape<i64>>> {
    let engine = Engine::new(F64Kernel::new());
    Ok(shapes.into_iter().map(|shape| engine.convert_shape(shape, grid)).collect::<Result<_, _>>()?)
}

/// How many features cover something, but nothing on the grid. If the result is `faces`, those tell what is left.
fn vanished(job: &Job, grid: &FixedKernel<i64>, faces: Option<&Faces<f64>>) -> Answer<usize> {
    let mut is_left = vec![false; job.features().count()];
    if let Some(faces) = faces {
        faces.iter().flat_map(|face| face.sources().iter()).for_each(|source| is_left[source] = true);
    } else {
        let engine = Engine::new(grid.clone());
        for (is_left, feature) in is_left.iter_mut().zip(onto(grid, job.features())?) {
            *is_left = !engine.repair(&feature)?.is_empty();
        }
    }
    let (engine, mut count) = (Engine::new(F64Kernel::new()), 0);
    for (feature, _) in job.features().zip(is_left).filter(|(_, is_left)| !is_left) {
        count += usize::from(!engine.repair(feature)?.is_empty());
    }
    Ok(count)
}
