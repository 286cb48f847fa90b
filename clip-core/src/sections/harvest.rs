//! Takes the finished faces out of a slab while it is being swept, so that their corners make room for new ones.
//!
//! A face is finished once the sweep line has no section of it. Faces are written in the order of their lowest points,
//! so one is *ripe* if it and all that began before it are finished. Those that enter the slab from below are never
//! ripe, and hold up no others, since they have their place in a lower slab.
//!
//! ```text
//!   ------+---+-------------   the sweep line
//!         | 3 |    +---+
//!         |   |    | 4 |       1 and 2 are ripe
//!   +---+ +---+    +---+       4 is finished, but waits for 3
//!   | 1 |      +---+
//!   +---+      | 2 |
//!              +---+
//! ```

use std::ops::Range;

use clip_index::UnionFind;

use super::corners::{Corner, Site};
use super::{Ends, Membership, Rounded, SlabSections, Start};
use crate::base::index::{CornerId, Id, SectionId, Table};

/// The new numbers of what a harvest has left. A section that is gone has `NONE`.
#[derive(Debug, Default)]
pub(crate) struct Renumbering {
    sections: Table<SectionId, SectionId>,
    corners: Table<CornerId, CornerId>,
    /// The old numbers of the crossings that are left.
    crossings: Vec<usize>,
}

impl Renumbering {
    fn corner(&self, old: CornerId) -> CornerId {
        self.corners.get(old.index()).copied().unwrap_or(CornerId::NONE)
    }

    /// Restates what an interval knows of its section, and of the corners of its wall.
    pub(crate) fn restate(&self, side: &mut Membership, ends: &mut Ends) {
        side.section = if side.class.is_face() { self.sections[side.section] } else { SectionId::NONE };
        *ends = Ends { left: self.corner(ends.left), right: self.corner(ends.right) };
    }

    /// Drops the crossings that no corner has any more.
    pub(crate) fn thin_out<S>(&self, rounded: &mut Rounded<S>) {
        let count = self.crossings.len();
        rounded.had_moved = rounded.has_moved();
        rounded.dropped += rounded.points.len() - count;
        for (new, &old) in self.crossings.iter().enumerate() {
            rounded.points.swap(new, old);
            rounded.origins[new] = rounded.origins[old];
        }
        rounded.points.truncate(count);
        rounded.origins.truncate(count);
    }
}

impl SlabSections {
    /// The sections among which the ripe faces have their earliest, if they are enough to repay a harvest.
    pub(crate) fn ripe(&mut self, on_the_line: &mut dyn Iterator<Item = Membership>) -> Option<Range<usize>> {
        let entering = self.entering.iter().filter(|wall| wall.side.class.is_face());
        let entered = entering.map(|wall| wall.side.section.index() + 1).max().unwrap_or(0);
        let faces =
            on_the_line.filter(|side| side.class.is_face()).map(|side| self.joined.root(side.section));
        let oldest = faces.map(Id::index).filter(|&face| face >= entered).min();
        Some(entered..oldest.unwrap_or(self.classes.len())).filter(|ripe| 4 * ripe.len() > self.classes.len())
    }

    /// Forgets the `ripe` faces, which have been traced into so many `points`, and closes the gaps. The sections of each
    /// other face become one. Crossings are numbered from `first_crossing`.
    pub(crate) fn drop_ripe(
        &mut self,
        (ripe, points): (Range<usize>, usize),
        first_crossing: usize,
        new: &mut Renumbering,
    ) {
        let mut faces = 0;
        self.joined.name_sets(&mut new.sections, |earliest| {
            if ripe.contains(&earliest.index()) {
                return SectionId::NONE;
            }
            self.classes[SectionId::new(faces)] = self.classes[earliest];
            faces += 1;
            SectionId::new(faces - 1)
        });
        self.classes.truncate(faces);
        self.joined = UnionFind::new(faces);

        new.corners.resize(self.corners.len(), CornerId::NONE);
        new.crossings.clear();
        // A portal has no section.
        let section_of = |corner: &Corner| new.sections.get(corner.section.index()).copied();
        let (mut kept, mut old) = (0, 0);
        while let Some(skipped) =
            self.corners.split_at(old).1.iter().position(|own| section_of(own) != Some(SectionId::NONE))
        {
            old += skipped;
            self.corners.swap(kept, old);
            let corner = &mut self.corners[CornerId::new(kept)];
            corner.section = section_of(corner).unwrap_or(SectionId::NONE);
            if let Some(crossing) =
                corner.site.vertex().and_then(|own| own.index().checked_sub(first_crossing))
            {
                // The corners at one crossing follow each other.
                new.crossings.extend(Some(crossing).filter(|own| new.crossings.last() != Some(own)));
                corner.site = Site::at(Id::new(first_crossing + new.crossings.len() - 1));
            }
            new.corners[CornerId::new(old)] = CornerId::new(kept);
            (kept, old) = (kept + 1, old + 1);
        }
        self.copies = (self.copies + self.corners.len() - kept).saturating_sub(points);
        self.corners.truncate(kept);

        for corner in self.corners.iter_mut() {
            let next = corner.take_next().map_or(CornerId::NONE, |next| new.corners[next]);
            corner.set_next(next);
        }
        self.starts.retain(|start| new.sections[start.section] != SectionId::NONE);
        for start in self.starts.iter_mut() {
            *start = Start { corner: new.corners[start.corner], section: new.sections[start.section] };
        }
        self.entering.iter_mut().for_each(|wall| new.restate(&mut wall.side, &mut wall.ends));
    }
}
