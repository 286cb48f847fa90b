//! A tree of boxes over edges, for the two questions that would otherwise try every edge: which are near
//! this one, and which does a ray from this point cross.

use std::ops::Range;

use clip_core::{Kernel, Orientation, Point, Segment};

use super::{Edge, bottom_up, shadow};

/// The least and the greatest corner of a box.
type Bounds = [[f64; 2]; 2];

const LEAF: usize = 8;

pub(crate) struct Index<'a, K: Kernel> {
    kernel: &'a K,
    edges: Vec<Segment<'a, K::Scalar>>,
    /// The edges' boxes and numbers. Each node of the tree has a range of them, and its children the halves.
    leaves: Vec<(Bounds, usize)>,
    /// The box of each node. The root is 1, and the children of n are 2n and 2n + 1.
    nodes: Vec<Bounds>,
}

impl<'a, K: Kernel> Index<'a, K> {
    pub(crate) fn new(kernel: &'a K, edges: impl IntoIterator<Item = Segment<'a, K::Scalar>>) -> Self {
        let edges: Vec<_> = edges.into_iter().collect();
        let leaves = edges.iter().map(|&edge| bounds(kernel, edge)).zip(0..).collect();
        let nodes = vec![Bounds::default(); 2 * edges.len().div_ceil(LEAF).next_power_of_two()];
        let mut index = Self { kernel, edges, leaves, nodes };
        index.build(1, 0..index.edges.len());
        index
    }

    pub(crate) fn of_edges(kernel: &'a K, edges: &'a [Edge<K::Scalar>]) -> Self {
        Self::new(kernel, edges.iter().map(Edge::segment))
    }

    /// An index of the pieces that come from one operand.
    pub(crate) fn of_source(kernel: &'a K, pieces: &'a [Edge<K::Scalar>], source: usize) -> Self {
        Self::new(kernel, pieces.iter().filter(|piece| piece.place.source == source).map(Edge::segment))
    }

    pub(crate) fn edge(&self, edge: usize) -> Segment<'a, K::Scalar> {
        self.edges[edge]
    }

    /// The edges whose boxes come within `reach` of the segment's, and perhaps a few more.
    pub(crate) fn near(&self, segment: Segment<'_, K::Scalar>, reach: f64) -> Vec<usize> {
        let [least, greatest] = bounds(self.kernel, segment);
        // One step covers the rounding of the sum, and the other that of the shadows.
        let least = least.map(|value| (value - reach).next_down().next_down());
        self.within([least, greatest.map(|value| (value + reach).next_up().next_up())])
    }

    /// The edges that a ray crosses on its way right from `point`.
    pub(crate) fn right_of_point(&self, point: &Point<K::Scalar>) -> Vec<usize> {
        self.right_of([point, point])
    }

    /// The edges that a ray crosses on its way right from just beside the segment's lower end, on the
    /// segment's right. No point is built, so the answer is exact in any kernel.
    pub(crate) fn right_of(&self, segment: Segment<'_, K::Scalar>) -> Vec<usize> {
        let [start, toward] = upward(segment);
        let [x, y] = shadow(self.kernel, start);
        let mut found = self.within([[x, y], [f64::INFINITY, y]]);
        found.retain(|&edge| {
            let [low, high] = upward(self.edges[edge]);
            let mut sides =
                [start, toward].into_iter().map(|point| self.kernel.orientation(low, high, point));
            bottom_up(low, start).is_le()
                && bottom_up(start, high).is_lt()
                && sides.find(|&side| side != Orientation::Collinear) == Some(Orientation::CounterClockwise)
        });
        found
    }

    /// Whether the edges enclose `point`, under the even-odd rule.
    pub(crate) fn covers(&self, point: &Point<K::Scalar>) -> bool {
        self.right_of_point(point).len() % 2 == 1
    }

    /// Whether the edges enclose what is just right of the segment, under the even-odd rule.
    pub(crate) fn covers_right_of(&self, segment: Segment<'_, K::Scalar>) -> bool {
        self.right_of(segment).len() % 2 == 1
    }

    fn build(&mut self, node: usize, range: Range<usize>) {
        let leaves = &mut self.leaves[range.clone()];
        let Some([least, greatest]) = leaves.iter().map(|leaf| leaf.0).reduce(join) else { return };
        self.nodes[node] = [least, greatest];
        if let Some([low, high]) = halves(range) {
            let axis = usize::from(greatest[1] - least[1] > greatest[0] - least[0]);
            let centre = |[least, greatest]: &Bounds| least[axis] / 2.0 + greatest[axis] / 2.0;
            leaves.select_nth_unstable_by(low.len(), |a, b| centre(&a.0).total_cmp(&centre(&b.0)));
            self.build(2 * node, low);
            self.build(2 * node + 1, high);
        }
    }

    fn within(&self, window: Bounds) -> Vec<usize> {
        let mut found = Vec::new();
        self.search(1, 0..self.leaves.len(), &window, &mut found);
        found
    }

    fn search(&self, node: usize, range: Range<usize>, window: &Bounds, found: &mut Vec<usize>) {
        if !meet(&self.nodes[node], window) {
            return;
        }
        if let Some([low, high]) = halves(range.clone()) {
            self.search(2 * node, low, window, found);
            self.search(2 * node + 1, high, window, found);
        } else {
            found.extend(self.leaves[range].iter().filter(|leaf| meet(&leaf.0, window)).map(|leaf| leaf.1));
        }
    }
}

fn upward<S: PartialOrd>([a, b]: Segment<'_, S>) -> Segment<'_, S> {
    if bottom_up(a, b).is_le() { [a, b] } else { [b, a] }
}

fn halves(range: Range<usize>) -> Option<[Range<usize>; 2]> {
    let middle = range.start + range.len() / 2;
    (range.len() > LEAF).then_some([range.start..middle, middle..range.end])
}

fn bounds<K: Kernel>(kernel: &K, segment: Segment<'_, K::Scalar>) -> Bounds {
    let [a, b] = segment.map(|end| shadow(kernel, end));
    join([a, a], [b, b])
}

fn join(a: Bounds, b: Bounds) -> Bounds {
    [[0, 1].map(|axis| a[0][axis].min(b[0][axis])), [0, 1].map(|axis| a[1][axis].max(b[1][axis]))]
}

fn meet(a: &Bounds, b: &Bounds) -> bool {
    (0..2).all(|axis| a[0][axis] <= b[1][axis] && b[0][axis] <= a[1][axis])
}
