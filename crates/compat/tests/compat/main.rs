//! The public items of release `ed6b7fd`, a module for each crate. If this compiles, so does a
//! program written against them.
//!
//! Never change a pin to make it compile: keep the item, by a re-export or a deprecated alias.

#![allow(deprecated, reason = "a deprecated item still keeps the promise")]
#![allow(clippy::type_complexity, reason = "the types are spelt as released")]

#[macro_use]
mod pins;

mod actipm;
mod crossover;
mod formats;
mod generators;
mod ipm;
mod linalg;
mod lp;
mod metrics;
mod plots;
mod predict;
mod presolve;
mod reference;
mod results;
mod solver;
mod testdata;
mod theory;
