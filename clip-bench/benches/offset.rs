//! Round offsets beside i_overlay and Clipper2, on one thread and at equal flatness, from rings to rings.
//!
//! `cargo bench -p polysweep-clip-bench --bench offset -- FOLDER` reads the folder's `index.json`, which gives each
//! workload's flags as the program takes them, and each `NAME.a.wkt`. Polysweep's time includes the repair of the input,
//! which the peers trust. Every contender runs in a process of its own, so that a slow one can be stopped.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use clip_bench::Polygons;
use clip_bench::peers::grid_cell;
use clip_bench::wkt::parse;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::style::{LineJoin, OutlineStyle};
use i_overlay::mesh::math::MathMode;
use polysweep::offset::Offset;
use polysweep::{Engine, F64Kernel};

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The contenders take turns so many times, each for about so long, and the best run counts.
const ROUNDS: usize = 3;
const TURN: Duration = Duration::from_millis(200);

/// A peer is stopped after so long.
const PATIENCE: Duration = Duration::from_secs(5);

/// The `clipper2` crate always has this flatness, as a share of the distance, so Polysweep is timed at that too.
const CLIPPER_FLATNESS: f64 = 0.002;

const CONTENDERS: [&str; 4] = ["polysweep", "i_overlay", "polysweep, fine", "Clipper2"];

struct Workload {
    polygons: Polygons,
    distance: f64,
    flatness: f64,
}

fn index(folder: &Path) -> Outcome<serde_json::Map<String, serde_json::Value>> {
    Ok(serde_json::from_slice(&std::fs::read(folder.join("index.json"))?)?)
}

impl Workload {
    fn read(folder: &Path, name: &str) -> Outcome<Self> {
        let index = index(folder)?;
        let number =
            |at: usize| index[name]["flags"][at].as_str()?.trim_start_matches("--distance=").parse().ok();
        let (distance, flatness) =
            number(0).zip(number(2)).ok_or("the flags are --distance=D --flatness F")?;
        let text = std::fs::read_to_string(folder.join(format!("{name}.a.wkt")))?;
        Ok(Self { polygons: parse(&text).ok_or("a workload is one MULTIPOLYGON")?, distance, flatness })
    }

    /// The least time of a run in milliseconds, and the area of the result.
    fn measure(&self, contender: &str) -> Outcome<[f64; 2]> {
        let Self { polygons, distance, flatness } = self;
        Ok(match contender {
            "i_overlay" => {
                let step = 2.0 * (1.0 - flatness / distance.abs()).acos();
                let style =
                    OutlineStyle::new(*distance).line_join(LineJoin::Round(step)).math(MathMode::Float);
                let (time, result) = least_time(|| polygons.outline(&style));
                [time, area(result.iter().flatten())]
            }
            "Clipper2" => {
                let (time, result) = least_time(|| by_clipper(polygons, *distance));
                [time, area(result.iter())]
            }
            _ => {
                let flatness =
                    if contender == "polysweep" { *flatness } else { CLIPPER_FLATNESS * distance.abs() };
                let (engine, offset) =
                    (Engine::new(F64Kernel::new()).with_threads(1), Offset::new().with_flatness(flatness)?);
                let (time, result) = least_time(|| offset.apply(&engine, polygons, *distance));
                [time, result?.area()]
            }
        })
    }
}

fn by_clipper(polygons: &Polygons, distance: f64) -> Vec<Vec<[f64; 2]>> {
    use clipper2::{EndType, JoinType, One, Path, Paths, Point};
    let cell = grid_cell([polygons, &Vec::new()], 29);
    let path =
        |ring: &Vec<[f64; 2]>| Path::new(ring.iter().map(|[x, y]| Point::new(x / cell, y / cell)).collect());
    let paths = Paths::<One>::new(polygons.iter().flatten().map(path).collect());
    let result = clipper2::inflate(paths, distance / cell, JoinType::Round, EndType::Polygon, 2.0);
    result
        .iter()
        .map(|path| path.iter().map(|point| [point.x() * cell, point.y() * cell]).collect())
        .collect()
}

fn area<'a>(rings: impl Iterator<Item = &'a Vec<[f64; 2]>>) -> f64 {
    let edges = rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    edges.map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1])).sum::<f64>() / 2.0
}

/// Short runs are timed in batches, which the clock can measure.
fn least_time<T>(run: impl Fn() -> T) -> (f64, T) {
    let (began, mut least, mut batch) = (Instant::now(), f64::INFINITY, 1);
    loop {
        let start = Instant::now();
        (1..batch).for_each(|_| drop(black_box(run())));
        let (result, seconds) = (run(), start.elapsed().as_secs_f64());
        least = least.min(1e3 * seconds / f64::from(batch));
        if began.elapsed() > TURN {
            return (least, result);
        }
        batch *= if seconds < 1e-4 { 2 } else { 1 };
    }
}

/// One turn of a contender, unless it had to be stopped.
fn in_a_process(folder: &str, name: &str, contender: &str) -> Outcome<Option<[f64; 2]>> {
    let mut child = Command::new(std::env::current_exe()?)
        .args([folder, name, contender])
        .stdout(Stdio::piped())
        .spawn()?;
    // The time to read the workload does not count against a peer.
    let deadline = Instant::now() + PATIENCE + Duration::from_secs(1);
    while child.try_wait()?.is_none() {
        if Instant::now() > deadline && !contender.starts_with("polysweep") {
            return Ok(child.kill().and_then(|()| child.wait()).map(|_| None)?);
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    Ok(Some(serde_json::from_slice(&child.wait_with_output()?.stdout)?))
}

fn compare(folder: &str) -> Outcome<()> {
    println!(
        "| Workload | Polysweep | i_overlay | Polysweep, finer | Clipper2 | Lead |\n|---|--:|--:|--:|--:|--:|"
    );
    let (mut leads, patience) = (Vec::new(), 1e3 * PATIENCE.as_secs_f64());
    for name in index(folder.as_ref())?.keys() {
        let (mut times, mut our_area) = ([f64::INFINITY; 4], None);
        for round in 0..ROUNDS {
            for (least, contender) in times.iter_mut().zip(CONTENDERS) {
                if (round == 0 || *least < patience)
                    && let Some([time, area]) = in_a_process(folder, name, contender)?
                {
                    let ours = *our_area.get_or_insert(area);
                    assert!(
                        (area / ours - 1.0).abs() < 0.02,
                        "{name}: {contender} has the area {area}, not {ours}"
                    );
                    *least = least.min(time);
                }
            }
        }
        let lead = (times[1].min(patience) / times[0]).min(times[3].min(patience) / times[2]);
        let cells = times.map(|time| match time {
            ..1.0 => format!("{time:.4}"),
            _ if time < patience => format!("{time:.1}"),
            _ => format!("over {} s", PATIENCE.as_secs()),
        });
        println!("| {name} | {} | {lead:.2} |", cells.join(" | "));
        leads.push(lead.ln());
    }
    println!("| Geometric mean | | | | | {:.2} |", (leads.iter().sum::<f64>() / leads.len() as f64).exp());
    Ok(())
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match &arguments[..] {
        [folder] => compare(folder)?,
        [folder, name, contender] => {
            println!("{:?}", Workload::read(folder.as_ref(), name)?.measure(contender)?)
        }
        _ => eprintln!("The offset benchmark needs a folder of workloads: see docs/offsets.md."),
    }
    Ok(())
}
