//! The way through the fixed kernel: onto a grid of 32 or 64 bits, and back to `f64`.

use polysweep::layers::{self, Row, Rows};
use polysweep::{Error, F64Kernel, FixedKernel, FixedNumber, Kernel, Ratio, Shape};

use super::convert::convert_line;
use super::direct::floating;
use crate::commands;
use crate::failure::Failure;
use crate::operands::Operands;
use crate::outcome::{Outcome, Product};
use crate::task::{Task, Tool};
use crate::words::counted;
use crate::work::{Work, nearest};

/// The default grid of an offset has this many more bits than 32, so that it follows small arcs too.
const OFFSET_BITS: i16 = 20;

pub(crate) fn run(task: &Task, input: &Operands<f64>, work: &Work<'_>) -> Result<Outcome<f64>, Failure> {
    if matches!(task, Task::Tool(Tool::Validate)) {
        // It is the file that is judged, not its image on a grid.
        return floating(task, input, work);
    }
    let cell = work.options.grid.clone().unwrap_or_else(|| {
        finest_cell(input).times_power_of_two(if task.is_offset() { -OFFSET_BITS } else { 0 })
    });
    let slack = nearest(Some(&cell));
    let [entering, computing, leaving] = [work.part(0.0, 0.1), work.part(0.1, 0.7), work.part(0.7, 1.0)];
    if let Task::Overlay(overlay) = task {
        let narrow = FixedKernel::<i32>::with_unit(cell.clone())?;
        if let Some(shapes) = if_in_range(each_by_itself(&narrow, input, &entering))? {
            let outcome = Outcome::from(commands::overlay(*overlay, &narrow, &shapes, &computing)?);
            return outcome.in_f64(Product::polygons_in_f64, task, &narrow, &shapes, slack, &leaving);
        }
    }
    let wide = FixedKernel::<i64>::with_unit(cell)?;
    let keeps_rows =
        matches!(task, Task::Offset(offset) if offset.is_for_each() && work.options.grid.is_some());
    let shapes = if keeps_rows || matches!(task, Task::Layers(_)) { together } else { each_by_itself };
    let given = line_count(input);
    let Some(input) = if_in_range(onto(&wide, input, &entering, shapes))? else {
        let values = input.points().flatten();
        let value = values
            .copied()
            .find(|&value| Ratio::from_f64(value).and_then(|value| wide.nearest(&value)).is_none());
        return Err(Failure::Input(format!(
            "the coordinate {:?} is out of range, more than 2^63 cells of {slack:?} from zero; use a coarser --grid",
            value.unwrap_or_default()
        )));
    };
    let mut outcome = commands::run(task, &wide, &input, &computing)?;
    if let lost @ 1.. = given.saturating_sub(line_count(&input)) {
        let lost = format!("left out {} that the grid has shrunk to a point", counted(lost, "line"));
        outcome.warning =
            Some(outcome.warning.map_or_else(|| lost.clone(), |other| format!("{other}; {lost}")));
    }
    outcome.in_f64(Product::in_f64, task, &wide, &input.shapes, slack, &leaving)
}

/// How many lines have some length.
fn line_count<S: PartialEq>(input: &Operands<S>) -> usize {
    let paths = (0..input.paths.len()).filter_map(|row| input.paths.get(row)).flatten();
    let all = paths.chain(input.lines.iter().map(Vec::as_slice));
    all.filter(|line| line.windows(2).any(|ends| ends[0] != ends[1])).count()
}

/// A way to put the input's shapes on a grid.
type OntoGrid = fn(&FixedKernel<i64>, &Operands<f64>, &Work<'_>) -> Result<Vec<Shape<i64>>, Error>;

/// All of the input on the wide grid.
fn onto(
    grid: &FixedKernel<i64>,
    input: &Operands<f64>,
    work: &Work<'_>,
    shapes: OntoGrid,
) -> Result<Operands<i64>, Error> {
    let from = work.part(1.0, 1.0).engine(&F64Kernel::new())?;
    let shapes = shapes(grid, input, work)?;
    let lines = input.lines.iter().map(|line| convert_line(&from, line, grid)).collect::<Result<_, _>>()?;
    let paths = input.paths.convert(&from, grid)?;
    Ok(Operands { shapes, lines, paths, layout: input.layout.clone() })
}

/// What has been put on a grid, or `None` if a coordinate does not fit it.
fn if_in_range<T>(converted: Result<T, Error>) -> Result<Option<T>, Error> {
    match converted {
        Err(Error::OutOfRange { .. }) => Ok(None),
        other => other.map(Some),
    }
}

/// Moves each vertex to its nearest point.
fn each_by_itself<T: FixedNumber>(
    grid: &FixedKernel<T>,
    input: &Operands<f64>,
    work: &Work<'_>,
) -> Result<Vec<Shape<T>>, Error> {
    // Shapes may be many and small, so progress is their count and not the engine's own.
    let from = work.part(0.0, 0.0).engine(&F64Kernel::new())?;
    let convert = |(done, shape)| {
        work.monitor.report(done as f64 / input.shapes.len() as f64);
        from.convert_shape(shape, grid)
    };
    input.shapes.iter().enumerate().map(convert).collect()
}

/// Rounds the features of all layers together, so that neighbours stay matched.
fn together(
    grid: &FixedKernel<i64>,
    input: &Operands<f64>,
    work: &Work<'_>,
) -> Result<Vec<Shape<i64>>, Error> {
    let layers = layers::convert(&work.engine(&F64Kernel::new())?, input.layers(), grid)?;
    let shape = |row: Row<'_, i64>| {
        let mut shape = Shape::new();
        row.polygons()
            .for_each(|polygon| shape.push_polygon(polygon.rings().map(|ring| ring.iter().copied())));
        shape
    };
    Ok(layers.iter().flat_map(Rows::iter).map(shape).collect())
}

/// The finest power of two on which every coordinate and distance is an `i32`.
fn finest_cell(input: &Operands<f64>) -> Ratio {
    let larger = |most: f64, value: f64| if value.abs() > most { value.abs() } else { most };
    // One maximum for each axis, so that the two run side by side.
    let [x, y] = input.points().fold([0.0; 2], |[x, y], point| [larger(x, point[0]), larger(y, point[1])]);
    FixedKernel::finest_unit(input.layout.distances.iter().copied().fold(x.max(y), larger))
}
