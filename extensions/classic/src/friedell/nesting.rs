//! *Surround* between constructed contours, and the removal of the redundant ones.
//!
//! The paper's appendix on *Surround* is not part of the text we have. Constructed contours meet only at
//! vertices of the graph, so one surrounds another if it holds each of its chains, and a ray from beside
//! each chain settles that for all contours.
//!
//! The paper takes the contours that remain to form a tree. They need not: a hole of one polygon can
//! overlap a hole of the other, or run along the outer contour. So we let the smallest contour around a
//! point give its sign, which is the same where there is a tree, and return where that sign changes.

use clip_core::Kernel;

use super::cycles::{Budget, LinkChain, Step};
use crate::Error;
use crate::common::{Graph, Index, odd_ones, sums};

/// A correct contour.
pub(super) struct Contour {
    pub(super) steps: Box<[Step]>,
    pub(super) is_plus: bool,
}

pub(super) struct Nesting {
    /// For each chain, the chains whose rays cross it an odd number of times. A chain's ray starts on the
    /// right of its first link.
    rays_through: Vec<Vec<usize>>,
    /// For each chain, how often it winds past the two sides of all first links. Summed around a contour
    /// this counts the sides within, an exact stand-in for area.
    weights: Vec<i64>,
    /// For each chain, the contours kept so far that it is inside or on, largest first.
    held_by: Vec<Vec<usize>>,
    /// Whether the smallest of those contours around the right and the left of each chain is a +.
    sides: Vec<[bool; 2]>,
    /// The signs of the contours kept.
    signs: Vec<bool>,
}

impl Nesting {
    pub(super) fn new<K: Kernel>(
        kernel: &K,
        graph: &Graph<'_, K::Scalar>,
        chains: &[LinkChain],
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut chain_of = vec![(0, 0); graph.links.len()];
        for (number, chain) in chains.iter().enumerate() {
            chain.links.iter().for_each(|link| chain_of[link.number()] = (number, link.sign()));
        }
        let index = Index::new(kernel, graph.segments());
        let lists = vec![Vec::new(); chains.len()];
        let mut nesting = Self {
            rays_through: lists.clone(),
            weights: chains.iter().map(|chain| chain.links[0].sign()).collect(),
            held_by: lists,
            sides: vec![[false; 2]; chains.len()],
            signs: Vec::new(),
        };
        for (number, chain) in chains.iter().enumerate() {
            let crossed = index.right_of(graph.segment(chain.links[0].number()));
            for (other, winding) in sums(crossed.into_iter().map(|link| chain_of[link]).collect()) {
                budget.spend(1)?;
                nesting.weights[other] += 2 * winding;
                if winding % 2 != 0 {
                    nesting.rays_through[other].push(number);
                }
            }
        }
        Ok(nesting)
    }

    /// Whether each chain has the result on one side only.
    pub(super) fn boundary(
        mut self,
        mut contours: Vec<Contour>,
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Error> {
        contours.sort_by_cached_key(|contour| {
            -contour.steps.iter().map(|step| step.sign() * self.weights[step.number()]).sum::<i64>().abs()
        });
        for contour in &contours {
            let is_redundant = self.sign_around(contour, budget)? == contour.is_plus;
            if !is_redundant {
                self.keep(contour, budget)?;
            }
        }
        Ok(self.sides.iter().map(|[right, left]| right != left).collect())
    }

    /// The sign of the smallest contour kept that surrounds this one. Beyond them all it is −.
    fn sign_around(&self, contour: &Contour, budget: &mut Budget) -> Result<bool, Error> {
        let lists = contour.steps.iter().map(|step| &self.held_by[step.number()][..]);
        Ok(super::last_in_all(lists, budget)?.is_some_and(|smallest| self.signs[smallest]))
    }

    fn keep(&mut self, contour: &Contour, budget: &mut Budget) -> Result<(), Error> {
        let on: Vec<_> = contour.steps.iter().map(|step| step.number()).collect();
        let rays: Vec<_> = on.iter().flat_map(|&chain| &self.rays_through[chain]).copied().collect();
        budget.spend(rays.len() + on.len())?;
        let right = odd_ones(rays);
        let left = odd_ones([&right[..], &on].concat());
        let number = self.signs.len();
        self.signs.push(contour.is_plus);
        for (side, chains) in [right, left].into_iter().enumerate() {
            for chain in chains {
                self.sides[chain][side] = contour.is_plus;
                if self.held_by[chain].last() != Some(&number) {
                    self.held_by[chain].push(number);
                }
            }
        }
        Ok(())
    }
}
