//! The oracle and the generators.
