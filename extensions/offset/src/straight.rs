//! Drops the vertices at which a path stands still or goes exactly straight on, so that they cannot change an offset.

use std::borrow::Cow;

use clip_core::{Kernel, Orientation, Point};

use crate::paths::{PathForm, Polyline, Polylines};

/// The paths with only their corners and ends. A line whose width varies keeps every vertex.
pub(crate) fn straightened<'a, K: Kernel>(
    kernel: &K,
    paths: &'a Polylines<K::Scalar>,
) -> Cow<'a, Polylines<K::Scalar>> {
    let tapers = |path: &Polyline| path.widths.iter().any(|&width| width != path.widths[0]);
    let has_only_corners = |path: &Polyline| {
        path.points.len() == 1 || tapers(path) || !has_idle_vertex(kernel, paths.of(path), path.kind)
    };
    if paths.paths.iter().all(has_only_corners) {
        return Cow::Borrowed(paths);
    }
    let (mut all, mut kept) = (Polylines::default(), Vec::new());
    for path in &paths.paths {
        let is_cycle = path.kind.is_cycle() && !tapers(path);
        if tapers(path) {
            kept = Vec::from_iter(0..path.points.len());
        } else {
            find_corners(kernel, paths.of(path), is_cycle, &mut kept);
        }
        if is_cycle && path.kind == PathForm::Closed {
            kept.push(kept[0]);
        }
        let indices = || kept.iter().map(|at| path.points.start + at);
        all.points.extend(indices().map(|at| paths.points[at].clone()));
        // A point that is given several times is a corner if any of them is.
        let copies =
            |at: usize| (at..path.points.end).take_while(move |&next| paths.points[next] == paths.points[at]);
        let is_smooth = |at: usize| copies(at).all(|copy| paths.is_smooth[copy]);
        all.is_smooth.extend(indices().filter(|_| !paths.is_smooth.is_empty()).map(is_smooth));
        all.end(path.kind, kept.iter().filter_map(|&at| path.widths.get(at).copied()).collect());
    }
    Cow::Owned(all)
}

/// Whether a line that ends where it starts only goes straight to one point and back. It then has ends, and no join.
pub(crate) fn goes_there_and_back<K: Kernel>(kernel: &K, line: &[Point<K::Scalar>]) -> bool {
    let mut kept = Vec::new();
    find_corners(kernel, line, false, &mut kept);
    kept.len() < 4
}

#[inline]
fn is_passed<K: Kernel>(kernel: &K, [a, b, c]: [&Point<K::Scalar>; 3]) -> bool {
    let is_between = |axis: usize| (a[axis] < b[axis]) == (b[axis] < c[axis]);
    is_between(0)
        && is_between(1)
        && b != a
        && b != c
        && kernel.orientation(a, b, c) == Orientation::Collinear
}

fn has_idle_vertex<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>], kind: PathForm) -> bool {
    let is_idle = |[a, b, c]: [&Point<K::Scalar>; 3]| b == c || is_passed(kernel, [a, b, c]);
    let last = points.len() - 1;
    points[0] == points[1]
        || points.windows(3).any(|three| is_idle([&three[0], &three[1], &three[2]]))
        || (kind.is_cycle()
            && (is_idle([&points[last - 1], &points[last], &points[0]])
                || is_idle([&points[last], &points[0], &points[1]])))
}

/// Lists the indices of the points that are left.
fn find_corners<K: Kernel>(kernel: &K, points: &[Point<K::Scalar>], is_cycle: bool, kept: &mut Vec<usize>) {
    let is_passed = |indices: [usize; 3]| is_passed(kernel, indices.map(|at| &points[at]));
    kept.clear();
    for at in (0..points.len()).filter(|&at| at == 0 || points[at] != points[at - 1]) {
        if let [.., a, b] = kept[..]
            && is_passed([a, b, at])
        {
            kept.pop();
        }
        kept.push(at);
    }
    if !is_cycle || kept.len() < 3 {
        return;
    }
    kept.pop_if(|last| points[*last] == points[0]);
    if let [first, .., a, b] = kept[..]
        && is_passed([a, b, first])
    {
        kept.pop();
    }
    if let [first, second, .., last] = kept[..]
        && is_passed([last, first, second])
    {
        kept.remove(0);
    }
}
