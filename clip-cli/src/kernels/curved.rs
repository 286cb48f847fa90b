//! The way of drawings: through the curve engine where that can do the task, or else flattened first.

use clip_io::{FileNumber, Flattener, Layer};
use polysweep::curves;

use crate::args::{KernelName, Options};
use crate::failure::Failure;
use crate::outcome::{Outcome, Product};
use crate::request::Request;
use crate::task::{Overlay, Task};
use crate::work::Work;

/// The share of `--flatness` that goes to turning arcs into cubics, where the result is flattened.
const ARC_SHARE: f64 = 1.0 / 8.0;

/// An overlay that the curve engine can do.
pub(crate) struct CurvedOverlay {
    overlay: Overlay,
    operands: Vec<curves::Shape>,
    /// What the arcs have left of `--flatness`.
    flatness: Option<f64>,
    /// Whether the output can hold curves.
    keeps_curves: bool,
}

impl CurvedOverlay {
    /// `None` if no layer is a drawing, or the request needs what only the polygon engine has.
    pub(crate) fn new<N: FileNumber>(
        request: &Request<'_>,
        layers: &[Layer<N>],
        keeps_curves: bool,
    ) -> Option<Self> {
        let options = request.options;
        let needs_polygons = options.kernel != KernelName::F64
            || request.is_framed
            || options.epsilon.is_some()
            || options.min_area.is_some()
            || options.drop_collinear
            || options.tree
            || options.provenance;
        let overlay = match request.task {
            _ if needs_polygons || !layers.iter().any(Layer::is_drawing) => return None,
            Task::Overlay(overlay @ (Overlay::Apply(_) | Overlay::Faces)) => overlay,
            _ => return None,
        };
        let arc_tolerance = options.flatness.filter(|_| !keeps_curves).map(|flatness| flatness * ARC_SHARE);
        let operands = layers.iter().flat_map(|layer| layer.curved_shapes(arc_tolerance)).collect();
        let flatness = options.flatness.map(|flatness| flatness - arc_tolerance.unwrap_or(0.0));
        Some(Self { overlay, operands, flatness, keeps_curves })
    }

    pub(crate) fn run(&self, work: &Work<'_>) -> Result<Outcome<f64>, Failure> {
        let [computing, flattening] = work.split(if self.keeps_curves { 1.0 } else { 0.5 });
        let engine =
            self.flatness.into_iter().try_fold(computing.curve_engine(), curves::Engine::with_flatness)?;
        let (crossings, outcome) = if let Overlay::Apply(operation) = self.overlay {
            let region = engine.apply_all(operation, &self.operands)?.with_monitor(flattening.monitor);
            (region.crossings(), self.region_outcome(region)?)
        } else {
            let faces = engine.faces(&self.operands)?.with_monitor(flattening.monitor);
            (faces.crossings(), self.faces_outcome(faces, work.options)?)
        };
        Ok(Outcome { crossings, ..outcome })
    }

    fn region_outcome(&self, region: curves::Region) -> Result<Outcome<f64>, Failure> {
        if !self.keeps_curves {
            return Ok(Product::Region(region.flatten()?).into());
        }
        Ok(Outcome {
            vertices: vertex_count(region.iter()),
            ..Product::CurvedRegion(Box::new(region)).into()
        })
    }

    fn faces_outcome(&self, faces: curves::Faces, options: &Options) -> Result<Outcome<f64>, Failure> {
        if !self.keeps_curves {
            return Ok(Product::Faces(faces.flatten()?).into());
        }
        let kept =
            faces.iter().filter(|face| face.sources().len() >= options.min_count.unwrap_or(1) as usize);
        let vertices = vertex_count(kept.map(curves::Face::polygon));
        Ok(Outcome { vertices, ..Product::CurvedFaces(Box::new(faces)).into() })
    }
}

fn vertex_count<'a>(polygons: impl Iterator<Item = &'a curves::Polygon>) -> usize {
    polygons.map(|polygon| polygon.path().segments().count()).sum()
}

/// Gives every drawing polygons or lines, and says whether any had a curve.
pub(crate) fn flatten<N: FileNumber>(layers: &mut [Layer<N>], work: &Work<'_>) -> Result<bool, Failure> {
    let flattener = Flattener::new().with_engine(work.curve_engine()).with_monitor(work.monitor.clone());
    Ok(work.options.flatness.into_iter().fold(flattener, Flattener::with_flatness).flatten(layers)?)
}
