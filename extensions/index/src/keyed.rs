//! Sorts numbers by keys that are spread about evenly, in linear time.

/// A number under its key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Keyed(u64);

impl Keyed {
    /// Of the key, only the leading bits are sure to count.
    #[inline(always)]
    pub fn new(key: u32, number: u32) -> Self {
        Self(u64::from(key) << 32 | u64::from(number))
    }

    /// The number.
    #[inline(always)]
    pub fn number(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    fn key(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// Whether what is left of the two keys is the same.
    #[inline(always)]
    pub fn ties_with(self, other: Self) -> bool {
        self.key() == other.key()
    }
}

/// Sorts by the leading bits of the keys, enough to tell most apart, and clears the rest. Numbers that tie
/// are left in ascending order if they came so.
#[inline(never)]
pub fn sort_keys(run: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    match run.len() {
        0..=24 => sort_words(run),
        length if length <= 160 => radix_sort::<64>(run, scratch),
        length if length <= 2000 => radix_sort::<256>(run, scratch),
        _ => radix_sort::<2048>(run, scratch),
    }
}

/// An insertion sort.
#[inline]
fn sort_words(run: &mut [Keyed]) {
    for next in 1..run.len() {
        let (item, mut hole) = (run[next], next);
        while hole > 0 && item < run[hole - 1] {
            (run[hole], hole) = (run[hole - 1], hole - 1);
        }
        run[hole] = item;
    }
}

/// Two passes, the less significant digit first. No branch depends on the keys.
#[inline(never)]
fn radix_sort<const BASE: usize>(run: &mut [Keyed], scratch: &mut Vec<Keyed>) {
    let dropped = 32 - 2 * BASE.ilog2();
    let digit =
        |item: Keyed, column: usize| (item.key() >> (dropped + column as u32 * BASE.ilog2())) as usize % BASE;
    let mut next = [[0u32; BASE]; 2];
    for item in run.iter_mut() {
        item.0 &= !(((1 << dropped) - 1) << 32);
        next[0][digit(*item, 0)] += 1;
        next[1][digit(*item, 1)] += 1;
    }
    let mut pass = |column: usize, from: &[Keyed], to: &mut [Keyed]| {
        next[column].iter_mut().fold(0, |total, count| total + std::mem::replace(count, total));
        for &item in from {
            let slot = &mut next[column][digit(item, column)];
            to[*slot as usize] = item;
            *slot += 1;
        }
    };
    if scratch.len() < run.len() {
        scratch.resize(run.len(), Keyed::default());
    }
    pass(0, run, scratch);
    pass(1, &scratch[..run.len()], run);
}

#[cfg(test)]
mod tests {
    use super::{Keyed, sort_keys};

    #[test]
    fn numbers_come_in_the_order_of_their_keys_and_ties_stay_as_they_were() {
        for length in [0, 1, 24, 25, 160, 161, 2001] {
            let key = |number: u32| (number * number % 61) << 26;
            let mut run = Vec::from_iter((0..length).map(|number| Keyed::new(key(number), number)));
            let mut expected = Vec::from_iter(0..length);
            expected.sort_by_key(|&number| key(number));
            sort_keys(&mut run, &mut Vec::new());
            assert_eq!(Vec::from_iter(run.iter().map(|own| own.number())), expected);
        }
    }
}
