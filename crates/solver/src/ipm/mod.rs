//! The attempts that run an interior point method (IPM).

mod estimate;
pub mod iterations;
pub mod paper;
mod probe;
pub mod proofs;
pub mod restored;
