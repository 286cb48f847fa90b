//! A heap with four children to a node, which halves the chain of dependent loads.
//!
//! The caller gives the order with each call, since `BinaryHeap` could not ask a kernel for it.

#[inline]
pub(super) fn push<T: Copy>(heap: &mut Vec<T>, item: T, precedes: impl Fn(&T, &T) -> bool) {
    let hole = heap.len();
    heap.push(item);
    rise(heap, hole, item, precedes);
}

#[inline(always)]
fn rise<T: Copy>(heap: &mut [T], mut hole: usize, item: T, precedes: impl Fn(&T, &T) -> bool) {
    while hole > 0 && precedes(&item, &heap[(hole - 1) / 4]) {
        heap[hole] = heap[(hole - 1) / 4];
        hole = (hole - 1) / 4;
    }
    heap[hole] = item;
}

/// Sinks the hole to the bottom, which needs no unpredictable branch, and lets the last item rise.
#[inline(always)]
pub(super) fn pop<T: Copy>(heap: &mut Vec<T>, precedes: impl Fn(&T, &T) -> bool) -> Option<T> {
    let last = heap.pop()?;
    let Some(&first) = heap.first() else { return Some(last) };
    let mut hole = 0;
    while let Some([a, b, c, d]) = heap.get(4 * hole + 1..4 * hole + 5) {
        let earlier = |one: (usize, T), other: (usize, T)| {
            std::hint::select_unpredictable(precedes(&other.1, &one.1), other, one)
        };
        let child = 4 * hole + 1 + earlier(earlier((0, *a), (1, *b)), earlier((2, *c), (3, *d))).0;
        heap[hole] = heap[child];
        hole = child;
    }
    if let Some(child) = (4 * hole + 1..heap.len())
        .reduce(|one, other| if precedes(&heap[other], &heap[one]) { other } else { one })
    {
        heap[hole] = heap[child];
        hole = child;
    }
    rise(heap, hole, last, precedes);
    Some(first)
}
