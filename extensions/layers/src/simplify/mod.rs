//! Drops vertices from a layer, and keeps its neighbours matched.
//!
//! The rings are divided into `borders`, each of which is there once however many features have it. Stretches of those
//! are replaced by `shortcuts`, where the `distance` allows it and no `obstacles` are in what is `swept` over. Each ring
//! then keeps the vertices that its borders have kept.

mod borders;
mod distance;
mod obstacles;
mod shortcuts;
mod swept;
#[cfg(test)]
mod tests;

use clip_core::{Engine, Error, Kernel, Operand, Point, Ratio};

use self::borders::{Borders, FeatureRing};
use self::distance::VertexGauge;
use crate::{Row, Rows, repair};

/// The share of the work that is typically done when the shortcuts begin.
const SHORTCUTS_BEGIN: f64 = 0.4;

/// The features with fewer vertices, and a row for each.
///
/// 1. Each feature is valid, and has only vertices that it had. One that was not valid is [repaired](repair) first.
/// 2. Each ring is within `tolerance` of what it was, and what it was is within `tolerance` of it.
/// 3. A coverage stays a coverage, with the same neighbours. No island changes sides.
/// 4. No ring vanishes, but for the polygons and holes that are under the engine's
///    [least area](Engine::with_min_area) to begin with.
///
/// Like an engine's areas, the tolerance is in the plane's units, whatever a fixed kernel's unit is.
///
/// ```
/// use clip_core::Engine;
/// use clip_layers::simplify;
/// use kernel_f64::F64Kernel;
///
/// let west = [[0.0, 0.0], [4.0, 0.0], [4.2, 2.0], [4.0, 4.0], [0.0, 4.0]];
/// let east = [[4.0, 0.0], [8.0, 0.0], [8.0, 4.0], [4.0, 4.0], [4.2, 2.0]];
/// let rows = simplify(&Engine::new(F64Kernel::new()), [west, east], 0.5)?;
/// assert_eq!(rows.vertex_count(), 8);
/// # Ok::<(), clip_core::Error>(())
/// ```
///
/// # Errors
/// As any operation of the engine, and if the tolerance is negative or not finite.
pub fn simplify<K: Kernel + Clone>(
    engine: &Engine<K>,
    features: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    tolerance: f64,
) -> Result<Rows<K::Scalar>, Error> {
    simplify_with_lines(engine, features, &[], &mut |_| {}, tolerance)
}

/// [`simplify`] among some lines, which have no point twice in a row. `stays` is told of each of their vertices in turn.
pub(crate) fn simplify_with_lines<K: Kernel + Clone>(
    engine: &Engine<K>,
    features: impl IntoIterator<Item: Operand<Scalar = K::Scalar>>,
    lines: &[&[Point<K::Scalar>]],
    stays: &mut dyn FnMut(bool),
    tolerance: f64,
) -> Result<Rows<K::Scalar>, Error> {
    let Some(tolerance) = Ratio::from_f64(tolerance).filter(|tolerance| tolerance.sign().is_ge()) else {
        return Err(Error::invalid_argument("tolerance", "must be finite and not negative"));
    };
    simplify_valid(
        engine,
        &repair(&engine.for_step(0.0, SHORTCUTS_BEGIN), features)?,
        lines,
        stays,
        &tolerance,
    )
}

fn simplify_valid<K: Kernel + Clone>(
    engine: &Engine<K>,
    valid: &Rows<K::Scalar>,
    lines: &[&[Point<K::Scalar>]],
    stays: &mut dyn FnMut(bool),
    tolerance: &Ratio,
) -> Result<Rows<K::Scalar>, Error> {
    let features = Vec::from_iter(valid.iter().map(|row| large_rings(engine, row)));
    let mut rings = Vec::new();
    for (feature, polygons) in features.iter().enumerate() {
        let has_siblings = polygons.iter().flatten().count() > 1;
        rings.extend(polygons.iter().flatten().map(|&points| FeatureRing {
            feature: Some(feature),
            has_siblings,
            points,
        }));
    }
    for &points in lines {
        rings.push(FeatureRing { feature: None, has_siblings: true, points });
    }
    let borders = Borders::new(engine.kernel(), &rings);
    let gauge = VertexGauge::new(engine.kernel(), &borders.points, tolerance);
    let step = engine.for_step(SHORTCUTS_BEGIN, 1.0);
    let is_kept = shortcuts::choose(&gauge, &borders, &|share| step.report(share))?;

    let (mut rows, mut vertices) = (Rows::default(), borders.of_rings.iter());
    for polygons in &features {
        for rings in polygons {
            rows.push_rings(rings.iter().map(|ring| {
                let kept = ring.iter().zip(&mut vertices).filter(|&(_, &vertex)| is_kept[vertex as usize]);
                Vec::from_iter(kept.map(|(point, _)| point.clone()))
            }));
        }
        rows.end_row();
    }
    vertices.for_each(|&vertex| stays(is_kept[vertex as usize]));
    rows.note(valid.rounding(), valid.crossings());
    // The least area has had its say. A ring does not vanish for having been simplified.
    rows.tidied(&engine.clone().with_min_area(0.0)?)
}

/// A shell, and then its holes.
type ShellAndHoles<'a, S> = Vec<&'a [Point<S>]>;

/// The polygons of a row, without those that are under the least area, and without such holes. What lies in such a
/// hole is smaller still, so it goes too.
fn large_rings<'a, K: Kernel>(
    engine: &Engine<K>,
    row: Row<'a, K::Scalar>,
) -> Vec<ShellAndHoles<'a, K::Scalar>> {
    let is_large = |hole: &&[Point<K::Scalar>]| {
        !engine.is_under_min_area([&Vec::from_iter(hole.iter().rev().cloned())[..]].into_iter())
    };
    let large = row.polygons().filter(|polygon| !engine.is_under_min_area(polygon.rings()));
    large
        .map(|polygon| [polygon.shell()].into_iter().chain(polygon.holes().filter(is_large)).collect())
        .collect()
}
