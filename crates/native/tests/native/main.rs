//! The tests of the native wrappers, in one binary.

mod basis_factor;
mod dissection;
mod host;
mod solving;
mod support;
mod units;
