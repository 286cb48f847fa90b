//! Values that release c459456 stored, which every later release must read whole. The files are never rewritten.
//!
//! Each has five lines: two shapes, their xor, their faces, and the pieces of a cut.

use polysweep::fixed::types::I16F16;
use polysweep::{Exact, Faces, Region, Shape};
use serde_json::Value;

/// A value was read whole if all its fields are the same when it is written again.
macro_rules! assert_read_whole {
    ($line:expr, $type:ty) => {
        let again = serde_json::to_value(serde_json::from_str::<$type>($line).unwrap()).unwrap();
        let stored: Value = serde_json::from_str($line).unwrap();
        for (field, value) in stored.as_object().unwrap() {
            assert_eq!(&again[field], value, "{field}");
        }
    };
}

macro_rules! files {
    ($($test:ident: $scalar:ty, $file:literal;)*) => {$(
        #[test]
        fn $test() {
            let lines: Vec<&str> = include_str!($file).lines().collect();
            assert_read_whole!(lines[0], Shape<$scalar>);
            assert_read_whole!(lines[1], Shape<$scalar>);
            assert_read_whole!(lines[2], Region<$scalar>);
            assert_read_whole!(lines[3], Faces<$scalar>);
            assert_read_whole!(lines[4], Faces<$scalar>);
        }
    )*};
}

files! {
    floats_are_read_whole: f64, "stored/f64.jsonl";
    integers_beyond_f64_are_read_whole: i64, "stored/i64.jsonl";
    fixed_point_numbers_are_read_whole: I16F16, "stored/i16f16.jsonl";
    fractions_are_read_whole: Exact, "stored/exact.jsonl";
}
