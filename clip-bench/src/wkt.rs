//! Reads the workloads that come as files.

use crate::Polygons;

/// Reads the text of one `MULTIPOLYGON`.
pub fn parse(text: &str) -> Option<Polygons> {
    let point = |text: &str| {
        let (x, y) = text.trim_matches([' ', '(', ')', '\n']).split_once(' ')?;
        Some([x.parse().ok()?, y.parse().ok()?])
    };
    // The first point is repeated at the end.
    let ring = |text: &str| text.split(',').skip(1).map(point).collect();
    text.strip_prefix("MULTIPOLYGON")?
        .split(")),")
        .map(|rings| rings.split("),").map(ring).collect())
        .collect()
}
