//! The layers of all files, joined into what is computed on and what is said about it.

use polysweep::{Point, Ratio, Shape};

use crate::failure::Failure;
use crate::number::Number;
use crate::read::{Layer, Role};
use crate::write::Legend;

/// What a task works on.
pub(crate) struct Input<S> {
    pub(crate) shapes: Vec<Shape<S>>,
    pub(crate) lines: Vec<Vec<Point<S>>>,
}

impl<S> Input<S> {
    pub(crate) fn points(&self) -> impl Iterator<Item = &Point<S>> {
        self.shapes.iter().flat_map(Shape::polygons).flatten().flatten().chain(self.lines.iter().flatten())
    }
}

impl<N: Number> Input<N> {
    /// Moves the layers' geometry into one input, in the order of the files.
    pub(crate) fn take(layers: &mut [Layer<N>]) -> Self {
        let mut input = Self { shapes: Vec::new(), lines: Vec::new() };
        for layer in layers {
            input.shapes.append(&mut layer.shapes);
            input.lines.append(&mut layer.lines);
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

/// Moves out of the layers what the output says about them, and warns if their coordinate systems disagree.
pub(crate) fn legend<N>(layers: &mut [Layer<N>], warn: impl Fn(&str)) -> Legend {
    let mut systems = layers.iter().filter_map(|layer| Some((&layer.name, layer.crs.as_ref()?)));
    let first = systems.next();
    if let Some((first_name, first)) = first {
        for (name, crs) in systems.filter(|(_, crs)| !crs.is_same(first)) {
            warn(&format!(
                "{name}: its coordinate system, {crs}, differs from {first} of {first_name}; nothing is reprojected"
            ));
        }
    }
    let mut legend = Legend { crs: first.map(|(_, crs)| crs.clone()), ..Legend::default() };
    for layer in layers {
        legend.files.push((layer.name.clone(), legend.properties.len()));
        legend.properties.append(&mut layer.properties);
        legend.page = legend.page.take().or_else(|| layer.page.clone());
        if layer.role == Role::Lines {
            legend.source_of_line.clone_from(&layer.feature_of_part);
        }
    }
    legend
}
