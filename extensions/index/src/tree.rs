//! A tree of boxes. Each node halves its boxes along the axis on which their centres spread most.
//!
//! It is the quickest for points and for what is compact. For what may be long and slanted, there is `slant_tree`.

use crate::{Bounds, Query};

/// The most boxes in a node that is not halved.
const LEAF: usize = 8;

/// An index of boxes, to which none can be added.
pub struct BoxTree {
    /// Each box and its index as given.
    items: Vec<(Bounds, u32)>,
    /// The node `n` has the children `2n + 1` and `2n + 2`, which halve its items.
    bounds: Vec<Bounds>,
}

impl BoxTree {
    /// Indexes the boxes, which are numbered from zero.
    pub fn new(boxes: impl Iterator<Item = Bounds>) -> Self {
        Self::of(boxes.zip(0..).collect(), &mut || true)
    }

    /// [`BoxTree::new`], which calls `check` now and then.
    ///
    /// # Errors
    /// The first that `check` gives.
    pub fn try_new<E>(
        boxes: impl Iterator<Item = Bounds>,
        check: &dyn Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let mut checked = Ok(());
        let tree = Self::of(boxes.zip(0..).collect(), &mut || {
            if checked.is_ok() {
                checked = check();
            }
            checked.is_ok()
        });
        checked.map(|()| tree)
    }

    /// The tree is unfinished if `goes_on` ever says no. This is not generic, so that a program has one copy of it.
    fn of(mut items: Vec<(Bounds, u32)>, goes_on: &mut dyn FnMut() -> bool) -> Self {
        let mut bounds = vec![Bounds::NOWHERE; 2 * items.len().div_ceil(LEAF).next_power_of_two()];
        build(&mut items, &mut bounds, 0, goes_on);
        Self { items, bounds }
    }

    /// Calls `visit` with the index of each box that the query does not miss.
    #[inline]
    pub fn search(&self, query: &impl Query, mut visit: impl FnMut(usize)) {
        self.any(query, |index| {
            visit(index);
            false
        });
    }

    /// As [`BoxTree::search`], but stops at the first box for which `test` holds.
    #[inline]
    pub fn any(&self, query: &impl Query, mut test: impl FnMut(usize) -> bool) -> bool {
        !query.misses(self.bounds[0]) && self.any_below(0, &self.items, query, &mut test)
    }

    /// Takes out the boxes at a place whose index `is_gone`, and perhaps other such boxes near it.
    pub fn remove(&mut self, place: Bounds, is_gone: &dyn Fn(usize) -> bool) {
        remove(&mut self.items, &mut self.bounds, 0, place, is_gone);
    }

    fn any_below(
        &self,
        mut node: usize,
        mut items: &[(Bounds, u32)],
        query: &impl Query,
        test: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        while items.len() > LEAF {
            let (low, high) = items.split_at(items.len() / 2);
            let (meets_low, meets_high) =
                (!query.misses(self.bounds[2 * node + 1]), !query.misses(self.bounds[2 * node + 2]));
            // Mostly just one child is met, and which one is hard to predict.
            if meets_low == meets_high && (!meets_low || self.any_below(2 * node + 1, low, query, test)) {
                return meets_low;
            }
            (node, items) =
                std::hint::select_unpredictable(meets_high, (2 * node + 2, high), (2 * node + 1, low));
        }
        items.iter().any(|&(bounds, index)| !query.misses(bounds) && test(index as usize))
    }
}

fn remove(
    items: &mut [(Bounds, u32)],
    bounds: &mut [Bounds],
    node: usize,
    place: Bounds,
    is_gone: &dyn Fn(usize) -> bool,
) {
    if place.misses(bounds[node]) {
        return;
    }
    bounds[node] = if items.len() > LEAF {
        let (low, high) = items.split_at_mut(items.len() / 2);
        remove(low, bounds, 2 * node + 1, place, is_gone);
        remove(high, bounds, 2 * node + 2, place, is_gone);
        bounds[2 * node + 1].with(bounds[2 * node + 2])
    } else {
        items.iter_mut().filter(|item| is_gone(item.1 as usize)).for_each(|item| item.0 = Bounds::NOWHERE);
        items.iter().fold(Bounds::NOWHERE, |all, item| all.with(item.0))
    };
}

fn build(items: &mut [(Bounds, u32)], bounds: &mut [Bounds], node: usize, goes_on: &mut dyn FnMut() -> bool) {
    bounds[node] = items.iter().fold(Bounds::NOWHERE, |all, item| all.with(item.0));
    if items.len() > LEAF && goes_on() {
        let centre =
            |(bounds, _): &(Bounds, u32), axis: usize| bounds.low[axis] / 2.0 + bounds.high[axis] / 2.0;
        let centres = Bounds::around(items.iter().map(|item| [centre(item, 0), centre(item, 1)]));
        let (axis, middle) = (usize::from(centres.size(1) > centres.size(0)), items.len() / 2);
        items.select_nth_unstable_by(middle, |a, b| centre(a, axis).total_cmp(&centre(b, axis)));
        let (low, high) = items.split_at_mut(middle);
        build(low, bounds, 2 * node + 1, goes_on);
        build(high, bounds, 2 * node + 2, goes_on);
    }
}

#[cfg(test)]
mod tests {
    use super::{Bounds, BoxTree};

    #[test]
    fn search_finds_the_boxes_that_meet_a_window_at_every_size() {
        let square = |at: usize| Bounds::at([(at * 7 % 23) as f64, (at * 5 % 19) as f64]).widened(1.0);
        for count in 0..200 {
            let (window, mut found) = (square(count).widened(2.0), Vec::new());
            BoxTree::new((0..count).map(square)).search(&window, |index| found.push(index));
            found.sort_unstable();
            assert_eq!(found, Vec::from_iter((0..count).filter(|&at| !square(at).misses(window))));
        }
    }

    #[test]
    fn removed_boxes_are_not_found_and_the_others_are() {
        let point = |at: usize| Bounds::at([(at * 7 % 23) as f64, (at * 5 % 19) as f64]);
        let (mut tree, mut found) = (BoxTree::new((0..300).map(point)), Vec::new());
        (0..300).filter(|at| at % 9 > 0).for_each(|at| tree.remove(point(at), &|index| index == at));
        tree.search(&point(0).widened(30.0), |index| found.push(index));
        found.sort_unstable();
        assert_eq!(found, Vec::from_iter((0..300).step_by(9)));
    }
}
