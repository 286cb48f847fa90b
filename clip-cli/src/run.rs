//! One command from end to end.

use std::time::Instant;

use polysweep::{F64Kernel, Operation, Shape};

use crate::args::{Arguments, Command, KernelName, Options};
use crate::compute::{Outcome, Task, engine};
use crate::failure::{Failure, say};
use crate::number::Number;
use crate::read::{self, Role};
use crate::write::{Destination, Format, Legend, Sheet};

pub(crate) fn run(Arguments { command, options }: &Arguments) -> Result<(), Failure> {
    let (task, role, files) = match command {
        Command::Union(files) => (Task::Apply(Operation::Union), Role::Operand, files),
        Command::Intersection(files) => (Task::Apply(Operation::Intersection), Role::Operand, files),
        Command::Difference(files) => (Task::Apply(Operation::Difference), Role::Operand, files),
        Command::Xor(files) => (Task::Apply(Operation::Xor), Role::Operand, files),
        Command::Faces(files) => (Task::Faces, Role::Sources, files),
    };
    let files: Vec<_> = files.files.iter().map(|path| (&**path, role)).collect();
    if options.threads > 1 {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads.into()).build_global();
        pool.map_err(|error| Failure::Input(format!("cannot start the threads: {error}")))?;
    }
    match options.kernel {
        KernelName::F64 => {
            let engine = engine(F64Kernel::new(), options);
            pass(&files, options, |shapes| Ok(task.run(&engine, shapes)?))
        }
        #[cfg(feature = "kernel-fixed")]
        KernelName::Fixed => pass(&files, options, |shapes| crate::compute::grid::run(task, shapes, options)),
        #[cfg(feature = "kernel-exact")]
        KernelName::Exact => {
            let engine = engine(polysweep::ExactKernel::new(), options);
            if options.fractions {
                return pass(&files, options, |shapes| Ok(task.run(&engine, shapes)?));
            }
            pass(&files, options, |shapes| Ok(task.run(&engine, shapes)?.to_f64(&engine)?))
        }
        #[cfg(not(feature = "kernel-fixed"))]
        KernelName::Fixed => Err(Failure::missing_feature("the fixed kernel", "kernel-fixed")),
        #[cfg(not(feature = "kernel-exact"))]
        KernelName::Exact => Err(Failure::missing_feature("the exact kernel", "kernel-exact")),
    }
}

fn pass<I: Number, O: Number>(
    files: &[(&std::path::Path, Role)],
    options: &Options,
    compute: impl Fn(&[Shape<I>]) -> Result<Outcome<O>, Failure>,
) -> Result<(), Failure> {
    let destination = Destination::new(options.output.as_deref())?;
    let layers = read::layers::<I>(files, options)?;
    let format =
        options.to.or(options.output.as_deref().and_then(Format::of_extension)).unwrap_or(layers[0].format);
    let (mut shapes, mut legend) = (Vec::new(), Legend::default());
    for layer in layers {
        layer
            .warnings
            .iter()
            .for_each(|warning| say(&format!("polysweep: warning: {}: {warning}", layer.name)));
        shapes.extend(layer.shapes);
        legend.crs = legend.crs.or(layer.crs);
    }
    let start = Instant::now();
    for _ in 1..options.repeat {
        std::hint::black_box(compute(&shapes)?);
    }
    let outcome = compute(&shapes)?;
    let seconds = start.elapsed().as_secs_f64() / f64::from(options.repeat);
    drop(shapes);
    let sheet = Sheet { outcome: &outcome, legend: &legend, parallel: options.threads != 1 };
    destination.write(|out| format.write(&sheet, out))?;
    if options.stats {
        let (crossings, vertices, rounding) = outcome.figures();
        say(&format!(
            r#"{{"compute_seconds":{seconds:e},"crossings":{crossings},"vertices":{vertices},"rounding":"{rounding:?}"}}"#
        ));
    }
    Ok(())
}
