//! The points of some results, which are most of what goes back to Python.
//!
//! Fresh memory costs as much as a small operation does. So the points stay in the blocks that they were made in, and
//! Python takes them a stretch at a time: neither side ever copies them all into one array.

use polysweep::Point;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

#[derive(Default)]
#[pyclass(frozen)]
pub(crate) struct ResultPoints {
    /// Each with the number of points up to its end.
    full: Vec<(usize, Vec<Point<f64>>)>,
    /// The points after those.
    pub(crate) open: Vec<Point<f64>>,
}

impl ResultPoints {
    /// Moves all of `other` to the end. That keeps its open block's memory, for the next share of the job.
    pub(crate) fn append(&mut self, other: &mut Self) {
        let own = std::mem::take(&mut self.open);
        for block in
            [own].into_iter().chain(other.full.drain(..).map(|own| own.1)).chain([other.open.clone()])
        {
            self.full.push((self.start_of(self.full.len()) + block.len(), block));
        }
        other.open.clear();
    }

    fn start_of(&self, block: usize) -> usize {
        self.full[..block].last().map_or(0, |&(end, _)| end)
    }
}

#[pymethods]
impl ResultPoints {
    /// Those from `first` up to `last`, as floats.
    fn between<'py>(&self, py: Python<'py>, first: usize, last: usize) -> PyResult<Bound<'py, PyByteArray>> {
        let earlier = self.full.partition_point(|&(end, _)| end <= first);
        let last = last.min(self.start_of(self.full.len()) + self.open.len());
        PyByteArray::new_with(py, last.saturating_sub(first) * size_of::<Point<f64>>(), |mut room| {
            let mut skipped = first - self.start_of(earlier);
            for block in self.full[earlier..].iter().map(|own| &own.1).chain([&self.open]) {
                let bytes: &[u8] = bytemuck::cast_slice(block.get(skipped..).unwrap_or_default());
                let (filled, rest) = room.split_at_mut(bytes.len().min(room.len()));
                filled.copy_from_slice(&bytes[..filled.len()]);
                (room, skipped) = (rest, 0);
            }
            Ok(())
        })
    }
}
