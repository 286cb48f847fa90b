//! The geometry of all files, joined.

use clip_io::{FileNumber, Layer};
use polysweep::{Point, Ratio, Shape};

use crate::failure::Failure;

/// What a task works on.
pub(crate) struct Operands<S> {
    pub(crate) shapes: Vec<Shape<S>>,
    pub(crate) lines: Vec<Vec<Point<S>>>,
}

impl<S> Operands<S> {
    pub(crate) fn points(&self) -> impl Iterator<Item = &Point<S>> {
        self.shapes.iter().flat_map(Shape::polygons).flatten().flatten().chain(self.lines.iter().flatten())
    }
}

impl<N: FileNumber> Operands<N> {
    /// Moves the layers' geometry into one input, in the order of the files.
    pub(crate) fn take(layers: &mut [Layer<N>]) -> Self {
        let mut input = Self { shapes: Vec::new(), lines: Vec::new() };
        for layer in layers {
            input.shapes.append(&mut layer.take_shapes());
            input.lines.append(&mut layer.take_lines());
        }
        input
    }

    /// The box with these corners, or else the one around the input.
    pub(crate) fn frame(&self, corners: Option<&[[Ratio; 2]; 2]>) -> Result<Shape<N>, Failure> {
        let extreme = |axis: usize, side| {
            let values = self.points().map(|point| &point[axis]);
            values
                .reduce(|best, value| if value.partial_cmp(best) == Some(side) { value } else { best })
                .cloned()
        };
        let limit = |corner: usize, axis: usize| match corners {
            Some(corners) => N::from_ratio(&corners[corner][axis]),
            None => extreme(axis, [std::cmp::Ordering::Less, std::cmp::Ordering::Greater][corner]),
        };
        let ring =
            [(0, 0), (1, 0), (1, 1), (0, 1)].into_iter().map(|(x, y)| Some([limit(x, 0)?, limit(y, 1)?]));
        let ring = ring.collect::<Option<Vec<_>>>();
        let mut frame = Shape::new();
        frame
            .push_ring(ring.ok_or_else(|| Failure::Input("the input is empty, so it needs a --box".into()))?);
        Ok(frame)
    }
}
