//! From a predicted active set to the exact optimum of a convex quadratic program.
//!
//! Fixing the active bounds gives a *face*, whose optimum solves one linear system. If that point
//! violates another bound, or a multiplier has the wrong sign, the set is corrected and solved again.
//!
//! The module `dense` is a method of its own, which needs no prediction.
//!
//! Elsewhere the model is a scaled minimisation. Its variables are its columns, then its rows. This crate serves
//! `actipm-solver`, and has no interface of its own to keep.

#[doc(hidden)]
pub mod dense;
#[doc(hidden)]
pub mod extended;
mod face;
mod guess;
mod krylov;
mod method;
mod parameters;

#[doc(hidden)]
pub use guess::Guess;
#[doc(hidden)]
pub use method::{Corrections, Finished, finish};
