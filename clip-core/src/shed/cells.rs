//! Divides the plane into convex cells, to find the pieces that an operation needs.
//!
//! A cell lists the pieces whose edges come near it. Any other piece covers all of it or none, which its winding
//! number at one point tells. A cell is *settled* once those fix the result there, and it then keeps one *witness*
//! for each cover that it relies on. Any other cell is divided, until all pieces that it lists are kept anyway.
//! A piece that no cell keeps is buried.
//!
//! Dividers run between the edges or just beside one, so cells follow the data at any scale and slant.

use std::ops::Range;

use super::divider::{Divider, Fragment, MOST_DIVISIONS, Walk, clip, point_on};
use super::pieces::{Piece, Pieces};
use crate::Error;
use crate::kernel::power_of_two;
use crate::kernel::shadow::{greater, lesser};
use crate::labels::Tally;
use crate::random::Random;
use crate::settings::Settings;
use crate::spatial::Bounds;

/// A divider is chosen from this many fragments, and so many choices may prove doubtful before a cell gives up.
const SAMPLE: usize = 12;
const ATTEMPTS: usize = 4;

/// A piece is kept once it has cost more than its crossings would. Costs are in fragments handled: a cell has a
/// fixed one, a crossing is worth about ten, and each edge is granted the way down to the smallest cells.
const COST_OF_CELL: f64 = 60.0;
const COST_OF_CROSSING: f64 = 10.0;
const COST_OF_DESCENT: f64 = 64.0;
/// Crossings for each edge beyond this grant no more, so that input which must be refused is refused soon.
const MOST_CROWDING: f64 = 100.0;

/// The result is where at least `needed` groups *hold*. A group holds where it covers, but the `subtracted` one
/// holds where it does not.
#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub(super) groups: usize,
    pub(super) needed: usize,
    pub(super) subtracted: Option<usize>,
    /// Whether a group that holds wherever it matters may be left out, and one fewer be needed.
    pub(super) may_leave_out: bool,
}

impl Rule {
    pub(super) const ANY: Self = Self::at_least(1, 1);

    pub(super) const fn at_least(needed: usize, groups: usize) -> Self {
        Self { groups, needed, subtracted: None, may_leave_out: false }
    }

    /// One of two groups without the other.
    pub(super) fn without(subtracted: usize) -> Self {
        Self { subtracted: Some(subtracted), ..Self::at_least(2, 2) }
    }
}

#[derive(Default)]
pub(super) struct Verdict {
    /// The rings of each buried piece.
    pub(super) buried: Vec<Range<usize>>,
    pub(super) left_out: Vec<usize>,
}

/// A piece in a cell.
#[derive(Clone, Copy)]
struct Entry {
    piece: u32,
    /// Its winding number at the cell's `probe`.
    winding: i32,
    /// Where its fragments start and end in the cell's.
    fragments: [u32; 2],
}

impl Entry {
    fn fragments(&self) -> Range<usize> {
        self.fragments[0] as usize..self.fragments[1] as usize
    }
}

#[derive(Default)]
struct Cell {
    /// A point of the cell.
    probe: [f64; 2],
    entries: Vec<Entry>,
    fragments: Vec<Fragment>,
}

/// How many groups hold all over a cell, and how many are still *open*: they may hold in part of it.
#[derive(Clone, Copy)]
struct Count {
    holding: usize,
    open: usize,
}

struct Search<'a> {
    pieces: &'a [Piece],
    rule: Rule,
    margin: f64,
    is_kept: Vec<bool>,
    /// The witnesses of groups that may be left out, which are kept only if their group is.
    is_witness: Vec<bool>,
    /// What each piece may still cost.
    allowance: Vec<f64>,
    /// The current cell is left of all these.
    dividers: Vec<Divider>,
    /// For the groups that cover the current cell, a piece that does.
    covers: Vec<u32>,
    spare: Vec<Cell>,
    random: Random,
    settings: &'a Settings,
}

/// The buried pieces, or `None` if the coordinates are too large to measure.
pub(super) fn search(
    pieces: Pieces,
    rule: Rule,
    crowding: f64,
    settings: &Settings,
) -> Result<Option<Verdict>, Error> {
    let Pieces { list, edges, magnitude, margin } = pieces;
    if magnitude + margin > power_of_two(1000) {
        return Ok(None);
    }
    let per_edge = COST_OF_DESCENT + COST_OF_CROSSING * crowding.min(MOST_CROWDING);
    let mut search = Search {
        pieces: &list,
        rule,
        margin,
        is_kept: list.iter().map(|piece| piece.is_spoiler).collect(),
        is_witness: vec![false; list.len()],
        allowance: list.iter().map(|piece| per_edge * piece.edges as f64).collect(),
        dividers: Vec::new(),
        covers: Vec::new(),
        spare: Vec::new(),
        random: Random::new(),
        settings,
    };
    let entries = (0..).zip(&list).scan(0, |end, (number, piece)| {
        let start = std::mem::replace(end, *end + piece.edges as u32);
        Some(Entry { piece: number, winding: 0, fragments: [start, *end] })
    });
    let beyond_all = [-1.7 * magnitude, -1.3 * magnitude];
    let plane = Cell { probe: beyond_all, entries: entries.collect(), fragments: edges };
    let subtracts_nothing =
        rule.subtracted.is_some_and(|group| list.iter().all(|piece| piece.group != group));
    search.visit(plane, subtracts_nothing.into())?;

    let (mut verdict, mut marks) = (Verdict::default(), search.is_kept.iter().zip(&search.is_witness));
    for group in list.chunk_by(|a, b| a.group == b.group) {
        let stays = !rule.may_leave_out || marks.clone().take(group.len()).any(|(&is_kept, _)| is_kept);
        verdict.left_out.extend((!stays).then_some(group[0].group));
        let buried =
            group.iter().zip(marks.by_ref()).filter(|&(_, (&kept, &witness))| !(kept || (witness && stays)));
        verdict.buried.extend(buried.map(|(piece, _)| piece.rings.clone()));
    }
    Ok(Some(verdict))
}

impl Search<'_> {
    fn piece(&self, entry: &Entry) -> &Piece {
        &self.pieces[entry.piece as usize]
    }

    fn is_kept(&self, piece: u32) -> bool {
        self.is_kept[piece as usize] | self.is_witness[piece as usize]
    }

    /// Keeps what the cell needs, given how many groups hold all over the one that it is part of. Returns whether
    /// the result may reach into it.
    fn visit(&mut self, mut cell: Cell, holding: usize) -> Result<bool, Error> {
        self.settings.check()?;
        let earlier = self.covers.len();
        let (count, failing) = self.review(&mut cell, holding);
        let is_reached = if count.holding + count.open < self.rule.needed {
            failing.into_iter().for_each(|piece| self.is_kept[piece as usize] = true);
            self.spare.push(cell);
            false
        } else if count.holding >= self.rule.needed {
            // Of more covers than are needed, those that are kept anyway will do.
            let mut covers = self.covers.split_off(earlier);
            covers.sort_by_key(|&piece| !self.is_kept(piece));
            self.covers.extend(&covers[..covers.len() - (count.holding - self.rule.needed)]);
            self.spare.push(cell);
            true
        } else {
            self.divide(cell, count)?
        };
        let marks = if self.rule.may_leave_out { &mut self.is_witness } else { &mut self.is_kept };
        self.covers.drain(earlier..).filter(|_| is_reached).for_each(|piece| marks[piece as usize] = true);
        Ok(is_reached)
    }

    /// Takes the groups that cover all of a cell, or none of it, off its list. Returns the count, and a piece to
    /// keep if the result's absence here rests on it.
    fn review(&mut self, cell: &mut Cell, holding: usize) -> (Count, Option<u32>) {
        let (mut count, mut failing) = (Count { holding, open: 0 }, None);
        let (mut listed, mut start) = (0, 0);
        while let Some(first) = cell.entries.get(start) {
            let group = self.piece(first).group;
            let length =
                cell.entries[start..].iter().take_while(|entry| self.piece(entry).group == group).count();
            let (own, before) = (start..start + length, listed);
            start = own.end;
            let (any, cover) = (first.piece, self.cover_among(&cell.entries[own.clone()]));
            for at in own.filter(|_| cover.is_none()) {
                let entry = cell.entries[at];
                if !entry.fragments().is_empty() || self.winds(&entry) {
                    cell.entries[listed] = entry;
                    listed += 1;
                }
            }
            match (cover, self.rule.subtracted == Some(group)) {
                _ if listed > before => count.open += 1,
                (Some(piece), false) => {
                    self.covers.push(piece);
                    count.holding += 1;
                }
                (None, true) => count.holding += 1,
                (Some(piece), true) => failing = Some(piece),
                // A group that is left out would be taken to hold, so one that fails has to stay.
                (None, false)
                    if self.rule.may_leave_out
                        && failing.is_none_or(|piece| !self.is_kept[piece as usize]) =>
                {
                    failing = Some(any);
                }
                (None, false) => {}
            }
        }
        cell.entries.truncate(listed);
        (count, failing)
    }

    /// Whether a piece counts at the cell's probe.
    fn winds(&self, entry: &Entry) -> bool {
        let piece = self.piece(entry);
        if piece.is_spoiler {
            entry.winding != 0
        } else {
            Tally::single(piece.part, entry.winding).covering() != 0
        }
    }

    /// A piece of one group that covers the whole cell, and if possible one that is kept anyway.
    fn cover_among(&self, group: &[Entry]) -> Option<u32> {
        let mut cover = None;
        for part in group.chunk_by(|a, b| self.piece(a).part == self.piece(b).part) {
            let spoils = |entry: &Entry| {
                self.piece(entry).is_spoiler && (entry.winding != 0 || !entry.fragments().is_empty())
            };
            let mut covering =
                part.iter().filter(|entry| entry.fragments().is_empty() && self.winds(entry)).peekable();
            if covering.peek().is_some() && !part.iter().any(spoils) {
                for entry in covering {
                    if self.is_kept(entry.piece) {
                        return Some(entry.piece);
                    }
                    cover = cover.or(Some(entry.piece));
                }
            }
        }
        cover
    }

    /// [`Search::visit`] for a cell that is not settled.
    fn divide(&mut self, cell: Cell, count: Count) -> Result<bool, Error> {
        let mut halves = [(); 2].map(|()| self.spare.pop().unwrap_or_default());
        let attempts = if self.is_worth_dividing(&cell) { ATTEMPTS } else { 0 };
        let divider = (0..attempts).find_map(|_| {
            let divider = self.choose_divider(&cell, count)?;
            self.split(&cell, divider, &mut halves).map(|()| divider)
        });
        let Some(divider) = divider else {
            cell.entries.iter().for_each(|entry| self.is_kept[entry.piece as usize] = true);
            self.spare.extend(halves.into_iter().chain([cell]));
            return Ok(true);
        };
        self.spare.push(cell);
        let mut is_reached = false;
        for (half, divider) in halves.into_iter().zip([divider, divider.reversed()]) {
            self.dividers.push(divider);
            is_reached |= self.visit(half, count.holding)?;
            self.dividers.pop();
        }
        Ok(is_reached)
    }

    /// Charges the cost of dividing a cell to the pieces that it might bury, and says whether any can afford it.
    fn is_worth_dividing(&mut self, cell: &Cell) -> bool {
        let undecided = cell.entries.iter().filter(|entry| !self.is_kept[entry.piece as usize]).count();
        let (cost, mut is_wanted) = ((COST_OF_CELL + cell.fragments.len() as f64) / undecided as f64, false);
        for piece in cell.entries.iter().map(|entry| entry.piece as usize) {
            self.allowance[piece] -= cost;
            self.is_kept[piece] |= self.allowance[piece] < 0.0;
            is_wanted |= !self.is_kept[piece];
        }
        is_wanted && cell.entries.len() > 1 && self.dividers.len() < MOST_DIVISIONS
    }

    /// The divider that leaves the least to do among a sample of the fragments. It passes through a point of the
    /// cell, and a half that it settles is on its left.
    fn choose_divider(&mut self, cell: &Cell, count: Count) -> Option<Divider> {
        // A fragment is picked by its piece, so that one long ring does not hide the pile around it.
        let mut sample = [(0, [[0.0; 2]; 2], [0.0; 2]); SAMPLE];
        let mut size = 0;
        for pick in 0..SAMPLE {
            let at = if cell.entries.len() <= SAMPLE {
                pick % cell.entries.len()
            } else {
                self.random.below(cell.entries.len())
            };
            let own = &cell.fragments[cell.entries[at].fragments()];
            if let Some(&fragment) = own.get(self.random.below(own.len())) {
                sample[size] = (at, fragment, point_on(fragment, 0.1 + 0.8 * self.random.share()));
                size += 1;
            }
        }
        let sample = &sample[..size];
        let spread = Bounds::around(sample.iter().map(|&(.., point)| point));
        let middle = [0, 1].map(|axis| sample.iter().map(|(.., point)| point[axis] / size as f64).sum());
        let across = Divider {
            through: middle,
            normal: if spread.size(0) > spread.size(1) { [1.0, 0.0] } else { [0.0, 1.0] },
        };

        // The crossings in a half grow with the square of its fragments.
        let work = |divider: &Divider, settles: bool| {
            let (mut left, mut right) = (0, 0);
            for (_, fragment, _) in sample {
                let [a, b] = fragment.map(|end| divider.distance(end));
                (left, right) =
                    (left + usize::from(greater(a, b) > 0.0), right + usize::from(lesser(a, b) < 0.0));
            }
            if settles { right * right } else { left * left + right * right }
        };
        let is_inside =
            |divider: &Divider| self.dividers.iter().all(|side| side.has_on_its_left(divider.through));
        let mut best = is_inside(&across).then(|| (work(&across, false), across));
        for &(at, fragment, point) in sample {
            let (entry, own) = (&cell.entries[at], Bounds::around(fragment));
            let is_long = 4.0 * (own.size(0) + own.size(1)) >= spread.size(0) + spread.size(1);
            if is_long || entry.fragments().len() == 1 {
                let (divider, settles) =
                    self.beside(cell, at, Divider { through: point, ..Divider::along(fragment) }, count);
                let work = work(&divider, settles && entry.fragments().len() == 1);
                if best.is_none_or(|best| work < best.0)
                    && divider.normal[0].is_finite()
                    && is_inside(&divider)
                {
                    best = Some((work, divider));
                }
            }
        }
        best.map(|(_, divider)| divider)
    }

    /// A divider just beside an edge of a listed piece, on the side where that piece's presence or absence would
    /// tell most, and whether it would settle that side.
    fn beside(&self, cell: &Cell, at: usize, edge: Divider, count: Count) -> (Divider, bool) {
        let piece = self.piece(&cell.entries[at]);
        let is_in_group =
            |at: usize| cell.entries.get(at).is_some_and(|other| self.piece(other).group == piece.group);
        let is_alone = !is_in_group(at.wrapping_sub(1)) && !is_in_group(at + 1);
        let holding_settles = count.holding + 1 >= self.rule.needed;
        let failing_settles = count.holding + count.open <= self.rule.needed;
        let [inside_settles, outside_settles] = match self.rule.subtracted == Some(piece.group) {
            true => [failing_settles, holding_settles && is_alone],
            false => [holding_settles, failing_settles && is_alone],
        };
        let goes_inside = inside_settles || !outside_settles;
        let Divider { through, normal } =
            if goes_inside == piece.is_counter_clockwise { edge } else { edge.reversed() };
        let gap = self.margin + 4.0 * (piece.slack + edge.slack());
        let through = [0, 1].map(|axis| through[axis] + gap * normal[axis]);
        (Divider { through, normal }, inside_settles || outside_settles)
    }

    /// Fills the halves left and right of a divider, or gives `None` if a winding number is in doubt.
    fn split(&self, cell: &Cell, divider: Divider, halves: &mut [Cell; 2]) -> Option<()> {
        for half in halves.iter_mut() {
            half.probe = divider.through;
            half.entries.clear();
            half.fragments.clear();
        }
        let ([left, right], walk) = (halves, Walk::new(cell.probe, divider.through));
        let reach = divider.slack() + self.margin;
        for entry in &cell.entries {
            let (slack, mut winding) = (self.piece(entry).slack, entry.winding);
            let starts = [left.fragments.len(), right.fragments.len()];
            for &fragment in &cell.fragments[entry.fragments()] {
                winding += walk.winding(fragment, slack)?;
                let ([a, b], reach) = (fragment.map(|end| divider.distance(end)), reach + slack);
                if lesser(a, b) > reach {
                    left.fragments.push(fragment);
                } else if greater(a, b) < -reach {
                    right.fragments.push(fragment);
                } else {
                    left.fragments.extend(clip(fragment, [a, b], -reach));
                    right.fragments.extend(clip(fragment, [-a, -b], -reach));
                }
            }
            for (half, start) in [&mut *left, &mut *right].into_iter().zip(starts) {
                half.entries.push(Entry {
                    winding,
                    fragments: [start, half.fragments.len()].map(|at| at as u32),
                    ..*entry
                });
            }
        }
        Some(())
    }
}
