//! Real maps, from the npm packages world-atlas (Natural Earth) and us-atlas (US Census Bureau).

use std::io;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::Polygons;

pub(crate) type Ring = Vec<[f64; 2]>;

pub(crate) fn run(command: &mut Command) -> io::Result<Vec<u8>> {
    let output = command.output().map_err(|error| io::Error::other(format!("{command:?}: {error}")))?;
    if output.status.success() {
        Ok(output.stdout)
    } else {
        Err(io::Error::other(format!("{command:?}: {}", String::from_utf8_lossy(&output.stderr).trim())))
    }
}

/// The polygons of one layer of a TopoJSON file. The package is fetched into `cache` if it is not there.
pub(crate) fn layer(cache: &Path, package: &str, file: &str, name: &str) -> io::Result<Polygons> {
    let archive = cache.join(format!("{}.tgz", package.replace('@', "-")));
    if !archive.exists() {
        std::fs::create_dir_all(cache)?;
        run(Command::new("npm").args(["pack", "--silent", package]).current_dir(cache))?;
    }
    let text = run(Command::new("tar").arg("-xzOf").arg(&archive).arg(format!("package/{file}")))?;
    decode(&serde_json::from_slice(&text)?, name)
        .ok_or_else(|| io::Error::other(format!("{file} has no layer {name}")))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn pair(value: &Value) -> Option<[f64; 2]> {
    Some([value[0].as_f64()?, value[1].as_f64()?])
}

fn decode(topology: &Value, name: &str) -> Option<Polygons> {
    let (scale, shift) = (pair(&topology["transform"]["scale"])?, pair(&topology["transform"]["translate"])?);
    let arc = |steps: &Value| -> Ring {
        let position = |at: &mut [f64; 2], step: [f64; 2]| {
            *at = [at[0] + step[0], at[1] + step[1]];
            Some([0, 1].map(|axis| at[axis] * scale[axis] + shift[axis]))
        };
        list(steps).iter().filter_map(pair).scan([0.0; 2], position).collect()
    };
    let arcs: Vec<Ring> = list(&topology["arcs"]).iter().map(arc).collect();
    let ring = |references: &Value| {
        let mut ring = Ring::new();
        for reference in list(references).iter().filter_map(Value::as_i64) {
            // A negative reference is the complement of an arc that runs backwards.
            match usize::try_from(reference) {
                Ok(forward) => ring.extend(&arcs[forward]),
                Err(_) => ring.extend(arcs[!reference as usize].iter().rev()),
            }
            ring.pop();
        }
        ring
    };
    let parts = topology["objects"][name]["geometries"].as_array()?.iter().flat_map(|geometry| {
        if geometry["type"] == "Polygon" {
            std::slice::from_ref(&geometry["arcs"])
        } else {
            list(&geometry["arcs"])
        }
    });
    let polygons = parts.map(|part| list(part).iter().map(ring).collect::<Vec<Ring>>());
    Some(polygons.filter(|rings| rings.iter().all(is_usable)).map(oriented).collect())
}

pub(crate) fn edges(ring: &Ring) -> impl Iterator<Item = (&[f64; 2], &[f64; 2])> {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// Whether a ring has three different points, and stays on one side of the date line.
fn is_usable(ring: &Ring) -> bool {
    let second = ring.iter().find(|&point| *point != ring[0]);
    ring.iter().any(|point| *point != ring[0] && Some(point) != second)
        && edges(ring).all(|(a, b)| (a[0] - b[0]).abs() <= 180.0)
}

/// Positive if the ring runs counter-clockwise.
pub(crate) fn twice_area(ring: &Ring) -> f64 {
    edges(ring).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum()
}

/// The same polygon, with its shell counter-clockwise and its holes clockwise.
pub(crate) fn oriented(mut rings: Vec<Ring>) -> Vec<Ring> {
    for (at, ring) in rings.iter_mut().enumerate() {
        if (twice_area(ring) > 0.0) != (at == 0) {
            ring.reverse();
        }
    }
    rings
}
