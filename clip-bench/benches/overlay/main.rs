//! The kernels and the peers, by workload, size and thread count.
//!
//! It first times each in processes of its own, which gives `target/report/overlay.{md,svg}`, and then
//! runs criterion, which writes `target/criterion`. Arguments go to criterion. The environment can set
//! `SEED`, `TURNED` (the workloads by 90°) and `ONLY` (a comma-separated list of workloads).
//!
//! # Where the time goes
//!
//! - A fifth to a third of a large operation is the system paging in fresh memory. Huge pages are not asked for: they help
//!   runs that come back to back, but slow one that comes after a pause.
//! - A second thread helps the sweep, the clusters and the search for twins. It does little for reading the rings, the
//!   samples, rounding and freeing memory, and nothing for shedding a pile. Its share of the result is also written twice.
//! - The fixed kernel pays for its two conversions, and the exact one for memory: a point takes 48 bytes, and a lazy
//!   crossing about 150 more.
//! - Only the direct path for small input selects vector instructions at run time. The plain loops wait for memory and the
//!   sweep for branches, so a build for AVX2 is no faster.

mod chart;
mod contender;
mod isolated;
mod ratios;
mod stored;
mod summary;

use std::error::Error;
use std::time::Duration;

use clip_bench::workloads::{LAYERS, MAPS, SYNTHETIC, Workload, target_folder};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};

use crate::contender::Contender;
use crate::stored::Stored;
use crate::summary::Row;

/// What criterion times on every workload, however long it takes.
const KERNELS: [Contender; 4] = [Contender::F64, Contender::TwoThreads, Contender::Fixed, Contender::Exact];
/// Criterion needs eleven runs, so the plain sweep and the fastest peer join them only if one takes under this many seconds.
const PATIENCE: f64 = 1.0;

fn workload(name: &str, scale: f64) -> Result<Workload, Box<dyn Error>> {
    let workload = Workload::new(name, scale, std::env::var("SEED").map_or(Ok(1), |seed| seed.parse())?)?;
    Ok(if std::env::var_os("TURNED").is_some() { workload.turned() } else { workload })
}

/// `tiny`, the maps and the layers have one size.
fn is_scalable(name: &str) -> bool {
    SYNTHETIC.contains(&name) && name != "tiny"
}

fn main() -> Result<(), Box<dyn Error>> {
    if isolated::serve()? {
        return Ok(());
    }
    // `cargo test --all-targets` runs this too, without `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let folder = target_folder().join("report");
    std::fs::create_dir_all(&folder)?;
    let only = std::env::var("ONLY").ok();
    let is_wanted =
        |name: &&str| only.as_ref().is_none_or(|only| only.split(',').any(|wanted| wanted == *name));
    let mut rows = Vec::new();
    for name in SYNTHETIC.into_iter().chain(MAPS).chain(LAYERS).filter(is_wanted) {
        eprintln!("timing {name}");
        let store = |scale: f64| -> Result<_, Box<dyn Error>> {
            Ok(Stored::new(folder.join(format!("workload-{scale}.json")), &workload(name, scale)?)?)
        };
        let (usual, larger) = (store(1.0)?, is_scalable(name).then(|| store(10.0)).transpose()?);
        let contenders = Contender::all(name);
        let mut entrants: Vec<_> = contenders.iter().map(|&contender| (contender, &usual)).collect();
        entrants.extend(larger.iter().map(|larger| (Contender::F64, larger)));
        let mut results = isolated::race(&entrants)?.into_iter();
        let usual = contenders.into_iter().zip(results.by_ref()).collect();
        rows.push(Row { name, usual, larger: results.next().flatten() });
    }
    let summary = summary::tables(&rows);
    println!("{summary}");
    std::fs::write(folder.join("overlay.md"), summary)?;
    chart::draw(&rows, &folder.join("overlay.svg"))?;

    let (warm_up, measurement) = (Duration::from_millis(30), Duration::from_millis(250));
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(warm_up)
        .measurement_time(measurement)
        .configure_from_args();
    rows.iter().try_for_each(|row| benchmark(&mut criterion, row))?;
    criterion.final_summary();
    Ok(())
}

fn benchmark(criterion: &mut Criterion, row: &Row) -> Result<(), Box<dyn Error>> {
    let mut group = criterion.benchmark_group(row.name);
    group.sampling_mode(SamplingMode::Flat);
    let peers = row.usual.iter().map(|entry| entry.0).filter(|contender| contender.is_peer());
    let peer = peers.min_by(|&a, &b| row.seconds(a).total_cmp(&row.seconds(b)));
    let others = Contender::PLAIN.into_iter().chain(peer).filter(|&other| row.seconds(other) < PATIENCE);
    for &scale in if is_scalable(row.name) { &[0.1, 1.0][..] } else { &[1.0] } {
        let workload = workload(row.name, scale)?;
        group.throughput(Throughput::Elements(workload.points().count() as u64));
        for contender in KERNELS.into_iter().chain(others.clone()) {
            let mut run = None;
            group.bench_function(BenchmarkId::new(contender.name(), scale), |bencher| {
                bencher.iter(run.get_or_insert_with(|| contender.prepare(&workload)));
            });
        }
    }
    group.finish();
    Ok(())
}
