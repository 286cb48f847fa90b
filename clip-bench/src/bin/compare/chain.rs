//! Turn a plate, clip it to a square, and do the same to the result, a hundred times.
//!
//! The turn has cosine 4/5 and sine 3/5, so it is exact in rationals and never comes round again.

use polysweep::{Exact, Operation, Point, Shape};

use crate::Result;
use crate::contestants::{Contestant, Numbers};
use crate::measure::{area_between, exact_shape, length, mapped, shape_of};

pub(crate) const STEPS: usize = 100;

/// The drift is measured after the first step, and then at this interval.
const INTERVAL: usize = 5;

const SQUARE: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
const HOLE: [[f64; 2]; 3] = [[0.125, 0.125], [0.25, 0.75], [0.75, 0.25]];

/// Measurements by step, which end early if a step is refused.
pub(crate) struct Course {
    /// The area between the shape and the exact one, for each unit of that one's boundary.
    pub(crate) drift: Vec<(usize, f64)>,
    /// The most bits that a coordinate takes as a fraction in lowest terms, above and below together.
    pub(crate) bits: Vec<(usize, f64)>,
}

fn turned([x, y]: &Point<Exact>) -> Point<Exact> {
    let mix = |of_x: i32, of_y: i32| Exact::from((x.to_rational() * of_x + y.to_rational() * of_y) / 5);
    [mix(4, -3), mix(3, 4)]
}

/// The shape after each step.
fn shapes(contestant: &Contestant) -> Result<Vec<Shape<Exact>>> {
    let plate = exact_shape(vec![vec![SQUARE.into(), HOLE.into()]])?;
    let window = exact_shape(vec![vec![SQUARE.into()]])?;
    let mut shapes = Vec::new();
    for _ in 0..STEPS {
        let operands = [shape_of(mapped(shapes.last().unwrap_or(&plate), turned)), window.clone()];
        let Some(answer) = contestant.clip(Operation::Intersection, &operands)? else { break };
        shapes.push(answer.shape);
    }
    Ok(shapes)
}

pub(crate) fn exact() -> Result<Vec<Shape<Exact>>> {
    shapes(&Contestant::Ours(None, Numbers::Exact))
}

pub(crate) fn follow(contestant: &Contestant, exact: &[Shape<Exact>]) -> Result<Course> {
    let mut course = Course { drift: Vec::new(), bits: Vec::new() };
    for ((shape, exact), step) in shapes(contestant)?.iter().zip(exact).zip(1..) {
        let values = shape.polygons().flatten().flatten().flatten().map(Exact::to_rational);
        let bits = values.map(|value| value.numer().significant_bits() + value.denom().significant_bits());
        course.bits.push((step, bits.max().unwrap_or(0).into()));
        if step == 1 || step % INTERVAL == 0 {
            course.drift.push((step, area_between(shape, exact)? / length(exact)));
        }
    }
    Ok(course)
}
