//! One offset's distance and style, and the steps by which they make a region of some paths.

use std::borrow::Cow;
use std::cell::Cell;
use std::f64::consts::TAU;

use clip_core::{Error, Kernel, Region};
use clip_index::Bounds;
use kernel_f64::F64Kernel;

use crate::batches::in_batches;
use crate::draft::{DRAFT_STEPS, DraftBoundary};
use crate::jitter::calmed;
use crate::joins::most_pieces_of_circle;
use crate::memory::{COPIES_AT_WORK, has_room, out_of_memory};
use crate::paths::Polylines;
use crate::resolve::resolve;
use crate::space::Space;
use crate::straight::straightened;
use crate::trace::{ArcDetail, FrontTracer, too_many_vertices};
use crate::{Cap, Join, MAX_ARC_VERTICES, Side};

/// A draft pays if it has this many times fewer chords than the flatness needs.
const DRAFT_SAVING: f64 = 8.0;

/// The most vertices that the arcs of a draft may have, after the first.
const DRAFT_ALLOWANCE: f64 = 3e6;

/// The vertices of arcs that are drawn with no further draft, for so many of the input.
pub(crate) fn undrafted_allowance(points: usize) -> f64 {
    (256.0 + 20.0 * points as f64).min(2e6 + 4.0 * points as f64)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Brush {
    /// Negative for shrinking.
    pub(crate) distance: f64,
    pub(crate) flatness: f64,
    pub(crate) join: Join,
    pub(crate) mitre_limit: f64,
    /// At the start and at the end of a line.
    pub(crate) caps: [Cap; 2],
    pub(crate) side: Side,
    /// By how many radians the directions of the edges at a corner may be off.
    pub(crate) doubt: f64,
    /// Whether it undoes an offset the other way, and so should come back to that one's vertices.
    pub(crate) is_return: bool,
}

impl Brush {
    /// A box that holds the step from any vertex to its points of the outline, at so many `times` the distance.
    pub(crate) fn reach(&self, times: f64) -> Bounds {
        let mitre =
            if matches!(self.join, Join::Mitre | Join::MitreOrBevel) { self.mitre_limit } else { 1.0 };
        // The corners of a cut mitre and of a square cap are at most one more radius aside.
        Bounds::at([0.0; 2]).widened((mitre + 1.0) * times * self.distance.abs())
    }

    /// Not being generic, this is compiled once for all the kernels that use it.
    pub(crate) fn paint_floats(
        &self,
        space: &Space<F64Kernel>,
        paths: &Polylines<f64>,
    ) -> Result<Region<f64>, Error> {
        self.paint(space, paths)
    }

    pub(crate) fn paint<W: Kernel + Clone>(
        &self,
        space: &Space<W>,
        paths: &Polylines<W::Scalar>,
    ) -> Result<Region<W::Scalar>, Error> {
        let paths =
            if self.distance == 0.0 { Cow::Borrowed(paths) } else { straightened(space.kernel(), paths) };
        if self.side != Side::Both && paths.paths.iter().any(|path| self.may_spill(path)) {
            self.paint_without_spills(space, &paths)
        } else {
            self.paint_pieces(space, &*calmed(space, self, &paths)?)
        }
    }

    /// The union of all bands, wedges and caps, with the polygons or taken from them.
    pub(crate) fn paint_pieces<W: Kernel + Clone>(
        &self,
        space: &Space<W>,
        paths: &Polylines<W::Scalar>,
    ) -> Result<Region<W::Scalar>, Error> {
        let has_lines = paths.paths.last().is_some_and(|path| !path.kind.is_ring());
        let has_arcs = self.join == Join::Round || (has_lines && self.caps.contains(&Cap::Round));
        if self.distance > 0.0 && has_arcs {
            in_batches(space, paths, &|space, batch| self.paint_at_once(space, batch))
        } else {
            self.paint_at_once(space, paths)
        }
    }

    fn paint_at_once<W: Kernel + Clone>(
        &self,
        space: &Space<W>,
        paths: &Polylines<W::Scalar>,
    ) -> Result<Region<W::Scalar>, Error> {
        let per_circle = most_pieces_of_circle(self.flatness / (self.distance.abs() * paths.widest()));
        let most_vertices = per_circle * paths.points.len() as f64;
        // `None` if the arcs need more than the allowance.
        let attempt = |[from, to]: [f64; 2], arcs: ArcDetail<'_>, allowance: f64| {
            let space = &space.with_engine(space.engine.for_step(from, to));
            let tracer = || FrontTracer::new(self, arcs).with_allowance(allowance);
            let fits = |vertices: f64| has_room::<W::Scalar>(COPIES_AT_WORK * vertices);
            if most_vertices > MAX_ARC_VERTICES as f64 || !fits(most_vertices.min(allowance)) {
                let drawn = Cell::new(0.0);
                if self.draw(space, tracer().rehearsing(&drawn), paths, false)?.is_none() {
                    return Ok(None);
                }
                if !fits(drawn.get()) {
                    return Err(out_of_memory());
                }
            }
            resolve(space, &|is_crowded| self.draw(space, tracer(), paths, is_crowded))
        };
        let (mut drafts, mut done) = (Vec::new(), 0.0);
        for _ in DRAFT_STEPS.iter().take_while(|&step| per_circle >= DRAFT_SAVING * TAU / step) {
            let arcs = |is_draft| ArcDetail { drafts: &drafts, is_draft };
            if let Some(region) = attempt([done, 1.0], arcs(false), undrafted_allowance(paths.points.len()))?
            {
                return Ok(region);
            }
            let allowance = if drafts.is_empty() { f64::INFINITY } else { DRAFT_ALLOWANCE };
            let Some(draft) = attempt([done, done + 0.2], arcs(true), allowance)? else { break };
            drafts.push(DraftBoundary::new(space, &draft)?);
            done += 0.2;
        }
        attempt([done, 1.0], ArcDetail { drafts: &drafts, is_draft: false }, f64::INFINITY)?
            .ok_or_else(too_many_vertices)
    }
}
