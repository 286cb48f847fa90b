//! What the page asks for: its settings, and the shapes of its scene.

use clip_io::Layer;
use polysweep::curves::kurbo::{Affine, BezPath, PathEl};
use polysweep::curves::{self, Operand};
use polysweep::offset::{Join, Offset};
use polysweep::{FillRule, FixedKernel, Operation, Point, Ratio, Shape};
use wire::Request;

use crate::{Answer, files};

#[derive(Clone, Copy)]
pub(crate) enum Exercise {
    Apply(Operation),
    Faces,
    /// Of all shapes together, by a distance.
    Offset(Offset, f64),
}

pub(crate) struct Job {
    pub(crate) task: Exercise,
    pub(crate) max_crossings: u64,
    /// Without one, the numbers are `f64`.
    pub(crate) grid: Option<FixedKernel<i64>>,
    /// The files that came with the request: the drawings, and for a download all others too.
    pub(crate) layers: Vec<Layer>,
    pub(crate) members: Vec<Member>,
}

/// One shape of the scene: a whole file, or what was drawn on the page.
pub(crate) struct Member {
    pub(crate) name: String,
    /// Its place among the layers, if it is there.
    pub(crate) layer: Option<usize>,
    /// Whether it has corners that its file has not.
    is_reshaped: bool,
    /// How far it has been moved. That is in its features already, but not in its layer.
    shift: Point<f64>,
    pub(crate) features: Vec<Shape<f64>>,
}

impl Job {
    pub(crate) fn read(request: &mut Request<'_>) -> Answer<Self> {
        use Operation::{Difference, Intersection, Union, Xor};

        let style = Offset::new().with_join(request.choice([Join::Round, Join::Mitre, Join::Bevel]));
        let offset = Exercise::Offset(style, request.number());
        let [a, b, c, d] = [Union, Intersection, Difference, Xor].map(Exercise::Apply);
        Ok(Self {
            task: request.choice([a, b, c, d, Exercise::Faces, offset]),
            max_crossings: request.count() as u64,
            grid: request.optional().and_then(Ratio::from_f64).map(FixedKernel::with_unit).transpose()?,
            layers: files::layers(request)?,
            members: request.list(Member::read),
        })
    }

    /// Whether the curve engine does it, as in the program.
    pub(crate) fn is_curved(&self) -> bool {
        self.grid.is_none() && self.members.iter().any(|member| self.drawing_of(member).is_some())
    }

    pub(crate) fn features(&self) -> impl Iterator<Item = &Shape<f64>> {
        self.members.iter().flat_map(|member| &member.features)
    }

    pub(crate) fn sources(&self) -> Vec<Shape<f64>> {
        let add = |source: &mut Shape<f64>, feature: &Shape<f64>| {
            for rings in feature.polygons() {
                source.push_polygon(rings.map(|ring| ring.iter().copied()));
            }
        };
        self.gathered(self.members.iter().map(|member| &member.features[..]), add)
    }

    pub(crate) fn curved_sources(&self) -> Vec<curves::Shape> {
        let features = Vec::from_iter(self.members.iter().map(|member| self.curved_features(member)));
        self.gathered(features.iter().map(Vec::as_slice), |source: &mut curves::Shape, feature| {
            feature.paths(&mut |path, rule| source.push(&path, rule));
        })
    }

    /// Makes the task's sources of each member's features. A member is one operand, its features are the sources of
    /// faces, and an offset has one subject.
    fn gathered<'a, T: Default + 'a>(
        &self,
        members: impl Iterator<Item = &'a [T]>,
        add: impl Fn(&mut T, &T),
    ) -> Vec<T> {
        let joined = |features: &mut dyn Iterator<Item = &T>| {
            let mut source = T::default();
            features.for_each(|feature| add(&mut source, feature));
            source
        };
        match self.task {
            Exercise::Apply(_) => members.map(|features| joined(&mut features.iter())).collect(),
            Exercise::Faces => {
                members.flatten().map(|feature| joined(&mut std::iter::once(feature))).collect()
            }
            Exercise::Offset(..) => vec![joined(&mut members.flatten())],
        }
    }

    fn drawing_of(&self, member: &Member) -> Option<&Layer> {
        member.layer.map(|at| &self.layers[at]).filter(|layer| layer.is_drawing())
    }

    fn curved_features(&self, member: &Member) -> Vec<curves::Shape> {
        match self.drawing_of(member).filter(|_| !member.is_reshaped) {
            Some(layer) => layer.curved_shapes(None).iter().map(|shape| moved(shape, member.shift)).collect(),
            None => member.features.iter().map(as_paths).collect(),
        }
    }
}

impl Member {
    /// Its polygons come as one source, and then how many of them each feature has.
    fn read(request: &mut Request<'_>) -> Self {
        let name = String::from_utf8_lossy(&request.bytes()).into_owned();
        let (layer, is_reshaped) = (request.optional().map(|at| at as usize), request.flag());
        let shift @ [dx, dy] = [request.number(), request.number()];
        let mut polygons = request.source(None).polygons;
        polygons.count();
        let features = request.list(|request| {
            let mut feature = Shape::new();
            for _ in 0..request.count() {
                // The page's rings are closed.
                let rings = polygons.runs().map(|ring| &ring[..ring.len() - 1]);
                feature.push_polygon(rings.map(|ring| ring.iter().map(|[x, y]| [x + dx, y + dy])));
            }
            feature
        });
        Self { name, layer, is_reshaped, shift, features }
    }
}

fn moved(shape: &curves::Shape, [dx, dy]: Point<f64>) -> curves::Shape {
    let mut moved = curves::Shape::new();
    shape.paths(&mut |path, rule| {
        moved.push(&BezPath::from_iter(path.iter().map(|&step| Affine::translate((dx, dy)) * step)), rule);
    });
    moved
}

fn as_paths(shape: &Shape<f64>) -> curves::Shape {
    let mut paths = curves::Shape::new();
    for rings in shape.polygons() {
        let mut path = BezPath::new();
        for (&[x, y], rest) in rings.filter_map(<[_]>::split_first) {
            path.move_to((x, y));
            path.extend(rest.iter().map(|&[x, y]| PathEl::LineTo((x, y).into())));
            path.close_path();
        }
        paths.push(&path, FillRule::EvenOdd);
    }
    paths
}
