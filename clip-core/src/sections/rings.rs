//! Follows the linked corners into polygons.
//!
//! Faces, and the rings of a face, come in the order of their lowest points, so the shell is first and the
//! result does not depend on the slabs.

use std::mem::take;
use std::ops::Range;
use std::sync::Mutex;

use super::stitch::stitch;
use super::{Mark, MarkedVertex, Outline, Rounded, Slab, SlabSections};
use crate::base::index::{CornerId, EdgeId, FaceId, Id, SectionId, VertexId};
use crate::base::settings::Settings;
use crate::edges::Vertices;
use crate::{Error, parallel};

/// Threads take the faces in steps of about this many points.
const POINTS_PER_STEP: usize = 8192;

#[derive(Debug, Default)]
pub(crate) struct Tracer {
    /// How many faces begin below each slab.
    below: Vec<usize>,
}

impl Tracer {
    /// Puts the faces of all slabs in `outline`, with their classes and, if they are wanted, their marks.
    pub(crate) fn trace<S: Clone + Send + Sync>(
        &mut self,
        vertices: Vertices<'_, S>,
        slabs: &mut [Slab<S>],
        marked: bool,
        threads: usize,
        settings: &Settings,
        outline: &mut Outline<S>,
    ) -> Result<(), Error> {
        let continued = if parallel::CAN_DIVIDE { stitch(slabs) } else { Vec::new() };
        let find_faces = |slab: &mut Slab<S>| slab.sections.find_faces(&continued, 0..usize::MAX);
        match parallel::CAN_DIVIDE && slabs.len() > 1 {
            true => drop(parallel::map(threads, slabs.iter_mut(), find_faces)),
            false => slabs.iter_mut().for_each(find_faces),
        }
        let (mut size, mut faces, mut crossings, mut strays) = (0, 0, 0, Vec::new());
        self.below.clear();
        for (number, slab) in slabs.iter_mut().enumerate() {
            self.below.push(faces);
            slab.complete_marks(marked, vertices.limit(), crossings);
            let Slab { sections, rounded, traced, .. } = slab;
            size += sections.size() + traced.polygons.points.len();
            faces += sections.faces.count + traced.classes.len();
            crossings += rounded.dropped + rounded.points.len();
            let own = sections.faces.strays.iter().rev();
            strays.extend(own.map(|&(face, corner)| StrayStart { face, slab: number, corner }));
        }
        clip_index::sort_by_number(&mut strays, |stray| stray.face.0 as usize);

        *outline = take(&mut slabs[0].traced);
        let (size, faces) = (size - outline.polygons.points.len(), faces - outline.classes.len());
        parallel::make_room(&mut outline.polygons.points, size, threads);
        parallel::make_room(&mut outline.marks, if marked { size } else { 0 }, threads);
        outline.polygons.ring_ends.reserve(faces);
        outline.polygons.polygon_ends.reserve(faces);
        outline.classes.reserve(faces);
        let walker = |slabs| Walker { vertices, slabs, strays: &strays, marked };
        if slabs.len() == 1 || !parallel::CAN_DIVIDE {
            let only = &slabs[0];
            let slabs = [(&only.sections, &only.rounded)];
            return only.sections.steps().try_for_each(|step| {
                walker(&slabs).walk(0, step, outline);
                settings.check()
            });
        }
        let traced = Mutex::new(Vec::from_iter(slabs.iter_mut().map(|slab| take(&mut slab.traced))));
        let slabs = Vec::from_iter(slabs.iter().map(|slab| (&slab.sections, &slab.rounded)));
        let mut steps = Vec::new();
        for (slab, (sections, _)) in slabs.iter().enumerate() {
            steps.extend((slab > 0).then_some((slab, None)));
            steps.extend(sections.steps().map(|step| (slab, Some(step))));
        }
        let walk = |step: usize, share: &mut Outline<S>| match steps[step].clone() {
            _ if settings.check().is_err() => {}
            (slab, None) => *share = take(&mut parallel::lock(&traced)[slab]),
            (slab, Some(faces)) => walker(&slabs).walk(slab, faces, share),
        };
        *outline = parallel::in_order(steps.len(), threads, take(outline), &walk, &Outline::append);
        settings.check()
    }

    /// The slab in whose terms a polygon's class is stated.
    pub(crate) fn slab_of(&self, polygon: usize) -> usize {
        self.below.partition_point(|&faces| faces <= polygon) - 1
    }
}

impl SlabSections {
    /// About how many points the rings have.
    fn size(&self) -> usize {
        self.corners.len() + self.copies
    }

    /// Divides the sections into the steps of tracing.
    fn steps(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let (sections, count) = (self.classes.len(), (self.size() / POINTS_PER_STEP).max(1));
        (0..count).map(move |step| parallel::part(sections, count, step))
    }

    /// Adds the `ripe` faces to `traced`, with their marks, while the slab is still being swept.
    pub(crate) fn trace_ripe<S: Clone>(
        &mut self,
        ripe: Range<usize>,
        (vertices, rounded): (Vertices<'_, S>, &Rounded<S>),
        traced: &mut Outline<S>,
    ) {
        self.find_faces(&Vec::new(), ripe.clone());
        let slabs = &[(&*self, rounded)];
        Walker { vertices, slabs, strays: &[], marked: true }.walk(0, ripe, traced);
    }
}

impl<S> Slab<S> {
    /// Gives the harvested faces a mark for each point if they are `marked`, and otherwise none. Lower slabs have
    /// so many crossings `before` these.
    fn complete_marks(&mut self, marked: bool, first_crossing: usize, before: usize) {
        let (marks, Range { start, end }) = (&mut self.traced.marks, self.unmarked.clone());
        if !marked {
            return marks.clear();
        }
        if before > 0 {
            let vertices = marks.iter_mut().map(|mark| &mut mark.vertex).chain(&mut self.rounded.origins);
            vertices.for_each(|vertex| vertex.shift(first_crossing, before));
        }
        marks.splice(start..start, (start..end).map(|_| Mark::CLEAR));
    }
}

/// A start that lies in a higher slab than the lowest point of its face.
struct StrayStart {
    face: FaceId,
    slab: usize,
    corner: CornerId,
}

struct Walker<'a, S> {
    vertices: Vertices<'a, S>,
    slabs: &'a [(&'a SlabSections, &'a Rounded<S>)],
    /// By face, and then in the order of the sweep.
    strays: &'a [StrayStart],
    marked: bool,
}

impl<S: Clone> Walker<'_, S> {
    /// Adds the faces whose earliest sections are in a range of those of a slab.
    #[inline(never)]
    fn walk(&self, slab: usize, sections: Range<usize>, outline: &mut Outline<S>) {
        let (own, _) = self.slabs[slab];
        let first = own.faces.first;
        let earlier = self.strays.partition_point(|stray| stray.face.index() < first + sections.start);
        let mut strays = &self.strays[earlier..];
        for section in sections.map(SectionId::new) {
            let (rings, mut starts) = (outline.polygons.ring_ends.len(), own.starts_of(section));
            loop {
                let (slab, corner) = match (starts.next(), strays) {
                    (Some(corner), _) => (slab, corner),
                    (None, [stray, later @ ..]) if stray.face.index() == first + section.index() => {
                        strays = later;
                        (stray.slab, stray.corner)
                    }
                    _ => break,
                };
                self.ring(slab, corner, outline);
            }
            if outline.polygons.ring_ends.len() > rings {
                outline.polygons.end_polygon();
                outline.classes.push(own.classes[section]);
            }
        }
    }

    /// Adds the ring through a corner, unless that has been traced.
    #[inline(always)]
    fn ring(&self, mut slab: usize, start: CornerId, outline: &mut Outline<S>) {
        let (mut sections, mut rounded) = self.slabs[slab];
        let (mut corner, mut departure) = (&sections.corners[start], None);
        loop {
            let Some(vertex) = corner.site.vertex() else {
                let Some(next) = corner.take_next() else { break };
                slab = corner.site.leads_from(slab);
                (sections, rounded) = self.slabs[slab];
                corner = &sections.corners[next];
                continue;
            };
            if let Some(edge) = departure.filter(|&edge| edge != corner.arrival) {
                self.follow_chain(edge, corner.arrival, outline);
            }
            let Some(next) = corner.take_next() else { break };
            let (point, origin) = match vertex.index().checked_sub(self.vertices.limit()) {
                Some(crossing) => (&rounded.points[crossing], rounded.origins[crossing]),
                None => (self.vertices.point(vertex), MarkedVertex::new(vertex, false)),
            };
            outline.polygons.points.push(point.clone());
            if self.marked {
                outline.marks.push(Mark { vertex: origin, edge: corner.departure });
            }
            (departure, corner) = (Some(corner.departure), &sections.corners[next]);
        }
        if departure.is_some() {
            outline.polygons.end_ring();
        }
    }

    /// Adds the vertices between two edges of one chain.
    #[inline(always)]
    fn follow_chain(&self, from: EdgeId, to: EdgeId, outline: &mut Outline<S>) {
        if from.0.abs_diff(to.0) > 1 {
            return self.copy_chain(from, to, outline);
        }
        // This is the usual case between crossings, and a copy of any length takes several times as long.
        let vertex = VertexId(from.0.max(to.0));
        outline.polygons.points.push(self.vertices.point(vertex).clone());
        if self.marked {
            outline.marks.push(Mark::new(vertex, to));
        }
    }

    #[inline(never)]
    fn copy_chain(&self, EdgeId(from): EdgeId, EdgeId(to): EdgeId, outline: &mut Outline<S>) {
        let vertices = from.min(to) + 1..from.max(to) + 1;
        let [early, late] = self.vertices.run(vertices.clone());
        for own in
            if from < to { [early, late] } else { [late, early] }.into_iter().filter(|own| !own.is_empty())
        {
            match from < to {
                true => outline.polygons.points.extend_from_slice(own),
                false => outline.polygons.points.extend(own.iter().rev().cloned()),
            }
        }
        if self.marked && from < to {
            outline.marks.extend(vertices.map(|vertex| Mark::new(VertexId(vertex), EdgeId(vertex))));
        } else if self.marked {
            outline
                .marks
                .extend(vertices.rev().map(|vertex| Mark::new(VertexId(vertex), EdgeId(vertex - 1))));
        }
    }
}
