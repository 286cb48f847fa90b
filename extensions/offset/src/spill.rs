//! Keeps the buffer on one side of a line from spilling over to the other.
//!
//! At a sharp inner corner, or in a narrow bend, the band of one edge reaches across another. So the line cuts its
//! buffer, and the parts that lie nowhere along its buffered side are dropped.
//!
//! ```text
//!                 o
//!                /|`.
//!               /#|.'   spill
//!              /##|
//!             /#/#|
//! ```

use clip_core::{Error, FillRule, Kernel, Operation, Point, Region};
use clip_index::{Bounds, BoxTree, Corridor, reach_for};

use crate::Side;
use crate::brush::Brush;
use crate::memory::{COPIES_AT_WORK, Extent, Size, check_rows};
use crate::order::{by_place, compare};
use crate::paths::{PathForm, Polyline, Polylines, edges_of};
use crate::resolve::in_stages;
use crate::space::Space;
use crate::vector::Vector;
use crate::weld::{bend_through, restore, rounding_reach};

impl Brush {
    /// Whether a path is a line with a corner, of which one side is buffered.
    pub(crate) fn may_spill(&self, path: &Polyline) -> bool {
        let is_line = matches!(path.kind, PathForm::Open(_) | PathForm::Closed);
        self.side != Side::Both && self.distance > 0.0 && is_line && path.points.len() > 2
    }

    /// Paints each line that may spill by itself, since only its own edges stop it, and unites them with the rest.
    pub(crate) fn paint_without_spills<W: Kernel + Clone>(
        &self,
        space: &Space<W>,
        paths: &Polylines<W::Scalar>,
    ) -> Result<Region<W::Scalar>, Error> {
        let (lines, rest): (Vec<&Polyline>, Vec<&Polyline>) =
            paths.paths.iter().partition(|path| self.may_spill(path));
        let place = |line: &Polyline| space.shadow(&paths.of(line)[0]).into();
        let lines = by_place(&lines, place, 1, &|| space.check())?;
        let parts = Vec::from_iter(lines.chunks(1).chain(rest.chunks(usize::MAX)));
        let sizes =
            Vec::from_iter(parts.iter().map(|part| Size::new(self, Extent::of(part.iter().copied()))));
        check_rows(&space.engine, &sizes, COPIES_AT_WORK, &|part, flatness| {
            let quiet = space.with_engine(space.engine.for_step(0.0, 0.0));
            Self { flatness, ..*self }.paint_pieces(&quiet, &paths.only(parts[part].iter().copied()))
        })?;
        in_stages(&space.engine, Operation::Union, &parts, 1, &|engine, part| {
            let step = |from, to| space.with_engine(engine.for_step(from, to));
            let own = paths.only(part[0].iter().copied());
            let buffer = self.paint_pieces(&step(0.0, 0.7), &own)?;
            if self.may_spill(&own.paths[0]) {
                self.without_spill(&step(0.7, 1.0), buffer, &own)
            } else {
                Ok(buffer)
            }
        })
    }

    fn without_spill<W: Kernel + Clone>(
        &self,
        space: &Space<W>,
        buffer: Region<W::Scalar>,
        line: &Polylines<W::Scalar>,
    ) -> Result<Region<W::Scalar>, Error> {
        let edges: Vec<_> = line.edges(&line.paths[0]).filter(|[start, end]| start != end).collect();
        let radius = self.distance * line.widest();
        let reach = rounding_reach(space, &line.points, radius);
        // A buffer that is no wider than rounding has no sides to tell apart.
        if radius <= 4.0 * reach || is_bounded_by(&buffer, &edges) {
            return Ok(buffer);
        }
        let engine = space.engine.for_step(0.0, 0.0);
        // A hairline between the line and the buffer's rounded boundary would tie one part to the next.
        let knife = bend_through(space, &edges, &buffer, reach)?;
        let parts = engine.cut(&buffer, knife.paths.iter().map(|edge| knife.of(edge)))?;
        let (locator, mut is_kept) = (engine.face_locator(&parts), vec![false; parts.len()]);
        for spot in self.spots_beside(space, &edges, reach)? {
            locator.polygon_at(&spot)?.into_iter().for_each(|part| is_kept[part] = true);
        }
        if !is_kept.contains(&false) {
            return Ok(buffer);
        }
        let mut kept = Polylines::default();
        for ring in parts.iter().filter(|part| is_kept[part.index()]).flat_map(|part| part.polygon().rings())
        {
            kept.push(PathForm::Closed, ring.iter().cloned());
        }
        restore(space, &engine.repair(&kept.pool(&kept.paths, FillRule::Positive))?, line, reach)
    }

    /// Points just off the buffered side: one for each stretch between crossings of the line, and one at each corner.
    fn spots_beside<W: Kernel>(
        &self,
        space: &Space<W>,
        edges: &[[&Point<W::Scalar>; 2]],
        reach: f64,
    ) -> Result<Vec<Point<W::Scalar>>, Error> {
        let shadows = |edge: &[&Point<W::Scalar>; 2]| edge.map(|end| space.shadow(end).into());
        let boxes = || edges.iter().map(|edge| Bounds::around(shadows(edge)));
        let tree = BoxTree::try_new(boxes(), &|| space.check())?;
        let window = reach_for(reach, boxes().fold(Bounds::NOWHERE, Bounds::with).magnitude());
        let way = if self.side == Side::Right { 1.0 } else { -1.0 };
        let (mut spots, mut stops) = (Vec::new(), Vec::new());
        for (at, edge @ &[start, end]) in edges.iter().enumerate() {
            space.check()?;
            let (heading, length) = space.step(start, end);
            // A spot beside a shorter stretch could be beyond the edge that ends it.
            let gap = 4.0 * reach.max(8.0 * f64::EPSILON * length.min(f64::MAX));
            stops.clear();
            stops.extend([0.0, length.min(f64::MAX)]);
            tree.search(&Corridor::new(shadows(edge), window, window), |other| {
                let [a, b] = edges[other].map(|end| space.difference(start, end));
                let [left, right] = [a, b].map(|end| heading.cross(end));
                let ends = [a, b].into_iter().filter(|end| heading.cross(*end).abs() <= reach);
                let crossing = ((left < 0.0) != (right < 0.0)).then(|| a + (b - a) * (left / (left - right)));
                let places = ends.chain(crossing).map(|point| heading.dot(point));
                stops.extend(places.filter(|place| (gap..length - gap).contains(place)));
            });
            clip_index::sort_by(&mut stops, f64::total_cmp);
            stops.dedup_by(|next, kept| *next - *kept < gap && *kept > 0.0);
            let aside = heading.right() * (way * gap / 4.0);
            for ends in stops.windows(2) {
                spots.extend(space.shift(start, heading * (ends[0] / 2.0 + ends[1] / 2.0) + aside).ok());
            }
            // Between two edges that are shorter than the reach, a wedge may be all that there is.
            let next = edges[(at + 1) % edges.len()];
            let onward = space.step(next[0], next[1]).0;
            if next[0] == end && way * heading.cross(onward) >= 0.0 {
                let outward: Vector = (heading + onward).right() * way + (heading - onward);
                spots.extend(space.shift(end, outward.polar().0 * reach).ok());
            }
        }
        Ok(spots)
    }
}

/// Whether each of the edges is one of the region's, so that nothing reaches across it.
fn is_bounded_by<S: PartialOrd>(region: &Region<S>, edges: &[[&Point<S>; 2]]) -> bool {
    fn ascending<S: PartialOrd>([a, b]: [&Point<S>; 2]) -> [&Point<S>; 2] {
        if a < b { [a, b] } else { [b, a] }
    }
    let mut own: Vec<_> = edges_of(region).map(ascending).collect();
    clip_index::sort_by(&mut own, compare);
    edges.iter().all(|&edge| own.binary_search_by(|other| compare(other, &ascending(edge))).is_ok())
}
