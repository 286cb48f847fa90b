//! The `polysweep` program.

fn main() {}
