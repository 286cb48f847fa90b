//! A result's way from the fixed or the exact kernel to the `f64`s that files hold.

use polysweep::layers::mixed;
use polysweep::{Engine, Error, F64Kernel, Kernel, Point, Shape};

use crate::failure::Failure;
use crate::outcome::{Outcome, Product};
use crate::records::{Cleanup, Records};
use crate::task::Task;
use crate::work::Work;

/// [`Product::in_f64`], or [`Product::polygons_in_f64`] for a kernel that gives nothing else.
type Conversion<K> = fn(Product<<K as Kernel>::Scalar>, &Engine<K>) -> Result<Product<f64>, Error>;

impl<S: Clone + Send + Sync> Outcome<S> {
    /// The same in `f64`s, valid there, and described. Rounding may have moved a vertex by `slack`.
    pub(super) fn in_f64<K: Kernel<Scalar = S> + Clone>(
        self,
        convert: Conversion<K>,
        task: &Task,
        kernel: &K,
        sources: &[Shape<S>],
        slack: f64,
        work: &Work<'_>,
    ) -> Result<Outcome<f64>, Failure> {
        let to = F64Kernel::with_epsilon(slack / 2.0)?;
        let has_provenance = work.options.provenance;
        let [converting, describing] =
            work.split(if has_provenance || matches!(task, Task::Triangulate(_)) { 0.4 } else { 1.0 });
        let engine = converting.engine(kernel)?;
        let sources = sources.iter().take_while(|_| has_provenance);
        let converted = convert(self.product, &engine).and_then(|product| {
            let sources =
                sources.map(|shape| engine.convert_shape(shape, &to)).collect::<Result<Vec<_>, _>>()?;
            Outcome { warning: self.warning, slack, ..product.into() }.described(
                task,
                &to,
                &sources,
                &describing,
            )
        });
        converted.map_err(|error| match error {
            Error::OutOfRange { .. } => Failure::Input(
                "the result is beyond the range of f64; --kernel exact --fractions writes it".into(),
            ),
            other => other.into(),
        })
    }
}

impl<S: Clone + Send + Sync> Product<S> {
    /// For a region or faces alone. It spares the 32-bit grid its own copy of the layers' rounding.
    pub(super) fn polygons_in_f64<K: Kernel<Scalar = S> + Clone>(
        self,
        engine: &Engine<K>,
    ) -> Result<Product<f64>, Error> {
        let to = &F64Kernel::new();
        match self {
            Self::Region(region) => engine.convert(&region, to).map(Product::Region),
            Self::Faces(faces) => engine.convert_faces(&faces, to).map(Product::Faces),
            _ => unreachable!("an overlay gives a region or faces"),
        }
    }

    pub(super) fn in_f64<K: Kernel<Scalar = S> + Clone>(
        self,
        engine: &Engine<K>,
    ) -> Result<Product<f64>, Error> {
        let to = &F64Kernel::new();
        Ok(match self {
            Self::Region(_) | Self::Faces(_) => self.polygons_in_f64(engine)?,
            Self::Regions(regions) => Product::Regions(
                regions.iter().map(|region| engine.convert(region, to)).collect::<Result<_, _>>()?,
            ),
            Self::Pieces(faces) => Product::Pieces(engine.convert_faces(&faces, to)?),
            Self::Lines(parts) => {
                let parts = parts.iter().map(|(line, points)| Ok((*line, convert_line(engine, points, to)?)));
                let mut parts = parts.collect::<Result<Vec<_>, Error>>()?;
                parts.retain(|(_, points)| points.len() > 1);
                Product::Lines(parts)
            }
            Self::Records(records) => Product::Records(Box::new(records.in_f64(engine)?)),
            Self::Unchanged => Product::Unchanged,
            Self::Answer(answer) => Product::Answer(answer),
            Self::Flaws(flaws) => Product::Flaws(flaws),
            Self::Tree(_)
            | Self::Tiling(_)
            | Self::ArcRegion(_)
            | Self::ArcFaces(_)
            | Self::ArcRows(_)
            | Self::CurvedRows(_)
            | Self::CurvedRegion(_)
            | Self::CurvedFaces(_) => {
                unreachable!("no task gives these; they are made from f64s")
            }
        })
    }
}

impl<S: Clone + Send + Sync> Records<S> {
    fn in_f64<K: Kernel<Scalar = S> + Clone>(self, engine: &Engine<K>) -> Result<Records<f64>, Error> {
        let to = &F64Kernel::new();
        let cleanup = self.cleanup.map(|Cleanup { moved, disputes, pieces }| {
            pieces.convert(engine, to).map(|pieces| Cleanup { moved, disputes, pieces })
        });
        Ok(Records {
            polygons: self.polygons.convert(engine, to)?,
            paths: self.paths.convert(engine, to)?,
            mixed: mixed::convert_rows(engine, &self.mixed, to)?,
            origins: self.origins,
            cleanup: cleanup.transpose()?,
        })
    }
}

/// The nearest points in another kernel, without the repeats that this makes.
pub(super) fn convert_line<K: Kernel, T: Kernel>(
    engine: &Engine<K>,
    points: &[Point<K::Scalar>],
    to: &T,
) -> Result<Vec<Point<T::Scalar>>, Error> {
    let mut shape = Shape::new();
    shape.push_ring(points.iter().cloned());
    let mut points: Vec<_> =
        engine.convert_shape(&shape, to)?.polygons().flatten().flatten().cloned().collect();
    points.dedup();
    Ok(points)
}
