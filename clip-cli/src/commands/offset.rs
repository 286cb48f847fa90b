//! `offset` and `minkowski`.

use std::borrow::Cow;

use polysweep::offset::{self, Figure, Offset};
use polysweep::{Error, Kernel, Point, Region, Shape};

use crate::args::OffsetArguments;
use crate::failure::Failure;
use crate::operands::Operands;
use crate::outcome::Product;
use crate::work::Work;

/// The style that the flags ask for.
pub(crate) fn style(arguments: &OffsetArguments, flatness: Option<f64>) -> Result<Offset, Error> {
    let style = Offset::new()
        .with_join(arguments.join.into())
        .with_cap(arguments.cap.into())
        .with_side(arguments.side.into());
    flatness.into_iter().try_fold(style.with_mitre_limit(arguments.mitre_limit)?, Offset::with_flatness)
}

pub(super) fn run<K: Kernel + Clone>(
    arguments: &OffsetArguments,
    kernel: &K,
    input: &Operands<K::Scalar>,
    work: &Work<'_>,
) -> Result<Product<K::Scalar>, Failure> {
    let (style, distances) = (style(arguments, work.flatness)?, &input.layout.distances);
    // Bands are the final result, so the offsets that they are made from are not tidied.
    let engine = work.engine(kernel)?;
    let engine = if arguments.bands { engine.for_step(0.0, 0.9).without_epsilon() } else { engine };
    let features = |row: usize| arguments.features_of(row, input.shapes.len());
    let figure = |row| figure(kernel, input, features(row), arguments.taper);

    let regions = if arguments.opening || arguments.closing {
        let smooth = |(row, &radius): (usize, &f64)| {
            let (engine, shape) =
                (work.nth(row, distances.len()).engine(kernel)?, joined(&input.shapes[features(row)]));
            if arguments.opening {
                style.opening(&engine, &*shape, radius)
            } else {
                style.closing(&engine, &*shape, radius)
            }
        };
        arguments.gathered(distances.iter().enumerate().map(smooth))?
    } else if arguments.is_for_each() {
        let subjects = distances.iter().enumerate().map(|(row, &distance)| (figure(row), distance));
        arguments.gathered(style.each(&engine, subjects))?
    } else if let ([shape], [distance], true) = (&input.shapes[..], &distances[..], input.paths.is_empty()) {
        vec![style.apply(&engine, shape, *distance)?]
    } else {
        style.at_distances(&engine, &figure(0), distances)?
    };
    let (last, nothing) = (work.part(1.0, 1.0).engine(kernel)?, Region::default());
    let mut regions =
        arguments.banded(regions, |outer, inner| last.difference(outer, inner.unwrap_or(&nothing)))?;
    Ok(if arguments.gives_rows() {
        Product::Regions(regions)
    } else {
        Product::Region(regions.pop().unwrap_or_default())
    })
}

pub(super) fn minkowski<K: Kernel + Clone>(
    is_difference: bool,
    kernel: &K,
    input: &Operands<K::Scalar>,
    work: &Work<'_>,
) -> Result<Region<K::Scalar>, Error> {
    let (engine, pattern) = (work.engine(kernel)?, &input.layer(1)[0]);
    if is_difference {
        offset::minkowski_difference(&engine, &*joined(input.layer(0)), pattern)
    } else {
        offset::minkowski_sum(&engine, &figure(kernel, input, 0..input.layer(0).len(), None), pattern)
    }
}

/// The polygons of several features as one shape, under the rule that all of a file's have.
fn joined<S: Clone>(shapes: &[Shape<S>]) -> Cow<'_, Shape<S>> {
    let mut whole = shapes.first().map_or_else(Cow::default, Cow::Borrowed);
    for polygon in shapes.iter().skip(1).flat_map(Shape::polygons) {
        whole.to_mut().push_polygon(polygon.map(|ring| ring.iter().cloned()));
    }
    whole
}

/// All the geometry of some features.
fn figure<K: Kernel>(
    kernel: &K,
    input: &Operands<K::Scalar>,
    features: std::ops::Range<usize>,
    taper: Option<f64>,
) -> Figure<K::Scalar> {
    let mut figure = Figure::from(joined(&input.shapes[features.clone()]).into_owned());
    for path in features.filter_map(|feature| input.paths.get(feature)).flatten() {
        match (path, taper) {
            ([point], _) => figure.push_point(point.clone()),
            (_, None) => figure.push_line(path.iter().cloned()),
            (_, Some(end)) => {
                let widths =
                    shares_of_length(kernel, path).into_iter().map(|share| 1.0 - share + share * end);
                figure.push_tapered_line(path.iter().cloned().zip(widths));
            }
        }
    }
    figure
}

/// How far along a line each of its points is, from 0 to 1.
fn shares_of_length<K: Kernel>(kernel: &K, line: &[Point<K::Scalar>]) -> Vec<f64> {
    // Scaled down, so that no sum overflows.
    let step = |ends: &[Point<K::Scalar>], axis: usize| {
        (kernel.to_f64(&ends[1][axis]) / 4.0 - kernel.to_f64(&ends[0][axis]) / 4.0) / line.len() as f64
    };
    let mut reached = vec![0.0];
    reached.extend(line.windows(2).scan(0.0, |sum, ends| {
        *sum += step(ends, 0).hypot(step(ends, 1));
        Some(*sum)
    }));
    let whole = reached[reached.len() - 1];
    reached.into_iter().map(|part| if whole > 0.0 { part / whole } else { 0.0 }).collect()
}
