//! The attempts that run an interior point method (IPM).

mod estimate;
pub mod iterations;
pub mod paper;
pub mod proofs;
pub mod restored;
pub mod rival;
pub mod start;
