//! Triangulation beside i_triangle and earcut, on one thread, from rings to a vertex buffer and indices.
//!
//! `cargo bench -p polysweep-clip-bench --bench mesh -- [FOLDER]` makes the workloads, or reads each `NAME.a.wkt` of a
//! folder. Polysweep and i_triangle accept any input, and their times include that. earcut trusts its input.

use std::error::Error;
use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clip_bench::Polygons;
use clip_bench::wkt::parse;
use i_triangle::float::triangulatable::Triangulatable;
use polysweep::mesh::Mesher;
use polysweep::{Engine, F64Kernel};

/// The contenders take turns so many times, each for about so long. Short runs are timed in batches, and the best
/// batch counts.
const ROUNDS: usize = 10;
const TURN: Duration = Duration::from_millis(30);
const BATCH: Duration = Duration::from_micros(200);

type Triangles = (Vec<[f64; 2]>, Vec<u32>);

fn read(folder: &Path) -> Result<Vec<(String, Polygons)>, Box<dyn Error>> {
    let mut workloads = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_string_lossy().strip_suffix(".a.wkt") {
            let polygons = parse(&std::fs::read_to_string(entry.path())?);
            workloads.push((name.to_owned(), polygons.ok_or(format!("{name} is not one MULTIPOLYGON"))?));
        }
    }
    workloads.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(workloads)
}

fn ours(mesher: &Mesher<'_, F64Kernel>, polygons: &Polygons) -> Triangles {
    let (vertices, triangles) =
        mesher.triangulate(polygons).expect("the workloads are finite").into_buffers();
    (vertices, triangles.into_flattened())
}

/// i_triangle's entry for one polygon is quicker than that for a list of them.
fn theirs(polygons: &Polygons, is_delaunay: bool) -> Triangles {
    let raw = if let [only] = &polygons[..] { only[..].triangulate() } else { polygons[..].triangulate() };
    let all = if is_delaunay { raw.into_delaunay().to_triangulation() } else { raw.to_triangulation() };
    (all.points, all.indices)
}

fn by_earcut(polygons: &Polygons) -> Triangles {
    let (mut earcut, mut holes, mut own) = (earcut::Earcut::new(), Vec::new(), Vec::new());
    let (mut vertices, mut indices) = Triangles::default();
    for rings in polygons {
        let first = vertices.len();
        holes.clear();
        for ring in rings {
            holes.extend((vertices.len() > first).then_some((vertices.len() - first) as u32));
            vertices.extend(ring);
        }
        earcut.earcut_slice(&vertices[first..], &holes, &mut own);
        indices.extend(own.iter().map(|index| first as u32 + index));
    }
    (vertices, indices)
}

fn area((vertices, indices): &Triangles) -> f64 {
    let twice = |triangle: &[u32; 3]| {
        let [a, b, c] = triangle.map(|index| vertices[index as usize]);
        ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])).abs()
    };
    indices.as_chunks().0.iter().map(twice).sum::<f64>() / 2.0
}

/// The least time of each contender, in milliseconds. All must cover about the same area.
fn race<const N: usize>(contenders: [&dyn Fn() -> Triangles; N]) -> [f64; N] {
    let areas = contenders.map(|run| area(&run()));
    assert!(areas.iter().all(|own| (own / areas[0] - 1.0).abs() < 1e-4), "the areas differ: {areas:?}");
    let (mut least, mut runs) = ([f64::INFINITY; N], [1; N]);
    for _ in 0..ROUNDS {
        for (at, run) in contenders.iter().enumerate() {
            let turn = Instant::now();
            while turn.elapsed() < TURN {
                let start = Instant::now();
                (0..runs[at]).for_each(|_| drop(black_box(run())));
                least[at] = least[at].min(start.elapsed().as_secs_f64() / f64::from(runs[at]));
                runs[at] = (BATCH.as_secs_f64() / least[at]).ceil() as u32;
            }
        }
    }
    least.map(|seconds| seconds * 1e3)
}

/// A number to three digits.
fn short(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).max(0.0) as usize)
}

fn main() -> Result<(), Box<dyn Error>> {
    let workloads = match std::env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        Some(folder) => read(&PathBuf::from(folder))?,
        None => clip_bench::workloads::meshes()?,
    };
    let engine = Engine::new(F64Kernel::new()).with_threads(1);
    let [plain, delaunay] = [false, true].map(|is_delaunay| Mesher::new(&engine).with_delaunay(is_delaunay));
    println!(
        "| Workload | Vertices | Polysweep, ms | i_triangle, ms | Their time ÷ ours | earcut, ms | Its time ÷ ours \
         | Delaunay, ms | i_triangle's, ms | Their time ÷ ours |\n|---|{}",
        "--:|".repeat(9)
    );
    let mut means = [1.0; 3];
    for (name, polygons) in &workloads {
        let [own, peer, earcut, own_delaunay, peer_delaunay] = race([
            &|| ours(&plain, black_box(polygons)),
            &|| theirs(black_box(polygons), false),
            &|| by_earcut(black_box(polygons)),
            &|| ours(&delaunay, black_box(polygons)),
            &|| theirs(black_box(polygons), true),
        ]);
        let ratios = [peer / own, earcut / own, peer_delaunay / own_delaunay];
        means = [0, 1, 2].map(|at| means[at] * ratios[at].powf(1.0 / workloads.len() as f64));
        let cells =
            [own, peer, ratios[0], earcut, ratios[1], own_delaunay, peer_delaunay, ratios[2]].map(short);
        let vertices: usize = polygons.iter().flatten().map(Vec::len).sum();
        println!("| {name} | {vertices} | {} |", cells.join(" | "));
    }
    let [peer, earcut, delaunay] = means.map(short);
    println!("| Geometric mean | | | | {peer} | | {earcut} | | | {delaunay} |");
    Ok(())
}
