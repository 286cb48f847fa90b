//! Every non-crossing cycle of the edge-segment graph, within a budget.

use crate::Error;
use crate::common::Graph;

/// The steps that may still be taken.
pub(super) struct Budget {
    whole: u64,
    left: u64,
}

impl Budget {
    pub(super) fn new(steps: u64) -> Self {
        Self { whole: steps, left: steps }
    }

    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.left = self.left.checked_sub(steps as u64).ok_or(Error::OverBudget { budget: self.whole })?;
        Ok(())
    }
}

/// A link or a chain, and whether it is taken forwards: upwards, or from its first end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step(usize);

impl Step {
    fn new(number: usize, is_forward: bool) -> Self {
        Self(2 * number + usize::from(is_forward))
    }

    pub(super) fn number(self) -> usize {
        self.0 / 2
    }

    /// 1 forwards, −1 backwards.
    pub(super) fn sign(self) -> i64 {
        if self.0 % 2 == 1 { 1 } else { -1 }
    }
}

/// Segments that follow one another with no junction between. A cycle takes all of them or none.
pub(super) struct LinkChain {
    ends: [usize; 2],
    pub(super) links: Vec<Step>,
}

pub(super) fn chains<S: PartialOrd>(graph: &Graph<'_, S>) -> Vec<LinkChain> {
    let (junctions, others): (Vec<_>, Vec<_>) =
        (0..graph.points.len()).partition(|&vertex| graph.links_at[vertex].len() != 2);
    let mut is_taken = vec![false; graph.links.len()];
    let mut chains = Vec::new();
    for start in junctions.into_iter().chain(others) {
        for &first in &graph.links_at[start] {
            let (mut links, mut vertex, mut link) = (Vec::new(), start, first);
            while !std::mem::replace(&mut is_taken[link], true) {
                links.push(Step::new(link, graph.links[link][0] == vertex));
                vertex = graph.across(link, vertex);
                if let [a, b] = graph.links_at[vertex][..] {
                    link = if a == link { b } else { a };
                }
            }
            if !links.is_empty() {
                chains.push(LinkChain { ends: [start, vertex], links });
            }
        }
    }
    chains
}

/// Shows `visit` each cycle that passes no vertex twice, once. One that does is several of these.
///
/// The paper does not say how to find them. For each chain, we look for the ways back from its end over
/// later chains, with Johnson's blocking: a vertex that led nowhere stays closed until a way out opens.
pub(super) fn for_each_cycle(
    vertices: usize,
    chains: &[LinkChain],
    budget: &mut Budget,
    mut visit: impl FnMut(&[Step], &mut Budget) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut search =
        CycleSearch { ways: vec![Vec::new(); vertices], states: vec![SearchState::Open; vertices] };
    for (number, &LinkChain { ends: [start, end], .. }) in chains.iter().enumerate().rev() {
        let first = Step::new(number, true);
        if start == end {
            visit(&[first], budget)?;
            continue;
        }
        if !search.ways[start].is_empty() {
            search.ways_back(first, [end, start], budget, &mut visit)?;
        }
        search.ways[start].push((first, end));
        search.ways[end].push((Step::new(number, false), start));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum SearchState {
    Open,
    OnPath,
    Blocked,
}

struct CycleSearch {
    /// The chains that leave each vertex, and where they lead.
    ways: Vec<Vec<(Step, usize)>>,
    /// All open between searches.
    states: Vec<SearchState>,
}

impl CycleSearch {
    fn ways_back(
        &mut self,
        first: Step,
        [from, goal]: [usize; 2],
        budget: &mut Budget,
        visit: &mut impl FnMut(&[Step], &mut Budget) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mut path, mut found) = (vec![first], 0u64);
        // For each vertex of the path: the ways tried so far, and the cycles found before it was entered.
        let mut stack = vec![(from, 0, found)];
        self.states[from] = SearchState::OnPath;
        while let Some((vertex, tried, found_before)) = stack.last_mut() {
            budget.spend(1)?;
            let Some(&(step, next)) = self.ways[*vertex].get(*tried) else {
                self.states[*vertex] = SearchState::Blocked;
                if found > *found_before || *vertex == from {
                    self.unblock(*vertex, budget)?;
                }
                stack.pop();
                path.pop();
                continue;
            };
            *tried += 1;
            if next == goal {
                found += 1;
                path.push(step);
                visit(&path, budget)?;
                path.pop();
            } else if self.states[next] == SearchState::Open {
                self.states[next] = SearchState::OnPath;
                path.push(step);
                stack.push((next, 0, found));
            }
        }
        Ok(())
    }

    /// Opens a vertex, and the blocked vertices that can leave through it.
    fn unblock(&mut self, vertex: usize, budget: &mut Budget) -> Result<(), Error> {
        let mut pending = vec![vertex];
        while let Some(vertex) = pending.pop() {
            if self.states[vertex] == SearchState::Blocked {
                self.states[vertex] = SearchState::Open;
                budget.spend(self.ways[vertex].len())?;
                pending.extend(self.ways[vertex].iter().map(|&(_, next)| next));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(
        vertices: usize,
        links: impl IntoIterator<Item = [usize; 2]>,
        steps: u64,
    ) -> Result<usize, Error> {
        let chains: Vec<_> = links.into_iter().map(|ends| LinkChain { ends, links: Vec::new() }).collect();
        let mut cycles = 0;
        for_each_cycle(vertices, &chains, &mut Budget::new(steps), |_, _| {
            cycles += 1;
            Ok(())
        })?;
        Ok(cycles)
    }

    #[test]
    fn a_grid_of_nine_squares_has_213_cycles() {
        let across = (0..16).filter(|vertex| vertex % 4 < 3).map(|vertex| [vertex, vertex + 1]);
        let up = (0..12).map(|vertex| [vertex, vertex + 4]);
        assert_eq!(count(16, across.chain(up), 1_000_000), Ok(213));
    }

    #[test]
    fn dead_ends_are_not_tried_again() {
        // A row of 60 loops has 60 cycles, but 2⁶⁰ paths.
        assert_eq!(count(61, (0..120).map(|at| [at / 2, at / 2 + 1]), 100_000), Ok(60));
    }
}
