//! The other clippers, each from `f64` rings to `f64` rings, on one thread and under the non-zero rule.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::float::overlay::{FloatOverlay, OverlayOptions};
use polysweep::Operation;

use crate::Polygons;

/// A peer, with its settings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    /// i_overlay's 32-bit engine.
    IOverlay32 {
        /// Whether it is asked for OGC-valid output.
        ogc: bool,
    },
    /// i_overlay's 64-bit engine.
    IOverlay64 {
        /// Whether it is asked for OGC-valid output.
        ogc: bool,
    },
    /// Clipper2 on a 30-bit grid. It returns loose rings, which come back as the rings of one polygon.
    Clipper2,
    /// polyclip on the same grid.
    Polyclip,
}

impl Peer {
    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            Self::IOverlay32 { ogc: false } => "i_overlay i32",
            Self::IOverlay32 { ogc: true } => "i_overlay i32 OGC",
            Self::IOverlay64 { ogc: false } => "i_overlay i64",
            Self::IOverlay64 { ogc: true } => "i_overlay i64 OGC",
            Self::Clipper2 => "Clipper2",
            Self::Polyclip => "polyclip",
        }
    }

    /// The result, or `None` if the peer reports a failure. Shells must run counter-clockwise and holes
    /// clockwise.
    pub fn apply(self, operation: Operation, a: &Polygons, b: &Polygons) -> Option<Polygons> {
        let rule = match operation {
            Operation::Union => OverlayRule::Union,
            Operation::Intersection => OverlayRule::Intersect,
            Operation::Difference => OverlayRule::Difference,
            Operation::Xor => OverlayRule::Xor,
            _ => return None,
        };
        macro_rules! i_overlay {
            ($integer:ty, $ogc:expr) => {{
                let mut options = OverlayOptions::<f64, $integer>::default();
                options.ogc = $ogc;
                let mut overlay = FloatOverlay::from_subj_and_clip_custom(a, b, options, Solver::AUTO);
                Some(overlay.overlay(rule, FillRule::NonZero))
            }};
        }
        match self {
            Self::IOverlay32 { ogc } => i_overlay!(i32, ogc),
            Self::IOverlay64 { ogc } => i_overlay!(i64, ogc),
            Self::Clipper2 => clipper(rule, a, b),
            Self::Polyclip => polyclip(rule, a, b),
        }
    }
}

/// The cell of the binary grid on which the operands' coordinates take this many bits besides the sign.
pub fn grid_cell(operands: [&Polygons; 2], bits: i32) -> f64 {
    let values = operands.into_iter().flatten().flatten().flatten().flatten();
    let largest = values.fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    2f64.powi(largest.log2().floor() as i32 + 1 - bits)
}

fn clipper(rule: OverlayRule, a: &Polygons, b: &Polygons) -> Option<Polygons> {
    use clipper2::{Clipper, FillRule, One, Path, Paths, Point};
    let cell = grid_cell([a, b], 30);
    let paths = |polygons: &Polygons| {
        let path = |ring: &Vec<[f64; 2]>| {
            Path::new(ring.iter().map(|[x, y]| Point::new(x / cell, y / cell)).collect())
        };
        Paths::<One>::new(polygons.iter().flatten().map(path).collect())
    };
    let clipper = Clipper::new().add_subject(paths(a)).add_clip(paths(b));
    let result = match rule {
        OverlayRule::Union => clipper.union(FillRule::NonZero),
        OverlayRule::Intersect => clipper.intersect(FillRule::NonZero),
        OverlayRule::Difference => clipper.difference(FillRule::NonZero),
        _ => clipper.xor(FillRule::NonZero),
    };
    let ring = |path: &Path<One>| path.iter().map(|point| [point.x() * cell, point.y() * cell]).collect();
    Some(vec![result.ok()?.iter().map(ring).collect()])
}

fn polyclip(rule: OverlayRule, a: &Polygons, b: &Polygons) -> Option<Polygons> {
    use polyclip::{FillRule, Op, Point, Polygon, Ring};
    let cell = grid_cell([a, b], 30);
    let rings = |polygons: &Polygons| {
        let point = |[x, y]: &[f64; 2]| Point::new((x / cell).round() as i64, (y / cell).round() as i64);
        Vec::from_iter(
            polygons.iter().flatten().map(|ring| Ring::from(Vec::from_iter(ring.iter().map(point)))),
        )
    };
    let operation = match rule {
        OverlayRule::Union => Op::Union,
        OverlayRule::Intersect => Op::Intersection,
        OverlayRule::Difference => Op::Difference,
        _ => Op::Xor,
    };
    let ring =
        |ring: &Ring| ring.iter().map(|point| [point.x as f64 * cell, point.y as f64 * cell]).collect();
    let polygon = |polygon: &Polygon| [&polygon.outer].into_iter().chain(&polygon.holes).map(ring).collect();
    Some(
        polyclip::boolean(operation, &rings(a), &rings(b), FillRule::NonZero)
            .ok()?
            .iter()
            .map(polygon)
            .collect(),
    )
}
