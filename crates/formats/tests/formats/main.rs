//! The tests of the readers and writers, in one binary.

mod against_highs;
mod cases;
mod crossed;
mod lp;
mod mps;
mod other_solvers;
mod output;
mod packing;
mod properties;
mod quadratic;
mod starts;
mod support;
