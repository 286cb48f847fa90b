//! Stable sorts whose code is compiled once.
//!
//! The standard library's sorts are several kilobytes each, and are compiled anew for every closure, and so for every
//! kernel. These sort the items' indices in one shared routine, and then move the items. Use them wherever the sort is
//! not most of the work, or the lists are short.

use std::cmp::Ordering;

/// A list of at most this many is sorted in place, as the standard library does.
const SHORT: usize = 20;

/// Sorts by a comparison.
#[inline]
pub fn sort_by<T>(items: &mut [T], mut order: impl FnMut(&T, &T) -> Ordering) {
    if items.len() > SHORT {
        let sources = ranking(items.len(), &mut |a, b| order(&items[a], &items[b]));
        return permute(sources, &mut |a, b| items.swap(a, b));
    }
    for mut at in 1..items.len() {
        while at > 0 && order(&items[at], &items[at - 1]).is_lt() {
            items.swap(at, at - 1);
            at -= 1;
        }
    }
}

/// Sorts by a number.
pub fn sort_by_number<T>(items: &mut [T], number: impl Fn(&T) -> usize) {
    if items.len() <= SHORT {
        return sort_by(items, |a, b| number(a).cmp(&number(b)));
    }
    let sources = ranking_of_numbers(&Vec::from_iter(items.iter().map(number)));
    permute(sources, &mut |a, b| items.swap(a, b));
}

/// The indices in the order of their items.
fn ranking(count: usize, order: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..count);
    indices.sort_by(|&a, &b| order(a, b));
    indices
}

/// The same by a radix sort, a byte at a time from the lowest. Bytes that all numbers share are passed over.
fn ranking_of_numbers(numbers: &[usize]) -> Vec<usize> {
    let (mut indices, mut sorted) = (Vec::from_iter(0..numbers.len()), vec![0; numbers.len()]);
    let differing = numbers.iter().fold(0, |bits, number| bits | number ^ numbers[0]);
    for shift in (0..usize::BITS).step_by(8).filter(|shift| differing >> shift & 0xff != 0) {
        let mut places = [0; 256];
        numbers.iter().for_each(|number| places[number >> shift & 0xff] += 1);
        places.iter_mut().fold(0, |below, count| below + std::mem::replace(count, below));
        for &index in &indices {
            let place = &mut places[numbers[index] >> shift & 0xff];
            (sorted[*place], *place) = (index, *place + 1);
        }
        std::mem::swap(&mut indices, &mut sorted);
    }
    indices
}

/// Brings to each place the item from its source, by going round each cycle once.
fn permute(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..sources.len() {
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn both_sorts_give_what_a_stable_sort_does_at_every_length() {
        for length in 0..200 {
            let items = Vec::from_iter((0..length).map(|at| ((at * at + length) % 23 * 0x50_0321, at)));
            let [mut expected, mut compared, mut numbered] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            super::sort_by(&mut compared, |a, b| a.0.cmp(&b.0));
            super::sort_by_number(&mut numbered, |item| item.0);
            assert_eq!([compared, numbered], [expected.clone(), expected]);
        }
    }
}
