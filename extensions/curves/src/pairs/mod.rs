//! Finds the pairs of curves that may meet, at a cost that follows their number.
//!
//! The plane is divided by lines into *cells*, until each holds few enough curves to compare. The lines follow
//! the curves' own directions, and a curve that crosses one is clipped to each side, so clusters, outliers and
//! long diagonals cost nothing more. Curves that are nested, as ripples are, have no line between them: they
//! are told apart by their distances from a common centre if they have one, or else halved until lines fit.
//!
//! Two curves that are never visited as a pair are therefore covered by spans whose sleeves or annuli are
//! apart.

mod annuli;
mod divider;
mod overlaps;

use crate::Error;
use crate::sleeve::{HalfPlane, Sleeve};
use crate::span::Span;
use crate::watch::Watch;
use divider::Bisector;
use overlaps::SortedExtents;

/// A cell with no more pieces than this is not divided.
const FEW: usize = 48;

/// A divider that leaves more than this share of a cell's pairs is poor, perhaps because the sleeves are wide.
const POOR: f64 = 0.65;

/// Dividing ends before it makes a cell this many times as dear as comparing all its pairs.
const MOST_WASTE: f64 = 1.9;

/// What each division counts as wasting besides, so that those that gain nothing come to an end.
const OVERHEAD: f64 = 1.02;

/// How many pairs of pieces are tested for being nested. The majority decides.
const PROBES: usize = 3;

/// How many pieces are dealt to the sides of a divider between looks at the watch.
const BATCH: usize = 4096;

/// What lies within one cell of a span of one curve.
#[derive(Clone, Copy)]
pub(crate) struct Clipping {
    pub(crate) sleeve: Sleeve,
    pub(crate) curve: u32,
    /// Which span of the curve it is, as the [`Visited`] numbers them. `None` is the whole.
    pub(crate) span: Option<u32>,
    /// A pair is wanted only if one of the two is fresh.
    pub(crate) is_fresh: bool,
}

impl Clipping {
    /// What is left of a piece that reaches into the half-plane.
    fn clipped(mut self, side: HalfPlane) -> Self {
        self.sleeve.clip(side);
        self
    }
}

/// The curves that are searched, and what is to be done with their pairs.
pub(crate) trait Visited {
    /// Takes two curves that may meet, the lower first. A pair can come more than once.
    fn visit(&mut self, a: u32, b: u32) -> Result<(), Error>;

    /// Is told what share of the search is over.
    fn report(&self, _share: f64) {}

    /// A piece's span, and how far around it other curves count as meeting it. `None` if it is no curve.
    fn span(&self, _piece: &Clipping) -> Option<(&Span, f64)> {
        None
    }

    /// The two halves of a piece's span, unless that is flat.
    fn halves(&mut self, _piece: &Clipping) -> Result<Option<[Clipping; 2]>, Error> {
        Ok(None)
    }

    /// Is told that a curve's chords must stay within `sag` of it.
    fn limit_sag(&mut self, _curve: u32, _sag: f64) {}
}

/// Visits the pairs in an order that depends on the pieces alone.
pub(crate) fn for_each_pair(
    pieces: Vec<Clipping>,
    subject: &mut impl Visited,
    watch: &Watch,
) -> Result<(), Error> {
    let (sides, overlaps, pairs) = Default::default();
    PairSearch { subject, watch, sides, done: 0.0, overlaps, pairs }.search(pieces, 1.0, 1.0)
}

struct PairSearch<'a, S> {
    subject: &'a mut S,
    watch: &'a Watch,
    /// The half-planes that make the cell at hand.
    sides: Vec<HalfPlane>,
    done: f64,
    overlaps: SortedExtents,
    /// The overlapping pairs of a small cell or of a sample, by position.
    pairs: Vec<[usize; 2]>,
}

impl<S: Visited> PairSearch<'_, S> {
    /// Searches a cell that is a `share` of the whole, and that division has made `waste` times as dear.
    fn search(&mut self, mut cell: Vec<Clipping>, share: f64, waste: f64) -> Result<(), Error> {
        while cell.iter().any(|piece| piece.is_fresh) {
            let nested = if cell.len() <= FEW {
                let Some(nested) = self.nested_piece(&cell, cell.len() / 3)? else {
                    self.visit_pairs(&cell)?;
                    break;
                };
                nested
            } else {
                let sample = divider::sample(&cell);
                let Bisector { side, pairs_left } = Bisector::choose(&sample);
                let most = sample.len().pow(2) / 16;
                match if pairs_left > POOR { self.nested_piece(&sample, most)? } else { None } {
                    Some(nested) => nested,
                    None if waste * pairs_left.max(1.0) <= MOST_WASTE => {
                        return self.divide(cell, side, share, waste);
                    }
                    None => {
                        self.overlaps.sort(&cell);
                        self.visit_sorted(&cell)?;
                        break;
                    }
                }
            };
            if let Some(sags) = annuli::sort(&cell, &nested, self.subject, &mut self.overlaps) {
                cell.iter().zip(sags).for_each(|(piece, sag)| self.subject.limit_sag(piece.curve, sag));
                self.visit_sorted(&cell)?;
                break;
            }
            cell = self.halve(&cell, nested.sleeve.half_width / 2.0)?;
        }
        self.done += share;
        self.subject.report(self.done);
        Ok(())
    }

    fn divide(
        &mut self,
        mut cell: Vec<Clipping>,
        side: HalfPlane,
        share: f64,
        waste: f64,
    ) -> Result<(), Error> {
        let (count, mut beyond, mut kept) = (cell.len() as f64, Vec::with_capacity(cell.len() * 3 / 4), 0);
        for start in (0..cell.len()).step_by(BATCH) {
            let end = cell.len().min(start + BATCH);
            self.watch.spend(end - start)?;
            for at in start..end {
                let [low, high] = cell[at].sleeve.extent(side.normal);
                if high >= side.offset {
                    beyond.push(if low < side.offset { cell[at].clipped(side.opposite()) } else { cell[at] });
                }
                if low <= side.offset {
                    cell[kept] = if high > side.offset { cell[at].clipped(side) } else { cell[at] };
                    kept += 1;
                }
            }
        }
        cell.truncate(kept);
        let [near, far] = [cell.len(), beyond.len()].map(|len| len as f64 / count);
        let waste = (waste * (near * near + far * far) * OVERHEAD).max(1.0);
        for (cell, side, size) in [(cell, side, near), (beyond, side.opposite(), far)] {
            self.sides.push(side);
            self.search(cell, share * size / (near + far), waste)?;
            self.sides.pop();
        }
        Ok(())
    }

    /// Finds the pairs that overlap. If more than `most` of them are nested, gives a piece that is too wide.
    fn nested_piece(&mut self, pieces: &[Clipping], most: usize) -> Result<Option<Clipping>, Error> {
        self.pairs.clear();
        self.overlaps.sort(pieces);
        let tried: usize =
            (0..pieces.len()).map(|rank| self.overlaps.find(pieces, rank, &mut self.pairs)).sum();
        self.watch.spend(pieces.len() + tried)?;
        let beside = || {
            let pairs = self.pairs.iter().map(|&[a, b]| (&pieces[a], &pieces[b]));
            pairs.filter(|(a, b)| a.sleeve.runs_beside(&b.sleeve))
        };
        let count = beside().count();
        if count <= most.max(2 * PROBES) {
            return Ok(None);
        }
        let mut nested = beside().step_by(count / PROBES).take(PROBES).filter_map(|(a, b)| {
            let (wide, narrow) = if a.sleeve.half_width >= b.sleeve.half_width { (a, b) } else { (b, a) };
            are_nested(self.subject.span(wide)?, self.subject.span(narrow)?).then_some(*wide)
        });
        Ok(nested.nth(PROBES / 2))
    }

    /// The cell with its pieces of this half width or more replaced by their halves.
    fn halve(&mut self, cell: &[Clipping], width: f64) -> Result<Vec<Clipping>, Error> {
        let mut halved = Vec::with_capacity(2 * cell.len());
        for piece in cell {
            self.watch.spend(1)?;
            let halves = if piece.sleeve.half_width >= width { self.subject.halves(piece)? } else { None };
            let Some(halves) = halves else {
                halved.push(*piece);
                continue;
            };
            for mut half in halves {
                if self.sides.iter().rev().all(|&side| half.sleeve.clip(side)) {
                    halved.push(half);
                }
            }
        }
        Ok(halved)
    }

    /// Visits the pairs of a cell that has been sorted, a few at a time, since they may be very many.
    fn visit_sorted(&mut self, cell: &[Clipping]) -> Result<(), Error> {
        for rank in 0..cell.len() {
            self.pairs.clear();
            self.watch.spend(1 + self.overlaps.find(cell, rank, &mut self.pairs))?;
            self.visit_pairs(cell)?;
        }
        Ok(())
    }

    fn visit_pairs(&mut self, cell: &[Clipping]) -> Result<(), Error> {
        for (a, b) in self.pairs.iter().map(|&[a, b]| (&cell[a], &cell[b])) {
            if a.is_fresh || b.is_fresh {
                self.subject.visit(a.curve.min(b.curve), a.curve.max(b.curve))?;
            }
        }
        Ok(())
    }
}

/// Whether two spans that run side by side are out of reach of each other, so that only the bend of the wider
/// makes their sleeves overlap. Each comes with its reach.
fn are_nested((wide, reach): (&Span, f64), (narrow, other_reach): (&Span, f64)) -> bool {
    let is_off = |from: &Span, to: &Span| to.foot(from.polynomial().at(0.5), reach + other_reach).is_none();
    !wide.is_flat(reach) && is_off(narrow, wide) && is_off(wide, narrow)
}
