//! Which operands of a Boolean operation may be united before it.

use std::ops::Range;

/// Joins the operands of which an operation needs only the union: all those of a union, and all but the first of a
/// difference. They are ranges of items that follow each other.
///
/// `keeps` says whether the operation keeps a point, given whether each of two operands has it.
pub fn joined_operands(operands: &[Range<usize>], keeps: impl Fn(bool, bool) -> bool) -> Vec<Range<usize>> {
    let apart = match [keeps(true, false), keeps(false, true), keeps(true, true)] {
        [true, true, true] => 0,
        [true, false, false] => 1,
        _ => operands.len(),
    };
    let (apart, rest) = operands.split_at(apart.min(operands.len()));
    let joined = rest.first().zip(rest.last()).map(|(first, last)| first.start..last.end);
    apart.iter().cloned().chain(joined).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_union_and_what_a_difference_takes_away_are_joined() {
        let joined = |keeps: fn(bool, bool) -> bool| super::joined_operands(&[0..2, 2..3, 3..7], keeps);
        assert_eq!(joined(|a, b| a | b), vec![0..7; 1]);
        assert_eq!(joined(|a, b| a & !b), [0..2, 2..7]);
        assert_eq!([joined(|a, b| a & b), joined(|a, b| a ^ b)], [[0..2, 2..3, 3..7], [0..2, 2..3, 3..7]]);
        assert_eq!(super::joined_operands(&[], |a, b| a & !b), []);
    }
}
