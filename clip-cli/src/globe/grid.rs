//! Squares or hexagons over a layer's box.
//!
//! Corners lie on a lattice that starts at the origin, so grids of one size match, and neighbours share their vertices.
//! In metres on the globe, the lattice is that of a cylindrical map that keeps areas, and keeps shapes at the middle
//! latitude of the layer.

use clip_io::{Column, ColumnType, Table, Value};
use polysweep::globe::{Ellipsoid, GeoFigure};
use polysweep::{Error, Point, Shape, layers};

use super::figures::{bounds, set_polygons};
use super::gauge::Yardstick;
use super::{Survey, has_unit};
use crate::args::{GridArguments, Options};
use crate::failure::Failure;

pub(super) const COLUMNS: [&str; 3] = ["cell", "row", "column"];

/// They take some gigabytes by then.
const MOST_CELLS: f64 = 5e6;

/// The corners of a cell, in steps of the lattice from its anchor.
const SQUARE: &[[i64; 2]] = &[[0, 0], [1, 0], [1, 1], [0, 1]];
const HEXAGON: &[[i64; 2]] = &[[0, -2], [1, -1], [1, 1], [0, 2], [-1, 1], [-1, -1]];

/// The cylindrical map, whose x is the longitude.
struct EqualAreaMap<'a> {
    survey: &'a Survey,
    ellipsoid: Ellipsoid,
    /// The metres in a degree of longitude, at the middle latitude.
    width: f64,
}

impl EqualAreaMap<'_> {
    /// The metres from the equator to a latitude, on the map.
    fn northing(&self, latitude: f64) -> Result<f64, Error> {
        let mut strip = GeoFigure::new();
        strip.polygons.push_ring([[0.0, 0.0], [1.0, 0.0], [1.0, latitude], [0.0, latitude]]);
        Ok((self.ellipsoid.area(&self.survey.engine, &strip)? / self.width).copysign(latitude))
    }

    /// The northing rises ever more slowly towards a pole, so Newton's method from the equator never overshoots.
    fn latitude(&self, northing: f64) -> Result<f64, Error> {
        if northing.abs() >= self.northing(90.0)? {
            return Ok(90.0_f64.copysign(northing));
        }
        let mut latitude = 0.0_f64;
        for _ in 0..64 {
            let [east, north] = self.ellipsoid.metres_per_degree(latitude);
            let step = (northing.abs() - self.northing(latitude)?) * self.width / (east * north);
            latitude = (latitude + step).min(90.0);
            if step < 1e-13 {
                break;
            }
        }
        Ok(latitude.copysign(northing) + 0.0)
    }
}

impl Survey {
    /// The cells that cover the box around some figures, row by row from the lower left.
    pub(super) fn grid(
        &self,
        arguments: &GridArguments,
        options: &Options,
        figures: &[GeoFigure],
    ) -> Result<(Table, Vec<GeoFigure>), Failure> {
        let Some([mut low, mut high]) = bounds(figures.iter().flat_map(GeoFigure::vertices)) else {
            return Err(Failure::Input(format!("{}: has no geometry to lay a grid over", self.name)));
        };
        let has_unit = has_unit(options, "size");
        let map = match self.gauge {
            Yardstick::Degrees(ellipsoid) if has_unit => {
                let [width, _] = ellipsoid.metres_per_degree(((low[1] + high[1]) / 2.0).clamp(-89.0, 89.0));
                Some(EqualAreaMap { survey: self, ellipsoid, width })
            }
            _ => None,
        };
        let mut size = [arguments.size / if has_unit { self.metres_per_unit() } else { 1.0 }; 2];
        if let Some(map) = &map {
            (low[1], high[1], size) =
                (map.northing(low[1])?, map.northing(high[1])?, [arguments.size / map.width, arguments.size]);
        }
        // The steps of the lattice, and how many lie between the anchors of columns and of rows.
        let (corners, pitch, step) = match arguments.hexagons {
            true => (HEXAGON, [2, 3], [size[0] / 2.0, size[1] / 12.0_f64.sqrt()]),
            false => (SQUARE, [1, 1], size),
        };
        let [columns, rows] = [0, 1].map(|axis| {
            let [low, high] = [low, high].map(|corner| corner[axis] / step[axis]);
            // Those that reach into the box. Every other row of hexagons is shifted to the right.
            let [ahead, behind] =
                if arguments.hexagons { [[2.0, 1.0], [2.0, 2.0]][axis] } else { [1.0, 0.0] };
            let first = ((low - ahead) / pitch[axis] as f64).floor() + 1.0;
            [first, ((high + behind) / pitch[axis] as f64).ceil().max(first + 1.0)]
        });
        let count = (columns[1] - columns[0]) * (rows[1] - rows[0]);
        if !(count <= MOST_CELLS && columns.iter().chain(&rows).all(|number| number.abs() < 1e14)) {
            return Err(Failure::Input(format!(
                "{}: its grid would have over 5 million cells, or too fine ones; use a larger --size",
                self.name
            )));
        }
        let [columns, rows] = [columns, rows].map(|[first, end]| first as i64..end as i64);

        let lowest = rows.start * pitch[1] - 2;
        let height = |line: i64| {
            map.as_ref().map_or(Ok(line as f64 * step[1]), |map| map.latitude(line as f64 * step[1]))
        };
        let heights = (lowest..=rows.end * pitch[1]).map(height).collect::<Result<Vec<_>, _>>()?;
        let is_in_degrees = matches!(self.gauge, Yardstick::Degrees(_));
        let is_in_world = is_in_degrees && low[0] >= -180.0 && high[0] <= 180.0;
        let limits =
            [if is_in_world { 180.0 } else { f64::MAX }, if is_in_degrees { 90.0 } else { f64::MAX }];
        let places = Vec::from_iter(rows.flat_map(|row| columns.clone().map(move |column| [column, row])));
        let cell = |&[column, row]: &[i64; 2]| {
            let anchor = [column * pitch[0] + if arguments.hexagons { row & 1 } else { 0 }, row * pitch[1]];
            let corner = |[right, up]: &[i64; 2]| -> Point<f64> {
                let point =
                    [(anchor[0] + right) as f64 * step[0], heights[(anchor[1] + up - lowest) as usize]];
                [0, 1].map(|axis| point[axis].clamp(-limits[axis], limits[axis]))
            };
            let mut shape = Shape::new();
            shape.push_ring(corners.iter().map(corner));
            GeoFigure::from(shape)
        };
        let mut cells = Vec::from_iter(places.iter().map(cell));
        // At the edge of the world, cells are cut short or left with nothing.
        let valid = layers::repair(&self.engine, &Vec::from_iter(cells.iter().map(|own| &own.polygons)))?;
        set_polygons(&mut cells, &valid);

        let mut table = Table::new(COLUMNS.map(|name| Column::new(name, ColumnType::Int64)));
        for (&[column, row], _) in
            places.iter().zip(&cells).filter(|(_, cell)| cell.polygons.vertex_count() > 0)
        {
            table.push_row([table.len() as i64, row - places[0][1], column - places[0][0]].map(Value::Int));
        }
        cells.retain(|cell| cell.polygons.vertex_count() > 0);
        Ok((table, cells))
    }
}
