//! A hash grid that grows one vertex at a time, for vertices that are known not to be dense.

use rustc_hash::FxHashMap;

use crate::kernel::power_of_two;

/// The side of a cell, in radii. Wider cells mean fewer look-ups, and more vertices to look at in each.
const SIDE: f64 = 4.0;

pub(super) struct Grid {
    radius: f64,
    /// The latest entry of each cell.
    cells: FxHashMap<[i64; 2], u32>,
    /// A vertex, and the entry before it in its cell.
    entries: Vec<(u32, Option<u32>)>,
}

impl Grid {
    pub(super) fn new(radius: f64) -> Self {
        Self { radius, cells: FxHashMap::default(), entries: Vec::new() }
    }

    pub(super) fn insert(&mut self, vertex: usize, shadow: [f64; 2]) {
        let cell = [self.cells_near(shadow[0]).0, self.cells_near(shadow[1]).0];
        self.entries.push((vertex as u32, self.cells.insert(cell, self.entries.len() as u32)));
    }

    /// Shows `visit` the vertices within the radius of a place, and some others.
    #[inline]
    pub(super) fn around(&self, shadow: [f64; 2], mut visit: impl FnMut(usize)) {
        let (columns, rows) = (self.cells_near(shadow[0]), self.cells_near(shadow[1]));
        for x in std::iter::once(columns.0).chain(columns.1) {
            for y in std::iter::once(rows.0).chain(rows.1) {
                let mut next = self.cells.get(&[x, y]).copied();
                while let Some((vertex, before)) = next.map(|entry| self.entries[entry as usize]) {
                    visit(vertex as usize);
                    next = before;
                }
            }
        }
    }

    /// On one axis, the cell of a value, and the next one if that is within the radius.
    #[inline]
    fn cells_near(&self, value: f64) -> (i64, Option<i64>) {
        let position = value / self.radius / SIDE;
        if position.abs() < power_of_two(52) {
            let cell = position as i64 - i64::from(position < 0.0);
            let (below, above) =
                (position - cell as f64 <= 1.0 / SIDE, position - cell as f64 >= 1.0 - 1.0 / SIDE);
            (cell, (below | above).then_some(cell + 1 - 2 * i64::from(below)))
        } else {
            // Neighbouring values are further apart than the radius.
            ((value + 0.0).to_bits().cast_signed(), None)
        }
    }
}
