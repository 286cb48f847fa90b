//! From shapes to a result. This module runs a task in any kernel; the others lead into the kernels and out.

#[cfg(feature = "classic")]
mod classic;
#[cfg(any(feature = "kernel-fixed", feature = "kernel-exact"))]
mod convert;
pub(crate) mod curved;
#[cfg(feature = "kernel-exact")]
pub(crate) mod exact;
#[cfg(feature = "kernel-fixed")]
pub(crate) mod grid;
mod outcome;

use polysweep::{Engine, Error, F64Kernel, Keep, Kernel, Location, Operation, Point, Ratio, Shape};

pub(crate) use self::outcome::{Outcome, Product};
use crate::args::{Options, Relation};
use crate::failure::Failure;
use crate::input::Input;

/// The tasks are split in two because only the first kind is compiled for a 32-bit grid.
pub(crate) enum Task {
    Overlay(Overlay),
    Tool(Tool),
}

#[derive(Clone, Copy)]
pub(crate) enum Overlay {
    Apply(Operation),
    /// What at least so many sources cover.
    AtLeast(usize),
    Faces,
}

pub(crate) enum Tool {
    #[cfg(feature = "classic")]
    Classic(polysweep::classic::Algorithm, Operation),
    Cut,
    ClipLines(Keep),
    Locate(Box<Point<Ratio>>),
    Relate(Relation),
    Validate,
}

impl Task {
    pub(crate) fn gives_geometry(&self) -> bool {
        !matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(_) | Tool::Validate))
    }

    /// Whether `--epsilon` is a tolerance for the answer, and leaves the borders where they are.
    pub(crate) fn takes_tolerance(&self) -> bool {
        matches!(self, Self::Tool(Tool::Locate(_) | Tool::Relate(Relation::Surrounds)))
    }

    pub(crate) fn is_classic(&self) -> bool {
        match self {
            #[cfg(feature = "classic")]
            Self::Tool(Tool::Classic(..)) => true,
            _ => false,
        }
    }

    fn run<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        input: &Input<K::Scalar>,
        options: &Options,
    ) -> Result<Outcome<K::Scalar>, Failure> {
        match self {
            Self::Overlay(overlay) => Ok(overlay.run(engine, &input.shapes)?),
            Self::Tool(tool) => tool.run(engine, input, options),
        }
    }
}

impl Overlay {
    fn run<K: Kernel>(
        self,
        engine: &Engine<K>,
        shapes: &[Shape<K::Scalar>],
    ) -> Result<Outcome<K::Scalar>, Error> {
        match self {
            Self::Apply(operation) => engine.apply_all(operation, shapes).map(Product::Region),
            Self::AtLeast(count) => engine.at_least(count, shapes).map(Product::Region),
            Self::Faces => engine.faces(shapes).map(Product::Faces),
        }
        .map(Outcome::from)
    }
}

impl Tool {
    fn run<K: Kernel + Clone>(
        &self,
        engine: &Engine<K>,
        Input { shapes, lines }: &Input<K::Scalar>,
        options: &Options,
    ) -> Result<Outcome<K::Scalar>, Failure> {
        let scalar = |value: &Ratio| {
            let cause = "the point or the tolerance is outside the kernel's range";
            engine.kernel().nearest(value).ok_or_else(|| Failure::usage(cause))
        };
        let tolerance = || scalar(options.epsilon.as_ref().unwrap_or(&Ratio::from(0)));
        let product = match self {
            #[cfg(feature = "classic")]
            Self::Classic(algorithm, operation) => {
                return classic::run(*algorithm, *operation, engine, shapes, options);
            }
            Self::Cut => Product::Pieces(engine.cut(&shapes[0], lines)?),
            Self::ClipLines(keep) => {
                let step = |from, to| engine.clone().with_monitor(options.monitor.part(from, to));
                let region = step(0.0, 0.5).repair(&shapes[0])?;
                let parts = step(0.5, 1.0).clip_lines(lines, &region, *keep)?;
                Product::Lines(parts.into_iter().map(|part| (part.line(), part.into_points())).collect())
            }
            Self::Locate(point) => {
                let point = [scalar(&point[0])?, scalar(&point[1])?];
                Product::Answer(match engine.locate(&shapes[0], &point, &tolerance()?)? {
                    Location::Inside => "inside",
                    Location::Close => "close",
                    Location::Outside => "outside",
                })
            }
            Self::Relate(relation) => {
                let (a, b) = (&shapes[0], &shapes[1]);
                let holds = match relation {
                    Relation::Intersects => engine.intersects(a, b),
                    Relation::Disjoint => engine.disjoint(a, b),
                    Relation::Touches => engine.touches(a, b),
                    Relation::Covers => engine.covers(a, b),
                    Relation::Surrounds => engine.surrounds(a, b, &tolerance()?),
                };
                Product::Answer(if holds? { "true" } else { "false" })
            }
            Self::Validate => Product::Flaws(engine.find_flaws(shapes)?),
        };
        Ok(product.into())
    }
}

fn nearest(value: Option<&Ratio>) -> f64 {
    value.map_or(0.0, |value| value.estimate().nearest())
}

fn engine<K: Kernel>(kernel: K, options: &Options) -> Result<Engine<K>, Error> {
    Engine::new(kernel)
        .with_threads(options.threads.into())
        .with_monitor(options.monitor.clone())
        .with_max_crossings(options.max_crossings)
        .with_collinear_dropped(options.drop_collinear)
        .with_min_area(nearest(options.min_area.as_ref()))
}

/// Runs a task in floating point.
pub(crate) fn floating(task: &Task, input: &Input<f64>, options: &Options) -> Result<Outcome<f64>, Failure> {
    let epsilon = nearest(options.epsilon.as_ref().filter(|_| !task.takes_tolerance()));
    let engine = engine(F64Kernel::with_epsilon(epsilon)?, options)?;
    Ok(task.run(&engine, input, options)?.described(&engine, &input.shapes, options)?)
}
