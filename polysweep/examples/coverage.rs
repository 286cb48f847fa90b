//! How much ground do one, two or three radio masts cover?

use std::collections::BTreeMap;
use std::f64::consts::TAU;

fn range([x, y]: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let angles = (0..64).map(|step| TAU * f64::from(step) / 64.0);
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

fn main() -> Result<(), polysweep::Error> {
    let masts = [range([0.0, 0.0], 5.0), range([6.0, 0.0], 4.0), range([3.0, 4.0], 4.5)];
    let mut area_by_count = BTreeMap::new();
    for face in &polysweep::faces(&masts)? {
        *area_by_count.entry(face.sources().len()).or_insert(0.0) += face.polygon().area();
    }
    for (count, area) in area_by_count {
        println!("{area:6.2} km² within range of {count}");
    }
    Ok(())
}
