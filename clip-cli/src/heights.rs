//! `--keep-zm`: notes the Z and M of the input before the work, and gives them to the rows afterwards.

use clip_io::{Feature, FileNumber, Geometry, Layer};
use polysweep::Point;
use polysweep::layers::Heights;

use crate::operands::Arrangement;
use crate::records::Records;
use crate::task::{LayerTask, Task};

/// Takes a point to another map, if it has a place there.
pub(crate) type PointMap<'a> = &'a dyn Fn(Point<f64>) -> Option<Point<f64>>;

/// The values of some geometries, at the places that `project` gives their vertices.
pub(crate) fn noted<'a, N: FileNumber>(
    geometries: impl Iterator<Item = Geometry<'a, N>>,
    project: PointMap<'_>,
) -> Heights {
    let mut heights = Heights::new();
    for geometry in geometries.filter(|own| !own.zm().is_empty()) {
        let mut values = geometry.zm().iter().copied();
        for path in geometry.paths() {
            let vertices = path.into_iter().zip(&mut values);
            heights
                .push(vertices.filter_map(|([x, y], own)| Some((project([x.to_f64(), y.to_f64()])?, own))));
        }
    }
    heights
}

/// The values that a geometry takes from its sources, for [`Geometry::with_zm`].
pub(crate) fn carried<N: FileNumber>(
    geometry: &Geometry<'_, N>,
    sources: &[&Heights],
    reach: f64,
) -> Vec<[f64; 2]> {
    let floats =
        |path: Vec<&Point<N>>| Vec::from_iter(path.into_iter().map(|[x, y]| [x.to_f64(), y.to_f64()]));
    geometry.paths().flat_map(|path| Heights::carry(sources, &floats(path), reach)).collect()
}

/// The Z and M of a job's input.
#[derive(Default)]
pub(crate) struct Relief {
    /// For each layer, those of each feature, or in a dissolve of each group.
    own: Vec<Vec<Heights>>,
    /// Those of each whole layer, where a row may follow the edges of features that it is not made of.
    whole: Vec<Heights>,
}

impl Relief {
    pub(crate) fn new<N: FileNumber>(task: &Task, layers: &[Layer<N>], layout: &Arrangement) -> Self {
        let (Task::Layers(task), true) = (task, layers.iter().any(Layer::has_zm)) else {
            return Self::default();
        };
        let note = |features: &mut dyn Iterator<Item = Feature<'_, N>>| {
            noted(features.map(Feature::geometry), &Some)
        };
        let each = |layer: &Layer<N>| layer.features().map(|own| note(&mut [own].into_iter())).collect();
        let own = match task {
            LayerTask::Dissolve => {
                let (mut features, group) = (Vec::from_iter(layers[0].features()), |own: &Feature<'_, N>| {
                    layout.group_of_feature[own.index()]
                });
                clip_index::sort_by(&mut features, |a, b| (group(a), a.index()).cmp(&(group(b), b.index())));
                vec![
                    features
                        .chunk_by(|a, b| group(a) == group(b))
                        .map(|own| note(&mut own.iter().copied()))
                        .collect(),
                ]
            }
            LayerTask::Overlay { .. } => layers.iter().map(each).collect(),
            _ => vec![each(&layers[0])],
        };
        let whole = match task {
            LayerTask::Overlay { how, .. } if how.has_remainders_of(0) => layers,
            LayerTask::Clip => &layers[1..],
            LayerTask::Clean(_) => layers,
            _ => &[],
        };
        Self { own, whole: whole.iter().map(|layer| note(&mut layer.features())).collect() }
    }

    /// The geometry of a row with Z and M, where its own features have them.
    pub(crate) fn lifted<'a, N: FileNumber>(
        &self,
        geometry: Geometry<'a, N>,
        records: &Records<N>,
        row: usize,
        reach: f64,
    ) -> Geometry<'a, N> {
        let own =
            self.own.iter().enumerate().filter_map(|(layer, all)| all.get(records.origin(row, layer)?.0));
        let has = [0, 1].map(|axis| own.clone().any(|heights| heights.has_values()[axis]));
        if has == [false; 2] {
            return geometry;
        }
        let values = carried(&geometry, &Vec::from_iter(own.chain(&self.whole)), reach).into_iter();
        geometry.with_zm(values.map(|own| [0, 1].map(|axis| if has[axis] { own[axis] } else { f64::NAN })))
    }
}
