//! The tests of the engine, its kernels and its extensions, in one program because each would compile the sweep anew.

/// Makes each function of a [`clip_check::Subject`] a test for each kernel, or for the kernels named.
macro_rules! for_each_kernel {
    ($($test:ident),* $(,)?) => {
        for_each_kernel!([f64: F64, f32: F32, i32: I32, i64: I64, u32f32: U32F32, decimal: Decimal, exact: Exact] $($test),*);
    };
    ($kernels:tt $($test:ident),* $(,)?) => { $(for_each_kernel!(@one $test $kernels);)* };
    (@one $test:ident [$($name:ident: $subject:ident),*]) => {
        mod $test {
            $(#[test]
            fn $name() {
                super::$test(clip_check::Subject::$subject);
            })*
        }
    };
}

/// The same, without the exact kernel.
macro_rules! for_each_rounding_kernel {
    ($($test:ident),* $(,)?) => {
        for_each_kernel!([f64: F64, f32: F32, i32: I32, i64: I64, u32f32: U32F32, decimal: Decimal] $($test),*);
    };
}

mod algebra;
mod borders;
mod coverages;
mod direct;
mod errors;
mod examples;
mod guarantees;
mod large;
mod layers;
mod lazy;
mod mesh;
mod monitor;
mod numbers;
mod offset;
mod oracle;
mod predicates;
mod prepared;
mod property;
mod recording;
mod rounding;
mod scattered;
mod shapes;
mod shedding;
mod tools;
mod work;
