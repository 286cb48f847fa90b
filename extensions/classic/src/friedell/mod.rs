//! Mark Friedell and Sandeep Kochhar, "Toward Reliable Polygon Set Operations".
//!
//! Take a superset of the segments of each polygon that lie within the other, and join them into
//! contours in every possible way. Drop the contours that the two polygons do not both surround, give
//! the others a sign, and drop those that repeat the sign around them. No turn is ever chosen.
//!
//! The paper connects segments whose ends are within 2ε + μ, since it finds each crossing twice. Ours is
//! built once for both edges, so ends that belong together are equal. Segments that the polygons share
//! count once, or each would double the number of cycles.

mod cycles;
mod nesting;
mod subject;

use clip_core::{Kernel, Operation, Shape};

use crate::common::{ClipJob, EndPoints, Graph, RingEdge, SplitOperand, split_each_other};
use crate::{Algorithm, Error};
use cycles::{Budget, LinkChain, chains, for_each_cycle};
use nesting::{Contour, Nesting};
use subject::{InsideTest, SubjectPolygon};

/// For each subject polygon, the contours that something lies inside or close to, ascending.
type Holders = [Vec<usize>; 2];

pub(crate) fn clip<K: Kernel>(
    job: &ClipJob<'_, K>,
    operation: Operation,
    shapes: [&Shape<K::Scalar>; 2],
) -> Result<Vec<EndPoints<K::Scalar>>, Error> {
    let is_difference = operation == Operation::Difference;
    if !is_difference && operation != Operation::Intersection {
        return Err(Error::OperationOutOfScope { algorithm: Algorithm::Friedell, operation });
    }
    let [a, b] = SplitOperand::pair(job, shapes)?;
    let subjects = [SubjectPolygon::new(job, 0, &a, false)?, SubjectPolygon::new(job, 1, &b, is_difference)?];
    let pieces = split_each_other(job, [&subjects[0].edges, &subjects[1].edges])?;

    // Sections 2.1 and 2.3: the segments that are inside or close to the outer contours.
    let inside = [InsideTest::new(job, &subjects, 0)?, InsideTest::new(job, &subjects, 1)?];
    let (mut segments, mut holders) = (Vec::new(), Vec::new());
    let all = Graph::new(pieces.iter().map(RingEdge::segment));
    for (segment, edges) in all.segments().zip(&all.edges_of) {
        let contours = |source: usize| {
            let own = edges.iter().map(|&edge| pieces[edge].place).filter(|place| place.source == source);
            inside[source].contours_holding(segment, own.map(|place| place.ring))
        };
        let holding = [contours(0)?, contours(1)?];
        if subjects.iter().zip(&holding).all(|(subject, all)| subject.sign(all.last().copied()).is_some()) {
            segments.push(segment);
            holders.push(holding);
        }
    }

    let graph = Graph::new(segments);
    let chains = chains(&graph);
    let holders: Vec<_> = chains.iter().map(|chain| holders_of(chain, &graph, &holders)).collect();
    let budget = &mut Budget::new(job.clipper.budget);
    let mut contours = Vec::new();
    for_each_cycle(graph.points.len(), &chains, budget, |steps, budget| {
        // Section 2.4: correct if both polygons surround it, and + if both of the smallest contours that
        // do so are +. A contour surrounds a cycle if it holds all of its segments.
        budget.spend(steps.len())?;
        let mut sign = |source: usize| {
            let lists = steps.iter().map(|step| &holders[step.number()][source][..]);
            last_in_all(lists, budget).map(|smallest| subjects[source].sign(smallest))
        };
        if let (Some(first), Some(second)) = (sign(0)?, sign(1)?) {
            contours.push(Contour { steps: steps.into(), is_plus: first && second });
        }
        Ok(())
    })?;

    let is_boundary = Nesting::new(job.kernel, &graph, &chains, budget)?.boundary(contours, budget)?;
    let links = chains.iter().zip(is_boundary).filter(|&(_, keep)| keep).flat_map(|(chain, _)| &chain.links);
    Ok(links.map(|link| graph.segment(link.number()).map(Clone::clone)).collect())
}

/// The contours that hold every segment of a chain.
fn holders_of<S>(chain: &LinkChain, graph: &Graph<'_, S>, of_segment: &[Holders]) -> Holders {
    [0, 1].map(|source| {
        let mut lists = chain.links.iter().map(|link| &of_segment[graph.edges_of[link.number()][0]][source]);
        let mut common = lists.next().cloned().unwrap_or_default();
        lists.for_each(|list| common.retain(|contour| list.binary_search(contour).is_ok()));
        common
    })
}

/// The greatest number that is in all of some ascending lists.
fn last_in_all<'a>(
    lists: impl Iterator<Item = &'a [usize]> + Clone,
    budget: &mut Budget,
) -> Result<Option<usize>, Error> {
    for candidate in lists.clone().min_by_key(|list| list.len()).unwrap_or_default().iter().rev() {
        match lists.clone().position(|list| list.binary_search(candidate).is_err()) {
            Some(tried) => budget.spend(tried + 1)?,
            None => return Ok(Some(*candidate)),
        }
    }
    Ok(None)
}
