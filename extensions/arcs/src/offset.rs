//! Offsets of regions and of open paths.

use clip_index::{Bounds, BoxTree};

use crate::circle::{Circle, Curve};
use crate::input::{check, tolerance_for};
use crate::outline::{Band, BandTracer};
use crate::{
    Cap, Engine, Error, FillRule, Join, Operand, Operation, Region, Segment, Shape, Stray, Vertex, circle,
    loop_segments, path_segments, reversed_path,
};

/// With more long spokes or close holes than this, an outline may cross itself very often.
const CROWD: usize = 64;

/// An offset that may stray to only one side keeps so many tolerances to that side: twice what the guarantee allows.
const MARGIN: f64 = 32.0;

impl Engine {
    /// Sets the shape of an offset's outer corners. A mitre goes on along the tangents.
    #[must_use]
    pub fn with_join(self, join: Join) -> Self {
        Self { join, ..self }
    }

    /// Sets how far a mitre may reach from its vertex, as a multiple of the distance.
    ///
    /// # Errors
    /// If `limit` is below one or not finite.
    pub fn with_mitre_limit(self, limit: f64) -> Result<Self, Error> {
        Error::unless(limit.is_finite() && limit >= 1.0, "mitre limit", "must be finite and at least one")?;
        Ok(Self { mitre_limit: limit, ..self })
    }

    /// Sets the shape of the ends in [`Engine::buffer_paths`].
    #[must_use]
    pub fn with_cap(self, cap: Cap) -> Self {
        Self { cap, ..self }
    }

    /// Sets the side of the true offset on which a result may lie. Only rounding makes it stray at all.
    #[must_use]
    pub fn with_stray(self, stray: Stray) -> Self {
        Self { stray, ..self }
    }

    /// Grows what an operand covers, or shrinks it if the distance is negative. The operand is repaired first.
    ///
    /// # Errors
    /// Also if `distance` is not finite.
    pub fn offset(&self, shape: &impl Operand, distance: f64) -> Result<Region, Error> {
        match shape.as_region() {
            Some(region) => self.offset_region(region, distance),
            None => self.offset_region(&self.for_stage().repair(shape)?, distance),
        }
    }

    /// Shrinks by `radius` and grows again: what a round tool of that radius can clear of a pocket.
    ///
    /// # Errors
    /// Also if `radius` is negative or not finite.
    pub fn opening(&self, shape: &impl Operand, radius: f64) -> Result<Region, Error> {
        self.there_and_back(shape, radius, Operation::Intersection)
    }

    /// Grows by `radius` and shrinks again, which fills gaps narrower than twice that.
    ///
    /// # Errors
    /// Also if `radius` is negative or not finite.
    pub fn closing(&self, shape: &impl Operand, radius: f64) -> Result<Region, Error> {
        self.there_and_back(shape, radius, Operation::Union)
    }

    /// What lies within `distance` of some open paths. It is empty unless the distance is above zero.
    ///
    /// A path that ends where it starts has a join there and no caps. One of a single point becomes a disc, a square or
    /// nothing, as the cap says.
    ///
    /// # Errors
    /// Also if `distance` is not finite.
    pub fn buffer_paths(
        &self,
        paths: impl IntoIterator<Item: AsRef<[Vertex]>>,
        distance: f64,
    ) -> Result<Region, Error> {
        self.buffer(&Shape::from_loops(paths, FillRule::Positive), distance)
    }

    /// The path of a tool that follows an open path at `distance` on its left, or on its right if that is negative.
    ///
    /// Whatever comes nearer than the distance to any part of the path is removed, so the result has no loops of its own
    /// making, and may be in several pieces. They run the same way as the path, and come in its order. A piece that is
    /// closed ends with its first point.
    ///
    /// ```
    /// # use clip_arcs as arcs;
    /// let corner = [[0.0, 0.0], [9.0, 0.0], [9.0, 9.0]].map(arcs::Vertex::from);
    /// let inside = [[0.0, 1.0], [8.0, 1.0], [8.0, 9.0]].map(arcs::Vertex::from);
    /// assert_eq!(arcs::Engine::new().offset_path(&corner, 1.0)?, [inside]);
    /// # Ok::<(), arcs::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also if `distance` is not finite.
    pub fn offset_path(&self, path: &[Vertex], distance: f64) -> Result<Vec<Vec<Vertex>>, Error> {
        check(path, 0, 0)?;
        let tracer = self.tracer(path_segments(path), distance.abs())?;
        if tracer.distance <= 2.0 * tracer.tolerance {
            return Ok(Vec::from_iter((path.len() > 1).then(|| path.to_vec())));
        }
        if distance < 0.0 {
            return self.right_of(path, &tracer);
        }
        let pieces = self.right_of(&reversed_path(path), &tracer)?;
        Ok(pieces.iter().rev().map(|piece| reversed_path(piece)).collect())
    }

    fn tracer(&self, segments: impl Iterator<Item = Segment>, distance: f64) -> Result<BandTracer, Error> {
        Error::unless(distance.is_finite(), "distance", "must be finite")?;
        let reach = segments
            .fold(Bounds::NOWHERE, |all, segment| all.with(Bounds::around([segment.from, segment.middle()])));
        let tolerance = tolerance_for(reach.magnitude() + distance.abs(), self.tolerance)?;
        let distance = self.stray.shifted(distance, MARGIN * tolerance);
        Ok(BandTracer { distance: distance.abs(), tolerance, join: self.join, mitre_limit: self.mitre_limit })
    }

    fn offset_region(&self, region: &Region, distance: f64) -> Result<Region, Error> {
        let tracer = self.tracer(region.loops().flat_map(loop_segments), distance)?;
        if tracer.distance == 0.0 {
            return Ok(region.clone());
        }
        // To shrink is to grow what is outside, whose loops run the other way.
        let load = |vertices: &[Vertex], bands: &mut Vec<Band>| {
            bands.clear();
            if distance > 0.0 {
                tracer.add_bands(loop_segments(vertices), bands);
            } else {
                let segment = |at: usize| {
                    Segment::new(
                        vertices[(at + 1) % vertices.len()].point(),
                        vertices[at].point(),
                        -vertices[at].bulge,
                    )
                };
                tracer.add_bands((0..vertices.len()).rev().map(segment), bands);
            }
        };
        let (mut outline, mut bands, mut is_crowded) = (Shape::new(), Vec::new(), false);
        outline.loops.vertices.reserve(2 * region.segment_count());
        for polygon in region.polygons() {
            let mut crowded = 0;
            for vertices in polygon.loops() {
                load(vertices, &mut bands);
                crowded += tracer.trace(&bands, true, &mut outline.loops.vertices);
                outline.loops.close();
            }
            outline.close_part(if distance > 0.0 { FillRule::Positive } else { FillRule::Negative });
            is_crowded |= crowded > CROWD || has_crowded_holes(polygon, tracer.distance);
        }
        if self.is_plain || !is_crowded {
            return self.region(Operation::Union, &[&outline]);
        }
        // As parts of their own, the pieces can be united in stages.
        let mut pieces = Shape::new();
        for vertices in region.loops() {
            load(vertices, &mut bands);
            add_pieces(&tracer, &bands, None, &mut pieces);
        }
        self.region(if distance > 0.0 { Operation::Union } else { Operation::Difference }, &[region, &pieces])
    }

    fn there_and_back(&self, shape: &dyn Operand, radius: f64, mending: Operation) -> Result<Region, Error> {
        Error::unless(radius.is_finite() && radius >= 0.0, "radius", "must be finite and not negative")?;
        let (early, distance) =
            (self.for_stage(), if mending == Operation::Union { radius } else { -radius });
        let region = early.repair(&shape)?;
        let back = early.offset_region(&early.offset_region(&region, distance)?, -distance)?;
        // This gives back the region's own segments where nothing has changed.
        self.region(mending, &[&region, &back])
    }

    fn buffer(&self, paths: &Shape, distance: f64) -> Result<Region, Error> {
        paths.loops().enumerate().try_for_each(|(ring, path)| check(path, 0, ring))?;
        let (tracer, mut outline) =
            (self.tracer(paths.loops().flat_map(path_segments), distance)?, Shape::new());
        for path in paths.loops().filter(|path| distance > 0.0 && tracer.distance > 0.0 && !path.is_empty()) {
            self.add_buffer(&tracer, path, self.cap, &mut outline);
        }
        self.region(Operation::Union, &[&outline])
    }

    /// Adds parts whose union is the buffer of a path.
    fn add_buffer(&self, tracer: &BandTracer, path: &[Vertex], cap: Cap, outline: &mut Shape) {
        let (is_closed, ([x, y], radius)) = (is_closed(path), (path[0].point(), tracer.distance));
        let sides = [path, &reversed_path(path)].map(|side| tracer.bands(path_segments(side)));
        let (mut loops, mut crowded) = (vec![Vec::new(); 1 + usize::from(is_closed)], 0);
        for (side, bands) in sides.iter().enumerate() {
            let out = &mut loops[side * usize::from(is_closed)];
            crowded += tracer.trace(bands, is_closed, out);
            bands.last().filter(|_| !is_closed).into_iter().for_each(|last| tracer.cap(last, cap, out));
        }
        if sides[0].is_empty() && cap == Cap::Round {
            outline.push([circle([x, y], radius)], FillRule::Positive);
        } else if sides[0].is_empty() && cap == Cap::Square {
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
            outline.push(
                [corners.map(|[u, v]| Vertex::from([x + u * radius, y + v * radius]))],
                FillRule::Positive,
            );
        } else if self.is_plain || crowded <= CROWD {
            outline.push(loops, FillRule::Positive);
        } else {
            sides.iter().for_each(|bands| add_pieces(tracer, bands, (!is_closed).then_some(cap), outline));
        }
    }

    /// The stretches of the buffer's boundary that lie on the raw outline of the right side, and run its way.
    fn right_of(&self, path: &[Vertex], tracer: &BandTracer) -> Result<Vec<Vec<Vertex>>, Error> {
        let (bands, mut raw, mut outline) = (tracer.bands(path_segments(path)), Vec::new(), Shape::new());
        let Some(last) = bands.last() else { return Ok(Vec::new()) };
        tracer.trace(&bands, is_closed(path), &mut raw);
        raw.push(if is_closed(path) { raw[0] } else { Vertex::at(last.tips[1], 0.0) });
        let fronts = Vec::from_iter(path_segments(&raw).filter(Segment::has_length).map(Curve::new));
        let (tree, reach) =
            (BoxTree::new(fronts.iter().map(|front| front.bounds)), MARGIN * tracer.tolerance);
        // The number of the front that a segment lies on, and how far along that.
        let place = |segment: Segment| {
            let (Circle { apex, axis, .. }, mut first) = (Curve::new(segment).circle, None::<(usize, f64)>);
            tree.search(&Bounds::at(apex.into()).widened(reach), |at| {
                let front = &fronts[at];
                let is_on = front.segment().distance_to(apex.into()) <= reach
                    && front.circle.heading_at(apex).dot(axis) > 0.9;
                if is_on && first.is_none_or(|first| at < first.0) {
                    first = Some((at, front.circle.foot(apex)));
                }
            });
            first
        };
        self.add_buffer(tracer, path, Cap::Round, &mut outline);
        let mut pieces = Vec::new();
        for ring in self.region(Operation::Union, &[&outline])?.loops() {
            let mut segments = Vec::from_iter(loop_segments(ring).map(|segment| (segment, place(segment))));
            // A segment that is on no front comes first, if there is one.
            let start = (0..segments.len()).min_by_key(|&at| segments[at].1.map(|place| place.0));
            segments.rotate_left(start.unwrap_or(0));
            for run in segments.split(|(_, place)| place.is_none()).filter(|run| !run.is_empty()) {
                let vertices =
                    run.iter().map(|(segment, _)| segment.start()).chain([run[run.len() - 1].0.to.into()]);
                pieces.extend(run[0].1.map(|place| (place, Vec::from_iter(vertices))));
            }
        }
        clip_index::sort_by(&mut pieces, |(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        Ok(pieces.into_iter().map(|(_, piece)| piece).collect())
    }
}

fn is_closed(path: &[Vertex]) -> bool {
    path.first().map(|first| first.point()) == path.last().map(|last| last.point())
}

/// Adds each band, with the wedge after it, as a part of its own. An open path has a `cap` after its last.
fn add_pieces(tracer: &BandTracer, bands: &[Band], cap: Option<Cap>, pieces: &mut Shape) {
    for (at, band) in bands.iter().enumerate() {
        match (bands.get(at + 1), cap) {
            (None, Some(cap)) => tracer.trace_last_piece(band, cap, &mut pieces.loops.vertices),
            (next, _) => tracer.trace_piece(band, next.unwrap_or(&bands[0]), &mut pieces.loops.vertices),
        }
        pieces.loops.close();
        pieces.close_part(FillRule::Positive);
    }
}

/// Whether so many holes lie within the distance of each other that their outlines make a pile.
fn has_crowded_holes(polygon: &crate::Polygon, distance: f64) -> bool {
    let count = polygon.holes().len();
    let start = |hole: usize| polygon.loops.get(1 + hole)[0].place();
    let near = |sample: usize| {
        (0..count).filter(|&hole| start(hole).is_within(2.0 * distance, start(sample * count / 8))).count()
    };
    count > CROWD && (0..8).map(near).sum::<usize>() > 4 * CROWD
}
