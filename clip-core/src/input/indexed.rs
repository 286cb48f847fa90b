//! The prepared input: rings with their boxes, so that a job can take out just what is near a place.
//!
//! A long ring gets its tree of `runs` when it is first searched. Shedding and the layers both work on this.

use std::ops::Range;
use std::sync::OnceLock;

use clip_index::{Bounds, Query};

use super::runs::RunTree;
use super::{Input, InputRing, Loan, Operand, Sink};
use crate::kernel::shadow_of;
use crate::{Error, FillRule, Kernel, Point};

/// The most edges in a run that is not halved. A ring of up to four such runs is not worth a tree.
const SHORT_RUN: usize = 12;

/// The rings of some operands, numbered on through them. Every call must be given the same kernel.
#[derive(Debug)]
pub struct IndexedRings<S> {
    pub(crate) input: Input<S>,
    boxes: Vec<Bounds>,
    trees: Vec<OnceLock<RunTree>>,
    /// [`SHORT_RUN`], unless a probe wants small input to take the paths of large.
    pub(crate) short_run: usize,
}

/// One of some [`IndexedRings`].
pub struct IndexedRing<'a, S> {
    /// Its operand.
    pub source: usize,
    /// The rings of one part add up their winding numbers.
    pub part: usize,
    /// The rule that the part is read under.
    pub rule: FillRule,
    /// Its points as they were given, and then the first again.
    pub points: &'a [Point<S>],
}

impl<S: Clone + Send + Sync> Default for IndexedRings<S> {
    fn default() -> Self {
        Self { input: Input::new(), boxes: Vec::new(), trees: Vec::new(), short_run: SHORT_RUN }
    }
}

impl<S: Clone + Send + Sync> IndexedRings<S> {
    pub(crate) fn of<K: Kernel<Scalar = S>>(kernel: &K, input: Input<S>) -> Self {
        let mut indexed = Self { input, ..Self::default() };
        indexed.measure(kernel);
        indexed
    }

    pub(crate) fn with_boxes(input: Input<S>, boxes: Vec<Bounds>) -> Self {
        Self { input, trees: vec![OnceLock::new(); boxes.len()], boxes, short_run: SHORT_RUN }
    }

    /// Adds an operand, and returns its rings.
    pub fn push<K: Kernel<Scalar = S>>(
        &mut self,
        kernel: &K,
        operand: &impl Operand<Scalar = S>,
    ) -> Range<usize> {
        self.input.add(operand);
        self.measure(kernel)
    }

    /// Gives the rings that are new their boxes.
    fn measure<K: Kernel<Scalar = S>>(&mut self, kernel: &K) -> Range<usize> {
        let new = self.boxes.len()..self.input.rings.len();
        self.boxes.extend(self.input.rings[new.clone()].iter().map(|ring| {
            // `check` will refuse a value that is not finite, and until then the kernel is asked nothing else about it.
            let finite =
                self.input.given(ring).iter().filter(|[x, y]| kernel.is_finite(x) & kernel.is_finite(y));
            Bounds::around(finite.map(|point| shadow_of(kernel, point)))
        }));
        self.trees.resize_with(new.end, OnceLock::new);
        new
    }

    /// Makes the checks with which every operation begins.
    ///
    /// # Errors
    /// On a coordinate that is not finite, or beyond the limit on vertices.
    pub fn check<K: Kernel<Scalar = S>>(&self, kernel: &K) -> Result<(), Error> {
        self.input.check(kernel)
    }

    /// The box of each ring.
    #[inline]
    pub fn boxes(&self) -> &[Bounds] {
        &self.boxes
    }

    /// One ring.
    #[inline]
    pub fn ring(&self, ring: usize) -> IndexedRing<'_, S> {
        let (input, ring) = (&self.input, &self.input.rings[ring]);
        let (source, points) = (input.source_of(ring), &input.points[ring.points.clone()]);
        IndexedRing { source, part: ring.part.number(), rule: ring.part.rule(), points }
    }

    /// Some whole rings, in ascending order, as an operand that lends them.
    pub fn whole<'a>(&'a self, rings: &'a [usize]) -> impl Operand<Scalar = S> + 'a {
        WholeRings { input: &self.input, rings }
    }

    /// Goes round a ring in runs of edges, each with its box, and says whether the query may meet the run.
    #[inline]
    pub fn runs<K: Kernel<Scalar = S>>(
        &self,
        kernel: &K,
        ring: usize,
        query: &impl Query,
        visit: &mut impl FnMut(Range<usize>, Bounds, bool),
    ) {
        let points = &self.input.points[self.input.rings[ring].points.clone()];
        let edges = points.len() - 1;
        if edges < 4 * self.short_run {
            return visit(0..edges, self.boxes[ring], true);
        }
        let bounds = |run: Range<usize>| {
            Bounds::around(points[run.start..=run.end].iter().map(|end| shadow_of(kernel, end)))
        };
        self.trees[ring].get_or_init(|| RunTree::new(edges, self.short_run, &bounds)).walk(
            (0, 0..edges),
            query,
            visit,
        );
    }
}

struct WholeRings<'a, S> {
    input: &'a Input<S>,
    rings: &'a [usize],
}

impl<S> WholeRings<'_, S> {
    /// Each ring, with the rule of its part if it is the first of that.
    fn each(&self) -> impl Iterator<Item = (&InputRing, Option<FillRule>)> {
        let mut open_part = None;
        let rings = self.rings.iter().map(|&ring| &self.input.rings[ring]);
        rings.map(move |ring| {
            (ring, (open_part.replace(ring.part) != Some(ring.part)).then(|| ring.part.rule()))
        })
    }
}

impl<S: Clone + Send + Sync> Operand for WholeRings<'_, S> {
    type Scalar = S;

    fn write(&self, sink: &mut Sink<S>) {
        for (ring, rule) in self.each() {
            rule.into_iter().for_each(|rule| sink.pool(rule));
            sink.ring(self.input.given(ring).iter().cloned());
        }
    }

    fn lend_rings<'a>(&'a self, loan: &mut Loan<'a, '_, S>) -> bool {
        loan.array = &self.input.points;
        for (ring, rule) in self.each() {
            rule.into_iter().for_each(|rule| loan.input.pool(rule));
            loan.ring(self.input.given(ring));
        }
        true
    }
}
