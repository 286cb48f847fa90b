//! The speed workloads. Shells run counter-clockwise and holes clockwise.

use std::f64::consts::TAU;
use std::io;
use std::path::PathBuf;

use polysweep::Operation::{self, Difference, Intersection, Union, Xor};

use crate::{Polygons, basemap, maps};

/// The workloads that are generated, at any size.
pub const SYNTHETIC: [&str; 9] =
    ["checkerboard", "tilted-checkerboard", "windows", "lattice", "nested", "stars", "discs", "pile", "tiny"];
/// The workloads on real maps.
pub const MAPS: [&str; 3] = ["coastlines", "slivers", "counties"];
/// The workloads on detailed layers, as a GIS has them.
pub const LAYERS: [&str; 4] = ["census", "parcels", "window", "hexagons"];

/// An operation and its operands.
#[derive(Clone, Debug)]
pub struct Workload {
    /// The operation.
    pub operation: Operation,
    /// Its operands.
    pub operands: [Polygons; 2],
    /// How many polygons each of the first features has. Each polygon after those is a feature by itself.
    pub features: Vec<usize>,
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        low + (high - low) * ((mixed ^ mixed >> 31) as f64 / u64::MAX as f64)
    }
}

type Polygon = Vec<Vec<[f64; 2]>>;

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Polygon {
    vec![vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]]]
}

fn radial([x, y]: [f64; 2], radii: &[f64], phase: f64) -> Polygon {
    let corner = |(at, radius): (usize, &f64)| {
        let (sine, cosine) = (phase + TAU * at as f64 / radii.len() as f64).sin_cos();
        [x + radius * cosine, y + radius * sine]
    };
    vec![radii.iter().enumerate().map(corner).collect()]
}

fn mapped(mut polygons: Polygons, map: impl Fn([f64; 2]) -> [f64; 2]) -> Polygons {
    polygons.iter_mut().flatten().flatten().for_each(|point| *point = map(*point));
    polygons
}

fn moved(polygons: Polygons, angle: f64, [dx, dy]: [f64; 2]) -> Polygons {
    let (sine, cosine) = angle.sin_cos();
    mapped(polygons, |[x, y]| [cosine * x - sine * y + dx, sine * x + cosine * y + dy])
}

fn alternate<T: Clone>(items: Vec<T>) -> [Vec<T>; 2] {
    [0, 1].map(|first| items.iter().skip(first).step_by(2).cloned().collect())
}

/// A coverage of quadrilaterals, on a square grid whose points are moved at random.
fn parcels(side: usize, random: &mut Random) -> Polygons {
    let mut point = |x: usize, y: usize| [x, y].map(|along| along as f64 + random.between(-0.3, 0.3));
    let grid: Vec<Vec<_>> = (0..=side).map(|y| (0..=side).map(|x| point(x, y)).collect()).collect();
    let parcel =
        |x: usize, y: usize| vec![vec![grid[y][x], grid[y][x + 1], grid[y + 1][x + 1], grid[y + 1][x]]];
    (0..side * side).map(|at| parcel(at % side, at / side)).collect()
}

/// A grid of hexagons over the contiguous United States. Neighbours have the same bits at their shared corners.
fn hexagons(radius: f64) -> Polygons {
    let (dx, dy) = (radius / 2.0, radius * 3f64.sqrt() / 2.0);
    let (columns, rows) = ((59.0 / dx / 3.0) as i32, (13.0 / dy) as i32);
    let hexagon = |column: i32, row: i32| {
        let (x, y) = (3 * column, 2 * row + column % 2);
        let corner = |(right, up)| [-125.0 + f64::from(x + right) * dx, 24.0 + f64::from(y + up) * dy];
        vec![[(2, 0), (1, 1), (-1, 1), (-2, 0), (-1, -1), (1, -1)].map(corner).to_vec()]
    };
    (0..columns * rows).map(|at| hexagon(at / rows, at % rows)).collect()
}

/// Where the benchmarks keep what they fetch and write.
pub fn target_folder() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR")
        .map_or_else(|| concat!(env!("CARGO_MANIFEST_DIR"), "/../target").into(), PathBuf::from)
}

/// Valid polygons to triangulate, by name: the world's land, one detailed island, scattered houses, a plate with many
/// holes, and one small star.
///
/// # Errors
/// If a map cannot be fetched.
pub fn meshes() -> io::Result<Vec<(String, Polygons)>> {
    let (cache, mut random) = (target_folder().join("maps"), Random(1));
    let land = maps::layer(&cache, "world-atlas@2.0.2", "land-10m.json", "land")?;
    let mut shores = basemap::shores(&cache)?;
    shores.sort_by_key(|rings| std::cmp::Reverse(rings[0].len()));
    let island = shores.into_iter().skip(8).take(1).collect();
    let mut house = |_| {
        let centre = [(); 2].map(|()| random.between(0.0, 5000.0));
        radial(centre, &[9.0, 11.0].repeat(3), random.between(0.0, 1.0))
    };
    let houses = (0..20_000).map(&mut house).collect();
    let hole =
        |at: u32| radial([at / 100 + 1, at % 100 + 1].map(f64::from), &[0.3; 8], random.between(0.0, 1.0));
    let sieve = rectangle(0.0, 0.0, 101.0, 101.0).into_iter().chain((0..10_000).flat_map(hole)).collect();
    let tiny = radial([0.0; 2], &[10.0, 6.0].repeat(4), 0.1);
    let all = [
        ("land", land),
        ("island", island),
        ("houses", houses),
        ("sieve", vec![sieve]),
        ("tiny", vec![tiny]),
    ];
    let valid = |(name, polygons): (&str, Polygons)| {
        Ok((name.to_owned(), polysweep::repair(&polygons).map_err(io::Error::other)?.to_vec()))
    };
    all.into_iter().map(valid).collect()
}

impl Workload {
    /// One of [`SYNTHETIC`], [`MAPS`] or [`LAYERS`]. `scale` multiplies the edges and crossings of the first.
    ///
    /// # Errors
    /// If there is no such workload, or a map cannot be fetched.
    pub fn new(name: &str, scale: f64, seed: u64) -> io::Result<Self> {
        let mut random = Random(seed);
        let count = |at_scale_one: f64| (at_scale_one * scale).round() as u32;
        let side = |at_scale_one: f64| (at_scale_one * scale.sqrt()).round() as u32;
        let squares = |offset: f64, size: f64| -> Polygons {
            let along = || (0..side(200.0)).map(move |step| 30.0 * f64::from(step) + offset);
            along().flat_map(|x| along().map(move |y| rectangle(x, y, size, size))).collect()
        };
        let mut discs = |count: u32, field: f64, radii: [f64; 2]| {
            let mut disc = || {
                let centre = [(); 2].map(|()| random.between(0.0, field));
                radial(centre, &[random.between(radii[0], radii[1]); 32], random.between(0.0, 1.0))
            };
            alternate((0..count).map(|_| disc()).collect())
        };
        let cache = target_folder().join("maps");
        let land = |file| maps::layer(&cache, "world-atlas@2.0.2", file, "land");
        let mut features = Vec::new();
        let (operation, operands) = match name {
            "checkerboard" => (Xor, [squares(0.0, 20.0), squares(15.0, 20.0)]),
            "tilted-checkerboard" => {
                (Xor, [0.0, 15.0].map(|offset| moved(squares(offset, 20.0), 0.3, [0.0; 2])))
            }
            "windows" => (Difference, [squares(0.0, 20.0), squares(5.0, 10.0)]),
            "lattice" => {
                let starts = || (0..2 * side(200.0)).map(|step| 20.0 * f64::from(step));
                let length = 40.0 * f64::from(side(200.0)) + 10.0;
                let columns = starts().map(|x| rectangle(x, -10.0, 10.0, length)).collect();
                (Intersection, [columns, starts().map(|y| rectangle(-10.0, y, length, 10.0)).collect()])
            }
            "nested" => {
                let radii = (1..=count(8000.0)).map(|step| 4.0 * f64::from(step));
                let sides = radii.flat_map(|radius| [(radius, -radius), (radius, radius - 2.0)]);
                let bars =
                    sides.map(|(r, at)| (rectangle(-r, at, 2.0 * r, 2.0), rectangle(at, -r, 2.0, 2.0 * r)));
                (Union, bars.unzip::<_, _, Polygons, Polygons>().into())
            }
            "stars" => {
                let mut radii =
                    || (0..side(3000.0)).map(|_| random.between(100.0, 1000.0)).collect::<Vec<_>>();
                (Intersection, [0.0, 150.0].map(|x| vec![radial([x, 0.0], &radii(), 0.0)]))
            }
            "discs" => (Union, discs(count(10_000.0), 1000.0 * scale.sqrt(), [3.0, 9.0])),
            "pile" => (Union, discs(count(1000.0), 100.0, [40.0; 2])),
            "tiny" => {
                let stars = [
                    radial([0.0; 2], &[10.0, 6.0].repeat(4), 0.1),
                    radial([3.0, 2.0], &[9.0, 7.0].repeat(4), 0.5),
                ];
                (Intersection, stars.map(|star| vec![star]))
            }
            "coastlines" => {
                let (fine, shift) =
                    (land("land-10m.json")?, [random.between(0.2, 0.4), random.between(0.1, 0.2)]);
                (Intersection, [fine.clone(), moved(fine, 0.001, shift)])
            }
            "slivers" => (Xor, [land("land-10m.json")?, land("land-50m.json")?]),
            "counties" => {
                (Union, alternate(maps::layer(&cache, "us-atlas@3.0.1", "counties-10m.json", "counties")?))
            }
            "census" => (Union, alternate(basemap::counties(&cache)?).map(|counties| counties.concat())),
            "parcels" => (Union, alternate(parcels(316, &mut random))),
            "window" => {
                let centre = [random.between(-4.0, 0.0), random.between(51.0, 54.0)];
                (Intersection, [basemap::shores(&cache)?, vec![radial(centre, &[3.0; 12], 0.0)]])
            }
            "hexagons" => {
                let counties = basemap::counties(&cache)?;
                features.extend(counties.iter().map(Vec::len));
                (Xor, [counties.concat(), hexagons(0.1)])
            }
            _ => return Err(io::Error::other(format!("there is no workload {name}"))),
        };
        Ok(Self { operation, operands, features })
    }

    /// The same, turned by exactly 90°.
    #[must_use]
    pub fn turned(self) -> Self {
        Self { operands: self.operands.map(|polygons| mapped(polygons, |[x, y]| [-y, x])), ..self }
    }

    /// The polygons of each feature of both operands.
    pub fn sources(&self) -> impl Iterator<Item = &[Polygon]> {
        let [first, second] = &self.operands;
        let (mut grouped, single) = first.split_at(self.features.iter().sum());
        let features = self.features.iter().filter_map(move |&count| grouped.split_off(..count));
        features.chain(single.chunks(1)).chain(second.chunks(1))
    }

    /// The points of both operands.
    pub fn points(&self) -> impl Iterator<Item = &[f64; 2]> {
        self.operands.iter().flatten().flatten().flatten()
    }
}
